// `node build.js` writes the generated sources and then dist/. With `--generated` it stops after the sources.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { chmodSync, copyFileSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import Ajv from 'ajv';
import standaloneCode from 'ajv/dist/standalone/index.js';
import { buildSync } from 'esbuild';
import peggy from 'peggy';

process.chdir(dirname(fileURLToPath(import.meta.url)));

const read = (path) => readFileSync(path, 'utf8');

const PACKAGE = JSON.parse(read('package.json'));

function write(path, text) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text);
}

function generateParser() {
  const grammarSource = 'grammar/amor.peggy';
  const options = { output: 'source', format: 'es', allowedStartRules: ['File', 'Interface', 'Phrase'], grammarSource };
  write('src/syntax/generated/parser.js', peggy.generate(read(grammarSource), options));
  write(
    'src/syntax/generated/parser.d.ts',
    'export function parse(input: string, options: Record<string, unknown>): unknown;\n',
  );
}

/** The page of `amor explain`, with its script and style inside it, and a policy that allows only those two. */
function generatePage() {
  const folder = 'src/report/html/page';
  const [script, style] = ['main.ts', 'page.css'].map((name) => {
    const options = { entryPoints: [join(folder, name)], bundle: true, minify: true, write: false };
    return buildSync(options).outputFiles[0].text;
  });
  const hash = (text) => `'sha256-${createHash('sha256').update(text).digest('base64')}'`;
  const page = read(join(folder, 'page.html'))
    .replace('{{policy}}', `default-src 'none'; img-src data:; script-src ${hash(script)}; style-src ${hash(style)}`)
    .replace(/<link rel="stylesheet".*>/, () => `<style>${style}</style>`)
    .replace('<script src="main.ts">', () => `<script>${script}`)
    .replace('"{{data}}"', '{{data}}');
  write(
    'src/report/generated/page.ts',
    `export const PAGE: string = ${JSON.stringify(page)};
`,
  );
}

/** The library touches no files, so it carries the prelude's as strings. */
function generatePrelude() {
  const folder = 'src/elaborate/prelude';
  const paths = readdirSync(folder, { recursive: true }).filter((path) => /\.(amor|txt)$/.test(path));
  const files = Object.fromEntries(paths.sort().map((path) => [basename(path), read(join(folder, path))]));
  write(
    'src/elaborate/generated/prelude.ts',
    `export const PRELUDE: Record<string, string> = ${JSON.stringify(files, null, 2)};\n`,
  );
}

/** Compiling a schema at start-up is slow, so ajv does it here. */
function generateProjectValidator() {
  const ajv = new Ajv({ code: { source: true, esm: true }, verbose: true, ownProperties: true, allowUnionTypes: true });
  const validate = ajv.compile(JSON.parse(read('schemas/amor-yaml.schema.json')));
  write('src/cli/generated/validate-project.js', standaloneCode(ajv, validate));
  write('src/cli/generated/validate-project.d.ts', "export const validate: import('ajv').ValidateFunction;\n");
}

function generateVersion() {
  write('src/cli/generated/version.ts', `export const VERSION = '${PACKAGE.version}';\n`);
}

const SHEBANG = '#!/usr/bin/env node';

/** These are large and seldom needed, so npm installs them and no bundle holds them. */
const DEPENDENCIES = Object.keys(PACKAGE.dependencies);

function bundle(options) {
  const common = { bundle: true, platform: 'node', target: 'node20', format: 'cjs', external: DEPENDENCIES };
  buildSync({ ...common, logLevel: 'warning', ...options });
}

/** The worker shares the library's chunks, and `amor` uses the same worker. */
function bundleLibrary() {
  const entryPoints = { index: 'src/index.ts', worker: 'src/library/worker.ts' };
  bundle({ entryPoints, outdir: 'dist', format: 'esm', splitting: true });
  const options = ['--declaration', '--emitDeclarationOnly', '--noCheck', '--outDir', 'dist/types'];
  execFileSync(process.execPath, ['node_modules/typescript/bin/tsc', ...options], { stdio: 'inherit' });
}

/** It has no `import` or `export`, so that it runs as a script and as a module, under any name in any folder. */
function bundleVerifier() {
  const start = `
if (typeof require === 'function') amorVerify(require);
else import('node:module').then(({ createRequire }) => amorVerify(createRequire(process.argv[1])));`;
  bundle({
    entryPoints: ['src/cli/amor-verify.ts'],
    outfile: 'dist/amor-verify.cjs',
    banner: { js: `${SHEBANG}\nfunction amorVerify(require) {` },
    footer: { js: `}${start}` },
  });
  chmodSync('dist/amor-verify.cjs', 0o755);
}

/** For src/cli/start-up/bundles.ts to load. Every byte is read at each start, so it has no layout. */
function bundleAsFunction(entry, name, external = []) {
  const importMeta = '{ get url() { return require("node:url").pathToFileURL(__filename).href; } }';
  bundle({
    entryPoints: [entry],
    outfile: `dist/${name}.bundle`,
    external: [...DEPENDENCIES, ...external],
    minifyWhitespace: true,
    minifySyntax: true,
    supported: { 'dynamic-import': false },
    define: { 'import.meta': 'importMeta' },
    banner: { js: `(function (module, require, __filename) { "use strict"; const importMeta = ${importMeta};` },
    footer: { js: '})' },
  });
}

/** CommonJS, since Node's loader of ES modules is slow to start and cannot use a code cache. */
function bundleCommand() {
  bundleAsFunction('src/cli/main.ts', 'cli', ['yaml']);
  // Its build for browsers is made of ES modules, which join into one scope.
  bundleAsFunction('node_modules/yaml/browser/index.js', 'yaml');
  copyFileSync('node_modules/yaml/LICENSE', 'dist/yaml.LICENSE');
  bundle({ entryPoints: ['src/cli/amor.ts'], outfile: 'dist/amor.cjs', banner: { js: SHEBANG } });
  chmodSync('dist/amor.cjs', 0o755);
  bundle({ entryPoints: ['src/cli/start-up/warm-up.ts'], outfile: 'dist/warm-up.cjs' });
  execFileSync(process.execPath, ['dist/warm-up.cjs'], { stdio: 'pipe' });
  rmSync('dist/warm-up.cjs');
}

generateParser();
generatePage();
generatePrelude();
generateProjectValidator();
generateVersion();
if (!process.argv.includes('--generated')) {
  rmSync('dist', { recursive: true, force: true });
  bundleLibrary();
  bundleVerifier();
  bundleCommand();
}
