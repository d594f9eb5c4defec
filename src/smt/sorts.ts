import type { Constructor, Datatype, Type } from '../kernel/terms/node.js';
import { fieldTypes } from '../kernel/terms/terms.js';
import { BOOL, erase, INT, REAL, UNIT } from '../kernel/terms/types.js';
import { call, type Names } from './names.js';

/** A constructor at one sort. */
export interface Variant {
  name: string;
  fields: { selector: string; sort: string }[];
}

const BUILT_IN = new Map([
  [INT, 'Int'],
  [REAL, 'Real'],
  [BOOL, 'Bool'],
]);

const LIST_CONSTRUCTORS = new Map([
  ['[]', 'nil'],
  ['::', 'cons'],
]);

/**
 * The sorts of one script. A sort is a datatype only if the script builds one of its values or takes one apart; every
 * other is uninterpreted. That assumes less than is true, and it ends a datatype with infinitely many instances.
 */
export class Sorts {
  private readonly symbols = new Map<Type, string>();
  private readonly variants = new Map<Type, Variant[]>();

  constructor(private readonly names: Names) {}

  symbol(sort: Type): string {
    const known = BUILT_IN.get(sort) ?? this.symbols.get(sort);
    if (known) return known;
    const symbol = this.names.fresh('s', describe(sort, 2));
    this.symbols.set(sort, symbol);
    return symbol;
  }

  /** The constructor `tag` of `sort`, or with no tag the one constructor of a tuple. */
  variant(sort: Type, tag: Constructor | undefined): Variant {
    const variants = this.variants.get(sort) ?? this.variantsOf(sort);
    this.variants.set(sort, variants);
    return variants[tag ? tag.datatype.constructors.indexOf(tag) : 0];
  }

  declarations(): string[] {
    const heads = [...this.variants.keys()].map((sort) => `(${this.symbol(sort)} 0)`);
    const bodies = [...this.variants.values()].map((variants) => `\n  (${variants.map(declaration).join(' ')})`);
    const opaque = [...this.symbols].filter(([sort]) => !this.variants.has(sort));
    const lines = opaque.map(([, symbol]) => `(declare-sort ${symbol} 0)`);
    if (heads.length > 0) lines.push(`(declare-datatypes (${heads.join(' ')}) (${bodies.join('')}))`);
    return lines;
  }

  private variantsOf(sort: Type): Variant[] {
    const variant = (hint: string, types: readonly Type[]): Variant => {
      const name = this.names.fresh('c', LIST_CONSTRUCTORS.get(hint) ?? hint);
      const fields = types.map((type, i) => ({
        selector: this.names.fresh('f', `${name.slice('c.'.length)}.${i + 1}`),
        sort: this.symbol(erase(type)),
      }));
      return { name, fields };
    };
    if (sort.kind === 'product') return [variant(describe(sort, 0), sort.types)];
    return (sort.symbol as Datatype).constructors.map((tag) => variant(tag.name, fieldTypes(tag, sort)));
  }
}

function declaration({ name, fields }: Variant): string {
  return `(${[name, ...fields.map(({ selector, sort }) => call(selector, [sort]))].join(' ')})`;
}

/** A hint for the reader, such as `list.int`. */
function describe(sort: Type, depth: number): string {
  if (sort.kind === 'base' || sort.kind === 'parameter') return sort.label.replace("'", '');
  if (sort === UNIT) return 'unit';
  const head = sort.symbol?.name ?? (sort.kind === 'cell' ? sort.label : sort.kind.replace('product', 'tuple'));
  return [head, ...(depth > 0 ? sort.types.slice(0, 3) : []).map((part) => describe(part, depth - 1))].join('.');
}
