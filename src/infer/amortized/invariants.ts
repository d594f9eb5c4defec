import { Budget, withinLimits } from '../../arith/algebra/budget.js';
import { assign } from '../../arith/algebra/unknowns.js';
import type { Core } from '../../elaborate/core.js';
import { integer, max, ONE, plus, times } from '../../kernel/terms/arithmetic.js';
import { and, atLeast, equal } from '../../kernel/terms/facts.js';
import type { Term, Type } from '../../kernel/terms/node.js';
import { measure } from '../../kernel/terms/terms.js';
import { FALSE, TRUE, ZERO } from '../../kernel/terms/types.js';
import type { Member, Oracle } from '../../search/derive/environment.js';
import { zeroOf } from '../../search/terms/template.js';
import { type Cone, dot, dual, negated, reduced, unit, type Vector } from '../facts/cone.js';
import { clausesOf } from '../facts/horn-clauses.js';
import { type Clause, halves, invariantsOf, type Relation } from '../facts/invariants.js';
import { factsFromCone, markerOver, type SizeRelation } from '../facts/relations.js';
import { type ArrowSite, completeType, type UntypedFunction } from '../group/arrow-sites.js';
import { CostGhosts } from '../group/cost-ghosts.js';
import type { Size } from '../sizes/size.js';
import { inOrder, leastConstant, type Ratio, reachable, suggestionsOf } from './reachable.js';
import { isOpen, type Side, type Vocabulary } from './vocabulary.js';

/**
 * Finds the invariants of the data that a group's local functions pass each other. Each function gets three markers:
 * for how its result's sizes relate to its arguments', for what holds of the arguments at all its calls, and for what
 * then holds of the result. The first is found as any size fact is, and the others by `reachable.ts`. So `add` on a
 * table that starts empty may require `length items = used && used <= room`, and gives a table that meets the same.
 */

/** What holds of an arrow's arguments or of its result, and the terms that are therefore never negative. */
export interface Invariant {
  fact: Term;
  slacks: Term[];
}

export interface SiteFacts {
  before: Invariant;
  after: Invariant;
  /** Relates the two. */
  fact: Term;
}

/** `inner` is like `across`, with the inner nodes of trees in place of their weights. One relation over both is too large. */
type Markers = Record<'before' | 'after' | 'across' | 'inner', SizeRelation | undefined>;

const STEPS = 1_500_000;
const MOST_SIZES = 20;
const MOST_HINGES = 2;

function relationOver(inputs: Size[], outputs: Size[], isUsed = true): SizeRelation | undefined {
  const sizes = [...inputs, ...outputs];
  if (outputs.length === 0 || sizes.length > MOST_SIZES) return undefined;
  const dimension = sizes.length + 1;
  const given = sizes.flatMap(({ kind, term }, i) => [
    ...(kind === 'value' || (kind === 'integer' && term.kind !== 'max') ? [] : [unit(dimension, i + 1)]),
    ...(kind === 'flag' ? [unit(dimension, 0).with(i + 1, -1n)] : []),
  ]);
  const marker = markerOver(sizes.length);
  return { sizes, marker, inputs: inputs.length, dimension, given, minor: [], isLinear: true, isUsed };
}

function marked(...relations: (SizeRelation | undefined)[]): Term {
  const termsOf = ({ sizes }: SizeRelation): Term[] => sizes.map(({ term }) => term);
  return and(relations.flatMap((each) => (each ? [measure(each.marker, [], termsOf(each))] : [])));
}

/** `clause` with what is `known` of some relations as facts, and with no premises but those of `open` ones. */
function restricted(clause: Clause, open: readonly Relation[], known: ReadonlyMap<Relation, Cone>): Clause {
  const facts = clause.premises.flatMap(({ relation, values }) =>
    halves(known.get(relation) ?? { lines: [], rays: [] }).map((form) =>
      values[0].map((_, column) => form.reduce((total, n, i) => total + n * values[i][column], 0n)),
    ),
  );
  const premises = clause.premises.filter(({ relation }) => open.includes(relation));
  return { ...clause, facts: [...clause.facts, ...facts], premises };
}

/** The relations across calls, each recursive group of them after those that it draws on. */
function sizeRelations(relations: Relation[], clauses: Clause[], budget: Budget): Map<Relation, Cone> {
  const known = new Map<Relation, Cone>();
  const own = clauses.flatMap((each) =>
    relations.includes(each.conclusion.relation) ? [restricted(each, relations, known)] : [],
  );
  for (const first of inOrder(relations, own).order) {
    const open = known.has(first) ? [] : [first];
    const concluding = (): Clause[] => own.filter(({ conclusion }) => open.includes(conclusion.relation));
    for (let i = 0; i < open.length; i++) {
      for (const { relation } of concluding().flatMap(({ premises }) => premises))
        if (!known.has(relation) && !open.includes(relation)) open.push(relation);
    }
    const group = concluding().map((each) => restricted(each, open, known));
    for (const [relation, cone] of invariantsOf(open, group, budget)) known.set(relation, cone);
  }
  return known;
}

/**
 * Comparisons that can go either way by any amount, between two coordinates of which one bounds the other. A table that
 * also shrinks saves more the further it is from half full, on either side.
 */
function hingesOf({ dimension }: Relation, cone: Cone, ratios: Ratio[], budget: Budget): Vector[] {
  const points = dual(cone, dimension, budget);
  const isBounded = (form: Vector): boolean => leastConstant(form, points) !== undefined;
  const found = new Map<string, Vector>();
  for (let i = 1; i < dimension; i++) {
    for (let j = 1; j < i; j++) {
      const forms = ratios.map(([a, b]) => unit(dimension, i).with(i, a).with(j, -b));
      const open = forms.filter((form) => !isBounded(form) && !isBounded(negated(form)));
      for (const form of open.length < forms.length ? open : []) {
        const slopes = reduced(points.rays.flatMap((ray) => (ray[0] === 0n ? [dot(form, ray)] : [])));
        if (slopes.some((n) => n > 0n) && slopes.some((n) => n < 0n) && !found.has(negated(slopes).join()))
          found.set(slopes.join(), form);
      }
    }
  }
  return [...found.values()].slice(0, MOST_HINGES);
}

function invariantFrom(relation: SizeRelation, cone: Cone | undefined, ratios: Ratio[], budget: Budget): Invariant {
  if (!cone) return { fact: FALSE, slacks: [] };
  const termOf = (form: Vector): Term =>
    plus(...form.map((n, i) => times(integer(n), i === 0 ? ONE : relation.sizes[i - 1].term)));
  const plain = relation.given.map(termOf);
  const slacks = cone.rays.map(termOf).filter((term) => !term.ground && !plain.includes(term));
  const hinges = hingesOf(relation, cone, ratios, budget).flatMap((form) => [form, negated(form)]);
  return {
    fact: and([...cone.lines.map((form) => equal(termOf(form), ZERO)), ...slacks.map((term) => atLeast(term, ZERO))]),
    slacks: [...slacks, ...hinges.map((form) => max(ZERO, termOf(form)))],
  };
}

class Analysis {
  private readonly markers = new Map<Core, Map<number, Markers>>();

  constructor(private readonly vocabulary: Vocabulary) {}

  private markersAt(site: ArrowSite): Markers {
    const { vocabulary } = this;
    const [before, after] = [vocabulary.before(site), vocabulary.after(site)];
    const hasCounters = vocabulary.savings === 'counters';
    const sizes = ({ counts, counters, flags }: Side): Size[] => [
      ...counts,
      ...(hasCounters ? counters : []),
      ...flags,
    ];
    const kept = (side: Side): Size[] =>
      hasCounters ? sizes(side).filter(({ kind }) => kind !== 'integer' && kind !== 'part') : side.counters;
    const isLocal = vocabulary.isLocal(site);
    const [inputs, outputs] = [sizes(before), sizes(after)];
    const isInner = ({ kind }: Size): boolean => !hasCounters && kind === 'part';
    // Logarithms need only upper bounds on sizes, and those of a wrapper's may rest on its flag.
    const over = (test: (size: Size) => boolean): SizeRelation | undefined =>
      relationOver(inputs.filter(test), outputs.filter(test), hasCounters || after.flags.length > 0);
    return {
      before:
        isLocal && !site.written
          ? relationOver([], [...kept(before), ...(hasCounters ? [] : vocabulary.fixedWeights(site))])
          : undefined,
      after: vocabulary.isCalled(site) ? relationOver([], kept(after)) : undefined,
      across: over(
        (size) => !isInner(size) && (vocabulary.isCalled(site) || size.kind !== 'value' || !outputs.includes(size)),
      ),
      inner: vocabulary.hasInnerNodes ? over((size) => !vocabulary.group.pool.isWeight(size)) : undefined,
    };
  }

  private arrow(site: ArrowSite): { requires?: Term; ensures?: Term } {
    const { fn, index, written, isFree } = site;
    const own = written ? {} : { requires: this.vocabulary.precondition(site) };
    if (isFree || (written && (written.ensures !== TRUE || !isOpen(site)))) return own;
    const exact = this.vocabulary.outcomes(site);
    if (exact) return { ensures: exact };
    const sites = this.markers.get(fn.bound) ?? new Map<number, Markers>();
    const markers = sites.get(index) ?? this.markersAt(site);
    this.markers.set(fn.bound, sites.set(index, markers));
    const { before, after, across, inner } = markers;
    return { ...own, ...(before && { requires: marked(before) }), ensures: marked(across, inner, after) };
  }

  private readonly typeOf = (fn: UntypedFunction): Type => {
    const plan = new CostGhosts(this.vocabulary.group, fn, 'ignored');
    const type = completeType(fn, {
      parameter: (parameter, values) => plan.parameter(parameter, values, { left: () => ZERO, passed: () => ZERO }),
      arrow: (site) => this.arrow(site),
    });
    return plan.around(assign(type, new Map()));
  };

  run(): Map<Core, Map<number, SiteFacts>> {
    const { group } = this.vocabulary;
    const budget = new Budget(STEPS);
    const oracle: Oracle = {
      localTypes: (scopes, bindings) => group.localFunctions(scopes, bindings).map(this.typeOf),
      ghost: (goal, type, args) => group.sizeGhosts.ghostAt(goal, type, args) ?? zeroOf(type.types[0]),
    };
    const members = group.definitions.map(
      (each): Member => ({ ...each, type: this.typeOf(group.functionOf(each)), cost: ZERO, fact: TRUE }),
    );
    let { obligations } = group.sketch(members, oracle, 'guess');
    while (group.sizeGhosts.settle(obligations)) ({ obligations } = group.sketch(members, oracle, 'guess'));
    const all = [...this.markers.values()].flatMap((sites) => [...sites.values()]);
    const across = all.flatMap((each) => each.across ?? []);
    const inner = all.flatMap((each) => each.inner ?? []);
    const unary = all.flatMap(({ before, after }) => [before ?? [], after ?? []].flat());
    const clauses = clausesOf(obligations, [...across, ...inner, ...unary], this.vocabulary.lemmas, budget);
    const related = new Map([across, inner].flatMap((relations) => [...sizeRelations(relations, clauses, budget)]));
    const own = clauses.filter(({ conclusion }) => !related.has(conclusion.relation));
    // A structure's own invariant says more of it than inequalities across a call, which multiply the vertices.
    const brief = new Map(related);
    for (const { after, across } of all) {
      const isStructure = after && after.sizes.length > 1 && after.sizes.some(({ kind }) => kind === 'value');
      if (across && isStructure) brief.set(across, { ...(related.get(across) as Cone), rays: [] });
    }
    const flows = own.map((each) => restricted(each, unary, brief));
    const suggestions = suggestionsOf(
      own.map((each) => restricted(each, [], related)),
      budget,
    );
    const reached = reachable(unary, flows, suggestions, budget);
    const invariant = (relation: SizeRelation | undefined): Invariant =>
      relation
        ? invariantFrom(relation, reached.get(relation), suggestions.ratios, budget)
        : { fact: TRUE, slacks: [] };
    const factsAt = ({ before, after, across, inner }: Markers): SiteFacts => ({
      before: invariant(before),
      after: invariant(after),
      fact: and(
        [across, inner].map((each) => (each ? factsFromCone(each, related.get(each) as Cone, budget).fact : TRUE)),
      ),
    });
    return new Map(
      [...this.markers].map(([bound, sites]) => [bound, new Map([...sites].map(([i, each]) => [i, factsAt(each)]))]),
    );
  }
}

/** By the body of a function and the index of a site; nothing if the steps run out. */
export function invariantsIn(vocabulary: Vocabulary): Map<Core, Map<number, SiteFacts>> | undefined {
  return withinLimits(() => new Analysis(vocabulary).run());
}
