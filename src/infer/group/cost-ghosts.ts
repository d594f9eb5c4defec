import { mentions } from '../../arith/algebra/subterms.js';
import { arrowOver, forallOver, neverNegative } from '../../elaborate/binders.js';
import { HOLE } from '../../elaborate/core.js';
import { hasHoles } from '../../elaborate/term-parts.js';
import { withComponents } from '../../kernel/logic/induction.js';
import { plus, times } from '../../kernel/terms/arithmetic.js';
import { and, atLeast } from '../../kernel/terms/facts.js';
import type { Term, Type } from '../../kernel/terms/node.js';
import { substitute } from '../../kernel/terms/substitution.js';
import { apply, tuple, variable } from '../../kernel/terms/terms.js';
import { arrow, arrowParts, mapping, REAL, TRUE, UNIT, ZERO } from '../../kernel/terms/types.js';
import { hasCosts, withParts } from '../../search/terms/arrow-types.js';
import { isChargeable, isSuspension, withCharges } from '../../search/terms/streams.js';
import { componentsOf, functionsWithin, spineOf, variablesWithin } from '../code/calls.js';
import { type FreshNames, nameFor } from '../code/names.js';
import { Influence } from '../code/usage.js';
import type { Size } from '../sizes/size.js';
import type { UntypedFunction } from './arrow-sites.js';
import type { Group } from './group.js';
import type { SizeGhost } from './size-ghosts.js';

/**
 * How much a function parameter's cost may vary.
 * - `ignored`: costs are left out, as only sizes are of interest;
 * - `constant`: it is the same at every call;
 * - `by-argument`: it depends on each argument;
 * - `growing`: it depends on each argument, and also on the size that an accumulator has reached.
 */
export type Generality = 'ignored' | 'constant' | 'by-argument' | 'growing';

/** What the solver is to find in the type of a function parameter. */
export interface Unknowns {
  /** What else a call of it must leave. */
  left(result: Term): Term;
  /** What a function costs that is passed to it, in terms of these ghosts. */
  passed(ghosts: Term[]): Term;
}

/** The most sizes of a result that each get a ghost for the potential that they carry. */
const MOST_RATES = 3;

/** The ghosts of one inferred type: the costs of its function parameters, and the potential that its result carries. */
export class CostGhosts {
  readonly ghosts: Term[] = [];
  /** The ghost functions whose potential a result may carry. */
  readonly carried: Term[] = [];
  /** For a size of the result, the ghost that says how much potential each unit of it carries. */
  readonly rates = new Map<Term, Term>();
  /** The generalities that would give it more ghosts, the greatest first. */
  readonly greater: Generality[] = [];
  /** The costs of its continuations. Its own must have each just once, for a recursive call's to be linear in unknowns. */
  readonly once: Term[] = [];
  /** For a sort, the ghost function that says what an argument of it adds to a parameter's cost. */
  private readonly given = new Map<Type, Term>();
  private readonly joined: Type[] = [];
  /** The size ghosts of what its function parameters make. */
  private readonly made: ReadonlyMap<Type, SizeGhost>;
  private readonly names: FreshNames;
  /** What each function inside the data of the parameter at hand may cost. */
  private forcing: Term | undefined;

  /** `unbounded` are the sizes of its result of which no fact gives an upper bound. */
  constructor(
    private readonly group: Group,
    private readonly fn: UntypedFunction,
    private readonly generality: Generality,
    unbounded: readonly Size[] = [],
  ) {
    const sizeGhosts = group.sizeGhosts.of(fn.bound);
    this.made = new Map([...sizeGhosts].filter(([, { steps }]) => steps.length > 0));
    for (const { size, steps } of sizeGhosts.values()) this.ghosts.push(size, ...steps);
    this.names = group.ghostNames([...fn.ghosts, ...this.ghosts]);
    if (fn.written || fn.continued.length > 0 || generality === 'ignored') return;

    const { parameters, result } = spineOf(fn.bound.sort);
    const functions = parameters.flatMap(functionsWithin).map(spineOf);
    const influence = (sort: Type): Influence => group.usage.influenceOf(sort, group.definitions);
    const taken = new Set(functions.flatMap((each) => each.parameters.flatMap(componentsOf)));
    const made = new Set(functions.flatMap((each) => variablesWithin(each.result)));
    const passedOn = [...made].filter((sort) => taken.has(sort) && influence(sort) >= Influence.Sized);
    const returned = variablesWithin(result).filter((sort) => influence(sort) === Influence.Consumed);
    for (const sort of new Set([...passedOn, ...returned])) this.carried.push(this.add(mapping(sort), 'q'));
    const read = [...taken].filter((sort) =>
      made.has(sort) ? passedOn.includes(sort) : influence(sort) !== Influence.None,
    );
    // A function that only passes its own arguments on can be given any function of them all as its parameter's cost.
    const own = parameters.flatMap(componentsOf);
    const isJoint = !group.recursive && !group.hasLoops && !group.callsFor(({ kind }) => kind === 'forall');
    this.joined =
      isJoint && generality !== 'constant' ? read.filter((sort) => own.includes(sort) && !made.has(sort)) : [];
    for (const sort of generality === 'constant' ? [] : read.filter((each) => !this.joined.includes(each))) {
      const carrier = made.has(sort) ? this.carried.find((ghost) => ghost.sort.types[0] === sort) : undefined;
      this.given.set(sort, carrier ?? this.add(mapping(sort), 'p'));
    }
    if (generality !== 'growing' && [...this.made.keys()].some((sort) => taken.has(sort))) this.greater.push('growing');
    if (generality === 'constant' && read.length > 0) this.greater.push('by-argument');
    for (const { term } of unbounded.slice(0, MOST_RATES)) this.rates.set(term, this.add(REAL, 'k'));
  }

  /** Whether some parameter's cost depends on its arguments. */
  get isVarying(): boolean {
    return this.given.size + this.joined.length > 0;
  }

  private add(sort: Type, name: string): Term {
    const ghost = variable(this.names.take(name), sort);
    this.ghosts.push(ghost);
    return ghost;
  }

  private cost(name: string, isWanted: boolean): Term {
    return isWanted && this.generality !== 'ignored' ? this.add(REAL, name) : ZERO;
  }

  /** The type of the parameter after `values`, with ghosts for its costs. */
  parameter(type: Type, values: readonly Term[], unknowns: Unknowns): Type {
    if (this.fn.written) {
      return hasHoles(type) ? substitute(type, [variable(HOLE, REAL)], [this.cost('c', true)]) : type;
    }
    const { continued, captured } = this.fn;
    this.forcing = undefined;
    if (type.kind === 'arrow' && !isSuspension(type))
      return this.arrow(type, [], unknowns, continued.includes(values.length - captured.length));
    if (!hasCosts(type) || type.kind === 'arrow') return this.held(type);
    return this.charged(
      withParts(
        type,
        type.types.map((part) => this.parameter(part, values, unknowns)),
      ),
    );
  }

  private forcingCost(): Term {
    this.forcing ??= this.cost('h', true);
    return this.forcing;
  }

  private charged(type: Type): Type {
    return isChargeable(type) ? withCharges(type, { cost: this.forcingCost(), length: ZERO, step: ZERO }) : type;
  }

  /** `type` with the one ghost for each stream in it, and for each function that its data declares. */
  private held(type: Type): Type {
    if (!hasCosts(type)) return type;
    const inner = withParts(
      type,
      type.types.map((part) => this.held(part)),
    );
    return isSuspension(type) ? arrow({ ...arrowParts(inner), need: this.forcingCost() }) : this.charged(inner);
  }

  /** The type of what it passes to a function parameter. If that is a function too, its cost is for the solver to find. */
  private offered(type: Type, unknowns: Unknowns): Type {
    if (type.kind !== 'arrow' || isSuspension(type)) return this.held(type);
    const parts = arrowParts(type);
    if (parts.result.kind === 'arrow') return arrow({ ...parts, result: this.offered(parts.result, unknowns) });
    return arrow({ ...parts, need: unknowns.passed(this.ghosts.filter(({ sort }) => sort === REAL)) });
  }

  private arrow(type: Type, earlier: Term[], unknowns: Unknowns, isContinuation: boolean): Type {
    const [argument, result] = type.types;
    const { usage, pool, definitions } = this.group;
    const [x, y] = [variable(`%given${earlier.length}`, argument), variable('%made', result)];
    const name = this.made.has(argument) ? 'a' : nameFor(argument);
    const parts = {
      label: `${name} y`,
      argument: this.offered(argument, unknowns),
      requires: TRUE,
      ensures: TRUE,
      left: ZERO,
    };
    if (result.kind === 'arrow' && !isSuspension(result)) {
      const need = this.cost('b', usage.stages.includes(definitions) && !isContinuation);
      return arrowOver(x, y, { ...parts, need, result: this.arrow(result, [...earlier, x], unknowns, isContinuation) });
    }
    const values = [...earlier, x].flatMap(withComponents);
    const at = (ghost: Term | undefined): Term =>
      plus(...values.flatMap((value) => (ghost?.sort.types[0] === value.sort ? [apply(ghost, value)] : [])));
    const growth = withComponents(y).flatMap((part) => {
      const { size, steps = [] } = this.made.get(part.sort) ?? {};
      const added = steps.map((step) => (step.sort === REAL ? step : at(step)));
      return size ? [atLeast(plus(at(size), ...added), apply(size, part))] : [];
    });
    const cost = this.cost('c', true);
    if (isContinuation) this.once.push(cost);
    const together = values.filter(({ sort }) => this.joined.includes(sort));
    const whole = together.length > 1 ? tuple(together) : together[0];
    const joint = whole ? apply(this.add(mapping(whole.sort), 'p'), whole) : ZERO;
    const borrowed = this.cost('d', usage.refunds.includes(definitions) && !isContinuation);
    const reached = plus(...[...this.made.values()].map(({ size }) => at(size)));
    const growing = times(this.cost('e', this.generality === 'growing' && reached !== ZERO), reached);
    const carried = pool.sizesOf(y, { ghosts: this.carried }).filter(({ kind }) => kind === 'ghost');
    return arrowOver(x, y, {
      ...parts,
      need: plus(cost, joint, borrowed, growing, ...(this.apart(values, result) ?? [...this.given.values()].map(at))),
      result: this.held(result),
      ensures: and(growth),
      left: plus(borrowed, ...carried.map(({ term }) => term), isContinuation ? ZERO : unknowns.left(y)),
    });
  }

  /** A walk over two values costs no more than either, so each gets its own ghost, and a caller can choose. */
  private apart([a, b, other]: Term[], result: Type): Term[] | undefined {
    const first = b && !other && a.sort === b.sort && result === UNIT ? this.given.get(a.sort) : undefined;
    return first && [apply(first, a), apply(this.add(first.sort, 'p'), b)];
  }

  /** `type` under a `forall` for each of the ghosts, or with `onlyUsed` for those that it mentions. */
  around(type: Type, onlyUsed = false): Type {
    const kept = this.ghosts.filter((ghost) => !onlyUsed || mentions(type, (v) => v === ghost));
    const ordered = kept.toSorted((a, b) => (a.label < b.label ? -1 : 1));
    return ordered.reduceRight((body, ghost) => forallOver(ghost, neverNegative(ghost), body), type);
  }
}
