import { subterms } from '../../arith/algebra/subterms.js';
import { matchSort } from '../../kernel/logic/induction.js';
import type { Datatype, Measure, Term, Type } from '../../kernel/terms/node.js';
import { instantiate, substitute } from '../../kernel/terms/substitution.js';
import { construct, fieldTypes, measure, tuple, variable } from '../../kernel/terms/terms.js';
import type { Conjecture } from './induction.js';

/** A program cannot state lemmas that are proved together, which mutual and nested datatypes need. These guess them. */

type Inductive = Conjecture & { on: number };

/** A nested datatype can hold ever larger sorts. */
const MOST_SORTS = 16;

/** A way to put a value of a new sort into a value of the sort that the induction is on. */
interface Wrapping {
  inner: Term;
  whole: Term;
  variables: Term[];
}

/** The values that have `hole` for one of their parts, and new variables for the others. */
function wrappingsOf({ inner: hole, whole, variables }: Wrapping): Wrapping[] {
  const { sort } = hole;
  const fresh = (types: readonly Type[]): Term[] => types.map((type, i) => variable(`${hole.label}%${i + 1}`, type));
  const tags = sort.kind === 'data' ? (sort.symbol as Datatype).constructors : [];
  const shapes = sort.kind === 'product' ? [tuple(fresh(sort.types))] : [];
  shapes.push(...tags.map((tag) => construct(tag, sort, fresh(fieldTypes(tag, sort)))));
  return shapes
    .sort((a, b) => a.terms.length - b.terms.length)
    .flatMap((shape) =>
      shape.terms.map((inner) => ({
        inner,
        whole: substitute(whole, [hole], [shape]),
        variables: [...variables.filter((other) => other !== hole), ...shape.terms],
      })),
    );
}

/**
 * Adds, for each sort on the way back to that of the induction, such as the children of a rose tree, the statement
 * about a tree with those children.
 */
export function withWrappings(statement: Inductive): Inductive[] {
  const { name, variables, fact, on } = statement;
  const root = variables[on];
  const bySort = new Map<Type, Wrapping>([[root.sort, { inner: root, whole: root, variables: [root] }]]);
  const holders = new Map<Type, Type[]>();
  for (const [sort, wrapping] of bySort) {
    for (const next of wrappingsOf(wrapping)) {
      holders.set(next.inner.sort, [...(holders.get(next.inner.sort) ?? []), sort]);
      if (!bySort.has(next.inner.sort) && bySort.size < MOST_SORTS) bySort.set(next.inner.sort, next);
    }
  }
  const leadingBack = new Set([root.sort]);
  for (const sort of leadingBack) for (const holder of holders.get(sort) ?? []) leadingBack.add(holder);
  const wrappings = [...bySort].filter(([sort]) => sort.kind === 'data' && leadingBack.has(sort));
  return wrappings.map(([, wrapping], i) => {
    if (i === 0) return statement;
    const own = [...wrapping.variables, ...variables.filter((other) => other !== root)];
    const companion = {
      variables: own,
      fact: substitute(fact, [root], [wrapping.whole]),
      on: own.indexOf(wrapping.inner),
    };
    return { ...statement, name: `${name}%${i}`, ...companion };
  });
}

/** The application of a member of the same group as `call` to `part`, with the other arguments of `call`. */
function siblingCall(call: Term, group: readonly Measure[], part: Term): Term | undefined {
  const others = call.terms.toSpliced((call.symbol as Measure).decreasing, 1);
  for (const member of group) {
    const { typeParameters, parameters, decreasing, result } = member;
    const types = matchSort(typeParameters, parameters[decreasing].sort, part.sort);
    if (!types || parameters.length !== call.terms.length || result !== call.sort) continue;
    const terms = others.toSpliced(decreasing, 0, part);
    const fits = parameters.every(({ sort }, i) => instantiate(sort, typeParameters, types) === terms[i].sort);
    if (fits) return measure(member, types, terms);
  }
  return undefined;
}

/** Adds, for each sort on the way back, the same statement about the measures that were defined together with its own. */
export function withSiblings(statement: Inductive, groups: ReadonlyMap<Measure, readonly Measure[]>): Conjecture[] {
  const { variables, fact, on } = statement;
  const isOnRoot = ({ kind, symbol, terms }: Term): boolean =>
    kind === 'measure' && terms[(symbol as Measure).decreasing] === variables[on];
  const calls = [...subterms(fact)].filter((term) => term.loose === 0 && isOnRoot(term));
  const companions = withWrappings(statement)
    .slice(1)
    .flatMap((wrapped): Conjecture[] => {
      const part = wrapped.variables[wrapped.on];
      const siblings = calls.flatMap((call) => siblingCall(call, groups.get(call.symbol as Measure) ?? [], part) ?? []);
      const said = siblings.length === calls.length ? substitute(fact, calls, siblings) : fact;
      return subterms(said).has(variables[on])
        ? []
        : [{ ...wrapped, variables: variables.with(on, part), fact: said, on }];
    });
  return [statement, ...companions];
}
