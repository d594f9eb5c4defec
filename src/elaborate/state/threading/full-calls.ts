import { subexpressions } from '../../children.js';
import type { Core, Definition } from '../../core.js';

/**
 * A function that takes contents must be given them all, wherever it is named. The kernel would accept a call that
 * lacks some as a partial application, which runs nothing and so costs nothing.
 */
export function checkCalls(groups: readonly { definitions: Definition[] }[]): void {
  const arities = new Map<string, number>();
  for (const { definitions } of groups) {
    for (const { name, contents: passed } of definitions)
      if (passed) arities.set(name, passed.arity + passed.distinct.length + passed.given.length);
    for (const { name, body } of arities.size > 0 ? definitions : []) {
      const operands = new Map<Core, number>();
      // An application comes before its parts.
      for (const e of subexpressions(body)) {
        const given = operands.get(e) ?? 0;
        if (e.kind === 'apply') operands.set(e.callee, given + 1);
        else if (e.kind === 'variable' && given < (arities.get(e.name) ?? 0))
          throw new Error(`${name} calls ${e.name} without the contents that it takes`);
      }
    }
  }
}
