import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { cases, certificate, datatype, define, given, LIST, lemmas, measures, recursive } from '../dsl/declarations.js';
import * as e from '../dsl/expressions.js';
import * as t from '../dsl/nodes.js';
import { step, TAbs, TInt, TPair, TVar } from '../dsl/steps.js';
import { accepts, cannotRead, edited, refuses } from '../dsl/verdicts.js';

const { int } = t;
const SMALL = [define('it', t.product(int, int), e.tuple(1, 2), TPair(TInt(), TInt()))];
const changed = (change) => edited(SMALL, change);
const withUnused = (entry) => certificate([], [entry]);
const withLine = (line) => [lemmas({ fact: false, witnesses: [[line]] })];

test('layout and the order of keys make no difference', () => {
  const reversed = (_, value) =>
    value?.constructor === Object ? Object.fromEntries(Object.entries(value).reverse()) : value;
  const pretty = JSON.stringify(JSON.parse(certificate(SMALL)), reversed, '\t').replaceAll('\n', '\r\n');
  assert.is(accepts(pretty).statement, accepts(SMALL).statement);
});

test('an empty file, a truncated one and other JSON are no certificates', () => {
  cannotRead(' \n', 'the file is empty');
  cannotRead(certificate(SMALL).slice(0, -1), 'the file is not JSON, or is cut short');
  for (const text of ['null', '[]', '{}', '"amor"']) cannotRead(text, 'the file is not an amor certificate');
});

test('a newer format asks for an upgrade', () => {
  cannotRead(
    changed((json) => (json.version = 3)),
    'its format is version 3, and this verifier reads up to 2: upgrade amor',
  );
  cannotRead(
    changed((json) => (json.version = 0)),
    'expected a format version from 1 on',
  );
});

test('format 2 states what format 1 does', () => {
  assert.is(accepts(changed((json) => (json.version = 2))).statement, accepts(SMALL).statement);
});

test('a key cannot stand twice, however it is spelt', () => {
  for (const key of ['metric', 'm\\u0065tric']) {
    cannotRead(certificate(SMALL).replace('{', `{"${key}":"calls",`), 'expected no key twice in one object');
  }
  accepts(changed((json) => (json.sources[0].text = '"a": \\": {[,')));
});

test('a key is not a number', () => {
  for (const key of ['1000', '\\u0031']) cannotRead(`{"${key}":0}`, 'expected each key to be a word');
});

test('an unknown key is refused at each level', () => {
  const places = (json) => [json, json.statement[0], json.statement[0].members[0], json.nodes[0], json.steps[0]];
  for (let i = 0; i < 5; i++)
    cannotRead(
      changed((json) => (places(json)[i].trusted = true)),
      'expected only the keys',
    );
  cannotRead([define('it', int, 1, TInt({ term: 0 }))], 'expected only the keys');
});

test('a value of the wrong shape is refused', () => {
  for (const value of [1, null, []])
    cannotRead(
      changed((json) => (json.sources[0] = value)),
      'expected an object',
    );
  cannotRead(
    changed((json) => (json.nodes = {})),
    'expected a list',
  );
  cannotRead(
    changed((json) => (json.sources[0].text = 1)),
    'expected a string',
  );
  cannotRead(
    changed((json) => (json.statement[0].derived = 1)),
    'expected true or false',
  );
  cannotRead(
    changed((json) => (json.statement = undefined)),
    'expected a statement',
  );
  cannotRead(
    changed((json) => (json.statement[0].source = 1)),
    'each declaration to name one of the sources',
  );
  cannotRead(
    changed((json) => (json.steps[0].at = [1])),
    'expected a position of four numbers',
  );
});

test('a declaration has a known kind and the right number of members', () => {
  cannotRead([{ ...LIST, kind: 'axioms' }], 'expected a kind of declaration');
  cannotRead([{ ...LIST, members: [] }], 'expected the members of a declaration');
  cannotRead([{ ...given('a'), members: [...given('a').members, ...given('b').members] }], 'the members of a');
  const group = recursive(['f', t.costing(0), e.fun('x', 0), TAbs({ type: t.costing(0) }, TInt())]);
  cannotRead([{ ...group, members: [{ ...group.members[0], fact: t.term(false) }] }], 'expected only the keys');
});

test('each step is used exactly once', () => {
  const shared = TInt();
  refuses([define('it', t.product(int, int), e.tuple(1, 1), TPair(shared, shared))], 'step 0 is used twice');
  refuses(withUnused(TInt()), 'a step belongs to no derivation');
});

test('a reference points back, and into the table', () => {
  refuses(
    changed((json) => (json.steps[2].premises[0] = 2)),
    'step 2 is not an earlier step',
  );
  refuses(
    changed((json) => (json.statement[0].proof = 3)),
    'step 3 is not an earlier step',
  );
});

test('a rule, a kind, a line and an axiom must be known, and inherited names are not', () => {
  for (const name of ['Admit', 'constructor', '__proto__']) {
    refuses([define('it', int, 1, step(name))], 'there is no such rule');
    cannotRead(withUnused(t.node(name)), 'expected a kind of type or term');
    cannotRead(withUnused(e.raw(name)), 'expected a known "kind"');
    cannotRead(withLine([name]), 'expected a line of a witness');
    cannotRead(withLine(['axiom', name, []]), 'expected the name of an axiom');
  }
  cannotRead(withUnused(e.raw(['fail'], { message: '' })), 'expected a known "kind"');
  cannotRead(withLine(null), 'expected a line of a witness');
});

test('a node has exactly the parts of its kind', () => {
  const one = t.number(1);
  const faulty = [
    t.node('abs', { terms: [one, one] }),
    t.node('mapping'),
    t.node('sum', { terms: [one], numbers: ['0'] }),
    t.node('abs', { terms: [one], label: 'x' }),
    t.node('abs', { terms: [one], name: 'x' }),
    t.bound('-1'),
  ];
  for (const node of faulty) cannotRead(withUnused(node), `expected the parts of a ${node.fields.kind}`);
});

test('a bound variable stands only under its binder, and at its sort', () => {
  refuses([define('it', t.costing(t.bound(1)), 1, TInt())], 'a bound variable stands outside its binder');
  refuses([define('it', int, 1, TInt(), { cost: t.bound(0) })], 'a bound variable stands outside its binder');
  refuses([define('it', int, 1, TInt(), { fact: t.bound(0, t.bool) })], 'another sort than its binder');
});

test('literals, lines and cases have their own shapes', () => {
  cannotRead(withUnused(e.raw('integer', { value: '1/2' })), 'expected an integer');
  cannotRead(withUnused(e.text('1', 'int')), 'expected string, char or float');
  cannotRead(withLine(['close', 1]), 'expected 0 values after "close"');
  for (const summand of [['1'], null]) {
    cannotRead(withLine(['sum', [summand]]), 'expected a factor, lines, and perhaps a term');
  }
  cannotRead([lemmas({ fact: true, cases: 0 })], 'expected null at the end of a case');
});

test('a name cannot hold other text, or be a keyword', () => {
  for (const name of ['', 'a b', 'a\n', 'é', '\u001b[2J', 'x'.repeat(201), 'tick', 'in']) {
    cannotRead([given(name)], 'expected a name');
  }
  cannotRead(
    changed((json) => (json.metric = '*) val')),
    'expected a name',
  );
  refuses([given('_')], 'a definition needs a name');
});

test('a name cannot look like one of another kind', () => {
  for (const name of ['None', '[]', '::', 'pair.1']) cannotRead([given(name)], 'expected the name of a value');
  cannotRead([define('it', int, e.fun('None', 1), TVar())], 'expected the name of a value');
  cannotRead([lemmas({ variables: [t.variable('None')], fact: true })], 'expected the name of a value');
  const xs = t.variable('xs', t.list(int));
  const body = cases(xs, [[], t.number(0)], [[t.variable('None'), xs], t.number(0)]);
  cannotRead([LIST, measures({ name: 'm', parameters: [xs], body })], 'expected the name of a value');
  cannotRead([datatype('a', [], { x: [] })], 'expected the name of a constructor');
  cannotRead([datatype('->', [], { A: [] })], 'expected the name of a type');
  accepts(["x'2", 'List.map', '+.', "@'2", 'List.@', '_tuple'].map((name) => given(name)));
});

test.run();
