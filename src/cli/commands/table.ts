import { METRIC_NAMES } from '../../elaborate/metrics.js';
import { SENSES } from '../../kernel/rules/senses.js';
import { AMOUNT, DRAWS, RUNS, SEED } from '../../library/options.js';
import type { Command, Option } from '../arguments.js';

const COUNT = { pattern: /^[1-9]\d{0,3}$/, wanted: 'a whole number from 1 to 9999' };

const metric: Option = { name: 'metric', value: 'NAME', choices: METRIC_NAMES, help: 'what costs' };
const json: Option = { name: 'json', help: 'print the result as one JSON object' };
const format: Option = {
  name: 'format',
  value: 'FORMAT',
  choices: ['text', 'json', 'sarif'],
  help: 'how to print the result',
};
const jobs: Option = { name: 'jobs', short: 'j', value: 'N', shape: COUNT, help: 'work on N files at a time' };
const watch: Option = { name: 'watch', short: 'w', help: 'start again whenever a file changes' };
const noCache: Option = { name: 'no-cache', help: 'neither use nor keep the proofs of earlier checks' };
const output = (value: string, help: string): Option => ({ name: 'output', short: 'o', value, help });
const quiet = (help: string): Option => ({ name: 'quiet', short: 'q', help });

const degree: Option = {
  name: 'degree',
  value: 'N',
  shape: { pattern: /^([0-9]|1[0-6])$/, wanted: 'a whole number from 0 to 16' },
  help: 'the highest degree of an inferred bound (default 4)',
};

const selecting: Option[] = [
  { name: 'stated', help: 'take only the written claims, and what they use' },
  { name: 'only', value: 'NAME', help: 'take only this definition or lemma, and what it uses' },
];

const proving: Option[] = [
  json,
  { name: 'full', help: 'print inferred signatures with all that the proofs need' },
  ...selecting,
  metric,
  degree,
  { name: 'bound', value: 'SENSE', choices: [...SENSES, 'both'], help: 'infer this kind of bound for each definition' },
  { name: 'trust-solver', help: "exit with 0 where a claim rests on Z3's answer" },
  { name: 'no-solver', help: 'never ask Z3' },
  noCache,
];
const checking = [...proving, quiet('print only what is not proved'), jobs, watch];

const WHOLE_PROJECT = 'With no file, it does the whole project of the nearest amor.yaml.';
const PROVE_EXITS = '0 proved, 1 not proved, 2 malformed input or usage, 3 conditional on Z3 or an assumption';
const FOLDERS = 'A folder stands for the sources in it, read as dune would build them, and ends with a summary.';
const VERIFY_EXITS = '0 valid, 1 invalid, 2 unreadable, 3 valid only if its open side conditions and assumptions hold';

/** Each command's code is loaded only when it is the one that runs. */
export const COMMANDS: Command[] = [
  {
    name: 'prove',
    operands: '[FILE|DIR...]',
    summary: 'prove every claim, and write a certificate',
    details: `Proves every claim of each source, and writes NAME.cert.json beside it.\n${FOLDERS}\n${WHOLE_PROJECT}`,
    options: [
      output('PATH', 'write the certificate here: a folder for several files, - for standard output'),
      ...checking,
    ],
    exits: PROVE_EXITS,
    examples: ['amor prove sort.amor', 'amor prove src/*.amor -o proofs', 'amor prove list.ml --metric calls'],
    load: async () => (await import('./prove.js')).proveCommand,
  },
  {
    name: 'check',
    operands: '[FILE|DIR...]',
    summary: 'prove every claim, and write no certificate',
    details: `Proves every claim of each source, and writes no certificate. It reuses the proofs that an edit has not touched.\n${FOLDERS}\n${WHOLE_PROJECT}`,
    options: [...checking, format],
    exits: PROVE_EXITS,
    examples: [
      'amor check sort.amor --watch',
      'amor check --json - < sort.amor',
      'amor check . --metric calls --jobs 4',
    ],
    load: async () => (await import('./prove.js')).checkCommand,
  },
  {
    name: 'verify',
    operands: '[CERT...]',
    summary: 'replay certificates, and print what they prove',
    details:
      'Replays each certificate through the kernel, and prints what it proves.\n' +
      `${WHOLE_PROJECT} A missing or stale certificate then fails.`,
    options: [
      { name: 'source', value: 'FILE', help: 'also check that the certificate is about FILE as it is now' },
      { name: 'solver', value: 'NAME', choices: ['z3', 'cvc5'], help: 'decide side conditions that have no witness' },
      { ...metric, help: 'the metric that the certificate must be for' },
      { ...selecting[0], help: 'the certificate must cover every written claim' },
      { ...selecting[1], help: 'the certificate must cover this definition or lemma' },
      quiet('print each verdict without the statement'),
      jobs,
      watch,
    ],
    exits: VERIFY_EXITS,
    examples: [
      'amor verify sort.cert.json --source sort.amor',
      'amor verify sort.cert.json --solver cvc5',
      'amor verify',
    ],
    load: async () => (await import('./verify.js')).verifyCommand,
  },
  {
    name: 'infer',
    operands: '[FILE|DIR...]',
    summary: 'find and print signatures',
    details:
      'Prints a signature and an order of growth for each definition of a file. Each follows from what the kernel checked.\n' +
      'With --summary it takes several files and folders, or with none the whole project of the nearest amor.yaml.',
    options: [
      { name: 'summary', help: 'print a table of the orders of growth' },
      { name: 'annotate', help: 'print the whole file with the signatures in place' },
      { name: 'attributes', help: 'annotate with [@@@amor {| … |}], so that the file still compiles' },
      ...proving,
      jobs,
      watch,
    ],
    exits:
      '0 all have a bound, 1 some function has none, 2 malformed input or usage, 3 conditional on Z3 or an assumption',
    examples: [
      'amor infer sort.ml',
      'amor infer sort.ml --annotate > sort.amor',
      'amor infer --summary lib --metric calls',
    ],
    load: async () => (await import('./infer.js')).inferCommand,
  },
  {
    name: 'diff',
    operands: '[PATH...]',
    summary: 'tell which bounds changed between two versions',
    details:
      '`amor diff OLD NEW` lists the definitions whose bound changed between two sources, certificates or folders.\n' +
      '`amor diff --git REV [PATH...]` compares each path, or else the current folder, with what it was at REV.',
    options: [
      { name: 'git', value: 'REV', help: 'take the old version from this revision' },
      json,
      format,
      metric,
      degree,
      selecting[0],
      { name: 'no-solver', help: 'never ask Z3' },
      quiet('list only the orders that rose and the bounds that were lost'),
      jobs,
    ],
    exits: '0 no order rose and no bound was lost, 1 otherwise, 2 malformed input or usage',
    examples: [
      'amor diff old/sort.ml sort.ml',
      'amor diff --git HEAD --metric calls',
      'amor diff --git HEAD --format sarif',
    ],
    load: async () => (await import('./diff.js')).diffCommand,
  },
  {
    name: 'run',
    operands: 'FILE',
    summary: 'evaluate an expression, and print its cost',
    details: "Evaluates an expression with the file's definitions, and prints its value, peak cost and net cost.",
    options: [
      { name: 'expression', short: 'e', value: 'EXPR', required: true, help: 'what to evaluate' },
      { name: 'budget', value: 'Q', shape: AMOUNT, help: 'stop where the cost would pass Q, such as 14, 2.5 or 7/2' },
      { name: 'seed', value: 'N', shape: SEED, help: 'what Random starts from (default 1)' },
      { name: 'draws', value: 'LIST', shape: DRAWS, help: 'what the first draws give, such as 1,0,3; true is 1' },
      { name: 'runs', value: 'N', shape: RUNS, help: 'run N times, and print the mean cost' },
      { name: 'trace', help: 'print each call and tick' },
      json,
      metric,
    ],
    exits: '0 it returns, 1 out of budget or failed, 2 malformed input or usage',
    examples: ["amor run sort.amor -e 'sort [3; 1; 2]'", "amor run sort.amor -e 'sort [3; 1; 2]' --budget 5 --trace"],
    load: async () => (await import('./run.js')).runCommand,
  },
  {
    name: 'explain',
    operands: 'CERT [NAME]',
    summary: 'show the derivation as text, HTML or LaTeX',
    details: 'Verifies a certificate and shows its derivation, for all definitions or for the one that is named.',
    options: [
      { name: 'format', value: 'FORMAT', choices: ['text', 'html', 'latex'], help: 'by default, as -o suggests' },
      output('PATH', 'write to this file, not to standard output'),
      { name: 'name', value: 'NAME', help: 'show this definition or lemma alone' },
      { name: 'tree', help: 'in text, also show the full tree of rules' },
    ],
    exits: VERIFY_EXITS,
    examples: ['amor explain sort.cert.json --format html -o sort.html', 'amor explain sort.cert.json insert --tree'],
    load: async () => (await import('./explain.js')).explainCommand,
  },
  {
    name: 'smt',
    operands: 'CERT|FILE',
    summary: 'export the side conditions as SMT-LIB',
    details:
      'Writes one self-contained .smt2 file for each side condition; `unsat` means that it holds.\n' +
      'For a source that is not proved, it writes the failing conditions too.',
    options: [{ ...output('DIR', 'the folder to write to'), required: true }, metric, degree, ...selecting],
    exits: '0 written, 1 invalid certificate, 2 malformed input or usage',
    examples: ['amor smt sort.cert.json -o conditions', 'amor smt unfinished.amor -o conditions'],
    load: async () => (await import('./smt.js')).smtCommand,
  },
  {
    name: 'playground',
    operands: '',
    summary: 'write a web page that runs amor',
    details:
      'Writes DIR/index.html: an editor that proves bounds and verifies certificates, with no server or network.',
    options: [{ ...output('DIR', 'the folder to write to'), required: true }],
    exits: '0 written, 2 a fault in the arguments or with the folder',
    examples: ['amor playground -o site'],
    load: async () => (await import('./playground.js')).playgroundCommand,
  },
  {
    name: 'lsp',
    operands: '',
    summary: 'serve an editor',
    details: 'Speaks the Language Server Protocol on standard input and output.',
    options: [
      { name: 'stdio', help: 'use standard input and output, which is the only way' },
      { name: 'clientProcessId', value: 'PID', help: 'end when this process does' },
      noCache,
    ],
    exits: '0 after a shutdown request, 1 without one',
    examples: ['amor lsp --stdio'],
    load: async () => (await import('./lsp.js')).lspCommand,
  },
];
