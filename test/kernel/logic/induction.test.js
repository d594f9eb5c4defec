import { test } from 'uvu';
import { cases, datatype, LENGTH, LIST, lemmas, measures } from '../dsl/declarations.js';
import * as t from '../dsl/nodes.js';
import { added, leftOpen } from '../dsl/steps.js';
import { accepts, asks, refuses } from '../dsl/verdicts.js';

const { int, alpha } = t;
const [xs, ys, rest] = ['xs', 'ys', 'rest'].map((name) => t.variable(name, t.list(int)));
const [x, n] = ['x', 'n'].map((name) => t.variable(name));
const split = (list) => cases(list, [[]], [[x, rest]]);
const isLong = (list, bound) => t.atLeast(t.length(list), bound);
const lemma = (fields) => [LIST, LENGTH, lemmas({ variables: [xs], fact: isLong(xs, 0), ...fields })];

test('induction proves that a length is at least 0', () => {
  const empty = [
    ['fact', 2],
    ['equation', 'length', 0, [int], [xs]],
    ['resolve', 2, [1]],
    [
      'sum',
      [
        ['1', [0]],
        ['1', [3]],
      ],
    ],
  ];
  const longer = [
    ['fact', 4],
    ['equation', 'length', 1, [int], [xs, x, rest]],
    ['resolve', 2, [1]],
    ['fact', 5],
    [
      'sum',
      [
        ['1', [0]],
        ['1', [4]],
        ['-1', [3]],
      ],
    ],
  ];
  accepts(lemma({ on: 0, cases: split(xs), witnesses: [empty, longer] }));
});

test('the hypothesis is at the proper parts only, with the other variables generalised', () => {
  asks(
    lemma({ variables: [n, xs], fact: isLong(xs, n), on: 1, cases: split(xs), witnesses: leftOpen(2) }),
    '[] = xs ⊨ n <= length xs',
    'x :: rest = xs, forall (x : int). x <= length rest ⊨ n <= length xs',
  );
});

test('there is no hypothesis without a variable, without a split, or from a split of another variable', () => {
  const unaided = ['[] = ys ⊨ length xs >= 0', 'x :: rest = ys ⊨ length xs >= 0'];
  asks(lemma({ variables: [xs, ys], cases: split(ys), witnesses: leftOpen(2) }), ...unaided);
  asks(lemma({ variables: [xs, ys], on: 0, cases: split(ys), witnesses: leftOpen(2) }), ...unaided);
  asks(lemma({ on: 0, witnesses: leftOpen(1) }), '⊨ length xs >= 0');
});

test('lemmas of one group are assumed at the parts of their own sorts, through nested datatypes', () => {
  const rose = t.data('rose');
  const [tree, children] = [t.variable('tree', rose), t.variable('children', t.list(rose))];
  const [as, a, more] = [t.variable('items', t.list(alpha)), t.variable('a', alpha), t.variable('more', t.list(alpha))];
  const group = lemmas(
    {
      name: 'ofTrees',
      variables: [tree],
      fact: t.atLeast(t.call('size', [], tree), 1),
      on: 0,
      cases: cases(tree, [[children]]),
      witnesses: leftOpen(1),
    },
    {
      name: 'ofLists',
      typeParameters: [alpha],
      variables: [as],
      fact: t.atLeast(t.length(as, alpha), 0),
      on: 0,
      cases: cases(as, [[]], [[a, more]]),
      witnesses: leftOpen(2),
    },
  );
  const size = measures({ name: 'size', parameters: [tree], body: t.number(1) });
  asks(
    [LIST, LENGTH, datatype('rose', [], { Rose: [t.list(rose)] }), size, group],
    'Rose children = tree, length children >= 0 ⊨ size tree >= 1',
    '[] = items ⊨ length items >= 0',
    'a :: more = items, length more >= 0 ⊨ length items >= 0',
  );
});

test('a lemma cannot use itself, or another of its group', () => {
  const using = (name) => [[['lemma', name, [], []]]];
  refuses([lemmas({ fact: false, witnesses: using('claim') })], 'no lemma claim has been proved');
  const group = lemmas({ name: 'a', fact: true }, { name: 'b', fact: false, witnesses: using('a') });
  refuses([group], 'no lemma a has been proved');
});

test('each case needs its own witness, and no case may be missing', () => {
  refuses(lemma({ on: 0, cases: split(xs), witnesses: leftOpen(1) }), 'no witness that the lemma holds');
  refuses(lemma({ on: 0, cases: split(xs), witnesses: leftOpen(3) }), 'a witness for no side condition');
  refuses(lemma({ on: 0, cases: cases(xs) }), 'a match needs one branch for each constructor');
});

test('a lemma is a fact about its own variables, with a name of its own', () => {
  refuses(lemma({ on: 1 }), 'the induction is on a variable that the lemma does not have');
  refuses(lemma({ fact: isLong(ys, 0) }), 'ys is not in scope');
  refuses(lemma({ variables: [t.variable('a', alpha)], fact: true }), "'a is not in scope");
  refuses(lemma({ fact: 1, witnesses: [[added(0)]] }), 'a term has the wrong sort');
  refuses([lemmas({ fact: true }), lemmas({ fact: true })], 'claim is defined already');
});

test.run();
