import { Rational } from '../../kernel/terms/rational.js';
import { type Budget, withinLimits } from '../algebra/budget.js';
import { added, type Exact, exact, isNegative, multiplied, nearest, rational } from '../algebra/exact.js';
import { type Conflict, type LinearForm, Simplex } from './simplex.js';

/**
 * A simplex with lazy constraints. Most constraints on a template hold at every point that the simplex comes to, and
 * each row slows all pivots. So a constraint sleeps until a solution breaks it. `a - b ≥ 0` is looked at again only
 * when `a` has fallen or `b` has risen. This finds conflicts fast. It is no way to an optimum, since the few rows that
 * are awake lead to far-off points, where the tableau is dense.
 */

/** The sum of `entries[i]` times the variable `columns[i]` is at least 0, or is just 0 if it `isEquation`. */
export interface Requirement {
  readonly columns: number[];
  readonly entries: Exact[];
  readonly isEquation: boolean;
}

interface Sleeper {
  /** It is gone once it has been called. */
  wake: (() => void) | undefined;
}

interface Watch {
  readonly requirement: Requirement;
  readonly sleeper: Sleeper;
  /** Whether it is in the lists of its variables, and whether it is among those to look at. */
  isListed: boolean;
  isInDoubt: boolean;
}

interface Variable {
  /** Its value when the requirements were last looked at. */
  seen: Rational;
  readonly hurtByRise: Watch[];
  readonly hurtByFall: Watch[];
}

/** Broken requirements are much alike, so that meeting a few mends most. */
const MOST_WOKEN = 24;
const FIRST_CREDIT = 200_000;
/** About what an entry of a row costs, with its share of the pivots. */
const CREDIT_PER_ENTRY = 8;
/** A sum of doubles is off by far less than this share of its addends. */
const ROUNDING = 1e-9;

/** Doubles decide, unless the sum has fractions and is near 0. */
function isBroken({ columns, entries, isEquation }: Requirement, values: readonly Exact[]): boolean {
  let total = 0;
  let size = 0;
  let isWhole = true;
  for (let i = 0; i < columns.length; i++) {
    const value = values[columns[i]];
    if (value === 0) continue;
    isWhole &&= typeof value === 'number' && typeof entries[i] === 'number';
    const addend = nearest(value) * nearest(entries[i]);
    total += addend;
    size += Math.abs(addend);
  }
  if ((isWhole && size <= Number.MAX_SAFE_INTEGER) || Math.abs(total) > ROUNDING * size)
    return isEquation ? total !== 0 : total < 0;
  let sum: Exact = 0;
  for (let i = 0; i < columns.length; i++)
    if (values[columns[i]] !== 0) sum = added(sum, multiplied(values[columns[i]], entries[i]));
  return isEquation ? sum !== 0 : isNegative(sum);
}

export class LazySimplex {
  private readonly simplex: Simplex;
  /** By column. One that stands for a constraint has no variable, and the value 0. */
  private readonly variables: (Variable | undefined)[] = [];
  private readonly values: Exact[] = [];
  private inDoubt: Watch[] = [];
  /** The steps that pivots may still take while constraints sleep. */
  private credit = FIRST_CREDIT;

  /** The first `eagerRows` constraints do not sleep. */
  constructor(
    private readonly budget: Budget,
    private eagerRows: number,
  ) {
    this.simplex = new Simplex(budget);
  }

  get isLazy(): boolean {
    return this.eagerRows <= 0;
  }

  /** Whether the pivots have cost more than sleep has saved. `check` has then stopped short, and nothing more may be asked. */
  get hasGivenUp(): boolean {
    return this.credit < 0;
  }

  variable(lower: Rational, upper?: Rational): number {
    const column = this.simplex.variable(lower, upper);
    this.reach(column);
    this.variables[column] = { seen: lower, hurtByRise: [], hurtByFall: [] };
    this.values[column] = exact(lower);
    return column;
  }

  private reach(column: number): void {
    while (this.values.length <= column) {
      this.variables.push(undefined);
      this.values.push(0);
    }
  }

  /** Adds a row at once, and gives its variable. */
  constrain({ columns, entries, isEquation }: Requirement): number {
    this.eagerRows--;
    const form = columns.map((column, i) => [column, rational(entries[i])] as const);
    return this.simplex.constrain(form, Rational.zero, isEquation ? Rational.zero : undefined);
  }

  /** Calls `wake` when a solution first breaks one of `requirements`, or before. It must then see to all of them. */
  watch(requirements: readonly Requirement[], wake: () => void): void {
    if (!this.isLazy) {
      wake();
      return;
    }
    const sleeper = { wake };
    for (const requirement of requirements) {
      this.budget.spend(1 + requirement.columns.length);
      this.credit += CREDIT_PER_ENTRY * requirement.columns.length;
      this.inDoubt.push({ requirement, sleeper, isListed: false, isInDoubt: true });
    }
  }

  value(variable: number): Rational {
    return this.simplex.value(variable);
  }

  /** Finds a solution, or says why there is none. */
  check(): Conflict | undefined {
    if (!this.isLazy) return this.simplex.check();
    for (;;) {
      const conflict = this.checkOnCredit();
      if (conflict || this.hasGivenUp || !this.wakeBroken()) return conflict;
    }
  }

  private checkOnCredit(): Conflict | undefined {
    const { budget } = this;
    const aside = Math.max(0, budget.remaining - this.credit);
    const allowed = budget.remaining - aside;
    budget.refill(allowed);
    const found = withinLimits(() => ({ conflict: this.simplex.check() }));
    this.credit = found ? this.credit - (allowed - budget.remaining) : -1;
    budget.refill(budget.remaining + aside);
    return found?.conflict;
  }

  /** Makes `objective` as small as it can be, and keeps it so. No constraint may be asleep. */
  minimise(objective: LinearForm): void {
    this.simplex.minimise(objective, true);
  }

  private wakeBroken(): boolean {
    this.noteChanges();
    const watches = this.inDoubt;
    const broken: Sleeper[] = [];
    let next = 0;
    for (; next < watches.length && broken.length < MOST_WOKEN; next++) {
      const watch = watches[next];
      watch.isInDoubt = false;
      if (!watch.sleeper.wake) continue;
      this.budget.spend(1 + (watch.requirement.columns.length >> 3));
      if (isBroken(watch.requirement, this.values)) broken.push(watch.sleeper);
      else if (!watch.isListed) this.list(watch);
    }
    this.inDoubt = watches.slice(next);
    for (const sleeper of broken) {
      const { wake } = sleeper;
      sleeper.wake = undefined;
      wake?.();
    }
    return broken.length > 0;
  }

  private noteChanges(): void {
    for (const column of this.simplex.takeChanged()) {
      const variable = this.variables[column];
      if (!variable) continue;
      const value = this.simplex.value(column);
      const change = value.compare(variable.seen);
      variable.seen = value;
      if (change === 0) continue;
      this.values[column] = exact(value);
      for (const watch of change > 0 ? variable.hurtByRise : variable.hurtByFall) {
        if (watch.isInDoubt || !watch.sleeper.wake) continue;
        watch.isInDoubt = true;
        this.inDoubt.push(watch);
      }
    }
  }

  private list(watch: Watch): void {
    const { columns, entries, isEquation } = watch.requirement;
    watch.isListed = true;
    for (let i = 0; i < columns.length; i++) {
      const variable = this.variables[columns[i]] as Variable;
      const isOwed = isNegative(entries[i]);
      if (isOwed || isEquation) variable.hurtByRise.push(watch);
      if (!isOwed || isEquation) variable.hurtByFall.push(watch);
    }
  }
}
