import { mentions } from '../arith/algebra/subterms.js';
import { momentOf } from '../elaborate/state/contents.js';
import type { Term, Type } from '../kernel/terms/node.js';
import { Rational } from '../kernel/terms/rational.js';
import type { Draw } from '../run/chance/outcomes.js';
import { NoValue } from '../run/inputs/generate.js';
import type { Run } from '../run/machine/machine.js';
import type { LogicValue } from '../run/terms/evaluate.js';
import { Interval } from '../run/terms/interval.js';
import type { Cell, Closure, Value } from '../run/value.js';
import { Aliases } from './aliases.js';
import { Application, type Fault, type Judged } from './application.js';
import { functionsInside, type Inside } from './inside.js';
import { MAX_SIZE, type Plan } from './plans.js';
import type { Bindings, Contents, OpenArrow, Runner } from './runner.js';
import { inputOf } from './stand-in.js';

/** What is done to the definition's value: it is applied, or a function is taken out of it. */
export type Move = { argument: Value } | Inside;

/** All the applications of a trial, on one outcome. */
export interface Call {
  moves: Move[];
  /** `c = 1` for each ghost. */
  ghosts: string[];
  draws: bigint[];
  peak: Rational;
  net: Rational;
  /** What the arrows say together of `peak`, and of `net`. */
  bound: Interval;
  claimed: Interval;
}

/** A call that breaks a claim. Its arguments are as they were before it once the runner's journal is undone. */
export interface Breach extends Call {
  fault: Fault;
  /** The last application, and the net cost of those before it. */
  last: Run;
  before: Rational;
}

const MAX_MOVES = 64;
const MAX_UNPACKINGS = 3;
const NOTHING = new Interval(Rational.zero);

/** One attempt: follows a type from arrow to arrow with chosen inputs, and checks each call against its arrow. */
export class Trial {
  private readonly bindings: Bindings = new Map();
  private readonly aliases: Aliases;
  /** The journal's moment at which the trial began. */
  private readonly start: number;
  private applications = 0;
  private isCut = false;
  private call: Call = {
    moves: [],
    ghosts: [],
    draws: [],
    peak: Rational.zero,
    net: Rational.zero,
    bound: NOTHING,
    claimed: NOTHING,
  };

  constructor(
    private readonly runner: Runner,
    private readonly plan: Plan,
  ) {
    this.aliases = new Aliases(plan.choices);
    this.start = runner.journal.now;
  }

  /** What `follow` did, if every application returned. */
  get completed(): Call | undefined {
    return this.isCut ? undefined : this.call;
  }

  /** Throws `NoValue` if the plan gives no input that meets the stated facts. */
  follow(value: Value, type: Type): Breach | undefined {
    if (this.call.moves.length >= MAX_MOVES) return undefined;
    if (type.kind === 'forall') return this.follow(value, this.chooseGhost(type));
    if (type.kind === 'arrow') return this.apply(value as Closure, this.runner.arrow(type));
    const inside = this.call.moves.length - this.applications < MAX_UNPACKINGS ? functionsInside(value, type) : [];
    if (inside.length === 0) return undefined;
    const chosen = inside[this.plan.choices.pick(inside.length)];
    this.call.moves.push(chosen);
    return this.follow(chosen.value, chosen.type);
  }

  private chooseGhost(type: Type): Type {
    const { ghost, fact, body } = this.runner.forall(type);
    const [value, text] = this.runner.ghostValue(ghost.sort, this.plan.choices);
    this.assume(ghost, value, fact);
    this.call.ghosts.push(`${type.label} = ${text}`);
    return body;
  }

  private assume(variable: Term, value: LogicValue, fact: Term): void {
    this.bindings.set(variable, value);
    if (!this.runner.holds(fact, this.bindings, this.contentsAround())) throw new NoValue();
  }

  /**
   * The contents around an application that began at `moment` and gave `result`, or that is yet to begin. A cell in the
   * result is read afterwards. If an earlier application in the same call has written a cell, `before` could mean two
   * things, and means neither.
   */
  private contentsAround(moment?: number, result?: Term): Contents {
    const { journal } = this.runner;
    let earlier: Map<Cell, Value[]> | undefined;
    return (cell, mark) => {
      if (momentOf(mark) === 'after' || mentions(mark, (part) => part === result))
        return moment === undefined ? undefined : cell.slots;
      if (journal.hasWritten(cell, this.start, moment)) return undefined;
      earlier ??= journal.contentsAt(this.start);
      return earlier.get(cell) ?? cell.slots;
    };
  }

  private chooseArgument(type: Type): Value {
    const scale = this.plan.scale(this.applications);
    if (scale !== undefined && (type.label === 'int' || type.kind === 'parameter')) return scale;
    const size = scale !== undefined && scale >= 0 && scale <= MAX_SIZE ? Number(scale) : undefined;
    return inputOf(this.runner, type, size, this.plan.choices, this.bindings);
  }

  private apply(callee: Closure, arrow: OpenArrow): Breach | undefined {
    const application = this.applied(callee, arrow);
    let [faulty, returned]: (Judged | undefined)[] = [];
    for (const outcome of application.judged()) {
      if (outcome.fault && outcome.draws.length < (faulty?.draws.length ?? Number.POSITIVE_INFINITY)) faulty = outcome;
      if (outcome.run.ending === 'returned') returned = outcome;
    }
    if (faulty?.fault) return this.breach(faulty, faulty.fault, application);
    const value = this.pass(returned, application);
    return value === undefined ? undefined : this.follow(value, arrow.result);
  }

  /** The outcomes that return of a call with all its arguments, whatever `type` says of them. Throws `NoValue`. */
  measure(value: Value, quantified: Type): Call[] {
    if (quantified.kind === 'forall') return this.measure(value, this.chooseGhost(quantified));
    if (quantified.kind !== 'arrow') return [];
    const arrow = this.runner.arrow(quantified);
    const application = this.applied(value as Closure, arrow);
    const returned = [...application.judged()].filter(({ run }) => run.ending === 'returned');
    if (arrow.result.kind !== 'arrow' && arrow.result.kind !== 'forall')
      return returned.map((outcome) => this.extended(outcome, application));
    const result = this.pass(returned.at(-1), application);
    return result === undefined ? [] : this.measure(result, arrow.result);
  }

  private applied(callee: Closure, arrow: OpenArrow): Application {
    const argument = this.aliases.mix(arrow, this.chooseArgument(arrow.argument));
    this.assume(arrow.x, argument, arrow.requires);
    this.call.moves.push({ argument });
    this.applications++;
    return new Application(this.runner, arrow, this.bindings, this.contentsAround.bind(this), callee, this.plan.fuel);
  }

  /** Goes on from an outcome that returned, if there is one, and gives its value. */
  private pass(returned: Judged | undefined, application: Application): Value | undefined {
    const outcome = returned && application.resume(returned);
    this.isCut = outcome?.run.ending !== 'returned';
    if (outcome?.run.ending !== 'returned') return undefined;
    this.call = this.extended(outcome, application);
    return outcome.run.value;
  }

  /** An arrow whose cost is a hole, or cannot be evaluated, is taken to allow what the run used. */
  private extended({ run, draws, left }: Judged, { allowed = new Interval(run.peak) }: Application): Call {
    const { call } = this;
    const peak = call.net.plus(run.peak);
    return {
      ...call,
      draws: [...call.draws, ...draws.map(({ value }) => value)],
      peak: peak.compare(call.peak) > 0 ? peak : call.peak,
      net: call.net.plus(run.net),
      bound: call.bound.max(call.claimed.plus(allowed)),
      claimed: call.claimed.plus(left ? allowed.minus(left) : new Interval(run.net)),
    };
  }

  private breach(outcome: Judged, fault: Fault, application: Application): Breach {
    const { run, draws } = outcome;
    // Of a run that does not end, the draws matter only until it has passed its bound.
    const isNeeded = ({ spent }: Draw): boolean => fault.kind !== 'peak' || spent.compare(fault.allowed.high) <= 0;
    const needed = run.ending === 'limit' ? draws.slice(0, draws.findLastIndex(isNeeded) + 1) : draws;
    return { ...this.extended({ ...outcome, draws: needed }, application), fault, last: run, before: this.call.net };
  }
}
