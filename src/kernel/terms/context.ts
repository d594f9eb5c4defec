import { spend } from '../limits.js';
import { check } from '../refusal.js';
import { type Node, type Term, traverse } from './node.js';
import { TRUE } from './types.js';

interface Cursor<Entry> {
  path: Scope<Entry>[];
  /** Entries that have left the path stay here, since a large `Map` is slow to delete and add one key in turn. */
  byName: Map<string, Scope<Entry>>;
}

/**
 * An immutable stack of entries, some of them named. Stacks with one root share a cursor that indexes the one last
 * asked about; a proof moves between neighbours, so a look-up takes constant time on average.
 */
export class Scope<Entry> {
  private constructor(
    private readonly cursor: Cursor<Entry>,
    readonly parent: Scope<Entry> | undefined,
    readonly name: string | undefined,
    readonly entry: Entry | undefined,
    /** How many entries there are, which is also the position of the last. */
    readonly size: number,
    /** How many of them are named. */
    readonly names: number,
  ) {}

  static empty<Entry>(): Scope<Entry> {
    return new Scope<Entry>({ path: [], byName: new Map() }, undefined, undefined, undefined, 0, 0);
  }

  push(name: string | undefined, entry: Entry): Scope<Entry> {
    spend(24);
    if (name !== undefined && this.find(name) !== undefined) check(false, `the name ${name} is not fresh`);
    return new Scope(this.cursor, this, name, entry, this.size + 1, this.names + (name === undefined ? 0 : 1));
  }

  find(name: string): Entry | undefined {
    const { path, byName } = this.focus();
    const scope = byName.get(name);
    return scope && path[scope.size - 1] === scope ? scope.entry : undefined;
  }

  /** The stack as it was when it had `position` entries. */
  at(position: number): Scope<Entry> | undefined {
    return this.focus().path[position - 1];
  }

  /** What was pushed on `outer` to get here, the oldest first. */
  since(outer: Scope<Entry>): Scope<Entry>[] {
    spend(this.size - outer.size);
    return this.focus().path.slice(outer.size);
  }

  private focus(): Cursor<Entry> {
    const { path, byName } = this.cursor;
    if (path.length === this.size && (!this.parent || path[this.size - 1] === this)) return this.cursor;
    const missing: Scope<Entry>[] = [];
    let common: Scope<Entry> = this;
    for (; common.parent && path[common.size - 1] !== common; common = common.parent) missing.push(common);
    path.length = common.size;
    spend(4 * missing.length);
    for (const scope of missing.reverse()) {
      path.push(scope);
      if (scope.name !== undefined) byName.set(scope.name, scope);
    }
    return this.cursor;
  }
}

/** Γ, or Γ and Ω together. A named entry declares a variable or a type variable; one with no name is a fact. */
export type Context = Scope<Node>;

export function declare(context: Context, names: readonly Node[]): Context {
  return names.reduce((inner, node) => {
    check(node.kind === 'variable' || node.kind === 'parameter', 'only a variable can be declared');
    return inner.push(node.label, node);
  }, context);
}

export function assume(context: Context, fact: Term): Context {
  return fact === TRUE ? context : context.push(undefined, fact);
}

/** The fact that `context` ends with, if it does not end with a declaration. */
export function lastFact(context: Context | undefined): Term | undefined {
  return context?.name === undefined ? (context?.entry as Term | undefined) : undefined;
}

/** A variable or type variable of `root` that `context` does not declare. */
export function strayName(context: Context, root: Node): string | undefined {
  let stray: string | undefined;
  traverse(root, (node) => {
    if (node.kind !== 'variable' && node.kind !== 'parameter') return !node.ground;
    if (context.find(node.label) !== node) stray = node.label;
    return false;
  });
  return stray;
}

export function checkScope(context: Context, ...nodes: Node[]): void {
  for (const node of nodes) {
    const stray = node.ground ? undefined : strayName(context, node);
    if (stray !== undefined) check(false, `${stray} is not in scope`);
  }
}
