import { namesUsed } from '../elaborate/children.js';
import type { Definition } from '../elaborate/core.js';

/** Which assumptions each definition relies on. An assumption adds no fact, so only naming it, or a caller of it, does. */
export class AssumptionUses {
  private readonly assumed = new Map<string, string[]>();

  /** Takes the next group of the program, and gives the names of what it relies on. */
  add(group: readonly Definition[]): string[] {
    const [{ foreign, displayName }] = group;
    const used = this.assumed.size > 0 ? group.flatMap(({ body }) => [...namesUsed(body)]) : [];
    const inherited = new Set(used.flatMap((name) => this.assumed.get(name) ?? []));
    const names = foreign?.kind === 'assumption' ? [displayName] : [...inherited].sort();
    for (const { name } of names.length > 0 ? group : []) this.assumed.set(name, names);
    return names;
  }
}
