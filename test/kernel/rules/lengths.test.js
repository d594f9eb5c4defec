import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { verifyCertificate } from '../../../src/kernel/verify.js';
import { certificate, define, given, inFormat2, lemmas, measures } from '../dsl/declarations.js';
import * as e from '../dsl/expressions.js';
import * as t from '../dsl/nodes.js';
import { literal, OPEN, TInt, TLength, TLet, TOp, TRelax, TTickp, TVar } from '../dsl/steps.js';
import { accepts, asks, cannotRead, concludes, refuses } from '../dsl/verdicts.js';

const { int, string } = t;
const char = t.node('base', { label: 'char' });
const s = t.variable('s', string);
const GIVEN = [given('a', string), given('b', string), given('i')];
const claim = (type, body, proof, options) => inFormat2([...GIVEN, define('it', type, body, proof, options)]);
const byAxiom = (term) => [
  ['axiom', 'stringLength', [term]],
  ['resolve', 0, [1]],
];
const aboutAll = (fact, witness = byAxiom(s)) => lemmas({ variables: [s], fact, witnesses: [witness] });
const NEVER_NEGATIVE = aboutAll(t.atLeast(t.stringLength(s), 0));
const OWN_LENGTH = measures({ name: 'String.length', parameters: [s], body: t.number(0) });

test('a literal is as long as its bytes', () => {
  const known = (text) => claim(string, e.text(text), TLength({ name: 'z' }));
  concludes(known(''), 'z : string, String.length z = 0 ⊢ [0]_z string');
  concludes(known('a\xc3\xa9\0'), 'z : string, String.length z = 4 ⊢ [0]_z string');
  for (const text of ['\u0100', '😀', '\ud800']) refuses(known(text), 'only if each of its characters is a byte');
});

test('`^` adds lengths, `String.length` is the term, and an index that returns is inside', () => {
  concludes(
    claim(string, e.operate('^', 'a', 'a'), TLength({ name: 'z' }, TVar(), TVar())),
    'z : string, 2 * String.length a = String.length z ⊢ [0]_z string',
  );
  concludes(claim(int, e.operate('String.length', 'a'), TLength(TVar())), '⊢ [0]_String.length a int');
  concludes(
    claim(char, e.operate('String.get', 'a', 'i'), TLength({ name: 'c' }, TVar(), TVar())),
    'i >= 0 && i < String.length a, c : char ⊢ [0]_c char',
  );
});

test('TOp and TInt say nothing of lengths, in either format', () => {
  concludes(claim(int, e.operate('String.length', 'a'), TOp({ name: 'n' }, TVar())), 'n : int ⊢ [0]_n int');
  concludes(claim(string, e.text('a'), TInt({ name: 'z' })), 'z : string ⊢ [0]_z string');
});

test('TLength is about strings alone', () => {
  refuses(claim(char, e.text('a', 'char'), TLength({ name: 'z' })), 'a term has the wrong sort');
  refuses(claim(int, 1, TLength()), 'the rule is about another kind of expression');
  refuses(claim(int, e.operate('+', 1, 1), TLength(TInt(), TInt())), 'there is no operator + for this rule');
  refuses(claim(int, e.operate('String.length', 'i'), TLength(TVar())), 'an operand has the wrong type');
  refuses(claim(string, e.operate('^', 'a'), TLength({ name: 'z' }, TVar())), 'the number of operands is wrong');
});

test('TLength takes a premise for each operand and no more, and a fresh name', () => {
  const joined = (...parts) => claim(string, e.operate('^', 'a', 'b'), TLength(...parts));
  refuses(joined({ name: 'z' }, TVar()), 'the step has too few premises');
  refuses(joined({ name: 'z' }, TVar(), TVar(), TVar()), 'the step has too many premises');
  refuses(joined({ name: 'a' }, TVar(), TVar()), 'the name a is not fresh');
  refuses(joined(TVar(), TVar()), 'the step lacks its "name"');
  refuses(claim(string, e.text('xy'), TLength({ name: 'a' })), 'the name a is not fresh');
  refuses(claim(string, e.text('xy'), TLength({ name: 'z' }, TVar())), 'the step has too many premises');
  refuses(claim(string, e.text('xy'), TLength({ name: 'z' }), { cost: 1 }), 'the rule starts from no potential');
});

test('what an index says holds only after it, and never for a later definition', () => {
  const read = e.operate('String.get', 'a', 'i');
  const reading = (...operands) => TLength({ name: 'c' }, ...operands);
  const cost = t.stringLength(t.variable('a', string));
  const paying = (premise) => TTickp({ witnesses: [OPEN] }, premise);
  asks(claim(char, e.tick(1, read), paying(TRelax(reading(TVar(), TVar()))), { cost }), '⊨ String.length a >= 1');
  asks(
    claim(int, e.letIn('_', read, e.tick(1, 0)), TLet(TRelax(reading(TVar(), TVar())), paying(literal())), { cost }),
    'i >= 0 && i < String.length a ⊨ String.length a >= 1',
  );
  const later = define('later', int, e.tick(1, 0), paying(literal()), { cost });
  asks(inFormat2([...GIVEN, define('it', char, read, reading(TVar(), TVar())), later]), '⊨ String.length a >= 1');
});

test('the axiom says that a length is at least 0, and no more', () => {
  assert.is(accepts(inFormat2([NEVER_NEGATIVE])).statement, 'lemma claim (s : string) : String.length s >= 0\n');
  refuses(inFormat2([aboutAll(t.atLeast(t.stringLength(s), 1))]), 'does not end in a contradiction');
  refuses(inFormat2([aboutAll(t.atLeast(t.stringLength(s), 0), byAxiom(t.number(1)))]), 'a term has the wrong sort');
  const unfolding = [['equation', 'String.length', 0, [], [s]]];
  refuses(inFormat2([aboutAll(t.equal(t.stringLength(s), 0), unfolding)]), 'String.length has no equation 0');
});

test('a length is of exactly one string', () => {
  refuses(inFormat2([], [t.stringLength(1)]), 'a term has the wrong sort');
  for (const node of [t.stringLength(), t.stringLength(s, s)])
    cannotRead(inFormat2([], [node]), 'the parts of a length');
  for (const extra of [{ name: 'length' }, { types: [int] }, { label: 'x' }])
    cannotRead(inFormat2([], [t.node('length', { terms: [s], ...extra })]), 'expected');
});

test('a measure of the same name can neither stand for it nor print like it', () => {
  const own = t.call('String.length', [], s);
  accepts([
    OWN_LENGTH,
    aboutAll(t.equal(own, 0), [
      ['equation', 'String.length', 0, [], [s]],
      ['resolve', 0, [1]],
    ]),
  ]);
  refuses(inFormat2([OWN_LENGTH, NEVER_NEGATIVE]), 'String.length is defined already');
  refuses(inFormat2([NEVER_NEGATIVE, OWN_LENGTH]), 'String.length is defined already');
  refuses(inFormat2([OWN_LENGTH, aboutAll(t.atLeast(own, 0))]), 'does not end in a contradiction');
});

test('a variable of the same name does not print like it', () => {
  const p = t.variable('String.length', t.mapping(string));
  const printed = (amount) => {
    const stated = lemmas({ variables: [p, s], fact: t.atLeast(amount, 0), witnesses: [OPEN] });
    return verifyCertificate(inFormat2([stated])).statement;
  };
  assert.match(printed(t.apply(p, s)), ': String.length s >= 0');
  assert.match(printed(t.stringLength(s)), ': (* not the variable *) String.length s >= 0');
});

test('format 1 has neither the term, nor the rule, nor the axiom', () => {
  cannotRead(
    certificate([], [t.stringLength(s)]),
    'its format is version 1, but the length of a string or an array needs version 2',
  );
  cannotRead([define('it', string, e.text('a'), TLength({ name: 'z' }))], 'but the rule TLength needs version 2');
  for (const witness of [byAxiom(s), { open: byAxiom(s) }])
    cannotRead([aboutAll(false, witness)], 'but the axiom stringLength needs version 2');
});

test.run();
