// Matches with nested patterns, or-patterns that bind in different places, and guards that tick.
import { BOOL, INT, list, option, tuple } from '../generate/types.js';
import { on } from './basics.js';

const CONSTANTS = {
  int: ['0', '1', '2', '-1', '0x3', '+1', '-2'],
  bool: ['true', 'false'],
  char: ["'a'", "'a' .. 'z'", "'z' .. 'A'", String.raw`'\000' .. '9'`],
  string: ['""', '"a"', '{|ab|}'],
  float: ['0.', '1.5', '-0.', '-0.25'],
};

const constant = (g, { head }) => CONSTANTS[head] && g.dice.pick(CONSTANTS[head]);
const alternatives = (g, type) => g.several(2, 3, () => g.subpattern(type, undefined, true)).join(' | ');

function guard(g, bindings) {
  const number = g.dice.pick(bindings.filter(([, type]) => type.head === 'int'));
  if (!number || g.dice.oneIn(3)) return ` when ${g.expression(BOOL)}`;
  return ` when (${g.tick()}; ${number[0]} ${g.dice.pick(['<=', '>', '='])} ${g.dice.below(3)})`;
}

function oneCase(g, [pattern, bindings], type, isGuarded) {
  const inside = g.binding(...bindings);
  return `${pattern}${isGuarded ? guard(inside, bindings) : ''} -> ${inside.expression(type)}`;
}

/** Some cases for a value of the type `scrutinee`. With failures, they may not cover it. */
export function cases(g, scrutinee, type) {
  const all = g.several(1, 3, () => oneCase(g, g.pattern(scrutinee), type, g.dice.oneIn(3)));
  return [...all, ...(g.has('failures') && g.dice.oneIn(4) ? [] : [`_ -> ${g.expression(type)}`])].join(' | ');
}

function matching(g, type) {
  const parts = g.several(1, 3, () => g.type(1));
  const scrutinee = parts.length > 1 ? tuple(...parts) : parts[0];
  return `match ${g.expressions(parts).join(', ')} with ${cases(g, scrutinee, type)}`;
}

/** An or-pattern whose alternatives overlap, and bind `y` to different parts. OCaml tries the guard on the first only. */
function ambiguous(g, type) {
  const parts = g.several(2, 3, () => g.dice.pick([INT, INT, list(INT), option(INT)]));
  const binder = ({ head }) =>
    g.dice.pick({ int: ['y'], list: ['y :: _', '_ :: y :: _', '[y]'], option: ['Some y'] }[head]);
  const alternative = () => {
    const bound = g.dice.below(parts.length);
    return `(${parts.map((part, i) => (i === bound ? binder(part) : g.atDepth(2).subpattern(part, undefined, true)))})`;
  };
  const guarded = () => oneCase(g, [g.several(2, 3, alternative).join(' | '), [['y', INT]]], type, true);
  return `match ${g.expressions(parts)} with ${g.several(1, 2, guarded).join(' | ')} | _ -> ${g.expression(type)}`;
}

const alias = (g, type, bind, mayFail) => bind && `${g.subpattern(type, bind, mayFail)} as ${bind(type)}`;
const typed = (g, type, ...how) => g.annotated(g.subpattern(type, ...how), type);

export const patterns = {
  expressions: [matching, matching, ambiguous, on('->', (g, { parts }) => `function ${cases(g, ...parts)}`)],
  patterns: [
    constant,
    constant,
    constant,
    alternatives,
    alias,
    (g, ...rest) => g.dice.oneIn(3) && typed(g, ...rest),
    on('list', (g, { parts }, ...how) => `[${g.several(0, 2, () => g.subpattern(parts[0], ...how)).join('; ')}]`),
    on('list', (g, type, ...how) => `${g.subpattern(type.parts[0], ...how)} :: ${g.subpattern(type, ...how)}`),
    on('list', (g, type, ...how) => `${g.subpattern(type.parts[0], ...how)} :: ${g.subpattern(type, ...how)}`),
    on('option', () => 'None'),
    on('option', (g, { parts }, ...how) => `Some ${g.subpattern(parts[0], ...how)}`),
  ],
  totalPatterns: [(g, ...rest) => g.dice.oneIn(8) && alias(g, ...rest)],
};
