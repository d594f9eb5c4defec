import { contains, subterms } from '../../arith/algebra/subterms.js';
import { equationFor } from '../../arith/conditions/equations.js';
import { arrowOver, forallOver, lambdaOver } from '../../elaborate/binders.js';
import { subexpressions } from '../../elaborate/children.js';
import type { Definition, Program } from '../../elaborate/core.js';
import { claimsOf } from '../../elaborate/selection.js';
import { minus, ONE, plus } from '../../kernel/terms/arithmetic.js';
import { and, atLeast, conditional, equal, implies, or } from '../../kernel/terms/facts.js';
import type { Measure, Term, Type } from '../../kernel/terms/node.js';
import { open, substitute } from '../../kernel/terms/substitution.js';
import { apply, lambda, measure, project, variable } from '../../kernel/terms/terms.js';
import { arrowParts, BOOL, FALSE, INT, mapping, predicate, TRUE, ZERO } from '../../kernel/terms/types.js';
import { measuresOf, zeroOf } from './template.js';

/**
 * What `List.filter`, `List.partition` and `List.map` can say beyond their inferred types: how many elements pass the
 * test, and the exact sizes of the results. It takes ghosts, which go in front. At their plain values the type is the
 * inferred one again, so only a caller that asks for more has more to reason about.
 */

const [EXACT, PASSES, FAILS, SIZE, SIZED] = ['exact%', 'passes%', 'fails%', 'size%', 'sized%'];
const TESTS = ['List.filter', 'List.partition'];
const MAP = 'List.map';

export function isExactGhost({ kind, label }: Type): boolean {
  return kind === 'forall' && [EXACT, PASSES, FAILS, SIZE, SIZED].includes(label);
}

function plainValue(sort: Type): Term {
  return sort === BOOL ? FALSE : (zeroOf(sort) as Term);
}

export function plainType(type: Type): Type {
  return isExactGhost(type) ? plainType(open(type.types[1], [plainValue(type.types[0])])) : type;
}

/** The definitions whose claims may need the exact types, and the library's functions that are to have them. */
export function exactUses({ declarations }: Program): { askers: Set<Definition>; asked: Set<Definition> } {
  const definitions = declarations.flatMap((each) => (each.kind === 'definitions' ? each.definitions : []));
  const byName = new Map(definitions.map((each) => [each.name, each]));
  const sumsUp = (each: Definition): boolean =>
    each.origin !== 'prelude' && claimsOf(each).some((claim) => contains(claim, ({ kind }) => kind === 'lambda'));
  const [askers, asked] = [new Set<Definition>(), new Set<Definition>()];
  for (const user of definitions.filter((each) => each.origin !== 'prelude' && claimsOf(each).length > 0)) {
    const callees = subexpressions(user.body).flatMap((e) => (e.kind === 'variable' && byName.get(e.name)) || []);
    const among = (names: string[]): Definition[] =>
      callees.filter(({ origin, displayName }) => origin === 'prelude' && names.includes(displayName));
    // With no total to speak of, a count helps only beside another.
    const wanted = [user, ...callees].some(sumsUp)
      ? among([...TESTS, MAP])
      : among(TESTS).length > 1
        ? among(TESTS)
        : [];
    for (const callee of wanted) asked.add(callee);
    if (wanted.length > 0) askers.add(user);
  }
  return { askers, asked };
}

/** `type`, with `fact` added to what its arrow at `depth` ensures. `parameter` changes the first arrow's argument. */
function ensuring(
  type: Type,
  depth: number,
  fact: (x: Term, y: Term) => Term,
  parameter = (own: Type): Type => own,
): Type {
  if (type.kind === 'forall') {
    const ghost = variable(type.label, type.types[0]);
    return forallOver(
      ghost,
      open(type.terms[0], [ghost]),
      ensuring(open(type.types[1], [ghost]), depth, fact, parameter),
    );
  }
  const parts = arrowParts(type);
  const [x, y] = [variable(`%given${depth}`, parts.argument), variable(`%result${depth}`, parts.result)];
  const result = open(parts.result, [x]);
  return arrowOver(x, y, {
    label: parts.label,
    argument: parameter(parts.argument),
    requires: open(parts.requires, [x]),
    need: open(parts.need, [x]),
    result: depth === 0 ? result : ensuring(result, depth - 1, fact),
    ensures: and([open(parts.ensures, [x, y]), depth === 0 ? fact(x, y) : TRUE]),
    left: open(parts.left, [x, y]),
  });
}

/** The inferred `type` of one of the three, with the ghosts and facts that make it exact. */
export function exactType({ displayName, sort }: Definition, type: Type, measures: readonly Measure[]): Type {
  const applied = (name: string, list: Term, ...before: Term[]): Term =>
    measure(measures.find((each) => each.name === name) as Measure, list.sort.types, [...before, list]);
  const [element, made] = sort.types[0].types;
  const exact = variable(EXACT, BOOL);
  const quantified = (ghosts: Term[], given: (x: Term, y: Term) => Term, fact: (xs: Term, r: Term) => Term): Type =>
    [exact, ...ghosts].reduceRight(
      (body, ghost) => forallOver(ghost, TRUE, body),
      ensuring(
        type,
        1,
        (xs, r) => implies(exact, fact(xs, r)),
        (own) => ensuring(own, 0, given),
      ),
    );
  if (displayName === MAP) {
    const [size, sized] = [variable(SIZE, mapping(made)), variable(SIZED, mapping(element))];
    return quantified(
      [size, sized],
      (x, y) => equal(apply(size, y), apply(sized, x)),
      (xs, r) => equal(applied('total', r, size), applied('total', xs, sized)),
    );
  }
  const [passes, fails] = [PASSES, FAILS].map((name) => variable(name, predicate(element)));
  const x = variable('%element', element);
  const count = (test: Term, list: Term, yes = ONE, no = ZERO): Term =>
    applied('total', list, lambdaOver(x, conditional(apply(test, x), yes, no)));
  const drawn = (test: Term, xs: Term, part: Term): Term =>
    and([atLeast(count(test, xs), applied('length', part)), equal(count(test, part, ZERO, ONE), ZERO)]);
  return quantified(
    [passes, fails],
    (value, answer) => and([implies(answer, apply(passes, value)), or([answer, apply(fails, value)])]),
    (xs, r) =>
      r.sort.kind === 'product'
        ? and([drawn(passes, xs, project(r, 0)), drawn(fails, xs, project(r, 1))])
        : and([drawn(passes, xs, r), atLeast(plus(applied('length', r), count(fails, xs)), applied('length', xs))]),
  );
}

/** The arguments for which a function of this type may give `answer`, as far as its fact says. */
export function whereGives(test: Type, answer: Term): Term {
  const { argument, ensures } = arrowParts(test);
  const x = variable('%argument', argument);
  return lambdaOver(x, open(ensures, [x, answer]));
}

/** `term`, with the equations of the measures that are applied to constructors. */
function unfolded(term: Term): Term {
  for (const call of subterms(term)) {
    if (call.kind !== 'measure' || call.loose > 0 || (call.symbol as Measure).rank) continue;
    const equation = equationFor(call, (part) => part);
    if ('rightSide' in equation) return unfolded(substitute(term, [call], [equation.rightSide()]));
  }
  return term;
}

/** A size of the results of the function type `given` that its fact settles, and what it is for each argument. */
function exactSizes(given: Type, measures: readonly Measure[]): [size: Term, sized: Term] | undefined {
  const { argument, result, ensures } = arrowParts(given);
  const [x, y] = [variable('%argument', argument), variable('%result', result)];
  const fact = open(ensures, [x, y]);
  const facts = fact.kind === 'and' ? fact.terms : [fact];
  const isFree = (term: Term): boolean => !subterms(term).has(y);
  for (const size of y.sort === INT ? [y] : measuresOf(measures, y)) {
    const values = facts.flatMap(({ kind, terms }) => {
      if (kind === 'zero') return [minus(size, terms[0]), plus(size, terms[0])];
      return kind === 'equal' && terms.includes(y) ? terms.map((side) => substitute(size, [y], [side])) : [];
    });
    const value = values.find(isFree);
    if (value) return [lambdaOver(y, size), lambdaOver(x, unfolded(value))];
  }
  return undefined;
}

/** A value for the ghost at the front of `type`. `given` is the type of the function argument, if it is to be exact. */
export function exactGhost(
  { label, types: [sort] }: Type,
  given: Type | undefined,
  measures: readonly Measure[],
): Term {
  if (given?.kind !== 'arrow') return plainValue(sort);
  if (label === EXACT) return TRUE;
  if (label === PASSES || label === FAILS) return whereGives(given, label === PASSES ? TRUE : FALSE);
  return exactSizes(given, measures)?.[label === SIZE ? 0 : 1] ?? lambda(sort.types[0], ZERO);
}
