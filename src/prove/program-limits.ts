import { subexpressions } from '../elaborate/children.js';
import type { Program } from '../elaborate/core.js';
import { InputError, type Span } from '../syntax/diagnostic.js';

const LIMITS = {
  'expressions in one definition': 150_000,
  'expressions in a program': 300_000,
};

function check(limit: keyof typeof LIMITS, amount: number, at: Span): void {
  const message = `past the limit of ${LIMITS[limit]} ${limit} to be proved`;
  if (amount > LIMITS[limit]) throw new InputError({ code: 'limit', at, message });
}

/** A larger program would have a certificate past the verifier's limits, so it is refused before the search. */
export function checkProvableSize({ declarations }: Program): void {
  let total = 0;
  for (const declaration of declarations) {
    for (const { body, at } of declaration.kind === 'definitions' ? declaration.definitions : []) {
      const { length } = subexpressions(body);
      total += length;
      check('expressions in one definition', length, at);
      check('expressions in a program', total, at);
    }
  }
}
