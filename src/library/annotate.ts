import type { Annotation } from '../prove/result.js';
import { normalise } from '../syntax/decode.js';

/** The source with the annotations that `prove` gave for it in place. Its lines end in a line feed alone. */
export function annotate(source: string, annotations: readonly Annotation[]): string {
  const text = normalise(source);
  const lines = text.split('\n');
  const starts = [0];
  for (const [index, line] of lines.entries()) starts.push(starts[index] + line.length + 1);
  // Columns count characters, and offsets count UTF-16 units.
  const offset = (line: number, column: number): number =>
    starts[line - 1] + [...(lines[line - 1] ?? '')].slice(0, column - 1).join('').length;
  const inOrder = annotations.toSorted((a, b) => a.at.line - b.at.line || a.at.column - b.at.column);
  let annotated = '';
  let done = 0;
  for (const { at, text: inserted } of inOrder) {
    annotated += text.slice(done, offset(at.line, at.column)) + inserted;
    done = offset(at.endLine, at.endColumn);
  }
  return annotated + text.slice(done);
}
