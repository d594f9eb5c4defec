import { resolve } from 'node:path';
import type { ProveOptions } from '../../library/options.js';
import type { BufferOf } from '../../lsp/check.js';
import { startServer } from '../../lsp/server.js';
import { InputError } from '../../syntax/diagnostic.js';
import { startOfFile } from '../../syntax/positions.js';
import type { Arguments } from '../arguments.js';
import { UsageError } from '../exit.js';
import { withCache } from '../files/cache-folder.js';
import { VERSION } from '../generated/version.js';
import { Workspace } from '../project/workspace.js';

/** The disk, with what the editor has open in place of what is saved. */
class EditedWorkspace extends Workspace {
  constructor(
    private readonly bufferOf: BufferOf,
    lookedAt: Set<string>,
    private readonly isCached: boolean,
  ) {
    super((folder, name = '') => lookedAt.add(resolve(folder, name)));
  }

  override async optionsFor(path: string): Promise<ProveOptions> {
    const options = await super.optionsFor(path);
    return this.isCached ? withCache(path, options) : options;
  }

  override read(path: string): string {
    try {
      return this.bufferOf(resolve(path)) ?? super.read(path);
    } catch (error) {
      if (!(error instanceof UsageError)) throw error;
      throw new InputError({ code: 'file', at: startOfFile(path), message: error.message });
    }
  }
}

/** It never returns: the server ends the process when the editor says so, or goes away. */
export function lspCommand({ options }: Arguments): Promise<never> {
  startServer(VERSION, (bufferOf, lookedAt) => new EditedWorkspace(bufferOf, lookedAt, !options.has('no-cache')));
  return new Promise(() => {});
}
