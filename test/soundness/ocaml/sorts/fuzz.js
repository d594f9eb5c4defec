import { comparePeaks } from '../compare/peaks.js';
import { generate, INPUTS } from './generate.js';

export const compareSorts = (seed, size) =>
  comparePeaks(
    Array.from({ length: size }, (_, i) => generate(seed * size + i)),
    INPUTS,
  );
