import { InputError, type Span } from '../diagnostic.js';

const SPACE = 'a plain space';
const NOTHING = '';

/** What a paper or a word processor puts in place of ASCII: the characters, their name, and what to type. */
const LOOKALIKES: [characters: string, name: string, replacement: string][] = [
  ['“”„«»', 'a curly double quote', '`"`'],
  ['‘’‚', 'a curly single quote', "`'`"],
  ['′´ʼ', 'a prime or an accent', "`'`"],
  ['≤⩽≦', 'a less-than-or-equal sign', '`<=`'],
  ['≥⩾≧', 'a greater-than-or-equal sign', '`>=`'],
  ['≠', 'a not-equal sign', '`<>`'],
  ['→⟶↦⊸', 'an arrow', '`->`'],
  ['⇒⟹', 'a double arrow', '`=>`'],
  ['−', 'a typographic minus sign', '`-`'],
  ['‐‑‒–—', 'a dash', '`-`'],
  ['×·⋅∗', 'a multiplication sign', '`*`'],
  ['÷∕⁄', 'a division sign', '`/`'],
  ['∧', 'a logical and', '`&&`'],
  ['∨', 'a logical or', '`||`'],
  ['¬', 'a logical not', '`not`'],
  ['∀', 'a for-all sign', '`forall`'],
  ['λ', 'a lambda', '`fun`'],
  ['α', 'a Greek alpha', "`'a`"],
  ['β', 'a Greek beta', "`'b`"],
  ['│∣¦', 'a typographic bar', '`|`'],
  ['∷', 'a double colon', '`::`'],
  ['ˆ', 'a circumflex accent', '`^`'],
  ['²', 'a superscript two', '`^ 2`'],
  ['³', 'a superscript three', '`^ 3`'],
  ['⁰¹⁴⁵⁶⁷⁸⁹ⁿᵏ', 'a superscript', '`^` and the exponent'],
  ['√', 'a root sign', '`sqrt`'],
  ['⌈⌉⌊⌋', 'a rounding bracket', '`clog2 n` or `quot a b`'],
  ['½', 'a fraction', '`1 / 2`'],
  ['…', 'an ellipsis', 'the code that it stands for'],
  ['\u00a0\u202f\u2007', 'a no-break space', SPACE],
  ['\u2002\u2003\u2004\u2005\u2006\u2008\u2009\u200a\u205f\u3000', 'a typographic space', SPACE],
  ['\u0085\u2028\u2029', 'a Unicode line break', 'a plain line break'],
  ['\u200b\u200c\u200d\u2060', 'a zero-width character', NOTHING],
  ['\u00ad', 'a soft hyphen', NOTHING],
  ['\ufeff', 'a byte-order mark', NOTHING],
];

function nameAndHint(character: string): [name: string, hint: string] {
  const [, name, replacement] = LOOKALIKES.find(([characters]) => characters.includes(character)) ?? [];
  if (name) return [name, replacement === NOTHING ? 'delete it' : `type ${replacement} instead`];
  const plain = character.normalize('NFKC');
  if (plain !== character && /^[!-~]+$/.test(plain)) return ['a typographic form', `type \`${plain}\` instead`];
  if (/[\p{L}\p{M}]/u.test(character)) return ['a letter', "a name may hold only Latin letters, digits, `_` and `'`"];
  return ['a character', 'delete it, or move it into a comment'];
}

/** The error for a character that begins no token. */
export function strayCharacter(codePoint: number, at: Span): InputError {
  const character = String.fromCodePoint(codePoint);
  const [name, hint] = nameAndHint(character);
  const code = `U+${codePoint.toString(16).toUpperCase().padStart(4, '0')}`;
  const shown = /[\p{C}\p{Z}\p{M}]/u.test(character) ? code : `\`${character}\`, ${code}`;
  return new InputError({ code: 'character', at, message: `${name} (${shown}) cannot stand in code`, hint });
}
