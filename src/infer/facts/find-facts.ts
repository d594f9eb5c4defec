import { Budget, withinLimits } from '../../arith/algebra/budget.js';
import { assign } from '../../arith/algebra/unknowns.js';
import type { Core } from '../../elaborate/core.js';
import { and } from '../../kernel/terms/facts.js';
import type { Term, Type } from '../../kernel/terms/node.js';
import { measure } from '../../kernel/terms/terms.js';
import { TRUE, ZERO } from '../../kernel/terms/types.js';
import type { Member, Oracle } from '../../search/derive/environment.js';
import { hasHoles } from '../../search/derive/tails.js';
import { zeroOf } from '../../search/terms/template.js';
import { sharesFor } from '../code/loops.js';
import { type ArrowSite, completeType, type UntypedFunction } from '../group/arrow-sites.js';
import { CostGhosts } from '../group/cost-ghosts.js';
import type { Group } from '../group/group.js';
import { isMajor } from '../sizes/basis.js';
import type { Size } from '../sizes/size.js';
import type { Cone } from './cone.js';
import { clausesOf } from './horn-clauses.js';
import { invariantsOf, type Relation } from './invariants.js';
import { factsFromCone, markedSizes, type SizeFacts, type SizeRelation, type Vocabulary } from './relations.js';

/**
 * Finds how the sizes of results relate to those of arguments. The group is sketched with a marker for each fact that
 * is to be found, which makes its side conditions clauses about those markers.
 */

/** By the body of a function, and the index of a site of its type. */
export type FactTable = ReadonlyMap<Core, ReadonlyMap<number, SizeFacts>>;

const STEPS = 400_000;
const MOST_DEGREE = 3;

class Analysis {
  private readonly marked = new Map<Core, Map<number, SizeRelation>>();

  constructor(
    private readonly group: Group,
    private readonly vocabulary: Vocabulary,
    /** What an earlier analysis has found. */
    private readonly known: FactTable,
  ) {}

  private markerAt(site: ArrowSite): Term | undefined {
    const { fn, index, written } = site;
    if (written && !fn.bound.loop && (written.ensures !== TRUE || ![written.need, written.left].some(hasHoles)))
      return undefined;
    const sites = this.marked.get(fn.bound) ?? new Map<number, SizeRelation>();
    const marked = sites.get(index) ?? markedSizes(this.group, site, this.vocabulary);
    if (!marked) return undefined;
    this.marked.set(fn.bound, sites.set(index, marked));
    const sizes = marked.sizes.map(({ term }) => term);
    return and([measure(marked.marker, [], sizes), this.known.get(fn.bound)?.get(index)?.fact ?? TRUE]);
  }

  private readonly typeOf = (fn: UntypedFunction): Type => {
    const plan = new CostGhosts(this.group, fn, 'ignored');
    const type = completeType(fn, {
      parameter: (parameter, values) => plan.parameter(parameter, values, { left: () => ZERO, passed: () => ZERO }),
      arrow: (site) => {
        const ensures = this.markerAt({ ...site, ghosts: [...site.ghosts, ...plan.ghosts] });
        return ensures ? { ensures } : {};
      },
    });
    return plan.around(assign(type, new Map()));
  };

  run(): FactTable {
    const { group } = this;
    const oracle: Oracle = {
      localTypes: (scopes, bindings) => group.localFunctions(scopes, bindings).map(this.typeOf),
      ghost: (goal, type, args) => group.sizeGhosts.ghostAt(goal, type, args) ?? zeroOf(type.types[0]),
    };
    const members = group.definitions.map((definition): Member => {
      return { ...definition, type: this.typeOf(group.functionOf(definition)), cost: ZERO, fact: TRUE };
    });
    if (this.marked.size === 0 && !group.hasLoops && !group.calleeTypes.some(({ kind }) => kind === 'forall'))
      return new Map();
    let { obligations } = group.sketch(members, oracle, 'guess');
    while (group.sizeGhosts.settle(obligations)) ({ obligations } = group.sketch(members, oracle, 'guess'));
    const relations = [...this.marked.values()].flatMap((sites) => [...sites.values()]);
    const solve = (): Map<Relation, Cone> => {
      const budget = new Budget(STEPS * sharesFor(relations.length));
      return invariantsOf(relations, clausesOf(obligations, relations, group.pool.lemmas, budget), budget);
    };
    // If even the plainest sizes are too much, it still matters to know which of them have no bound.
    const invariants = this.vocabulary.isDetailed ? solve() : withinLimits(solve);
    const summaries = (sites: Map<number, SizeRelation>): Map<number, SizeFacts> =>
      new Map(
        [...sites].map(([index, marked]) => [
          index,
          factsFromCone(marked, invariants?.get(marked) ?? { lines: [], rays: [] }, new Budget(STEPS)),
        ]),
      );
    return new Map([...this.marked].map(([bound, sites]) => [bound, summaries(sites)]));
  }
}

export function allFacts(table: FactTable): SizeFacts[] {
  return [...table.values()].flatMap((sites) => [...sites.values()]);
}

/** Linear facts; or, if a result is used, ones with a richer vocabulary where that bounds or settles more of it. */
export function sizeFactsOf(group: Group, mostDegree: number): FactTable {
  const attempt = (vocabulary: Vocabulary, known: FactTable = new Map()): FactTable | undefined =>
    withinLimits(() => new Analysis(group, vocabulary, known).run());
  const hasLocalFacts = (table: FactTable): boolean =>
    group.hasLoops || [...table.keys()].some((body) => group.bindings.every(({ bound }) => bound !== body));
  let best = attempt({ degree: 1, isDetailed: true }) ?? attempt({ degree: 1, isDetailed: false }) ?? new Map();
  // How much a fold's function adds to the accumulator may follow from the facts of a local function.
  if (hasLocalFacts(best) && group.sizeGhosts.reopen()) best = attempt({ degree: 1, isDetailed: true }, best) ?? best;
  const improve = (vocabulary: Vocabulary, lacking: (facts: SizeFacts) => Size[]): void => {
    const count = (table: FactTable): number => allFacts(table).flatMap(lacking).filter(isMajor).length;
    const richer = count(best) > 0 ? attempt(vocabulary) : undefined;
    if (richer?.size === best.size && count(richer) < count(best)) best = richer;
  };
  if (group.mayStopEarly) improve({ degree: 1, isDetailed: true, extra: 'minima' }, ({ unsettled }) => unsettled);
  if (group.isUsed && group.isStraight)
    improve({ degree: 1, isDetailed: true, extra: 'tails' }, ({ unsettled }) => unsettled);
  if (!group.isUsed && !group.hasLoops && !(group.recursive && group.calleeTypes.length > 0)) return best;
  const unbounded = (facts: SizeFacts): Size[] => facts.unbounded;
  for (let degree = 2; degree <= Math.min(mostDegree, MOST_DEGREE); degree++)
    improve({ degree, isDetailed: false }, unbounded);
  if (group.recursive || group.callsFor(({ kind }) => kind === 'power'))
    improve({ degree: 1, isDetailed: false, extra: 'powers' }, unbounded);
  return best;
}
