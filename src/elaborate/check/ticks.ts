import type { Expr, Pattern } from '../../syntax/tree.js';
import type { Checker } from './checker.js';
import { meaningOf } from './lookup.js';

/** Tells which definitions stand for `tick`. Names in them are looked up, since any of those may have been redefined. */

function untyped<Node extends Expr | Pattern>(node: Node): Node {
  if (node.kind !== 'typed') return node;
  return untyped(('expression' in node ? node.expression : node.pattern) as Node);
}

/** The cases of a function of one plain parameter. */
function casesOf(value: Expr): { pattern: Pattern; body: Expr }[] | undefined {
  if (value.kind === 'function') return value.cases.some(({ guard }) => guard) ? undefined : value.cases;
  if (value.kind !== 'fun' || value.parameters.length > 1 || value.parameters[0].kind === 'labelled') return undefined;
  return [{ pattern: value.parameters[0], body: value.body }];
}

/** `f` for `fun x -> f x`. */
function etaReduced(value: Expr): Expr {
  const [only, other] = casesOf(value) ?? [];
  if (!only || other) return value;
  const [pattern, body] = [untyped(only.pattern), untyped(only.body)];
  if (pattern.kind !== 'variable' || body.kind !== 'apply' || body.arguments.length > 1) return value;
  const isParameter = (part: Expr): boolean =>
    part.kind === 'variable' && part.path.modules.length === 0 && part.path.text === pattern.name;
  return isParameter(untyped(body.arguments[0] as Expr)) && !isParameter(body.callee) ? body.callee : value;
}

/**
 * Whether `let name = written` is a `tick`: another name for one, or a `tick` that does nothing and is there only to let
 * OCaml compile the file.
 */
export function isTick(checker: Checker, name: string, written: Expr, recursive: boolean): boolean {
  const value = etaReduced(untyped(written));
  if (value.kind === 'variable') {
    if (recursive) return false;
    const meant = meaningOf(checker, value.path);
    return meant?.kind === 'tick' || (name === 'tick' && meant?.kind === 'builtin' && meant.operator === 'ignore');
  }
  const isUnit = (body: Expr): boolean => body.kind === 'tuple' && body.parts.length === 0;
  return name === 'tick' && (casesOf(value)?.every(({ body }) => isUnit(untyped(body))) ?? false);
}
