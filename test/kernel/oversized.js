// Hostile certificates, one for each way to make a little text cost much time or memory. `scale` 1 is full size.
import {
  cases,
  certificate,
  datatype,
  datatypes,
  define,
  given,
  inFormat2,
  lemmas,
  measures,
} from './dsl/declarations.js';
import * as e from './dsl/expressions.js';
import * as t from './dsl/nodes.js';
import * as by from './dsl/steps.js';

const { int, iterate, repeat } = t;
const n = t.variable('n');
const variables = (count, stem = 'x', sort = int) => repeat(count, (i) => t.variable(`${stem}${i}`, sort));
const pairs = (depth, leaf) => iterate(depth, leaf, (type) => t.product(type, type));
const doubled = (depth, leaf) => iterate(depth, leaf, (term) => t.tuple(term, term));
const unused = (nodes) => certificate([], nodes);
const lines = (written, ...declarations) =>
  certificate([...declarations, lemmas({ fact: false, witnesses: [{ open: written }] })]);
const LONG_NAME = 'x'.repeat(190);
const [LARGE, OTHER_LARGE] = [3n ** 1250n, 5n ** 850n];

export const OVERSIZED = {
  'a product of sums': () => unused(t.times(...repeat(30, (i) => t.plus(...variables(10, `x${i}_`))))),

  'many squares of a wide sum': (scale) => {
    const wide = t.plus(...variables(150));
    return unused(repeat(10_000 * scale, (i) => t.times(wide, t.plus(wide, t.variable(`y${i}`)))));
  },

  'new nodes without end': (scale) => {
    const deep = iterate(500, n, (term) => t.abs(term));
    return lines(repeat(20_000 * scale, (i) => ['axiom', 'congruence', [deep, n, t.variable(`y${i}`)]]));
  },

  'the same substitution over and over': (scale) => {
    const [deep, x] = [iterate(500, n, (term) => t.abs(term)), t.variable('x')];
    return lines(repeat(100_000 * scale, (i) => ['axiom', 'congruence', [t.quot(deep, i + 1), n, x]]));
  },

  'a term that a wide sum gains and loses in turn': (scale) => {
    const [wide, count] = [t.plus(...variables(19_000 * scale)), 2_000_000 * scale];
    const numbers = ['0', '1', ...repeat(count, (i) => (i % 2 ? '-1' : '1'))];
    return unused(t.node('sum', { terms: [wide, ...repeat(count, () => n)], numbers }));
  },

  'an equality of shared tuples': () => unused(t.equal(doubled(100, n), doubled(100, t.variable('m')))),

  'subtyping of shared types': () => {
    const wanted = pairs(100, t.costing(1));
    return certificate([
      given('f', pairs(100, t.costing(0))),
      define('g', wanted, 'f', by.TSub({ type: wanted }, by.TVar())),
    ]);
  },

  'subtyping of charges on a datatype with many constructors': (scale) => {
    const tags = Object.fromEntries(repeat(200_000 * scale, (i) => [`C${i}`, i === 0 ? [t.costing(0)] : []]));
    const [found, wanted] = [1, 2].map((cost) => pairs(100, t.node('data', { name: 'wide', terms: [t.number(cost)] })));
    const weakened = define('g', wanted, 'f', by.TSub({ type: wanted }, by.TVar()));
    return inFormat2([datatype('wide', [], tags), given('f', found), weakened]);
  },

  'subtyping of cells within cells': () => {
    const [found, wanted] = ['_ _', 'x _'].map((label) => iterate(100, t.arrow(int, int, { label }), t.ref));
    return inFormat2([given('f', found), define('g', wanted, 'f', by.TSub({ type: wanted }, by.TVar()))]);
  },

  'induction over a shared tuple type': () => {
    const [whole, part] = [t.variable('whole', t.data('box', pairs(100, int))), t.variable('part', pairs(100, int))];
    const claim = lemmas({ variables: [whole], fact: true, on: 0, cases: cases(whole, [[part]]) });
    return certificate([datatype('box', [t.alpha], { Box: [t.alpha] }), claim]);
  },

  'a group of many lemmas over many parts': (scale) => {
    const [whole, parts] = [t.variable('whole', t.data('wide')), variables(50_000 * scale)];
    const first = { variables: [whole], fact: true, on: 0, cases: cases(whole, [parts]) };
    const group = lemmas(first, ...repeat(50_000 * scale, (i) => ({ name: `l${i}`, fact: true })));
    return certificate([datatype('wide', [], { Wide: parts.map(() => int) }), group]);
  },

  'the shape of a wide constructor': (scale) => {
    const wide = datatype('wide', [], { Wide: repeat(50_000 * scale, () => int) });
    return lines([['axiom', 'shape', [t.variable('w', t.data('wide'))]]], wide);
  },

  'a long chain of mutual datatypes': (scale) => {
    const count = 50_000 * scale;
    const member = (i) => [`d${i}`, [], { [`D${i}`]: i + 1 < count ? [t.data(`d${i + 1}`)] : [] }];
    return certificate([datatypes(...repeat(count, member))]);
  },

  'a datatype with many parameters': (scale) => {
    const parameters = repeat(100_000 * scale, (i) => t.parameter(`'a${i}`));
    return certificate([datatype('wide', parameters, { Wide: [t.arrow(int, int), ...parameters] })]);
  },

  'a measure with many variables and many branches': (scale) => {
    const [count, zero] = [50_000 * scale, t.number(0)];
    const [wide, many, fields] = [t.variable('w', t.data('wide')), t.variable('m', t.data('many')), variables(count)];
    const tags = Object.fromEntries(repeat(count, (i) => [`C${i}`, []]));
    const body = cases(wide, [fields, cases(many, ...repeat(count, () => [[], zero]))]);
    const types = [datatype('wide', [], { Wide: fields.map(() => int) }), datatype('many', [], tags)];
    return certificate([...types, measures({ name: 'size', parameters: [wide, many], body })]);
  },

  'sums of long fractions': (scale) => {
    const [a, b] = [t.number(`${LARGE + 2n}/${OTHER_LARGE}`), t.number(`${OTHER_LARGE + 2n}/${LARGE}`)];
    return unused(repeat(100_000 * scale, () => t.plus(a, b)));
  },

  'products of long integers': (scale) => {
    const sum = t.node('sum', { terms: variables(100), numbers: repeat(101, () => `${LARGE}`) });
    return unused(repeat(20_000 * scale, (i) => t.times(sum, t.number(OTHER_LARGE + BigInt(i)))));
  },

  'comparisons of wide tuples': (scale) => {
    const prefix = repeat(20_000 * scale, () => n);
    const [a, b] = variables(2).map((last) => t.tuple(...prefix, last));
    const [first, second] = [a, b].map((whole) =>
      t.apply(t.variable('f', t.mapping(t.product(int, ...prefix.map(() => int)))), whole),
    );
    return unused(repeat(300_000 * scale, () => t.plus(first, second)));
  },

  'branches that carry a wide Ω outward': (scale) => {
    const ghosts = variables(20_000 * scale);
    const inner = by.TImply({ variables: ghosts, values: ghosts.map(() => null), terms: [] }, by.TInt());
    const depth = 10_000 * scale;
    const body = iterate(depth, 0, (rest) => e.match('one', ['One', [], rest]));
    const proof = iterate(depth, inner, (rest) => by.TDes(by.TVar(), rest));
    return certificate([datatype('one', [], { One: [] }), given('one', t.data('one')), define('it', int, body, proof)]);
  },

  'a statement that prints a shared type': () => certificate([given('it', pairs(100, int))]),

  'a statement that prints long numbers': () => {
    return certificate([
      given('n'),
      given('f', t.costing(iterate(19, t.plus(n, LARGE), (term) => t.quot(term, term)))),
    ]);
  },

  'a statement that names the parts of a wide tuple': (scale) => {
    const wide = t.product(...repeat(100_000 * scale, () => int));
    return certificate([given('f', t.arrow(wide, int, { need: t.project(t.bound(0, wide), 0) }))]);
  },

  'a statement that prints a long name in a deep type': () => {
    const named = datatype(LONG_NAME, [], { A: [] });
    return certificate([
      named,
      given(
        'it',
        iterate(550, pairs(17, t.data(LONG_NAME)), (type) => t.product(type, int)),
      ),
    ]);
  },

  'a statement that prints one long string many times': (scale) => {
    const [count, text] = [10_000 * scale, e.text('é'.repeat(1_000_000 * scale))];
    const proof = iterate(count, by.TInt(), (rest, i) => by.TLet(by.TInt({ name: `s${i}` }), rest));
    return certificate([
      define(
        'it',
        int,
        iterate(count, 0, (rest) => e.letIn('_', text, rest)),
        proof,
      ),
    ]);
  },
};

const withTable = (table, entries) => certificate([]).replace(`"${table}":[]`, () => `"${table}":[${entries}]`);
const STEP = '"rule":"TRelax","at":[1,1,1,1]';

/** These are costly by their length alone. */
export const OVERSIZED_TEXTS = {
  'a certificate of 100 MB': () => certificate([]).padEnd(100_000_000),
  'millions of empty objects': () => withTable('steps', `${'{},'.repeat(4_990_000)}{}`),
  'millions of keys in one object': () => withTable('steps', `{${repeat(4_000_000, (i) => `"k${i}":0`)}}`),
  'millions of nested lists': () => '['.repeat(30_000_000),
  'a million distinct nodes': () =>
    withTable(
      'nodes',
      repeat(1_500_000, (i) => `{"kind":"sum","numbers":["${i}"]}`),
    ),
  'a million steps in a chain': () => {
    return withTable(
      'steps',
      repeat(1_000_000, (i) => `{${STEP},"premises":[${i ? i - 1 : ''}]}`),
    )
      .replace('"nodes":[]', '"nodes":[{"kind":"base","label":"int"}]')
      .replace('"expressions":[]', '"expressions":[{"kind":"integer","value":"0"}]')
      .replace(
        '"statement":[]',
        '"statement":[{"kind":"definition","source":0,"members":[{"name":"x","type":0,"body":0}],"proof":999999}]',
      );
  },
  'a number of 60 million digits': () => unused(t.number('9'.repeat(60_000_000))),
};
