// `npm run bench -- [--cpu] [--write] [FILTER...]` prints the rows whose description contains a filter, as a Markdown
// table. `--write` also puts the whole table in the page on performance.
import { readFileSync, writeFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { join } from 'node:path';
import { buildIfStale } from '../support/build.js';
import { ROOT } from '../support/paths.js';
import { CASES } from './cases.js';
import { USES_CPU_TIME } from './measure.js';

const PAGE = join(ROOT, 'docs/reference/performance.md');
const TABLE = /(?<=<!-- npm run bench -- --write -->\n).*?(?=<!-- end -->)/s;
const COLUMNS = ['work', 'takes', 'baseline', 'takes', 'ratio', 'memory', 'target', 'met'];

const words = process.argv.slice(2);
const writes = words.includes('--write');
const filters = words.filter((word) => !['--cpu', '--write'].includes(word));
const chosen = CASES.filter(({ work }) => filters.length === 0 || filters.some((part) => work.includes(part)));
const rounded = (ratio) => Number(ratio.toPrecision(ratio < 1 ? 2 : 3));
const printed = [];

function print(line) {
  printed.push(line);
  console.log(line);
}

const printRow = (...cells) => print(`| ${cells.join(' | ')} |`);

/** Prints one row, and says whether it is within its target. */
function report({ work, most, of, mostMegabytes, measure }) {
  const target = `≤ ${most < 1 ? `1/${Math.round(1 / most)}` : most}${mostMegabytes ? `, ${mostMegabytes} MB` : ''}`;
  try {
    const result = measure();
    if (!result) {
      printRow(work, 'skipped', of, 'not installed', '', '', target, '');
      return true;
    }
    const { ratio, megabytes, amounts, remark } = result;
    const holds = ratio <= most && !(megabytes > mostMegabytes);
    const memory = megabytes ? `${megabytes.toFixed(0)} MB` : '';
    printRow(
      remark ? `${work} (${remark})` : work,
      amounts[0],
      of,
      amounts[1],
      rounded(ratio),
      memory,
      target,
      holds ? 'yes' : 'NO',
    );
    return holds;
  } catch (error) {
    printRow(work, 'failed', of, '', '', '', target, 'NO');
    console.error(error.message);
    return false;
  }
}

if (chosen.length === 0 || (writes && filters.length > 0)) {
  console.error(writes ? '--write takes no filter' : `no row matches ${filters.join(' or ')}`);
  process.exit(1);
}
buildIfStale();
const clock = USES_CPU_TIME ? 'Processor time' : 'Elapsed time';
print(`${clock}, with Node ${process.versions.node} on ${cpus().length} cores of ${cpus()[0]?.model}.\n`);
printRow(...COLUMNS);
printRow(...COLUMNS.map(() => '---'));
process.exitCode = chosen.map(report).every(Boolean) ? 0 : 1;
if (writes)
  writeFileSync(
    PAGE,
    readFileSync(PAGE, 'utf8').replace(TABLE, () => `\n${printed.join('\n')}\n\n`),
  );
