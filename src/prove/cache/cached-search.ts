import type { Lemma as StatedLemma } from '../../elaborate/core.js';
import { type Declaration, type Lemma, signaturesOf } from '../../kernel/certificate.js';
import { check } from '../../kernel/refusal.js';
import { goalOfDefinition, goalOfGroup } from '../../kernel/replay.js';
import type { Step } from '../../kernel/rules/judgment.js';
import type { Measure, Term } from '../../kernel/terms/node.js';
import { measure } from '../../kernel/terms/terms.js';
import { type Member, SearchFailure } from '../../search/derive/environment.js';
import type { LemmaOutcome } from '../../search/lemmas/stated.js';
import type { Settled } from '../../search/settle.js';
import { type Group, meetsSignature, unclaimed } from '../claims.js';
import type { Found } from '../groups/found.js';
import { callsNothing, GroupSearch } from '../groups/group-search.js';
import { asksTooMuch } from '../groups/preconditions.js';
import type { InferenceOptions, Proposals } from '../groups/proposals.js';
import type { ProofState } from '../proof-state.js';
import { holdsOfSource } from '../senses/versions.js';
import type { Entry, Notes, Proved } from './entries.js';
import { firstLineOf, isOpen, Keys } from './keys.js';
import { type Place, Shelf } from './shelf.js';

type Derivation = Exclude<Proved, { kind: 'lemmas' }>;

/** A search that takes a proof from a cache where one fits. What it takes goes into the certificate like any other. */
export class CachedSearch extends GroupSearch {
  readonly shelf: Shelf;
  readonly keys: Keys;
  /** By a group's first name: whether each search for it has given a proof. */
  readonly isProved = new Map<string, boolean>();
  /** By a group's first name: its entries that settle what other groups get to see, and whether one was taken. */
  readonly open = new Map<string, { keys: string[]; isTaken: boolean }>();
  /** An entry is written in the end, since a proof may change until it is in the certificate. */
  private readonly unwritten: (() => void)[] = [];

  constructor(
    state: ProofState,
    private readonly settings: InferenceOptions & { workLimit?: number },
    entries: ReadonlyMap<string, string>,
  ) {
    super(state, settings);
    this.shelf = new Shelf(state, entries);
    this.keys = new Keys(state, this.shelf.fingerprints);
  }

  /** The entries that this run has taken or made. */
  entries(): Map<string, string> {
    for (const write of this.unwritten.splice(0)) write();
    return this.shelf.used;
  }

  override async proveLemma(lemma: StatedLemma): Promise<LemmaOutcome> {
    const { shelf, state } = this;
    const { name, typeParameters, variables, fact } = lemma;
    const place = { line: lemma.itemAt.line };
    const key = `${name}:${shelf.fingerprints.of(lemma, place.line)}`;
    const lemmas = await shelf.take(key, (entry): Lemma[] => {
      const [declaration] = shelf.read(entry);
      check(declaration.kind === 'lemmas' && declaration.lemmas[0].name === name, 'the entry is for something else');
      shelf.fit(entry, [declaration], [place]);
      return declaration.lemmas.with(0, { ...declaration.lemmas[0], typeParameters, variables, fact });
    });
    if (lemmas) {
      for (const each of lemmas) state.knowledge.theory.lemmas.set(each.name, each);
      state.knowledge.store.addRule(name);
      return { lemmas };
    }
    const outcome = await super.proveLemma(lemma);
    if ('lemmas' in outcome)
      this.unwritten.push(() => shelf.put(key, [{ kind: 'lemmas', ...outcome, source: 0, derived: false }], [place]));
    return outcome;
  }

  override async find(group: Group): Promise<Found | SearchFailure> {
    const [{ name }] = group.definitions;
    const found = callsNothing(group.definitions[0].body) ? await super.find(group) : await this.findOrTake(group);
    const isProof = 'settled' in found && found.settled.unmet.length === 0;
    this.isProved.set(name, isProof && this.isProved.get(name) !== false);
    return found;
  }

  private async findOrTake(group: Group): Promise<Found | SearchFailure> {
    const { degree, workLimit } = this.settings;
    const parts: unknown[] = [this.keys.ofCode(group), this.state.signatures.sense];
    if (isOpen(group)) {
      const { usage } = (await this.inference()).inference;
      parts.push(this.keys.ofSurroundings(group, usage), this.shelf.theory, degree, workLimit);
    }
    const key = `${group.definitions[0].name}:${this.shelf.fingerprints.of(parts)}`;
    return (await this.shelf.take(key, (entry) => this.takeFrom(entry, group, key))) ?? this.findAnew(group, key);
  }

  private noteOpen({ definitions: [{ name }] }: Group, key: string, isTaken: boolean): void {
    const known = this.open.get(name);
    this.open.set(name, { keys: [...(known?.keys ?? []), key], isTaken: isTaken || known?.isTaken === true });
  }

  private placeOf(group: Group): Place {
    return { line: firstLineOf(group), context: this.state.signatures.scopesFor(group).context };
  }

  /** Only a group that the prover offers may be restated: some bounds hold of a model, and not of the library. */
  private groupOf(declaration: Derivation): Group {
    const group = this.state.signatures.groupOf(signaturesOf(declaration)[0].name);
    check(group && this.state.signatures.has(group.definitions[0].name), 'it restates what is not there now');
    return group;
  }

  /** Of the groups that `restatements` are about, as those were before these were added, if they `areAdded`. */
  private stampOf(restatements: readonly Derivation[], areAdded: boolean): number {
    const names = areAdded ? restatements.flatMap(signaturesOf).map(({ name }) => name) : [];
    const added = (name: string): number => names.filter((each) => each === name).length;
    return this.shelf.fingerprints.of(restatements.map((each) => this.keys.ofCode(this.groupOf(each), added)));
  }

  private async takeFrom(entry: Entry, group: Group, key: string): Promise<Found> {
    const { shelf, state } = this;
    if (entry.notes.families || entry.notes.measures) this.deriveMeasures(entry.notes, await this.inference(), group);
    const declarations = shelf.read(entry).filter((each) => each.kind !== 'lemmas');
    const [own, restatements] = [declarations[declarations.length - 1], declarations.slice(0, -1)];
    check(this.stampOf(restatements, false) === entry.notes.restated, 'what it restates has changed');
    const groups = [...restatements.map((each) => this.groupOf(each)), group];
    const members = groups.map((each, i) => membersIn(declarations[i], each, each === group));
    const found = members[members.length - 1];
    const meets = found.every((member, i) => meetsSignature(member, group.definitions[i]));
    check(meets && !(await asksTooMuch(state.program, group, found)), 'it proves something else than is claimed');
    check(
      members.flat().every((member) => this.holdsOfSource(member)),
      'it holds of a model, and not of the library',
    );
    const places = groups.map((each) => this.placeOf(each));
    shelf.fit(entry, declarations, places);
    for (const [i, { proof }] of restatements.entries())
      state.define(unclaimed(groups[i]), members[i], this.settled(groups[i], members[i], proof));
    if (isOpen(group) || restatements.length > 0) this.noteOpen(group, key, true);
    return { members: found, settled: this.settled(group, found, own.proof) };
  }

  private holdsOfSource(member: Member): boolean {
    const written = this.keys.groupOf(member.name)?.definitions.find(({ name }) => name === member.name);
    return written !== undefined && holdsOfSource(written, this.state.signatures.sense, member);
  }

  /** Inference makes its own measures again, so that a later group finds them as it would have without a cache. */
  private deriveMeasures({ families = [], measures = [] }: Notes, proposals: Proposals, group: Group): void {
    const { pool } = proposals.inference;
    pool.update(this.state.environmentFor(group.definitions).measures);
    const derived = pool.derived.repeat(
      families.map(([name, isAmortized]) => [this.shelf.datatype(name), isAmortized]),
    );
    const wanted = measures.flatMap((name) => derived.find((each) => each.name === name) ?? []);
    check(wanted.length === measures.length, 'inference derives other measures now');
    proposals.declareFor({ measures: pool.derived.undeclaredIn(wanted.map(callOf)), lemmas: [] }, group);
  }

  private settled(group: Group, members: Member[], proof: Step): Settled {
    const scopes = this.state.signatures.scopesFor(group);
    const goal = group.recursive ? goalOfGroup(scopes, members) : goalOfDefinition(scopes, members[0]);
    const nothingLeft = { obligations: [], unmet: [], guessedGhosts: [], origins: new Map(), floors: new Map() };
    return {
      goal,
      proof,
      value: undefined,
      hasGuessed: false,
      hasTemplates: false,
      isExhaustive: true,
      ...nothingLeft,
    };
  }

  private async findAnew(group: Group, key: string): Promise<Found | SearchFailure> {
    const { declarations } = this.state.certificate;
    const place = this.placeOf(group);
    const before = [declarations.length, this.proposals?.inference.pool.derived.history.length];
    const found = await super.find(group);
    const added = declarations.slice(before[0]);
    if (found instanceof SearchFailure || !this.canRepeat(found, added)) return found;
    const restatements = added.filter((each) => 'proof' in each);
    const families = this.proposals?.inference.pool.derived.history.slice(before[1] ?? 0) ?? [];
    const measures = measuresAmong(added).map(({ name }) => name);
    const notes: Partial<Notes> = {
      families: families.length > 0 ? families.map(([{ name }, isAmortized]) => [name, isAmortized]) : undefined,
      measures: measures.length > 0 ? measures : undefined,
      restated: this.stampOf(restatements, true),
    };
    const places = [...restatements.map((each) => this.placeOf(this.groupOf(each))), place];
    this.unwritten.push(() => this.shelf.put(key, [...restatements, declarationOf(group, found)], places, notes));
    if (isOpen(group) || restatements.length > 0) this.noteOpen(group, key, false);
    return found;
  }

  /** Whether `takeFrom` can do all that the search did, which has `added` these to the certificate. */
  private canRepeat({ settled, isDeclared }: Found, added: readonly Declaration[]): boolean {
    const groups = this.proposals?.inference.pool.derived.groupsIn(measuresAmong(added).map(callOf), new Set()) ?? [];
    const isMadeAgain = ({ name }: Lemma): boolean =>
      this.state.knowledge.store.derived.has(name) ||
      groups.some(({ lemmas }) => lemmas.some((each) => each.name === name));
    const fits = (each: Declaration): boolean =>
      each.kind === 'lemmas'
        ? isMadeAgain(each.lemmas[0])
        : each.kind === 'measures' ||
          (each.restates === true && this.state.signatures.groupOf(signaturesOf(each)[0].name) !== undefined);
    return settled.unmet.length === 0 && !settled.value && !isDeclared && added.every(fits);
  }
}

function callOf(symbol: Measure): Term {
  return measure(symbol, symbol.typeParameters, symbol.parameters);
}

function measuresAmong(declarations: readonly Declaration[]): Measure[] {
  return declarations.flatMap((each) => (each.kind === 'measures' ? each.measures : []));
}

function declarationOf({ recursive }: Group, { members, settled: { proof } }: Found): Derivation {
  const definitions = members.map((member) => ({ ...member, inferred: false }));
  const common = { source: 0, derived: false };
  return recursive
    ? { ...common, kind: 'recursive', definitions, proof: { ...proof, schemes: undefined } }
    : { ...common, kind: 'definition', definition: definitions[0], proof };
}

/** The code is the program's. So are the type variables of the group's `own` signatures. */
function membersIn(declaration: Derivation, { definitions, recursive }: Group, isOwn: boolean): Member[] {
  const stated = signaturesOf(declaration);
  const isAlike = recursive === (declaration.kind === 'recursive') && stated.length === definitions.length;
  check(isAlike && definitions.every(({ name }, i) => name === stated[i].name), 'the entry is for other definitions');
  return stated.map(({ name, typeParameters, type, cost, fact }, i) => {
    const { body, typeParameters: own } = definitions[i];
    return { name, typeParameters: isOwn ? own : typeParameters, type, body, cost, fact };
  });
}
