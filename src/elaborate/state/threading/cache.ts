import type { Constructor, Term, Type } from '../../../kernel/terms/node.js';
import { fieldTypes } from '../../../kernel/terms/terms.js';
import { data, erase, plainArrow } from '../../../kernel/terms/types.js';
import type { Span } from '../../../syntax/diagnostic.js';
import type { Core, LostCell } from '../../core.js';
import { letPrefix, type Prefix } from '../../lower/expressions.js';
import { MADE_UP, type Names } from '../../names.js';
import type { Output } from '../../output.js';
import { Builder } from '../../walks/build.js';
import type { Footprint } from '../aliases/footprints.js';
import type { Place, Step } from '../aliases/places.js';
import { mayChange, type Passing, type Plan } from '../passing/plan.js';
import { isArray } from '../passing/steering.js';

/** What the caches of one definition have in common. */
export class Cells {
  /** Where contents that steer a cost had to be read afresh, for a message if no bound is found. */
  readonly lost = new Map<Place, LostCell>();
  /** Variables that are not bound at all, since another name or a literal has their value. */
  readonly replaced = new Map<string, Core>();

  constructor(
    readonly output: Output,
    readonly plan: Plan,
    readonly names: Names,
    readonly distinct: Passing['distinct'],
  ) {}

  /** The contents of an array are followed as a list. */
  sortOf(place: Place): Type {
    return isArray(place) ? data(this.output.list.datatype, place.sort.types) : place.sort.types[0];
  }

  private labelOf({ tag, index }: Step): string[] {
    const labels = tag && this.output.recordLabels.get(tag);
    // The fields of the library's containers are amor's own.
    return labels?.[0].match(/^(Queue|Stack|Buffer|Hashtbl)\./)
      ? []
      : [labels?.[index].replace(/.*\./, '') ?? `${index + 1}`];
  }

  /** The variable and the fields that lead to `place`. */
  private wordsFor(place: Place): string[] {
    const { name = '_', steps } = place.path ?? { name: place.root.name, steps: place.steps };
    return [name.replace(/'\d+$/, ''), ...steps.flatMap((step) => this.labelOf(step))];
  }

  /** As the user would write it, if it has a name. */
  describe(place: Place): string | undefined {
    const words = this.wordsFor(place);
    return words[0].startsWith('_') ? undefined : words.join('.');
  }

  nameFor(place: Place): string {
    const words = this.wordsFor(place)
      .map((word) => word.replace(/.*\./, ''))
      .filter((word) => /^[a-z\d]/.test(word));
    return this.names.fresh(/^[a-z]/.test(words[0] ?? '') ? words.join('_').replace(/\W/g, '_') : MADE_UP);
  }

  /** One of the functions of `Elements`, which keep a list in step with an array, and say what that does to a total. */
  onElements(name: string, place: Place, operands: Core[], sort: Type, at: Span, weight?: Term): Core {
    const build = new Builder(at);
    const { global } = this.output.helper('Elements', name);
    const callee: Core = build.variable(
      global as string,
      operands.reduceRight((rest, each) => plainArrow(each.sort, rest), sort),
      [place.sort.types[0]],
    );
    return build.apply(weight ? { ...callee, hints: [{ kind: 'ghost', term: weight, at }] } : callee, operands);
  }

  /** Code that reads the real cell, which lies at `steps` inside `whole`. */
  read(place: Place, whole: Core, steps: readonly Step[], at: Span): Core {
    const build = new Builder(at);
    if (steps.length === 0)
      return isArray(place)
        ? this.onElements('of_array', place, [whole], this.sortOf(place), at)
        : build.operate('!', [whole], this.sortOf(place));
    const [{ tag, index }, ...rest] = steps;
    if (!tag) return this.read(place, build.project(whole, index), rest, at);
    const names = tag.fields.map(() => this.names.fresh());
    const body = this.read(
      place,
      build.variable(names[index], erase(fieldTypes(tag as Constructor, whole.sort)[index])),
      rest,
      at,
    );
    return { kind: 'match', scrutinee: whole, branches: [{ tag, names, body }], at, sort: body.sort };
  }
}

/** At one point of the code: for some cells, a name or a literal that is sure to be what they hold. */
export class Cache {
  constructor(
    private readonly cells: Cells,
    private readonly values = new Map<Place, Core>(),
    /** Where each of the others may last have been written. */
    private readonly forgotten = new Map<Place, Span>(),
  ) {}

  copy(): Cache {
    return new Cache(this.cells, new Map(this.values), new Map(this.forgotten));
  }

  set(place: Place, value: Core): void {
    if (place.root.name !== undefined) this.values.set(place, value);
  }

  /** Holds `value` under a name, unless it is one or a literal. */
  hold(place: Place, value: Core, prefixes: Prefix[]): Core {
    const { at, sort } = value;
    const isAtom =
      ['variable', 'integer', 'boolean'].includes(value.kind) && !value.hints && !value.typeArguments?.length;
    const held: Core = isAtom ? value : { kind: 'variable', name: this.cells.nameFor(place), at, sort };
    if (!isAtom) prefixes.push(letPrefix((held as { name: string }).name, value, at));
    this.set(place, held);
    return { ...held };
  }

  /** The contents of `place`, from the real cell if need be. That lies at `steps` inside `whole`, or else in its variable. */
  get(place: Place, prefixes: Prefix[], at: Span, whole?: Core, steps = place.steps): Core {
    const known = this.values.get(place);
    if (known) return { ...known, at };
    const { cells } = this;
    const [changedAt, name] = [this.forgotten.get(place), cells.describe(place)];
    const sharedAt = place.sharedAt ?? (place.root.origin === 'other' ? place.root.at : undefined);
    if (!cells.lost.has(place)) cells.lost.set(place, { name, at, changedAt, sharedAt });
    const bound = place.root.name as string;
    const root = whole ?? {
      ...(cells.replaced.get(bound) ?? { kind: 'variable', name: bound, sort: place.root.sort }),
      at,
    };
    return this.hold(place, cells.read(place, root, steps, at), prefixes);
  }

  /** Drops all that code with `footprint` may have written. */
  forget(footprint: Footprint, at: Span): void {
    if (!footprint.writesAnything && footprint.writes.size === 0) return;
    for (const place of [...this.values.keys()]) {
      if (!mayChange(footprint, place, this.cells.distinct)) continue;
      this.values.delete(place);
      this.forgotten.set(place, at);
    }
  }

  /** Only `places`, for a procedure that captures them. */
  only(places: readonly Place[]): Cache {
    return new Cache(this.cells, new Map([...this.values].filter(([place]) => places.includes(place))));
  }
}
