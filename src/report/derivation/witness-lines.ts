import type { Line, Summand } from '../../kernel/logic/witness.js';
import { showName } from '../../kernel/print/terms.js';
import type { CheckedCondition } from '../../kernel/replay.js';
import { not } from '../../kernel/terms/facts.js';
import type { Term } from '../../kernel/terms/node.js';
import { Rational } from '../../kernel/terms/rational.js';
import { exactly } from './wording.js';

/** One line of a witness, as a person reads it. `depth` counts the assumptions in force. */
export interface WitnessLine {
  depth: number;
  fact: Term;
  reason: string;
}

/** A side condition's goal. One about potential keeps its two sides, where the normal form would cancel them. */
export function showGoal({ goal, sides }: CheckedCondition, show: (term: Term) => string = exactly): string {
  return sides ? `${show(sides.needed)} <= ${show(sides.available)}` : show(goal);
}

/**
 * The lines of a witness, from the negated goal to `false`. Reasons count them from 1, and no number is used twice,
 * though the certificate gives those of a closed case out again.
 */
export function witnessLines({ goal, witness, facts }: CheckedCondition): WitnessLine[] {
  const lines: WitnessLine[] = [{ depth: 0, fact: not(goal), reason: 'suppose that it fails' }];
  const inForce = [1];
  const isEquality = (index: number): boolean => lines[inForce[index] - 1].fact.kind === 'zero';
  const assumptions: number[] = [];
  const cite = (index: number): string => `(${inForce[index]})`;
  for (const [i, line] of witness.lines.entries()) {
    if (line[0] === 'assume') assumptions.push(inForce.length);
    const closed = line[0] === 'close' ? assumptions.pop() : undefined;
    lines.push({ depth: assumptions.length, fact: facts[i], reason: reasonFor(line, { cite, isEquality }, closed) });
    inForce.length = closed ?? inForce.length;
    inForce.push(lines.length);
  }
  return lines;
}

/** The lines in force, by the certificate's numbers. */
interface Earlier {
  cite(index: number): string;
  isEquality(index: number): boolean;
}

function reasonFor(line: Line, earlier: Earlier, closed = 0): string {
  const { cite } = earlier;
  switch (line[0]) {
    case 'fact':
      return 'known here';
    case 'axiom':
      return `axiom ${line[1]}`;
    case 'lemma':
      return `lemma ${showName(line[1])}`;
    case 'equation':
      return `definition of ${showName(line[1])}`;
    case 'part':
      return `part of ${cite(line[1])}`;
    case 'resolve':
      return `${cite(line[1])}, given ${line[2].map(cite).join(', ') || 'nothing'}`;
    case 'rewrite':
      return `${cite(line[1])}, rewritten with ${cite(line[2])}`;
    case 'sum':
      return `adding up ${line[1].map((summand, i) => showSummand(summand, i === 0, earlier)).join(' ') || 'nothing'}`;
    case 'assume':
      return 'suppose';
    case 'close':
      return `as ${cite(closed)} is impossible`;
  }
}

function showSummand([factor, lines, extra]: Summand, isFirst: boolean, { cite, isEquality }: Earlier): string {
  const size = factor.sign < 0 ? factor.negated() : factor;
  const factors = [...(size.compare(Rational.one) === 0 ? [] : [`${size}`]), ...lines.map(cite)];
  if (extra) factors.push(`(${exactly(extra)})${lines.some(isEquality) ? '' : ' ^ 2'}`);
  return `${factor.sign < 0 ? '- ' : isFirst ? '' : '+ '}${factors.join(' * ') || '1'}`;
}
