import { mentions, subterms } from '../../arith/algebra/subterms.js';
import { hasUnknowns } from '../../arith/algebra/unknowns.js';
import { max, minus, scaled } from '../../kernel/terms/arithmetic.js';
import { atLeast, equal } from '../../kernel/terms/facts.js';
import type { Term } from '../../kernel/terms/node.js';
import { Rational } from '../../kernel/terms/rational.js';
import { variable } from '../../kernel/terms/terms.js';
import { INT, ZERO } from '../../kernel/terms/types.js';
import { addedSince, conjuncts, monomials, replaced } from '../terms/parts.js';
import { measuresOf } from '../terms/template.js';
import { unfolded } from '../terms/unfolding.js';
import type { Derived, Search } from './search.js';

/** How many sizes may be known only through one another before the last is restated. */
const LONGEST_CHAIN = 8;
/** How many loops may each have their own term in the potential, and how deep the term of a named integer may be. */
const MOST_ROUNDS = 6;
const HIGHEST_INTEGER = 4;
/** Data nested deeper than this is a piece of a long literal. */
const DEEPEST_DATA = 60;
/** Of so many pieces, all is remembered. */
const WHOLE_PIECES = 3;

/**
 * In a long row of lets, the size of each value is often stated by that of the one before, and each side condition
 * would walk the whole row. So now and then a size and the potential are restated in the variables that the row began with.
 */
export class Checkpoints {
  private readonly rooted = new Map<Term, Term>();
  private readonly integers = new Map<Term, Term>();
  private readonly plainest = new Set<Term>();
  private sinceLast = 0;
  private pieces = 0;

  constructor(private readonly search: Search) {}

  /** `bound` is what a let is about to call `name`. */
  after(bound: Derived, name: string): Derived {
    if (bound.subject.kind === 'construct' && /^_./.test(name)) return this.summarised(bound, name);
    if (bound.isValue && bound.type === INT && name !== '_' && bound.subject.height <= HIGHEST_INTEGER)
      this.integers.set(variable(name, INT), bound.subject);
    return bound.isValue ? bound : this.withPlainRounds(hasUnknowns(bound.output) ? bound : this.restated(bound, name));
  }

  /** Each loop takes a term such as `max 0 (n + 1)` from the potential. Written plainly, those add up to one. */
  private withPlainRounds(bound: Derived): Derived {
    const { holds } = this.search.environment;
    const rounds = [...subterms(bound.output)].filter(
      (term) => term.kind === 'max' && term.terms[0] === ZERO && !this.plainest.has(term) && !hasUnknowns(term),
    );
    if (rounds.length < MOST_ROUNDS) return bound;
    const plainer = new Map<Term, Term>();
    for (const term of rounds) {
      const count = replaced(term.terms[1], this.integers);
      const plain = holds(bound.context, atLeast(count, ZERO)) ? count : max(ZERO, count);
      if (plain !== term && holds(bound.context, equal(term, plain))) plainer.set(term, plain);
      else this.plainest.add(term);
    }
    return plainer.size > 0 ? this.search.wrap(bound, 'TDrop', { term: replaced(bound.output, plainer) }) : bound;
  }

  private restated(bound: Derived, name: string): Derived {
    const { variables, facts } = addedSince(bound.context, bound.goal.context);
    const isNew = (term: Term): boolean => mentions(term, (v) => variables.includes(v));
    const equations: Term[] = [];
    for (const fact of variables.length > LONGEST_CHAIN ? [] : facts.flatMap(conjuncts)) {
      if (fact.kind !== 'zero' || hasUnknowns(fact)) continue;
      const difference = replaced(unfolded(fact.terms[0]), this.rooted);
      const [only, ...others] = monomials(difference).filter(([monomial]) => isNew(monomial));
      if (only?.[0].kind !== 'measure' || others.length > 0) continue;
      const value = minus(only[0], scaled(difference, Rational.one.over(only[1])));
      this.learn(only[0], value, bound.subject, name);
      equations.push(equal(only[0], value));
    }
    if (equations.length === 0 || ++this.sinceLast < LONGEST_CHAIN) return bound;
    const output = replaced(bound.output, this.rooted);
    const { holds } = this.search.environment;
    if (![...equations, equal(output, bound.output)].every((fact) => holds(bound.context, fact))) return bound;
    this.sinceLast = 0;
    const restated = this.search.wrap(bound, 'TImply', { terms: equations });
    return output === bound.output ? restated : this.search.wrap(restated, 'TDrop', { term: output });
  }

  private learn(size: Term, value: Term, subject: Term, name: string): void {
    if (value.sort !== size.sort) return;
    this.rooted.set(size, value);
    if (name !== '_') this.rooted.set(replaced(size, new Map([[subject, variable(name, subject.sort)]])), value);
  }

  /** Keeps only the sizes of a piece of a long literal, since its elements would make terms too deep to work with. */
  private summarised(bound: Derived, name: string): Derived {
    const { search } = this;
    const piece = variable(search.freshName('value', bound.context), bound.type);
    const facts = measuresOf(search.environment.measures, piece).flatMap((size) => {
      const value = replaced(unfolded(replaced(size, new Map([[piece, bound.subject]]))), this.rooted);
      if (!value.ground) return [];
      this.learn(size, value, piece, name);
      return [equal(size, value)];
    });
    if (bound.subject.height <= DEEPEST_DATA || ++this.pieces <= WHOLE_PIECES) return bound;
    const named = search.wrap(search.wrap(bound, 'TRename', { name: piece.label }), 'TImply', { terms: facts });
    const { variables } = addedSince(named.context, bound.goal.context);
    const earlierFacts = addedSince(bound.context, bound.goal.context).facts;
    return search.wrap(named, 'TErase', { variables, terms: [...earlierFacts, ...facts] });
  }
}
