/** Why the kernel does not accept something. It is the only error that the kernel throws. */
export class Refusal extends Error {
  /** The definition, step and rule at fault, filled in on the way out. */
  place = '';

  constructor(
    message: string,
    /** `unreadable`: not a certificate at all. `limit`: too large to judge. `invalid`: not a proof. */
    readonly category: 'invalid' | 'unreadable' | 'limit' = 'invalid',
    /** Text, terms or types, for whoever prints the refusal. */
    readonly mismatch?: { expected: unknown; found: unknown },
  ) {
    super(message);
  }
}

export function check(holds: unknown, reason: string): asserts holds {
  if (!holds) throw new Refusal(reason);
}

export function checkSame<T>(found: T, expected: T, reason: string): void {
  if (found !== expected) throw new Refusal(reason, 'invalid', { expected, found });
}
