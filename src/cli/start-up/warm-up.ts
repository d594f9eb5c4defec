import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setFlagsFromString } from 'node:v8';
import { Bundles } from './bundles.js';

const SAMPLES = 'src/cli/start-up/samples';

/** One character outside ASCII makes V8 decode the whole bundle, and keep it at two bytes a character. */
function escapeToAscii(path: string): void {
  const escaped = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;
  writeFileSync(path, readFileSync(path, 'utf8').replace(/[\u0080-\uffff]/g, escaped));
}

/** The build runs this in the project's root. */
async function warmUp(): Promise<void> {
  for (const name of ['cli', 'yaml']) escapeToAscii(join(__dirname, `${name}.bundle`));
  // A cache holds V8's flags as they are when it is saved, so `tuneCompiler` must find no way to change them.
  for (const way of ['getBuiltinModule', 'binding']) Reflect.deleteProperty(process, way);
  const bundles = new Bundles(__dirname);
  const { main } = bundles.loadMain();
  // A cache marks each function that has had machine code, and every later run would compile those at their first call.
  setFlagsFromString('--no-sparkplug');
  const scratch = mkdtempSync(join(tmpdir(), 'amor-'));
  const certificate = join(scratch, 'stated.cert.json');
  const [stated, plain] = ['stated.amor', 'plain.ml'].map((name) => join(SAMPLES, name));
  process.env.AMOR_CACHE_DIR = scratch;
  for (let run = 0; run < 2; run++) await main(['check', stated, '--no-solver']);
  await main(['prove', stated, '--only', 'visit', '-o', certificate]);
  await main(['verify', certificate, '--source', stated]);
  await main(['infer', plain]);
  await main(['check', plain, '--json', '--metric', 'steps', '--only', 'split']);
  rmSync(scratch, { recursive: true });
  setFlagsFromString('--sparkplug');
  bundles.saveCaches();
}

void warmUp();
