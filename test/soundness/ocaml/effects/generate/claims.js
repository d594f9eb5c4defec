import { replaceable } from '../../generate/text.js';
import { arrow, same, UNIT } from './types.js';

/**
 * A top-level function on state of the type `T`, with a signature that speaks of contents, and the variable that it is.
 * The signature is a guess, and often false. If amor proves it, the bound of `main` relies on it.
 */
export function claimedFunction(outside, T) {
  const { dice } = outside;
  const name = outside.fresh('f');
  const parameters = dice.pick([['a'], ['a', 'b']]);
  const g = outside.binding(...parameters.map((each) => [each, T]));
  const cells = g.variables.flatMap(([each, type]) => (same(type, T) ? each : []));
  const result = dice.oneIn(4) ? T : UNIT;
  const size = (cell) => T.size.replace('$', cell);
  const [one, other] = [g.recent(cells), g.recent(cells)];
  const after = size(result === T && dice.oneIn(2) ? 'r' : `(new ${one})`);
  const fact = dice.pick([
    `${after} <= ${size(one)} + ${dice.below(3)}`,
    `${after} <= max 4 (${size(other)})`,
    `${after} >= ${size(one)} - 1`,
    `${after} = ${size(one)}`,
    `${after} <= 4`,
  ]);
  const cost = dice.pick(['?', '?', '9', `9 + 9 * max 0 (${size(other)})`]);
  const takes = parameters.map((each) => `(${each} : ${T.text})`).join(' -> ');
  const claim = `[@@@amor {| val ${name} : ${takes} -[${cost}]-> (r : ${result.text} | ${fact}) |}]`;
  const statements = Array.from({ length: 1 + dice.below(2) }, () => replaceable(`${g.statement()}; `, ''));
  const body = statements.join('') + (result === T ? g.expression(T) : '()');
  const type = arrow(
    parameters.map(() => T),
    result,
  );
  return [`${claim}\nlet ${name} ${parameters.join(' ')} = ${body}`, [name, type]];
}
