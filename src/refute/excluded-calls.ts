import type { Contents, Definition, Program } from '../elaborate/core.js';
import { Refusal } from '../kernel/refusal.js';
import type { Term, Type } from '../kernel/terms/node.js';
import { erase, TRUE } from '../kernel/terms/types.js';
import { RandomChoices, STYLES, SystematicChoices, seededRandom } from '../run/inputs/choices.js';
import { type Choices, NoValue } from '../run/inputs/generate.js';
import type { Closure, Value } from '../run/value.js';
import { showPath } from '../syntax/names.js';
import { showCall } from './describe.js';
import { GivenContents } from './given-contents.js';
import { functionsInside } from './inside.js';
import { literalsOf, numbersIn } from './literals.js';
import { around } from './plans.js';
import { type Bindings, Runner } from './runner.js';
import { inputOf } from './stand-in.js';
import type { Move } from './trial.js';

/**
 * Tests whether a type's preconditions are too strong. It goes through small arguments, the smallest first, and runs
 * those that a precondition refuses and whose integers are all natural numbers. For `(n : int | n >= 1) -> int` that is
 * the call with 0. If the call returns, the type says nothing of an input that a user would count on.
 */

/** `call` returns though the type leaves it out. With no call, the type left out every input that was tried. */
export interface Exclusion {
  call?: string;
}

const MOST_TRIALS = 1500;
/** In steps of the machine: for one run, and for all of them. */
const FUEL = 10_000;
const WORK = 2_000_000;

/** Whether `fact` holds of all natural numbers for the plain reason that it adds up arguments, as `n >= 0` does. */
function admitsNaturals({ kind, terms }: Term): boolean {
  if (kind === 'and') return terms.every(admitsNaturals);
  const isNatural = (term: Term): boolean =>
    term.kind === 'bound' ||
    ((term.kind === 'project' || term.kind === 'sum') &&
      term.numbers.every(({ sign }) => sign >= 0) &&
      term.terms.every(isNatural));
  return kind === 'nonnegative' && isNatural(terms[0]);
}

/** Whether some precondition of the function, or of one that it gives back, needs testing. */
function mayExclude({ kind, types, terms }: Type): boolean {
  return kind === 'arrow' ? !admitsNaturals(terms[0]) || mayExclude(types[1]) : types.some(mayExclude);
}

/** Passes on the decisions of `inner`, and notes whether an integer among them was negative. */
class WatchedChoices implements Choices {
  isNatural = true;

  constructor(private readonly inner: Choices) {}

  readonly pick = (count: number): number => this.inner.pick(count);
  readonly split = (total: number, ways: number): number => this.inner.split(total, ways);
  readonly size = (): number => this.inner.size();

  integer(): bigint {
    const chosen = this.inner.integer();
    this.isNatural &&= chosen >= 0n;
    return chosen;
  }
}

/** After the smallest inputs come a few in which every argument is larger. */
function* trials(notable: bigint[]): Generator<Choices> {
  const smallest = new SystematicChoices(notable);
  for (let count = 0; count < MOST_TRIALS; count++) {
    yield smallest;
    if (!smallest.advance()) break;
  }
  const random = seededRandom(1);
  for (let style = 0; style < 2 * STYLES; style++) yield new RandomChoices(random, style < STYLES ? 3 : 8, style);
}

class ExclusionSearch {
  /** For the type of each function that was reached, whether some arguments have met its preconditions. */
  readonly isMet = new Map<Type, boolean>();
  private readonly returned = new Map<string, Value | undefined>();

  constructor(
    private readonly runner: Runner,
    private readonly callee: string,
    private readonly contents: Contents | undefined,
  ) {}

  /** Gives `value` all its arguments, or takes a function out of it. A call that is left out is the answer. */
  follow(value: Value, type: Type, choices: WatchedChoices, moves: Move[], bindings: Bindings): string | undefined {
    const { runner } = this;
    if (type.kind !== 'arrow' && type.kind !== 'forall') {
      const inside = functionsInside(value, type).filter((part) => mayExclude(part.type));
      const part = inside.length > 0 && inside[choices.pick(inside.length)];
      return part ? this.follow(part.value, part.type, choices, [...moves, part], bindings) : undefined;
    }
    const args: Value[] = [];
    const given = new GivenContents(runner, moves.length === 0 ? this.contents : undefined);
    let [result, isAdmitted] = [type, true];
    while (result.kind === 'arrow' || result.kind === 'forall') {
      if (result.kind === 'forall') result = runner.forall(result).body;
      else {
        const { x, argument, requires, result: rest } = runner.arrow(result);
        const sort = erase(argument);
        args.push(given.next(args, sort, () => inputOf(runner, sort, undefined, choices, new Map())));
        bindings.set(x, args[args.length - 1]);
        isAdmitted &&= requires === TRUE || runner.holds(requires, bindings) !== false;
        result = rest;
      }
    }
    this.isMet.set(type, isAdmitted || (this.isMet.get(type) ?? false));
    if (!choices.isNatural || (isAdmitted && !mayExclude(result))) return undefined;
    const further = [...moves, ...given.own(args).map((argument) => ({ argument }))];
    const call = given.assignments + showCall(runner, this.callee, further);
    const outcome = this.resultOf(call, value as Closure, args);
    if (outcome === undefined) return undefined;
    return isAdmitted ? this.follow(outcome, result, choices, further, bindings) : call;
  }

  /** The same small arguments come up again and again, and are run once. */
  private resultOf(call: string, callee: Closure, args: Value[]): Value | undefined {
    if (!this.returned.has(call) && this.runner.work < WORK) {
      const run = this.runner.call(callee, args, FUEL);
      this.returned.set(call, run.ending === 'returned' ? run.value : undefined);
    }
    return this.returned.get(call);
  }
}

/** What the preconditions of `type` wrongly leave out of the calls of `definition`, if small runs show anything. */
export function exclusionBy(program: Program, definition: Definition, type: Type): Exclusion | undefined {
  if (!mayExclude(type)) return undefined;
  const runner = new Runner(program);
  const value = runner.global(definition.name);
  if (value === undefined) return undefined;
  const search = new ExclusionSearch(runner, showPath(definition.displayName), definition.contents);
  for (const choices of trials(around([...literalsOf(program, definition).integers, ...numbersIn(type)]))) {
    try {
      const call = search.follow(value, type, new WatchedChoices(choices), [], new Map());
      if (call) return { call };
    } catch (error) {
      // A refusal here is a number or a type past the kernel's limits.
      if (!(error instanceof NoValue || error instanceof Refusal)) throw error;
    }
    runner.journal.undo();
  }
  return [...search.isMet.values()].includes(false) ? {} : undefined;
}
