import { Character, Closure, Data, partsOf, type Value } from '../value.js';
import { fail, type Meter } from './meter.js';

/** OCaml puts the constructors with no fields before the others, each in the order of its declaration. */
function rank({ tag }: Data): number {
  const { constructors } = tag.datatype;
  return constructors.indexOf(tag) + (tag.fields.length > 0 ? constructors.length : 0);
}

function key(value: Value): bigint | boolean | number | string {
  if (value instanceof Closure) fail('functions cannot be compared');
  if (value instanceof Character) return value.code;
  if (value instanceof Data) return rank(value);
  return Array.isArray(value) ? 0 : value;
}

/**
 * OCaml's structural order: -1, 0 or 1. With `total`, as in `compare`, `nan` is the least float and a value equals
 * itself unseen. Without, as in `=` and `<`, a `nan` makes the result NaN.
 */
export function compareValues(first: Value, second: Value, total: boolean, meter: Meter): number {
  const pending = [second, first];
  while (pending.length > 0) {
    const [left, right] = [pending.pop() as Value, pending.pop() as Value];
    meter.work(typeof left === 'string' ? 1 + (left.length >> 6) : 1);
    if (total && left === right) continue;
    const [a, b] = [key(left), key(right)];
    if (a < b) return -1;
    if (a > b) return 1;
    if (a !== b) {
      const order = total ? Number(Number.isNaN(b)) - Number(Number.isNaN(a)) : Number.NaN;
      if (order !== 0) return order;
    }
    const [lefts = [], rights = []] = [partsOf(left), partsOf(right)];
    for (let index = lefts.length - 1; index >= 0; index--) pending.push(rights[index], lefts[index]);
  }
  return 0;
}

/** `==`: plain values and constructors with no fields are the same if they are equal. */
export function isSameValue(a: Value, b: Value): boolean {
  return a === b || (!(a instanceof Closure) && !partsOf(a)?.length && key(a) === key(b));
}
