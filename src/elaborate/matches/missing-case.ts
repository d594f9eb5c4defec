import type { Comparison, DecisionBranch, Place, Viewed } from './decision.js';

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

/** The values that take the branches of `path`, are as `viewed`, and pass no other test, as a pattern. */
export function describeMissing(
  root: Place,
  path: ReadonlyMap<Place, DecisionBranch>,
  viewed: ReadonlyMap<Place, Viewed>,
): string {
  const describe = (place: Place, isOperand = false): string => {
    if (place.parts.length > 0) return `(${place.parts.map((part) => describe(part)).join(', ')})`;
    const bracketed = (text: string): string => (isOperand ? `(${text})` : text);
    const seen = viewed.get(place);
    if (seen?.view.kind === 'lazy') return bracketed(`lazy ${describe(seen.fields[0], true)}`);
    if (seen?.view.kind === 'literal') {
      const { literal, value } = seen.view;
      if (typeof value === 'bigint') return value < 0n ? bracketed(String(value)) : String(value);
      return literal.kind === 'char' ? `'${JSON.stringify(value).slice(1, -1)}'` : JSON.stringify(value);
    }
    const branch = path.get(place);
    if (!branch) return otherLiteral(place.comparisons);
    const { tag, fields } = branch;
    if (typeof tag === 'boolean') return String(tag);
    if (tag.labels) return `{ ${tag.labels.map((label, i) => `${label} = ${describe(fields[i])}`).join('; ')} }`;
    if (fields.length === 0) return tag.name;
    if (tag.name === '::') return bracketed(`${describe(fields[0], true)} :: ${describe(fields[1])}`);
    if (fields.length === 1) return bracketed(`${tag.name} ${describe(fields[0], true)}`);
    return bracketed(`${tag.name} (${fields.map((field) => describe(field)).join(', ')})`);
  };
  return describe(root);
}
