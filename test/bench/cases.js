import { readdirSync, statSync, writeFileSync } from 'node:fs';
import { basename, join, parse } from 'node:path';
import { temporaryFolder } from '../support/folders.js';
import { AMOR, AMOR_VERIFY, corpusFiles, corpusPath } from '../support/paths.js';
import { findTool } from '../support/tools.js';
import { inSeconds, NODE_ALONE, once, paired, timed } from './measure.js';
import { OUTSIDE_CASES } from './outside.js';
import { PROGRAMS } from './programs.js';

const folder = temporaryFolder();
const certificateOf = (source) => join(folder, `${parse(source).name}.cert.json`);
const prove = (source) => [AMOR, 'prove', source, '-o', certificateOf(source)];
const annotatedCorpus = () => corpusFiles('paper', 'classic', 'growth');

function certified(source) {
  timed(process.execPath, prove(source));
  return certificateOf(source);
}

function generated(kind, count) {
  const path = join(folder, `${kind}_${count}.${kind === 'chain' ? 'ml' : 'amor'}`);
  writeFileSync(path, PROGRAMS[kind](count));
  return path;
}

function against(work, baseline, allowed) {
  const { ratio, times, memory } = paired(work, baseline, allowed);
  return { ratio, megabytes: memory[0], amounts: inSeconds(times) };
}

/** The worst ratio to `node -e 0` among the files, and the most memory that any takes. */
function worstOf(files, command, allowed) {
  const results = files.map((file) => ({ file, ...against(command(file), NODE_ALONE, allowed) }));
  const { file, ratio, amounts } = results.reduce((worst, next) => (next.ratio > worst.ratio ? next : worst));
  const megabytes = Math.max(...results.map((result) => result.megabytes));
  return { ratio, megabytes, amounts, remark: basename(file) };
}

function corpusAgainstZ3() {
  if (!findTool('z3')) return undefined;
  const certificates = annotatedCorpus().map(certified);
  const scripts = certificates.flatMap((certificate) => {
    const exported = `${certificate}.smt`;
    timed(process.execPath, [AMOR, 'smt', certificate, '-o', exported]);
    return readdirSync(exported).map((name) => join(exported, name));
  });
  const z3 = scripts.reduce((sum, script) => sum + timed('z3', ['-T:10', script]).milliseconds, 0);
  const { times, memory } = paired([AMOR, 'verify', ...certificates], NODE_ALONE);
  return {
    ratio: times[0] / z3,
    megabytes: memory[0],
    amounts: inSeconds([times[0], z3]),
    remark: `${scripts.length} side conditions`,
  };
}

/** Three rows for one measurement: how time, memory and the certificate grow with ten times the input. */
function growth(kind, count) {
  let measured;
  const row = (what, read) => ({
    work: `proving ${10 * count} ${kind}: ${what}`,
    most: 12,
    of: `${count} ${kind}`,
    measure: () => {
      const sources = [10 * count, count].map((size) => generated(kind, size));
      measured ??= paired(...sources.map(prove));
      return read(measured, sources);
    },
  });
  const compared = ([large, small], unit) => ({
    ratio: large / small,
    amounts: [large, small].map((amount) => `${amount.toFixed(0)} ${unit}`),
  });
  const kilobytes = (source) => statSync(certificateOf(source)).size / 1024;
  return [
    row('time', ({ ratio, times, memory }) => ({ ratio, megabytes: memory[0], amounts: inSeconds(times) })),
    row('memory', ({ memory }) => compared(memory, 'MB')),
    row('certificate', (_, sources) => compared(sources.map(kilobytes), 'kB')),
  ];
}

/** The edit changes a test in one function in the middle, and so no signature. */
function checkAfterEdit() {
  const source = join(folder, 'inferred.amor');
  const text = PROGRAMS.functions(1000).replace(/^val .*\n/gm, '');
  const [first, again] = [text, text.replace('x < 500 ', 'x < 499 ')].map((version) => {
    writeFileSync(source, version);
    return once([AMOR, 'check', source]);
  });
  const times = [again.milliseconds, first.milliseconds];
  return { ratio: times[0] / times[1], megabytes: again.megabytes, amounts: inSeconds(times) };
}

const NODE = '`node -e 0`';
const infer = (file) => [AMOR, 'infer', file];

/** Each row's ratio may be at most `most` times `of`, and its peak memory at most `mostMegabytes`. */
export const CASES = [
  {
    work: '`amor check`, the slowest paper file',
    most: 3,
    of: NODE,
    measure: () => worstOf(corpusFiles('paper'), (file) => [AMOR, 'check', file, '--no-cache']),
  },
  {
    work: '`amor prove`, the slowest paper file',
    most: 4,
    of: NODE,
    measure: () => worstOf(corpusFiles('paper'), prove),
  },
  {
    work: '`amor prove`, the slowest classic or growth file',
    most: 10,
    of: NODE,
    mostMegabytes: 200,
    measure: () => worstOf(corpusFiles('classic', 'growth'), prove),
  },
  {
    work: '`amor-verify`, the slowest certificate',
    most: 2,
    of: NODE,
    measure: () => worstOf(annotatedCorpus().map(certified), (file) => [AMOR_VERIFY, file]),
  },
  {
    work: 'verifying all certificates in one call',
    most: 0.1,
    of: '`z3` on their side conditions',
    measure: corpusAgainstZ3,
  },
  {
    work: 'proving 1000 annotated functions',
    most: 60,
    of: NODE,
    mostMegabytes: 500,
    measure: () => against(prove(generated('functions', 1000)), NODE_ALONE),
  },
  {
    work: 'verifying the certificate of those 1000 functions',
    most: 1 / 3,
    of: 'proving them',
    measure: () => {
      const source = generated('functions', 1000);
      return against([AMOR, 'verify', certified(source)], prove(source));
    },
  },
  ...growth('functions', 100),
  ...growth('statements', 1000),
  ...growth('branches', 20),
  ...growth('branches', 200),
  ...growth('assignments', 100),
  ...growth('loops', 10),
  {
    work: '`amor infer`, quicksort',
    most: 8,
    of: NODE,
    measure: () => against(infer(corpusPath('infer/quicksort.ml')), NODE_ALONE),
  },
  {
    work: '`amor infer`, the slowest OCaml file',
    most: 30,
    of: NODE,
    mostMegabytes: 300,
    measure: () => worstOf(corpusFiles('infer', 'ocaml'), infer, [0, 1]),
  },
  {
    work: '`amor infer`, a chain of 40 functions',
    most: 12,
    of: 'a chain of 4',
    measure: () => against(...[40, 4].map((count) => infer(generated('chain', count)))),
  },
  {
    work: '`amor check` after an edit to one of 1000 inferred functions',
    most: 0.1,
    of: 'the first run',
    measure: checkAfterEdit,
  },
  ...OUTSIDE_CASES,
];
