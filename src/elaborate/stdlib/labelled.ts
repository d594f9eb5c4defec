import type { Label } from '../../syntax/tree.js';
import { PRELUDE } from '../generated/prelude.js';
import type { Entry, Space } from '../scope/entries.js';
import { type Found, type Layer, type Viewer, viewOf } from '../scope/namespace.js';
import { type MlType, withHead } from '../types/ml-types.js';

/** `ListLabels` and its kin, from `prelude/labels.txt`. A function of one is the plain function, at a type with labels. */

export interface Labelling {
  /** The module that it puts labels on. */
  plain: string;
  /** For a function, the labels of its first parameters, as the file writes them. */
  labels: ReadonlyMap<string, string[]>;
}

export function labellingOf(module: string): Labelling | undefined {
  const section = PRELUDE['labels.txt'].split('\n\n').find((each) => each.startsWith(`${module}=`));
  if (!section) return undefined;
  const [heading, ...lines] = section.split('\n');
  const labels = lines.flatMap((line) => {
    const [written, names] = line.split(':').map((part) => part.trim().split(' '));
    return names.map((name) => [name, written] as const);
  });
  return { plain: heading.slice(module.length + 1), labels: new Map(labels) };
}

function withLabels(type: MlType, [first, ...rest]: string[]): MlType {
  const arrow = withHead(type, '->');
  if (!arrow || first === undefined) return type;
  const [name, ...inner] = first.match(/\w+/g) as string[];
  const parts = [withLabels(arrow.parts[0], inner), withLabels(arrow.parts[1], rest)];
  return { ...arrow, parts, label: name === '_' ? undefined : (`~${name}` as Label) };
}

function labelledValue(value: Entry<'value'>, labels: string[]): Entry<'value'> {
  if (value.kind === 'variable') return { ...value, type: withLabels(value.type, labels) };
  if (value.kind === 'applied')
    return { ...value, variable: { ...value.variable, type: withLabels(value.variable.type, labels) } };
  if (value.kind !== 'sealed') return value;
  const stated = value.scheme?.();
  const scheme = stated && (() => ({ ...stated, type: withLabels(stated.type, labels) }));
  return { ...value, value: labelledValue(value.value, labels), scheme };
}

export function labelled(plain: Layer, { labels }: Labelling): Layer {
  return viewOf(plain, <S extends Space>(space: S, name: string, viewer: Viewer) => {
    const found = plain.lookUp(space, name, viewer);
    const own = space === 'value' ? labels.get(name) : undefined;
    return found && own ? (labelledValue(found as Entry<'value'>, own) as Found<S>) : found;
  });
}
