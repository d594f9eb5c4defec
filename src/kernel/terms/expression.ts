import type { Constructor } from './node.js';
import type { Rational } from './rational.js';

/**
 * A program with its types and ghosts erased: what a certificate's claims are about. `Note` is whatever else a
 * front end hangs on each node; the kernel reads none of it.
 */
export type Expression<Note = unknown> = Note &
  (
    | { kind: 'variable'; name: string }
    | { kind: 'integer'; value: bigint }
    | { kind: 'boolean'; value: boolean }
    /** A value that the logic knows nothing about. `text` is its content, with no quotes or escapes. */
    | { kind: 'opaque'; base: 'string' | 'char' | 'float'; text: string }
    /** With no parts it is `()`. It never has exactly one. */
    | { kind: 'tuple'; parts: Expression<Note>[] }
    | { kind: 'project'; index: number; tuple: Expression<Note> }
    | { kind: 'construct'; tag: Constructor; parts: Expression<Note>[] }
    | { kind: 'operate'; operator: string; parts: Expression<Note>[] }
    | { kind: 'tick'; amount: Rational; body: Expression<Note> }
    /** The name `_` binds nothing. */
    | { kind: 'let'; name: string; bound: Expression<Note>; body: Expression<Note> }
    | { kind: 'fix'; bindings: { name: string; bound: Expression<Note> }[]; body: Expression<Note> }
    | { kind: 'if'; condition: Expression<Note>; whenTrue: Expression<Note>; whenFalse: Expression<Note> }
    /** One branch for each constructor, in the datatype's order. */
    | { kind: 'match'; scrutinee: Expression<Note>; branches: Branch<Note>[] }
    | { kind: 'fun'; name: string; body: Expression<Note> }
    | { kind: 'apply'; callee: Expression<Note>; argument: Expression<Note> }
    /** If `attempt` returns, `returned` goes on with its value as `name`. If it raises, `handler` does, with `caught`. */
    | {
        kind: 'try';
        attempt: Expression<Note>;
        name: string;
        returned: Expression<Note>;
        caught: string;
        handler: Expression<Note>;
      }
    | { kind: 'fail'; message: string }
  );

export interface Branch<Note = unknown> {
  tag: Constructor;
  names: string[];
  body: Expression<Note>;
}

/** The names that `e` itself binds. */
export function namesBoundBy(e: Expression): string[] {
  if (e.kind === 'let' || e.kind === 'fun') return [e.name];
  if (e.kind === 'try') return [e.name, e.caught];
  if (e.kind === 'fix') return e.bindings.map(({ name }) => name);
  return e.kind === 'match' ? e.branches.flatMap(({ names }) => names) : [];
}
