import type { PageData } from '../../page-data.js';
import { byId, element, onKeys } from '../dom.js';
import { WindowList } from './window-list.js';
import { columnsIn, HANGING, wrapped } from './wrap.js';

/** A deep tree moves left as it scrolls, so that the rows in view are indented by at most about this many levels. */
const DEEPEST_INDENT = 14;
/** What stands around a heading's label, in characters. */
const HEADING_FRAME = 12;

/** The derivations as one collapsible outline. */
export class TreePane {
  private readonly list: WindowList;
  /** For each row: the row that it stands under, the first row after all below it, and its place among its siblings. */
  private readonly links: { parent: number; end: number; place: number; children: number }[] = [];
  private readonly folded = new Set<number>();
  private visible: number[] = [];
  private selected = 0;
  /** The lines of each heading's label, for a pane of so many columns. */
  private headings = new Map<number, string[]>();
  private columns = 0;

  constructor(
    private readonly data: PageData,
    private readonly select: (row: number) => void,
  ) {
    const view = byId('tree');
    const rowsAt = (indices: number[]): HTMLElement[] => this.render(indices.map((index) => this.visible[index]));
    this.list = new WindowList(view, rowsAt, (index) => select(this.visible[index] ?? 0));
    this.link();
    for (const { row, source } of data.proofs) if (source !== 0) this.folded.add(row);
    // What TRelax frames is mostly a plain value, where nothing happens to the potential.
    for (const [row, { rule }] of data.rows.entries()) if (rule === 'TRelax') this.folded.add(row);
    this.findVisible();
    this.fitTo(view);
    new ResizeObserver(() => this.fitTo(view) && this.show(this.selected)).observe(view);
    const toggle = (): void => this.setFolded(!this.folded.has(this.selected));
    onKeys(view, {
      ArrowLeft: () => (this.isOpen(this.selected) ? toggle() : this.selectParent()),
      ArrowRight: () => (this.isOpen(this.selected) ? select(this.selected + 1) : this.setFolded(false)),
      Enter: toggle,
      ' ': toggle,
      '*': () => this.unfoldAll(),
    });
    view.addEventListener('click', ({ target, detail }) => {
      const row = (target as Element).closest<HTMLElement>('[data-row]');
      if (!row) return;
      select(Number(row.dataset.row));
      if (detail === 2 || (target as Element).matches('.twisty')) toggle();
    });
  }

  /** Marks a row, and unfolds what hides it. */
  show(row: number): void {
    this.selected = row;
    const before = this.folded.size;
    for (let above = this.links[row].parent; above >= 0; above = this.links[above].parent) this.folded.delete(above);
    if (this.folded.size < before) this.findVisible();
    const heights = this.visible.map((each) => this.headings.get(each)?.length ?? 1);
    this.list.show(heights, this.visible.indexOf(row));
  }

  /** Says whether the width has changed. */
  private fitTo(view: HTMLElement): boolean {
    const { proofs, rows, texts } = this.data;
    const columns = columnsIn(view) - HEADING_FRAME;
    if (columns === this.columns) return false;
    this.columns = columns;
    this.headings = new Map(proofs.map(({ row }) => [row, wrapped(texts[rows[row].label], columns)]));
    return true;
  }

  private link(): void {
    const { rows } = this.data;
    const path: number[] = [];
    for (const [row, { level, proof }] of rows.entries()) {
      for (const ended of path.splice(level)) this.links[ended].end = row;
      const parent = path.at(-1) ?? -1;
      this.links.push({
        parent,
        end: rows.length,
        place: parent < 0 ? proof + 1 : ++this.links[parent].children,
        children: 0,
      });
      path.push(row);
    }
  }

  private findVisible(): void {
    this.visible = [];
    for (let row = 0; row < this.links.length; row = this.folded.has(row) ? this.links[row].end : row + 1) {
      this.visible.push(row);
    }
  }

  private isOpen(row: number): boolean {
    return this.links[row].children > 0 && !this.folded.has(row);
  }

  private selectParent(): void {
    const { parent } = this.links[this.selected];
    if (parent >= 0) this.select(parent);
  }

  private setFolded(folded: boolean): void {
    if (folded) this.folded.add(this.selected);
    else this.folded.delete(this.selected);
    this.findVisible();
    this.show(this.selected);
  }

  private unfoldAll(): void {
    for (let row = this.selected; row < this.links[this.selected].end; row++) this.folded.delete(row);
    this.setFolded(false);
  }

  private render(rows: number[]): HTMLElement[] {
    const levels = rows.map((row) => this.data.rows[row].level);
    const shift = Math.max((levels[levels.length >> 1] ?? 0) - DEEPEST_INDENT, 0);
    return rows.map((row, i) => {
      const made = this.renderRow(row);
      made.style.setProperty('--indent', `${Math.max(levels[i] - shift, 0)}`);
      return made;
    });
  }

  private renderRow(row: number): HTMLElement {
    const { rows, texts, proofs } = this.data;
    const { rule, level, label, judgment, conditions, premises, written } = rows[row];
    const { parent, place, children } = this.links[row];
    const isOpenCondition = conditions?.some(({ witness }) => !witness);
    // A `let` or a `tick` has the rest of its sequence in the rows after it, so it shows what that starts with.
    const sequel = premises && rows[premises[premises.length - 1]];
    const end = sequel?.level === level ? sequel.judgment?.before : judgment?.after;
    const [before, after] = judgment && written && premises ? [texts[judgment.before], texts[end ?? 0]] : [];
    const made = element(
      `div.row.${level === 0 ? 'heading' : written ? 'written' : 'structural'}`,
      [
        element('span.twisty', [], { 'aria-hidden': true }),
        element('span.rule', [rule]),
        conditions &&
          element(`span.mark.${isOpenCondition ? 'open' : 'checked'}`, ['⊨'], {
            title: isOpenCondition ? 'has an open side condition' : 'has a side condition',
          }),
        element('span.label', [this.headings.get(row)?.join(`\n${HANGING}`) ?? texts[label]]),
        before && element('span.potential', [before === after ? before : `${before} → ${after}`]),
      ],
      {
        role: 'treeitem',
        'data-row': row,
        'aria-level': level + 1,
        'aria-posinset': place,
        'aria-setsize': parent < 0 ? proofs.length : this.links[parent].children,
      },
    );
    if (children > 0) made.setAttribute('aria-expanded', `${this.isOpen(row)}`);
    return made;
  }
}
