import { showSignature } from '../../kernel/print/statement.js';
import { LEVEL, type PrintOptions } from '../../kernel/print/terms.js';
import type { Measure, Term, Type } from '../../kernel/terms/node.js';
import { measure, variable } from '../../kernel/terms/terms.js';
import { arrow, arrowParts, BOOL, TRUE } from '../../kernel/terms/types.js';
import type { Member } from '../../search/derive/environment.js';
import { hasArrow, withParts } from '../../search/terms/arrow-types.js';
import { READABLE } from '../print.js';

/**
 * Prints what a signature requires of its arguments. The printer chooses the arguments' names as it goes, so each
 * precondition is wrapped in a marker, and its text is picked up while the whole signature is printed.
 */

const MOST_PARTS = 100_000;

function wrapped(fact: Term, markers: Measure[]): Term {
  const parameters = [variable('fact', BOOL)];
  markers.push({
    name: '%requires',
    typeParameters: [],
    parameters,
    result: BOOL,
    decreasing: 0,
    body: { leaf: TRUE },
  });
  return measure(markers[markers.length - 1], [], [fact]);
}

/** A function parameter's own precondition asks nothing of the caller, so it is left alone. */
function marked(type: Type, markers: Measure[]): Type {
  const inner = (part: Type): Type => marked(part, markers);
  if (!hasArrow(type)) return type;
  if (type.kind !== 'arrow') return withParts(type, type.types.map(inner));
  const parts = arrowParts(type);
  const requires = parts.requires === TRUE ? TRUE : wrapped(parts.requires, markers);
  return arrow({ ...parts, requires, result: inner(parts.result) });
}

/** All the preconditions as one fact, from left to right; nothing if there are none. */
export function showPrecondition(
  member: Pick<Member, 'name' | 'type' | 'fact'>,
  options = READABLE,
): string | undefined {
  const markers: Measure[] = [];
  const type = marked(member.type, markers);
  if (markers.length === 0) return undefined;
  const texts: string[] = [];
  const override: PrintOptions['override'] = (term, show) => {
    const index = markers.indexOf(term.symbol as Measure);
    if (index < 0) return options.override?.(term, show);
    texts[index] = show(term.terms[0], markers.length > 1 ? LEVEL.and : LEVEL.open);
    return [texts[index], LEVEL.atom];
  };
  showSignature({ ...member, type }, { override, budget: { left: MOST_PARTS } });
  return texts.join(' && ');
}
