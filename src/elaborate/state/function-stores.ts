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

type Spelling = { written: string; isWord: boolean };

/** Code that is not modelled has no resolved names, so it is taken to use whatever is spelled in it. */
function spells(files: ReadonlyMap<string, string[]>, { itemAt }: Declared): (used: Spelling) => boolean {
  const lines = files.get(itemAt.file) ?? [];
  const text = lines.slice(itemAt.line - 1, itemAt.endLine).join('\n');
  const words = new Set(text.match(/[\p{L}\w']+/gu));
  return ({ written, isWord }) => (isWord ? written !== '_' && words.has(written) : text.includes(written));
}

function spellingOf({ name, displayName }: Declared): Spelling {
  const [, exception] = name.split(IDENTITY.slice(1));
  const written = (exception?.replace(/'\d+$/, '') ?? displayName).replace(/^([A-Z][\w']*\.)+/, '');
  return { written, isWord: /^[\p{L}\w']+$/u.test(written) };
}

export function functionStoresOf(output: Output): FunctionStore[] {
  const all = output.declarations.flatMap((each) => (each.kind === 'definitions' ? each.definitions : []));
  const definitions = new Map(all.map((each) => [each.name, each]));
  const stores = all.filter((each) => isStore(output, definitions, each));
  if (stores.length === 0) return [];
  const files = new Map(output.sources.toReversed().map(({ file, text }) => [file, text.split('\n')]));
  const unsupported = output.declarations
    .flatMap((each) => (each.kind === 'unsupported' ? membersOf(each) : []))
    .map((each) => ({ each, uses: spells(files, each) }));
  const callers = new Map<string, Definition[]>(all.map(({ name }) => [name, []]));
  for (const each of all) for (const used of output.uses.get(each.name) ?? []) callers.get(used)?.push(each);
  return stores.map((store) => {
    const users = new Set<Declared>([store]);
    for (const used of users) {
      const spelling = spellingOf(used);
      for (const each of callers.get(used.name) ?? []) users.add(each);
      for (const { each, uses } of unsupported) if (uses(spelling)) users.add(each);
    }
    return { store, users: new Set([...users].map(({ name }) => name)) };
  });
}
