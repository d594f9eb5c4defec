import { subterms } from '../arith/subterms.js';
import type { Lemma } from '../kernel/certificate.js';
import type { Condition, Position } from '../kernel/judgment.js';
import type { Datatype, Measure, Term, Type } from '../kernel/node.js';
import { substitute } from '../kernel/substitution.js';
import { construct, fieldTypes, tuple, variable } from '../kernel/terms.js';
import type { Conjecture } from './lemma-induction.js';
import type { LemmaLibrary } from './lemma-library.js';

export type LemmaOutcome = { lemmas: Lemma[] } | { failed: Condition };

/** A nested datatype can hold ever larger sorts. */
const MOST_SORTS = 16;

/** The indices of the variables to try induction on, first those that measures go through. */
function inductionVariables({ variables, fact }: Conjecture): number[] {
  const applications = [...subterms(fact)].filter(({ kind }) => kind === 'measure');
  const merit = (i: number): number =>
    applications.filter(({ symbol, terms }) => terms[(symbol as Measure).decreasing] === variables[i]).length;
  const indices = [...variables.keys()].filter((i) => variables[i].sort.kind === 'data');
  return indices.sort((a, b) => merit(b) - merit(a));
}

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
 * A program cannot state lemmas that are proved together, which mutual and nested datatypes need. So for each sort on
 * the way back to that of the induction, such as the children of a rose tree, this adds the statement about a tree
 * with those children, to be proved by induction on them.
 */
function withCompanions(statement: Conjecture & { on: number }): Conjecture[] {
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

/** Proves a lemma that a program states. If it fails, so does the case given, of the likeliest induction. */
export function proveStated(library: LemmaLibrary, statement: Conjecture, at: Position): LemmaOutcome {
  const candidates = inductionVariables(statement);
  const direct = library.prove([statement], at, candidates.length > 0 ? 'quick' : 'full');
  if (Array.isArray(direct)) return { lemmas: direct };
  const failures: Condition[] = [];
  for (const on of candidates) {
    const outcome = library.prove([{ ...statement, on }], at, 'full');
    if (Array.isArray(outcome)) return { lemmas: outcome };
    failures.push(outcome.failed);
    const group = withCompanions({ ...statement, on });
    const together = group.length > 1 ? library.prove(group, at, 'full') : undefined;
    if (Array.isArray(together)) return { lemmas: together };
  }
  return { failed: failures[0] ?? direct.failed };
}
