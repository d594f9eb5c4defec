import { InputError, type Span } from '../diagnostic.js';
import { closerOf } from './brackets.js';
import { type Token, tokenise } from './lexer.js';

/**
 * Attributes and the marks of syntax extensions may stand almost anywhere, so they are dealt with before the grammar.
 *
 *     let[@inline] f = …          let f = …
 *     match%lwt …                 <extension> match …
 *     [%ext …]                    <extension-node>
 *     [@@@amor {| val f : T |}]   <claims> val f : T </claims>
 *     [@amor {| potential: P |}]  <local-claims> potential: P </claims>
 *     if[@amor {| l x |}] …       <steps> l x </claims> if …
 */

const EXTENSIBLE = new Set(
  `; assert begin class exception external for fun function if include lazy let match module new object open try type val
  while`.split(/\s+/),
);
const TAKES_STEPS = new Set(['begin', 'if', 'match', 'try']);
const EXTENSION_NODES = new Map([
  ['[%', '<extension-node>'],
  ['[%%', '<item-extension>'],
]);

export function resolveAttributes(tokens: Token[]): Token[] {
  const kept: Token[] = [];
  for (let index = 0; index < tokens.length; index++) {
    const token = tokens[index];
    const node = EXTENSION_NODES.get(token.shape);
    if (token.text === '%' && EXTENSIBLE.has(tokens[index - 1]?.shape)) {
      markExtended(kept);
      for (index++; tokens[index + 1]?.shape === '.'; ) index += 2;
      if (index >= tokens.length - 1) return [...kept, ...tokens.slice(-1)];
    } else if (node || token.shape.startsWith('[@')) {
      const closer = closerOf(tokens, index);
      const message = `this ${node ? 'extension' : 'attribute'} is never closed`;
      if (closer === undefined) throw new InputError({ code: 'syntax', at: token.at, message });
      const inside = tokens.slice(index + 1, closer);
      // An item's attribute ends it, so a `;` before that joins nothing.
      if (token.shape === '[@@' && kept.at(-1)?.shape === ';') kept.pop();
      const last = kept.at(-1);
      if (node) kept.push({ ...token, shape: node });
      else if (inside[0]?.text === 'amor' && inside[1]?.shape !== '.') {
        const isOnLoop = ['done', 'while', 'for'].includes(last?.shape ?? '') && token.shape === '[@';
        const isOnLet = token.shape === '[@@' && ['in', 'and'].includes(tokens[closer + 1]?.shape);
        if (token.shape === '[@@' && !isOnLet) refuseClaimsAt(token.at);
        const shape = token.shape === '[@@@' ? '<claims>' : isOnLoop || isOnLet ? '<local-claims>' : '<steps>';
        const keyword = shape === '<steps>' && TAKES_STEPS.has(last?.shape ?? '') ? kept.splice(-1) : [];
        for (const each of [...claimsIn({ ...token, shape }, inside.slice(1), tokens[closer]), ...keyword])
          kept.push(each);
      } else if (last && token.shape !== '[@@@') {
        last.attributes = [...(last.attributes ?? []), token.text, ...inside.map(({ text }) => text)];
        last.attributesEnd = tokens[closer].at;
      }
      index = closer;
    } else kept.push(token);
  }
  return kept;
}

/** Puts the mark before the phrase that the last keyword begins, so that one rule of the grammar covers them all. */
function markExtended(kept: Token[]): void {
  const [before, keyword] = [kept.at(-2), kept[kept.length - 1]];
  const isSecond =
    before?.shape === 'let' || (keyword.shape === 'type' && /^(module|class)$/.test(before?.shape ?? ''));
  const start = keyword.shape === ';' ? kept.length : kept.length - (isSecond ? 2 : 1);
  kept.splice(start, 0, { ...keyword, shape: '<extension>' });
}

function refuseClaimsAt(at: Span): never {
  const hint = 'write `[@@@amor {| val f : … |}]`, with three `@`, before the definition';
  const notes = [
    '`[@@amor {| val f : … |}]` goes after a local definition, and `[@amor {| potential: … |}]` after a loop',
    '`[@amor {| STEPS |}]` goes after an expression, or after `begin`, `if`, `match` or `try`',
  ];
  throw new InputError({ code: 'syntax', at, message: 'amor cannot read claims in this form', notes, hint });
}

function claimsIn(opener: Token, payload: Token[], closer: Token): Token[] {
  const [string] = payload;
  if (payload.length !== 1 || string.shape !== '<string>') refuseClaimsAt(opener.at);
  const { text, at } = string;
  const quote = text.startsWith('"') ? 1 : text.indexOf('|') + 1;
  const tokens = tokenise(text.slice(quote, -quote), at.file, { ...at, column: at.column + quote });
  const end = tokens.pop() as Token;
  const inside = resolveAttributes([...tokens, end]).slice(0, -1);
  const ending = {
    ...at,
    line: at.endLine,
    column: at.endColumn - quote,
    endLine: closer.at.endLine,
    endColumn: closer.at.endColumn,
  };
  return [opener, ...inside, { shape: '</claims>', text: text.slice(-quote), at: ending }];
}
