import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { amorVerify, execute } from '../support/cli.js';
import { AMOR_VERIFY } from '../support/paths.js';
import { needing } from '../support/tools.js';
import { certificateOf, ends, LOOSER_CLAIM, MALFORMED, SOLVER_CLAIM, TRUE_CLAIM, workIn } from './examples.js';

const valid = certificateOf(TRUE_CLAIM);
const conditional = certificateOf(SOLVER_CLAIM, 3);
const invalid = valid.replace('"TTickp"', '"TTickn"');

for (const [name, text, status, reason] of [
  ['a valid', valid, 0],
  ['a conditional', conditional, 3],
  ['an invalid', invalid, 1, /invalid: walk, step \d+ \(TTickn\)/],
  ['a missing', undefined, 2, 'no such file'],
  ['an empty', '', 2, 'the file is empty'],
  ['a truncated', valid.slice(0, -40), 2, 'cut short'],
  ['a foreign', '{"name": "amor"}', 2, 'not an amor certificate'],
  ['a newer', JSON.stringify({ ...JSON.parse(valid), version: 3, novelty: true }), 2, 'upgrade amor'],
]) {
  test(`${name} certificate exits ${status} from both verifiers, and from explain`, () => {
    const { folder, run } = workIn(text === undefined ? {} : { 'a.json': text });
    const result = ends(run(['verify', 'a.json']), status, reason);
    assert.equal(amorVerify(['a.json'], { cwd: folder }), result);
    assert.is(result.stdout.includes('val '), !reason);
    ends(run(['explain', 'a.json']), status, reason);
  });
}

test('of several certificates, the gravest decides', () => {
  const { folder, run } = workIn({ valid, conditional, invalid });
  for (const [names, status] of [
    [['conditional', 'valid'], 3],
    [['invalid', 'conditional', 'valid'], 1],
    [['missing', 'invalid', 'valid'], 2],
  ]) {
    assert.match(ends(run(['verify', ...names]), status).stdout, '\nvalid: valid');
    ends(amorVerify(names, { cwd: folder }), status);
  }
});

test('amor-verify runs alone, under any name, in any kind of package', () => {
  for (const type of ['module', 'commonjs']) {
    const { folder } = workIn({ 'package.json': JSON.stringify({ type }), valid });
    for (const name of ['amor-verify', 'amor-verify.js', 'amor-verify.cjs', 'amor-verify.mjs']) {
      copyFileSync(AMOR_VERIFY, join(folder, name));
      assert.match(ends(execute(process.execPath, [name, 'valid'], { cwd: folder }), 0).stdout, 'val walk');
      ends(execute(process.execPath, [name, 'package.json'], { cwd: folder }), 2, 'not an amor certificate');
    }
  }
});

test('amor-verify holds no prover and no package', () => {
  const text = readFileSync(AMOR_VERIFY, 'utf8');
  assert.equal([...new Set(text.match(/require\("[^"]*"\)/g))], ['require("node:fs")']);
  assert.not.match(text, /^\/\/ (node_modules|src\/(search|arith|elaborate|infer|smt))/m);
});

test('amor-verify has a help, and refuses to do nothing', () => {
  assert.match(ends(amorVerify(['--help']), 0).stdout, 'Usage: amor-verify');
  ends(amorVerify([]), 2, 'name a certificate');
  ends(amorVerify(['--source', 'a.amor', 'a.cert.json']), 2, 'no option --source');
});

test('--source refuses an edit to the program or a claim, but not to a comment', () => {
  const { folder, run } = workIn({ valid });
  const against = (source, ...more) => {
    writeFileSync(join(folder, 'a.amor'), source);
    return run(['verify', 'valid', '--source', 'a.amor', ...more]);
  };
  ends(against(TRUE_CLAIM.replace('One tick', 'A single\n\n tick')), 0);
  for (const edited of [LOOSER_CLAIM, TRUE_CLAIM.replace('tick 1', 'tick 0.5'), `${TRUE_CLAIM}let x = 1`, '']) {
    assert.is(ends(against(edited), 1, 'it is not about a.amor as it is now').stdout, '');
  }
  ends(against(TRUE_CLAIM, '--metric', 'calls'), 1, 'it is not about a.amor');
  ends(against(MALFORMED), 2, /^a\.amor:2:7: /);
});

test('--source reads the source under the metric that the certificate names', () => {
  const { run } = workIn({ 'a.amor': LOOSER_CLAIM });
  ends(run(['prove', 'a.amor', '--metric', 'calls']), 0);
  assert.match(ends(run(['verify', 'a.cert.json', '--source', 'a.amor']), 0).stdout, 'metric calls');
});

needing(test, 'z3')('--solver decides the open side conditions', () => {
  assert.match(
    ends(workIn({ conditional }).run(['verify', 'conditional', '--solver', 'z3']), 0).stdout,
    'decided by z3',
  );
});

for (const [behaviour, command, status, reason] of [
  ['is missing', './no-such-solver', 3, 'cannot run the solver'],
  ['hangs', [process.execPath, '-e', 'setTimeout(() => {}, 60000)', '--'], 3, 'no answer within'],
  ['finds a model', ['sh', '-c', 'echo sat'], 1, 'answers sat'],
]) {
  test(`a solver that ${behaviour} gives no proof`, () => {
    const settings = { solvers: { z3: command }, limits: { 'solver-seconds': behaviour === 'hangs' ? 0.3 : 60 } };
    const { run } = workIn({ conditional, 'amor.yaml': JSON.stringify(settings) });
    ends(run(['verify', 'conditional', '--solver', 'z3']), status, reason);
  });
}

test.run();
