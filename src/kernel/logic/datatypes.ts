import { spend } from '../limits.js';
import { check } from '../refusal.js';
import { checkScope, declare, Scope } from '../terms/context.js';
import { type Datatype, type Node, type Type, traverse } from '../terms/node.js';
import { checkValueTypes } from '../terms/types.js';
import type { Theory } from './theory.js';

/** Checks a group of mutually recursive datatypes, and records their variance. */
export function checkDatatypes(theory: Theory, group: readonly Datatype[]): void {
  for (const datatype of group) {
    const context = declare(Scope.empty(), datatype.parameters);
    for (const { fields } of datatype.constructors) {
      checkValueTypes(fields);
      for (const field of fields) checkScope(context, field);
    }
  }
  const [empty] = withoutValues(group);
  check(!empty, `the datatype ${empty?.name} has no finite value`);
  recordVariance(theory, group);
}

/** The members of `group` that have no finite value, even if each type parameter has one. */
export function withoutValues(group: readonly Datatype[]): Datatype[] {
  const empty = new Set(group);
  const canBuild = (datatype: Datatype, filled: boolean[], trail: string[]): boolean => {
    spend(10 + filled.length + trail.length);
    const attempt = `${datatype.name} ${filled}`;
    const hasValue = (type: Type): boolean => {
      spend(2 + filled.length);
      if (type.kind === 'parameter') return filled[datatype.parameters.indexOf(type)];
      if (type.kind === 'product') return type.types.every(hasValue);
      if (type.kind !== 'data') return true;
      const inner = type.symbol as Datatype;
      const innerFilled = type.types.map(hasValue);
      return innerFilled.every(Boolean) ? !empty.has(inner) : canBuild(inner, innerFilled, [...trail, attempt]);
    };
    return !trail.includes(attempt) && datatype.constructors.some(({ fields }) => fields.every(hasValue));
  };
  for (let before = -1; before !== empty.size; ) {
    before = empty.size;
    for (const datatype of empty) {
      const allFilled = datatype.parameters.map(() => true);
      if (canBuild(datatype, allFilled, [])) empty.delete(datatype);
    }
  }
  return [...empty];
}

function recordVariance(theory: Theory, group: readonly Datatype[]): void {
  for (const datatype of group) theory.invariant.set(datatype, Array(datatype.parameters.length).fill(false));
  for (let changed = true; changed; ) {
    changed = false;
    for (const datatype of group) {
      spend(4 + datatype.constructors.length);
      const invariant = theory.invariant.get(datatype) as boolean[];
      const markParameters = (node: Node): boolean => {
        spend(invariant.length);
        const index = datatype.parameters.indexOf(node as Type);
        if (index >= 0 && !invariant[index]) invariant[index] = changed = true;
        return true;
      };
      const findInvariant = (node: Node): boolean => {
        const inner = theory.invariant.get(node.symbol as Datatype);
        for (const [i, type] of node.types.entries()) {
          if (node.kind === 'arrow' || node.kind === 'cell' || inner?.[i]) traverse(type, markParameters);
        }
        return true;
      };
      for (const field of datatype.constructors.flatMap(({ fields }) => fields)) traverse(field, findInvariant);
    }
  }
}
