import { containerOf } from '../../containers.js';
import { Cell, Character, Data, partsOf, type Value } from '../../value.js';

/** `Hashtbl.hash`: MurmurHash3 over the first parts of a value, breadth first. */

const LONGEST_QUEUE = 256;

const rotated = (word: number, bits: number): number => (word << bits) | (word >>> (32 - bits));

function mix(hash: number, word: number): number {
  const scrambled = Math.imul(rotated(Math.imul(word, 0xcc9e2d51), 15), 0x1b873593);
  return (Math.imul(rotated(hash ^ scrambled, 13), 5) + 0xe6546b64) | 0;
}

function finished(hash: number): number {
  const first = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
  const second = Math.imul(first ^ (first >>> 13), 0xc2b2ae35);
  return (second ^ (second >>> 16)) & 0x3fffffff;
}

/** OCaml hashes the tagged word, with its halves folded together. */
function mixInteger(hash: number, integer: bigint): number {
  const word = BigInt.asIntN(64, 2n * integer + 1n);
  return mix(hash, Number(BigInt.asIntN(32, word ^ (word >> 32n) ^ (word >> 63n))));
}

function mixText(start: number, text: string): number {
  let hash = start;
  for (let at = 0; at < text.length; at += 4)
    hash = mix(
      hash,
      [0, 1, 2, 3].reduce((word, i) => word | (text.charCodeAt(at + i) << (8 * i)), 0),
    );
  return hash ^ text.length;
}

function mixFloat(hash: number, float: number): number {
  const [low, high] = Number.isNaN(float) ? [1, 0x7ff00000] : new Int32Array(Float64Array.of(float + 0).buffer);
  return mix(mix(hash, low), high);
}

/** Constructors with fields and those without are numbered apart. */
function numberOf({ tag }: Data): number {
  return tag.datatype.constructors.filter(({ fields }) => !fields.length === !tag.fields.length).indexOf(tag);
}

function hashedParts(value: Value): Value[] {
  if (value instanceof Data && containerOf(value.tag.datatype)) return [value.fields[0]];
  return (value instanceof Cell ? value.slots : partsOf(value)) ?? [];
}

/**
 * Looks at `most` parts, and stops after `meaningful` numbers and strings. Equal values get equal hashes. They are OCaml's
 * own but for mutable fields, containers, exceptions, polymorphic variants and arrays or records of floats.
 */
export function hashOf(meaningful: number, most: number, seed: number, value: Value): bigint {
  const room = most < 0 || most > LONGEST_QUEUE ? LONGEST_QUEUE : most;
  const queue = [value];
  let [hash, left] = [seed, meaningful];
  for (const part of queue) {
    if (left <= 0) break;
    const fields = hashedParts(part);
    const number = part instanceof Data ? numberOf(part) : 0;
    if (fields.length > 0) {
      hash = mix(hash, (fields.length << 10) | number);
      queue.push(...fields.slice(0, Math.max(room - queue.length, 0)));
      continue;
    }
    left--;
    if (typeof part === 'string') hash = mixText(hash, part);
    else if (typeof part === 'number') hash = mixFloat(hash, part);
    else
      hash = mixInteger(hash, BigInt(typeof part !== 'object' ? part : part instanceof Character ? part.code : number));
  }
  return BigInt(finished(hash));
}

/** A hash of as much of the value as any can see. */
export function fingerprintOf(value: Value): bigint {
  return hashOf(LONGEST_QUEUE, LONGEST_QUEUE, 0, value);
}
