import { StreamLanguage, type StringStream, syntaxHighlighting } from '@codemirror/language';
import { highlightCode, Tag, tagHighlighter } from '@lezer/highlight';
import { element } from '../../report/html/page/dom.js';
import { INFIX_WORDS } from '../../syntax/names.js';
import { KEYWORDS } from '../../syntax/tokens/lexer.js';

/** Colours for OCaml and for claims. Text that is being typed is seldom well formed, so this takes any. */

const KINDS = ['remark', 'reserved', 'literal', 'capital', 'sort', 'claim', 'cost'] as const;

type Kind = (typeof KINDS)[number];

interface State {
  comments: number;
  /** What will end the string that is open. */
  closer?: RegExp;
  /** The square brackets that are open since `-[`. */
  brackets: number;
}

/** The first that matches gives a token its kind. */
const PATTERNS: [RegExp, Kind | null][] = [
  [/^(\[@@@amor\s*\{\w*\||\|\w*\}\s*\])/, 'claim'],
  [/^(assume\s+)?val(\s+(lower|exact|expected)(?=\s+[a-z_(]))?(?![\w'])/, 'claim'],
  [/^(measure|lemma)(?=\s+[a-z_][\w']*\s*[(:])|^forall(?![\w'])/, 'claim'],
  [/^(Raml\.)?tick(?![\w'])/, 'cost'],
  [/^('([^\\']|\\\w+|\\.)'|\d[\w.]*|(true|false)(?![\w']))/u, 'literal'],
  [/^'[a-zA-Z_][\w']*/, 'sort'],
  [/^`?[A-Z][\w']*/, 'capital'],
];

function inComment(stream: StringStream, state: State): Kind {
  do {
    if (stream.match('(*')) state.comments++;
    else if (stream.match('*)')) state.comments--;
    else stream.next();
  } while (state.comments > 0 && !stream.eol());
  return 'remark';
}

function inString(stream: StringStream, state: State): Kind {
  if (stream.match(state.closer as RegExp)) state.closer = undefined;
  else stream.skipToEnd();
  return 'literal';
}

function inCost(stream: StringStream, state: State): Kind {
  while (state.brackets > 0 && !stream.eol()) {
    // An arrow ends the cost even if a bracket was left open.
    if (stream.match(']->')) state.brackets = 0;
    else state.brackets += { '[': 1, ']': -1 }[stream.next() as '[' | ']'] ?? 0;
  }
  return 'cost';
}

function token(stream: StringStream, state: State): Kind | null {
  if (state.closer) return inString(stream, state);
  if (state.comments > 0 || stream.match('(*', false)) return inComment(stream, state);
  if (state.brackets === 0 && stream.match('-[')) state.brackets = 1;
  if (state.brackets > 0) return inCost(stream, state);
  const known = PATTERNS.find(([pattern]) => stream.match(pattern));
  if (known) return known[1];
  const quote = stream.match(/^(?:"|\{([a-z_]*)\|)/) as RegExpMatchArray | null;
  if (quote) {
    state.closer = quote[1] === undefined ? /^([^"\\]|\\.)*"/ : new RegExp(`^.*?\\|${quote[1]}\\}`);
    return inString(stream, state);
  }
  if (!stream.match(/^[a-z_][\w']*/)) stream.next();
  const word = stream.current();
  return word !== '_' && (KEYWORDS.has(word) || INFIX_WORDS.has(word)) ? 'reserved' : null;
}

const TAGS = Object.fromEntries(KINDS.map((kind) => [kind, Tag.define()]));
const highlighter = tagHighlighter(KINDS.map((kind) => ({ tag: TAGS[kind], class: `token-${kind}` })));

const language = StreamLanguage.define<State>({
  startState: () => ({ comments: 0, brackets: 0 }),
  token,
  tokenTable: TAGS,
  languageData: { commentTokens: { block: { open: '(*', close: '*)' } } },
});

export const colouring = [language, syntaxHighlighting(highlighter)];

/** Past this many characters, colours would take the page too long to lay out. */
const LONGEST_COLOURED = 100_000;

/** `code` in the editor's colours. */
export function coloured(code: string): (Node | string)[] {
  if (code.length > LONGEST_COLOURED) return [code];
  const pieces: (Node | string)[] = [];
  const put = (text: string, kind: string): number => pieces.push(kind ? element(`span.${kind}`, [text]) : text);
  highlightCode(code, language.parser.parse(code), highlighter, put, () => pieces.push('\n'));
  return pieces;
}
