import type { Constructor } from '../kernel/terms/node.js';
import type { Code } from './machine/code.js';

/** An `int` is a bigint, a `float` a number, and a tuple an array. */
export type Value = bigint | boolean | number | string | Value[] | Data | Character | Closure;

export class Data {
  constructor(
    readonly tag: Constructor,
    readonly fields: Value[],
  ) {}
}

export class Character {
  constructor(readonly code: number) {}
}

/** The variables of one call: the frame that its function closed over, the argument, then the locals. */
export type Frame = (Value | Frame | undefined)[];

export class Closure {
  /** Its result, if it is a lazy value that has been forced. */
  forced?: Value;

  constructor(
    readonly code: Code,
    readonly frame: Frame | undefined,
    /** Source text that evaluates to it, for a function that no program defines. */
    readonly source?: string,
  ) {}
}

/** The parts of a tuple or the fields of a constructor; nothing for any other value. */
export function partsOf(value: Value): Value[] | undefined {
  if (value instanceof Data) return value.fields;
  return Array.isArray(value) ? value : undefined;
}
