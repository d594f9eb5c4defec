import { type Type, traverse } from '../../kernel/terms/node.js';
import { children } from '../children.js';
import type { Core } from '../core.js';
import { COMPARISONS } from '../lower/order.js';

/** Finds the type variables whose values a polymorphic function compares, by itself or through what it calls. */

/** A definition, or what a `let` or a `let rec` binds. */
export interface Binding {
  name: string;
  bound: Core;
  typeParameters: readonly Type[];
}

export function isComparison(e: Core): e is Core & { kind: 'operate' } {
  return e.kind === 'operate' && COMPARISONS.has(e.operator);
}

function bindingsOf(e: Core): Binding[] {
  const named = e.kind === 'fix' ? e.bindings : e.kind === 'let' ? [e] : [];
  return named.map(({ name, bound }) => ({ name, bound, typeParameters: bound.binding?.typeParameters ?? [] }));
}

export class ComparedVariables {
  /** By a binding's expression. */
  private readonly compared = new Map<Core, Set<Type>>();
  /** What each name and each type variable was last bound by, on the way through the code. */
  private readonly named = new Map<string, Binding>();
  private readonly owners = new Map<Type, Binding>();

  /** Those of the type parameters of `binding` that need a walker. */
  of({ bound, typeParameters }: Binding): Type[] {
    return typeParameters.filter((each) => this.compared.get(bound)?.has(each));
  }

  /** The types that `e` puts for those of the binding that it names. */
  at(e: Core): Type[] {
    const binding = e.kind === 'variable' && e.typeArguments ? this.named.get(e.name) : undefined;
    return binding
      ? this.of(binding).map((each) => e.typeArguments?.[binding.typeParameters.indexOf(each)] as Type)
      : [];
  }

  /** Calls `visit` on each expression of a top-level group, outer ones first, and says which binding's it is. */
  traverse(group: Binding[], visit: (e: Core, binding: Binding | undefined) => void): void {
    const bindings = new Map<Core, Binding>();
    const note = (binding: Binding): void => {
      this.named.set(binding.name, binding);
      bindings.set(binding.bound, binding);
    };
    group.forEach(note);
    const pending = group.map(({ bound }) => bound).reverse();
    for (let e = pending.pop(); e; e = pending.pop()) {
      const binding = bindings.get(e);
      for (const each of binding?.typeParameters ?? []) this.owners.set(each, binding as Binding);
      bindingsOf(e).forEach(note);
      pending.push(...children(e).toReversed());
      visit(e, binding);
    }
  }

  analyse(group: Binding[]): void {
    for (let isNew = true; isNew; ) {
      isNew = false;
      const mark = (sort: Type): void =>
        traverse(sort, (node) => {
          const owner = node.kind === 'parameter' ? this.owners.get(node) : undefined;
          // Only a function can take a walker first, and still be the same kind of value.
          if (owner?.bound.sort.kind === 'arrow') {
            const known = this.compared.get(owner.bound) ?? new Set();
            isNew ||= !known.has(node as Type);
            this.compared.set(owner.bound, known.add(node as Type));
          }
          return node.kind !== 'arrow';
        });
      this.traverse(group, (e) => {
        for (const sort of isComparison(e) ? [e.parts[0].sort] : this.at(e)) mark(sort);
      });
    }
  }
}
