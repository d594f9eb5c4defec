// Structures, nested and local, with aliases, `open` and `include`.
import { Scope } from '../generate/scope.js';
import { on } from './basics.js';

const MODULE_NAMES = ['M', 'N', 'M', 'N', 'List', 'Option'];

export const moduleScope = (name, module) => new Scope({ modules: [[name, module]] });
export const newModuleName = (g) => g.unusedName('modules', MODULE_NAMES);

export function structure(g) {
  const [items, { exports }] = g.atDepth(g.depth - 1).items(1, 3);
  return [`struct\n${items}end`, exports];
}

/** The path of a structure in scope. The library's are used only by programs that have that feature. */
export function modulePath(g) {
  const all = g.scope.reachable('modules').filter(({ entry }) => entry instanceof Scope);
  const isLibrary = g.has('library') && g.dice.oneIn(3);
  const found = g.recent(all.filter(({ entry }) => Boolean(entry.isLibrary) === isLibrary));
  return found && [found.prefix + found.name, found.entry];
}

export const anyModule = (g) => (g.depth >= 0 && g.form('modules')) || structure(g);

export function moduleItem(g, make = anyModule) {
  const name = newModuleName(g);
  const [text, module] = (name && g.depth >= 0 && make(g)) || [];
  return text && [`module ${name} = ${text}`, moduleScope(name, module)];
}

/** A structure has only one type, module or signature of a name. */
export function includeItem(g, make = anyModule) {
  const [text, module] = (g.depth >= 0 && make(g)) || [];
  const clashes = (space) => [...module[space].keys()].some((name) => g.exports[space].has(name));
  return text && !['types', 'modules', 'signatures'].some(clashes) && [`include ${text}`, new Scope(module)];
}

export function localModule(g, type, make = anyModule) {
  const name = g.dice.pick(MODULE_NAMES);
  const [text, module] = make(g) || [];
  return (
    text &&
    `let module ${name} = ${text} in ${g
      .with(moduleScope(name, module))
      .atDepth(g.depth + 1)
      .expression(type)}`
  );
}

function openItem(g) {
  const [path, module] = modulePath(g) ?? [];
  return path && [`${g.dice.pick(['open', 'open!'])} ${path}`, new Scope(), module];
}

function privateItem(g) {
  const [text, added] = g.form('bindings');
  return [`open struct let ${text} end`, new Scope(), added];
}

function localOpen(g, type) {
  const [path, module] = modulePath(g) ?? [];
  const body =
    path &&
    g
      .with(module)
      .atDepth(g.depth + 1)
      .expression(type);
  return path && g.dice.pick([`${path}.(${body})`, `let open ${path} in ${body}`]);
}

function openedList(g, { parts }) {
  const [path, module] = modulePath(g) ?? [];
  return path && `${path}.[${g.with(module).expressions([parts[0], parts[0]]).join('; ')}]`;
}

function openedInPlace(g, type) {
  const [text, module] = anyModule(g);
  return `let open ${text} in ${g.with(module).expression(type)}`;
}

function openedPattern(g, type, ...how) {
  const [path, module] = modulePath(g) ?? [];
  return path && `${path}.(${g.with(module).subpattern(type, ...how)})`;
}

export const modules = {
  modules: [structure, structure, modulePath],
  expressions: [
    localOpen,
    localOpen,
    on('list', openedList),
    (g, type) => g.dice.pick([localModule, openedInPlace])(g, type),
  ],
  patterns: [openedPattern],
  items: [moduleItem, moduleItem, moduleItem, includeItem, openItem, openItem, privateItem],
};
