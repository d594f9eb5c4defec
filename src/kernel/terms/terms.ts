import { check } from '../refusal.js';
import { charged, chargesInside } from './charges.js';
import { type Constructor, intern, type Measure, type Term, type Type } from './node.js';
import { instantiate, open } from './substitution.js';
import { BOOL, cell, checkSort, erase, INT, mapping, parameter, predicate, product, REAL, STRING } from './types.js';

export function variable(name: string, type: Type): Term {
  const sort = erase(type);
  return intern('variable', { label: name, types: [sort] }, sort);
}

/** The variable of the binder that is `index` binders further out. */
export function bound(index: number, type: Type): Term {
  const sort = erase(type);
  return intern('bound', { label: String(index), types: [sort] }, sort);
}

export function tuple(terms: readonly Term[]): Term {
  return intern('tuple', { terms }, product(terms.map((term) => term.sort)));
}

export function project(term: Term, index: number): Term {
  check(term.sort.kind === 'product' && index < term.sort.types.length, 'there is no such part of a tuple');
  if (term.kind === 'tuple') return term.terms[index];
  return intern('project', { label: String(index), terms: [term] }, term.sort.types[index]);
}

/** The types of a constructor's fields in a value of `type`. */
export function fieldTypes(tag: Constructor, type: Type): Type[] {
  check(type.symbol === tag.datatype, `${tag.name} is a constructor of another type`);
  return tag.fields.map((field) => {
    const instance = instantiate(field, tag.datatype.parameters, type.types);
    return type.terms.length === 0 ? instance : charged(instance, chargesInside(tag, type), field);
  });
}

function checkArguments(name: string, terms: readonly Term[], types: readonly Type[]): void {
  check(terms.length === types.length, `${name} has another number of arguments`);
  for (let i = 0; i < terms.length; i++) checkSort(terms[i], erase(types[i]));
}

export function construct(tag: Constructor, type: Type, terms: readonly Term[]): Term {
  const sort = erase(type);
  checkArguments(tag.name, terms, fieldTypes(tag, sort));
  return intern('construct', { symbol: tag, types: [sort], terms }, sort);
}

/** A field of `term` if `tag` built it, and otherwise some value of which nothing is known. */
export function field(tag: Constructor, index: number, term: Term): Term {
  const type = fieldTypes(tag, term.sort)[index];
  check(type, `${tag.name} has no such field`);
  if (term.kind === 'construct' && term.symbol === tag) return term.terms[index];
  return intern('field', { label: String(index), symbol: tag, terms: [term] }, erase(type));
}

export function measure(symbol: Measure, typeArguments: readonly Type[], terms: readonly Term[]): Term {
  const types = typeArguments.map(erase);
  const atInstance = (sort: Type): Type => instantiate(sort, symbol.typeParameters, types);
  const sorts = symbol.parameters.map((parameter) => atInstance(parameter.sort));
  checkArguments(symbol.name, terms, sorts);
  return intern('measure', { symbol, types, terms }, atInstance(symbol.result));
}

/** `fun (x : domain) -> body`, with `body` under the binder. `fun x -> p x` is `p`. */
export function lambda(domain: Type, body: Term): Term {
  if (body.sort !== BOOL) checkSort(body, REAL);
  const sort = body.sort === BOOL ? predicate(domain) : mapping(domain);
  const argument = bound(0, domain);
  const callee = body.kind === 'apply' && body.terms[1] === argument ? body.terms[0] : undefined;
  if (callee?.kind === 'variable' || callee?.kind === 'bound') return open(callee, [argument]);
  return intern('lambda', { types: sort.types, terms: [body] }, sort);
}

export function apply(callee: Term, argument: Term): Term {
  const isTest = callee.sort.kind === 'predicate';
  checkSort(callee, (isTest ? predicate : mapping)(argument.sort));
  if (callee.kind === 'lambda') return open(callee.terms[0], [argument]);
  return intern('apply', { terms: [callee, argument] }, isTest ? BOOL : REAL);
}

/** A measure with no cases, so only its axiom and the rules say anything of it. */
function builtInLength(name: string, value: Term, typeParameters: readonly Type[]): Measure {
  const body = { scrutinee: value, branches: [] };
  return { name, typeParameters, parameters: [value], result: INT, decreasing: 0, body };
}

const ANY_ARRAY = cell('array', parameter("'a"));

/** The number of bytes in a string, and of elements in an array. Neither ever changes. */
export const STRING_LENGTH = builtInLength('String.length', variable('s', STRING), []);
export const ARRAY_LENGTH = builtInLength('Array.length', variable('a', ANY_ARRAY), ANY_ARRAY.types);

export function stringLength(text: Term): Term {
  return measure(STRING_LENGTH, [], [text]);
}

export function arrayLength(array: Term): Term {
  return measure(ARRAY_LENGTH, array.sort.types, [array]);
}
