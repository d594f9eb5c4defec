import type { Item } from '../../syntax/tree.js';
import { reference } from '../check/calls/chains.js';
import {
  checkException,
  freshIdentity,
  identityType,
  PREDEFINED,
  withLocalIdentity,
} from '../check/effects/exceptions.js';
import { NotModelled } from '../errors.js';
import type { Builtin, Exception } from '../scope/entries.js';
import { defineGroup, IDENTITY } from './definitions.js';
import type { Structure } from './structure.js';

type ExceptionItem = Extract<Item, { kind: 'exception' }>;

/** The identity of a structure's exception is one more definition, so a functor makes a new one at each application. */
function withIdentity(structure: Structure, exception: Exception, { at }: ExceptionItem): Exception {
  const { local } = structure.surroundings;
  if (!structure.output.hasHandlers || exception.identity) return exception;
  if (local) return withLocalIdentity(exception, local.steps, at);
  const isPredefined =
    structure.unit.path[0] === 'Stdlib' && structure.origin === 'prelude' && PREDEFINED.includes(exception.name);
  const name = structure.prefix.replace(/^Stdlib\./, '') + exception.name;
  const maker: Builtin = {
    kind: 'builtin',
    signature: () => ({ parameters: [], result: identityType(exception) }),
    expand: (_, call) =>
      isPredefined ? { kind: 'operate', operator: exception.name, parts: [], ...call } : freshIdentity(name, call),
  };
  if (isPredefined) return { ...exception, identity: maker };
  const inner = structure.inner();
  const text = IDENTITY + exception.name;
  inner.scope.bind('value', text, maker);
  return {
    ...exception,
    identity: defineGroup(inner, [{ name: { text, at }, value: reference(text, at) }], false, at)[0][1],
  };
}

export function defineException(structure: Structure, item: ExceptionItem): void {
  const { text } = item.declaration.name;
  const entry = structure.attempt(item.at, () => checkException(structure.checker('type'), item));
  structure.output.noteMember(text);
  if (entry instanceof NotModelled) structure.exclude('constructor', text, entry);
  else structure.define('constructor', text, withIdentity(structure, entry, item));
}
