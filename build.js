// `node build.js` writes the generated sources and then dist/. With `--generated` it stops after the sources.
import { createHash } from 'node:crypto';
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { buildSync } from 'esbuild';
import peggy from 'peggy';

process.chdir(dirname(fileURLToPath(import.meta.url)));

const read = (path) => readFileSync(path, 'utf8');

function write(path, text) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text);
}

function generateParser() {
  const grammarSource = 'grammar/amor.peggy';
  const options = { output: 'source', format: 'es', allowedStartRules: ['File', 'Phrase'], grammarSource };
  write('src/syntax/generated/parser.js', peggy.generate(read(grammarSource), options));
  write(
    'src/syntax/generated/parser.d.ts',
    'export function parse(input: string, options: Record<string, unknown>): unknown;\n',
  );
}

/** The page of `amor explain`, with its script and style inside it, and a policy that allows only those two. */
function generatePage() {
  const folder = 'src/report/page';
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
  const names = readdirSync(folder).filter((name) => !name.startsWith('.'));
  const files = Object.fromEntries(names.sort().map((name) => [name, read(join(folder, name))]));
  write(
    'src/elaborate/generated/prelude.ts',
    `export const PRELUDE: Record<string, string> = ${JSON.stringify(files, null, 2)};\n`,
  );
}

generateParser();
generatePage();
generatePrelude();
