import { hasUnknowns } from '../../arith/algebra/unknowns.js';
import { constantOf, max, min, minus, ONE, Polynomial, plus } from '../../kernel/terms/arithmetic.js';
import { BUILDERS } from '../../kernel/terms/build.js';
import { and } from '../../kernel/terms/facts.js';
import type { Term, Type } from '../../kernel/terms/node.js';
import { Rational } from '../../kernel/terms/rational.js';
import { arrow, arrowParts, type Charges, chargesOf, erase, TRUE, ZERO } from '../../kernel/terms/types.js';
import type { Elimination } from './elimination.js';
import { conjuncts, monomials } from './parts.js';
import { isChargeable, withCharges } from './streams.js';
import { shapesOf, template } from './template.js';

/** Types of one sort differ only in their arrows and charges. These functions move among them. */

const arrowsWithin = new WeakMap<Type, boolean>();
const costsWithin = new WeakMap<Type, boolean>();

export function hasArrow(type: Type): boolean {
  if (type.types.length === 0) return false;
  let found = arrowsWithin.get(type);
  if (found === undefined) {
    found = type.kind === 'arrow' || type.types.some(hasArrow);
    arrowsWithin.set(type, found);
  }
  return found;
}

/** Whether a value of this sort is or holds a function, so that its type has costs to find. */
export function hasCosts(type: Type): boolean {
  let found = costsWithin.get(type);
  if (found === undefined) {
    found = type.kind === 'arrow' || isChargeable(type) || type.types.some(hasCosts);
    costsWithin.set(type, found);
  }
  return found;
}

export function withParts(type: Type, types: Type[]): Type {
  return BUILDERS[type.kind]({ ...type, types }) as Type;
}

/** Whether `a - b` has no negative coefficient, so that `a` is the larger wherever the atoms are sizes. */
export function dominates(a: Term, b: Term): boolean {
  return monomials(minus(a, b)).every(([, coefficient]) => coefficient.sign > 0);
}

export function largest(terms: readonly Term[]): Term {
  return terms.reduce((a, b) => (constantOf(minus(a, b)) || (a !== ZERO && b !== ZERO) ? max(a, b) : plus(a, b)));
}

/** Each monomial at the least coefficient that it has in any of `terms`. */
export function leastCoefficients(terms: readonly Term[]): Term {
  const tables = terms.map((term) => new Map(monomials(term)));
  const least = new Polynomial();
  for (const monomial of new Set(tables.flatMap((table) => [...table.keys()]))) {
    const coefficients = tables.map((table) => table.get(monomial) ?? Rational.zero);
    least.add(
      monomial,
      coefficients.reduce((a, b) => (a.compare(b) < 0 ? a : b)),
    );
  }
  return least.toTerm();
}

/** A need that is at least each of `needs`. A linear program cannot see into a `max`, so for it that is a template. */
export function covering(needs: readonly Term[]): Term {
  return needs.some(hasUnknowns) ? template(shapesOf(needs), () => false) : largest(needs);
}

/** Charges that each of `all` is within. A step is 0, 1, or the one ghost that lies between. */
export function commonCharges(all: readonly Charges[], choose: (terms: Term[]) => Term = covering): Charges {
  const steps = all.map(({ step }) => step);
  const step = steps.includes(ZERO) ? ZERO : (steps.find((each) => each !== ONE) ?? ONE);
  const common = (terms: Term[]): Term => (new Set(terms).size === 1 ? terms[0] : choose(terms));
  const length = step === ZERO ? ZERO : common(all.map((each) => each.length));
  return { cost: common(all.map(({ cost }) => cost)), length, step };
}

/** A supertype of all of `types`. `choose` gives a need that covers the needs of all. */
export function commonType(types: readonly Type[], choose: (needs: Term[]) => Term = covering): Type {
  const [first] = types;
  if (types.every((type) => type === first)) return first;
  if (types.some((type) => type.kind === 'forall')) return types.find((type) => type.kind !== 'forall') ?? first;
  const common = (index: number): Type =>
    commonType(
      types.map((type) => type.types[index]),
      choose,
    );
  if (first.kind !== 'arrow') {
    const parts = withParts(
      first,
      first.types.map((_, i) => common(i)),
    );
    return first.kind === 'data' ? withCharges(parts, commonCharges(types.map(chargesOf), choose)) : parts;
  }
  const arrows = types.map(arrowParts);
  const lefts = arrows.map(({ left }) => left);
  const areComparable = lefts.every((left) => constantOf(minus(left, lefts[0])));
  return arrow({
    label: arrows.find(({ label }) => label !== '_ _')?.label ?? first.label,
    argument: (arrows.find(({ argument }) => argument !== erase(argument)) ?? arrows[0]).argument,
    requires: and(arrows.map(({ requires }) => requires)),
    need: choose(arrows.map(({ need }) => need)),
    result: common(1),
    ensures: and(
      conjuncts(arrows[0].ensures).filter((fact) => arrows.every(({ ensures }) => conjuncts(ensures).includes(fact))),
    ),
    left: areComparable ? lefts.reduce((a, b) => min(a, b)) : ZERO,
  });
}

/** A supertype of `type` with no stray variable. `lastResort` gives a need for which the facts show no upper bound. */
export function confined(type: Type, scope: Elimination, lastResort: (need: Term) => Term): Type {
  const resolved = scope.resolved(type);
  if (!scope.isStray(resolved)) return resolved;
  const inner = (part: Type): Type => confined(part, scope, lastResort);
  if (resolved.kind === 'forall') return erase(resolved);
  if (resolved.kind === 'data') {
    const { cost, length, step } = chargesOf(resolved);
    const longest = scope.isStray(step) ? undefined : scope.bound(length, 1);
    const charges = {
      cost: scope.bound(cost, 1) ?? lastResort(cost),
      length: longest ?? ZERO,
      step: longest ? step : ZERO,
    };
    return withCharges(withParts(resolved, resolved.types.map(inner)), charges);
  }
  if (resolved.kind !== 'arrow') return withParts(resolved, resolved.types.map(inner));
  const { label, argument, requires, need, result, ensures, left } = arrowParts(resolved);
  return arrow({
    label,
    argument: scope.isStray(argument) ? erase(argument) : argument,
    requires: scope.isStray(requires) ? TRUE : requires,
    need: scope.bound(need, 1) ?? lastResort(need),
    result: inner(result),
    ensures: and(conjuncts(ensures).filter((fact) => !scope.isStray(fact))),
    left: scope.isStray(left) ? ZERO : left,
  });
}
