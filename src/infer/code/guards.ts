import { contains, mentions, variablesIn } from '../../arith/algebra/subterms.js';
import { leavesOf, measuresBelow } from '../../arith/conditions/measures.js';
import { children, namesUsed, subexpressions } from '../../elaborate/children.js';
import type { Core } from '../../elaborate/core.js';
import { constant, constantOf, max, minus, ONE, plus, quot, scaled } from '../../kernel/terms/arithmetic.js';
import { namesBoundBy } from '../../kernel/terms/expression.js';
import { atLeast, conditional, not } from '../../kernel/terms/facts.js';
import { type Measure, type Term, type Type, traverse } from '../../kernel/terms/node.js';
import { OPERATORS } from '../../kernel/terms/operators.js';
import { Rational } from '../../kernel/terms/rational.js';
import { open } from '../../kernel/terms/substitution.js';
import { field, stringLength, variable } from '../../kernel/terms/terms.js';
import { arrowParts, BOOL, INT, STRING, TRUE, ZERO } from '../../kernel/terms/types.js';
import { isArray } from '../../search/terms/array-lengths.js';
import { conjuncts, monomials, replaced } from '../../search/terms/parts.js';
import { asCall, type Binding, type Call, parametersOf } from './calls.js';
import { exitTestsOf, flagsOf, isImperative } from './loops.js';
import {
  atLimit,
  isCurved,
  type Rounds,
  remainders,
  rootsLeft,
  roundsLeft,
  type Step,
  stalls,
  towardZero,
} from './rounds.js';
import { atArguments, hasUnnamed, isShift, unnamed } from './terms.js';
import { TestTerms } from './tests.js';

/** Finds the integers that a function's cost may depend on: the differences that its guards test, and its callees' ones. */

export interface Distance {
  /** The cost grows with its positive part. */
  term: Term;
  /** Whether the function may not end unless it is at least 0, as after a test for equality. */
  isPrecondition: boolean;
  /** Whether it comes from a callee, so that the cost depends on it even if no parameter says what it is. */
  isPassed: boolean;
  /** Whether it comes from an index in a loop, or from a test that does not end the loop. */
  isIncidental?: boolean;
  /** Whether it comes from a comparison that may end the recursion. */
  isExit?: boolean;
}

interface Owner {
  parameters: Term[];
  distances: Distance[];
  /** The group that it belongs to, if that is recursive. */
  group: readonly string[];
  tested: Distance[];
  calls: (Step & { name: string })[];
  /** The tests that may end it, and whether it is a loop. */
  exits: ReadonlySet<Core>;
  isLoop: boolean;
  scales?: boolean;
  /** The names that it binds. */
  bound: ReadonlySet<string>;
  /** The integers that it names and gets from calls, where their types say what those are. */
  results: Map<Term, Term>;
}

const INDEXING = ['String.get', 'Array.get', 'Array.set'];

function isPath(term: Term): boolean {
  return term.kind === 'variable' || (term.kind === 'project' && isPath(term.terms[0]));
}

function isLinear(term: Term): boolean {
  return monomials(term).every(([monomial]) => monomial === ONE || isPath(monomial) || isMeasured(monomial));
}

function isMeasured({ kind, terms }: Term): boolean {
  return kind === 'measure' && terms.length === 1 && isPath(terms[0]);
}

/** Whether it is made of the sizes of data, which say as much as it does. */
function growsWithData(term: Term): boolean {
  const isOfData = (part: Term): boolean =>
    part.kind === 'quot' ? growsWithData(part.terms[0]) : isMeasured(part) && part.terms[0].sort.kind === 'data';
  return monomials(term).every(([monomial, n]) => monomial === ONE || (n.sign > 0 && isOfData(monomial)));
}

function readsIntegers(symbol: Measure): boolean {
  const isPositivePart = ({ kind, terms }: Term): boolean => kind === 'max' && terms[0] === ZERO;
  return [symbol, ...measuresBelow(symbol)].some(({ body }) =>
    leavesOf(body).some((leaf) => [leaf, ...leaf.terms].some(isPositivePart)),
  );
}

/** What is positive if a comparison of integers holds, and what is if it does not. For `=`, the two differences. */
function sidesOf(fact: Term, difference: Term): Distance[] {
  // A length alone is a size already.
  if (monomials(difference).every(([monomial]) => monomial === ONE || isMeasured(monomial))) return [];
  const both = (terms: Term[], isPrecondition: boolean): Distance[] =>
    terms.map((term) => ({ term, isPrecondition, isPassed: false }));
  if (fact.kind !== 'nonnegative') return isLinear(difference) ? both([difference, minus(ZERO, difference)], true) : [];
  const sides = [plus(fact.terms[0], ONE), minus(ZERO, fact.terms[0])];
  if (isLinear(difference)) return both(sides, false);
  const roots = sides.map((side) => rootsLeft(side, isLinear) ?? ZERO);
  return roots.some((root) => root !== ZERO) ? both(roots, false) : [];
}

/** The same for each comparison in `fact`. */
function sidesWithin(fact: Term): Distance[] {
  if (fact.kind === 'zero' || fact.kind === 'nonnegative') return sidesOf(fact, fact.terms[0]);
  return fact.kind === 'and' || fact.kind === 'or' || fact.kind === 'not' ? fact.terms.flatMap(sidesWithin) : [];
}

/** In `length r = high - low`, the integer side. */
function integerSide(fact: Term): Term[] {
  const parts = fact.kind === 'zero' || fact.kind === 'nonnegative' ? monomials(fact.terms[0]) : [];
  const size = parts.find(
    ([monomial]) => monomial.kind === 'measure' && mentions(monomial, (v) => v.label === '%result'),
  );
  const integers = parts.filter(([monomial]) => isPath(monomial) && monomial.sort === INT);
  const side = plus(...integers.map(([monomial, n]) => scaled(monomial, n)));
  return size && integers.length > 0 ? [size[1].sign < 0 ? side : minus(ZERO, side)] : [];
}

/** The distances that a function's type speaks of, at `args`. */
function distancesOfType(type: Type, args: readonly Term[]): Distance[] {
  const found: Distance[] = [];
  const add = (term: Term, isPrecondition = false): void => {
    if (term.sort === INT || (isCurved(term) && !contains(term, ({ kind }) => kind === 'measure')))
      found.push({ term: term.loose > 0 ? unnamed(INT) : term, isPrecondition, isPassed: true });
  };
  let inner = type;
  for (let i = 0; inner.kind === 'arrow' || inner.kind === 'forall'; ) {
    const [sort, rest] = inner.types;
    const x = variable(`%parameter${i}`, sort);
    if (inner.kind === 'arrow') {
      const { requires, need, ensures } = arrowParts(inner);
      const stated = open(ensures, [x, variable('%result', rest)]);
      for (const fact of conjuncts(open(requires, [x]))) if (fact.kind === 'nonnegative') add(fact.terms[0], true);
      for (const side of conjuncts(stated).flatMap(integerSide)) add(side);
      const charges = rest.kind === 'data' ? open(rest, [x]).terms : [];
      for (const root of [open(need, [x]), stated, ...charges]) {
        traverse(root, (node) => {
          const [a, b] = node.terms;
          if (node.kind === 'max' && a === ZERO && !mentions(b, (v) => v.label === '%result')) add(b);
          if (node.kind === 'power') add(b.kind === 'clog2' ? node : b);
          if (node.kind === 'log2' || node.kind === 'sqrt') add(node);
          if (node.kind === 'sqrt') add(a);
          if (node.kind === 'clog2' || node.kind === 'log2') add(minus(a, ONE));
          if (node.kind === 'measure' && readsIntegers(node.symbol as Measure)) add(unnamed(INT));
          return node.sort !== undefined;
        });
      }
      i++;
    }
    inner = open(rest, [inner.kind === 'arrow' ? x : unnamed(sort)]);
  }
  const given = new Map(
    args.flatMap((arg, i) =>
      arg.sort === INT || arg.sort === STRING || isArray(arg.sort) || arg.sort.kind === 'product'
        ? [[`%parameter${i}`, arg]]
        : [],
    ),
  );
  return found.flatMap((distance) => {
    const pairs = new Map<Term, Term>();
    mentions(distance.term, (v) => {
      if (given.get(v.label)?.sort === v.sort) pairs.set(v, given.get(v.label) as Term);
      return false;
    });
    const isSize = monomials(distance.term).every(([monomial]) => monomial === ONE || monomial.kind === 'measure');
    const term = replaced(distance.term, pairs);
    return isSize || (!term.ground && growsWithData(term)) ? [] : [{ ...distance, term }];
  });
}

/** The integers that `distances` subtract. A midpoint is rounded down only if the lower end is at least 0. */
export function lowerEnds(distances: readonly Distance[]): Term[] {
  const subtracted = distances.flatMap(({ term }) => monomials(term).filter(([, n]) => n.sign < 0));
  return subtracted.flatMap(([end]) => (isPath(end) && end.sort === INT ? [end] : []));
}

/** Without each term that is at least 0 only if another is, such as `n - 1` beside `n`. */
export function loosest(terms: readonly Term[]): Term[] {
  return terms.filter((term) => !terms.some((other) => constantOf(minus(other, term))?.sign === 1));
}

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
    const { tested, parameters, exits, isLoop } = owner;
    const steps = owner.calls.map((step) => ({ ...step, args: step.args.map((arg) => this.terms.atLeast(arg)) }));
    const calls = steps.map(({ args }) => args);
    const plain = (term: Term): Distance => ({ term, isPrecondition: false, isPassed: false });
    const ofRounds = ({ counts, needs }: Rounds = { counts: [], needs: [] }): Distance[] => [
      ...counts.map(plain),
      ...needs.map((term) => ({ ...plain(term), isPrecondition: true })),
    ];
    const found = tested.flatMap((distance): Distance[] => {
      const shrinking = this.shrinking(distance, owner);
      const goesOn = distance.isExit && (shrinking.length > 0 || !distance.isPrecondition);
      const rounds = goesOn ? roundsLeft(distance.term, parameters, steps) : undefined;
      owner.scales ||= rounds !== undefined;
      const linear = shrinking.filter(
        (each) => !rounds?.needs.length || each.isPrecondition === distance.isPrecondition,
      );
      const signless = rounds && distance.isPrecondition ? towardZero(distance.term, parameters, steps) : [];
      return [...linear, ...ofRounds(rounds), ...signless.map(plain)];
    });
    found.push(...ofRounds(remainders(parameters, steps)));
    found.push(...stalls(parameters, steps).map(plain));
    // What a callee costs at a counter is at most what it costs at the counter's limit.
    for (const passed of owner.distances.filter(({ term }) => term.kind === 'log2' || term.kind === 'sqrt'))
      for (const { term } of found.filter(({ isExit }) => isExit))
        found.push(...atLimit(passed.term, term, parameters).map(plain));
    const needed = found.filter(({ isIncidental }) => !isIncidental);
    const kept = this.isLean && needed.length > 0 ? needed : found;
    this.hasLeftOut ||= kept.length < found.length;
    return [...kept, ...(isLoop ? flagsOf(parameters, calls, exits).map(plain) : [])];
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
    return isLinear(term) && !index.ground ? [{ term, isPrecondition: false, isPassed: false }] : [];
  }

  /** A tested distance, if the recursive calls may shorten it. One that shrinks by 2 at a time is rounded up. */
  private shrinking(distance: Distance, owner: Owner): Distance[] {
    const { term, isPrecondition } = distance;
    const { parameters, calls } = owner;
    // No term names a record's field, so a loop that tests one depends on integers inside data.
    if (calls.length > 0 && mentions(term, ({ label }) => this.fields.has(label)))
      return [{ ...distance, isPrecondition: false, isPassed: true }];
    const differences = calls.map(({ args }) => minus(atArguments(term, parameters, args), term));
    const changes = differences.map(constantOf);
    const steps = changes.flatMap((change) => (change && change.sign < 0 ? [change.negated()] : []));
    const last = parameters.findLast((parameter) => mentions(term, (v) => v === parameter));
    const growsWithLast = monomials(term).some(([monomial, n]) => n.sign > 0 && mentions(monomial, (v) => v === last));
    const isUnclear = changes.includes(undefined) && (!isPrecondition || growsWithLast);
    const opposes = isPrecondition && !growsWithLast && changes.some((change) => !change || change.sign > 0);
    // A range that is walked from either end closes the gap on both sides.
    if (
      isPrecondition &&
      steps.length > 0 &&
      changes.some((change) => change?.sign === 1) &&
      !changes.includes(undefined)
    )
      return [{ ...distance, isPrecondition: false }, ...(opposes ? [] : [distance])];
    if (opposes || (steps.length === 0 && !isUnclear)) return [];
    this.steersRecursion ||= steps.length > 0 || !mentions(term, (v) => !parameters.includes(v));
    const isOuter = (v: Term): boolean => parameters.includes(v) || (!hasUnnamed(v) && !owner.bound.has(v.label));
    // A step that is itself a variable must be positive for the recursion to end.
    const strides = differences
      .filter(
        (change) => !isPrecondition && !change.ground && isLinear(change) && !mentions(change, (v) => !isOuter(v)),
      )
      .map((change) => ({ ...distance, term: minus(minus(ZERO, change), ONE), isPrecondition: true }));
    // If it is also tested, its sign says which end the recursion heads for.
    const directed = strides
      .filter((stride) => owner.tested.some((other) => constantOf(minus(other.term, stride.term))))
      .map((stride) => ({ ...distance, term: conditional(atLeast(stride.term, ZERO), max(ZERO, term), ZERO) }));
    // One stride for all calls divides the distance.
    const [change] = differences;
    const isSteady = strides.length === calls.length && new Set(differences).size === 1 && directed.length === 0;
    const isFixed = isSteady && calls.every(({ args }) => atArguments(change, parameters, args) === change);
    const divided = isFixed ? [{ ...distance, term: quot(minus(minus(term, change), ONE), minus(ZERO, change)) }] : [];
    if (isPrecondition || isUnclear) return [distance, ...strides, ...directed, ...divided];
    const least = steps.reduce((a, b) => (a.compare(b) < 0 ? a : b));
    return [{ ...distance, term: plus(term, constant(least.minus(Rational.one))) }];
  }
}
