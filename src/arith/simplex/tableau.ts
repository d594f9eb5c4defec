import { Rational } from '../../kernel/terms/rational.js';
import type { Budget } from '../algebra/budget.js';
import { leastMultiple } from '../algebra/integers.js';
import { dropZeros } from '../algebra/sparse.js';
import { commonDivisor, product, quotient, sum, type Whole, whole } from '../algebra/whole.js';

export interface Column {
  readonly index: number;
  value: Rational;
  lower: Rational | undefined;
  upper: Rational | undefined;
  /** The row that defines it, while it is basic. */
  row: Row | undefined;
  /** The rows in whose entries it stands. */
  readonly occurrences: Set<Row>;
  /** Where it stands in the row that is being changed, if it does. */
  place: number;
  /** Whether its value is final, so that it stands in no row. */
  isFrozen: boolean;
  /** Whether it is among the tableau's `changed`. */
  hasChanged: boolean;
}

/** `denominator * basic` is the sum of `entries[i] * columns[i]`. Whole numbers need one division a row, not one an entry. */
export interface Row {
  basic: Column;
  denominator: Whole;
  readonly columns: Column[];
  readonly entries: Whole[];
}

export function entryOf({ columns, entries }: Row, column: Column): Whole {
  return entries[columns.indexOf(column)];
}

/** Changes one row. It finds a column's entry in one step, and leaves an entry that becomes 0 in place until the end. */
class RowEditor {
  private size: number;

  constructor(
    private readonly row: Row,
    private readonly budget: Budget,
  ) {
    const { columns } = row;
    for (let i = 0; i < columns.length; i++) columns[i].place = i;
    this.size = columns.length;
  }

  has(column: Column): boolean {
    const { columns, entries } = this.row;
    return column.place < columns.length && columns[column.place] === column && entries[column.place] !== 0;
  }

  add(column: Column, amount: Whole): void {
    const { row } = this;
    if (this.has(column)) {
      const total = sum(row.entries[column.place], amount);
      row.entries[column.place] = total;
      if (total !== 0) return;
      column.occurrences.delete(row);
      this.size--;
    } else if (amount !== 0) {
      column.place = row.columns.push(column) - 1;
      row.entries.push(amount);
      column.occurrences.add(row);
      this.size++;
    }
  }

  /** Puts `definition` for its variable, which the row must have. */
  substitute(definition: Row): void {
    const { row } = this;
    const { entries } = row;
    const coefficient = entries[definition.basic.place];
    const common = commonDivisor(coefficient, definition.denominator);
    const scale = quotient(definition.denominator, common);
    const factor = quotient(coefficient, common);
    this.budget.spend(definition.entries.length + (scale === 1 ? 1 : this.size));
    this.add(definition.basic, -coefficient);
    if (scale !== 1) {
      row.denominator = product(row.denominator, scale);
      for (let i = 0; i < entries.length; i++) entries[i] = product(entries[i], scale);
    }
    for (let i = 0; i < definition.entries.length; i++)
      this.add(definition.columns[i], product(definition.entries[i], factor));
    this.cancel();
  }

  private cancel(): void {
    const { row } = this;
    const { entries } = row;
    let divisor = row.denominator;
    for (let i = 0; divisor !== 1 && i < entries.length; i++) divisor = commonDivisor(entries[i], divisor);
    if (divisor === 1) return;
    row.denominator = quotient(row.denominator, divisor);
    for (let i = 0; i < entries.length; i++) entries[i] = quotient(entries[i], divisor);
  }

  finish(): void {
    dropZeros(this.row.columns, this.row.entries);
  }
}

/** Linear equations solved for their basic variables, with values that satisfy them. */
export class Tableau {
  readonly columns: Column[] = [];
  readonly rows = new Set<Row>();
  /** The rows whose variable may have left its bounds. */
  readonly moved = new Set<Row>();
  /** The variables that have had another value since this was last emptied. */
  readonly changed: Column[] = [];

  constructor(private readonly budget: Budget) {}

  addColumn(): Column {
    const column: Column = {
      index: this.columns.length,
      value: Rational.zero,
      lower: undefined,
      upper: undefined,
      row: undefined,
      occurrences: new Set(),
      place: 0,
      isFrozen: false,
      hasChanged: false,
    };
    this.columns.push(column);
    return column;
  }

  addRow(form: Iterable<readonly [number, Rational]>): Row {
    const parts = [...form];
    const basic = this.addColumn();
    const denominator = parts.reduce((common, [, factor]) => leastMultiple(common, factor.denominator), 1n);
    const row: Row = { basic, denominator: whole(denominator), columns: [], entries: [] };
    const editor = new RowEditor(row, this.budget);
    this.budget.spend(1 + parts.length);
    for (const [index, factor] of parts) {
      const column = this.columns[index];
      if (column.value.sign !== 0) basic.value = basic.value.plus(column.value.times(factor));
      if (column.isFrozen) continue;
      editor.add(
        column,
        whole(denominator === 1n ? factor.numerator : factor.numerator * (denominator / factor.denominator)),
      );
    }
    for (const [index] of parts) {
      const definition = this.columns[index].row;
      if (definition && editor.has(definition.basic)) editor.substitute(definition);
    }
    editor.finish();
    basic.row = row;
    this.rows.add(row);
    return row;
  }

  removeRow(row: Row): void {
    for (const column of row.columns) column.occurrences.delete(row);
    this.rows.delete(row);
    this.moved.delete(row);
  }

  /** Makes constants of variables that are not basic. The rows need no entries for those, since they have their values. */
  freeze(columns: readonly Column[]): void {
    const rows = new Set<Row>();
    for (const column of columns) {
      column.isFrozen = true;
      for (const row of column.occurrences) rows.add(row);
    }
    for (const row of rows) {
      this.budget.spend(1 + (row.columns.length >> 2));
      const editor = new RowEditor(row, this.budget);
      for (let i = 0; i < row.columns.length; i++)
        if (row.columns[i].isFrozen) editor.add(row.columns[i], -row.entries[i]);
      editor.finish();
    }
  }

  /** How fast the row's variable grows with `column`. */
  rate(row: Row, column: Column): Rational {
    return Rational.of(BigInt(entryOf(row, column)), BigInt(row.denominator));
  }

  /** Adds `distance` to a variable that is not basic. */
  shift(column: Column, distance: Rational): void {
    if (distance.sign === 0) return;
    this.budget.spend(2 * column.occurrences.size);
    this.raise(column, distance);
    for (const row of column.occurrences) {
      const change = distance.numerator * BigInt(entryOf(row, column));
      this.raise(row.basic, Rational.of(change, distance.denominator * BigInt(row.denominator)));
      this.moved.add(row);
    }
  }

  private raise(column: Column, distance: Rational): void {
    column.value = column.value.plus(distance);
    if (!column.hasChanged) this.changed.push(column);
    column.hasChanged = true;
  }

  /** Solves `row` for `entering`, and takes that out of the other rows. */
  pivot(row: Row, entering: Column): void {
    const { entries } = row;
    const coefficient = entryOf(row, entering);
    const own = new RowEditor(row, this.budget);
    own.add(entering, -coefficient);
    own.add(row.basic, -row.denominator);
    own.finish();
    if (coefficient > 0) for (let i = 0; i < entries.length; i++) entries[i] = -entries[i];
    row.denominator = coefficient > 0 ? coefficient : -coefficient;
    row.basic.row = undefined;
    row.basic = entering;
    entering.row = row;
    this.moved.add(row);
    for (const other of entering.occurrences) {
      const editor = new RowEditor(other, this.budget);
      editor.substitute(row);
      editor.finish();
    }
  }
}
