import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { certificate, datatype, define, given, inFormat2, LIST } from '../dsl/declarations.js';
import * as e from '../dsl/expressions.js';
import * as t from '../dsl/nodes.js';
import { leftOpen, TCons, TDes, TErase, TInt, TSub, TVar } from '../dsl/steps.js';
import { accepts, asks, cannotRead, concludes, refuses } from '../dsl/verdicts.js';

const { int, unit, alpha } = t;
const charged = (name, types, ...charges) => t.node('data', { name, types, terms: charges.map(t.term) });
const stream = (...charges) => charged('stream', [], ...charges);
const thunk = (need, result) => t.arrow(unit, result, { need });
const [c, n, m] = ['c', 'n', 'm'].map((name) => t.variable(name));

const STREAM = datatype('stream', [], { End: [], More: [int, thunk(0, stream())] });
const NUMBERS = ['c', 'n', 'm'].map((name) => given(name));
const claim = (declarations, ...definition) =>
  inFormat2([LIST, STREAM, ...NUMBERS, ...declarations, define('it', ...definition)]);

const weakened = (from, to, open, more = []) =>
  claim([...more, given('x', from)], to, 'x', TSub({ type: to, witnesses: leftOpen(open) }, TVar()));

/** Builds the only constructor of `box[c]`, which has the field `declared`, from a value of the type `found`. */
function boxing(declared, found, more = [], types = []) {
  const box = datatype('box', types.length > 0 ? [alpha] : [], { Box: [declared, thunk(0, int)] });
  const type = charged('box', types, c);
  const values = [given('x', found), given('y', thunk(c, int))];
  return claim([...more, box, ...values], type, e.construct('Box', 'x', 'y'), TCons({ type }, TVar(), TVar()));
}

test('a constructor that holds a function needs room, and its fields have one step less', () => {
  const type = stream(c, n, m);
  const more = (tail, open) =>
    claim(
      [given('tail', tail)],
      type,
      e.construct('More', 1, 'tail'),
      TCons({ type, witnesses: leftOpen(open) }, TInt(), TVar()),
    );
  const shorter = stream(c, t.minus(n, m), m);
  asks(more(thunk(c, shorter), 1), '⊨ m <= n');
  refuses(more(thunk(c, shorter), 0), 'no witness that the stream is no longer than its type allows');
  refuses(more(thunk(c, type), 1), 'an operand has the wrong type');
  refuses(more(thunk(t.plus(c, 1), shorter), 1), 'an operand has the wrong type');
  concludes(claim([], type, e.construct('End'), TCons({ type })), '⊢ [0]_End stream[c, n, m]');
});

test('only the branch of such a constructor knows that there was room', () => {
  const body = e.match('x', ['End', [], 'x'], ['More', ['head', 'tail'], 'x']);
  const branches = [0, 1].map(() => TErase(TSub({ type: stream(c, m, 1), witnesses: leftOpen(1) }, TVar())));
  asks(
    claim([given('x', stream(c, n, 1))], stream(c, m, 1), body, TDes(TVar(), ...branches)),
    'End = x ⊨ n <= m',
    'More (head, tail) = x, n >= 1 ⊨ n <= m',
  );
});

test('a subtype costs no more, is no longer, and has no smaller a step', () => {
  asks(weakened(stream(c), stream(n), 1), '⊨ c <= n');
  asks(weakened(stream(c), stream(), 1), '⊨ c <= 0');
  asks(weakened(stream(0, n, c), stream(0, m, 1), 2), '⊨ n <= m', '⊨ c >= 1');
  accepts(weakened(stream(c, n, 1), stream(c), 0));
  asks(weakened(stream(c), stream(c, n, 1), 2), '⊨ n >= 0', '⊨ false');
});

test('a charge goes on the last arrow, through tuples and plain data, and onto data that has none', () => {
  const curried = (last) => t.arrow(int, t.arrow(int, int, { need: last }), { need: 2 });
  accepts(boxing(curried(3), curried(t.plus(c, 3))));
  accepts(boxing(t.product(int, t.list(t.costing(0))), t.product(int, t.list(t.costing(c)))));
  accepts(boxing(stream(), stream(c)));
  accepts(boxing(stream(5), stream(5)));
  refuses(boxing(stream(5), stream(c)), 'an operand has the wrong type');
});

test('a charge goes into no argument, and into no type argument', () => {
  const taking = (argument) => (need) => t.arrow(argument, int, { need });
  for (const [free, dear] of [
    [t.costing(0), t.costing(c)],
    [stream(), stream(c)],
  ]) {
    accepts(boxing(taking(free)(0), taking(free)(c)));
    refuses(boxing(taking(free)(0), taking(dear)(c)), 'an operand has the wrong type');
  }
  accepts(boxing(alpha, t.costing(0), [], [t.costing(0)]));
  refuses(boxing(alpha, t.costing(c), [], [t.costing(0)]), 'an operand has the wrong type');
  const sink = [datatype('sink', [alpha], { Sink: [t.arrow(alpha, int)] })];
  const declared = t.data('sink', t.costing(0));
  accepts(boxing(declared, charged('sink', [t.costing(0)], c), sink));
  refuses(boxing(declared, charged('sink', [t.costing(c)], c), sink), 'an operand has the wrong type');
});

test('only a datatype that holds functions has charges, which are numbers in scope', () => {
  const having = (type) => claim([], type, 'c', TVar());
  refuses(having(charged('list', [t.costing(0)], 1)), 'list declares no function to charge for');
  refuses(having(stream(true)), 'a term has the wrong sort');
  refuses(having(stream(t.variable('stray'))), 'stray is not in scope');
  cannotRead(having(stream(1, 2)), 'the parts of a data');
  cannotRead(having(stream(1, 2, 3, 4)), 'the parts of a data');
  const own = datatype('loop', [], { Stop: [], Loop: [thunk(0, charged('loop', [], 1))] });
  refuses(inFormat2([own]), 'loop declares no function to charge for');
});

test('format 1 has no charges, and a statement says where functions are taken to be free', () => {
  cannotRead(certificate([STREAM, given('x', stream(1))]), 'a charge on a datatype');
  const { statement } = accepts(inFormat2([STREAM, given('x', stream()), given('y', stream(2, 3, 1))]));
  assert.match(statement, 'val x : stream[0]\n');
  assert.match(statement, 'val y : stream[2, 3]\n');
});

test.run();
