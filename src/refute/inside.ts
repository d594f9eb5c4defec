import type { Type } from '../kernel/terms/node.js';
import { fieldTypes } from '../kernel/terms/terms.js';
import { showConstructed } from '../run/show.js';
import { Closure, Data, partsOf, type Value } from '../run/value.js';

/** A function inside a tuple or a constructed value. */
export interface Inside {
  value: Value;
  type: Type;
  /** A pattern for the whole value, given one for this part. */
  pattern: (part: string) => string;
}

const MAX_PARTS = 40;

/** The functions nearest to the top of `value`. */
export function functionsInside(value: Value, type: Type): Inside[] {
  const parts: Inside[] = [{ value, type, pattern: (part) => part }];
  for (const whole of parts) {
    if (parts.length > MAX_PARTS) break;
    if (whole.type.kind !== 'data' && whole.type.kind !== 'product') continue;
    const tag = whole.value instanceof Data ? whole.value.tag : undefined;
    const types = tag ? fieldTypes(tag, whole.type) : whole.type.types;
    partsOf(whole.value)?.forEach((field, index) => {
      const pattern = (part: string): string => {
        const fields = types.map((_, position) => (position === index ? part : '_'));
        return whole.pattern(showConstructed(tag, fields));
      };
      parts.push({ value: field, type: types[index], pattern });
    });
  }
  return parts.filter((part) => part.value instanceof Closure);
}
