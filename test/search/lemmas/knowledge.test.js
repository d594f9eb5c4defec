import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { show } from '../../../src/kernel/print/terms.js';
import { Replay } from '../../../src/kernel/replay.js';
import { lastFact } from '../../../src/kernel/terms/context.js';
import { checkedWitness, conditionOf, load, TREES } from '../../arith/support.js';

const LIST = (name, parameters, empty, step) =>
  `measure ${name} ${parameters} (xs : int list) = match xs with [] -> ${empty} | x :: rest -> ${step}\n`;

/** Replays the source's types and measures, then `groups` of lemmas. */
function replay(declarations, groups) {
  const defining = declarations.filter(({ kind }) => kind === 'datatypes' || kind === 'measures');
  return new Replay({ declarations: [...defining, ...groups.map((lemmas) => ({ kind: 'lemmas', lemmas }))] });
}

/** The lower bound that is found for the measure `name`, once the kernel has accepted its proof. */
function boundOf(source, name) {
  const { knowledge, declarations } = load(source);
  const member = declarations.flatMap(({ measures = [] }) => measures).find((measure) => measure.name === name);
  knowledge.store.lowerBound(member);
  const { theory } = replay(declarations, [...new Set(knowledge.store.derived.values())]);
  const lemma = theory.lemmas.get(`${name}%least`);
  return lemma && show(lemma.fact);
}

/** Proves the lemmas of `source` in turn, has the kernel replay them, and gives the outcome of the last. */
function lastLemma(source) {
  const { knowledge, declarations, lemmas } = load(source);
  const groups = [];
  const outcomes = lemmas.map((lemma) => {
    const outcome = knowledge.proveLemma(lemma);
    groups.push(...knowledge.takeDerived(), ...(outcome.lemmas ? [outcome.lemmas] : []));
    return outcome;
  });
  assert.is(replay(declarations, groups).openConditions, 0);
  return outcomes.at(-1);
}

test('finds the best constant lower bound of a measure', () => {
  assert.is(boundOf(TREES, 'depth'), 'depth t >= 0');
  assert.is(boundOf(LIST('m', '', '3', '2 * m rest'), 'm'), 'm xs >= 3');
  assert.is(boundOf(LIST('m', '', '5', 'min 2 (m rest)'), 'm'), 'm xs >= 2');
  assert.is(boundOf(LIST('m', '', '1 / 2', 'x * x + m rest'), 'm'), 'm xs >= 1 / 2');
  assert.is(boundOf(LIST('m', '', '0 - 1', '1 + m rest'), 'm'), 'm xs + 1 >= 0');
  assert.is(boundOf(LIST('m', '', '2', 'm rest * m rest - 1'), 'm'), 'm xs >= 2');
});

test('finds no bound where there is none', () => {
  assert.is(boundOf(LIST('m', '', '0', 'x + m rest'), 'm'), undefined);
  assert.is(boundOf(LIST('m', '', '0', 'm rest - 1'), 'm'), undefined);
});

test('bounds a measure on condition that its parameters are at least 0', () => {
  assert.is(boundOf(LIST('m', '(k : int)', '1', 'k + m (k + 1) rest'), 'm'), 'k < 0 || m k xs >= 1');
});

test('bounds a measure at the end of a long chain of them', () => {
  const chain = Array.from({ length: 200 }, (_, i) => LIST(`m${i + 1}`, '', '1', `m${i} rest + m${i + 1} rest`));
  const source = LIST('m0', '', '1', 'm0 rest') + chain.join('');
  assert.is(boundOf(source, 'm200'), 'm200 xs >= 1');
  const condition = conditionOf('(xs : int list)', 'm200 xs >= 1', source);
  assert.ok(checkedWitness(condition));
  assert.is(condition.knowledge.takeDerived().length, 201);
});

const ROSES = `type rose = Rose of int * rose list
  measure nodes (t : rose) = match t with Rose (_, ts) -> 1 + forest ts
  and forest (ts : rose list) = match ts with [] -> 0 | t :: rest -> nodes t + forest rest
  and labels (t : rose) = match t with Rose (x, _) -> x
  measure edges (t : rose) = match t with Rose (_, ts) -> stems ts
  and stems (ts : rose list) = match ts with [] -> 0 | t :: rest -> 1 + edges t + stems rest
`;

test('bounds mutual measures together, leaving out one that has no bound', () => {
  assert.equal(
    ['nodes', 'forest', 'labels'].map((name) => boundOf(ROSES, name)),
    ['nodes t >= 1', 'forest ts >= 0', undefined],
  );
});

test('gives only the derived lemmas that a witness cites, and each once', () => {
  const names = (knowledge) => knowledge.takeDerived().flatMap((group) => group.map(({ name }) => name));
  const condition = conditionOf('(t : tree) (n : int)', 'n = size t + depth t |- n >= depth t', TREES);
  assert.ok(checkedWitness(condition));
  assert.equal(names(condition.knowledge), ['size%least']);
  assert.ok(checkedWitness(condition));
  assert.equal(names(condition.knowledge), []);
});

test('uses no induction where none is needed', () => {
  assert.is(lastLemma(`${TREES} lemma l (t : tree) : size t + depth t >= 0`).lemmas[0].on, undefined);
});

test('finds the variable to do the induction on, and generalises the others', () => {
  const source = `${LIST('m', '(k : int)', 'k', 'm (k + 2) rest')} lemma l (k : int) (xs : int list) : m k xs = k + 2 * length xs`;
  assert.is(lastLemma(source).lemmas[0].on, 1);
});

test('matches as deep as the measure does', () => {
  const source = `measure m (xs : int list) = match xs with _ :: _ :: _ :: rest -> 1 + m rest | _ -> 0
    lemma l (xs : int list) : 3 * m xs <= length xs`;
  assert.is(lastLemma(source).lemmas[0].proof.witnesses.length, 4);
});

test('proves a lemma about a nested datatype together with one about its children', () => {
  const { lemmas } = lastLemma(`${ROSES} lemma l (t : rose) : edges t = nodes t - 1`);
  assert.equal(
    lemmas.map(({ name }) => name),
    ['l', 'l%1'],
  );
});

test('gives the case of a false lemma that fails', () => {
  const { failed } = lastLemma(`${TREES} lemma l (t : tree) : size t >= 1`);
  assert.match(show(lastFact(failed.context)), 'Leaf');
});

test.run();
