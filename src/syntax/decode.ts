import { InputError } from './diagnostic.js';
import { checkSourceLimit } from './limits.js';
import { startOfFile } from './positions.js';

/** How a file stores the characters past ASCII, which decides the bytes of its strings. */
export type Encoding = 'utf-8' | 'latin-1';

/** OCaml cannot read UTF-16, so such a file counts as the UTF-8 that it must be saved as. */
export function encodingOf(bytes: Uint8Array): Encoding {
  return wideEncoding(bytes) || asUtf8(bytes) !== undefined ? 'utf-8' : 'latin-1';
}

/** The bytes that stand for `text` in a file, each as one character. */
export function bytesOf(text: string, encoding: Encoding): string {
  return text.replace(/[^\0-\x7f]/gu, (character) => {
    const single = encoding === 'latin-1' ? upperHalf().indexOf(character) : -1;
    return String.fromCharCode(...(single < 0 ? new TextEncoder().encode(character) : [0x80 + single]));
  });
}

const upperHalf = (): string =>
  new TextDecoder('windows-1252').decode(Uint8Array.from({ length: 0x80 }, (_, i) => 0x80 + i));

export function asUtf8(bytes: Uint8Array): string | undefined {
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

/** The text of a source file, however an editor saved it. */
export function decode(bytes: Uint8Array, file: string): string {
  const at = startOfFile(file);
  checkSourceLimit('bytes in a source file', bytes.length, at);
  const text = decodeText(bytes);
  if (text.includes('\0')) {
    const message = 'this is not a text file, or its encoding is not UTF-8, UTF-16 or Latin-1';
    throw new InputError({ code: 'encoding', at, message, hint: 'save the source as UTF-8' });
  }
  return normalise(text);
}

/** Drops a byte-order mark and a DOS end-of-file mark, and ends each line with a line feed alone. */
export function normalise(text: string): string {
  const end = text.endsWith('\x1a') ? -1 : undefined;
  return text
    .slice(0, end)
    .replace(/^\ufeff+/, '')
    .replace(/\r\r?\n|\r/g, '\n');
}

/** The characters that `bytes` stand for: UTF-8, UTF-16 with or without a mark, or else Latin-1. */
export function decodeText(bytes: Uint8Array): string {
  const wide = wideEncoding(bytes);
  if (wide) return new TextDecoder(wide).decode(bytes);
  const marked = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
  return asUtf8(bytes) ?? new TextDecoder(marked ? 'utf-8' : 'windows-1252').decode(bytes);
}

/** Without a mark, UTF-16 shows in the zero half of each ASCII character. */
function wideEncoding(bytes: Uint8Array): 'utf-16le' | 'utf-16be' | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  if (bytes.length % 2 !== 0 || !bytes.includes(0)) return undefined;
  const zeros = [0, 0];
  for (let index = 0; index < bytes.length; index++) if (bytes[index] === 0) zeros[index % 2]++;
  if (Math.abs(zeros[0] - zeros[1]) * 16 < bytes.length) return undefined;
  return zeros[1] > zeros[0] ? 'utf-16le' : 'utf-16be';
}
