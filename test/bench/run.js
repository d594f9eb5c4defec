// `npm run bench -- [--cpu] [FILTER...]` prints the rows whose description contains a filter, as a Markdown table.
import { cpus } from 'node:os';
import { buildIfStale } from '../support/build.js';
import { CASES } from './cases.js';
import { USES_CPU_TIME } from './measure.js';

const filters = process.argv.slice(2).filter((word) => word !== '--cpu');
const chosen = CASES.filter(({ work }) => filters.length === 0 || filters.some((part) => work.includes(part)));
const printRow = (...cells) => console.log(`| ${cells.join(' | ')} |`);
const rounded = (ratio) => Number(ratio.toPrecision(ratio < 1 ? 2 : 3));

/** Prints one row, and says whether it is within its target. */
function report({ work, most, of, mostMegabytes, measure }) {
  const target = `${most < 1 ? `1/${Math.round(1 / most)}` : most} × ${of}${mostMegabytes ? `, ${mostMegabytes} MB` : ''}`;
  try {
    const result = measure();
    if (!result) {
      printRow(work, target, '', '', 'skipped: the tool is not installed', '');
      return true;
    }
    const { ratio, megabytes, detail } = result;
    const holds = ratio <= most && !(megabytes > mostMegabytes);
    printRow(work, target, rounded(ratio), megabytes ? `${megabytes.toFixed(0)} MB` : '', detail, holds ? 'yes' : 'NO');
    return holds;
  } catch (error) {
    printRow(work, target, '', '', 'the command failed', 'NO');
    console.error(error.message);
    return false;
  }
}

if (chosen.length === 0) {
  console.error(`no row matches ${filters.join(' or ')}`);
  process.exit(1);
}
buildIfStale();
const clock = USES_CPU_TIME ? 'processor time' : 'elapsed time';
console.log(`Node ${process.versions.node} on ${cpus().length} cores of ${cpus()[0]?.model}; ${clock}.\n`);
printRow('work', 'at most', 'ratio', 'peak memory', 'measured', 'holds');
printRow(...Array(6).fill('---'));
process.exitCode = chosen.map(report).every(Boolean) ? 0 : 1;
