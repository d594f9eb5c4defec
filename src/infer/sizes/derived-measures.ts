import { measuresBelow, measuresIn } from '../../arith/conditions/measures.js';
import type { Declaration, Program } from '../../elaborate/core.js';
import { integer, minus, ONE, plus } from '../../kernel/terms/arithmetic.js';
import type { Constructor, Datatype, Measure, Node, Term, Type } from '../../kernel/terms/node.js';
import { rewrite } from '../../kernel/terms/substitution.js';
import { variable } from '../../kernel/terms/terms.js';
import { ZERO } from '../../kernel/terms/types.js';
import { declaredNames, FreshNames, fieldNamesIn, moduleOf, sourceName, wordOf } from '../code/names.js';
import { isMajor } from './basis.js';
import { ComparisonLemmas, type NamedTheorem } from './comparison-lemmas.js';
import { type Alternative, Family, isList, principalOf } from './family.js';
import { applied, type KnownMeasures } from './known-measures.js';
import { amortizedPlansFor, asTotal, type MeasurePlan, plansFor } from './measure-plans.js';
import { type ByPosition, byPosition, reversedRank } from './positions.js';
import { INTEGER, RANK, type Size } from './size.js';
import type { Wanted } from './wanted.js';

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

/** The least value of a plan's measure for one member of its family. A list or a record is no node itself. */
export function floorAt({ members, records }: Family, { floor = 0 }: MeasurePlan, index: number): Term {
  return integer((index > 0 && isList(members[index])) || records.includes(members[index]) ? 0 : floor);
}

/** Defines and names the measures of a datatype when they are first asked for, and knows which are yet to be declared. */
export class DerivedMeasures {
  readonly comparisons: ComparisonLemmas;
  /** The datatypes for which measures have been derived, in the order that has settled their names. */
  readonly history: [datatype: Datatype, isAmortized: boolean][] = [];
  /** The measures that count the nodes of a tree that has ranks. */
  readonly nodeCounts = new Set<Measure>();
  private readonly families = new Map<Datatype, { family: Family; planned: PlannedGroup[] }>();
  private readonly amortized = new Map<Family, PlannedGroup[]>();
  private readonly fieldGroups = new Map<Alternative, Measure[][]>();
  private readonly positioned = new Map<Type, Measure[]>();
  private readonly reversed = new Map<Type, Measure>();
  private readonly derived = new Map<Measure, DerivedGroup>();
  private readonly declared = new Set<DerivedGroup>();
  private readonly names: FreshNames;
  private fieldNames: Map<Constructor, (string | undefined)[]> | undefined;

  /** `sizesInside` gives the sizes of a field or an element. */
  constructor(
    private readonly program: Program,
    private readonly known: KnownMeasures,
    private readonly sizesInside: (part: Term, wanted: Wanted) => Size[],
  ) {
    this.names = new FreshNames(
      program.declarations.flatMap(declaredNames).map((name) => name.slice(moduleOf(name).length)),
    );
    this.comparisons = new ComparisonLemmas(known.lemmas, this.names);
    known.lemmas.more = (atom) => this.comparisons.about(atom);
  }

  has(symbol: Measure): boolean {
    return this.derived.has(symbol);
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

  /** The two sums over `list` of the size of each element times its position, if an element has one size. */
  byPosition(list: Term): Measure[] {
    const { lemmas, total } = this.known;
    const { length } = lemmas;
    if (!isList(list.sort) || !length || !total) return [];
    if (!this.positioned.has(list.sort)) {
      const element = variable('x', list.sort.types[0]);
      const [size, other] = this.sizesInside(element, {}).filter(isMajor);
      const names = (): string[] => ['by_earlier', 'by_later'].map((wish) => this.names.take(wish));
      const made = size && !other ? byPosition(names(), [list, element, size.term], { length, total }) : undefined;
      this.positioned.set(list.sort, made?.measures ?? []);
      for (const [i, symbol] of made?.measures.entries() ?? []) {
        const { measures, both } = made as ByPosition;
        this.derived.set(symbol, { group: [symbol], lemmas: [] });
        this.known.addFloor(symbol, ZERO);
        this.comparisons.ceilings.set(symbol, (each) => minus(both(each), applied(measures[1 - i], [each])));
      }
    }
    return this.positioned.get(list.sort) ?? [];
  }

  amortizedGroups(family: Family, [nodes]: PlannedGroup[]): PlannedGroup[] {
    let groups = this.amortized.get(family);
    if (groups) return groups;
    this.history.push([family.members[0].symbol as Datatype, true]);
    const weightOf = (tree: Term): Term => {
      const index = family.members.indexOf(tree.sort);
      return minus(plus(applied(nodes.group[index], [tree]), ONE), floorAt(family, nodes.plan, index));
    };
    const inside = (part: Term): Size[] =>
      this.sizesInside(part, { isAmortized: true }).filter(({ kind }) => kind === 'shape' || kind === 'value');
    groups = amortizedPlansFor(family, weightOf, inside).map((plan) => ({ plan, group: this.groupFor(family, plan) }));
    this.amortized.set(family, groups);
    for (const symbol of family.isRecursive && groups.length > 0 ? nodes.group : []) this.nodeCounts.add(symbol);
    return groups;
  }

  /** If `list` is the sort of the children of a tree: the rank of such a list once it is reversed onto some nodes. */
  reversedRank(list: Type): Measure | undefined {
    const [element] = list.types;
    const entry = isList(list) && element.kind === 'data' ? this.familyOf(element.symbol as Datatype) : undefined;
    const [index] = entry?.family.locate(list) ?? [];
    if (!entry || index === undefined) return undefined;
    const { family, planned } = entry;
    const sort = family.members[index];
    const right = this.amortizedGroups(family, planned).findLast(({ plan }) => plan.traits === RANK);
    if (right && !this.reversed.has(sort)) {
      const [nodes, rank] = [planned[0], right].map(({ group }) => group[family.members.indexOf(sort.types[0])]);
      const name = this.names.take('reversed_rank');
      const [symbol, lemma] = reversedRank(name, sort, (tree) => ({
        nodes: applied(nodes, [tree]),
        rank: applied(rank, [tree]),
      }));
      this.derived.set(symbol, { group: [symbol], lemmas: [{ ...lemma, name: this.names.take(`${name}_grows`) }] });
      this.known.addFloor(symbol, ZERO);
      this.reversed.set(sort, symbol);
    }
    return this.reversed.get(sort);
  }

  isReversedRank({ symbol }: Term): boolean {
    return [...this.reversed.values()].includes(symbol as Measure);
  }

  /** Derives the measures of a part of an earlier run's `history`, and gives all that are derived now. */
  repeat(history: DerivedMeasures['history']): Measure[] {
    for (const [datatype, isAmortized] of history) {
      const { family, planned } = this.familyOf(datatype);
      if (isAmortized) this.amortizedGroups(family, planned);
    }
    return [...this.derived.keys()];
  }

  familyOf(datatype: Datatype): { family: Family; planned: PlannedGroup[] } {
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
      (part, ghosts) => this.sizesInside(part, { ghosts, integers: true }),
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
    const written = this.known.written.find((symbol) => family.isDefinedBy(symbol, equation, summand));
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
    const { total } = this.known;
    const lemmas = group.flatMap((symbol, i) =>
      i > 0 && total && isList(family.members[i]) && plan.traits.kind !== 'shape'
        ? [{ ...asTotal(symbol, total), name: this.names.take(`${wordOf(symbol.name)}_is_total`) }]
        : [],
    );
    const entry = { group, lemmas };
    for (const [i, symbol] of group.entries()) {
      this.derived.set(symbol, entry);
      if (!summand && floor !== undefined) this.known.addFloor(symbol, floorAt(family, plan, i));
    }
    for (const lemma of lemmas) this.known.lemmas.add(lemma);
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
