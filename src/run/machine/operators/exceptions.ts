import { Exception, ExceptionTag, type Value } from '../../value.js';

/** The exceptions that the machine itself raises. The negative ranks are OCaml's own. */
export const FAILURE = new ExceptionTag('Failure', -3);
export const INVALID_ARGUMENT = new ExceptionTag('Invalid_argument', -4);
export const DIVISION_BY_ZERO = new ExceptionTag('Division_by_zero', -6);
export const LAZY_UNDEFINED = new ExceptionTag('Lazy.Undefined', 0);

let declared = 0;

export function freshTag(name: string): ExceptionTag {
  return name === LAZY_UNDEFINED.name ? LAZY_UNDEFINED : new ExceptionTag(name, ++declared);
}

/** Throws the exception itself, which the machine takes to the nearest handler. */
export function raise(tag: ExceptionTag, payload: Value = []): never {
  throw new Exception(tag, payload);
}

export function invalidArgument(message: string): never {
  raise(INVALID_ARGUMENT, message);
}

export function outOfBounds(): never {
  invalidArgument('index out of bounds');
}
