import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { show } from '../../../src/kernel/print/terms.js';
import { verifyCertificate } from '../../../src/kernel/verify.js';
import { certificate, LENGTH, LIST, lemmas } from '../dsl/declarations.js';
import * as t from '../dsl/nodes.js';
import { added, OPEN } from '../dsl/steps.js';
import { accepts, refuses } from '../dsl/verdicts.js';

const { int, alpha, atLeast, above, equal } = t;
const [m, n] = ['m', 'n'].map((name) => t.variable(name));
const [p, q] = ['p', 'q'].map((name) => t.variable(name, t.real));
const [a, b] = ['a', 'b'].map((name) => t.variable(name, t.bool));
const xs = t.variable('xs', t.list(int));
const ANY_LIST = t.variable('xs', t.list(alpha));
const NO_CONTRADICTION = 'the witness does not end in a contradiction';

function proving(fact, witness) {
  const earlier = { typeParameters: [alpha], variables: [ANY_LIST, m], fact: atLeast(t.length(ANY_LIST, alpha), m) };
  const claim = lemmas({ variables: [m, n, p, q, a, b, xs], fact, witnesses: [witness] });
  return [LIST, LENGTH, ...(witness.open ? [lemmas({ name: 'long', ...earlier, witnesses: [OPEN] })] : []), claim];
}

/** An open witness in which `premises` are the lines from 1 on, and `line` comes next. */
function after(premises, line) {
  const parts = premises.map((_, i) => ['part', 0, i]);
  return proving(t.not(t.and(...premises, a, b)), { open: [...parts, line] });
}

function derives(premises, line, expected) {
  let last;
  const { message } = verifyCertificate(certificate(after(premises, line)), { condition: (c) => (last = c.facts) });
  assert.is(message, undefined);
  assert.is(show(last.at(-1)), expected);
}

test('a witness refutes the negation of its goal', () => {
  accepts(proving(t.implies(atLeast(n, 1), atLeast(n, 0)), [['part', 0, 0], ['part', 0, 1], added(1, 2)]));
});

test('a witness that is empty or stops short shows nothing', () => {
  refuses(proving(atLeast(n, 0), []), NO_CONTRADICTION);
  refuses(proving(atLeast(n, 0), [added(0)]), NO_CONTRADICTION);
});

test('a line uses only lines in force', () => {
  refuses(proving(atLeast(n, 0), [added(1)]), 'the witness uses line 1, which is not in force');
  const closed = [['assume', t.term(false)], added(0), ['assume', t.term(false)], ['close'], ['resolve', 4, []]];
  refuses(proving(atLeast(n, 0), closed), 'the witness uses line 4, which is not in force');
});

test('"fact" takes a fact of the context, and not a variable', () => {
  for (const position of [0, 5, 99]) refuses(after([], ['fact', position]), `has no fact at position ${position}`);
});

test('"axiom" takes as many terms as the axiom has, of its sorts', () => {
  derives([], ['axiom', 'trichotomy', [n, t.number(0)]], 'n = 0 || n >= 1 || n < 0');
  refuses(after([], ['axiom', 'max', [n]]), 'the axiom max takes 2 terms');
  refuses(after([], ['axiom', 'division', [p, n]]), 'a term has the wrong sort');
  refuses(after([], ['axiom', 'instance', [atLeast(n, 0), n]]), 'only a universal fact has instances');
  refuses(after([], ['axiom', 'shape', [n]]), 'only a tuple or a value of a datatype has a shape');
  refuses(after([], ['axiom', 'powerRange', [t.number(0), n]]), 'the base of a power must be');
});

test('"instance" and "choice" keep to the sort of the binder', () => {
  const integers = t.all(int, t.or(atLeast(t.bound(0), 1), atLeast(0, t.bound(0))));
  refuses(after([], ['axiom', 'instance', [integers, t.number('1/2')]]), 'a term has the wrong sort');
  refuses(after([], ['axiom', 'choice', [atLeast(n, 0)]]), 'a choice needs a universal fact');
});

test('"lemma" instantiates types and terms', () => {
  derives([], ['lemma', 'long', [int], [xs, n]], 'n <= length xs');
  refuses(after([], ['lemma', 'other', [], []]), 'no lemma other has been proved');
  refuses(after([], ['lemma', 'long', [], [xs, n]]), 'the number of type arguments is wrong');
  refuses(after([], ['lemma', 'long', [int], [xs]]), 'the number of terms to put in is wrong');
  refuses(after([], ['lemma', 'long', [int], [xs, p]]), 'a term has the wrong sort');
});

test('"equation" takes one that the measure has', () => {
  derives([], ['equation', 'length', 0, [int], [xs]], '[] <> xs || length xs = 0');
  refuses(after([], ['equation', 'length', 2, [int], [xs]]), 'length has no equation 2');
  refuses(after([], ['equation', 'size', 0, [], []]), 'size has no equation 0');
});

test('"part" takes a part of a conjunction, and not of a disjunction', () => {
  refuses(after([t.or(a, b)], ['part', 1, 0]), 'the witness takes a part that is not there');
  refuses(after([], ['part', 0, 2]), 'the witness takes a part that is not there');
});

test('"resolve" strikes out only the disjuncts that are refuted', () => {
  const premises = [t.or(atLeast(n, 1), atLeast(m, 1), atLeast(p, 1)), atLeast(0, n), atLeast(m, 1), atLeast(1, p)];
  derives(premises, ['resolve', 1, [2, 3, 4]], 'm >= 1 || p >= 1');
});

test('"rewrite" needs the equality, and puts no real for an integer', () => {
  derives([atLeast(t.abs(n), 5), equal(n, m)], ['rewrite', 1, 2, n, m], 'abs m >= 5');
  refuses(after([atLeast(n, 5), atLeast(n, m)], ['rewrite', 1, 2, n, m]), 'rewrites with an equality that it lacks');
  refuses(after([atLeast(n, 5), equal(n, p)], ['rewrite', 1, 2, n, p]), 'a term has the wrong sort');
});

test('"sum" is an equality, an inequality or a strict one, as its lines allow', () => {
  derives([equal(p, 1), equal(q, 2)], added(1, 2), 'p + q = 3');
  derives([equal(p, 1), atLeast(q, 2)], added(1, 2), 'p + q >= 3');
  derives([above(p, 1), atLeast(q, 2)], added(1, 2), 'p + q > 3');
});

test('"sum" multiplies lines, an equality by any term, and an inequality by a square', () => {
  const summand = (...parts) => ['sum', [parts]];
  derives([above(p, 0), atLeast(q, 0)], summand('1', [1, 2]), 'p * q >= 0');
  derives([above(p, 0), above(q, 0)], summand('1', [1, 2]), 'p * q > 0');
  derives([equal(p, 0)], summand('-1', [1], q), 'p * q = 0');
  derives([above(p, 0)], summand('1', [1], q), 'p * q ^ 2 >= 0');
  derives([], summand('1', [], q), 'q ^ 2 >= 0');
});

test('"sum" refuses a factor that is not positive, and a line that is no comparison', () => {
  for (const factor of ['-1', '0']) {
    refuses(after([above(p, 0)], ['sum', [[factor, [1]]]]), 'a factor that is not positive');
  }
  refuses(after([t.not(equal(p, 0))], added(1)), 'the witness adds up a line that is not a comparison');
});

test('only integers are rounded', () => {
  const between = (x) => t.implies(above(x, 0), atLeast(x, 1));
  const witness = [['part', 0, 0], ['part', 0, 1], added(1, 2)];
  accepts(proving(between(n), witness));
  refuses(proving(between(p), witness), NO_CONTRADICTION);
});

test('an assumption that leads to false gives its negation', () => {
  const lines = [['assume', atLeast(n, 0)], added(0, 1), ['close']];
  refuses(proving(atLeast(n, 0), lines), NO_CONTRADICTION);
  const [part0, part1] = [0, 1].map((i) => ['part', 0, i]);
  const cases = [part0, part1, ['assume', atLeast(n, 0)], added(2, 3), ['close'], added(1, 3)];
  accepts(proving(t.implies(atLeast(n, 1), atLeast(n, 0)), cases));
});

test('each assumption is closed, and only after a contradiction', () => {
  refuses(proving(atLeast(n, 0), [['assume', t.term(false)]]), 'an assumption of the witness is still in force');
  refuses(proving(atLeast(n, 0), [['assume', t.term(true)], ['close']]), 'a case of the witness does not end in');
  refuses(proving(atLeast(n, 0), [['close']]), 'the witness closes an assumption that it did not make');
});

test('the lines of an open witness are checked all the same', () => {
  refuses(proving(atLeast(n, 0), { open: [added(7)] }), 'not in force');
});

test.run();
