import { element, onKeys } from '../dom.js';

/** As in the style sheet. */
const ROW_HEIGHT = 22;
const SPARE_ROWS = 8;

/** A scrolling list that makes elements only for the rows in view, and for the active one, which ARIA points at. */
export class WindowList {
  /** Where each row starts, in lines of `ROW_HEIGHT`, and then where the last one ends. */
  private tops = [0];
  private active = -1;
  private readonly sheet = element('div.sheet', [], { role: 'none' });

  constructor(
    private readonly view: HTMLElement,
    /** Makes the elements of the rows with these indices. */
    private readonly render: (indices: number[]) => HTMLElement[],
    /** Called when a key asks for the row at `index`, or the nearest that can be had going in `direction`. */
    move: (index: number, direction: 1 | -1) => void,
  ) {
    view.append(this.sheet);
    view.addEventListener('scroll', () => this.draw());
    new ResizeObserver(() => this.draw()).observe(view);
    const moveTo = (index: number, direction: 1 | -1): void =>
      move(Math.max(0, Math.min(index, this.count - 1)), direction);
    onKeys(view, {
      ArrowDown: () => moveTo(this.active + 1, 1),
      ArrowUp: () => moveTo(this.active - 1, -1),
      PageDown: () => moveTo(this.active + this.rowsInView, 1),
      PageUp: () => moveTo(this.active - this.rowsInView, -1),
      Home: () => moveTo(0, 1),
      End: () => moveTo(this.count, -1),
    });
  }

  /** Draws rows that take so many lines each, with the active one in view. */
  show(heights: number[], active: number): void {
    const { view } = this;
    [this.tops, this.active] = [[0], active];
    for (const height of heights) this.tops.push(this.tops[this.count] + height);
    this.sheet.style.height = `${this.tops[this.count] * ROW_HEIGHT}px`;
    const offset = this.tops[active] * ROW_HEIGHT - view.scrollTop;
    const room = view.clientHeight - heights[active] * ROW_HEIGHT;
    const isNear = offset >= -ROW_HEIGHT && offset <= room + ROW_HEIGHT;
    const wanted = isNear ? Math.max(0, Math.min(offset, room)) : ROW_HEIGHT * Math.floor(this.rowsInView / 3);
    if (active >= 0) view.scrollTop += offset - wanted;
    this.draw();
  }

  private get count(): number {
    return this.tops.length - 1;
  }

  private get rowsInView(): number {
    return Math.floor(this.view.clientHeight / ROW_HEIGHT);
  }

  private draw(): void {
    const { view, active, tops } = this;
    const top = tops.findLastIndex((lines) => lines * ROW_HEIGHT <= view.scrollTop);
    const [first, end] = [Math.max(top - SPARE_ROWS, 0), Math.min(top + this.rowsInView + SPARE_ROWS, this.count)];
    const indices = Array.from({ length: Math.max(end - first, 0) }, (_, i) => first + i);
    if (active >= 0 && active < this.count && !indices.includes(active)) indices.push(active);
    const rows = this.render(indices);
    view.removeAttribute('aria-activedescendant');
    for (const [i, row] of rows.entries()) {
      row.id = `${view.id}-${indices[i]}`;
      row.style.top = `${tops[indices[i]] * ROW_HEIGHT}px`;
      row.style.height = `${(tops[indices[i] + 1] - tops[indices[i]]) * ROW_HEIGHT}px`;
      row.setAttribute('aria-selected', `${indices[i] === active}`);
      if (indices[i] === active) view.setAttribute('aria-activedescendant', row.id);
    }
    this.sheet.replaceChildren(...rows);
  }
}
