import type { Goal } from '../../kernel/rules/judgment.js';
import { declare } from '../../kernel/terms/context.js';
import type { Term, Type } from '../../kernel/terms/node.js';
import { open } from '../../kernel/terms/substitution.js';
import { variable } from '../../kernel/terms/terms.js';
import { arrowParts, TRUE, ZERO } from '../../kernel/terms/types.js';
import { type Expectation, expecting } from './expressions.js';
import { coreOf, type Derived, type Search } from './search.js';
import { synthesizeFunction } from './synthesis.js';
import { close, exploreBody, isFork } from './tails.js';

/** Derives a `fun` at the type that is expected of it, or else at the least one that its body allows. */
export function deriveFunction(search: Search, goal: Goal, expected: Expectation): Derived {
  const type = (expected.args.length === 0 && expected.type) || synthesizeFunction(search, goal, expected);
  const e = coreOf(goal);
  const name = search.freshName('function', goal.context, e.at);
  if (search.isRehearsing) return assumed(goal, type, name);

  if (type.kind === 'forall') {
    const isTaken = search.programNames.has(type.label) || goal.context.find(type.label);
    const ghost = isTaken ? search.freshName(type.label, goal.context) : type.label;
    const application = search.start('TPabs', goal, { type, ghost, name });
    const below = open(type.types[1], [variable(ghost, type.types[0])]);
    return application.give(deriveFunction(search, application.goals[0], expecting(below))).conclusion;
  }
  const application = search.start('TAbs', goal, { type, name });
  const { argument, result, ensures, left } = arrowParts(type);
  const x = variable(e.kind === 'fun' ? e.name : '', argument);
  search.previews = new Map();
  const body = deriveBody(search, application.goals[0], {
    type: open(result, [x]),
    fact: (y) => open(ensures, [x, y]),
    left: (y) => open(left, [x, y]),
  });
  return application.give(body).conclusion;
}

/** A rehearsal needs a function's type, but not the derivation of its body, which would double the work at each nesting. */
function assumed(goal: Goal, type: Type, name: string): Derived {
  const subject = variable(name, type);
  const step = { rule: 'TAbs', premises: [], ghosts: [], witnesses: [], at: [0, 0, 0, 0] as const };
  return { context: declare(goal.context, [subject]), output: ZERO, subject, type, isValue: true, goal, step };
}

/** What a body must end with, given a term for its value. */
export interface Outcome {
  type: Type;
  fact(value: Term): Term;
  left(value: Term): Term;
}

/** Derives an expression in tail position: each branch is checked against the outcome by itself. */
export function deriveBody(search: Search, goal: Goal, outcome: Outcome): Derived {
  const tail = exploreBody(search, goal, expecting(outcome.type));
  const settle = (leaf: Derived): Derived => {
    const [left, fact] = [outcome.left(leaf.subject), outcome.fact(leaf.subject)];
    const dropped = leaf.output === left ? leaf : search.wrap(leaf, 'TDrop', { term: left });
    return fact === TRUE ? dropped : search.wrap(dropped, 'TImply', { terms: [fact] });
  };
  if (!isFork(tail.end)) return close(search, tail, { variables: [], facts: [], finish: settle });
  const result = variable(search.freshName('result', goal.context), outcome.type);
  return close(search, tail, {
    variables: [result],
    facts: [outcome.fact(result)].filter((fact) => fact !== TRUE),
    finish: (leaf) => settle(search.wrap(leaf, 'TRename', { name: result.label })),
  });
}
