import { Data, elementsOf, type Value } from '../../value.js';
import type { Meter } from '../meter.js';
import { compareValues } from './compare.js';

/**
 * Faster ways to the results of some uncharged functions of the prelude. Its containers are lists, for the sake of proofs,
 * and to run them as they are written would take a walk for each addition to a queue.
 */

/** A list that is not empty, held as a stretch of an array which only ever grows. */
class Stretch extends Data {
  constructor(
    tag: Data['tag'],
    readonly store: Value[],
    readonly start: number,
    readonly end: number,
  ) {
    super(tag, []);
  }

  override get fields(): Value[] {
    const { tag, store, start, end, parts } = this;
    if (parts.length === 0) {
      const rest =
        start + 1 < end ? new Stretch(tag, store, start + 1, end) : new Data(tag.datatype.constructors[0], []);
      parts.push(store[start], rest);
    }
    return parts;
  }
}

function snoc([list, element]: [Data, Value], meter: Meter): Data {
  const canGrow = list instanceof Stretch && list.end === list.store.length;
  const store = canGrow ? list.store : elementsOf(list);
  if (!canGrow) meter.work(store.length);
  return new Stretch(list.tag.datatype.constructors[1], store, canGrow ? list.start : 0, store.push(element));
}

const lengths = new WeakMap<Data, number>();

function count([list]: [Data]): bigint {
  if (list instanceof Stretch) return BigInt(list.end - list.start);
  const uncounted: Data[] = [];
  let rest = list;
  for (; rest.fields.length > 0 && !lengths.has(rest); rest = rest.fields[1] as Data) uncounted.push(rest);
  let length = lengths.get(rest) ?? 0;
  for (const each of uncounted.reverse()) lengths.set(each, ++length);
  return BigInt(length);
}

function placeFrom([first, key, bindings]: [bigint, Value, Data], meter: Meter): bigint {
  const isPlain = typeof key === 'bigint' || typeof key === 'string';
  let [place, rest] = [0, bindings];
  for (; rest.fields.length > 0; rest = rest.fields[1] as Data, place++) {
    const other = (rest.fields[0] as Value[])[0];
    if (isPlain ? key === other : compareValues(key, other, true, meter) === 0) break;
  }
  meter.work(place >> 1);
  return rest.fields.length > 0 ? first + BigInt(place) : -1n;
}

/** By the function's name in the prelude. */
export const SHORTCUTS: Record<string, (values: never, meter: Meter) => Value> = {
  'Contents.count': count,
  'Contents.snoc': snoc,
  'Hashtbl.place_from': placeFrom,
};
