import type { Term } from '../../kernel/terms/node.js';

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

export function variablesOf(root: Term): Term[] {
  const variables: Term[] = [];
  for (const term of subterms(root, ({ ground }) => !ground)) if (term.kind === 'variable') variables.push(term);
  return variables;
}
