import type { Constructor, Datatype } from '../kernel/terms/node.js';
import type { Code } from './machine/code.js';

/** An `int` is a bigint, a `float` a number, and a tuple an array. */
export type Value = Plain | Value[] | Data | Character | Closure | Cell | ExceptionTag | Exception;

type Plain = bigint | boolean | number | string;

export class Data {
  constructor(
    readonly tag: Constructor,
    protected readonly parts: Value[],
  ) {}

  get fields(): Value[] {
    return this.parts;
  }
}

export class Character {
  constructor(readonly code: number) {}
}

/** A reference or a mutable field, which has one slot, or an array. */
export class Cell {
  constructor(
    readonly kind: 'ref' | 'array',
    readonly slots: Value[],
  ) {}
}

/** The constructor of an exception. Each evaluation of a declaration makes a new one, and `rank` orders them. */
export class ExceptionTag {
  constructor(
    readonly name: string,
    readonly rank: number,
  ) {}
}

export class Exception {
  /** The payload is `()` for no argument, and a tuple for several. */
  constructor(
    readonly tag: ExceptionTag,
    readonly payload: Value,
  ) {}

  get arguments(): Value[] {
    return Array.isArray(this.payload) ? this.payload : [this.payload];
  }
}

/** The variables of one call: the frame that its function closed over, the argument, then the locals. */
export type Frame = (Value | Frame | undefined)[];

export class Closure {
  /** How forcing it ended, if it is a lazy value. */
  forced?: { value: Value } | { raised: Exception };

  constructor(
    readonly code: Code,
    readonly frame: Frame | undefined,
    /** Source text that evaluates to it, for a function that no program defines. */
    readonly source?: string,
  ) {}
}

export function listOf(elements: readonly Value[], { constructors: [nil, cons] }: Datatype): Data {
  return elements.reduceRight<Data>((rest, element) => new Data(cons, [element, rest]), new Data(nil, []));
}

export function elementsOf(list: Data): Value[] {
  const elements: Value[] = [];
  for (let rest = list; rest.fields.length > 0; rest = rest.fields[1] as Data) elements.push(rest.fields[0]);
  return elements;
}

/** The parts of a tuple or the fields of a constructor; nothing for any other value. */
export function partsOf(value: Value): Value[] | undefined {
  if (value instanceof Data) return value.fields;
  return Array.isArray(value) ? value : undefined;
}
