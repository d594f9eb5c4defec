import { mentions } from '../../arith/algebra/subterms.js';
import { lambdaOver } from '../../elaborate/binders.js';
import { children, subexpressions } from '../../elaborate/children.js';
import type { Core } from '../../elaborate/core.js';
import { ONE } from '../../kernel/terms/arithmetic.js';
import { namesBoundBy } from '../../kernel/terms/expression.js';
import { and, conditional, not } from '../../kernel/terms/facts.js';
import type { Term } from '../../kernel/terms/node.js';
import { field, variable } from '../../kernel/terms/terms.js';
import { BOOL, INT, TRUE, UNIT, ZERO } from '../../kernel/terms/types.js';
import { asCall, type Binding, parametersOf, recursiveCalls } from './calls.js';
import { atArguments, CodeTerms, hasUnnamed, unnamed } from './terms.js';

/**
 * Reads what the tests in a group mean. A local function that only compares gets a term for its answer. A function that
 * walks a list and tests each element gets the number of those that pass, as a size that its facts can speak of:
 *
 *     let rec below p = function [] -> [] | x :: r -> if x < p then x :: below p r else below p r
 *
 * has `total (fun x -> if x < p then 1 else 0) xs`. Two such counts with opposite tests add up to the length at most.
 */

/** The elements of `list` for which `weight` is 1 and not 0. */
export interface Count {
  list: Term;
  weight: Term;
}

const MOST_COUNTS = 3;
/** A test is a few `let`s long at most. */
const MOST_STEPS = 12;

function bodyOf(bound: Core): Core {
  return bound.kind === 'fun' ? bodyOf(bound.body) : bound;
}

/** Terms that also see through local functions, and into records. */
export class TestTerms extends CodeTerms {
  readonly answers = new Map<Core, Term>();
  private readonly functions = new Map<string, Core>();

  /** Notes what `e` binds, but does not look at what is in its scope. */
  enter(e: Core): void {
    for (const { name, bound } of e.kind === 'fix' ? e.bindings : e.kind === 'let' ? [e] : []) {
      if (bound.kind !== 'fun') this.name(name, this.of(bound));
      else if (this.functions.get(name) !== bound) {
        this.functions.set(name, bound);
        const answer = this.of(bodyOf(bound));
        if ((answer.sort === BOOL || answer.sort === INT) && !hasUnnamed(answer)) this.answers.set(bound, answer);
      }
    }
    if (e.kind !== 'match' || e.branches.length > 1) return;
    const [whole, [{ tag, names }]] = [this.of(e.scrutinee), e.branches];
    for (const [i, name] of names.entries()) this.name(name, field(tag, i, whole));
  }

  /** Whether `e` is a call of a local function whose result has a term. */
  isSpelledOut(e: Core): boolean {
    const callee = e.kind === 'apply' && this.functions.get(asCall(e)?.name ?? '');
    return Boolean(callee && this.answers.get(callee)?.sort === e.sort);
  }

  override define(name: string, bound: Core): void {
    if (this.isSpelledOut(bound)) this.name(name, this.of(bound));
    else super.define(name, bound);
  }

  override of(e: Core, depth = 0): Term {
    const call = e.kind === 'apply' ? asCall(e) : undefined;
    const callee = call && this.functions.get(call.name);
    const answer = callee && this.answers.get(callee);
    if (answer?.sort === e.sort && call && callee) {
      const args = call.args.map((arg) => this.of(arg, depth + 1));
      return atArguments(answer, parametersOf(callee), args);
    }
    const rest =
      e.kind === 'let' || e.kind === 'fix'
        ? e.body
        : e.kind === 'match' && e.branches.length === 1 && e.branches[0].body;
    if (!rest || depth > MOST_STEPS) return super.of(e, depth);
    this.enter(e);
    const value = this.of(rest, depth + 1);
    const own = namesBoundBy(e);
    return mentions(value, ({ label }) => own.includes(label)) ? unnamed(e.sort) : value;
  }
}

export class Tests {
  private readonly terms = new TestTerms();
  private readonly counts = new Map<Core, Count[]>();
  /** How many calls from outside there are of the functions that count. */
  readonly walks: number = 0;

  constructor(bindings: readonly Binding[]) {
    const all = bindings.flatMap(({ bound }) => subexpressions(bound));
    for (const e of all) if (e.kind === 'fix' || (e.kind === 'let' && e.bound.kind === 'fun')) this.terms.enter(e);
    // What a function captures must keep its name, so the inner ones are read before the `let`s around them.
    for (const binding of all.flatMap((e) => (e.kind === 'fix' ? e.bindings : [])).toReversed()) {
      const own = this.countsIn(binding);
      const counts = own.length > 0 ? own : this.countsBelow(binding);
      if (counts.length === 0 || counts.length > MOST_COUNTS) continue;
      this.counts.set(binding.bound, counts);
      if (own.length === 0) continue;
      const uses = all.filter((e) => e.kind === 'variable' && e.name === binding.name);
      this.walks += uses.length - recursiveCalls([binding]).length;
    }
  }

  /** For the local functions that only compute a truth value or an integer: that value, over their parameters and what they capture. */
  get answers(): [bound: Core, answer: Term][] {
    return [...this.terms.answers];
  }

  countsOf(bound: Core): Count[] {
    return this.counts.get(bound) ?? [];
  }

  private countsIn(binding: Binding): Count[] {
    const calls = recursiveCalls([binding]);
    const parameters = parametersOf(binding.bound);
    const changing = parameters.filter((x, i) => calls.some(({ args }) => !args[i] || this.terms.of(args[i]) !== x));
    const inside = subexpressions(binding.bound);
    for (const e of inside) this.terms.enter(e);
    const local = new Set(inside.flatMap(namesBoundBy));
    for (const x of parameters) if (!changing.includes(x) || x.sort === UNIT) local.delete(x.label);
    return inside.flatMap((e) => {
      const list = e.kind === 'match' && e.scrutinee.sort.symbol?.name === 'list' && this.terms.of(e.scrutinee);
      const cons = list && changing.includes(list) && e.branches.find(({ names }) => names.length === 2);
      if (!cons) return [];
      const x = variable(cons.names[0], list.sort.types[0]);
      const isOfElement = (test: Term): boolean =>
        mentions(test, (v) => v === x) && !hasUnnamed(test) && !mentions(test, (v) => v !== x && local.has(v.label));
      const tests = new Set(this.keeping(cons.body, x, isOfElement, TRUE));
      return [...tests].map((test) => ({ list, weight: lambdaOver(x, conditional(test, ONE, ZERO)) }));
    });
  }

  /** A function that hands its list to one that counts has the same counts. */
  private countsBelow({ bound }: Binding): Count[] {
    const inside = subexpressions(bound);
    const parameters = parametersOf(bound);
    const local = new Set(inside.flatMap(namesBoundBy).filter((name) => parameters.every((x) => x.label !== name)));
    const callees = inside.flatMap((e) => (e.kind === 'fix' ? e.bindings : []));
    return inside
      .flatMap((e) => {
        const call = asCall(e);
        const callee = callees.find(({ name }) => name === call?.name)?.bound;
        if (!call || !callee || !this.counts.has(callee)) return [];
        const args = call.args.map((arg) => this.terms.of(arg));
        const here = (term: Term): Term => atArguments(term, parametersOf(callee), args);
        return this.countsOf(callee).map(({ list, weight }) => ({ list: here(list), weight: here(weight) }));
      })
      .filter(
        ({ list, weight }) =>
          parameters.includes(list) && !hasUnnamed(weight) && !mentions(weight, (v) => local.has(v.label)),
      );
  }

  /** The conditions on the element `x` under which `e` goes on to put it into some data. */
  private keeping(e: Core, x: Term, isOfElement: (test: Term) => boolean, known: Term): Term[] {
    const within = (part: Core, test = TRUE): Term[] => this.keeping(part, x, isOfElement, and([known, test]));
    const test = e.kind === 'if' ? this.terms.of(e.condition) : TRUE;
    if (e.kind === 'if' && isOfElement(test)) return [...within(e.whenTrue, test), ...within(e.whenFalse, not(test))];
    return e.kind === 'construct' && e.parts.length > 0 && !known.ground
      ? [known]
      : children(e).flatMap((part) => within(part));
  }
}
