import type { Core } from '../../elaborate/core.js';
import type { Theorem, Theory } from '../../kernel/logic/theory.js';
import type { Line } from '../../kernel/logic/witness.js';
import type { Scopes } from '../../kernel/rules/control.js';
import type { Goal, Scheme } from '../../kernel/rules/judgment.js';
import type { Sense } from '../../kernel/rules/senses.js';
import type { Context } from '../../kernel/terms/context.js';
import type { Measure, Term, Type } from '../../kernel/terms/node.js';
import type { Diagnostic } from '../../syntax/diagnostic.js';

/** A definition with the type that is to be derived for it. The type may have unknown coefficients. */
export interface Member extends Scheme {
  name: string;
  body: Core;
  /** What evaluating the body may cost, and a fact of its value under one binder. Neither is used in a recursive group. */
  cost: Term;
  fact: Term;
}

/** Finds the types that the syntax does not settle. Inference supplies it. */
export interface Oracle {
  /**
   * A type for each of a group of local functions that are recursive, take a function, or have a hole in their
   * signature. `bound.binding` has what is written. The types may have unknown coefficients.
   */
  localTypes(scopes: Scopes, bindings: { name: string; bound: Core }[], recursive: boolean): Type[] | undefined;
  /** A term for the ghost at the front of `type`, which the goal's expression has and applies to `args`. */
  ghost(goal: Goal, type: Type, args: readonly Core[]): Term | undefined;
}

/** What a search may draw on. */
export interface Environment {
  theory: Theory;
  sense: Sense;
  /** Whether some tick gives back in the code that gets a lower bound. */
  givesBack: boolean;
  /** Those in scope, for templates. */
  measures: readonly Measure[];
  /** The lemmas so far, with the least value of each measure among them. */
  lemmas(): Iterable<Theorem>;
  /** A quick try at a side condition, to guide a choice. */
  holds(context: Context, goal: Term): boolean;
  oracle?: Oracle;
  /** For each instance of a lemma that a proof step has cited, the line that gives it. */
  citations: Map<Term, Line>;
  /** Whether derivations say what is known of the lengths of strings. */
  knowsLengths: boolean;
  /** Whether the library's functions are used at their exact types. */
  isExact?: boolean;
}

/**
 * What to do where a term must be chosen. `guess` takes the likeliest. `solve` makes a template for each ghost that no
 * function argument settles, and `solve-all` for every ghost and for the cost of every function without a signature.
 */
export type Strategy = 'guess' | 'solve' | 'solve-all';

/** The search cannot go on, though the program is well-formed. */
export class SearchFailure extends Error {
  readonly diagnostic: Diagnostic;

  constructor(diagnostic: Omit<Diagnostic, 'severity'>) {
    super(diagnostic.message);
    this.diagnostic = { severity: 'error', ...diagnostic };
  }
}
