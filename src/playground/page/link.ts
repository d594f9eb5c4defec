import { METRIC_NAMES } from '../../elaborate/metrics.js';
import { MAX_SOURCE_BYTES } from '../../syntax/limits.js';
import { BOUNDS, type Program } from '../protocol.js';

/**
 * A program as the fragment of a link, which a browser sends to no server: `#file=sort.ml&metric=calls&text=…`.
 * The text is UTF-8, compressed by zlib, in base64url. zlib's checksum shows when a link has been cut short.
 */

export const SOURCE_NAME = /^[\w.-]{1,100}\.(ml|raml|amor)$/;

export async function fragmentOf({ file, metric, bound = 'upper', text }: Program): Promise<string> {
  const packed = new Blob([text]).stream().pipeThrough(new CompressionStream('deflate'));
  const bytes = new Uint8Array(await new Response(packed).arrayBuffer());
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''));
  const spelt = base64.replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '');
  return `#${new URLSearchParams({ file, metric, ...(bound !== 'upper' && { bound }), text: spelt })}`;
}

/** Gives the program, or why the fragment holds none. */
export async function programIn(fragment: string): Promise<Program | string> {
  const {
    file = '',
    metric = '',
    bound: named = 'upper',
    text,
  } = Object.fromEntries(new URLSearchParams(fragment.slice(1)));
  if (text === undefined) return 'it holds no program';
  if (!SOURCE_NAME.test(file)) return 'its file name is not that of a .ml, .raml or .amor file';
  if (!METRIC_NAMES.includes(metric)) return `its metric is not one of ${METRIC_NAMES.join(', ')}`;
  const bound = BOUNDS.find((each) => each === named);
  if (!bound) return `its kind of bound is not one of ${BOUNDS.join(', ')}`;
  try {
    const bytes = Uint8Array.from(atob(text.replaceAll('-', '+').replaceAll('_', '/')), (each) => each.charCodeAt(0));
    const reader = new Blob([bytes]).stream().pipeThrough(new DecompressionStream('deflate')).getReader();
    const pieces: BlobPart[] = [];
    for (let size = 0, piece = await reader.read(); !piece.done; piece = await reader.read()) {
      size += piece.value.length;
      if (size > MAX_SOURCE_BYTES) return `its program is past the limit of ${MAX_SOURCE_BYTES} bytes`;
      pieces.push(piece.value);
    }
    return { file, metric, bound, text: await new Blob(pieces).text() };
  } catch {
    return 'it is damaged, or has been cut short';
  }
}
