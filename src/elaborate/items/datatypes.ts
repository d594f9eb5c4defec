import { checkDatatypes, withoutValues } from '../../kernel/logic/datatypes.js';
import type { Datatype, Type } from '../../kernel/terms/node.js';
import { instantiate } from '../../kernel/terms/substitution.js';
import { parameter } from '../../kernel/terms/types.js';
import type { FieldDeclaration, Item, Name, TypeDeclaration, TypeExpression } from '../../syntax/tree.js';
import type { Checker } from '../check/checker.js';
import { plainPath } from '../check/lookup.js';
import { checkType } from '../claims/types.js';
import { modelled, NotModelled, notModelled, reject, rejectRepeated } from '../errors.js';
import type { Alias, Entry, TypeName } from '../modules/scope.js';
import { type Data, dataOf, type Rigid, rigid, type Variant } from '../types/ml-types.js';
import type { Structure } from './structure.js';

type TypeItem = Extract<Item, { kind: 'type' }>;

/** A constructor as it is written, or the one that stands for a record. */
interface Shape {
  name: string;
  fields: TypeExpression[];
  labels?: string[];
}

function constructorNames({ definition }: TypeDeclaration): Name[] {
  if (definition?.kind === 'unsupported') return definition.constructors;
  return definition?.kind === 'variant' ? definition.constructors.map(({ name }) => name) : [];
}

function fieldNames({ definition }: TypeDeclaration): Name[] {
  return definition?.kind === 'record' ? definition.fields.map(({ name }) => name) : [];
}

/** `C of { a : T }` gets a record type of its own, declared before it. */
function withoutInlineRecords(declaration: TypeDeclaration): TypeDeclaration[] {
  const { definition, parameters, manifest } = declaration;
  if (definition?.kind !== 'variant' || manifest) return [declaration];
  const records: TypeDeclaration[] = [];
  const constructors = definition.constructors.map((written) => {
    const { name, record, at } = written;
    if (!record) return written;
    const text = `${declaration.name.text}'${name.text}`;
    records.push({ name: { text, at }, parameters, definition: { kind: 'record', fields: record, at }, at });
    const variables = parameters.map((each): TypeExpression => ({ kind: 'variable', name: each.text, at }));
    return { name, fields: [{ kind: 'named' as const, path: plainPath(text, at), arguments: variables, at }], at };
  });
  return [...records, { ...declaration, definition: { ...definition, constructors } }];
}

function recordShape(typeName: string, fields: FieldDeclaration[]): Shape {
  const mutable = fields.find((field) => field.mutable);
  if (mutable) notModelled({ reason: `mutable fields (\`${mutable.name.text}\`)`, at: mutable.at });
  const name = typeName.replace(/^_*./, (start) =>
    start.length > 1 || start === '_' ? `R${start}` : start.toUpperCase(),
  );
  return { name, fields: fields.map(({ type }) => type), labels: fields.map((field) => field.name.text) };
}

function shapesOf({ name, definition, at }: TypeDeclaration): Shape[] {
  if (!definition) notModelled({ reason: `the abstract type \`${name.text}\``, at });
  if (definition.kind === 'unsupported') notModelled(definition);
  if (definition.kind === 'record') return [recordShape(name.text, definition.fields)];
  const builtIn = definition.constructors.find((each) => ['()', 'true', 'false'].includes(each.name.text));
  if (builtIn) notModelled({ reason: `a new constructor named \`${builtIn.name.text}\``, at: builtIn.at });
  return definition.constructors.map((each) => ({ name: each.name.text, fields: each.fields }));
}

/** One `type … and …`, whose members may mention one another in any order. */
class TypeGroup {
  private readonly checker: Checker;
  readonly entries = new Map<TypeDeclaration, TypeName>();

  constructor(
    private readonly structure: Structure,
    { declarations, recursive }: TypeItem,
  ) {
    this.checker = structure.checker('type');
    for (const declaration of declarations) {
      const { name, manifest } = declaration;
      const entry = manifest ? this.alias(declaration, manifest) : this.datatype(declaration);
      this.entries.set(declaration, entry);
      const isInlineRecord = /'[A-Z]/.test(name.text);
      if (recursive || isInlineRecord) this.checker.scope.bind('type', name.text, entry);
    }
  }

  private parametersOf({ parameters }: TypeDeclaration): Rigid[] {
    const names = parameters.map(({ text, at }, i) => ({ text: text === '_' ? `_${i}` : text, at }));
    rejectRepeated(names, 'among these parameters');
    return names.map(({ text }) => rigid(`'${text}`));
  }

  /** The ML type and the kernel's type of `written`, which is over the type variables `parameters`. */
  private check(written: TypeExpression, parameters: Rigid[]) {
    const { checker } = this;
    const outer = checker.typeVariables;
    checker.typeVariables = new Map(parameters.map((each) => [each.name.slice(1), each]));
    const typed = checkType(checker, written);
    checker.typeVariables = outer;
    const frame = this.structure.output.frame();
    const build = (typeParameters: Type[]) => ({ ...typed, typeParameters, built: typed.build(frame) });
    return frame.generalising(parameters, build);
  }

  private alias(declaration: TypeDeclaration, manifest: TypeExpression): TypeName {
    const { name } = declaration;
    let alias: Alias | undefined;
    let isExpanding = false;
    const expand = (): Alias => {
      if (alias) return alias;
      if (isExpanding) {
        reject('cyclic-type', name.at, `the type \`${name.text}\` is an alias that mentions itself`, {
          hint: 'a recursive type needs a constructor',
        });
      }
      isExpanding = true;
      const parameters = this.parametersOf(declaration);
      const { type, statesCost, typeParameters, built } = this.check(manifest, parameters);
      alias = { parameters, type, statesCost, at: (types) => instantiate(built, typeParameters, types) };
      return alias;
    };
    return { kind: 'alias', expand };
  }

  private datatype(declaration: TypeDeclaration): TypeName {
    const parameters = this.parametersOf(declaration);
    const { text } = declaration.name;
    const datatype: Datatype = {
      name: this.structure.uniqueName('type', text),
      parameters: parameters.map((each) => parameter(each.name)),
      constructors: [],
    };
    return { kind: 'data', data: { name: this.structure.prefix + text, datatype, parameters, variants: [] } };
  }

  private variant(data: Data, { name, fields: written, labels }: Shape): Variant {
    const { structure } = this;
    const fields = written.map((field) => this.check(field, data.parameters));
    // Only the prelude's list can have these two as names in a certificate.
    const plainName = structure.origin === 'prelude' ? name : name.replace('[]', 'Nil').replace('::', 'Cons');
    const uniqueName = structure.uniqueName('constructor', plainName);
    const tag = { name: uniqueName, datatype: data.datatype, fields: fields.map(({ built }) => built) };
    structure.output.writtenNames.set(tag, structure.prefix + plainName);
    if (labels) structure.output.recordLabels.set(tag, labels.with(0, structure.prefix + labels[0]));
    return { kind: 'variant', name, data, tag, fields: fields.map(({ type }) => type), labels };
  }

  /** Checks every member, and gives the new datatypes. */
  complete(): Datatype[] {
    const owners = new Map<Datatype, Name>();
    for (const [declaration, entry] of this.entries) {
      if (entry.kind === 'alias') entry.expand();
      if (entry.kind !== 'data') continue;
      const { data } = entry;
      data.variants = shapesOf(declaration).map((shape) => this.variant(data, shape));
      data.datatype.constructors = data.variants.map(({ tag }) => tag);
      owners.set(data.datatype, declaration.name);
    }
    const datatypes = [...owners.keys()];
    for (const empty of withoutValues(datatypes)) {
      const { text, at } = owners.get(empty) as Name;
      this.checker.forbid('empty-type', at, `the type \`${text}\` has no finite value`, {
        hint: 'add a constructor that does not contain the type itself',
      });
    }
    checkDatatypes(this.structure.output.theory, datatypes);
    return datatypes;
  }
}

/** Messages and certificates print a datatype's unique names, so those can be written too, where they are free. */
function defineUniqueName<S extends 'type' | 'constructor'>(
  structure: Structure,
  space: S,
  unique: string,
  entry: Entry<S>,
): void {
  const name = unique.slice(unique.lastIndexOf('.') + 1);
  if (!structure.scope.find(space, name)) structure.define(space, name, entry);
}

function defineVariants(structure: Structure, { variants }: Data): void {
  for (const variant of variants) {
    if (!variant.labels) structure.define('constructor', variant.name, variant);
    for (const label of variant.labels ?? []) {
      structure.define('field', label, { kind: 'field', record: variant, hides: structure.scope.find('field', label) });
    }
    defineUniqueName(structure, 'constructor', variant.tag.name, variant);
  }
}

function defineType(structure: Structure, declaration: TypeDeclaration, entry: TypeName): void {
  structure.define('type', declaration.name.text, entry);
  if (entry.kind === 'data') {
    defineUniqueName(structure, 'type', entry.data.datatype.name, entry);
    defineVariants(structure, entry.data);
  } else if (entry.kind === 'alias' && declaration.definition) {
    const original = dataOf(entry.expand().type);
    if (original) defineVariants(structure, original);
  }
}

export function elaborateTypes(structure: Structure, item: TypeItem): void {
  const declarations = item.declarations.flatMap(withoutInlineRecords);
  const names = declarations.map(({ name }) => name);
  rejectRepeated(names, 'among these types');
  for (const declaration of declarations) {
    rejectRepeated([...constructorNames(declaration), ...fieldNames(declaration)], 'in this type');
  }
  const group = new TypeGroup(structure, { ...item, declarations });
  const datatypes = modelled(() => group.complete());
  if (datatypes instanceof NotModelled) {
    for (const declaration of declarations) {
      structure.exclude('type', declaration.name.text, datatypes);
      for (const { text } of constructorNames(declaration)) structure.exclude('constructor', text, datatypes);
      for (const { text } of fieldNames(declaration)) structure.exclude('field', text, datatypes);
    }
    return;
  }
  const { output, origin } = structure;
  if (datatypes.length > 0) output.declarations.push({ kind: 'datatypes', datatypes, at: item.at, origin });
  for (const [declaration, entry] of group.entries) defineType(structure, declaration, entry);
}
