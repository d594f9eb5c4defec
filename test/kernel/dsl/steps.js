// Derivations as a certificate writes them: `TLet(first, rest)`, or with choices, `TDrop({ term: 0 }, premise)`.
import { Entry } from './entry.js';
import { term } from './nodes.js';

let names = 0;

export function step(rule, ...parts) {
  const choices = parts.length === 0 || parts[0] instanceof Entry ? {} : { ...parts.shift() };
  if ('term' in choices) choices.term = term(choices.term);
  for (const key of ['terms', 'ghosts', 'values', 'cuts']) {
    choices[key] &&= choices[key].map((value) => (value === null ? null : term(value)));
  }
  return new Entry('steps', { rule, premises: parts, at: [1, 1, 1, 1], ...choices });
}

const rule =
  (name) =>
  (...parts) =>
    step(name, ...parts);

/** A rule that always names its result. The name is a fresh one unless the test gives it. */
const naming =
  (name) =>
  (...parts) => {
    const made = step(name, ...parts);
    made.fields.name ??= `z${names++}`;
    return made;
  };

export const [TVar, TInt, TPair, TCons, TOp, TProj] = ['TVar', 'TInt', 'TPair', 'TCons', 'TOp', 'TProj'].map(rule);
export const [TTickp, TTickn, TLet, TDes, TFix] = ['TTickp', 'TTickn', 'TLet', 'TDes', 'TFix'].map(rule);
export const [TAssert, TRelax, TDrop, TImply, TErase] = ['TAssert', 'TRelax', 'TDrop', 'TImply', 'TErase'].map(rule);
export const [TSub, TPapp, TLength, TTry] = ['TSub', 'TPapp', 'TLength', 'TTry'].map(rule);
export const [TAbs, TApp, TPabs, TFail, TRename] = ['TAbs', 'TApp', 'TPabs', 'TFail', 'TRename'].map(naming);
export const [TEffect, TDraw] = ['TEffect', 'TDraw'].map(naming);

/** A variable and a literal at any potential. */
export const use = () => TRelax(TVar());
export const literal = () => TRelax(TInt());

/** A witness that leaves its side condition open. */
export const OPEN = { open: [] };
export const leftOpen = (count) => Array(count).fill(OPEN);

/** The witness of a goal that is the context's fact at `position`. */
export const byFact = (position) => [
  ['fact', position],
  ['resolve', 0, [1]],
];

/** The line that adds up `lines`. */
export const added = (...lines) => ['sum', lines.map((line) => ['1', [line]])];
