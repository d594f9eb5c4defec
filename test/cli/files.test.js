import { spawn } from 'node:child_process';
import { once } from 'node:events';
import {
  chmodSync,
  cpSync,
  linkSync,
  lstatSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { amorVerify, execute } from '../support/cli.js';
import { AMOR } from '../support/paths.js';
import { certificateOf, ends, FALSE_CLAIM, LOOSER_CLAIM, MALFORMED, TRUE_CLAIM, workIn } from './examples.js';

const valid = certificateOf(TRUE_CLAIM);
const read = (...parts) => readFileSync(join(...parts), 'utf8');

const SAVED_AS = {
  'UTF-8 with a mark': (text) => `\ufeff${text}`,
  CRLF: (text) => text.replaceAll('\n', '\r\n'),
  'UTF-16LE': (text) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, 'utf16le'),
  'UTF-16BE': (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
  'UTF-16 with no mark': (text) => Buffer.from(text, 'utf16le'),
  'Latin-1': (text) => Buffer.from(text, 'latin1'),
};
const accented = `(* Déjà vu *) ${TRUE_CLAIM}`;
const clean = certificateOf(accented);

for (const [encoding, save] of Object.entries(SAVED_AS)) {
  test(`sources and certificates in ${encoding} give what clean ones do`, () => {
    const files = { 'mes études/é 1.amor': accented, 'bad.amor': '\n(* é *)\tlet x = y', 'saved.json': clean };
    const { folder, run } = workIn(Object.fromEntries(Object.entries(files).map(([name, text]) => [name, save(text)])));
    ends(run(['prove', 'mes études/é 1.amor']), 0);
    assert.is(read(folder, 'mes études/é 1.cert.json'), clean);
    ends(run(['verify', 'saved.json', '--source', 'mes études/é 1.amor']), 0);
    ends(amorVerify(['saved.json'], { cwd: folder }), 0);
    ends(run(['check', 'bad.amor']), 2, /^bad\.amor:2:17: /);
  });
}

test('a certificate may be pretty-printed, with its keys in any order', () => {
  const reversed = (_, value) =>
    value?.constructor === Object ? Object.fromEntries(Object.entries(value).reverse()) : value;
  const { run } = workIn({});
  const verify = (input) => ends(run(['verify', '-'], { input }), 0);
  assert.equal(verify(JSON.stringify(JSON.parse(valid), reversed, '\t')), verify(valid));
});

test('an endless file is refused at a named limit', () => {
  const { run } = workIn({});
  ends(run(['check', '/dev/zero']), 2, /past the limit of \d+ bytes in a source file/);
  ends(run(['verify', '/dev/zero']), 2, /past the limit of \d+ bytes in a certificate/);
});

test('control characters in a path or a source do not reach the terminal', () => {
  const name = 'a\x1b[2J\n.amor';
  const { run } = workIn({ [name]: `${FALSE_CLAIM.trimEnd()} (* \x1b]0;title\x07 \x9b *)` });
  for (const args of [
    ['check', name],
    ['check', name, '--json'],
    ['run', name, '-e', '"\\027[2J"'],
    ['check', `${name}x`],
  ]) {
    const { stdout, stderr } = run(args);
    assert.not.ok(
      [...'\x1b\x07\x9b'].some((control) => (stdout + stderr).includes(control)),
      args.join(' '),
    );
  }
  assert.is(JSON.parse(run(['check', name, '--json']).stdout).claims[0].file, name);
});

test('a failed proof leaves the earlier certificate as it is', () => {
  for (const [source, status] of [
    [FALSE_CLAIM, 1],
    [MALFORMED, 2],
  ]) {
    const { folder, run } = workIn({ 'a.amor': source, 'a.cert.json': valid });
    ends(run(['prove', 'a.amor']), status);
    assert.is(read(folder, 'a.cert.json'), valid);
  }
});

test('no command writes over a source or its own input, under any name', () => {
  const { folder, run } = workIn({ 'a.amor': TRUE_CLAIM, 'b.ml': 'let x = 1', plain: TRUE_CLAIM, valid });
  symlinkSync('b.ml', join(folder, 'soft'));
  linkSync(join(folder, 'a.amor'), join(folder, 'hard'));
  for (const target of ['a.amor', 'b.ml', 'soft', 'hard', 'amor.yaml']) {
    ends(run(['prove', 'a.amor', '-o', target]), 2, 'does not write over');
  }
  ends(run(['prove', 'plain', '-o', './plain']), 2, 'does not write over its own input');
  for (const target of ['a.amor', 'valid']) ends(run(['explain', 'valid', '-o', target]), 2, 'does not write over');
  ends(run(['smt', 'valid', '-o', 'a.amor']), 2, 'is not one');
  assert.equal(
    ['a.amor', 'b.ml', 'plain', 'valid'].map((name) => read(folder, name)),
    [TRUE_CLAIM, 'let x = 1', TRUE_CLAIM, valid],
  );
});

test('a certificate that is replaced keeps its link and its permissions', () => {
  const { folder, run } = workIn({ 'a.amor': TRUE_CLAIM, 'store/real.json': 'old' });
  chmodSync(join(folder, 'store/real.json'), 0o600);
  symlinkSync('store/real.json', join(folder, 'a.cert.json'));
  ends(run(['prove', 'a.amor']), 0);
  assert.ok(lstatSync(join(folder, 'a.cert.json')).isSymbolicLink());
  assert.is(read(folder, 'store/real.json'), valid);
  assert.is(statSync(join(folder, 'store/real.json')).mode & 0o777, 0o600);
});

test('a pipe is written to, not replaced', () => {
  const { folder } = workIn({ 'a.amor': TRUE_CLAIM });
  const script = 'mkfifo pipe; cat pipe > copy & "$0" "$1" prove a.amor -o pipe; wait';
  ends(execute('bash', ['-c', script, process.execPath, AMOR], { cwd: folder }), 0);
  assert.ok(statSync(join(folder, 'pipe')).isFIFO());
  assert.is(read(folder, 'copy'), valid);
});

/** A folder in which a new certificate is due, and a check that the earlier one is whole and alone. */
function withEarlierCertificate() {
  const { folder } = workIn({ 'a.amor': LOOSER_CLAIM, 'a.cert.json': valid });
  const holds = (text) => {
    assert.equal(readdirSync(folder), ['a.amor', 'a.cert.json']);
    assert.is(read(folder, 'a.cert.json'), text);
  };
  return { folder, holds };
}

test('a folder that cannot be made is an error, not a wait', () => {
  const { folder } = withEarlierCertificate();
  const args = ['10', process.execPath, AMOR, 'prove', 'a.amor', '-o', '/proc/none/a.cert.json'];
  ends(execute('timeout', args, { cwd: folder }), 2, /^\/proc\/none: error: cannot write it/);
});

test('a write that runs out of room leaves the earlier certificate whole', () => {
  const { folder, holds } = withEarlierCertificate();
  const script = 'ulimit -f 1; "$0" "$1" prove a.amor';
  ends(
    execute('bash', ['-c', script, process.execPath, AMOR], { cwd: folder }),
    2,
    /^a\.cert\.json: error: cannot write/,
  );
  holds(valid);
});

test('a read-only folder leaves the earlier certificate whole', () => {
  const { folder, holds } = withEarlierCertificate();
  // Permissions do not bind root, so root runs a copy of amor as an ordinary user.
  const copy = workIn({ 'user.cjs': 'if (process.getuid() === 0) process.setuid(65534);' }).folder;
  cpSync(dirname(AMOR), copy, { recursive: true });
  for (const path of [dirname(folder), copy]) chmodSync(path, 0o755);
  chmodSync(folder, 0o555);
  const args = ['--require', join(copy, 'user.cjs'), join(copy, 'amor.cjs'), 'prove', 'a.amor'];
  const result = execute(process.execPath, args, { cwd: folder });
  chmodSync(folder, 0o755);
  ends(result, 2, 'cannot write it: permission denied');
  holds(valid);
});

test('an interrupt in the middle of a write leaves one whole certificate and nothing else', async () => {
  const { folder, holds } = withEarlierCertificate();
  const spy = join(workIn({}).folder, 'interrupt.cjs');
  writeFileSync(spy, "require('node:fs').fsyncSync = () => process.kill(process.pid, 'SIGINT');");
  const child = spawn(process.execPath, ['--require', spy, AMOR, 'prove', 'a.amor'], { cwd: folder, stdio: 'ignore' });
  assert.equal(await once(child, 'exit'), [null, 'SIGINT']);
  holds(certificateOf(LOOSER_CLAIM));
});

test.run();
