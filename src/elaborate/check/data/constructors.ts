import type { Span } from '../../../syntax/diagnostic.js';
import type { Case, Expr, Path, Pattern } from '../../../syntax/tree.js';
import { count, notModelled, reject, rejectRepeated } from '../../errors.js';
import { MADE_UP } from '../../names.js';
import type { Entry, Exception } from '../../scope/entries.js';
import { dataOf, exn, type MlType, substituteTypes, type Variant } from '../../types/ml-types.js';
import { reference, withHeld } from '../calls/chains.js';
import type { Checker } from '../checker.js';
import { lookUp, plainPath, suggestion } from '../lookup.js';
import { lookUpTag } from './tags.js';

/** Constructors and records, for expressions, terms and patterns alike. A record is a datatype with one constructor. */

/** Starts the names under which a record's fields are read. */
const FIELD = `${MADE_UP}field`;

/** No source can name this field: it is what a mutable field's cell holds. */
export const CONTENTS = `${MADE_UP}contents`;

/** Whether `part` is the pattern under which a field is read, which for a mutable one binds its cell. */
export const bindsCell = (part: Pattern): boolean => part.kind === 'variable' && part.name.startsWith(FIELD);

type RecordVariant = Variant & { labels: string[] };
type RecordExpr = Extract<Expr, { kind: 'record' }>;

/** As in OCaml, the type that is expected decides between constructors of one name. */
export function lookUpConstructor(
  checker: Checker,
  path: Path,
  expected: MlType,
  hasArgument: boolean,
): Variant | Exception {
  if (path.text.startsWith('`')) return lookUpTag(checker, path, expected, hasArgument);
  const data = path.modules.length === 0 ? dataOf(expected) : undefined;
  const inScope = data && checker.scope.find('constructor', path.text, checker.viewer);
  if (inScope?.kind === 'variant' && inScope.data === data && inScope.name === path.text) return inScope;
  return data?.variants.find(({ name }) => name === path.text) ?? lookUp(checker, 'constructor', path);
}

/** Refuses `parts` if they give or read a field that amor does not model. A copy of a record passes such a field on. */
export function refuseUnmodelledFields(tag: Variant | Exception, parts: (Expr | Pattern)[]): void {
  for (const [i, reason] of (tag.kind === 'variant' && tag.unmodelled?.entries()) || []) {
    const part = parts[i];
    const name = part.kind === 'variable' ? ('path' in part ? part.path.text : part.name) : '';
    if (reason && part.kind !== 'wildcard' && !name.startsWith(FIELD)) notModelled({ reason, at: part.at });
  }
}

/** The types of the fields of `tag`, which must build a value of the type `expected`. */
export function fieldTypesAt(checker: Checker, tag: Variant | Exception, expected: MlType, at: Span, what: string) {
  if (tag.kind === 'exception') {
    checker.expect(exn, expected, at, what);
    return tag.fields;
  }
  const { parameters } = tag.data;
  const types = checker.expectHead(tag.data, parameters.length, expected, at, what);
  const instance = new Map(parameters.map((parameter, i) => [parameter, types[i]]));
  return tag.fields.map((field) => substituteTypes(field, instance));
}

/** One part for each field of `tag`. */
export function constructorParts<Part extends Expr | Pattern>(
  { name, fields }: Variant | Exception,
  { argument, at }: { argument?: Part; at: Span },
): Part[] {
  if (argument?.kind === 'wildcard') return fields.map(() => argument);
  let parts = argument ? [argument] : [];
  if (argument?.kind === 'tuple' && fields.length > 1 && argument.parts.length > 0) parts = argument.parts as Part[];
  if (parts.length === fields.length) return parts;
  const wanted = count(fields.length, 'argument');
  reject('arity', at, `the constructor \`${name}\` takes ${wanted}, but has ${parts.length || 'none'} here`);
}

function construction<Part>({ name }: Variant, parts: Part[], at: Span) {
  const argument = parts.length === 1 ? parts[0] : { kind: 'tuple' as const, parts, at };
  return { kind: 'construct' as const, path: plainPath(name, at), argument, at };
}

function fieldVariable(index: number, at: Span): Extract<Pattern, { kind: 'variable' }> {
  return { kind: 'variable', name: `${FIELD}${index}`, at };
}

/** `fun (a, b) -> C (a, b)` */
export function constructorAsFunction(tag: Variant, path: Path): Expr {
  const { at } = path;
  const names = tag.fields.map((_, i) => fieldVariable(i, at));
  const parts = names.map(({ name }) => reference(name, at));
  const body = { ...construction(tag, parts, at), path };
  return { kind: 'fun', parameters: [construction(tag, names, at).argument], body, at };
}

/** The record that `type` is known to be, or else the latest one that has all of `paths`. It becomes `type`. */
function recordWith(checker: Checker, paths: Path[], type: MlType, at: Span, what: string): RecordVariant {
  rejectRepeated(paths, 'in this record');
  const hasAll = ({ labels }: Variant): boolean => paths.every(({ text }) => labels?.includes(text));
  let record = dataOf(type)?.variants[0];
  if (!record?.labels) {
    const latest = lookUp(checker, 'field', paths.find(({ modules }) => modules.length > 0) ?? paths[0]);
    let field: Entry<'field'> | undefined = latest;
    while (field?.kind === 'field' && !hasAll(field.record)) field = field.hides;
    record = (field?.kind === 'field' ? field : latest).record;
  }
  const { labels, data } = record as RecordVariant;
  for (const { text, at: labelAt } of paths) {
    if (labels.includes(text)) continue;
    if (checker.unit.isOcaml && checker.output.isApproximate)
      notModelled({ reason: `the choice of a record for \`${text}\``, at: labelAt });
    reject('unbound-name', labelAt, `the record \`${data.name}\` has no field \`${text}\``, suggestion(text, labels));
  }
  checker.expectHead(data, data.parameters.length, type, at, what);
  return record as RecordVariant;
}

export function recordPattern(checker: Checker, { fields, at }: Extract<Pattern, { kind: 'record' }>, type: MlType) {
  const paths = fields.map(({ path }) => path);
  const record = recordWith(checker, paths, type, at, 'pattern');
  const given = new Map(fields.map(({ path, pattern }) => [path.text, pattern]));
  const parts = record.labels.map((label): Pattern => given.get(label) ?? { kind: 'wildcard', at });
  return construction(record, parts, at);
}

/** `otherwise` gives the fields that are not written. OCaml goes by the order of the type, and .amor by the text. */
function recordValue(
  { unit }: Checker,
  record: RecordVariant,
  { fields, at }: RecordExpr,
  otherwise: (index: number) => Expr,
): Expr {
  const positions = fields.map(({ path }) => record.labels.indexOf(path.text));
  const inOrder = unit.isOcaml || positions.every((position, i) => i === 0 || positions[i - 1] < position);
  return withHeld(at, (hold) => {
    const given = new Map(fields.map(({ path, value }) => [path.text, inOrder ? value : hold(value)]));
    const parts = record.labels.map((label, i) => given.get(label) ?? otherwise(i));
    return construction(record, parts, at);
  });
}

export function recordLiteral(checker: Checker, literal: RecordExpr, expected: MlType): Expr {
  const paths = literal.fields.map(({ path }) => path);
  const record = recordWith(checker, paths, expected, literal.at, 'expression');
  return recordValue(checker, record, literal, (i) =>
    reject('missing-field', literal.at, `this record lacks the field \`${record.labels[i]}\``),
  );
}

/** The one case of the match that reads a field of a record of type `type`, gives the cell of one to assign, or copies it. */
export function recordCase(
  checker: Checker,
  use: RecordExpr | Extract<Expr, { kind: 'field' | 'set-field' }>,
  type: MlType,
  expected: MlType,
): Case & { variant: RecordVariant; names: string[] } {
  const { at } = use;
  const [paths, source] =
    use.kind === 'record' ? [use.fields.map(({ path }) => path), use.base] : [[use.path], use.record];
  const variant = recordWith(checker, paths, type, source?.at ?? at, 'expression');
  const variables = variant.labels.map((_, i) => fieldVariable(i, at));
  const names = variables.map(({ name }) => name);
  const old = (index: number): Expr => {
    const record = reference(names[index], at);
    return variant.mutable?.[index] && use.kind !== 'set-field'
      ? { kind: 'field', record, path: plainPath(CONTENTS, at), at }
      : record;
  };
  const common = { pattern: construction(variant, variables, at), at, variant, names };
  if (use.kind !== 'record') {
    const index = variant.labels.indexOf(use.path.text);
    if (use.kind === 'set-field' && !variant.mutable?.[index])
      reject('type-mismatch', use.path.at, `the field \`${use.path.text}\` is not mutable`);
    const reason = variant.unmodelled?.[index];
    return reason ? notModelled({ reason, at }) : { ...common, body: old(index) };
  }
  checker.expectHead(variant.data, variant.data.parameters.length, expected, at);
  return { ...common, body: recordValue(checker, variant, use, old) };
}
