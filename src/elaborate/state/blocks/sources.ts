import type { Node, Type } from '../../../kernel/terms/node.js';
import { instantiate, rewrite } from '../../../kernel/terms/substitution.js';
import { variable } from '../../../kernel/terms/terms.js';
import type { Span } from '../../../syntax/diagnostic.js';
import type { Core, Definition } from '../../core.js';

/** What the names of the code that is being flattened stand for. A copy of a function has a scope of its own. */

export type Fun = Core & { kind: 'fun' };

/** A function whose code is at hand, so that a call of it can be replaced by a copy. */
export interface Source {
  name: string;
  fun: Fun;
  typeParameters: readonly Type[];
  scope: Scope;
  /** How many functions its recursive group has; 0 if it is not recursive. */
  groupSize: number;
  definition?: Definition;
}

/** A function that has been given too few operands to run. No code is made for it until its use is known. */
export interface Waiting {
  kind: 'waiting';
  head: Core | { kind: 'code'; fun: Fun; scope: Scope };
  operands: Value[];
  at: Span;
}

export type Value = Core | Waiting;

/** Inside the copy of a recursive function: that copy, and which of the original's parameters it still has. */
export interface Copy {
  kind: 'copy';
  callee: Core;
  isKept: boolean[];
}

export class Scope {
  private readonly values = new Map<string, Value | Copy>();

  /** With a `site`, the code is from another file, and all of it is placed there. */
  constructor(
    private readonly outer?: Scope,
    private readonly parameters: readonly Type[] = [],
    private readonly types: readonly Type[] = [],
    readonly site: Span | undefined = outer?.site,
  ) {}

  /** A scope inside this one, in which `types` stand for `parameters` too. */
  child(parameters: readonly Type[] = [], types: readonly Type[] = [], site = this.site): Scope {
    return new Scope(this, [...this.parameters, ...parameters], [...this.types, ...types], site);
  }

  set(name: string, value: Value | Copy): void {
    this.values.set(name, value);
  }

  get(name: string): Value | Copy | undefined {
    return this.values.get(name) ?? this.outer?.get(name);
  }

  sort<N extends Node>(node: N): N {
    return this.parameters.length === 0 ? node : instantiate(node, this.parameters, this.types);
  }

  /** A type or a term that the source states, in the new names. */
  claim<N extends Node>(root: N): N {
    return rewrite(this.sort(root), (node) => {
      if (node.kind !== 'variable') return node.ground ? node : undefined;
      const value = this.get(node.label);
      return value?.kind === 'variable' ? variable(value.name, node.sort) : node;
    });
  }
}

/** The `fun`s at the front of `fun`, which are given their arguments together. */
export function spineOf(fun: Fun): Fun[] {
  const spine = [fun];
  for (const { body, isLazy } of spine)
    if (body.kind === 'fun' && !body.hints && !body.isLazy && !isLazy) spine.push(body);
  return spine;
}
