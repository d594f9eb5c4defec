import { variablesIn, variablesOf } from '../arith/algebra/subterms.js';
import { leavesOf } from '../arith/conditions/measures.js';
import { show } from '../kernel/print/terms.js';
import { abs } from '../kernel/terms/arithmetic.js';
import type { Measure, Term, Type } from '../kernel/terms/node.js';
import { substitute } from '../kernel/terms/substitution.js';
import { erase, INT, ZERO } from '../kernel/terms/types.js';
import { parameterNames } from '../report/signatures/describe.js';
import { type Growth, isWithin, renamed } from '../report/signatures/growth.js';
import { roleOf } from '../report/signatures/measures.js';
import { type Order, ownerOf } from '../report/signatures/order.js';
import type { Signature, Version } from './version.js';

/**
 * Compares two bounds of one definition, whose parameters and measures may have other names. Each size gets a key that
 * has no name in it: a parameter is its position in the old version, and a measure is what it does.
 *
 *     length xs  in  f xs,   and   size items  in  f acc items,   are both   count(#0)
 */

export interface Parameter {
  name: string | undefined;
  type: Type;
}

/** For each of the new parameters, the index of the old one that it most likely is. */
export function matchParameters(before: readonly Parameter[], after: readonly Parameter[]): (number | undefined)[] {
  const shapeOf = ({ type }: Parameter): string => show(erase(type)).replace(/'\w+/g, "'");
  const tests: ((a: Parameter, b: Parameter) => boolean)[] = [
    (a, b) => a.name !== undefined && a.name === b.name,
    (a, b) => shapeOf(a) === shapeOf(b),
    (a, b) => (a.type.kind === 'arrow') === (b.type.kind === 'arrow'),
  ];
  const matched: (number | undefined)[] = after.map(() => undefined);
  for (const test of tests)
    for (const [j, parameter] of after.entries()) {
      const i = before.findIndex((old, index) => !matched.includes(index) && test(old, parameter));
      if (i >= 0) matched[j] ??= i;
    }
  return matched;
}

/** The keys of one version's terms. */
class Keys {
  private readonly variables = new Map<Term, string>();

  constructor(
    readonly order: Order,
    positions: readonly (number | undefined)[],
    /** The key of a measure. */
    private readonly keyOfMeasure: (symbol: Measure) => string,
  ) {
    const keyAt = (index: number): string => (positions[index] === undefined ? `new${index}` : `#${positions[index]}`);
    const bind = (value: Term, key: string): void => {
      if (value.kind === 'tuple') for (const [i, part] of value.terms.entries()) bind(part, `${key}.${i}`);
      else this.variables.set(value, key);
    };
    for (const [i, { value }] of order.parameters.entries()) bind(value, keyAt(i));
    for (const [i, ghost] of order.ghosts.entries()) {
      const owner = ownerOf(order, ghost);
      this.variables.set(ghost, owner ? `${owner.isLength ? 'length' : 'cost'} of ${keyAt(owner.index)}` : `ghost${i}`);
    }
  }

  of(term: Term): string {
    return keyOf(term, (variable) => this.variables.get(variable) ?? variable.label, this.keyOfMeasure);
  }

  /** What a new function argument costs was not in the old bound's way, so it is taken as a constant. */
  growth(growth: Growth): Growth {
    return renamed(growth, (size) => {
      const key = this.of(this.order.sizes.terms.get(size) as Term);
      return key.startsWith('cost of new') ? undefined : key;
    });
  }

  /** All that the bound says. */
  get whole(): string {
    const { costs, preconditions } = this.order;
    return [costs.filter((cost) => cost !== ZERO), preconditions]
      .map((terms) => terms.map((term) => this.of(term)).sort())
      .join(';');
  }
}

function keyOf(term: Term, ofVariable: (variable: Term) => string, ofMeasure: (symbol: Measure) => string): string {
  const { kind, label, symbol, terms, numbers } = term;
  if (kind === 'variable') return ofVariable(term);
  const parts = terms.map((part, i) => `${numbers[i + 1] ?? ''}${keyOf(part, ofVariable, ofMeasure)}`);
  if (kind === 'project') return `${parts[0]}.${label}`;
  if (['sum', 'times', 'min', 'max', 'and', 'or', 'equal'].includes(kind)) parts.sort();
  return `${kind === 'measure' ? ofMeasure(symbol as Measure) : kind + label + (numbers[0] ?? '')}(${parts})`;
}

/** What a measure computes, whatever it and its constructors are called. */
function fingerprintOf(symbol: Measure, around: readonly Measure[] = []): string {
  if (around.includes(symbol)) return `outer${around.indexOf(symbol)}`;
  const leaves = leavesOf(symbol.body);
  if (leaves.length === 0 || around.length > MOST_NESTED) return symbol.name;
  const fields = 'branches' in symbol.body ? symbol.body.branches.map(({ variables }) => variables) : [];
  const ofLeaf = (leaf: Term, i: number): string => {
    const known = [...symbol.parameters, ...(fields[i] ?? []), ...variablesOf(leaf)];
    return keyOf(
      leaf,
      (each) => `${known.indexOf(each)}`,
      (inner) => fingerprintOf(inner, [...around, symbol]),
    );
  };
  return `{${leaves.map(ofLeaf).sort()}}`;
}

const MOST_NESTED = 3;

const isDepthOf = (smaller: string, greater: string): boolean =>
  smaller !== greater && smaller.replaceAll('depth(', 'count(') === greater;

/** The order if no integer is negative. Then `sqrt n - i` and `n - i` are no longer two unrelated sizes. */
function fromZero({ costs, sizes }: Order): Growth {
  const integers = [...variablesIn(...costs)].filter(({ sort }) => sort === INT);
  return costs.flatMap((cost) => sizes.growthOf(substitute(cost, integers, integers.map(abs))));
}

export type Comparison = 'same' | 'changed' | 'rose' | 'fell';

export function compareBounds(older: Version, before: Signature, newer: Version, after: Signature): Comparison {
  const [a, b] = [older.orderOf(before), newer.orderOf(after)];
  if (!a || !b) return older.describe(before).plain === newer.describe(after).plain ? 'same' : 'changed';
  const parametersOf = (order: Order, signature: Signature): Parameter[] => {
    const names = parameterNames(signature);
    return order.parameters.map(({ type }, i) => ({ name: names[i], type }));
  };
  const positions = matchParameters(parametersOf(a, before), parametersOf(b, after));
  const keysBy = (ofMeasure: (symbol: Measure) => string): Keys[] => [
    new Keys(a, [...a.parameters.keys()], ofMeasure),
    new Keys(b, positions, ofMeasure),
  ];
  // A measure that keeps its name may have changed with its datatype, and one that keeps its equations may be renamed.
  const byName = keysBy(({ name }) => name);
  if ([byName, keysBy(fingerprintOf)].some(([x, y]) => x.whole === y.whole)) return 'same';
  const views = [
    keysBy((symbol) => roleOf(symbol) ?? fingerprintOf(symbol)),
    keysBy((symbol) => roleOf(symbol) ?? symbol.name),
  ];
  const isNoMore = (x: Keys, y: Keys): boolean => {
    const holdsOf = (growthOf: (order: Order) => Growth): boolean =>
      isWithin(x.growth(growthOf(x.order)), y.growth(growthOf(y.order)), isDepthOf);
    const isAmortized = a.amortized && !after.inferred;
    if (isAmortized && !holdsOf(({ amortized, growth }) => amortized ?? growth)) return false;
    return holdsOf(({ growth }) => growth) || (fromZero(x.order).flat().length > 0 && holdsOf(fromZero));
  };
  if (!views.some(([x, y]) => isNoMore(y, x))) return 'rose';
  return views.some(([x, y]) => isNoMore(x, y)) ? 'changed' : 'fell';
}
