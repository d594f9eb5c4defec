import { spend } from '../limits.js';
import { check } from '../refusal.js';
import { assume, type Context, checkScope, declare, Scope } from '../terms/context.js';
import { equal } from '../terms/facts.js';
import type { Cases, Datatype, Node, Term } from '../terms/node.js';
import { construct } from '../terms/terms.js';

/** Where one path through some `Cases` ends. */
export interface Path<Leaf> {
  leaf: Leaf;
  /** The outer context, then the pattern variables and the equation of each match passed. */
  context: Context;
  scrutinees: Term[];
  /** The pattern variables that are proper parts of the root. */
  parts: Term[];
}

export function withoutProjections(term: Term): Term {
  return term.kind === 'project' ? withoutProjections(term.terms[0]) : term;
}

/** The variables in scope where `path` ends, and the equations of its matches. */
export function quantified({ context }: Path<unknown>): { variables: Term[]; guards: Term[] } {
  const entries = context.since(Scope.empty());
  const variables = entries.filter(({ name, entry }) => name && (entry as Node).sort).map(({ entry }) => entry as Term);
  return { variables, guards: entries.filter(({ name }) => !name).map(({ entry }) => entry as Term) };
}

/** Checks that `cases` misses none, and gives its paths from left to right. */
export function pathsOf<Leaf>(cases: Cases<Leaf>, outer: Context, root: Term | undefined): Path<Leaf>[] {
  const walk = (node: Cases<Leaf>, context: Context, scrutinees: Term[], parts: Term[]): Path<Leaf>[] => {
    spend(4 * (scrutinees.length + parts.length));
    if ('leaf' in node) return [{ leaf: node.leaf, context, scrutinees, parts }];
    const { scrutinee, branches } = node;
    checkScope(context, scrutinee);
    const tags = scrutinee.sort.kind === 'data' ? (scrutinee.sort.symbol as Datatype).constructors : undefined;
    check(tags?.length === branches.length, 'a match needs one branch for each constructor');
    const whole = withoutProjections(scrutinee);
    const shrinks = whole === root || parts.includes(whole);
    return branches.flatMap(({ variables, body }, i) => {
      const inner = assume(
        declare(context, variables),
        equal(scrutinee, construct(tags[i], scrutinee.sort, variables)),
      );
      return walk(body, inner, [...scrutinees, scrutinee], shrinks ? [...parts, ...variables] : parts);
    });
  };
  return walk(cases, outer, [], []);
}
