import { readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { certificateOf, ends, FALSE_CLAIM, LOOSER_CLAIM, MALFORMED, TRUE_CLAIM, workIn } from '../cli/examples.js';
import { execute } from '../support/cli.js';
import { temporaryFolder } from '../support/folders.js';
import { needing } from '../support/tools.js';

const util = (body) => `let first xs = List.hd xs\nlet last xs = List.hd (List.rev xs)\nlet unique xs = ${body}\n`;
const QUADRATIC = util('List.fold_left (fun seen x -> if List.mem x seen then seen else x :: seen) [] xs');

function repository() {
  const { folder, run } = workIn({
    'dune-project': '(lang dune 2.0)\n',
    'amor.yaml': 'metric: calls\n',
    'lib/dune': '(library (name shop))\n',
    'lib/util.ml': util('List.rev xs'),
    'lib/odd.ml': MALFORMED,
    'bin/dune': '(executable (name main) (libraries shop))\n',
    'bin/main.ml': 'let report items = List.length (Shop.Util.unique items)\n',
  });
  const git = (...words) =>
    ends(execute('git', ['-c', 'user.name=A', '-c', 'user.email=a@example.org', ...words], { cwd: folder }), 0).stdout;
  for (const words of [
    ['init', '-q'],
    ['add', '.'],
    ['commit', '-qm', 'Start'],
  ])
    git(...words);
  return { folder, run, git, write: (path, text) => writeFileSync(join(folder, path), text) };
}

needing(test, 'git')('--git catches a function made quadratic in a dune project, and touches nothing', () => {
  const { folder, run, git, write } = repository();
  write('lib/util.ml', QUADRATIC);
  const state = () => [git('status', '--porcelain'), readFileSync(join(folder, '.git/index'))];
  const [before, TMPDIR] = [state(), temporaryFolder()];
  const { stdout } = ends(
    run(['diff', '--git', 'HEAD'], { env: { TMPDIR } }),
    1,
    /odd.ml:2:\d+: warning: not compared/,
  );
  assert.match(stdout, /^rose unique: O\(n\) to O\(n\^2\) {2}\(lib\/util.ml:3\)$/m);
  assert.match(stdout, /^ {2}lib\/util.ml:3:50: the call `List.mem x seen` is new in code that repeats/m);
  assert.match(stdout, /^ {2}bin\/main.ml:1:\d+: .* uses `Shop.Util.unique`, which rose/m);
  assert.match(stdout, /^ {2}runs confirm a rise/m);
  assert.match(stdout, /^2 files compared: 2 rose$/m);
  assert.equal([state(), readdirSync(TMPDIR)], [before, []]);

  const [{ results, tool }] = JSON.parse(
    ends(run(['diff', '--git', 'HEAD', 'lib/util.ml', '--format', 'sarif']), 1).stdout,
  ).runs;
  const [{ ruleId, ruleIndex, level, locations }] = results;
  assert.equal(
    [results.length, ruleId, tool.driver.rules[ruleIndex].id, level],
    [1, 'bound-rose', 'bound-rose', 'error'],
  );
  assert.equal(locations[0].physicalLocation, {
    artifactLocation: { uri: 'lib/util.ml', uriBaseId: '%SRCROOT%' },
    region: { startLine: 3, startColumn: 50, endLine: 3, endColumn: 65 },
  });
});

needing(test, 'git')('--git passes a change of constants, and follows a file that is renamed', () => {
  const { folder, run, write } = repository();
  write('lib/util.ml', util('List.rev (List.rev xs)'));
  const { changes } = JSON.parse(ends(run(['diff', '--git', 'HEAD', '--json', '-j', '2']), 0).stdout);
  assert.equal(
    changes.map(({ name, kind, before }) => [name, kind, before.at.file]),
    [
      ['report', 'changed', 'HEAD:bin/main.ml'],
      ['unique', 'changed', 'HEAD:lib/util.ml'],
    ],
  );
  write('lib/util.ml', QUADRATIC);
  renameSync(join(folder, 'lib/util.ml'), join(folder, 'lib/tools.ml'));
  assert.match(
    ends(run(['diff', '--git', 'HEAD'], { cwd: join(folder, 'lib') }), 1).stdout,
    /^rose unique.*tools.ml:3/m,
  );
  ends(run(['diff', '--git', 'nowhere']), 2, 'git has no revision `nowhere`');
});

test('folders of certificates are compared with folders of sources', () => {
  const { run } = workIn({
    'old/a.cert.json': certificateOf(TRUE_CLAIM),
    'new/a.amor': LOOSER_CLAIM,
    'bad/a.amor': MALFORMED,
  });
  assert.match(ends(run(['diff', 'old', 'new']), 0).stdout, /^changed walk: still O\(n\)/);
  ends(run(['diff', 'old', 'bad']), 2, /^bad\/a.amor:2:\d+: error/);
  ends(run(['diff', 'old', 'new/a.amor']), 2, 'old is a folder, and new/a.amor is not');
  ends(run(['diff', 'old']), 2, 'needs OLD and NEW, or --git REV');
});

test('check --format sarif has a result for each fault and each claim that is not proved', () => {
  const { run } = workIn({ 'a b.amor': FALSE_CLAIM, 'c.amor': MALFORMED, 'd.amor': TRUE_CLAIM });
  const { version, runs } = JSON.parse(ends(run(['check', '.', '--format', 'sarif']), 2).stdout);
  const found = runs[0].results.map(({ ruleId, level, locations: [{ physicalLocation }] }) => [
    ruleId,
    level,
    physicalLocation.artifactLocation.uri,
  ]);
  assert.equal([version, runs[0].invocations[0].executionSuccessful], ['2.1.0', false]);
  assert.equal(found, [
    ['type-mismatch', 'error', 'c.amor'],
    ['refuted', 'error', 'a%20b.amor'],
  ]);
});

test.run();
