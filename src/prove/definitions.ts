import { namesUsed } from '../elaborate/children.js';
import type { Declaration, Definition } from '../elaborate/core.js';
import { constantOf } from '../kernel/arithmetic.js';
import type { Type } from '../kernel/node.js';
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
import { type Examiner, unknown, type Verdict } from './verdicts.js';

export type Group = Declaration & { kind: 'definitions' };

/** What became of a definition. `member` has the type that was claimed or found for it, if there is one. */
export interface Outcome extends Verdict {
  definition: Definition;
  member?: Member;
}

/** Gives types to try for a group whose signatures are missing or have holes. If none is proved, it says why. */
export type Proposer = (group: Group) => Generator<Type[], SearchFailure>;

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

  constructor(
    private readonly ledger: Ledger,
    private readonly examiner: Examiner,
    private readonly propose: Proposer,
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
      found = this.search(group);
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
    return outcomes;
  }

  private search(group: Group): [Member[], Settled] {
    const { definitions, recursive } = group;
    const { environment, knowledge } = this.ledger;
    const settleAt = (members: Member[]): [Member[], Settled] => [
      members,
      settle(environment, knowledge, this.ledger.scopes, members, recursive),
    ];
    const [first] = definitions;
    if (first.body.kind !== 'fun') {
      const written = isInferred(first) ? undefined : first.signature?.type;
      const member = claimForValue(environment, this.ledger.scopes, memberOf(first), written);
      return settleAt([constantOf(member.cost)?.sign === -1 ? { ...member, cost: ZERO } : member]);
    }
    if (!definitions.some(isInferred)) return settleAt(definitions.map((definition) => memberOf(definition)));
    const proposals = this.propose(group);
    for (;;) {
      const next = proposals.next();
      if (next.done) throw next.value;
      const found = settleAt(definitions.map((definition, i) => memberOf(definition, next.value[i])));
      if (found[1].unmet.length === 0) return found;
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
