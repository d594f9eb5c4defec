import { subexpressions } from '../../elaborate/children.js';
import type { Declaration, Program } from '../../elaborate/core.js';
import type { Constructor, Datatype, Type } from '../../kernel/terms/node.js';
import { INT } from '../../kernel/terms/types.js';

/** Names that a person would choose, for derived measures and for the binders of inferred types. */

const RESERVED = `min max abs log2 clog2 fst snd not quot tick and as assert begin do done else end false for forall fun
  function if in lemma let match measure mod of open or rec then to true try type val when with`.split(/\s+/);

/** `text` as a lower-case identifier: `Shape.HalfCircle'2` is `half_circle`. */
export function wordOf(text: string): string {
  const last = text.replace(/'\d+$/, '').split('.').at(-1) as string;
  const word = last.replace(/([a-z\d])([A-Z])/g, '$1_$2').toLowerCase();
  return /^[a-z][\w']*$/.test(word) ? word : 'item';
}

/** The modules at the front of a qualified name, with the last dot: `Shape.` for `Shape.area`. */
export function moduleOf(name: string): string {
  return (/^(?:[A-Z][\w']*\.)*/.exec(name) as RegExpExecArray)[0];
}

export function pluralOf(word: string): string {
  if (word.length < 3) return `count_${word}`;
  if (word.endsWith('leaf')) return `${word.slice(0, -1)}ves`;
  if (/[^aeiou]y$/.test(word)) return `${word.slice(0, -1)}ies`;
  return /(?:s|x|z|ch|sh)$/.test(word) ? `${word}es` : `${word}s`;
}

/** The name that the source gives a variable, unless elaboration made it up. */
export function sourceName(name: string | undefined): string | undefined {
  return name && /^[a-z][\w']*$/.test(name) ? name.replace(/'\d+$/, '') : undefined;
}

/** A name for a value of `sort` that has none. */
export function nameFor(sort: Type): string {
  if (sort === INT) return 'n';
  if (sort.kind !== 'data') return sort.kind === 'arrow' ? 'f' : 'x';
  const { name } = sort.symbol as Datatype;
  // `r` is for results.
  return name === 'list' ? 'xs' : wordOf(name)[0].replace('r', 't');
}

/** Hands out names that differ from each other and from those given at the start. */
export class FreshNames {
  private readonly taken: Set<string>;

  constructor(
    taken: Iterable<string>,
    private readonly isTakenElsewhere: (name: string) => boolean = () => false,
  ) {
    this.taken = new Set([...RESERVED, ...taken]);
  }

  /** The first of `wishes` that is free, or else the last with a number. */
  take(...wishes: string[]): string {
    const isFree = (name: string): boolean => !this.taken.has(name) && !this.isTakenElsewhere(name);
    let name = wishes.find(isFree);
    for (let i = 2; name === undefined || !isFree(name); i++) name = `${wishes.at(-1)}${i}`;
    this.taken.add(name);
    return name;
  }
}

export function declaredNames(declaration: Declaration): string[] {
  if (declaration.kind === 'measures') return declaration.measures.map(({ name }) => name);
  return declaration.kind === 'lemma' ? [declaration.lemma.name] : [];
}

/** For each constructor, what the program's patterns first call each of its fields. */
export function fieldNamesIn({ declarations }: Program): Map<Constructor, (string | undefined)[]> {
  const found = new Map<Constructor, (string | undefined)[]>();
  const bodies = declarations.flatMap((each) => (each.kind === 'definitions' ? each.definitions : []));
  for (const e of bodies.flatMap(({ body }) => subexpressions(body))) {
    for (const { tag, names } of e.kind === 'match' ? e.branches : []) {
      const earlier = found.get(tag);
      found.set(
        tag,
        names.map((name, i) => earlier?.[i] ?? sourceName(name)),
      );
    }
  }
  return found;
}
