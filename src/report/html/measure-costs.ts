import { type Certificate, type Definition, signaturesOf } from '../../kernel/certificate.js';
import { showName } from '../../kernel/print/terms.js';
import { boundsBelow, SENSES, type Sense } from '../../kernel/rules/senses.js';
import type { Rational } from '../../kernel/terms/rational.js';
import { ZERO } from '../../kernel/terms/types.js';
import { Average } from '../../run/chance/average.js';
import { DEFAULT_SEED, seededDraws } from '../../run/machine/draws.js';
import { Journal } from '../../run/machine/journal.js';
import { Machine } from '../../run/machine/machine.js';
import { showValue } from '../../run/show.js';
import { TermEvaluator } from '../../run/terms/evaluate.js';
import { Interval } from '../../run/terms/interval.js';
import type { Value } from '../../run/value.js';
import { hasCosts } from '../../search/terms/arrow-types.js';
import { exactly, orElse } from '../derivation/wording.js';
import { boundOn, type CallClaim, claimOf } from './call-claims.js';
import { CallTexts } from './call-text.js';
import { inputsOf } from './inputs.js';
import type { Mean, Plot, Sample } from './page-data.js';

/** Runs functions on inputs of growing size, to set what they cost beside what was proved. */

const MAX_SIZE = 20;
/** Steps of the machine. All functions of a report share the first; each gets at least the second. */
const TOTAL_WORK = 12_000_000;
const LEAST_WORK = 4000;
/** What making, weighing and printing an input counts for, for each unit of its size; and what a run does beside its steps. */
const [WORK_PER_INPUT, WORK_PER_RUN] = [30, 20];
/** A function that draws is run so many times more on one input of each size. */
const [LEAST_RUNS, MOST_RUNS] = [20, 1000];
/** A mean takes many runs, so a function with an expected bound gets so many times the work. */
const WORK_FOR_MEANS = 4;

/** An input, with the bound on it in each sense whose facts it meets. */
interface Input {
  size: number;
  values: Value[];
  call: string;
  bounds: [Sense, NonNullable<ReturnType<typeof boundOn>>][];
}

const toNumber = (amount: Rational): number => new Interval(amount).toNumber();

export class CostMeter {
  private readonly machine: Machine;
  private readonly calls: CallTexts;
  private readonly allowance: number;
  /** By name and sense, the first that the certificate has. */
  private readonly signatures = new Map<string, Definition>();

  /** `count` says how many functions will be measured. */
  constructor(certificate: Certificate, count: number) {
    this.machine = Machine.ofCertificate(certificate);
    this.calls = new CallTexts(certificate);
    this.allowance = Math.max(Math.floor(TOTAL_WORK / Math.max(count, 6)), LEAST_WORK);
    for (const declaration of certificate.declarations.toReversed()) {
      for (const each of signaturesOf(declaration))
        this.signatures.set(`${each.name} ${declaration.sense ?? 'upper'}`, each);
    }
  }

  plot(definition: Definition, sense: Sense = 'upper'): Plot {
    const [claim, ...rest] = [sense, ...SENSES.filter((other) => other !== sense)].map((each) => {
      const signature = each === sense ? definition : this.signatures.get(`${definition.name} ${each}`);
      return signature && orElse(undefined, () => claimOf(signature, each));
    });
    const head = { name: showName(definition.name), bound: exactly(claim?.bound ?? ZERO) };
    const without = (note: string): Plot => ({ ...head, lines: [], samples: [], means: [], note });
    if (!claim?.parameters.length) return without('It is not a function, so there is nothing to plot.');
    if (claim.parameters.some(({ sort }) => hasCosts(sort)))
      return without('It takes a function, so its cost depends on more than data.');
    const claims = [
      claim,
      ...rest.filter((other): other is CallClaim => other?.parameters.length === claim.parameters.length),
    ];
    const times = claims.some((each) => each.sense === 'expected') ? WORK_FOR_MEANS : 1;
    const series = new Series(this.machine, definition.name, claims, times * this.allowance);
    const write = this.calls.writer(definition, claim.parameters);
    for (let size = 0; size <= MAX_SIZE && series.add(size, write); ) size++;
    const { samples, means } = series;
    if (samples.length === 0)
      return without('No input that meets its facts could be made and run within the limit on work.');
    const ghosts = claim.ghosts.map((ghost) => exactly(ghost)).join(', ');
    const shown = claims.filter((each) => samples.some(({ bounds }) => each.sense in bounds));
    const lines = shown.map((each) => ({ sense: each.sense, bound: exactly(each.bound) }));
    return { ...head, lines, samples, means, note: ghosts && `Each run has the least ${ghosts} found to fit.` };
  }
}

/** The runs of one function. They are on the inputs that meet the first of its claims. */
class Series {
  readonly samples: Sample[] = [];
  readonly means: Mean[] = [];
  /** Each run starts in the same state, and inputs may share parts. */
  private readonly journal = new Journal();
  private readonly random = seededDraws(DEFAULT_SEED);
  private readonly evaluator: TermEvaluator;
  private hasDrawn = false;
  private steps = 0;

  constructor(
    private readonly machine: Machine,
    private readonly name: string,
    private readonly claims: CallClaim[],
    private readonly allowance: number,
  ) {
    this.evaluator = new TermEvaluator(allowance);
  }

  private get work(): number {
    return this.steps + this.evaluator.steps;
  }

  /** Adds one run for each cost and bounds that turn up. If the work runs out it adds none, as the worst may be missing. */
  add(size: number, write: (texts: string[]) => string): boolean {
    const measured: [Input, Sample][] = [];
    for (const input of this.inputs(size, write)) {
      const run = this.work < this.allowance && this.run(input);
      if (!run) return false;
      measured.push([input, run.sample]);
    }
    const own = ([, { bounds }]: [Input, Sample]): number => bounds[this.claims[0].sense] ?? 0;
    const [dearest] = this.hasDrawn ? measured.toSorted((a, b) => own(b) - own(a)) : [];
    const samples = measured.map(([, sample]) => sample);
    const mean = dearest && this.repeat(dearest[0], samples);
    if (this.work >= this.allowance || (dearest && !mean)) return false;
    this.samples.push(...this.shown(samples));
    if (mean && 'expected' in mean.bounds) this.means.push(mean);
    return true;
  }

  private *inputs(size: number, write: (texts: string[]) => string): Generator<Input> {
    const tried = new Set<string>();
    const sorts = this.claims[0].parameters.map(({ sort }) => sort);
    for (const values of inputsOf(sorts, size)) {
      this.steps += size + 1;
      const texts = values.map((value) => showValue(value, { asArgument: true, limit: 2000 }));
      if (tried.has(texts.join(' '))) continue;
      tried.add(texts.join(' '));
      this.steps += WORK_PER_INPUT * (size + 1);
      const bounds = this.claims.flatMap((claim): Input['bounds'] => {
        const bound = boundOn(claim, values, size, this.evaluator, this.allowance - this.steps);
        return bound ? [[claim.sense, bound]] : [];
      });
      if (bounds[0]?.[0] === this.claims[0].sense) yield { size, values, call: write(texts), bounds };
      if (this.work >= this.allowance) return;
    }
  }

  private run({ size, values, call, bounds }: Input): { sample: Sample; net: Rational } | undefined {
    const below = (count: bigint, spent: Rational): bigint => {
      this.hasDrawn = true;
      return this.random.below(count, spent);
    };
    const options = { fuel: this.allowance - this.work, journal: this.journal, draws: { below } };
    const run = this.machine.call(this.name, values, options);
    this.journal.undo();
    this.steps += WORK_PER_RUN + run.steps;
    if (run.ending === 'limit') return undefined;
    const amounts = bounds.map(([sense, bound]) => [sense, bound(run.ending === 'returned' ? run.value : undefined)]);
    const isPeak = this.claims.every(({ sense }) => sense === 'upper');
    const known = Object.fromEntries(amounts.filter(([, amount]) => Number.isFinite(amount)));
    return { sample: { size, cost: toNumber(isPeak ? run.peak : run.net), bounds: known, call }, net: run.net };
  }

  /** Runs `input` again and again, and adds those runs to `samples`. Half of all the work is for the means. */
  private repeat(input: Input, samples: Sample[]): Mean | undefined {
    const share = input.bounds.some(([sense]) => sense === 'expected') ? this.allowance / (2 * (MAX_SIZE + 1)) : 0;
    const end = this.work + share;
    const nets = new Average();
    while (nets.count < LEAST_RUNS || (nets.count < MOST_RUNS && this.work < end)) {
      const run = this.run(input);
      if (!run) return undefined;
      nets.add(run.net);
      samples.push(run.sample);
    }
    return { ...samples[samples.length - 1], cost: toNumber(nets.mean), runs: nets.count, error: nets.standardError };
  }

  /** A line under all runs would say little where an argument is empty, so it takes those with the highest bound from below. */
  private shown(samples: Sample[]): Sample[] {
    const finite = samples.filter(({ cost, bounds }) => Number.isFinite(cost) && this.claims[0].sense in bounds);
    const floor = this.claims.find(({ sense }) => boundsBelow(sense))?.sense;
    const floorOf = ({ bounds }: Sample): number => (floor && bounds[floor]) ?? Number.NEGATIVE_INFINITY;
    const highest = Math.max(...finite.map(floorOf));
    const distinct = new Map<string, Sample>();
    for (const sample of finite.filter((each) => floorOf(each) === highest)) {
      const key = `${sample.cost} ${Object.values(sample.bounds)}`;
      if (!distinct.has(key)) distinct.set(key, sample);
    }
    return [...distinct.values()];
  }
}
