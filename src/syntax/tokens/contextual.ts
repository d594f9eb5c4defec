import { CLOSER_OF, CLOSERS } from './brackets.js';
import type { Token } from './lexer.js';

const ENDS_AN_ITEM = new Set([
  ...CLOSERS,
  '<claims>',
  ...['<lower>', '<upper>', '<number>', '<string>', '<char>', '<type-variable>', 'true', 'false', '_', ';'],
]);
const BEGINS_A_HEADER = new Set(['let', 'and', 'fun']);
const ENDS_A_HEADER = new Set(['=', '->', ':']);
const IN_A_PARAMETER = new Set(['<lower>', '_', ',', '(', ')']);
const HOLD_ITEMS = new Set(['struct', '<claims>']);
const LOOKAHEAD = 64;

/**
 * `measure`, `lemma` and `assume` are plain names in OCaml, and no keyword separates an item from the one before it. So each
 * becomes a keyword only where an item may begin, and where it looks like the head of one.
 */
export function markDeclarationKeywords(tokens: Token[], onlyInAttributes: boolean): void {
  const open: string[] = [];
  let inHeader = false;
  tokens.forEach((token, index) => {
    const { shape, text } = token;
    if (CLOSER_OF.has(shape)) open.push(shape);
    else if (CLOSERS.has(shape)) open.pop();
    else if (open.length > 0 && !HOLD_ITEMS.has(open[open.length - 1])) return;
    else if (BEGINS_A_HEADER.has(shape)) inHeader = true;
    else if (ENDS_A_HEADER.has(shape)) inHeader = false;
    else if (inHeader || shape !== '<lower>' || (onlyInAttributes && !open.includes('<claims>'))) return;
    else if (text === 'assume' && tokens[index + 1].shape === 'val') token.shape = text;
    else if ((text === 'measure' || text === 'lemma') && headsAnItem(tokens, index, open.includes('<claims>'))) {
      token.shape = text;
    }
  });
}

function headsAnItem(tokens: Token[], index: number, inAttribute: boolean): boolean {
  const before = tokens[index - 1]?.shape ?? ';;';
  if (before !== ';;' && before !== 'struct' && !ENDS_AN_ITEM.has(before)) return false;
  if (tokens[index + 1].shape !== '<lower>') return false;
  const header = tokens.slice(index + 2, index + LOOKAHEAD);
  const after = header.find(({ shape }) => !IN_A_PARAMETER.has(shape))?.shape;
  const { line, column } = tokens[index].at;
  const isFirst = inAttribute && (before === '<claims>' || tokens[index - 1].at.endLine < line);
  if (column === 1 || isFirst) return after === ':' || after === '=' || after === '->';
  return after === ':' && (header[0].shape === '(' || header[0].shape === ':');
}
