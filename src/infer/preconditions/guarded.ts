import { mentions } from '../../arith/algebra/subterms.js';
import { follows } from '../../arith/coefficients/solve.js';
import { children, subexpressions } from '../../elaborate/children.js';
import type { Core } from '../../elaborate/core.js';
import { minus } from '../../kernel/terms/arithmetic.js';
import { assume, Scope } from '../../kernel/terms/context.js';
import { namesBoundBy } from '../../kernel/terms/expression.js';
import { and, equal, not, or } from '../../kernel/terms/facts.js';
import type { Constructor, Term, Type } from '../../kernel/terms/node.js';
import { instantiate, open } from '../../kernel/terms/substitution.js';
import { construct } from '../../kernel/terms/terms.js';
import { FALSE, TRUE, ZERO } from '../../kernel/terms/types.js';
import { plainType } from '../../search/terms/exact-types.js';
import { conjuncts } from '../../search/terms/parts.js';
import { asCall, type Binding, parametersOf } from '../code/calls.js';
import { atArguments, CodeTerms, hasUnnamed, unnamed } from '../code/terms.js';
import type { Group } from '../group/group.js';

/**
 * Computes, as nearly as the tests in the code allow, the weakest precondition under which a function meets what its
 * calls require. Each requirement is excused on the paths that do not reach its call. So for
 *
 *     let rec count i n step = if i >= n then 0 else 1 + count (i + step) n step
 *
 * whose recursion needs `step >= 1`, it gives `step >= 1 || i >= n`, which `count 0 0 0` meets. It only proposes.
 */

/** Tests past this many on one path, and paths past this many to calls with one requirement, excuse nothing. */
const MOST_TESTS = 6;
const MOST_PATHS = 6;

/** `fact` with `otherwise` for each comparison that `isUsable` refuses. */
function usablePart(fact: Term, isUsable: (atom: Term) => boolean, otherwise: Term): Term {
  if (fact.kind !== 'and' && fact.kind !== 'or') return isUsable(fact) ? fact : otherwise;
  return (fact.kind === 'and' ? and : or)(fact.terms.map((part) => usablePart(part, isUsable, otherwise)));
}

/** What a branch for `tag` knows, as far as a signature can say it: only constructors with no fields have terms. */
function matchedAs(value: Term, tag: Constructor): Term {
  const is = (constant: Constructor): Term => equal(value, construct(constant, value.sort, []));
  const constants = tag.datatype.constructors.filter(({ fields }) => fields.length === 0);
  return constants.includes(tag) ? is(tag) : and(constants.map((other) => not(is(other))));
}

/** All that `type` requires of `args`. */
function requiredBy(type: Type, args: readonly Term[]): Term {
  const facts: Term[] = [];
  for (let [inner, i] = [type, 0]; inner.kind === 'arrow' || inner.kind === 'forall'; ) {
    const given = inner.kind === 'arrow' ? args[i++] : undefined;
    const missing = unnamed(inner.types[0]);
    const x = given?.sort === missing.sort ? given : missing;
    if (inner.kind === 'arrow') facts.push(open(inner.terms[0], [x]));
    inner = open(inner.types[1], [x]);
  }
  return and(facts);
}

/** Writes `a >= b && b >= a` as `a = b`. */
function withEqualities(parts: readonly Term[]): Term[] {
  const sums = parts.flatMap(({ kind, terms }) => (kind === 'nonnegative' ? terms : []));
  const isPinned = ({ kind, terms }: Term): boolean => kind === 'nonnegative' && sums.includes(minus(ZERO, terms[0]));
  return parts.map((part) => (isPinned(part) ? equal(part.terms[0], ZERO) : part));
}

/** The guarded preconditions of a group's functions, and of the local functions inside them. */
export class GuardedPreconditions {
  private readonly byBody = new Map<Core, Term>();
  private readonly byName = new Map<string, Core>();
  private readonly terms = new CodeTerms();

  /** `invariantOf` gives what a function needs in order to make its recursive calls. */
  constructor(
    private readonly group: Group,
    private readonly invariantOf: (bound: Core) => Term,
  ) {
    this.enter(group.bindings, group.recursive);
  }

  /** Over the function's parameters and the variables around it. */
  of(bound: Core): Term {
    return this.byBody.get(bound) ?? TRUE;
  }

  private enter(bindings: readonly Binding[], recursive: boolean): void {
    const siblings = recursive ? bindings.map(({ name }) => name) : [];
    for (const { name, bound } of bindings) {
      const facts = [...this.pathsByNeed(bound, siblings)].map(([need, paths]) =>
        paths.length > MOST_PATHS ? need : or([need, not(or(paths))]),
      );
      this.byBody.set(bound, this.simplified(and(facts), []));
      this.byName.set(name, bound);
    }
  }

  /** For each fact that some calls in the function need, the condition of each path to such a call. */
  private pathsByNeed(bound: Core, siblings: readonly string[]): Map<Term, Term[]> {
    const inside = new Set(subexpressions(bound).flatMap(namesBoundBy));
    for (const { label } of parametersOf(bound)) inside.delete(label);
    const isUsable = (atom: Term): boolean => !hasUnnamed(atom) && !mentions(atom, ({ label }) => inside.has(label));
    const found = new Map<Term, Term[]>();
    const pending = [{ e: bound, tests: [] as Term[] }];
    for (let next = pending.pop(); next; next = pending.pop()) {
      const { e, tests } = next;
      const call = asCall(e);
      const needed = call && (siblings.includes(call.name) ? this.invariantOf(bound) : this.neededBy(e));
      const needs = conjuncts(needed ?? TRUE).map((fact) => usablePart(fact, isUsable, FALSE));
      // What no term can say may still follow from the facts of earlier calls.
      const need = and(needs.filter((fact) => fact !== FALSE));
      if (need !== TRUE) found.set(need, [...(found.get(need) ?? []), and(tests)]);
      for (const [part, test] of this.partsOf(e).toReversed()) {
        const known = tests.length < MOST_TESTS ? usablePart(test, isUsable, TRUE) : TRUE;
        pending.push({ e: part, tests: known === TRUE ? tests : [...tests, known] });
      }
    }
    return found;
  }

  /** The expressions inside `e` that belong to the same function, each with the test that leads to it. */
  private partsOf(e: Core): [part: Core, test: Term][] {
    const always = (parts: Core[]): [Core, Term][] => parts.map((part) => [part, TRUE]);
    if (e.kind === 'if') {
      const test = this.terms.of(e.condition);
      return [...always([e.condition]), [e.whenTrue, test], [e.whenFalse, not(test)]];
    }
    if (e.kind === 'match') {
      const value = this.terms.of(e.scrutinee);
      return [
        ...always([e.scrutinee]),
        ...e.branches.map(({ tag, body }): [Core, Term] => [body, matchedAs(value, tag)]),
      ];
    }
    if (e.kind === 'fix' || (e.kind === 'let' && e.bound.kind === 'fun')) {
      this.enter(e.kind === 'fix' ? e.bindings : [e], e.kind === 'fix');
      return always([e.body]);
    }
    if (e.kind === 'let') this.terms.define(e.name, e.bound);
    return always(asCall(e)?.args ?? children(e));
  }

  /** What the function at the head of `call` requires of its arguments. */
  private neededBy(call: Core): Term {
    let head = call;
    while (head.kind === 'apply') head = head.callee;
    if (head.kind !== 'variable' || head.sort.kind !== 'arrow') return TRUE;
    const args = (asCall(call)?.args ?? []).map((arg) => this.terms.of(arg));
    const { name, typeArguments = [] } = head;
    const atTypes = <N extends Term | Type>(node: N, parameters: readonly Type[] = []): N =>
      parameters.length === typeArguments.length ? instantiate(node, parameters, typeArguments) : node;
    const local = this.byName.get(name);
    if (local) {
      const here = (term: Term): Term => atTypes(term, local.binding?.typeParameters);
      return atArguments(here(this.of(local)), parametersOf(local).map(here), args);
    }
    const scheme = this.group.scopes.locals.find(name);
    return scheme ? requiredBy(atTypes(plainType(scheme.type), scheme.typeParameters), args) : TRUE;
  }

  /** `fact` without the parts that `known` and its other parts decide. */
  private simplified(fact: Term, known: readonly Term[]): Term {
    if (fact.kind !== 'and' && fact.kind !== 'or') {
      const { pool, budget } = this.group;
      const context = known.reduce(assume, Scope.empty<Term | Type>());
      const holds = (goal: Term): boolean => known.includes(goal) || follows(pool.lemmas, context, goal, budget);
      if (holds(fact)) return TRUE;
      return holds(not(fact)) ? FALSE : fact;
    }
    const parts = [...fact.terms];
    for (let i = parts.length - 1; i >= 0; i--) {
      const others = parts.toSpliced(i, 1).map((other) => (fact.kind === 'and' ? other : not(other)));
      parts[i] = this.simplified(parts[i], [...known, ...others.flatMap(conjuncts)]);
    }
    return fact.kind === 'and' ? and(withEqualities(conjuncts(and(parts)))) : or(parts);
  }
}
