import { matchSort, withComponents } from '../../kernel/logic/induction.js';
import { plus } from '../../kernel/terms/arithmetic.js';
import type { Cases, Constructor, Datatype, Measure, Term, Type } from '../../kernel/terms/node.js';
import { instantiate, substitute } from '../../kernel/terms/substitution.js';
import { fieldTypes, measure, variable } from '../../kernel/terms/terms.js';
import { data, erase, INT, product, REAL } from '../../kernel/terms/types.js';
import { FreshNames, nameFor } from '../code/names.js';

/** A datatype whose recursion passes through more sorts than this is not regular: its children are of other sorts. */
const MOST_SORTS = 60;

export function isList(sort: Type): boolean {
  return sort.kind === 'data' && sort.symbol?.name === 'list';
}

/** One constructor of one member of a family. */
export interface Alternative {
  member: Type;
  tag: Constructor;
  variables: Term[];
  /** The fields, and components of fields, that belong to the family. */
  children: Term[];
}

/** The value of a measure at one constructor, given a way to apply the measure to a child. */
export type Equation = (alternative: Alternative, ofChild: (child: Term) => Term) => Term;

function dataWithin(sort: Type): Type[] {
  if (sort.kind === 'product') return sort.types.flatMap(dataWithin);
  return sort.kind === 'data' ? [erase(sort)] : [];
}

function successors(sort: Type): Type[] {
  return (sort.symbol as Datatype).constructors.flatMap((tag) => fieldTypes(tag, sort).flatMap(dataWithin));
}

function reachableFrom(root: Type): Set<Type> | undefined {
  const found = new Set(successors(root));
  for (const sort of found) {
    if (found.size > MOST_SORTS || sort.height > root.height + MOST_SORTS / 6) return undefined;
    for (const next of successors(sort)) found.add(next);
  }
  return found;
}

/** The sort among `sorts` that has `record` as the only field of one of its constructors, as in `Node of { … }`. */
function holderOf(record: Type, sorts: Iterable<Type>): Type | undefined {
  const tagsOf = (sort: Type): Constructor[] => (sort.symbol as Datatype).constructors;
  const holds = (sort: Type): boolean =>
    tagsOf(sort).some((tag) => tag.fields.length === 1 && erase(fieldTypes(tag, sort)[0]) === record);
  return tagsOf(record).length === 1 ? [...sorts].find((sort) => tagsOf(sort).length > 1 && holds(sort)) : undefined;
}

/** The datatype to measure values of `datatype` by: itself, unless it only holds the fields of another one's nodes. */
export function principalOf(datatype: Datatype): Datatype {
  const root = data(datatype, datatype.parameters);
  const below = reachableFrom(root);
  const holder = below?.has(root) ? holderOf(root, below) : undefined;
  return holder?.types.every(({ kind }) => kind === 'parameter') ? (holder.symbol as Datatype) : datatype;
}

/** A datatype together with the sorts through which it contains itself, such as a rose tree and its lists. */
export class Family {
  readonly parameters: readonly Type[];
  readonly members: Type[];
  /** The members that only hold the fields of another's node, and so are no nodes themselves. */
  readonly records: Type[];
  readonly alternatives: Alternative[];
  readonly isRecursive: boolean;
  readonly isRegular: boolean;

  constructor(datatype: Datatype, fieldName: (tag: Constructor, index: number) => string | undefined) {
    const root = data(datatype, datatype.parameters);
    const below = reachableFrom(root);
    this.parameters = datatype.parameters;
    this.isRegular = below !== undefined;
    this.isRecursive = below?.has(root) ?? successors(root).some(({ symbol }) => symbol === datatype);
    const others = [...(this.isRecursive && below ? below : [])].filter((sort) => sort !== root);
    this.members = [root, ...others.filter((sort) => reachableFrom(sort)?.has(root))];
    this.records = this.members.slice(1).filter((member) => holderOf(member, this.members));
    this.alternatives = this.members.flatMap((member) =>
      (member.symbol as Datatype).constructors.map((tag) => {
        const names = new FreshNames(['p', nameFor(member)]);
        const variables = fieldTypes(tag, member).map((type, i) => {
          const wish = isList(member) ? ['x', 'rest'][i] : (fieldName(tag, i) ?? nameFor(type));
          return variable(names.take(wish), type);
        });
        const children = variables
          .flatMap(withComponents)
          .filter(({ sort }) => (below ? this.members.includes(sort) : sort.symbol === datatype));
        return { member, tag, variables, children };
      }),
    );
  }

  /** How many nodes or lists are directly below one node. */
  widthOf({ children }: Alternative): number {
    const inside = ({ sort }: Term): Alternative | undefined =>
      this.records.includes(sort) ? this.alternatives.find(({ member }) => member === sort) : undefined;
    return children.map(inside).reduce((width, record) => width + (record?.children.length ?? 1), 0);
  }

  /** The place among the members of the one that `sort` is an instance of, and the types for the parameters. */
  locate(sort: Type): [index: number, types: Type[]] | undefined {
    for (const [index, member] of this.members.entries()) {
      const types = member.symbol === sort.symbol && matchSort(this.parameters, member, sort);
      if (types) return [index, types];
    }
    return undefined;
  }

  /** One measure for each member. `summand`, if given, is a function that each takes first. */
  define(names: string[], equation: Equation, summand: Term | undefined, isWhole: boolean): Measure[] {
    const leading = summand ? [summand] : [];
    const group = this.members.map(
      (member, i): Measure => ({
        name: names[i],
        typeParameters: this.parameters,
        parameters: [...leading, variable(nameFor(member), member)],
        result: isWhole ? INT : REAL,
        decreasing: leading.length,
        body: { leaf: plus() },
      }),
    );
    const ofChild = (child: Term): Term =>
      this.isRegular
        ? measure(group[this.members.indexOf(child.sort)], this.parameters, [...leading, child])
        : measure(group[0], child.sort.types, [child]);
    for (const [i, symbol] of group.entries()) {
      const own = this.alternatives.filter(({ member }) => member === this.members[i]);
      const branches = own.map((each) => ({ variables: each.variables, body: { leaf: equation(each, ofChild) } }));
      symbol.body = { scrutinee: symbol.parameters[leading.length], branches };
    }
    return group;
  }

  /** Whether `written` already is the measure that `equation` defines on a family of one sort. */
  isDefinedBy(written: Measure, equation: Equation, summand: Term | undefined): boolean {
    const leading = summand ? [summand] : [];
    const { typeParameters, parameters, body } = written;
    const sorts = (terms: readonly Term[]): Type => product([terms[terms.length - 1].sort, INT]);
    const whole = variable('%whole', this.members[0]);
    const fits =
      this.isRegular && this.members.length === 1 && parameters.length === leading.length + 1 && 'branches' in body;
    const types = fits && matchSort(typeParameters, sorts(parameters), sorts([whole]));
    if (!types || body.scrutinee !== parameters[leading.length]) return false;
    const atTypes = (term: Term): Term => instantiate(term, typeParameters, types);
    if (summand && atTypes(parameters[0]).sort !== summand.sort) return false;
    const agrees = (alternative: Alternative, variables: readonly Term[], cases: Cases<Term>): boolean => {
      const names = [...parameters.slice(0, -1), ...variables].map(atTypes);
      const wanted = equation(alternative, (child) => measure(written, types, [...leading, child]));
      return (
        'leaf' in cases && substitute(atTypes(cases.leaf), names, [...leading, ...alternative.variables]) === wanted
      );
    };
    return body.branches.every((branch, i) => agrees(this.alternatives[i], branch.variables, branch.body));
  }
}
