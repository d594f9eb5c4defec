import type { Span } from '../diagnostic.js';
import { checkSourceLimit } from '../limits.js';

/** Refuses a tree so deep that a recursive pass over it could overflow the stack. */
export function checkDepth(root: object): void {
  const pending: [node: object, depth: number][] = [[root, 0]];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const node = next[0] as { kind?: string; at: Span };
    const depth = next[1] + (node.kind ? 1 : 0);
    if (node.kind) checkSourceLimit('levels of nesting', depth, node.at);
    for (const child of Object.values(node)) {
      if (typeof child === 'object' && child !== null && child !== node.at) pending.push([child, depth]);
    }
  }
}
