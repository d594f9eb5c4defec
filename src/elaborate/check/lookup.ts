import type { Span } from '../../syntax/diagnostic.js';
import { didYouMean } from '../../syntax/spelling.js';
import type { Path } from '../../syntax/tree.js';
import { becauseOf, modelled, NotModelled, reject } from '../errors.js';
import { MADE_UP } from '../names.js';
import { type Entry, type Excluded, type Space, type Spaces, unsealed } from '../scope/entries.js';
import type { Namespace, Viewer } from '../scope/namespace.js';
import type { Checker } from './checker.js';

export function fullName({ modules, text }: Path): string {
  return [...modules, text].join('.');
}

export function plainPath(text: string, at: Span): Path {
  return { modules: [], text, at };
}

export function suggestion(name: string, candidates: string[]): { hint?: string } {
  const written = candidates.filter((candidate) => !candidate.startsWith(MADE_UP));
  const hint = didYouMean(name, written);
  return hint ? { hint } : {};
}

function refuseUse({ why, isDirect }: Excluded, name: string, at: Span): never {
  if (!isDirect) throw becauseOf(why, name, at);
  const { message, hint } = why.reason;
  throw new NotModelled(at, message, hint ? { hint } : {});
}

/** `entry`, which `path` names, unless amor does not model it. */
export function usable<S extends Space>(entry: Entry<S>, path: Path): Spaces[S] {
  return entry.kind === 'excluded' ? refuseUse(entry, fullName(path), path.at) : entry;
}

/** A claim may speak of what a signature hides. So may a .amor program, which OCaml never compiles, with a warning. */
function seen<S extends Space>(
  checker: Checker,
  path: Path,
  get: (viewer: Viewer) => Entry<S> | undefined,
): Entry<S> | undefined {
  const { viewer, unit } = checker;
  const entry = get(viewer);
  if (entry || (viewer === 'program' && unit.isOcaml)) return entry;
  const hidden = get('peek');
  if (hidden && viewer === 'program') checker.warn('hidden-name', path.at, `a signature hides \`${fullName(path)}\``);
  return hidden;
}

/** The module or the functor that `path` names. `opening` says that it is to be opened, so that it ought to exist. */
export function lookUpModule(checker: Checker, path: Path, opening = false): Entry<'module'> {
  const { scope, unit, output } = checker;
  const { text, at } = path;
  if (path.modules.length > 0) return member(checker, 'module', path, opening);
  const module = scope.find('module', text, checker.viewer) ?? unit.findModule(path, opening);
  if (module) return module;
  const details = suggestion(text, scope.names('module'));
  if (opening && !unit.isOcaml) {
    const file = text[0].toLowerCase() + text.slice(1);
    const notes = [`no file ${file}.amor or ${file}.ml was found`];
    reject('unbound-module', at, `the module \`${text}\` is not known`, { notes, ...details });
  }
  return output.unknownModule(text, new NotModelled(at, `amor does not model the library \`${text}\``, details));
}

/** The structure that holds the last name of `path`. */
export function holderOf(checker: Checker, { modules, at }: Path, opening = false): Namespace {
  const path = { modules: modules.slice(0, -1), text: modules[modules.length - 1], at };
  const module = usable<'module'>(lookUpModule(checker, path, opening), path);
  if (module.kind !== 'module') reject('type-mismatch', at, `\`${fullName(path)}\` is a functor, so it has no members`);
  return module;
}

function member<S extends Space>(checker: Checker, space: S, path: Path, opening = false): Entry<S> {
  const module = holderOf(checker, path, opening);
  const entry = seen<S>(checker, path, (viewer) => module.get(space, path.text, viewer));
  if (entry) return entry;
  const details = suggestion(path.text, module.names(space));
  if (module.incomplete) throw new NotModelled(path.at, `amor does not model \`${fullName(path)}\``, details);
  reject('unbound-name', path.at, `the module \`${path.modules.join('.')}\` has no ${space} \`${path.text}\``, details);
}

function refuseUnbound(checker: Checker, space: Space, { text, at }: Path): never {
  if (checker.unit.isOcaml && checker.viewer === 'program' && checker.scope.incomplete) {
    throw new NotModelled(at, `amor does not model \`${text}\`, which may come from a library or a preprocessor`);
  }
  if (checker.unit.isOcaml && (space === 'constructor' || space === 'field') && checker.output.hasMember(text)) {
    throw new NotModelled(at, `amor cannot tell which type \`${text}\` belongs to, though OCaml may`);
  }
  if (space === 'value' && checker.scope.find('measure', text, 'claim') && !checker.unit.isOcaml) {
    reject('measure-at-run-time', at, `\`${text}\` is a measure, so only a potential or a fact can use it`, {
      hint: `to compute it in a run, define a function \`${text}\` with \`let\``,
    });
  }
  const what = space === 'value' ? '' : `the ${space} `;
  reject('unbound-name', at, `${what}\`${text}\` is not defined`, suggestion(text, checker.scope.names(space)));
}

export function find<S extends Space>(checker: Checker, space: S, path: Path): Entry<S> | undefined {
  const module = path.modules.length > 0 ? holderOf(checker, path) : undefined;
  const get = (viewer: Viewer): Entry<S> | undefined =>
    module ? module.get(space, path.text, viewer) : checker.scope.find(space, path.text, viewer);
  return space === 'measure' ? get('claim') : seen<S>(checker, path, get);
}

export function lookUp<S extends Space>(checker: Checker, space: S, path: Path): Spaces[S] {
  if (path.modules.length > 0) return usable(member(checker, space, path), path);
  return usable(find(checker, space, path) ?? refuseUnbound(checker, space, path), path);
}

/** What `path` names, without the signatures that it is seen through; nothing if amor cannot tell. */
export function meaningOf(checker: Checker, path: Path): Entry<'value'> | undefined {
  const value = modelled(() => find(checker, 'value', path));
  return value instanceof NotModelled ? undefined : unsealed(value);
}
