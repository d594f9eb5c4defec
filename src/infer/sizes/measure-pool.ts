import type { LemmaIndex } from '../../arith/coefficients/lemma-index.js';
import { isRecursive, leavesOf, measureCalls, measuresBelow, measuresIn } from '../../arith/conditions/measures.js';
import { lambdaOver } from '../../elaborate/binders.js';
import type { Program } from '../../elaborate/core.js';
import { matchSort, withComponents } from '../../kernel/logic/induction.js';
import { constant, max, minus, ONE } from '../../kernel/terms/arithmetic.js';
import { conditional } from '../../kernel/terms/facts.js';
import type { Datatype, Measure, Term } from '../../kernel/terms/node.js';
import type { Rational } from '../../kernel/terms/rational.js';
import { instantiate } from '../../kernel/terms/substitution.js';
import {
  ARRAY_LENGTH,
  apply,
  arrayLength,
  measure,
  project,
  STRING_LENGTH,
  stringLength,
  variable,
} from '../../kernel/terms/terms.js';
import { BOOL, INT, REAL, STRING, ZERO } from '../../kernel/terms/types.js';
import type { Knowledge } from '../../search/lemmas/knowledge.js';
import { isArray } from '../../search/terms/array-lengths.js';
import { canEnd } from '../../search/terms/streams.js';
import { curvesAt, productsOf } from './basis.js';
import type { ComparisonLemmas } from './comparison-lemmas.js';
import { DerivedMeasures, floorAt } from './derived-measures.js';
import { isList } from './family.js';
import { applied, KnownMeasures } from './known-measures.js';
import { BY_POSITION } from './positions.js';
import { COUNT, DEPTH, flag, GHOST, INTEGER, RANK, type Size, summed } from './size.js';
import type { Wanted } from './wanted.js';

const MOST_NESTING = 3;
/** A measure that the program defines wins a tie against a derived one. */
const PREFERENCE = 0.95;

function takesLargest(symbol: Measure): boolean {
  return (
    isRecursive(symbol) &&
    leavesOf(symbol.body).some((leaf) => [leaf, ...leaf.terms].some(({ kind }) => kind === 'max'))
  );
}

/** The sizes of values that inference may use: by the measures in scope, and by those that it derives from datatypes. */
export class MeasurePool {
  readonly derived: DerivedMeasures;
  readonly lemmas: LemmaIndex;
  readonly comparisons: ComparisonLemmas;
  private readonly known: KnownMeasures;

  constructor(
    private readonly program: Program,
    knowledge: Knowledge,
    private readonly hasStringSizes: boolean,
  ) {
    this.known = new KnownMeasures(knowledge);
    this.derived = new DerivedMeasures(program, this.known, (part, wanted) => this.sizesOf(part, wanted, 1));
    this.lemmas = this.known.lemmas;
    this.comparisons = this.derived.comparisons;
  }

  /** Takes in the measures and lemmas that have come into scope. */
  update(measures: readonly Measure[]): void {
    this.known.update(measures.filter((symbol) => !this.derived.has(symbol)));
  }

  sizesOf(value: Term, wanted: Wanted = {}, nesting = 0): Size[] {
    const { sort } = value;
    const ghosts = (wanted.ghosts ?? []).filter((ghost) => ghost.sort.types[0] === sort);
    const sizes = ghosts.map((ghost): Size => ({ ...GHOST, term: apply(ghost, value) }));
    if (sort === INT && wanted.integers) sizes.push({ ...INTEGER, term: max(ZERO, value) });
    if (sort === INT && wanted.integers && wanted.curves && nesting > 0) sizes.push(...curvesAt(value, wanted.curves));
    if (sort === STRING && this.hasStringSizes) sizes.push({ ...COUNT, term: stringLength(value) });
    if (sort === BOOL && wanted.isJoint && nesting > 0)
      sizes.push(
        ...[conditional(value, ONE, ZERO), conditional(value, ZERO, ONE)].map((term, i) => ({
          ...flag(2),
          isImplied: i > 0,
          term,
        })),
      );
    if (isArray(sort)) sizes.push({ ...COUNT, term: arrayLength(value) });
    if (sort.kind === 'product')
      sizes.push(...sort.types.flatMap((_, i) => this.sizesOf(project(value, i), wanted, nesting)));
    if (sort.kind !== 'data' || nesting > MOST_NESTING || this.program.unmeasurable.has(sort.symbol as Datatype))
      return sizes;
    // Whether a stream has ended is of no use beside its length.
    const derived = this.derivedSizes(value, wanted, nesting).filter(({ kind }) => kind !== 'flag' || !canEnd(sort));
    if (wanted.isAmortized) return [...sizes, ...derived];
    const known = new Set(derived.flatMap(({ term }) => measureCalls([term]).map(({ symbol }) => symbol)));
    return [
      ...sizes,
      ...this.known.written.flatMap((symbol) => (known.has(symbol) ? [] : this.writtenSize(symbol, value))),
      ...derived,
      ...(wanted.isJoint && nesting === 0 && (wanted.degree ?? 1) > 1 ? this.sizesByPosition(value) : []),
    ];
  }

  sizesByPosition(list: Term): Size[] {
    return this.derived.byPosition(list).map((symbol) => ({ ...BY_POSITION, term: applied(symbol, [list]) }));
  }

  /** If `list` holds the children of a tree: its rank once it is reversed onto `onto` nodes. */
  reversedRank(list: Term, onto: Term): Size[] {
    const symbol = this.derived.reversedRank(list.sort);
    return symbol ? [{ ...RANK, term: applied(symbol, [onto, list]) }] : [];
  }

  /** The total of each of `weights` over each list in `value` that it fits. */
  weighted(value: Term, weights: readonly Term[]): Size[] {
    const { total } = this.known;
    return (total && weights.length > 0 ? withComponents(value) : []).flatMap((list) =>
      weights
        .filter(({ sort }) => isList(list.sort) && sort.types[0] === list.sort.types[0])
        .map((weight) => ({
          ...COUNT,
          weight: COUNT.weight * PREFERENCE,
          term: applied(total as Measure, [weight, list]),
        })),
    );
  }

  /** Leaves out the derived sizes of each value that the file has a measure for, except those in `kept` measures. */
  preferringWritten(sizes: Size[], kept: ReadonlySet<Measure>): Size[] {
    const callOf = ({ term }: Size): Term | undefined => measureCalls([term])[0];
    const isOwn = (call: Term | undefined): call is Term =>
      call !== undefined &&
      !this.derived.has(call.symbol as Measure) &&
      !['length', 'total', STRING_LENGTH.name, ARRAY_LENGTH.name].includes(call.symbol?.name ?? '');
    const measured = new Set(
      sizes
        .map(callOf)
        .filter(isOwn)
        .map(({ terms }) => terms.at(-1)),
    );
    const isDerived = ({ term }: Size): boolean =>
      [...measuresIn(term)].some((symbol) => this.derived.has(symbol) && !kept.has(symbol));
    return sizes.filter((size) => !measured.has(callOf(size)?.terms.at(-1)) || !isDerived(size));
  }

  writtenSize(symbol: Measure, value: Term): Size[] {
    const { typeParameters, parameters, result } = symbol;
    const fits = parameters.length === 1 && (result === INT || result === REAL);
    const types = fits && matchSort(typeParameters, parameters[0].sort, value.sort);
    const floor: Rational | undefined = types ? this.lemmas.floor(symbol) : undefined;
    if (!types || !floor) return [];
    const traits = takesLargest(symbol) ? DEPTH : COUNT;
    return [
      { ...traits, weight: traits.weight * PREFERENCE, term: minus(measure(symbol, types, [value]), constant(floor)) },
    ];
  }

  private derivedSizes(value: Term, wanted: Wanted, nesting: number): Size[] {
    const { sort } = value;
    // A rank is no total over a list of children, so such a list is measured as a part of its tree.
    const element = wanted.isAmortized && isList(sort) && sort.types[0].kind === 'data' && sort.types[0].symbol;
    const isChildren = element && this.derived.familyOf(element as Datatype).family.locate(sort);
    const { family, planned } = this.derived.familyOf((isChildren ? element : sort.symbol) as Datatype);
    const [index, types] = family.locate(sort) ?? [];
    if (index === undefined || !types) return [];
    const all = wanted.isAmortized ? [...planned, ...this.derived.amortizedGroups(family, planned)] : planned;
    return all.flatMap(({ plan, group }) => {
      const { traits, summand } = plan;
      const symbol = group[index];
      if (!summand) {
        const term = minus(applied(symbol, [value]), nesting > 0 ? ZERO : floorAt(family, plan, index));
        return traits.kind === 'integer' && !wanted.integers ? [] : [{ ...traits, term }];
      }
      const x = variable(`%x${nesting}`, instantiate(summand.sort.types[0], family.parameters, types));
      const inner = this.sizesOf(x, wanted, nesting + 1);
      const isMany = traits.degree > 0;
      const each = isMany
        ? productsOf(
            inner.filter(({ kind }) => kind !== 'depth' && kind !== 'value'),
            wanted.degree ?? 1,
          )
        : inner;
      return each.map((size) => ({
        ...(isMany ? summed(size) : size),
        term: applied(symbol, [lambdaOver(x, size.term), value]),
      }));
    });
  }

  /** Whether `size` counts the nodes of trees that have ranks. */
  isWeight({ kind, term }: Size): boolean {
    const reached = [...measuresIn(term)].flatMap((symbol) => [symbol, ...measuresBelow(symbol)]);
    return kind === 'count' && reached.some((symbol) => this.derived.nodeCounts.has(symbol));
  }
}
