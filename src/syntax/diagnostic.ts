/** A stretch of source text. Lines and columns count from 1, columns in characters; the end is exclusive. */
export interface Span {
  file: string;
  line: number;
  column: number;
  endLine: number;
  endColumn: number;
}

/** A message about a place in the input, as plain data. One renderer turns it into text. */
export interface Diagnostic {
  severity: 'error' | 'warning';
  /** A stable tag for the kind of fault, such as `syntax` or `unbound-name`. */
  code: string;
  at: Span;
  message: string;
  expected?: string;
  found?: string;
  /** Further lines of explanation. */
  notes?: string[];
  hint?: string;
}

/** Equal for two diagnostics of one kind about one place. Their messages may name things as different files see them. */
export function faultKey({ at, code }: Diagnostic): string {
  return JSON.stringify([at.file, at.line, at.column, at.endLine, at.endColumn, code]);
}

/** The input is malformed. */
export class InputError extends Error {
  readonly diagnostic: Diagnostic;

  constructor(diagnostic: Omit<Diagnostic, 'severity'>) {
    super(diagnostic.message);
    this.diagnostic = { severity: 'error', ...diagnostic };
  }
}
