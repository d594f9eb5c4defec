// Closures, partial application, recursion that is sure to end, and polymorphism.
import { abstraction, callOf, definition, fullUse, functionType } from '../generate/calls.js';
import { Scope } from '../generate/scope.js';
import { arrow, INT, isDeclared, list, parseType } from '../generate/types.js';
import { on } from './basics.js';

export const SCHEMES = [
  "'a -> 'a",
  "'a -> 'a -> 'a",
  "'a -> 'b -> 'b * 'a",
  "('a -> 'b) -> 'a -> 'b",
  "'a -> 'a list -> 'a list",
  "int -> 'a list -> int",
].map(parseType);

const lambda = on('->', (g, type) => `fun ${abstraction(g, type).join(' -> ')}`);
const call = (g, type) => callOf(g, g.values(), type);

/** The only way to a value of an abstract type may be a function. */
function producer(g, type) {
  const text = isDeclared(type) && g.depth > -4 && call(g, type);
  return text && `(${text})`;
}

function computedCall(g, type) {
  const operands = g.several(1, 2, () => g.type(1));
  const callee = operands.reduceRight((result, operand) => arrow(operand, result), type);
  return [g.expression(callee), ...g.expressions(operands)].join(' ');
}

function use(g) {
  const value = g.recent(g.values());
  if (!value) return undefined;
  const [text, type] = fullUse(g, value);
  const name = g.nameFor(type);
  return [`${name} = ${g.annotated(text, type)}`, Scope.ofValues([[name, type]])];
}

function named(g) {
  const type = g.dice.oneIn(5) ? g.dice.pick(SCHEMES) : functionType(g);
  return definition(g, g.nameFor(type), type);
}

function alias(g) {
  const value = g.recent(g.values().filter(({ type }) => type.head === '->'));
  const name = value && g.nameFor(value.type);
  return value && [`${name} = ${value.path}`, Scope.ofValues([[name, value.type]])];
}

/** The function's own name is hidden from the generated parts, so that only the one call below is recursive. */
function recursive(g) {
  const result = g.type(1);
  const element = g.dice.oneIn(3) ? undefined : g.type(0);
  const type = arrow(element ? list(element) : INT, result);
  const name = g.nameFor(type);
  const other = g.dice.oneIn(4) ? g.nameFor(type, [name]) : name;
  const inside = g.with(new Scope({ values: [name, other].map((each) => [each, {}]) }));
  const body = (next) => {
    const last = inside.expression(result);
    const step = inside.binding(['r', result], ['k', element ?? INT]).expression(result);
    return element
      ? `= function [] -> ${last} | k :: rest -> ${inside.tick()}; let r = ${next} rest in ${step}`
      : `k = if k <= 0 then ${last} else if 9 <= k then ${last} else (${inside.tick()}; let r = ${next} (k - 1) in ${step})`;
  };
  const text = `rec ${name} ${body(other)}${other === name ? '' : `\nand ${other} ${body(name)}`}`;
  return [text, Scope.ofValues([other, name].map((each) => [each, type]))];
}

export const functions = {
  types: [(g) => g.depth >= 0 && arrow(g.type(), g.type())],
  leaves: [on('->', (g, type) => `(${lambda(g, type)})`), (g, type) => g.depth < -1 && producer(g, type)],
  expressions: [lambda, lambda, lambda, call, call, call, call, producer, computedCall],
  bindings: [named, named, named, use, alias, recursive],
};
