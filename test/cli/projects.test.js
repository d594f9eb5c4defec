import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { CONSTRUCTS, METRIC_NAMES } from '../../src/elaborate/metrics.js';
import { AMOR, ROOT } from '../support/paths.js';
import { ends, FALSE_CLAIM, LOOSER_CLAIM, MALFORMED, TRUE_CLAIM, workIn } from './examples.js';

const USER = 'open Lib\nval twice : (xs : int list) -[2 * length xs]-> unit\nlet twice xs = walk xs; walk xs\n';
const filesOf = ({ stdout }) => JSON.parse(stdout).claims.map(({ file }) => file);

test('a bare prove and verify do the whole project, and verify fails on a missing or stale certificate', () => {
  const project = { 'amor.yaml': 'sources: src\ncertificates: proofs\n', 'other.amor': FALSE_CLAIM };
  const { folder, run } = workIn({ ...project, 'src/a.amor': TRUE_CLAIM, 'src/deep/a.amor': TRUE_CLAIM });
  ends(run(['verify']), 2, 'its certificate proofs/src/a.cert.json is missing');
  ends(run(['prove'], { cwd: join(folder, 'src/deep') }), 0);
  assert.match(ends(run(['verify', '--jobs', '2']), 0).stdout, 'proofs/src/deep/a.cert.json: valid');
  writeFileSync(join(folder, 'src/a.amor'), LOOSER_CLAIM);
  ends(run(['verify']), 1, 'it is not about src/a.amor');
  ends(run(['prove', 'src/a.amor']), 0);
  ends(run(['verify']), 0);
  assert.not.ok(existsSync(join(folder, 'src/a.cert.json')));
});

test('patterns have wildcards, choices and exclusions, and pass over hidden folders and packages', () => {
  const names = ['a.amor', 'b.ml', 'x/c.amor', 'x/old (1).amor', 'x/y/d.amor', '.git/e.amor', 'node_modules/f.amor'];
  const { folder, run } = workIn(Object.fromEntries(names.map((name) => [name, TRUE_CLAIM])));
  for (const [sources, matched] of [
    [undefined, ['a.amor', 'x/c.amor', 'x/old (1).amor', 'x/y/d.amor']],
    [
      ['x/?.amor', '*.{amor,ml}', 'a.amor'],
      ['x/c.amor', 'a.amor', 'b.ml'],
    ],
    [['x/**', '!**/old (*).amor', '!x/y'], ['x/c.amor']],
  ]) {
    writeFileSync(join(folder, 'amor.yaml'), JSON.stringify({ sources }));
    assert.equal(filesOf(ends(run(['check', '--json']), 0)), matched);
  }
});

test("the project's metric and costs hold for every command, and a change makes certificates stale", () => {
  const { folder, run } = workIn({ 'amor.yaml': 'costs:\n  tick: 0.1\n  call: 1/3\n', 'a.amor': LOOSER_CLAIM });
  const peak = (...more) => JSON.parse(run(['run', 'a.amor', '-e', 'walk [1]', '--json', ...more]).stdout).peak;
  assert.equal([peak(), peak('--metric', 'calls')], ['23/30', '2']);
  ends(run(['prove']), 0);
  ends(run(['verify']), 0);
  for (const settings of ['costs: { tick: 0.2, call: 1/3 }', 'metric: calls', '']) {
    writeFileSync(join(folder, 'amor.yaml'), settings);
    ends(run(['verify']), 1, 'it is not about a.amor');
  }
  ends(run(['prove', '--metric', 'heap']), 0);
  ends(run(['verify']), 1, 'it is not about a.amor');
});

test("the project's limit on the degree holds unless --degree is given", () => {
  const source = `${TRUE_CLAIM}let rec pairs xs = match xs with [] -> () | _ :: rest -> walk rest; pairs rest`;
  const { run } = workIn({ 'amor.yaml': 'limits: { degree: 1 }', 'a.amor': source });
  assert.match(ends(run(['check']), 1).stdout, /^unknown +pairs/m);
  ends(run(['check', '--degree', '2']), 0);
});

for (const [settings, reason] of [
  ['metric: calls\nsorces: [a.amor]', /^amor\.yaml:2:1: .*no key `sorces`[\s\S]*\^{6}\n[\s\S]*did you mean `sources`/],
  ['limits:\n  degre: 3', /^amor\.yaml:2:3: .*under `limits`[\s\S]*did you mean `degree`/],
  ['costs: { cal: 1 }', /^amor\.yaml:1:10: [\s\S]*did you mean `call`/],
  ['costs: { call: 1/0 }', /^amor\.yaml:1:16: [\s\S]*expected: a number such as/],
  ['costs: { call: .inf }', /^amor\.yaml:1:16: [\s\S]*expected: a number such as/],
  ['metric: stak', /^amor\.yaml:1:9: [\s\S]*did you mean `stack`/],
  ['sources:\n  - a.amor\n  - 3', /^amor\.yaml:3:5: [\s\S]*expected: a pattern/],
  ['sources:\n  - a.amor\n  - b.amor', /^amor\.yaml:3:5: .*no source at b\.amor/],
  ['sources: src/*.amor', /^amor\.yaml:1:10: .*no source matches/],
  ['sources: *.amor', /^amor\.yaml:1:10: [\s\S]*in quotes/],
  ['metric: calls\nmetric: heap', /^amor\.yaml:2:1: .*not valid YAML/],
  ['- a.amor', /^amor\.yaml:1:1: .*not a project file/],
]) {
  test(`${JSON.stringify(settings)} is refused at its position`, () => {
    ends(workIn({ 'amor.yaml': settings, 'a.amor': TRUE_CLAIM }).run(['check']), 2, reason);
  });
}

test('the schema knows the metrics and constructs that elaboration does', () => {
  const { properties } = JSON.parse(readFileSync(join(ROOT, 'schemas/amor-yaml.schema.json'), 'utf8'));
  assert.equal(properties.metric.enum, METRIC_NAMES);
  assert.equal(Object.keys(properties.costs.properties), Object.keys(CONSTRUCTS));
});

test('open finds a module beside the file, and the certificate stands alone', () => {
  const { folder, run } = workIn({ 'src/user.amor': USER, 'src/lib.ml': TRUE_CLAIM });
  ends(run(['prove', 'src/user.amor']), 0);
  writeFileSync(join(folder, 'src/lib.ml'), TRUE_CLAIM.replace('tick 1', 'tick 0.5'));
  ends(run(['verify', 'src/user.cert.json', '--source', 'src/user.amor']), 1, 'it is not about');
  rmSync(join(folder, 'src/lib.ml'));
  assert.match(ends(run(['verify', 'src/user.cert.json']), 0).stdout, /val (Lib\.)?walk/);
});

test('open looks beside the file first, and then in the project', () => {
  const { folder, run } = workIn({ 'amor.yaml': '', 'app/user.amor': USER, 'common/lib.amor': TRUE_CLAIM });
  ends(run(['check', 'app/user.amor']), 0);
  writeFileSync(join(folder, 'app/lib.amor'), MALFORMED);
  ends(run(['check', 'app/user.amor']), 2, /^app\/lib\.amor:2:7: .*\n +2 \| +x \+ true/);
});

test('--watch starts again when a source, a module that it opens, or the list of sources changes', async () => {
  const { folder } = workIn({ 'amor.yaml': 'sources: "user*.amor"', 'user.amor': USER, 'lib.amor': TRUE_CLAIM });
  const child = spawn(process.execPath, [AMOR, 'prove', '--watch'], { cwd: folder, timeout: 120_000 });
  let output = '';
  let heard = () => {};
  for (const stream of [child.stdout, child.stderr]) {
    stream.on('data', (text) => {
      output += text;
      heard();
    });
  }
  const exit = once(child, 'exit');
  const printed = async (text) => {
    const seen = new Promise((resolve) => {
      heard = () => output.includes(text) && output.includes('Watching') && resolve();
    });
    await Promise.race([seen, exit]);
    assert.match(output, text);
    output = '';
  };
  const save = (name, text) => {
    writeFileSync(join(folder, 'draft'), text);
    renameSync(join(folder, 'draft'), join(folder, name));
  };
  try {
    await printed('user.amor: 1 proved');
    save('user.amor', USER.replace('2 *', '1 *'));
    await printed('user.amor: 1 refuted');
    save('lib.amor', MALFORMED);
    await printed('lib.amor:2:7');
    save('user2.amor', TRUE_CLAIM);
    await printed('user2.amor: 1 proved');
  } finally {
    child.kill('SIGINT');
  }
  assert.equal(await exit, [null, 'SIGINT']);
});

test.run();
