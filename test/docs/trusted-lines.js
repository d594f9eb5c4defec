// `node test/docs/trusted-lines.js` counts the code that must be believed, and puts the table in the page on trust.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { filesUnder, ROOT } from '../support/paths.js';
import { read } from './pages.js';

const PAGE = 'docs/reference/trust.md';
const TABLE = /(?<=^\| to believe .*\n.*\n)(?:\|.*\n)*/m;

const under = (...folders) => folders.flatMap(filesUnder).filter((path) => /\.(ts|amor|txt|peggy)$/.test(path));
const verifier = buildSync({
  absWorkingDir: ROOT,
  entryPoints: ['src/cli/amor-verify.ts'],
  bundle: true,
  platform: 'node',
  metafile: true,
  write: false,
});

/** Each row counts only the files that no row before it has. */
const ROWS = [
  ['the verdict', '`src/kernel/`, but for `print/`', under('src/kernel').filter((path) => !path.includes('/print/'))],
  ['the printed statement', 'also `src/kernel/print/`', under('src/kernel')],
  [
    '`amor-verify`',
    'also `src/cli/amor-verify.ts` and what it imports, to read a file and print',
    Object.keys(verifier.metafile.inputs),
  ],
  [
    'that the statement is that of a source',
    'also [the front end](#the-front-end): `grammar/amor.peggy`, `src/syntax/`, `src/elaborate/`, and in `src/prove/`: `certificate/`, `senses/`, `claims.ts` and `models.ts`',
    [
      ...under('grammar', 'src/syntax', 'src/elaborate', 'src/prove/certificate', 'src/prove/senses'),
      'src/prove/claims.ts',
      'src/prove/models.ts',
    ],
  ],
  ['a side condition that a solver decides', 'also `src/smt/`, and the solver', under('src/smt')],
];

const isCode = (line) => !/^\s*($|\/\/|\/?\*|\(\*)/.test(line);
const counted = new Set();

function rowOf([belief, reliance, paths], index) {
  const fresh = paths.filter((path) => !counted.has(path) && !path.includes('generated'));
  for (const path of fresh) counted.add(path);
  const lines = fresh.flatMap((path) => read(path).trimEnd().split('\n'));
  const counts = [lines, lines.filter(isCode)].map(
    ({ length }) => `${index > 0 ? '+ ' : ''}${length.toLocaleString('en')}`,
  );
  return `| ${[belief, reliance, ...counts].join(' | ')} |\n`;
}

const table = ROWS.map(rowOf).join('');
writeFileSync(
  join(ROOT, PAGE),
  read(PAGE).replace(TABLE, () => table),
);
console.log(table);
