import { mentions } from '../../arith/algebra/subterms.js';
import { arrowOver } from '../../elaborate/binders.js';
import type { Core } from '../../elaborate/core.js';
import { HOLE } from '../../elaborate/core.js';
import { hasHoles } from '../../elaborate/term-parts.js';
import { boundsBelow } from '../../kernel/rules/senses.js';
import { minus, ONE, plus } from '../../kernel/terms/arithmetic.js';
import { and, atLeast } from '../../kernel/terms/facts.js';
import type { Term, Type } from '../../kernel/terms/node.js';
import { substitute } from '../../kernel/terms/substitution.js';
import { project, variable } from '../../kernel/terms/terms.js';
import { type Charges, chargesOf, REAL, TRUE, ZERO } from '../../kernel/terms/types.js';
import { hasArrow, hasCosts, withParts } from '../../search/terms/arrow-types.js';
import { replaced } from '../../search/terms/parts.js';
import { canEnd, isChargeable, isSuspension, withCharges } from '../../search/terms/streams.js';
import type { Potentials } from '../amortized/potentials.js';
import { parametersOf } from '../code/calls.js';
import { distancesFromStart } from '../code/counters.js';
import type { Distance } from '../code/distances.js';
import { ignoresOrder } from '../code/sorts.js';
import type { FactTable } from '../facts/find-facts.js';
import { type SizeFacts, underPreconditions } from '../facts/relations.js';
import { type ArrowSite, completeType, type Filler, type UntypedFunction } from '../group/arrow-sites.js';
import type { CostGhosts, Generality } from '../group/cost-ghosts.js';
import type { Group } from '../group/group.js';
import { isApartFromHalving } from '../group/halving.js';
import { distinct, isOver, mattersTo, priced, readsIntegers, sizesAt } from '../group/in-scope.js';
import type { Requirement } from '../preconditions/candidates.js';
import { isGuarded, requiredTerms, steeringIntegers, tightest } from '../preconditions/candidates.js';
import { countedPreconditions, withLeastBaseCase, withoutLogsOfCounted } from '../preconditions/counted.js';
import { GuardedPreconditions } from '../preconditions/guarded.js';
import { allButOne, atMostOne, basisOf, CONSTANT, type Growth, isMajor, minimaOf } from '../sizes/basis.js';
import type { Objectives, Role } from '../sizes/objectives.js';
import { GHOST, productOf, type Size } from '../sizes/size.js';
import { booleanFlags, drawnSizes, isRandom, testedFlags } from './chances.js';

/** What one attempt allows its types to be. */
export interface Shape {
  growth: Growth;
  generality: Generality;
  requires: Requirement;
  /** If it is there, it fills in the arrows, in place of `growth`. */
  potentials?: Potentials;
}

const LINEAR: Growth = { degree: 1, logDegree: -1, base: 1 };
const hole = (): Term => variable(HOLE, REAL);

function filled(term: Term, template: () => Term): Term {
  return hasHoles(term) ? substitute(term, [hole()], [template()]) : term;
}

/** Builds types and ghost arguments with unknown coefficients. */
export class UnknownTypes {
  private guarded: GuardedPreconditions | undefined;

  constructor(
    private readonly group: Group,
    private readonly facts: FactTable,
    private readonly shape: Shape,
    private readonly objectives: Objectives,
  ) {}

  valueCost(): Term {
    return this.objectives.template('need', [CONSTANT]);
  }

  /** Over `values` and, for a ghost function, its argument `x`. */
  ghostArgument(values: Term[], x: Term | undefined, ghosts: Term[]): Term {
    const all = x ? [...values, x] : values;
    const distances = this.group.guards.all;
    const integers = distances.some(({ isPassed, term }) => isPassed && !term.ground);
    const sizes = sizesAt(
      this.group,
      all,
      distances,
      { ghosts, integers, degree: this.shape.growth.degree },
      () => false,
    );
    const { degree, logDegree, base } = this.shape.growth;
    const hasLogs = this.group.callsFor(({ kind }) => kind === 'clog2' || kind === 'log2');
    const growth = { degree, logDegree: hasLogs ? logDegree : -1, base };
    const flags = isRandom(this.group) ? booleanFlags(all) : [];
    return this.objectives.template('inner', this.basis(distinct([...sizes, ...flags]), growth));
  }

  /** Without its `forall`s. With no `plan`, the function's parameters get templates in place of ghosts. */
  typeOf(fn: UntypedFunction, plan: CostGhosts | undefined, isLocal: boolean): Type {
    const demanded = (result: Term): Term => {
      const sizes = this.group.allSizesOf(result).filter(isMajor);
      const rates = [...(plan?.rates.values() ?? [])].map((term) => ({ ...GHOST, term }));
      return this.objectives.template('demanded', [
        ...sizes,
        ...rates.flatMap((rate) => sizes.map((size) => productOf(size, rate))),
      ]);
    };
    const passed = (ghosts: Term[]): Term =>
      this.objectives.template('demanded', [CONSTANT, ...ghosts.map((term) => ({ ...GHOST, term }))]);
    const filler: Filler = {
      parameter: (type, values, ghosts) => {
        if (plan) return plan.parameter(type, values, { left: demanded, passed });
        if (fn.written) return substitute(type, [hole()], [this.objectives.template('inner', [CONSTANT])]);
        return isLocal ? this.parameter(type, values, ghosts) : type;
      },
      charges: (type, values, ghosts) => this.charges(type, fn, values, [...ghosts, ...(plan?.ghosts ?? [])], isLocal),
      arrow: (site) => this.arrow({ ...site, ghosts: [...site.ghosts, ...(plan?.ghosts ?? [])] }, plan, isLocal),
    };
    return completeType(fn, filler);
  }

  /** What the functions inside a result may cost, and how long it may be if it is a stream. */
  private charges(type: Type, fn: UntypedFunction, values: Term[], ghosts: Term[], isLocal: boolean): Charges {
    const { group } = this;
    const distances = group.guards.of(fn.bound);
    const wanted = { ghosts, integers: readsIntegers(distances, values), degree: this.shape.growth.degree };
    const sizes = sizesAt(group, values, distances, wanted, () => false);
    const template = (basis: Size[]): Term => this.objectives.template(isLocal ? 'inner' : 'need', basis);
    const written = chargesOf(type);
    const step = fn.written ? written.step : (fn.streams?.step ?? ONE);
    const cost = (): Term => template(this.basis(sizes));
    const length = (): Term => {
      const counts = sizes.filter(({ kind }) => kind !== 'ghost');
      const stepped = step === ONE ? [] : [{ ...GHOST, term: step }];
      return template(this.basis([...counts, ...stepped]));
    };
    if (fn.written) return { cost: filled(written.cost, cost), length: filled(written.length, length), step };
    const isMeasured = group.streamMode.gives && canEnd(type);
    return { cost: cost(), length: isMeasured ? length() : ZERO, step: isMeasured ? step : ZERO };
  }

  private basis(sizes: Size[], growth = this.shape.growth): Size[] {
    return basisOf(priced(this.group, sizes), growth, mattersTo(this.group));
  }

  /** A local function's parameter has one type for all calls, so that the linear program can settle it. */
  private parameter(type: Type, values: Term[], ghosts: Term[]): Type {
    if (!hasCosts(type)) return type;
    if (type.kind !== 'arrow') {
      const inner = withParts(
        type,
        type.types.map((part) => this.parameter(part, values, ghosts)),
      );
      if (!isChargeable(type)) return inner;
      return withCharges(inner, { cost: this.ghostArgument(values, undefined, ghosts), length: ZERO, step: ZERO });
    }
    const [argument, result] = type.types;
    const [x, y] = [variable(`%given${values.length}`, argument), variable('%made', result)];
    const isPassive =
      result.kind === 'arrow' && !isSuspension(result) && !this.group.usage.stages.includes(this.group.definitions);
    const template = (over: Term[]): Term => (isPassive ? ZERO : this.ghostArgument(over, undefined, ghosts));
    const [need, left] = [template([...values, x]), isSuspension(type) ? ZERO : template([y])];
    const rest = this.parameter(result, [...values, x], ghosts);
    return arrowOver(x, y, { label: 'x y', argument, requires: TRUE, need, result: rest, ensures: TRUE, left });
  }

  /** What the shape wants to be at least 0, among the variables that a function has or captures. */
  private wanted(bound: Core, values: Term[]): Term[] {
    return requiredTerms(this.shape.requires, this.group.guards.of(bound).filter(isOver(values)), values);
  }

  /** The precondition of this arrow, and the terms that the function's preconditions keep at least 0. */
  private required({ fn: { bound, captured }, values, written }: ArrowSite): { requires: Term; signed: Term[] } {
    const parameters = parametersOf(bound);
    if (written) return { requires: TRUE, signed: [] };
    if (isGuarded(this.shape.requires)) {
      this.guarded ??= new GuardedPreconditions(this.group, (body) => {
        const variables = [...this.group.guards.variablesOf(body), ...parametersOf(body)];
        return and(this.wanted(body, variables).map((term) => atLeast(term, ZERO)));
      });
      return { requires: values.at(-1) === parameters.at(-1) ? this.guarded.of(bound) : TRUE, signed: [] };
    }
    const counted = countedPreconditions(this.group, this.facts, bound);
    const started = boundsBelow(this.group.environment.sense) ? distancesFromStart(this.group.expressions, bound) : [];
    const signed = [...this.wanted(bound, [...captured, ...parameters]), ...counted, ...started];
    const isNew = (term: Term): boolean => isOver(values)({ term }) && !isOver(values.slice(0, -1))({ term });
    return { requires: and(tightest(signed.filter(isNew)).map((term) => atLeast(term, ZERO))), signed };
  }

  /** Where a precondition speaks of the integers themselves, the cost may grow with each of them. */
  private distancesAt({ fn, values }: ArrowSite): Distance[] {
    const counted = countedPreconditions(this.group, this.facts, fn.bound);
    const distances = withLeastBaseCase(this.group.guards.of(fn.bound), counted);
    const isOwn = this.group.bindings.some(({ bound }) => bound === fn.bound);
    const isWider =
      (isOwn && boundsBelow(this.group.environment.sense)) ||
      this.shape.requires === 'naturals' ||
      this.shape.requires === 'guarded-positives';
    const integers = isWider ? steeringIntegers(distances, values) : [];
    return [...distances, ...integers.map((term) => ({ term, isPrecondition: false, isPassed: false }))];
  }

  private arrow(site: ArrowSite, plan: CostGhosts | undefined, isLocal: boolean): ReturnType<Filler['arrow']> {
    const { group, objectives } = this;
    if (this.shape.potentials) return this.shape.potentials.arrow(site, objectives, isLocal);
    const { fn, values, written, isFree } = site;
    const { requires, signed } = this.required(site);
    const facts = this.facts.get(fn.bound)?.get(site.index);
    const ensures = and([written?.ensures ?? TRUE, underPreconditions(facts?.fact ?? TRUE, signed)]);
    if (written ? !hasHoles(written.need) && !hasHoles(written.left) : isFree)
      return written ? { ensures } : { requires };

    const distances = this.distancesAt(site);
    const once = plan && !hasArrow(site.result.sort) ? plan.once : [];
    const ghosts = site.ghosts.filter((ghost) => !plan?.once.includes(ghost));
    const wanted = { ghosts, integers: readsIntegers(distances, values), degree: this.shape.growth.degree };
    const isSigned = ({ term }: Distance): boolean =>
      signed.includes(term) || site.assumed.includes(atLeast(term, ZERO));
    const sizes = sizesAt(group, values, distances, wanted, isSigned);
    const { growth } = this.shape;
    const own = isLocal && isApartFromHalving(group, fn.bound) ? { ...growth, logDegree: -1 } : growth;
    const counted = growth.degree === 1 ? countedPreconditions(group, this.facts, fn.bound) : [];
    // A loop may count what it draws in a variable.
    const counters = isLocal
      ? parametersOf(fn.bound)
          .filter((x) => values.includes(x))
          .flatMap(drawnSizes)
      : [];
    const flags = isRandom(group) ? [...counters, ...booleanFlags(values)] : [];
    const basis = this.basis(
      distinct([...flags, ...withoutLogsOfCounted(sizes, counted), ...this.sharper(sizes, facts)]),
      own,
    );
    const need = (): Term => plus(objectives.template(isLocal ? 'inner' : 'need', basis), ...once);
    const left = (): Term => this.left({ ...site, ghosts }, basis, facts, plan, isLocal);
    if (!written) return { requires, need: need(), left: left(), ensures };
    return {
      need: filled(written.need, need),
      left: filled(written.left, left),
      ensures,
    };
  }

  /** Terms a little below some of `sizes`, where the code suggests that a bound may not need all of them. */
  private sharper(sizes: Size[], facts: SizeFacts | undefined): Size[] {
    const { mayStopEarly, looksAhead, pool } = this.group;
    const { degree, logDegree } = this.shape.growth;
    const counts = sizes.filter(({ kind, rank }) => kind === 'count' && rank === 1);
    const excesses = sizes.flatMap((size) => {
      const term = pool.comparisons.excessOf(size.term);
      return term ? [{ ...size, term, isLinearOnly: true }] : [];
    });
    // A minimum would leave nothing for the result to carry, unless the facts tell exactly what was used up.
    const minima = mayStopEarly && !facts?.unsettled.some(isMajor) ? minimaOf(sizes) : [];
    // From below, a walk may stop after its first step, or start only with its second.
    const isFromBelow = boundsBelow(this.group.environment.sense);
    const steps = sizes.filter((size) => isMajor(size) && size.rank < 2);
    const flags = sizes.filter(({ kind, term }) => kind === 'flag' || (kind === 'ghost' && term.kind === 'variable'));
    // Where a constant or the whole size says the same, that is the one to take.
    const weight = this.group.environment.sense === 'lower' ? 0.98 : 1.02;
    const firsts = (size: Size): Size[] => [CONSTANT, ...flags].map((each) => productOf(atMostOne(size, weight), each));
    const ends =
      isFromBelow && (degree === 1 || !this.group.hasLoops)
        ? steps.flatMap((size) => [{ ...allButOne(size), weight: size.weight * weight }, ...firsts(size)])
        : [];
    return [
      ...minima,
      ...(looksAhead && !isFromBelow && degree === 1 && logDegree < 1 ? counts.map(allButOne) : []),
      ...ends,
      ...excesses,
    ];
  }

  /** What a function needs of the contents that it is given, it may leave of those that it returns. */
  private afterUpdates({ fn, values, result }: ArrowSite, needs: Size[]): Size[] {
    const parameters = parametersOf(fn.bound);
    const { updates = [] } = fn.bound;
    const pairs = new Map(
      (values.at(-1) === parameters.at(-1) ? updates : []).map(({ name, index }) => [
        parameters.find(({ label }) => label === name) as Term,
        index === undefined ? result : project(result, index),
      ]),
    );
    return needs.flatMap((size) => {
      const term = replaced(size.term, pairs);
      return term === size.term ? [] : [{ ...size, term }];
    });
  }

  /** The potentials of a result: its sizes that the arguments do not settle, times any others. */
  private carriedBy({ fn, result, values, ghosts }: ArrowSite, facts: SizeFacts | undefined): Size[] {
    const wanted = { ghosts, degree: this.shape.growth.degree };
    const sizes = sizesAt(this.group, [result, ...values], [], wanted, () => false);
    const isOfResult = ({ term }: Size): boolean =>
      mentions(term, (v) => v === result) && (!fn.bound.isSort || ignoresOrder(term, result));
    return this.basis(sizes.filter(({ term }) => !facts?.settled.has(term))).filter(
      (size) => size === CONSTANT || isOfResult(size),
    );
  }

  private left(
    site: ArrowSite,
    needs: Size[],
    facts: SizeFacts | undefined,
    plan: CostGhosts | undefined,
    isLocal: boolean,
  ): Term {
    const { group, objectives } = this;
    const { result, ghosts } = site;
    const ofResult = (carried: Term[]): Size[] =>
      sizesAt(group, [result], [], { ghosts: carried }, () => false).filter(({ term }) => !facts?.settled.has(term));
    const returned = group.usage.refunds.includes(group.definitions) || site.written ? needs : [];
    const updated = this.afterUpdates(site, needs);
    const role: Role = isLocal ? 'inner' : 'left';
    const drawn = isRandom(group) ? drawnSizes(result) : [];
    if (isLocal || (group.isJoint && site.written)) {
      const kept = group.isJoint ? this.carriedBy(site, facts) : this.basis(ofResult(ghosts), LINEAR);
      return objectives.template(
        role,
        distinct([...returned, ...updated, ...kept, ...drawn, ...(drawn.length > 0 ? testedFlags(group, result) : [])]),
      );
    }

    const sizes = ofResult(plan?.carried ?? []);
    const plain = sizes.filter(({ kind }) => kind !== 'ghost' && kind !== 'depth' && (kind !== 'flag' || group.isUsed));
    const isAlone = group.isUsed && plain.filter(isMajor).length === 1;
    const fewer = plain.flatMap((size) => {
      if (size.kind !== 'flag' && facts?.positive.has(size.term)) return [{ ...size, term: minus(size.term, ONE) }];
      return isAlone && isMajor(size) ? [allButOne(size)] : [];
    });
    const rated = [...plain, ...drawn].flatMap((size) => {
      const rate = plan?.rates.get(size.term);
      return rate ? [productOf(size, { ...GHOST, term: rate })] : [];
    });
    return plus(
      objectives.template(role, distinct([...returned, ...updated, ...plain, ...fewer, CONSTANT])),
      objectives.template('carried', [...sizes.filter(({ kind }) => kind === 'ghost'), ...rated]),
    );
  }
}
