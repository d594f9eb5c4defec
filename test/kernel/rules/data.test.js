import { test } from 'uvu';
import { define, given, LIST } from '../dsl/declarations.js';
import * as e from '../dsl/expressions.js';
import * as t from '../dsl/nodes.js';
import { literal, TAbs, TCons, TImply, TInt, TLet, TOp, TPair, TProj, TRelax, TTickp, TVar } from '../dsl/steps.js';
import { concludes, refuses } from '../dsl/verdicts.js';

const { int, bool, alpha } = t;
const ints = t.list(int);
const claim = (type, body, proof, options) => [LIST, given('n'), define('it', type, body, proof, options)];
const withIdentity = (type, proof) => [given('id', t.arrow(alpha, alpha), [alpha]), define('it', type, 'id', proof)];

test('TVar gives a variable its type, and itself as the subject', () => {
  concludes(claim(int, 'n', TVar()), '⊢ [0]_n int');
});

test('TVar names each use of a generalised function afresh', () => {
  concludes(withIdentity(t.arrow(int, int), TVar({ types: [int], name: 'z' })), 'z : int -> int ⊢ [0]_z int -> int');
});

test('TVar instantiates the value of generalised data', () => {
  const empty = define('empty', t.list(alpha), e.construct('[]'), TCons({ type: t.list(alpha) }), {
    typeParameters: [alpha],
  });
  concludes([LIST, empty, define('it', ints, 'empty', TVar({ types: [int] }))], '⊢ [0]_[] int list');
});

test('TVar refuses an unknown name, a ghost, and the name that binds nothing', () => {
  refuses(claim(int, 'm', TVar()), 'm is not a program variable here');
  const withGhost = TImply({ variables: [t.variable('g')], values: [null], terms: [] }, TInt());
  refuses(claim(int, e.letIn('x', 1, 'g'), TLet(withGhost, TVar())), 'g is not a program variable here');
  const type = t.arrow(int, int);
  refuses(claim(type, e.fun('_', '_'), TAbs({ type }, TVar())), '_ is not a program variable here');
});

test('TVar refuses type arguments that are miscounted, out of scope, or not of values', () => {
  refuses(claim(int, 'n', TVar({ types: [int] })), 'the number of type arguments is wrong');
  refuses(withIdentity(int, TVar({ types: [t.beta], name: 'z' })), "'b is not in scope");
  refuses(
    [given('any', int, [alpha]), define('it', int, 'any', TVar({ types: [t.real] }))],
    'cannot be part of a value',
  );
});

test('TVar refuses to leave a generalised function unnamed, or to reuse a name', () => {
  refuses(withIdentity(int, TVar({ types: [int] })), 'the step lacks its "name"');
  refuses([given('n'), ...withIdentity(int, TVar({ types: [int], name: 'n' }))], 'the name n is not fresh');
});

test('TInt gives literals their types', () => {
  concludes(claim(int, -7, TInt()), '⊢ [0]_-7 int');
  concludes(claim(bool, true, TInt()), '⊢ [0]_true bool');
  concludes(claim(t.string, e.text('a'), TInt({ name: 's' })), 's : string ⊢ [0]_s string');
});

test('TVar and TInt start from no potential', () => {
  refuses(claim(int, 'n', TVar(), { cost: 1 }), 'the rule starts from no potential');
  refuses(claim(int, 1, TInt(), { cost: 1 }), 'the rule starts from no potential');
});

test('TPair threads the potential from left to right', () => {
  const pair = e.tuple(e.tick(1, 4), e.tick(2, 5));
  const proof = () => TPair(TTickp(literal()), TTickp(literal()));
  concludes(claim(t.product(int, int), pair, proof(), { cost: 5 }), '⊢ [2]_(4, 5) int * int');
  refuses(claim(t.product(int, int), pair, proof(), { cost: 2 }), 'no witness that the tick is paid for');
});

test('TPair takes no parts, but not just one', () => {
  concludes(claim(t.unit, e.tuple(), TPair(), { cost: 3 }), '⊢ [3]_() unit');
  refuses(claim(int, e.tuple(1), TPair(TInt())), 'a tuple cannot have exactly one part');
});

test('a tuple is a pre-value only if all of its parts are', () => {
  const proof = TRelax({ term: -1 }, TPair(literal(), TTickp(literal())));
  refuses(claim(t.product(int, int), e.tuple(0, e.tick(1, 0)), proof), 'what is set aside is at least 0');
});

const singleton = (head) => e.construct('::', head, e.construct('[]'));
const empty = () => TCons({ type: ints });

test('TCons builds the subject from those of its arguments', () => {
  concludes(claim(ints, singleton('n'), TCons({ type: ints }, TVar(), empty())), '⊢ [0]_[n] int list');
});

test('TCons refuses a type that is missing, out of scope or of another constructor', () => {
  refuses(claim(ints, e.construct('[]'), TCons()), 'the step lacks its "type"');
  refuses(claim(ints, e.construct('[]'), TCons({ type: t.list(alpha) })), "'a is not in scope");
  refuses(claim(int, e.construct('[]'), TCons({ type: int })), '[] is a constructor of another type');
});

test('TCons refuses arguments of the wrong number or type', () => {
  refuses(claim(ints, e.construct('::', 1), TCons({ type: ints }, TInt())), 'the number of operands is wrong');
  refuses(claim(ints, singleton(true), TCons({ type: ints }, TInt(), empty())), 'an operand has the wrong type');
});

test('TCons does not put a costly function into a list of free ones', () => {
  const type = t.list(t.costing(0));
  const it = define('it', type, singleton('f'), TCons({ type }, TVar(), TCons({ type })));
  refuses([LIST, given('f', t.costing(1)), it], 'an operand has the wrong type');
});

test('TOp computes its subject', () => {
  concludes(claim(int, e.operate('+', 'n', 'n'), TOp(TVar(), TVar())), '⊢ [0]_2 * n int');
  concludes(claim(int, e.operate('/', -7, 2), TOp(TInt(), TInt())), '⊢ [0]_-3 int');
  concludes(claim(int, e.operate('mod', -7, 2), TOp(TInt(), TInt())), '⊢ [0]_-1 int');
  concludes(claim(bool, e.operate('<', false, true), TOp(TInt(), TInt())), '⊢ [0]_true bool');
});

test('TOp knows that a division that returned was not by zero', () => {
  concludes(claim(int, e.operate('/', 1, 'n'), TOp(TInt(), TVar())), 'n <> 0 ⊢ [0]_quot 1 n int');
});

test('TOp knows nothing of a comparison of data', () => {
  const comparison = e.operate('=', e.construct('[]'), e.construct('[]'));
  concludes(claim(bool, comparison, TOp({ name: 'b' }, empty(), empty())), 'b : bool ⊢ [0]_b bool');
});

test('TOp refuses an unknown operator, and operands of the wrong number or type', () => {
  refuses(claim(int, e.operate('free', 1), TOp(TInt())), 'there is no operator free');
  refuses(claim(int, e.operate('+', 1), TOp(TInt())), 'the number of operands is wrong');
  refuses(claim(int, e.operate('+', 1, true), TOp(TInt(), TInt())), 'an operand has the wrong type');
  refuses(claim(bool, e.operate('=', 1, true), TOp(TInt(), TInt())), 'an operand has the wrong type');
});

test('TProj takes a part of the type and of the subject', () => {
  concludes(claim(bool, e.project(e.tuple(1, true), 1), TProj(TPair(TInt(), TInt()))), '⊢ [0]_true bool');
});

test('TProj refuses a part that is not there', () => {
  refuses(claim(int, e.project(e.tuple(1, 2), 2), TProj(TPair(TInt(), TInt()))), 'there is no such part of a tuple');
  refuses(claim(int, e.project(e.construct('[]'), 0), TProj(empty())), 'there is no such part of a tuple');
});

test.run();
