import { namesUsed } from '../../elaborate/children.js';
import type { Declaration, Definition } from '../../elaborate/core.js';

type Group = Extract<Declaration, { kind: 'definitions' }>;

/**
 * The definitions that some feature of a program concerns. A type is found once, and must serve every caller, so those
 * are the groups that have the feature, their callers, and then all that those call. An unrelated definition is never
 * among them, and so the feature cannot change its proof.
 */
export class Concerned {
  private readonly names = new Set<string>();

  /** A group that only `asks` concerns itself and what it calls, but not its callers. */
  constructor(
    declarations: readonly Declaration[],
    has: (group: Group) => boolean,
    asks: (group: Group) => boolean = () => false,
  ) {
    const groups = declarations.filter((each) => each.kind === 'definitions');
    const globals = new Set(groups.flatMap(({ definitions }) => definitions.map(({ name }) => name)));
    const usedBy = ({ definitions }: Group): string[] => definitions.flatMap(({ body }) => [...namesUsed(body)]);
    const add = ({ definitions }: Group): void => {
      for (const { name } of definitions) this.names.add(name);
    };
    for (const group of groups) {
      if ((!this.isEmpty && usedBy(group).some((name) => this.names.has(name))) || has(group)) add(group);
    }
    for (const group of groups.toReversed()) {
      if (!this.includes(group.definitions) && !asks(group)) continue;
      add(group);
      for (const name of usedBy(group)) if (globals.has(name)) this.names.add(name);
    }
  }

  get isEmpty(): boolean {
    return this.names.size === 0;
  }

  includes(group: readonly Pick<Definition, 'name'>[]): boolean {
    return group.some(({ name }) => this.names.has(name));
  }
}
