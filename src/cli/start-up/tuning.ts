const LARGE_INPUT = 50_000;

/**
 * On a large input, V8 spends as long optimising amor as running it, mostly on code that it has inlined to little
 * gain. Small inputs are spared this, since the module that sets flags is slow to load.
 */
export function tuneCompilerFor(input: string): void {
  if (input.length < LARGE_INPUT) return;
  process.getBuiltinModule?.('node:v8').setFlagsFromString('--max-inlined-bytecode-size-cumulative=150');
}
