import type { Definition } from '../../elaborate/core.js';
import type { Savings } from '../../infer/amortized/hints.js';
import { Inlining } from '../../infer/callees/choice.js';
import { Failures, type Trial } from '../../infer/callees/failures.js';
import { type Plan, planFor } from '../../infer/callees/hoist.js';
import { type Inlined, sitesIn } from '../../infer/callees/inline.js';
import { strengthened } from '../../infer/callees/strengthen.js';
import { Setbacks } from '../../infer/costs/setbacks.js';
import { type Aim, rankAbove } from '../../infer/costs/shapes.js';
import { SearchFailure } from '../../search/derive/environment.js';
import { type Settled, settle } from '../../search/settle.js';
import { type Group, isInferred, meetsSignature, memberOf, unclaimed } from '../claims.js';
import { hidesModel } from '../models.js';
import type { ProofState } from '../proof-state.js';
import { withOpenCost } from '../senses/versions.js';
import type { Found } from './found.js';
import type { Proposals } from './proposals.js';

/** Infers a group together with its callees, and proves the further signatures of those that it then needs. */

/** Larger templates take most of the time of a failure, and seldom help. With a callee that has no bound, even less so. */
const [BELOW, BELOW_IF_UNBOUNDED] = [4, 3];
/** A group that has taken so many steps in vain by itself gets no second try. */
const MOST_WASTED = 3_000_000;

export class WithCallees {
  private readonly inlining: Inlining;
  private readonly failures: Failures;

  constructor(
    private readonly state: ProofState,
    private readonly proposals: Proposals,
  ) {
    this.inlining = new Inlining(state.program, state.signatures, proposals.inference.pool);
    this.failures = new Failures(state.program);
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
    const amortized = saving && this.attempt(group, saving.copies, known, saving.savings);
    if (amortized) return amortized;
    const copies = this.inlining.of(open);
    const isPromising = copies && (isStrengthened || this.inlining.isPromising(copies, known));
    const found = isPromising ? this.attempt(group, copies, known) : undefined;
    // A callee's amortized signature may need a rank that no polynomial can pay for, where its own polynomial would do.
    const wider = known === undefined && saving && saving.copies.size > (copies?.size ?? 0) ? saving.copies : undefined;
    return found ?? (wider && this.inlining.hasLogarithms(wider) ? this.attempt(group, wider, known) : undefined);
  }

  private attempt(group: Group, copies: Inlined, known: number | undefined, savings?: Savings[]): Found | undefined {
    const trial = this.trialOf(group, copies, known, savings);
    if (!trial || this.failures.rulesOut(trial)) return undefined;
    const found = this.findFrom(trial, group);
    const { conflict } = Setbacks.of(copies.definitions);
    if (!found) this.failures.note(trial, group.definitions.every(isInferred) ? group : undefined, conflict);
    return found;
  }

  /** What was too much work alone is more inside a caller, and is worth that only for a claim. */
  private trialOf({ definitions }: Group, copies: Inlined, known = Infinity, savings?: Savings[]): Trial | undefined {
    const { signatures } = this.state;
    const unbounded = new Set(sitesIn(copies).flatMap((site) => (signatures.has(site.use.name) ? [] : [site.group])));
    const open = unbounded.size > 0 ? BELOW_IF_UNBOUNDED : BELOW;
    const ranks = definitions.map((each) => (isInferred(each) ? open : rankAbove(memberOf(each).type)));
    const trial = { copies, unbounded, savings, below: Math.min(known, Math.max(...ranks)) };
    if (!definitions.every(isInferred)) return trial;
    if (known === Infinity && Setbacks.of(definitions).wasted > MOST_WASTED) return undefined;
    if ([...unbounded].some((callee) => Setbacks.of(callee.definitions).hasRunOut)) return undefined;
    if (!savings && known === Infinity) trial.below = Math.min(trial.below, Setbacks.of(definitions).ceiling);
    return savings || trial.below > 1 ? trial : undefined;
  }

  private findFrom({ copies, savings, below }: Trial, group: Group): Found | undefined {
    const { signatures } = this.state;
    const environment = this.state.environmentFor(group.definitions);
    const sites = sitesIn(copies);
    const aim: Aim = {
      isJoint: true,
      hasCopies: sites.length > 0,
      isIntricate: sites.some((site) => Setbacks.of(site.group.definitions).isIntricate),
      below,
      potentials: savings ? 'only' : 'never',
    };
    const proposals = this.proposals.inference.inferGroup(
      environment,
      signatures.scopesFor(group),
      copies.definitions,
      group.recursive,
      aim,
    );
    try {
      for (const proposal of proposals) {
        const { members, oracle } = proposal;
        if (!members.every((member, i) => meetsSignature(member, copies.definitions[i]))) continue;
        this.proposals.declareFor(proposal, group);
        const plan = planFor(copies, members, { ...environment, oracle }, (each) => signatures.scopesFor(each));
        const found = plan && this.state.tentatively(() => this.prove(group, plan));
        if (!found) continue;
        for (const site of sites)
          for (const { name } of site.group.definitions) this.proposals.annotator.keepOpen(name);
        if (!savings && group.definitions.every(isInferred)) this.failures.noteFloor(group, proposal.rank);
        return found;
      }
    } catch (error) {
      if (!(error instanceof SearchFailure)) throw error;
    }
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
        const { definitions } = callee.group;
        if (!callee.members.every(({ type }, i) => hidesModel(definitions[i], type))) return undefined;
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
