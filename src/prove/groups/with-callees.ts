import type { Definition } from '../../elaborate/core.js';
import { Inlining } from '../../infer/callees/choice.js';
import { type Plan, planFor } from '../../infer/callees/hoist.js';
import { type Inlined, sitesIn } from '../../infer/callees/inline.js';
import { strengthened } from '../../infer/callees/strengthen.js';
import { spineOf } from '../../infer/code/calls.js';
import { Setbacks } from '../../infer/costs/setbacks.js';
import { rankAbove } from '../../infer/costs/shapes.js';
import type { Aim } from '../../infer/infer.js';
import type { Node } from '../../kernel/terms/node.js';
import { INT, reaches } from '../../kernel/terms/types.js';
import { SearchFailure } from '../../search/derive/environment.js';
import { type Settled, settle } from '../../search/settle.js';
import { type Group, isInferred, meetsSignature, memberOf, unclaimed } from '../claims.js';
import type { ProofState } from '../proof-state.js';
import { withOpenCost } from '../senses/versions.js';
import type { Found } from './found.js';
import type { Proposals } from './proposals.js';

/** Infers a group together with its callees, and proves the further signatures of those that it then needs. */

/** A callee with no bound of its own is given up on once so many callers have found none for it. */
const MOST_FAILURES = 2;
/** Larger templates take most of the time of a failure, and seldom help. With a callee that has no bound, even less so. */
const [BELOW, BELOW_IF_UNBOUNDED] = [4, 3];

/** Whether a copy may differ from the group by itself: by what a caller knows of its functions, integers or types. */
function mayGainFromCaller({ definitions }: Group): boolean {
  const isOpen = (node: Node): boolean => node === INT || ['arrow', 'parameter', 'cell'].includes(node.kind);
  return definitions.some(({ sort }) => reaches(spineOf(sort).parameters, isOpen));
}

export class WithCallees {
  private readonly inlining: Inlining;
  private readonly failures = new Map<Group, number>();

  constructor(
    private readonly state: ProofState,
    private readonly proposals: Proposals,
  ) {
    this.inlining = new Inlining(state.signatures, proposals.inference.pool);
  }

  /** A proof of `group`, with a bound below the rank of the one that is `known`, if there is one. */
  find(group: Group, known?: number): Found | undefined {
    const found = this.findWith(strengthened, group, known);
    const mayBeLoose = ['lower', 'expected'].includes(this.state.signatures.sense) && group.recursive;
    return (
      found ??
      (mayBeLoose && !group.definitions.some(isInferred) ? this.findWith(withOpenCost, group, known) : undefined)
    );
  }

  private findWith(
    strengthen: (definition: Definition) => Definition,
    group: Group,
    known?: number,
  ): Found | undefined {
    this.proposals.inference.pool.update(this.state.environmentFor(group.definitions).measures);
    const open = group.recursive ? { ...group, definitions: group.definitions.map(strengthen) } : group;
    const isStrengthened = open.definitions.some((each, i) => isInferred(each) !== isInferred(group.definitions[i]));
    const saving = this.inlining.forPotentials(open);
    const amortized = saving && this.findFrom(saving, group, known, 'only');
    if (amortized) return amortized;
    const inlined = this.inlining.of(open);
    const isPromising = inlined && (isStrengthened || this.inlining.isPromising(inlined, known));
    const found = isPromising ? this.findFrom(inlined, group, known, 'never') : undefined;
    // A callee's amortized signature may need a rank that no polynomial can pay for, where its own polynomial would do.
    const isWider = saving && known === undefined && saving.size > (inlined?.size ?? 0);
    return (
      found ??
      (isWider && this.inlining.hasLogarithms(saving) ? this.findFrom(saving, group, known, 'never') : undefined)
    );
  }

  private findFrom(
    inlined: Inlined,
    group: Group,
    known: number | undefined,
    potentials: Aim['potentials'],
  ): Found | undefined {
    const { signatures } = this.state;
    const { inference } = this.proposals;
    const environment = this.state.environmentFor(group.definitions);
    const unbounded = new Set(sitesIn(inlined).flatMap((site) => (signatures.has(site.use.name) ? [] : [site.group])));
    const patience = (callee: Group): number => (mayGainFromCaller(callee) ? MOST_FAILURES : 1);
    if ([...unbounded].some((callee) => (this.failures.get(callee) ?? 0) >= patience(callee))) return undefined;
    // What was too much work alone is more inside a caller, and is worth that only for a claim.
    const isTooLarge =
      [...unbounded].some(({ definitions }) => Setbacks.of(definitions).hasRunOut) ||
      (known === undefined && potentials !== 'only' && Setbacks.of(group.definitions).hasRunOutAtOnce);
    if (isTooLarge && group.definitions.every(isInferred)) return undefined;

    const open = unbounded.size > 0 ? BELOW_IF_UNBOUNDED : BELOW;
    const ranks = group.definitions.map((each) => (isInferred(each) ? open : rankAbove(memberOf(each).type)));
    const aim = { isJoint: true, below: Math.min(known ?? Infinity, Math.max(...ranks)), potentials };
    const proposals = inference.inferGroup(
      environment,
      signatures.scopesFor(group),
      inlined.definitions,
      group.recursive,
      aim,
    );
    try {
      for (const proposal of proposals) {
        const { members, oracle } = proposal;
        if (!members.every((member, i) => meetsSignature(member, inlined.definitions[i]))) continue;
        this.proposals.declareFor(proposal, group);
        const plan = planFor(inlined, members, { ...environment, oracle }, (each) => signatures.scopesFor(each));
        const found = plan && this.state.tentatively(() => this.prove(group, plan));
        if (!found) continue;
        for (const site of sitesIn(inlined))
          for (const { name } of site.group.definitions) this.proposals.annotator.keepOpen(name);
        return found;
      }
    } catch (error) {
      if (!(error instanceof SearchFailure)) throw error;
    }
    const isOwnFault = known === undefined && group.definitions.every(isInferred) && !mayGainFromCaller(group);
    for (const callee of potentials === 'only' ? [] : [...unbounded, ...(isOwnFault ? [group] : [])])
      this.failures.set(callee, (this.failures.get(callee) ?? 0) + 1);
    return undefined;
  }

  private prove(group: Group, plan: Plan): Found | undefined {
    const bounded: Plan[] = [];
    const settled = this.derive(plan, bounded);
    if (!settled) return undefined;
    const { definitions } = group;
    if (plan.members.every((member, i) => meetsSignature(member, definitions[i])))
      return { members: plan.members, settled, bounded };

    // The claims follow from the stronger signatures, by one more pass over each body.
    this.state.define(unclaimed(group), plan.members, settled);
    const members = definitions.map((definition, i) =>
      isInferred(definition) ? plan.members[i] : { ...memberOf(definition), body: plan.members[i].body },
    );
    for (const [i, definition] of definitions.entries()) {
      if (isInferred(definition)) continue;
      const alone = { ...group, recursive: false, definitions: [definition] };
      const restated = this.settle({ ...plan, group: alone, members: [members[i]] }, true);
      if (!restated) return undefined;
      this.state.define(alone, [members[i]], restated);
    }
    return { members, settled, bounded, isDeclared: true };
  }

  /** Declares what `plan` needs of its callees, and derives it. Those that had no signature are added to `bounded`. */
  private derive(plan: Plan, bounded: Plan[]): Settled | undefined {
    const { state } = this;
    for (const callee of plan.callees) {
      let names = state.signatures.namesFor(callee.members);
      if (!names) {
        const settled = this.derive(callee, bounded);
        if (!settled) return undefined;
        if (!state.signatures.has(callee.members[0].name)) bounded.push(callee);
        names = state.define(unclaimed(callee.group), callee.members, settled);
      }
      callee.take(names);
    }
    return this.settle(plan, false);
  }

  private settle({ group, members, oracle }: Plan, isAlone: boolean): Settled | undefined {
    const { signatures, knowledge } = this.state;
    const code = { definitions: members, isAlone };
    if (!signatures.canDerive(code)) return undefined;
    const environment = { ...this.state.environmentFor(group.definitions), oracle };
    const settled = settle(environment, knowledge, signatures.scopesFor(code), members, group.recursive);
    return settled.unmet.length === 0 ? settled : undefined;
  }
}
