import { Budget, withinLimits } from '../../arith/algebra/budget.js';
import { contains } from '../../arith/algebra/subterms.js';
import { assign } from '../../arith/algebra/unknowns.js';
import { follows } from '../../arith/coefficients/solve.js';
import type { Core } from '../../elaborate/core.js';
import { hasHoles } from '../../elaborate/term-parts.js';
import { and, atLeast, equal, implies } from '../../kernel/terms/facts.js';
import type { Node, Term, Type } from '../../kernel/terms/node.js';
import { measure, variable } from '../../kernel/terms/terms.js';
import { arrowParts, BOOL, TRUE, ZERO } from '../../kernel/terms/types.js';
import type { Member, Oracle } from '../../search/derive/environment.js';
import type { Obligation } from '../../search/derive/search.js';
import { conjuncts } from '../../search/terms/parts.js';
import { zeroOf } from '../../search/terms/template.js';
import { parametersOf } from '../code/calls.js';
import { loosest, lowerEnds } from '../code/distances.js';
import { sharesFor } from '../code/loops.js';
import { isCurved } from '../code/rounds.js';
import { Tests } from '../code/tests.js';
import { type ArrowSite, completeType, type Filler, type UntypedFunction } from '../group/arrow-sites.js';
import { CostGhosts } from '../group/cost-ghosts.js';
import type { Group } from '../group/group.js';
import { splitsEvenly } from '../group/halving.js';
import { isOver } from '../group/in-scope.js';
import { isMajor } from '../sizes/basis.js';
import type { Size } from '../sizes/size.js';
import { clausesOf } from './horn-clauses.js';
import { type Invariant, invariantsOf, type Relation } from './invariants.js';
import { factsFromCone, markedSizes, type SizeFacts, type SizeRelation, type Vocabulary } from './relations.js';

/**
 * Finds how the sizes of results relate to those of arguments. The group is sketched with a marker for each fact that
 * is to be found, which makes its side conditions clauses about those markers.
 */

/** By the body of a function, and the index of a site of its type. */
export type FactTable = ReadonlyMap<Core, ReadonlyMap<number, SizeFacts>>;

const STEPS = 400_000;
const MOST_DEGREE = 3;

/** Gives the side conditions of `group` at types in which nothing costs anything, and whose facts `arrow` fills in. */
export function costFreeSketch(group: Group, arrow: Filler['arrow']): () => Obligation[] {
  const typeOf = (fn: UntypedFunction): Type => {
    const plan = new CostGhosts(group, fn, 'ignored');
    const type = completeType(fn, {
      parameter: (parameter, values) => plan.parameter(parameter, values, { left: () => ZERO, passed: () => ZERO }),
      arrow: (site) => arrow({ ...site, ghosts: [...site.ghosts, ...plan.ghosts] }),
    });
    return plan.around(assign(type, new Map()));
  };
  const oracle: Oracle = {
    localTypes: (scopes, bindings) => group.localFunctions(scopes, bindings).map(typeOf),
    ghost: (goal, type, args) => group.sizeGhosts.ghostAt(goal, type, args) ?? zeroOf(type.types[0]),
  };
  const members = group.definitions.map((definition): Member => {
    return { ...definition, type: typeOf(group.functionOf(definition)), cost: ZERO, fact: TRUE };
  });
  return () => group.sketch(members, oracle, 'guess').obligations;
}

class Analysis {
  private readonly marked = new Map<Core, Map<number, SizeRelation>>();
  private readonly premises = new Map<Core, Term>();
  /** Whether it has ended for lack of steps. */
  hasRunOut = false;

  constructor(
    private readonly group: Group,
    private readonly vocabulary: Vocabulary,
    /** What an earlier analysis has found. */
    private readonly known: FactTable,
    /** Whether the facts need hold only where no count and no lower end of a range is negative. */
    private readonly isConditional = false,
  ) {}

  private premiseAt({ fn: { bound }, values }: ArrowSite): Term {
    if (!this.isConditional || values.at(-1) !== parametersOf(bound).at(-1)) return TRUE;
    const distances = this.group.guards.of(bound).filter(isOver(values));
    const needed = loosest(distances.flatMap(({ term, isPrecondition }) => (isPrecondition ? [term] : [])));
    this.premises.set(bound, and([...needed, ...lowerEnds(distances)].map((term) => atLeast(term, ZERO))));
    return this.premises.get(bound) as Term;
  }

  private markerAt(site: ArrowSite): Term | undefined {
    const { fn, index, written } = site;
    if (written && !fn.bound.loop && (written.ensures !== TRUE || ![written.need, written.left].some(hasHoles)))
      return undefined;
    const known = this.known.get(fn.bound)?.get(index);
    const sites = this.marked.get(fn.bound) ?? new Map<number, SizeRelation>();
    const marked = sites.get(index) ?? markedSizes(this.group, site, this.vocabulary, known);
    if (!marked) return known?.fact;
    this.marked.set(fn.bound, sites.set(index, marked));
    const sizes = marked.sizes.map(({ term }) => term);
    return and([measure(marked.marker, [], sizes), known?.fact ?? TRUE]);
  }

  /** It gives up at once if it has relations for too few functions, which `covers` tells from their bodies. */
  run(covers: (bodies: Core[]) => boolean = () => true): FactTable {
    const { group } = this;
    const sketch = costFreeSketch(group, (site) => {
      const ensures = this.markerAt(site);
      return { ...(ensures && { ensures }), requires: this.premiseAt(site) };
    });
    if (this.marked.size === 0 && !group.hasLoops && !group.calleeTypes.some(({ kind }) => kind === 'forall'))
      return new Map();
    let obligations = sketch();
    while (group.sizeGhosts.settle(obligations)) obligations = sketch();
    if (!covers([...this.marked.keys()])) return new Map();
    const isUnmet = ({ kind, context, goal }: Obligation): boolean =>
      kind.endsWith('precondition') && !follows(group.pool.lemmas, context, goal, new Budget(STEPS));
    if (this.isConditional && (and([...this.premises.values()]) === TRUE || obligations.some(isUnmet)))
      return new Map();
    const relations = [...this.marked.values()].flatMap((sites) => [...sites.values()]);
    const solve = (): Map<Relation, Invariant> => {
      const budget = new Budget(STEPS * sharesFor(relations.length));
      return invariantsOf(relations, clausesOf(obligations, relations, group.pool.lemmas, budget), budget);
    };
    // If even the plainest sizes are too much, it still matters to know which of them have no bound.
    const invariants = this.vocabulary.isDetailed ? solve() : withinLimits(solve);
    this.hasRunOut = !invariants;
    const summaries = (bound: Core, sites: Map<number, SizeRelation>): Map<number, SizeFacts> =>
      new Map(
        [...sites].map(([index, marked]) => {
          const facts = factsFromCone(marked, invariants?.get(marked) ?? { lines: [], rays: [] }, new Budget(STEPS));
          const premise = this.premises.get(bound) ?? TRUE;
          return [index, { ...facts, fact: and(conjuncts(facts.fact).map((each) => implies(premise, each))) }];
        }),
      );
    return new Map([...this.marked].map(([bound, sites]) => [bound, summaries(bound, sites)]));
  }
}

export function allFacts(table: FactTable): SizeFacts[] {
  return [...table.values()].flatMap((sites) => [...sites.values()]);
}

/** `known`, with the further facts in `found`. */
function merged(known: FactTable, found: FactTable): FactTable {
  const table = new Map([...known].map(([bound, sites]) => [bound, new Map(sites)]));
  for (const [bound, sites] of found) {
    for (const [index, more] of sites) {
      const old = table.get(bound)?.get(index) ?? more;
      const unbounded = old.unbounded.filter(({ term }) => !contains(more.fact, (node) => node === term));
      const facts = { ...old, fact: and([old.fact, more.fact]), unbounded };
      table.set(bound, (table.get(bound) ?? new Map()).set(index, facts));
    }
  }
  return table;
}

/** That each plain local function gives the answer which its code spells out. */
function answersOf({ answers }: Tests): FactTable {
  const sizes = { settled: new Set<Term>(), unsettled: [], unbounded: [], positive: new Set<Term>() };
  return new Map(
    answers.map(([bound, answer]) => {
      const result = variable('%result', answer.sort);
      const fact =
        answer.sort === BOOL ? and([implies(result, answer), implies(answer, result)]) : equal(result, answer);
      return [bound, new Map([[parametersOf(bound).length - 1, { ...sizes, fact }]])];
    }),
  );
}

/** `known`, with the bounds by logarithms that hold of the results, such as of the depth of a tree that is built by halves. */
function withLogarithms(group: Group, known: FactTable): FactTable {
  const ensuresLogarithm = (node: Node): boolean => node.kind === 'arrow' && isCurved(arrowParts(node).ensures);
  const halves = group.mostCalls > 0 && (group.applies('/') || group.callsFor(splitsEvenly));
  const scales = group.guards.all.some(({ term, isPassed }) => !isPassed && isCurved(term));
  if (!(group.isUsed || group.hasLoops) || !(halves || scales || group.callsFor(ensuresLogarithm))) return known;
  const vocabulary: Vocabulary = { degree: 1, isDetailed: true, extra: 'logarithms' };
  for (const isConditional of [false, true]) {
    const found = withinLimits(() => new Analysis(group, vocabulary, known, isConditional).run());
    if (found?.size === 0) break;
    if (found && allFacts(found).some(({ fact }) => fact !== TRUE)) return merged(known, found);
  }
  return known;
}

export function sizeFactsOf(group: Group, mostDegree: number): FactTable {
  return withLogarithms(group, polynomialFacts(group, mostDegree));
}

export function linearFactsOf(group: Group): FactTable {
  return polynomialFacts(group, undefined);
}

/** Whether `vocabulary` has all the sizes of `other`, and so is too much work if that is. */
function includes({ degree, isDetailed, extra }: Vocabulary, other: Vocabulary): boolean {
  return degree >= other.degree && isDetailed === other.isDetailed && (!other.extra || extra === other.extra);
}

/** Linear facts; or, if a result is used, ones with a richer vocabulary where that bounds or settles more of it. */
function polynomialFacts(group: Group, mostDegree: number | undefined): FactTable {
  const read = group.isJoint ? new Tests(group.bindings) : undefined;
  // What one walk keeps of a list is of use only beside what another does.
  const tests = read && read.walks > 1 ? read : undefined;
  const answers: FactTable = read ? answersOf(read) : new Map();
  const detailed: Vocabulary = { degree: 1, isDetailed: true };
  const tooLarge = group.isIntricate ? [detailed] : [];
  const attempt = (vocabulary: Vocabulary, known = answers, functions?: number): FactTable | undefined => {
    if (known === answers && tooLarge.some((other) => includes(vocabulary, other))) return undefined;
    const analysis = new Analysis(group, { ...vocabulary, tests }, known);
    const covers = (bodies: Core[]): boolean => new Set([...bodies, ...answers.keys()]).size >= (functions ?? 0);
    const found = withinLimits(() => analysis.run(covers));
    if (!found || analysis.hasRunOut || !covers([...found.keys()])) tooLarge.push(vocabulary);
    return found && merged(found, answers);
  };
  const hasLocalFacts = (table: FactTable): boolean =>
    group.hasLoops || [...table.keys()].some((body) => group.bindings.every(({ bound }) => bound !== body));
  let best = attempt(detailed) ?? attempt({ degree: 1, isDetailed: false }) ?? new Map();
  group.isIntricate = tooLarge.includes(detailed);
  // How much a fold's function adds to the accumulator may follow from the facts of a local function.
  if (hasLocalFacts(best) && group.sizeGhosts.reopen()) best = attempt(detailed, best) ?? best;
  if (mostDegree === undefined) return best;
  const linear = best;
  const improve = (vocabulary: Vocabulary, lacking: (facts: SizeFacts) => Size[]): void => {
    // Products of integers are dear to look for, so only a caller that has failed does.
    const integers = (table: FactTable): number =>
      group.isJoint && vocabulary.degree > 1 ? allFacts(table).filter((each) => each.hasUnboundedInteger).length : 0;
    const count = (table: FactTable): number =>
      allFacts(table).flatMap(lacking).filter(isMajor).length + integers(table);
    const isOpen = (facts: SizeFacts, free?: Set<Term>): boolean =>
      lacking(facts).some((size) => isMajor(size) && !free?.has(size.term));
    const mayGain =
      integers(best) > 0 ||
      [...best].some(([bound, sites]) =>
        [...sites].some(([i, facts]) => isOpen(facts, linear.get(bound)?.get(i)?.free)),
      );
    const richer = mayGain ? attempt(vocabulary, answers, best.size) : undefined;
    if (richer?.size === best.size && count(richer) < count(best)) best = richer;
  };
  if (group.mayStopEarly) improve({ degree: 1, isDetailed: true, extra: 'minima' }, ({ unsettled }) => unsettled);
  if (group.isUsed && group.isStraight)
    improve({ degree: 1, isDetailed: true, extra: 'tails' }, ({ unsettled }) => unsettled);
  if (!group.isUsed && !group.hasLoops && !(group.recursive && group.calleeTypes.length > 0)) return best;
  const unbounded = (facts: SizeFacts): Size[] => facts.unbounded;
  for (let degree = 2; degree <= Math.min(mostDegree, MOST_DEGREE); degree++)
    improve({ degree, isDetailed: false }, unbounded);
  if (group.recursive || group.mostCalls > 1 || group.callsFor(({ kind }) => kind === 'power'))
    improve({ degree: 1, isDetailed: false, extra: 'powers' }, unbounded);
  return best;
}
