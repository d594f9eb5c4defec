import { Refusal } from '../kernel/refusal.js';
import { type Diagnostic, InputError, type Span } from '../syntax/diagnostic.js';

export type Details = Pick<Diagnostic, 'expected' | 'found' | 'notes' | 'hint'>;

export function reject(code: string, at: Span, message: string, details: Details = {}): never {
  const given = Object.entries(details).filter(([, value]) => value !== undefined);
  throw new InputError({ code, at, message, ...Object.fromEntries(given) });
}

/** The code may be good OCaml, but amor does not model it. This ends one definition, not the file. */
export class NotModelled extends Error {
  readonly reason: Diagnostic;

  /** `cause` is where the trouble starts, if that is in another definition. */
  constructor(
    at: Span,
    message: string,
    details: Details = {},
    override readonly cause?: Diagnostic,
  ) {
    super(message);
    this.reason = { severity: 'error', code: 'unsupported', at, message, ...details };
  }
}

/** Elaboration has learnt something of the whole program that changes what it has already made. */
export class Restart extends Error {
  constructor(readonly learnt: 'givesBack' | 'hasHandlers') {
    super(learnt);
  }
}

/** `reason` is a noun phrase, such as "a class". */
export function notModelled({ reason, at }: { reason: string; at: Span }): never {
  throw new NotModelled(at, `amor does not model ${reason}`);
}

/** The result of `task`, or what it met that amor does not model. */
export function modelled<T>(task: () => T): T | NotModelled {
  try {
    return task();
  } catch (error) {
    if (error instanceof NotModelled) return error;
    throw error;
  }
}

/** `why`, as the reason for something at `at` that uses `name`. */
export function becauseOf(why: NotModelled, name: string, at: Span): NotModelled {
  const cause = why.cause ?? why.reason;
  const place = cause.at.file === at.file ? `line ${cause.at.line}` : `${cause.at.file}:${cause.at.line}`;
  return new NotModelled(at, `this uses \`${name}\`, which is unsupported (${place}: ${cause.message})`, {}, cause);
}

/** Runs `task`, and blames `at` for what the kernel refuses in it. */
export function blaming<T>(at: Span, task: () => T): T {
  try {
    return task();
  } catch (error) {
    if (error instanceof Refusal) {
      if (error.category === 'limit') reject('limit', at, `this is ${error.message}`);
      reject('ill-formed', at, error.message);
    }
    throw error;
  }
}

export function count(amount: number, noun: string): string {
  return `${amount === 0 ? 'no' : amount} ${noun}${amount === 1 ? '' : 's'}`;
}

export function rejectRepeated(names: readonly { text: string; at: Span }[], what: string): void {
  const seen = new Set<string>();
  for (const { text, at } of names) {
    if (seen.has(text)) reject('repeated-name', at, `\`${text}\` occurs twice ${what}`);
    seen.add(text);
  }
}
