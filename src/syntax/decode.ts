import { InputError } from './diagnostic.js';
import { checkSourceLimit } from './limits.js';
import { startOfFile } from './positions.js';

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
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    // Only comments and strings may hold other bytes than ASCII, so a wrong code page cannot change a bound.
    const marked = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
    return new TextDecoder(marked ? 'utf-8' : 'windows-1252').decode(bytes);
  }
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
