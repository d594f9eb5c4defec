import type { Span } from './diagnostic.js';

export function startOfFile(file: string): Span {
  return { file, line: 1, column: 1, endLine: 1, endColumn: 1 };
}

export function spanning(first: Span, last: Span): Span {
  return { file: first.file, line: first.line, column: first.column, endLine: last.endLine, endColumn: last.endColumn };
}

export function isBefore(a: Span, b: Span): boolean {
  return a.line < b.line || (a.line === b.line && a.column < b.column);
}

const NEWLINE = 10;
const isLowSurrogate = (unit: number): boolean => (unit & 0xfc00) === 0xdc00;

/** Turns offsets into lines and columns. It only moves forward, so a whole file takes one pass. */
export class Locator {
  private offset = 0;
  private line: number;
  private column: number;

  /** `start` is where `text` begins, if it is only a part of the file. */
  constructor(
    private readonly text: string,
    private readonly file: string,
    start: Pick<Span, 'line' | 'column'> = startOfFile(file),
  ) {
    ({ line: this.line, column: this.column } = start);
  }

  span(start: number, end: number): Span {
    this.advance(start);
    const { file, line, column } = this;
    this.advance(end);
    return { file, line, column, endLine: this.line, endColumn: this.column };
  }

  private advance(target: number): void {
    for (; this.offset < target; this.offset++) {
      const unit = this.text.charCodeAt(this.offset);
      if (unit === NEWLINE) {
        this.line++;
        this.column = 1;
      } else if (!isLowSurrogate(unit)) this.column++;
    }
  }
}
