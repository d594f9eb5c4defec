import { readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { Script } from 'node:vm';

type Main = typeof import('../main.js');

/**
 * Compiling amor takes longer than proving a small file. So the build runs its bundles once and keeps V8's bytecode
 * beside each. V8 ignores a cache that another version of Node made.
 */
export class Bundles {
  private readonly scripts = new Map<string, Script>();

  constructor(private readonly folder: string) {}

  loadMain(): Main {
    return this.load('cli') as Main;
  }

  /** V8 compiles a function when it is first called, so a cache holds the code that has run so far. */
  saveCaches(): void {
    for (const [name, script] of this.scripts) writeFileSync(this.cacheOf(name), script.createCachedData());
  }

  /** A bundle is one function of `module`, `require` and `__filename`. `yaml` has a bundle of its own. */
  private load(name: string): unknown {
    const filename = join(this.folder, `${name}.bundle`);
    const script = new Script(readFileSync(filename, 'latin1'), { filename, cachedData: this.readCache(name) });
    this.scripts.set(name, script);
    const requireFromNode = createRequire(filename);
    const bundle = { exports: {} };
    script.runInThisContext()(bundle, (id: string) => (id === 'yaml' ? this.load(id) : requireFromNode(id)), filename);
    return bundle.exports;
  }

  private cacheOf(name: string): string {
    return join(this.folder, `${name}.cache`);
  }

  private readCache(name: string): Buffer | undefined {
    try {
      return readFileSync(this.cacheOf(name));
    } catch {
      return undefined;
    }
  }
}
