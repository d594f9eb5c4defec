import { checkDatatypes, withoutValues } from '../../kernel/logic/datatypes.js';
import type { Datatype, Type } from '../../kernel/terms/node.js';
import { instantiate } from '../../kernel/terms/substitution.js';
import { cell, data as dataType, parameter } from '../../kernel/terms/types.js';
import type { Item, TypeDeclaration, TypeExpression } from '../../syntax/tree.js';
import { hasNode, namesDefinedBy, nodesUnder } from '../../syntax/walk.js';
import type { Checker } from '../check/checker.js';
import { find } from '../check/lookup.js';
import { checkType } from '../claims/types.js';
import { modelled, NotModelled, reject, rejectRepeated } from '../errors.js';
import type { Alias, Entry, TypeName } from '../scope/entries.js';
import {
  compound,
  type Data,
  dataOf,
  isAbstract,
  type Rigid,
  rigid,
  type Variant,
  variablesOf,
} from '../types/ml-types.js';
import type { Structure } from './structure.js';
import { isDatatype, isInlineRecord, type Shape, shapesOf, withoutInlineRecords } from './type-shapes.js';

type TypeItem = Extract<Item, { kind: 'type' }>;

/** One `type … and …`, whose members may mention one another in any order. */
class TypeGroup {
  readonly entries = new Map<TypeDeclaration, TypeName>();
  readonly datatypes = new Map<TypeDeclaration, Data>();
  private readonly checker: Checker;
  /** The types of a functor's parameters that it mentions. Each datatype has these as its last parameters. */
  private readonly outer: Rigid[];

  constructor(
    private readonly structure: Structure,
    { declarations, recursive }: TypeItem,
  ) {
    this.checker = structure.checker('type');
    this.outer = structure.surroundings.generic ? this.abstractTypesIn(declarations) : [];
    for (const declaration of declarations) {
      const entry = this.entryFor(declaration);
      this.entries.set(declaration, entry);
      if (recursive || isInlineRecord(declaration)) this.checker.scope.bind('type', declaration.name.text, entry);
    }
  }

  private abstractTypesIn(declarations: TypeDeclaration[]): Rigid[] {
    const mentioned = [...nodesUnder(declarations)].flatMap((node) => {
      const type = node as TypeExpression;
      const entry = type.kind === 'named' ? modelled(() => find(this.checker, 'type', type.path)) : undefined;
      return entry && 'expand' in entry ? entry.expand().outer.flatMap(variablesOf) : [];
    });
    return [...new Set(mentioned.filter(isAbstract))].reverse();
  }

  private parametersOf({ parameters }: TypeDeclaration): Rigid[] {
    const names = parameters.map(({ text, at }, i) => ({ text: text === '_' ? `_${i}` : text, at }));
    rejectRepeated(names, 'among these parameters');
    return names.map(({ text }) => rigid(`'${text}`));
  }

  /** The ML type and the kernel's type of `written`, in which `names` stand for the first of `parameters`. */
  private check(written: TypeExpression, parameters: Rigid[], names?: (string | undefined)[]) {
    const { checker } = this;
    const around = checker.typeVariables;
    checker.typeVariables = new Map(parameters.map((each, i) => [names ? (names[i] ?? '') : each.name.slice(1), each]));
    const typed = checkType(checker, written);
    checker.typeVariables = around;
    const frame = this.structure.output.frame();
    const build = (typeParameters: Type[]) => ({ ...typed, typeParameters, built: typed.build(frame) });
    return frame.generalising(parameters, build);
  }

  private entryFor(declaration: TypeDeclaration): TypeName {
    const { name, manifest } = declaration;
    if (isDatatype(declaration)) return this.datatype(declaration);
    return manifest ? this.alias(declaration, manifest) : { kind: 'opaque', name: this.structure.prefix + name.text };
  }

  private alias(declaration: TypeDeclaration, manifest: TypeExpression): TypeName {
    const { name } = declaration;
    const { outer } = this;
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
      const { type, statesCost, typeParameters, built } = this.check(manifest, [...parameters, ...outer]);
      alias = { parameters, type, statesCost, outer, at: (types) => instantiate(built, typeParameters, types) };
      return alias;
    };
    return { kind: 'alias', expand };
  }

  private datatype(declaration: TypeDeclaration): TypeName {
    const { outer, structure } = this;
    const own = this.parametersOf(declaration);
    const parameters = [...own, ...outer];
    const { text } = declaration.name;
    const datatype: Datatype = {
      name: structure.uniqueName('type', text),
      parameters: parameters.map((each) => parameter(each.name)),
      constructors: [],
    };
    const data = { name: structure.prefix + text, datatype, parameters, variants: [] };
    this.datatypes.set(declaration, data);
    if (outer.length === 0) return { kind: 'data', data };
    const alias: Alias = {
      parameters: own,
      type: compound(data, parameters),
      statesCost: false,
      outer,
      at: (types) => dataType(datatype, types),
    };
    return { kind: 'alias', expand: () => alias };
  }

  private variant(data: Data, { name, fields: written, labels, mutable, unmodelled, variables }: Shape): Variant {
    const { structure } = this;
    if (variables) this.checker.approximate();
    const fields = written.map((field) => this.check(field, data.parameters, variables));
    // Only the prelude's list can have these two as names in a certificate.
    const plainName = structure.origin === 'prelude' ? name : name.replace('[]', 'Nil').replace('::', 'Cons');
    const uniqueName = structure.uniqueName('constructor', plainName);
    const tag = {
      name: uniqueName,
      datatype: data.datatype,
      fields: fields.map(({ built }, i) => (mutable?.[i] ? cell('ref', built) : built)),
    };
    structure.output.writtenNames.set(tag, name.startsWith('`') ? name : structure.prefix + plainName);
    for (const [i, label] of labels?.entries() ?? []) if (mutable?.[i]) structure.output.mutableLabels.add(label);
    if (mutable?.includes(true)) structure.output.mutableFields.set(tag, mutable);
    if (labels) structure.output.recordLabels.set(tag, labels.with(0, structure.prefix + labels[0]));
    return { kind: 'variant', name, data, tag, fields: fields.map(({ type }) => type), labels, mutable, unmodelled };
  }

  /** Checks every member, and gives the new datatypes. */
  complete(): Datatype[] {
    const { output, unit } = this.structure;
    const setVariants = (data: Data, variants: Variant[]): void => {
      data.variants = variants;
      data.datatype.constructors = variants.map(({ tag }) => tag);
    };
    for (const [declaration, entry] of this.entries) {
      const data = this.datatypes.get(declaration);
      if (data)
        setVariants(
          data,
          shapesOf(declaration).map((shape) => this.variant(data, shape)),
        );
      else if (entry.kind === 'alias') entry.expand();
    }
    const datatypes = [...this.datatypes.values()].map(({ datatype }) => datatype);
    const empty = withoutValues(datatypes);
    for (const [{ name }, data] of this.datatypes) {
      if (!empty.includes(data.datatype)) continue;
      if (!unit.isOcaml) {
        reject('empty-type', name.at, `the type \`${name.text}\` has no finite value`, {
          hint: 'add a constructor that does not contain the type itself',
        });
      }
      setVariants(data, [...data.variants, output.unwritten(data, 'Cyclic')]);
      output.unmeasurable.add(data.datatype);
    }
    checkDatatypes(output.theory, datatypes);
    return datatypes;
  }
}

/** Messages and certificates print a datatype's unique names, so a claim can write those too, where they are free. */
function defineUniqueName<S extends 'type' | 'constructor'>(
  structure: Structure,
  space: S,
  unique: string,
  entry: Entry<S>,
): void {
  const name = unique.slice(unique.lastIndexOf('.') + 1);
  if (structure.scope.find(space, name, 'claim')) return;
  if (structure.unit.isOcaml) structure.defineForClaims(space, name, entry);
  else structure.define(space, name, entry);
}

function defineVariants(structure: Structure, { variants }: Data): void {
  for (const variant of variants) {
    if (variant.name.startsWith('`')) structure.output.tags.set(variant.name, variant);
    else if (!variant.labels && !variant.isUnwritten) structure.define('constructor', variant.name, variant);
    for (const label of variant.labels ?? []) {
      const field = { kind: 'field', record: variant, hides: structure.scope.find('field', label) } as const;
      // OCaml finds the labels of an inline record through its constructor alone.
      if (!isInlineRecord({ name: { text: variant.data.name } })) structure.define('field', label, field);
    }
    if (!variant.isUnwritten && !variant.data.isCell)
      defineUniqueName(structure, 'constructor', variant.tag.name, variant);
  }
}

/** The datatype that `entry` names, directly or not. */
export function datatypeOf(entry: Entry<'type'>): Data | undefined {
  if (entry.kind === 'data') return entry.data;
  return entry.kind === 'alias' ? dataOf(entry.expand().type) : undefined;
}

/** Defines the constructors and fields of `declaration` as those of `data`, or as unsupported if that has none. */
export function defineMembers(
  structure: Structure,
  declaration: TypeDeclaration,
  data: Data | undefined,
  why?: NotModelled,
): void {
  const { definition, name, at } = declaration;
  if (definition && data?.variants.some(({ isUnwritten }) => !isUnwritten)) defineVariants(structure, data);
  else {
    const reason = why ?? new NotModelled(at, `amor does not model the type \`${name.text}\``);
    for (const [space, { text }] of namesDefinedBy({
      kind: 'type',
      recursive: false,
      declarations: [declaration],
      at,
    })) {
      if (space !== 'type') structure.exclude(space, text, reason);
    }
  }
}

export function elaborateTypes(structure: Structure, item: TypeItem): void {
  const { output, origin } = structure;
  const declarations = item.declarations.flatMap(withoutInlineRecords);
  const names = declarations.map(({ name }) => name);
  rejectRepeated(names, 'among these types');
  for (const declaration of declarations) {
    const members = namesDefinedBy({ ...item, declarations: [declaration] })
      .slice(1)
      .map(([, name]) => name);
    rejectRepeated(members, 'in this type');
    for (const { text } of members) output.noteMember(text);
  }
  if (hasNode(item, ({ kind }) => kind === 'tags')) output.isApproximate = true;
  const group = new TypeGroup(structure, { ...item, declarations });
  const datatypes = structure.attempt(item.at, () => group.complete());
  if (datatypes instanceof NotModelled) {
    for (const declaration of declarations) {
      const { text } = declaration.name;
      structure.define('type', text, { kind: 'opaque', name: structure.prefix + text });
      defineMembers(structure, declaration, undefined, datatypes);
    }
    return;
  }
  const { generic, local, isInstance } = structure.surroundings;
  const isImplicit = Boolean(generic ?? local ?? isInstance);
  if (datatypes.length > 0) output.declarations.push({ kind: 'datatypes', datatypes, at: item.at, origin, isImplicit });
  for (const [declaration, entry] of group.entries) {
    const data = group.datatypes.get(declaration);
    structure.define('type', declaration.name.text, entry);
    if (data) {
      defineUniqueName(structure, 'type', data.datatype.name, entry);
      defineVariants(structure, data);
    } else defineMembers(structure, declaration, datatypeOf(entry));
  }
}
