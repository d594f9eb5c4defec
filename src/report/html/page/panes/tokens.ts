/** Splits source text for colouring. It need not be exact, and it takes any text. */

export interface Token {
  text: string;
  /** Counted in code points from 1, as positions are. */
  column: number;
  kind: 'plain' | 'space' | 'comment' | 'keyword' | 'tick' | 'literal' | 'constructor';
}

const TOKEN = /\(\*|\*\)|"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)'|[\w'][\w']*|\s+|./gsu;
const KEYWORDS = new Set(
  `and as begin do done downto else end exception for forall fun function if in lemma let match measure module mutable of
  open rec sig struct then to try type val when while with`.split(/\s+/),
);

function kindOf(text: string): Token['kind'] {
  if (text.trim() === '') return 'space';
  if (text === 'tick') return 'tick';
  if (KEYWORDS.has(text)) return 'keyword';
  if (/^(\d|".|'.*'$|true$|false$)/.test(text)) return 'literal';
  return /^[A-Z]/.test(text) ? 'constructor' : 'plain';
}

export function tokensOf(lines: string[]): Token[][] {
  let comments = 0;
  return lines.map((line) => {
    let column = 1;
    return (line.match(TOKEN) ?? []).map((text) => {
      if (text === '(*') comments++;
      const token: Token = { text, column, kind: comments > 0 ? 'comment' : kindOf(text) };
      if (text === '*)' && comments > 0) comments--;
      column += [...text].length;
      return token;
    });
  });
}
