import type { Certificate, Definition } from '../../kernel/certificate.js';
import { showName } from '../../kernel/print/terms.js';
import { max, minus, plus } from '../../kernel/terms/arithmetic.js';
import type { Term } from '../../kernel/terms/node.js';
import { Rational } from '../../kernel/terms/rational.js';
import { open } from '../../kernel/terms/substitution.js';
import { arrowParts, isNumeric, ZERO } from '../../kernel/terms/types.js';
import { sampleValues } from '../../run/inputs/samples.js';
import { Journal } from '../../run/machine/journal.js';
import { Machine } from '../../run/machine/machine.js';
import { showValue } from '../../run/show.js';
import { type LogicValue, TermEvaluator } from '../../run/terms/evaluate.js';
import { Interval } from '../../run/terms/interval.js';
import type { Value } from '../../run/value.js';
import { hasCosts } from '../../search/terms/arrow-types.js';
import { BinderNames } from '../derivation/binders.js';
import { exactly, orElse } from '../derivation/wording.js';
import { CallTexts } from './call-text.js';
import { inputsOf, pick } from './inputs.js';
import type { Plot, Sample } from './page-data.js';

/** Runs functions on inputs of growing size, to set what they cost beside what was proved. */

const MAX_SIZE = 20;
/** Steps of the machine. All functions of a report share the first; each gets at least the second. */
const TOTAL_WORK = 12_000_000;
const LEAST_WORK = 4000;
/** What making, weighing and printing an input counts for, for each unit of its size. */
const WORK_PER_INPUT = 30;
const MAX_GHOST_TRIES = 40;

/** What a type says about a call with all of its arguments. */
interface CallClaim {
  ghosts: Term[];
  /** Each is a variable, or a tuple of them. */
  parameters: Term[];
  requires: Term[];
  /** The most that the call needs in hand, over all the arrows of a curried function. */
  bound: Term;
}

type Valuation = Map<Term, LogicValue>;

function claimOf(definition: Definition): CallClaim {
  const names = new BinderNames(definition.type);
  const claim: CallClaim = { ghosts: [], parameters: [], requires: [], bound: ZERO };
  let spent = ZERO;
  let { type } = definition;
  while (type.kind === 'forall' || type.kind === 'arrow') {
    const [xHint, yHint = '_'] = type.label.split(' ');
    const x = names.term(xHint, type.types[0]);
    (type.kind === 'forall' ? claim.ghosts : claim.parameters).push(x);
    claim.requires.push(open(type.terms[0], [x]));
    const result = open(type.types[1], [x]);
    if (type.kind === 'arrow') {
      const { need, left } = arrowParts(type);
      const peak = plus(spent, open(need, [x]));
      if (need !== ZERO) claim.bound = claim.bound === ZERO ? peak : max(claim.bound, peak);
      spent = minus(peak, open(left, [x, names.term(yHint, result)]));
    }
    type = result;
  }
  return claim;
}

function assign(valuation: Valuation, pattern: Term, value: Value): void {
  if (pattern.kind === 'variable') valuation.set(pattern, value);
  else for (const [i, part] of pattern.terms.entries()) assign(valuation, part, (value as Value[])[i]);
}

export class CostMeter {
  private readonly machine: Machine;
  /** Each run starts in the same state, and inputs may share parts. */
  private readonly journal = new Journal();
  private readonly calls: CallTexts;
  private readonly allowance: number;
  private work = 0;

  /** `count` says how many functions will be measured. */
  constructor(certificate: Certificate, count: number) {
    this.machine = Machine.ofCertificate(certificate);
    this.calls = new CallTexts(certificate);
    this.allowance = Math.max(Math.floor(TOTAL_WORK / Math.max(count, 6)), LEAST_WORK);
  }

  plot(definition: Definition): Plot {
    const name = showName(definition.name);
    const claim = orElse(undefined, () => claimOf(definition));
    const bound = exactly(claim?.bound ?? ZERO);
    const without = (reason: string): Plot => ({ name, bound, samples: [], note: reason });
    if (!claim?.parameters.length) return without('It is not a function, so there is nothing to plot.');
    const sorts = claim.parameters.map(({ sort }) => sort);
    if (sorts.some(hasCosts)) return without('It takes a function, so its cost depends on more than data.');
    const samples: Sample[] = [];
    const write = this.calls.writer(definition, claim.parameters);
    this.work = 0;
    for (let size = 0; size <= MAX_SIZE; size++) {
      const found = this.samplesOfSize(definition.name, claim, size, write);
      if (!found) break;
      samples.push(...found);
    }
    if (samples.length === 0)
      return without('No input that meets its facts could be made and run within the limit on work.');
    const ghosts = claim.ghosts.map((ghost) => exactly(ghost)).join(', ');
    return {
      name,
      bound,
      samples,
      note: ghosts && `Each run has the least ${ghosts} found to fit.`,
    };
  }

  /** One run for each pair of cost and bound that turns up. Nothing if the work runs out, as the worst may be missing. */
  private samplesOfSize(
    name: string,
    claim: CallClaim,
    size: number,
    write: (texts: string[]) => string,
  ): Sample[] | undefined {
    const samples = new Map<string, Sample>();
    const tried = new Set<string>();
    for (const values of inputsOf(
      claim.parameters.map(({ sort }) => sort),
      size,
    )) {
      this.work += size + 1;
      const texts = values.map((value) => showValue(value, { asArgument: true, limit: 2000 }));
      if (tried.has(texts.join(' '))) continue;
      tried.add(texts.join(' '));
      const bound = this.boundAt(claim, values, size);
      this.work += WORK_PER_INPUT * (size + 1);
      if (this.work >= this.allowance) return undefined;
      if (bound === undefined) continue;
      const run = this.machine.call(name, values, { fuel: this.allowance - this.work, journal: this.journal });
      this.journal.undo();
      this.work += run.steps;
      if (run.ending === 'limit') return undefined;
      const cost = new Interval(run.peak).toNumber();
      const call = write(texts);
      const key = `${cost} ${bound}`;
      if (Number.isFinite(cost + bound) && !samples.has(key)) samples.set(key, { size, cost, bound, call });
    }
    return [...samples.values()];
  }

  /** The bound on a call, with the first ghosts that meet the type's facts. Nothing if there are none. */
  private boundAt(
    { ghosts, parameters, requires, bound }: CallClaim,
    values: Value[],
    size: number,
  ): number | undefined {
    const evaluator = new TermEvaluator(this.allowance);
    const valuation: Valuation = new Map();
    for (const [i, parameter] of parameters.entries()) assign(valuation, parameter, values[i]);
    const amounts = [...new Set([0, 1, 2, size, size + 1, 2 * size + 2])].sort((a, b) => a - b);
    const tries = Math.min(amounts.length ** ghosts.length, MAX_GHOST_TRIES);
    let amount: Interval | undefined;
    for (let attempt = 0; !amount && attempt < tries && evaluator.steps < this.allowance; attempt++) {
      for (const [i, ghost] of ghosts.entries()) {
        const value = ghostValue(ghost, pick(amounts, attempt, i));
        if (value !== undefined) valuation.set(ghost, value);
      }
      if (requires.every((fact) => evaluator.holds(fact, valuation))) amount = evaluator.amount(bound, valuation);
    }
    this.work += evaluator.steps;
    return amount && Math.max(amount.toNumber(), 0);
  }
}

function ghostValue(ghost: Term, amount: number): LogicValue | undefined {
  if (ghost.sort.kind === 'predicate') return () => true;
  if (ghost.sort.kind === 'mapping') return () => new Interval(Rational.of(BigInt(amount)));
  return isNumeric(ghost) ? BigInt(amount) : sampleValues([ghost.sort], amount, 0)?.[0];
}
