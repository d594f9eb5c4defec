import { namesBoundBy } from '../../kernel/terms/expression.js';
import { type Type, traverse } from '../../kernel/terms/node.js';
import { instantiate } from '../../kernel/terms/substitution.js';
import { children, subexpressions } from '../children.js';
import type { Core, Declaration, Definition } from '../core.js';
import { Names } from '../names.js';
import type { Output } from '../output.js';

/**
 * A fold that builds a map calls its function at a cost that is logarithmic in what it has built so far, which the one
 * signature of the fold cannot say. So such a call gets a copy of the fold, with the same ticks, for its function alone:
 *
 *     List.fold_left f        becomes        let g = f in let rec fold acc xs = … fold (g acc x) rest … in fold
 */

const FOLDS = ['List.fold_left', 'List.fold_right', 'Seq.fold_left', 'Map.fold', 'Set.fold'];

function holdsCollection(sort: Type, collections: ReadonlySet<unknown>): boolean {
  let found = false;
  traverse(sort, ({ kind, symbol }) => {
    found ||= collections.has(symbol);
    return kind !== 'arrow';
  });
  return found;
}

function resultOf(sort: Type): Type {
  return sort.kind === 'arrow' ? resultOf(sort.types[1]) : sort;
}

/** The body of `fold` after its function parameter, at `types`, with new names. It calls itself as `own`. */
function copyOf(fold: Definition, call: Core, given: string, own: string, names: Names): Core {
  const { name: parameter, body } = fold.body as Core & { kind: 'fun' };
  const types = (call as Core & { kind: 'apply' }).callee.typeArguments ?? [];
  const renamed = new Map(
    subexpressions(body)
      .flatMap(namesBoundBy)
      .map((name) => [name, name === '_' ? name : names.fresh(name)]),
  );
  const rename = (name: string): string => (name === parameter ? given : (renamed.get(name) ?? name));
  const copy = (e: Core): Core => {
    const notes = { at: call.at, sort: instantiate(e.sort, fold.typeParameters, types) };
    if (e.kind === 'apply' && e.callee.kind === 'variable' && e.callee.name === fold.name)
      return { kind: 'variable', name: own, ...notes };
    const [first, second, third] = children(e).map(copy);
    switch (e.kind) {
      case 'variable':
        return { kind: 'variable', name: rename(e.name), ...notes };
      case 'fun':
        return { kind: 'fun', name: rename(e.name), body: first, ...notes };
      case 'let':
        return { kind: 'let', name: rename(e.name), bound: first, body: second, ...notes };
      case 'tick':
        return { kind: 'tick', amount: e.amount, body: first, ...notes };
      case 'apply':
        return { kind: 'apply', callee: first, argument: second, ...notes };
      case 'match': {
        const branches = e.branches.map(({ tag, names }, i) => ({
          tag,
          names: names.map(rename),
          body: [second, third][i],
        }));
        return { kind: 'match', scrutinee: first, branches, ...notes };
      }
      default:
        if (first) throw new Error(`a fold of the prelude has a ${e.kind}`);
        return { ...e, ...notes };
    }
  };
  return copy(body);
}

function specialise(
  output: Output,
  definition: Definition,
  folds: ReadonlyMap<string, Definition>,
  collections: ReadonlySet<unknown>,
): void {
  const all = subexpressions(definition.body);
  const names = new Names(all.flatMap(namesBoundBy), output.names.value);
  for (const e of all) {
    const fold =
      e.kind === 'apply' && e.callee.kind === 'variable' && !e.callee.hints ? folds.get(e.callee.name) : undefined;
    if (e.kind !== 'apply' || !fold || fold === definition || !holdsCollection(resultOf(e.sort), collections)) continue;
    const { at, sort, argument } = e;
    const [given, own] = ['step', 'fold'].map((wish) => names.fresh(wish));
    const bindings = [{ name: own, bound: copyOf(fold, e, given, own, names) }];
    const body: Core = { kind: 'fix', bindings, body: { kind: 'variable', name: own, at, sort }, at, sort };
    // The argument keeps its identity, since the loop has yet to come to it.
    Object.assign(e, { kind: 'let', name: given, bound: argument, body, callee: undefined, argument: undefined });
  }
}

/** Changes the definitions among `declarations` in place. */
export function specialiseFolds(output: Output, declarations: readonly Declaration[]): void {
  const inPrelude = declarations.flatMap((each) =>
    each.kind === 'datatypes' && each.origin === 'prelude' ? each.datatypes : [],
  );
  const collections = new Set(inPrelude.filter(({ name }) => /^(Map|Set)\.t\b/.test(name)));
  if (collections.size === 0) return;
  const definitions = declarations.flatMap((each) => (each.kind === 'definitions' ? each.definitions : []));
  const folds = definitions.filter(({ origin, displayName }) => origin === 'prelude' && FOLDS.includes(displayName));
  const byName = new Map(folds.map((fold) => [fold.name, fold]));
  for (const definition of definitions) specialise(output, definition, byName, collections);
}
