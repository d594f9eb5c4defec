import { InputError, type Span } from '../diagnostic.js';
import { INFIX_WORDS } from '../names.js';
import { Locator } from '../positions.js';
import { strayCharacter } from './characters.js';

export interface Token {
  /** What the grammar sees: a keyword or a mark as it is written, or a class such as `<lower>`. */
  shape: string;
  text: string;
  at: Span;
  /** The words in the attributes that follow it, if any do. */
  attributes?: string[];
  /** The last bracket of those. */
  attributesEnd?: Span;
}

export const KEYWORDS = new Set(
  `and as assert begin class constraint do done downto else end exception external false for fun function functor if in
  include inherit initializer lazy let match method module mutable new nonrec object of open private rec sig struct then
  to true try type val virtual when while with _`.split(/\s+/),
);
/** Runs of operator characters to which the grammar gives a meaning of their own. */
const MARKS = new Set(['=', '-', '+', '*', '^', '<', '>', '|', '?', '~', '->', '=>', '-.', '+.', '+=']);

const BLANK = /[ \t\n\f]*/y;
/** Since OCaml 5.3 a name may have the letters of Latin-9, also as a plain letter and an accent. */
const [SMALL, CAPITAL] = ['a-z_ß-öø-ÿšžœ', 'A-ZÀ-ÖØ-ÞŠŽŒŸẞ'];
const IN_WORD = `(?:[${SMALL}${CAPITAL}\\d']|[\\u0300-\\u030c]|\\u0327)*`;
const LOWER = new RegExp(`[${SMALL}]${IN_WORD}`, 'y');
const UPPER = new RegExp(`[${CAPITAL}]${IN_WORD}`, 'y');
/** `\#let` is a name, though `let` is a keyword. */
const RAW_NAME = new RegExp(`\\\\#${LOWER.source}`, 'y');
const NUMBER = /0[xX][\w]*(?:\.\w*)?(?:(?<=[pP])[+-]\w+)?|\w+(?:\.\w*)?(?:(?<=[eE])[+-]\w+)?/y;
const CHARACTER = /'(?:[^\\']|\\(?:[\\'"ntbr ]|\d{3}|x[\da-fA-F]{2}|o[0-3][0-7]{2}))'/uy;
const TYPE_VARIABLE = new RegExp(`' *(?:\\\\#)?[${SMALL}${CAPITAL}]${IN_WORD}`, 'y');
/** `{id|`, and with an extension's name, `{%ext|` or `{%%ext id|`. */
const QUOTED_STRING = new RegExp(`\\{(?:%%?[\\w'.]+[ \\t]*)?[${SMALL}]*\\|`, 'y');
const LABEL = new RegExp(`[~?](?:\\\\#)?${LOWER.source}:`, 'y');
const DOT_OPERATOR = /\.[!$%&*+\-/:=>?@^|][-+*/=<>@^|&$%!?~.:]*/y;
const HASH_OPERATOR = /#[-+*/=<>@^|&$%!?~.:#]+/y;
const PUNCTUATION = /\[(?:\||%%?|@{1,3})|\|\]|;;|:[:=>]|\.\.|[()[\]{},;:.#`]/y;
/** The first two alternatives split `-[?=>?]->`. */
const OPERATOR = /\?(?==>)|=>(?=\?)|[!?~][-+*/=<>@^|&$%!?~.:#]*|[-+*/=<>@^|&$%][-+*/=<>@^|&$%!?~.:]*/y;
const BINDING_OPERATOR = /[-+*/=<>@^|&$][-+*/=>@^|&$%!?:]*/y;
const DIRECTIVE_LINE = /^#(?:!| *\d+ +").*/my;
/** As in OCaml, a name or a character is passed over whole, so the quote in `x'"'` begins a string and in `'"'` none. */
const COMMENT_PART = new RegExp(
  String.raw`\(\*|\*\)|"|${QUOTED_STRING.source}|[A-Za-z_][\w']*|''|'(?:[\0-&(-[\]-\x7f]|\\(?:[\\"'ntbr ]|\d{3}|o[0-3][0-7]{2}|x[\da-fA-F]{2}))'`,
  'g',
);
const STRING_PART = /\\.|"/gs;

/** Splits a source into tokens, without its comments. The last has the shape `<end>`. */
export function tokenise(text: string, file: string, start?: Span): Token[] {
  return new Lexer(text, new Locator(text, file, start)).all();
}

const NAMES = new Set(['<lower>', '<upper>', '<label>', '<type-variable>']);

/** Two spellings of one name give one text. */
const plainName = (written: string): string => written.replace(/ |\\#/g, '').normalize('NFC');

class Lexer {
  private readonly tokens: Token[] = [];
  private offset = 0;

  constructor(
    private readonly text: string,
    private readonly locator: Locator,
  ) {}

  all(): Token[] {
    for (this.skip(BLANK); this.offset < this.text.length; this.skip(BLANK)) {
      const start = this.offset;
      const shape = this.scan(this.text[start]);
      if (shape === undefined) continue;
      const written = this.text.slice(start, this.offset);
      const text = NAMES.has(shape) && /[^\w']/.test(written) ? plainName(written) : written;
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
    if (this.skip(LOWER)) return this.word(this.text.slice(start, this.offset));
    if (this.skip(UPPER)) return '<upper>';
    if (first === '\\' && this.skip(RAW_NAME)) return '<lower>';
    if (first >= '0' && first <= '9' && this.skip(NUMBER)) return '<number>';
    if (first === '(' && this.text[start + 1] === '*') return this.comment();
    if (first === '#' && this.skip(DIRECTIVE_LINE)) return undefined;
    if (first === '"' || (first === '{' && this.skip(QUOTED_STRING))) return this.string(start);
    if (first === "'") return this.quote();
    if (first === '.' && this.skip(DOT_OPERATOR)) return '<dot-operator>';
    if (first === '#' && this.skip(HASH_OPERATOR)) return '<hash-operator>';
    if (this.skip(PUNCTUATION)) return this.text.slice(start, this.offset);
    if ((first === '~' || first === '?') && this.skip(LABEL)) return '<label>';
    if (this.skip(OPERATOR)) return operatorShape(this.text.slice(start, this.offset));
    throw this.stray(start);
  }

  private word(word: string): string {
    if ((word === 'let' || word === 'and') && this.skip(BINDING_OPERATOR)) return `<${word}-operator>`;
    if (KEYWORDS.has(word)) return word;
    return INFIX_WORDS.has(word) ? '<infix>' : '<lower>';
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
    if (!this.text.startsWith('{%', start)) return '<string>';
    return this.text.startsWith('{%%', start) ? '<item-extension>' : '<extension-node>';
  }

  private endOfString(start: number, opener: string): number | undefined {
    if (opener !== '"') {
      const closer = `|${opener.slice(1, -1).replace(/^%%?[\w'.]+\s*/, '')}}`;
      const found = this.text.indexOf(closer, start + opener.length);
      return found < 0 ? undefined : found + closer.length;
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
      else if (/^["{]/.test(part[0])) this.offset = this.endOfStringInComment(part.index, part[0]);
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
