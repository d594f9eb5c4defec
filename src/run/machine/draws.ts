import { type Draws, haltAt } from './meter.js';

/** The sources of draws: a seed, or a script. */

export const DEFAULT_SEED = 1;
const WORD = 2 ** 32;

/** A repeatable stream of numbers in [0, 1), from a Weyl sequence and an integer hash. */
export function seededRandom(seed: number): () => number {
  let state = seed | 0;
  return () => {
    state = (state + 0x9e3779b9) | 0;
    let mixed = Math.imul(state ^ (state >>> 16), 0x85ebca6b);
    mixed = Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35);
    return ((mixed ^ (mixed >>> 16)) >>> 0) / WORD;
  };
}

/** Fair draws that are the same for the same seed and `name`. They are not what OCaml draws, but OCaml might. */
export function seededDraws(seed: number, name = ''): Draws {
  let mixed = seed;
  for (let i = 0; i < name.length; i++) mixed = Math.imul(mixed, 31) + name.charCodeAt(i);
  const random = seededRandom(mixed);
  return {
    below(count) {
      // With 32 bits to spare, no value is noticeably likelier than another.
      let [bits, range] = [0n, 1n];
      for (; range < count << 32n; range <<= 32n) bits = (bits << 32n) | BigInt(random() * WORD);
      return (bits * count) / range;
    },
  };
}

/** Gives `script` first, and then what `later` draws. A number that is out of a draw's range stops the run. */
export function scriptedDraws(script: readonly bigint[], later: Draws): Draws {
  let position = 0;
  return {
    below(count, spent) {
      const value = script[position++] ?? later.below(count, spent);
      return value < count
        ? value
        : haltAt(`draw number ${position}, which is below ${count} and so cannot be ${value}`);
    },
  };
}
