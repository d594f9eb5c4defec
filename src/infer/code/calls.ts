import { children, subexpressions } from '../../elaborate/children.js';
import type { Core } from '../../elaborate/core.js';
import { type Node, type Term, type Type, traverse } from '../../kernel/terms/node.js';
import { variable } from '../../kernel/terms/terms.js';
import { arrowParts } from '../../kernel/terms/types.js';
import { isSuspension } from '../../search/terms/streams.js';

/** Ways of reading functions and calls off the core syntax. */

/** A function, or another value, under its name. */
export interface Binding {
  name: string;
  bound: Core;
}

export interface Call {
  name: string;
  args: Core[];
}

/** The parameters of the `fun`s at the front of `e`. */
export function parametersOf(e: Core): Term[] {
  const parameters: Term[] = [];
  for (let inner = e; inner.kind === 'fun'; inner = inner.body)
    parameters.push(variable(inner.name, inner.sort.types[0]));
  return parameters;
}

/** `e` as a variable with its arguments, of which there may be none. */
export function asCall(e: Core): Call | undefined {
  const args: Core[] = [];
  let head = e;
  for (; head.kind === 'apply'; head = head.callee) args.unshift(head.argument);
  return head.kind === 'variable' ? { name: head.name, args } : undefined;
}

/** Each use of one of `bindings` inside them, with all its arguments. */
export function recursiveCalls(bindings: readonly Binding[]): Call[] {
  const all = bindings.flatMap(({ bound }) => subexpressions(bound));
  const callees = new Set(all.flatMap((e) => (e.kind === 'apply' ? [e.callee] : [])));
  const calls = all.flatMap((e) => (callees.has(e) ? [] : (asCall(e) ?? [])));
  return calls.filter((call) => bindings.some(({ name }) => name === call.name));
}

/** The most recursive calls on one way through each of `bindings`, added up. */
export function branchingOf(bindings: readonly Binding[]): number {
  const counts = new Map<Core, number>();
  for (const e of bindings.flatMap(({ bound }) => subexpressions(bound).reverse())) {
    const [first = 0, ...rest] = children(e).map((child) => counts.get(child) ?? 0);
    const isChoice = e.kind === 'if' || e.kind === 'match';
    const isCall = e.kind === 'variable' && bindings.some(({ name }) => name === e.name);
    counts.set(e, first + rest.reduce((a, b) => (isChoice ? Math.max(a, b) : a + b), 0) + Number(isCall));
  }
  return bindings.reduce((sum, { bound }) => sum + (counts.get(bound) ?? 0), 0);
}

/** The sorts of the arguments that a value of `sort` can take, and of what it then gives. */
export function spineOf(sort: Type): { parameters: Type[]; result: Type } {
  const parameters: Type[] = [];
  let result = sort;
  for (; result.kind === 'arrow'; result = arrowParts(result).result) parameters.push(result.types[0]);
  return { parameters, result };
}

/** The sorts of a tuple's components at any depth; of any other value, its own. */
export function componentsOf(sort: Type): Type[] {
  return sort.kind === 'product' ? sort.types.flatMap(componentsOf) : [sort];
}

/** The sorts of the functions that a value of `sort` is or holds, other than streams. */
export function functionsWithin(sort: Type): Type[] {
  if (isSuspension(sort)) return [];
  return sort.kind === 'arrow' ? [sort] : sort.types.flatMap(functionsWithin);
}

/** The places among the arguments at which a recursive call passes a function that it has built, such as a continuation. */
export function newFunctionsPassed(bindings: readonly Binding[]): number[] {
  const isNew = (arg: Core): boolean => arg.sort.kind === 'arrow' && !isSuspension(arg.sort) && arg.kind !== 'variable';
  return recursiveCalls(bindings).flatMap(({ args }) => args.flatMap((arg, i) => (isNew(arg) ? [i] : [])));
}

/** The type variables whose values a value of `sort` may hold. */
export function variablesWithin(sort: Type): Type[] {
  const found: Type[] = [];
  traverse(sort, (node) => {
    if (node.kind === 'parameter') found.push(node);
    return node.kind !== 'arrow';
  });
  return found;
}

/** The type variables anywhere in `roots`. */
export function parametersIn(...roots: Node[]): Type[] {
  const found = new Set<Type>();
  for (const root of roots) {
    traverse(root, (node) => {
      if (node.kind === 'parameter') found.add(node);
      return !node.ground;
    });
  }
  return [...found];
}

/** The expressions in the tail positions of `root`. */
export function endingsOf(root: Core): Core[] {
  const [pending, endings]: Core[][] = [[root], []];
  for (let e = pending.pop(); e; e = pending.pop()) {
    if (e.kind === 'if' || e.kind === 'match' || e.kind === 'try') pending.push(...children(e).slice(1));
    else if (e.kind === 'let' || e.kind === 'fix' || e.kind === 'tick') pending.push(e.body);
    else endings.push(e);
  }
  return endings;
}

/** Whether code that consists of `expressions` only takes data apart, with no call. */
export function isStraight(expressions: readonly Core[]): boolean {
  return expressions.every(({ kind }) => kind !== 'apply') && expressions.some(({ kind }) => kind === 'match');
}
