import { hasUnknowns } from '../../arith/algebra/unknowns.js';
import { namesUsed, subexpressions } from '../../elaborate/children.js';
import type { Core, Declared, Definition, Program } from '../../elaborate/core.js';
import { namesBoundBy } from '../../kernel/terms/expression.js';
import type { Type } from '../../kernel/terms/node.js';
import { cell } from '../../kernel/terms/types.js';
import { SearchFailure } from '../../search/derive/environment.js';
import { synthesizeDefinition } from '../../search/sketch.js';
import { commonType, hasCosts } from '../../search/terms/arrow-types.js';
import type { Diagnostic } from '../../syntax/diagnostic.js';
import type { ProofState } from '../proof-state.js';
import type { Claim } from '../result.js';

/**
 * A top-level cell gets its type before the definitions that write to it are seen. So this looks ahead, for functions that
 * are put into it and that can be priced already: after `let hook = ref ignore`, for `hook := (fun _ -> tick 1)`.
 */

function operandsOf(e: Core): Core[] {
  if (e.kind === 'operate') return e.parts;
  return e.kind === 'apply' ? [...(e.callee.kind === 'apply' ? operandsOf(e.callee) : []), e.argument] : [];
}

/** What `body` passes, beside the cell `name`, that would fit into it. */
function storedIn(name: string, body: Core): Core[] {
  const expressions = subexpressions(body);
  const values = new Map(expressions.flatMap((e) => (e.kind === 'let' ? [[e.name, e.bound] as const] : [])));
  return expressions.map(operandsOf).flatMap((operands) => {
    const target = operands.find((e) => e.kind === 'variable' && e.name === name);
    const fitting = operands.filter(({ sort }) => sort === target?.sort.types[0]);
    return fitting.map((e) => (e.kind === 'variable' && values.get(e.name)) || e);
  });
}

/** A type with more room than `found`, if the cell that `definition` makes needs one. */
export function withRoomForStores(
  { program, environment, signatures }: ProofState,
  { name, signature }: Definition,
  found: Type,
): Type | undefined {
  if (signature || found.kind !== 'cell' || !hasCosts(found) || signatures.sense !== 'upper') return undefined;
  const { scopes } = signatures;
  const definitions = program.declarations.flatMap((each) => (each.kind === 'definitions' ? each.definitions : []));
  const typeOf = (body: Core): Type[] => {
    const own = new Set(subexpressions(body).flatMap(namesBoundBy));
    if (![...namesUsed(body)].every((used) => own.has(used) || signatures.of(used)[0]?.alias === used)) return [];
    try {
      return [synthesizeDefinition(environment, scopes, { typeParameters: [], body }).type].filter(
        (type) => !hasUnknowns(type),
      );
    } catch (error) {
      if (error instanceof SearchFailure) return [];
      throw error;
    }
  };
  const stored = definitions.flatMap(({ body }) => storedIn(name, body)).flatMap(typeOf);
  const roomy = cell(found.label, commonType([found.types[0], ...stored]));
  return roomy === found ? undefined : roomy;
}

/**
 * Withdraws the claims that share a store with one that is not proved, which may put a costlier function there. It gives
 * the reason for each.
 */
export function withdrawSharers(
  { functionStores }: Program,
  claims: ReadonlyMap<string, Claim>,
): Map<Claim, Diagnostic> {
  const reasons = new Map<Claim, Diagnostic>();
  const strength = ({ status }: Claim): number => ['conditional', 'proved'].indexOf(status);
  for (let isSettled = false; !isSettled; ) {
    isSettled = true;
    for (const { store, users } of functionStores) {
      const sharers = [...users].flatMap((name) => claims.get(name) ?? []);
      const [weakest] = sharers.toSorted((a, b) => strength(a) - strength(b));
      for (const claim of sharers.filter((each) => strength(each) > strength(weakest))) {
        const isConditional = weakest.status === 'conditional';
        const reason = reasons.get(weakest) ?? doubtAbout(store, weakest.name, isConditional);
        Object.assign(claim, { status: isConditional ? 'conditional' : 'unknown', message: reason.message });
        if (isConditional && weakest.assumptions) claim.assumptions ??= weakest.assumptions;
        reasons.set(claim, reason);
        isSettled = false;
      }
    }
  }
  return reasons;
}

function doubtAbout({ displayName, at }: Declared, culprit: string, isConditional: boolean): Diagnostic {
  const holder = /(^|\.)_$/.test(displayName) ? 'this' : `\`${displayName}\``;
  return {
    severity: isConditional ? 'warning' : 'error',
    code: isConditional ? 'conditional' : 'unproved-callee',
    at,
    message: `${holder} holds functions, and \`${culprit}\`, which is ${isConditional ? 'conditional' : 'not proved'}, may store one that costs more than its type allows`,
    notes: ['every claim that uses it relies on that type'],
  };
}
