import { variablesIn } from '../arith/algebra/subterms.js';
import { namesUsed } from '../elaborate/children.js';
import type { Definition } from '../elaborate/core.js';
import { mayUnfold } from '../elaborate/senses/models.js';
import { Refusal } from '../kernel/refusal.js';
import type { Sense } from '../kernel/rules/senses.js';
import { TRUE } from '../kernel/terms/types.js';
import { describeLostCells } from '../report/diagnostics/lost-cells.js';
import { withSlip } from '../report/diagnostics/signature-slips.js';
import { type Member, SearchFailure } from '../search/derive/environment.js';
import { stepsOf } from '../search/solve.js';
import { InputError } from '../syntax/diagnostic.js';
import { asForeign, type Group, isInferred, meetsSignature } from './claims.js';
import type { Found } from './groups/found.js';
import type { GroupSearch } from './groups/group-search.js';
import type { ProofState } from './proof-state.js';
import type { Wanted } from './result.js';
import type { SensePlan } from './senses/plan.js';
import { attemptsFor, holdsOfSource, inSense } from './senses/versions.js';
import { type UnprovedClaims, unknown, type Verdict } from './verdicts/verdicts.js';

/** What became of a definition. `member` has the type that was claimed or found for it, if there is one. */
export interface Outcome extends Verdict {
  definition: Definition;
  member?: Member;
}

function holds({ status }: Verdict): boolean {
  return status === 'proved' || status === 'conditional';
}

/** The verdict on `user`, whose own derivation is sound only if the claim of `used` is true. */
function verdictOnUser(user: Definition, used: Outcome): Verdict {
  const { definition, status, member } = used;
  const message = `\`${user.displayName}\` relies on \`${definition.displayName}\``;
  const cause = definition.origin === 'prelude' ? undefined : (used.cause ?? used.diagnostic);
  if (status === 'conditional') return { status, message: `${message}, which holds if Z3 is right`, cause };
  const kind = (definition.sense ?? 'upper') === 'upper' ? 'bound' : `${definition.sense} bound`;
  const lack = member || definition.signature ? 'which is not proved' : `which has no ${kind}`;
  const reason = `${message}, ${status === 'refuted' ? 'whose claim is false' : lack}`;
  return { ...unknown('unproved-callee', user.at, reason), cause };
}

/** Proves a program's groups of definitions in order, and keeps track of which later ones may build on. */
export class DefinitionProver {
  /** For each definition so far and each sense that it was tried in, the outcome if that is not plainly proved. */
  private readonly doubtful = new Map<string, Map<Sense, Outcome | undefined>>();
  private hasDoubts = false;
  /** The signatures that have been inferred for the group at hand. */
  private inferred: { definition: Definition; member: Member }[][] = [];

  constructor(
    private readonly state: ProofState,
    private readonly search: GroupSearch,
    private readonly unproved: UnprovedClaims,
    private readonly wanted: Wanted,
    private readonly plan: SensePlan,
  ) {}

  /** Proves `group` in each sense that the plan has for it. */
  async prove(group: Group): Promise<Outcome[]> {
    let outcomes: Outcome[] = [];
    for (const sense of this.plan.sensesOf(group)) outcomes.push(...(await this.proveIn(group, sense)));
    if (this.plan.mayBeExact(group, outcomes)) {
      // An exact bound says more than the two that led to it. If there is none, nothing was lost.
      const exact = await this.proveIn(group, 'exact');
      const isSaid = ({ definition }: Outcome): boolean =>
        !definition.signature &&
        definition.sense !== 'expected' &&
        group.definitions.some(({ name }) => name === definition.name);
      if (exact.every(holds)) outcomes = [...outcomes.filter((each) => !isSaid(each)), ...exact];
    }
    for (const typed of this.inferred.splice(0))
      this.search.proposals?.annotator.add(
        typed.filter((each) => outcomes.some(({ member }) => member === each.member)),
      );
    return outcomes;
  }

  private async proveIn(written: Group, sense: Sense): Promise<Outcome[]> {
    const { signatures } = this.state;
    signatures.sense = sense;
    const group = inSense(written, sense);
    const all = this.doubtsAbout(group);
    const isUntyped = ({ definition: { name } }: Outcome): boolean => signatures.lacksSignature(name);
    const untyped = all.find(isUntyped);
    const doubts = all.filter((each) => !isUntyped(each));
    const undeclared = doubts.find(({ definition }) => !signatures.isDeclared(definition.name));
    const obstacle = undeclared
      ? verdictOnUser(group.definitions[0], undeclared)
      : this.plan.obstacle(group, signatures);
    const { own, callees } = obstacle
      ? { own: group.definitions.map((definition): Outcome => ({ ...obstacle, definition })), callees: [] }
      : await this.attempt(written, group, untyped);
    if (!signatures.has(group.definitions[0].name)) signatures.noteUnbounded(group);
    const isUnclaimed = ({ status, definition, member }: Outcome): boolean =>
      status === 'proved' || (!member && !definition.signature);
    const isOpen = !obstacle && (sense === 'upper' || written.definitions.every((each) => mayUnfold(each, sense)));
    if (isOpen && doubts.length === 0 && own.every(isUnclaimed)) signatures.offer(group);
    const relevant = [...doubts, ...own];
    const weakest =
      relevant.find((outcome) => !holds(outcome)) ?? relevant.find(({ status }) => status === 'conditional');
    const outcomes: Outcome[] = [];
    for (let outcome of own) {
      const { definition, member } = outcome;
      if (weakest && holds(outcome) && outcome.status !== weakest.status) {
        outcome = { ...verdictOnUser(definition, weakest), definition, member };
      }
      // A refutation has been looked for only where the definition's own side conditions failed.
      if (!definition.foreign && outcome.status === 'unknown' && outcome.diagnostic?.code !== 'not-proved')
        outcome = { ...outcome, ...(await this.unproved.refuted(definition, definition.signature, outcome)) };
      if (outcome.status === 'unknown' && outcome.diagnostic && definition.lostCells?.length) {
        const { notes = [] } = outcome.diagnostic;
        const lost = describeLostCells(definition.lostCells, (at) => this.state.textAt(at));
        outcome = { ...outcome, diagnostic: { ...outcome.diagnostic, notes: [...notes, ...lost] } };
      }
      if (outcome.diagnostic) {
        const { program, environment } = this.state;
        const around = { program, holds: environment.holds, textAt: this.state.textAt.bind(this.state) };
        outcome = { ...outcome, diagnostic: withSlip(outcome.diagnostic, definition, around) };
      }
      const doubt = outcome.status === 'proved' ? undefined : outcome;
      this.doubtful.set(definition.name, (this.doubtful.get(definition.name) ?? new Map()).set(sense, doubt));
      this.hasDoubts ||= doubt !== undefined;
      outcomes.push(outcome);
    }
    return [...callees, ...outcomes];
  }

  private doubtsAbout({ definitions }: Group): Outcome[] {
    if (!this.hasDoubts) return [];
    const names = definitions.flatMap(({ body, signature }) => {
      const stated = signature ? [...variablesIn(signature.type, signature.fact ?? TRUE)] : [];
      return [...namesUsed(body), ...stated.map(({ label }) => label)];
    });
    const { sense } = this.state.signatures;
    return names.flatMap((name) => {
      const tried = definitions.some((own) => own.name === name) ? undefined : this.doubtful.get(name);
      return (tried?.has(sense) ? tried.get(sense) : [...(tried?.values() ?? [])][0]) ?? [];
    });
  }

  /** `untyped` is a callee with no bound. The outcomes for `callees` are those that have got one now. */
  private async attempt(
    written: Group,
    group: Group,
    untyped?: Outcome,
  ): Promise<{ own: Outcome[]; callees: Outcome[] }> {
    const { definitions, recursive } = group;
    const declaration = asForeign(definitions[0]);
    if (declaration) {
      const { state } = this;
      state.add(declaration, definitions[0].at);
      state.signatures.add([declaration.foreign], undefined, declaration.kind === 'external');
      return { own: [{ status: 'proved', definition: definitions[0] }], callees: [] };
    }
    const found = await this.find(written, group, untyped !== undefined).catch((error: unknown) => {
      if (!(error instanceof Refusal && error.category === 'limit')) throw error;
      const [{ at, displayName }] = definitions;
      throw new InputError({ code: 'limit', at, message: `\`${displayName}\` is ${error.message}` });
    });
    if (!found || found instanceof SearchFailure) {
      const verdictOn = (definition: Definition): Verdict =>
        found ? { status: 'unknown', diagnostic: found.diagnostic } : verdictOnUser(definition, untyped as Outcome);
      return { own: definitions.map((definition) => ({ ...verdictOn(definition), definition })), callees: [] };
    }
    const { members, settled, bounded = [] } = found;
    const outcomes: Outcome[] = [];
    for (const [i, definition] of definitions.entries()) {
      const proof = recursive ? settled.proof.premises[i] : settled.proof;
      const steps = new Set(settled.unmet.length > 0 ? stepsOf(proof) : []);
      const unmet = settled.unmet.filter(({ step }) => steps.has(step));
      const verdict: Verdict =
        unmet.length > 0 ? await this.unproved.examine(definition, members[i], settled, unmet) : { status: 'proved' };
      outcomes.push({ ...verdict, definition, member: members[i] });
    }
    this.record(group, found);
    const callees = bounded.flatMap((callee) =>
      callee.group.definitions.map(
        (definition, i): Outcome => ({ status: 'proved', definition, member: callee.members[i] }),
      ),
    );
    return { own: outcomes, callees };
  }

  /** The first proof among the attempts at `group`, which is `written` in one sense; or else how its own has failed. */
  private async find(written: Group, group: Group, lacksCallee: boolean): Promise<Found | SearchFailure | undefined> {
    const { sense } = this.state.signatures;
    let own: Found | SearchFailure | undefined;
    for (const attempt of attemptsFor(written, group, sense, this.plan.draws(written.definitions[0]))) {
      const found = await (lacksCallee ? this.search.withCallees(attempt) : this.search.find(attempt));
      const isProof = found && 'settled' in found && found.settled.unmet.length === 0;
      if (isProof && found.members.every((member, i) => holdsOfSource(written.definitions[i], sense, member)))
        return found;
      // A derivation that is no proof goes into the certificate, so it is kept only in a sense that gets a verdict.
      if (attempt === group && !isProof && this.plan.sensesOf(written).includes(sense)) own = found;
    }
    if (own || lacksCallee) return own;
    const [{ at, displayName }] = group.definitions;
    return new SearchFailure({ code: 'no-bound', at, message: `found no ${sense} bound for \`${displayName}\`` });
  }

  /** A group that is not proved is recorded too, with open side conditions, so that what follows can still be checked. */
  private record(group: Group, { members, settled, isDeclared }: Found): void {
    const { state } = this;
    const { unmet } = settled;
    const typed = group.definitions.map((definition, i) => ({ definition, member: members[i] }));
    const changed = typed.find(({ definition, member }) => !meetsSignature(member, definition));
    if (changed) throw new Error(`the search changed the claim of ${changed.definition.name}`);
    // In a draft, the side conditions that fail carry what a solver needs.
    if (this.wanted.draft) for (const failed of unmet) failed.witness.lines = state.knowledge.hints(failed).lines;

    if (!isDeclared) state.define(group, members, settled);
    if (unmet.length === 0 && this.wanted.annotations !== false)
      this.inferred.push(typed.filter(({ definition }) => isInferred(definition)));
  }
}
