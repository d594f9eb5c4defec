import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { prove } from '../../src/prove/prove.js';
import { renderDiagnostic } from '../../src/report/diagnostics/diagnostic.js';

export const proveText = (text, options) => prove(text, { file: 'a.amor', solver: false, ...options });

export const proveFile = (path, options) => proveText(readFileSync(path, 'utf8'), { file: basename(path), ...options });

export const statuses = ({ claims }) => Object.fromEntries(claims.map(({ name, status }) => [name, status]));

/** All that a user is told about what went wrong. */
export function messagesOf({ diagnostics, claims, sources }) {
  const all = [...diagnostics, ...claims.flatMap(({ diagnostic }) => diagnostic ?? [])];
  return all.map((diagnostic) => renderDiagnostic(diagnostic, sources[0].text)).join('\n');
}

export const WALK = `val walk : (xs : 'a list) -[length xs]-> unit
let rec walk xs = match xs with [] -> () | _ :: rest -> tick 1; walk rest
`;
