import { withMarksShown } from '../elaborate/state/surface.js';
import { LEVEL, type PrintOptions, show } from '../kernel/print/terms.js';
import type { Term } from '../kernel/terms/node.js';
import { Rational } from '../kernel/terms/rational.js';
import type { Interval } from '../run/terms/interval.js';
import type { Value } from '../run/value.js';
import type { Runner } from './runner.js';
import { type Breach, type Call, type Move, SHOWN_CHARACTERS } from './trial.js';

/** A claim shown false by a run. */
export interface Refutation {
  /** One sentence, with no full stop, that says what is broken. */
  message: string;
  /** With `overspends`, `amor run -e CALL --budget BUDGET` runs out. Otherwise a leftover or a fact is at fault. */
  overspends: boolean;
  counterexample: { call: string; budget: string; peak?: string; net?: string };
}

/** Whether the whole call needs more than all its arrows allow together, which is the plainest kind of breach. */
export function exceedsBound({ peak, bound }: Breach): boolean {
  return peak.compare(bound.high) > 0;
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

function showFault(breach: Breach, call: string, runner: Runner): string {
  const { fault, last, before, peak, bound, moves } = breach;
  if (fault.kind === 'fact') return `${call} returns ${showFalseFact(fault.result, fault.fact, runner)}`;
  if (moves.length > 1 && exceedsBound(breach)) {
    return `${call} ${showSpending(peak, before.plus(last.net), last)}, but the signature allows ${showAmount(bound)}`;
  }
  const subject = moves.length > 1 ? `the last application in ${call}` : call;
  const claimant = moves.length > 1 ? 'its arrow' : 'the signature';
  if (fault.kind === 'peak') {
    return `${subject} ${showSpending(last.peak, last.net, last)}, but ${claimant} allows ${showAmount(fault.allowed)}`;
  }
  const spending = `is given ${showAmount(fault.given)} and spends ${last.net}`;
  return `${subject} ${spending}, but ${claimant} says that it leaves ${showAmount(fault.left)}`;
}

/** The claimed bound on the whole call; but where earlier arrows had some to spare, what they spent and the last's. */
function budgetOf(breach: Breach): Rational {
  const { fault, last, before, peak, bound } = breach;
  if (exceedsBound(breach)) return roundedUp(bound, peak);
  if (fault.kind !== 'peak') return roundedUp(bound);
  const budget = before.plus(roundedUp(fault.allowed, last.peak));
  return budget.sign < 0 ? Rational.zero : budget;
}

export function describe(breach: Breach, callee: string, runner: Runner): Refutation {
  const { moves, ghosts, last, before, peak } = breach;
  const budget = budgetOf(breach);
  const measured = last.ending === 'limit' ? {} : { peak: `${peak}`, net: `${before.plus(last.net)}` };
  const fault = showFault(breach, `\`${showCall(runner, callee, moves, SHOWN_CHARACTERS)}\``, runner);
  return {
    message: ghosts.length > 0 ? `with ${ghosts.join(' and ')}, ${fault}` : fault,
    overspends: peak.compare(budget) > 0,
    counterexample: { call: showCall(runner, callee, moves), budget: `${budget}`, ...measured },
  };
}

/** `refutation` in the state that the calls `earlier` leave behind. */
export function describeAfter(earlier: Call[], refutation: Refutation, callee: string, runner: Runner): Refutation {
  const { call, budget, peak, net } = refutation.counterexample;
  const greater = (a: Rational, b: Rational): Rational => (a.compare(b) > 0 ? a : b);
  let [spent, highest] = [Rational.zero, Rational.zero];
  for (const each of earlier) [spent, highest] = [spent.plus(each.net), greater(highest, spent.plus(each.peak))];
  const later = (amount: string): Rational => spent.plus(Rational.parse(amount));
  const texts = (limit?: number): string[] => earlier.map(({ moves }) => showCall(runner, callee, moves, limit));
  const statements = texts().map((text) => `ignore (${text}); `);
  const named = texts(SHOWN_CHARACTERS).map((text) => `\`${text}\``);
  return {
    message: `after ${named.join(' and ')}, ${refutation.message}`,
    overspends: refutation.overspends && later(budget).sign >= 0,
    counterexample: {
      call: statements.join('') + call,
      budget: `${greater(later(budget), Rational.zero)}`,
      ...(peak && net && { peak: `${greater(highest, later(peak))}`, net: `${later(net)}` }),
    },
  };
}
