/** Text for a terminal: the user's own stays text, and only amor sets colours. */

/** Control characters but tab and line feed, and the marks that break a line or reorder it. */
// biome-ignore lint/suspicious/noControlCharactersInRegex: finding them is the point
const UNSAFE = /[\x00-\x08\x0b-\x1f\x7f-\x9f\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069]/g;

const escaped = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;

/** Spells out each character that a terminal would obey. The escapes are JSON's, so JSON stays JSON. */
export function printable(text: string): string {
  return text.replace(UNSAFE, escaped);
}

/** The same for a path or a name, which must not start a line of its own either. */
export function printableLine(text: string): string {
  return printable(text).replace(/[\t\n]/g, escaped);
}

/** East Asian wide and full-width forms, and emoji. */
const WIDE =
  /[\u1100-\u115f\u2e80-\u303e\u3041-\ua4cf\uac00-\ud7a3\uf900-\ufaff\ufe30-\ufe6f\uff00-\uff60\uffe0-\uffe6\u{1f300}-\u{1faff}\u{20000}-\u{3fffd}]/u;

/** How many cells of a terminal printable text takes. */
export function displayWidth(text: string): number {
  let width = 0;
  for (const character of text) {
    if (character < '\x7f') width++;
    else if (WIDE.test(character) || /\p{Emoji_Presentation}/u.test(character)) width += 2;
    else if (!/[\p{Mn}\p{Me}\p{Cf}]/u.test(character)) width++;
  }
  return width;
}

const STYLES = { bold: '1', faint: '2', red: '1;31', green: '1;32', yellow: '1;33', cyan: '36' };

export type Style = keyof typeof STYLES;

export function paint(text: string, style: Style, colour: boolean | undefined): string {
  return colour ? `\x1b[${STYLES[style]}m${text}\x1b[0m` : text;
}
