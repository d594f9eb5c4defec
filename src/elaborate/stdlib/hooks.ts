import type { Source } from '../core.js';

/**
 * A program can hand the library functions to call later: at its exit, for an exception's text, or for all that a
 * formatter prints. The prelude takes exiting and printing to call nothing, so it does not offer them to a program whose
 * text names such a hook.
 */

const HOOKS: [affected: RegExp, hook: RegExp][] = [
  [/^exit$/, /\bat_exit\b/],
  [/^Printexc\.to_string$/, /\bregister_printer\b/],
  [
    /^Format\./,
    /\b(?:make_(?:synchronized_)?formatter|formatter_of_out_functions|\w*set_\w*formatter_\w+_functions)\b/,
  ],
];

/** A name in `sources` through which the function at `path` may call the program. */
export function hookOf(path: string, sources: readonly Source[]): string | undefined {
  const hook = HOOKS.find(([affected]) => affected.test(path))?.[1];
  return (
    (hook && sources.map(({ file, text }) => !file.startsWith('<prelude>') && hook.exec(text)?.[0]).find(Boolean)) ||
    undefined
  );
}
