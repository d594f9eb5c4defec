import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { annotate, explain, exportSmt, InputError, prove, run, verify } from '../../dist/index.js';
import { ends, FALSE_CLAIM, LOOSER_CLAIM, MALFORMED, TRUE_CLAIM, workIn } from '../cli/examples.js';
import { execute } from '../support/cli.js';
import { AMOR } from '../support/paths.js';

const { certificate } = await prove(TRUE_CLAIM);
const rejection = (promise) => promise.then(assert.unreachable, (error) => error);

test('each result is plain data', async () => {
  const results = [
    await prove(FALSE_CLAIM),
    await prove(MALFORMED),
    await verify(certificate, { source: TRUE_CLAIM }),
    await verify(certificate, { source: LOOSER_CLAIM }),
    await run(TRUE_CLAIM, 'walk [1; 2]', { budget: '1.5' }),
    await exportSmt(certificate),
    await exportSmt('{}'),
    await explain(certificate),
  ];
  assert.equal(
    results.map(({ outcome, status }) => outcome ?? status),
    ['not-proved', 'malformed', 'valid', 'invalid', 'out-of-budget', 'valid', 'unreadable', 'valid'],
  );
  for (const result of results) assert.equal(structuredClone(result), result);
});

test('where a result has no place for a fault in the input, it is thrown', async () => {
  for (const promise of [() => run(MALFORMED, '1'), () => verify(certificate, { source: MALFORMED })]) {
    const error = await rejection(promise());
    assert.instance(error, InputError);
    assert.equal([error.diagnostic.at.file, error.diagnostic.at.line], ['<input>', 2]);
  }
  assert.match((await rejection(run('', '1', { budget: '-1' }))).message, 'not negative');
});

test('open asks resolve, which is told the file that says it', async () => {
  const asked = [];
  const resolve = (...question) => asked.push(question) && { file: 'lib.amor', text: TRUE_CLAIM };
  assert.is((await run('open Lib', 'walk [1]', { file: 'user.amor', resolve })).peak, '1');
  assert.equal(asked, [['Lib', 'user.amor']]);
});

test('annotate counts columns in characters, and keeps the order of insertions at one place', () => {
  const at = (line, column, endColumn = column) => ({ file: '', line, column, endLine: line, endColumn });
  const edits = [
    { at: at(2, 3, 4), text: 'hole' },
    { at: at(1, 1), text: 'first ' },
    { at: at(1, 1), text: 'second ' },
  ];
  assert.is(annotate('\ufeffa\r\n😀 ? b', edits), 'first second a\n😀 hole b');
});

/** A small stack stands in for deeper input, which would make the test slow. */
const SMALL_STACK = '--stack-size=250';
const DEEP = `open Lib\nval f : int -[1]-> int\nlet f x = walk [x]; ${'if x = 0 then 0 else '.repeat(800)}201\n`;

test('input that is too deep for the stack is done on a larger one, by the command', () => {
  const { folder } = workIn({ 'a.amor': DEEP, 'lib.amor': TRUE_CLAIM });
  const amor = (...args) => ends(execute(process.execPath, [SMALL_STACK, AMOR, ...args], { cwd: folder }), 0).stdout;
  assert.match(amor('prove', 'a.amor'), '1 proved');
  assert.match(amor('verify', 'a.cert.json', '--source', 'a.amor'), ': valid');
  assert.match(amor('run', 'a.amor', '-e', 'f 1', '--trace'), /tick 1[\s\S]*value: 201/);
});

test('and by the library', () => {
  const script = `import { prove } from '${new URL('../../dist/index.js', import.meta.url)}';
    const resolve = () => ({ file: 'lib.amor', text: ${JSON.stringify(TRUE_CLAIM)} });
    console.log((await prove(${JSON.stringify(DEEP)}, { resolve })).outcome);`;
  const result = execute(process.execPath, [SMALL_STACK, '--input-type=module', '-e', script]);
  assert.is(ends(result, 0).stdout, 'proved\n');
});

test.run();
