import type { Source } from '../page-data.js';

/** A line of the source with the potential that fits beside it, or under a line, potential that did not. */
export interface SourceRow {
  line: number;
  isCode: boolean;
  potential?: string;
}

/** What the line number and the margins take, in characters. */
const FRAME = 11;

export function rowsOf({ lines, potentials }: Source, columns: number): SourceRow[] {
  return lines.flatMap((code, i) => {
    const line = i + 1;
    const stages = potentials[line] ?? [];
    const whole = stages.join(' ');
    if (code.length + whole.length + FRAME <= columns) return [{ line, isCode: true, potential: whole }];
    const rows: SourceRow[] = [{ line, isCode: true }];
    for (const stage of stages) {
      const last = rows[rows.length - 1];
      if (last.potential && last.potential.length + stage.length + FRAME <= columns) last.potential += ` ${stage}`;
      else rows.push({ line, isCode: false, potential: stage });
    }
    return rows;
  });
}
