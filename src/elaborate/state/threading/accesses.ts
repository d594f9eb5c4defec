import { UNIT } from '../../../kernel/terms/types.js';
import type { Core } from '../../core.js';
import { letPrefix, type Prefix } from '../../lower/expressions.js';
import type { Place } from '../aliases/places.js';
import type { Of } from '../blocks/blocks.js';
import type { Cache, Cells } from './cache.js';

/** An operator on a cell that is followed. The real cell is always made and written, so it is right whenever it is read. */
export interface Access {
  /** Adds what comes before the real operator, and may put names for its operands. */
  before?(operands: Core[]): void;
  /** Notes the new contents, and gives the value in place of the operator's own, if there is a better one. */
  after(operands: Core[]): Core | undefined;
  /** Whether the real operator is left out. */
  isSkipped?: boolean;
}

/** `place` is the cell that the operator makes or uses. */
export function accessTo(
  cells: Cells,
  place: Place,
  { operator, at, sort }: Of<'operate'>,
  cache: Cache,
  prefixes: Prefix[],
): Access | undefined {
  const weight = cells.plan.steering.weights.get(place);
  const onElements = (name: string, operands: Core[], result = cells.sortOf(place)): Core =>
    cells.onElements(name, place, operands, result, at, weight);
  let old: Core;
  const nameAll = (operands: Core[]): void => {
    for (const [i, operand] of operands.entries()) {
      if (['variable', 'integer', 'boolean'].includes(operand.kind)) continue;
      const name = operator === 'ref' || operator === ':=' ? cells.nameFor(place) : cells.names.fresh();
      prefixes.push(letPrefix(name, operand, at));
      operands[i] = { kind: 'variable', name, at: operand.at, sort: operand.sort };
    }
  };
  const nameAndRead = (operands: Core[]): void => {
    nameAll(operands);
    old = cache.get(place, prefixes, at, { ...operands[0] }, []);
  };
  const holding =
    (contents: (operands: Core[]) => Core): Access['after'] =>
    (operands) => {
      cache.hold(place, contents(operands.map((each) => ({ ...each }))), prefixes);
      return sort === UNIT ? { kind: 'tuple', parts: [], at, sort } : undefined;
    };
  switch (operator) {
    case '!':
      return { isSkipped: true, after: ([cell]) => cache.get(place, prefixes, at, cell, []) };
    case 'ref':
    case ':=':
      return { before: nameAll, after: holding((operands) => operands.at(-1) as Core) };
    case 'Array.make':
      return { before: nameAll, after: holding((operands) => onElements('make', operands)) };
    case 'Array.get':
      return { before: nameAndRead, after: ([, index]) => onElements('get', [old, { ...index }], sort) };
    case 'Array.set':
      return { before: nameAndRead, after: holding(([, index, value]) => onElements('set', [old, index, value])) };
    default:
      return undefined;
  }
}
