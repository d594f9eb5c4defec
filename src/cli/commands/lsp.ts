import { resolve } from 'node:path';
import type { BufferOf } from '../../lsp/check.js';
import { startServer } from '../../lsp/server.js';
import { InputError } from '../../syntax/diagnostic.js';
import { startOfFile } from '../../syntax/positions.js';
import { UsageError } from '../exit.js';
import { VERSION } from '../generated/version.js';
import { Workspace } from '../project/workspace.js';

/** The disk, with what the editor has open in place of what is saved. */
class EditedWorkspace extends Workspace {
  constructor(
    private readonly bufferOf: BufferOf,
    lookedAt: Set<string>,
  ) {
    super((folder, name = '') => lookedAt.add(resolve(folder, name)));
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
export function lspCommand(): Promise<never> {
  startServer(VERSION, (bufferOf, lookedAt) => new EditedWorkspace(bufferOf, lookedAt));
  return new Promise(() => {});
}
