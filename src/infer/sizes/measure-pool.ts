import { Budget, withinLimits } from '../../arith/algebra/budget.js';
import { LemmaIndex } from '../../arith/coefficients/lemma-index.js';
import { follows } from '../../arith/coefficients/solve.js';
import { isRecursive, leavesOf, measureCalls, measuresBelow, measuresIn } from '../../arith/conditions/measures.js';
import { lambdaOver } from '../../elaborate/binders.js';
import type { Declaration, Program } from '../../elaborate/core.js';
import { matchSort, withComponents } from '../../kernel/logic/induction.js';
import type { Theorem } from '../../kernel/logic/theory.js';
import { constant, integer, max, minus, ONE, plus } from '../../kernel/terms/arithmetic.js';
import { Scope } from '../../kernel/terms/context.js';
import { atLeast, conditional } from '../../kernel/terms/facts.js';
import type { Constructor, Datatype, Measure, Node, Term, Type } from '../../kernel/terms/node.js';
import type { Rational } from '../../kernel/terms/rational.js';
import { instantiate, rewrite } from '../../kernel/terms/substitution.js';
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
import { declaredNames, FreshNames, fieldNamesIn, moduleOf, sourceName, wordOf } from '../code/names.js';
import { type Curves, curvesAt, isMajor, productsOf } from './basis.js';
import { ComparisonLemmas, type NamedTheorem } from './comparison-lemmas.js';
import { type Alternative, Family, isList, principalOf } from './family.js';
import { amortizedPlansFor, asTotal, type MeasurePlan, plansFor } from './measure-plans.js';
import { BY_POSITION, type ByPosition, byPosition, reversedRank } from './positions.js';
import { COUNT, DEPTH, flag, GHOST, INTEGER, RANK, type Size, summed } from './size.js';

/** Which sizes of a value are wanted, beside the plain ones. */
export interface Wanted {
  /** Ghost functions, to be applied wherever their argument's sort occurs. */
  ghosts?: readonly Term[];
  /** Whether integers count. */
  integers?: boolean;
  /** The functions of the integers inside data that count too. */
  curves?: Curves;
  /** The degree of the polynomials that are summed over elements. */
  degree?: number;
  /** Whether the shapes of trees and the integer fields of records count, and the file's own measures do not. */
  isAmortized?: boolean;
  /** Whether to count what only a caller may need: the booleans in data, and the elements of a list by their positions. */
  isJoint?: boolean;
}

/** A group of measures that serves a plan: derived, or one that the program has already. */
interface PlannedGroup {
  plan: MeasurePlan;
  group: Measure[];
}

/** Mutually recursive derived measures, with the lemmas that relate them to `total`. */
export interface DerivedGroup {
  group: Measure[];
  lemmas: NamedTheorem[];
}

const STEPS_FOR_A_SIGN = 20_000;
const MOST_NESTING = 3;
/** A measure that the program defines wins a tie against a derived one. */
const PREFERENCE = 0.95;

function takesLargest(symbol: Measure): boolean {
  return (
    isRecursive(symbol) &&
    leavesOf(symbol.body).some((leaf) => [leaf, ...leaf.terms].some(({ kind }) => kind === 'max'))
  );
}

/** `symbol` at `terms`, the last of which settles its type parameters. */
function applied(symbol: Measure, terms: Term[]): Term {
  const last = terms.length - 1;
  return measure(symbol, matchSort(symbol.typeParameters, symbol.parameters[last].sort, terms[last].sort) ?? [], terms);
}

/** The least value of a plan's measure for one member of its family. A list or a record is no node itself. */
function floorAt({ members, records }: Family, { floor = 0 }: MeasurePlan, index: number): Term {
  return integer((index > 0 && isList(members[index])) || records.includes(members[index]) ? 0 : floor);
}

/** The measures that inference may use: those in scope, and those that it derives from datatypes when it needs them. */
export class MeasurePool {
  readonly lemmas = new LemmaIndex();
  readonly comparisons: ComparisonLemmas;
  /** The datatypes for which measures have been derived, in the order that has settled their names. */
  readonly history: [datatype: Datatype, isAmortized: boolean][] = [];
  private readonly written: Measure[] = [];
  private readonly indexed = new Set<Measure | Theorem>();
  private readonly families = new Map<Datatype, { family: Family; planned: PlannedGroup[] }>();
  private readonly amortized = new Map<Family, PlannedGroup[]>();
  /** The measures that count the nodes of a tree that has ranks. */
  private readonly nodeCounts = new Set<Measure>();
  private readonly fieldGroups = new Map<Alternative, Measure[][]>();
  private readonly positioned = new Map<Type, Measure[]>();
  private readonly reversed = new Map<Type, Measure>();
  private readonly derived = new Map<Measure, DerivedGroup>();
  private readonly declared = new Set<DerivedGroup>();
  private readonly names: FreshNames;
  private fieldNames: Map<Constructor, (string | undefined)[]> | undefined;

  constructor(
    private readonly program: Program,
    private readonly knowledge: Knowledge,
    private readonly hasStringSizes: boolean,
  ) {
    this.names = new FreshNames(
      program.declarations.flatMap(declaredNames).map((name) => name.slice(moduleOf(name).length)),
    );
    this.comparisons = new ComparisonLemmas(this.lemmas, this.names);
    this.lemmas.more = (atom) => this.comparisons.about(atom);
  }

  /** Takes in the measures and lemmas that have come into scope. */
  update(measures: readonly Measure[]): void {
    for (const symbol of measures) {
      if (this.indexed.has(symbol) || this.derived.has(symbol)) continue;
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

  private addFloor(symbol: Measure, floor: Term): void {
    const { typeParameters, parameters } = symbol;
    const fact = atLeast(measure(symbol, typeParameters, parameters), floor);
    this.lemmas.add({ typeParameters, variables: parameters, fact });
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
      ...this.written.flatMap((symbol) => (known.has(symbol) ? [] : this.writtenSize(symbol, value))),
      ...derived,
      ...(wanted.isJoint && nesting === 0 && (wanted.degree ?? 1) > 1 ? this.sizesByPosition(value) : []),
    ];
  }

  /** `term`, with a measure for each integer field that it reads. A signature cannot take data apart by itself. */
  withoutFields(term: Term): Term {
    return rewrite(term, ({ kind, symbol, label, terms: [whole] }) => {
      if (kind !== 'field') return undefined;
      const { family } = this.familyOf((symbol as Constructor).datatype);
      const own = family.alternatives.find(({ tag }) => tag === symbol) as Alternative;
      const value = own.variables[Number(label)];
      if (!this.fieldGroups.has(own)) this.fieldGroups.set(own, []);
      const groups = this.fieldGroups.get(own) as Measure[][];
      groups[Number(label)] ??= this.groupFor(family, {
        wishes: [`${wordOf(own.tag.name)}_${value.label}`],
        equation: (each) => (each === own ? value : ZERO),
        traits: { ...INTEGER, kind: 'value' },
        isWhole: true,
        floor: undefined,
      });
      return applied(groups[Number(label)][family.members.indexOf(own.member)], [whole]);
    });
  }

  /** For a list whose elements have one size. */
  sizesByPosition(list: Term): Size[] {
    const [{ length }, total] = [this.lemmas, this.written.find(({ name }) => name === 'total')];
    if (!isList(list.sort) || !length || !total) return [];
    if (!this.positioned.has(list.sort)) {
      const element = variable('x', list.sort.types[0]);
      const [size, other] = this.sizesOf(element, {}, 1).filter(isMajor);
      const names = (): string[] => ['by_earlier', 'by_later'].map((wish) => this.names.take(wish));
      const made = size && !other ? byPosition(names(), [list, element, size.term], { length, total }) : undefined;
      this.positioned.set(list.sort, made?.measures ?? []);
      for (const [i, symbol] of made?.measures.entries() ?? []) {
        const { measures, both } = made as ByPosition;
        this.derived.set(symbol, { group: [symbol], lemmas: [] });
        this.addFloor(symbol, ZERO);
        this.comparisons.ceilings.set(symbol, (each) => minus(both(each), applied(measures[1 - i], [each])));
      }
    }
    return (this.positioned.get(list.sort) ?? []).map((symbol) => ({ ...BY_POSITION, term: applied(symbol, [list]) }));
  }

  /** The total of each of `weights` over each list in `value` that it fits. */
  weighted(value: Term, weights: readonly Term[]): Size[] {
    const total = this.written.find(({ name }) => name === 'total');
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
    const isChildren = element && this.familyOf(element as Datatype).family.locate(sort);
    const { family, planned } = this.familyOf((isChildren ? element : sort.symbol) as Datatype);
    const [index, types] = family.locate(sort) ?? [];
    if (index === undefined || !types) return [];
    const all = wanted.isAmortized ? [...planned, ...this.amortizedGroups(family, planned)] : planned;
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

  private amortizedGroups(family: Family, [nodes]: PlannedGroup[]): PlannedGroup[] {
    let groups = this.amortized.get(family);
    if (groups) return groups;
    this.history.push([family.members[0].symbol as Datatype, true]);
    const weightOf = (tree: Term): Term => {
      const index = family.members.indexOf(tree.sort);
      return minus(plus(applied(nodes.group[index], [tree]), ONE), floorAt(family, nodes.plan, index));
    };
    const inside = (part: Term): Size[] =>
      this.sizesOf(part, { isAmortized: true }, 1).filter(({ kind }) => kind === 'shape' || kind === 'value');
    groups = amortizedPlansFor(family, weightOf, inside).map((plan) => ({ plan, group: this.groupFor(family, plan) }));
    this.amortized.set(family, groups);
    for (const symbol of family.isRecursive && groups.length > 0 ? nodes.group : []) this.nodeCounts.add(symbol);
    return groups;
  }

  /** If `list` holds the children of a tree: its rank once it is reversed onto `onto` nodes. */
  reversedRank(list: Term, onto: Term): Size[] {
    const [element] = list.sort.types;
    const entry = isList(list.sort) && element.kind === 'data' ? this.familyOf(element.symbol as Datatype) : undefined;
    const [index] = entry?.family.locate(list.sort) ?? [];
    if (!entry || index === undefined) return [];
    const { family, planned } = entry;
    const sort = family.members[index];
    const right = this.amortizedGroups(family, planned).findLast(({ plan }) => plan.traits === RANK);
    if (!right) return [];
    if (!this.reversed.has(sort)) {
      const [nodes, rank] = [planned[0], right].map(({ group }) => group[family.members.indexOf(sort.types[0])]);
      const name = this.names.take('reversed_rank');
      const [symbol, lemma] = reversedRank(name, sort, (tree) => ({
        nodes: applied(nodes, [tree]),
        rank: applied(rank, [tree]),
      }));
      this.derived.set(symbol, { group: [symbol], lemmas: [{ ...lemma, name: this.names.take(`${name}_grows`) }] });
      this.addFloor(symbol, ZERO);
      this.reversed.set(sort, symbol);
    }
    return [{ ...RANK, term: applied(this.reversed.get(sort) as Measure, [onto, list]) }];
  }

  isReversedRank({ symbol }: Term): boolean {
    return [...this.reversed.values()].includes(symbol as Measure);
  }

  /** Whether `size` counts the nodes of trees that have ranks. */
  isWeight({ kind, term }: Size): boolean {
    const reached = [...measuresIn(term)].flatMap((symbol) => [symbol, ...measuresBelow(symbol)]);
    return kind === 'count' && reached.some((symbol) => this.nodeCounts.has(symbol));
  }

  /** Derives the measures of a part of an earlier run's `history`, and gives all that are derived now. */
  repeat(history: MeasurePool['history']): Measure[] {
    for (const [datatype, isAmortized] of history) {
      const { family, planned } = this.familyOf(datatype);
      if (isAmortized) this.amortizedGroups(family, planned);
    }
    return [...this.derived.keys()];
  }

  private familyOf(datatype: Datatype): { family: Family; planned: PlannedGroup[] } {
    let entry = this.families.get(datatype);
    if (entry) return entry;
    this.history.push([datatype, false]);
    const family = new Family(principalOf(datatype), (tag, index) => {
      this.fieldNames ??= fieldNamesIn(this.program);
      return (
        sourceName(this.program.recordLabels.get(tag)?.[index]?.replace(/.*\./, '')) ??
        this.fieldNames.get(tag)?.[index]
      );
    });
    entry = { family, planned: [] };
    const own = family.members.filter(({ types }, i) => i === 0 || types.every((type) => type.kind === 'parameter'));
    for (const { symbol } of own) this.families.set(symbol as Datatype, entry);
    const plans = plansFor(
      family,
      (part, ghosts) => this.sizesOf(part, { ghosts, integers: true }, 1),
      this.program.hasDraws === true,
    );
    entry.planned = plans.map((plan) => ({ plan, group: this.groupFor(family, plan) }));
    this.noteBounds(family, entry.planned);
    return entry;
  }

  /** The first measure of a recursive family counts its nodes, and so bounds its depth and its other counts. */
  private noteBounds({ isRecursive: hasNodes, members }: Family, planned: PlannedGroup[]): void {
    for (const { plan, group } of planned) {
      const { kind, rank } = plan.traits;
      if (kind === 'flag' && !plan.summand) this.comparisons.flags.add(group[0]);
      const isBelow = hasNodes && !plan.summand && rank === 1 && (kind === 'depth' || kind === 'part');
      for (const [i] of isBelow ? members.entries() : []) {
        this.comparisons.ceilings.set(group[i], (tree) => applied(planned[0].group[i], [tree]));
      }
    }
  }

  /** A derived measure belongs to the module of its datatype, if that is in the file itself. */
  private moduleFor({ members: [{ symbol }] }: Family): string {
    const isHome = (each: Declaration): boolean =>
      each.kind === 'datatypes' && each.origin === 'file' && each.datatypes.includes(symbol as Datatype);
    const module = moduleOf(symbol?.name ?? '');
    return module && this.program.declarations.some(isHome) ? module : '';
  }

  private groupFor(family: Family, plan: MeasurePlan): Measure[] {
    const { wishes, equation, summand, isWhole, floor } = plan;
    const written = this.written.find((symbol) => family.isDefinedBy(symbol, equation, summand));
    if (written) return [written];
    const first = this.names.take(...wishes);
    const others = family.members
      .slice(1)
      .map(({ symbol }) => this.names.take(`${first}_in_${wordOf(symbol?.name ?? '')}`));
    const group = family.define(
      [first, ...others].map((name) => this.moduleFor(family) + name),
      equation,
      summand,
      isWhole,
    );
    const total = this.written.find(({ name }) => name === 'total');
    const lemmas = group.flatMap((symbol, i) =>
      i > 0 && total && isList(family.members[i]) && plan.traits.kind !== 'shape'
        ? [{ ...asTotal(symbol, total), name: this.names.take(`${wordOf(symbol.name)}_is_total`) }]
        : [],
    );
    const entry = { group, lemmas };
    for (const [i, symbol] of group.entries()) {
      this.derived.set(symbol, entry);
      if (!summand && floor !== undefined) this.addFloor(symbol, floorAt(family, plan, i));
    }
    for (const lemma of lemmas) this.lemmas.add(lemma);
    return group;
  }

  /** The derived groups in `roots` that have not been handed out before, each after those that it uses. */
  undeclaredIn(roots: readonly Node[]): DerivedGroup[] {
    return this.groupsIn(roots, this.declared);
  }

  /** The same, for any set of groups that are `known`. They are added to it. */
  groupsIn(roots: readonly Node[], known: Set<DerivedGroup>): DerivedGroup[] {
    const found: DerivedGroup[] = [];
    const visit = (symbol: Measure): void => {
      const entry = this.derived.get(symbol);
      if (!entry || known.has(entry)) return;
      known.add(entry);
      for (const member of entry.group) for (const used of measuresBelow(member)) visit(used);
      found.push(entry);
    };
    for (const root of roots) for (const symbol of measuresIn(root)) visit(symbol);
    return found;
  }
}
