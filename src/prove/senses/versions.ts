import { contains } from '../../arith/algebra/subterms.js';
import { mapChildren } from '../../elaborate/children.js';
import { type Core, type Definition, HOLE } from '../../elaborate/core.js';
import { nodesOfSteps } from '../../elaborate/proof-steps.js';
import { claimsOf, namesIn, writtenSignatures } from '../../elaborate/selection.js';
import { forcing, isModel, overcharges } from '../../elaborate/senses/models.js';
import type { Sense } from '../../kernel/rules/senses.js';
import type { Node, Type } from '../../kernel/terms/node.js';
import { variable } from '../../kernel/terms/terms.js';
import { arrow, arrowParts, isArrow, REAL, ZERO } from '../../kernel/terms/types.js';
import type { Member } from '../../search/derive/environment.js';
import { hasCosts, withParts } from '../../search/terms/arrow-types.js';
import { type Group, meetsSignature } from '../claims.js';
import { hidesModel } from '../models.js';
import { ownSense } from './plan.js';

/**
 * The copies of a definition that are proved in one sense. With a claim of that sense there is just one. A helper whose
 * claim has another sense lends what it can: `(n : nat) -[n]-> int` may hold as it is, or as `(n : nat) -[?]-> int`.
 */

const hole = (): ReturnType<typeof variable> => variable(HOLE, REAL);

/** `type` with its facts, and with holes for what a call costs. */
function withHoles(type: Type): Type {
  if (type.kind === 'forall') return withParts(type, [type.types[0], withHoles(type.types[1])]);
  if (type.kind !== 'arrow') return type;
  const parts = arrowParts(type);
  const isLast = parts.result.kind !== 'arrow' && parts.result.kind !== 'forall';
  const costs = isLast || parts.need !== ZERO ? { need: hole(), left: hole() } : {};
  return arrow({ ...parts, ...costs, result: withHoles(parts.result) });
}

/** A claim that is true may be too loose to prove itself: `length xs - 1` is -1 for no elements. The best one may do. */
export function withOpenCost(definition: Definition): Definition {
  const { signature } = definition;
  return { ...definition, signature: signature && { ...signature, type: withHoles(signature.type) } };
}

/** `type` with its facts and ghosts, and with no cost on any arrow. */
function free(type: Type): Type {
  if (!contains(type, isArrow)) return type;
  const inner = withParts(type, type.types.map(free));
  return inner.kind === 'arrow' ? arrow({ ...arrowParts(inner), need: ZERO, left: ZERO }) : inner;
}

function takesFunctions(type: Type): boolean {
  return (
    type.kind === 'forall' || (type.kind === 'arrow' && (hasCosts(type.types[0]) || takesFunctions(type.types[1])))
  );
}

/** The body without what it claims of costs, and without all that rests on the ghosts of its claims. */
function unclaimed(definition: Definition): Core {
  const ghosts = new Set(namesIn(claimsOf(definition), 'forall'));
  const isPlain = (node: Node): boolean => !namesIn([node], 'variable').some((name) => ghosts.has(name));
  const visit = (e: Core): Core => {
    const stated = e.binding?.signature;
    const isKept = stated?.kind === 'arrow' && isPlain(stated) && !takesFunctions(stated);
    return {
      ...mapChildren(e, visit),
      binding: e.binding && { ...e.binding, signature: isKept ? withHoles(stated) : undefined },
      hints: undefined,
      steps: e.steps?.every(({ all }) => nodesOfSteps(all).every(isPlain)) ? e.steps : undefined,
    };
  };
  return claimsOf(definition).length > 0 ? visit(definition.body) : definition.body;
}

function withDefinitions(group: Group, change: (definition: Definition) => Definition): Group {
  return { ...group, definitions: group.definitions.map(change) };
}

/** `group` with what the source claims of it in `sense`. */
export function inSense(group: Group, sense: Sense): Group {
  return withDefinitions(group, (definition) => {
    const signature = writtenSignatures(definition).find((each) => (each.sense ?? 'upper') === sense);
    if (sense === ownSense(definition)) return sense === 'upper' ? definition : { ...definition, sense };
    return { ...definition, sense, signature, body: unclaimed(definition) };
  });
}

/** The types that a model may be given in `sense`, the best first; or nothing, if it may be given any. */
function modelTypes(definition: Definition, sense: Sense): Type[] | undefined {
  const { signature, sort } = definition;
  if (!isModel(definition) || sense === 'upper') return undefined;
  const type = signature?.type ?? sort;
  if (overcharges(definition, sense)) return signature ? [free(type)] : [withOpenResult(type), type];
  return signature && (sense === 'lower' && type !== free(type) ? [type, free(type)] : [type]);
}

/** A hole for the last leftover, which makes inference look for the facts of the result. */
function withOpenResult(type: Type): Type {
  if (type.kind !== 'arrow') return type;
  const parts = arrowParts(type);
  return arrow(
    parts.result.kind === 'arrow' ? { ...parts, result: withOpenResult(parts.result) } : { ...parts, left: hole() },
  );
}

function signed(definition: Definition, type: Type, sense: Sense): Definition {
  return { ...definition, sense, signature: { at: definition.at, ...definition.signature, type, sense } };
}

/** Whether what was proved of the core's `definition` in `sense` holds of the source too. */
export function holdsOfSource(definition: Definition, sense: Sense, proved: Pick<Member, 'type' | 'fact'>): boolean {
  if (forcing(definition, sense) || !hidesModel(definition, proved.type)) return false;
  // A model's signature hides what is true of its code alone, as that `Contents.perhaps` is false.
  if (sense === 'upper') return !isModel(definition) || meetsSignature(proved, definition);
  if (overcharges(definition, sense) && proved.type !== free(proved.type)) return false;
  return modelTypes(definition, sense)?.some((type) => meetsSignature(proved, signed(definition, type, sense))) ?? true;
}

/** What to try for `group` in `sense`, in order. `claimed` is `inSense` of it. It `draws` if it can come to a draw. */
export function attemptsFor(group: Group, claimed: Group, sense: Sense, draws: boolean): Group[] {
  const { definitions } = group;
  const ofModels = definitions.map((definition) => modelTypes(definition, sense));
  const most = Math.max(...ofModels.map((types) => types?.length ?? 0));
  const each = (change: (definition: Definition, i: number) => Definition): Group => ({
    ...group,
    definitions: definitions.map(change),
  });
  if (most > 0) {
    return Array.from({ length: most }, (_, round) =>
      each((definition, i) => {
        const type = ofModels[i]?.[round] ?? ofModels[i]?.at(-1);
        return type ? signed(definition, type, sense) : claimed.definitions[i];
      }),
    );
  }
  const lends = (i: number): Type | undefined =>
    claimed.definitions[i].signature ? undefined : definitions[i].signature?.type;
  const lenders = definitions.filter((_, i) => lends(i));
  if (lenders.length === 0) return [claimed];
  const asWritten = each((definition, i) => {
    const type = lends(i);
    return type ? signed(definition, type, sense) : claimed.definitions[i];
  });
  const holed = each((definition, i) => {
    const type = lends(i);
    const { body } = claimed.definitions[i];
    return type && !takesFunctions(type)
      ? signed({ ...definition, body }, withHoles(type), sense)
      : claimed.definitions[i];
  });
  const inferred = lenders.every(({ signature }) => signature && takesFunctions(signature.type))
    ? [claimed]
    : [holed, claimed];
  const isImplied = (lent: Sense): boolean => lent === 'exact' || (lent === 'upper' && sense === 'expected' && !draws);
  return lenders.map(ownSense).every(isImplied) ? [asWritten, ...inferred] : [...inferred, asWritten];
}
