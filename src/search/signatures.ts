import { children } from '../elaborate/children.js';
import type { Core } from '../elaborate/core.js';
import type { Step } from '../kernel/rules/judgment.js';
import { isStructural } from './structural-rules.js';

/**
 * A top-level definition may have several signatures. To the search and to inference, each after the first is a variable
 * of its own, such as `bump#0`. Only a finished derivation is told that this is `bump` at another signature.
 */

const MARK = '#';
const ALIAS = /^(.+)#(\d+)$/;

export function aliasOf(name: string, signature: number): string {
  return `${name}${MARK}${signature}`;
}

/** The definition that a name stands for, and for an alias, which of its other signatures. */
export function readAlias(alias: string): { name: string; signature?: number } {
  const [, name = alias, index] = ALIAS.exec(alias) ?? [];
  return { name, signature: index === undefined ? undefined : Number(index) };
}

/** Each expression of `body`, with the steps of `proof` that are about it: the structural ones, and then its own. */
export function stepsAlong(body: Core, proof: Step): [Core, Step[]][] {
  const pairs: [Core, Step[]][] = [[body, [proof]]];
  for (const [expression, steps] of pairs) {
    while (isStructural(steps[steps.length - 1])) steps.push(steps[steps.length - 1].premises[0]);
    const { premises } = steps[steps.length - 1];
    for (const [i, part] of children(expression).entries()) pairs.push([part, [premises[i]]]);
  }
  return pairs;
}

/**
 * Makes `proof`, which is about a body with aliases, a derivation of the body that has the definitions' own names. A step
 * that has its signature already, as one from a cache has, keeps it.
 */
export function resolveAliases(body: Core, proof: Step, standIn: (name: string) => number | undefined): void {
  for (const [e, steps] of stepsAlong(body, proof)) {
    if (e.kind === 'variable') steps[steps.length - 1].signature ??= readAlias(e.name).signature ?? standIn(e.name);
  }
}
