import type { LostCell } from '../../elaborate/core.js';
import type { Span } from '../../syntax/diagnostic.js';

const MOST_SHOWN = 3;
const LONGEST_QUOTE = 40;

/** Notes on the cells whose contents a proof could not follow, and why. `textAt` gives the source of a span. */
export function describeLostCells(cells: readonly LostCell[], textAt: (span: Span) => string): string[] {
  const quoted = (at: Span): string => {
    const text = textAt(at).replace(/\s+/g, ' ');
    return `\`${text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE - 1)}…` : text}\` on line ${at.line}`;
  };
  const describe = ({ name, at, changedAt, sharedAt, isPassedTwice }: LostCell): string => {
    const what = name ? `\`${name}\`` : 'this state';
    if (isPassedTwice)
      return `${quoted(at)} may be given ${what} twice, so what its signature says of contents does not apply`;
    const secondName = sharedAt && `it gets a second name on line ${sharedAt.line}, column ${sharedAt.column}`;
    if (!changedAt)
      return `nothing is known of the contents that ${quoted(at)} reads${secondName ? `: ${secondName}` : ''}`;
    return `${quoted(changedAt)} may write ${what}, since ${secondName || 'other code may have a name for it too'}; so line ${at.line} knows nothing of it`;
  };
  return [...new Set(cells.map(describe))].slice(0, MOST_SHOWN);
}
