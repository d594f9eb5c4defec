import { data } from '../../kernel/terms/types.js';
import type { ModuleExpression, ModuleType } from '../../syntax/tree.js';
import { plainPath } from '../check/lookup.js';
import { newVariable } from '../check/typed.js';
import { datatypeOf } from '../items/datatypes.js';
import type { Structure } from '../items/structure.js';
import { schemeOf } from '../modules/signatures.js';
import { Names } from '../names.js';
import type { Alias, Entry, Functor, Signature, Space, Supplied, TypeName, Variable } from '../scope/entries.js';
import { type Found, type Layer, Namespace, type Viewer } from '../scope/namespace.js';
import {
  bool,
  compound,
  type Data,
  functionType,
  int,
  labelOf,
  type MlType,
  type Rigid,
  withHead,
} from '../types/ml-types.js';

/**
 * `Map.Make`, `Set.Make` and `Hashtbl.Make`. Their files define each member once, for all keys, as lifting.ts would for a
 * functor's body:
 *
 *     M.add      is      Map.add ~compare:Ord.compare,      at the type that `Map.S` gives `add`
 *
 * So an application elaborates nothing, and all applications share the bounds of the members that they use.
 */

const aliasOf = (alias: Alias): TypeName => ({ kind: 'alias', expand: () => alias });

/** What a module's file defines, and the members of its `Make` that a file of their own defines otherwise. */
interface Definitions {
  file: Namespace;
  own: Namespace;
}

/** The functor's parameter: its name, its signature, and the types of its values. */
function parameterOf(file: Namespace, key: Rigid): [string, string, Record<string, MlType>] {
  return file.get('signature', 'HashedType')
    ? ['H', 'HashedType', { equal: functionType([key, key], bool), hash: functionType([key], int) }]
    : ['Ord', 'OrderedType', { compare: functionType([key, key], int) }];
}

/** `value`, given each of `supplied` whose name is the label of one of its first parameters. */
function given(supplied: ReadonlyMap<string, Supplied>, value: Entry<'value'>): Entry<'value'> {
  if (value.kind !== 'variable') return value;
  const [leading, operands]: [Variable[], Supplied[]] = [[], []];
  let { type } = value;
  for (const [name, operand] of supplied) {
    const arrow = withHead(type, '->');
    if (!arrow || labelOf(arrow) !== `~${name}`) continue;
    leading.push(newVariable(name, arrow.parts[0]));
    operands.push(operand);
    type = arrow.parts[1];
  }
  if (leading.length === 0) return value;
  const variable = { ...value, type, leading, arity: (value.arity as number) - leading.length };
  return { kind: 'applied', variable, types: new Map(), given: operands };
}

/** The members for any `key` and any values of the parameter. `around` is a place in the module's file. */
function membersOf(
  around: Structure,
  { file, own }: Definitions,
  key: Rigid,
  supplied: ReadonlyMap<string, Supplied>,
): Layer {
  const { items } = (file.get('signature', 'S') as Signature).written as ModuleType & { kind: 'signature' };
  const [keyName] = items.flatMap((item) => (item.kind === 'type' ? [item.declarations[0].name.text] : []));
  const collection = datatypeOf(file.get('type', 't') as TypeName) as Data;
  const parameters = collection.parameters.slice(1);
  const common = { statesCost: false, outer: [key] };
  const inside = around.inner();
  inside.define('type', keyName, aliasOf({ ...common, parameters: [], type: key, at: ([type]) => type }));
  const at: Alias['at'] = (types) => data(collection.datatype, [types[types.length - 1], ...types.slice(0, -1)]);
  inside.define('type', 't', aliasOf({ ...common, parameters, type: compound(collection, [key, ...parameters]), at }));

  const lookUp = <S extends Space>(space: S, name: string, viewer: Viewer): Found<S> => {
    if (space === 'measure') return file.lookUp(space, name, viewer);
    if (space !== 'value') return inside.exports.lookUp(space, name, viewer);
    const declared = items.find((item) => item.kind === 'val' && item.name.text === name);
    const value = declared && (own.get('value', name) ?? file.get('value', name));
    if (declared?.kind !== 'val' || !value) return undefined;
    const scheme = schemeOf(inside, declared.type);
    return { kind: 'sealed', value: given(supplied, value), isExternal: false, scheme } as Found<S>;
  };
  return { lookUp, names: () => [] };
}

/** The functor `path`, such as `Map.Make`. `present` makes the module that a user sees out of its members. */
export function makeFunctor(
  path: string,
  around: Structure,
  definitions: Definitions,
  present: (members: Layer) => Layer,
): Functor {
  const key: Rigid = { kind: 'rigid', name: "'key", isAbstract: true };
  const [parameter, signature, types] = parameterOf(definitions.file, key);
  const supplied = new Map<string, Supplied>(
    Object.entries(types).map(([name, type]) => [
      name,
      { kind: 'supplied', name: `${parameter}.${name}`, parameters: [], type },
    ]),
  );
  const at = (definitions.file.get('signature', signature) as Signature).written?.at as ModuleType['at'];
  const modules = path.split('.');
  const itself: ModuleExpression = { kind: 'path', path: { text: modules.pop() as string, modules, at }, at };
  const argument: ModuleExpression = { kind: 'path', path: plainPath(parameter, at), at };
  return {
    kind: 'functor',
    parameters: [{ name: { text: parameter, at }, signature: { kind: 'path', path: plainPath(signature, at), at } }],
    // For where it is reached through another functor, which applies it by its text.
    body: { kind: 'application', functor: itself, arguments: [argument], at },
    ...around.here(),
    generic: {
      types: [{ path: [0, 't'], variable: key }],
      values: [...supplied].map(([name, value]) => ({ path: [0, name], value })),
      typeNames: new Names(),
      computed: [],
      result: new Namespace(present(membersOf(around, definitions, key, supplied))),
      isShareable: true,
    },
  };
}
