import { CLOSER_OF, CLOSERS } from './brackets.js';
import type { Token } from './lexer.js';

const ENDS_AN_ITEM = new Set([
  ...CLOSERS,
  ...['<lower>', '<upper>', '<number>', '<string>', '<char>', '<type-variable>', 'true', 'false', '_', ';'],
]);
const BEGINS_A_HEADER = new Set(['let', 'and', 'fun']);
const ENDS_A_HEADER = new Set(['=', '->', ':']);
const IN_A_PARAMETER = new Set(['<lower>', '_', ',', '(', ')']);
const LOOKAHEAD = 64;

/**
 * `measure` and `lemma` are plain names in OCaml, and no keyword separates an item from the one before it. So each
 * becomes a keyword only where an item may begin, and where it looks like the head of one.
 */
export function markDeclarationKeywords(tokens: Token[]): void {
  const open: string[] = [];
  let inHeader = false;
  tokens.forEach((token, index) => {
    const { shape, text } = token;
    if (CLOSER_OF.has(shape)) open.push(shape);
    else if (CLOSERS.has(shape)) open.pop();
    else if (open.length > 0 && open[open.length - 1] !== 'struct') return;
    else if (BEGINS_A_HEADER.has(shape)) inHeader = true;
    else if (ENDS_A_HEADER.has(shape)) inHeader = false;
    else if ((text === 'measure' || text === 'lemma') && !inHeader && headsAnItem(tokens, index)) token.shape = text;
  });
}

function headsAnItem(tokens: Token[], index: number): boolean {
  const before = tokens[index - 1]?.shape ?? ';;';
  if (before !== ';;' && before !== 'struct' && !ENDS_AN_ITEM.has(before)) return false;
  if (tokens[index + 1].shape !== '<lower>') return false;
  const header = tokens.slice(index + 2, index + LOOKAHEAD);
  const after = header.find(({ shape }) => !IN_A_PARAMETER.has(shape))?.shape;
  if (tokens[index].at.column === 1) return after === ':' || after === '=' || after === '->';
  return after === ':' && (header[0].shape === '(' || header[0].shape === ':');
}
