import { InputError, type Span } from '../diagnostic.js';
import { INFIX_WORDS } from '../names.js';
import { CLOSER_OF, CLOSERS, closerOf, enclosingOpener, isBracket } from '../tokens/brackets.js';
import { KEYWORDS, type Token } from '../tokens/lexer.js';

/** The grammar could not go past `tokens[index]`, where it would have taken any shape in `expected`. */
export interface Failure {
  tokens: Token[];
  index: number;
  expected: Set<string>;
}

/** A shape that only one kind of phrase can begin with, and that phrase. */
const PHRASES = [
  ['val', 'a definition'],
  ['if', 'an expression'],
  ['<type-variable>', 'a type'],
  ['_', 'a pattern'],
];
/** What finishes the phrase at hand, as opposed to the many tokens that could make it longer. */
const FINISHERS = ['then', 'in', 'with', 'do', 'to', ...[...CLOSERS].filter((shape) => shape !== '</claims>')];
const SEPARATORS = ['=', '->', ':', '.'];
const CLASSES = [
  ['<lower>', 'a name'],
  ['<upper>', 'a capitalised name'],
  ['<string>', 'a string'],
];

const quoted = (text: string): string => `\`${text}\``;
const place = ({ line, column }: Span): string => `line ${line}, column ${column}`;

function describeExpected(expected: Set<string>): string {
  const phrase = PHRASES.find(([shape]) => expected.has(shape))?.[1];
  const marks = (shapes: string[]): string[] => shapes.filter((shape) => expected.has(shape)).map(quoted);
  const finishers = marks(FINISHERS);
  if (phrase === 'a definition' || phrase === 'an expression') return [phrase, ...finishers].join(' or ');
  if (finishers.length > 0) return finishers.join(' or ');
  if (expected.has('<end>')) return 'the end of the expression';
  const separator = marks(SEPARATORS)[0];
  return separator ?? phrase ?? CLASSES.find(([shape]) => expected.has(shape))?.[1] ?? quoted([...expected][0] ?? '');
}

function describeFound({ shape, text }: Token): string {
  if (shape === '<end>') return 'the end of the input';
  if (shape === '<string>' || shape === '<char>') return shape === '<char>' ? 'a character' : 'a string';
  return quoted(text.length > 40 ? `${text.slice(0, 40)}…` : text);
}

/** The usual slip behind a failure, where there is one. */
function hintFor(failure: Failure): string | undefined {
  const { tokens, index, expected } = failure;
  const { shape, text } = tokens[index];
  const before = tokens[index - 1];
  if (shape === 'else') return 'if the `then` branch has several statements, put it in brackets: `then (a; b) else c`';
  if (shape === 'in' && expected.has('val')) return 'a `let … in` at the top level must come after `;;`';
  if (expected.has('in')) return 'a `let` inside an expression needs `in`; or a `;` too many ends the line before it';
  if (before?.shape === ']' && expected.size === 1 && expected.has('->')) return 'an arrow is written `-[cost]->`';
  if (shape === '=>' && expected.has('->')) return 'write `->`; `=>` stands only inside an arrow, as in `-[p => q]->`';
  if (shape === '=>') return 'for an implication, write `not a || b`';
  if (text === '==' && expected.has('=')) return 'a definition is written with one `=`';
  return isKeywordAsName(failure) ? `${quoted(text)} is a keyword, so it cannot be a name` : undefined;
}

function isKeywordAsName({ tokens, index, expected }: Failure): boolean {
  const { text, at } = tokens[index];
  const isReserved = (KEYWORDS.has(text) && text !== '_') || INFIX_WORDS.has(text);
  return isReserved && expected.has('<lower>') && !expected.has('if') && tokens[index - 1]?.at.line === at.line;
}

/** Whether the failure is at a bar in a cost that has no match, as in `-[|xs|]->`. */
function isBarInCost({ tokens, index }: Failure): boolean {
  const before = tokens.slice(0, index + 1);
  const start = before.findLastIndex(({ text }, i) => text.startsWith('[') && before[i - 1]?.text === '-');
  const isInside = start >= 0 && !before.slice(start).some(({ shape }) => shape === '->' || shape === 'match');
  return isInside && /^\[?\|\]?$/.test(tokens[index].text);
}

export function syntaxError(failure: Failure): InputError {
  const { tokens, index } = failure;
  const token = tokens[index];
  const found = describeFound(token);
  // The first item of a file could go on with `in`, but hardly any is meant to.
  if (failure.expected.has('val')) failure.expected.delete('in');
  const expected = describeExpected(failure.expected);
  const error = { code: 'syntax', at: token.at, message: `expected ${expected}, but found ${found}` };
  if (isBracket(token) && isKeywordAsName(failure)) return new InputError({ ...error, hint: hintFor(failure) });
  if (isBarInCost(failure))
    return new InputError({
      ...error,
      hint: 'the length of a list is written `length xs`, and an absolute value `abs n`',
    });
  const openerIndex = enclosingOpener(tokens, index);
  if (openerIndex === undefined && CLOSERS.has(token.shape)) {
    return new InputError({ ...error, message: `this ${found} closes nothing` });
  }
  if (openerIndex === undefined || closerOf(tokens, openerIndex) !== undefined) {
    return new InputError({ ...error, hint: hintFor(failure) });
  }
  const opener = tokens[openerIndex];
  const hint = `close it with ${quoted(CLOSER_OF.get(opener.shape) ?? '')}`;
  if (opener.at.line === token.at.line) {
    const notes = [`the ${quoted(opener.text)} at ${place(opener.at)} is never closed`];
    return new InputError({ ...error, notes, hint });
  }
  // The parser may give up many lines later, so the bracket is the place to show.
  const notes = [`at ${place(token.at)}: ${error.message}`];
  return new InputError({
    ...error,
    at: opener.at,
    message: `this ${quoted(opener.text)} is never closed`,
    notes,
    hint,
  });
}
