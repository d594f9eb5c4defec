import type { Theorem } from '../../kernel/logic/theory.js';
import type { Condition } from '../../kernel/rules/judgment.js';
import { minus } from '../../kernel/terms/arithmetic.js';
import type { Context } from '../../kernel/terms/context.js';
import { not } from '../../kernel/terms/facts.js';
import type { Term } from '../../kernel/terms/node.js';
import type { Rational } from '../../kernel/terms/rational.js';
import { open } from '../../kernel/terms/substitution.js';
import { variable } from '../../kernel/terms/terms.js';
import { REAL, ZERO } from '../../kernel/terms/types.js';
import { Budget, withinLimits } from '../algebra/budget.js';
import { hasFolded, spelledOut } from '../algebra/folded.js';
import { variablesOf } from '../algebra/subterms.js';
import { type Coefficient, coefficientsOf, Sizes } from '../algebra/templates.js';
import { hasUnknowns } from '../algebra/unknowns.js';
import { factsOf, linkedFacts, liveFacts } from '../conditions/linked-facts.js';
import { casesOf } from './cases.js';
import { LemmaIndex } from './lemma-index.js';
import { LinearProgram, type LogarithmLaws } from './program.js';

/**
 * Chooses the unknown coefficients of a derivation. Each side condition is split into cases (`cases.ts`) and linear
 * regions (`linearise.ts`), each of which adds constraints to one linear program (`program.ts`). If a function that
 * ticks once for each element is given the cost `a * len l + b`, the cons case requires `a ≥ 1` and the empty one
 * `b ≥ 0`; minimising gives `len l`.
 */

export type Constraint = Pick<Condition, 'context' | 'goal' | 'sides'>;

export type Solution =
  | { values: Map<Term, Rational> }
  /** `conflict` holds `failed` and the other conditions that stand against it. It is empty if the steps ran out.
   * No product of sizes of a higher `degree` has a part in it. If `failed` has nothing in hand at some point, `owed` are
   * the unknowns that it owes there beside a constant. */
  | { failed: Constraint; conflict: Constraint[]; degree?: number; owed?: Term[] };

const LONG_ROW = 100;
const SHORT_AMOUNT = 40;
const FEW_CASES = 8;
const CASES_IN_A_TURN = 8;
const DEFAULT_STEPS = 3_000_000;

/** `amount ≥ 0` where `premises` hold. */
interface Inequality {
  premises: Term[];
  amount: Term;
}

/** Inequalities that together give `goal`, as far as it is made of comparisons. */
function inequalitiesOf(goal: Term, premises: Term[], depth = 0): Inequality[] {
  const { kind, terms } = goal;
  if (kind === 'and') return terms.flatMap((part) => inequalitiesOf(part, premises, depth));
  if (kind === 'nonnegative' || kind === 'positive') return [{ premises, amount: terms[0] }];
  if (kind === 'zero') return [terms[0], minus(ZERO, terms[0])].map((amount) => ({ premises, amount }));
  if (kind === 'all')
    return inequalitiesOf(open(terms[0], [variable(`%any${depth}`, goal.types[0])]), premises, depth + 1);
  const chosen = kind === 'or' ? terms.find((part) => part.kind === 'nonnegative' && hasUnknowns(part)) : undefined;
  if (!chosen) return [];
  const others = terms.filter((other) => other !== chosen).map((other) => not(other));
  return inequalitiesOf(chosen, [...premises, ...others], depth);
}

/** Whether there are many conditions, and hardly any of them is in another branch than the one before. */
function isLongRow(conditions: readonly Constraint[]): boolean {
  const turns = conditions.filter(({ context }, i) => i > 0 && context.size < conditions[i - 1].context.size);
  return conditions.length > LONG_ROW && turns.length * 20 < conditions.length;
}

/** An amount by its coefficients, with the sizes that are left in those, and where each size stands among them. */
interface LongGoal {
  coefficients: Coefficient[];
  sizes: Term[];
  places: number[];
}

/** Nothing for a short amount. That is unfolded whole, so that the sizes which cancel out bring no facts and no cases. */
function longGoal(amount: Term, budget: Budget): LongGoal | undefined {
  if (amount.terms.length <= SHORT_AMOUNT && !hasFolded(amount)) return undefined;
  const numbered = new Sizes(budget);
  const all = coefficientsOf(numbered.templateOf(amount));
  const length = all.reduce((total, { factors }) => total + factors.length, 0);
  if (length <= SHORT_AMOUNT) return undefined;
  const coefficients = hasFolded(amount) ? numbered.sorted(all) : all;
  const sizes: Term[] = [];
  const places: number[] = [];
  for (const coefficient of coefficients)
    for (const atom of coefficient.sizes.atoms) places[atom] ??= sizes.push(numbered.terms[atom]) - 1;
  return { coefficients, sizes, places };
}

/** Whether linear reasoning shows `goal`, within the steps left. No witness is made. */
export function follows(lemmas: LemmaIndex, context: Context, goal: Term, budget: Budget): boolean {
  return casesOf(linkedFacts([...factsOf(context), not(goal)], [goal]), [goal], lemmas, budget).next().done === true;
}

/** Adds the cases of `condition` to `program`. It pauses each time that their number, which it gives, has doubled. */
function* impose(
  condition: Constraint,
  program: LinearProgram<Constraint>,
  lemmas: LemmaIndex,
  budget: Budget,
): Generator<number, undefined> {
  const { context, goal, sides } = condition;
  const known = liveFacts(context, sides ? [goal, sides.available, sides.needed] : [goal]);
  budget.spend(known.length);
  // Unknowns that cancel out leave a condition that still decides whether there is a solution.
  const isOpen = sides !== undefined && hasUnknowns(sides.available);
  const parts = isOpen ? [{ premises: [], amount: minus(sides.available, sides.needed) }] : inequalitiesOf(goal, []);
  const hasLaws = program.laws !== undefined;
  for (const { premises, amount } of parts) {
    const long = hasLaws ? undefined : longGoal(amount, budget);
    const targets = long?.sizes ?? [spelledOut(amount)];
    const facts = linkedFacts([...known, ...premises], targets);
    // A real variable may be the leftover of a join, which the facts define by unknowns.
    const isJoined = (): boolean => variablesOf(amount).some(({ sort }) => sort === REAL) && facts.some(hasUnknowns);
    if (!isOpen && !hasUnknowns(amount) && !isJoined()) continue;
    let cases = 0;
    for (const { region, targets: values } of casesOf(facts, targets, lemmas, budget, hasLaws)) {
      if (long) program.requireTemplate(region, long.coefficients, (size) => values[long.places[size]], condition);
      else program.requireSigned(region, values[0], condition);
      // A template that fails mostly does so in one of the first cases.
      if (++cases >= (long ? 2 : FEW_CASES) && (cases & (cases - 1)) === 0) yield cases;
    }
  }
}

/**
 * Finds values, all at least 0, for the unknowns in which `conditions` are linear, and makes each of `objectives` in
 * turn as small as it can be. Conditions that no unknown bears on are not looked at. Nothing here is trusted: the
 * values are a proposal, for which witnesses must still be found.
 */
export function solveCoefficients(
  lemmas: Iterable<Theorem> | LemmaIndex,
  conditions: readonly Constraint[],
  objectives: Iterable<Term>,
  budget = new Budget(DEFAULT_STEPS),
  laws?: LogarithmLaws,
): Solution {
  const index = lemmas instanceof LemmaIndex ? lemmas : new LemmaIndex(lemmas);
  const program = new LinearProgram<Constraint>(budget, laws);
  let current = conditions[0];
  const solution = withinLimits((): Solution => {
    // In a long row the last conditions ask the most, so that once they are met the others need no pivots.
    const inOrder = isLongRow(conditions) ? conditions.toReversed() : conditions;
    const queue = inOrder.map((condition) => ({ condition, batches: impose(condition, program, index, budget) }));
    for (const entry of queue) {
      current = entry.condition;
      for (let isDone = false; !isDone; ) {
        const { done, value: cases } = entry.batches.next();
        const conflict = program.conflict(current);
        if (conflict) return { failed: current, ...conflict };
        // In a large program, the first cases of all conditions come before the many others of one.
        const waits = !done && cases >= CASES_IN_A_TURN && program.isLazy;
        if (waits) queue.push(entry);
        isDone = done || waits;
      }
    }
    return { values: program.solution(objectives) };
  });
  return solution ?? { failed: current, conflict: [] };
}
