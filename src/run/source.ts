import type { Core, Program } from '../elaborate/core.js';
import { type ElaborateOptions, elaborate } from '../elaborate/elaborate.js';
import type { Rational } from '../kernel/terms/rational.js';
import { type Diagnostic, InputError, type Span } from '../syntax/diagnostic.js';
import { showPath } from '../syntax/names.js';
import type { TraceEvent } from './machine/execution.js';
import { definitionsIn, Machine, type Run } from './machine/machine.js';
import type { Stop } from './machine/meter.js';
import { showValue, styleOf } from './show.js';

export interface RunSourceOptions extends Omit<ElaborateOptions, 'expression'> {
  budget?: Rational;
  /** Gets a line for each call and each tick. */
  onTrace?(line: string): void;
}

export interface RunReport {
  outcome: Run['ending'];
  value?: string;
  peak: string;
  net: string;
  /** Why there is no value. */
  diagnostic?: Diagnostic;
  sources: { file: string; text: string }[];
}

const MAX_INDENT = 30;
const TRACED_CHARACTERS = 60;

/** Evaluates `expression` with the definitions of a source. Throws an `InputError` if either is malformed. */
export function runSource(text: string, expression: string, options: RunSourceOptions): RunReport {
  const { budget, onTrace } = options;
  const elaborated = elaborate(text, { ...options, expression });
  const program = elaborated.plain ?? elaborated;
  const query = queryOf(program);
  // Left among the definitions, the expression would also be evaluated with those that share its state.
  const machine = Machine.of({ ...program, declarations: program.declarations.slice(0, -1) });
  const run = machine.evaluate(query, { budget, trace: onTrace && tracer(program, onTrace) });
  const sources = program.sources.map(({ file, text }) => ({ file, text }));
  const report = { outcome: run.ending, peak: `${run.peak}`, net: `${run.net}`, sources };
  if (run.ending === 'returned') return { ...report, value: showValue(run.value, styleOf(program)) };
  return { ...report, diagnostic: explainStop(run, run.at ?? query.at) };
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
