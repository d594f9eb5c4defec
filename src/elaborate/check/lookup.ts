import type { Span } from '../../syntax/diagnostic.js';
import { didYouMean } from '../../syntax/spelling.js';
import type { Name, Path } from '../../syntax/tree.js';
import { NotModelled, notModelled, reject } from '../errors.js';
import type { Entry, Excluded, Namespace, Space, Spaces } from '../modules/scope.js';
import { MADE_UP } from '../names.js';
import { unmodelledInStdlib } from '../stdlib/gaps.js';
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

function refuseUse({ why }: Excluded, name: string, at: Span): never {
  const cause = why.cause ?? why.reason;
  const place = cause.at.file === at.file ? `line ${cause.at.line}` : `${cause.at.file}:${cause.at.line}`;
  throw new NotModelled(at, `this uses \`${name}\`, which is unsupported (${place}: ${cause.message})`, {}, cause);
}

/** The module at the end of `names`. `opening` says that it is to be opened, so that it ought to exist. */
export function lookUpModule(checker: Checker, names: string[], at: Span, opening = false): Namespace {
  const first: Name = { text: names[0], at };
  let module = checker.scope.find('module', first.text) ?? checker.unit.findModule(first, opening);
  if (!module) {
    const details = suggestion(first.text, checker.scope.names('module'));
    if (!opening) throw new NotModelled(at, `amor does not model the library \`${first.text}\``, details);
    const file = first.text[0].toLowerCase() + first.text.slice(1);
    const notes = [`no file ${file}.amor or ${file}.ml was found`];
    checker.forbid('unbound-module', at, `the module \`${first.text}\` is not known`, { notes, ...details });
  }
  for (let i = 1; ; i++) {
    if (module.kind === 'excluded') refuseUse(module, names.slice(0, i).join('.'), at);
    if (i === names.length) return module;
    module = member(module, 'module', { modules: names.slice(0, i), text: names[i], at });
  }
}

function member<S extends Space>(module: Namespace, space: S, path: Path): Entry<S> {
  const entry = module.get(space, path.text);
  if (entry) return entry;
  const details = suggestion(path.text, module.names(space));
  if (module.incomplete) throw new NotModelled(path.at, `amor does not model \`${fullName(path)}\``, details);
  reject('unbound-name', path.at, `the module \`${path.modules.join('.')}\` has no ${space} \`${path.text}\``, details);
}

function refuseUnbound(checker: Checker, space: Space, { text, at }: Path): never {
  const reason = unmodelledInStdlib(space, text);
  if (reason) notModelled({ reason, at });
  if (checker.unit.isOcaml && checker.scope.incomplete)
    notModelled({ reason: `\`${text}\`, which may come from an opened library`, at });
  if (space === 'value' && checker.scope.find('measure', text)) {
    reject('measure-at-run-time', at, `\`${text}\` is a measure, so only a potential or a fact can use it`, {
      hint: `to compute it in a run, define a function \`${text}\` with \`let\``,
    });
  }
  const what = space === 'value' ? '' : `the ${space} `;
  reject('unbound-name', at, `${what}\`${text}\` is not defined`, suggestion(text, checker.scope.names(space)));
}

/** `entry`, which `path` names, unless amor does not model it. */
export function usable<S extends Space>(entry: Entry<S>, path: Path): Spaces[S] {
  return entry.kind === 'excluded' ? refuseUse(entry, fullName(path), path.at) : entry;
}

export function find<S extends Space>(checker: Checker, space: S, path: Path): Entry<S> | undefined {
  if (path.modules.length === 0) return checker.scope.find(space, path.text);
  return lookUpModule(checker, path.modules, path.at).get(space, path.text);
}

export function lookUp<S extends Space>(checker: Checker, space: S, path: Path): Spaces[S] {
  if (path.modules.length > 0) return usable(member(lookUpModule(checker, path.modules, path.at), space, path), path);
  return usable(checker.scope.find(space, path.text) ?? refuseUnbound(checker, space, path), path);
}
