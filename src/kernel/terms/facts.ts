import { spend } from '../limits.js';
import { check } from '../refusal.js';
import { constantOf, minus, numericSort, ONE } from './arithmetic.js';
import { intern, sortNodes, type Term, type Type } from './node.js';
import { BOOL, checkSort, checkValueTypes, erase, FALSE, INT, isNumeric, TRUE, UNIT, ZERO } from './types.js';

/** Facts are in negation normal form, and a comparison of numbers compares one polynomial with 0. */

export function truth(value: boolean): Term {
  return value ? TRUE : FALSE;
}

function junction(kind: 'and' | 'or', facts: readonly Term[]): Term {
  const decisive = kind === 'and' ? FALSE : TRUE;
  const parts = new Set<Term>();
  for (const fact of facts) {
    checkSort(fact, BOOL);
    spend(1 + fact.terms.length);
    for (const part of fact.kind === kind ? fact.terms : [fact]) parts.add(part);
  }
  if (parts.has(decisive)) return decisive;
  const terms = [...parts];
  return terms.length === 1 ? terms[0] : intern(kind, { terms }, BOOL);
}

export function and(facts: readonly Term[]): Term {
  return junction('and', facts);
}

export function or(facts: readonly Term[]): Term {
  return junction('or', facts);
}

export function not(fact: Term, negations = new Map<Term, Term>()): Term {
  checkSort(fact, BOOL);
  if (fact.kind === 'not') return fact.terms[0];
  if (fact.kind === 'nonnegative') return above(ZERO, fact.terms[0]);
  if (fact.kind === 'positive') return atLeast(ZERO, fact.terms[0]);
  if (fact.kind !== 'and' && fact.kind !== 'or') return intern('not', { terms: [fact] }, BOOL);
  const dual = fact.kind === 'and' ? or : and;
  const negation = negations.get(fact) ?? dual(fact.terms.map((part) => not(part, negations)));
  negations.set(fact, negation);
  return negation;
}

export function implies(premise: Term, conclusion: Term): Term {
  return or([not(premise), conclusion]);
}

/** `a ≥ b` */
export function atLeast(a: Term, b: Term): Term {
  const difference = minus(a, b);
  const value = constantOf(difference);
  return value ? truth(value.sign >= 0) : intern('nonnegative', { terms: [difference] }, BOOL);
}

/** `a > b`. Between integers that is `a ≥ b + 1`, which is all the integer reasoning that there is. */
export function above(a: Term, b: Term): Term {
  const difference = minus(a, b);
  if (difference.sort === INT) return atLeast(difference, ONE);
  const value = constantOf(difference);
  return value ? truth(value.sign > 0) : intern('positive', { terms: [difference] }, BOOL);
}

function equalNumbers(a: Term, b: Term): Term {
  const difference = minus(a, b);
  const value = constantOf(difference);
  if (value) return truth(value.sign === 0);
  const leadsWithMinus = difference.kind === 'sum' && difference.numbers[1].sign < 0;
  return intern('zero', { terms: [leadsWithMinus ? minus(b, a) : difference] }, BOOL);
}

/** `a = b`, at any sort. Constructors are distinct and injective. */
export function equal(a: Term, b: Term): Term {
  spend(3);
  if (isNumeric(a)) return equalNumbers(a, b);
  checkSort(b, a.sort);
  if (a === b || a.sort === UNIT) return TRUE;
  if (a === TRUE || a === FALSE) return a === TRUE ? b : not(b);
  if (b === TRUE || b === FALSE) return equal(b, a);
  if (a.kind === b.kind && (a.kind === 'tuple' || a.kind === 'construct')) {
    return a.symbol === b.symbol ? and(a.terms.map((part, i) => equal(part, b.terms[i]))) : FALSE;
  }
  return intern('equal', { terms: sortNodes([a, b]) }, BOOL);
}

export function conditional(condition: Term, whenTrue: Term, whenFalse: Term): Term {
  checkSort(condition, BOOL);
  const sort = isNumeric(whenTrue) ? numericSort([whenTrue, whenFalse]) : whenTrue.sort;
  checkSort(whenFalse, sort);
  if (!isNumeric(whenTrue)) checkValueTypes([sort]);
  if (condition === TRUE || whenTrue === whenFalse) return whenTrue;
  return condition === FALSE ? whenFalse : intern('if', { terms: [condition, whenTrue, whenFalse] }, sort);
}

/** `body`, which is under a binder, holds for every value of `sort`. Every sort has a value. */
export function all(sort: Type, body: Term): Term {
  checkSort(body, BOOL);
  return body === TRUE || body === FALSE ? body : intern('all', { types: [erase(sort)], terms: [body] }, BOOL);
}

/** A value at which the universal `fact` fails, if it fails anywhere. */
export function choice(fact: Term): Term {
  check(fact.kind === 'all', 'a choice needs a universal fact');
  return intern('choice', { terms: [fact] }, fact.types[0]);
}
