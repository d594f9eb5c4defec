import type { ConstructorDeclaration, FieldDeclaration, TypeDeclaration, TypeExpression } from '../../syntax/tree.js';
import { hasNode } from '../../syntax/walk.js';
import { hashOfTag } from '../check/data/tags.js';
import { plainPath } from '../check/lookup.js';
import { notModelled } from '../errors.js';

/** Brings each kind of type declaration to one form: a list of constructors with fields. */

/** A constructor as it is written, or the one that stands for a record. */
export interface Shape {
  name: string;
  fields: TypeExpression[];
  labels?: string[];
  mutable?: boolean[];
  /** For each field that amor does not model, what it is. */
  unmodelled: (string | undefined)[];
  /** In a GADT: for each parameter of the type, the variable that this constructor has in its place. */
  variables?: (string | undefined)[];
}

/** Whether it declares a datatype, and not another name for a type. */
export function isDatatype({ manifest, definition }: TypeDeclaration): boolean {
  if (!manifest) return definition !== undefined && definition.kind !== 'extensible';
  return manifest.kind === 'tags' && manifest.isExact && manifest.inherited.length === 0 && manifest.tags.length > 0;
}

/** `C of { a : T }` gets a record type of its own, declared before it. */
export function withoutInlineRecords(declaration: TypeDeclaration): TypeDeclaration[] {
  const { definition, manifest } = declaration;
  if (definition?.kind !== 'variant' || manifest) return [declaration];
  const records: TypeDeclaration[] = [];
  const constructors = definition.constructors.map((written): ConstructorDeclaration => {
    const { name, record, result, at } = written;
    if (!record) return written;
    const text = `${declaration.name.text}'${name.text}`;
    const own = result && variablesIn(result, declaration).flatMap((each) => (each ? [{ text: each, at }] : []));
    const parameters = own ?? declaration.parameters.filter((each) => each.text !== '_');
    records.push({ name: { text, at }, parameters, definition: { kind: 'record', fields: record, at }, at });
    const variables = parameters.map((each): TypeExpression => ({ kind: 'variable', name: each.text, at }));
    return { name, result, fields: [{ kind: 'named', path: plainPath(text, at), arguments: variables, at }], at };
  });
  return [...records, { ...declaration, definition: { ...definition, constructors } }];
}

/** A GADT's indices are forgotten, but for those that are a variable which no other index is. */
function variablesIn(result: TypeExpression, { parameters }: TypeDeclaration): (string | undefined)[] {
  const indices = result.kind === 'named' ? result.arguments : [];
  const names = parameters.map((_, i) => (indices[i]?.kind === 'variable' ? indices[i].name : undefined));
  return names.map((name, i) => (names.indexOf(name) === i ? name : undefined));
}

function unmodelledField(type: TypeExpression, variables: (string | undefined)[] | undefined): string | undefined {
  if (type.kind === 'polymorphic') return 'a polymorphic field';
  const isHidden = (node: object): boolean => {
    const part = node as TypeExpression;
    return part.kind === 'wildcard' || (part.kind === 'variable' && !variables?.includes(part.name));
  };
  return variables && hasNode(type, isHidden) ? 'a field whose type a GADT hides' : undefined;
}

function shapeOf(name: string, types: TypeExpression[], reasons: (string | undefined)[]): Shape {
  const fields = types.map(
    (type, i): TypeExpression => (reasons[i] ? { kind: 'unsupported', reason: reasons[i], at: type.at } : type),
  );
  return { name, fields, unmodelled: reasons };
}

function recordShape(typeName: string, fields: FieldDeclaration[], variables: string[] | undefined): Shape {
  const name = typeName.replace(/^_*./u, (start) =>
    start.length > 1 || start === '_' ? `R${start}` : start.toUpperCase(),
  );
  const reasons = fields.map(({ type }) => unmodelledField(type, variables));
  return {
    ...shapeOf(
      name,
      fields.map(({ type }) => type),
      reasons,
    ),
    labels: fields.map((field) => field.name.text),
    mutable: fields.map((field) => field.mutable),
  };
}

export const isInlineRecord = ({ name }: { name: { text: string } }): boolean => /'\p{Lu}/u.test(name.text);

export function shapesOf(declaration: TypeDeclaration): Shape[] {
  const { name, manifest, definition, parameters } = declaration;
  if (definition?.kind === 'record') {
    return [
      recordShape(
        name.text,
        definition.fields,
        isInlineRecord(declaration) ? parameters.map(({ text }) => text) : undefined,
      ),
    ];
  }
  const tags =
    manifest?.kind === 'tags' ? manifest.tags.toSorted((a, b) => hashOfTag(a.name.text) - hashOfTag(b.name.text)) : [];
  const constructors = definition?.kind === 'variant' ? definition.constructors : tags;
  const builtIn = constructors.find((each) => ['()', 'true', 'false'].includes(each.name.text));
  if (builtIn) notModelled({ reason: `a new constructor named \`${builtIn.name.text}\``, at: builtIn.at });
  return constructors.map(({ name: { text }, fields, result }) => {
    const variables = result && variablesIn(result, declaration);
    return {
      ...shapeOf(
        text,
        fields,
        fields.map((field) => unmodelledField(field, variables)),
      ),
      variables,
    };
  });
}
