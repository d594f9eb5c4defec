import { spelledOut } from '../../arith/algebra/folded.js';
import { atomsOf } from '../../arith/algebra/poly.js';
import { mentions } from '../../arith/algebra/subterms.js';
import { isUnknown } from '../../arith/algebra/unknowns.js';
import { max, min, minus, Polynomial, scaled, times } from '../../kernel/terms/arithmetic.js';
import { BUILDERS } from '../../kernel/terms/build.js';
import type { Context } from '../../kernel/terms/context.js';
import type { Node, Term } from '../../kernel/terms/node.js';
import { Rational } from '../../kernel/terms/rational.js';
import { ZERO } from '../../kernel/terms/types.js';
import { addedSince, conjuncts, monomials, productOf, replaced } from './parts.js';
import { unfolded } from './unfolding.js';

const MOST_REPLACEMENTS = 200;
const DEEPEST_VALUE = 100;
const MONOTONE = ['min', 'max', 'log2', 'clog2', 'power', 'sqrt'];

/** Up for an upper bound, down for a lower one. */
export type Direction = 1 | -1;

/**
 * Restates terms over `inner` in the variables of `outer`, using the facts between the two. It only proposes: what it
 * gives still goes through a side condition.
 */
export class Elimination {
  /** The atoms whose parts are being bounded. A fact such as `n <= max 0 n + 1` leads from a part back to its atom. */
  private readonly entered = new Set<Term>();
  private known: { equations: Map<Term, Term>; facts: Term[] } | undefined;

  constructor(
    private readonly outer: Context,
    private readonly inner: Context,
    /** Variables that count as being in `outer`. */
    private readonly kept: readonly Term[] = [],
  ) {}

  readonly isStray = (node: Node): boolean =>
    mentions(node, (v) => !isUnknown(v) && !this.kept.includes(v) && this.outer.find(v.label) !== v);

  /** The facts between the two contexts, once each variable that has an equation is replaced by what it equals. */
  get facts(): Term[] {
    return this.learn().facts;
  }

  resolved<N extends Node>(node: N): N {
    return this.isStray(node) ? replaced(node, this.learn().equations) : node;
  }

  bound(term: Term, direction: Direction, usable: (fact: Term) => boolean = () => true): Term | undefined {
    let current = this.resolved(term);
    if (this.isStray(current)) current = spelledOut(current);
    const used = new Set<Term>();
    for (let i = 0; i < MOST_REPLACEMENTS; i++) {
      const strayPart = monomials(current).find(([monomial]) => this.isStray(monomial));
      if (!strayPart) return current;
      const [monomial, coefficient] = strayPart;
      const atoms = atomsOf(monomial);
      const index = atoms.findIndex(this.isStray);
      const wanted = (coefficient.sign * direction) as Direction;
      const other =
        this.byFact(atoms[index], wanted, used, usable) ??
        this.byMatch(atoms[index], wanted) ??
        this.byShape(atoms[index], wanted, usable);
      if (!other) return undefined;
      const change = times(minus(other, atoms[index]), productOf(atoms.filter((_, j) => j !== index)));
      current = new Polynomial().add(current).add(change, coefficient).toTerm();
    }
    return undefined;
  }

  /**
   * `term` with each stray atom at its upper bound. That bounds `n * (n - 1)` more tightly than `bound`, which takes one
   * monomial at a time, but it is a bound only if the term grows with its atoms.
   */
  atLargest(term: Term): Term | undefined {
    const resolved = this.resolved(term);
    const largest = new Map<Term, Term>();
    for (const atom of monomials(resolved).flatMap(([monomial]) => atomsOf(monomial).filter(this.isStray))) {
      const bound = this.bound(atom, 1);
      if (bound?.sort !== atom.sort) return undefined;
      largest.set(atom, bound);
    }
    return replaced(resolved, largest);
  }

  /** `used` holds each fact that has been solved for some atom, which may not then be solved for another. */
  private byFact(atom: Term, direction: Direction, used: Set<Term>, usable: (fact: Term) => boolean): Term | undefined {
    for (const fact of this.facts) {
      if (!['zero', 'nonnegative', 'positive'].includes(fact.kind) || used.has(fact) || !usable(fact)) continue;
      const coefficient = monomials(fact.terms[0]).find(([monomial]) => monomial === atom)?.[1];
      if (!coefficient || (fact.kind !== 'zero' && coefficient.sign === direction)) continue;
      const other = minus(atom, scaled(fact.terms[0], Rational.one.over(coefficient)));
      if (this.isStray(other)) used.add(fact);
      return other;
    }
    return undefined;
  }

  /** The measure of a constructed value unfolds, and that of a pattern variable follows from that of the whole. */
  private byMatch(atom: Term, direction: Direction): Term | undefined {
    if (atom.kind !== 'measure') return undefined;
    const simpler = unfolded(atom);
    if (simpler !== atom) return simpler;
    for (const { kind, terms } of this.facts) {
      const [built, whole] = terms[0]?.kind === 'construct' ? terms : terms.toReversed();
      const part =
        kind === 'equal' && built.kind === 'construct' && built.terms.find((field) => atom.terms.includes(field));
      if (!part || part.sort !== whole.sort) continue;
      const at = (value: Term): Term => replaced(atom, new Map([[part, value]]));
      const others = minus(unfolded(at(built)), atom);
      const isSummand = !mentions(others, (v) => v === part);
      if (isSummand) return minus(at(whole), others);
      if (direction > 0) return at(whole);
    }
    return undefined;
  }

  private byShape(atom: Term, direction: Direction, usable: (fact: Term) => boolean): Term | undefined {
    if ((atom.kind === 'if' || MONOTONE.includes(atom.kind)) && !this.entered.has(atom)) {
      this.entered.add(atom);
      const parts = atom.terms.slice(atom.kind === 'if' ? 1 : 0).map((part) => this.bound(part, direction, usable));
      this.entered.delete(atom);
      if (parts.every((part) => part !== undefined)) {
        if (atom.kind === 'if') return (direction > 0 ? max : min)(parts[0], parts[1]);
        const sortsKept = parts.every((part, i) => part.sort === atom.terms[i].sort);
        if (sortsKept) return BUILDERS[atom.kind]({ ...atom, terms: parts }) as Term;
      }
    }
    return direction < 0 && atom.kind !== 'variable' ? ZERO : undefined;
  }

  private learn(): { equations: Map<Term, Term>; facts: Term[] } {
    if (this.known) return this.known;
    const added = addedSince(this.inner, this.outer);
    const age = new Map(added.variables.filter((v) => !this.kept.includes(v)).map((v, i) => [v, i]));
    const equations = new Map<Term, Term>();
    const others: Term[] = [];
    for (const original of added.facts.flatMap(conjuncts)) {
      const fact = replaced(original, equations);
      const solved = solutions(fact).find(([v, value]) => {
        const own = age.get(v);
        return (
          own !== undefined &&
          value.height < DEEPEST_VALUE &&
          !mentions(value, (other) => (age.get(other) ?? -1) >= own)
        );
      });
      if (solved) equations.set(...solved);
      else others.push(fact);
    }
    this.known = { equations, facts: others.flatMap((fact) => conjuncts(replaced(fact, equations))) };
    return this.known;
  }
}

/** The ways to read `fact` as saying what a variable equals. */
export function solutions(fact: Term): [variable: Term, value: Term][] {
  const [a, b] = fact.terms;
  if (fact.kind === 'equal')
    return [[a, b] as [Term, Term], [b, a] as [Term, Term]].filter(([v]) => v.kind === 'variable');
  if (fact.kind !== 'zero') return [];
  return monomials(a).flatMap(([v, coefficient]): [Term, Term][] => {
    const value = v.kind === 'variable' ? minus(v, scaled(a, Rational.one.over(coefficient))) : undefined;
    return value && (value.sort === v.sort || v.sort.label === 'real') ? [[v, value]] : [];
  });
}
