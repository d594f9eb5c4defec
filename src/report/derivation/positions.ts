/** Places in a source. The page's script uses this too, so it imports nothing. */

/** Line and column of the start, then of what follows the end. Both count from 1. */
export type Range = readonly [number, number, number, number];

export function contains([line, column, endLine, endColumn]: Range, atLine: number, atColumn: number): boolean {
  return (atLine - line || atColumn - column) >= 0 && (atLine - endLine || atColumn - endColumn) < 0;
}

/** The item that starts last, and then ends first, of those that hold a place. Of equals it is the first. */
export function innermost<Item extends { at: Range }>(items: Item[], line: number, column: number): Item | undefined {
  let best: Item | undefined;
  for (const item of items) {
    if (!contains(item.at, line, column)) continue;
    const [a, b] = [item.at, best?.at];
    if (!b || (a[0] - b[0] || a[1] - b[1] || b[2] - a[2] || b[3] - a[3]) > 0) best = item;
  }
  return best;
}
