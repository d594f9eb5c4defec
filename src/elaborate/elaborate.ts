import { isOcamlFile } from '../syntax/names.js';
import { parseExpression } from '../syntax/parse.js';
import { startOfFile } from '../syntax/positions.js';
import type { Declaration, Declared, Definition, FunctionStore, Program } from './core.js';
import { blaming, Restart, reject } from './errors.js';
import { defineUnnamed } from './items/definitions.js';
import { statefulIn } from './lower/definitions.js';
import { canGain, metricOf } from './lower/meter.js';
import { specialiseFolds } from './lower/specialise-folds.js';
import { type Costs, METRIC_NAMES } from './metrics.js';
import { Files, type ModuleFile, type Resolve } from './modules/files.js';
import { Output } from './output.js';
import { chosenBy, membersOf, type Selection, select, usesIn } from './selection.js';
import { followState } from './state/follow-state.js';
import { functionStoresOf } from './state/function-stores.js';
import { Prelude } from './stdlib/prelude.js';
import { chargeWalks } from './walks/charge-walks.js';

/** The file in the spans of `ElaborateOptions.expression`. */
export const EXPRESSION_FILE = '<expression>';

export interface ElaborateOptions extends Pick<ModuleFile, 'encoding' | 'interface' | 'compilation'>, Selection {
  /** A name that ends in `.ml` or `.raml` says that the text is OCaml. */
  file: string;
  metric?: string;
  /** The user's own costs, laid over the metric's. */
  costs?: Costs;
  resolve?: Resolve;
  /** The full names of the project's own `tick` functions, such as `Cost.tick`. */
  ticks?: string[];
  /** Files of `assume val`s, which hold in the source and in all that it opens. */
  assumptions?: { file: string; text: string }[];
  /** Reads the source as releases without handlers did, to compare it with one of their certificates. */
  withoutHandlers?: boolean;
  /** Becomes the program's last declaration, in the scope at the end of the file. */
  expression?: string;
}

/**
 * Resolves names, infers ML types, compiles patterns and inserts the metric's ticks. `isChosen` is
 * another way to select. Throws an `InputError`.
 */
export function elaborate(text: string, options: ElaborateOptions, isChosen?: (member: Declared) => boolean): Program {
  const known = { givesBack: false, hasHandlers: false };
  for (;;) {
    try {
      return elaborateKnowing(known, text, options, isChosen);
    } catch (error) {
      if (!(error instanceof Restart)) throw error;
      known[error.learnt] = true;
    }
  }
}

function elaborateKnowing(
  { givesBack, hasHandlers }: Record<Restart['learnt'], boolean>,
  text: string,
  options: ElaborateOptions,
  isChosen?: (member: Declared) => boolean,
): Program {
  const { file, metric = 'ticks', costs, expression } = options;
  const start = startOfFile(file);
  if (!METRIC_NAMES.includes(metric)) {
    reject('unknown-metric', start, `there is no metric \`${metric}\``, { expected: METRIC_NAMES.join(', ') });
  }
  const isOcaml = (name: string): boolean => isOcamlFile(name === EXPRESSION_FILE ? file : name);
  const output = new Output(
    blaming(start, () => metricOf(metric, costs)),
    options.ticks ?? [],
    isOcaml,
  );
  output.givesBack = givesBack || canGain(output.metric);
  output.hasHandlers = hasHandlers;
  output.withoutHandlers = options.withoutHandlers === true;
  const source = {
    file,
    text,
    encoding: options.encoding,
    interface: options.interface,
    compilation: options.compilation,
  };
  output.sources.push({ file, text, module: '' });
  const files = new Files(output, new Prelude(output), options.resolve);
  if (options.assumptions?.length) files.assume(options.assumptions);
  const [structure] = files.elaborate(source, '');
  if (expression !== undefined) {
    output.sources.push({ file: EXPRESSION_FILE, module: '', text: expression });
    const query = parseExpression(expression, EXPRESSION_FILE, isOcamlFile(file));
    blaming(query.at, () => defineUnnamed(structure, 'query', query, query.at));
  }
  if (output.givesBack && output.hasLazy) throw new Restart('givesBack');
  // A cell's type may now be one that is declared after it.
  const isType = ({ kind }: Declaration): boolean => kind === 'datatypes' || kind === 'measures';
  if (blaming(start, () => output.weak.finish()))
    output.declarations.sort((a, b) => Number(isType(b)) - Number(isType(a)));
  const selection: Selection = expression === undefined ? options : {};
  const chosen = isChosen ?? chosenBy(selection, output.declarations.flatMap(membersOf), start);
  const functionStores: FunctionStore[] = [];
  const sharesStore = ({ name, origin }: Declared): boolean =>
    origin !== 'prelude' && functionStores.some(({ users }) => users.has(name));
  const selected = (declarations: Declaration[], uses: Output['uses'], isAlsoKept = sharesStore): Declaration[] =>
    select(declarations, uses, chosen, selection.only !== undefined, isAlsoKept);
  let wanted = new Set<Declaration>();
  // The other users of one store may use another.
  for (let others = functionStoresOf(output), known = -1; known < functionStores.length; ) {
    known = functionStores.length;
    wanted = new Set(selected(output.declarations, output.uses));
    const members = new Set(others.length > 0 ? [...wanted].flatMap(membersOf) : []);
    functionStores.push(...others.filter(({ store }) => members.has(store)));
    others = others.filter(({ store }) => !members.has(store));
  }
  const leftOut = output.declarations
    .flatMap((declaration) => (wanted.has(declaration) ? [] : membersOf(declaration)))
    .filter(({ origin, synthetic }) => origin === 'file' && !synthetic);
  const { sources, warnings, recordLabels, mutableFields, writtenNames, unmeasurable } = output;
  const common = {
    metric: costs ? 'custom' : metric,
    sources,
    leftOut,
    functionStores,
    warnings,
    recordLabels,
    mutableFields,
    writtenNames,
    unmeasurable,
  };
  const hasState = [...wanted].flatMap(membersOf).some(({ name }) => output.stateful.has(name));
  // A run must start from the state that the top-level effects leave, though no claim names them.
  const isEffect = (member: Declared): boolean =>
    member.origin !== 'prelude' &&
    output.stateful.has(member.name) &&
    (member as Partial<Definition>).body?.kind !== 'fun';
  const kept = hasState
    ? selected(output.declarations, output.uses, (member) => sharesStore(member) || isEffect(member))
    : [...wanted];
  specialiseFolds(output, kept);
  const plain = blaming(start, () => chargeWalks(output, kept));
  const followed = followState(output, plain);
  const programOf = (declarations: Declaration[]): Program => ({
    declarations,
    stateful: statefulIn(output, declarations),
    ...common,
  });
  if (!hasState && followed === plain) return programOf(plain);
  return { plain: programOf(plain), ...programOf(selected(followed, usesIn(followed))) };
}
