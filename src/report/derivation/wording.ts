import { variablesIn } from '../../arith/algebra/subterms.js';
import { LEVEL, type PrintOptions, show } from '../../kernel/print/terms.js';
import { Refusal } from '../../kernel/refusal.js';
import { plus } from '../../kernel/terms/arithmetic.js';
import type { Context } from '../../kernel/terms/context.js';
import type { Node, Term } from '../../kernel/terms/node.js';
import { isCell } from '../../kernel/terms/types.js';
import { Contents } from './contents.js';
import { Equations, isBuilt } from './equations.js';
import type { Proof, RuleApplication } from './replay.js';
import { Variables } from './variables.js';

/** How many parts of a term or a type a report prints. A shared term can be vast when written out. */
const MAX_PARTS = 300;

/** How many characters longer a potential may be for speaking of the parts of a matched value, as the code does. */
const UNFOLDING_ALLOWANCE = 12;

/** `xs = x :: rest`, whichever way round the normal form has it. */
const shapeLast: PrintOptions['override'] = (term, print) => {
  const { kind, terms } = term.kind === 'not' ? term.terms[0] : term;
  if (kind !== 'equal' || !isBuilt(terms[0]) || isBuilt(terms[1])) return undefined;
  const [shape, value] = terms.map((side) => print(side, LEVEL.cons));
  return [`${value} ${term.kind === 'not' ? '<>' : '='} ${shape}`, LEVEL.compare];
};

/** A term or a type as the kernel has it. */
export function exactly(node: Node, override?: PrintOptions['override']): string {
  const budget = { left: MAX_PARTS };
  return show(node, { budget, override: (term, print) => override?.(term, print) ?? shapeLast?.(term, print) });
}

/** A potential in hand. `term` tells whether two are the same, however they are worded. */
export interface Holding {
  term: Term;
  text: string;
}

/** Says types and potentials in the user's own names. */
export class Wording {
  readonly variables: Variables;
  private readonly contents = new Map<RuleApplication, Contents>();
  private readonly known = new Map<Context, Equations>();
  private readonly worded = new Map<Context, Map<Term, string>>();

  constructor(proofs: readonly Proof[]) {
    this.variables = new Variables(proofs);
    for (const proof of proofs) {
      if (proof.kind !== 'typing') continue;
      const contents = orElse(undefined, () => new Contents(proof.applications));
      for (const application of contents?.names.size ? proof.applications : [])
        this.contents.set(application, contents as Contents);
    }
  }

  before(application: RuleApplication): Holding {
    return this.holding(application, application.goal.context, application.goal.input);
  }

  after(application: RuleApplication): Holding {
    const { context, output } = application.judgment;
    const sequel = this.contents.get(application)?.named.get(application);
    return sequel ? this.before(sequel) : this.holding(application, context, output);
  }

  /** What must still be in hand if it raises, where there is a handler around it. */
  reserve(application: RuleApplication): Holding | undefined {
    const { context, reserve } = application.goal;
    return reserve && this.holding(application, context, reserve);
  }

  /** None if the certificate has only a type that passes the contents of cells as well, or that of a constructor. */
  type(application: RuleApplication): string | undefined {
    const { context, type } = application.judgment;
    const contents = this.contents.get(application);
    if (contents?.widened.has(application) || (isCell(type) && type.label === 'exception')) return undefined;
    return type.ground ? exactly(type) : this.inNames(context, type, contents);
  }

  /** An entry of Γ or Ω, as the kernel has it. */
  entry(context: Context): string {
    const node = context.entry as Node;
    const declares = context.name !== undefined && node.sort;
    return declares ? `${exactly(node)} : ${exactly(this.variables.typeOf(context))}` : exactly(node);
  }

  private equationsOf(context: Context): Equations {
    const missing: Context[] = [];
    let start = context;
    for (; start.parent && !this.known.has(start); start = start.parent) missing.push(start);
    let equations = this.known.get(start) ?? new Equations();
    this.known.set(start, equations);
    for (const entry of missing.reverse()) {
      equations = orElse(equations, () => equations.extendedBy(entry));
      this.known.set(entry, equations);
    }
    return equations;
  }

  private holding(application: RuleApplication, context: Context, potential: Term): Holding {
    const term = orElse(potential, () => plus(potential, application.aside));
    const worded = this.worded.get(context) ?? new Map<Term, string>();
    this.worded.set(context, worded);
    if (!worded.has(term)) {
      const floor = orElse(term, () => this.equationsOf(context).floor(term));
      worded.set(term, (floor === term ? '' : '≥ ') + this.simplest(context, floor, this.contents.get(application)));
    }
    return { term, text: worded.get(term) as string };
  }

  private simplest(context: Context, term: Term, contents: Contents | undefined): string {
    const equations = this.equationsOf(context);
    const [unfolded, solved] = [false, true].map((amounts) => orElse(term, () => equations.expand(term, amounts)));
    const [first, ...others] = [...new Set([unfolded, term, solved])].map((form) =>
      this.inNames(context, form, contents),
    );
    const [best = first] = others.sort((a, b) => weightOf(a) - weightOf(b));
    return weightOf(best) + UNFOLDING_ALLOWANCE < weightOf(first) || /^\d+$/.test(best) ? best : first;
  }

  private inNames(context: Context, node: Node, contents: Contents | undefined): string {
    const equations = this.equationsOf(context);
    const held = [...(contents ? variablesIn(node) : [])].map(({ label }) => contents?.names.get(label));
    /** Two values that a cell held on one line keep their own names. */
    const asContents = ({ kind, label }: Term): string | undefined => {
      const name = kind === 'variable' ? contents?.names.get(label) : undefined;
      return held.indexOf(name) === held.lastIndexOf(name) ? name : undefined;
    };
    return exactly(node, (term) => {
      const alias = equations.alias(term);
      const name = asContents(alias ?? term) ?? (alias && exactly(alias));
      if (name) return [name, LEVEL.atom];
      const declaration = term.kind === 'variable' ? equations.declaration(term) : undefined;
      const argument = declaration && this.variables.argumentName(declaration);
      if (argument && !context.find(argument)) return [argument, LEVEL.atom];
      const origin = declaration && this.variables.originOf(declaration);
      if (!origin) return undefined;
      const { role } = origin;
      const code = origin.code.replace(/[\w'.]+/g, (word) => contents?.names.get(word) ?? word);
      if (role !== 'the value of') return [`⟨${role} ${code}⟩`, LEVEL.atom];
      return [code, /^(if|match|let|fun|tick) |[-+*/=<>;:]/.test(code) ? LEVEL.open : LEVEL.call];
    });
  }
}

/** How hard a potential is to read: its length, and much more for each name that a pattern was given. */
function weightOf(text: string): number {
  return text.length + 3 * UNFOLDING_ALLOWANCE * (text.match(/\b_\d/g)?.length ?? 0);
}

/** A rewriting may pass one of the kernel's limits on size. Then the term stays as it is. */
export function orElse<T>(plain: T, attempt: () => T): T {
  try {
    return attempt();
  } catch (error) {
    if (error instanceof Refusal) return plain;
    throw error;
  }
}
