import { factorsOf, Polynomial, plus, times } from '../../kernel/terms/arithmetic.js';
import { BUILDERS } from '../../kernel/terms/build.js';
import { type Measure, type Node, recall, type Term } from '../../kernel/terms/node.js';
import { measure, variable } from '../../kernel/terms/terms.js';
import { REAL, ZERO } from '../../kernel/terms/types.js';

/**
 * A long template is folded into one atom, so that a derivation takes no longer with it than with a short one.
 * `a + b * n + c * m + d * n * m + …` becomes `%template a n m`, a measure of its sizes and of one unknown that stands
 * for all. A substitution then changes those few arguments, and only a side condition that is solved spells it out.
 */

/** The sum of `unknowns[i] * sizes[i]`, where the sizes are polynomials in `atoms`. */
export interface Fold extends Measure {
  readonly unknowns: readonly Term[];
  readonly sizes: readonly Term[];
  readonly atoms: readonly Term[];
}

const NAME = '%template';
const FEW_MONOMIALS = 32;

const monomialsOf = (term: Term): readonly Term[] => (term.kind === 'sum' ? term.terms : [term]);

/** The sum of `unknowns[i] * sizes[i]`, folded if that is much shorter. */
export function combination(unknowns: readonly Term[], sizes: readonly Term[]): Term {
  const monomials = sizes.flatMap(monomialsOf);
  const atoms = [...new Set(monomials.flatMap(factorsOf))];
  if (monomials.length <= Math.max(FEW_MONOMIALS, 2 * atoms.length))
    return plus(...sizes.map((size, i) => times(unknowns[i], size)));
  const terms = [unknowns[0], ...atoms];
  const parameters = terms.map((_, i) => variable(`size${i}`, REAL));
  const body = { scrutinee: parameters[0], branches: [] };
  const fold: Fold = {
    name: NAME,
    typeParameters: [],
    parameters,
    result: REAL,
    decreasing: 0,
    body,
    unknowns,
    sizes,
    atoms,
  };
  return measure(fold, [], terms);
}

export function isFolded({ symbol }: Node): boolean {
  return symbol?.name === NAME;
}

/** Whether a factor of a monomial of `term` is. */
export function hasFolded(term: Term): boolean {
  return term.kind === 'sum' || term.kind === 'times' ? term.terms.some(hasFolded) : isFolded(term);
}

function withParts(polynomial: Term, valueAt: (atom: Term) => Term): Term {
  if (polynomial.kind !== 'sum' && polynomial.kind !== 'times') return valueAt(polynomial);
  const terms = polynomial.terms.map((part) => withParts(part, valueAt));
  return BUILDERS[polynomial.kind]({ ...polynomial, terms }) as Term;
}

/** What the folded `term` is with `valueAt(x)` for each unknown x, and with `inner(a)` for each argument a. */
export function unfoldedWith(term: Term, valueAt: (unknown: Term) => Term, inner: (argument: Term) => Term): Term {
  const { unknowns, sizes, atoms } = term.symbol as Fold;
  const args = new Map(atoms.map((atom, i) => [atom, inner(term.terms[i + 1])]));
  const total = new Polynomial();
  for (const [i, size] of sizes.entries()) {
    const value = valueAt(unknowns[i]);
    if (value !== ZERO)
      total.addProduct(
        value,
        withParts(size, (atom) => args.get(atom) as Term),
      );
  }
  return total.toTerm();
}

/** The polynomial `term` with no folded factor, for all that looks at its monomials. */
export function spelledOut(term: Term): Term {
  if (!hasFolded(term)) return term;
  const spell = (atom: Term): Term => recall('spell out', [atom], () => unfoldedWith(atom, (x) => x, spelledOut));
  return withParts(term, (atom) => (isFolded(atom) ? spell(atom) : atom));
}
