import { spend } from '../limits.js';
import { type Constructor, type Measure, type Term, type Type, traverse } from '../terms/node.js';
import { erase } from '../terms/types.js';

/**
 * Finds the sorts that a term's text leaves open, so that a statement can spell out those and no others. A reader has
 * the sort of every variable and the head of every measure, and works upward from them. So `length (x :: [])` is plain,
 * but nothing says what `length []` is a list of, and a measure's value can depend on that.
 */
export class OpenSorts {
  private readonly known = new Map<Term, boolean>();

  /** Whether only what stands around `term` can tell its sort. A measure is never so: it names its open types. */
  isOpen(term: Term): boolean {
    if (!this.known.has(term)) this.known.set(term, this.decide(term));
    return this.known.get(term) as boolean;
  }

  /** The type parameters of the measure that its arguments in `call` leave open, each with its type there. */
  typeArguments({ symbol, types, terms }: Term): [parameter: Type, type: Type][] {
    const { typeParameters, parameters } = symbol as Measure;
    const sorts = parameters.map(({ sort }) => sort);
    const told = this.toldBy(terms, sorts);
    spend(typeParameters.length);
    return typeParameters.flatMap((parameter, i) => (told.has(parameter) ? [] : [[parameter, types[i]]]));
  }

  private decide({ kind, symbol, terms }: Term): boolean {
    spend(4 + terms.length);
    if (kind === 'tuple') return terms.some((part) => this.isOpen(part));
    if (kind === 'if') return this.isOpen(terms[1]) && this.isOpen(terms[2]);
    if (kind !== 'construct') return kind === 'lambda';
    const { datatype, fields } = symbol as Constructor;
    const told = this.toldBy(terms, fields.map(erase));
    return !datatype.parameters.every((parameter) => told.has(parameter));
  }

  /** All that occurs in those of the `declared` sorts whose terms are not open. */
  private toldBy(terms: readonly Term[], declared: readonly Type[]): Set<unknown> {
    const told = new Set<unknown>();
    for (const [i, sort] of declared.entries()) {
      if (!this.isOpen(terms[i])) traverse(sort, (node) => told.size < told.add(node).size);
    }
    return told;
  }
}
