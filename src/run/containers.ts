import type { Datatype } from '../kernel/terms/node.js';
import { isCell } from '../kernel/terms/types.js';
import { type Cell, type Character, type Data, elementsOf, type Value } from './value.js';

/**
 * The library's mutable containers, whose insides no program can write down. Each is a datatype of the prelude whose
 * first field is a cell with the contents. Any other field is a counter of the model's own.
 */

const CONTAINERS = ['Bytes', 'Buffer', 'Queue', 'Stack', 'Hashtbl'] as const;
export type Container = (typeof CONTAINERS)[number];

/** A name is not enough, since a program may have a `Stack.t` of its own. */
const recognised = new WeakMap<Datatype, Container>();

/** Takes note of any container among these datatypes of the prelude. */
export function recogniseContainers(datatypes: readonly Datatype[]): void {
  for (const datatype of datatypes) {
    const container = CONTAINERS.find((module) => datatype.name.replace(/'\d+$/, '') === `${module}.t`);
    const fields = datatype.constructors.length === 1 ? datatype.constructors[0].fields : [];
    if (container && fields.length > 0 && fields.every(isCell)) recognised.set(datatype, container);
  }
}

export function containerOf(datatype: Datatype): Container | undefined {
  return recognised.get(datatype);
}

/** What a container holds, in the order in which it was put in: text for bytes and a buffer. */
export function contentsOf(container: Container, { fields }: Data): string | Value[] {
  const { slots } = fields[0] as Cell;
  if (container === 'Bytes') return (slots as Character[]).map(({ code }) => String.fromCharCode(code)).join('');
  if (container === 'Buffer') return slots[0] as string;
  const elements = elementsOf(slots[0] as Data);
  return container === 'Queue' ? elements : elements.reverse();
}
