import { printableLine } from '../../report/diagnostics/terminal-text.js';
import { STDERR } from '../files/descriptors.js';
import { printError } from '../files/print.js';
import { isTerminal, terminalWidth } from './terminal.js';

const QUIET_MS = 500;
const REFRESH_MS = 80;
const ERASE_LINE = '\r\x1b[K';

/** One line on a terminal that says how far long work has come. Anywhere else it is silent. */
export class Progress {
  private readonly enabled = isTerminal(STDERR);
  private due = Date.now() + QUIET_MS;
  private shown = false;

  /** The library's `onProgress` for a file. */
  of(file: string): ((done: number, total: number, name: string) => void) | undefined {
    return this.enabled ? (done, total, name) => this.show(`[${done}/${total}] ${file}: ${name}`) : undefined;
  }

  /** To be called before anything else is printed. */
  clear(): void {
    if (this.shown) printError(ERASE_LINE);
    this.shown = false;
  }

  private show(text: string): void {
    if (Date.now() < this.due) return;
    printError(ERASE_LINE + printableLine(text).slice(0, terminalWidth() - 1));
    this.shown = true;
    this.due = Date.now() + REFRESH_MS;
  }
}
