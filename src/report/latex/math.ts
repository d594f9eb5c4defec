/** LaTeX for text in amor's syntax. Each character passes through a table, so nothing of the user's is a command. */

/** Math-mode source, with a generous guess at its width in ems. It may break into lines where it is set as a paragraph. */
export interface Formula {
  tex: string;
  width: number;
}

/** The marks around an exponent. No name or printed string can hold them. */
export const [RAISE, LOWER] = ['⟦', '⟧'];

const RELATION = 1.35;
const OPERATOR = 1.25;
/** A longer name or number may break after each so many characters. */
const CHUNK = 30;

const SYMBOLS = new Map<string, [tex: string, width: number]>([
  ['<=', ['\\leq ', RELATION]],
  ['>=', ['\\geq ', RELATION]],
  ['<>', ['\\neq ', RELATION]],
  ['<', ['<', RELATION]],
  ['>', ['>', RELATION]],
  ['=', ['=', RELATION]],
  ['->', ['\\rightarrow ', 1.6]],
  ['::', ['\\mathrel{::}', 1.15]],
  [':', [':', 0.85]],
  ['+', ['+', OPERATOR]],
  ['-', ['-', OPERATOR]],
  ['*', ['\\times ', OPERATOR]],
  ['/', ['/', 0.5]],
  ['&&', ['\\wedge ', OPERATOR]],
  ['||', ['\\vee ', OPERATOR]],
  [',', [',\\allowbreak ', 0.45]],
  [';', [';\\allowbreak ', 0.45]],
  ['.', ['.', 0.3]],
  ['(', ['(', 0.4]],
  [')', [')\\allowbreak ', 0.4]],
  ['[', ['[', 0.3]],
  [']', [']', 0.3]],
  ['…', ['{\\cdots}', 1.2]],
  [RAISE, ['^{', 0]],
  [LOWER, ['}', 0]],
  ['fun', ['\\lambda ', 0.6]],
  ['forall', ['\\forall ', 0.6]],
]);
const KEYWORDS = new Set('if then else mod tick true false'.split(' '));
const GREEK = ['alpha', 'beta', 'gamma', 'delta', 'epsilon'];
const TOKEN =
  /"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\u\{\w+\}|\\.)'(?![\w'])|'?[A-Za-z_](?:[\w'%]|\.\w)*|\d+|[-!$%&*+./:<=>?@^|~#]+|\s+|./gsu;

/** Joins formulas with fixed LaTeX, which takes `width` ems in all. */
export function formula(width: number): (fixed: TemplateStringsArray, ...parts: Formula[]) => Formula {
  return (fixed, ...parts) => ({
    tex: String.raw(fixed, ...parts.map(({ tex }) => tex)),
    width: parts.reduce((sum, part) => sum + part.width, width),
  });
}

export function joined(parts: Formula[], separator: Formula): Formula {
  const width = parts.reduce((sum, part) => sum + part.width + separator.width, -separator.width);
  return { tex: parts.map(({ tex }) => tex).join(separator.tex), width: Math.max(width, 0) };
}

function chunksOf(text: string): string[] {
  return text.match(new RegExp(`.{1,${CHUNK}}`, 'gsu')) ?? [];
}

/** For a typewriter font, which has all of ASCII in its place but the upright quote. */
function escaped(text: string): string {
  return text.replace(/[^A-Za-z0-9]/gu, (character) => {
    const code = character.codePointAt(0) as number;
    if (character === ' ') return '\\ ';
    if (character === '…') return '...';
    if (code < 32 || code > 126) return escaped(`\\u{${code.toString(16)}}`);
    return '(),.:;=+*/[]<>|-'.includes(character) ? character : `\\symbol{${character === "'" ? 13 : code}}`;
  });
}

/** Text-mode source for a line of code, which may break at any space and inside any long word. */
export function typewriter(text: string): string {
  const words = text.split(' ').map((word) => chunksOf(word).map(escaped).join('\\allowbreak{}'));
  return `\\texttt{${wrapped(words, '\\ ')}}`;
}

/** TeX reads a line into a buffer of fixed size, so a long one is continued. */
function wrapped(parts: string[], separator: string): string {
  return parts.map((part, i) => (i % 40 === 39 ? `${part}%\n` : part)).join(separator);
}

function word(name: string): Formula {
  const [, stem, subscript] = /^(.+?)(?:[.%](\d{1,9}))?$/.exec(name) as RegExpExecArray;
  const font = KEYWORDS.has(name) || /^[A-Z]/.test(name) ? 'mathsf' : 'mathit';
  const plain = (character: string): string => ({ "'": '{}^{\\prime}{}', '.': '.' })[character] ?? `\\${character}`;
  const chunks = chunksOf(stem).map((chunk) => `\\${font}{${chunk.replace(/[^A-Za-z0-9]/g, plain)}}`);
  const wide = stem.replace(/[^mwA-Z%]/g, '').length;
  const width = 0.52 * stem.length + 0.35 * wide + 0.1 + 0.45 * (subscript?.length ?? 0);
  return { tex: chunks.join('\\allowbreak ') + (subscript ? `_{${subscript}}` : ''), width };
}

function token(text: string): Formula {
  const [tex, width = 0] = SYMBOLS.get(text) ?? [];
  if (tex) return { tex, width };
  const greek = /^'[a-e]$/.test(text) && GREEK[text.charCodeAt(1) - 'a'.charCodeAt(0)];
  if (greek) return { tex: `\\${greek} `, width: 0.65 };
  if (/^\d+$/.test(text)) return { tex: chunksOf(text).join('\\allowbreak '), width: 0.52 * text.length };
  if (/^[A-Za-z_]/.test(text)) return word(text);
  const chunks = chunksOf(text).map((chunk) => `\\texttt{${escaped(chunk)}}`);
  return { tex: chunks.join('\\allowbreak '), width: 0.55 * text.length };
}

/** Text as the kernel's printers give it. */
export function math(text: string): Formula {
  let binders = 0;
  const tokens = (text.match(TOKEN) ?? []).map((piece) => {
    if (piece === 'fun') binders++;
    if (piece !== '->' || binders === 0) return piece;
    binders--;
    return '.';
  });
  const spaced = (neighbour: string | undefined, brackets: string): boolean =>
    neighbour !== undefined && (!SYMBOLS.has(neighbour) || brackets.includes(neighbour));
  const parts = tokens.map((piece, i) => {
    if (piece.trim() !== '') return token(piece);
    // TeX spaces operators by itself, but not a function and its argument.
    const isGap = spaced(tokens[i - 1], `)].…${LOWER}`) && spaced(tokens[i + 1], '([…');
    return isGap ? { tex: '\\;\\allowbreak ', width: 0.28 } : { tex: '', width: 0 };
  });
  const sources = parts.map(({ tex }) => tex);
  return { tex: wrapped(sources, ''), width: parts.reduce((sum, { width }) => sum + width, 0) };
}
