import { mentions } from '../arith/algebra/subterms.js';
import { momentOf } from '../elaborate/state/contents.js';
import type { Term, Type } from '../kernel/terms/node.js';
import { Rational } from '../kernel/terms/rational.js';
import { NoValue } from '../run/inputs/generate.js';
import type { Run } from '../run/machine/machine.js';
import type { LogicValue } from '../run/terms/evaluate.js';
import { Interval } from '../run/terms/interval.js';
import type { Cell, Closure, Value } from '../run/value.js';
import { Aliases } from './aliases.js';
import { functionsInside, type Inside } from './inside.js';
import { MAX_SIZE, type Plan } from './plans.js';
import type { Bindings, Contents, OpenArrow, Runner } from './runner.js';
import { inputOf } from './stand-in.js';

/** What is done to the definition's value: it is applied, or a function is taken out of it. */
export type Move = { argument: Value } | Inside;

/** What the last application did against its arrow. */
export type Fault =
  | { kind: 'peak'; allowed: Interval }
  | { kind: 'net'; given: Interval; left: Interval }
  /** `result` is the text of the value as it was returned. */
  | { kind: 'fact'; fact: Term; result: string };

/** A call that kept to the claim, with its peak and its net cost. */
export interface Call {
  moves: Move[];
  peak: Rational;
  net: Rational;
}

/** A call that breaks a claim. Its arguments are as they were before it once the runner's journal is undone. */
export interface Breach {
  moves: Move[];
  /** `c = 1` for each ghost. */
  ghosts: string[];
  fault: Fault;
  /** The last application, and the net cost of those before it. */
  last: Run;
  before: Rational;
  /** The peak of all the applications, and the peak that their arrows allow together. */
  peak: Rational;
  bound: Interval;
}

export const SHOWN_CHARACTERS = 60;
const MAX_MOVES = 64;
const MAX_UNPACKINGS = 3;
const NOTHING = new Interval(Rational.zero);

/** The first part of `fact` that is false, if one is. */
export function falsePart(runner: Runner, fact: Term, bindings: Bindings, contents?: Contents): Term | undefined {
  return (fact.kind === 'and' ? fact.terms : [fact]).find((part) => runner.holds(part, bindings, contents) === false);
}

/** One attempt: follows a type from arrow to arrow with chosen inputs, and checks each call against its arrow. */
export class Trial {
  private readonly bindings: Bindings = new Map();
  private readonly moves: Move[] = [];
  private readonly ghosts: string[] = [];
  private readonly aliases: Aliases;
  /** The journal's moment at which the trial began. */
  private readonly start: number;
  private applications = 0;
  private isCut = false;
  private net = Rational.zero;
  private peak = Rational.zero;
  /** What the arrows so far allow, as `net` and `peak` count it. */
  private allowedNet = NOTHING;
  private allowedPeak = NOTHING;

  constructor(
    private readonly runner: Runner,
    private readonly plan: Plan,
  ) {
    this.aliases = new Aliases(plan.choices);
    this.start = runner.journal.now;
  }

  /** What `follow` did, if every application returned. */
  get completed(): Call | undefined {
    return this.isCut ? undefined : { moves: this.moves, peak: this.peak, net: this.net };
  }

  /** Throws `NoValue` if the plan gives no input that meets the stated facts. */
  follow(value: Value, type: Type): Breach | undefined {
    if (this.moves.length >= MAX_MOVES) return undefined;
    if (type.kind === 'forall') return this.follow(value, this.chooseGhost(type));
    if (type.kind === 'arrow') return this.apply(value as Closure, this.runner.arrow(type));
    const inside = this.moves.length - this.applications < MAX_UNPACKINGS ? functionsInside(value, type) : [];
    if (inside.length === 0) return undefined;
    const chosen = inside[this.plan.choices.pick(inside.length)];
    this.moves.push(chosen);
    return this.follow(chosen.value, chosen.type);
  }

  private chooseGhost(type: Type): Type {
    const { ghost, fact, body } = this.runner.forall(type);
    const [value, text] = this.runner.ghostValue(ghost.sort, this.plan.choices);
    this.assume(ghost, value, fact);
    this.ghosts.push(`${type.label} = ${text}`);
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
    const { runner, bindings } = this;
    const argument = this.aliases.mix(arrow, this.chooseArgument(arrow.argument));
    this.assume(arrow.x, argument, arrow.requires);
    this.moves.push({ argument });
    this.applications++;
    const allowed = runner.amount(arrow.need, bindings, this.contentsAround());
    const contents = this.contentsAround(runner.journal.now, arrow.y);
    const run = runner.call(callee, [argument], this.plan.fuel);
    const peak = this.net.plus(run.peak);
    if (peak.compare(this.peak) > 0) this.peak = peak;
    // An arrow whose cost is a hole, or cannot be evaluated, is taken to allow what the run used.
    const given = allowed ?? new Interval(run.peak);
    this.allowedPeak = this.allowedPeak.max(this.allowedNet.plus(given));
    if (run.peak.compare(given.high) > 0) return this.breach(run, { kind: 'peak', allowed: given });
    this.isCut = run.ending !== 'returned';
    if (run.ending !== 'returned') return undefined;

    bindings.set(arrow.y, run.value);
    const left = allowed && runner.amount(arrow.left, bindings, contents);
    if (left && run.net.compare(given.minus(left).high) > 0) return this.breach(run, { kind: 'net', given, left });
    const fact = falsePart(runner, arrow.ensures, bindings, contents);
    if (fact)
      return this.breach(run, { kind: 'fact', fact, result: runner.show(run.value, { limit: SHOWN_CHARACTERS }) });
    this.net = this.net.plus(run.net);
    this.allowedNet = this.allowedNet.plus(left ? given.minus(left) : new Interval(run.net));
    return this.follow(run.value, arrow.result);
  }

  private breach(last: Run, fault: Fault): Breach {
    const { moves, ghosts, net: before, peak, allowedPeak: bound } = this;
    return { moves, ghosts, fault, last, before, peak, bound };
  }
}
