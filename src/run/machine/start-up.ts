import { subexpressions } from '../../elaborate/children.js';
import type { Expression } from '../../kernel/terms/expression.js';
import type { Node, Type } from '../../kernel/terms/node.js';
import { EXN, isArrow, isCell, reaches } from '../../kernel/terms/types.js';

/**
 * Which top-level definitions must be evaluated before a run, in the program's order. Most can wait until they are
 * needed, so that a `main` that reads its input is in the way of nothing. But once a definition holds a cell, the
 * order matters among all that can reach it.
 */

export interface TopLevel {
  name: string;
  body: Expression;
  type: Type;
}

const ALLOCATIONS = ['ref', 'Array.make', 'Array.of'];
const WRITES = [':=', 'Array.set', 'Array.unsafe_set'];

const mayHoldCell = (node: Node): boolean => isCell(node) || isArrow(node) || node === EXN;

interface Usage {
  names: Set<string>;
  operators: Set<string>;
  hasHandler: boolean;
  givesBack: boolean;
}

/** One program gets a new machine for each claim that is tried. */
const usages = new WeakMap<Expression, Usage>();

export function usageOf(body: Expression): Usage {
  const known = usages.get(body);
  if (known) return known;
  const usage: Usage = { names: new Set(), operators: new Set(), hasHandler: false, givesBack: false };
  for (const part of subexpressions(body)) {
    if (part.kind === 'variable') usage.names.add(part.name);
    if (part.kind === 'operate') usage.operators.add(part.operator);
    usage.hasHandler ||= part.kind === 'try';
    usage.givesBack ||= part.kind === 'tick' && part.amount.sign < 0;
  }
  usages.set(body, usage);
  return usage;
}

type Graph = Map<string, string[]>;

function reachable(roots: Iterable<string>, graph: Graph): Set<string> {
  const found = new Set(roots);
  for (const name of found) for (const next of graph.get(name) ?? []) found.add(next);
  return found;
}

export class StartUp {
  /** The definitions whose evaluation may write a cell. */
  private readonly writers: Set<string>;
  /** Joins each definition that can reach a top-level cell with those of its kind that it uses, both ways. */
  private readonly sharing: Graph = new Map();

  constructor(private readonly definitions: readonly TopLevel[]) {
    const users: Graph = new Map(definitions.map(({ name }) => [name, []]));
    const [allocating, writing]: string[][] = [[], []];
    for (const { name, body } of definitions) {
      const { names, operators } = usageOf(body);
      for (const used of names) users.get(used)?.push(name);
      if (ALLOCATIONS.some((operator) => operators.has(operator))) allocating.push(name);
      if (WRITES.some((operator) => operators.has(operator))) writing.push(name);
    }
    this.writers = reachable(writing, users);
    const allocators = reachable(allocating, users);
    const holders = definitions.filter(
      ({ name, body, type }) => allocators.has(name) && body.kind !== 'fun' && reaches([type], mayHoldCell),
    );
    const sharers = reachable(
      holders.map(({ name }) => name),
      users,
    );
    for (const name of sharers) this.sharing.set(name, []);
    for (const name of sharers) {
      for (const user of users.get(name) ?? []) {
        this.sharing.get(name)?.push(user);
        this.sharing.get(user)?.push(name);
      }
    }
  }

  /** The values that share state with the definitions `names`, in order. */
  before(names: Iterable<string>): string[] {
    const roots = [...names].filter((name) => this.sharing.has(name));
    if (roots.length === 0) return [];
    const group = reachable(roots, this.sharing);
    return this.definitions.flatMap(({ name, body }) => (group.has(name) && body.kind !== 'fun' ? [name] : []));
  }

  mayWrite(name: string): boolean {
    return this.writers.has(name);
  }
}
