import { withComponents } from '../../kernel/logic/induction.js';
import { max, minus, ONE, scaled } from '../../kernel/terms/arithmetic.js';
import { equal, not } from '../../kernel/terms/facts.js';
import type { Constructor, Datatype, Term, Type } from '../../kernel/terms/node.js';
import { Rational } from '../../kernel/terms/rational.js';
import { construct, field, fieldTypes, variable } from '../../kernel/terms/terms.js';
import { BOOL, FALSE, INT, REAL, TRUE, ZERO } from '../../kernel/terms/types.js';
import type { Budget } from '../algebra/budget.js';
import { firstConditional, occursIn, variablesOf } from '../algebra/subterms.js';
import { hasUnknowns, isUnknown } from '../algebra/unknowns.js';
import { linkedFacts } from '../conditions/linked-facts.js';
import { measureCalls } from '../conditions/measures.js';
import { countFacts } from './counts.js';
import type { LemmaIndex } from './lemma-index.js';
import { regionsOf } from './linearise.js';
import type { Region } from './region.js';
import { openShares, type Way } from './shares.js';
import { Unfolder } from './unfolder.js';

/**
 * Splits the facts of a side condition into cases in which its goal is a plain polynomial, which is all that a linear
 * program can read. Equalities are substituted and measures unfolded; a disjunction, or a value whose shape decides
 * how a measure unfolds, makes a case for each alternative. Under `l = x :: r`, the amount `a * len l - a * len r - 1`
 * becomes `a - 1`.
 */

/** One of the cases that some facts split into, and the terms that were asked about, as they are in that case. */
export interface Case {
  region: Region;
  targets: Term[];
  /** The facts that apply a boolean measure, of which the region says nothing. */
  predicates: Term[];
}

/** Past this many cases, disjunctions and shapes are left unexamined. */
const MAX_CASES = 256;
/** A disjunction that defines nothing in the goal is split only while there are at most this many. */
const FEW_CASES = 8;
/** After so many joins, the ranges of their results have to do. */
const MOST_CLAUSES = 24;
const LEMMA_ROUNDS = 2;

/** A variable, or a part of one. */
function isPath(term: Term): boolean {
  return term.kind === 'project' ? isPath(term.terms[0]) : term.kind === 'variable' && !isUnknown(term);
}

/** A fact as `target = value`, where putting the value for the target says all that it does. */
function asDefinition(fact: Term): [target: Term, value: Term] | undefined {
  if (isPath(fact)) return [fact, TRUE];
  if (fact.kind === 'not' && isPath(fact.terms[0])) return [fact.terms[0], FALSE];
  if (fact.kind !== 'equal' && fact.kind !== 'zero') return undefined;
  const ways: [Term, Term][] = [];
  const [a, b] = fact.terms;
  if (fact.kind === 'equal') ways.push([a, b], [b, a]);
  if (fact.kind === 'zero' && a.kind !== 'sum') ways.push([a, ZERO]);
  if (fact.kind === 'zero' && a.kind === 'sum') {
    for (const [i, part] of a.terms.entries()) {
      if (isPath(part)) ways.push([part, minus(part, scaled(a, Rational.one.over(a.numbers[i + 1])))]);
    }
  }
  const fits = ([target, value]: [Term, Term]): boolean =>
    isPath(target) && !(target.sort === INT && value.sort === REAL) && !occursIn(target, value);
  return ways.findLast(fits);
}

/** The disjunction to split next. First comes one that gives a value to something in `targets`, as a join's does. */
function clauseToSplit(facts: readonly Term[], targets: readonly Term[], width: number): Term | undefined {
  const clauses = facts.filter(({ kind, terms }) => kind === 'or' && width * terms.length <= MAX_CASES);
  if (clauses.length === 0 || clauses.length > MOST_CLAUSES) return undefined;
  const plain = facts.filter(({ kind }) => kind !== 'or');
  const wanted = new Set(
    [...targets, ...linkedFacts(plain, targets)].flatMap(variablesOf).filter((x) => !isUnknown(x)),
  );
  const defines = (fact: Term): boolean => {
    if (fact.kind === 'and' || fact.kind === 'or') return fact.terms.some(defines);
    return (fact.kind === 'equal' || fact.kind === 'zero') && variablesOf(fact).some((x) => wanted.has(x));
  };
  return clauses.findLast(defines) ?? clauses.findLast(({ terms }) => width * terms.length <= FEW_CASES);
}

/**
 * The atoms of the polynomial `term`, with those of its argument in place of each logarithm. Up to 1 a logarithm is 0, so
 * an argument that may be less gives a `max`, at which regions are cut.
 */
function belowLogarithms(term: Term): Term[] {
  const { kind, terms } = term;
  if (kind === 'sum' || kind === 'times') return terms.flatMap(belowLogarithms);
  if (kind !== 'log2' && kind !== 'clog2') return [term];
  const isShifted = terms[0].kind === 'sum' && terms[0].numbers.every(({ sign }) => sign > 0);
  return isShifted ? belowLogarithms(terms[0]) : [max(ONE, terms[0])];
}

class Splitter {
  private names = 0;
  /** The conditions that have been split on. The facts may rule one out, even once the targets no longer mention it. */
  private readonly tests = new Set<Term>();

  constructor(
    private readonly lemmas: LemmaIndex,
    private readonly budget: Budget,
    private readonly targets: readonly Term[],
    private readonly leavesLogarithms: boolean,
  ) {}

  /** `width` is how many cases like this one the splits so far have made. */
  *explore(unfolder: Unfolder, given: readonly Term[], width: number): Generator<Case> {
    const known = this.absorb(unfolder, given);
    if (!known) return;
    const targets = this.targets.map((target) => unfolder.normal(target));
    const facts = linkedFacts(known, [...targets, ...this.tests]);
    const branch = (add: (inner: Unfolder) => Term[], ways: number): Generator<Case> => {
      const inner = new Unfolder(this.lemmas, this.budget, unfolder);
      return this.explore(inner, add(inner), width * ways);
    };

    const clause = clauseToSplit(facts, targets, width);
    if (clause) {
      const others = known.filter((fact) => fact !== clause);
      for (const disjunct of clause.terms) yield* branch(() => [...others, disjunct], clause.terms.length);
      return;
    }
    const open =
      openShares(targets, known, (each) => [...regionsOf(each, [], unfolder, this.budget)]) ??
      this.undecided(unfolder, [...targets, ...facts], width);
    if (!open) {
      const all = [...facts, ...this.instances(unfolder, [...targets, ...facts])].filter((fact) => !hasUnknowns(fact));
      const predicates = all.filter(({ kind }) => kind === 'measure');
      const sizes = [...targets, ...predicates].flatMap((term) => (term.sort === BOOL ? term.terms : [term]));
      const roots = this.leavesLogarithms ? [...new Set(sizes.flatMap(belowLogarithms))] : sizes;
      for (const region of regionsOf(all, roots, unfolder, this.budget)) yield { region, targets, predicates };
      return;
    }
    for (const { value, fact, others = [] } of open.ways) {
      yield* branch((inner) => {
        inner.define(open.term, value);
        for (const other of others) inner.define(...other);
        return [...known, fact];
      }, open.ways.length);
    }
  }

  /** Turns equalities into definitions. Gives the other facts in normal form, or nothing if one is false. */
  private absorb(unfolder: Unfolder, given: readonly Term[]): Term[] | undefined {
    const kept: Term[] = [];
    let stale = 0;
    const pending = [...given].reverse();
    for (let next = pending.pop(); next; next = pending.pop()) {
      const fact = unfolder.normal(next);
      if (fact === FALSE) return undefined;
      const definition = asDefinition(fact) ?? this.asShape(fact);
      if (definition) {
        // What is known of a tuple's parts must pass to the value that takes its place.
        for (const part of withComponents(definition[0]).slice(1))
          if (unfolder.normal(part) !== part) pending.push(equal(part, unfolder.normal(part)));
        unfolder.define(...definition);
        stale = kept.length;
      } else if (fact.kind === 'and') pending.push(...[...fact.terms].reverse());
      else if (fact.kind !== 'all') kept.push(fact);
      else if (fact.terms[0].kind === 'nonnegative' && fact.terms[0].terms[0].kind === 'apply') {
        unfolder.costs.add(fact.terms[0].terms[0].terms[0]);
      }
    }
    const changed = kept.slice(0, stale).some((fact) => unfolder.normal(fact) !== fact);
    return changed ? this.absorb(unfolder, kept) : kept;
  }

  private withNewFields(tag: Constructor, sort: Type): Term {
    const fields = fieldTypes(tag, sort).map((type) => variable(`%field${this.names++}`, type));
    return construct(tag, sort, fields);
  }

  /** A fact that a value is built of its own fields, as a definition. */
  private asShape({ kind, terms }: Term): [target: Term, value: Term] | undefined {
    const [target, built] = terms[0]?.kind === 'construct' ? terms.toReversed() : terms;
    if (kind !== 'equal' || built.kind !== 'construct' || !isPath(target)) return undefined;
    const tag = built.symbol as Constructor;
    const isOwn = built.terms.every((part, i) => part === field(tag, i, target));
    return isOwn ? [target, this.withNewFields(tag, target.sort)] : undefined;
  }

  /** A term whose form decides how others unfold, and each form that it may have. */
  private undecided(unfolder: Unfolder, roots: Term[], width: number): { term: Term; ways: Way[] } | undefined {
    for (const call of measureCalls(roots)) {
      const term = unfolder.waiting.get(call);
      const tags = (term?.sort.symbol as Datatype | undefined)?.constructors;
      if (!term || !tags || width * tags.length > MAX_CASES) continue;
      const ways = tags.map((tag) => ({ value: this.withNewFields(tag, term.sort), fact: TRUE }));
      return { term, ways };
    }
    const term = width * 2 <= MAX_CASES ? firstConditional(roots) : undefined;
    if (!term) return undefined;
    const [condition, whenTrue, whenFalse] = term.terms;
    this.tests.add(condition);
    const ways = [
      { value: whenTrue, fact: condition },
      { value: whenFalse, fact: not(condition) },
    ].filter(({ fact }) => !roots.includes(not(fact)));
    return { term, ways };
  }

  private instances(unfolder: Unfolder, roots: Term[]): Term[] {
    const found = new Set<Term>();
    let fresh = roots;
    for (let round = 0; round < LEMMA_ROUNDS; round++) {
      const calls = measureCalls(fresh);
      fresh = [];
      for (const call of calls) {
        for (const instance of this.lemmas.about(call)) {
          const fact = unfolder.normal(instance);
          for (const part of fact.kind === 'and' ? fact.terms : [fact]) if (!found.has(part)) fresh.push(part);
        }
      }
      for (const fact of fresh) found.add(fact);
    }
    const { lemmas, budget } = this;
    const exclude = (a: Term, b: Term): boolean => casesOf([a, b], [a, b], lemmas, budget).next().done === true;
    return [...found, ...(lemmas.length ? countFacts(measureCalls(roots), lemmas.length, exclude) : [])];
  }
}

/**
 * Cases that together cover all values allowed by `facts`, in each of which `targets` are plain polynomials. If it
 * `leavesLogarithms`, the regions say nothing of those in `targets`. Each is made when it is asked for.
 */
export function casesOf(
  facts: readonly Term[],
  targets: readonly Term[],
  lemmas: LemmaIndex,
  budget: Budget,
  leavesLogarithms = false,
): Generator<Case> {
  return new Splitter(lemmas, budget, targets, leavesLogarithms).explore(new Unfolder(lemmas, budget), facts, 1);
}
