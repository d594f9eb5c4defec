import type { Comparison, DecisionBranch, Place } from './decision.js';

/** A literal that none of `comparisons` accepts, or `_`. */
function otherLiteral(comparisons: readonly Comparison[]): string {
  const first = comparisons[0]?.low;
  if (first?.kind === 'integer') {
    const taken = new Set(comparisons.map(({ low }) => (low.kind === 'integer' ? low.value : undefined)));
    let value = 0n;
    while (taken.has(value)) value++;
    return String(value);
  }
  if (first?.kind !== 'char' && first?.kind !== 'string') return '_';
  const accepts = (text: string, { low, high = low }: Comparison): boolean =>
    'text' in low && 'text' in high && low.text <= text && text <= high.text;
  const free = [...'aA0?#'].find((text) => !comparisons.some((comparison) => accepts(text, comparison)));
  const quote = first.kind === 'char' ? "'" : '"';
  return free ? quote + free + quote : '_';
}

/** The values that take the branches of `path` and pass no test, as a pattern. */
export function describeMissing(root: Place, path: ReadonlyMap<Place, DecisionBranch>): string {
  const describe = (place: Place, isOperand = false): string => {
    if (place.parts.length > 0) return `(${place.parts.map((part) => describe(part)).join(', ')})`;
    const branch = path.get(place);
    if (!branch) return otherLiteral(place.comparisons);
    const { tag, fields } = branch;
    if (typeof tag === 'boolean') return String(tag);
    if (tag.labels) return `{ ${tag.labels.map((label, i) => `${label} = ${describe(fields[i])}`).join('; ')} }`;
    if (fields.length === 0) return tag.name;
    const bracketed = (text: string): string => (isOperand ? `(${text})` : text);
    if (tag.name === '::') return bracketed(`${describe(fields[0], true)} :: ${describe(fields[1])}`);
    if (fields.length === 1) return bracketed(`${tag.name} ${describe(fields[0], true)}`);
    return bracketed(`${tag.name} (${fields.map((field) => describe(field)).join(', ')})`);
  };
  return describe(root);
}
