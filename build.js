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

const hashOf = (text) => `'sha256-${createHash('sha256').update(text).digest('base64')}'`;

/** One entry point for a browser, with the paths of the files that went into it. */
function browserBundle(entry, options = {}) {
  const common = { entryPoints: [entry], bundle: true, minify: true, write: false, metafile: true };
  const { outputFiles, metafile } = buildSync({ ...common, logLevel: 'warning', ...options });
  return { text: outputFiles[0].text, inputs: Object.keys(metafile.inputs) };
}

/** A folder's page.html with its script and style inside it. `policyOf` says from those two what the page may do. */
function wholePage(folder, policyOf) {
  const [script, style] = ['main.ts', 'page.css'].map((name) => browserBundle(join(folder, name)));
  const html = read(join(folder, 'page.html'))
    .replace('{{policy}}', `default-src 'none'; img-src data:; ${policyOf(script.text, style.text)}`)
    .replace(/<link rel="stylesheet".*>/, () => `<style>${style.text}</style>`)
    .replace('<script src="main.ts">', () => `<script>${script.text}`);
  return { html, script };
}

/** The page of `amor explain`, with a policy that allows only its own script and style. Gives that script. */
function generatePage() {
  const policyOf = (script, style) => `script-src ${hashOf(script)}; style-src ${hashOf(style)}`;
  const { html, script } = wholePage('src/report/html/page', policyOf);
  const page = html.replace('"{{data}}"', '{{data}}');
  write('src/report/generated/page.ts', `export const PAGE: string = ${JSON.stringify(page)};\n`);
  return script.text;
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

/** The first is what the playground opens on. A program with no tick would cost nothing, so its calls are counted. */
function playgroundExamples() {
  const programsIn = (folder, isWanted) =>
    readdirSync(folder)
      .filter(isWanted)
      .sort()
      .map((file) => ({ file, text: read(join(folder, file)) }))
      .map((program) => ({ ...program, metric: /\btick\b/.test(program.text) ? 'ticks' : 'calls' }));
  const gallery = read('docs/guide/gallery.md');
  const certified = (isInGallery) =>
    programsIn('certificates', (file) => file.endsWith('.amor') && gallery.includes(`/${file}`) === isInGallery);
  return [
    { group: 'To start with', programs: programsIn('src/playground/examples', () => true) },
    { group: 'Gallery', programs: certified(true) },
    { group: 'Case studies', programs: certified(false) },
  ];
}

/** The licence of each package that one of `inputs` belongs to. */
function licencesOf(inputs) {
  const folders = new Set(inputs.flatMap((path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []));
  const licenceIn = (folder) => {
    const { name, version } = JSON.parse(read(join(folder, 'package.json')));
    return `${name} ${version}\n\n${read(join(folder, 'LICENSE')).trim()}`;
  };
  return [...folders].map(licenceIn).sort().join('\n\n\n');
}

/**
 * The playground is one file, so that it works from a disk as it does from a host. Its frame shows the page of
 * `amor explain` and inherits its policy, which must therefore allow `frameScript`. CodeMirror makes styles as it runs.
 */
function bundlePlayground(frameScript) {
  const policyOf = (script) =>
    `script-src ${hashOf(script)} ${hashOf(frameScript)}; style-src 'unsafe-inline'; worker-src blob:; base-uri 'none'`;
  const { html, script } = wholePage('src/playground/page', policyOf);
  // Only solvers need these, and the playground asks none.
  const worker = browserBundle('src/playground/worker.ts', { external: ['node:*', ...DEPENDENCIES] });
  const contents = { examples: playgroundExamples(), licences: licencesOf([...script.inputs, ...worker.inputs]) };
  const fields = { contents, worker: worker.text };
  // With no `<`, nothing in a field can end the element that holds it.
  const embedded = (_, name) => JSON.stringify(fields[name]).replaceAll('<', '\\u003c');
  write('dist/playground.html', html.replace(/"\{\{(contents|worker)\}\}"/g, embedded));
}

generateParser();
const pageScript = generatePage();
generatePrelude();
generateProjectValidator();
generateVersion();
if (!process.argv.includes('--generated')) {
  rmSync('dist', { recursive: true, force: true });
  bundleLibrary();
  bundleVerifier();
  bundlePlayground(pageScript);
  bundleCommand();
}
