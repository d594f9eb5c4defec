import type { Term, Type } from '../../../kernel/terms/node.js';
import { project, tuple, variable } from '../../../kernel/terms/terms.js';
import { product } from '../../../kernel/terms/types.js';
import type { Span } from '../../../syntax/diagnostic.js';
import type { Place } from '../aliases/places.js';
import type { Named } from '../blocks/blocks.js';
import { extended } from '../passing/claims.js';
import type { Stated } from '../passing/stated.js';
import type { Cells } from './cache.js';
import type { Parcel } from './exits.js';

/** A stated signature, for the function that also takes `parameters` and returns `parcel`. The last of those hold `given`. */
export function signatureWithContents(
  cells: Cells,
  { spine, mentions }: Stated,
  given: Place[],
  parameters: Named[],
  parcel: Parcel,
  at: Span,
): Type {
  const y = variable('%contents', parcel.sort);
  const places = [...parcel.places, ...parcel.made];
  const partAt = (index: number): Term => (parcel.width > 1 ? project(y, index) : y);
  const contents = parameters.slice(parameters.length - given.length);
  const meanings = new Map(
    mentions.map(({ mark, place, isAfter }): [Term, Term] => {
      if (isAfter || parcel.made.includes(place))
        return [mark, partAt(places.indexOf(place) + Number(parcel.head !== undefined))];
      const { name, sort } = contents[given.indexOf(place)];
      return [mark, variable(name, sort)];
    }),
  );
  meanings.set(spine.last.y, parcel.head ? partAt(0) : tuple([]));
  const [, label] = spine.last.label.split(' ');
  const labels = [
    ...(parcel.head ? [label] : []),
    ...places.map((place) => `new_${cells.describe(place) ?? 'contents'}`.replace(/\W/g, '_')),
  ];
  const result = (old: Type): Type =>
    !parcel.head ? parcel.sort : parcel.width > 1 ? product([old, ...parcel.sort.types.slice(1)]) : old;
  return extended(
    spine,
    { parameters, y, resultLabel: labels.length > 1 ? `(${labels.join(',')})` : labels[0], result, meanings },
    at,
  );
}
