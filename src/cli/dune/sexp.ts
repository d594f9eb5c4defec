/** An s-expression of a dune file. A quoted string is an atom like any other. */
export type Sexp = string | Sexp[];

/** amor cannot tell what a dune file means. The message says why, as a clause. */
export class UnclearDuneFile extends Error {}

const MOST_LEVELS = 200;

/** A comment, a bracket, a string that runs to the end of its line, a quoted string, an atom, or a stray quote. */
const TOKEN = /;.*|[()]|"\\[|>].*|"[^"\\]*(?:\\[\s\S][^"\\]*)*"|[^\s;()"]+|"/g;

const unquoted = (token: string): string => token.slice(1, -1).replace(/\\\r?\n[ \t]*|\\(["\\])/g, '$1');

export function parseSexps(text: string): Sexp[] {
  if (text.startsWith('(* -*- tuareg -*- *)')) throw new UnclearDuneFile('it is a program');
  const open: Sexp[][] = [[]];
  for (const [token] of text.matchAll(TOKEN)) {
    const innermost = open[open.length - 1];
    if (token === '(') {
      open.push([]);
      innermost.push(open[open.length - 1]);
    } else if (token === ')') open.pop();
    else if (token === '"') throw new UnclearDuneFile('a string in it is not closed');
    else if (token[0] !== ';') innermost.push(token[0] === '"' ? unquoted(token) : token);
    if (open.length === 0) break;
    if (open.length > MOST_LEVELS) throw new UnclearDuneFile(`it is nested more than ${MOST_LEVELS} deep`);
  }
  if (open.length !== 1) throw new UnclearDuneFile('its brackets do not match');
  return open[0];
}

export const atomsOf = (sexps: readonly Sexp[] = []): string[] => sexps.filter((sexp) => typeof sexp === 'string');

/** What follows the head in each list among `sexps` that starts with one of `heads`. */
export function fieldsOf(sexps: readonly Sexp[], ...heads: string[]): Sexp[][] {
  return sexps.flatMap((sexp) => (Array.isArray(sexp) && heads.includes(sexp[0] as string) ? [sexp.slice(1)] : []));
}

/** The same for the first one. */
export function fieldOf(sexps: readonly Sexp[], head: string): Sexp[] | undefined {
  return fieldsOf(sexps, head)[0];
}

/** The value of a field such as `(name shop)`. */
export function wordOf(sexps: readonly Sexp[], head: string): string | undefined {
  return atomsOf(fieldOf(sexps, head))[0];
}

/**
 * Evaluates dune's language of ordered sets: `(:standard \ a b)` is `standard` without `a` and `b`. Gives nothing if
 * only a build can tell. `spell` puts an element in the form in which it is compared.
 */
export function orderedSet(
  written: readonly Sexp[],
  standard: readonly string[] | undefined,
  spell: (element: string) => string | undefined,
): readonly string[] | undefined {
  if (written[0] === ':include') return undefined;
  const operands: string[][] = [[]];
  for (const part of written) {
    if (part === '\\') {
      operands.push([]);
      continue;
    }
    const elements = Array.isArray(part)
      ? orderedSet(part, standard, spell)
      : part === ':standard'
        ? standard
        : spell(part);
    if (elements === undefined) return undefined;
    operands[operands.length - 1] = operands[operands.length - 1].concat(elements);
  }
  const removed = new Set(operands.slice(1).flat());
  return operands[0].filter((element) => !removed.has(element));
}
