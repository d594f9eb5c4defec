import { lengthFact } from '../../kernel/terms/charges.js';
import type { Constructor, Datatype, Term, Type } from '../../kernel/terms/node.js';
import { fieldTypes } from '../../kernel/terms/terms.js';
import { EXN, STRING, UNIT } from '../../kernel/terms/types.js';
import { containerOf } from '../containers.js';
import { DIVISION_BY_ZERO, FAILURE, INVALID_ARGUMENT } from '../machine/operators/exceptions.js';
import { fingerprintOf } from '../machine/operators/hash.js';
import { Cell, Character, Data, Exception, type ExceptionTag, elementsOf, listOf, type Value } from '../value.js';

/** The decisions that make a value. */
export interface Choices {
  /** One of 0 … `count` - 1, with 0 as the plainest. */
  pick(count: number): number;
  /** How much of `total` goes to the first of `ways` recursive fields, such as a tree's left side. */
  split(total: number, ways: number): number;
  /** The size of a part that has a size of its own, such as an element of a list of lists. */
  size(): number;
  integer(): bigint;
}

/** For the parts of a value that only the caller can judge. */
export interface Functions {
  make(arrow: Type): Value;
  /** Whether a fact of a stream's length is sure to hold. */
  holds(fact: Term): boolean;
}

/** The type has no value that can be made here, such as a function. */
export class NoValue {}

interface Alternative {
  tag?: Constructor;
  fields: readonly Type[];
  /** For each field, whether it can hold the type itself. Those that can share its size. */
  recursive: boolean[];
}

/** A datatype may be used inside itself at ever larger types, so a search through fields needs a limit. */
const MAX_TYPES = 200;
const MAX_HEIGHT = 12;
const MAX_DEPTH = 2000;

/** A container as the library would have built it: with its counters at 0, and a table with one binding for a key. */
function filled(container: Datatype, contents: Cell): Data {
  const [tag] = container.constructors;
  if (containerOf(container) === 'Hashtbl') {
    const list = contents.slots[0] as Data;
    const bindings = new Map((elementsOf(list) as Value[][]).map((binding) => [fingerprintOf(binding[0]), binding]));
    contents.slots[0] = listOf([...bindings.values()], list.tag.datatype);
  }
  return new Data(tag, [contents, ...tag.fields.slice(1).map(() => new Cell('ref', [0n]))]);
}

/**
 * Makes values of a type. A value's size counts its recursive constructors: a list's length, a tree's inner nodes.
 * An array's is its length, and a reference's that of its contents. No two parts share a cell. Type variables are taken as `int`.
 */
export class ValueMaker {
  /** How many parts have been made so far. */
  steps = 0;
  /** The strings and characters to choose from. A caller may add to them. */
  readonly texts = { string: ['', 'a', 'b', 'ab'], char: ['a', 'b', ' ', '0'] };
  /** The exceptions to choose from. A caller may add to them. */
  readonly exceptions: { tag: ExceptionTag; payload: Type }[] = [
    { tag: FAILURE, payload: STRING },
    { tag: INVALID_ARGUMENT, payload: STRING },
    { tag: DIVISION_BY_ZERO, payload: UNIT },
  ];
  private readonly alternatives = new Map<Type, Alternative[]>();
  private readonly fields = new Map<Type, (readonly Type[])[]>();
  private readonly heights = new Map<string, boolean>();

  /** Throws `NoValue`. With no `size`, `choices` gives one. Without `functions`, a function is no value. */
  make(type: Type, size: number | undefined, choices: Choices, functions?: Functions): Value {
    const firstStep = this.steps;
    const visit = (current: Type, share: number | undefined, depth: number): Value => {
      if (depth > MAX_DEPTH || ++this.steps - firstStep > 50 * MAX_DEPTH) throw new NoValue();
      if (current === EXN) {
        const { tag, payload } = this.exceptions[choices.pick(this.exceptions.length)];
        return new Exception(tag, visit(payload, share, depth + 1));
      }
      if (current.kind === 'cell') {
        const [element] = current.types;
        if (current.label === 'exception') throw new NoValue();
        const shares = current.label === 'ref' ? [share] : this.sharesIn(current, element, share, choices);
        const slots = shares.map((each) => visit(element, each, depth + 1));
        return new Cell(current.label as Cell['kind'], slots);
      }
      if (current.kind === 'base' || current.kind === 'parameter')
        return this.plainValue(current.label, share, choices);
      if (current.kind !== 'data' && current.kind !== 'product') {
        if (!functions) throw new NoValue();
        return functions.make(current);
      }
      if (current.kind === 'data' && containerOf(current.symbol as Datatype)) {
        const [[contents]] = this.fieldsOf(current);
        return filled(current.symbol as Datatype, visit(contents, share, depth + 1) as Cell);
      }
      const fits = ({ tag }: Alternative): boolean =>
        !tag || current.terms.length < 2 || functions?.holds(lengthFact(tag, current)) === true;
      const all = this.alternativesOf(current).filter(fits);
      const growing = all.filter(({ recursive }) => recursive.includes(true));
      const own = growing.length > 0 ? (share ?? choices.size()) : 0;
      const open = own > 0 ? growing : this.smallest(all);
      const { tag, fields, recursive } = open[choices.pick(open.length)];
      let left = tag && own > 0 ? own - 1 : own;
      let ways = recursive.filter(Boolean).length;
      const parts: Value[] = [];
      for (let index = 0; index < fields.length; index++) {
        // A tuple or a record with nothing recursive in it hands its size to each part.
        let given = growing.length === 0 ? share : undefined;
        if (recursive[index]) {
          given = ways > 1 ? choices.split(left, ways--) : left;
          left -= given;
        }
        parts.push(visit(fields[index], given, depth + 1));
      }
      return tag ? new Data(tag, parts) : parts;
    };
    return visit(type, size, 0);
  }

  /** The size of each element of a sequence. Elements that can hold the sequence's own type share its size. */
  private sharesIn(sequence: Type, element: Type, size: number | undefined, choices: Choices): (number | undefined)[] {
    let left = size ?? choices.size();
    if (!this.reaches(element, sequence)) return new Array(left).fill(undefined);
    const shares: number[] = [];
    while (left > 0) {
      const share = choices.split(left - 1, 2);
      shares.push(share);
      left -= share + 1;
    }
    return shares;
  }

  private plainValue(base: string, size: number | undefined, choices: Choices): Value {
    if (base === 'bool') return choices.pick(2) === 1;
    if (base === 'float') return Number(choices.integer());
    if (base !== 'string' && base !== 'char') return choices.integer();
    const texts = this.texts[base];
    const text = texts[choices.pick(texts.length)];
    if (base === 'char') return new Character(text.codePointAt(0) ?? 0);
    // The plainest choice is a string as long as the size asks.
    const length = text === '' ? (size ?? choices.size()) : 0;
    return length > 0 ? this.texts.char[choices.pick(this.texts.char.length)].repeat(length) : text;
  }

  private fieldsOf(type: Type): (readonly Type[])[] {
    if (type.kind === 'cell') return type.label === 'array' ? [[], type.types] : [type.types];
    if (type.kind !== 'data') return [type.kind === 'product' ? type.types : []];
    const fields = this.fields.get(type) ?? (type.symbol as Datatype).constructors.map((tag) => fieldTypes(tag, type));
    this.fields.set(type, fields);
    return fields;
  }

  private alternativesOf(type: Type): Alternative[] {
    const alternatives =
      this.alternatives.get(type) ??
      this.fieldsOf(type).map((fields, index) => ({
        tag: (type.symbol as Datatype | undefined)?.constructors[index],
        fields,
        recursive: fields.map((field) => this.reaches(field, type)),
      }));
    this.alternatives.set(type, alternatives);
    return alternatives;
  }

  private reaches(start: Type, goal: Type): boolean {
    const seen = new Set([start]);
    for (const type of seen) {
      if (type === goal || (seen.size > MAX_TYPES && type.symbol === goal.symbol)) return true;
      if (seen.size > 2 * MAX_TYPES) break;
      for (const field of this.fieldsOf(type).flat()) seen.add(field);
    }
    return false;
  }

  /** The alternatives that do not recurse, or failing those, the ones that end soonest. */
  private smallest(all: Alternative[]): Alternative[] {
    let found = all.filter(({ recursive }) => !recursive.includes(true));
    for (let height = 1; found.length === 0; height++) {
      if (height > MAX_HEIGHT) throw new NoValue();
      found = all.filter(({ fields }) => fields.every((field) => this.endsWithin(field, height)));
    }
    return found;
  }

  private endsWithin(type: Type, height: number): boolean {
    if (height === 0) return false;
    const key = `${type.id} ${height}`;
    const ends =
      this.heights.get(key) ??
      this.fieldsOf(type).some((fields) => fields.every((field) => this.endsWithin(field, height - 1)));
    this.heights.set(key, ends);
    return ends;
  }
}
