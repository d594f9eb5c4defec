import type { Type } from '../../kernel/terms/node.js';
import { Cell, type Value } from '../value.js';
import { RandomChoices, seededRandom } from './choices.js';
import { NoValue, ValueMaker } from './generate.js';

/** The parts of parts, such as the rows of a matrix, stay this small, so that a value grows in step with its size. */
const MAX_INNER_SIZE = 4;

/**
 * One value for each of `sorts`, the same for the same `seed`; nothing if one would hold a function. A list, an array or a
 * tree has `size` elements or inner nodes, and an `int` is `size` itself. The seeds from 0 to `STYLES` - 1 give the regular
 * shapes, such as a sorted list and a reversed one.
 */
export function sampleValues(sorts: readonly Type[], size: number, seed: number): Value[] | undefined {
  const maker = new ValueMaker();
  const choices = new RandomChoices(seededRandom(seed + 7919 * size), size, seed, Math.min(size, MAX_INNER_SIZE));
  const sample = (sort: Type): Value => {
    if (sort.kind === 'cell' && sort.label === 'ref') return new Cell('ref', [sample(sort.types[0])]);
    return sort.label === 'int' ? BigInt(size) : maker.make(sort, size, choices);
  };
  try {
    return sorts.map(sample);
  } catch (error) {
    if (error instanceof NoValue) return undefined;
    throw error;
  }
}
