import { data } from '../../kernel/terms/types.js';
import type { ModuleExpression, ModuleType } from '../../syntax/tree.js';
import { plainPath } from '../check/lookup.js';
import { newVariable } from '../check/typed.js';
import { datatypeOf } from '../items/datatypes.js';
import type { Structure } from '../items/structure.js';
import { schemeOf } from '../modules/signatures.js';
import { Names } from '../names.js';
import type { Alias, Entry, Functor, Signature, Space, Supplied, TypeName } from '../scope/entries.js';
import { type Found, type Layer, Namespace, type Viewer } from '../scope/namespace.js';
import { compound, type Data, functionType, int, labelOf, type Rigid, withHead } from '../types/ml-types.js';

/**
 * `Map.Make` and `Set.Make`. Their files define each member once, for all keys, as lifting.ts would for a functor's body:
 *
 *     M.add      is      Map.add ~compare:Ord.compare,      at the type that `Map.S` gives `add`
 *
 * So an application elaborates nothing, and all applications share the bounds of the members that they use.
 */

const aliasOf = (alias: Alias): TypeName => ({ kind: 'alias', expand: () => alias });

/** `value`, given `compare` if its first parameter has that label. */
function given(compare: Supplied, value: Entry<'value'>): Entry<'value'> {
  const arrow = value.kind === 'variable' ? withHead(value.type, '->') : undefined;
  if (value.kind !== 'variable' || !arrow || labelOf(arrow) !== '~compare') return value;
  const [order, type] = arrow.parts;
  const variable = { ...value, type, leading: [newVariable('compare', order)], arity: (value.arity as number) - 1 };
  return { kind: 'applied', variable, types: new Map(), given: [compare] };
}

/** The members for any `key` and `compare`. `file` is what the module's file defines, and `around` is a place in it. */
function membersOf(around: Structure, file: Namespace, key: Rigid, compare: Supplied): Layer {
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
    const value = declared && file.get('value', name);
    if (declared?.kind !== 'val' || !value) return undefined;
    const scheme = schemeOf(inside, declared.type);
    return { kind: 'sealed', value: given(compare, value), isExternal: false, scheme } as Found<S>;
  };
  return { lookUp, names: () => [] };
}

/** The functor `path`, such as `Map.Make`. `present` makes the module that a user sees out of its members. */
export function makeFunctor(
  path: string,
  around: Structure,
  file: Namespace,
  present: (members: Layer) => Layer,
): Functor {
  const key: Rigid = { kind: 'rigid', name: "'key", isAbstract: true };
  const type = functionType([key, key], int);
  const compare: Supplied = { kind: 'supplied', name: 'Ord.compare', parameters: [], type };
  const at = (file.get('signature', 'OrderedType') as Signature).written?.at as ModuleType['at'];
  const modules = path.split('.');
  const itself: ModuleExpression = { kind: 'path', path: { text: modules.pop() as string, modules, at }, at };
  const argument: ModuleExpression = { kind: 'path', path: plainPath('Ord', at), at };
  return {
    kind: 'functor',
    parameters: [{ name: { text: 'Ord', at }, signature: { kind: 'path', path: plainPath('OrderedType', at), at } }],
    // For where it is reached through another functor, which applies it by its text.
    body: { kind: 'application', functor: itself, arguments: [argument], at },
    ...around.here(),
    generic: {
      types: [{ path: [0, 't'], variable: key }],
      values: [{ path: [0, 'compare'], value: compare }],
      typeNames: new Names(),
      computed: [],
      result: new Namespace(present(membersOf(around, file, key, compare))),
      isShareable: true,
    },
  };
}
