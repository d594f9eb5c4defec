import { namesUsed, subexpressions } from '../elaborate/children.js';
import type { Declaration, Definition } from '../elaborate/core.js';
import { constantOf } from '../kernel/arithmetic.js';
import { Refusal } from '../kernel/refusal.js';
import { bind } from '../kernel/rules-control.js';
import { close } from '../kernel/substitution.js';
import { variable } from '../kernel/terms.js';
import { TRUE, ZERO } from '../kernel/types.js';
import { type Member, SearchFailure } from '../search/environment.js';
import { claimForValue, type Settled, settle } from '../search/settle.js';
import { stepsOf } from '../search/solve.js';
import { hasHoles } from '../search/tails.js';
import { variablesOf } from '../search/terms.js';
import { InputError } from '../syntax/diagnostic.js';
import type { Ledger } from './ledger.js';
import type { Proposals } from './proposals.js';
import { type Examiner, unknown, type Verdict } from './verdicts.js';

export type Group = Declaration & { kind: 'definitions' };

/** What became of a definition. `member` has the type that was claimed or found for it, if there is one. */
export interface Outcome extends Verdict {
  definition: Definition;
  member?: Member;
}

export function isInferred({ signature }: Definition): boolean {
  return !signature || hasHoles(signature.type);
}

export function memberOf(
  { name, typeParameters, sort, signature, body }: Definition,
  type = signature?.type ?? sort,
): Member {
  const fact = signature?.fact ? close(signature.fact, [variable(name, sort)]) : TRUE;
  return { name, typeParameters, type, body, cost: ZERO, fact };
}

/** Proves a program's groups of definitions in order, and keeps track of which later ones may build on. */
export class DefinitionProver {
  /** The definitions so far that are not plainly proved. */
  private readonly doubtful = new Map<string, Outcome>();
  /** It is there once some group has needed inference. */
  proposals: Proposals | undefined;

  constructor(
    private readonly ledger: Ledger,
    private readonly examiner: Examiner,
    private readonly degree: number | undefined,
    /** Whether the side conditions that fail should carry what a solver needs. */
    private readonly keepsHints: boolean,
  ) {}

  async prove(group: Group): Promise<Outcome[]> {
    const doubts = this.doubtsAbout(group);
    const untyped = doubts.find(({ definition }) => !this.ledger.scopes.locals.find(definition.name));
    const outcomes = untyped ? this.failed(group, this.relianceOn(untyped, group)) : await this.attempt(group);
    const weakest = [...doubts, ...outcomes].find(({ status }) => status !== 'proved' && status !== 'conditional');
    const doubt = weakest ?? [...doubts, ...outcomes].find(({ status }) => status === 'conditional');
    for (const [i, outcome] of outcomes.entries()) {
      const { definition, status } = outcome;
      if (doubt && (status === 'proved' || (status === 'conditional' && weakest))) {
        outcomes[i] = { ...outcome, ...this.relianceOn(doubt, { ...group, definitions: [definition] }) };
      }
      // A claim with no derivation of its own has not been run yet.
      const { signature } = definition;
      if (signature && outcomes[i].status === 'unknown' && outcomes[i].diagnostic?.code !== 'not-proved') {
        outcomes[i] = { ...outcomes[i], ...(await this.examiner.refuted(definition, signature, outcomes[i])) };
      }
      if (outcomes[i].status !== 'proved') this.doubtful.set(definition.name, outcomes[i]);
    }
    return outcomes;
  }

  private doubtsAbout({ definitions }: Group): Outcome[] {
    if (this.doubtful.size === 0) return [];
    const names = definitions.flatMap(({ body, signature }) => {
      const stated = signature ? [...variablesOf(signature.type, signature.fact ?? TRUE)] : [];
      return [...namesUsed(body), ...stated.map(({ label }) => label)];
    });
    return names.flatMap((name) => this.doubtful.get(name) ?? []);
  }

  private relianceOn({ definition, status, member }: Outcome, { definitions: [user] }: Group): Verdict {
    const message = `\`${user.displayName}\` relies on \`${definition.displayName}\``;
    if (status === 'conditional') return { status, message: `${message}, which holds if Z3 is right` };
    const state =
      status === 'refuted'
        ? 'whose claim is false'
        : member || definition.signature
          ? 'which is not proved'
          : 'which has no bound';
    return unknown('unproved-callee', user.at, `${message}, ${state}`);
  }

  private failed({ definitions }: Group, verdict: Verdict): Outcome[] {
    return definitions.map((definition) => ({ ...verdict, definition }));
  }

  private async attempt(group: Group): Promise<Outcome[]> {
    let found: [Member[], Settled];
    try {
      found = await this.search(group);
    } catch (error) {
      if (error instanceof SearchFailure)
        return this.failed(group, { status: 'unknown', diagnostic: error.diagnostic });
      if (!(error instanceof Refusal && error.category === 'limit')) throw error;
      const [{ at, displayName }] = group.definitions;
      throw new InputError({ code: 'limit', at, message: `\`${displayName}\` is ${error.message}` });
    }
    const [members, settled] = found;
    const outcomes: Outcome[] = [];
    for (const [i, definition] of group.definitions.entries()) {
      const own = new Set(
        settled.unmet.length > 0 ? stepsOf(group.recursive ? settled.proof.premises[i] : settled.proof) : [],
      );
      const unmet = settled.unmet.filter(({ step }) => own.has(step));
      const verdict: Verdict =
        unmet.length > 0 ? await this.examiner.examine(definition, members[i], settled, unmet) : { status: 'proved' };
      outcomes.push({ ...verdict, definition, member: members[i] });
    }
    this.record(group, members, settled);
    const typed = group.definitions.map((definition, i) => ({ definition, member: members[i] }));
    if (settled.unmet.length === 0)
      this.proposals?.annotator.add(typed.filter(({ definition }) => isInferred(definition)));
    return outcomes;
  }

  /** Inference finds what signatures leave open. It is also the last resort for ghosts and local functions. */
  private async search(group: Group): Promise<[Member[], Settled]> {
    const [first] = group.definitions;
    const isPlain =
      first.body.kind !== 'fun' && !subexpressions(first.body).some(({ kind }) => ['apply', 'fun'].includes(kind));
    const isStated = isPlain || !group.definitions.some(isInferred);
    let direct = isStated ? this.searchDirectly(group, true) : undefined;
    const isFinal = Array.isArray(direct) && (direct[1].unmet.length === 0 || !direct[1].hasGuessed);
    if (!isFinal) {
      this.proposals ??= new (await import('./proposals.js')).Proposals(this.ledger, this.degree);
      const inferred = this.proposals.firstProved(group);
      if (Array.isArray(inferred)) return inferred;
      if (isStated || first.body.kind !== 'fun') direct = this.searchDirectly(group, false);
      const isBetter = Array.isArray(direct)
        ? isStated || direct[1].unmet.length === 0
        : direct?.diagnostic.code === 'no-ghost';
      if (!isBetter) throw inferred;
    }
    if (!Array.isArray(direct)) throw direct;
    return direct;
  }

  private searchDirectly({ definitions, recursive }: Group, isHurried: boolean): [Member[], Settled] | SearchFailure {
    const { environment, knowledge, scopes } = this.ledger;
    const [first] = definitions;
    let members = definitions.map((definition) => memberOf(definition));
    try {
      if (first.body.kind !== 'fun') {
        const member = claimForValue(
          environment,
          scopes,
          members[0],
          isInferred(first) ? undefined : first.signature?.type,
        );
        members = [constantOf(member.cost)?.sign === -1 ? { ...member, cost: ZERO } : member];
      }
      return [members, settle(environment, knowledge, scopes, members, recursive, isHurried)];
    } catch (error) {
      if (error instanceof SearchFailure) return error;
      throw error;
    }
  }

  /** A group that is not proved is recorded too, with open side conditions, so that what follows can still be checked. */
  private record({ definitions, recursive }: Group, members: Member[], { proof, value, unmet }: Settled): void {
    const { ledger } = this;
    if (this.keepsHints) for (const failed of unmet) failed.witness.lines = ledger.knowledge.hints(failed).lines;
    const stated = members.map((member, i) => ({ ...member, inferred: isInferred(definitions[i]) }));
    const { at } = definitions[0];
    if (recursive) ledger.add({ kind: 'recursive', definitions: stated, proof: { ...proof, schemes: undefined } }, at);
    else ledger.add({ kind: 'definition', definition: stated[0], proof }, at);
    for (const member of members) ledger.scopes = bind(ledger.scopes, member.name, member, value);
  }
}
