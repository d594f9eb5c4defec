import type { Core } from '../../elaborate/core.js';
import { RULES } from '../../kernel/rules/derive.js';
import type { Choices, Condition, Deduction, Goal, Judgment, Referee, Step } from '../../kernel/rules/judgment.js';
import type { Context } from '../../kernel/terms/context.js';
import type { Term, Type } from '../../kernel/terms/node.js';
import { TRUE } from '../../kernel/terms/types.js';
import type { Span } from '../../syntax/diagnostic.js';
import { assertionsOf, unprovedLemma } from '../steps/assertions.js';
import type { Direction } from '../terms/elimination.js';
import { type Environment, SearchFailure, type Strategy } from './environment.js';
import { ghostForSubtyping } from './subtyping.js';

/** A judgment with the step that concludes it. */
export interface Derived extends Judgment {
  goal: Goal;
  step: Step;
}

/** A side condition that `step` still needs a witness for. */
export interface Obligation extends Condition {
  step: Step;
}

/** A ghost argument that was left out, and that nothing settled. */
export interface GuessedGhost {
  name: string;
  callee: string;
  at: Span;
}

/** Goals keep the expressions that they are given, so theirs still have their notes. */
export function coreOf(goal: Goal): Core {
  return goal.expression as Core;
}

/** One of the kernel's rules, part of the way through a step. */
export class Application {
  /** The premises that the rule is waiting for. */
  goals: Goal[] = [];
  private judgment: Judgment | undefined;
  private readonly deduction: Judgment | Deduction;

  constructor(
    readonly step: Step,
    private readonly goal: Goal,
    referee: Referee,
  ) {
    const [rule] = RULES.get(step.rule) ?? [];
    if (!rule) throw new Error(`there is no rule ${step.rule}`);
    this.deduction = rule(step, goal, referee);
    this.give();
  }

  give(...premises: Derived[]): this {
    for (const premise of premises) this.step.premises.push(premise.step);
    const next = 'next' in this.deduction ? this.deduction.next(premises) : { done: true, value: this.deduction };
    if (next.done) this.judgment = next.value as Judgment;
    this.goals = next.done ? [] : (next.value as Goal[]);
    return this;
  }

  get conclusion(): Derived {
    const { context, output, subject, type, isValue } = this.judgment as Judgment;
    return { context, output, subject, type, isValue, goal: this.goal, step: this.step };
  }
}

/**
 * The state of one search. It builds a derivation by running the kernel's own rules, so the contexts and side conditions
 * that it sees are the ones that the verifier will work out.
 */
export class Search {
  readonly obligations: Obligation[] = [];
  readonly guessedGhosts: GuessedGhost[] = [];
  /** Whether another strategy would choose differently somewhere. */
  hasGuessed = false;
  /** Whether the oracle has given a type with unknown coefficients. */
  oracleGaveUnknowns = false;
  /** For each name made up here, the expression whose value it is. */
  readonly origins = new Map<string, Span>();
  /** For each leftover that a join has named, a bound on it that mentions no other, on the side that is `safe`. */
  readonly floors = new Map<Term, Term>();
  /** For each leftover that a join defines by unknown coefficients, how many cases that takes, and their monomials. */
  readonly unknownLeftovers = new Map<Term, { cases: number; shapes: Term[] }>();
  /** For each draw whose outcome is kept, the terms that tell its ranges apart. */
  readonly outcomes = new Map<Term, Term[]>();
  /** With many joins, the cases of the first few would slow every later side condition. */
  hasManyJoins = false;
  /** The types that rehearsals found, while the variables in scope keep theirs. */
  previews = new Map<Core, Type>();
  /** Whether the steps are to be thrown away, since only a type or a cost is wanted. */
  isRehearsing = false;
  joins = 0;
  private namesMade = 0;
  private readonly afterSteps = new WeakSet<Goal>();

  constructor(
    readonly environment: Environment,
    readonly strategy: Strategy,
    /** The names that the definitions bind, which no ghost may take. */
    readonly programNames: ReadonlySet<string>,
  ) {}

  /** Which way a potential may be rounded: down, unless the cost is bounded from below. */
  get safe(): Direction {
    return this.environment.sense === 'lower' ? 1 : -1;
  }

  /** No program has a dot before a digit in a name. A search inside another skips the names in use. */
  freshName(stem: string, context: Context, origin?: Span): string {
    const word = /(?:^|\.)([a-z][\w']{0,40})[^.]*$/.exec(stem)?.[1] ?? 'v';
    let name = `${word}.${++this.namesMade}`;
    while (context.find(name)) name = `${word}.${++this.namesMade}`;
    if (origin) this.origins.set(name, origin);
    return name;
  }

  start(rule: string, goal: Goal, choices: Partial<Choices> = {}, ghost?: Term): Application {
    const { line, column, endLine, endColumn } = coreOf(goal).at;
    const step: Step = {
      rule,
      premises: [],
      ghosts: [],
      witnesses: [],
      at: [line, column, endLine, endColumn],
      ...choices,
    };
    return new Application(step, goal, {
      theory: this.environment.theory,
      sense: this.environment.sense,
      inScope: () => {},
      discharge: (condition) => {
        if (condition.goal !== TRUE) this.obligations.push({ step, ...condition });
      },
      ghost: (context, type) => {
        this.hasGuessed ||= !ghost;
        step.ghosts.push(ghost ?? ghostForSubtyping(this.strategy, context, type, step.ghosts, coreOf(goal).at));
        return step.ghosts[step.ghosts.length - 1];
      },
    });
  }

  /** Starts TAssert for each of the proof steps on the goal's expression, once, and gives the goal that is left. */
  takeSteps(start: Goal): [waiting: Application[], rest: Goal] {
    const { steps } = coreOf(start);
    if (!steps || this.afterSteps.has(start)) return [[], start];
    const { theory, citations } = this.environment;
    const assertions = assertionsOf(
      theory,
      steps.flatMap(({ all }) => all),
      (step) => {
        throw new SearchFailure(unprovedLemma(step));
      },
    );
    let goal = start;
    const waiting = assertions.map(({ fact, line, at }) => {
      if (line) citations.set(fact, line);
      const application = this.start('TAssert', goal, { term: fact });
      application.step.at = [at.line, at.column, at.endLine, at.endColumn];
      [goal] = application.goals;
      return application;
    });
    this.afterSteps.add(goal);
    return [waiting, goal];
  }

  /** Applies a rule that has the same goal as its one premise. */
  wrap(premise: Derived, rule: string, choices: Partial<Choices> = {}, ghost?: Term): Derived {
    return this.start(rule, premise.goal, choices, ghost).give(premise).conclusion;
  }

  /** Runs `task` for what it finds out, and gives the side conditions that it met without keeping them. */
  rehearse<T>(task: () => T): [result: T, obligations: Obligation[]] {
    const [wasRehearsing, obligations, ghosts] = [
      this.isRehearsing,
      this.obligations.length,
      this.guessedGhosts.length,
    ];
    this.isRehearsing = true;
    const result = task();
    this.isRehearsing = wasRehearsing;
    this.guessedGhosts.length = ghosts;
    return [result, this.obligations.splice(obligations)];
  }
}
