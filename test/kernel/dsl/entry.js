/** An entry of one of a certificate's tables. Wherever it stands in another value, its index is written. */
export class Entry {
  constructor(table, fields) {
    this.table = table;
    this.fields = fields;
  }
}

function entriesIn(value) {
  if (value instanceof Entry) return [value];
  return typeof value === 'object' && value !== null ? Object.values(value).flatMap(entriesIn) : [];
}

/** Numbers entries so that each comes after those that it refers to. */
export class Tables {
  nodes = [];
  expressions = [];
  steps = [];
  #indices = new Map();

  add(value) {
    const pending = entriesIn(value).reverse();
    while (pending.length > 0) {
      const entry = pending.at(-1);
      const missing = this.#indices.has(entry) ? [] : entriesIn(entry.fields).filter((e) => !this.#indices.has(e));
      for (const inner of missing.reverse()) pending.push(inner);
      if (missing.length > 0) continue;
      pending.pop();
      if (!this.#indices.has(entry)) this.#indices.set(entry, this[entry.table].push(entry.fields) - 1);
    }
  }

  stringify(value) {
    return JSON.stringify(value, (_, inner) => (inner instanceof Entry ? this.#indices.get(inner) : inner));
  }
}
