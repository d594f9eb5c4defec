import { InputError, type Span } from './diagnostic.js';

export const MAX_SOURCE_BYTES = 4_000_000;

/** Each is far above real use, and low enough that no later pass overflows its stack or its numbers. */
export const SOURCE_LIMITS = {
  'bytes in a source file': MAX_SOURCE_BYTES,
  'nested brackets': 256,
  'levels of nesting': 640,
  'digits in a number': 1000,
};

type SourceLimit = keyof typeof SOURCE_LIMITS;

export function pastLimit(limit: SourceLimit, at: Span): InputError {
  return new InputError({ code: 'limit', at, message: `past the limit of ${SOURCE_LIMITS[limit]} ${limit}` });
}

export function checkSourceLimit(limit: SourceLimit, amount: number, at: Span): void {
  if (amount > SOURCE_LIMITS[limit]) throw pastLimit(limit, at);
}
