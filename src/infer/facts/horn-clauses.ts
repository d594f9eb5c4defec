import type { Budget } from '../../arith/algebra/budget.js';
import { leastMultiple } from '../../arith/algebra/integers.js';
import { Monomial, type Sum, sumOf } from '../../arith/algebra/monomials.js';
import { type Case, casesOf } from '../../arith/coefficients/cases.js';
import type { LemmaIndex } from '../../arith/coefficients/lemma-index.js';
import { linkedFacts, liveFacts } from '../../arith/conditions/linked-facts.js';
import type { Condition } from '../../kernel/rules/judgment.js';
import { ONE } from '../../kernel/terms/arithmetic.js';
import type { Measure, Term } from '../../kernel/terms/node.js';
import { conjuncts } from '../../search/terms/parts.js';
import { unit, type Vector } from './cone.js';
import type { Clause, Instance, Relation } from './invariants.js';

/** Reads linear clauses off side conditions in which markers stand for the facts that are to be found. */

/** The coefficients that each of `sums` has for `monomials`, all scaled alike to be integers. */
export function vectorsOf(sums: Sum[], monomials: Monomial[]): Vector[] {
  const scale = sums.flatMap((sum) => [...sum.values()]).reduce((all, n) => leastMultiple(all, n.denominator), 1n);
  return sums.map((sum) =>
    monomials.map((monomial) => sum.get(monomial)).map((n) => (n ? (n.numerator * scale) / n.denominator : 0n)),
  );
}

function clauseOf({ region, targets: [goal], predicates }: Case, relations: ReadonlyMap<unknown, Relation>): Clause {
  const marks = [goal, ...predicates.filter(({ symbol }) => relations.has(symbol))];
  const values = marks.map(({ terms }) => [ONE, ...terms].map((term) => region.inBasis(region.reduce(sumOf(term)))));
  const facts = region.remaining.map((fact) => region.inBasis(fact));
  const monomials = [...new Set([Monomial.one, ...[...values.flat(), ...facts].flatMap((sum) => [...sum.keys()])])];
  const [conclusion, ...premises] = marks.map(
    ({ symbol }, i): Instance => ({
      relation: relations.get(symbol) as Relation,
      values: vectorsOf(values[i], monomials),
    }),
  );
  const signs = monomials.flatMap((monomial, i) =>
    i > 0 && region.isSigned(monomial) ? [unit(monomials.length, i)] : [],
  );
  const isCurved = monomials.some(({ atoms }) => atoms.length > 1 || atoms[0]?.kind === 'power');
  const dimension = monomials.length;
  return { dimension, facts: [...signs, ...vectorsOf(facts, monomials)], premises, conclusion, isCurved };
}

export function clausesOf(
  conditions: readonly Condition[],
  marked: readonly (Relation & { marker: Measure })[],
  lemmas: LemmaIndex,
  budget: Budget,
): Clause[] {
  const relations = new Map<unknown, Relation>(marked.map((relation) => [relation.marker, relation]));
  return conditions.flatMap(({ context, goal }) => {
    const marks = conjuncts(goal).filter(({ symbol }) => relations.has(symbol));
    const cases = (mark: Term): Case[] => [
      ...casesOf(linkedFacts(liveFacts(context, [mark]), [mark]), [mark], lemmas, budget),
    ];
    return marks.flatMap(cases).map((each) => clauseOf(each, relations));
  });
}
