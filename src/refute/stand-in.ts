import { boundsBelow, type Sense } from '../kernel/rules/senses.js';
import type { Type } from '../kernel/terms/node.js';
import { Rational } from '../kernel/terms/rational.js';
import { EXN } from '../kernel/terms/types.js';
import { type Choices, NoValue } from '../run/inputs/generate.js';
import { Instruction, Op } from '../run/machine/code.js';
import { ARGUMENT_SLOT } from '../run/machine/compile.js';
import { Cell, Closure, Exception, partsOf, type Value } from '../run/value.js';
import type { Bindings, Runner } from './runner.js';

const MAX_NESTING = 12;

/** A value of `type`, in which each function costs just what its arrow says. Throws `NoValue`. */
export function inputOf(
  runner: Runner,
  type: Type,
  size: number | undefined,
  choices: Choices,
  bindings: Bindings,
  nesting = 0,
): Value {
  if (nesting > MAX_NESTING) throw new NoValue();
  return runner.maker.make(type, size, choices, {
    make: (arrow) => standIn(runner, arrow, choices, new Map(bindings), nesting),
    holds: (fact) => runner.holds(fact, bindings) === true,
  });
}

/**
 * `fun _ -> tick p; tick (-q); v`. It must have its type at every argument, so `p`, `q` and the result's fact are
 * evaluated with the argument and the ghosts left arbitrary, and there is no stand-in if they depend on those.
 * Where a handler might notice, it may raise.
 */
function standIn(runner: Runner, quantified: Type, choices: Choices, bindings: Bindings, nesting: number): Closure {
  let type = quantified;
  for (; type.kind === 'forall'; type = runner.forall(type).body) bindings.delete(runner.forall(type).ghost);
  const { x, y, need, result, ensures, left } = runner.arrow(type);
  bindings.delete(x);
  const raises = runner.hasHandlers && choices.pick(2) === 1;
  const value = inputOf(runner, raises ? EXN : result, undefined, choices, bindings, nesting + 1);
  if (!raises) bindings.set(y, value);
  const spent = runner.amount(need, bindings)?.exact;
  const returned = raises ? Rational.zero : runner.amount(left, bindings)?.exact;
  if (!spent || !returned || spent.sign < 0 || !(raises || runner.holds(ensures, bindings))) throw new NoValue();
  // Under another metric, the ticks in a pasted call would not cost what they say.
  const counted = runner.program.metric === 'ticks' || returned.compare(spent) > 0;
  const ticks = ticksFor(runner.sense, spent, returned, raises).filter((amount) => amount.sign !== 0);
  if (!counted && ticks.length > 0 && boundsBelow(runner.sense)) throw new NoValue();
  if (!counted) ticks.length = 0;
  const instructions = [
    ...ticks.map((amount) => new Instruction(Op.Tick, 0, amount)),
    new Instruction(Op.Constant, 0, value),
    new Instruction(raises ? Op.Raise : Op.Return),
  ];
  const giving = (text: string): string => `fun _ -> ${ticks.map(showTick).join('')}${raises ? 'raise ' : ''}${text}`;
  // Each call gives the same value, which shows if that is mutable.
  const source = holdsCell(value)
    ? `let v = ${runner.show(value)} in ${giving('v')}`
    : giving(runner.show(value, { asArgument: raises }));
  return new Closure({ instructions, slots: ARGUMENT_SLOT + 1, arity: 1 }, undefined, source);
}

/** Only an upper bound speaks of the peak, and one from below says nothing of a call that raises. */
function ticksFor(sense: Sense, spent: Rational, returned: Rational, raises: boolean): Rational[] {
  if (sense === 'upper') return [spent, returned.negated()];
  if (sense === 'expected' && returned.compare(spent) > 0) throw new NoValue();
  return raises && boundsBelow(sense) ? [] : [spent.minus(returned)];
}

function holdsCell(value: Value): boolean {
  if (value instanceof Closure) return value.source?.startsWith('let ') === true;
  const parts = value instanceof Exception ? value.arguments : partsOf(value);
  return value instanceof Cell || (parts ?? []).some(holdsCell);
}

function showTick(amount: Rational): string {
  return amount.isInteger && amount.sign > 0 ? `tick ${amount}; ` : `tick (${`${amount}`.replace('/', ' / ')}); `;
}
