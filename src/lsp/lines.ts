import type { Position, Range } from 'vscode-languageserver';
import type { Span } from '../syntax/diagnostic.js';

export type Extent = Omit<Span, 'file'>;

const IDENTIFIER = /[\w']/;
const OPERATOR = /[-+*/=<>@^|&$%!?~]/;
const LONGEST_EXCERPT = 32;

/** One version of a text. amor counts characters from 1, and the protocol counts UTF-16 units from 0. */
export class Lines {
  /** How the text ends its lines. */
  readonly ending: string;
  private readonly lines: string[];
  /** amor does not count a byte-order mark. */
  private readonly mark: number;

  constructor(text: string) {
    this.lines = text.split(/\r\n|\r|\n/);
    this.ending = /\r\n|\r|\n/.exec(text)?.[0] ?? '\n';
    this.mark = /^\ufeff*/.exec(text)?.[0].length ?? 0;
  }

  /** The text for amor to read, with lines that break where the editor's do. */
  get source(): string {
    return this.lines.join('\n');
  }

  position(line: number, column: number): Position {
    if (line > this.lines.length) return this.endOf(this.lines.length);
    const text = this.lines[line - 1];
    let character = line === 1 ? this.mark : 0;
    for (let passed = 1; passed < column && character < text.length; passed++) {
      character += (text.codePointAt(character) as number) > 0xffff ? 2 : 1;
    }
    return { line: line - 1, character };
  }

  endOf(line: number): Position {
    return { line: line - 1, character: this.lines[line - 1].length };
  }

  range({ line, column, endLine, endColumn }: Extent): Range {
    return { start: this.position(line, column), end: this.position(endLine, endColumn) };
  }

  /** The identifier or operator under the cursor, which is empty if there is none. */
  wordAt({ line, character }: Position): { text: string; range: Range } {
    const text = this.lines[line] ?? '';
    const letter = OPERATOR.test(text.charAt(character)) ? OPERATOR : IDENTIFIER;
    let [start, end] = [character, character];
    while (letter.test(text.charAt(end))) end++;
    while (letter.test(text.charAt(start - 1))) start--;
    const range = { start: { line, character: start }, end: { line, character: end } };
    return { text: text.slice(start, end), range };
  }

  /** The text of `range`, cut to one short line. */
  excerpt({ start, end }: Range): string {
    const isOneLine = start.line === end.line;
    const characters = [...this.lines[start.line].slice(start.character, isOneLine ? end.character : undefined)];
    const shown = characters.slice(0, LONGEST_EXCERPT).join('').trimEnd();
    return isOneLine && characters.length <= LONGEST_EXCERPT ? shown : `${shown} …`;
  }

  place({ line, character }: Position): [line: number, column: number] {
    const before = (this.lines[line] ?? '').slice(line === 0 ? this.mark : 0, character);
    return [line + 1, [...before].length + 1];
  }
}
