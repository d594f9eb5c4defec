import { boundsBelow } from '../kernel/rules/senses.js';
import type { Term } from '../kernel/terms/node.js';
import { Rational } from '../kernel/terms/rational.js';
import { type Outcome, Outcomes } from '../run/chance/outcomes.js';
import { scriptedDraws } from '../run/machine/draws.js';
import type { Interval } from '../run/terms/interval.js';
import type { Closure, Value } from '../run/value.js';
import type { Bindings, Contents, OpenArrow, Runner } from './runner.js';

/** Applies a function to one argument, on many outcomes if it draws, and holds that against its arrow in the claim's sense. */

/** What an application did against its arrow. */
export type Fault =
  | { kind: 'peak'; allowed: Interval }
  | { kind: 'net'; given: Interval; left: Interval }
  /** It returned at a cost below a lower bound, or other than an exact one. */
  | { kind: 'off'; claimed: Interval }
  /** `mean` is an exact sum over so many `outcomes`. If they are not all, the others can only add to it. */
  | { kind: 'mean'; allowed: Interval; mean: Rational; outcomes: number; isComplete: boolean; leftover: Rational }
  /** `result` is the text of the value as it was returned. */
  | { kind: 'fact'; fact: Term; result: string };

export interface Judged extends Outcome {
  /** What the arrow says that it leaves, if it returned. */
  left?: Interval;
  fault?: Fault;
}

export const SHOWN_CHARACTERS = 60;
/** The steps that the outcomes of one application may take, beside a share of its fuel. */
const OUTCOME_WORK = 20_000;

/** The first part of `fact` that is false, if one is. */
export function falsePart(runner: Runner, fact: Term, bindings: Bindings, contents?: Contents): Term | undefined {
  return (fact.kind === 'and' ? fact.terms : [fact]).find((part) => runner.holds(part, bindings, contents) === false);
}

export class Application {
  /** None if the arrow's cost is a hole, or cannot be evaluated. */
  readonly allowed: Interval | undefined;
  private readonly outcomes: Outcomes;
  private readonly moment: number;
  /** Whether no outcome that is left out of a sum could take anything from it. */
  private readonly onlyGrows: boolean;
  private latest?: Judged;

  /** `contents` gives those around an application that began at `moment`, or that is yet to begin. */
  constructor(
    private readonly runner: Runner,
    private readonly arrow: OpenArrow,
    private readonly bindings: Bindings,
    private readonly contents: (moment?: number, result?: Term) => Contents,
    callee: Closure,
    private readonly fuel: number,
  ) {
    const [restore, argument] = [runner.journal.checkpoint(), bindings.get(arrow.x) as Value];
    this.moment = runner.journal.now;
    this.allowed = runner.amount(arrow.need, bindings, contents());
    bindings.delete(arrow.y);
    const left = runner.sense === 'expected' && !runner.givesBack && runner.amount(arrow.left, bindings, contents());
    this.onlyGrows = left ? left.low.sign >= 0 : false;
    this.outcomes = new Outcomes((draws) => {
      restore();
      return runner.call(callee, [argument], fuel, { draws });
    }, runner.draws);
  }

  /** While each is given, the state and the bindings are as it left them. */
  *judged(): Generator<Judged> {
    const { runner, outcomes, allowed } = this;
    const end = runner.work + OUTCOME_WORK + this.fuel / 4;
    let leftover: Rational | undefined = Rational.zero;
    do {
      const outcome = this.judge(outcomes.next());
      if (runner.sense === 'expected' && outcome.run.ending === 'returned')
        leftover = outcome.left && leftover?.plus(outcome.left.low.times(outcome.chance));
      yield outcome;
    } while (outcomes.hasMore && runner.work < end);

    const { mean, count, isComplete } = outcomes;
    if (runner.sense !== 'expected') {
      // The extremes of a long row of draws are too unlikely to come up by themselves.
      const extremes = outcomes.hasMore ? [(): bigint => 0n, (values: bigint): bigint => values - 1n] : [];
      for (const below of extremes) yield this.judge(outcomes.aside({ below }));
    } else if (allowed && leftover && (isComplete || this.onlyGrows) && mean.plus(leftover).compare(allowed.high) > 0) {
      yield {
        ...(this.latest as Judged),
        fault: { kind: 'mean', allowed, mean, outcomes: count, isComplete, leftover },
      };
    }
  }

  /** `outcome`, with the state and the bindings as it left them. */
  resume(outcome: Judged): Judged {
    if (outcome === this.latest) return outcome;
    const script = outcome.draws.map(({ value }) => value);
    return this.judge(this.outcomes.aside(scriptedDraws(script, this.runner.draws)));
  }

  private judge(outcome: Outcome): Judged {
    const { runner, bindings, arrow, allowed } = this;
    const { run } = outcome;
    const contents = this.contents(this.moment, arrow.y);
    if (run.ending === 'returned') bindings.set(arrow.y, run.value);
    const left = run.ending === 'returned' ? allowed && runner.amount(arrow.left, bindings, contents) : undefined;
    this.latest = { ...outcome, left, fault: this.costFault(outcome, left) };
    if (this.latest.fault || run.ending !== 'returned') return this.latest;
    const fact = falsePart(runner, arrow.ensures, bindings, contents);
    if (fact) this.latest.fault = { kind: 'fact', fact, result: runner.show(run.value, { limit: SHOWN_CHARACTERS }) };
    return this.latest;
  }

  private costFault({ run: { peak, net } }: Outcome, left: Interval | undefined): Fault | undefined {
    const { allowed } = this;
    const { sense } = this.runner;
    if (sense === 'upper' && allowed && peak.compare(allowed.high) > 0) return { kind: 'peak', allowed };
    if (!allowed || !left) return undefined;
    const claimed = allowed.minus(left);
    const [isBelow, isAbove] = [net.compare(claimed.low) < 0, net.compare(claimed.high) > 0];
    if (sense === 'upper' && isAbove) return { kind: 'net', given: allowed, left };
    return (boundsBelow(sense) && isBelow) || (sense === 'exact' && isAbove) ? { kind: 'off', claimed } : undefined;
  }
}
