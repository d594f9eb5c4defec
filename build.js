// `node build.js` writes the generated sources and then dist/. With `--generated` it stops after the sources.
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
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
generatePrelude();
