import type { Span } from '../../syntax/diagnostic.js';
import type { ModuleExpression } from '../../syntax/tree.js';
import { reject } from '../errors.js';
import type { Output } from '../output.js';
import type { Entry } from '../scope/entries.js';
import type { Namespace } from '../scope/namespace.js';
import { UnknownModule } from '../scope/unknown.js';
import type { Checker } from './checker.js';
import type { Step } from './typed.js';

/** What `open` or `include` of `module` brings in. Of one that amor does not model, that may be any name. */
export function membersOf(output: Output, module: Entry<'module'>, written: ModuleExpression, at: Span): Namespace {
  const name = written.kind === 'path' ? written.path.text : 'a module';
  const known = module.kind === 'excluded' ? output.unknownModule(name, module.why) : module;
  if (known.kind !== 'module') reject('type-mismatch', written.at, 'a functor has no members, so it cannot be opened');
  return known instanceof UnknownModule ? known.opened(at) : known;
}

export function openLocally(checker: Checker, written: ModuleExpression, steps: Step[]): void {
  const module = checker.host.localModule(checker, written, steps, undefined);
  checker.scope.open(membersOf(checker.output, module, written, written.at));
}
