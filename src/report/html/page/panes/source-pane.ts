import { contains, innermost, type Range } from '../../../derivation/positions.js';
import type { PageData, Row, Source } from '../../page-data.js';
import { byId, element, onKeys } from '../dom.js';
import { rowsOf, type SourceRow } from './source-rows.js';
import { type Token, tokensOf } from './tokens.js';
import { WindowList } from './window-list.js';
import { columnsIn, HANGING } from './wrap.js';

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
  private readonly allTargets: Target[][];
  private source = 0;
  /** The selected proof, if it is a further one about some code. Its steps and potentials are then those of that code. */
  private further = -1;
  /** The rows of that source, and for which source, proof and width they were made. */
  private rows: SourceRow[] = [];
  private layout = '';
  private selected?: Target;

  constructor(
    private readonly data: PageData,
    private readonly select: (row: number) => void,
  ) {
    this.allTargets = data.sources.map(() => []);
    for (const [row, { at, written, proof }] of data.rows.entries()) {
      const { source } = data.proofs[proof];
      if (written && source !== undefined) this.allTargets[source].push({ at, row });
    }
    for (const targets of this.allTargets) targets.sort((a, b) => a.at[0] - b.at[0] || a.at[1] - b.at[1]);
    const rowsAt = (indices: number[]): HTMLElement[] => indices.map((index) => this.render(this.rows[index]));
    this.list = new WindowList(this.view, rowsAt, (index, direction) => {
      const { line = 1 } = this.rows[index] ?? {};
      // Several rows may show one line, and a key must get past them.
      const isSameLine = line === this.selected?.at[0] && index > 0 && this.rows[index + direction] !== undefined;
      const isBelowCode = direction > 0 && this.rows[index - 1]?.line === line;
      this.pick(this.nearLine(isSameLine || isBelowCode ? line + direction : line, direction));
    });
    new ResizeObserver(() => this.draw()).observe(this.view);
    onKeys(this.view, { ArrowLeft: () => this.step(-1), ArrowRight: () => this.step(1) });
    this.view.addEventListener('click', ({ target }) => this.click(target as Element));
  }

  show(row: number): void {
    const { at, proof }: Row = this.data.rows[row];
    const { source, potentials } = this.data.proofs[proof];
    this.source = source ?? this.source;
    this.further = potentials && source !== undefined ? proof : -1;
    this.selected = source === undefined ? undefined : { at, row };
    const { module, lines } = this.data.sources[this.source];
    this.tokens[this.source] ??= tokensOf(lines);
    byId('source-note').textContent = `${module && `of ${module}, `}with the potential in hand beside each line`;
    this.draw();
  }

  private get shown(): Source {
    const source = this.data.sources[this.source];
    return { ...source, potentials: this.data.proofs[this.further]?.potentials ?? source.potentials };
  }

  private get targets(): Target[] {
    const { rows, proofs } = this.data;
    const replaced = rows[proofs[this.further]?.row]?.at;
    return this.allTargets[this.source].filter(({ row }) => {
      const { proof } = rows[row];
      return proof === this.further || (!proofs[proof].potentials && `${rows[proofs[proof].row].at}` !== `${replaced}`);
    });
  }

  private draw(): void {
    const columns = columnsIn(this.view);
    const layout = `${this.source} ${this.further} ${columns}`;
    if (layout !== this.layout) [this.layout, this.rows] = [layout, rowsOf(this.shown, columns)];
    const [line, column = 1] = this.selected?.at ?? [];
    const active = this.rows.findLastIndex(
      (row) => row.line === line && row.code && row.code[0] <= Math.max(column, 1),
    );
    this.list.show(
      this.rows.map(() => 1),
      active,
    );
  }

  private pick(target: Target | undefined): void {
    if (target) this.select(target.row);
  }

  /** The first step of the nearest line that has one, from `line` on in `direction`, or else back the other way. */
  private nearLine(line: number, direction: 1 | -1): Target | undefined {
    const { targets } = this;
    const below = targets.find(({ at }) => at[0] >= line);
    const above = targets.findLast(({ at }) => at[0] <= line);
    const found = (direction > 0 ? (below ?? above) : (above ?? below))?.at[0];
    return targets.find(({ at }) => at[0] === found);
  }

  private step(direction: 1 | -1): void {
    const { targets } = this;
    const row = this.selected?.row ?? -1;
    const index = targets.findIndex((target) => target.row === row);
    this.pick(index >= 0 ? targets[index + direction] : targets.find((target) => target.row > row));
  }

  private click(target: Element): void {
    const line = Number(target.closest<HTMLElement>('[data-line]')?.dataset.line);
    const column = Number(target.closest<HTMLElement>('[data-column]')?.dataset.column);
    if (!line) return;
    this.pick((column ? innermost(this.targets, line, column) : undefined) ?? this.nearLine(line, 1));
  }

  private render({ line, code, potential }: SourceRow): HTMLElement {
    const { lines, potentials } = this.shown;
    const badge = potential && element('span.potential', [potential], { title: potential, 'aria-hidden': true });
    if (!code) return element('div.row', [badge], { 'data-line': line, 'aria-hidden': true });
    const number = element('span.number', [code[0] === 1 && `${line}`]);
    return element('div.row', [number, this.renderCode(line, code), badge], {
      role: 'option',
      'data-line': line,
      'aria-posinset': line,
      'aria-setsize': lines.length,
      'aria-description': potentials[line] ? `in hand: ${potentials[line].join(' ')}` : '',
    });
  }

  private renderCode(line: number, [from, to]: [number, number]): HTMLElement {
    const all = this.tokens[this.source][line - 1];
    const at = this.selected?.at;
    const shown = all.filter(({ column }, i) => column < to && (all[i + 1]?.column ?? to) > from);
    const spans = shown.map(({ text, column, kind }) => {
      const isIndent = kind === 'space' && column === 1;
      const isPicked = at && !isIndent && contains(at, line, column);
      const part = [...text].slice(Math.max(from - column, 0), to - column).join('');
      return element(`span.${kind}${isPicked ? '.picked' : ''}`, [part], isIndent ? {} : { 'data-column': column });
    });
    return element('span.code', [from > 1 && HANGING, ...spans]);
  }
}
