import type { Constructor, Type } from '../../../kernel/terms/node.js';
import { fieldTypes } from '../../../kernel/terms/terms.js';
import { erase } from '../../../kernel/terms/types.js';
import type { Span } from '../../../syntax/diagnostic.js';
import type { Procedure } from '../blocks/blocks.js';

/**
 * A place is a value as far as a path names it: a variable, or a part of a tuple or a record. No step of a path can be
 * written to, so a place is the same value for as long as its variable is in scope. Two places may still be one cell.
 */

/** One step into a tuple, or with a `tag`, into a record. */
export interface Step {
  tag?: Constructor;
  index: number;
}

/** `fresh`: a cell that is made here. `stray`: some cell of which only the sort is known. */
export type Origin = 'parameter' | 'global' | 'fresh' | 'other' | 'stray';

export interface Root {
  origin: Origin;
  sort: Type;
  /** Its variable, if it has one. */
  name?: string;
  /** The procedure that binds it, and for a parameter, its position there. */
  owner?: Procedure;
  position?: number;
  /** Variables are numbered in the order of the text. */
  order: number;
  at?: Span;
}

export class Place {
  readonly parts = new Map<number, Place>();
  /** The mutable field that it is the cell of; `ref` if it is known to be no such cell. */
  field?: string;
  /** The fresh cell that it is known to be, or for a top-level tuple or record, the value that was built. */
  made?: Place;
  /** For a fresh cell inside a tuple or a record: the first variable that names the whole, and the way from there. */
  path?: { name: string; steps: readonly Step[] };
  /** The code that calling it runs. */
  procedure?: Procedure;
  /** For a fresh cell: where it got a second name, through which unknown code may write it. */
  sharedAt?: Span;
  /** For a fresh cell: whether it is given to some call, whether a closure reads it, and where it is its maker's result. */
  isPassed = false;
  isCaptured = false;
  returnedAt?: Span;

  constructor(
    readonly sort: Type,
    readonly root: Root,
    readonly steps: readonly Step[] = [],
  ) {
    if (root.origin === 'fresh') this.made = this;
  }

  /** `mutableFields` tells a mutable field from one that holds a reference. */
  part(step: Step, mutableFields: ReadonlyMap<Constructor, boolean[]>): Place {
    const { tag, index } = step;
    let part = this.parts.get(index);
    if (part) return part;
    part = new Place(tag ? erase(fieldTypes(tag, this.sort)[index]) : this.sort.types[index], this.root, [
      ...this.steps,
      step,
    ]);
    part.field = fieldName(step, mutableFields);
    part.made = this.made?.parts.get(index)?.made ?? this.made?.parts.get(index);
    this.parts.set(index, part);
    return part;
  }

  /** Itself and all that it is known to hold. */
  get within(): Set<Place> {
    const found = new Set<Place>([this]);
    for (const { parts } of found) for (const part of parts.values()) found.add(part);
    return found;
  }

  /** Whether only the code that names it can write it. What is returned gets a second name when that code is over. */
  get isOwned(): boolean {
    return this.root.origin === 'fresh' && !this.sharedAt && !(this.returnedAt && this.isCaptured);
  }
}

export function fieldName({ tag, index }: Step, mutableFields: ReadonlyMap<Constructor, boolean[]>): string {
  return tag && mutableFields.get(tag)?.[index] ? `${tag.name} ${index}` : 'ref';
}

/** Whether some types for the type variables could make the two the same. */
function mayBeSame(a: Type, b: Type): boolean {
  if (a === b || a.kind === 'parameter' || b.kind === 'parameter') return true;
  const isAlike =
    a.kind === b.kind && a.symbol === b.symbol && a.label === b.label && a.types.length === b.types.length;
  return isAlike && a.types.every((part, i) => mayBeSame(part, b.types[i]));
}

function mayBeFresh(fresh: Place, other: Place): boolean {
  const { origin, order } = other.root;
  // What had a name before a cell was made is not that cell.
  if (origin !== 'stray' && order < fresh.root.order) return false;
  return !fresh.isOwned || (origin === 'parameter' && fresh.isPassed);
}

/** Whether two cells, both in scope, may be one. */
export function mayAlias(a: Place, b: Place): boolean {
  if (a === b) return true;
  if ((a.field && b.field && a.field !== b.field) || !mayBeSame(a.sort, b.sort)) return false;
  const [first, second] = [a, b].map(({ made }) => (made?.root.origin === 'fresh' ? made : undefined));
  if (first && second) return first === second;
  if (a.root.origin === 'fresh') return mayBeFresh(a, b);
  return b.root.origin !== 'fresh' || mayBeFresh(b, a);
}
