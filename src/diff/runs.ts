import type { Expression } from '../kernel/terms/expression.js';
import type { Type } from '../kernel/terms/node.js';
import { Rational } from '../kernel/terms/rational.js';
import { BOOL, erase, INT } from '../kernel/terms/types.js';
import { RandomChoices, seededRandom } from '../run/inputs/choices.js';
import { NoValue, ValueMaker } from '../run/inputs/generate.js';
import { Journal } from '../run/machine/journal.js';
import type { Machine } from '../run/machine/machine.js';
import { Interval } from '../run/terms/interval.js';
import type { Closure, Value } from '../run/value.js';
import { hasCosts } from '../search/terms/arrow-types.js';
import { matchParameters, type Parameter } from './compare.js';
import type { Runs } from './result.js';
import type { Entry, Version } from './version.js';

/**
 * Runs two versions of a function on the same inputs of growing size, since a looser proof is not a slower program.
 *
 * Constants must not count. So of the worst costs at three sizes, each a multiple of the last, it takes the two steps
 * between them, and the second step over the first: at 8, 32 and 128 that is 4 for any a n + b, above 5 for n log n, and
 * 16 for n². A rise is confirmed if that ratio is clearly greater for the new version, and the new version costs more.
 */

const SIZES = [2, 4, 8, 16, 32, 64, 128];
const SMALL = 2;
/** Sorted, reversed, equal and scattered elements, in trees that lean either way or are balanced. */
const STYLES = [0, 1, 2, 7, 8, 15];
/** Steps of the machine. */
const STEPS_OF_RUN = 400_000;
const STEPS_OF_DEFINITION = 8_000_000;
const MOST_PARAMETERS_VARIED = 4;
const COMPARISONS = new Map([
  [INT, 'compare'],
  [BOOL, '<='],
]);

/** Which parameters grow, by their positions in the new version, and whether it is their elements that do. */
interface Family {
  grows: (position: number | undefined) => boolean;
  isInner?: boolean;
}

function familiesFor(parameters: readonly Parameter[]): Family[] {
  const varied = parameters
    .flatMap(({ type }, i) => (type.kind === 'arrow' ? [] : [i]))
    .slice(0, MOST_PARAMETERS_VARIED);
  return [
    { grows: () => true },
    ...(varied.length > 1 ? varied.map((i): Family => ({ grows: (position) => position !== i })) : []),
    { grows: () => true, isInner: true },
    ...(varied.length > 2 ? varied.map((i): Family => ({ grows: (position) => position === i })) : []),
  ];
}

/** One version of the function. */
class Subject {
  steps = 0;
  readonly parameters: Parameter[] = [];
  private readonly journal = new Journal();
  private readonly maker = new ValueMaker();
  private readonly machine: Machine;
  private readonly name: string;

  constructor({ machine, name, sort, names }: NonNullable<ReturnType<Version['runnable']>>) {
    [this.machine, this.name] = [machine, name];
    for (let rest = erase(sort); rest.kind === 'arrow'; rest = rest.types[1])
      this.parameters.push({ name: names[this.parameters.length], type: rest.types[0] });
  }

  /** Nothing if the run does not end in time. Throws `NoValue`. */
  costAt(
    size: number,
    style: number,
    { grows, isInner }: Family,
    positions: (number | undefined)[],
  ): number | undefined {
    const values = this.parameters.map(({ type }, i) => {
      const [outer, inner] = !grows(positions[i]) ? [SMALL, SMALL] : isInner ? [SMALL, size] : [size, SMALL];
      const choices = new RandomChoices(seededRandom(style + 31 * (positions[i] ?? i)), size, style, inner);
      // An integer that does not grow is the low end of a range.
      return type === INT ? BigInt(grows(positions[i]) ? size : 0) : this.valueOf(type, outer, choices);
    });
    const run = this.machine.call(this.name, values, { fuel: STEPS_OF_RUN, journal: this.journal });
    this.journal.undo();
    this.steps += run.steps + 4 * size;
    return run.ending === 'limit' ? undefined : new Interval(run.peak).toNumber();
  }

  private valueOf(type: Type, size: number, choices: RandomChoices): Value {
    const make = (arrow: Type): Value => this.standIn(arrow, choices);
    return this.maker.make(type, size, choices, { make, holds: () => true });
  }

  /** A function that costs 1. It compares its arguments if it looks like a comparison, and else always gives the same. */
  private standIn(arrow: Type, choices: RandomChoices): Value {
    const taken: Type[] = [];
    let result = arrow;
    for (; result.kind === 'arrow'; result = result.types[1]) taken.push(result.types[0]);
    if (hasCosts(result)) throw new NoValue();
    const names = taken.map((_, i) => `x${i}`);
    const operator =
      taken.length === 2 && taken[0] === taken[1] && taken[0] !== result ? COMPARISONS.get(result) : undefined;
    const parts = names.map((name): Expression => ({ kind: 'variable', name }));
    const answer: Expression = operator ? { kind: 'operate', operator, parts } : { kind: 'variable', name: 'result' };
    const paid: Expression = { kind: 'tick', amount: Rational.one, body: answer };
    const maker = ['result', ...names].reduceRight(
      (body, name): Expression => ({ kind: 'fun', name, body }),
      paid as Expression,
    );
    const closure = (this.machine.evaluate(maker) as { value: Value }).value as Closure;
    return (this.machine.call(closure, [this.valueOf(result, SMALL, choices)]) as { value: Value }).value;
  }
}

/** The second step over the first. It is 0 for a cost that has stopped growing. */
function ratioOf([a, b, c]: number[]): number {
  return c <= b ? 0 : (c - b) / Math.max(b - a, (c - b) / 1000);
}

export function runsOf(older: Version, before: Entry, newer: Version, after: Entry): Runs {
  const untried: Runs = { verdict: 'untried', sizes: [], before: [], after: [] };
  const [first, second] = [older.runnable(before), newer.runnable(after)];
  if (!first || !second) return untried;
  const [a, b] = [new Subject(first), new Subject(second)];
  const matched = matchParameters(a.parameters, b.parameters);
  const oldPositions = a.parameters.map((_, i) => (matched.includes(i) ? matched.indexOf(i) : undefined));

  const tried = (family: Family): Runs | undefined => {
    const costsAt = (size: number, style: number): (number | undefined)[] => [
      a.costAt(size, style, family, oldPositions),
      b.costAt(size, style, family, [...b.parameters.keys()]),
    ];
    // An input on which a small run does not end is one that the function is not meant for.
    const styles = STYLES.filter((style) => !costsAt(SIZES[0], style).includes(undefined));
    const rows: number[][] = [];
    for (const size of styles.length > 0 ? SIZES : []) {
      const pairs: number[][] = [];
      for (const style of styles) {
        const pair = costsAt(size, style);
        if (pair.includes(undefined)) break;
        pairs.push(pair as number[]);
      }
      if (pairs.length < styles.length) break;
      rows.push([size, ...[0, 1].map((side) => Math.max(...pairs.map((pair) => pair[side])))]);
    }
    if (rows.length < 3) return undefined;
    const stride = rows.length >= 5 ? 2 : 1;
    const [sizes, was, now] = [0, 1, 2].map((column) =>
      [2, 1, 0].map((back) => rows[rows.length - 1 - stride * back][column]),
    );
    const isFaster = now[2] > was[2] && ratioOf(now) > (1 + stride / 10) * ratioOf(was);
    return { verdict: isFaster ? 'confirmed' : 'unconfirmed', sizes, before: was, after: now };
  };

  let best = untried;
  for (const family of b.parameters.length > 0 ? familiesFor(b.parameters) : []) {
    if (a.steps + b.steps > STEPS_OF_DEFINITION) break;
    try {
      const runs = tried(family);
      if (runs?.verdict === 'confirmed') return runs;
      if (runs && (best === untried || runs.after[2] > best.after[2])) best = runs;
    } catch (error) {
      if (!(error instanceof NoValue)) throw error;
    }
  }
  return best;
}
