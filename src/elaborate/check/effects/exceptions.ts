import type { Span } from '../../../syntax/diagnostic.js';
import type { Item } from '../../../syntax/tree.js';
import { checkType } from '../../claims/types.js';
import { notModelled, reject } from '../../errors.js';
import type { Exception } from '../../scope/entries.js';
import { cellOf, type MlType } from '../../types/ml-types.js';
import type { Checker } from '../checker.js';
import { lookUp, plainPath, usable } from '../lookup.js';
import { afterOperands, heldIn, newVariable, operation, type Step, stringValue, type Typed } from '../typed.js';
import { type ProgramValue, useValue } from '../values.js';
import { applyException, payloadType } from './raising.js';

/** Declares exceptions and builds their values. Each declaration that is evaluated makes a new identity, as in OCaml. */

/** Those that the kernel's operators raise. */
export const PREDEFINED = ['Division_by_zero', 'Failure', 'Invalid_argument'];

export const identityType = ({ fields }: Exception): MlType => cellOf('exception', payloadType(fields));

export function freshIdentity(name: string, call: { at: Span; type: MlType }): Typed {
  return operation('Exception.fresh', [stringValue(name, call.at)], call);
}

/** From here on, exceptions must be told apart. */
export function noteHandler({ output }: Checker, at: Span): void {
  if (output.withoutHandlers) notModelled({ reason: 'an exception handler', at });
  output.needExceptions();
}

export function checkException(
  checker: Checker,
  { declaration, alias }: Extract<Item, { kind: 'exception' }>,
): Exception {
  if (declaration.record) notModelled({ reason: 'an exception with an inline record', at: declaration.at });
  const name = declaration.name.text;
  if (alias) {
    const original = lookUp(checker, 'constructor', alias);
    if (original.kind !== 'exception') reject('type-mismatch', alias.at, `\`${alias.text}\` is not an exception`);
    return original;
  }
  return { kind: 'exception', name, fields: declaration.fields.map((field) => checkType(checker, field).type) };
}

/** For a declaration inside an expression, whose `steps` then make the identity. */
export function withLocalIdentity(exception: Exception, steps: Step[], at: Span): Exception {
  const variable = newVariable(`exception_${exception.name}`, identityType(exception));
  steps.push({
    kind: 'let',
    bound: { variable, value: freshIdentity(exception.name, { at, type: variable.type }) },
    at,
  });
  return { ...exception, identity: variable };
}

export function identityOf(checker: Checker, exception: Exception, at: Span): Typed {
  const path = plainPath(exception.name, at);
  if (!exception.identity) notModelled({ reason: `the exception \`${exception.name}\` of this signature`, at });
  const identity = useValue(checker, usable<'value'>(exception.identity, path) as ProgramValue, path);
  checker.expect(identity.type, identityType(exception), at);
  return identity;
}

/** `text` is how a failure names it. */
export function exceptionValue(checker: Checker, exception: Exception, parts: Typed[], text: string, at: Span): Typed {
  const steps: Step[] = [];
  if (checker.output.hasHandlers) {
    const held = parts.map((part) => heldIn(steps, part));
    return afterOperands(steps, applyException(text, identityOf(checker, exception, at), held, at), at);
  }
  for (const value of parts)
    if (value.kind !== 'literal' && value.kind !== 'variable') steps.push({ kind: 'effect', value, at: value.at });
  return afterOperands(steps, applyException(text, undefined, [], at), at);
}
