import type { Path } from '../../../syntax/tree.js';
import { nodesUnder } from '../../../syntax/walk.js';
import { notModelled } from '../../errors.js';
import { dataOf, type MlType, type Variant } from '../../types/ml-types.js';
import type { Checker } from '../checker.js';

/**
 * Polymorphic variants, as far as they behave like plain ones. `type t = [ `A | `B of t ]` is a datatype. Tags that no
 * such type has are grouped, and each group is a datatype with a type parameter for each field, and one constructor more
 * for all other tags. Code that mixes two of these types gets a type error, and so is unsupported.
 */

type TagGroup = Map<string, boolean>;

/** The tags in `items`. Two are in one group if some item has both. */
export function tagGroupsOf(items: readonly object[]): TagGroup[] {
  const groups = new Map<string, TagGroup>();
  const visit = (item: object): void => {
    const group: TagGroup = new Map();
    for (const node of nodesUnder(item)) {
      const { path, argument } = node as { path?: Path; argument?: object };
      if (node.kind !== 'construct' || !path?.text.startsWith('`')) continue;
      for (const [tag, hasField] of groups.get(path.text) ?? [[path.text, argument !== undefined] as const])
        group.set(tag, hasField);
    }
    for (const tag of group.keys()) groups.set(tag, group);
  };
  items.forEach(visit);
  return [...new Set(groups.values())];
}

/** OCaml orders tags by this number. */
export function hashOfTag(tag: string): number {
  let hash = 0;
  for (const byte of new TextEncoder().encode(tag.slice(1))) hash = (Math.imul(223, hash) + byte) | 0;
  return (hash << 1) >> 1;
}

/** Whether a type declares the tag, or the file's code has it. One that only an annotation names is neither. */
export function isKnownTag({ output, unit }: Checker, tag: string): boolean {
  return output.tags.has(tag) || unit.tagGroups().some((group) => group.has(tag));
}

export function lookUpTag(checker: Checker, { text, at }: Path, expected: MlType, hasArgument: boolean): Variant {
  const { output, unit } = checker;
  checker.approximate();
  const fits = ({ name, fields }: Variant): boolean => name === text && fields.length === Number(hasArgument);
  const declared = dataOf(expected)?.variants.find(fits) ?? output.tags.get(text);
  if (declared && fits(declared)) return declared;
  const group = unit.tagGroups().find((each) => each.has(text));
  const variant = group && output.tagType(group, at).variants.find(fits);
  return variant ?? notModelled({ reason: `a tag that has a field in one place and none in another (${text})`, at });
}
