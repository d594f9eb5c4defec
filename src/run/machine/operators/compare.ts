import { containerOf, contentsOf } from '../../containers.js';
import { Cell, Character, Closure, Data, Exception, ExceptionTag, partsOf, type Value } from '../../value.js';
import { haltAt, type Meter } from '../meter.js';
import { invalidArgument } from './exceptions.js';

/** OCaml puts the constructors with no fields before the others, each in the order of its declaration. */
function rank({ tag }: Data): number {
  const { constructors } = tag.datatype;
  return constructors.indexOf(tag) + (tag.fields.length > 0 ? constructors.length : 0);
}

/** What is compared before the parts. */
function key(value: Value): bigint | boolean | number | string {
  if (typeof value !== 'object') return value;
  if (value instanceof Data) return rank(value);
  if (value instanceof Character) return value.code;
  if (value instanceof Closure) invalidArgument('compare: functional value');
  if (value instanceof Cell) return value.slots.length;
  if (value instanceof ExceptionTag) return value.rank;
  // Exceptions with fewer arguments come first, but those with none last.
  return value instanceof Exception ? value.arguments.length || Number.POSITIVE_INFINITY : 0;
}

function comparedParts(value: Value, meter: Meter): Value[] {
  if (value instanceof Cell) return value.slots;
  if (value instanceof Exception) return [value.tag, ...value.arguments];
  if (!(value instanceof Data)) return partsOf(value) ?? [];
  const container = containerOf(value.tag.datatype);
  if (container !== 'Bytes' && container !== 'Queue') return container ? [value.fields[0]] : value.fields;
  const contents = contentsOf(container, value);
  meter.work(contents.length);
  // A queue's length comes before its elements.
  return container === 'Bytes' ? [contents] : [contents.length, value.fields[0]];
}

/** The pairs of cells whose contents are being compared. To meet one of them again is to go round for ever. */
class OpenCells {
  private readonly pairs: { left: Cell; right: Cell; height: number }[] = [];
  private readonly partners = new Map<Cell, Set<Cell>>();

  /** `height` is how many values wait, so a pair that was entered with more is done. */
  leave(height: number): void {
    for (let last = this.pairs.at(-1); last && last.height > height; last = this.pairs.at(-1)) {
      this.partners.get(last.left)?.delete(last.right);
      this.pairs.pop();
    }
  }

  enter(left: Cell, right: Cell, height: number): void {
    const partners = this.partners.get(left) ?? new Set();
    if (partners.has(right)) haltAt('a comparison of cyclic values, which never ends');
    this.partners.set(left, partners.add(right));
    this.pairs.push({ left, right, height });
  }
}

/** Most comparisons are short, and need not watch for cycles. */
const UNWATCHED_CELLS = 1000;

/**
 * OCaml's structural order: -1, 0 or 1. With `total`, as in `compare`, `nan` is the least float and a value equals
 * itself unseen. Without, as in `=` and `<`, a `nan` makes the result NaN.
 */
export function compareValues(first: Value, second: Value, total: boolean, meter: Meter): number {
  const pending = [second, first];
  let cells = 0;
  let open: OpenCells | undefined;
  while (pending.length > 0) {
    const [left, right] = [pending.pop() as Value, pending.pop() as Value];
    meter.work(typeof left === 'string' ? 1 + (left.length >> 6) : 1);
    open?.leave(pending.length);
    if (total && left === right) continue;
    const [a, b] = [key(left), key(right)];
    if (a < b) return -1;
    if (a > b) return 1;
    if (a !== b) {
      const order = total ? Number(Number.isNaN(b)) - Number(Number.isNaN(a)) : Number.NaN;
      if (order !== 0) return order;
    }
    if (typeof left !== 'object') continue;
    if (left instanceof Cell && ++cells > UNWATCHED_CELLS) {
      open ??= new OpenCells();
      open.enter(left, right as Cell, pending.length);
    }
    const [lefts, rights] = [comparedParts(left, meter), comparedParts(right, meter)];
    meter.work(lefts.length >> 2);
    for (let index = lefts.length - 1; index >= 0; index--) pending.push(rights[index], lefts[index]);
  }
  return 0;
}

/** `C { … }` is one block in OCaml. Here the record is apart, and has a type named like `t'C`. */
function isInlineRecord(value: Value): value is Data {
  const [record] = value instanceof Data ? value.fields : [];
  return record instanceof Data && /'[A-Z]\w*('\d+)?$/.test(record.tag.datatype.name);
}

/** `==`: plain values, constructors and exceptions with no fields, and empty arrays are the same if they are equal. */
export function isSameValue(a: Value, b: Value): boolean {
  if (a === b || (isInlineRecord(a) && isInlineRecord(b) && a.fields[0] === b.fields[0])) return true;
  if (a instanceof Exception) return a.arguments.length === 0 && a.tag === (b as Exception).tag;
  return !(a instanceof Closure) && !(a instanceof Cell ? a.slots : partsOf(a))?.length && key(a) === key(b);
}
