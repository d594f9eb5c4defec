import { withinLimits } from '../../arith/algebra/budget.js';
import { mentions } from '../../arith/algebra/subterms.js';
import { children } from '../../elaborate/children.js';
import type { Core } from '../../elaborate/core.js';
import { constantOf, integer, min, minus } from '../../kernel/terms/arithmetic.js';
import { and, not, or, truth } from '../../kernel/terms/facts.js';
import type { Term, Type } from '../../kernel/terms/node.js';
import { LENGTH_OPERATORS, OPERATORS } from '../../kernel/terms/operators.js';
import { arrayLength, project, tuple, variable } from '../../kernel/terms/terms.js';
import { BOOL, FALSE, INT, TRUE } from '../../kernel/terms/types.js';
import { replaced } from '../../search/terms/parts.js';
import { endingsOf } from './calls.js';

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

  define(name: string, bound: Core): void {
    const value = this.of(bound);
    this.values.set(name, hasUnnamed(value) ? undefined : value);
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
    let term: Term | undefined;
    const operator = e.kind === 'operate' && (LENGTH_OPERATORS.get(e.operator) ?? OPERATORS.get(e.operator));
    if (operator) term = withinLimits(() => operator.subject?.(...parts()));
    if (e.kind === 'if' && e.sort === BOOL) term = junction(parts());
    return term && term.height < LARGEST_TERM && term.terms.length < LARGEST_TERM ? term : unnamed(e.sort);
  }
}

/** The `&&` or the `||` that was compiled to this `if`. */
function junction([condition, whenTrue, whenFalse]: Term[]): Term | undefined {
  if (whenFalse === FALSE) return and([condition, whenTrue]);
  if (whenTrue === TRUE) return or([condition, whenFalse]);
  return whenTrue === FALSE ? and([not(condition), whenFalse]) : undefined;
}
