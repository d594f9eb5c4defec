import type { Span } from '../diagnostic.js';
import { spanning } from '../positions.js';
import type { Token } from './lexer.js';

/** The grammar's input: each token's shape followed by a space. It maps offsets in that text back to tokens. */
export class TokenText {
  readonly text: string;
  private readonly indices: Int32Array;
  /** The last token that the grammar asked for. */
  latest: Token;

  constructor(readonly tokens: Token[]) {
    this.text = `${tokens.map(({ shape }) => shape).join(' ')} `;
    this.indices = new Int32Array(this.text.length + 1);
    let offset = 0;
    tokens.forEach(({ shape }, index) => {
      for (const end = offset + shape.length; offset <= end; offset++) this.indices[offset] = index;
    });
    this.indices[offset] = tokens.length - 1;
    this.latest = tokens[0];
  }

  indexAt(offset: number): number {
    return this.indices[offset];
  }

  tokenAt(offset: number): Token {
    this.latest = this.tokens[this.indices[offset]];
    return this.latest;
  }

  /** The source that the tokens from `start` up to `end` cover. */
  span(start: number, end: number): Span {
    const first = this.tokenAt(start).at;
    const last = this.tokens[this.indices[Math.max(start, end - 1)]].at;
    return first === last ? first : spanning(first, last);
  }
}
