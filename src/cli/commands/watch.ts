import { type FSWatcher, watch } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { codeOf, type ExitCode, UsageError } from '../exit.js';
import { isSourceName, statOf } from '../files/paths.js';
import { isOutputClosed, printError } from '../files/print.js';
import type { Listener } from '../project/workspace.js';

/** An editor may save a file in several steps. */
const SETTLING_MS = 80;

/** Watches folders, not files, since an editor often saves by putting a new file in the place of the old. */
class Changes {
  /** Settles at the first change to something that `listen` has heard of. */
  readonly first: Promise<void>;
  private changed = (): void => {};
  private readonly folders = new Map<string, { watcher: FSWatcher; names: Set<string | undefined> }>();

  constructor() {
    this.first = new Promise((settle) => {
      this.changed = settle;
    });
  }

  readonly listen: Listener = (path, name) => {
    const folder = resolve(path);
    const known = this.folders.get(folder);
    if (known) known.names.add(name);
    else if (statOf(folder)?.isDirectory()) this.open(folder, new Set([name]));
    else this.listen(dirname(folder), basename(folder));
  };

  close(): void {
    for (const { watcher } of this.folders.values()) watcher.close();
  }

  /** `undefined` among the names stands for every source and folder. */
  private open(folder: string, names: Set<string | undefined>): void {
    const matters = (name: string): boolean =>
      names.has(name) ||
      (names.has(undefined) &&
        !name.startsWith('.') &&
        (isSourceName(name) || !!statOf(join(folder, name))?.isDirectory()));
    try {
      const watcher = watch(folder, (_event, name) => (name === null || matters(name)) && this.changed());
      this.folders.set(folder, { watcher: watcher.on('error', this.changed), names });
    } catch (error) {
      // The search for amor.yaml passes through folders that the user may not list.
      if (codeOf(error) !== 'EACCES') throw new UsageError(`cannot watch it: ${codeOf(error)}`, { file: folder });
    }
  }
}

/** Does a round again whenever something that it looked at changes. It ends with an interrupt or a closed pipe. */
export async function watchAndRepeat(round: (listener: Listener) => Promise<ExitCode>): Promise<ExitCode> {
  for (;;) {
    const changes = new Changes();
    const code = await round(changes.listen);
    if (isOutputClosed()) return code;
    printError('Watching for changes. Ctrl-C ends.\n\n');
    await changes.first;
    changes.close();
    await new Promise((settle) => setTimeout(settle, SETTLING_MS));
  }
}
