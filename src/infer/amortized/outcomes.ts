import type { Core } from '../../elaborate/core.js';
import { integer } from '../../kernel/terms/arithmetic.js';
import { and, equal, not, or, truth } from '../../kernel/terms/facts.js';
import type { Term } from '../../kernel/terms/node.js';
import { OPERATORS } from '../../kernel/terms/operators.js';
import { arrayLength, construct, field, project, tuple } from '../../kernel/terms/terms.js';
import { BOOL, FALSE, TRUE } from '../../kernel/terms/types.js';

/**
 * Says exactly what a function that calls nothing may return, by running it on terms. No template over whole trees can
 * tell what a rotation does to their ranks; with this fact, its caller works that out. For `let left = function Leaf ->
 * Leaf | Node (l, _, _) -> l`, it is that `t` and `r` are both `Leaf`, or that `t` is a `Node` whose first field is `r`.
 */

const MOST_PATHS = 16;

/** A value that an expression has if `condition` holds. It has none if no term describes it. */
interface Outcome {
  condition: Term;
  value: Term | undefined;
}

type Names = ReadonlyMap<string, Term>;

function just(value: Term | undefined): Outcome[] {
  return [{ condition: TRUE, value }];
}

function given(condition: Term, outcomes: () => Outcome[]): Outcome[] {
  return condition === FALSE
    ? []
    : outcomes().map((each) => ({ ...each, condition: and([condition, each.condition]) }));
}

function followedBy(first: Outcome[], next: (value: Term) => Outcome[]): Outcome[] {
  if (first.length > MOST_PATHS) return just(undefined);
  return first.flatMap(({ condition, value }) => given(condition, () => (value ? next(value) : just(undefined))));
}

function ofParts(parts: Core[], names: Names, build: (values: Term[]) => Outcome[], done: Term[] = []): Outcome[] {
  const next = parts[done.length];
  return next
    ? followedBy(outcomesOf(next, names), (value) => ofParts(parts, names, build, [...done, value]))
    : build(done);
}

function outcomesOf(e: Core, names: Names): Outcome[] {
  switch (e.kind) {
    case 'variable':
      return just(names.get(e.name)?.sort === e.sort ? names.get(e.name) : undefined);
    case 'integer':
      return just(integer(e.value));
    case 'boolean':
      return just(truth(e.value));
    case 'fail':
      return [];
    case 'tick':
      return outcomesOf(e.body, names);
    case 'tuple':
      return ofParts(e.parts, names, (values) => just(tuple(values)));
    case 'construct':
      return ofParts(e.parts, names, (values) => just(construct(e.tag, e.sort, values)));
    case 'project':
      return followedBy(outcomesOf(e.tuple, names), (value) => just(project(value, e.index)));
    case 'let':
      return followedBy(outcomesOf(e.bound, names), (value) => outcomesOf(e.body, new Map(names).set(e.name, value)));
    case 'operate': {
      if (e.operator === 'raise') return [];
      const subject = e.operator === 'Array.length' ? arrayLength : OPERATORS.get(e.operator)?.subject;
      return ofParts(e.parts, names, ([a, b]) => {
        const value = subject?.(a, b);
        return value || e.sort !== BOOL ? just(value) : [TRUE, FALSE].flatMap(just);
      });
    }
    case 'if':
      return followedBy(outcomesOf(e.condition, names), (test) => [
        ...given(test, () => outcomesOf(e.whenTrue, names)),
        ...given(not(test), () => outcomesOf(e.whenFalse, names)),
      ]);
    case 'match':
      return followedBy(outcomesOf(e.scrutinee, names), (value) =>
        e.branches.flatMap(({ tag, names: own, body }) => {
          const fields = own.map((_, i) => field(tag, i, value));
          const inner = new Map([...names, ...own.map((name, i) => [name, fields[i]] as const)]);
          return given(equal(value, construct(tag, value.sort, fields)), () => outcomesOf(body, inner));
        }),
      );
    default:
      return just(undefined);
  }
}

/** The fact that `result` is a value of `body`, which is over `values`; nothing if terms cannot say that briefly. */
export function exactFact(body: Core, values: readonly Term[], result: Term): Term | undefined {
  const outcomes = outcomesOf(body, new Map(values.map((value) => [value.label, value])));
  const cases = outcomes.flatMap(({ condition, value }) => (value ? [and([condition, equal(result, value)])] : []));
  return cases.length === outcomes.length && cases.length <= MOST_PATHS ? or(cases) : undefined;
}
