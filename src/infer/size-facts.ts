import { Budget, withinLimits } from '../arith/budget.js';
import { assign } from '../arith/template-solve.js';
import { type Core, HOLE } from '../elaborate/core.js';
import { integer, ONE, plus, times } from '../kernel/arithmetic.js';
import { and, atLeast, equal } from '../kernel/logic.js';
import type { Measure, Term } from '../kernel/node.js';
import { close } from '../kernel/substitution.js';
import { measure, variable } from '../kernel/terms.js';
import { BOOL, INT, REAL, TRUE, ZERO } from '../kernel/types.js';
import type { Advisor } from '../search/environment.js';
import { nothingOf } from '../search/ghost-matching.js';
import { mentions, withComponents } from '../search/terms.js';
import { isMajor, productsOf } from './basis.js';
import { clausesOf } from './clauses.js';
import { type Cone, dual, isSignedOn, negated, unit, type Vector } from './cone.js';
import type { Group } from './group.js';
import { invariantsOf, type Relation } from './invariants.js';
import { completeType, type Filler, type Site, type Subject, valueSite } from './outline.js';
import { INTEGER, type Size } from './size.js';
import { distinct, mattersTo, readsIntegers, sizesAt } from './sizes.js';

/** Finds how the sizes of results relate to those of arguments. */

export interface Facts {
  fact: Term;
  /** The sizes of the result that the arguments settle, that they put no upper bound on, and that are at least 1. */
  settled: Set<Term>;
  unbounded: Size[];
  positive: Set<Term>;
}

/** By the body of a function, and the index of a site of its type. */
export type FactTable = ReadonlyMap<Core, ReadonlyMap<number, Facts>>;

/** A site's sizes, and the predicate that stands for the unknown relation between them. */
export interface Marked extends Relation {
  site: Site;
  sizes: Size[];
  marker: Measure;
}

interface Scope {
  /** Of the products of the arguments' sizes. */
  degree: number;
  /** Whether depths and counts of constructors take part. */
  isDetailed: boolean;
}

const STEPS = 400_000;
const MOST_SIZES = 24;

function markerOver(count: number): Measure {
  const parameters = Array.from({ length: count }, (_, i) => variable(`size${i}`, REAL));
  const body = { scrutinee: parameters[0], branches: [] };
  return { name: '%returns', typeParameters: [], parameters, result: BOOL, decreasing: 0, body };
}

class Analysis implements Filler {
  private readonly marked = new Map<Core, Map<number, Marked>>();

  constructor(
    private readonly group: Group,
    private readonly scope: Scope,
  ) {}

  parameter: Filler['parameter'] = (type) => type;

  arrow(site: Site): { ensures?: Term } {
    const { subject, index, written } = site;
    if (written && (written.ensures !== TRUE || !mentions(written.need, ({ label }) => label === HOLE))) return {};
    const known = this.marked.get(subject.bound) ?? new Map<number, Marked>();
    const marked = known.get(index) ?? this.mark(site);
    if (!marked) return {};
    this.marked.set(subject.bound, known.set(index, marked));
    return {
      ensures: measure(
        marked.marker,
        [],
        marked.sizes.map(({ term }) => term),
      ),
    };
  }

  private mark(site: Site): Marked | undefined {
    const { group, scope } = this;
    const { values, result, subject } = site;
    const distances = group.guards.of(subject.bound);
    const integers = readsIntegers(distances, values);
    const matters = mattersTo(group);
    const isWanted = (size: Size): boolean =>
      isMajor(size) || (scope.isDetailed && !size.isImplied && (group.isUsed || matters(size)));
    const preferred = (sizes: Size[]): Size[] => group.catalogue.preferringWritten(sizes).filter(isWanted);
    const plainIntegers = (roots: Term[]): Size[] =>
      roots
        .flatMap(withComponents)
        .flatMap((term) => (term.sort === INT ? [{ ...INTEGER, kind: 'value' as const, term }] : []));
    const countsIntegers =
      scope.isDetailed && group.usage.hasIntegerLoops && (group.isUsed || subject.bound !== group.bindings[0].bound);
    const numbers = countsIntegers ? plainIntegers([result]) : [];
    const outputs = [...numbers, ...preferred(sizesAt(group, [result], [], {}, () => false))];
    if (outputs.length === 0) return undefined;
    const given = preferred(sizesAt(group, values, distances, { integers }, ({ isPrecondition }) => isPrecondition));
    const inputs = distinct([...productsOf(given, scope.degree), ...(numbers.length > 0 ? plainIntegers(values) : [])]);
    const sizes = [...inputs, ...outputs];
    if (sizes.length > MOST_SIZES) return undefined;
    const dimension = sizes.length + 1;
    const isSigned = ({ term }: Size): boolean => mentions(term, () => true) && !withSignUnknown(term);
    const signs = sizes.flatMap((size, i) => (isSigned(size) ? [unit(dimension, i + 1)] : []));
    const ceilings = sizes.flatMap(({ kind }, i) => (kind === 'flag' ? [unit(dimension, 0).with(i + 1, -1n)] : []));
    const minor = sizes.flatMap((size, i) =>
      i >= inputs.length && !isMajor(size) && size.kind !== 'value' ? [i + 1] : [],
    );
    return {
      site,
      sizes,
      marker: markerOver(sizes.length),
      inputs: inputs.length,
      dimension,
      given: [...signs, ...ceilings],
      minor,
    };
  }

  run(): FactTable {
    const { group } = this;
    const budget = new Budget(STEPS);
    const typeOf = (subject: Subject): ReturnType<typeof completeType> =>
      assign(completeType(subject, this), new Map());
    const advisor: Advisor = {
      localTypes: (scopes, bindings) => group.localSubjects(scopes, bindings).map(typeOf),
      ghost: (_, type) => nothingOf(type.types[0]),
    };
    const members = group.definitions.map((definition) => {
      const subject = group.subjectOf(definition);
      const site = valueSite(subject);
      const fact = site && group.isUsed ? close(this.arrow(site).ensures ?? TRUE, [site.result]) : TRUE;
      return { ...definition, type: typeOf(subject), cost: ZERO, fact };
    });
    if (this.marked.size === 0 && !group.expressions.some(({ kind }) => kind === 'fix')) return new Map();
    const { obligations } = group.sketch(members, advisor, 'guess');
    const relations = [...this.marked.values()].flatMap((sites) => [...sites.values()]);
    const invariants = invariantsOf(
      relations,
      clausesOf(obligations, relations, group.catalogue.lemmas, budget),
      budget,
    );
    const summary = (marked: Marked): Facts => factsOf(marked, invariants.get(marked) as Cone, budget);
    return new Map(
      [...this.marked].map(([bound, sites]) => [bound, new Map([...sites].map(([i, marked]) => [i, summary(marked)]))]),
    );
  }
}

/** Whether `term` has an integer of the program outside any measure or `max 0`. */
function withSignUnknown(term: Term): boolean {
  if (term.kind === 'sum' || term.kind === 'times') return term.terms.some(withSignUnknown);
  return term.kind !== 'measure' && term.kind !== 'max';
}

function factsOf({ sizes, inputs, dimension, given }: Marked, cone: Cone, budget: Budget): Facts {
  const termOf = (form: Vector): Term =>
    plus(...form.map((n, i) => times(integer(n), i === 0 ? ONE : sizes[i - 1].term)));
  const fact = and([
    ...cone.lines.map((form) => equal(termOf(form), ZERO)),
    ...cone.rays.map((form) => atLeast(termOf(form), ZERO)),
  ]);
  const fixed = Array.from({ length: inputs + 1 }, (_, i) => unit(dimension, i));
  const rays = [fixed[0], ...given, ...cone.rays];
  const points = dual({ lines: cone.lines, rays }, dimension, budget);
  const directions = dual({ lines: [...fixed, ...cone.lines], rays }, dimension, budget);
  const freedom = dual({ lines: [...fixed, ...cone.lines], rays: [] }, dimension, budget);
  const outputs = (test: (form: Vector) => boolean): Size[] =>
    sizes.filter((_, i) => i >= inputs && test(unit(dimension, i + 1)));
  const terms = (found: Size[]): Set<Term> => new Set(found.map(({ term }) => term));
  return {
    fact,
    settled: terms(outputs((form) => isSignedOn(form, freedom))),
    unbounded: outputs((form) => !isSignedOn(negated(form), directions)).filter(({ kind }) => kind !== 'value'),
    positive: terms(outputs((form) => isSignedOn(form.with(0, -1n), points))),
  };
}

function unboundedIn(table: FactTable): number {
  return [...table.values()]
    .flatMap((sites) => [...sites.values()])
    .flatMap(({ unbounded }) => unbounded.filter(isMajor)).length;
}

/** Linear facts, and polynomial ones where a result that something else uses would otherwise have no upper bound. */
export function sizeFactsOf(group: Group, mostDegree: number): FactTable {
  const attempt = (scope: Scope): FactTable | undefined => withinLimits(() => new Analysis(group, scope).run());
  let best = attempt({ degree: 1, isDetailed: true }) ?? attempt({ degree: 1, isDetailed: false }) ?? new Map();
  const isWorthIt = group.isUsed || group.expressions.some(({ kind }) => kind === 'fix');
  for (let degree = 2; degree <= Math.min(mostDegree, 3) && isWorthIt && unboundedIn(best) > 0; degree++) {
    const higher = attempt({ degree, isDetailed: false });
    if (higher?.size === best.size && unboundedIn(higher) < unboundedIn(best)) best = higher;
  }
  return best;
}
