import { Budget, withinLimits } from '../../arith/algebra/budget.js';
import { LemmaIndex } from '../../arith/coefficients/lemma-index.js';
import { follows } from '../../arith/coefficients/solve.js';
import { isRecursive } from '../../arith/conditions/measures.js';
import { matchSort } from '../../kernel/logic/induction.js';
import type { Theorem } from '../../kernel/logic/theory.js';
import { constant } from '../../kernel/terms/arithmetic.js';
import { Scope } from '../../kernel/terms/context.js';
import { atLeast } from '../../kernel/terms/facts.js';
import type { Measure, Term } from '../../kernel/terms/node.js';
import { measure } from '../../kernel/terms/terms.js';
import { INT, REAL, ZERO } from '../../kernel/terms/types.js';
import type { Knowledge } from '../../search/lemmas/knowledge.js';

const STEPS_FOR_A_SIGN = 20_000;

/** `symbol` at `terms`, the last of which settles its type parameters. */
export function applied(symbol: Measure, terms: Term[]): Term {
  const last = terms.length - 1;
  return measure(symbol, matchSort(symbol.typeParameters, symbol.parameters[last].sort, terms[last].sort) ?? [], terms);
}

/** The measures in scope, with the least value of each and the lemmas that a linear program may use. */
export class KnownMeasures {
  readonly lemmas = new LemmaIndex();
  /** Those that the program defines, and not inference. */
  readonly written: Measure[] = [];
  private readonly indexed = new Set<Measure | Theorem>();

  constructor(private readonly knowledge: Knowledge) {}

  /** The prelude's sum over a list. */
  get total(): Measure | undefined {
    return this.written.find(({ name }) => name === 'total');
  }

  /** Takes in `measures`, and the lemmas that have been proved since the last time. */
  update(measures: readonly Measure[]): void {
    for (const symbol of measures) {
      if (this.indexed.has(symbol)) continue;
      this.indexed.add(symbol);
      this.written.push(symbol);
      const least = this.knowledge.store.lowerBound(symbol)?.least;
      if (least) this.addFloor(symbol, constant(least));
      else if (this.isPlainlySigned(symbol)) this.addFloor(symbol, ZERO);
    }
    for (const [name, lemma] of this.knowledge.theory.lemmas) {
      if (!name.includes('%') && !this.indexed.has(lemma)) this.lemmas.add(lemma);
      this.indexed.add(lemma);
    }
  }

  /** For a measure that only takes its argument apart, of which no lemma is proved. */
  private isPlainlySigned(symbol: Measure): boolean {
    const { typeParameters, parameters, result } = symbol;
    if (parameters.length !== 1 || (result !== INT && result !== REAL) || isRecursive(symbol)) return false;
    const goal = atLeast(measure(symbol, typeParameters, parameters), ZERO);
    return withinLimits(() => follows(this.lemmas, Scope.empty(), goal, new Budget(STEPS_FOR_A_SIGN))) ?? false;
  }

  addFloor(symbol: Measure, floor: Term): void {
    const { typeParameters, parameters } = symbol;
    const fact = atLeast(measure(symbol, typeParameters, parameters), floor);
    this.lemmas.add({ typeParameters, variables: parameters, fact });
  }
}
