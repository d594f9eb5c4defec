import { check } from '../refusal.js';
import { BUILDERS } from '../terms/build.js';
import type { Cases, Constructor, Datatype, Measure, Node, Term, Type } from '../terms/node.js';
import { bindersOverTerm, bindersOverType } from '../terms/node.js';
import { Rational } from '../terms/rational.js';
import { checkBoundSorts } from '../terms/substitution.js';
import { arrayLength, stringLength } from '../terms/terms.js';
import { erase } from '../terms/types.js';
import { expect, list, type Reader, record, Table, text } from './json.js';

/** Names are printed as they are, so none may look like two, like one of another kind, or like a keyword. */
const NAME = /^(?=.{1,200}$)(?:[A-Za-z_][\w'.%]*|(?:[A-Z][\w']*\.)*(?:[!$%&*+\-./:<=>?@^|~#]+|\[\])(?:'\d+)?)$/;
const VALUE_NAME = /^(?:[A-Z][\w']*\.)*(?:[a-z_][\w'%]*|(?!::(?:'|$))[^\w.[][^\w']*(?:'\d+)?)$/;
const TAG_NAME = /^(?:[A-Z][\w']*\.)*(?:[A-Z][\w']*|(?:\[\]|::)(?:'\d+)?)$/;
const TYPE_NAME = /^(?:[A-Z][\w']*\.)*[a-z_][\w'%]*$/;
const TYPE_VARIABLE = /^'[A-Za-z_][\w']{0,200}$/;
const BINDERS = /^(?=.{1,2000}$)[\w'(),]+ [\w'(),]+$/;
const INDEX = /^(?:0|[1-9]\d{0,5})$/;
const KEYWORDS = new Set(
  'and as begin else end false fun function if in let match mod of rec then tick true type val when with'.split(' '),
);
const BUILT_IN = {
  datatype: 'int bool unit cost real string char float'.split(' '),
  measure: 'min max abs log2 clog2 fst snd not quot rem'.split(' '),
  tag: [] as string[],
  lemma: [] as string[],
};

export function name(value: unknown): string {
  expect(NAME.test(text(value)) && !KEYWORDS.has(value as string), 'a name');
  return value as string;
}

function nameLike(pattern: RegExp, what: string): Reader<string> {
  return (value) => {
    expect(pattern.test(name(value)), `the name of a ${what}, not ${value}`);
    return value as string;
  };
}

export const valueName = nameLike(VALUE_NAME, 'value');
export const tagName = nameLike(TAG_NAME, 'constructor');
export const typeName = nameLike(TYPE_NAME, 'type');

export function rational(value: unknown): Rational {
  return Rational.parse(text(value));
}

/** The declarations of one kind that have been read so far. */
export class Names<T> {
  private readonly known = new Map<string, T>();
  private readonly reserved = new Set<string>();

  constructor(private readonly kind: keyof typeof BUILT_IN) {}

  add<Named extends T & { name: string }>(item: Named): Named {
    const isBuiltIn = BUILT_IN[this.kind].includes(item.name) || this.reserved.has(item.name);
    check(!this.known.has(item.name) && !isBuiltIn, `${item.name} is defined already`);
    this.known.set(item.name, item);
    return item;
  }

  /** Something built in has this name, so that nothing declared may print like it. No reference can name it. */
  reserve(name: string): void {
    check(!this.known.has(name), `${name} is defined already`);
    this.reserved.add(name);
  }

  get(reference: unknown): T {
    const item = this.known.get(name(reference));
    check(item, `${reference} is not declared before it is used`);
    return item;
  }
}

const MANY = -1;
type Shape = [types: number, terms: number, label?: RegExp, names?: 'datatypes' | 'tags' | 'measures'];

// biome-ignore format: a table
const SHAPES: Record<Node['kind'], Shape> = {
  base: [0, 0, NAME], parameter: [0, 0, TYPE_VARIABLE], product: [MANY, 0], data: [MANY, MANY, undefined, 'datatypes'],
  cell: [1, 0, NAME], arrow: [2, 4, BINDERS], forall: [2, 1, NAME], mapping: [1, 0], predicate: [1, 0],
  variable: [1, 0, NAME], bound: [1, 0, INDEX], tuple: [0, MANY], project: [0, 1, INDEX],
  construct: [1, MANY, undefined, 'tags'], field: [0, 1, INDEX, 'tags'], measure: [MANY, MANY, undefined, 'measures'],
  lambda: [1, 1], apply: [0, 2], if: [0, 3], sum: [0, MANY], times: [0, MANY], min: [0, 2], max: [0, 2], abs: [0, 1],
  quot: [0, 2], rem: [0, 2], log2: [0, 1], clog2: [0, 1], power: [0, 2], and: [0, MANY], or: [0, MANY], not: [0, 1],
  equal: [0, 2], zero: [0, 1], nonnegative: [0, 1], positive: [0, 1], all: [1, 1], choice: [0, 1], sqrt: [0, 1],
};

/**
 * The table of types and terms. An entry is read when a declaration first needs it or a later one, so it can name only
 * what is declared by then. That keeps the declarations free of cycles.
 */
export class NodeReader {
  readonly datatypes = new Names<Datatype>('datatype');
  readonly tags = new Names<Constructor>('tag');
  readonly measures = new Names<Measure>('measure');
  readonly table: Table<Node>;

  constructor(raw: unknown) {
    this.table = new Table('node', raw, (entry) => this.readNode(entry));
  }

  private readNode(value: unknown): Node {
    const entry = record(value, ['kind', 'label', 'name', 'types', 'terms', 'numbers']);
    if (entry.kind === 'length') return this.readLength(value);
    expect(Object.hasOwn(SHAPES, text(entry.kind)), 'a kind of type or term');
    const kind = entry.kind as Node['kind'];
    const [typeCount, termCount, labelPattern = /^$/, names] = SHAPES[kind];
    const label = entry.label === undefined ? '' : text(entry.label);
    const types = list(entry.types, (reference) => this.anyType(reference));
    const terms = list(entry.terms, (reference) => this.anyTerm(reference));
    const numbers = list(entry.numbers, rational);
    const termCounts = kind === 'data' ? [0, 1, 3] : [termCount === MANY ? terms.length : termCount];
    const fits = [MANY, types.length].includes(typeCount) && termCounts.includes(terms.length);
    const numbered = numbers.length === (kind === 'sum' ? terms.length + 1 : 0);
    expect(
      fits && numbered && labelPattern.test(label) && (names || !('name' in entry)),
      `the parts of a ${kind}`,
      entry,
    );
    checkBinders(kind, types, terms);
    if (kind === 'cell' || (kind === 'base' && label === 'exn')) this.datatypes.reserve(label);
    return BUILDERS[kind]({ label, symbol: names && this[names].get(entry.name), types, terms, numbers });
  }

  private readLength(value: unknown): Node {
    const terms = list(record(value, ['kind', 'terms']).terms, (reference) => this.anyTerm(reference));
    expect(terms.length === 1, 'the parts of a length', value);
    const length = terms[0].sort.kind === 'cell' ? arrayLength(terms[0]) : stringLength(terms[0]);
    this.measures.reserve((length.symbol as Measure).name);
    return length;
  }

  private anyType(reference: unknown): Type {
    const node = this.table.get(reference);
    check(!node.sort, 'a term stands where a type belongs');
    return node;
  }

  private anyTerm(reference: unknown): Term {
    const node = this.table.get(reference);
    check(node.sort, 'a type stands where a term belongs');
    return node;
  }

  readonly type = (reference: unknown): Type => underBinders(this.anyType(reference), []);
  readonly term = (reference: unknown, binders: Type[] = []): Term => underBinders(this.anyTerm(reference), binders);
  readonly types = (value: unknown): Type[] => list(value, this.type);
  readonly terms = (value: unknown): Term[] => list(value, this.term);

  /** Variables that the statement declares, and so prints. */
  variables(value: unknown): Term[] {
    const variables = this.terms(value);
    for (const { kind, label } of variables) if (kind === 'variable') valueName(label);
    return variables;
  }

  cases<Leaf>(value: unknown, leaf: Reader<Leaf>): Cases<Leaf> {
    if (typeof value !== 'object' || value === null) return { leaf: leaf(value) };
    const match = record(value, ['scrutinee', 'branches']);
    return {
      scrutinee: this.term(match.scrutinee),
      branches: list(match.branches, (each) => {
        const branch = record(each, ['variables', 'body']);
        return { variables: this.variables(branch.variables), body: this.cases(branch.body, leaf) };
      }),
    };
  }
}

/** The first binder of a node has the sort of its first type, and an arrow's second binder that of its second. */
function checkBinders(kind: Node['kind'], types: Type[], terms: Term[]): void {
  const checkUnder = (body: Node, count: number): void => {
    if (count > 0) checkBoundSorts(body, types.slice(0, count).map(erase).reverse());
  };
  for (const [i, type] of types.entries()) checkUnder(type, bindersOverType(kind, i));
  for (const [i, term] of terms.entries()) checkUnder(term, bindersOverTerm(kind, i));
}

function underBinders<N extends Node>(node: N, binders: Type[]): N {
  check(node.loose <= binders.length, 'a bound variable stands outside its binder');
  if (node.loose > 0) checkBoundSorts(node, binders);
  return node;
}
