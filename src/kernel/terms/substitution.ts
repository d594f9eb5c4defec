import { spend } from '../limits.js';
import { check, checkSame } from '../refusal.js';
import { BUILDERS } from './build.js';
import { all } from './facts.js';
import { bindersOverTerm, bindersOverType, type Node, recall, sameNodes, type Term, type Type } from './node.js';
import { bound } from './terms.js';
import { checkSort, checkValueTypes } from './types.js';

/**
 * Rebuilds `root` in normal form. Where `replacement` gives a node, that takes the place of the one visited; elsewhere
 * the visit goes on below. `depth` counts the binders passed. A shared node is visited once for each depth.
 */
export function rewrite<N extends Node>(root: N, replacement: (node: Node, depth: number) => Node | undefined): N {
  const done: Map<Node, Node>[] = [];
  const visit = <M extends Node>(node: M, depth: number): M => {
    spend(2);
    const known = replacement(node, depth) ?? done[depth]?.get(node);
    if (known) return known as M;
    spend(12);
    const types = node.types.map((type, i) => visit(type, depth + bindersOverType(node.kind, i)));
    const terms = node.terms.map((term, i) => visit(term, depth + bindersOverTerm(node.kind, i)));
    const same = sameNodes(types, node.types) && sameNodes(terms, node.terms);
    const { label, symbol, numbers } = node;
    const result = same ? node : BUILDERS[node.kind]({ label, symbol, numbers, types, terms });
    done[depth] ??= new Map();
    done[depth].set(node, result);
    return result as M;
  };
  return visit(root, 0);
}

/** Rewrites the `bound` nodes that point out of `root`. `index` counts from `root`. */
function rewriteLoose<N extends Node>(root: N, replacement: (index: number, sort: Type, depth: number) => Term): N {
  if (root.loose === 0) return root;
  return rewrite(root, (node, depth) => {
    if (node.loose <= depth) return node;
    return node.kind === 'bound' ? replacement(Number(node.label) - depth, node.sort, depth) : undefined;
  });
}

/** Checks that where `body` uses the binders just outside it, the innermost first, it gives them these sorts. */
export function checkBoundSorts(body: Node, sorts: readonly Type[]): void {
  rewriteLoose(body, (index, sort, depth) => {
    if (index < sorts.length) checkSame(sort, sorts[index], 'a bound variable has another sort than its binder');
    return bound(index + depth, sort);
  });
}

/** Takes the binders off `body` and puts `values` for their variables, the outermost first. */
export function open<N extends Node>(body: N, values: readonly Term[]): N {
  if (body.loose === 0) return body;
  return recall('open', [body, ...values], () =>
    rewriteLoose(body, (index, sort, depth) => {
      if (index >= values.length) return bound(index + depth - values.length, sort);
      const value = values[values.length - 1 - index];
      checkSort(value, sort);
      return rewriteLoose(value, (own, ownSort, ownDepth) => bound(own + ownDepth + depth, ownSort));
    }),
  );
}

/** The inverse of `open`: makes `body` ready for binders of `variables`, the outermost first. */
export function close<N extends Node>(body: N, variables: readonly Term[]): N {
  return rewrite(body, (node, depth) => {
    if (node.kind !== 'variable') return node.ground ? node : undefined;
    const position = variables.lastIndexOf(node);
    return position < 0 ? node : bound(depth + variables.length - 1 - position, node.sort);
  });
}

export function allOver(variables: readonly Term[], fact: Term): Term {
  return variables.reduceRight((body, variable) => all(variable.sort, close(body, [variable])), fact);
}

/** Puts each of `values` for the term at the same place in `targets`, all at once. None has a loose binder. */
export function substitute<N extends Node>(root: N, targets: readonly Term[], values: readonly Term[]): N {
  check(values.length === targets.length, 'the number of terms to put in is wrong');
  for (let i = 0; i < targets.length; i++) checkSort(values[i], targets[i].sort);
  return recall('substitute', [root, ...targets, ...values], () => {
    const replacements = new Map<Node, Term>(targets.map((target, i) => [target, values[i]]));
    return rewrite(root, (node) => replacements.get(node) ?? (node.kind === 'variable' ? node : undefined));
  });
}

/** Puts `types` for the type variables `parameters`. Inside terms, the builders erase them to sorts. */
export function instantiate<N extends Node>(root: N, parameters: readonly Type[], types: readonly Type[]): N {
  check(types.length === parameters.length, 'the number of type arguments is wrong');
  spend(3);
  checkValueTypes(types);
  if (types.every((type, i) => type === parameters[i])) return root;
  return recall('instantiate', [root, ...parameters, ...types], () => {
    const replacements = new Map<Node, Type>(parameters.map((parameter, i) => [parameter, types[i]]));
    return rewrite(root, (node) => replacements.get(node) ?? (node.ground ? node : undefined));
  });
}
