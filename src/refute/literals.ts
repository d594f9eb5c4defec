import { subexpressions } from '../elaborate/children.js';
import type { Definition, Program } from '../elaborate/core.js';
import { type Node, traverse } from '../kernel/terms/node.js';
import { definitionsIn } from '../run/machine/machine.js';
import { usageOf } from '../run/machine/start-up.js';

const MAX_DEFINITIONS = 20;

/** The whole parts of the constants in a claim. */
export function numbersIn(claim: Node): bigint[] {
  const numbers: bigint[] = [];
  traverse(claim, (node) => {
    const [constant] = node.numbers;
    // A comparison is kept as `n - 100 ≥ 0`, so the sign says little.
    if (constant) numbers.push(constant.numerator / constant.denominator, -constant.numerator / constant.denominator);
    return true;
  });
  return numbers;
}

export interface Literals {
  integers: bigint[];
  string: Set<string>;
  char: Set<string>;
}

/** `root` and all that it uses, the nearest first. */
export function reachedFrom(program: Program, root: Definition): Definition[] {
  const named = new Map(definitionsIn(program).map((definition) => [definition.name, definition]));
  const reached = new Set([root]);
  for (const { body } of reached) for (const name of usageOf(body).names) reached.add(named.get(name) ?? root);
  return [...reached];
}

/** The literals of a definition, then those of what it uses. */
export function literalsOf(program: Program, root: Definition): Literals {
  const literals: Literals = { integers: [], string: new Set(), char: new Set() };
  for (const { body } of reachedFrom(program, root).slice(0, MAX_DEFINITIONS)) {
    for (const expression of subexpressions(body)) {
      if (expression.kind === 'integer') literals.integers.push(expression.value);
      if (expression.kind === 'opaque' && expression.base !== 'float') literals[expression.base].add(expression.text);
    }
  }
  return literals;
}
