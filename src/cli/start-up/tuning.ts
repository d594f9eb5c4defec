/**
 * Left to itself, V8 spends as long optimising a short run of amor as running it, mostly on code that runs briefly or
 * that it has inlined to little gain. In a long run the same code comes round again, and optimising it on another thread
 * pays. V8 refuses a code cache once a flag has changed, so all this comes after the bundles are loaded.
 */

type SetFlags = (flags: string) => void;

const [LARGE_INPUT, HUGE_INPUT] = [50_000, 150_000];
const LONG_RUN_SECONDS = 1.5;
const IS_NODE_20 = process.versions.node.startsWith('20.');

/** How many bytes of a function's code V8 runs before it thinks of optimising it. */
const PATIENCE = { short: 400_000, long: 40_000 };

let tunedFor: keyof typeof PATIENCE | undefined;

/** `node:v8` loads all of Node's streams, which takes a twentieth of a short run. Node 20 has a way past that module. */
function flagSetter(): SetFlags | undefined {
  const { binding, noDeprecation } = process as {
    binding?(name: 'v8'): { setFlagsFromString: SetFlags };
  } & NodeJS.Process;
  // Node's permission model forbids the binding.
  if (!IS_NODE_20 || !binding || 'permission' in process)
    return process.getBuiltinModule?.('node:v8').setFlagsFromString;
  Reflect.set(process, 'noDeprecation', true);
  const { setFlagsFromString } = binding('v8');
  Reflect.set(process, 'noDeprecation', noDeprecation);
  return setFlagsFromString;
}

export function tuneCompiler(run: keyof typeof PATIENCE = 'short'): void {
  if (tunedFor === run || tunedFor === 'long') return;
  tunedFor = run;
  const setFlags = flagSetter();
  setFlags?.('--max-inlined-bytecode-size-cumulative=150');
  // Later versions have a quicker compiler in between, and no such flag.
  if (IS_NODE_20) setFlags?.(`--interrupt-budget=${PATIENCE[run]}`);
}

/** A small input is read before tuning would pay. */
export function tuneCompilerFor(input: string): void {
  if (input.length >= LARGE_INPUT) tuneCompiler(input.length >= HUGE_INPUT ? 'long' : 'short');
}

/** To be called now and then during work, which lets no timer run. */
export function tuneCompilerIfLong(): void {
  if (process.uptime() >= LONG_RUN_SECONDS) tuneCompiler('long');
}
