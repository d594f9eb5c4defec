const LARGE_INPUT = 50_000;

let isTuned = false;

/**
 * Left to itself, V8 spends as long optimising amor as running it, mostly on code that runs briefly or that it has
 * inlined to little gain. It refuses a code cache once a flag has changed, so this comes after the bundles are loaded.
 */
export function tuneCompiler(): void {
  if (isTuned) return;
  isTuned = true;
  const v8 = process.getBuiltinModule?.('node:v8');
  v8?.setFlagsFromString('--max-inlined-bytecode-size-cumulative=150');
  // Later versions have a quicker compiler in between, and no such flag.
  if (process.versions.node.startsWith('20.')) v8?.setFlagsFromString('--interrupt-budget=200000');
}

/** Reading a small input is over before tuning would pay, since the module that sets flags is slow to load. */
export function tuneCompilerFor(input: string): void {
  if (input.length >= LARGE_INPUT) tuneCompiler();
}
