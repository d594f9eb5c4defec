import type { Type } from '../../kernel/terms/node.js';
import { STYLES } from '../../run/inputs/choices.js';
import { sampleValues } from '../../run/inputs/samples.js';
import { Data, partsOf, type Value } from '../../run/value.js';

/** The arguments that a function is run on for its plot. */

/** Enough for each way to give one of three sizes to each of three parts. */
const MIXTURES = 27;

/** The digit of `number` at `place`, in the base that is the number of `options`, picks one of them. */
export function pick<T>(options: T[], number: number, place: number): T {
  return options[Math.floor(number / options.length ** place) % options.length];
}

/**
 * First the regular shapes, such as sorted and reversed lists, with every part of the same size. Then mixtures with
 * some parts smaller, as a range needs a low end, and a queue is dearest when its front is empty.
 */
export function* inputsOf(sorts: Type[], size: number): Generator<Value[]> {
  for (let seed = 0; seed < STYLES; seed++) {
    const values = sampleValues(sorts, size, seed);
    if (values) yield values;
  }
  for (let mixture = 1; size > 0 && mixture < MIXTURES; mixture++) {
    const versions = [size, 0, size - 1].map((partSize) => sampleValues(sorts, partSize, mixture));
    if (!versions.every((version) => version !== undefined)) continue;
    const choices: number[] = [];
    const mix = (alternatives: Value[]): Value => {
      const [whole] = alternatives;
      if (Array.isArray(whole) || (whole instanceof Data && whole.tag.datatype.constructors.length === 1)) {
        const parts = (partsOf(whole) ?? []).map((_, i) => mix(alternatives.map((value) => (partsOf(value) ?? [])[i])));
        return whole instanceof Data ? new Data(whole.tag, parts) : parts;
      }
      choices.push(pick([0, 1, 2], mixture, choices.length));
      return alternatives[choices[choices.length - 1]];
    };
    const values = mix(versions) as Value[];
    if (mixture >= 3 ** choices.length) return;
    if (choices.includes(0)) yield values;
  }
}
