import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { runSolver } from '../../src/smt/external.js';
import { execute } from '../support/cli.js';
import { temporaryFolder } from '../support/folders.js';
import { ROOT } from '../support/paths.js';
import { needing } from '../support/tools.js';

const SCRIPT = '(set-logic ALL)\n(assert false)\n(check-sat)\n';

const mock = (body, seconds = 60) => ({ name: 'z3', command: ['sh', '-c', body, 'mock'], seconds });

/** A solver that never answers, and that has a child whose process id it writes to `pidFile`. */
function hanging(seconds) {
  const pidFile = join(temporaryFolder(), 'pid');
  const body = `sleep 600 & echo $! > '${pidFile}.new'; mv '${pidFile}.new' '${pidFile}'; wait`;
  return { solver: mock(body, seconds), pidFile };
}

async function eventually(holds) {
  for (let tries = 0; tries < 1200 && !holds(); tries++) await pause(50);
  return holds();
}

function hasEnded(pidFile) {
  const pid = readFileSync(pidFile, 'utf8').trim();
  return /^(Z.*)?$/.test(execute('ps', ['-o', 'stat=', '-p', pid]).stdout.trim());
}

for (const name of ['z3', 'cvc5']) {
  needing(test, name)(`${name} itself answers, and its errors are not answers`, async () => {
    assert.is((await runSolver({ name }, SCRIPT)).answer, 'unsat');
    assert.is((await runSolver({ name }, SCRIPT.replace('false', 'true'))).answer, 'sat');
    assert.is((await runSolver({ name }, SCRIPT.replace('(assert', '(assert unknown_name)(assert'))).answer, 'error');
  });
}

test('the script arrives on standard input', async () => {
  assert.equal(await runSolver(mock('grep -q check-sat && echo unsat'), SCRIPT), {
    answer: 'unsat',
    message: 'z3 answers unsat',
  });
});

const FAULTS = [
  ['an error before unsat', `echo '(error "line 1")'; echo unsat`, /printed "\(error .*unsat" and exited with code 0/],
  ['an error on standard error', 'echo oops >&2; echo unsat', /oops/],
  ['two answers', 'echo unsat; echo sat', /printed "unsat\\nsat"/],
  ['unsat and a failing exit', 'echo unsat; exit 3', /exited with code 3/],
  ['death in mid-answer', 'printf uns; kill -9 $$', /printed "uns" and was ended by SIGKILL/],
  ['death after the answer', 'echo unsat; kill -SEGV $$', /ended by SIGSEGV/],
  ['silence', 'true', /printed nothing/],
  ['endless output', 'yes unsat', /prints without end/],
  ['terminal escapes', `printf '\\033[2Junsat'`, /printed "\?\[2Junsat"/],
];

for (const [fault, body, reason] of FAULTS) {
  test(`${fault} proves nothing`, async () => {
    const { answer, message } = await runSolver(mock(body), SCRIPT.repeat(10_000));
    assert.is(answer, 'error');
    assert.match(message, reason);
  });
}

test('a solver that cannot be started is named', async () => {
  assert.equal(await runSolver({ name: 'cvc5', command: ['no-such-solver'] }, SCRIPT), {
    answer: 'missing',
    message: 'cannot run the solver "no-such-solver": it is not installed, or not on the PATH',
  });
  assert.match((await runSolver({ name: 'z3', command: [ROOT] }, SCRIPT)).message, /cannot run .*EACCES/);
  assert.is((await runSolver({ name: 'z3', command: [''] }, SCRIPT)).answer, 'missing');
  assert.is(process.listenerCount('SIGHUP'), 0);
});

needing(test, 'ps')('a hanging solver is ended with its children', async () => {
  const { solver, pidFile } = hanging(1);
  assert.equal(await runSolver(solver, SCRIPT), { answer: 'timeout', message: 'z3 gave no answer within 1 s' });
  assert.ok(await eventually(() => hasEnded(pidFile)));
});

for (const signal of ['SIGINT', 'SIGTERM']) {
  needing(test, 'ps')(`${signal} leaves no solver running`, async () => {
    const { solver, pidFile } = hanging(600);
    const program = `import('./src/smt/external.js').then((m) => m.runSolver(${JSON.stringify(solver)}, ''))`;
    const child = spawn(process.execPath, ['--import', 'tsx', '-e', program], { cwd: ROOT });
    assert.ok(await eventually(() => existsSync(pidFile)));
    child.kill(signal);
    assert.equal(await once(child, 'exit'), [null, signal]);
    assert.ok(await eventually(() => hasEnded(pidFile)));
  });
}

test.run();
