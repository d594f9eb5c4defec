import type { Effort } from '../../arith/witness/attempts.js';
import { type Fact, linesOf } from '../../arith/witness/proofs/proof.js';
import type { Sequent, WitnessSearch } from '../../arith/witness/witness-search.js';
import type { Line, Summand, Witness } from '../../kernel/logic/witness.js';
import { assume } from '../../kernel/terms/context.js';
import { TRUE } from '../../kernel/terms/types.js';

/** `line`, where `count` more lines come first. Line 0 stays the negated goal. */
function moved(line: Line, count: number): Line {
  const at = (index: number): number => (index === 0 ? 0 : index + count);
  switch (line[0]) {
    case 'part':
      return ['part', at(line[1]), line[2]];
    case 'resolve':
      return ['resolve', at(line[1]), line[2].map(at)];
    case 'rewrite':
      return ['rewrite', at(line[1]), at(line[2]), line[3], line[4]];
    case 'sum':
      return ['sum', line[1].map((summand) => summand.with(1, summand[1].map(at)) as Summand)];
    default:
      return line;
  }
}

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
    first.push(...linesOf(given[line[1] - context.size - 1].proof).map((own) => moved(own, count)));
    numbers.set(line[1], first.length);
  }
  const rest = found.lines.map((line): Line => {
    const number = line[0] === 'fact' ? numbers.get(line[1]) : undefined;
    return number === undefined ? moved(line, first.length) : ['resolve', number, []];
  });
  return { open: false, lines: [...first, ...rest] };
}
