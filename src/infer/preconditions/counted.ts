import { casesOf } from '../../arith/coefficients/cases.js';
import { linkedFacts, liveFacts } from '../../arith/conditions/linked-facts.js';
import type { Core } from '../../elaborate/core.js';
import { withComponents } from '../../kernel/logic/induction.js';
import { constantOf, minus, ONE } from '../../kernel/terms/arithmetic.js';
import { and, atLeast } from '../../kernel/terms/facts.js';
import type { Term } from '../../kernel/terms/node.js';
import { rewrite } from '../../kernel/terms/substitution.js';
import { measure } from '../../kernel/terms/terms.js';
import { INT, TRUE, ZERO } from '../../kernel/terms/types.js';
import type { Obligation } from '../../search/derive/search.js';
import { conjuncts, monomials } from '../../search/terms/parts.js';
import { parametersOf } from '../code/calls.js';
import type { Distance } from '../code/distances.js';
import { costFreeSketch, type FactTable } from '../facts/find-facts.js';
import { markerOver } from '../facts/relations.js';
import type { ArrowSite } from '../group/arrow-sites.js';
import type { Group } from '../group/group.js';
import { isOver } from '../group/in-scope.js';
import type { Size } from '../sizes/size.js';
import { requiredTerms, steeringIntegers, tightest } from './candidates.js';

/**
 * Finds preconditions that hold at every call, for a local recursion on a count that is passed beside its data. It starts from
 * all likely ones, and as Houdini does, drops each that some call does not meet. For a `sort n xs` that has the base cases
 * 2 and 3 and is first called with `List.length xs`, that leaves `n >= 2` and `n <= length xs`.
 */

/** For the body of a function, the terms that are at least 0. */
type Preconditions = ReadonlyMap<Core, Term[]>;

const found = new WeakMap<FactTable, Preconditions>();

/** Whether `bound` is a local function that takes data, and ends on a test that one of its integers equals something. */
function hasCountBesideData({ guards, bindings }: Group, bound: Core): boolean {
  const parameters = parametersOf(bound);
  const equalities = guards.of(bound).filter(({ isPrecondition, isExit }) => isPrecondition && isExit);
  const hasData = parameters.flatMap(withComponents).some(({ sort }) => sort.kind === 'data');
  const isLocal = bindings.every((each) => each.bound !== bound);
  return isLocal && hasData && steeringIntegers(equalities, parameters).length > 0;
}

function candidatesAt(group: Group, { fn: { bound }, values }: ArrowSite): Term[] {
  const distances = group.guards.of(bound).filter(isOver(values));
  const parameters = parametersOf(bound);
  const counts = steeringIntegers(distances, parameters);
  const sizes = parameters
    .flatMap((parameter) => group.sizesOf(parameter, {}))
    .filter(({ kind, rank, term }) => kind === 'count' && rank === 1 && term.sort === INT);
  const floors = counts.flatMap((count) => [count, minus(count, ONE)]);
  const ceilings = counts.flatMap((count) => sizes.map(({ term }) => minus(term, count)));
  return [...new Set([...requiredTerms('distances', distances, values), ...floors, ...ceilings])];
}

function search(group: Group, facts: FactTable): Preconditions {
  const marked = new Map<Core, Term>();
  /** For each marker, the places of the candidates that are left. */
  const kept = new Map<unknown, number[]>();
  const markerAt = (site: ArrowSite): Term => {
    const { bound } = site.fn;
    if (site.written || site.values.at(-1) !== parametersOf(bound).at(-1) || !hasCountBesideData(group, bound))
      return TRUE;
    if (!marked.has(bound)) {
      const candidates = candidatesAt(group, site);
      const marker = markerOver(candidates.length);
      marked.set(bound, measure(marker, [], candidates));
      kept.set(marker, [...candidates.keys()]);
    }
    return marked.get(bound) as Term;
  };
  const obligations = costFreeSketch(group, (site) => {
    const ensures = and([site.written?.ensures ?? TRUE, facts.get(site.fn.bound)?.get(site.index)?.fact ?? TRUE]);
    return { requires: markerAt(site), ensures };
  })();
  const keptOf = ({ symbol, terms }: Term): Term[] => (kept.get(symbol) ?? []).map((i) => terms[i]);
  const spelled = (fact: Term): Term =>
    rewrite(fact, (node) =>
      kept.has(node.symbol) ? and(keptOf(node as Term).map((term) => atLeast(term, ZERO))) : undefined,
    );
  const dropsSome = ({ context }: Obligation, mark: Term): boolean => {
    const [places, targets] = [kept.get(mark.symbol) as number[], keptOf(mark)];
    const known = linkedFacts(liveFacts(context, targets).map(spelled), targets);
    const cases = [...casesOf(known, targets, group.pool.lemmas, group.budget)];
    const met = places.filter((_, i) => cases.every((each) => each.region.entails(each.targets[i])));
    kept.set(mark.symbol, met);
    return met.length < places.length;
  };
  const calls = obligations.flatMap((obligation) =>
    conjuncts(obligation.goal).flatMap((mark) => (kept.has(mark.symbol) ? [{ obligation, mark }] : [])),
  );
  for (let hasShrunk = true; hasShrunk; )
    hasShrunk = calls.filter(({ obligation, mark }) => dropsSome(obligation, mark)).length > 0;
  return new Map([...marked].map(([bound, mark]) => [bound, keptOf(mark)]));
}

/** Of the distances to several base cases, one that is never negative stands for the others. */
export function withLeastBaseCase(distances: readonly Distance[], signed: readonly Term[]): Distance[] {
  const least = tightest(signed.filter((term) => distances.some((each) => each.term === term)));
  return distances.filter(({ term }) => !least.some((other) => constantOf(minus(other, term))?.sign));
}

/** Where a count is at most the size of the data, it is the count that gets halved. */
export function withoutLogsOfCounted(sizes: readonly Size[], signed: readonly Term[]): Size[] {
  const ceilings = signed.flatMap(monomials).flatMap(([monomial]) => (monomial.kind === 'measure' ? [monomial] : []));
  return sizes.map((size) => (ceilings.includes(size.term) ? { ...size, isLinearOnly: true } : size));
}

/** The terms that are at least 0 at each call of the function `bound`, if the results in `group` meet `facts`. */
export function countedPreconditions(group: Group, facts: FactTable, bound: Core): Term[] {
  if (!hasCountBesideData(group, bound)) return [];
  if (!found.has(facts)) found.set(facts, search(group, facts));
  return found.get(facts)?.get(bound) ?? [];
}
