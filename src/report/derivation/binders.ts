import { variablesOf } from '../../arith/algebra/subterms.js';
import type { Node, Term, Type } from '../../kernel/terms/node.js';
import { tuple, variable } from '../../kernel/terms/terms.js';

/** Makes variables for the binders of a type, with the names that it suggests, so that it can be taken apart. */
export class BinderNames {
  private readonly taken: Set<string>;

  constructor(root: Node) {
    this.taken = new Set(variablesOf(root).map(({ label }) => label));
  }

  /** A variable for a hint such as `xs` or `_`, and a tuple of them for one such as `(a,b)`. */
  term(hint: string, type: Type): Term {
    const words = hint.match(/[\w']+|[()]/g) ?? [];
    const next = (sort: Type): Term => {
      const word = words.shift() ?? '_';
      if (word !== '(' || sort.kind !== 'product') return variable(this.fresh(/^[a-z]/.test(word) ? word : 'x'), sort);
      const parts = sort.types.map(next);
      words.shift();
      return tuple(parts);
    };
    return next(type);
  }

  private fresh(stem: string): string {
    let name = stem;
    for (let i = 2; this.taken.has(name); i++) name = `${stem}${i}`;
    this.taken.add(name);
    return name;
  }
}
