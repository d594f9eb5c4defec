import type { Span } from '../../../syntax/diagnostic.js';
import type { Output } from '../../output.js';
import type { Variable } from '../../scope/entries.js';
import { cellOf, compound, exn, type MlType, string } from '../../types/ml-types.js';
import { block, heldIn, integerValue, operation, type Step, stringValue, type Typed, use } from '../typed.js';

/** The ways to fail. In a program with handlers each raises the exception that OCaml does. */

interface Located {
  at: Span;
  type: MlType;
}

/** An exception carries one value: `()`, its field, or the tuple of its fields. */
export const payloadType = (fields: MlType[]): MlType => (fields.length === 1 ? fields[0] : compound('*', fields));

function payloadOf(parts: Typed[], at: Span): Typed {
  return parts.length === 1 ? parts[0] : { kind: 'tuple', parts, at, type: payloadType(parts.map(({ type }) => type)) };
}

/** Evaluating `parts` does nothing. */
export function applyException(text: string, identity: Typed | undefined, parts: Typed[], at: Span): Typed {
  const value = identity && operation('Exception.apply', [identity, payloadOf(parts, at)], { at, type: exn });
  return { kind: 'exception', text, value, at, type: exn };
}

function textOf(reason: Typed): string | undefined {
  if (reason.kind === 'exception') return reason.text;
  return reason.kind === 'literal' && 'text' in reason.literal ? reason.literal.text : undefined;
}

/** Raises `reason`, or with `exception`, that one applied to it. The message is `prefix` and what is known of `reason`. */
export function failure(
  output: Output,
  reason: Typed,
  call: Located,
  prefix = '',
  exception?: 'Failure' | 'Invalid_argument',
): Typed {
  if (reason.kind === 'block')
    return { ...reason, result: failure(output, reason.result, call, prefix, exception), ...call };
  const { at } = reason;
  const text = textOf(reason);
  const message = prefix + (text ?? '(a computed message)');
  const steps: Step[] = [];
  if (!output.hasHandlers) {
    if (text === undefined) steps.push({ kind: 'effect', value: reason, at });
    return block(steps, { kind: 'fail', message, ...call }, call.at);
  }
  const value = text === undefined ? heldIn(steps, reason) : reason;
  const identity = exception && operation(exception, [], { at, type: cellOf('exception', string) });
  const raised = identity ? applyException(message, identity, [value], at) : value;
  return block(steps, { kind: 'fail', message, raised, ...call }, call.at);
}

/** The failure of an assertion or a match, which says where it is. */
export function failureAt(output: Output, name: 'Assert_failure' | 'Match_failure', call: Located): Typed {
  const { at } = call;
  const message = name === 'Assert_failure' ? 'an assertion failed' : 'no case matches the value';
  if (!output.hasHandlers) return { kind: 'fail', message, ...call };
  // With no folder, since a certificate must not depend on where its source lies.
  const file = stringValue(at.file.replace(/^.*[\\/]/, '').replace(/[^ -~]/g, '_'), at);
  const place = payloadOf([file, ...[at.line, at.column - 1].map((n) => integerValue(BigInt(n), at))], at);
  const raised = applyException(message, use(output.exception(name).identity as Variable, at), [place], at);
  return { kind: 'fail', message, raised, ...call };
}
