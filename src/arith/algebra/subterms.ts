import type { Node, Term } from '../../kernel/terms/node.js';
import { traverse } from '../../kernel/terms/node.js';

/** The distinct terms in `root`, itself first, that are reached through those which `enters` accepts. */
export function subterms(root: Term, enters: (term: Term) => boolean = () => true): Set<Term> {
  const found = new Set([root]);
  for (const term of found) if (enters(term)) for (const child of term.terms) found.add(child);
  return found;
}

export function occursIn(part: Term, whole: Term): boolean {
  if (whole.height <= part.height) return whole === part;
  return subterms(whole, ({ height }) => height > part.height).has(part);
}

/** `find`, which is asked about each term only once. */
export function perTerm<T>(find: (term: Term) => T): (term: Term) => T {
  const known = new WeakMap<Term, T>();
  return (term) => {
    let found = known.get(term);
    if (found === undefined) {
      found = find(term);
      known.set(term, found);
    }
    return found;
  };
}

const conditionalsIn = perTerm((root): readonly Term[] => {
  const found: Term[] = [];
  traverse(root, (node) => {
    if (node.kind === 'if' && node.loose === 0) found.push(node);
    return node.sort !== undefined;
  });
  return found;
});

/** The first conditional in `roots` that no binder reaches into, and that passes `test`. */
export function firstConditional(roots: readonly Term[], test: (term: Term) => boolean = () => true): Term | undefined {
  for (const root of roots) for (const term of conditionalsIn(root)) if (test(term)) return term;
  return undefined;
}

const knownVariables = new WeakMap<Node, readonly Term[]>();

/** The variables of a term or a type, the outermost first. */
export function variablesOf(root: Node): readonly Term[] {
  let variables = knownVariables.get(root);
  if (!variables) {
    const nodes = new Set([root]);
    for (const { kind, ground, types, terms } of nodes) {
      if (!ground && kind !== 'variable') for (const child of [...types, ...terms]) nodes.add(child);
    }
    variables = [...nodes].filter((node): node is Term => node.kind === 'variable');
    knownVariables.set(root, variables);
  }
  return variables;
}

/** The same for several, as a set. */
export function variablesIn(...roots: Node[]): Set<Term> {
  return new Set(roots.flatMap(variablesOf));
}

export function mentions(root: Node, test: (variable: Term) => boolean): boolean {
  return !root.ground && variablesOf(root).some(test);
}

export function contains(root: Node, test: (node: Node) => boolean): boolean {
  let found = false;
  traverse(root, (node) => {
    found ||= test(node);
    return !found;
  });
  return found;
}
