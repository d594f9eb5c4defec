/**
 * The prelude calls a function argument at least as often as OCaml does, which is enough for what the calls cost. What
 * they write can be followed only where the calls are exactly OCaml's.
 */

const IN_ORDER = /\.(?:iter|fold|filter|partition)$|^Map\.(?:map|mapi|filter_map)$/;

/** Whether the prelude's `displayName` calls its function arguments on the same values as OCaml's, in the same order. */
export function callsAsOcaml(displayName: string): boolean {
  if (/^(?:Map|Set)\./.test(displayName)) return IN_ORDER.test(displayName);
  // Those of `Hashtbl.Make` leave to helpers with signatures each call that OCaml may not make.
  return !displayName.includes('sort');
}

/**
 * Whether it is one of the sorts of lists, which halve and merge as OCaml's do, but not always from the same end. A bound
 * of one holds of OCaml's if it rests on neither the comparison's answers nor the order of a sorted list.
 */
export function sortsAsOcaml(displayName: string): boolean {
  return /^List\.\w*sort/.test(displayName);
}
