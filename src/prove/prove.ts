import { contains } from '../arith/algebra/subterms.js';
import { rejectEndless } from '../elaborate/claims/ranks.js';
import type { Declaration, Definition, Lemma, Program, Unsupported } from '../elaborate/core.js';
import { type ElaborateOptions, elaborate } from '../elaborate/elaborate.js';
import { writtenSignatures } from '../elaborate/selection.js';
import { withDraws } from '../elaborate/senses/draws.js';
import { surfaceType, withMarksShown } from '../elaborate/state/surface.js';
import { READABLE } from '../infer/print.js';
import type { Certificate } from '../kernel/certificate.js';
import { showSignature, showTheorem } from '../kernel/print/statement.js';
import { type PrintOptions, show } from '../kernel/print/terms.js';
import type { Observer } from '../kernel/replay.js';
import type { Term } from '../kernel/terms/node.js';
import { ZERO } from '../kernel/terms/types.js';
import { verifyCertificate } from '../kernel/verify.js';
import { isChargeable } from '../search/terms/streams.js';
import { type Diagnostic, InputError } from '../syntax/diagnostic.js';
import { showPath } from '../syntax/names.js';
import { startOfFile } from '../syntax/positions.js';
import { AssumptionUses } from './assumptions.js';
import type { CacheOptions, SetUp } from './cache/cache.js';
import type { DirectReplay } from './cache/direct-replay.js';
import { provenanceEntry } from './certificate/provenance.js';
import { writeCertificate } from './certificate/write.js';
import { isInferred, memberOf } from './claims.js';
import { DefinitionProver, type Outcome } from './definitions.js';
import { Descriptions } from './descriptions.js';
import { GroupSearch } from './groups/group-search.js';
import { inferredPrecondition } from './groups/preconditions.js';
import type { InferenceOptions } from './groups/proposals.js';
import { withdrawSharers } from './groups/stored-functions.js';
import { checkProvableSize } from './program-limits.js';
import { ProofState } from './proof-state.js';
import type { Claim, ProofResult, Wanted } from './result.js';
import { type Bound, hasSense, SensePlan } from './senses/plan.js';
import { senseWarnings } from './senses/warnings.js';
import { causesOf, noteLateBound } from './verdicts/causes.js';
import { UnprovedClaims, type Verdict } from './verdicts/verdicts.js';
import { emptinessWarnings, uncountedWorkWarnings, vacuityWarning } from './verdicts/warnings.js';

export interface ProveOptions extends Omit<ElaborateOptions, 'expression'>, InferenceOptions, CacheOptions, Wanted {
  /** The sense to infer for every definition, beside those of its claims. Without it, each gets what its callers need. */
  bound?: Bound;
  /** Whether Z3 is asked about a side condition with no witness. It is unless this is false. */
  solver?: boolean;
  /** Whether a claim with no proof is run, to find a counterexample. It is unless this is false. */
  counterexamples?: boolean;
  /** The steps that one attempt at a side condition may take. */
  workLimit?: number;
  onProgress?(done: number, total: number, name: string): void;
}

/** Proves each claim of a source, inferring those that are not written. Nothing is called proved until the kernel agrees. */
export async function prove(text: string, options: ProveOptions): Promise<ProofResult> {
  const read = [
    { file: options.file, text },
    ...(options.interface ? [options.interface] : []),
    ...(options.assumptions ?? []),
  ];
  const resolve: ProveOptions['resolve'] = (name, from) => {
    const found = options.resolve?.(name, from);
    if (found && 'text' in found)
      read.push({ file: found.file, text: found.text }, ...(found.interface ? [found.interface] : []));
    return found;
  };
  try {
    const attempt = async (setUp?: SetUp): Promise<ProofResult> =>
      new ProgramProver(elaborate(text, { ...options, resolve }), options, setUp).run();
    return await (options.loadCache ? (await import('./cache/cache.js')).proveWithCache(attempt, options) : attempt());
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return {
      outcome: 'malformed',
      claims: [],
      causes: [],
      leftOut: [],
      diagnostics: [error.diagnostic],
      sources: read,
      derivedMeasures: [],
      plainMeasures: [],
      annotations: [],
    };
  }
}

/** Proves a program that has been elaborated. `costs` says what each definition that is no function costs to evaluate. */
export async function proveProgram(
  program: Program,
  options: ProveOptions,
): Promise<{ result: ProofResult; costs: Map<string, Term>; certificate: Certificate }> {
  const prover = new ProgramProver(program, options);
  return { result: await prover.run(), costs: prover.costs, certificate: prover.state.certificate };
}

class ProgramProver {
  readonly costs = new Map<string, Term>();
  readonly state: ProofState;
  private readonly program: Program;
  private readonly unproved: UnprovedClaims;
  private readonly search: GroupSearch;
  private readonly direct?: DirectReplay;
  private readonly definitions: DefinitionProver;
  private readonly descriptions: Descriptions;
  private readonly printOptions: PrintOptions;
  private readonly assumptionUses = new AssumptionUses();
  private readonly claims: Claim[] = [];
  /** Of a definition's claims, the first that holds, if one does. */
  private readonly claimsByName = new Map<string, Claim>();
  private readonly claimsBySense = new Map<string, Claim>();
  private readonly inheritedCauses = new Map<Claim, Diagnostic>();
  private readonly diagnostics: Diagnostic[];
  /** The definitions that are called proved, which may therefore have no open side condition. */
  private readonly proved = new Set<string>();
  /** Those in which the kernel has met one. */
  private readonly open = new Set<string>();
  private readonly observer: Observer = {
    step: (_goal, _judgment, { name, step, declaration }) => {
      if (step.witnesses.some(({ open }) => open)) this.open.add(`${declaration.sense ?? 'upper'} ${name}`);
    },
  };

  constructor(
    written: Program,
    private readonly options: ProveOptions,
    setUp: SetUp = (state) => ({ search: new GroupSearch(state, options) }),
  ) {
    checkProvableSize(written);
    const program = hasSense(written, options.bound, (sense) => sense === 'expected') ? withDraws(written) : written;
    this.program = program;
    const plan = new SensePlan(program, options.bound);
    this.state = new ProofState(program, options.workLimit, plan.givesBackFromBelow);
    this.unproved = new UnprovedClaims(this.state, options.solver !== false, options.counterexamples !== false);
    ({ search: this.search, direct: this.direct } = setUp(this.state, this.observer));
    this.definitions = new DefinitionProver(this.state, this.search, this.unproved, options, plan);
    this.descriptions = new Descriptions(this.state);
    this.printOptions = withMarksShown(program, READABLE);
    this.diagnostics = [
      ...program.warnings,
      ...emptinessWarnings(program, options),
      ...uncountedWorkWarnings(program),
      ...senseWarnings(program, options.bound),
    ];
  }

  async run(): Promise<ProofResult> {
    const { declarations, sources } = this.program;
    for (const [i, declaration] of declarations.entries()) {
      if (declaration.kind === 'definitions')
        this.options.onProgress?.(i, declarations.length, declaration.definitions[0].displayName);
      await this.declare(declaration);
      this.direct?.catchUp();
    }
    for (const [claim, reason] of withdrawSharers(this.program, this.claimsByName))
      this.inheritedCauses.set(claim, reason);
    for (const [name, claim] of this.claimsByName) this.descriptions.complete(name, claim);
    this.search.proposals?.annotator.list(this.descriptions.furtherTypes);
    const { certificate } = this.state;
    const whole = { ...certificate, sources: [...certificate.sources, provenanceEntry(this.options)] };
    const text = this.direct && !this.options.draft ? '' : writeCertificate(whole);
    const assumptions = this.direct ? this.direct.finish() : this.replay(text);
    for (const claim of this.open) if (this.proved.has(claim)) throw new Error(`${claim} has an open side condition`);
    const statuses = new Set(this.claims.map(({ status }) => status));
    const holds = [...statuses].every((status) => status === 'proved' || status === 'conditional');
    return {
      outcome: holds
        ? statuses.has('conditional') || assumptions.length > 0
          ? 'conditional'
          : 'proved'
        : 'not-proved',
      claims: this.claims,
      causes: causesOf(this.claims, this.inheritedCauses),
      leftOut: this.program.leftOut.map(({ displayName }) => displayName),
      diagnostics: this.diagnostics,
      sources: sources.map(({ file, text }) => ({ file, text })),
      derivedMeasures: this.search.proposals?.annotator.derivedMeasures ?? [],
      plainMeasures: this.descriptions.usedAmong(this.search.proposals?.annotator.derivedMeasures ?? []),
      annotations: this.search.proposals?.annotator.annotations ?? [],
      ...(assumptions.length > 0 && { assumptions }),
      ...(holds && this.options.certificate !== false && { certificate: text }),
      ...(this.options.draft && { draft: text }),
    };
  }

  private async declare(declaration: Declaration): Promise<void> {
    const { state } = this;
    if (declaration.kind === 'datatypes')
      state.add({ kind: 'datatypes', datatypes: declaration.datatypes }, declaration.at);
    else if (declaration.kind === 'measures') {
      const { measures, name, at } = declaration;
      if (!state.knowledge.proveTotal(measures)) rejectEndless(name?.text ?? measures[0].name, name?.at ?? at);
      state.add({ kind: 'measures', measures }, at);
    } else if (declaration.kind === 'lemma') await this.proveLemma(declaration.lemma);
    else if (declaration.kind === 'unsupported') {
      const { definition } = declaration;
      this.report(
        definition,
        { status: 'unsupported', diagnostic: definition.reason, cause: definition.cause },
        { kind: 'definition', type: '', inferred: false },
      );
    } else {
      const own = declaration.definitions.filter(({ origin }) => origin === 'file');
      const claimed = own.flatMap((each) => writtenSignatures(each).map((signature) => ({ ...each, signature })));
      this.diagnostics.push(...claimed.flatMap((definition) => vacuityWarning(state, definition) ?? []));
      for (const outcome of await this.definitions.prove(declaration)) {
        const isOwn = declaration.definitions.some(({ name }) => name === outcome.definition.name);
        this.reportDefinition(outcome, this.assumptionUses.add(isOwn ? declaration.definitions : [outcome.definition]));
      }
    }
  }

  private async proveLemma(lemma: Lemma): Promise<void> {
    const outcome = await this.search.proveLemma(lemma);
    if ('lemmas' in outcome) this.state.add({ kind: 'lemmas', lemmas: outcome.lemmas }, lemma.at);
    const verdict: Verdict =
      'failed' in outcome ? await this.unproved.examineLemma(lemma, outcome.failed) : { status: 'proved' };
    this.report(lemma, verdict, { kind: 'lemma', type: showTheorem(lemma).trim().replace(/^: /, ''), inferred: false });
  }

  private reportDefinition(outcome: Outcome, assumptions: string[]): void {
    const { definition, status } = outcome;
    const member = outcome.member ?? memberOf(definition);
    const { sense = 'upper' } = definition;
    if (status === 'proved') this.proved.add(`${sense} ${definition.name}`);
    if (definition.origin !== 'prelude' && sense === 'upper') this.costs.set(definition.name, member.cost);
    if (definition.synthetic && status === 'proved') return;
    const isFound = outcome.member !== undefined && isInferred(definition);
    const hasCost = outcome.member && definition.body.kind !== 'fun' && (status === 'proved' || member.cost !== ZERO);
    let written = isFound ? undefined : this.asWritten(definition);
    const whole = (): string => {
      const type = surfaceType(definition, member.type);
      written ||= showSignature({ name: member.name, type, fact: member.fact }, this.printOptions);
      return written;
    };
    const isDescribed = definition.origin === 'file' && (status === 'proved' || status === 'conditional');
    const bound = { type: member.type, cost: member.cost, sense };
    const description = isDescribed ? this.descriptions.of(definition, bound, whole) : undefined;
    this.report(definition, outcome, {
      kind: 'definition',
      ...(sense !== 'upper' && { sense }),
      type: description && this.options.fullTypes === false ? description.plain : whole(),
      ...description,
      inferred: isInferred(definition),
      ...inferredPrecondition(this.program, outcome),
      ...(assumptions.length > 0 && { assumptions }),
      ...(definition.given && { given: definition.given }),
      ...(hasCost && { cost: show(member.cost) }),
    });
  }

  /** The type of a `val` in the user's own words, on one line. */
  private asWritten(definition: Definition): string | undefined {
    if (!definition.signature || definition.given) return undefined;
    // Its text does not show that it takes the functions inside some data to be free.
    if (contains(definition.signature.type, (node) => !node.sort && isChargeable(node) && node.terms.length === 0))
      return undefined;
    const text = this.state.textAt(definition.signature.at).replace(/\s+/g, ' ');
    return text.includes('(*')
      ? undefined
      : /^val (?:(?:upper|lower|exact|expected) (?=[^:]))?(?:[^ :(]+|\([^)]*\)) ?: ?(.+)$/.exec(text)?.[1];
  }

  /** What another file declares is a claim of this one only if it fails, since then this one has no certificate. */
  private report(
    declared: Omit<Unsupported, 'reason'>,
    verdict: Verdict,
    details: Pick<Claim, 'kind' | 'sense' | 'type' | 'inferred' | 'precondition' | 'assumptions' | 'given' | 'cost'>,
  ): void {
    const { displayName: name, at, itemAt, origin } = declared;
    const { status, diagnostic, counterexample, difference, cause } = verdict;
    if (origin === 'prelude' || (origin === 'opened' && status === 'proved')) return;
    const assumed = status === 'proved' && details.assumptions?.map((each) => `\`${showPath(each)}\``).join(', ');
    const message = assumed
      ? `it relies on what is assumed of ${assumed}`
      : (verdict.message ?? diagnostic?.message ?? '');
    const { file, line, column } = itemAt.line === at.line ? itemAt : at;
    const claim: Claim = {
      name,
      file,
      line,
      column,
      status: assumed ? 'conditional' : status,
      ...details,
      message,
      ...(diagnostic && { diagnostic }),
      ...(counterexample && { counterexample }),
      ...(difference && { difference }),
    };
    // A definition is reported again if a caller has found it a bound.
    const key = `${details.kind} ${details.sense} ${declared.name}`;
    const earlier = this.claimsBySense.get(key);
    this.claims[earlier ? this.claims.indexOf(earlier) : this.claims.length] = claim;
    this.claimsBySense.set(key, claim);
    if (earlier && status === 'proved') noteLateBound(earlier, this.inheritedCauses);
    const known = this.claimsByName.get(declared.name);
    if (known?.kind !== 'definition' || !['proved', 'conditional'].includes(known.status))
      this.claimsByName.set(declared.name, claim);
    const isInSource = this.program.sources.some(
      ({ file }) => file === cause?.at.file && !file.startsWith('<prelude>'),
    );
    if (cause && isInSource) this.inheritedCauses.set(claim, cause);
  }

  /** Gives the certificate's assumptions. */
  private replay(text: string): string[] {
    const verdict = verifyCertificate(text, this.observer);
    if ('certificate' in verdict) return verdict.assumptions;
    const { message, isPastLimit } = verdict;
    if (!isPastLimit) throw new Error(`the kernel refused the search's certificate: ${message}`);
    const at = startOfFile(this.options.file);
    throw new InputError({ code: 'limit', at, message: `its certificate is too large to verify: ${message}` });
  }
}
