import type { Source } from '../../page-data.js';
import { wrapped } from './wrap.js';

/** A line of the source, or a part of a long one, with the potential that fits beside it; or potential that did not. */
export interface SourceRow {
  line: number;
  /** The first column of the line that it shows, and the one after the last. */
  code?: [from: number, to: number];
  potential?: string;
}

/** What the line number and the margins take, in characters: around code, and around a potential. */
const [CODE_FRAME, FRAME] = [8, 11];

export function rowsOf({ lines, potentials }: Source, columns: number): SourceRow[] {
  return lines.flatMap((code, i) => {
    const line = i + 1;
    let column = 1;
    const rows = wrapped(code, columns - CODE_FRAME).map((part): SourceRow => {
      const from = column;
      column += [...part].length;
      return { line, code: [from, column] };
    });
    const stages = potentials[line] ?? [];
    const whole = stages.join(' ');
    if (code.length + whole.length + FRAME <= columns) return [{ ...rows[0], potential: whole }];
    for (const part of stages.flatMap((stage) => wrapped(stage, columns - FRAME))) {
      const last = rows[rows.length - 1];
      if (last.potential && last.potential.length + part.length + FRAME <= columns) last.potential += ` ${part}`;
      else rows.push({ line, potential: part });
    }
    return rows;
  });
}
