import * as assert from 'uvu/assert';

/** What the report puts beside the source line that holds `code`. */
export function beside(text, code) {
  const start = text.indexOf(code);
  assert.ok(start >= 0, `no line holds ${code}`);
  return /^.*? {3}\{ ([^}]*) \}/.exec(text.slice(start))?.[1].replace(/\s+/g, ' ');
}
