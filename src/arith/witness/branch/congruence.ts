import { equal } from '../../../kernel/terms/facts.js';
import type { Term } from '../../../kernel/terms/node.js';
import { substitute } from '../../../kernel/terms/substitution.js';
import { BOOL, FALSE, INT, isNumeric, TRUE } from '../../../kernel/terms/types.js';
import { isIntegral, termOf } from '../../algebra/poly.js';
import { isShape, type Link } from '../proofs/classes.js';
import { sum } from '../proofs/comparison.js';
import { cited, resolved } from '../proofs/proof.js';
import type { Branch } from './branch.js';

/**
 * Congruence: atoms with equal arguments are equal. The arguments of each atom are rewritten to the representatives of
 * their classes, with a proof for each step, and atoms that come out alike are equated. Where `l = x :: r`, `len l` is
 * rewritten to `len (x :: r)`.
 */

/** Enough to bring the arguments of an atom to normal form, and few enough not to walk down a long list. */
const MOST_STEPS = 12;

/** `before = after`, because `from = link.to`. */
interface Step {
  before: Term;
  after: Term;
  from: Term;
  link: Link;
}

/** The term that stands for all those known to equal `term`, unless that is `term` itself. */
function simpler(branch: Branch, term: Term): Link | undefined {
  if (term.sort === BOOL) {
    const proof = branch.known.get(term) ?? branch.known.get(branch.shared.negation(term));
    return proof && { to: branch.known.has(term) ? TRUE : FALSE, proof };
  }
  if (!isNumeric(term)) return branch.classes.find(term);
  const { poly, addends } = branch.equalities.reduceTerm(term);
  if (addends.length === 0 || (term.sort === INT && !isIntegral(poly))) return undefined;
  return { to: termOf(poly), proof: sum(addends, new Map()).proof };
}

/** The first argument of `term` that has a simpler form. Other atoms are not entered: they have their own turn. */
function simplerArgument(branch: Branch, term: Term): [Term, Link] | undefined {
  for (const part of term.terms) {
    branch.shared.budget.spend(1);
    if (part.loose === 0 && !isShape(part) && !['lambda', 'and', 'or'].includes(part.kind)) {
      const link = simpler(branch, part);
      if (link) return [part, link];
    } else {
      const found = simplerArgument(branch, part);
      if (found) return found;
    }
  }
  return undefined;
}

function hasSameHead(a: Term, b: Term): boolean {
  return a.kind === b.kind && a.symbol === b.symbol && a.label === b.label;
}

function stepsToNormalForm(branch: Branch, atom: Term): Step[] {
  const { memo } = branch.shared.lemmas;
  const steps: Step[] = [];
  for (let before = atom; steps.length < MOST_STEPS; ) {
    const found = simplerArgument(branch, before);
    if (!found) break;
    const [from, link] = found;
    branch.shared.budget.spend(30);
    const after = memo.term('substitute', [before, from, link.to], () => substitute(before, [from], [link.to]));
    steps.push({ before, after, from, link });
    if (!hasSameHead(before, after)) break;
    before = after;
  }
  return steps;
}

function addSteps(branch: Branch, atom: Term, steps: Step[]): void {
  for (const { before, after, from, link } of steps) {
    // The forms on the way equal `atom`, so there is nothing more to find out about them.
    if (hasSameHead(atom, after) && !isAccessor(atom)) branch.seen.add(after);
    const proof = resolved(cited(['axiom', 'congruence', [before, from, link.to]]), [link.proof]);
    const term = branch.shared.lemmas.memo.term('equal', [before, after], () => equal(before, after));
    branch.add({ term, proof }, branch.atoms.get(atom));
  }
}

function isAccessor({ kind }: Term): boolean {
  return kind === 'project' || kind === 'field';
}

/** Equates the open atoms whose arguments are equal, and those that simplify once their arguments do. */
export function mergeCongruent(branch: Branch): boolean {
  const atoms = branch.open;
  const byNormalForm = new Map<Term, { atom: Term; steps: Step[] }>();
  const counts = new Map<unknown, number>();
  for (const { symbol } of atoms) counts.set(symbol, (counts.get(symbol) ?? 0) + 1);
  branch.open = [];
  for (const atom of atoms) {
    const isAlone = atom.kind === 'measure' && counts.get(atom.symbol) === 1;
    const steps = isAlone ? [] : stepsToNormalForm(branch, atom);
    const form = steps.at(-1)?.after ?? atom;
    const twin = byNormalForm.get(form);
    if (twin) addSteps(branch, twin.atom, twin.steps);
    if (twin || !hasSameHead(atom, form) || (isAccessor(atom) && form !== atom)) addSteps(branch, atom, steps);
    else {
      byNormalForm.set(form, { atom, steps });
      branch.open.push(atom);
    }
  }
  return branch.open.length < atoms.length;
}
