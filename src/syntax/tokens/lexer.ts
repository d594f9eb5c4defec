import { InputError, type Span } from '../diagnostic.js';
import { Locator } from '../positions.js';
import { strayCharacter } from './characters.js';

export interface Token {
  /** What the grammar sees: a keyword or a mark as it is written, or a class such as `<lower>`. */
  shape: string;
  text: string;
  at: Span;
}

export const KEYWORDS = new Set(
  `and as assert begin class constraint do done downto else end exception external false for fun function functor if in
  include inherit initializer lazy let match method module mutable new nonrec object of open private rec sig struct then
  to true try type val virtual when while with _`.split(/\s+/),
);
export const INFIX_WORDS = new Set(['mod', 'land', 'lor', 'lxor', 'lsl', 'lsr', 'asr', 'or']);
/** Runs of operator characters to which the grammar gives a meaning of their own. */
const MARKS = new Set(['=', '-', '+', '*', '^', '<', '>', '|', '?', '~', '->', '=>', '-.', '+.', '+=']);

const BLANK = /[ \t\n\f]*/y;
const WORD = /[\w']*/y;
const NUMBER = /0[xX][\w]*(?:\.\w*)?(?:(?<=[pP])[+-]\w+)?|\w+(?:\.\w*)?(?:(?<=[eE])[+-]\w+)?/y;
const CHARACTER = /'(?:[^\\']|\\(?:[\\'"ntbr ]|\d{3}|x[\da-fA-F]{2}|o[0-3][0-7]{2}))'/uy;
const TYPE_VARIABLE = /'[a-zA-Z_][\w']*/y;
const QUOTED_STRING = /\{([a-z_]*)\|/y;
const LABEL = /[~?][a-z_][\w']*:/y;
const PUNCTUATION = /\[[|%@]|\|\]|;;|:[:=>]|\.\.|[()[\]{},;:.#`]/y;
/** The first two alternatives split `-[?=>?]->`. */
const OPERATOR = /\?(?==>)|=>(?=\?)|[-+*/=<>@^|&$%!?~][-+*/=<>@^|&$%!?~.:]*/y;
const BINDING_OPERATOR = /[-+*/=<>@^|&$][-+*/=>@^|&$%!?:]*|%[\w.]+/y;
const EXTENSION = /%[\w.]+/y;
const EXTENSIBLE = new Set(['match', 'function', 'fun', 'try', 'if', 'begin', 'for', 'while', 'assert']);
const DIRECTIVE_LINE = /^#(?:!| *\d+ +").*/my;
const COMMENT_PART = /\(\*|\*\)|"|'\\?"'|\{[a-z_]*\|/g;
const STRING_PART = /\\.|"/gs;

/** Splits a source into tokens, without its comments. The last has the shape `<end>`. */
export function tokenise(text: string, file: string): Token[] {
  return new Lexer(text, file).all();
}

class Lexer {
  private readonly locator: Locator;
  private readonly tokens: Token[] = [];
  private offset = 0;

  constructor(
    private readonly text: string,
    file: string,
  ) {
    this.locator = new Locator(text, file);
  }

  all(): Token[] {
    for (this.skip(BLANK); this.offset < this.text.length; this.skip(BLANK)) {
      const start = this.offset;
      const shape = this.scan(this.text[start]);
      if (shape === undefined) continue;
      const text = this.text.slice(start, this.offset);
      this.tokens.push({ shape, text, at: this.locator.span(start, this.offset) });
    }
    // The end is placed after the last token, where there is a line to show.
    const last = this.tokens.at(-1)?.at ?? this.locator.span(0, 0);
    this.tokens.push({ shape: '<end>', text: '', at: { ...last, line: last.endLine, column: last.endColumn } });
    return this.tokens;
  }

  private skip(pattern: RegExp): boolean {
    pattern.lastIndex = this.offset;
    if (!pattern.test(this.text)) return false;
    this.offset = pattern.lastIndex;
    return true;
  }

  /** Moves past one token and gives its shape, or past a comment and gives nothing. */
  private scan(first: string): string | undefined {
    const start = this.offset;
    if ((first >= 'a' && first <= 'z') || first === '_') return this.word();
    if (first >= 'A' && first <= 'Z' && this.skip(WORD)) return '<upper>';
    if (first >= '0' && first <= '9' && this.skip(NUMBER)) return '<number>';
    if (first === '(' && this.text[start + 1] === '*') return this.comment();
    if (first === '#' && this.skip(DIRECTIVE_LINE)) return undefined;
    if (first === '"' || (first === '{' && this.skip(QUOTED_STRING))) return this.string(start);
    if (first === "'") return this.quote();
    if (this.skip(PUNCTUATION)) return this.text.slice(start, this.offset);
    if ((first === '~' || first === '?') && this.skip(LABEL)) return '<label>';
    if (this.skip(OPERATOR)) return operatorShape(this.text.slice(start, this.offset));
    throw this.stray(start);
  }

  private word(): string {
    const start = this.offset;
    this.skip(WORD);
    const word = this.text.slice(start, this.offset);
    if ((word === 'let' || word === 'and') && this.skip(BINDING_OPERATOR)) return `<${word}-operator>`;
    if (!KEYWORDS.has(word)) return INFIX_WORDS.has(word) ? '<infix>' : '<lower>';
    // The mark of `match%lwt` goes before its keyword, so that one rule of the grammar covers all such forms.
    if (EXTENSIBLE.has(word) && this.skip(EXTENSION)) {
      this.tokens.push({ shape: '<extension>', text: word, at: this.locator.span(start, start) });
    }
    return word;
  }

  private quote(): string {
    if (this.skip(CHARACTER)) return '<char>';
    if (this.skip(TYPE_VARIABLE)) return '<type-variable>';
    const hint = "a character is written `'a'`, a string `\"abc\"`, and a type variable `'a`";
    throw this.error(this.offset, 1, 'this quote begins neither a character nor a type variable', hint);
  }

  private string(start: number): string {
    const quoted = this.text[start] === '{';
    const end = this.endOfString(start, quoted ? this.text.slice(start, this.offset) : '"');
    if (end === undefined) {
      const curly = /^.*?[“”]/.exec(this.text.slice(start));
      if (curly) throw this.stray(start + curly[0].length - 1);
      throw this.error(start, 1, 'this string is never closed');
    }
    this.offset = end;
    return '<string>';
  }

  private endOfString(start: number, opener: string): number | undefined {
    if (opener !== '"') {
      const closer = this.text.indexOf(`|${opener.slice(1, -1)}}`, start + opener.length);
      return closer < 0 ? undefined : closer + opener.length;
    }
    STRING_PART.lastIndex = start + 1;
    for (let part = STRING_PART.exec(this.text); part; part = STRING_PART.exec(this.text)) {
      if (part[0] === '"') return STRING_PART.lastIndex;
    }
    return undefined;
  }

  /** Comments nest, and as in OCaml, a string inside one may hold `*)`. */
  private comment(): undefined {
    const start = this.offset;
    let depth = 0;
    do {
      COMMENT_PART.lastIndex = this.offset;
      const part = COMMENT_PART.exec(this.text);
      if (!part) {
        const hint = this.text.startsWith('(*)', start) ? 'the operator is written `( * )`' : 'close it with `*)`';
        throw this.error(start, 2, 'this comment is never closed', hint);
      }
      this.offset = COMMENT_PART.lastIndex;
      if (part[0] === '(*') depth++;
      else if (part[0] === '*)') depth--;
      else if (!part[0].startsWith("'")) this.offset = this.endOfStringInComment(part.index, part[0]);
    } while (depth > 0);
    return undefined;
  }

  private endOfStringInComment(start: number, opener: string): number {
    const end = this.endOfString(start, opener);
    if (end !== undefined) return end;
    const hint = 'as in OCaml, the quotes in a comment must come in pairs';
    throw this.error(start, opener.length, 'this string inside a comment is never closed', hint);
  }

  private stray(start: number): InputError {
    const codePoint = this.text.codePointAt(start) ?? 0;
    return strayCharacter(codePoint, this.locator.span(start, start + 1));
  }

  private error(start: number, length: number, message: string, hint?: string): InputError {
    return new InputError({ code: 'syntax', at: this.locator.span(start, start + length), message, hint });
  }
}

function operatorShape(text: string): string {
  if (MARKS.has(text)) return text;
  return text !== '!=' && '!?~'.includes(text[0]) ? '<prefix>' : '<infix>';
}
