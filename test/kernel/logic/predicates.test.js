import { test } from 'uvu';
import { certificate, inFormat2, lemmas } from '../dsl/declarations.js';
import * as t from '../dsl/nodes.js';
import { leftOpen } from '../dsl/steps.js';
import { asks, cannotRead, refuses } from '../dsl/verdicts.js';

const { int } = t;
const predicate = (domain) => t.node('predicate', { types: [domain] });
const [p, n] = [t.variable('p', predicate(int)), t.variable('n')];
const isPositive = t.lambda(int, t.atLeast(t.bound(0), 1));
const claim = (fact, variables = [p, n]) => [lemmas({ variables, fact, witnesses: leftOpen(1) })];

test('a predicate at a value is a fact', () => {
  asks(inFormat2(claim(t.apply(p, n))), '⊨ p n');
  asks(inFormat2(claim(t.apply(isPositive, n))), '⊨ n >= 1');
});

test('a predicate has its own domain, gives no number, and is no part of a value', () => {
  refuses(inFormat2(claim(t.apply(p, true))), 'wrong sort');
  refuses(inFormat2(claim(t.atLeast(t.apply(p, n), 0))), 'wrong sort');
  refuses(inFormat2(claim(t.equal(p, t.lambda(int, 0)))), 'wrong sort');
  refuses(inFormat2(claim(t.equal(t.tuple(p, n), t.tuple(p, 0)))), 'cannot be part of a value');
  refuses(inFormat2(claim(false, [t.variable('q', predicate(t.real))])), 'cannot be part of a value');
});

test('format 1 has no predicates', () => {
  cannotRead(certificate(claim(t.apply(p, n))), 'a predicate needs version 2');
  cannotRead(certificate(claim(t.apply(isPositive, n), [n])), 'a predicate needs version 2');
});

test.run();
