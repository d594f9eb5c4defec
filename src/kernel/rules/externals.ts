import { check, checkSame } from '../refusal.js';
import type { Type } from '../terms/node.js';
import { erase, reaches } from '../terms/types.js';

/**
 * An external has the type A₁ -> … -> Aₙ -> B, which states no cost and no fact. No Aᵢ is written with a function in it,
 * so it has none to call. B holds no function and no type variable, so every value of its sort has that type.
 */
export function checkExternal(type: Type): void {
  checkSame(type, erase(type), 'an external cannot state a cost or a fact');
  let result = type;
  for (; result.kind === 'arrow'; result = result.types[1]) {
    check(isPlainData(result.types[0]), 'an external cannot take a function');
  }
  check(result.ground, 'the result of an external cannot have a type variable');
  check(isPlainData(result), 'the result of an external cannot hold a function');
}

/** Whether no term occurs in `root` or in the fields of its datatypes. Every arrow has some. */
function isPlainData(root: Type): boolean {
  return !reaches([root], ({ terms }) => terms.length > 0);
}
