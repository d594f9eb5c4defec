import { contains, innermost, type Range } from '../../derivation/positions.js';
import type { PageData, Row } from '../page-data.js';
import { byId, element, onKeys } from './dom.js';
import { rowsOf, type SourceRow } from './source-rows.js';
import { type Token, tokensOf } from './tokens.js';
import { WindowList } from './window-list.js';

/** Of a longer line, only so many tokens around the selection are drawn. */
const MAX_TOKENS = 300;
/** In pixels, of the style sheet's font for code. */
const CHARACTER_WIDTH = 7.7;

/** A step that can be picked in the source. */
interface Target {
  at: Range;
  row: number;
}

/** The source of the selected step, with the potential in hand beside each line. */
export class SourcePane {
  private readonly view = byId('source');
  private readonly list: WindowList;
  private readonly tokens: Token[][][] = [];
  /** For each source, from its top to its bottom. */
  private readonly targets: Target[][];
  private source = 0;
  /** The rows of that source, and for which source and width they were made. */
  private rows: SourceRow[] = [];
  private layout = '';
  private selected?: Target;

  constructor(
    private readonly data: PageData,
    private readonly select: (row: number) => void,
  ) {
    this.targets = data.sources.map(() => []);
    for (const [row, { at, written, proof }] of data.rows.entries()) {
      const { source } = data.proofs[proof];
      if (written && source !== undefined) this.targets[source].push({ at, row });
    }
    for (const targets of this.targets) targets.sort((a, b) => a.at[0] - b.at[0] || a.at[1] - b.at[1]);
    const rowsAt = (indices: number[]): HTMLElement[] => indices.map((index) => this.render(this.rows[index]));
    this.list = new WindowList(this.view, rowsAt, (index, direction) => {
      const { line = 1, isCode = true } = this.rows[index] ?? {};
      this.pick(this.nearLine(!isCode && direction > 0 ? line + 1 : line, direction));
    });
    new ResizeObserver(() => this.draw()).observe(this.view);
    onKeys(this.view, { ArrowLeft: () => this.step(-1), ArrowRight: () => this.step(1) });
    this.view.addEventListener('click', ({ target }) => this.click(target as Element));
  }

  show(row: number): void {
    const { at, proof }: Row = this.data.rows[row];
    const { source } = this.data.proofs[proof];
    this.source = source ?? this.source;
    this.selected = source === undefined ? undefined : { at, row };
    const { module, lines } = this.data.sources[this.source];
    this.tokens[this.source] ??= tokensOf(lines);
    byId('source-note').textContent = `${module && `of ${module}, `}with the potential in hand beside each line`;
    this.draw();
  }

  private draw(): void {
    const columns = Math.floor(this.view.clientWidth / CHARACTER_WIDTH);
    const layout = `${this.source} ${columns}`;
    if (layout !== this.layout) [this.layout, this.rows] = [layout, rowsOf(this.data.sources[this.source], columns)];
    const active = this.rows.findIndex(({ line }) => line === this.selected?.at[0]);
    this.list.show(this.rows.length, active);
    const start = this.view.querySelector<HTMLElement>('[aria-selected="true"] .picked')?.offsetLeft ?? 0;
    const isInView = start >= this.view.scrollLeft && start < this.view.scrollLeft + this.view.clientWidth - 40;
    if (!isInView) this.view.scrollLeft = start - this.view.clientWidth / 2;
  }

  private pick(target: Target | undefined): void {
    if (target) this.select(target.row);
  }

  /** The first step of the nearest line that has one, from `line` on in `direction`, or else back the other way. */
  private nearLine(line: number, direction: 1 | -1): Target | undefined {
    const targets = this.targets[this.source];
    const below = targets.find(({ at }) => at[0] >= line);
    const above = targets.findLast(({ at }) => at[0] <= line);
    const found = (direction > 0 ? (below ?? above) : (above ?? below))?.at[0];
    return targets.find(({ at }) => at[0] === found);
  }

  private step(direction: 1 | -1): void {
    const targets = this.targets[this.source];
    const row = this.selected?.row ?? -1;
    const index = targets.findIndex((target) => target.row === row);
    this.pick(index >= 0 ? targets[index + direction] : targets.find((target) => target.row > row));
  }

  private click(target: Element): void {
    const line = Number(target.closest<HTMLElement>('[data-line]')?.dataset.line);
    const column = Number(target.closest<HTMLElement>('[data-column]')?.dataset.column);
    if (!line) return;
    this.pick((column ? innermost(this.targets[this.source], line, column) : undefined) ?? this.nearLine(line, 1));
  }

  private render({ line, isCode, potential }: SourceRow): HTMLElement {
    const { lines, potentials } = this.data.sources[this.source];
    const badge = potential && element('span.potential', [potential], { title: potential, 'aria-hidden': true });
    if (!isCode) return element('div.row', [badge], { 'data-line': line, 'aria-hidden': true });
    return element('div.row', [element('span.number', [`${line}`]), this.renderCode(line), badge], {
      role: 'option',
      'data-line': line,
      'aria-posinset': line,
      'aria-setsize': lines.length,
      'aria-description': potentials[line] ? `in hand: ${potentials[line].join(' ')}` : '',
    });
  }

  private renderCode(line: number): HTMLElement {
    const all = this.tokens[this.source][line - 1];
    const at = this.selected?.at;
    const focus = at?.[0] === line ? all.findIndex(({ column }) => column >= at[1]) : 0;
    const first = all.length > MAX_TOKENS ? Math.max(focus - MAX_TOKENS / 2, 0) : 0;
    const spans = all.slice(first, first + MAX_TOKENS).map(({ text, column, kind }) => {
      const isIndent = kind === 'space' && column === 1;
      const isPicked = at && !isIndent && contains(at, line, column);
      return element(`span.${kind}${isPicked ? '.picked' : ''}`, [text], isIndent ? {} : { 'data-column': column });
    });
    return element('span.code', [first > 0 && '… ', ...spans, all.length > first + MAX_TOKENS && ' …']);
  }
}
