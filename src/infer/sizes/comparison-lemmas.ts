import { perTerm, variablesOf } from '../../arith/algebra/subterms.js';
import type { LemmaIndex } from '../../arith/coefficients/lemma-index.js';
import type { Theorem } from '../../kernel/logic/theory.js';
import { minus, scaled } from '../../kernel/terms/arithmetic.js';
import { atLeast } from '../../kernel/terms/facts.js';
import type { Measure, Term } from '../../kernel/terms/node.js';
import { substitute } from '../../kernel/terms/substitution.js';
import { measure, variable } from '../../kernel/terms/terms.js';
import { ZERO } from '../../kernel/terms/types.js';
import { variablesWithin } from '../code/calls.js';
import { type FreshNames, nameFor, wordOf } from '../code/names.js';

export interface NamedTheorem extends Theorem {
  name: string;
}

/**
 * Comparisons between sizes of one value, such as `depth t <= size t`. Each takes an induction and a line in an
 * annotated file, and few bounds need one. So they are offered only after an attempt without them has failed.
 */
export class ComparisonLemmas {
  /** For a depth or the count of a constructor, the number of nodes of a tree. */
  readonly ceilings = new Map<Measure, (tree: Term) => Term>();
  /** The measures that are 0 or 1. */
  readonly flags = new Set<Measure>();
  private isOffering = false;
  private readonly known = new Map<Term, NamedTheorem | undefined>();
  private readonly declared = new Set<NamedTheorem>();
  private met = new Set<NamedTheorem>();

  constructor(
    private readonly lemmas: LemmaIndex,
    private readonly names: FreshNames,
  ) {}

  /** The instances that a linear program may use where the measure application `atom` occurs. */
  about(atom: Term): Term[] {
    if (atom.terms.length === 0 || (atom.symbol?.name !== 'total' && !this.ceilings.has(atom.symbol as Measure)))
      return [];
    const instance = this.instanceAt(atom);
    if (!instance) return [];
    const isDeclared = this.declared.has(instance.lemma);
    if (!isDeclared) this.met.add(instance.lemma);
    return isDeclared || this.isOffering ? [instance.fact] : [];
  }

  private readonly instanceAt = perTerm((atom): { lemma: NamedTheorem; fact: Term } | null => {
    const value = atom.terms[atom.terms.length - 1];
    const x = variable(nameFor(value.sort), value.sort);
    const general = measure(atom.symbol as Measure, atom.types, [...atom.terms.slice(0, -1), x]);
    if (!this.known.has(general)) this.known.set(general, this.lemmaFor(general, x));
    const lemma = this.known.get(general);
    return lemma ? { lemma, fact: substitute(lemma.fact, [x], [value]) } : null;
  });

  private lemmaFor(call: Term, x: Term): NamedTheorem | undefined {
    const stated = (name: string, fact: Term): NamedTheorem => ({
      name: this.names.take(name),
      typeParameters: variablesWithin(x.sort),
      variables: [x],
      fact,
    });
    const nodes = this.ceilings.get(call.symbol as Measure);
    if (nodes) return stated(`${wordOf(call.symbol?.name ?? '')}_at_most_size`, atLeast(nodes(x), call));
    const summed = this.summedBy(call);
    if (!summed) return undefined;
    const [word, excess] = [wordOf(summed.symbol.name), this.excessOf(call)];
    if (this.flags.has(summed.symbol)) return stated(`total_${word}_at_most_length`, atLeast(summed.length, call));
    return excess && stated(`length_at_most_total_${word}`, atLeast(excess, ZERO));
  }

  /** If `call` is the `total` of one measure: that measure, and the length of the list. */
  private summedBy({ symbol, terms: [summand, list] }: Term): { symbol: Measure; length: Term } | undefined {
    const { length } = this.lemmas;
    const isClosed = symbol?.name === 'total' && summand.kind === 'lambda' && variablesOf(summand).length === 0;
    if (!isClosed || summand.terms[0].kind !== 'measure' || !length) return undefined;
    return { symbol: summand.terms[0].symbol as Measure, length: measure(length, list.sort.types, [list]) };
  }

  /** For the `total` of a measure that is never 0, what it has beyond its least value at each element. */
  excessOf(call: Term): Term | undefined {
    const summed = this.summedBy(call);
    const floor = summed && this.lemmas.floor(summed.symbol);
    return summed && floor?.sign === 1 ? minus(call, scaled(summed.length, floor)) : undefined;
  }

  /** The result of `task`, and the lemmas not yet declared that bear on it. It may use those if `isOffering`. */
  during<T>(isOffering: boolean, task: () => T): [T, NamedTheorem[]] {
    [this.isOffering, this.met] = [isOffering, new Set()];
    const result = task();
    this.isOffering = false;
    return [result, [...this.met]];
  }

  declare(lemmas: readonly NamedTheorem[]): void {
    for (const lemma of lemmas) this.declared.add(lemma);
  }
}
