import { children, namesUsed, subexpressions } from '../../elaborate/children.js';
import type { Core } from '../../elaborate/core.js';
import type { Constructor, Datatype, Type } from '../../kernel/terms/node.js';
import { BOOL, INT, reaches } from '../../kernel/terms/types.js';
import { isArray } from '../../search/terms/array-lengths.js';
import { asCall, type Binding, parametersOf, recursiveCalls, spineOf } from '../code/calls.js';
import { Family, isList, principalOf } from '../sizes/family.js';

/** Reads off the code whether its cost may be amortized, since finding out takes long. */

/** What potential may be saved in: the shapes of trees, or the counters of a structure. */
export type Savings = 'shapes' | 'counters';

/** The field of a constructor that a value was found in. */
interface Place {
  tag: Constructor;
  index: number;
}

type Construction = Core & { kind: 'construct' };

const families = new WeakMap<Datatype, Family>();

function familyOf(datatype: Datatype): Family {
  const family = families.get(datatype) ?? new Family(principalOf(datatype), () => undefined);
  families.set(datatype, family);
  return family;
}

/** Whether a value of `sort` may have an invariant that relates its parts, as a record with a count or a pair of lists has. */
export function holdsCounters(sort: Type): boolean {
  if (sort.kind !== 'data') return sort === INT || sort.kind === 'product' || isArray(sort);
  const datatype = sort.symbol as Datatype;
  return !familyOf(datatype).isRecursive && datatype.constructors.some(({ fields }) => fields.length > 0);
}

/** Whether `sort` is one of those that the binary tree, or the rose tree, `datatype` is made of. */
function isSubtree(sort: Type, datatype: Datatype): boolean {
  const family = familyOf(datatype);
  return family.alternatives.some((each) => each.children.length === 2) && family.locate(sort) !== undefined;
}

/** What is below the `fun`s at the front of `e`. */
export function bodyOf(e: Core): Core {
  return e.kind === 'fun' ? bodyOf(e.body) : e;
}

function isTree(sort: Type): boolean {
  const inner = isList(sort) ? sort.types[0] : sort;
  return inner.kind === 'data' && isSubtree(sort, inner.symbol as Datatype);
}

/** The variables in `roots` that name a field which a match has found, and their places. */
function placesIn(roots: readonly Core[]): Map<Core, Place> {
  const found = new Map<Core, Place>();
  const named = new Map<string, Place | undefined>();
  const pending: (Core | (() => unknown))[] = [...roots];
  const fieldIn = (e: Core): Core => (e.kind === 'match' && e.branches.length === 1 ? e.branches[0].body : e);
  for (let e = pending.pop(); e; e = pending.pop()) {
    if (typeof e === 'function') e();
    else if (e.kind === 'variable') {
      const place = named.get(e.name);
      if (place) found.set(e, place);
    } else if (e.kind === 'let') {
      const { name, bound } = e;
      pending.push(e.body, () => named.set(name, found.get(fieldIn(bound))), bound);
    } else if (e.kind === 'match') {
      for (const { tag, names, body } of e.branches)
        pending.push(body, () => names.map((name, index) => named.set(name, { tag, index })));
      pending.push(e.scrutinee);
    } else pending.push(...children(e));
  }
  return found;
}

/** What `all` construct, also through a function that only puts its arguments into a constructor, in order. */
function constructionsIn(all: readonly Core[]): Construction[] {
  const builders = new Map<string, Construction>();
  for (const { name, bound } of all.flatMap((e) => (e.kind === 'fix' ? e.bindings : []))) {
    const [parameters, body] = [parametersOf(bound), bodyOf(bound)];
    const isParameter = (part: Core, i: number): boolean =>
      part.kind === 'variable' && part.name === parameters[i]?.label;
    if (body.kind === 'construct' && body.parts.every(isParameter)) builders.set(name, body);
  }
  return all.flatMap((e) => {
    const { name = '', args = [] } = asCall(e) ?? {};
    const built = builders.get(name);
    return e.kind === 'construct' ? [e] : built?.parts.length === args.length ? [{ ...built, parts: args }] : [];
  });
}

/** Whether a subtree is put back in another place than it was found in, as a rotation or a link does. */
function restructures({ tag, parts, sort }: Construction, places: ReadonlyMap<Core, Place>): boolean {
  const isMoved = (part: Core, i: number): boolean => {
    const place = places.get(part);
    return place !== undefined && (place.tag !== tag || place.index !== i) && isTree(part.sort);
  };
  return parts.some(isMoved) && isTree(sort);
}

/** Whether `e` compares integers, none of which is an element of a list, a tree or an array. */
function comparesCounters(e: Core, places: ReadonlyMap<Core, Place>): boolean {
  if (e.kind !== 'operate' || e.sort !== BOOL || e.parts.length !== 2 || e.parts[0].sort !== INT) return false;
  const isElement = (part: Core): boolean =>
    part.sort === INT &&
    ((places.get(part)?.tag.datatype.constructors.length ?? 1) > 1 ||
      (part.kind === 'operate' && part.operator === 'Array.get'));
  return !subexpressions(e).some(isElement);
}

/** Whether `e` decides by counters whether to do some work, and not whether a recursion goes on. */
function worksNowAndThen(e: Core, places: ReadonlyMap<Core, Place>, recursive: ReadonlySet<Core>): boolean {
  if (e.kind !== 'if' || !subexpressions(e.condition).some((part) => comparesCounters(part, places))) return false;
  const branches = [e.whenTrue, e.whenFalse].map(subexpressions);
  const inner = new Set(branches.flat().flatMap((part) => (part.kind === 'fix' ? selfUses(part.bindings) : [])));
  const [a, b] = branches.map((all) => all.some((part) => recursive.has(part) && !inner.has(part)));
  return a === b && branches.flat().some(({ kind }) => kind === 'apply');
}

/** Each use of one of `bindings` inside them. */
function selfUses(bindings: readonly Binding[]): Core[] {
  const isOwn = (e: Core): boolean => e.kind === 'variable' && bindings.some(({ name }) => name === e.name);
  return bindings.flatMap(({ bound }) => subexpressions(bound).filter(isOwn));
}

function decidesByCounters(
  groups: readonly (readonly Binding[])[],
  all: readonly Core[],
  places: ReadonlyMap<Core, Place>,
): boolean {
  const local = all.flatMap((e) => (e.kind === 'fix' ? [e.bindings] : []));
  const recursive = new Set([...groups, ...local].flatMap(selfUses));
  const testsField = (e: Core): boolean =>
    comparesCounters(e, places) && subexpressions(e).some((part) => part.sort === INT && places.has(part));
  return all.some((e) => testsField(e) || worksNowAndThen(e, places, recursive));
}

/** Whether `group` could give `savingsIn` a reason, were it copied into a caller at any types. */
export function mayHint(group: readonly Binding[]): boolean {
  const roots = group.map(({ bound }) => bound);
  const all = roots.flatMap(subexpressions);
  const hasTrees = reaches([...new Set(all.map(({ sort }) => sort))], (node) => node.kind === 'data' && isTree(node));
  return hasTrees || decidesByCounters([group], all, placesIn(roots));
}

/** What the definitions of `groups` may save potential in, the quickest to try first. */
export function savingsIn(groups: readonly (readonly Binding[])[]): Savings[] {
  const roots = groups.flatMap((group) => group.map(({ bound }) => bound));
  const [all, places] = [roots.flatMap(subexpressions), placesIn(roots)];
  const counts = all.some((e) => e.kind === 'operate' && e.operator === '+');
  return [
    ...(counts && decidesByCounters(groups, all, places) ? ['counters' as const] : []),
    ...(constructionsIn(all).some((e) => restructures(e, places)) ? ['shapes' as const] : []),
  ];
}

/**
 * The functions among `groups` that may do an operation on a tree many times over, or call one that does. A recursion
 * into subtrees is one operation, unless `walksToo`.
 */
export function repeatersIn(groups: readonly (readonly Binding[])[], walksToo: boolean): Set<Core> {
  const bindings = groups.flat();
  const found = new Set<Binding>();
  for (const group of groups) {
    const places = placesIn(group.map(({ bound }) => bound));
    const isPart = (arg: Core): boolean => {
      const datatype = places.get(arg)?.tag.datatype;
      return arg.kind === 'tuple'
        ? arg.parts.some(isPart)
        : datatype !== undefined && isTree(arg.sort) && (isList(arg.sort) || isSubtree(arg.sort, datatype));
    };
    const callsOther = group.some(({ bound }) =>
      subexpressions(bound).some(
        (e) => e.kind === 'variable' && e.sort.kind === 'arrow' && !group.some(({ name }) => name === e.name),
      ),
    );
    if (callsOther && recursiveCalls(group).some(({ args }) => walksToo || !args.some(isPart)))
      for (const binding of group) found.add(binding);
  }
  const uses = new Map(bindings.map((binding) => [binding, namesUsed(binding.bound)]));
  for (const { name } of found) for (const user of bindings) if (uses.get(user)?.has(name)) found.add(user);
  return new Set([...found].map(({ bound }) => bound));
}

/**
 * The functions among `groups` that call nothing, and of which sizes cannot say enough: a test on counters, or one that
 * looks into a subtree, as a rotation does. If it `takesAll`, any that gives a tree.
 */
export function helpersIn(groups: readonly (readonly Binding[])[], savings: Savings, takesAll: boolean): Set<Core> {
  const isHelper = (bound: Core): boolean => {
    const [inside, { result }] = [subexpressions(bound), spineOf(bound.sort)];
    if (inside.some(({ kind }) => kind === 'apply')) return false;
    if (savings === 'counters') return result === BOOL;
    const places = placesIn([bound]);
    const looksInto = (e: Core): boolean => e.kind === 'match' && places.has(e.scrutinee) && isTree(e.scrutinee.sort);
    return result === BOOL
      ? inside.some((e) => isTree(e.sort))
      : isTree(result) && (takesAll || inside.some(looksInto));
  };
  return new Set(groups.flat().flatMap(({ bound }) => (isHelper(bound) ? [bound] : [])));
}
