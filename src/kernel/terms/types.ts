import { spend } from '../limits.js';
import { check, Refusal } from '../refusal.js';
import { type Datatype, intern, type Node, recall, type Term, type Type, traverse } from './node.js';
import { Rational } from './rational.js';

const BASES = ['int', 'bool', 'real', 'string', 'char', 'float', 'exn'];
const CELLS = ['ref', 'array', 'exception'];

export function base(name: string): Type {
  check(BASES.includes(name), 'there is no such base type');
  return intern('base', { label: name }, undefined);
}

export const INT = base('int');
export const BOOL = base('bool');
export const REAL = base('real');
export const STRING = base('string');
export const EXN = base('exn');
export const UNIT = product([]);
export const TRUE = intern<Term>('and', {}, BOOL);
export const FALSE = intern<Term>('or', {}, BOOL);
export const ZERO = intern<Term>('sum', { numbers: [Rational.zero] }, INT);

/** A type variable. Its name starts with a quote. */
export function parameter(name: string): Type {
  return intern('parameter', { label: name }, undefined);
}

/** Reals and ghost functions live in the logic alone: no program value is one, or holds one. */
export function checkValueTypes(types: readonly Type[]): void {
  spend(1 + types.length);
  check(
    types.every((type) => type !== REAL && type.kind !== 'mapping' && type.kind !== 'predicate'),
    'a real or a ghost function cannot be part of a value',
  );
}

export function product(types: readonly Type[]): Type {
  checkValueTypes(types);
  check(types.length !== 1, 'a tuple cannot have exactly one part');
  return intern('product', { types }, undefined);
}

/**
 * Something made at run time that values of type `contents` go into and come out of: a reference, an array, or an
 * exception's constructor. A term stands for which one it is, and never for what it holds.
 */
export function cell(name: string, contents: Type): Type {
  check(CELLS.includes(name), 'there is no such kind of cell');
  checkValueTypes([contents]);
  return intern('cell', { label: name, types: [contents] }, undefined);
}

/** What a type says of the functions that its datatype declares: see charges.ts. One that is left out is 0. */
export interface Charges {
  cost: Term;
  length: Term;
  step: Term;
}

export function chargesOf({ terms: [cost = ZERO, length = ZERO, step = ZERO] }: Pick<Type, 'terms'>): Charges {
  return { cost, length, step };
}

export function data(datatype: Datatype, types: readonly Type[], charges?: Charges): Type {
  checkValueTypes(types);
  check(types.length === datatype.parameters.length, `${datatype.name} has another number of type parameters`);
  const terms = charges ? [charges.cost, charges.length, charges.step] : [];
  for (const term of terms) checkSort(term, REAL);
  if (terms[1] === ZERO && terms[2] === ZERO) terms.length = terms[0] === ZERO ? 0 : 1;
  check(terms.length === 0 || holdsFunctions(datatype), `${datatype.name} declares no function to charge for`);
  return intern('data', { symbol: datatype, types, terms }, undefined);
}

/** Whether a node that passes `test` occurs in `roots`, or in the fields of a datatype that those lead to. */
export function reaches(roots: readonly Type[], test: (node: Node) => boolean): boolean {
  const types = new Set(roots);
  let found = false;
  for (const type of types) {
    traverse(type, (node) => {
      found ||= test(node);
      if (!found && node.kind === 'data') for (const field of fieldsOf(node.symbol as Datatype)) types.add(field);
      return !found;
    });
  }
  return found;
}

export const isArrow = ({ kind }: Node): boolean => kind === 'arrow';
export const isForall = ({ kind }: Node): boolean => kind === 'forall';
export const isCell = ({ kind }: Node): boolean => kind === 'cell';

export function fieldsOf({ constructors }: Datatype): Type[] {
  const types = constructors.flatMap(({ fields }) => fields);
  spend(4 * (constructors.length + types.length));
  return types;
}

const holders = new WeakSet<Datatype>();

export function holdsFunctions(datatype: Datatype): boolean {
  if (!holders.has(datatype) && reaches(fieldsOf(datatype), isArrow)) holders.add(datatype);
  return holders.has(datatype);
}

/** The sort of a ghost function from `domain` to the reals. */
export function mapping(domain: Type): Type {
  checkValueTypes([domain]);
  return intern('mapping', { types: [erase(domain)] }, undefined);
}

/** The sort of a ghost function from `domain` to the booleans. */
export function predicate(domain: Type): Type {
  return intern('predicate', { types: mapping(domain).types }, undefined);
}

/** `(x : argument | requires) -[need => left]-> (y : result | ensures)` */
export interface Arrow {
  /** Names for x and y, for printing only: `xs r`, `_ r`, or with tuples `(a,b) _`. */
  label: string;
  argument: Type;
  /** These three are under the binder x. */
  requires: Term;
  need: Term;
  result: Type;
  /** These two are under x and then y. */
  ensures: Term;
  left: Term;
}

export function arrow({ label, argument, requires, need, result, ensures, left }: Arrow): Type {
  checkValueTypes([argument, result]);
  for (const fact of [requires, ensures]) checkSort(fact, BOOL);
  for (const potential of [need, left]) checkSort(potential, REAL);
  return intern('arrow', { label, types: [argument, result], terms: [requires, need, ensures, left] }, undefined);
}

export function arrowParts({ label, types, terms }: Pick<Type, 'label' | 'types' | 'terms'>): Arrow {
  const [requires, need, ensures, left] = terms;
  return { label, argument: types[0], result: types[1], requires, need, ensures, left };
}

/** `argument -> result`, which costs nothing and states nothing. It is also the sort of every such function. */
export function plainArrow(argument: Type, result: Type): Type {
  return arrow({ label: '_ _', argument, result, requires: TRUE, need: ZERO, ensures: TRUE, left: ZERO });
}

/** `forall (name : sort | fact). body`, with `fact` and `body` under the binder. */
export function forall(name: string, sort: Type, fact: Term, body: Type): Type {
  checkSort(fact, BOOL);
  check(body.kind === 'arrow' || body.kind === 'forall', 'only a function can take a ghost');
  return intern('forall', { label: name, types: [erase(sort), body], terms: [fact] }, undefined);
}

/** The sort of a type's values: the type without its potentials, facts and ghosts. */
export function erase(root: Type): Type {
  return root.height === 0 ? root : recall('erase', [root], () => erasedAnew(root));
}

function erasedAnew(root: Type): Type {
  const erased = new Map<Type, Type>();
  const visit = (type: Type): Type => {
    spend(3);
    if (type.height === 0 || type.kind === 'mapping' || type.kind === 'predicate') return type;
    const sort = erased.get(type) ?? rebuild(type, type.types.map(visit));
    erased.set(type, sort);
    return sort;
  };
  const rebuild = (type: Type, sorts: Type[]): Type => {
    if (type.kind === 'forall') return sorts[1];
    if (type.kind === 'arrow') return plainArrow(sorts[0], sorts[1]);
    if (type.terms.length === 0 && sorts.every((sort, i) => sort === type.types[i])) return type;
    if (type.kind === 'cell') return cell(type.label, sorts[0]);
    return type.kind === 'product' ? product(sorts) : data(type.symbol as Datatype, sorts);
  };
  return visit(root);
}

/** An integer may stand where a real is wanted, and nothing else may stand for anything else. */
export function checkSort(term: Term, sort: Type): void {
  if (term.sort !== sort && !(term.sort === INT && sort === REAL)) {
    throw new Refusal('a term has the wrong sort', 'invalid', { expected: sort, found: term.sort });
  }
}

export function isNumeric(term: Term): boolean {
  return term.sort === INT || term.sort === REAL;
}
