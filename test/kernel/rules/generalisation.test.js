// A cell that had two types would let a costly function go in at one, and come out free at the other.
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { verifyCertificate } from '../../../src/kernel/verify.js';
import { assumption, define, external, inFormat2, LIST, recursive } from '../dsl/declarations.js';
import * as e from '../dsl/expressions.js';
import * as t from '../dsl/nodes.js';
import { TAbs, TApp, TCons, TEffect, TInt, TLet, TPair, TVar } from '../dsl/steps.js';
import { accepts, refuses } from '../dsl/verdicts.js';

const { int, unit, alpha, arrow, ref } = t;
const general = { typeParameters: [alpha] };
const REASON = 'a definition that may make a cell cannot be generalised';

const ITEMS = t.list(alpha);
const MAKER = arrow(unit, ref(ITEMS));
const NIL = e.construct('[]');
const EMPTY = e.operate('ref', NIL);
const empty = () => TEffect({ type: ITEMS }, TCons({ type: ITEMS }));
const atAlpha = () => TVar({ types: [alpha], name: 'instance' });
const MAKE = define('make', MAKER, e.fun('u', EMPTY), TAbs({ type: MAKER }, empty()), general);

/** let it = maker () */
const calling = (maker, type = ref(ITEMS)) =>
  define('it', type, e.apply(maker, e.tuple()), TApp(atAlpha(), TPair()), general);

test('a `let` does not generalise a new cell, even inside a pre-value', () => {
  const local = (bound, proof) =>
    inFormat2([LIST, define('it', int, e.letIn('r', bound, 0), TLet({ types: [alpha] }, proof, TInt()))]);
  accepts(local(e.fun('u', EMPTY), TAbs({ type: MAKER }, empty())));
  refuses(local(EMPTY, empty()), 'only a pre-value can be generalised');
  refuses(local(e.tuple(1, EMPTY), TPair(TInt(), empty())), 'only a pre-value can be generalised');
  refuses(
    local(e.operate('Exception.fresh', e.text('E')), TEffect({ type: alpha }, TInt({ name: 's' }))),
    'only a pre-value',
  );
});

test('nor does a definition', () => {
  refuses(inFormat2([LIST, define('it', ref(ITEMS), EMPTY, empty(), general)]), REASON);
  accepts(inFormat2([LIST, define('it', ref(int), e.operate('ref', 0), TEffect({ type: int }, TInt()))]));
});

test('nor one whose cell is hidden in a closure', () => {
  const type = arrow(unit, ITEMS);
  const body = e.letIn('r', EMPTY, e.fun('u', e.operate('!', 'r')));
  const proof = TLet(empty(), TAbs({ type }, TEffect({ type: ITEMS }, TVar())));
  refuses(inFormat2([LIST, define('it', type, body, proof, general)]), REASON);
});

test('a function that makes cells is generalised, but not a call of it, under any name', () => {
  const alias = define('alias', MAKER, 'make', atAlpha(), general);
  accepts(inFormat2([LIST, MAKE, alias]));
  refuses(inFormat2([LIST, MAKE, calling('make')]), REASON);
  refuses(inFormat2([LIST, MAKE, alias, calling('alias')]), REASON);
});

test('nor a call of a function that reaches it later in its recursive group', () => {
  const first = ['first', MAKER, e.fun('u', e.apply('second', 'u')), TAbs({ type: MAKER }, TApp(atAlpha(), TVar()))];
  const second = ['second', MAKER, e.fun('u', EMPTY), TAbs({ type: MAKER }, empty())];
  const group = recursive([...first, general], [...second, general]);
  accepts(inFormat2([LIST, group]));
  refuses(inFormat2([LIST, group, calling('first')]), REASON);
});

test('a call that can make no cell is generalised, beside definitions that do', () => {
  const type = arrow(unit, ITEMS);
  const nothing = () => [type, e.fun('u', NIL), TAbs({ type }, TCons({ type: ITEMS }))];
  accepts(inFormat2([LIST, MAKE, define('nothing', ...nothing(), general), calling('nothing', ITEMS)]));
  accepts(inFormat2([LIST, MAKE, recursive(['nothing', ...nothing(), general]), calling('nothing', ITEMS)]));
});

test('what is assumed at all types may make a cell, whether or not its type shows one', () => {
  const accessors = t.product(arrow(alpha, unit), arrow(unit, alpha));
  for (const type of [ref(ITEMS), accessors])
    refuses(inFormat2([LIST, assumption('make', arrow(unit, type), general), calling('make', type)]), REASON);
});

test('an external, or what is assumed at one type, makes no cell at a type variable', () => {
  const body = e.letIn('_', e.apply('make', e.tuple()), NIL);
  const after = (foreign, callee) =>
    inFormat2([LIST, foreign, define('it', ITEMS, body, TLet(TApp(callee, TPair()), TCons({ type: ITEMS })), general)]);
  accepts(after(external('make', arrow(alpha, ref(int)), general), TVar({ types: [unit], name: 'instance' })));
  assert.is(verifyCertificate(after(assumption('make', arrow(unit, ref(int))), TVar())).status, 'conditional');
  refuses(inFormat2([LIST, external('make', MAKER, general)]), 'cannot have a type variable');
});

test('an external neither takes nor gives a cell of functions', () => {
  for (const holder of [ref, t.array, t.exception]) {
    accepts(inFormat2([external('it', arrow(holder(alpha), arrow(t.exn, holder(int))), general)]));
    refuses(inFormat2([external('it', arrow(holder(t.costing(0)), unit))]), 'cannot take a function');
    refuses(inFormat2([external('it', arrow(unit, holder(t.costing(0))))]), 'cannot hold a function');
  }
});

test.run();
