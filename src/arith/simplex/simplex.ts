import { Rational } from '../../kernel/terms/rational.js';
import type { Budget } from '../algebra/budget.js';
import type { Whole } from '../algebra/whole.js';
import { type Column, entryOf, type Row, Tableau } from './tableau.js';

/** A coefficient for each of some variables, which are the numbers that `variable` and `constrain` give. */
export type LinearForm = Iterable<readonly [variable: number, coefficient: Rational]>;

/**
 * Why there is no solution: a weight for each of some variables, such that their weighted sum is identically 0, though
 * their lower bounds (for positive weights) and upper bounds (for negative ones) make it more than 0.
 */
export type Conflict = Map<number, Rational>;

/** After this many pivots without progress, Bland's rule takes over, since it cannot cycle. */
const PATIENCE = 50;
/** With more, and further objectives to come, it pays to pivot on columns that keep the rows sparse. */
const MANY_ROWS = 300;

function canMove({ value, lower, upper }: Column, up: boolean): boolean {
  return up ? !upper || value.compare(upper) < 0 : !lower || value.compare(lower) > 0;
}

function brokenBound({ value, lower, upper }: Column): Rational | undefined {
  if (lower && value.compare(lower) < 0) return lower;
  return upper && value.compare(upper) > 0 ? upper : undefined;
}

/** An exact, sparse, incremental simplex. A constraint is a variable that is defined by a linear form and has bounds. */
export class Simplex {
  private readonly tableau: Tableau;

  constructor(private readonly budget: Budget) {
    this.tableau = new Tableau(budget);
  }

  /** A new variable; with no bounds it is free. `lower` must not exceed `upper`, here or below. */
  variable(lower?: Rational, upper?: Rational): number {
    const { index } = this.tableau.addColumn();
    this.setBounds(index, lower, upper);
    return index;
  }

  /** Requires `lower ≤ form ≤ upper`, and gives the variable that stands for `form`. */
  constrain(form: LinearForm, lower?: Rational, upper?: Rational): number {
    const { index } = this.tableau.addRow(form).basic;
    this.setBounds(index, lower, upper);
    return index;
  }

  setBounds(variable: number, lower: Rational | undefined, upper: Rational | undefined): void {
    const column = this.tableau.columns[variable];
    column.lower = lower;
    column.upper = upper;
    const bound = brokenBound(column);
    if (column.row) this.tableau.moved.add(column.row);
    else if (bound) this.tableau.shift(column, bound.minus(column.value));
  }

  /** Takes back a constraint. Its variable must not be used again. */
  retract(variable: number): void {
    this.setBounds(variable, undefined, undefined);
    const { row } = this.tableau.columns[variable];
    if (row) this.tableau.removeRow(row);
  }

  /** The variable's value in the solution that `check` or `minimise` last found. */
  value(variable: number): Rational {
    return this.tableau.columns[variable].value;
  }

  /** The variables whose values may have changed since this was last asked. */
  takeChanged(): number[] {
    const changed = this.tableau.changed.splice(0);
    for (const column of changed) column.hasChanged = false;
    return changed.map(({ index }) => index);
  }

  /** Finds a solution, or says why there is none. */
  check(): Conflict | undefined {
    const patience = PATIENCE + 2 * this.tableau.rows.size;
    for (let pivots = 0; ; pivots++) {
      const bland = pivots > patience;
      const row = this.brokenRow(bland);
      if (!row) return undefined;
      const gap = (brokenBound(row.basic) as Rational).minus(row.basic.value);
      const entering = this.entering(row, gap.sign > 0, bland ? () => 0 : (column) => column.occurrences.size);
      if (!entering) return this.conflict(row, gap.sign > 0);
      this.tableau.shift(entering, gap.over(this.tableau.rate(row, entering)));
      this.tableau.pivot(row, entering);
    }
  }

  /**
   * Moves from the solution that `check` found to one with the least `objective`, and gives that, if it has a least. If
   * that `isKept`, each variable that would raise it stays where it is for good, and no later conflict names those.
   */
  minimise(objective: LinearForm, isKept = false): Rational | undefined {
    const goal = this.tableau.addRow(objective);
    const isLarge = isKept && this.tableau.rows.size > MANY_ROWS;
    const steepest = ({ occurrences }: Column, coefficient: Whole): number =>
      -Math.abs(Number(coefficient)) / (isLarge ? occurrences.size ** 2 : 1);
    const patience = PATIENCE + this.tableau.rows.size;
    let bounded = true;
    for (let stalled = 0; bounded; ) {
      const entering = this.entering(goal, false, stalled > patience ? () => 0 : steepest);
      if (!entering) break;
      const before = goal.basic.value;
      bounded = this.advance(entering, this.tableau.rate(goal, entering).sign < 0, stalled > patience);
      stalled = before.compare(goal.basic.value) === 0 ? stalled + 1 : 0;
    }
    this.tableau.removeRow(goal);
    if (bounded && isKept) this.tableau.freeze(goal.columns);
    return bounded ? goal.basic.value : undefined;
  }

  /** Moves `entering` until it or some row meets a bound; false if none ever does. */
  private advance(entering: Column, up: boolean, bland: boolean): boolean {
    let distance = (up ? entering.upper : entering.lower)?.minus(entering.value);
    let leaving: Row | undefined;
    this.budget.spend(entering.occurrences.size);
    for (const row of entering.occurrences) {
      const { basic } = row;
      const bound = entryOf(row, entering) > 0 === up ? basic.upper : basic.lower;
      if (!bound) continue;
      // Most steps of these programs have length 0, which needs no division to see.
      const isTight = bound.equals(basic.value);
      if (!isTight && distance?.sign === 0) continue;
      const room = isTight ? Rational.zero : bound.minus(basic.value).over(this.tableau.rate(row, entering));
      const order = distance ? room.compare(distance) * (up ? 1 : -1) : -1;
      const winsTie =
        leaving && (bland ? basic.index < leaving.basic.index : row.entries.length < leaving.entries.length);
      if (order < 0 || (order === 0 && winsTie)) [distance, leaving] = [room, row];
    }
    if (!distance) return false;
    this.tableau.shift(entering, distance);
    if (leaving) this.tableau.pivot(leaving, entering);
    return true;
  }

  /** The shortest row whose variable is out of bounds, or by Bland's rule the first. */
  private brokenRow(bland: boolean): Row | undefined {
    const { moved } = this.tableau;
    const rank = (row: Row): number => (bland ? row.basic.index : row.entries.length);
    let best: Row | undefined;
    this.budget.spend(1 + (moved.size >> 2));
    for (const row of moved) {
      if (best && rank(row) >= rank(best)) continue;
      if (brokenBound(row.basic)) best = row;
      else moved.delete(row);
    }
    return best;
  }

  /** Of the columns that can move the row's variable up (or down), the first with the least `rank`. */
  private entering(row: Row, up: boolean, rank: (column: Column, coefficient: Whole) => number): Column | undefined {
    let best: Column | undefined;
    let bestRank = 0;
    for (let i = 0; i < row.columns.length; i++) {
      const column = row.columns[i];
      const coefficient = row.entries[i];
      const own = rank(column, coefficient);
      const better = !best || own < bestRank || (own === bestRank && column.index < best.index);
      if (better && canMove(column, coefficient > 0 === up)) {
        best = column;
        bestRank = own;
      }
    }
    return best;
  }

  private conflict(row: Row, tooLow: boolean): Conflict {
    const sign = tooLow ? 1n : -1n;
    const weights: Conflict = new Map([[row.basic.index, Rational.of(sign * BigInt(row.denominator))]]);
    for (const [i, { index }] of row.columns.entries()) weights.set(index, Rational.of(-sign * BigInt(row.entries[i])));
    return weights;
  }
}
