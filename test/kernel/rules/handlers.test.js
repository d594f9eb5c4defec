import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { certificate, define, given, inFormat2, LIST } from '../dsl/declarations.js';
import * as e from '../dsl/expressions.js';
import * as t from '../dsl/nodes.js';
import {
  byFact,
  leftOpen,
  literal,
  OPEN,
  TAbs,
  TApp,
  TCons,
  TDes,
  TDrop,
  TEffect,
  TErase,
  TFail,
  TFix,
  TInt,
  TLength,
  TLet,
  TOp,
  TPair,
  TProj,
  TRelax,
  TRename,
  TTickn,
  TTickp,
  TTry,
  TVar,
  use,
} from '../dsl/steps.js';
import { accepts, asks, cannotRead, concludes, openConditions, refuses } from '../dsl/verdicts.js';

const { int, bool, unit, exn, costing } = t;
const VALUES = {
  ...{ f: int, h: int, i: int, b: bool, s: t.string, xs: t.list(int), oops: exn },
  ...{ r: t.ref(int), a: t.array(int), tag: t.exception(int), free: costing(0) },
  dear: t.arrow(int, int, { need: 3, left: 2 }),
};
const GIVEN = [LIST, ...Object.entries(VALUES).map(([name, type]) => given(name, type))];
const [f, h, i] = ['f', 'h', 'i'].map((name) => t.variable(name));
const claim = (type, body, proof, options) => inFormat2([...GIVEN, define('it', type, body, proof, options)]);
const open = (count = 1) => ({ witnesses: leftOpen(count) });

const RAISE = e.operate('raise', 'oops');
const raising = (choices) => TEffect({ type: int, ...choices }, use());
const nothing = () => TPair();

/** The attempt starts from f with the reserve h. Both branches then drop what they have. */
function attempting(attempt, proof) {
  const ending = () => TDrop({ term: 0, ...open() }, nothing());
  const body = e.attempt(attempt, 'x', e.tuple(), 'y', e.tuple());
  return claim(unit, body, TTry({ term: h }, proof, ending(), ending()), { cost: f });
}

/** Asserts the side conditions of the attempt, without those of the two endings. */
function attemptAsks(attempt, proof, ...expected) {
  assert.equal(openConditions(attempting(attempt, proof)).slice(0, -2), expected);
}

test('the attempt goes on with its value and its leftover, and the handler with the reserve alone', () => {
  const body = e.attempt(e.tick(1, 'i'), 'x', e.tick(2, 0), 'y', e.tick(3, 0));
  const ending = () => TDrop({ term: 0, ...open() }, TTickp(open(), literal()));
  asks(
    claim(int, body, TTry({ term: h }, TTickp(open(), use()), ending(), ending()), { cost: f }),
    ...['⊨ f >= 1', 'i = x ⊨ f >= 3', 'i = x ⊨ f >= 3', '⊨ h >= 3', '⊨ h >= 3'],
  );
});

test('a body and its handler share out the potential', () => {
  const body = e.attempt(e.tick(1, RAISE), 'x', e.tick(2, 0), 'y', e.tick(2, 0));
  const sharing = (cost, term) =>
    claim(int, body, TTry({ term }, TTickp(raising()), TTickp(literal()), TTickp(literal())), { cost });
  concludes(sharing(3, 2), '⊢ [0]_0 int');
  refuses(sharing(2, 2), 'no witness that enough is left for the handler');
  refuses(sharing(3, 1), 'no witness that the tick is paid for');
});

test('the reserve is asked for at `raise` and `fail`, before `false` is known', () => {
  attemptAsks(e.tick(1, RAISE), TTickp(open(), raising(open())), '⊨ f >= 1', '⊨ h < f');
  attemptAsks(e.tick(-1, RAISE), TTickn(raising(open())), '⊨ h <= f + 1');
  attemptAsks(e.fail(), TFail({ type: int, ...open() }), '⊨ h <= f');
  refuses(attempting(RAISE, raising()), 'no witness that enough is left for the handler');
  refuses(attempting(e.fail(), TFail({ type: int })), 'no witness that enough is left for the handler');
});

test('any call may raise, once it has spent its peak', () => {
  attemptAsks(e.apply('dear', 1), TApp(open(2), use(), literal()), '⊨ f >= 3', '⊨ h + 3 <= f');
  attemptAsks(e.apply('free', 1), TApp(open(), use(), literal()), '⊨ h <= f');
  refuses(attempting(e.apply('free', 1), TApp(use(), literal())), 'no witness that enough is left for the handler');
});

const operating = (rule, choices, operator, operands, witnesses) => [
  e.operate(operator, ...operands),
  rule({ name: 'z', ...choices, witnesses }, ...operands.map(use)),
];

for (const [rule, choices, partial, total] of [
  [
    TOp,
    {},
    ['/ i i', 'mod i i', '= free free', '< xs xs', 'compare i i', 'int_of_string s', 'String.get s i', 'char_of_int i'],
    ['+ i i', '* i i', 'min i i', 'abs i', 'not b', '= i i', '< b b'],
  ],
  [TLength, {}, ['String.get s i', '^ s s'], ['String.length s']],
  [
    TEffect,
    { type: int },
    [
      'Array.make i i',
      'Array.get a i',
      'Array.set a i i',
      'Array.unsafe_get a i',
      'Array.unsafe_set a i i',
      'Exception.payload tag oops',
    ],
    [
      'ref i',
      '! r',
      ':= r i',
      'Array.of i i',
      'Array.length a',
      'Exception.fresh s',
      'Exception.apply tag i',
      'Exception.is tag oops',
      'Failure',
    ],
  ],
]) {
  const step = (text, witnesses) => operating(rule, choices, text.split(' ')[0], text.split(' ').slice(1), witnesses);

  test(`these may raise, before their facts are known: ${partial.join(', ')}`, () => {
    for (const text of partial) {
      attemptAsks(...step(text, [OPEN]), '⊨ h <= f');
      refuses(attempting(...step(text)), 'no witness that enough is left for the handler');
    }
  });

  test(`these cannot raise: ${total.join(', ')}`, () => {
    for (const text of total) attemptAsks(...step(text));
  });
}

test('an operator raises after its operands have spent', () => {
  const spent = () => TTickp(open(), use());
  attemptAsks(e.operate('/', 1, e.tick(1, 'i')), TOp(open(), literal(), spent()), '⊨ f >= 1', '⊨ h < f');
  attemptAsks(e.operate('raise', e.tick(1, 'oops')), TEffect({ type: int, ...open() }, spent()), '⊨ f >= 1', '⊨ h < f');
  attemptAsks(e.apply('free', e.tick(1, 'i')), TApp(open(), use(), spent()), '⊨ f >= 1', '⊨ h < f');
});

test('the reserve reaches each part of each expression', () => {
  const same = (branch) => TErase(TLet(branch, nothing()));
  const quiet = (body) => e.letIn('_', body, e.tuple());
  const ints = t.list(int);
  for (const [body, proof] of [
    [e.tuple(RAISE, 1), (raise) => TPair(raise, literal())],
    [e.tuple(1, RAISE), (raise) => TPair(literal(), raise)],
    [e.project(e.tuple(1, RAISE), 0), (raise) => TProj(TPair(literal(), raise))],
    [e.construct('::', RAISE, 'xs'), (raise) => TCons({ type: ints }, raise, use())],
    [e.letIn('n', RAISE, 1), (raise) => TLet(raise, literal())],
    [e.letIn('n', 1, RAISE), (raise) => TLet(literal(), raise)],
    [e.apply(e.letIn('_', RAISE, 'free'), 1), (raise) => TApp(open(), TLet(raise, use()), literal())],
    [e.apply('free', RAISE), (raise) => TApp(open(), use(), raise)],
    [e.fix({}, RAISE), (raise) => TFix({ schemes: [] }, raise)],
    [e.ifElse(e.letIn('_', RAISE, 'b'), 1, 1), (raise) => TDes(TLet(raise, use()), literal(), literal())],
    [e.ifElse('b', quiet(1), quiet(RAISE)), (raise) => TDes(use(), same(literal()), same(raise))],
    [
      e.match('xs', ['[]', [], quiet(RAISE)], ['::', ['head', 'tail'], quiet(1)]),
      (raise) => TDes(use(), same(raise), same(literal())),
    ],
    [RAISE, (raise) => TRename(raise)],
  ]) {
    assert.match(openConditions(attempting(body, proof(raising(open()))))[0], '⊨ h <= f');
    refuses(attempting(body, proof(raising())), 'no witness that enough is left for the handler');
  }
});

test('a pre-value that is generalised may still raise', () => {
  const body = e.letIn('n', e.operate('/', 1, 'i'), 0);
  attemptAsks(body, TLet({ types: [t.alpha] }, TOp(open(), literal(), use()), literal()), '⊨ h <= f');
});

test('what is set aside counts toward the reserve, once', () => {
  attemptAsks(RAISE, TRelax({ term: i, ...open() }, raising(open())), '⊨ h <= f', '⊨ i >= 0');
  attemptAsks(e.operate('/', 1, 'i'), TRelax(TOp(open(), TInt(), TVar())), '⊨ h <= f');
});

test('a function that is made under a handler keeps nothing for it, since its calls do', () => {
  const type = costing(0);
  const closure = () => TAbs({ type }, raising());
  attemptAsks(e.fun('n', RAISE), TRelax(closure()));
  attemptAsks(e.fix({ g: e.fun('n', RAISE) }, 0), TFix({ schemes: [{ type }] }, closure(), literal()));
});

test('an inner handler takes the raises of its attempt, and the outer one those of its two branches', () => {
  const branch = () => TErase(TLet(raising(open()), nothing()));
  const after = e.letIn('_', RAISE, e.tuple());
  const inner = e.attempt(e.apply('free', 1), 'v', after, 'w', after);
  const proof = TTry(
    { term: i },
    TApp({ name: 'z', ...open() }, use(), literal()),
    branch(),
    TDrop({ term: f, ...open() }, branch()),
  );
  attemptAsks(inner, proof, '⊨ i <= f', 'v = z ⊨ h <= f', '⊨ h <= i', '⊨ f <= i');
});

test('with no handler around it, a raise asks for nothing', () => {
  accepts(claim(int, RAISE, raising(), { cost: -1 }));
});

test('the handler knows nothing that the attempt would have told', () => {
  const position = GIVEN.length;
  for (const [attempt, proof] of [
    [RAISE, raising()],
    [e.operate('/', 1, 'i'), TOp(literal(), use())],
    [e.operate('Array.get', 'a', 'i'), TEffect({ type: int }, use(), use())],
  ]) {
    const body = e.attempt(attempt, 'x', 0, 'y', e.tick(1, 0));
    const forged = TTickp({ witnesses: [byFact(position)] }, literal());
    refuses(
      claim(int, body, TTry({ term: 0 }, proof, literal(), forged)),
      `the context has no fact at position ${position}`,
    );
  }
});

test('each branch has its own variable, and the caught one is an exn', () => {
  const named = (returned, handler, ...branches) =>
    claim(
      unit,
      e.attempt(1, 'x', e.letIn('_', returned, e.tuple()), 'y', e.letIn('_', handler, e.tuple())),
      TTry({ term: 0 }, TInt(), ...branches.map((branch) => TErase(TLet(branch, nothing())))),
    );
  accepts(named('x', e.operate('raise', 'y'), TVar(), TEffect({ type: int }, TVar())));
  refuses(named('x', 'x', TVar(), TVar()), 'x is not a program variable here');
  refuses(named('y', 'y', TVar(), TVar()), 'y is not a program variable here');
  refuses(named('x', e.operate('abs', 'y'), TVar(), TOp(TVar())), 'an operand has the wrong type');
  for (const [x, y] of [
    ['i', 'y'],
    ['x', 'i'],
  ])
    refuses(claim(int, e.attempt(1, x, 0, y, 0), TTry({ term: 0 }, TInt(), TInt(), TInt())), 'the name i is not fresh');
});

test('nor does what follows the whole know it', () => {
  const body = e.attempt(e.operate('/', 1, 'i'), 'x', 0, 'y', 0);
  concludes(claim(int, body, TTry({ term: 0 }, TOp(TInt(), TVar()), TInt(), TInt())), '⊢ [0]_0 int');
});

test('the two branches end alike, and free of their own variables', () => {
  const joining = (returned, handler, first, second, term = 0) =>
    claim(int, e.attempt(1, 'x', returned, 'y', handler), TTry({ term }, TInt(), first, second));
  refuses(joining(0, 1, TInt(), TInt()), 'the branches have different subjects');
  refuses(joining(0, 0, TInt(), literal(), 5), 'the branches leave different potentials');
  refuses(joining(RAISE, 0, raising(), TInt()), 'the branches differ in what they know');
  refuses(
    claim(exn, e.attempt('oops', 'x', 'x', 'x', 'x'), TTry({ term: 0 }, TVar(), TVar(), TVar())),
    'x is not in scope',
  );
});

test('TTry takes three premises, and a reserve that is a number in scope before the attempt', () => {
  const body = e.attempt(e.operate('!', 'r'), 'x', 0, 'y', 0);
  const reading = () => TEffect({ type: int, name: 'z' }, TVar());
  const reserving = (choices) => claim(int, body, TTry(choices, reading(), TInt(), TInt()));
  accepts(reserving({ term: 0 }));
  refuses(reserving({}), 'the step lacks its "term"');
  refuses(reserving({ term: true }), 'a term has the wrong sort');
  refuses(reserving({ term: t.variable('z') }), 'z is not in scope');
  refuses(claim(int, body, TTry({ term: 0 }, reading(), TInt())), 'the step has too few premises');
  refuses(claim(int, body, TTry({ term: 0 }, reading(), TInt(), TInt(), TInt())), 'the step has too many premises');
  refuses(claim(int, 0, TTry({ term: 0 })), 'the rule is about another kind of expression');
});

test('a handler is no pre-value', () => {
  const body = e.letIn('n', e.attempt(1, 'x', 0, 'y', 0), 0);
  const proof = TLet({ types: [t.alpha] }, TTry({ term: 0 }, TInt(), TInt(), TInt()), TInt());
  refuses(claim(int, body, proof), 'only a pre-value can be generalised');
});

test('a handler prints as a match, whose branches cannot run together', () => {
  const trying = (returned, handler) => e.attempt(1, 'x', returned, 'y', handler);
  const inner = e.attempt(2, 'v', 0, 'w', 0);
  const proof = (...branches) => TTry({ term: 0 }, TInt(), ...branches);
  const printed = (body, step) =>
    accepts(claim(int, body, step))
      .statement.split('let it = ')[1]
      .replace(/\s+/g, ' ');
  assert.is(
    printed(trying(inner, 0), proof(proof(TInt(), TInt()), TInt())),
    'match 1 with | x -> (match 2 with | v -> 0 | exception w -> 0) | exception y -> 0 ',
  );
});

test('format 1 has no handler', () => {
  cannotRead(certificate([], [e.attempt(1, 'x', 0, 'y', 0)]), 'but a handler needs version 2');
  cannotRead([define('it', int, 0, TTry({ term: 0 }))], 'but the rule TTry needs version 2');
});

test.run();
