// Labelled and optional parameters, with defaults that tick, and applications that leave some of them out.
import { application, definition } from '../generate/calls.js';
import { Scope } from '../generate/scope.js';
import { arrow, functionOf, hasPart, isSame, isVariable, parametersOf } from '../generate/types.js';

const LABELS = ['x', 'y', 'by', 'f'];
const isOptional = ({ label }) => label?.startsWith('?');

function labelled(g) {
  const names = g.shuffled(LABELS);
  const parameter = () => ({
    type: g.type(1),
    label: g.dice.oneIn(4) ? undefined : g.dice.pick(['~', '?']) + names.pop(),
  });
  const parameters = [...g.several(1, 3, parameter), ...(g.dice.oneIn(4) ? [] : [{ type: g.type(0) }])];
  const lastPlain = parameters.findLastIndex(({ label }) => !label);
  const erasable = parameters.map((each, i) =>
    i > lastPlain ? { ...each, label: each.label.replace('?', '~') } : each,
  );
  const type = functionOf(erasable, g.type(0));
  return definition(g, g.nameFor(type), type);
}

const labelledValues = (g) =>
  g.values().filter(({ type }) => parametersOf(type).some(({ label }) => label) && !hasPart(type, isVariable));

/** Gives any of the labelled arguments, and the first few others. */
function partial(g) {
  const value = g.recent(labelledValues(g));
  if (!value) return undefined;
  const all = parametersOf(value.type);
  const cut = g.dice.below(all.length);
  const given = all.filter(({ label }, i) => (label ? g.dice.oneIn(2) : i < cut));
  const lastPlain = all.findLastIndex((each) => !each.label && given.includes(each));
  const left = all.filter((each, i) => !given.includes(each) && !(isOptional(each) && i < lastPlain));
  const type = functionOf(left, all.at(-1).rest);
  const name = g.nameFor(type);
  return [`${name} = ${application(g, value.path, given)}`, Scope.ofValues([[name, type]])];
}

/** A full application may leave all labels out, if OCaml knows that it is full. */
function withoutLabels(g, type) {
  const value = g.recent(labelledValues(g).filter((each) => isSame(parametersOf(each.type).at(-1).rest, type)));
  const written = value && g.write(value.type);
  const required = written && parametersOf(value.type).filter((each) => !isOptional(each));
  return written && `(${value.path} : ${written}) ${g.expressions(required.map((each) => each.type)).join(' ')}`;
}

/** Where a plain function is wanted, OCaml drops the optional parameters in front. */
function erased(g, type) {
  const [operand, name] = [g.type(0), g.nameFor(arrow(type, type))];
  const [text, added] = definition(g, name, arrow(g.type(0), arrow(operand, type), '?by'));
  const inside = g.with(added);
  const callee = g.dice.either(
    () => name,
    () => `(${inside.tick()}; ${name})`,
    () => `(if true then ${name} else ${name})`,
  );
  const given = inside.expression(operand);
  const uses = [
    `(fun plain -> plain ${given}) ${callee}`,
    `(fun plain -> plain ${given}) ${callee}`,
    `${given} |> ${callee}`,
    `${callee} @@ ${given}`,
  ].slice(0, g.has('operators') ? 2 : 4);
  return `let ${text} in ${g.dice.pick(uses)}`;
}

export const labels = {
  expressions: [withoutLabels, erased],
  bindings: [labelled, labelled, labelled, labelled, partial, partial, partial, partial],
};
