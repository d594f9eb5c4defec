import type { Constructor, Datatype, Type } from '../../../kernel/terms/node.js';
import { data, EXN, product, UNIT } from '../../../kernel/terms/types.js';
import type { Span } from '../../../syntax/diagnostic.js';
import type { Core } from '../../core.js';
import { letPrefix, type Prefix, prefixed } from '../../lower/expressions.js';
import { Builder } from '../../walks/build.js';
import type { Place } from '../aliases/places.js';
import type { Cache, Cells } from './cache.js';

/**
 * The ways out of a block. Its value travels with the contents of the cells that it has written, as `(value, n, xs)`; a
 * `()` is left out, and a tuple of one is that one. Under a handler that wants those contents, an exception travels with
 * them too, and the value is then `Ok value` or `Error exception`.
 */

export interface Exit {
  sort: Type;
  /** `place` is that of `value`, where it has one. */
  finish(value: Core, cache: Cache, place?: Place): Core;
  raise?(exception: Core, cache: Cache): Core;
  /** If `finish` does nothing but make this. */
  parcel?: Parcel;
}

export class Parcel {
  readonly sort: Type;
  /** The sort of its first part, unless that is left out. */
  readonly head: Type | undefined;

  /** Each of `made` is a cell inside the value. */
  constructor(
    private readonly cells: Cells,
    readonly valueSort: Type,
    readonly places: readonly Place[],
    readonly catches: boolean,
    readonly made: readonly Place[] = [],
    /** The value's sort in the code that makes it. A polymorphic function returns its value even where that is `()`. */
    madeAs = valueSort,
  ) {
    const rest = [...places, ...made].map((place) => cells.sortOf(place));
    if (catches) this.head = data(cells.output.result(), [valueSort, EXN]);
    else this.head = madeAs === UNIT && rest.length > 0 ? undefined : valueSort;
    const parts = this.head ? [this.head, ...rest] : rest;
    this.sort = parts.length === 1 ? parts[0] : product(parts);
  }

  get width(): number {
    return Number(this.head !== undefined) + this.places.length + this.made.length;
  }

  isLike({ places, catches, made, head }: Parcel): boolean {
    const areSame = places.length === this.places.length && places.every((place, i) => place === this.places[i]);
    return areSame && catches === this.catches && head === this.head && made.length + this.made.length === 0;
  }

  private outcome(index: number, value: Core): Core {
    const tag = ((this.head as Type).symbol as Datatype).constructors[index];
    return { kind: 'construct', tag, parts: [value], at: value.at, sort: this.head as Type };
  }

  private packed(head: Core, cache: Cache, prefixes: Prefix[], made: Core[]): Core {
    const { at } = head;
    const parts = [
      ...(this.head ? [head] : []),
      ...this.places.map((place) => cache.get(place, prefixes, at)),
      ...made,
    ];
    return prefixed(prefixes, parts.length === 1 ? parts[0] : { kind: 'tuple', parts, at, sort: this.sort });
  }

  /** `inside` finds the place of a cell that lies in a value. */
  exit(inside: (whole: Place, cell: Place) => Place): Exit {
    const finish: Exit['finish'] = (given, cache, place) => {
      const prefixes: Prefix[] = [];
      const value = this.made.length > 0 ? this.named(given, prefixes) : given;
      const made = this.made.map((cell) =>
        cache.get(place ? inside(place, cell) : cell, prefixes, value.at, value, cell.steps),
      );
      return this.packed(this.catches ? this.outcome(0, value) : value, cache, prefixes, made);
    };
    const raise: Exit['raise'] = (exception, cache) => this.packed(this.outcome(1, exception), cache, [], []);
    return { sort: this.sort, finish, raise: this.catches ? raise : undefined, parcel: this };
  }

  private named(value: Core, prefixes: Prefix[], name = this.cells.names.fresh()): Core {
    prefixes.push(letPrefix(name, value, value.at));
    return { kind: 'variable', name, at: value.at, sort: value.sort };
  }

  /** Evaluates `code`, which makes this, and notes the contents. It gives the first part, named `name` if that is all. */
  opened(code: Core, cache: Cache, prefixes: Prefix[], name: string): Core {
    const build = new Builder(code.at);
    const places = [...this.places, ...this.made];
    if (places.length === 0) return this.named(code, prefixes, name);
    if (this.width === 1) {
      cache.hold(places[0], code, prefixes);
      return build.unit;
    }
    const whole = this.named(code, prefixes);
    for (const [i, place] of places.entries())
      cache.hold(place, build.project(whole, i + Number(this.head !== undefined)), prefixes);
    return this.head ? this.named(build.project(whole, 0), prefixes, name) : build.unit;
  }
}

/** `match outcome with Ok value -> returned | Error caught -> raised` */
export function byOutcome(outcome: Core, [value, caught]: string[], returned: Core, raised: Core, at: Span): Core {
  const [ok, error] = (outcome.sort.symbol as Datatype).constructors as Constructor[];
  const branches = [
    { tag: ok, names: [value], body: returned },
    { tag: error, names: [caught], body: raised },
  ];
  return { kind: 'match', scrutinee: outcome, branches, at, sort: returned.sort };
}
