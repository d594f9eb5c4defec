import { plus } from '../kernel/arithmetic.js';
import type { Context } from '../kernel/context.js';
import { type Node, type Term, traverse } from '../kernel/node.js';
import { LEVEL, type PrintOptions, show } from '../kernel/print-terms.js';
import { Refusal } from '../kernel/refusal.js';
import { REAL } from '../kernel/types.js';
import type { Inference, Proof } from './derivation.js';
import { Equations, isMadeUp } from './equations.js';
import { outline } from './outline.js';

/** How many parts of a term or a type a report prints. A shared term can be vast when written out. */
const MAX_PARTS = 300;

/** A term or a type as the kernel has it. */
export function exactly(node: Node, override?: PrintOptions['override']): string {
  return show(node, { budget: { left: MAX_PARTS }, override });
}

/** An entry of Γ or Ω. */
export function showEntry({ name, entry }: Context): string {
  const node = entry as Node;
  return name !== undefined && node.sort ? `${exactly(node)} : ${exactly(node.sort)}` : exactly(node);
}

/** A potential in hand. `term` tells whether two are the same, however they are worded. */
export interface Holding {
  term: Term;
  text: string;
}

/** Says types and potentials in the user's own names, and what the names that the search made up stand for. */
export class Wording {
  /** For the entry that declares a made-up variable, the step whose result it is. */
  private readonly origins = new Map<Context, Inference>();
  private readonly known = new Map<Context, Equations>();
  private readonly worded = new Map<Context, Map<Term, string>>();

  constructor(proofs: readonly Proof[]) {
    for (const proof of proofs) if (proof.kind === 'typing') this.findOrigins(proof.inferences);
  }

  before({ goal, aside }: Inference): Holding {
    return this.holding(goal.context, goal.input, aside);
  }

  after({ judgment, aside }: Inference): Holding {
    return this.holding(judgment.context, judgment.output, aside);
  }

  type({ judgment }: Inference): string {
    return judgment.type.ground ? exactly(judgment.type) : this.inNames(judgment.context, judgment.type);
  }

  /** What the variable that `entry` declares stands for, unless the user named it. */
  meaning(entry: Context): string | undefined {
    const origin = this.origins.get(entry);
    return origin && `${roleOf(entry.entry as Term, origin)} ${outline(origin.goal.expression)}`;
  }

  /** Premises come first. TErase declares anew what its premise has declared, so a name is followed through it. */
  private findOrigins(inferences: Inference[]): void {
    const latest = new Map<string, Inference>();
    const visited = new Set<Context>();
    for (const inference of inferences.toReversed()) {
      const { step, goal, judgment } = inference;
      let entry = judgment.context;
      for (; entry.parent && entry.size > goal.context.size && !visited.has(entry); entry = entry.parent) {
        const { name } = entry;
        visited.add(entry);
        if (name === undefined || !/\.\d+$/.test(name)) continue;
        if (step.rule !== 'TErase') latest.set(name, inference);
        const origin = latest.get(name);
        if (origin) this.origins.set(entry, origin);
      }
    }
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

  private holding(context: Context, potential: Term, aside: Term): Holding {
    const term = orElse(potential, () => plus(potential, aside));
    const worded = this.worded.get(context) ?? new Map<Term, string>();
    this.worded.set(context, worded);
    if (!worded.has(term)) {
      const floor = orElse(term, () => this.equationsOf(context).floor(term));
      worded.set(term, (floor === term ? '' : '≥ ') + this.inNames(context, this.simplest(context, floor)));
    }
    return { term, text: worded.get(term) as string };
  }

  /** Of equally long forms, the one over the parts of a matched value is best, as the code goes on with those. */
  private simplest(context: Context, term: Term): Term {
    const equations = this.equationsOf(context);
    const [unfolded, solved] = [false, true].map((amounts) => orElse(term, () => equations.expand(term, amounts)));
    const weigh = (form: Term): number => weightOf(form, equations);
    return [term, solved].reduce((best, form) => (weigh(form) < weigh(best) ? form : best), unfolded);
  }

  private inNames(context: Context, node: Node): string {
    const equations = this.equationsOf(context);
    return exactly(node, (term) => {
      const alias = equations.alias(term);
      if (alias) return [exactly(alias), LEVEL.atom];
      const declaration = term.kind === 'variable' ? equations.declaration(term) : undefined;
      const origin = declaration && this.origins.get(declaration);
      if (!origin) return undefined;
      const text = outline(origin.goal.expression);
      if (term !== origin.judgment.subject) return [`⟨${roleOf(term, origin)} ${text}⟩`, LEVEL.atom];
      return [text, origin.goal.expression.kind === 'apply' ? LEVEL.call : LEVEL.open];
    });
  }
}

/** Where branches join, one variable stands for the value, and another for the potential that is left. */
function roleOf(variable: Term, { judgment }: Inference): string {
  if (variable === judgment.subject) return 'the value of';
  return variable.sort === REAL ? 'left after' : 'a value within';
}

/** How hard a term is to read: its parts that vary, and much more for a name that the user never wrote. */
function weightOf(term: Term, equations: Equations): number {
  let weight = 0;
  traverse(term, (node) => {
    if (!node.sort || equations.alias(node)) return false;
    if (node.kind === 'sum') weight += node.terms.length;
    else if (node.kind === 'variable') weight += isMadeUp(node) ? 4 : 0;
    else weight++;
    return true;
  });
  return weight;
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
