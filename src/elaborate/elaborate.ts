import { parseExpression } from '../syntax/parse.js';
import type { Declaration, Program } from './core.js';
import { blaming, reject } from './errors.js';
import { defineUnnamed } from './items/definitions.js';
import { Output } from './items/structure.js';
import { metricOf } from './lower/meter.js';
import { type Costs, METRIC_NAMES } from './metrics.js';
import { Files, type Resolve } from './modules/files.js';
import { Prelude } from './stdlib/prelude.js';

/** The file in the spans of `ElaborateOptions.expression`. */
export const EXPRESSION_FILE = '<expression>';

export interface ElaborateOptions {
  /** A name that ends in `.ml` or `.raml` says that the text is OCaml. */
  file: string;
  metric?: string;
  /** The user's own costs, laid over the metric's. */
  costs?: Costs;
  resolve?: Resolve;
  /** Becomes the program's last declaration, in the scope at the end of the file. */
  expression?: string;
}

/** Of other files' definitions and the prelude's, keeps those that the file's own lead to. */
function withoutUnused({ declarations, uses }: Output): Declaration[] {
  const needed = new Set<string>();
  const isKept = (declaration: Declaration): boolean => {
    if (declaration.kind === 'unsupported') return declaration.definition.origin === 'file';
    if (declaration.kind !== 'definitions') return true;
    const { definitions } = declaration;
    if (!definitions.some(({ name, origin }) => origin === 'file' || needed.has(name))) return false;
    for (const { name } of definitions) for (const used of uses.get(name) ?? []) needed.add(used);
    return true;
  };
  return declarations.toReversed().filter(isKept).reverse();
}

/** Resolves names, infers ML types, compiles patterns and inserts the metric's ticks. Throws an `InputError`. */
export function elaborate(text: string, options: ElaborateOptions): Program {
  const { file, metric = 'ticks', costs, expression } = options;
  const start = { file, line: 1, column: 1, endLine: 1, endColumn: 1 };
  if (!METRIC_NAMES.includes(metric)) {
    reject('unknown-metric', start, `there is no metric \`${metric}\``, { expected: METRIC_NAMES.join(', ') });
  }
  const output = new Output(blaming(start, () => metricOf(metric, costs)));
  const source = { file, module: '', text };
  output.sources.push(source);
  const structure = new Files(output, new Prelude(output), options.resolve).elaborate(source, 'file');
  if (expression !== undefined) {
    output.sources.push({ file: EXPRESSION_FILE, module: '', text: expression });
    const query = parseExpression(expression, EXPRESSION_FILE);
    blaming(query.at, () => defineUnnamed(structure, 'query', query, query.at));
  }
  const { sources, warnings, recordLabels, writtenNames } = output;
  const declarations = withoutUnused(output);
  return { metric: costs ? 'custom' : metric, sources, declarations, warnings, recordLabels, writtenNames };
}
