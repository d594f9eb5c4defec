// Signatures that hide names, narrow types and make types abstract.
import { asName, Scope } from '../generate/scope.js';
import { replaceable } from '../generate/text.js';
import { isSame, rewrite } from '../generate/types.js';
import { declarationText } from './datatypes.js';
import { anyModule, includeItem, localModule, moduleItem, modulePath, moduleScope, newModuleName } from './modules.js';

const MOST_LIBRARY_VALUES = 4;

/**
 * The items of a signature that `module` fits, and the module as it is seen through them. Each datatype that the
 * signature lists is a new one, and `renamed` has its new head.
 */
export function signatureOf(start, module, renamed = new Map()) {
  let g = start.atDepth(0);
  let sealed = new Scope();
  let text = '';
  const add = (line, added) => {
    text += replaceable(`${line}\n`, '');
    [g, sealed] = [g.with(added), sealed.plus(added)];
  };
  const rename = (type) => (renamed.has(type.head) ? { ...type, head: renamed.get(type.head) } : undefined);
  const some = (space) => [...module[space]].filter(([, entry]) => !entry.isLibrary && !g.dice.oneIn(4));
  const hiddenAliases = [];

  for (const [name, declared] of some('types')) {
    const isAlias = declared.kind === 'alias';
    if (!declared.type || (!isAlias && renamed.has(declared.type.head))) continue;
    if (!isAlias) renamed.set(declared.type.head, g.newType(name).head);
    const [[, whole]] = Scope.ofType(name, declared).rewritten(rename).types;
    const line = !g.dice.oneIn(3) && declarationText(isAlias ? g : g.with(Scope.ofType(name, whole)), name, whole);
    const abstract = { kind: 'abstract', type: isAlias ? g.newType(name) : whole.type };
    if (!line && isAlias) hiddenAliases.push([whole.type, abstract.type]);
    add(line || declarationText(g, name, abstract), Scope.ofType(name, line ? whole : abstract));
  }
  for (const [name, inner] of some('modules').filter(([, each]) => each instanceof Scope)) {
    const [items, seen] = signatureOf(g, inner, renamed);
    add(`module ${name} : sig\n${items}end`, moduleScope(name, seen));
  }
  const library = g.shuffled([...module.values].filter(([, entry]) => entry.isLibrary)).slice(0, MOST_LIBRARY_VALUES);
  for (const [name, entry] of [...some('values'), ...library].filter(([, { type }]) => type)) {
    const isNarrowed = !entry.isTick && !entry.isSyntax && g.dice.oneIn(4);
    const hide = (part) => hiddenAliases.find(([real]) => isSame(real, part) && g.dice.oneIn(2))?.[1];
    const seen = rewrite(isNarrowed ? g.instantiate(entry.type) : entry.type, rename);
    const type = entry.isTick || entry.isSyntax ? seen : rewrite(seen, hide);
    const written = g.write(type);
    if (written)
      add(`val ${asName(name)} : ${written}`, new Scope({ values: [[name, { ...entry, type, isLibrary: false }]] }));
  }
  return [text, sealed];
}

function sealedModule(g) {
  const [text, module] = anyModule(g);
  const [items, sealed] = signatureOf(g, module);
  return [`(${text} : sig\n${items}end)`, sealed];
}

function namedSignature(g) {
  const [name, signature] = [newModuleName(g), g.unusedName('signatures', ['S', 'T'])];
  if (!name || !signature || g.depth < 0) return undefined;
  const [text, module] = anyModule(g);
  const [items, sealed] = signatureOf(g, module);
  const written = g.dice.pick([signature, `sig include ${signature} end`]);
  const added = moduleScope(name, sealed).plus(new Scope({ signatures: [[signature, new Scope()]] }));
  return [`module type ${signature} = sig\n${items}end\nmodule ${name} : ${written} = ${text}`, added];
}

/** `module type of` keeps the names of one module, and so drops what has been added to it. */
function likeAnother(g) {
  const [path, module] = modulePath(g) ?? [];
  if (!path || module.types.size + module.modules.size > 0) return undefined;
  const [text, added] = g.with(module).form('bindings');

  if ([...added.values.keys()].some((name) => module.values.has(name))) return undefined;
  return [`(struct include ${path} let ${text} end : module type of ${path})`, new Scope(module)];
}

export const signatures = {
  modules: [(g) => sealedModule(g.atDepth(g.depth - 1)), likeAnother],
  expressions: [(g, type) => g.dice.oneIn(3) && localModule(g, type, sealedModule)],
  items: [(g) => moduleItem(g, sealedModule), (g) => includeItem(g, sealedModule), namedSignature],
};
