import type { Type } from '../../kernel/terms/node.js';
import { isArrow, isCell, reaches } from '../../kernel/terms/types.js';
import { subexpressions } from '../children.js';
import type { Declared, Definition, FunctionStore } from '../core.js';
import { IDENTITY } from '../items/definitions.js';
import type { Output } from '../output.js';
import { membersOf } from '../selection.js';

/**
 * Whoever calls a function from a top-level cell pays what the cell's type says. That is enough only if every definition
 * that can reach the cell keeps to its type, so those definitions stand or fall together, whichever of them is asked for.
 */

const hasFunctions = (sort: Type): boolean => reaches([sort], isArrow);
const storesFunctions = (sort: Type): boolean =>
  reaches([sort], (node) => isCell(node) && node.types.some(hasFunctions));

/** Whether the value of `definition` has such a cell, or closures that may hide one. */
function isStore({ stateful, uses }: Output, definitions: ReadonlyMap<string, Definition>, store: Definition): boolean {
  if (store.body.kind === 'fun' || store.foreign || !stateful.has(store.name) || !hasFunctions(store.sort))
    return false;
  const reached = new Set([store.name]);
  for (const name of reached) for (const used of uses.get(name) ?? []) if (stateful.has(used)) reached.add(used);
  return [...reached]
    .flatMap((name) => definitions.get(name)?.body ?? [])
    .flatMap(subexpressions)
    .some(
      (e) =>
        storesFunctions(e.sort) ||
        (e.kind === 'variable' && stateful.has(e.name) && e.typeArguments?.some(hasFunctions)),
    );
}

/** Code that is not modelled has no resolved names, so it is taken to use whatever is spelled in it. */
function spells({ sources }: Output, { itemAt }: Declared): (used: Declared) => boolean {
  const lines = sources.find(({ file }) => file === itemAt.file)?.text.split('\n') ?? [];
  const text = lines.slice(itemAt.line - 1, itemAt.endLine).join('\n');
  const words = new Set(text.match(/[\p{L}\w']+/gu));
  return ({ name, displayName }) => {
    const [, exception] = name.split(IDENTITY.slice(1));
    const written = (exception?.replace(/'\d+$/, '') ?? displayName).replace(/^([A-Z][\w']*\.)+/, '');
    return /^[\p{L}\w']+$/u.test(written) ? written !== '_' && words.has(written) : text.includes(written);
  };
}

export function functionStoresOf(output: Output): FunctionStore[] {
  const all = output.declarations.flatMap((each) => (each.kind === 'definitions' ? each.definitions : []));
  const definitions = new Map(all.map((each) => [each.name, each]));
  const stores = all.filter((each) => isStore(output, definitions, each));
  if (stores.length === 0) return [];
  const unsupported = output.declarations
    .flatMap((each) => (each.kind === 'unsupported' ? membersOf(each) : []))
    .map((each) => ({ each, uses: spells(output, each) }));
  return stores.map((store) => {
    const users = new Set<Declared>([store]);
    for (const used of users) {
      for (const each of all) if (output.uses.get(each.name)?.has(used.name)) users.add(each);
      for (const { each, uses } of unsupported) if (uses(used)) users.add(each);
    }
    return { store, users: new Set([...users].map(({ name }) => name)) };
  });
}
