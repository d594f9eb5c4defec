import type { Definition } from '../../kernel/certificate.js';
import { boundsBelow, type Sense } from '../../kernel/rules/senses.js';
import { max, minus, plus } from '../../kernel/terms/arithmetic.js';
import type { Term } from '../../kernel/terms/node.js';
import { Rational } from '../../kernel/terms/rational.js';
import { open } from '../../kernel/terms/substitution.js';
import { arrowParts, isNumeric, ZERO } from '../../kernel/terms/types.js';
import { sampleValues } from '../../run/inputs/samples.js';
import type { LogicValue, TermEvaluator } from '../../run/terms/evaluate.js';
import { Interval } from '../../run/terms/interval.js';
import type { Value } from '../../run/value.js';
import { BinderNames } from '../derivation/binders.js';
import { pick } from './inputs.js';

const MAX_GHOST_TRIES = 40;

/** What a type says about a call with all of its arguments. */
export interface CallClaim {
  sense: Sense;
  ghosts: Term[];
  /** Each is a variable, or a tuple of them. */
  parameters: Term[];
  requires: Term[];
  result?: Term;
  /** Over all the arrows of a curried function: the most that the call needs in hand, or from below, what it spends. */
  bound: Term;
}

type Valuation = Map<Term, LogicValue>;

export function claimOf(definition: Definition, sense: Sense): CallClaim {
  const names = new BinderNames(definition.type);
  const claim: CallClaim = { sense, ghosts: [], parameters: [], requires: [], bound: ZERO };
  let spent = ZERO;
  let { type } = definition;
  while (type.kind === 'forall' || type.kind === 'arrow') {
    const [xHint, yHint = '_'] = type.label.split(' ');
    const x = names.term(xHint, type.types[0]);
    (type.kind === 'forall' ? claim.ghosts : claim.parameters).push(x);
    claim.requires.push(open(type.terms[0], [x]));
    const result = open(type.types[1], [x]);
    if (type.kind === 'arrow') {
      const { need, left } = arrowParts(type);
      const peak = plus(spent, open(need, [x]));
      if (need !== ZERO) claim.bound = claim.bound === ZERO ? peak : max(claim.bound, peak);
      claim.result = names.term(yHint, result);
      spent = minus(peak, open(left, [x, claim.result]));
    }
    type = result;
  }
  return boundsBelow(sense) ? { ...claim, bound: spent } : claim;
}

function assign(valuation: Valuation, pattern: Term, value: Value): void {
  if (pattern.kind === 'variable') valuation.set(pattern, value);
  else for (const [i, part] of pattern.terms.entries()) assign(valuation, part, (value as Value[])[i]);
}

/** The bound on a call, once its result is known. It has the first ghosts that meet the type's facts, if there are any. */
export function boundOn(
  { sense, ghosts, parameters, requires, result, bound }: CallClaim,
  values: Value[],
  size: number,
  evaluator: TermEvaluator,
  mostSteps: number,
): ((value: Value | undefined) => number | undefined) | undefined {
  const valuation: Valuation = new Map();
  for (const [i, parameter] of parameters.entries()) assign(valuation, parameter, values[i]);
  const amounts = [...new Set([0, 1, 2, size, size + 1, 2 * size + 2])].sort((a, b) => a - b);
  const tries = Math.min(amounts.length ** ghosts.length, MAX_GHOST_TRIES);
  for (let attempt = 0; attempt < tries && evaluator.steps < mostSteps; attempt++) {
    for (const [i, ghost] of ghosts.entries()) {
      const value = ghostValue(ghost, pick(amounts, attempt, i));
      if (value !== undefined) valuation.set(ghost, value);
    }
    if (!requires.every((fact) => evaluator.holds(fact, valuation))) continue;
    if (!boundsBelow(sense)) {
      const amount = evaluator.amount(bound, valuation);
      if (amount) return () => Math.max(amount.toNumber(), 0);
      continue;
    }
    return (value) => {
      if (value === undefined) return undefined;
      if (result) assign(valuation, result, value);
      return evaluator.amount(bound, valuation)?.toNumber();
    };
  }
  return undefined;
}

function ghostValue(ghost: Term, amount: number): LogicValue | undefined {
  if (ghost.sort.kind === 'predicate') return () => true;
  if (ghost.sort.kind === 'mapping') return () => new Interval(Rational.of(BigInt(amount)));
  return isNumeric(ghost) ? BigInt(amount) : sampleValues([ghost.sort], amount, 0)?.[0];
}
