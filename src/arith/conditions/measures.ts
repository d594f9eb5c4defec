import { ONE } from '../../kernel/terms/arithmetic.js';
import type { Cases, Measure, Node, Term } from '../../kernel/terms/node.js';
import { traverse } from '../../kernel/terms/node.js';
import { ZERO } from '../../kernel/terms/types.js';
import { perTerm } from '../algebra/subterms.js';

export function leavesOf<Leaf>(cases: Cases<Leaf>): Leaf[] {
  return 'leaf' in cases ? [cases.leaf] : cases.branches.flatMap(({ body }) => leavesOf(body));
}

const callsIn = perTerm((root): readonly Term[] => {
  const calls: Term[] = [];
  traverse(root, (node) => {
    if (node.kind === 'measure') calls.push(node);
    return node.sort !== undefined;
  });
  return calls;
});

/** The applications of measures in `roots`, outside any binder's reach unless `underBinders`. */
export function measureCalls(roots: readonly Term[], underBinders = false): Term[] {
  const calls = new Set<Term>();
  for (const root of roots) for (const call of callsIn(root)) if (underBinders || call.loose === 0) calls.add(call);
  return [...calls];
}

const reached = new WeakMap<Measure, Set<Measure>>();

/** The measures that the equations of `symbol` use, directly or not. */
export function measuresBelow(symbol: Measure): Set<Measure> {
  let found = reached.get(symbol);
  if (found) return found;
  const used = ({ body }: Measure): Measure[] =>
    measureCalls(leavesOf(body), true).map((call) => call.symbol as Measure);
  found = new Set(used(symbol));
  for (const next of found) for (const further of used(next)) found.add(further);
  reached.set(symbol, found);
  return found;
}

export function isRecursive(symbol: Measure): boolean {
  return measuresBelow(symbol).has(symbol);
}

const summing = new WeakMap<Measure, boolean>();

/** Whether, like `total`, it adds up its first parameter, a function, over some parts of its second. */
export function isSumming(symbol: Measure): boolean {
  const isSummand = (term: Term): boolean => term.kind === 'apply' || term.kind === 'measure';
  const addsUp = (leaf: Term): boolean =>
    leaf.kind === 'sum'
      ? leaf.numbers[0].sign === 0 && leaf.numbers.every(({ sign }) => sign >= 0) && leaf.terms.every(isSummand)
      : isSummand(leaf);
  const fits = ({ parameters, body }: Measure): boolean =>
    parameters.length === 2 && parameters[0].sort.kind === 'mapping' && leavesOf(body).every(addsUp);
  if (!summing.has(symbol)) summing.set(symbol, [symbol, ...measuresBelow(symbol)].every(fits));
  return summing.get(symbol) as boolean;
}

export function measuresIn(root: Node): Set<Measure> {
  const found = new Set<Measure>();
  traverse(root, (node) => {
    if (node.kind === 'measure') found.add(node.symbol as Measure);
    return true;
  });
  return found;
}

/** Whether `term` is `fun x -> if … then 1 else 0`. */
export function isIndicator({ kind, terms: [body] }: Term): boolean {
  return kind === 'lambda' && body.kind === 'if' && body.terms[1] === ONE && body.terms[2] === ZERO;
}
