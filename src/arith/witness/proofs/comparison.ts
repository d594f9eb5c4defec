import type { Summand } from '../../../kernel/logic/witness.js';
import { ONE } from '../../../kernel/terms/arithmetic.js';
import { atLeast, not } from '../../../kernel/terms/facts.js';
import type { Term } from '../../../kernel/terms/node.js';
import { Rational } from '../../../kernel/terms/rational.js';
import { ZERO } from '../../../kernel/terms/types.js';
import { floor } from '../../algebra/integers.js';
import {
  addMultiple,
  constantPart,
  hasIntegerAtoms,
  isIntegral,
  leadingCoefficient,
  monomialCount,
  multiple,
  type Poly,
  polyOf,
  primitiveFactor,
  product,
  shifted,
  termOf,
} from '../../algebra/poly.js';
import { assumed, closed, derived, type Fact, type Proof } from './proof.js';

export type Relation = 'zero' | 'nonnegative' | 'positive';

/** A proved comparison with 0. `poly` is exactly the polynomial that the kernel finds on that line. */
export interface Comparison {
  readonly poly: Poly;
  readonly relation: Relation;
  readonly proof: Proof;
  /** What an inequality is the plain sum of, so that a later sum can take these and save its line. */
  readonly addends?: readonly Addend[];
}

/** As a `Summand` of the kernel. */
export interface Addend {
  readonly factor: Rational;
  readonly of: readonly Comparison[];
  readonly extra?: Term;
}

export function isComparison({ kind }: Term): boolean {
  return kind === 'zero' || kind === 'nonnegative' || kind === 'positive';
}

export function comparisonOf({ term, proof }: Fact): Comparison {
  return { poly: polyOf(term.terms[0]), relation: term.kind as Relation, proof };
}

/** `poly = 0`, with the sign that the kernel gives it. */
export function equation(poly: Poly, proof: Proof): Comparison {
  const flips = leadingCoefficient(poly).sign < 0;
  return { poly: flips ? multiple(poly, Rational.minusOne) : poly, relation: 'zero', proof };
}

export function holds(relation: Relation, { sign }: Rational): boolean {
  return sign === 0 ? relation !== 'positive' : sign > 0 && relation !== 'zero';
}

/** Whether it is true or false, if it is constant. */
export function truthOf({ poly, relation }: Pick<Comparison, 'poly' | 'relation'>): boolean | undefined {
  return monomialCount(poly) === 0 ? holds(relation, constantPart(poly)) : undefined;
}

function isEquality({ relation }: Comparison): boolean {
  return relation === 'zero';
}

function relationOf(addends: readonly Addend[]): Relation {
  let relation: Relation = 'zero';
  for (const { of, extra } of addends) {
    if (of.some(isEquality)) continue;
    if (!extra && of.every((factor) => factor.relation === 'positive')) return 'positive';
    relation = 'nonnegative';
  }
  return relation;
}

function totalOf(addends: readonly Addend[]): Poly {
  const total = new Map<Term, Rational>();
  for (const { factor, of, extra } of addends) {
    const factors = of.map(({ poly }) => poly);
    if (extra) factors.push(polyOf(extra));
    if (extra && !of.some(isEquality)) factors.push(polyOf(extra));
    addMultiple(total, factors.length === 0 ? polyOf(ONE) : factors.reduce(product), factor);
  }
  return total;
}

/** `addends`, with each plain sum in them replaced by its own addends. */
function flattened(addends: readonly Addend[]): Addend[] {
  const flat: Addend[] = [];
  const alone = new Map<Comparison, Rational>();
  const pending = [...addends];
  for (const addend of pending) {
    const { factor, of, extra } = addend;
    const only = of.length === 1 && !extra ? of[0] : undefined;
    if (!only) flat.push(addend);
    else if (!only.addends) alone.set(only, alone.get(only)?.plus(factor) ?? factor);
    else for (const inner of only.addends) pending.push({ ...inner, factor: inner.factor.times(factor) });
  }
  for (const [only, factor] of alone) if (factor.sign !== 0) flat.push({ factor, of: [only] });
  return flat;
}

function sumProof(addends: readonly Addend[]): Proof {
  const premises: Proof[] = [];
  for (const { of } of addends) for (const { proof } of of) premises.push(proof);
  return derived(premises, (at) => [
    'sum',
    addends.map(({ factor, of, extra }): Summand => {
      const lines = of.map(({ proof }) => at(proof));
      return extra ? [factor, lines, extra] : [factor, lines];
    }),
  ]);
}

/** The kernel's `sum` line. A caller that has the total already passes it. */
export function sum(addends: readonly Addend[], total = totalOf(addends)): Comparison {
  const relation = relationOf(addends);
  const proof = sumProof(addends);
  if (relation === 'zero') return equation(total, proof);
  if (relation === 'nonnegative' || !isIntegral(total)) return { poly: total, relation, proof, addends };
  return { poly: shifted(total, Rational.minusOne), relation: 'nonnegative', proof };
}

/** `false`, from addends whose sum is a false comparison of constants. */
export function absurdity(addends: readonly Addend[]): Proof {
  return sumProof(flattened(addends));
}

export function once(comparison: Comparison): Addend {
  return { factor: Rational.one, of: [comparison] };
}

/** What an inequality over integers says with its constant rounded down, given that its coefficients are integers. */
function rounded(inequality: Comparison): Comparison {
  const constant = constantPart(inequality.poly);
  const poly = shifted(inequality.poly, Rational.of(floor(constant)).minus(constant));
  const assumption = assumed(inequality.proof.level + 1, () => not(atLeast(termOf(poly), ZERO)));
  const below = shifted(multiple(poly, Rational.minusOne), Rational.minusOne);
  const contradiction = absurdity([
    once(inequality),
    once({ poly: below, relation: 'nonnegative', proof: assumption }),
  ]);
  return { poly, relation: 'nonnegative', proof: closed(assumption, contradiction) };
}

/** An inequality that is not constant, with coprime coefficients, and as tight as whole numbers make it. */
export function tightened(inequality: Comparison): Comparison {
  if (isEquality(inequality)) return inequality;
  const factor = primitiveFactor(inequality.poly);
  const scaled = factor === Rational.one ? inequality : sum([{ factor, of: [inequality] }]);
  return constantPart(scaled.poly).isInteger || !hasIntegerAtoms(scaled.poly) ? scaled : rounded(scaled);
}

/** `false`, if `equality` has no solution in whole numbers because of a common divisor, as in `2 * n = 1`. */
export function indivisible(equality: Comparison): Proof | undefined {
  const { poly } = equality;
  if (!poly.has(ONE) || !hasIntegerAtoms(poly)) return undefined;
  const factor = primitiveFactor(poly);
  if (constantPart(poly).times(factor).isInteger) return undefined;
  const weakened = sum([
    { factor, of: [equality] },
    { factor: Rational.one, of: [], extra: ZERO },
  ]);
  return absurdity([once(rounded(weakened)), { factor: factor.negated(), of: [equality] }]);
}
