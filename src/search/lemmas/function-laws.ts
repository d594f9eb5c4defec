import { atomsOf, monomialOf, polyOf, termOf } from '../../arith/algebra/poly.js';
import { constant, minus, ONE, plus, times } from '../../kernel/terms/arithmetic.js';
import { all, atLeast, equal, implies } from '../../kernel/terms/facts.js';
import type { Measure, Term } from '../../kernel/terms/node.js';
import { apply, bound, lambda, variable } from '../../kernel/terms/terms.js';
import { REAL, ZERO } from '../../kernel/terms/types.js';
import { application, everywhereAbove } from './lower-bounds.js';

/** Statements that relate a measure with a function parameter, such as `total`, at different functions. */

/** A fact for all values of the measure's parameters, followed by `more` variables. */
export interface Law {
  more: Term[];
  fact: Term;
}

/** The measure with `body`, which is under a binder, for its parameter at `index`. */
function withFunction(member: Measure, index: number, body: Term): Term {
  return application(member, member.parameters.with(index, lambda(member.parameters[index].sort.types[0], body)));
}

const factor = (): Term => variable('factor%', REAL);

/** `m (fun x -> k * p x + q x) = k * m p + m q - k * m (fun _ -> 0)` */
export function linearity(member: Measure, index: number): Law {
  const p = member.parameters[index];
  const [k, q] = [factor(), variable('other%', p.sort)];
  const x = bound(0, p.sort.types[0]);
  const whole = withFunction(member, index, plus(times(k, apply(p, x)), apply(q, x)));
  const scaledPart = times(k, minus(application(member), withFunction(member, index, ZERO)));
  return { more: [k, q], fact: equal(whole, plus(scaledPart, withFunction(member, index, apply(q, x)))) };
}

/** `m (fun _ -> k) = k * size` */
export function constancy(member: Measure, index: number, size: Term): Law {
  return { more: [factor()], fact: equal(withFunction(member, index, factor()), times(factor(), size)) };
}

/** `m (fun _ -> 0) = 0` */
export function vanishing(member: Measure, index: number): Law {
  return { more: [], fact: equal(withFunction(member, index, ZERO), ZERO) };
}

/** If `q x ≤ p x` for every x, then `m q ≤ m p`. */
export function monotony(member: Measure, index: number): Law {
  const p = member.parameters[index];
  const q = variable('other%', p.sort);
  const smaller = application(member, member.parameters.with(index, q));
  const premise = everywhereAbove(p, (x) => apply(q, x));
  return { more: [q], fact: implies(premise, atLeast(application(member), smaller)) };
}

/** If `p x + q x ≤ 1` for every x, then `m p + m q ≤ m (fun _ -> 1)`: no element is counted twice. So also for more `ways`. */
export function disjointness(member: Measure, index: number, ways: number): Law {
  const p = member.parameters[index];
  const more = Array.from({ length: ways - 1 }, (_, i) => variable(`other%${i || ''}`, p.sort));
  const x = bound(0, p.sort.types[0]);
  const together = plus(...[p, ...more].map((q) => application(member, member.parameters.with(index, q))));
  const premise = all(x.sort, atLeast(ONE, plus(...[p, ...more].map((q) => apply(q, x)))));
  return { more, fact: implies(premise, atLeast(withFunction(member, index, ONE), together)) };
}

/** `p`, `k` and `q` such that `function_` is `fun x -> k * p x + q x`, with `p` a plain product; unless it is one itself. */
export function decompose(function_: Term): [p: Term, k: Term, q: Term] | undefined {
  if (function_.kind !== 'lambda') return undefined;
  const [domain] = function_.types;
  const [body] = function_.terms;
  const rest = polyOf(body);
  const [first] = [...rest].sort(([a], [b]) => b.loose - a.loose);
  if (!first) return undefined;
  const [monomial, coefficient] = first;
  const varying = monomialOf(atomsOf(monomial).filter(({ loose }) => loose > 0));
  if (varying === body) return undefined;
  if (varying === ONE) return [lambda(domain, ONE), body, lambda(domain, ZERO)];
  rest.delete(monomial);
  const fixed = monomialOf(atomsOf(monomial).filter(({ loose }) => loose === 0));
  return [lambda(domain, varying), times(constant(coefficient), fixed), lambda(domain, termOf(rest))];
}

/** The values, free of its argument, that a function with this `body` chooses among. They may well bound it. */
export function constantCases(body: Term): Term[] {
  if (body.loose === 0) return [body];
  if (body.kind === 'if') return body.terms.slice(1).flatMap(constantCases);
  return body.kind === 'min' || body.kind === 'max' ? body.terms.flatMap(constantCases) : [];
}
