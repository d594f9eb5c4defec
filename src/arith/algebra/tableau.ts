import { Rational } from '../../kernel/terms/rational.js';
import type { Budget } from './budget.js';
import { greatestDivisor, leastMultiple } from './integers.js';

export interface Column {
  readonly index: number;
  value: Rational;
  lower: Rational | undefined;
  upper: Rational | undefined;
  /** The row that defines it, while it is basic. */
  row: Row | undefined;
  /** The rows in whose entries it stands. */
  readonly occurrences: Set<Row>;
}

/** `denominator * basic` is the sum of the entries. Whole numbers need one division a row, not one an entry. */
export interface Row {
  basic: Column;
  denominator: bigint;
  readonly entries: Map<Column, bigint>;
}

/** Linear equations solved for their basic variables, with values that satisfy them. */
export class Tableau {
  readonly columns: Column[] = [];
  readonly rows = new Set<Row>();
  /** The rows whose variable may have left its bounds. */
  readonly moved = new Set<Row>();

  constructor(private readonly budget: Budget) {}

  addColumn(): Column {
    const column: Column = {
      index: this.columns.length,
      value: Rational.zero,
      lower: undefined,
      upper: undefined,
      row: undefined,
      occurrences: new Set(),
    };
    this.columns.push(column);
    return column;
  }

  addRow(form: Iterable<readonly [number, Rational]>): Row {
    const parts = [...form];
    const basic = this.addColumn();
    const denominator = parts.reduce((common, [, factor]) => leastMultiple(common, factor.denominator), 1n);
    const row: Row = { basic, denominator, entries: new Map() };
    this.budget.spend(1 + parts.length);
    for (const [index, factor] of parts) {
      const column = this.columns[index];
      if (column.value.sign !== 0) basic.value = basic.value.plus(column.value.times(factor));
      this.addEntry(row, column, factor.numerator * (denominator / factor.denominator));
    }
    for (const [index] of parts) {
      const definition = this.columns[index].row;
      if (definition && row.entries.has(definition.basic)) this.substitute(row, definition);
    }
    basic.row = row;
    this.rows.add(row);
    return row;
  }

  removeRow(row: Row): void {
    for (const column of row.entries.keys()) column.occurrences.delete(row);
    this.rows.delete(row);
    this.moved.delete(row);
  }

  /** How fast the row's variable grows with `column`. */
  rate(row: Row, column: Column): Rational {
    return Rational.of(row.entries.get(column) as bigint, row.denominator);
  }

  /** Adds `distance` to a variable that is not basic. */
  shift(column: Column, distance: Rational): void {
    if (distance.sign === 0) return;
    this.budget.spend(2 * column.occurrences.size);
    column.value = column.value.plus(distance);
    for (const row of column.occurrences) {
      const change = distance.numerator * (row.entries.get(column) as bigint);
      row.basic.value = row.basic.value.plus(Rational.of(change, distance.denominator * row.denominator));
      this.moved.add(row);
    }
  }

  /** Solves `row` for `entering`, and takes that out of the other rows. */
  pivot(row: Row, entering: Column): void {
    const coefficient = row.entries.get(entering) as bigint;
    this.addEntry(row, entering, -coefficient);
    this.addEntry(row, row.basic, -row.denominator);
    if (coefficient > 0n) for (const [column, entry] of row.entries) row.entries.set(column, -entry);
    row.denominator = coefficient > 0n ? coefficient : -coefficient;
    row.basic.row = undefined;
    row.basic = entering;
    entering.row = row;
    this.moved.add(row);
    for (const other of entering.occurrences) this.substitute(other, row);
  }

  private addEntry(row: Row, column: Column, amount: bigint): void {
    const before = row.entries.get(column);
    const total = before === undefined ? amount : before + amount;
    if (total === 0n) {
      row.entries.delete(column);
      column.occurrences.delete(row);
    } else {
      row.entries.set(column, total);
      if (before === undefined) column.occurrences.add(row);
    }
  }

  private substitute(row: Row, definition: Row): void {
    const { entries } = row;
    const coefficient = entries.get(definition.basic) as bigint;
    const common = greatestDivisor(coefficient, definition.denominator);
    const scale = definition.denominator / common;
    const factor = coefficient / common;
    this.budget.spend(definition.entries.size + (scale === 1n ? 1 : entries.size));
    this.addEntry(row, definition.basic, -coefficient);
    if (scale !== 1n) {
      row.denominator *= scale;
      for (const [column, entry] of entries) entries.set(column, entry * scale);
    }
    for (const [column, entry] of definition.entries) this.addEntry(row, column, entry * factor);
    this.cancel(row);
  }

  private cancel(row: Row): void {
    let divisor = row.denominator;
    for (const entry of row.entries.values()) {
      if (divisor === 1n) return;
      divisor = greatestDivisor(entry, divisor);
    }
    row.denominator /= divisor;
    for (const [column, entry] of row.entries) row.entries.set(column, entry / divisor);
  }
}
