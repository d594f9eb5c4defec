import { subexpressions } from '../../elaborate/children.js';
import type { Core, Lemma } from '../../elaborate/core.js';
import { boundsBelow } from '../../kernel/rules/senses.js';
import type { Type } from '../../kernel/terms/node.js';
import { SearchFailure } from '../../search/derive/environment.js';
import type { LemmaOutcome } from '../../search/lemmas/stated.js';
import { claimForValue, settle } from '../../search/settle.js';
import { type Group, isInferred, meetsSignature, memberOf } from '../claims.js';
import type { ProofState } from '../proof-state.js';
import type { Found } from './found.js';
import { asksTooMuch } from './preconditions.js';
import type { InferenceOptions, Proposals } from './proposals.js';
import { withRoomForStores } from './stored-functions.js';
import type { WithCallees } from './with-callees.js';

/** From this rank on, a bound may be one that amortization would lower. */
const QUADRATIC = 2;

function isProof(found: Found | SearchFailure): boolean {
  return 'settled' in found && found.settled.unmet.length === 0;
}

function orFailure(search: () => Found | SearchFailure): Found | SearchFailure {
  try {
    return search();
  } catch (error) {
    if (error instanceof SearchFailure) return error;
    throw error;
  }
}

export function callsNothing(body: Core): boolean {
  return !subexpressions(body).some(({ kind }) => kind === 'apply' || kind === 'fun');
}

/** Finds a derivation for a group: by the search alone where that can do, and else with inference. */
export class GroupSearch {
  /** It is there once some group has needed inference. */
  proposals: Proposals | undefined;
  private together: WithCallees | undefined;

  constructor(
    protected readonly state: ProofState,
    private readonly options: InferenceOptions,
  ) {}

  async proveLemma(lemma: Lemma): Promise<LemmaOutcome> {
    return this.state.knowledge.proveLemma(lemma);
  }

  async find(group: Group): Promise<Found | SearchFailure> {
    const plain = await this.findAny(group);
    const mayBeExact = !isProof(plain) && group.definitions.some((each) => this.state.exact.askers.has(each));
    const exact = mayBeExact && this.search(group, false, undefined, true);
    const alone = exact && isProof(exact) ? exact : plain;
    const first = (await this.improved(group, alone)) ?? alone;
    const room =
      'members' in first &&
      isProof(first) &&
      withRoomForStores(this.state, group.definitions[0], first.members[0].type);
    const roomier = room && this.search(group, false, room);
    const found = roomier && isProof(roomier) ? roomier : first;
    // Inference has tested the preconditions of the functions that it proposes.
    const isValue = 'members' in found && isProof(found) && group.definitions[0].body.kind !== 'fun';
    return (isValue && (await asksTooMuch(this.state.program, group, found.members))) || found;
  }

  private async improved(group: Group, found: Found | SearchFailure): Promise<Found | undefined> {
    if (!isProof(found)) {
      const together = await this.withCallees(group);
      if (together || this.options.degree !== undefined) return together;
      return (await import('./summed.js')).summed(this.state, group);
    }
    const { rank = 0 } = found as Found;
    const isOpen = group.definitions.every((each) => isInferred(each) && each.body.kind === 'fun');
    return isOpen && rank >= QUADRATIC && !boundsBelow(this.state.signatures.sense)
      ? this.withCallees(group, rank)
      : undefined;
  }

  /** A proof for which the callees are inferred again, with a bound below the rank that is `known`. */
  async withCallees(group: Group, known?: number): Promise<Found | undefined> {
    this.together ??= new (await import('./with-callees.js')).WithCallees(this.state, await this.inference());
    return this.together.find(group, known);
  }

  protected async inference(): Promise<Proposals> {
    this.proposals ??= new (await import('./proposals.js')).Proposals(this.state, this.options);
    return this.proposals;
  }

  private async findAny(group: Group): Promise<Found | SearchFailure> {
    const [{ body }] = group.definitions;
    if (!group.definitions.some(isInferred) || callsNothing(body)) return this.findStated(group);
    const inferred = await this.infer(group);
    if (isProof(inferred) || body.kind === 'fun') return inferred;
    const direct = this.search(group);
    return isProof(direct) ? direct : inferred;
  }

  /** Inference is the last resort for ghosts and local functions. If it fails too, the search shows the fault better. */
  private async findStated(group: Group): Promise<Found | SearchFailure> {
    const hurried = this.search(group, true);
    if ('settled' in hurried && (isProof(hurried) || !hurried.settled.hasGuessed)) return hurried;
    const inferred = await this.infer(group);
    if (isProof(inferred)) return inferred;
    const direct = this.search(group);
    return 'diagnostic' in direct && direct.diagnostic.code === 'no-bound' ? inferred : direct;
  }

  private async infer(group: Group): Promise<Found | SearchFailure> {
    const proposals = await this.inference();
    return orFailure(() => proposals.firstProved(group));
  }

  private search(
    { definitions, recursive }: Group,
    isHurried = false,
    typeOfValue?: Type,
    isExact = false,
  ): Found | SearchFailure {
    const { knowledge } = this.state;
    const scopes = this.state.signatures.scopesFor({ definitions });
    const plain = this.state.environmentFor(definitions);
    const environment = isExact ? { ...plain, isExact } : plain;
    return orFailure(() => {
      const members = definitions.map((definition) => {
        const member = memberOf(definition);
        if (definition.body.kind === 'fun') return member;
        return claimForValue(environment, scopes, member, isInferred(definition) ? typeOfValue : member.type);
      });
      const unmet = definitions.find((definition, i) => !meetsSignature(members[i], definition));
      // A value's own type may be no way to fill the holes of its signature.
      if (unmet)
        return new SearchFailure({ code: 'no-bound', at: unmet.at, message: 'found no way to fill the holes' });
      return { members, settled: settle(environment, knowledge, scopes, members, recursive, isHurried) };
    });
  }
}
