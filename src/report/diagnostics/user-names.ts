import { mentions, variablesIn } from '../../arith/algebra/subterms.js';
import { LEVEL, show } from '../../kernel/print/terms.js';
import { type Context, Scope } from '../../kernel/terms/context.js';
import type { Node, Term } from '../../kernel/terms/node.js';
import { FALSE, TRUE } from '../../kernel/terms/types.js';
import { solutions } from '../../search/terms/elimination.js';
import { isMadeUp } from '../../search/terms/made-up-names.js';
import { addedSince, conjuncts, replaced } from '../../search/terms/parts.js';
import { unfolded } from '../../search/terms/unfolding.js';

const LONGEST_QUOTE = 40;
const LONGEST_TERM = 120;
/** Only so many of the latest facts are looked at. */
const MOST_FACTS = 400;

const stemOf = ({ label }: Term): string => label.replace(/^_.*/, '_').replace(/[%.]\d+$/, '');

/** Shows the terms of a context as the user would name them: by their own variables, or else by the call that gave them. */
export class UserNames {
  readonly facts: Term[];
  private readonly definitions = new Map<Term, Term>();
  private readonly aliases = new Map<Term, Term>();
  /** Those of the facts, then any others that have been shown. */
  private readonly variables: Set<Term>;

  /** `sourceOf` gives the text of the expression whose value a made-up variable is. */
  constructor(
    context: Context,
    private readonly sourceOf: (name: string) => string | undefined,
  ) {
    const facts = addedSince(context, Scope.empty()).facts.slice(-MOST_FACTS).flatMap(conjuncts);
    for (const original of facts) {
      const readings = solutions(replaced(original, this.definitions));
      const isAuxiliary = (v: Term): boolean => isMadeUp(v) && (!sourceOf(v.label) || v.label.startsWith('value.'));
      const definition = readings.find(([v, value]) => isAuxiliary(v) && !mentions(value, (other) => other === v));
      const alias = readings.find(([v, value]) => !isMadeUp(v) && isMadeUp(value));
      if (alias) this.aliases.set(alias[1], alias[0]);
      else if (definition) this.definitions.set(...definition);
    }
    this.facts = facts.map((fact) => this.restated(fact)).filter((fact) => fact !== TRUE);
    this.variables = new Set(this.facts.flatMap((fact) => [...variablesIn(fact)]));
  }

  restated<N extends Node>(node: N): N {
    return replaced(replaced(node, this.definitions), this.aliases);
  }

  /** The call's result that a variable of `term` is the user's name for, or for a part of. */
  resultBehind(term: Term): Term | undefined {
    const [path] = [...this.aliases].find(([, alias]) => mentions(term, (v) => v === alias)) ?? [];
    return path && [...variablesIn(path)][0];
  }

  /** A potential or a goal. What matches have found out is put in if that makes it shorter. */
  showSimplest(term: Term): string {
    const shapes = this.facts.flatMap(solutions).filter(([, value]) => value.kind === 'construct');
    const shaped = shapes.reduce((so, shape) => replaced(so, new Map([shape])), this.restated(term));
    const simplified = unfolded(shaped);
    const [plain, other] = [this.show(term), this.show(simplified)];
    return other.length < plain.length && simplified !== FALSE && simplified !== TRUE ? other : plain;
  }

  show(node: Node): string {
    return show(this.restated(node), {
      budget: { left: LONGEST_TERM },
      override: (term, inner) => {
        const [a, b] = term.terms;
        if (term.kind === 'equal' && b.kind === 'variable' && a.kind !== 'variable') {
          return [`${inner(b, LEVEL.cons)} = ${inner(a, LEVEL.cons)}`, LEVEL.compare];
        }
        if (term.kind !== 'variable' || !isMadeUp(term)) return undefined;
        const text = this.sourceOf(term.label)?.replace(/\s+/g, ' ');
        if (!text) return [this.nameOf(term), LEVEL.atom];
        const quote = text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE - 1)}…` : text;
        return [quote, /^[\w']+$/.test(quote) ? LEVEL.atom : LEVEL.open];
      },
    });
  }

  /** A nameless variable is numbered if another has its stem, so that two values never read as one. */
  private nameOf(nameless: Term): string {
    const stem = stemOf(nameless);
    const isAlike = (v: Term): boolean => isMadeUp(v) && !this.sourceOf(v.label) && stemOf(v) === stem;
    const alike = [...this.variables.add(nameless)].filter(isAlike);
    return alike.length === 1 ? stem : `${stem}${stem === '_' ? '' : '.'}${alike.indexOf(nameless) + 1}`;
  }

  /** The facts that share a variable with `goal`, or with one that does, the nearest first and at most `most`. */
  factsNear(goal: Term, most: number): Term[] {
    const reached = variablesIn(this.restated(goal));
    const near = new Set<Term>();
    for (let round = 0; round < 3 && near.size < most; round++) {
      const linked = this.facts.filter((fact) => goal.ground || mentions(fact, (v) => reached.has(v)));
      for (const fact of linked.reverse()) if (near.size < most) near.add(fact);
      for (const v of variablesIn(...linked)) reached.add(v);
    }
    return [...new Set(this.facts)].filter((fact) => near.has(fact));
  }
}
