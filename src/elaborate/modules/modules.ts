import type { Span } from '../../syntax/diagnostic.js';
import type { ModuleExpression } from '../../syntax/tree.js';
import type { Checker } from '../check/checker.js';
import { lookUpModule } from '../check/lookup.js';
import { NotModelled, notModelled } from '../errors.js';
import { Namespace, type Scope } from './scope.js';

/** The module that a path names. A structure can stand only at the top level. */
export function namedModule(checker: Checker, module: ModuleExpression, opening: boolean): Namespace {
  if (module.kind === 'unsupported') notModelled(module);
  if (module.kind === 'structure') notModelled({ reason: 'a module defined inside an expression', at: module.at });
  return sealedIf(module, lookUpModule(checker, [...module.path.modules, module.path.text], module.at, opening));
}

export function sealedIf({ sealed }: { sealed?: boolean }, module: Namespace): Namespace {
  if (!sealed) return module;
  const view = new Namespace();
  view.include(module);
  return Object.assign(view, { sealed });
}

/** Signatures are not read, so it is not known whether a sealed module's member hides an outer value of its name. */
export function openIn(scope: Scope, module: Namespace, at: Span): void {
  const doubtful = module.sealed ? module.names('value').filter((name) => scope.find('value', name)) : [];
  scope.open(module);
  for (const name of doubtful) {
    const why = new NotModelled(at, `amor does not read the signature that decides which \`${name}\` is in scope`);
    scope.bind('value', name, { kind: 'excluded', why });
  }
}
