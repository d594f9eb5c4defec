import { DATATYPE_NAMES } from '../features/datatypes.js';
import { isVariable, named, option, parseType } from '../generate/types.js';

const BUILT_IN = ['int', 'bool', 'unit', 'string', 'char', 'float', 'list', 'option', '*', '->'];

/** The kernel's sort as one of the generator's types. */
export function typeOfSort({ kind, label, symbol, types }) {
  const parts = types.map(typeOfSort);
  if (kind === 'product') return named(parts.length === 0 ? 'unit' : '*', ...parts);
  return named(kind === 'arrow' ? '->' : (symbol?.name ?? label), ...parts);
}

const lastName = (head) => head.replace(/^.*\.|[/']\d+$/g, '');

/**
 * Whether the type that OCaml printed and amor's `sort` agree. amor has no labels, and sees through aliases and abstract
 * types, so each of those must only stand for one type throughout. On the sides that are `loose`, which are among
 * `ocaml` and `amor`, a variable may stand for any type.
 */
export function agree(printed, sort, loose = []) {
  const pairs = new Map();
  const pair = (key, other) => {
    const text = JSON.stringify(other);
    return (pairs.get(key) ?? pairs.set(key, text).get(key)) === text;
  };
  const fits = (theirs, ours) => {
    if (theirs.head === '[]') return true;
    if ((isVariable(ours) && loose.includes('amor')) || (isVariable(theirs) && loose.includes('ocaml'))) return true;
    if (isVariable(theirs)) return isVariable(ours) && pair(theirs.head, ours) && pair(`amor ${ours.head}`, theirs);
    if (BUILT_IN.includes(theirs.head)) {
      const parts = theirs.label?.startsWith('?') ? theirs.parts.with(0, option(theirs.parts[0])) : theirs.parts;
      return (
        ours.head === theirs.head &&
        parts.length === ours.parts.length &&
        parts.every((part, i) => fits(part, ours.parts[i]))
      );
    }
    if (isVariable(ours)) return false;
    if (!DATATYPE_NAMES.includes(lastName(theirs.head))) return pair(JSON.stringify(theirs), ours);
    // `List.t` and its kin are other names for built-in types.
    if (BUILT_IN.includes(ours.head)) return pair(theirs.head, ours.head);
    const isSameName = lastName(ours.head) === lastName(theirs.head) && pair(theirs.head, ours.head);
    return isSameName && theirs.parts.every((part, i) => fits(part, ours.parts[i]));
  };
  return fits(parseType(printed), typeOfSort(sort));
}
