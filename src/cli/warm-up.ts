import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { CODE_CACHE, loadBundle } from './launch.js';

// The build runs this in the project's root. V8 compiles a function when it is first called, so the cache holds the
// code that these commands reach, and any other is compiled as usual.
const COMMANDS = [['check'], ['verify']];

async function warmUp(): Promise<void> {
  const { main, script } = loadBundle(__dirname);
  for (const words of COMMANDS) await main(words);
  writeFileSync(join(__dirname, CODE_CACHE), script.createCachedData());
}

void warmUp();
