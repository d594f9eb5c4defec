import { subterms } from '../../arith/algebra/subterms.js';
import { measureCalls } from '../../arith/conditions/measures.js';
import { instanceAt } from '../../arith/witness/instances/lemmas.js';
import { axiomFact, cited, type Fact } from '../../arith/witness/proofs/proof.js';
import type { Statement } from '../../kernel/logic/induction.js';
import { rankHypothesis } from '../../kernel/logic/induction.js';
import type { Condition } from '../../kernel/rules/judgment.js';
import { integer, minus, ONE, plus, quot } from '../../kernel/terms/arithmetic.js';
import { Scope } from '../../kernel/terms/context.js';
import type { Measure, Term } from '../../kernel/terms/node.js';
import { INT } from '../../kernel/terms/types.js';

/** Guesses where to use the hypothesis of an induction on a rank. Matching finds those that a measure's calls suggest. */

const TWO = integer(2);
/** A step often works only from some small value on, and the values below it are taken one by one. */
const SMALL_VALUES = [0, 1, 2, 3, 4, 5].map(integer);

/** Sets of facts to try a case with, the likeliest first. */
export function likelyInstances({ context }: Condition, statement: Statement): Fact[][] {
  const { variables, fact, rank } = statement;
  const term = rank && rankHypothesis(statement, rank);
  const position = context.since(Scope.empty()).find(({ entry }) => entry === term)?.size;
  if (!rank || !term || !position) return [[]];
  const hypothesis: Fact = { term, proof: cited(['fact', position]) };
  const counter = variables.find((variable) => variable.sort === INT && subterms(rank).has(variable));
  if (!counter) return [[]];
  const at = (value: Term): Fact => variables.with(variables.indexOf(counter), value).reduce(instanceAt, hypothesis);
  const rises = rank.kind === 'sum' && rank.numbers[rank.terms.indexOf(counter) + 1].sign < 0;
  const previous = at(rises ? plus(counter, ONE) : minus(counter, ONE));
  if (measureCalls([fact]).some(({ symbol }) => (symbol as Measure).rank)) return [[], [previous]];
  const small = SMALL_VALUES.map((value) => axiomFact('trichotomy', [rank, value]));
  const hasLogarithm = [...subterms(fact)].some(({ kind }) => kind === 'log2' || kind === 'clog2');
  const halves = hasLogarithm ? [[at(quot(counter, TWO))]] : [];
  return [[previous], ...halves, [previous, ...small], [at(minus(counter, TWO)), ...small]];
}
