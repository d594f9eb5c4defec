import { hasUnknowns } from '../arith/algebra/unknowns.js';
import { namesUsed, subexpressions } from '../elaborate/children.js';
import type { Core, Definition } from '../elaborate/core.js';
import { namesBoundBy } from '../kernel/terms/expression.js';
import type { Type } from '../kernel/terms/node.js';
import { cell } from '../kernel/terms/types.js';
import { SearchFailure } from '../search/derive/environment.js';
import { synthesizeDefinition } from '../search/sketch.js';
import { commonType, hasCosts } from '../search/terms/arrow-types.js';
import type { ProofState } from './proof-state.js';

/**
 * A top-level cell gets its type before the definitions that write to it are seen. So this looks ahead, for functions that
 * are put into it and that can be priced already: after `let hook = ref ignore`, for `hook := (fun _ -> tick 1)`.
 */

function operandsOf(e: Core): Core[] {
  if (e.kind === 'operate') return e.parts;
  return e.kind === 'apply' ? [...(e.callee.kind === 'apply' ? operandsOf(e.callee) : []), e.argument] : [];
}

/** A type with more room than `found`, if the cell that `definition` makes needs one. */
export function withRoomForStores(
  { program, environment, scopes }: ProofState,
  { name, signature }: Definition,
  found: Type,
): Type | undefined {
  if (signature || found.kind !== 'cell' || !hasCosts(found)) return undefined;
  const users = program.declarations
    .flatMap((each) => (each.kind === 'definitions' ? each.definitions : []))
    .flatMap(({ body }) => subexpressions(body));
  const typeOf = (body: Core): Type[] => {
    const own = new Set(subexpressions(body).flatMap(namesBoundBy));
    if (![...namesUsed(body)].every((used) => own.has(used) || scopes.locals.find(used))) return [];
    try {
      return [synthesizeDefinition(environment, scopes, { typeParameters: [], body }).type].filter(
        (type) => !hasUnknowns(type),
      );
    } catch (error) {
      if (error instanceof SearchFailure) return [];
      throw error;
    }
  };
  const stored = users.map(operandsOf).flatMap((operands) => {
    const target = operands.find((e) => e.kind === 'variable' && e.name === name);
    return operands.filter(({ sort }) => sort === target?.sort.types[0]).flatMap(typeOf);
  });
  const roomy = cell(found.label, commonType([found.types[0], ...stored]));
  return roomy === found ? undefined : roomy;
}
