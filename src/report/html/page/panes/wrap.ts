/** Breaks code into rows that fit a pane, so that nothing is cut off or has to be scrolled to. */

/** What the rows after the first are indented by. */
export const HANGING = '    ';
const LEAST_COLUMNS = 20;

/** How many characters of its font fit across `view`. */
export function columnsIn(view: HTMLElement): number {
  const canvas = document.createElement('canvas').getContext('2d') as CanvasRenderingContext2D;
  const { fontSize, fontFamily } = getComputedStyle(view);
  canvas.font = `${fontSize} ${fontFamily}`;
  return Math.floor(view.clientWidth / canvas.measureText('0').width);
}

/** The rows of `text`, which joined give it back. They break after a space, unless a word is longer than a row. */
export function wrapped(text: string, columns: number): string[] {
  const characters = [...text];
  const rows: string[] = [];
  for (let start = 0; start < characters.length || rows.length === 0; ) {
    const room = Math.max(columns, LEAST_COLUMNS) - (start > 0 ? HANGING.length : 0);
    const ahead = characters.slice(start, start + room + 1);
    const space = ahead.lastIndexOf(' ');
    const isBreakable = ahead.length > room && space > ahead.findIndex((character) => character !== ' ');
    const length = isBreakable ? space + 1 : room;
    rows.push(ahead.slice(0, length).join(''));
    start += length;
  }
  return rows;
}
