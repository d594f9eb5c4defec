import { arrowOver } from '../../elaborate/binders.js';
import type { Scopes } from '../../kernel/rules/control.js';
import type { Context } from '../../kernel/terms/context.js';
import type { Measure, Term, Type } from '../../kernel/terms/node.js';
import { open } from '../../kernel/terms/substitution.js';
import { variable } from '../../kernel/terms/terms.js';
import { arrowParts, chargesOf, erase, isCell, REAL, reaches, TRUE, ZERO } from '../../kernel/terms/types.js';
import { hasCosts, withParts } from './arrow-types.js';
import { isSearchName } from './made-up-names.js';
import { isChargeable, withCharges } from './streams.js';
import { shapesOf, sizesOf, template } from './template.js';

/**
 * A cell gets its type when it is made, and that must cover each function that is stored in it later. So the costs in
 * it are templates: `ref (fun () -> tick 1)` is a `(unit -[?]-> unit) ref`, and each write puts a bound on the unknown.
 */

/** How many of the latest variables a stored function's cost may depend on. */
const NEAREST = 8;

export const holdsCells = (type: Type): boolean => reaches([type], isCell);

function sizesInScope(measures: readonly Measure[], { context, locals }: Scopes): Term[] {
  const nearest: Term[] = [];
  for (let scope: Context | undefined = context; scope && nearest.length < NEAREST; scope = scope.parent) {
    if (scope.name && scope.entry?.sort && !isSearchName(scope.name)) nearest.push(scope.entry);
  }
  return nearest.flatMap((value) =>
    value.sort === REAL && !locals.find(value.label) ? [value] : sizesOf(measures, [value]),
  );
}

/** A type with room for what `first` describes, and for costlier functions. */
export function roomyType(measures: readonly Measure[], scopes: Scopes, first: Type): Type {
  const widened = (type: Type, sizes: Term[], depth: number): Type => {
    if (!hasCosts(type)) return type;
    if (type.kind === 'forall') return widened(erase(type), sizes, depth);
    const room = (cost: Term, own: Term[]): Term => template([...shapesOf([cost]), ...own], () => false);
    if (type.kind !== 'arrow') {
      const inner = withParts(
        type,
        type.types.map((part) => widened(part, sizes, depth)),
      );
      return isChargeable(type)
        ? withCharges(inner, { cost: room(chargesOf(type).cost, sizes), length: ZERO, step: ZERO })
        : inner;
    }
    const { label, argument, need, result, requires } = arrowParts(type);
    const [x, y] = [variable(`%stored${depth}`, argument), variable('%result', result)];
    const known = [...sizesOf(measures, [x]), ...sizes];
    return arrowOver(x, y, {
      label,
      argument,
      requires: open(requires, [x]),
      need: result.kind === 'arrow' && need === ZERO ? ZERO : room(open(need, [x]), known),
      result: widened(open(result, [x]), known, depth + 1),
      ensures: TRUE,
      left: ZERO,
    });
  };
  return hasCosts(first) ? widened(first, sizesInScope(measures, scopes), 0) : first;
}
