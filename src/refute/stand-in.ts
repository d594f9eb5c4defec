import type { Type } from '../kernel/terms/node.js';
import type { Rational } from '../kernel/terms/rational.js';
import { type Choices, NoValue } from '../run/inputs/generate.js';
import { Instruction, Op } from '../run/machine/code.js';
import { ARGUMENT_SLOT } from '../run/machine/compile.js';
import { Closure, type Value } from '../run/value.js';
import type { Bindings, Runner } from './runner.js';

const MAX_NESTING = 12;

/** A value of `type`, in which each function is the costliest that its arrow allows. Throws `NoValue`. */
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
 */
function standIn(runner: Runner, quantified: Type, choices: Choices, bindings: Bindings, nesting: number): Closure {
  let type = quantified;
  for (; type.kind === 'forall'; type = runner.forall(type).body) bindings.delete(runner.forall(type).ghost);
  const { x, y, need, result, ensures, left } = runner.arrow(type);
  bindings.delete(x);
  const value = inputOf(runner, result, undefined, choices, bindings, nesting + 1);
  bindings.set(y, value);
  const [spent, returned] = [need, left].map((term) => runner.amount(term, bindings)?.exact);
  if (!spent || !returned || spent.sign < 0 || !runner.holds(ensures, bindings)) throw new NoValue();
  // Under another metric, the ticks in a pasted call would not cost what they say.
  const counted = runner.program.metric === 'ticks' || returned.compare(spent) > 0;
  const ticks = counted ? [spent, returned.negated()].filter((amount) => amount.sign !== 0) : [];
  const instructions = [
    ...ticks.map((amount) => new Instruction(Op.Tick, 0, amount)),
    new Instruction(Op.Constant, 0, value),
    new Instruction(Op.Return),
  ];
  const source = `fun _ -> ${ticks.map(showTick).join('')}${runner.show(value)}`;
  return new Closure({ instructions, slots: ARGUMENT_SLOT + 1, arity: 1 }, undefined, source);
}

function showTick(amount: Rational): string {
  return amount.isInteger && amount.sign > 0 ? `tick ${amount}; ` : `tick (${`${amount}`.replace('/', ' / ')}); `;
}
