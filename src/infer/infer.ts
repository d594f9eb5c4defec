import { Budget, withinLimits } from '../arith/algebra/budget.js';
import { subexpressions } from '../elaborate/children.js';
import type { Definition, Program } from '../elaborate/core.js';
import type { Scopes } from '../kernel/rules/control.js';
import { boundsBelow } from '../kernel/rules/senses.js';
import type { Environment, Member, Oracle } from '../search/derive/environment.js';
import type { Obligation } from '../search/derive/search.js';
import type { Knowledge } from '../search/lemmas/knowledge.js';
import { potentialsFor } from './amortized/potentials.js';
import { sharesFor } from './code/loops.js';
import { Usage } from './code/usage.js';
import { Attempt, type Solved, type Unsolved } from './costs/attempt.js';
import { Blame } from './costs/blame.js';
import { asFree } from './costs/free.js';
import { greatestFirst, leavesNeedOpen } from './costs/greatest.js';
import { Obstacles } from './costs/obstacles.js';
import { Setbacks } from './costs/setbacks.js';
import { type Aim, CONSTANT_GROWTH, rankOf, shapesFor } from './costs/shapes.js';
import type { Shape } from './costs/unknown-types.js';
import { View } from './costs/view.js';
import { linearFactsOf, sizeFactsOf } from './facts/find-facts.js';
import { Group } from './group/group.js';
import { streamModesFor } from './group/stream-ghosts.js';
import type { Requirement } from './preconditions/candidates.js';
import { requirementsFor, WEAKER_THAN_DISTANCES } from './preconditions/candidates.js';
import { narrowPrecondition } from './preconditions/check.js';
import type { NamedTheorem } from './sizes/comparison-lemmas.js';
import type { DerivedGroup } from './sizes/derived-measures.js';
import { MeasurePool } from './sizes/measure-pool.js';

/**
 * Infers bounds. After the size facts of a group are found, it is derived at a template, a type whose costs have
 * unknown coefficients, and a linear program chooses the least ones. Templates are tried in order of growth: for
 * insertion sort, a constant and `a * len l + b` have no solution, and a quadratic has. The result is only a proposal,
 * which is then proved like a written claim.
 */

const DEFAULT_DEGREE = 4;
/** The steps that all attempts at one group may take together. */
const STEPS = 2_500_000;
/** The same for one in which only a function argument could tick. If they run out, it is free where those are. */
const STEPS_IF_FREE = 60_000;
/** The same for a lower bound with no claim. If they run out, it is 0. */
const STEPS_FOR_LOWER = 400_000;
/** For a constant, once the steps have run out. */
const STEPS_IF_CONSTANT = 200_000;
/** If so many shapes fit but cannot be proved, larger templates will not help. */
const MOST_UNPROVED = 2;
const OUT_OF_STEPS: Unsolved = { conflict: [], mayGrow: false, maySimplify: false };

/** Types for a group, which the ordinary search has yet to prove. */
export interface Proposal {
  members: Member[];
  oracle: Oracle;
  /** How fast its template grows. */
  rank: number;
  /** What must be declared first. */
  measures: DerivedGroup[];
  lemmas: NamedTheorem[];
}

/** Infers the types of one program's definitions, each once, in the order of their declarations. */
export class Inference {
  readonly pool: MeasurePool;
  readonly usage: Usage;
  private readonly obstacles = new Obstacles();

  constructor(
    private readonly program: Program,
    knowledge: Knowledge,
    private readonly degree = DEFAULT_DEGREE,
  ) {
    this.usage = new Usage(program);
    this.pool = new MeasurePool(program, knowledge, !this.usage.strings.isEmpty);
  }

  /**
   * Proposes types for a group, the best first: whatever its signatures leave open, with the ghost arguments and the
   * types of local functions that go with them. It is asked for another only if the last could not be proved. In the
   * end it gives the side condition to blame, unless the steps ran out before there was one. It throws a
   * `SearchFailure` instead if a bound was found, but only under too strong a precondition.
   */
  *inferGroup(
    environment: Environment,
    scopes: Scopes,
    definitions: Definition[],
    recursive: boolean,
    aim: Aim = { isJoint: false, below: Infinity },
  ): Generator<Proposal, Obligation | undefined> {
    const { pool, usage } = this;
    const { isJoint, isIntricate = false } = aim;
    pool.update(environment.measures);
    const isUnclaimed = definitions.every(({ signature }) => !signature);
    const isFree = isUnclaimed && !usage.ticks.includes(definitions);
    const free = (): Proposal => ({ ...asFree(definitions), rank: 0, measures: [], lemmas: [] });
    if (isFree && !usage.costs.includes(definitions)) yield free();
    const mayBeZero = environment.sense === 'lower' && !isJoint && isUnclaimed;
    const blame = new Blame();
    const bodies = definitions.map(({ body }) => body);
    const local = bodies
      .flatMap(subexpressions)
      .flatMap((e) => (e.kind === 'fix' ? e.bindings : e.kind === 'let' ? [e] : []));
    const functions = local.flatMap(({ bound }) => (bound.kind === 'fun' ? [bound] : []));
    // With its callees a group has its second try, so all rounds share one limit.
    const shared = isJoint && !isFree ? new Budget(STEPS) : undefined;
    const mayGiveUp = isUnclaimed && !isFree && !boundsBelow(environment.sense);
    const tried: View[][] = [];
    for (const streamMode of streamModesFor(bodies, functions, usage.isUsed(definitions))) {
      const steps = (isFree ? STEPS_IF_FREE : mayBeZero ? STEPS_FOR_LOWER : STEPS) * sharesFor(functions.length);
      const budget = shared ?? new Budget(steps);
      const isSpent = (): boolean => (shared?.remaining ?? 0) < 0 || !Setbacks.of(definitions).allows(true);
      if (isSpent()) break;
      const groupWith = (isLean: boolean): Group =>
        new Group(
          { environment, pool, usage, scopes, budget, isLean, streamMode, isJoint, isIntricate },
          definitions,
          recursive,
        );
      const group = groupWith(true);
      if (aim.potentials === 'only') return yield* this.amortizedProposals(group);
      const isObstacle = mayGiveUp && this.obstacles.testFor(group, aim);
      if (isObstacle && this.failsAtOnce(groupWith(true), isObstacle, blame)) {
        if (aim.potentials !== 'never') yield* this.amortizedProposals(group);
        return blame.obligation;
      }
      const rounds = requirementsFor(group);
      const views = [this.viewOf(group)];
      Setbacks.of(definitions).isIntricate ||= group.isIntricate;
      tried.push(views);
      for (const [round, requirements] of rounds.entries()) {
        if (round > 0 && isSpent()) break;
        if (round > 0 && !shared) budget.refill(steps);
        const ownAim: Aim = round > 0 ? { ...aim, potentials: 'never' } : aim;
        const before = budget.remaining;
        yield* this.proposalsUnder(requirements, views, () => groupWith(false), blame, ownAim);
        Setbacks.of(definitions).wasted += Math.max(0, before) - Math.max(0, budget.remaining);
      }
    }
    if (mayBeZero || (isFree && usage.costs.includes(definitions))) yield free();
    const views = tried.flat();
    if (mayGiveUp && views.length > 0)
      this.obstacles.note(
        views[0].group,
        aim,
        views.flatMap((view) => view.lastConflicts),
      );
    if (blame.narrow) throw blame.narrow;
    return blame.obligation;
  }

  private viewOf(group: Group): View {
    return new View(group, sizeFactsOf(group, this.degree));
  }

  /** Whether the first template, with the facts that are quick to find, fails just as all did for an earlier group. */
  private failsAtOnce(group: Group, isObstacle: (conflict: Obligation[]) => boolean, blame: Blame): boolean {
    const [shape] = shapesFor(group, [], this.degree, ['nothing']);
    const outcome = shape && this.solve(new View(group, linearFactsOf(group)), shape);
    if (!outcome || !('conflict' in outcome) || !isObstacle(outcome.conflict)) return false;
    blame.note(outcome, shape);
    return true;
  }

  /** One round, with its own limit on steps. `withAllSizes` is for when the likeliest sizes are not enough. */
  private *proposalsUnder(
    requirements: Requirement[],
    views: View[],
    withAllSizes: () => Group,
    blame: Blame,
    { below, potentials }: Aim,
  ): Generator<Proposal> {
    const [{ group }] = views;
    const isMetInVain = views.every((view) => view.isMetInVain('distances'));
    const hopeless = new Set<Requirement>(isMetInVain ? WEAKER_THAN_DISTANCES : []);
    let unproved = 0;
    let mayAmortize = potentials !== 'never';
    for (const shape of this.shapesOf(views[0], shapesFor(group, views[0].statedFacts, this.degree, requirements))) {
      if (mayAmortize && rankOf(shape.growth) >= 2) {
        mayAmortize = false;
        yield* this.amortizedProposals(group);
      }
      if (rankOf(shape.growth) >= below) continue;
      for (const view of hopeless.has(shape.requires) ? [] : views) {
        if (!view.isWorthTrying(shape)) continue;
        const outcome = this.propose(view, shape);
        if ('conflict' in outcome) {
          view.note(shape, outcome);
          blame.note(outcome, shape);
          if (!outcome.mayGrow) hopeless.add(shape.requires);
          if (views.length === 1 && group.hasLeftOut && group.budget.remaining >= 0)
            views.push(this.viewOf(withAllSizes()));
          continue;
        }
        view.hasProposed = true;
        yield outcome;
        // The fault may lie with a size fact that the bound can do without.
        const plainer = view.statedFacts.length > 0 ? this.propose(new View(view.group), shape) : OUT_OF_STEPS;
        if (!('conflict' in plainer)) yield plainer;
        unproved++;
      }
      if (group.budget.remaining < 0 || unproved >= MOST_UNPROVED) break;
    }
    if (group.budget.remaining < 0) yield* this.cheapProposals(views[0], mayAmortize);
  }

  /** If the first template is too much work already, a constant or an amortized one may do with far less. */
  private *cheapProposals(view: View, mayAmortize: boolean): Generator<Proposal> {
    const { budget, environment } = view.group;
    const failures = view.failuresUnder('nothing');
    if (!mayAmortize || boundsBelow(environment.sense)) return;
    if (failures.length === 1 && failures[0][1].conflict.length === 0) {
      budget.refill(STEPS_IF_CONSTANT);
      const outcome = this.propose(view, { ...failures[0][0], growth: CONSTANT_GROWTH });
      budget.refill(-1);
      if (!('conflict' in outcome)) yield outcome;
    }
    yield* this.amortizedProposals(view.group);
  }

  private shapesOf(view: View, shapes: Shape[]): Iterable<Shape> {
    const { environment, definitions } = view.group;
    if (!boundsBelow(environment.sense)) return shapes;
    if (environment.sense === 'exact' || !definitions.some(leavesNeedOpen)) return shapes;
    return greatestFirst(view.group, shapes, (shape) => {
      const { budget } = view.group;
      const { remaining } = budget;
      budget.refill(STEPS_FOR_LOWER / 2);
      const found = withinLimits(() => new Attempt(view.group, view.facts, shape).run());
      budget.refill(remaining);
      return found && 'members' in found ? found.members.map(({ type }) => type) : undefined;
    });
  }

  private *amortizedProposals(group: Group): Generator<Proposal, undefined> {
    for (const potentials of boundsBelow(group.environment.sense) ? [] : potentialsFor(group)) {
      const shape: Shape = { growth: potentials.growth, requires: 'nothing', generality: 'constant', potentials };
      const outcome = this.propose(new View(group), shape);
      if (!('conflict' in outcome)) yield outcome;
    }
  }

  private propose(view: View, shape: Shape): Proposal | Unsolved {
    const { pool } = this;
    const [outcome, lemmas] = this.solveWithFewLemmas(view, shape);
    if ('conflict' in outcome) return outcome;
    const { members, oracle, nodes } = outcome;
    const narrow = narrowPrecondition(this.program, view.group.definitions, members);
    if (narrow) return { conflict: [], mayGrow: false, maySimplify: false, narrow };
    pool.comparisons.declare(lemmas);
    return {
      members,
      oracle,
      rank: rankOf(shape.growth),
      measures: pool.derived.undeclaredIn([...nodes, ...lemmas.map(({ fact }) => fact)]),
      lemmas,
    };
  }

  /** A solution that needs no comparison lemma is better. But where failure is likely, one try with them tells of both. */
  private solveWithFewLemmas(view: View, shape: Shape): [Solved | Unsolved, NamedTheorem[]] {
    const solve = (isOffering: boolean): [Solved | Unsolved, NamedTheorem[]] =>
      this.pool.comparisons.during(isOffering, () => this.solve(view, shape));
    const isDoubtful = view.failuresUnder(shape.requires).length > 1;
    const offered = isDoubtful ? solve(true) : undefined;
    if (offered && ('conflict' in offered[0] || offered[1].length === 0)) return offered;
    const [outcome, lemmas] = solve(false);
    return 'conflict' in outcome && lemmas.length > 0 && !shape.potentials ? (offered ?? solve(true)) : [outcome, []];
  }

  /** Solves `shape`, with ghosts as general as a template of at most one more degree allows. */
  private solve({ group, facts }: View, shape: Shape): Solved | Unsolved {
    if ((shape.potentials?.budget ?? group.budget).remaining < 0) return OUT_OF_STEPS;
    const attempt = (change: Partial<Shape>): Solved | Unsolved =>
      withinLimits(() => new Attempt(group, facts, { ...shape, ...change }).run()) ?? OUT_OF_STEPS;
    let { generality } = shape;
    let found = attempt({});
    if ('conflict' in found && found.maySimplify && !found.isBarren) {
      const { isStuck } = found;
      generality = 'constant';
      found = attempt({ generality });
      if ('conflict' in found && !isStuck) found = { ...found, isStuck };
    }
    if (
      'conflict' in found ||
      shape.potentials ||
      !Setbacks.of(group.definitions).allows(false) ||
      shape.growth.degree >= this.degree
    )
      return found;
    const growth = { ...shape.growth, degree: shape.growth.degree + 1 };
    for (const greater of found.greater) {
      const general = attempt({ growth, generality: greater });
      if (!('conflict' in general)) return general;
    }
    const fuller = found.uncarried > 0 ? attempt({ growth, generality }) : found;
    return 'conflict' in fuller || fuller.uncarried >= found.uncarried ? found : fuller;
  }
}
