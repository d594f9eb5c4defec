import type { Effort } from '../../arith/witness/attempts.js';
import { type Fact, linesOf } from '../../arith/witness/proofs/proof.js';
import type { Sequent, WitnessSearch } from '../../arith/witness/witness-search.js';
import type { Line, Witness } from '../../kernel/logic/witness.js';
import { assume } from '../../kernel/terms/context.js';
import { TRUE } from '../../kernel/terms/types.js';
import { renumbered } from '../steps/renumber.js';

/** A witness that may also use `facts`, whose proofs make no assumption. It derives those that it uses first. */
export function findGiven(
  search: WitnessSearch,
  { context, goal }: Sequent,
  facts: readonly Fact[],
  effort: Effort,
): Witness | undefined {
  const given = facts.filter(({ term }) => term !== TRUE);
  const found = search.find({ context: given.map(({ term }) => term).reduce(assume, context), goal }, effort);
  if (!found) return undefined;
  const first: Line[] = [];
  const numbers = new Map<number, number>();
  for (const line of found.lines) {
    if (line[0] !== 'fact' || line[1] <= context.size || numbers.has(line[1])) continue;
    const count = first.length;
    first.push(...linesOf(given[line[1] - context.size - 1].proof).map((own) => renumbered(own, count)));
    numbers.set(line[1], first.length);
  }
  const rest = found.lines.map((line): Line => {
    const number = line[0] === 'fact' ? numbers.get(line[1]) : undefined;
    return number === undefined ? renumbered(line, first.length) : ['resolve', number, []];
  });
  return { open: false, lines: [...first, ...rest] };
}
