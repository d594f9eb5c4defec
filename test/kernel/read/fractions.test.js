import { test } from 'uvu';
import { certificate, inFormat2, lemmas } from '../dsl/declarations.js';
import * as t from '../dsl/nodes.js';
import { accepts, cannotRead } from '../dsl/verdicts.js';

const n = t.variable('n');
const citing = (base) => [
  ['axiom', 'powerRange', [t.number(base), n]],
  ['part', 1, 0],
  ['resolve', 0, [2]],
];
const stated = (base) => [lemmas({ variables: [n], fact: t.atLeast(t.power(base, n), 1), witnesses: [citing(base)] })];

test('format 1 has no power of a fraction, as a term or in an axiom', () => {
  const reason = 'but a power of a fraction needs version 2';
  cannotRead(certificate([], [t.power('3/2', n)]), reason);
  const unused = { open: citing('3/2').slice(0, 1) };
  cannotRead([lemmas({ variables: [n], fact: t.atLeast(n, 0), witnesses: [unused] })], reason);
  accepts(inFormat2(stated('3/2'), [t.power('3/2', n)]));
  accepts(certificate(stated(3), [t.power(3, n)]));
});

test.run();
