import type { Constructor, Type } from '../../../kernel/terms/node.js';
import type { Rational } from '../../../kernel/terms/rational.js';
import type { Span } from '../../../syntax/diagnostic.js';
import type { Core, Definition, Hint } from '../../core.js';

/**
 * The core language with its effects in a row (A-normal form). All that can tick, raise, call, read or write is a
 * statement of its own, and what is left, a *pure* expression, gives the same value whenever it is evaluated. Every name
 * is bound once in a group of definitions.
 */
export interface Block {
  statements: Statement[];
  result: Core;
}

export interface Named {
  name: string;
  sort: Type;
}

export interface Branch {
  tag?: Constructor;
  fields: Named[];
  /** With none, the statements after the fork go on here. Then every other branch fails. */
  block?: Block;
}

export type Statement = { at: Span } & (
  | { kind: 'tick'; amount: Rational }
  | { kind: 'steps'; steps: NonNullable<Core['steps']> }
  | { kind: 'procedures'; recursive: boolean; members: Procedure[] }
  | (Named &
      (
        | { kind: 'value'; value: Core; binding?: Core['binding'] }
        | { kind: 'operate'; operator: string; operands: Core[] }
        | { kind: 'fail'; message: string }
        /** `hints` has those of each application but the last. */
        | { kind: 'call'; callee: Core; operands: Core[]; hints: (Hint[] | undefined)[]; isForcing?: boolean }
        /** An `if` has no tags, and its first branch is for `true`. */
        | { kind: 'fork'; test: Core; branches: Branch[]; isDefault?: boolean }
        | { kind: 'try'; attempt: Block; value: Named; returned: Block; caught: Named; handler: Block }
      ))
);

export type Of<Kind> = Statement & { kind: Kind };

/** A `fun` with all its parameters. A top-level value is one with none. */
export interface Procedure {
  name?: string;
  parameters: Named[];
  body: Block;
  notes: Pick<Core, 'at' | 'binding' | 'hints' | 'loop' | 'isLazy'>;
  definition?: Definition;
}

/** In a pure expression, a `fun` only stands for its procedure. */
export const closures = new WeakMap<Core, Procedure>();

export function variableOf({ name, sort }: Named, at: Span): Core {
  return { kind: 'variable', name, at, sort };
}

export function blocksOf(statement: Statement): Block[] {
  if (statement.kind === 'try') return [statement.attempt, statement.returned, statement.handler];
  return statement.kind === 'fork' ? statement.branches.flatMap(({ block }) => block ?? []) : [];
}

/** The pure expressions that `statement` itself evaluates. */
export function operandsOf(statement: Statement): Core[] {
  if (statement.kind === 'call') return [statement.callee, ...statement.operands];
  if (statement.kind === 'operate') return statement.operands;
  if (statement.kind === 'value') return [statement.value];
  return statement.kind === 'fork' ? [statement.test] : [];
}

/** `root` and its parts, but nothing inside a closure. */
export function partsOf(root: Core): Core[] {
  const found = [root];
  for (const e of found) found.push(...('parts' in e ? e.parts : e.kind === 'project' ? [e.tuple] : []));
  return found;
}

/** Those of `block` and of its branches, in the order of the text, but none of another procedure. */
export function statementsOf({ statements }: Block, found: Statement[] = []): Statement[] {
  for (const statement of statements) {
    found.push(statement);
    for (const inner of blocksOf(statement)) statementsOf(inner, found);
  }
  return found;
}

/** Whether the value of `block` is that of `statement`, with nothing done after it. */
export function isLast(block: Block, statement: Statement): boolean {
  const { statements, result } = block;
  if (statements.at(-1) !== statement || !('name' in statement) || result.hints) return false;
  return result.kind === 'variable' ? result.name === statement.name && !result.typeArguments : false;
}

export const continuesInside = ({ branches }: Of<'fork'>): boolean => branches.some(({ block }) => !block);

export const neverReturns = (statement: Statement): boolean =>
  statement.kind === 'fail' || (statement.kind === 'operate' && statement.operator === 'raise');

/** Whether `call` runs `procedure` by its own name and at its own type, so that it could give it more operands. */
export function isDirectCall(
  { callee, operands, hints, isForcing }: Of<'call'>,
  { name, parameters }: Procedure,
): boolean {
  const isRetyped = [callee.hints, ...hints].some((each) => each?.some(({ kind }) => kind === 'ascription'));
  return (
    callee.kind === 'variable' &&
    callee.name === name &&
    operands.length === parameters.length &&
    !isForcing &&
    !isRetyped
  );
}
