import { contains, variablesIn } from '../../arith/algebra/subterms.js';
import { children, namesUsed, subexpressions } from '../../elaborate/children.js';
import type { Core } from '../../elaborate/core.js';
import { constantOf, minus } from '../../kernel/terms/arithmetic.js';
import { namesBoundBy } from '../../kernel/terms/expression.js';
import { not } from '../../kernel/terms/facts.js';
import type { Term, Type } from '../../kernel/terms/node.js';
import { OPERATORS } from '../../kernel/terms/operators.js';
import { field, stringLength, variable } from '../../kernel/terms/terms.js';
import { BOOL, INT, TRUE } from '../../kernel/terms/types.js';
import { isArray } from '../../search/terms/array-lengths.js';
import { replaced } from '../../search/terms/parts.js';
import { asCall, type Binding, type Call, parametersOf } from './calls.js';
import {
  type Distance,
  distancesOfType,
  growsWithData,
  isLinear,
  isPath,
  plainDistance,
  sidesOf,
  sidesWithin,
} from './distances.js';
import { exitTestsOf, flagsOf, isImperative } from './loops.js';
import { progressOf, type Recursion } from './progress.js';
import type { Step } from './rounds.js';
import { atArguments, hasUnnamed, isShift } from './terms.js';
import { TestTerms } from './tests.js';

/** Walks the code for the integers that a function's cost may depend on: the distances that it tests, and its callees' ones. */

interface Owner extends Recursion {
  /** The group that it belongs to, if that is recursive. */
  group: readonly string[];
  calls: (Step & { name: string })[];
  /** The tests that may end it, and whether it is a loop. */
  exits: ReadonlySet<Core>;
  isLoop: boolean;
  scales?: boolean;
  /** The integers that it names and gets from calls, where their types say what those are. */
  results: Map<Term, Term>;
}

const INDEXING = ['String.get', 'Array.get', 'Array.set'];

/** The distances of a group of functions, and of all the local functions inside them. */
export class Guards {
  steersRecursion = false;
  /** Whether some distance is left out for being incidental. */
  hasLeftOut = false;
  private readonly byBody = new Map<Core, Owner>();
  private readonly byName = new Map<string, Owner>();
  private readonly fields = new Set<string>();
  /** For each integer that a match has named where in the data it is. */
  private readonly parts = new Map<Term, Term>();
  private readonly terms: TestTerms;

  constructor(
    bindings: readonly Binding[],
    recursive: boolean,
    private readonly typeOf: (name: string, typeArguments?: Type[]) => Type | undefined,
    private readonly isLean = false,
  ) {
    this.terms = new TestTerms((e) => (e.kind === 'variable' ? typeOf(e.name, e.typeArguments) : undefined));
    this.enter(bindings, recursive);
  }

  of(bound: Core): Distance[] {
    return this.byBody.get(bound)?.distances ?? [];
  }

  /** Whether the function `bound` multiplies or divides an integer that it tests. */
  scales(bound: Core): boolean {
    return this.byBody.get(bound)?.scales ?? false;
  }

  variablesOf(bound: Core): Term[] {
    return [...variablesIn(...this.of(bound).map(({ term }) => term))];
  }

  get all(): Distance[] {
    return [...this.byBody.values()].flatMap(({ distances }) => distances);
  }

  private enter(bindings: readonly Binding[], recursive: boolean): void {
    const group = recursive ? bindings.map(({ name }) => name) : [];
    const owners = bindings.map(({ name, bound }) => {
      const owner: Owner = {
        parameters: parametersOf(bound),
        distances: [],
        group,
        tested: [],
        calls: [],
        exits: exitTestsOf(bound, group),
        isLoop: isImperative(bound),
        results: new Map(),
        bound: new Set(subexpressions(bound).flatMap(namesBoundBy)),
      };
      this.byBody.set(bound, owner);
      this.byName.set(name, owner);
      return owner;
    });
    for (const [i, { bound }] of bindings.entries()) this.walk(bound, owners[i], owners);
    for (const owner of owners) owner.distances.push(...this.own(owner));
    const lifted = owners.map(({ calls }, i) =>
      calls.flatMap(({ name, args }) => (name === group[i] ? [] : this.atCall(name, args))),
    );
    for (const [i, owner] of owners.entries()) {
      const isFraction = (term: Term): boolean => contains(term, ({ kind }) => kind === 'quot');
      const isNew = ({ term }: Distance): boolean =>
        !owner.distances.some((own) => constantOf(minus(own.term, term)) || (own.isExit && isFraction(term)));
      const all = [
        ...owner.distances,
        ...lifted[i].filter(isNew).map((distance) => ({ ...distance, isPassed: false })),
      ];
      owner.distances = [
        ...new Map(all.map((each) => [JSON.stringify({ ...each, term: each.term.id }), each])).values(),
      ];
    }
  }

  /** The distances that the function's own tests give. An index counts at first only if nothing else may end a loop. */
  private own(owner: Owner): Distance[] {
    const steps = owner.calls.map((step) => ({ ...step, args: step.args.map((arg) => this.terms.atLeast(arg)) }));
    const { distances, scales, steers = false } = progressOf(owner, steps, this.fields);
    owner.scales = scales;
    this.steersRecursion ||= steers;
    const needed = distances.filter(({ isIncidental }) => !isIncidental);
    const kept = this.isLean && needed.length > 0 ? needed : distances;
    this.hasLeftOut ||= kept.length < distances.length;
    const calls = steps.map(({ args }) => args);
    return [...kept, ...(owner.isLoop ? flagsOf(owner.parameters, calls, owner.exits).map(plainDistance) : [])];
  }

  private walk(root: Core, owner: Owner, siblings: Owner[]): void {
    const pending = [{ e: root, isTest: false, test: TRUE }];
    for (let next = pending.pop(); next; next = pending.pop()) {
      const { e, isTest, test } = next;
      if (e.kind === 'match') this.noteParts(e);
      if (e.kind === 'let' && e.bound.kind === 'apply' && e.bound.sort === INT && !hasUnnamed(this.terms.of(e.bound)))
        owner.results.set(variable(e.name, INT), this.terms.of(e.bound));
      const call = asCall(e);
      let inside = call?.args ?? children(e);
      const note = (part: Core, distances: Distance[]): void => {
        const isComparison = part.sort === BOOL && (part.kind !== 'operate' || !INDEXING.includes(part.operator));
        const isExit = isComparison && owner.exits.has(part);
        owner.tested.push(...distances.map((each) => ({ ...each, isExit, isIncidental: owner.isLoop && !isExit })));
      };
      if (isTest && e.sort === BOOL && this.terms.isSpelledOut(e)) note(e, sidesWithin(this.terms.of(e)));
      if (call) this.noteCall(call, test, owner, siblings);
      else if (e.kind === 'operate' && isTest) note(e, this.tested(e, owner));
      else if (e.kind === 'if' && isShift(e)) inside = [];
      else if (e.kind === 'if' && this.terms.isSpelledOut(e.condition)) {
        const sides = sidesWithin(this.terms.of(e.condition));
        note(e.condition, sides.length === 2 ? this.leadingOn(sides, [e.whenTrue, e.whenFalse], owner) : sides);
        inside = [...(asCall(e.condition)?.args ?? []), e.whenTrue, e.whenFalse];
      } else if (e.kind === 'if' && e.condition.kind === 'operate' && e.condition.parts.length === 2) {
        note(e.condition, this.leadingOn(this.tested(e.condition, owner), [e.whenTrue, e.whenFalse], owner));
        inside = [...e.condition.parts, e.whenTrue, e.whenFalse];
      } else if (e.kind === 'fix' || (e.kind === 'let' && e.bound.kind === 'fun')) {
        this.terms.enter(e);
        this.enter(e.kind === 'fix' ? e.bindings : [e], e.kind === 'fix');
        inside = [e.body];
      } else if (e.kind === 'let') this.terms.define(e.name, e.bound);
      if (e.kind === 'operate' && INDEXING.includes(e.operator)) note(e, this.indexed(e));
      if (e.kind === 'match' && e.branches.length === 1) for (const name of e.branches[0].names) this.fields.add(name);
      const first = e.kind === 'if' ? e.condition : e.kind === 'let' ? e.bound : undefined;
      const testOf = (part: Core): Term => {
        if (e.kind !== 'if' || (part !== e.whenTrue && part !== e.whenFalse)) return test;
        const condition = replaced(this.terms.of(e.condition), this.parts);
        return part === e.whenTrue ? condition : not(condition);
      };
      for (const part of inside.toReversed())
        pending.push({ e: part, isTest: isTest || part === first, test: testOf(part) });
    }
  }

  private noteParts({ scrutinee, branches }: Core & { kind: 'match' }): void {
    const whole = this.terms.of(scrutinee);
    for (const { tag, names } of isPath(whole) ? branches : []) {
      for (const [i, name] of names.entries())
        if (tag.fields[i] === INT) this.parts.set(variable(name, INT), field(tag, i, whole));
    }
  }

  /** Of the two sides of an ordering, the one on which the recursion goes on, if it does on one alone. */
  private leadingOn(sides: Distance[], branches: Core[], { group }: Owner): Distance[] {
    if (sides.length === 0 || group.length === 0 || sides[0].isPrecondition) return sides;
    const recurs = branches.map(namesUsed).map((names) => group.some((name) => names.has(name)));
    return recurs.includes(true) ? sides.filter((_, i) => recurs[i]) : sides;
  }

  private noteCall({ name, args: given }: Call, test: Term, owner: Owner, siblings: Owner[]): void {
    const callee = this.byName.get(name);
    const type = callee ? undefined : this.typeOf(name);
    if (!callee && !type) return;
    const args = given.map((arg) => this.terms.of(arg));
    if (callee && siblings.includes(callee)) owner.calls.push({ name, args, test });
    else owner.distances.push(...(type ? distancesOfType(type, args) : this.atCall(name, args)));
  }

  private atCall(name: string, args: Term[]): Distance[] {
    const { parameters, distances } = this.byName.get(name) as Owner;
    return distances
      .map((each) => ({ ...each, term: atArguments(each.term, parameters, args), isPassed: true }))
      .filter(({ term }) => term.ground || !growsWithData(term));
  }

  private tested({ operator, parts }: Core & { kind: 'operate' }, { results }: Owner): Distance[] {
    if (parts.length !== 2 || parts.some(({ sort }) => sort !== INT)) return [];
    const [a, b] = parts.map((part) => replaced(this.terms.of(part), results));
    const fact = OPERATORS.get(operator)?.subject?.(a, b);
    return fact?.sort === BOOL ? sidesOf(fact, minus(a, b)) : [];
  }

  /** A loop that reads `s.[i]` ends, if only by failing, when `i` reaches the end of `s`. */
  private indexed({ parts }: Core & { kind: 'operate' }): Distance[] {
    const [text, index] = parts.map((part) => this.terms.of(part));
    const term = minus(isArray(text.sort) ? this.terms.lengthOf(text) : stringLength(text), index);
    return isLinear(term) && !index.ground ? [plainDistance(term)] : [];
  }
}
