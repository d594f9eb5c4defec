// `npm run bench -- [OPTION...] [FILTER...]` prints the rows whose description contains a filter, as a Markdown table.
// `--write` also puts them in the page on performance, which says what the other options are.
import { readFileSync, writeFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { join } from 'node:path';
import { buildIfStale } from '../support/build.js';
import { ROOT } from '../support/paths.js';
import { FILTERS, GIVEN } from './arguments.js';
import { CASES } from './cases.js';
import { USES_CPU_TIME } from './measure.js';

const PAGE = join(ROOT, 'docs/reference/performance.md');
const TABLE = /(?<=<!-- npm run bench -- --write -->\n).*?(?=<!-- end -->)/s;
const COLUMNS = ['work', 'takes', 'baseline', 'takes', 'ratio', 'memory', 'target', 'met'];

const chosen = CASES.filter(({ work }) => FILTERS.length === 0 || FILTERS.some((part) => work.includes(part)));
const rounded = (ratio) => Number(ratio.toPrecision(ratio < 1 ? 2 : 3));
const rowOf = (...cells) => `| ${cells.join(' | ')} |`;
const printRow = (...cells) => console.log(rowOf(...cells));
/** By its work, each row that this run has measured. */
const measured = new Map();

const CLOCK = USES_CPU_TIME ? 'Processor time' : 'Elapsed time';
const HEAD = [
  `${CLOCK}, with Node ${process.versions.node} on ${cpus().length} cores of ${cpus()[0]?.model}.\n`,
  rowOf(...COLUMNS),
  rowOf(...COLUMNS.map(() => '---')),
].join('\n');

/** Prints one row, and says whether it is within its target. */
function report({ work, most, of, mostMegabytes, measure }) {
  const target = `≤ ${most < 0.5 ? `1/${Math.round(1 / most)}` : most}${mostMegabytes ? `, ${mostMegabytes} MB` : ''}`;
  try {
    const result = measure();
    if (!result) {
      printRow(work, 'skipped', of, 'not given', '', '', target, '');
      return true;
    }
    const { ratio, megabytes, amounts, remark } = result;
    const holds = ratio <= most && !(megabytes > mostMegabytes);
    const memory = megabytes ? `${megabytes.toFixed(0)} MB` : '';
    const row = rowOf(
      remark ? `${work} (${remark})` : work,
      amounts[0],
      of,
      amounts[1],
      rounded(ratio),
      memory,
      target,
      holds ? 'yes' : 'NO',
    );
    console.log(row);
    measured.set(work, row);
    return holds;
  } catch (error) {
    printRow(work, 'failed', of, '', '', '', target, 'NO');
    console.error(error.message);
    return false;
  }
}

/** The rows that were not measured stay as they are in `table`. */
function merged(table) {
  const earlier = (work) =>
    table.split('\n').find((line) => [`| ${work} |`, `| ${work} (`].some((start) => line.startsWith(start)));
  return `\n${[HEAD, ...CASES.flatMap(({ work }) => measured.get(work) ?? earlier(work) ?? [])].join('\n')}\n\n`;
}

if (chosen.length === 0) {
  console.error(`no row matches ${FILTERS.join(' or ')}`);
  process.exit(1);
}
buildIfStale();
console.log(HEAD);
process.exitCode = chosen.map(report).every(Boolean) ? 0 : 1;
if (GIVEN.write) writeFileSync(PAGE, readFileSync(PAGE, 'utf8').replace(TABLE, merged));
