import { withinLimits } from '../../arith/algebra/budget.js';
import { mentions } from '../../arith/algebra/subterms.js';
import { children } from '../../elaborate/children.js';
import type { Core } from '../../elaborate/core.js';
import { constantOf, integer, min, minus, plus } from '../../kernel/terms/arithmetic.js';
import { and, not, or, truth } from '../../kernel/terms/facts.js';
import type { Term, Type } from '../../kernel/terms/node.js';
import { LENGTH_OPERATORS, OPERATORS } from '../../kernel/terms/operators.js';
import { open } from '../../kernel/terms/substitution.js';
import { arrayLength, project, tuple, variable } from '../../kernel/terms/terms.js';
import { arrowParts, BOOL, FALSE, INT, TRUE } from '../../kernel/terms/types.js';
import { conjuncts, replaced } from '../../search/terms/parts.js';
import { zeroOf } from '../../search/terms/template.js';
import { asCall, endingsOf } from './calls.js';

/** Reads terms off the code: after `let m = n - 1`, the expression `m + m` is the term `2 * n - 2`. */

const UNNAMED = '%unnamed';
const DEEPEST_EXPRESSION = 20;
/** A term with more levels or more parts is of no use as a size or a guard. */
const LARGEST_TERM = 8;

/** Stands for a value that no term describes, such as the result of a call. */
export function unnamed(sort: Type): Term {
  return variable(UNNAMED, sort);
}

export function hasUnnamed(term: Term): boolean {
  return mentions(term, ({ label }) => label === UNNAMED);
}

/** `term`, which is over `parameters`, at a call with `args`. */
export function atArguments(term: Term, parameters: readonly Term[], args: readonly Term[]): Term {
  return replaced(term, new Map(parameters.map((x, i) => [x, args[i]?.sort === x.sort ? args[i] : unnamed(x.sort)])));
}

/** The terms for the `let`s that a walk over the code has passed. */
export class CodeTerms {
  private readonly values = new Map<string, Term | undefined>();

  /** For an integer that is one of several, of which the others are greater by constants: the least. */
  private readonly floors = new Map<Term, Term>();
  private readonly lengths = new Map<Term, Term>();

  /** With `typeOf`, a call has a term if its callee's type says what it gives, as that of `List.length` does. */
  constructor(private readonly typeOf: (callee: Core) => Type | undefined = () => undefined) {}

  define(name: string, bound: Core): void {
    // The result of a call keeps its name, which costs less in a side condition than what it is equal to.
    const value = bound.kind === 'apply' ? unnamed(bound.sort) : this.of(bound);
    this.name(name, value);
    const own = variable(name, bound.sort);
    const length = bound.kind === 'operate' && bound.operator === 'Array.make' ? this.of(bound.parts[0]) : undefined;
    if (length && !hasUnnamed(length)) this.lengths.set(arrayLength(own), length);
    const choices =
      bound.sort === INT && bound.kind === 'if' ? endingsOf(bound).map((each) => this.atLeast(this.of(each))) : [];
    if (choices.length > 0 && choices.every((each) => !hasUnnamed(each) && constantOf(minus(each, choices[0]))))
      this.floors.set(
        own,
        choices.reduce((a, b) => min(a, b)),
      );
  }

  protected name(name: string, value: Term): void {
    this.values.set(name, hasUnnamed(value) ? undefined : value);
  }

  /** `term` with each such integer at its least. */
  atLeast(term: Term): Term {
    return replaced(term, this.floors);
  }

  lengthOf(array: Term): Term {
    return this.lengths.get(arrayLength(array)) ?? arrayLength(array);
  }

  of(e: Core, depth = 0): Term {
    const parts = (): Term[] => children(e).map((part) => this.of(part, depth + 1));
    if (depth > DEEPEST_EXPRESSION) return unnamed(e.sort);
    if (e.kind === 'variable' && !e.typeArguments?.length) {
      // Another branch may have had this name for something else.
      const value = this.values.get(e.name);
      return value?.sort === e.sort ? value : variable(e.name, e.sort);
    }
    if (e.kind === 'integer') return integer(e.value);
    if (e.kind === 'boolean') return truth(e.value);
    if (e.kind === 'tuple') return tuple(parts());
    if (e.kind === 'project') return project(parts()[0], e.index);
    if (e.kind === 'tick') return parts()[0];
    if (e.kind === 'operate' && e.operator === 'Array.length') return this.lengthOf(parts()[0]);
    if (e.kind === 'let' && e.sort === INT) {
      this.define(e.name, e.bound);
      const value = this.of(e.body, depth + 1);
      return mentions(value, ({ label }) => label === e.name) ? unnamed(INT) : value;
    }
    let term: Term | undefined;
    if (e.kind === 'if' && isShift(e)) term = this.of(e.whenTrue, depth + 1);
    if (e.kind === 'apply' && e.sort === INT) term = this.resultOf(e, depth);
    const operator = e.kind === 'operate' && (LENGTH_OPERATORS.get(e.operator) ?? OPERATORS.get(e.operator));
    if (operator) term = withinLimits(() => operator.subject?.(...parts()));
    if (e.kind === 'if' && e.sort === BOOL) term = junction(parts());
    return term && term.height < LARGEST_TERM && term.terms.length < LARGEST_TERM ? term : unnamed(e.sort);
  }

  private resultOf(call: Core, depth: number): Term | undefined {
    let head = call;
    while (head.kind === 'apply') head = head.callee;
    let type = this.typeOf(head);
    const result = variable('%result', INT);
    let fact = TRUE;
    for (const arg of asCall(call)?.args ?? []) {
      while (type?.kind === 'forall') type = open(type.types[1], [zeroOf(type.types[0]) ?? unnamed(type.types[0])]);
      if (type?.kind !== 'arrow' || type.types[0] !== arg.sort) return undefined;
      const [{ ensures, result: rest }, x] = [arrowParts(type), this.of(arg, depth + 1)];
      if (rest === INT) fact = open(ensures, [x, result]);
      type = open(rest, [x]);
    }
    return conjuncts(fact)
      .flatMap(({ kind, terms }) => (kind === 'zero' ? [minus(result, terms[0]), plus(result, terms[0])] : []))
      .find((value) => value.sort === INT && !mentions(value, (v) => v === result));
  }
}

/** Whether this is what a shift to the right is compiled to. It divides, if the number is not negative. */
export function isShift({ condition, whenTrue, whenFalse }: Core & { kind: 'if' }): boolean {
  const is = (e: Core, ...operators: string[]): boolean => e.kind === 'operate' && operators.includes(e.operator);
  return is(condition, '>=') && is(whenTrue, '/') && is(whenFalse, '/', 'lsr');
}

/** An `if` of truth values, as the `&&` or the `||` that was compiled to it if there was one. */
function junction([condition, whenTrue, whenFalse]: Term[]): Term {
  if (whenFalse === FALSE) return and([condition, whenTrue]);
  if (whenTrue === TRUE) return or([condition, whenFalse]);
  if (whenTrue === FALSE) return and([not(condition), whenFalse]);
  return or([and([condition, whenTrue]), and([not(condition), whenFalse])]);
}
