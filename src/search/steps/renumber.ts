import type { Line, Summand } from '../../kernel/logic/witness.js';

/** `line`, in a witness where `count` more lines come first, and the negated goal is the line `negation`. */
export function renumbered(line: Line, count: number, negation = 0): Line {
  const at = (index: number): number => (index === 0 ? negation : index + count);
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
