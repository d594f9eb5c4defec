import type { Type } from '../kernel/terms/node.js';
import { type Decision, DecisionLog } from '../run/machine/decisions.js';
import { scriptedDraws } from '../run/machine/draws.js';
import { Cell, type Closure, Data, partsOf, type Value } from '../run/value.js';
import type { Plan } from './plans.js';
import type { Runner } from './runner.js';
import { type Call, Trial } from './trial.js';

/**
 * Shows why a function has no exact cost: two calls whose arguments have the same sizes and whose costs differ, and the
 * branch at which they part. Calls are sorted by their sizes until two costs meet in one class. Both are then run again,
 * and their decisions are read side by side. Where they differ but the two branches cost the same, as in `ok && a = b`,
 * the reading goes on from where the branches meet.
 */

export interface Pair {
  calls: [Call, Call];
  /** What each decided where they part. */
  parting?: [Decision, Decision];
}

const REPLAY_FUEL = 1_000_000;

/** How many constructors, elements and characters are at each place in `values`; and the integers outside all those. */
function sizesOf(values: Value[]): { sizes: string; integers: bigint[] } {
  const [counts, integers] = [new Map<string, number>(), [] as bigint[]];
  const count = (place: string, more: number): unknown => counts.set(place, (counts.get(place) ?? 0) + more);
  const pending: { value: Value; place: string; isInside: boolean }[] = [{ value: values, place: '', isInside: false }];
  for (const { value, place, isInside } of pending) {
    if (typeof value === 'bigint' && !isInside) integers.push(value);
    if (typeof value === 'string') count(place, value.length);
    const tag = value instanceof Data ? value.tag : undefined;
    const parts = value instanceof Cell ? value.slots : (partsOf(value) ?? []);
    const isArray = value instanceof Cell && value.kind === 'array';
    const isVariant = tag !== undefined && tag.datatype.constructors.length > 1;
    if (isArray || (isVariant && parts.length > 0)) count(place + (tag?.name ?? ''), isArray ? parts.length : 1);
    for (const [i, part] of parts.entries()) {
      const isRecursive = tag && tag.fields[i].symbol === tag.datatype;
      const inner = isRecursive ? place : `${place}.${isArray ? '' : i}`;
      pending.push({ value: part, place: inner, isInside: isInside || isArray || isVariant });
    }
  }
  return { sizes: [...counts].sort().join(' '), integers };
}

const argumentsOf = ({ moves }: Call): Value[] => moves.flatMap((move) => ('argument' in move ? [move.argument] : []));

export class PairSearch {
  /** Two calls that also have the same integers as arguments, which settles the search; or else the first two that do not. */
  private found: { alike?: [Call, Call]; other?: [Call, Call] } = {};
  private readonly classes = new Map<string, Call>();

  /** If `isClaimed`, `type` says what each call should cost, and an integer is a size only as far as that shows. */
  constructor(
    private readonly runner: Runner,
    private readonly value: Value,
    private readonly type: Type,
    private readonly isClaimed: boolean,
  ) {}

  /** Says whether the search is settled. */
  attempt(plan: Plan): boolean {
    const calls = new Trial(this.runner, plan).measure(this.value, this.type);
    this.runner.journal.undo();
    if (calls.length === 0) return false;
    const { sizes, integers } = sizesOf(argumentsOf(calls[0]));
    const digits = integers.map((each) => (each === 0n ? '0' : each.toString(2).replaceAll('0', '1')));
    for (const call of calls) {
      const common = `${sizes} | ${call.ghosts} | ${this.isClaimed ? call.claimed.high : ''} |`;
      this.found.alike ??= this.rival(`${common} = ${integers}`, call);
      this.found.other ??= this.rival(`${common} ${this.isClaimed ? '' : digits}`, call);
    }
    return this.found.alike !== undefined;
  }

  get pair(): Pair | undefined {
    const calls = this.found.alike ?? this.found.other;
    return calls && { calls, parting: partingOf(this.decisionsIn(calls[0]), this.decisionsIn(calls[1])) };
  }

  private rival(key: string, call: Call): [Call, Call] | undefined {
    const first = this.classes.get(key) ?? call;
    this.classes.set(key, first);
    return first.net.equals(call.net) ? undefined : [first, call];
  }

  private decisionsIn(call: Call): Decision[] {
    const { runner } = this;
    const [decisions, draws] = [new DecisionLog(), scriptedDraws(call.draws, runner.draws)];
    runner.call(this.value as Closure, argumentsOf(call), REPLAY_FUEL, { decisions, draws });
    runner.journal.undo();
    return decisions.decisions;
  }
}

function partingOf(first: Decision[], second: Decision[]): [Decision, Decision] | undefined {
  let harmless: [Decision, Decision] | undefined;
  let [i, j] = [0, 0];
  while (i < first.length && j < second.length && first[i].instruction === second[j].instruction) {
    const [a, b] = [first[i], second[j]];
    if (a.way === b.way) [i, j] = [i + 1, j + 1];
    else if (a.end && b.end?.cost.equals(a.end.cost)) [i, j, harmless] = [a.end.decisions, b.end.decisions, [a, b]];
    else return [a, b];
  }
  // They are at different places, though no branch took them there: one has raised, or they called different functions.
  const raised = [first[i], second[j]].find((decision) => decision && !decision.instruction);
  if (!raised) return harmless;
  const calm = { ...raised, way: '' };
  return raised === first[i] ? [raised, calm] : [calm, raised];
}
