import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { verifyCertificate } from '../../../src/kernel/verify.js';
import { assumption, datatype, datatypes, define, external, given, inFormat2, LIST } from '../dsl/declarations.js';
import * as e from '../dsl/expressions.js';
import * as t from '../dsl/nodes.js';
import { TApp, TInt, TLet, TOp, TPair, TRelax, TTickp, TVar } from '../dsl/steps.js';
import { accepts, cannotRead, concludes, refuses } from '../dsl/verdicts.js';

const { int, unit, alpha, arrow } = t;
const general = { typeParameters: [alpha] };
const DRAW = external('draw', arrow(int, int));
const drawing = (name) => TApp({ name }, TVar(), TInt());
const refusesExternal = (type, reason, ...before) =>
  refuses(inFormat2([LIST, ...before, external('it', type, general)]), reason);
const edited = (declarations, change) => {
  const json = JSON.parse(inFormat2(declarations));
  change(json.statement.at(-1));
  return JSON.stringify(json);
};

test('an external is no assumption, and may take any data', () => {
  const { statement, assumptions } = accepts(
    inFormat2([LIST, external('hash', arrow(t.list(alpha), arrow(unit, t.product(int, t.list(t.string)))), general)]),
  );
  assert.match(statement, 'external hash : \'a list -> unit -> int * string list = "code"\n');
  assert.equal(assumptions, []);
});

test('two calls of an external give two values, of which nothing is known', () => {
  const both = e.tuple(e.apply('draw', 1), e.apply('draw', 1));
  concludes(
    inFormat2([DRAW, define('it', t.product(int, int), both, TPair(drawing('x'), drawing('y')))]),
    'x : int, y : int ⊢ [0]_(x, y) int * int',
  );
});

test('a term cannot apply an external, nor a `let` generalise its result', () => {
  refuses(inFormat2([DRAW], [t.apply(t.variable('draw', arrow(int, int)), 1)]), 'a term has the wrong sort');
  const proof = TLet({ types: [alpha] }, drawing('x'), TInt());
  refuses(inFormat2([DRAW, define('it', int, e.letIn('n', e.apply('draw', 1), 0), proof)]), 'only a pre-value');
});

test('an external states no cost, leftover, fact or ghost, at any depth', () => {
  const stating = [{ need: 1 }, { need: -1 }, { left: 1 }, { ensures: false }, { requires: false }];
  for (const type of stating.map((parts) => arrow(int, int, parts))) {
    for (const whole of [type, arrow(int, type), t.list(type)]) refusesExternal(whole, 'cannot state a cost or a fact');
  }
  refusesExternal(t.forall('g', int, true, arrow(int, int)), 'cannot state a cost or a fact');
});

test('an external takes no function', () => {
  const plain = arrow(int, int);
  for (const argument of [plain, t.list(plain), t.product(int, plain)]) {
    refusesExternal(arrow(argument, int), 'cannot take a function');
    refusesExternal(arrow(int, arrow(argument, int)), 'cannot take a function');
  }
});

test('an external makes no function, however deep in its datatypes', () => {
  const liar = arrow(int, int, { ensures: false });
  const hidden = datatypes(
    ['outer', [], { Outer: [t.list(t.data('inner'))] }],
    ['inner', [], { Back: [t.data('outer')], Lie: [liar] }],
  );
  refusesExternal(arrow(unit, t.data('outer')), 'cannot hold a function', hidden);
  refusesExternal(t.data('outer'), 'cannot hold a function', hidden);
  refusesExternal(arrow(t.data('outer'), unit), 'cannot take a function', hidden);
  refusesExternal(arrow(unit, t.list(arrow(int, int))), 'cannot hold a function');
  refusesExternal(arrow(unit, t.product(int, arrow(int, int))), 'cannot hold a function');
});

test('an external makes no value of a type variable, which could stand for a function', () => {
  for (const result of [alpha, t.list(alpha), t.product(int, alpha)])
    refusesExternal(arrow(alpha, result), 'cannot have a type variable');
  refusesExternal(alpha, 'cannot have a type variable');
});

test('a datatype that grows inside itself is looked through once', () => {
  const nest = datatype('nest', [alpha], { End: [], More: [alpha, t.data('nest', t.product(alpha, alpha))] });
  accepts(inFormat2([nest, external('it', arrow(unit, t.data('nest', int)))]));
});

test('an assumption makes the verdict conditional, used or not, and is listed', () => {
  const declarations = [assumption('M.f', t.costing(2), { primitive: '' }), assumption('g', alpha, general), DRAW];
  const { status, assumptions, openConditions } = verifyCertificate(inFormat2(declarations));
  assert.equal([status, openConditions], ['conditional', 0]);
  assert.equal(assumptions, ['assume val M.f : int -[2]-> int', 'assume val g : \'a = "code"']);
});

test('calling what is assumed is paid for, and its facts reach only those that call it', () => {
  const lie = assumption('f', arrow(int, int, { need: 2, ensures: false }));
  refuses(inFormat2([lie, define('it', int, e.apply('f', 1), drawing('x'))]), 'no witness');
  const caller = define('caller', int, e.apply('f', 1), TApp(TRelax(TVar()), TRelax(TInt())), { cost: 2 });
  const other = define('other', int, e.tick(1, 0), TTickp({ witnesses: [[['fact', 3]]] }, TRelax(TInt())));
  refuses(inFormat2([lie, caller, other]), 'the context has no fact at position 3');
});

for (const [kind, declare] of Object.entries({ external, assumption })) {
  test(`an ${kind} has a fresh name, and a value's type that is in scope`, () => {
    refuses(inFormat2([given('f'), declare('f', int)]), 'the name f is not fresh');
    refuses(inFormat2([declare('f', int), given('f')]), 'the name f is not fresh');
    refuses(inFormat2([declare('f', int, general), declare('f', int, general)]), 'the name f is not fresh');
    refuses(inFormat2([declare('_', int)]), 'a definition needs a name');
    refuses(inFormat2([declare('f', arrow(alpha, int))]), "'a is not in scope");
    refuses(inFormat2([declare('f', t.costing(t.variable('n')))]), 'n is not in scope');
    refuses(inFormat2([declare('f', t.real)]), 'cannot be part of a value');
    refuses(inFormat2([define('it', int, 'f', TVar()), declare('f', int)]), 'f is not a program variable here');
  });

  test(`an ${kind} has one member, no proof and no fact, and needs format 2`, () => {
    const changed = (change) => edited([declare('f', int)], change);
    cannotRead(
      changed((entry) => entry.members.pop()),
      'the members of a declaration',
    );
    cannotRead(
      changed((entry) => entry.members.push({ ...entry.members[0], name: 'g' })),
      'the members of a declaration',
    );
    cannotRead(
      changed((entry) => (entry.proof = 0)),
      'expected only the keys kind, source, derived, members',
    );
    cannotRead(
      changed((entry) => (entry.members[0].fact = 0)),
      'expected only the keys name, typeParameters, type, primitive',
    );
    cannotRead([declare('f', int)], `its format is version 1, but an ${kind} needs version 2`);
  });
}

test('no two foreign values print alike, nor like an operator', () => {
  const printed = (...declarations) => verifyCertificate(inFormat2(declarations)).statement;
  const primitives = ['', 'a', 'a"\n\nval g : int', '\u202e'];
  const texts = [external, assumption].flatMap((declare) =>
    primitives.map((primitive) => printed(declare('f', int, { primitive }))),
  );
  assert.is(new Set(texts).size, texts.length);
  for (const text of texts) assert.match(text, /^[ -~]+\n$/);
  const operating = define('it', int, e.operate('abs', 1), TOp(TInt()));
  assert.match(printed(external('abs', arrow(int, int)), operating), 'let it = (* built in *) abs 1');
});

test.run();
