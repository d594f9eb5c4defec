type SetFlags = (flags: string) => void;

const LARGE_INPUT = 50_000;
const HUGE_INPUT = 150_000;
const IS_NODE_20 = process.versions.node.startsWith('20.');

let isTuned = false;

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

/**
 * Left to itself, V8 spends as long optimising amor as running it, mostly on code that runs briefly or that it has
 * inlined to little gain. It refuses a code cache once a flag has changed, so this comes after the bundles are loaded.
 */
export function tuneCompiler(): void {
  if (isTuned) return;
  isTuned = true;
  const setFlags = flagSetter();
  setFlags?.('--max-inlined-bytecode-size-cumulative=150');
  // Later versions have a quicker compiler in between, and no such flag.
  if (IS_NODE_20) setFlags?.('--interrupt-budget=400000');
}

/**
 * A small input is read before tuning would pay. A huge one runs the same code for each of its many definitions, so that
 * is worth optimising early, which V8 does on another thread.
 */
export function tuneCompilerFor(input: string): void {
  if (input.length >= LARGE_INPUT) tuneCompiler();
  if (input.length >= HUGE_INPUT && IS_NODE_20) flagSetter()?.('--interrupt-budget=30000');
}
