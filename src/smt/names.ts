const LONGEST_NAME = 48;

/** Hands out SMT-LIB symbols. Each has a prefix, so none is a solver's own, and no two are equal. */
export class Names {
  private readonly uses = new Map<string, number>();

  fresh(prefix: string, hint: string): string {
    const name = `${prefix}.${plainName(hint)}`;
    const count = (this.uses.get(name) ?? 0) + 1;
    this.uses.set(name, count);
    return count === 1 ? name : `${name}!${count}`;
  }
}

/** What is left of a user's name in a symbol or a file name. */
export function plainName(name: string): string {
  return name.slice(0, LONGEST_NAME).replace(/[^\w.]/g, '_');
}

/** `text` as one line of comment. Only printable ASCII stays, so nothing in it can end the comment. */
export function comment(text: string): string {
  return `; ${text.replace(/\s+/g, ' ').replace(/[^ -~]/gu, '?')}`;
}

/** An application. With no operands it is the bare symbol, as SMT-LIB wants. */
export function call(operator: string, operands: readonly string[]): string {
  return operands.length === 0 ? operator : `(${operator} ${operands.join(' ')})`;
}
