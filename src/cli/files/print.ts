import { printable, printableLine } from '../../report/diagnostics/terminal-text.js';
import { codeOf, EXIT, type ExitCode, fileError, UsageError } from '../exit.js';
import { STDERR, STDOUT, writeAll } from './descriptors.js';

let outputClosed = false;

/** Whether the reader of standard output has gone. Work that could go on for ever should stop then. */
export const isOutputClosed = (): boolean => outputClosed;

/** Writes a result. If nobody reads it any more, the command goes on, so that its exit code is still the verdict. */
export function print(text: string): void {
  try {
    if (!outputClosed) writeAll(STDOUT, text);
  } catch (error) {
    outputClosed = true;
    if (codeOf(error) !== 'EPIPE' && codeOf(error) !== 'ECONNRESET') throw fileError('write', '<stdout>', error);
  }
}

/** Writes a diagnostic. */
export function printError(text: string): void {
  try {
    writeAll(STDERR, text);
  } catch {
    // There is nowhere left to say so.
  }
}

/** Tells the user of an error that has no position in a source, and gives its exit code. */
export function reportError(error: unknown, program: string): ExitCode {
  if (error instanceof UsageError) {
    const { file = program, hint } = error.details;
    printError(`${printableLine(file)}: error: ${printable(error.message)}\n`);
    if (hint) printError(`  hint: ${printable(hint)}\n`);
    return EXIT.badInput;
  }
  const detail = process.env.AMOR_DEBUG && error instanceof Error ? error.stack : error;
  printError(`${program}: internal error: ${printable(`${detail}`)}\n`);
  printError('  This is a bug in amor. Set AMOR_DEBUG=1 to see where it happened.\n');
  return EXIT.internal;
}
