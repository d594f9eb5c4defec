// Calls and definitions of functions, with labels or without.
import { asName, Scope } from './scope.js';
import { functionOf, hasPart, instantiate, isVariable, match, option, parametersOf } from './types.js';

const isOptional = ({ label }) => label?.startsWith('?');

function argument(g, { label, type }) {
  if (!label) return g.expression(type);
  if (isOptional({ label }) && g.dice.oneIn(3)) return `${label}:${g.expression(option(type))}`;
  return `~${label.slice(1)}:${g.expression(type)}`;
}

/** `callee` applied to something for each of `given`. Labelled arguments go anywhere. */
export function application(g, callee, given) {
  const plain = given.filter(({ label }) => !label);
  const mixed = g.shuffled(given).map((each) => (each.label ? each : plain.shift()));
  return [callee, ...mixed.map((each) => argument(g, each))].join(' ');
}

/** `parameters` without some of the optional ones that a later argument makes OCaml skip. */
function withSomeDefaults(g, parameters) {
  const lastPlain = parameters.findLastIndex(({ label }) => !label);
  return parameters.filter((each, i) => !isOptional(each) || i > lastPlain || g.dice.oneIn(2));
}

/** A call of one of `values` that gives `type`. */
export function callOf(g, values, type) {
  const calls = values.flatMap((value) =>
    parametersOf(value.type).flatMap(({ rest }, i) => {
      const instance = match(rest, type);
      return instance ? [{ value, instance, count: i + 1, isAny: isVariable(rest) }] : [];
    }),
  );
  const fitting = calls.filter(({ isAny }) => !isAny);
  const call = g.recent(fitting.length > 0 && !g.dice.oneIn(3) ? fitting : calls);
  if (!call) return undefined;
  const parameters = parametersOf(g.instantiate(call.value.type, call.instance)).slice(0, call.count);
  call.value.onUse?.(g);
  return application(g, call.value.path, withSomeDefaults(g, parameters));
}

/** A value applied to all its arguments, and the type of that. */
export function fullUse(g, value) {
  const type = g.instantiate(value.type);
  const parameters = parametersOf(type);
  value.onUse?.(g);
  return [application(g, value.path, withSomeDefaults(g, parameters)), parameters.at(-1)?.rest ?? type];
}

/** A parameter as it is written, and its bindings. */
function parameter(g, { label, type }) {
  const [pattern, bindings] = g.pattern(type, false);
  if (!label) return [g.dice.oneIn(3) ? g.annotated(pattern, type) : pattern, bindings];
  const name = label.slice(1);
  if (!isOptional({ label })) return g.dice.oneIn(2) ? [label, [[name, type]]] : [`${label}:${pattern}`, bindings];
  return g.dice.either(
    () => [`?(${name} = ${g.expression(type)})`, [[name, type]]],
    () => [`${label}:(${pattern} = ${g.expression(type)})`, bindings],
    () => [label, [[name, option(type)]]],
  );
}

/** The first parameters of a function of type `type`, and what it gives after them. */
export function abstraction(g, type) {
  const all = parametersOf(type);
  const taken = all.slice(0, g.dice.oneIn(3) ? 1 + g.dice.below(all.length) : all.length);
  let inside = g;
  const written = taken.map((each) => {
    const [text, bindings] = parameter(inside, each);
    inside = inside.binding(...bindings);
    return text;
  });
  const { rest } = taken.at(-1);
  const isLabelled = hasPart(rest, ({ label }) => label);
  const body = isLabelled ? `fun ${abstraction(inside, rest).join(' -> ')}` : inside.expression(rest);
  return [written.join(' '), g.dice.oneIn(2) ? body : `${g.dice.oneIn(4) ? '()' : inside.tick()}; ${body}`];
}

/** What follows `let` to define `name` at the type `scheme`, and the scope that it adds. */
export function definition(g, name, scheme) {
  const type = instantiate(scheme, new Map(), ({ head }) => g.newType(head.slice(1)));
  const added = Scope.ofValues([[name, scheme]]);
  if (type.head !== '->' || (!hasPart(scheme, (part) => isVariable(part) || part.label) && g.dice.oneIn(5))) {
    const written = g.dice.oneIn(2) && g.write(type);
    return [`${asName(name)}${written ? ` : ${written}` : ''} = ${g.expression(type)}`, added];
  }
  const [parameters, body] = abstraction(g, type);
  return [`${asName(name)} ${g.dice.oneIn(4) ? `= fun ${parameters} ->` : `${parameters} =`} ${body}`, added];
}

export function functionType(g) {
  return functionOf(
    g.several(1, 3, () => ({ type: g.type() })),
    g.type(1),
  );
}
