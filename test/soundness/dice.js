import fc from 'fast-check';
import { seededRandom } from '../../src/run/inputs/choices.js';

/** Turns a list of numbers into decisions. 0, and anything past the end, is the plainest, so cases shrink. */
export class Dice {
  #rolls;
  #used = 0;

  constructor(rolls) {
    this.#rolls = rolls;
  }

  below(count) {
    return (this.#rolls[this.#used++] ?? 0) % count;
  }

  oneIn(count) {
    return this.below(count) === count - 1;
  }

  pick(items) {
    return items[this.below(items.length)];
  }

  /** Calls one of `makers`. */
  either(...makers) {
    return this.pick(makers)();
  }
}

/** Dice with `rolls` decisions that follow from `seed`. */
export function seededDice(seed, rolls) {
  const random = seededRandom(Math.imul(seed, 0x2545f491));
  return new Dice(Array.from({ length: rolls }, () => Math.floor(random() * 2 ** 30)));
}

/** The arbitrary of what `make` builds from `rolls` decisions. */
export function diced(rolls, make) {
  const numbers = fc.noBias(fc.array(fc.nat(1_000_000), { minLength: rolls, maxLength: rolls }));
  return numbers.map((all) => make(new Dice(all)));
}
