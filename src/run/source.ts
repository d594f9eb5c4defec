import type { Core, Program } from '../elaborate/core.js';
import { type ElaborateOptions, elaborate } from '../elaborate/elaborate.js';
import { Rational } from '../kernel/terms/rational.js';
import { type Diagnostic, InputError, type Span } from '../syntax/diagnostic.js';
import { showPath } from '../syntax/names.js';
import { Average } from './chance/average.js';
import { DEFAULT_SEED, scriptedDraws, seededDraws } from './machine/draws.js';
import type { TraceEvent } from './machine/execution.js';
import { Journal } from './machine/journal.js';
import { definitionsIn, Machine, type Run } from './machine/machine.js';
import type { Stop } from './machine/meter.js';
import { showValue, styleOf } from './show.js';

export interface RunSourceOptions extends Omit<ElaborateOptions, 'expression'> {
  budget?: Rational;
  seed?: number;
  /** What the first draws of each run give. */
  draws?: readonly bigint[];
  /** How many runs to average. */
  runs?: number;
  /** Gets a line for each call and each tick. */
  onTrace?(line: string): void;
}

/** The net costs of all runs, as exact fractions. */
export interface RunAverage {
  runs: number;
  /** How many of them ended in an exception. What they had spent counts. */
  failed: number;
  mean: string;
  /** How far the mean of so many runs tends to be from the expected cost. */
  standardError: number;
  least: string;
  most: string;
  /** The highest of their peaks. */
  peak: string;
}

/** Of several runs, this is one that did not return, or else the first. */
export interface RunReport {
  outcome: Run['ending'];
  value?: string;
  peak: string;
  net: string;
  /** If `runs` were asked for, and none was out of budget or past a limit. */
  average?: RunAverage;
  /** Why there is no value. */
  diagnostic?: Diagnostic;
  sources: { file: string; text: string }[];
}

const MAX_INDENT = 30;
const TRACED_CHARACTERS = 60;

/** Evaluates `expression` with the definitions of a source. Throws an `InputError` if either is malformed. */
export function runSource(text: string, expression: string, options: RunSourceOptions): RunReport {
  const { budget, onTrace, runs, seed = DEFAULT_SEED, draws = [] } = options;
  const elaborated = elaborate(text, { ...options, expression });
  const program = elaborated.plain ?? elaborated;
  const query = queryOf(program);
  // Left among the definitions, the expression would also be evaluated with those that share its state.
  const machine = Machine.of({ ...program, declarations: program.declarations.slice(0, -1) }, seed);
  const evaluate = machine.compiled(query);
  const [random, trace] = [seededDraws(seed), onTrace && tracer(program, onTrace)];
  const perform = (journal?: Journal): Run => evaluate({ budget, trace, journal, draws: scriptedDraws(draws, random) });
  const sources = program.sources.map(({ file, text }) => ({ file, text }));
  const report = (run: Run): RunReport => {
    const costs = { outcome: run.ending, peak: `${run.peak}`, net: `${run.net}`, sources };
    if (run.ending === 'returned') return { ...costs, value: showValue(run.value, styleOf(program)) };
    return { ...costs, diagnostic: explainStop(run, run.at ?? query.at) };
  };
  return runs === undefined ? report(perform()) : averaged(runs, perform, report);
}

/** Each run starts in the same state, so it is reported before what it wrote is taken back. */
function averaged(runs: number, perform: (journal: Journal) => Run, report: (run: Run) => RunReport): RunReport {
  const [journal, nets] = [new Journal(), new Average()];
  let shown: RunReport | undefined;
  let [failed, peak] = [0, Rational.zero];
  do {
    const run = perform(journal);
    if (run.ending !== 'returned' && run.ending !== 'failed') return report(run);
    if (!shown || (run.ending === 'failed' && failed === 0)) shown = report(run);
    if (run.ending === 'failed') failed++;
    if (run.peak.compare(peak) > 0) peak = run.peak;
    nets.add(run.net);
    journal.undo();
  } while (nets.count < runs);
  const { mean, standardError, least, most } = nets;
  return {
    ...shown,
    average: { runs, failed, mean: `${mean}`, standardError, least: `${least}`, most: `${most}`, peak: `${peak}` },
  };
}

function queryOf({ declarations }: Program): Core {
  const last = declarations[declarations.length - 1];
  if (last.kind === 'unsupported') throw new InputError({ ...last.definition.reason });
  if (last.kind !== 'definitions') throw new Error('the expression is not the last declaration');
  return last.definitions[0].body;
}

function explainStop(stop: Stop, at: Span): Diagnostic {
  const where = { severity: 'error', code: stop.ending, at } as const;
  if (stop.ending === 'failed') return { ...where, message: `the run failed: ${stop.message}` };
  if (stop.ending === 'limit') return { ...where, message: `the run was stopped ${stop.message}` };
  return { ...where, message: `out of budget: this needs ${stop.amount}, but ${stop.inHand} is left` };
}

function tracer(program: Program, write: (line: string) => void): (event: TraceEvent) => void {
  const displayNames = new Map(definitionsIn(program).map(({ name, displayName }) => [name, displayName]));
  const style = { asArgument: true, limit: TRACED_CHARACTERS, ...styleOf(program) };
  const action = (event: TraceEvent): string => {
    if (event.kind === 'tick') return `tick ${event.amount}  (net ${event.net}, peak ${event.peak})`;
    // Elaboration gives a second `go` the name `go'2`, and a function with no name one that starts with `_`.
    const name = displayNames.get(event.name ?? '') ?? event.name?.replace(/'\d+$|^_\d*$/, '');
    const values = event.arguments.map((value) => showValue(value, style));
    return [name ? showPath(name) : '<fun>', ...values].join(' ');
  };
  return (event) => {
    const place = event.at?.file === program.sources[0].file ? `${event.at.line}:${event.at.column}` : '';
    write(`${place.padEnd(7)} ${'  '.repeat(Math.min(event.depth, MAX_INDENT))}${action(event)}`);
  };
}
