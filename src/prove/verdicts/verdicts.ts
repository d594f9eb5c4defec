import { mentions } from '../../arith/algebra/subterms.js';
import type { Definition, Lemma } from '../../elaborate/core.js';
import { surfaceType } from '../../elaborate/state/surface.js';
import { hasHoles } from '../../elaborate/term-parts.js';
import type { Condition } from '../../kernel/rules/judgment.js';
import { purposeOf } from '../../kernel/rules/purposes.js';
import type { Term } from '../../kernel/terms/node.js';
import type { Rational } from '../../kernel/terms/rational.js';
import { describeUnmet } from '../../report/diagnostics/unmet.js';
import type { Member } from '../../search/derive/environment.js';
import type { Settled, Unmet } from '../../search/settle.js';
import type { Unshown } from '../../search/steps/guided-case.js';
import type { Diagnostic, Span } from '../../syntax/diagnostic.js';
import type { ProofState } from '../proof-state.js';
import type { Counterexample, Difference, Status } from '../result.js';
import { whyUnshown } from './diagnosis.js';

export interface Verdict {
  status: Status;
  diagnostic?: Diagnostic;
  /** The reason in one line, if that is not the diagnostic's. */
  message?: string;
  counterexample?: Counterexample;
  difference?: Difference;
  /** Where the trouble starts, if that is in something that the claim relies on. */
  cause?: Diagnostic;
}

/** Running programs and asking Z3 are slow, so in a file where much fails, only the first failures get that. */
const MOST_RUNS = 40;
const MOST_QUESTIONS = 16;

export function unknown(code: string, at: Span, message: string): Verdict {
  return { status: 'unknown', diagnostic: { severity: 'error', code, at, message } };
}

/** Decides what to say of a claim that has no proof: a run may break it, or Z3 may vouch for what is missing. */
export class UnprovedClaims {
  private runs = 0;
  private questions = 0;

  constructor(
    private readonly state: ProofState,
    private readonly usesSolver: boolean,
    private readonly usesRuns: boolean,
  ) {}

  /** `unmet` are the side conditions that failed in this definition. */
  async examine(definition: Definition, member: Member, settled: Settled, unmet: Unmet[]): Promise<Verdict> {
    const describe = (failed: Unmet): Verdict => {
      const [line, column, endLine, endColumn] = failed.step.at;
      const at = { file: definition.at.file, line, column, endLine, endColumn };
      return { status: 'unknown', diagnostic: this.describe(failed, at, settled) };
    };
    const refuted = await this.refuted(definition, member, describe(unmet[0]));
    if (refuted.status === 'refuted') return refuted;
    if (!this.usesSolver || !settled.isExhaustive) return this.explained(refuted, unmet[0]);
    const { decideWithZ3 } = await import('../../smt/z3.js');
    const { knowledge } = this.state;
    for (const failed of unmet) {
      if (++this.questions > MOST_QUESTIONS) return describe(failed);
      failed.witness.lines = knowledge.hints(failed).lines;
      const decision = await decideWithZ3(knowledge.theory, failed, failed.witness);
      if (decision.answer === 'unknown') return this.explained(describe(failed), failed);
      if (decision.answer === 'sat')
        return this.explained(await this.refuted(definition, member, describe(failed), decision.values), failed);
    }
    const { at, notes } = describe(unmet[0]).diagnostic as Diagnostic;
    const message = `Z3 says that ${purposeOf(unmet[0])} here, but no witness was found, so the claim holds if Z3 is right`;
    return { status: 'conditional', diagnostic: { severity: 'warning', code: 'conditional', at, message, notes } };
  }

  /** `verdict`, unless a run breaks the definition's written claim, or two show that it has no exact cost. */
  async refuted(
    definition: Definition,
    member: Pick<Member, 'type'> | undefined,
    verdict: Verdict,
    model?: Map<Term, Rational>,
  ): Promise<Verdict> {
    const { signature, sense = signature?.sense } = definition;
    const isOpen = sense === 'exact' && definition.origin === 'file' && (!signature || hasHoles(signature.type));
    if ((!signature && !isOpen) || !this.usesRuns || ++this.runs > MOST_RUNS) return verdict;
    const { differingCalls, refute } = await import('../../refute/refute.js');
    const { program } = this.state;
    const claimed = signature && member ? surfaceType(definition, member.type) : definition.sort;
    const found =
      signature && refute(program, definition, claimed, { arguments: model && argumentsIn(model, definition) });
    const pair = sense === 'exact' && (found || isOpen) ? differingCalls(program, definition, claimed) : undefined;
    if (!found) return pair ? withDifference(verdict, definition, pair) : verdict;
    const { message, counterexample } = found;
    const { at, message: reason, notes = [] } = verdict.diagnostic as Diagnostic;
    const diagnostic: Diagnostic = {
      severity: 'error',
      code: 'refuted',
      at,
      message: `the claim of \`${definition.displayName}\` is false: ${message}`,
      notes: [reason, ...notes.map((note) => `  ${note}`)],
      hint: `to see it: ${this.commandFor(counterexample, found.overspends)}`,
    };
    const refuted: Verdict = { status: 'refuted', message, counterexample, diagnostic };
    return pair ? withDifference(refuted, definition, pair) : refuted;
  }

  async examineLemma(lemma: Lemma, failed: Unshown): Promise<Verdict> {
    const { refuteLemma } = await import('../../refute/refute.js');
    const message = !this.usesRuns || ++this.runs > MOST_RUNS ? undefined : refuteLemma(this.state.program, lemma);
    const { at = lemma.at, fault } = failed;
    if (fault) return unknown(fault.code, at, fault.message);
    if (!message) return this.explained({ status: 'unknown', diagnostic: this.describe(failed, at) }, failed);
    return { status: 'refuted', diagnostic: { severity: 'error', code: 'refuted', at: lemma.at, message } };
  }

  /** `verdict`, with a note on why `failed` has no witness. That takes runs, so it shares their limit. */
  private async explained(verdict: Verdict, failed: Condition): Promise<Verdict> {
    const { status, diagnostic } = verdict;
    if (status !== 'unknown' || !diagnostic || !this.usesRuns || this.runs > MOST_RUNS) return verdict;
    const notes = [...(diagnostic.notes ?? []), `why: ${await whyUnshown(this.state, failed)}`];
    return { ...verdict, diagnostic: { ...diagnostic, notes } };
  }

  private commandFor({ call, budget, draws, mean }: Counterexample, overspends: boolean): string {
    const { metric, sources } = this.state.program;
    const quoted = (word: string): string => (/^[\w.,/-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`);
    const flags = [
      ...(['ticks', 'custom'].includes(metric) ? [] : ['--metric', metric]),
      ...(draws ? ['--draws', draws] : []),
      ...(mean ? ['--runs', '10000'] : []),
      ...(overspends ? ['--budget', budget] : []),
    ];
    return ['amor', 'run', sources[0].file, '-e', call, ...flags].map(quoted).join(' ');
  }

  private describe(failed: Condition, at: Span, settled?: Settled): Diagnostic {
    const { state } = this;
    return describeUnmet(failed, {
      at,
      floors: settled?.floors ?? new Map(),
      guessedGhosts: settled?.guessedGhosts ?? [],
      hasLeastValue: (measure) => state.knowledge.store.lowerBound(measure) !== undefined,
      sourceOf: (name) => {
        const origin = settled?.origins.get(name);
        return origin && state.textAt(origin);
      },
    });
  }
}

function showParting({ kind, ways }: NonNullable<Difference['branch']>, place: string): string {
  const [first, second] = ways.map((way) => (way === '' ? 'nothing' : `\`${way}\``));
  if (kind === 'library call') return `they part inside the call ${place}`;
  return `they part ${place}, where the first ${kind === 'raise' ? 'raises' : 'finds'} ${first} and the second ${second}`;
}

/** `verdict` on an exact cost, pointed at the branch that is to blame. The side condition that failed is only its symptom. */
function withDifference(
  verdict: Verdict,
  { displayName, at: home }: Definition,
  { message: costs, ...difference }: Difference & { message: string },
): Verdict {
  const { branch } = difference;
  const at = branch?.at ?? home;
  const here = branch ? [showParting(branch, 'here')] : [];
  if (verdict.status === 'refuted')
    return {
      ...verdict,
      difference,
      diagnostic: { ...(verdict.diagnostic as Diagnostic), at, notes: [costs, ...here] },
    };
  const message = `\`${displayName}\` has no exact cost in the sizes of its arguments`;
  return {
    ...verdict,
    difference,
    message: [costs, ...(branch ? [showParting(branch, `at ${at.line}:${at.column}`)] : [])].join('; '),
    diagnostic: { severity: 'error', code: 'no-exact-cost', at, message, notes: [costs, ...here] },
  };
}

/** For each parameter, its value in a solver's model, or the value of a measure of it. */
function argumentsIn(model: Map<Term, Rational>, { body }: Definition): (bigint | undefined)[] {
  const values: (bigint | undefined)[] = [];
  for (let e = body; e.kind === 'fun'; e = e.body) {
    const { name } = e;
    const entries = [...model].filter(
      ([term, value]) => value.isInteger && mentions(term, ({ label }) => label === name),
    );
    values.push((entries.find(([term]) => term.kind === 'variable') ?? entries[0])?.[1].numerator);
  }
  return values;
}
