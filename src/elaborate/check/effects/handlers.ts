import type { Span } from '../../../syntax/diagnostic.js';
import type { Case, Expr, Pattern } from '../../../syntax/tree.js';
import { reject } from '../../errors.js';
import { MADE_UP } from '../../names.js';
import { exn, type MlType } from '../../types/ml-types.js';
import type { Checker } from '../checker.js';
import { checkCases } from '../data/patterns.js';
import { checkExpression, checkMatch } from '../expressions.js';
import { newVariable, type Typed, use } from '../typed.js';
import { noteHandler } from './exceptions.js';

/** `try`, and a `match` with `exception` cases. What no case takes is raised again. */

/** The alternatives of `pattern` that are for exceptions, or those that are for values. */
function alternativesFor(exceptions: boolean, pattern: Pattern): Pattern | undefined {
  if (pattern.kind === 'exception') return exceptions ? pattern.pattern : undefined;
  if (pattern.kind !== 'or') return exceptions ? undefined : pattern;
  const alternatives = pattern.alternatives.flatMap((each) => alternativesFor(exceptions, each) ?? []);
  return alternatives.length > 1 ? { ...pattern, alternatives } : alternatives[0];
}

function casesFor(exceptions: boolean, cases: Case[]): Case[] {
  return cases.flatMap((each) => {
    const pattern = alternativesFor(exceptions, each.pattern);
    return pattern ? [{ ...each, pattern }] : [];
  });
}

export const hasExceptionCase = (cases: Case[]): boolean => casesFor(true, cases).length > 0;

function handled(
  checker: Checker,
  attempt: Typed,
  onReturn: (value: Typed) => Typed,
  cases: Case[],
  type: MlType,
  at: Span,
): Typed {
  const [name, caught] = [newVariable(MADE_UP, attempt.type), newVariable(MADE_UP, exn)];
  const returned = onReturn(use(name, attempt.at));
  const scrutinee = use(caught, at);
  const typed = checkCases(
    checker,
    { cases, at, mayMiss: true },
    { scrutinee: exn, result: type },
    'program',
    checkExpression,
  );
  const otherwise: Typed = { kind: 'fail', message: 'an exception', raised: scrutinee, at, type };
  caught.name = typed.match.root.name ?? MADE_UP;
  const handler: Typed = { kind: 'match', scrutinee, ...typed, otherwise, at, type };
  return { kind: 'try', attempt, name, returned, caught, handler, at, type };
}

export function checkTry(
  checker: Checker,
  { scrutinee, cases, at }: Expr & { kind: 'match' | 'try' },
  type: MlType,
): Typed {
  noteHandler(checker, at);
  return handled(checker, checkExpression(checker, scrutinee, type), (value) => value, cases, type, at);
}

export function checkHandlingMatch(checker: Checker, attempt: Typed, cases: Case[], type: MlType, at: Span): Typed {
  noteHandler(checker, at);
  const forValues = casesFor(false, cases);
  if (forValues.length === 0)
    reject('ill-formed', at, 'this match has cases only for exceptions', { hint: 'use `try`' });
  return handled(
    checker,
    attempt,
    (value) => checkMatch(checker, value, forValues, type, at),
    casesFor(true, cases),
    type,
    at,
  );
}
