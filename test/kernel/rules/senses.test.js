// The sense of a derivation decides which side conditions its rules ask for.
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import {
  assumption,
  certificate,
  datatype,
  define,
  external,
  given,
  inFormat2,
  recursive,
} from '../dsl/declarations.js';
import * as e from '../dsl/expressions.js';
import * as t from '../dsl/nodes.js';
import {
  leftOpen,
  literal,
  TAbs,
  TApp,
  TDraw,
  TDrop,
  TInt,
  TLet,
  TPair,
  TRelax,
  TSub,
  TTickn,
  TTickp,
  TTry,
  TVar,
  use,
} from '../dsl/steps.js';
import { accepts, asks, cannotRead, openConditions, refuses } from '../dsl/verdicts.js';

const { int, bool, unit, arrow, costing } = t;
const [f, h, k, a, b, c] = [...'fhkabc'].map((name) => t.variable(name));
const NUMBERS = [...'fhkabc'].map((name) => given(name));
const inSense = (sense, declaration) => ({ ...declaration, sense: sense === 'upper' ? undefined : sense });
const open = (count = 1) => ({ witnesses: leftOpen(count) });
const SENSES = ['upper', 'lower', 'exact', 'expected'];

/** `it`, from the potential f, after some values of its own sense. */
function claim(sense, type, body, proof, values = {}, cost = f) {
  const own = [
    ...Object.entries(values).map(([name, each]) => given(name, each)),
    define('it', type, body, proof, { cost }),
  ];
  return inFormat2([...NUMBERS, ...own.map((each) => inSense(sense, each))]);
}

const dropped = (sense, proof) => TDrop({ term: 0, ...open(sense === 'exact' ? 2 : 1) }, proof);
const isFromAbove = (sense) => sense === 'upper' || sense === 'expected';
const fromAbove = (sense, count = 1) => open(isFromAbove(sense) ? count : 0);

test('a tick must be in hand from above, and what is left must be on the side that the sense says', () => {
  const ticking = (sense) => claim(sense, int, e.tick(3, 0), dropped(sense, TTickp(fromAbove(sense), literal())));
  asks(ticking('upper'), '⊨ f >= 3', '⊨ f >= 3');
  asks(ticking('expected'), '⊨ f >= 3', '⊨ f >= 3');
  asks(ticking('lower'), '⊨ f <= 3');
  asks(ticking('exact'), '⊨ f >= 3', '⊨ f <= 3');
});

test('a definition that is bounded from below spends all that it states', () => {
  for (const sense of SENSES) {
    const idle = claim(sense, int, 0, literal(), {}, 5);
    if (isFromAbove(sense)) accepts(idle);
    else refuses(idle, 'the derivation does not spend all that is stated');
  }
});

test('from below a call may be made on credit, and a bound may be negative', () => {
  const dear = arrow(int, int, { need: 3, left: 2 });
  asks(claim('lower', int, e.apply('dear', 0), dropped('lower', TApp(use(), literal())), { dear }), '⊨ f <= 1');
  const refund = costing(-1);
  const giving = (sense) =>
    claim(sense, refund, e.fun('x', e.tick(-1, 'x')), TAbs({ type: refund }, TTickn(TVar())), {}, 0);
  for (const sense of ['lower', 'exact']) accepts(giving(sense));
  refuses(giving('upper'), 'no witness that the bound is at least 0');
});

test('subtyping compares the net costs from below, even where the leftovers are the same', () => {
  const weakened = (sense, count) =>
    claim(sense, costing(b), 'g', TSub({ type: costing(b), ...open(count) }, TVar()), { g: costing(a) }, 0);
  asks(weakened('upper', 1), '⊨ a <= b');
  asks(weakened('expected', 1), '⊨ a <= b');
  asks(weakened('lower', 1), '⊨ b <= a');
  asks(weakened('exact', 2), '⊨ a <= b', '⊨ b <= a');
});

const BOX = datatype('box', [], { Box: [costing(0)] });
const box = (charge) => t.node('data', { name: 'box', terms: [charge] });

test('a charge on a datatype may only fall in a lower bound, and stays in an exact one', () => {
  const recharged = (sense, count) => {
    const own = [given('g', box(a)), define('it', box(b), 'g', TSub({ type: box(b), ...open(count) }, TVar()))];
    return inFormat2([BOX, ...NUMBERS, ...own.map((each) => inSense(sense, each))]);
  };
  asks(recharged('lower', 1), '⊨ b <= a');
  asks(recharged('exact', 2), '⊨ a <= b', '⊨ b <= a');
});

const SAME = e.fun('x', 'x');
const FREE = costing(0);
const same = () => define('g', FREE, SAME, TAbs({ type: FREE }, TVar()));

for (const [what, type, source] of [
  ['a function', FREE, same],
  ['a recursive function', FREE, () => recursive(['g', FREE, SAME, TAbs({ type: FREE }, TVar())])],
  ['an assumption', FREE, () => assumption('g', FREE)],
  ['a cell that holds a function', t.ref(FREE), () => assumption('g', t.ref(FREE))],
  ['an exception that carries one', t.exception(FREE), () => assumption('g', t.exception(FREE))],
  ['a datatype that declares one', t.data('box'), () => assumption('g', t.data('box'))],
]) {
  test(`${what} serves in no sense but its own`, () => {
    for (const own of SENSES) {
      for (const other of SENSES) {
        const forged = inFormat2([BOX, inSense(own, source()), inSense(other, define('it', type, 'g', TVar()))]);
        if (own !== other) refuses(forged, 'this signature of g has another sense');
        else if (source().kind === 'assumption') asks(forged);
        else accepts(forged);
      }
    }
  });
}

test('a generalised function keeps its sense', () => {
  const type = arrow(t.alpha, t.alpha);
  const general = define('g', type, SAME, TAbs({ type }, TVar()), { typeParameters: [t.alpha] });
  const user = define('it', FREE, 'g', TVar({ types: [int], name: 'z' }));
  refuses(inFormat2([general, inSense('lower', user)]), 'this signature of g has another sense');
});

test('an external and plain data serve in each sense', () => {
  for (const sense of SENSES) {
    const users = [define('it', FREE, 'g', TVar()), define('cell', t.ref(int), 'r', TVar())];
    accepts(inFormat2([external('g', FREE), given('r', t.ref(int)), ...users.map((each) => inSense(sense, each))]));
  }
});

test('each signature of a definition has its own sense, which the statement names', () => {
  const both = () => [same(), inSense('lower', { ...same(), restates: true })];
  const user = (sense, signature) => inSense(sense, define('it', FREE, 'g', TVar({ signature, name: 'z' })));
  const { statement } = accepts(inFormat2([...both(), user('lower', 0)]));
  assert.match(statement, 'val g : int -> int\nlet g = fun x -> x\n\nalso val lower g : int -> int\n\nval lower it : ');
  refuses(inFormat2([...both(), user('lower')]), 'this signature of g has another sense');
  refuses(inFormat2([...both(), user('upper', 0)]), 'this signature of g has another sense');
});

test('a sense is one of three, is only on a signature, and needs format 2', () => {
  for (const sense of ['upper', 'mean', null])
    cannotRead(inFormat2([{ ...same(), sense }]), 'the sense lower, exact or expected');
  cannotRead(inFormat2([inSense('lower', external('g', FREE))]), 'only the keys kind, source, derived, members');
  cannotRead(certificate([inSense('lower', same())]), 'a sense needs version 2');
});

/** `try attempt with _ -> ()` from f, with the reserve h. */
function handling(sense, attempt, proof) {
  const body = e.attempt(attempt, 'x', e.tuple(), 'y', e.tuple());
  return inSense(
    sense,
    define('it', unit, body, TTry({ term: h }, proof, dropped(sense, TPair()), dropped(sense, TPair())), { cost: f }),
  );
}

const handledCall = (sense) => [
  inSense(sense, given('dear', costing(3))),
  handling(sense, e.apply('dear', 0), TApp({ name: 'z', ...open(isFromAbove(sense) ? 2 : 1) }, use(), literal())),
];

test('a handler counts on nothing that a call would have spent, and an exact bound cannot handle a call', () => {
  asks(inFormat2([...NUMBERS, ...handledCall('lower')]), '⊨ f <= h', 'x = z ⊨ f <= 3', '⊨ h <= 0');
  asks(inFormat2([...NUMBERS, ...handledCall('expected')]), '⊨ f >= 3', '⊨ h + 3 <= f', 'x = z ⊨ f >= 3', '⊨ h >= 0');
  refuses(inFormat2([...NUMBERS, ...handledCall('exact')]), 'under a handler, a call has no exact cost');
});

test('a call that is handled may have given back, if any lower bound has such a tick', () => {
  const refund = (sense) => inSense(sense, define('refund', int, e.tick(-1, 0), TTickn(TInt()), { cost: -1 }));
  const reason = 'lower bounds cannot have both a tick that gives back and a handled call';
  refuses(inFormat2([...NUMBERS, refund('lower'), ...handledCall('lower')]), reason);
  refuses(inFormat2([...NUMBERS, ...handledCall('lower'), refund('lower')]), reason);
  assert.is(openConditions(inFormat2([...NUMBERS, refund('upper'), ...handledCall('lower')])).length, 3);
  refuses(inFormat2([refund('expected')]), 'no tick can give back under an expected bound');
});

test('an expected bound sets aside no more than is in hand', () => {
  const relaxed = (sense, count) =>
    claim(sense, int, e.letIn('x', 0, 0), TRelax({ term: h, ...open(count) }, TLet(literal(), literal())));
  asks(relaxed('upper', 1), '⊨ h >= 0');
  asks(relaxed('expected', 2), '⊨ h >= 0', '⊨ h <= f');
});

const drawOf = (bound) => e.operate('Random.int', bound);
const drawing = (choices) => TDraw({ name: 'r', ...choices }, TRelax(TInt()));
const draw = (sense, choices, cost = f) => claim(sense, int, drawOf(4), drawing(choices), {}, cost);

test('the shares of a draw are at least 0, and their mean is in hand', () => {
  asks(draw('expected', { cuts: [1, 4], terms: [a, b], ...open(3) }), '⊨ a >= 0', '⊨ b >= 0', '⊨ a + 3 * b <= 4 * f');
  accepts(draw('expected', { cuts: [1, 4], terms: [8, 0] }, 2));
  refuses(draw('expected', { cuts: [1, 4], terms: [9, 0] }, 2), 'the outcomes of the draw are paid for on average');
  refuses(draw('expected', { cuts: [2, 4], terms: [1, -1] }, 0), 'each outcome of the draw keeps at least 0');
});

test('a run goes on with the share of its range', () => {
  const proof = TDrop({ term: 0, ...open() }, drawing({ cuts: [1, 3, 4], terms: [8, 2, 0] }));
  asks(
    claim('expected', int, drawOf(4), proof, {}, 3),
    'r >= 0 && r <= 3 ⊨ (if r <= 0 then 8 else (if r <= 2 then 2 else 0)) >= 0',
  );
});

test('a slope costs its mean, and a share must be at least 0 at both ends of its range', () => {
  accepts(draw('expected', { cuts: [4], terms: [0], term: 2 }, 3));
  refuses(draw('expected', { cuts: [4], terms: [1], term: 2 }, 3), 'the outcomes of the draw are paid for on average');
  refuses(draw('expected', { cuts: [4], terms: [2], term: -1 }, 1), 'each outcome of the draw keeps at least 0');
  refuses(draw('expected', { cuts: [4], terms: [-1], term: 1 }, 1), 'each outcome of the draw keeps at least 0');
  refuses(draw('expected', { cuts: [4], terms: [0], term: t.variable('r') }), 'r is not in scope');
  const proof = TDrop({ term: 0, ...open() }, drawing({ cuts: [4], terms: [1], term: 2 }));
  asks(claim('expected', int, drawOf(4), proof, {}, 4), 'r >= 0 && r <= 3 ⊨ 2 * r + 1 >= 0');
});

test('the ranges of a draw ascend from 0 to its bound', () => {
  for (const cuts of [
    [1, 8],
    [1, 3],
    [-1, 4],
    [5, 4],
  ])
    refuses(draw('expected', { cuts, terms: [0, 0] }, 0), 'the ranges are those of the draw');
  refuses(draw('expected', { cuts: ['1/2', 4], terms: [8, 0] }, 1), 'a term has the wrong sort');
  refuses(draw('expected', { cuts: [1, 4], terms: [8] }, 2), 'each range of a draw needs one share');
  const proof = TDraw({ cuts: [c, k], terms: [1, 0], ...open(2) }, use());
  asks(claim('expected', int, drawOf('k'), proof), 'k >= 1 ⊨ c >= 0 && c <= k', 'k >= 1 ⊨ c <= f * k');
});

test('a share cannot know what is drawn', () => {
  const r = t.variable('r');
  refuses(draw('expected', { cuts: [4], terms: [r], ...open(2) }), 'r is not in scope');
  refuses(draw('expected', { cuts: [r, 4], terms: [0, 0], ...open(2) }), 'r is not in scope');
});

test('the other senses take any outcome, and cannot average', () => {
  for (const sense of SENSES) accepts(draw(sense, {}, 0));
  for (const sense of SENSES.slice(0, 3))
    refuses(draw(sense, { cuts: [2, 4], terms: [2, 0] }, 1), 'only an expected bound can average over a draw');
});

test('a draw is of an integer, may raise if that is out of range, and is no pre-value', () => {
  refuses(claim('expected', int, e.operate('abs', 4), drawing()), 'there is no operator abs for this rule');
  refuses(claim('expected', int, drawOf(true), drawing()), 'an operand has the wrong type');
  const handled = (bound, count) => inFormat2([...NUMBERS, handling('expected', drawOf(bound), drawing(open(count)))]);
  for (const bound of [0, 2 ** 30]) assert.is(openConditions(handled(bound, 1))[0], '⊨ h <= f');
  assert.not.ok(openConditions(handled(4, 0)).includes('⊨ h <= f'));
  const general = TLet({ types: [t.alpha] }, drawing(), literal());
  refuses(claim('expected', bool, e.letIn('x', drawOf(4), true), general), 'only a pre-value can be generalised');
  cannotRead(certificate([define('it', int, drawOf(4), drawing())]), 'the rule TDraw needs version 2');
});

test.run();
