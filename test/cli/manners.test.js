import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { amor, execute } from '../support/cli.js';
import { AMOR, ROOT } from '../support/paths.js';
import { needing } from '../support/tools.js';
import { ends, FALSE_CLAIM, TRUE_CLAIM, workIn } from './examples.js';

const COMMANDS = ['prove', 'check', 'verify', 'infer', 'run', 'explain', 'smt', 'lsp'];
const inShell = (script, options) =>
  execute('bash', ['-c', script], { ...options, env: { NODE: process.execPath, AMOR, ...options?.env } });

test('the help lists every command, and each has examples', () => {
  const { stdout } = ends(amor(['--help']), 0);
  for (const command of COMMANDS) {
    assert.match(stdout, `\n  ${command} `);
    assert.match(ends(amor([command, '--help']), 0).stdout, `Examples:\n  amor ${command} `);
  }
  assert.is(amor(['help', 'run']).stdout, amor(['run', '-h']).stdout);
});

test('the manual names every option that the help does', () => {
  const manual = readFileSync(join(ROOT, 'docs/reference/commands.md'), 'utf8');
  const help = COMMANDS.map((command) => amor([command, '--help']).stdout).join('');
  for (const option of new Set(help.match(/--[a-zA-Z-]+/g)))
    assert.match(manual, option, `${option} is not in the manual`);
});

test("the version is the package's", () => {
  const { version } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
  assert.is(ends(amor(['--version']), 0).stdout, `${version}\n`);
});

for (const [args, reason] of [
  [[], 'Usage: amor COMMAND'],
  [['porve', 'a.amor'], 'did you mean `prove`?'],
  [['a.amor'], 'did you mean `amor prove a.amor`?'],
  [['check', 'a.amor', '--jsno'], 'did you mean `--json`?'],
  [['check', 'a.amor', '-json'], '-j is a whole number'],
  [['check', 'a.amor', '--json=yes'], '--json takes no value'],
  [['check', 'a.amor', '--metric', 'call'], 'did you mean `calls`?'],
  [['check', 'a.amor', '--metric'], '--metric needs a value'],
  [['check', 'a.amor', '--metric=heap', '--metric=calls'], '--metric is given twice'],
  [['check', 'a.amor', '--jobs', '0'], 'a whole number from 1'],
  [['check', 'a.amro'], 'did you mean `a.amor`?'],
  [['infer', '.'], 'it is a folder'],
  [['check', '-', '-'], 'read only once'],
  [['check', '-', '--watch'], 'cannot be watched'],
  [['check'], 'name a source'],
  [['infer'], 'needs FILE'],
  [['infer', 'a.amor', 'b.amor'], '`b.amor` is one too many'],
  [['run', 'a.amor'], 'needs -e EXPR'],
  [['run', 'a.amor', '-e', '1', '--budget', 'lots'], '--budget is a number'],
  [['run', 'a.amor', '-e', '1', '--budget', '1/0'], '--budget is a number'],
  [['smt', 'a.amor'], 'needs -o DIR'],
  [['verify', 'a.amor'], 'this is a source, not a certificate'],
  [['verify', 'a.cert.json', '--solver', 'cvc4'], 'did you mean `cvc5`?'],
]) {
  test(`\`amor ${args.join(' ')}\` is a usage error`, () => {
    assert.is(ends(workIn({ 'a.amor': TRUE_CLAIM }).run(args), 2, reason).stdout, '');
  });
}

test('a file whose name starts with a dash comes after --', () => {
  ends(workIn({ '-a.amor': TRUE_CLAIM }).run(['check', '--', '-a.amor']), 0);
});

test('- is standard input, for a source and for a certificate', () => {
  const script = '"$NODE" "$AMOR" prove - | "$NODE" "$AMOR" verify -';
  assert.match(ends(inShell(script, { input: TRUE_CLAIM }), 0).stdout, '<stdin>: valid');
  ends(amor(['check', '-'], { input: 'let x = (' }), 2, /^<stdin>:1:/);
});

test('a closed pipe ends an endless trace quietly', () => {
  const { folder } = workIn({ 'a.amor': 'let rec spin n = tick 1; spin n' });
  const script = 'set -o pipefail; "$NODE" "$AMOR" run a.amor -e "spin 0" --trace | head -n 1';
  assert.is(ends(inShell(script, { cwd: folder }), 0).stderr, '');
});

test('a closed pipe does not hide the verdict', () => {
  const { folder } = workIn({ 'a.amor': FALSE_CLAIM });
  const result = inShell('set -o pipefail; "$NODE" "$AMOR" check --json a.amor | true', { cwd: folder });
  assert.is(ends(result, 1).stderr, '');
});

needing(test, 'script')('colour is for a terminal alone, and NO_COLOR turns it off', () => {
  const { folder, run } = workIn({ 'a.amor': FALSE_CLAIM });
  const onTerminal = (NO_COLOR) =>
    inShell(`script -qec '"$NODE" "$AMOR" check a.amor' /dev/null`, { cwd: folder, env: { NO_COLOR, TERM: 'xterm' } });
  assert.match(onTerminal('').stdout, '\x1b[1;31mrefuted');
  assert.not.match(onTerminal('1').stdout, '\x1b');
  const piped = run(['check', 'a.amor'], { env: { NO_COLOR: '' } });
  assert.not.match(piped.stdout + piped.stderr, '\x1b');
});

test('an internal error has its own exit code, and no stack trace unless one is asked for', () => {
  const { folder } = workIn({
    'a.amor': TRUE_CLAIM,
    'fault.cjs': "JSON.stringify = () => { throw new Error('planted'); };",
  });
  const broken = (AMOR_DEBUG) =>
    execute(process.execPath, ['--require', './fault.cjs', AMOR, 'prove', 'a.amor'], {
      cwd: folder,
      env: { AMOR_DEBUG },
    });
  ends(broken(''), 70, /^amor: internal error: Error: planted/);
  assert.match(broken('1').stderr, /^\s+at .*fault\.cjs/m);
});

needing(test, 'script')('long work shows its progress on a terminal alone', () => {
  // Each look at the clock finds it a second later.
  const { folder } = workIn({ 'a.amor': TRUE_CLAIM, 'slow.cjs': 'let now = 0; Date.now = () => (now += 1000);' });
  const command = '"$NODE" --require ./slow.cjs "$AMOR" check a.amor';
  const { stdout } = inShell(`script -qec '${command}' /dev/null`, {
    cwd: folder,
    env: { NO_COLOR: '1', TERM: 'xterm' },
  });
  assert.match(stdout, '] a.amor: walk\r\x1b[Kproved');
  assert.is(inShell(command, { cwd: folder }).stderr, '');
});

test.run();
