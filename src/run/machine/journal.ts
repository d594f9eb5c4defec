import type { Cell, Closure, Value } from '../value.js';

/** What some runs have changed, so that it can be looked up and taken back. */
export class Journal {
  private readonly writes: { cell: Cell; index: number; old: Value }[] = [];
  private readonly forced: Closure[] = [];

  /** The present moment, for `contentsAt`. */
  get now(): number {
    return this.writes.length;
  }

  noteWrite(cell: Cell, index: number): void {
    this.writes.push({ cell, index, old: cell.slots[index] });
  }

  noteForcing(suspension: Closure): void {
    this.forced.push(suspension);
  }

  /** What each cell that has been written since `moment` held then. */
  contentsAt(moment: number): Map<Cell, Value[]> {
    const earlier = new Map<Cell, Value[]>();
    for (const { cell, index, old } of this.writes.slice(moment).reverse()) {
      const slots = earlier.get(cell) ?? [...cell.slots];
      slots[index] = old;
      earlier.set(cell, slots);
    }
    return earlier;
  }

  hasWritten(cell: Cell, from: number, until = this.now): boolean {
    return this.writes.slice(from, until).some((write) => write.cell === cell);
  }

  /** Gives a function that takes back what has been changed from now on, as often as it is called. */
  checkpoint(): () => void {
    const [writes, forcings] = [this.writes.length, this.forced.length];
    return () => this.undo(writes, forcings);
  }

  undo(writesKept = 0, forcingsKept = 0): void {
    for (const { cell, index, old } of this.writes.splice(writesKept).reverse()) cell.slots[index] = old;
    for (const suspension of this.forced.splice(forcingsKept)) suspension.forced = undefined;
  }
}
