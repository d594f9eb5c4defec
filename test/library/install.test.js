import { cpSync, existsSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { ends, TRUE_CLAIM } from '../cli/examples.js';
import { execute } from '../support/cli.js';
import { temporaryFolder } from '../support/folders.js';
import { ROOT } from '../support/paths.js';
import { needing } from '../support/tools.js';

const [, EXAMPLE] = /```js\n(.*?)```/s.exec(readFileSync(join(ROOT, 'docs/reference/library.md'), 'utf8'));

const TYPED = `import { type Claim, prove, verify } from 'amor';
const claims: Claim[] = (await prove('', { metric: 'calls' })).claims;
const verdict = await verify(claims[0].name);
export const statement: string = verdict.status === 'valid' ? verdict.statement : '';
// @ts-expect-error: a source is text
await prove(3);
`;

const succeeds = (cwd, command, ...args) => ends(execute(command, args, { cwd, timeout: 900_000 }), 0).stdout;

/** A copy of the project's files as they are now, with nothing built. */
function copyOfProject() {
  const copy = temporaryFolder();
  const { files } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
  const inputs = [
    '.gitignore',
    '.npmrc',
    'amor.yaml',
    'build.js',
    'package.json',
    'package-lock.json',
    'tsconfig.json',
  ];
  for (const name of [...inputs, 'grammar', 'src', ...files.filter((file) => file !== 'dist')]) {
    cpSync(join(ROOT, name), join(copy, name), { recursive: true, filter: (path) => !path.endsWith('generated') });
  }
  return copy;
}

function installAndUse(specifier) {
  const files = { 'package.json': '{ "type": "module" }', 'a.amor': TRUE_CLAIM, 'use.js': EXAMPLE, 'typed.ts': TYPED };
  const user = temporaryFolder(files);
  succeeds(user, 'npm', 'install', '--prefer-offline', '--no-audit', '--no-fund', specifier);
  assert.not.ok(existsSync(join(user, 'node_modules/amor/src')));
  succeeds(user, 'node_modules/.bin/amor', 'prove', 'a.amor');
  assert.match(succeeds(user, 'node_modules/.bin/amor', 'verify', 'a.cert.json', '--source', 'a.amor'), ': valid');
  assert.match(succeeds(user, 'node_modules/.bin/amor-verify', 'a.cert.json'), ': valid');
  succeeds(user, 'node_modules/.bin/amor', 'playground', '-o', 'site');
  assert.match(readFileSync(join(user, 'site/index.html'), 'utf8'), 'splay_tree.amor');
  assert.is(succeeds(user, process.execPath, 'use.js'), 'proved\nvalid\n3\n');
  const tsc = join(ROOT, 'node_modules/typescript/bin/tsc');
  succeeds(
    user,
    process.execPath,
    tsc,
    '--noEmit',
    '--strict',
    '--module',
    'nodenext',
    '--target',
    'es2022',
    'typed.ts',
  );
}

needing(test, 'npm')('installed from npm pack, both commands and the typed library work', () => {
  const copy = copyOfProject();
  symlinkSync(join(ROOT, 'node_modules'), join(copy, 'node_modules'));
  installAndUse(join(copy, succeeds(copy, 'npm', 'pack', '--silent').trim().split('\n').at(-1)));
});

needing(
  test,
  'npm',
  'git',
)('installed from a git URL, both commands and the typed library work', () => {
  const copy = copyOfProject();
  const identity = ['-c', 'user.name=test', '-c', 'user.email=test@example.invalid', '-c', 'commit.gpgsign=false'];
  succeeds(copy, 'git', 'init', '--quiet');
  succeeds(copy, 'git', 'add', '--all');
  succeeds(copy, 'git', ...identity, 'commit', '--quiet', '--message', 'Copy the project');
  installAndUse(`git+${pathToFileURL(copy)}`);
});

test.run();
