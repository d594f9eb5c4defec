import { spelledOut } from '../../arith/algebra/folded.js';
import { atomsOf } from '../../arith/algebra/poly.js';
import { mentions } from '../../arith/algebra/subterms.js';
import { lambdaOver } from '../../elaborate/binders.js';
import { minus, ONE, Polynomial, scaled } from '../../kernel/terms/arithmetic.js';
import type { Term, Type } from '../../kernel/terms/node.js';
import { Rational } from '../../kernel/terms/rational.js';
import { open } from '../../kernel/terms/substitution.js';
import { apply, project, variable } from '../../kernel/terms/terms.js';
import {
  arrowParts,
  BOOL,
  type Charges,
  chargesOf,
  FALSE,
  INT,
  isNumeric,
  TRUE,
  ZERO,
} from '../../kernel/terms/types.js';
import { commonCharges, covering, largest } from '../terms/arrow-types.js';
import { whereGives } from '../terms/exact-types.js';
import { monomials, productOf, replaced } from '../terms/parts.js';
import { zeroOf } from '../terms/template.js';

/**
 * Finds the ghost arguments of a call by matching the types of the parameters against those of the arguments. If `map`
 * takes a function that costs `c` and is given one that costs 2, then `c := 2`. A ghost that is matched more than once
 * gets the largest value.
 */

/** Reads ghosts off the types of function arguments, by setting what a parameter may cost equal to what it does. */
export class GhostMatching {
  private readonly found = new Map<Term, Term[]>();
  private readonly binders = new Set<Term>();
  /** The charges that a parameter allows, with those that its argument has. */
  private readonly streams: [wanted: Charges, given: Charges][] = [];

  constructor(private readonly ghosts: readonly Term[]) {}

  valueOf(ghost: Term): Term | undefined {
    const stream = this.streams.filter(([wanted]) => wanted.length === ghost || wanted.step === ghost);
    if (stream.length > 0) return this.ofStreams(ghost, stream);
    const values = this.found.get(ghost);
    if (ghost.sort.kind === 'predicate') return values?.[0];
    if (!values || isNumeric(ghost)) return values && largest([...new Set(values)]);
    const argument = variable('%argument', ghost.sort.types[0]);
    return lambdaOver(argument, largest(values.map((value) => apply(value, argument))));
  }

  involves(type: Type | Term): boolean {
    return mentions(type, (v) => this.ghosts.includes(v));
  }

  /** `actual` is to be a subtype of `pattern`. */
  match(pattern: Type, actual: Type): void {
    if (!this.involves(pattern)) return;
    if (actual.kind === 'forall' || pattern.kind === 'forall') {
      const [actualBelow, patternBelow] = [actual, pattern].map((type) => {
        return type.kind === 'forall'
          ? open(type.types[1], [zeroOf(type.types[0]) ?? this.binder(type.types[0])])
          : type;
      });
      this.match(patternBelow, actualBelow);
    } else if (pattern.kind === 'arrow') {
      const [wanted, given] = [arrowParts(pattern), arrowParts(actual)];
      const x = this.binder(wanted.argument);
      const y = this.binder(wanted.result);
      // What is left comes first: a ghost that is in both, as a fold's potential is, shows more plainly there.
      const solved = new Map<Term, Term>();
      this.equate(open(wanted.left, [x, y]), open(given.left, [x, y]), solved);
      this.equate(open(wanted.need, [x]), open(given.need, [x]), solved);
      for (const answer of y.sort === BOOL ? [TRUE, FALSE] : []) {
        const then = open(wanted.ensures, [x, answer]);
        for (const { kind, terms } of then.kind === 'and' ? then.terms : [then]) {
          if (kind === 'apply' && this.ghosts.includes(terms[0]) && terms[1] === x)
            solved.set(terms[0], whereGives(actual, answer));
        }
      }
      this.note(solved);
      this.match(open(wanted.result, [x]), open(given.result, [x]));
    } else {
      for (const [i, part] of pattern.types.entries()) this.match(part, actual.types[i]);
      if (pattern.terms.length === 0) return;
      const [wanted, given] = [chargesOf(pattern), chargesOf(actual)];
      const solved = new Map<Term, Term>();
      this.equate(wanted.cost, given.cost, solved);
      this.note(solved);
      this.streams.push([wanted, given]);
    }
  }

  /** A length or a step. If one stream is endless, all that share its step are taken to be. */
  private ofStreams(ghost: Term, [[wanted], ...others]: [Charges, Charges][]): Term {
    const sharing = this.streams.filter(([{ step }]) => step === wanted.step).map(([, given]) => given);
    const { step } = commonCharges(sharing.map((given) => ({ ...given, cost: ZERO, length: ZERO })));
    if (wanted.step === ghost) return step;
    if (step === ZERO && wanted.step !== ONE) return ZERO;
    const lengths = this.streams.filter(([{ length }]) => length === ghost).map(([, { length }]) => length);
    return others.length > 0 ? covering(lengths) : lengths[0];
  }

  private note(solved: ReadonlyMap<Term, Term>): void {
    for (const [ghost, value] of solved) this.found.set(ghost, [...(this.found.get(ghost) ?? []), value]);
  }

  private binder(type: Type): Term {
    const binder = variable(`%binder${this.binders.size}`, type);
    this.binders.add(binder);
    return binder;
  }

  private readonly isLocal = (term: Term): boolean => mentions(term, (v) => this.binders.has(v));

  private equate(pattern: Term, actual: Term, solved: Map<Term, Term>): void {
    const parts = monomials(replaced(pattern, solved));
    const fixed = new Polynomial();
    for (const [monomial, coefficient] of parts) if (!this.involves(monomial)) fixed.add(monomial, coefficient);
    let rest = minus(spelledOut(actual), fixed.toTerm());
    const open = parts.filter(([monomial, coefficient]) => this.involves(monomial) && coefficient.sign > 0);
    for (const [monomial, coefficient] of open.sort(
      ([a], [b]) => Number(a.kind === 'apply') - Number(b.kind === 'apply'),
    )) {
      const share = scaled(rest, Rational.one.over(coefficient));
      const solution =
        monomial.kind === 'apply' ? this.solveFunction(monomial, share) : this.solveFactor(monomial, share);
      if (!solution || solved.has(solution[0])) continue;
      solved.set(...solution);
      rest = minus(rest, scaled(replaced(monomial, solved), coefficient));
    }
  }

  /** In `c * length x`, c takes all that multiplies `length x`. In plain `c`, it takes all that is free of x. */
  private solveFactor(monomial: Term, target: Term): [ghost: Term, value: Term] | undefined {
    const atoms = atomsOf(monomial);
    const ghost = atoms.find((atom) => this.ghosts.includes(atom));
    const others = atoms.filter((atom) => atom !== ghost);
    if (!ghost || others.length !== atoms.length - 1 || !others.every(this.isLocal)) return undefined;
    const value = new Polynomial();
    for (const [candidate, coefficient] of monomials(target)) {
      if (productOf(atomsOf(candidate).filter(this.isLocal)) !== productOf(others)) continue;
      value.add(productOf(atomsOf(candidate).filter((atom) => !this.isLocal(atom))), coefficient);
    }
    const term = value.toTerm();
    return ghost.sort === INT && term.sort !== INT ? undefined : [ghost, term];
  }

  /** In `p (x, y)`, p takes all that speaks of no other binder. */
  private solveFunction({ terms: [ghost, argument] }: Term, target: Term): [ghost: Term, value: Term] | undefined {
    if (!this.ghosts.includes(ghost)) return undefined;
    const parameter = variable('%argument', argument.sort);
    const paths = new Map<Term, Term>();
    const collect = (part: Term, path: Term): void => {
      if (part.kind !== 'tuple') paths.set(part, path);
      else for (const [i, inner] of part.terms.entries()) collect(inner, project(path, i));
    };
    collect(argument, parameter);
    const value = new Polynomial();
    for (const [monomial, coefficient] of monomials(replaced(target, paths))) {
      if (!this.isLocal(monomial)) value.add(monomial, coefficient);
    }
    return [ghost, lambdaOver(parameter, value.toTerm())];
  }
}
