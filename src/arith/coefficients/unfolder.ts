import { lambdaOver } from '../../elaborate/binders.js';
import { constantOf, integer, max, minus, ONE, Polynomial, times } from '../../kernel/terms/arithmetic.js';
import { BUILDERS } from '../../kernel/terms/build.js';
import { and, equal } from '../../kernel/terms/facts.js';
import { intern, type Measure, type Term } from '../../kernel/terms/node.js';
import { apply, measure, project, variable } from '../../kernel/terms/terms.js';
import { INT, ZERO } from '../../kernel/terms/types.js';
import type { Budget } from '../algebra/budget.js';
import { isFolded, spelledOut } from '../algebra/folded.js';
import { inFallingPowers, sumOf } from '../algebra/monomials.js';
import { perTerm, variablesOf } from '../algebra/subterms.js';
import { equationFor } from '../conditions/equations.js';
import { isRecursive, isSumming } from '../conditions/measures.js';
import type { LemmaIndex } from './lemma-index.js';

/** How many calls on constants, of measures with a rank, are worked out. */
const MOST_CONSTANT_CALLS = 200;

/** The product of `atoms`, in which the second n stands for n - 1, the third for n - 2, and so on. */
function fallingProduct(atoms: readonly Term[], falls: (atom: Term) => boolean = () => true): Term {
  const earlier = (atom: Term, end: number): number => atoms.slice(0, end).filter((other) => other === atom).length;
  return atoms.reduce((all, atom, i) => times(all, falls(atom) ? minus(atom, integer(earlier(atom, i))) : atom), ONE);
}

/** `term` with other parts, of the same sorts. A measure's application has no normal form to restore. */
function withTerms({ kind, label, symbol, types, numbers, sort }: Term, terms: Term[]): Term {
  const parts = { label, symbol, types, numbers, terms };
  return kind === 'measure' ? intern(kind, parts, sort) : (BUILDERS[kind](parts) as Term);
}

/** The right side for a call whose arguments show all the constructors that it asks for. */
const plainRightSide = perTerm((call): Term | null => {
  const equation = equationFor(call, (scrutinee) => scrutinee);
  return 'stuckOn' in equation ? null : equation.rightSide();
});

/** Puts terms in a form in which known values are filled in, measures unfolded, and each `total` is of one monomial. */
export class Unfolder {
  private readonly done = new Map<Term, Term>();
  private depth = 0;
  private constantCalls = 0;
  /** For a measure application that would unfold further, the term whose constructor it waits for. */
  readonly waiting = new Map<Term, Term>();
  /** The ghost functions that are at least 0 everywhere. */
  readonly costs: Set<Term>;
  private readonly values: Map<Term, Term>;

  constructor(
    readonly lemmas: LemmaIndex,
    private readonly budget: Budget,
    parent?: Unfolder,
  ) {
    this.values = new Map(parent?.values);
    this.costs = new Set(parent?.costs);
  }

  /** From now on, `value` stands for `target`. Both are in normal form. */
  define(target: Term, value: Term): void {
    this.values.set(target, value);
    this.done.clear();
  }

  normal(term: Term): Term {
    if (term.kind === 'lambda' || term.kind === 'all') return term;
    let result = this.done.get(term);
    if (result) return result;
    if (isFolded(term)) return this.normal(spelledOut(term));
    this.budget.spend(2 + term.terms.length);
    let terms: Term[] | undefined;
    for (let i = 0; i < term.terms.length; i++) {
      const part = this.normal(term.terms[i]);
      if (part === term.terms[i]) continue;
      terms ??= term.terms.slice();
      terms[i] = part;
    }
    result = terms ? this.normal(withTerms(term, terms)) : this.step(term);
    this.done.set(term, result);
    return result;
  }

  /** Whether `atom` is at least 0 whatever its variables are. */
  isSigned(atom: Term): boolean {
    const { kind, terms } = atom;
    if (kind === 'log2' || kind === 'clog2' || kind === 'power' || kind === 'sqrt') return true;
    if (kind === 'max') return (constantOf(terms[0])?.sign ?? -1) >= 0;
    if (kind === 'if') return terms.slice(1).every((branch) => (constantOf(branch)?.sign ?? -1) >= 0);
    if (kind === 'apply') return this.costs.has(terms[0]);
    if (kind !== 'measure') return false;
    const symbol = atom.symbol as Measure;
    if (!isSumming(symbol)) return (this.lemmas.floor(symbol)?.sign ?? -1) >= 0;
    const summand = sumOf(apply(terms[0], variable('%element', terms[0].sort.types[0])));
    const parts = [...inFallingPowers(summand, (part) => this.isNatural(part))];
    return parts.every(([{ atoms }, n]) => n.sign > 0 && atoms.every((part) => this.isSigned(part)));
  }

  private isNatural(atom: Term): boolean {
    return atom.sort === INT && this.isSigned(atom);
  }

  /** The normal form of a term whose parts are in normal form. */
  private step(term: Term): Term {
    const value = this.values.get(term);
    if (value) return this.normal(value);
    if (term.kind === 'measure')
      return this.unfolded(term) ?? (isSumming(term.symbol as Measure) ? this.spread(term) : term);
    if (term.kind !== 'abs' && term.kind !== 'equal') return term;
    const [a, b] = term.terms;
    if (term.kind === 'abs') return max(a, minus(ZERO, a));
    if (a.sort.kind === 'product' && (a.kind === 'tuple' || b.kind === 'tuple')) {
      return this.normal(and(a.sort.types.map((_, i) => equal(project(a, i), project(b, i)))));
    }
    return term;
  }

  private unfolded(call: Term): Term | undefined {
    // Its equation always applies, so on a variable there would be no end; `LemmaIndex` gives it as a fact instead.
    if ((call.symbol as Measure).rank && (!call.ground || this.constantCalls++ >= MOST_CONSTANT_CALLS))
      return undefined;
    const rightSide = plainRightSide(call);
    if (rightSide) return this.normal(rightSide);
    const equation = equationFor(call, (scrutinee) => this.normal(scrutinee));
    if (!('stuckOn' in equation)) return this.normal(equation.rightSide());
    // Splitting on the argument of a recursive measure would only bring up the same measure again.
    if (!equation.isOutermost || !isRecursive(call.symbol as Measure)) this.waiting.set(call, equation.stuckOn);
    return undefined;
  }

  /** `total (fun x -> k * f x + c) xs` is `k * total f xs + c * length xs`. */
  private spread(call: Term): Term {
    const [summand, whole] = call.terms;
    if (summand.kind !== 'lambda') return call;
    const symbol = call.symbol as Measure;
    const x = variable(`%element${this.depth++}`, summand.sort.types[0]);
    const body = sumOf(this.normal(apply(summand, x)));
    this.depth--;
    const varies = (atom: Term): boolean => variablesOf(atom).includes(x);
    const falls = (atom: Term): boolean => varies(atom) && this.isNatural(atom);
    const result = new Polynomial();
    for (const [{ atoms }, coefficient] of inFallingPowers(body, falls)) {
      const inside = fallingProduct(atoms.filter(varies), falls);
      const counts = inside === ONE && symbol.name === 'total' && this.lemmas.length;
      const part = counts
        ? measure(counts, whole.sort.types, [whole])
        : measure(symbol, call.types, [lambdaOver(x, inside), whole]);
      if (this.waiting.has(call)) this.waiting.set(part, this.waiting.get(call) as Term);
      result.add(atoms.filter((atom) => !varies(atom)).reduce(times, part), coefficient);
    }
    return result.toTerm();
  }
}
