import { test } from 'uvu';
import * as assert from 'uvu/assert';
import {
  certificate,
  datatype,
  datatypes,
  define,
  given,
  inFormat2,
  LIST,
  lemmas,
  measures,
} from '../dsl/declarations.js';
import * as e from '../dsl/expressions.js';
import * as t from '../dsl/nodes.js';
import {
  leftOpen,
  literal,
  OPEN,
  TAbs,
  TApp,
  TCons,
  TEffect,
  TInt,
  TLet,
  TOp,
  TPair,
  TProj,
  TRelax,
  TSub,
  TTickp,
  TVar,
  use,
} from '../dsl/steps.js';
import { accepts, asks, cannotRead, concludes, refuses } from '../dsl/verdicts.js';

const { int, bool, unit, alpha, exn, ref, array, exception, costing } = t;
const VALUES = { i: int, r: ref(int), a: array(int), tag: exception(int), x: exn };
const GIVEN = Object.entries(VALUES).map(([name, type]) => given(name, type));
const claim = (type, body, proof, more = []) => inFormat2([...GIVEN, ...more, define('it', type, body, proof)]);

/** `operator` on variables, with the contents `type`. */
const effect = (result, operator, operands, type = int, more = []) =>
  claim(result, e.operate(operator, ...operands), TEffect({ type, name: 'z' }, ...operands.map(() => TVar())), more);

const weakened = (from, to, open = 0, more = []) =>
  inFormat2([...more, given('x', from), define('it', to, 'x', TSub({ type: to, witnesses: leftOpen(open) }, TVar()))]);

test('nothing is known of what a reference holds', () => {
  concludes(effect(ref(int), 'ref', ['i']), 'z : int ref ⊢ [0]_z int ref');
  concludes(effect(int, '!', ['r']), 'z : int ⊢ [0]_z int');
  concludes(effect(unit, ':=', ['r', 'i']), '⊢ [0]_() unit');
});

test('an array has the length that it was made with', () => {
  const made = (fact) => `z : int array, ${fact} ⊢ [0]_z int array`;
  concludes(effect(array(int), 'Array.make', ['i', 'i']), made('Array.length z = i'));
  concludes(effect(array(int), 'Array.of', ['i', 'i', 'i']), made('Array.length z = 3'));
  concludes(effect(array(int), 'Array.of', []), made('Array.length z = 0'));
  concludes(effect(int, 'Array.length', ['a']), '⊢ [0]_Array.length a int');
});

test('an index that returns was inside, unless it was not checked', () => {
  concludes(effect(int, 'Array.get', ['a', 'i']), 'i >= 0 && i < Array.length a, z : int ⊢ [0]_z int');
  concludes(effect(unit, 'Array.set', ['a', 'i', 'i']), 'i >= 0 && i < Array.length a ⊢ [0]_() unit');
  concludes(effect(int, 'Array.unsafe_get', ['a', 'i']), 'z : int ⊢ [0]_z int');
  concludes(effect(unit, 'Array.unsafe_set', ['a', 'i', 'i']), '⊢ [0]_() unit');
});

test('nothing is known of an exception, and `raise` does not return', () => {
  const name = [given('s', t.string)];
  concludes(effect(exception(int), 'Exception.fresh', ['s'], int, name), 'z : int exception ⊢ [0]_z int exception');
  concludes(effect(exn, 'Exception.apply', ['tag', 'i']), 'z : exn ⊢ [0]_z exn');
  concludes(effect(bool, 'Exception.is', ['tag', 'x']), 'z : bool ⊢ [0]_z bool');
  concludes(effect(int, 'Exception.payload', ['tag', 'x']), 'z : int ⊢ [0]_z int');
  concludes(effect(bool, 'raise', ['x'], bool), 'false, z : bool ⊢ [0]_z bool');
});

test('a predefined exception has its own payload, whatever the step chooses', () => {
  for (const [name, payload] of Object.entries({
    Division_by_zero: unit,
    Failure: t.string,
    Invalid_argument: t.string,
  })) {
    accepts(effect(exception(payload), name, [], costing(1)));
    refuses(effect(exception(costing(1)), name, [], costing(1)), 'another type than the statement');
  }
});

test('TEffect is about its own operators, and TOp is not about them', () => {
  refuses(effect(int, '+', ['i', 'i']), 'there is no operator + for this rule');
  refuses(claim(int, e.operate('!', 'r'), TOp({ name: 'z' }, TVar())), 'there is no operator ! for this rule');
  refuses(claim(int, 'i', TEffect({ type: int })), 'the rule is about another kind of expression');
});

test('TEffect takes a premise for each operand, a value type in scope, and a fresh name', () => {
  const reading = (...parts) => claim(int, e.operate('!', 'r'), TEffect(...parts));
  refuses(reading({ type: int }), 'the step has too few premises');
  refuses(reading({ type: int }, TVar(), TVar()), 'the step has too many premises');
  refuses(reading({}, TVar()), 'the step lacks its "type"');
  refuses(reading({ type: int, name: 'i' }, TVar()), 'the name i is not fresh');
  refuses(effect(int, '!', ['r', 'r']), 'the number of operands is wrong');
  refuses(effect(unit, ':=', ['r']), 'the number of operands is wrong');
  refuses(effect(int, 'Array.of', [], alpha), "'a is not in scope");
  refuses(effect(int, 'Array.of', [], costing(t.variable('n'))), 'n is not in scope');
  refuses(effect(int, 'raise', ['x'], t.real), 'cannot be part of a value');
});

test('one kind of cell is not another', () => {
  refuses(effect(int, '!', ['a']), 'an operand has the wrong type');
  refuses(effect(int, 'Array.length', ['r']), 'an operand has the wrong type');
  refuses(effect(int, 'Exception.payload', ['r', 'x']), 'an operand has the wrong type');
  refuses(weakened(ref(int), array(int)), 'the types have different shapes');
});

test('what goes into a cell and comes out has exactly its type, costs included', () => {
  const [free, dear] = [costing(0), costing(1)];
  for (const [holder, result, operator, operands] of [
    [ref, () => unit, ':=', ['c', 'f']],
    [ref, (type) => type, '!', ['c']],
    [array, () => unit, 'Array.set', ['c', 'i', 'f']],
    [array, () => unit, 'Array.unsafe_set', ['c', 'i', 'f']],
    [array, (type) => type, 'Array.get', ['c', 'i']],
    [array, (type) => type, 'Array.unsafe_get', ['c', 'i']],
    [exception, () => exn, 'Exception.apply', ['c', 'f']],
    [exception, (type) => type, 'Exception.payload', ['c', 'x']],
  ]) {
    const at = (held, type) =>
      effect(result(type), operator, operands, type, [given('c', holder(held)), given('f', type)]);
    accepts(at(dear, dear));
    refuses(at(dear, free), 'an operand has the wrong type');
    refuses(at(free, dear), 'an operand has the wrong type');
  }
  const mixed = [given('f', free), given('g', dear)];
  refuses(effect(array(free), 'Array.of', ['f', 'g'], free, mixed), 'an operand has the wrong type');
  refuses(effect(bool, 'Exception.payload', ['tag', 'x'], bool), 'an operand has the wrong type');
});

test('a cell is neither covariant nor contravariant', () => {
  for (const holder of [ref, array, exception]) {
    asks(weakened(holder(costing(0)), holder(costing(1)), 1), '⊨ false');
    asks(weakened(holder(costing(1)), holder(costing(0)), 1), '⊨ false');
    refuses(weakened(holder(costing(0)), holder(costing(1))), 'no witness that the function costs no more');
    accepts(weakened(holder(costing(1)), holder(t.arrow(int, int, { need: 1, label: 'n _' }))));
  }
});

test('a datatype is invariant in a parameter that reaches a cell, however far off', () => {
  const { beta } = t;
  const group = datatypes(
    ['outer', [alpha, beta], { Outer: [t.data('inner', t.list(alpha)), beta] }],
    ['inner', [alpha], { Inner: [t.product(int, array(alpha))] }],
  );
  const outer = (a, b) => t.data('outer', costing(a), costing(b));
  accepts(weakened(outer(0, 0), outer(0, 1), 0, [LIST, group]));
  refuses(weakened(outer(0, 0), outer(1, 0), 0, [LIST, group]), 'no witness that the function costs no more');
});

const charged = (name, ...charges) => t.node('data', { name, terms: charges.map(t.term) });
const THUNK = datatype('thunk', [], { Thunk: [costing(0)] });
const BOX = datatype('box', [alpha], { Box: [ref(alpha)] });
const SLOT = datatype('slot', [], { Slot: [ref(costing(0))] });
const holding = (...fields) => [LIST, THUNK, BOX, SLOT, datatype('holder', [], { Holder: fields })];

test('a charge goes into a reference and an array, but not into a payload', () => {
  const type = charged('holder', 1);
  const building = (holder, need) =>
    inFormat2([
      ...holding(holder(costing(0))),
      given('c', holder(costing(need))),
      define('it', type, e.construct('Holder', 'c'), TCons({ type }, TVar())),
    ]);
  for (const [holder, need] of [
    [ref, 1],
    [array, 1],
    [exception, 0],
  ]) {
    accepts(building(holder, need));
    refuses(building(holder, 1 - need), 'an operand has the wrong type');
  }
});

test('a charge on functions that lie in a cell can go neither up nor down', () => {
  const [free, dear] = [charged('holder'), charged('holder', 1)];
  for (const field of [
    ref(costing(0)),
    t.list(array(t.product(int, costing(0)))),
    ref(t.data('thunk')),
    t.data('box', costing(0)),
    t.data('box', t.data('thunk')),
    t.data('slot'),
    t.arrow(unit, ref(costing(0))),
  ]) {
    refuses(weakened(free, dear, 0, holding(field)), 'no witness that the functions inside cost no more');
    refuses(weakened(dear, free, 0, holding(field)), 'no witness that the functions inside cost no more');
  }
});

test('nor can the length of a stream that lies in a cell', () => {
  const lengths = (from, to) => weakened(from, to, 0, holding(costing(0), ref(t.data('holder'))));
  const upTo = (length) => charged('holder', 0, length, 1);
  for (const [from, to] of [
    [upTo(1), upTo(2)],
    [upTo(2), upTo(1)],
    [upTo(1), charged('holder')],
  ])
    refuses(lengths(from, to), 'no witness that the stream is no longer');
});

test('a charge on functions that only lie beside a cell can go up', () => {
  for (const field of [ref(int), t.data('box', int), t.list(costing(0))])
    accepts(weakened(charged('holder'), charged('holder', 1), 0, holding(costing(0), field)));
});

test('a knot through a cell pays for each turn', () => {
  // knot := fun n -> tick amount; !knot n
  const tying = (need, amount, witnesses) => {
    const type = costing(need);
    const call = TApp({ witnesses }, TEffect({ type }, use()), use());
    const body = e.tick(amount, e.apply(e.operate('!', 'knot'), 'n'));
    const proof = TEffect({ type }, TVar(), TAbs({ type }, TTickp(call)));
    return claim(unit, e.operate(':=', 'knot', e.fun('n', body)), proof, [given('knot', ref(type))]);
  };
  accepts(tying(5, 0));
  refuses(tying(5, 1), 'no witness that the call is paid for');
  refuses(tying(5, 1, [[]]), 'does not end in a contradiction');
});

test('an effect is no pre-value, so no debt is set aside around it', () => {
  const body = e.letIn('_', e.operate('!', 'r'), 0);
  const proof = TLet(TRelax({ term: -1, witnesses: [OPEN] }, TEffect({ type: int }, use())), literal());
  asks(claim(int, body, proof), '⊨ false');
});

const a = t.variable('a', array(alpha));
const byAxiom = (term) => [
  ['axiom', 'arrayLength', [term]],
  ['resolve', 0, [1]],
];
const aboutAll = (fact, witness = byAxiom(a)) =>
  lemmas({ typeParameters: [alpha], variables: [a], fact, witnesses: [witness] });
const NEVER_NEGATIVE = aboutAll(t.atLeast(t.arrayLength(a), 0));

test('the axiom says that the length of an array is at least 0, and no more', () => {
  assert.is(accepts(inFormat2([NEVER_NEGATIVE])).statement, "lemma claim (a : 'a array) : Array.length a >= 0\n");
  refuses(inFormat2([aboutAll(t.atLeast(t.arrayLength(a), 1))]), 'does not end in a contradiction');
  for (const type of [ref(int), exception(int), t.list(int), t.mapping(int)])
    refuses(inFormat2([LIST, aboutAll(false, byAxiom(t.variable('c', type)))]), 'a term has the wrong sort');
  refuses(inFormat2([aboutAll(false, byAxiom(t.number(1)))]), 'the number of type arguments is wrong');
  refuses(inFormat2([], [t.arrayLength(t.variable('r', ref(int)))]), 'a term has the wrong sort');
  refuses(inFormat2([aboutAll(false, [['equation', 'Array.length', 0, [alpha], [a]]])]), 'has no equation 0');
});

test('a cell and an exception have no shape, and no measure looks inside one', () => {
  for (const type of [ref(int), array(int), exception(int), exn]) {
    const c = t.variable('c', type);
    refuses(
      inFormat2([aboutAll(false, [['axiom', 'shape', [c]]])]),
      'only a tuple or a value of a datatype has a shape',
    );
    const inside = measures({ name: 'inside', parameters: [c], body: { scrutinee: c, branches: [] } });
    refuses(inFormat2([inside]), 'a match needs one branch for each constructor');
  }
});

test('a cell holds one value type, and is of a known kind', () => {
  refuses(inFormat2([], [ref(t.real)]), 'cannot be part of a value');
  refuses(inFormat2([], [t.node('cell', { label: 'queue', types: [int] })]), 'there is no such kind of cell');
  for (const types of [[], [int, int]])
    cannotRead(inFormat2([], [t.node('cell', { label: 'ref', types })]), 'the parts of a cell');
});

for (const [name, type] of Object.entries({ ref: ref(int), array: array(int), exception: exception(int), exn })) {
  test(`a datatype is named ${name} only where the built-in type does not occur`, () => {
    const own = datatype(name, [], { Own: [] });
    accepts([own, given('x', t.data(name))]);
    refuses(inFormat2([own, given('x', type)]), `${name} is defined already`);
    refuses(inFormat2([given('x', type), own]), `${name} is defined already`);
  });

  test(`the built-in ${name} is no datatype, whose lack of constructors would prove anything`, () => {
    const absurd = lemmas({ fact: false, witnesses: [[['axiom', 'shape', [t.variable('x', t.data(name))]]]] });
    refuses(inFormat2([given('x', type), absurd]), `${name} is not declared before it is used`);
  });
}

test('no measure of its own stands beside Array.length', () => {
  const own = measures({ name: 'Array.length', typeParameters: [alpha], parameters: [a], body: t.number(-1) });
  refuses(inFormat2([own, NEVER_NEGATIVE]), 'Array.length is defined already');
  refuses(inFormat2([NEVER_NEGATIVE, own]), 'Array.length is defined already');
  const ofOwn = aboutAll(t.atLeast(t.call('Array.length', [alpha], a), 0));
  refuses(inFormat2([own, ofOwn]), 'does not end in a contradiction');
});

test('an effect prints unlike a value or a constructor of its name', () => {
  const printed = (...parts) => accepts(effect(...parts)).statement.split('let it = ')[1];
  assert.is(printed(ref(int), 'ref', ['i']), 'ref i\n');
  assert.is(printed(ref(int), 'ref', ['i'], int, [given('ref')]), '(* built in *) ref i\n');
  assert.is(printed(unit, ':=', ['r', 'i'], int, [given(':=')]), 'r (* built in *) := i\n');
  assert.is(printed(int, '!', ['r'], int, [given('!')]), '!r\n');
  assert.is(printed(array(int), 'Array.of', []), '(* built in *) Array.of\n');
  assert.is(printed(exception(t.string), 'Failure', []), '(* built in *) Failure\n');
});

test('an assignment in a tuple has brackets, since OCaml would assign the tuple', () => {
  const proof = TPair(TEffect({ type: int }, TVar(), TInt()), TInt());
  const { statement } = accepts(claim(t.product(unit, int), e.tuple(e.operate(':=', 'r', 1), 2), proof));
  assert.match(statement, 'let it = ((r := 1), 2)\n');
});

test('a read of anything but a variable has brackets, since OCaml would read first', () => {
  const body = e.operate('!', e.project(e.tuple('r', 1), 0));
  const { statement } = accepts(claim(int, body, TEffect({ type: int }, TProj(TPair(TVar(), TInt())))));
  assert.match(statement, 'let it = !((r, 1).1)\n');
});

test('format 1 has no cell, no exn, and neither the rule nor the axiom', () => {
  for (const holder of [ref, array, exception])
    cannotRead(certificate([], [holder(int)]), 'but a cell needs version 2');
  cannotRead(certificate([], [exn]), 'but the type exn needs version 2');
  const unused = TLet(TEffect({ type: int }, TInt()), TInt());
  cannotRead([define('it', int, e.letIn('_', e.operate('ref', 1), 0), unused)], 'but the rule TEffect needs version 2');
  cannotRead([lemmas({ fact: false, witnesses: [byAxiom(t.number(1))] })], 'but the axiom arrayLength needs version 2');
});

test.run();
