import { assign, hasUnknowns } from '../arith/algebra/unknowns.js';
import type { Effort } from '../arith/witness/attempts.js';
import { subexpressions } from '../elaborate/children.js';
import type { Witness } from '../kernel/logic/witness.js';
import type { Scopes } from '../kernel/rules/control.js';
import { constantOf, minus } from '../kernel/terms/arithmetic.js';
import type { Term, Type } from '../kernel/terms/node.js';
import { ZERO } from '../kernel/terms/types.js';
import type { Environment, Member, Strategy } from './derive/environment.js';
import type { Obligation } from './derive/search.js';
import type { Knowledge } from './lemmas/knowledge.js';
import { type Sketch, sketchGroup, synthesizeDefinition } from './sketch.js';
import { solveSketch, withValues } from './solve.js';
import { witnessFrom } from './steps/assertions.js';
import { hasLengthRule, mentionsLength } from './terms/string-lengths.js';
import { template } from './terms/template.js';

/**
 * Turns a sketch, a derivation whose side conditions have no witnesses yet, into a proof. Where a rule leaves a value
 * to choose, the first strategy guesses it, and the later ones leave it unknown for a linear program to choose. What
 * no strategy can meet is kept, to be shown to the user or sent to a solver.
 */

/** After so many side conditions of one group have failed, the rest are not tried. */
const MOST_FAILURES = 8;
const STRATEGIES: Strategy[] = ['guess', 'solve', 'solve-all'];

/** A side condition with no witness. Its step holds `witness`, an open one, in that place. */
export interface Unmet extends Obligation {
  witness: Witness;
}

/** A whole derivation. It is a proof if nothing is `unmet`. */
export interface Settled extends Sketch {
  unmet: Unmet[];
  /** Whether each of `unmet` was really tried. */
  isExhaustive: boolean;
}

/**
 * Derives a group at the types given, trying each strategy in turn. If none succeeds, the first shows the fault best.
 * If it `isHurried`, a derivation that rests on a guess gets only a quick try, since a better guess may follow.
 */
export function settle(
  environment: Environment,
  knowledge: Knowledge,
  scopes: Scopes,
  members: Member[],
  recursive: boolean,
  isHurried = false,
): Settled {
  const mayDoWithout =
    environment.knowsLengths &&
    !members.some(({ type, fact }) => mentionsLength(type) || mentionsLength(fact)) &&
    members.some(({ body }) => subexpressions(body).some(hasLengthRule));
  const plain =
    mayDoWithout && settle({ ...environment, knowsLengths: false }, knowledge, scopes, members, recursive, true);
  if (plain && plain.unmet.length === 0) return plain;
  let first: Settled | undefined;
  for (const strategy of STRATEGIES) {
    let sketch = sketchGroup(environment, scopes, members, recursive, strategy);
    if (sketch.hasTemplates) {
      const solution = solveSketch(environment, sketch);
      if (first && !(solution instanceof Map)) continue;
      sketch = withValues(environment, sketch, solution instanceof Map ? solution : new Map());
    } else if (first) continue;
    const effort = isHurried && sketch.hasGuessed ? 'quick' : 'full';
    const settled = withWitnesses(
      environment,
      knowledge,
      sketch,
      first || effort === 'quick' ? 1 : MOST_FAILURES,
      effort,
    );
    if (settled.unmet.length === 0 || !sketch.hasGuessed) return settled;
    first ??= settled;
  }
  return first as Settled;
}

function withWitnesses(
  { citations }: Environment,
  knowledge: Knowledge,
  sketch: Sketch,
  mostFailures: number,
  effort: Effort,
): Settled {
  const unmet: Unmet[] = [];
  for (const obligation of sketch.obligations) {
    const cited = obligation.kind === 'step' && citations.get(obligation.goal);
    const search = (): Witness | undefined =>
      unmet.length < mostFailures ? knowledge.findWitness(obligation, effort) : undefined;
    const found = cited ? witnessFrom(cited, obligation.goal) : search();
    const witness = found ?? { open: true, lines: [] };
    obligation.step.witnesses.push(witness);
    if (!found) unmet.push({ ...obligation, witness });
  }
  return { ...sketch, unmet, isExhaustive: unmet.length <= mostFailures };
}

/** The type and the cost to state for a definition that is not a `fun`. The cost is a number if one can be found. */
export function claimForValue(
  environment: Environment,
  scopes: Scopes,
  member: Member,
  written: Type | undefined,
): Member {
  const { type, cost } = synthesizeDefinition(environment, scopes, member, written);
  if (constantOf(cost) && !hasUnknowns(type)) return { ...member, type, cost };
  const attempt = (proposed: Term): Member | undefined => {
    for (const strategy of STRATEGIES) {
      const sketch = sketchGroup(environment, scopes, [{ ...member, type, cost: proposed }], false, strategy);
      const solution = solveSketch(environment, sketch, [
        environment.sense === 'lower' ? minus(ZERO, proposed) : proposed,
      ]);
      if (solution instanceof Map) return { ...member, type: assign(type, solution), cost: assign(proposed, solution) };
    }
    return undefined;
  };
  const asFound = hasUnknowns(cost) || hasUnknowns(type) ? () => attempt(cost) : () => ({ ...member, type, cost });
  return attempt(template([], () => false)) ?? asFound() ?? { ...member, type: assign(type, new Map()), cost: ZERO };
}
