import type { Span } from '../../../syntax/diagnostic.js';
import type { Case, Pattern } from '../../../syntax/tree.js';
import { hasNode } from '../../../syntax/walk.js';
import { notModelled } from '../../errors.js';
import { MADE_UP } from '../../names.js';
import type { Output } from '../../output.js';
import { compound, type MlType, unit } from '../../types/ml-types.js';
import type { Checker } from '../checker.js';
import { heldIn, newVariable, type Step, type Typed, unitValue } from '../typed.js';

/**
 * A lazy value is a function of `()`, and is charged at each forcing. OCaml runs it only once, which costs no more so
 * long as no tick gives back.
 */

export function noteLazy(output: Output, at: Span): void {
  if (output.givesBack) notModelled({ reason: 'a lazy value in a program whose costs can be negative', at });
  output.hasLazy = true;
}

/** `check` gives the body, at the type that forcing is to give. */
export function checkLazy(checker: Checker, type: MlType, at: Span, check: (result: MlType) => Typed): Typed {
  noteLazy(checker.output, at);
  const [argument, result] = checker.expectArrow('', type, at);
  checker.expect(argument, unit, at);
  return { kind: 'fun', parameters: [newVariable(MADE_UP, unit)], body: check(result), isLazy: true, at, type };
}

export function forced(callee: Typed, type: MlType, at: Span): Typed {
  return { kind: 'apply', callee, operands: [unitValue(at)], isForcing: true, at, type };
}

export const UNCERTAIN_FORCING = 'a `lazy` pattern that a match may or may not force';

export const hasLazy = (pattern: Pattern): boolean =>
  pattern.kind !== 'variable' && hasNode(pattern, ({ kind }) => kind === 'lazy');

/** Whether it is `pattern -> .`, which the parser reads as an `assert false` with no `assert`. OCaml compiles no such case. */
export const isRefutation = ({ body }: Case): boolean =>
  body.kind === 'assert' && body.condition.at.line === body.at.line && body.condition.at.column === body.at.column;

const isName = ({ kind }: Pattern): boolean => kind === 'variable' || kind === 'wildcard';

/** The pattern for what is forced, and the one that is left for the lazy value itself. */
function split(pattern: Pattern): [inside: Pattern, outside: Pattern] {
  const anything: Pattern = { kind: 'wildcard', at: pattern.at };
  if (pattern.kind === 'lazy') return [pattern.pattern, anything];
  if (pattern.kind !== 'as') return [anything, pattern];
  const [inside, outside] = split(pattern.pattern);
  return [inside, { ...pattern, pattern: outside }];
}

/** The patterns as rows, if they force only the value in one `column`, and that before they test anything. */
export function soleForcing(patterns: Pattern[]): { rows: Pattern[][]; width: number; column: number } | undefined {
  const [first] = patterns;
  const width = first.kind === 'tuple' ? first.parts.length : 0;
  const columnsOf = (pattern: Pattern): Pattern[] | undefined => {
    if (width === 0) return [pattern];
    if (pattern.kind === 'wildcard') return Array(width).fill(pattern);
    return pattern.kind === 'tuple' && pattern.parts.length === width ? pattern.parts : undefined;
  };
  const rows = patterns.map((pattern) => columnsOf(pattern) ?? []);
  const column = rows[0].findIndex(hasLazy);
  const isFirstTest = (row: Pattern[]): boolean => row.length > 0 && row.slice(0, column).every(isName);
  if (column < 0 || !rows.every(isFirstTest)) return undefined;
  const hasOther = rows.some((row) => row.toSpliced(column, 1, ...split(row[column])).some(hasLazy));
  return hasOther ? undefined : { rows, width, column };
}

/**
 * Takes `lazy` out of the patterns of a match that is sure to force one value before it tests anything:
 *
 *     match s, n with lazy Nil, _ -> a | t, 0 -> b      becomes      match force s, (s, n) with Nil, (_, _) -> a | _, (t, 0) -> b
 *
 * Any other match keeps its `lazy` patterns, for its decision tree to force.
 */
export function withoutLazyPatterns(
  checker: Checker,
  scrutinee: Typed,
  cases: Case[],
): { steps: Step[]; scrutinee: Typed; cases: Case[] } | undefined {
  const sole = soleForcing(cases.map(({ pattern }) => pattern));
  if (!sole || isRefutation(cases[0])) return undefined;
  const { rows, width, column } = sole;
  const { at } = scrutinee;
  noteLazy(checker.output, at);
  const steps: Step[] = [];
  const held = (value: Typed): Typed => heldIn(steps, value);
  const types = width > 0 ? checker.expectHead('*', width, scrutinee.type, at) : [scrutinee.type];
  const whole =
    width > 0 && scrutinee.kind === 'tuple' ? { ...scrutinee, parts: scrutinee.parts.map(held) } : held(scrutinee);
  let suspended = whole;
  if (width > 0)
    suspended =
      whole.kind === 'tuple'
        ? whole.parts[column]
        : { kind: 'project', index: column, tuple: whole, at, type: types[column] };
  const [argument, result] = checker.expectArrow('', types[column], at);
  checker.expect(argument, unit, at);
  const parts = [forced(suspended, result, at), whole];
  const forcing = cases.map((each, i): Case => {
    const [inside, outside] = split(rows[i][column]);
    const rest: Pattern = width > 0 ? { kind: 'tuple', parts: rows[i].with(column, outside), at: each.at } : outside;
    return { ...each, pattern: { kind: 'tuple', parts: [inside, rest], at: each.pattern.at } };
  });
  return { steps, scrutinee: { kind: 'tuple', parts, at, type: compound('*', [result, whole.type]) }, cases: forcing };
}
