import { type Compound, compound, type Data, type MlType, resolve, type Variant } from '../types/ml-types.js';
import { mlTypePrinter } from '../types/print.js';

/**
 * The text of a measure that fits a datatype, for a hint. It counts the constructors that hold anything, or takes their
 * depth, and goes through tuples, options, lists and other datatypes. For `type t = Leaf | Node of t * int * t`:
 *
 *     measure size (x : t) = match x with Leaf -> 0 | Node (a, _, b) -> 1 + size a + size b
 */

const MOST_MEASURES = 4;
const MOST_CONSTRUCTORS = 24;
const LETTERS = 'abcdefghijklmnopqrstuvwyz';

export const isDepthName = (name: string): boolean => /height|depth/.test(name);

export const dataOf = (type: MlType): Data | undefined => {
  const { head } = resolve(type) as Partial<Compound>;
  return typeof head === 'object' && !head.isCell && head.variants.length > 0 ? head : undefined;
};

const partsOf = (type: MlType): MlType[] => (resolve(type) as Partial<Compound>).parts ?? [];
const isTuple = (type: MlType): boolean => (resolve(type) as Partial<Compound>).head === '*';
const isList = (data: Data | undefined): boolean => data?.variants.some(({ name }) => name === '::') === true;
const isOption = (data: Data | undefined): boolean => data?.datatype.name === 'option';
const isInlineRecord = ({ name }: Data): boolean => /'[A-Z][\w']*$/.test(name);

/** The fields that a measure can look into. What a mutable one holds may change. */
const fixedFields = ({ fields, mutable }: Variant): MlType[] => fields.filter((_, i) => !mutable?.[i]);

/** Whether a value of one of `types` can hold a datatype that passes `test`. */
function holds(types: MlType[], test: (data: Data) => boolean, seen = new Set<Data>()): boolean {
  return types.some((type) => {
    const data = dataOf(type);
    if (!data) return isTuple(type) && holds(partsOf(type), test, seen);
    const fields = seen.has(data) ? [] : data.variants.flatMap(fixedFields);
    return test(data) || holds([...partsOf(type), ...fields], test, seen.add(data));
  });
}

const isRecursive = (data: Data): boolean => holds(data.variants.flatMap(fixedFields), (other) => other === data);

/** A pattern for a value, and the terms whose sum is its size. */
interface Reading {
  pattern: string;
  sizes: string[];
}

class Sketch {
  /** The measure of each datatype that has been met. */
  readonly names = new Map<Data, string>();
  /** One for each list of parts, since a measure may not recurse through `total`. */
  readonly overLists: string[] = [];
  private binders = 0;

  constructor(
    private readonly root: Data,
    private readonly name: string,
    private readonly isDepth: boolean,
  ) {
    this.names.set(root, name);
  }

  definitionOf(data: Data): string {
    const cases = data.variants.map((variant) => `\n  | ${this.caseOf(variant, isRecursive(data))}`);
    return headOf(this.names.get(data) as string, compound(data, data.parameters)) + cases.join('');
  }

  private caseOf(variant: Variant, isCounted: boolean): string {
    this.binders = 0;
    const { pattern, sizes } = this.readFields(variant);
    const isOne = variant.fields.length > 0 && (isCounted || sizes.length === 0);
    return `${pattern} -> ${[...(isOne ? ['1'] : []), ...this.joined(sizes)].join(' + ') || '0'}`;
  }

  private readFields({ name, data, fields, labels, mutable }: Variant): Reading {
    const parts = fields.map((field, i) => (mutable?.[i] ? { pattern: '_', sizes: [] } : this.read(field)));
    const patterns = parts.map(({ pattern }) => pattern);
    const sizes = parts.flatMap((part) => part.sizes);
    const module = isInlineRecord(data) ? '' : data.name.replace(/[^.]*$/, '');
    if (name === '::') return { pattern: patterns.join(' :: '), sizes };
    if (labels)
      return { pattern: `{ ${module}${labels.map((label, i) => `${label} = ${patterns[i]}`).join('; ')} }`, sizes };
    const argument = sizes.length === 0 ? '_' : tupleOf(patterns);
    return { pattern: `${module}${name}${fields.length > 0 ? ` ${argument}` : ''}`, sizes };
  }

  private joined(sizes: string[]): string[] {
    return this.isDepth && sizes.length > 1 ? [sizes.reduce((a, b) => `max (${a}) (${b})`)] : sizes;
  }

  private read(type: MlType): Reading {
    const data = dataOf(type);
    if (!holds([type], isRecursive)) return { pattern: '_', sizes: [] };
    if (!data) {
      const parts = partsOf(type).map((part) => this.read(part));
      return { pattern: tupleOf(parts.map(({ pattern }) => pattern)), sizes: parts.flatMap(({ sizes }) => sizes) };
    }
    if (isInlineRecord(data)) return this.readFields(data.variants[0]);
    const binder = LETTERS[this.binders % LETTERS.length] + "'".repeat(this.binders++ / LETTERS.length);
    return { pattern: binder, sizes: [this.sizeOf(type, data, binder)] };
  }

  private sizeOf(type: MlType, data: Data, binder: string): string {
    if (data !== this.root && (isList(data) || isOption(data))) {
      const { pattern, sizes } = this.read(partsOf(type)[0]);
      const inner = this.joined(sizes).join(' + ');
      if (isOption(data)) return `(match ${binder} with None -> 0 | Some ${pattern} -> ${inner})`;
      if (sizes.length === 0) return `length ${binder}`;
      const name = `${this.name}_list${this.overLists.length || ''}`;
      const whole = this.joined([inner, `${name} rest`]).join(' + ');
      this.overLists.push(`${headOf(name, type)}\n  | [] -> 0\n  | ${pattern} :: rest -> ${whole}`);
      return `${name} ${binder}`;
    }
    if (!this.names.has(data)) this.names.set(data, `${this.name}_${data.name.replace(/.*\./, '')}`);
    return `${this.names.get(data)} ${binder}`;
  }
}

const headOf = (name: string, type: MlType): string => `${name} (x : ${mlTypePrinter([type])(type)}) = match x with`;
const tupleOf = (patterns: string[]): string => (patterns.length === 1 ? patterns[0] : `(${patterns.join(', ')})`);

/** Nothing if it would be too long for a hint, or the datatype has values that no pattern names. */
export function sketchMeasure(name: string, data: Data): string | undefined {
  const sketch = new Sketch(data, name, isDepthName(name));
  const definitions: string[] = [];
  for (const each of sketch.names.keys()) {
    const isWritable = each.variants.length <= MOST_CONSTRUCTORS && !each.variants.some((one) => one.isUnwritten);
    if (!isWritable || definitions.length === MOST_MEASURES) return undefined;
    definitions.push(sketch.definitionOf(each));
  }
  return `measure ${[...definitions, ...sketch.overLists].join('\nand ')}`;
}
