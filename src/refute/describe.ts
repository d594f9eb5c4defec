import { withMarksShown } from '../elaborate/state/surface.js';
import { RELATIONS } from '../kernel/print/statement.js';
import { LEVEL, type PrintOptions, show } from '../kernel/print/terms.js';
import type { Term } from '../kernel/terms/node.js';
import { Rational } from '../kernel/terms/rational.js';
import { Interval } from '../run/terms/interval.js';
import type { Value } from '../run/value.js';
import type { Span } from '../syntax/diagnostic.js';
import { type Fault, SHOWN_CHARACTERS } from './application.js';
import type { Pair } from './difference.js';
import type { Runner } from './runner.js';
import type { Breach, Call, Move } from './trial.js';

/** A claim shown false by a run. */
export interface Refutation {
  /** One sentence, with no full stop, that says what is broken. */
  message: string;
  /** With `overspends`, `amor run -e CALL --budget BUDGET` runs out. Otherwise something else than a peak is at fault. */
  overspends: boolean;
  counterexample: { call: string; budget: string; draws?: string; peak?: string; net?: string; mean?: string };
}

/** Two calls whose arguments have the same sizes and whose net costs differ. */
export interface Difference {
  /** Each has an expression for `amor run -e`, and what to give `--draws` if it draws. */
  calls: { call: string; draws?: string; net: string }[];
  /** Where they part, and what each found there: `true`, `false`, a constructor, or an exception if it raised one. */
  branch?: { at: Span; ways: string[]; kind: 'test' | 'raise' | 'library call' };
}

const SHOWN_DRAWS = 12;

/** Whether the whole call needs more than all its arrows allow together, which is the plainest kind of breach. */
export function exceedsBound({ peak, bound }: Breach, { sense }: Runner): boolean {
  return sense === 'upper' && peak.compare(bound.high) > 0;
}

/** A name for each mutable value that is passed more than once. */
function namesOfAliases(callee: string, moves: Move[]): Map<Value, string> {
  const passed = moves.flatMap((move) => ('argument' in move ? [move.argument].flat() : [])) as Value[];
  const repeated = new Set(passed.filter((value, i) => typeof value === 'object' && passed.indexOf(value) < i));
  const stem = callee.startsWith('r') ? 's' : 'r';
  return new Map([...repeated].map((value, i) => [value, i === 0 ? stem : `${stem}${i + 1}`]));
}

export function showCall(runner: Runner, callee: string, moves: Move[], limit?: number): string {
  const variables = namesOfAliases(callee, moves);
  const lets = [...variables].map(([value, name]) => `let ${name} = ${runner.show(value, { limit })} in `);
  const call = moves.reduce((text, move) => {
    if ('argument' in move) return `${text} ${runner.show(move.argument, { asArgument: true, limit, variables })}`;
    return `(match ${text} with ${move.pattern('f')} -> f)`;
  }, callee);
  return lets.join('') + call;
}

/** The amount itself, or the shortest decimal above it that is still below `ceiling`. */
function roundedUp(amount: Interval, ceiling?: Rational): Rational {
  if (amount.exact) return amount.exact;
  const { numerator, denominator } = amount.high;
  for (let scale = 100n; scale < 1e12; scale *= 10n) {
    const rounded = Rational.of((numerator * scale) / denominator + 1n, scale);
    if (!ceiling || rounded.compare(ceiling) < 0) return rounded;
  }
  return amount.high;
}

function showAmount(amount: Interval): string {
  return amount.exact ? `${amount.exact}` : `about ${Number(amount.toNumber().toPrecision(5))}`;
}

/** For after a call in a sentence. */
function showDraws(draws: bigint[]): string {
  const shown = draws.slice(0, SHOWN_DRAWS).join(', ') + (draws.length > SHOWN_DRAWS ? ', …' : '');
  return draws.length > 0 ? ` with the draw${draws.length > 1 ? 's' : ''} ${shown}` : '';
}

const drawsField = (draws: bigint[]): { draws?: string } => (draws.length > 0 ? { draws: draws.join(',') } : {});

/** The amount itself if that is short, or else the shortest decimal below it that is still above `floor`. */
function roundedDown(amount: Rational, floor: Rational): string {
  for (let digits = 2; digits < 12 && amount.denominator > 100n; digits++) {
    const scale = 10n ** BigInt(digits);
    const rounded = Rational.of((amount.numerator * scale) / amount.denominator, scale);
    if (rounded.sign > 0 && rounded.compare(floor) > 0) return new Interval(rounded).toNumber().toFixed(digits);
  }
  return `${amount}`;
}

function showMean({ allowed, mean, leftover, outcomes, isComplete }: Fault & { kind: 'mean' }): string {
  const total = mean.plus(leftover);
  const amount = roundedDown(total, allowed.high);
  const cost = `costs ${isComplete && amount === `${total}` ? '' : 'at least '}${amount}`;
  const leaving = leftover.sign === 0 ? '' : ' with what it is said to leave';
  if (isComplete && outcomes === 1) return cost + leaving;
  return `${cost} on average${leaving}, summed exactly over ${isComplete ? `all its ${outcomes}` : `${outcomes} of its`} outcomes`;
}

function showSpending(peak: Rational, net: Rational, { ending }: Breach['last']): string {
  if (ending === 'limit') return `has spent ${peak} and is still running`;
  if (ending === 'failed') return `spends ${peak} before it fails`;
  return peak.compare(net) === 0 ? `costs ${peak}` : `needs ${peak} at its peak`;
}

export function showFalseFact(shown: string, fact: Term, runner: Runner): string {
  const { names } = runner;
  const named: PrintOptions = {
    override: (term) => (names.has(term) ? [names.get(term) ?? '', LEVEL.atom] : undefined),
  };
  const text = show(fact, withMarksShown(runner.program, named));
  return `\`${shown}\`, for which ${fact.terms.length > 0 ? `\`${text}\`` : 'the stated fact'} is false`;
}

function showFault(breach: Breach, written: string, runner: Runner): string {
  const { fault, last, before, peak, bound, moves, draws } = breach;
  const call = fault.kind === 'mean' ? written : written + showDraws(draws);
  if (fault.kind === 'fact') return `${call} returns ${showFalseFact(fault.result, fault.fact, runner)}`;
  if (moves.length > 1 && exceedsBound(breach, runner)) {
    return `${call} ${showSpending(peak, before.plus(last.net), last)}, but the signature allows ${showAmount(bound)}`;
  }
  const isWhole = moves.length === 1 || (runner.sense !== 'upper' && before.sign === 0);
  const [subject, claimant] = isWhole ? [call, 'the signature'] : [`the last application in ${call}`, 'its arrow'];
  if (fault.kind === 'mean')
    return `${subject} ${showMean(fault)}, but ${claimant} allows ${showAmount(fault.allowed)}`;
  if (fault.kind === 'off')
    return `${subject} costs ${last.net}, but ${claimant} says ${RELATIONS[runner.sense]} ${showAmount(fault.claimed)}`;
  if (fault.kind === 'peak') {
    return `${subject} ${showSpending(last.peak, last.net, last)}, but ${claimant} allows ${showAmount(fault.allowed)}`;
  }
  const spending = `is given ${showAmount(fault.given)} and spends ${last.net}`;
  return `${subject} ${spending}, but ${claimant} says that it leaves ${showAmount(fault.left)}`;
}

/** The claimed bound on the whole call; but where earlier arrows had some to spare, what they spent and the last's. */
function budgetOf(breach: Breach, runner: Runner): Rational {
  const { fault, last, before, peak, bound, claimed } = breach;
  if (exceedsBound(breach, runner)) return roundedUp(bound, peak);
  if (fault.kind === 'off') return roundedUp(claimed.max(new Interval(Rational.zero)));
  if (fault.kind !== 'peak') return roundedUp(bound);
  const budget = before.plus(roundedUp(fault.allowed, last.peak));
  return budget.sign < 0 ? Rational.zero : budget;
}

export function describe(breach: Breach, callee: string, runner: Runner): Refutation {
  const { moves, ghosts, draws, last, peak, net } = breach;
  const budget = budgetOf(breach, runner);
  const measured =
    breach.fault.kind === 'mean'
      ? { mean: `${breach.before.plus(breach.fault.mean)}` }
      : { ...drawsField(draws), ...(last.ending !== 'limit' && { peak: `${peak}`, net: `${net}` }) };
  const fault = showFault(breach, `\`${showCall(runner, callee, moves, SHOWN_CHARACTERS)}\``, runner);
  return {
    message: ghosts.length > 0 ? `with ${ghosts.join(' and ')}, ${fault}` : fault,
    overspends: runner.sense === 'upper' && peak.compare(budget) > 0,
    counterexample: { call: showCall(runner, callee, moves), budget: `${budget}`, ...measured },
  };
}

/** `refutation` in the state that the calls `earlier` leave behind. */
export function describeAfter(earlier: Call[], refutation: Refutation, callee: string, runner: Runner): Refutation {
  const { call, budget, draws, peak, net, mean } = refutation.counterexample;
  const drawn = [...earlier.flatMap((each) => each.draws), ...(draws ? [draws] : [])];
  const greater = (a: Rational, b: Rational): Rational => (a.compare(b) > 0 ? a : b);
  let [spent, highest] = [Rational.zero, Rational.zero];
  for (const each of earlier) [spent, highest] = [spent.plus(each.net), greater(highest, spent.plus(each.peak))];
  const later = (amount: string): Rational => spent.plus(Rational.parse(amount));
  const texts = (limit?: number): string[] => earlier.map(({ moves }) => showCall(runner, callee, moves, limit));
  const statements = texts().map((text) => `ignore (${text}); `);
  const named = texts(SHOWN_CHARACTERS).map((text, i) => `\`${text}\`${showDraws(earlier[i].draws)}`);
  return {
    message: `after ${named.join(' and ')}, ${refutation.message}`,
    overspends: refutation.overspends && later(budget).sign >= 0,
    counterexample: {
      call: statements.join('') + call,
      budget: `${greater(later(budget), Rational.zero)}`,
      ...(drawn.length > 0 && { draws: drawn.join(',') }),
      ...(mean && { mean: `${later(mean)}` }),
      ...(peak && net && { peak: `${greater(highest, later(peak))}`, net: `${later(net)}` }),
    },
  };
}

/** With one sentence, with no full stop, on the two calls. */
export function describePair(
  { calls, parting }: Pair,
  callee: string,
  runner: Runner,
): Difference & { message: string } {
  const [first, second] = calls.map(
    ({ moves, draws, net }) =>
      `\`${showCall(runner, callee, moves, SHOWN_CHARACTERS)}\`${showDraws(draws)} costs ${net}`,
  );
  const shown = calls.map(({ moves, draws, net }) => ({
    call: showCall(runner, callee, moves),
    ...drawsField(draws),
    net: `${net}`,
  }));
  const alike = shown[0].call === shown[1].call ? '' : ', though their arguments have the same sizes';
  const message = `${first} and ${second}${alike}`;
  if (!parting?.[0].at) return { message, calls: shown };
  const [{ at, instruction, isInLibrary }] = parting;
  const kind = isInLibrary ? 'library call' : instruction ? 'test' : 'raise';
  return { message, calls: shown, branch: { at, kind, ways: parting.map(({ way }) => way.replace(/'\d+$/, '')) } };
}
