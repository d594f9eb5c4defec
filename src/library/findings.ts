import type { Claim } from '../prove/result.js';
import type { Diagnostic } from '../syntax/diagnostic.js';

// What an editor and a code host are both told.

/** It is an error only if the user claimed something that amor cannot show. */
export const isFailedClaim = ({ status, inferred }: Claim): boolean =>
  status === 'refuted' || (status === 'unknown' && !inferred);

/** A diagnostic in full, without the source around it. */
export function explanationOf({ message, expected, found, notes = [], hint }: Diagnostic): string {
  const labelled = (label: string, text: string | undefined): string[] => (text ? [`${label}: ${text}`] : []);
  const details = [...labelled('expected', expected), ...labelled('found', found), ...notes, ...labelled('hint', hint)];
  return [message, ...details].join('\n');
}
