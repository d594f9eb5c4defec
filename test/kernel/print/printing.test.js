import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { datatype, define, given, LENGTH, LIST, lemmas, measures } from '../dsl/declarations.js';
import * as e from '../dsl/expressions.js';
import * as t from '../dsl/nodes.js';
import * as by from '../dsl/steps.js';
import { accepts, edited } from '../dsl/verdicts.js';

const { int, real, bound, costing } = t;
const { literal, TAbs, TInt, TLet, TOp, TTickp } = by;
const [m, n] = ['m', 'n'].map((name) => t.variable(name));
const lastOf = (input) => accepts(input).statement.trimEnd().split('\n\n').at(-1);
const typeText = (type) =>
  lastOf([LIST, LENGTH, given('m'), given('n'), given('f', type)])
    .split('\n')[0]
    .slice(8);
const termText = (term) => typeText(costing(term)).slice('int -['.length, -']-> int'.length);

test('the statement has each datatype, measure, lemma and definition', () => {
  const spend = define('spend', costing(1), e.fun('x', e.tick(1, 0)), TAbs({ type: costing(1) }, TTickp(TInt())));
  const expected = `type 'a list = [] | ( :: ) of 'a * 'a list

measure length (xs : 'a list) =
  match xs with
  | [] -> 0
  | x :: rest -> length rest + 1

lemma claim (n : int) : true

val spend : int -[1]-> int
let spend = fun x -> tick 1; 0
`;
  assert.is(accepts([LIST, LENGTH, lemmas({ variables: [n], fact: true }), spend]).statement, expected);
});

test('the source text is never printed, and the metric is', () => {
  const text = edited([given('n')], (json) =>
    Object.assign(json, { metric: 'calls', sources: [{ module: '', text: 'lie' }] }),
  );
  assert.is(accepts(text).statement, '(* with the ticks of the metric calls *)\n\nval n : int\nlet n = failwith ""\n');
});

test('terms have the brackets that their reading needs', () => {
  assert.is(termText(t.times(t.rem(m, n), n)), '(m mod n) * n');
  assert.is(termText(t.rem(m, t.times(2, n))), 'm mod (2 * n)');
  assert.is(termText(t.times(t.power(2, n), t.power(2, n))), '(2 ^ n) ^ 2');
  assert.is(termText(t.power(2, t.plus(n, 1))), '2 ^ (n + 1)');
  assert.is(termText(t.max(-1, t.minus(0, n))), 'max (-1) (0 - n)');
  assert.is(termText(t.plus(1, t.conditional(t.above(m, n), m, 0))), '(if n < m then m else 0) + 1');
  assert.is(termText(t.times('1/2', t.plus(m, n))), '(m + n) / 2');
});

test('types have the brackets that their reading needs', () => {
  assert.is(typeText(t.arrow(costing(1), costing(2))), '(int -[1]-> int) -> int -[2]-> int');
  assert.is(typeText(t.list(t.product(int, costing(1)))), '(int * (int -[1]-> int)) list');
});

test('a ghost is shown as nat or cost only if its fact says so', () => {
  const ghost = (sort, fact) => typeText(t.forall('c', sort, fact, costing(bound(1, sort))));
  assert.is(ghost(int, t.atLeast(bound(0), 0)), 'forall (c : nat). int -[c]-> int');
  assert.is(ghost(real, t.atLeast(bound(0, real), 0)), 'forall (c : cost). int -[c]-> int');
  assert.is(ghost(real, true), 'forall (c : real). int -[c]-> int');
  assert.is(ghost(int, t.atLeast(n, 0)), 'forall (c : int | n >= 0). int -[c]-> int');
});

test('a ghost over a datatype named nat is not shown as a natural number', () => {
  const overDatatype = t.forall('c', t.data('nat'), true, costing(1));
  assert.match(lastOf([datatype('nat', [], { Z: [] }), given('f', overDatatype)]), '(c : nat (* the datatype *))');
});

test("a ghost is not shown as nat where that is a datatype's name", () => {
  const natural = t.forall('c', int, t.atLeast(bound(0), 0), costing(1));
  assert.match(lastOf([datatype('nat', [], { Z: [] }), given('f', natural)]), 'forall (c : int | c >= 0).');
});

test('a sort is spelled out only where the text leaves it open', () => {
  assert.is(termText(t.length(t.cons(int, n, t.nil(int)))), 'length [n]');
  assert.is(termText(t.length(t.nil(t.bool), t.bool)), "length (* at 'a = bool *) []");
  const same = t.equal(t.lambda(t.bool, m), t.lambda(t.bool, n));
  assert.is(termText(t.conditional(same, 1, 0)), 'if ((fun _ -> m) : bool -> real) = (fun _ -> n) then 1 else 0');
});

test("a measure's result has its sort, unless that is int", () => {
  assert.is(lastOf([measures({ name: 'fee', result: real, body: t.number(1) })]), 'measure fee : real = 1');
  assert.is(lastOf([measures({ name: 'fee', body: t.number(1) })]), 'measure fee = 1');
});

test('a pattern _ never seems to bind a variable of that name', () => {
  const body = t.all(int, t.atLeast(t.variable('_'), 0));
  const positive = measures({ name: 'positive', parameters: [t.variable('_')], result: t.bool, body });
  assert.match(lastOf([positive]), '= forall (x : int). _ >= 0');
});

test('a binder hides neither a variable nor another binder', () => {
  assert.is(typeText(t.arrow(int, int, { label: 'n _', need: t.minus(bound(0), n) })), '(n2 : int) -[n2 - n]-> int');
  const inner = t.arrow(int, int, { label: 'x _', need: t.minus(bound(0), bound(1)) });
  assert.is(typeText(t.arrow(int, inner, { label: 'x _' })), '(x : int) -> (x2 : int) -[x2 - x]-> int');
});

test('a measure or a built-in function cannot pass for a variable of its name', () => {
  const constant = measures({ name: 'n', body: t.number(1000) });
  assert.match(lastOf([constant, given('n'), given('f', costing(t.call('n', [])))]), '-[(* not the variable *) n]->');
  const hiding = measures({ name: 'size', parameters: [n], body: t.call('n', []) });
  assert.is(lastOf([constant, hiding]), 'measure size (n : int) = (* not the variable *) n');
  const parameters = [t.variable('abs', t.mapping(int)), n];
  assert.match(lastOf([measures({ name: 'size', parameters, body: t.abs(n) })]), '= (* not the variable *) abs n');
});

test('an operator cannot pass for a variable of its name', () => {
  const local = define('it', int, e.letIn('abs', 0, e.operate('abs', 1)), TLet(TInt(), TOp(TInt())));
  assert.match(lastOf([local]), '(* built in *) abs 1');
  const sum = define('it', int, e.operate('+', 1, 2), TOp(TInt(), TInt()));
  assert.match(lastOf([given('+'), sum]), '1 (* built in *) + 2');
  assert.match(lastOf([given('land')]), 'val ( land ) : int');
});

test('a string cannot end early, add a line or steer the terminal', () => {
  const it = define('it', t.string, e.text('"\n\u001b\u202e'), TInt({ name: 's' }));
  assert.is(lastOf([it]), 'val it : string\nlet it = "\\"\\u{a}\\u{1b}\\u{202e}"');
});

test('what a value costs is stated, and never as less than 0', () => {
  assert.match(lastOf([define('it', int, e.tick(2, 0), TTickp(TInt()), { cost: 2 })]), 'costs at most 2');
  assert.is(lastOf([define('it', int, 0, literal(), { cost: -5 })]), 'val it : int\nlet it = 0');
});

test('a field that is a tuple differs from two fields', () => {
  assert.is(
    lastOf([datatype('a', [], { A: [t.product(int, int)], B: [int, int] })]),
    'type a = A of (int * int) | B of int * int',
  );
});

test.run();
