import { checkMeasures } from '../../kernel/logic/measures.js';
import { type Cases, type Datatype, type Measure, type Term, traverse } from '../../kernel/terms/node.js';
import { substitute } from '../../kernel/terms/substitution.js';
import { field } from '../../kernel/terms/terms.js';
import { INT, REAL, ZERO } from '../../kernel/terms/types.js';
import { InputError } from '../../syntax/diagnostic.js';
import type { Item, MeasureDeclaration, Name } from '../../syntax/tree.js';
import type { Checker } from '../check/checker.js';
import type { TypedTerm } from '../check/typed.js';
import { modelled, NotModelled, notModelled, reject } from '../errors.js';
import type { Structure } from '../items/structure.js';
import { Frame } from '../lower/frame.js';
import { lowerCases } from '../lower/terms.js';
import { Names, RESERVED_VALUES } from '../names.js';
import type { Output } from '../output.js';
import type { MeasureName } from '../scope/entries.js';
import { marksIn } from '../state/contents.js';
import { functionType, type TypeVariable, variablesOf } from '../types/ml-types.js';
import { chooseDecreasing } from './decreasing.js';
import { checkParameters, checkUnder, declareParameters, type LogicParameter } from './parameters.js';
import { checkSort, type Sort } from './types.js';

const BUILT_IN = ['min', 'max', 'abs', 'log2', 'clog2', 'fst', 'snd', 'not'];

interface Member {
  declaration: MeasureDeclaration;
  entry: MeasureName;
  parameters: LogicParameter[];
  result?: Sort;
}

function variablesOfMeasure({ parameters, result }: MeasureName): TypeVariable[] {
  return variablesOf(functionType(parameters, result));
}

function declareMember(checker: Checker, declaration: MeasureDeclaration): Member {
  const { text, at } = declaration.name;
  const isTaken = checker.scope.find('measure', text, 'claim') !== undefined;
  // `Queue.length` is defined by the `length` of lists.
  if (BUILT_IN.includes(text) || (isTaken && checker.unit.origin !== 'prelude')) {
    const what = BUILT_IN.includes(text) ? 'a built-in function' : 'a measure';
    reject('repeated-name', at, `there is ${what} \`${text}\` already`, {
      hint: 'a measure cannot be defined twice: choose another name',
    });
  }
  const parameters = checkParameters(checker, declaration.parameters);
  const result = declaration.resultType && checkSort(checker, declaration.resultType);
  const entry: MeasureName = {
    kind: 'measure',
    typeParameters: [],
    parameters: parameters.map(({ variable }) => variable.type),
    result: result?.type ?? checker.unknown(),
  };
  // Only what is written is general within the group; what is inferred becomes so afterwards.
  entry.typeParameters = variablesOfMeasure(entry).filter(({ kind }) => kind === 'rigid');
  if (!isTaken) checker.scope.bind('measure', text, entry);
  return { declaration, entry, parameters, result };
}

/** A missing case is the measure's fault, wherever in it the match is. */
function checkBody(checker: Checker, { declaration, entry, parameters }: Member): TypedTerm {
  try {
    return checkUnder(checker, parameters, declaration.body, entry.result);
  } catch (error) {
    if (!(error instanceof InputError) || error.diagnostic.code !== 'not-total') throw error;
    const { message, at } = error.diagnostic;
    const { name } = declaration;
    reject('not-total', name.at, `the measure \`${name.text}\` is not total: ${message.replace('this', 'its')}`, {
      notes: at.line === name.at.line ? undefined : [`that is on line ${at.line}`],
    });
  }
}

function someLeaf(cases: Cases<Term>, test: (leaf: Term) => boolean): boolean {
  return 'leaf' in cases ? test(cases.leaf) : cases.branches.some(({ body }) => someLeaf(body, test));
}

/** Each numeric measure is taken to be an integer until one of its equations can give a fraction. */
function buildGroup(
  output: Output,
  members: Member[],
  bodies: TypedTerm[],
  names: string[],
  real: ReadonlySet<number>,
): Measure[] {
  const frames = members.map(() => new Frame(new Names(RESERVED_VALUES), output.hasHandlers));
  const group = members.map(({ entry, parameters, result: stated }, i) =>
    frames[i].generalising(entry.typeParameters, (typeParameters) => {
      const result = real.has(i) ? REAL : (stated?.build(frames[i]) ?? frames[i].sort(entry.result));
      const terms = declareParameters(frames[i], parameters);
      entry.symbol = { name: names[i], typeParameters, parameters: terms, result, decreasing: 0, body: { leaf: ZERO } };
      return entry.symbol;
    }),
  );
  for (const [i, { entry }] of members.entries()) {
    group[i].body = frames[i].generalising(entry.typeParameters, () => lowerCases(frames[i], bodies[i]));
  }
  const fractional = [...group.keys()].filter(
    (i) => group[i].result === INT && someLeaf(group[i].body, ({ sort }) => sort === REAL),
  );
  for (const { declaration, result } of fractional.map((i) => members[i])) {
    const { text, at } = declaration.name;
    if (result) reject('type-mismatch', at, `the measure \`${text}\` is declared an integer, but may be a fraction`);
  }
  return fractional.length === 0
    ? group
    : buildGroup(output, members, bodies, names, new Set([...real, ...fractional]));
}

function readsCells(cases: Cases<Term>): boolean {
  if ('leaf' in cases) return marksIn(cases.leaf).length > 0;
  return marksIn(cases.scrutinee).length > 0 || cases.branches.some(({ body }) => readsCells(body));
}

/** The body of a measure that reads a cell, as one term. */
function expansionOf(cases: Cases<Term>, group: Measure[], name: Name): Term {
  const refuse = (fault: string): never =>
    reject('not-a-term', name.at, `the measure \`${name.text}\` reads a mutable field, so it cannot ${fault}`, {
      hint: 'define a measure of what the field holds, and apply that to the field',
    });
  if ('leaf' in cases) {
    traverse(cases.leaf, ({ symbol }) => !group.includes(symbol as Measure) || refuse('be recursive'));
    return cases.leaf;
  }
  const { scrutinee, branches } = cases;
  if (branches.length > 1) refuse('match on constructors');
  const [{ variables, body }] = branches;
  const [tag] = (scrutinee.sort.symbol as Datatype).constructors;
  return substitute(
    expansionOf(body, group, name),
    variables,
    variables.map((_, i) => field(tag, i, scrutinee)),
  );
}

function defineGroup(structure: Structure, { measures: declarations, at }: Extract<Item, { kind: 'measure' }>): void {
  const checker = structure.checker('measure');
  const members = declarations.map((declaration) => declareMember(checker, declaration));
  const bodies = members.map((member) => checkBody(checker, member));
  for (const { entry } of members) entry.typeParameters = variablesOfMeasure(entry);
  const written: Name[] = declarations.map(({ name }) => name);
  const cyclic = members.find(({ parameters }) =>
    parameters.some(({ variable }) => structure.output.isUnmeasurable(variable.type)),
  );
  if (cyclic)
    notModelled({
      reason: 'a measure of a type that has no finite value, or that it cannot look into',
      at: cyclic.declaration.at,
    });
  const names = written.map(({ text }) => structure.uniqueName('measure', text));
  const measures = buildGroup(structure.output, members, bodies, names, new Set());
  if (measures.some(({ body }) => readsCells(body))) {
    for (const [i, { entry }] of members.entries())
      entry.expansion = expansionOf(measures[i].body, measures, written[i]);
  } else {
    chooseDecreasing(measures, written);
    // That a rank gets smaller takes a proof, which the search finds.
    if (!measures[0].rank) checkMeasures(structure.output.theory, measures);
    structure.output.declarations.push({ kind: 'measures', measures, name: written[0], at, origin: structure.origin });
  }
  for (const [i, { entry }] of members.entries()) structure.define('measure', written[i].text, entry);
}

export function elaborateMeasures(structure: Structure, item: Extract<Item, { kind: 'measure' }>): void {
  const why = modelled(() => defineGroup(structure, item));
  if (why instanceof NotModelled) for (const { name } of item.measures) structure.exclude('measure', name.text, why);
}
