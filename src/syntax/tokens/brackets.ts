import { checkSourceLimit } from '../limits.js';
import type { Token } from './lexer.js';

/** Each opening bracket, with what closes it. */
export const CLOSER_OF = new Map([
  ['(', ')'],
  ['[', ']'],
  ['[%', ']'],
  ['[%%', ']'],
  ['[@', ']'],
  ['[@@', ']'],
  ['[@@@', ']'],
  ['<claims>', '</claims>'],
  ['<local-claims>', '</claims>'],
  ['<steps>', '</claims>'],
  ['[|', '|]'],
  ['{', '}'],
  ['begin', 'end'],
  ['struct', 'end'],
  ['sig', 'end'],
  ['object', 'end'],
  ['do', 'done'],
]);
export const CLOSERS = new Set(CLOSER_OF.values());

export function isBracket({ shape }: Token): boolean {
  return CLOSER_OF.has(shape) || CLOSERS.has(shape);
}

/** The index of the token that closes the bracket at `opener`, if the right kind of token does. */
export function closerOf(tokens: Token[], opener: number): number | undefined {
  const wanted: string[] = [];
  for (let index = opener; index < tokens.length; index++) {
    const { shape } = tokens[index];
    const closer = CLOSER_OF.get(shape);
    if (closer) wanted.push(closer);
    else if (CLOSERS.has(shape) && wanted.pop() !== shape) return undefined;
    if (wanted.length === 0) return index;
  }
  return undefined;
}

/** The index of the innermost bracket that is open at the token `inside`. */
export function enclosingOpener(tokens: Token[], inside: number): number | undefined {
  let depth = 0;
  for (let index = inside - 1; index >= 0; index--) {
    if (CLOSERS.has(tokens[index].shape)) depth++;
    else if (CLOSER_OF.has(tokens[index].shape) && depth-- === 0) return index;
  }
  return undefined;
}

export function checkBracketDepth(tokens: Token[]): void {
  let depth = 0;
  for (const { shape, at } of tokens) {
    if (CLOSER_OF.has(shape)) checkSourceLimit('nested brackets', ++depth, at);
    else if (depth > 0 && CLOSERS.has(shape)) depth--;
  }
}
