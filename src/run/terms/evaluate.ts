import { momentOf } from '../../elaborate/state/contents.js';
import { LIMITS } from '../../kernel/limits.js';
import { Refusal } from '../../kernel/refusal.js';
import type { Cases, Datatype, Measure, Term } from '../../kernel/terms/node.js';
import { Rational } from '../../kernel/terms/rational.js';
import { ARRAY_LENGTH, STRING_LENGTH } from '../../kernel/terms/terms.js';
import { INT } from '../../kernel/terms/types.js';
import { Halt, Meter } from '../machine/meter.js';
import { compareValues } from '../machine/operators/compare.js';
import { Cell, Data, Exception, listOf, partsOf, type Value } from '../value.js';
import { Interval } from './interval.js';

/** A ghost function. It gets its argument on demand, so a constant one has a value even where the argument has none. */
export type Mapping = (argument: () => LogicValue) => Interval | boolean;

/** A real is an `Interval`, or a bigint where an integer stands for one. */
export type LogicValue = Value | Interval | Mapping;

/** The values of a term's variables. One that it lacks is arbitrary. */
export interface Valuation {
  get(variable: Term): LogicValue | undefined;
  /** What `cell` holds at the moment that `mark` speaks of. Without it, that is arbitrary. */
  contents?(cell: Cell, mark: Term): Value[] | undefined;
}

/** The values of the binders passed, the innermost last. */
type Binders = (LogicValue | undefined)[];

const DEFAULT_FUEL = 1_000_000;
const MAX_DEPTH = 1500;
/** Thrown where the logic does not say what a term is, or where it is not found out. */
const UNDECIDED = new Halt({ ending: 'failed', message: 'undecided' });

function undecided(): never {
  throw UNDECIDED;
}

function real(value: LogicValue): Interval {
  return typeof value === 'bigint' ? new Interval(Rational.of(value)) : (value as Interval);
}

function whole(value: Interval): bigint {
  return value.exact?.isInteger ? value.low.numerator : undecided();
}

/**
 * Gives terms their values. An answer is always right; there is none where it would depend on an arbitrary variable, a
 * division by zero or a tie between logarithms, or would take more than `fuel` steps.
 */
export class TermEvaluator {
  /** The work of all evaluations so far. */
  steps = 0;
  private meter = new Meter(0);
  private depth = 0;
  /** Measures of one argument, which those like a tree's rank ask for over and over. */
  private readonly known = new Map<Measure, WeakMap<Data, LogicValue>>();

  constructor(private readonly fuel = DEFAULT_FUEL) {}

  /** The value of a potential. */
  amount(term: Term, valuation: Valuation): Interval | undefined {
    return this.metered(() => real(this.value(term, valuation, [])));
  }

  /** The truth of a fact. */
  holds(fact: Term, valuation: Valuation): boolean | undefined {
    return this.metered(() => this.value(fact, valuation, []) as boolean);
  }

  private metered<T>(task: () => T): T | undefined {
    this.meter = new Meter(this.fuel);
    const result = this.attempt(task);
    this.steps += this.meter.steps;
    return result;
  }

  private attempt<T>(task: () => T): T | undefined {
    const { depth } = this;
    try {
      return task();
    } catch (error) {
      if (!(error instanceof Halt || error instanceof Exception || error instanceof Refusal)) throw error;
      this.depth = depth;
      return undefined;
    }
  }

  private value(term: Term, valuation: Valuation, binders: Binders): LogicValue {
    this.meter.work(1);
    if (++this.depth > MAX_DEPTH) undecided();
    let result = this.withLazyParts(term, valuation, binders);
    if (result === undefined) {
      const parts: LogicValue[] = [];
      for (const part of term.terms) parts.push(this.value(part, valuation, binders));
      if (term.kind !== 'measure') result = this.combine(term, parts);
      else if (momentOf(term)) result = this.contents(term, parts[0] as Cell, valuation);
      else result = this.measure(term.symbol as Measure, parts);
    }
    this.depth--;
    return result;
  }

  /** The terms that do not evaluate each of their parts just once; nothing for the others. */
  private withLazyParts(term: Term, valuation: Valuation, binders: Binders): LogicValue | undefined {
    const part = (index: number, inner = binders): LogicValue => this.value(term.terms[index], valuation, inner);
    switch (term.kind) {
      case 'variable':
        return valuation.get(term) ?? undecided();
      case 'bound':
        return binders[binders.length - 1 - Number(term.label)] ?? undecided();
      case 'if':
        return part(part(0) ? 1 : 2);
      case 'lambda':
        return (argument) => {
          const result = part(0, [...binders, this.attempt(argument)]);
          return typeof result === 'boolean' ? result : real(result);
        };
      case 'apply':
        return (part(0) as Mapping)(() => part(1));
      case 'all':
        return part(0, [...binders, undefined]);
      case 'choice':
        return undecided();
      case 'and':
      case 'or': {
        const decisive = term.kind === 'or';
        const truths = new Set<LogicValue | undefined>();
        const decided = term.terms.some((_, index) => truths.add(this.attempt(() => part(index))).has(decisive));
        return decided || !truths.has(undefined) ? decided === decisive : undecided();
      }
      default:
        return undefined;
    }
  }

  private contents(mark: Term, cell: Cell, valuation: Valuation): Value {
    const slots = valuation.contents?.(cell, mark) ?? undecided();
    this.meter.work(slots.length);
    return cell.kind === 'ref' ? slots[0] : listOf(slots, mark.sort.symbol as Datatype);
  }

  /** The logic cannot look into a cell or an exception, so two that look alike may or may not be equal there. */
  private isEqual(first: Value, second: Value): boolean {
    if (compareValues(first, second, true, this.meter) !== 0) return false;
    const pairs = [[first, second]];
    for (const [left, right] of pairs) {
      if (left === right) continue;
      if (left instanceof Cell || left instanceof Exception) undecided();
      const others = partsOf(right) ?? [];
      for (const [i, part] of (partsOf(left) ?? []).entries()) pairs.push([part, others[i]]);
    }
    return true;
  }

  private measure(measure: Measure, values: LogicValue[]): LogicValue {
    if (measure === STRING_LENGTH) return BigInt((values[0] as string).length);
    if (measure === ARRAY_LENGTH) return BigInt((values[0] as Cell).slots.length);
    const subject = values.length === 1 && values[0] instanceof Data ? values[0] : undefined;
    const known = this.known.get(measure) ?? new WeakMap();
    this.known.set(measure, known);
    const earlier = subject && known.get(subject);
    if (earlier !== undefined) return earlier;
    const valuation = new Map(measure.parameters.map((parameter, index) => [parameter, values[index]]));
    const result = this.value(this.leafOf(measure.body, valuation), valuation, []);
    if (subject) known.set(subject, result);
    return result;
  }

  /** Follows the matches, and adds what their patterns bind to `valuation`. */
  private leafOf(cases: Cases<Term>, valuation: Map<Term, LogicValue>): Term {
    if ('leaf' in cases) return cases.leaf;
    const { tag, fields } = this.value(cases.scrutinee, valuation, []) as Data;
    const { variables, body } = cases.branches[tag.datatype.constructors.indexOf(tag)];
    for (let index = 0; index < variables.length; index++) valuation.set(variables[index], fields[index]);
    return this.leafOf(body, valuation);
  }

  private combine(term: Term, parts: LogicValue[]): LogicValue {
    const [first, second] = parts;
    switch (term.kind) {
      case 'tuple':
        return parts as Value[];
      case 'project':
        return (first as Value[])[Number(term.label)];
      case 'construct':
        return new Data(term.symbol as Data['tag'], parts as Value[]);
      case 'field':
        return (first as Data).tag === term.symbol ? (first as Data).fields[Number(term.label)] : undecided();
      case 'not':
        return !first;
      case 'equal':
        if (typeof first === 'function') undecided();
        return this.isEqual(first as Value, second as Value);
      case 'zero':
      case 'nonnegative':
      case 'positive':
        return hasSign(term.kind, real(first));
      default: {
        const result = calculate(term, parts.map(real));
        return term.sort === INT ? whole(result) : result;
      }
    }
  }
}

function hasSign(kind: 'zero' | 'nonnegative' | 'positive', { low, high }: Interval): boolean {
  const test = (sign: number): boolean => (kind === 'zero' ? sign === 0 : sign >= (kind === 'positive' ? 1 : 0));
  const straddles = kind === 'zero' && low.sign !== high.sign;
  return straddles || test(low.sign) !== test(high.sign) ? undecided() : test(low.sign);
}

function calculate({ kind, numbers }: Term, parts: Interval[]): Interval {
  const [first, second] = parts;
  switch (kind) {
    case 'sum':
      return parts.reduce(
        (sum, part, i) => sum.plus(part.times(new Interval(numbers[i + 1]))),
        new Interval(numbers[0]),
      );
    case 'times':
      return parts.reduce((product, part) => product.times(part));
    case 'min':
      return first.min(second);
    case 'max':
      return first.max(second);
    case 'abs':
      return first.max(first.negated());
    case 'log2':
      return first.log2();
    case 'sqrt':
      return first.sqrt();
    case 'power':
      return new Interval(raised(first.low, whole(second)));
    default:
      return real(calculateOnIntegers(kind, parts.map(whole)));
  }
}

function raised({ numerator, denominator }: Rational, exponent: bigint): Rational {
  if (numerator === denominator || exponent <= 0n) return Rational.one;
  if (exponent * BigInt(numerator.toString(2).length - 1) > LIMITS['bits in a number']) undecided();
  return Rational.of(numerator ** exponent, denominator ** exponent);
}

function calculateOnIntegers(kind: Term['kind'], [a, b]: bigint[]): bigint {
  if (kind === 'clog2') return BigInt(a <= 1n ? 0 : (a - 1n).toString(2).length);
  if (b === 0n) undecided();
  return kind === 'quot' ? a / b : a % b;
}
