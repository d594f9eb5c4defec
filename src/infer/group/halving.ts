import { contains, mentions } from '../../arith/algebra/subterms.js';
import { subexpressions } from '../../elaborate/children.js';
import type { Core } from '../../elaborate/core.js';
import { constantOf } from '../../kernel/terms/arithmetic.js';
import type { Node, Term } from '../../kernel/terms/node.js';
import { arrowParts } from '../../kernel/terms/types.js';
import { conjuncts, monomials } from '../../search/terms/parts.js';
import { type Binding, endingsOf, recursiveCalls } from '../code/calls.js';
import { isCurved } from '../code/rounds.js';
import type { Group } from './group.js';

/** Signs in the code and its types that something is halved, so that a logarithm may be of use. */

/** Whether a fact of a result sets two of its sizes against each other, or halves one. */
export function isBalance(fact: Term): boolean {
  const parts =
    fact.kind === 'nonnegative' ? monomials(fact.terms[0]).filter(([monomial]) => !constantOf(monomial)) : [];
  const isOfResult = (monomial: Term): boolean =>
    monomial.loose === 1 || mentions(monomial, ({ label }) => label === '%result');
  const ofResult = parts.filter(([monomial]) => isOfResult(monomial));
  const halves = ofResult.some(([, n]) => n.numerator > 1n || n.numerator < -1n);
  return halves || new Set(ofResult.map(([, n]) => n.sign)).size > 1;
}

/** Whether `node` is the type of a function that splits something into parts of about one size. */
export function splitsEvenly(node: Node): boolean {
  return node.kind === 'arrow' && conjuncts(arrowParts(node).ensures).some(isBalance);
}

export const isLogarithm = ({ kind }: Node): boolean => kind === 'clog2' || kind === 'log2';

/** How many of the recursions in `group` seem to scale something. `splits` says that data is dealt out evenly there. */
export function scalingsIn(group: Group, splits: boolean): number {
  const local = group.expressions.flatMap((e) => (e.kind === 'fix' ? [e.bindings] : []));
  const scales = (bindings: readonly Binding[]): boolean => bindings.some(({ bound }) => group.guards.scales(bound));
  const dividesData = group.recursive && recursiveCalls(group.bindings).length > 1 && (splits || group.applies('/'));
  return local.filter(scales).length + Number(dividesData || (group.recursive && scales(group.bindings)));
}

/**
 * Whether the local function `bound` is a plain walk, such as a merge, in a group that divides elsewhere. It needs no
 * logarithms then, and each that it had would be compared with all the others at its calls.
 */
export function isApartFromHalving(group: Group, bound: Core): boolean {
  const locals = group.expressions.flatMap((e) => (e.kind === 'fix' ? e.bindings : e.kind === 'let' ? [e] : []));
  const own = locals.find((each) => each.bound === bound);
  if (!own || !group.applies('/') || bound.updates) return false;
  if (group.guards.of(bound).some(({ term }) => isCurved(term))) return false;
  const isOther = (name: string): boolean =>
    name !== own.name && [...locals, ...group.bindings].some((each) => each.name === name);
  const hasLogs = (name: string): boolean =>
    contains(group.typeOfCallee(name) ?? bound.sort, ({ kind }) => ['clog2', 'log2', 'sqrt'].includes(kind));
  const mayHalve = (e: Core): boolean =>
    e.kind === 'operate'
      ? e.operator === '/'
      : e.kind === 'variable' && e.sort.kind === 'arrow' && (isOther(e.name) || hasLogs(e.name));
  let body = bound;
  while (body.kind === 'fun') body = body.body;
  const calls = new Set(recursiveCalls([own]).map(({ args }) => args[0]));
  const callsIn = (e: Core): number => subexpressions(e).filter((part) => calls.has(part)).length;
  const endings = endingsOf(body).map(callsIn);
  const isSingle = endings.every((count) => count <= 1) && endings.reduce((a, b) => a + b, 0) === calls.size;
  return isSingle && !subexpressions(bound).some(mayHalve);
}
