import { contains } from '../../arith/algebra/subterms.js';
import { isFailure } from '../../elaborate/children.js';
import type { Core } from '../../elaborate/core.js';
import type { Goal } from '../../kernel/rules/judgment.js';
import { max, minus, ONE, plus } from '../../kernel/terms/arithmetic.js';
import { storesFunctions, suspends } from '../../kernel/terms/charges.js';
import type { Context } from '../../kernel/terms/context.js';
import type { Datatype, Term, Type } from '../../kernel/terms/node.js';
import { instantiate, open } from '../../kernel/terms/substitution.js';
import { variable } from '../../kernel/terms/terms.js';
import { arrowParts, type Charges, chargesOf, data, erase, fieldsOf, ZERO } from '../../kernel/terms/types.js';
import { commonCharges, commonType, confined, covering, hasCosts, withParts } from '../terms/arrow-types.js';
import { holdsCells, roomyType } from '../terms/cell-types.js';
import { Elimination } from '../terms/elimination.js';
import { plainType } from '../terms/exact-types.js';
import { canEnd, isChargeable, withCharges } from '../terms/streams.js';
import { shapesOf, template, zeroOf } from '../terms/template.js';
import { derive, type Expectation } from './expressions.js';
import type { Search } from './search.js';

/** Finds the costs in type arguments: ML typing says that `'a` is a function, but not what it costs. */

/** The type that `e` will have, in the variables of the goal's context, found without keeping a derivation. */
export function preview(search: Search, { context, locals }: Goal, e: Core, outline?: Type): Type {
  const { isStray } = new Elimination(context, context);
  const known = search.previews.get(e);
  if (known && !isStray(known)) return known;
  const [derived] = search.rehearse(() =>
    derive(search, { context, locals, input: ZERO, reserve: undefined, expression: e }, { args: [], outline }),
  );
  const lastResort = (need: Term): Term =>
    template(
      shapesOf([need]).filter((shape) => !isStray(shape)),
      () => false,
    );
  const type = confined(derived.type, new Elimination(context, derived.context), lastResort);
  search.previews.set(e, type);
  return type;
}

/** A variable that stands for an argument not yet evaluated. It is in no context. */
export function placeholder(index: number, type: Type): Term {
  return variable(`%${index}`, type);
}

function below(type: Type): Type {
  return open(type.types[1], [placeholder(0, type.types[0])]);
}

/** Whether the type's own arguments may lie in a cell. */
function isStore({ kind, symbol }: Type): boolean {
  return kind === 'cell' || (kind === 'data' && fieldsOf(symbol as Datatype).some(holdsCells));
}

class Instantiation {
  /** For each parameter, the types of the values that flow into it, and the types that are asked of it. */
  private readonly supplied: Type[][];
  private readonly demanded: Type[][];
  /** For each parameter, the type that it has in a cell that is given, which nothing can change. */
  private readonly fixed: (Type | undefined)[] = [];

  private readonly scope: Elimination;

  constructor(
    context: Context,
    private readonly parameters: readonly Type[],
    private readonly sorts: readonly Type[],
  ) {
    this.scope = new Elimination(context, context);
    this.supplied = parameters.map(() => []);
    this.demanded = parameters.map(() => []);
  }

  matters(pattern: Type): boolean {
    const index = this.parameters.indexOf(pattern);
    return index >= 0 ? hasCosts(this.sorts[index]) : pattern.types.some((part) => this.matters(part));
  }

  match(pattern: Type, actual: Type, isSupplied: boolean, inCell = false): void {
    const index = this.parameters.indexOf(pattern);
    if (index >= 0) {
      // A type argument cannot speak of the argument of the function that returns it.
      const type = confined(actual, this.scope, () => ZERO);
      if (erase(type) !== this.sorts[index]) return;
      (isSupplied ? this.supplied : this.demanded)[index].push(type);
      if (inCell) this.fixed[index] ??= type;
    } else if (pattern.kind === 'forall') this.match(pattern.types[1], actual, isSupplied);
    else if (actual.kind === 'forall') this.match(pattern, below(actual), isSupplied);
    else if (pattern.kind === 'arrow') {
      this.match(pattern.types[0], actual.types[0], !isSupplied);
      this.match(pattern.types[1], below(actual), isSupplied);
    } else {
      for (const [i, part] of pattern.types.entries())
        this.match(part, actual.types[i], isSupplied, inCell || isStore(pattern));
    }
  }

  /** Other arguments go first, since a `fun` takes the types of its parameters from them. */
  matchArguments(search: Search, goal: Goal, pairs: [pattern: Type, argument: Core][]): void {
    const saysNothing = (e: Core): boolean => isFailure(e) || (e.kind === 'construct' && e.parts.length === 0);
    const relevant = pairs.filter(([pattern, e]) => this.matters(pattern) && !saysNothing(e));
    for (const [pattern, e] of relevant.sort(([, a], [, b]) => Number(a.kind === 'fun') - Number(b.kind === 'fun'))) {
      this.match(pattern, preview(search, goal, e, instantiate(pattern, this.parameters, this.types)), true);
    }
  }

  /** `types`, with room in those that `result` may keep in a new cell. */
  typesFor(search: Search, goal: Goal, result: Type): Type[] {
    const isStored = (parameter: Type): boolean =>
      contains(result, (node) => !node.sort && isStore(node) && contains(node, (part) => part === parameter));
    return this.types.map((type, i) =>
      this.fixed[i] || !isStored(this.parameters[i]) ? type : roomyType(search.environment.measures, goal, type),
    );
  }

  get types(): Type[] {
    return this.sorts.map((sort, i) => {
      const demanded = this.demanded[i].find((type) => type !== sort);
      return this.fixed[i] ?? demanded ?? (this.supplied[i].length > 0 ? commonType(this.supplied[i]) : sort);
    });
  }
}

export function typeArgumentsOf(
  search: Search,
  goal: Goal,
  e: Core & { kind: 'variable' },
  expected: Expectation,
): Type[] {
  const sorts = e.typeArguments ?? [];
  const scheme = goal.locals.find(e.name);
  if (!scheme || !sorts.some(hasCosts)) return sorts;
  const instantiation = new Instantiation(goal.context, scheme.typeParameters, sorts);
  const pairs: [Type, Core][] = [];
  let type = plainType(scheme.type);
  for (; pairs.length < expected.args.length && (type.kind === 'arrow' || type.kind === 'forall'); type = below(type)) {
    if (type.kind === 'arrow') pairs.push([type.types[0], expected.args[pairs.length]]);
  }
  if (expected.type && pairs.length === expected.args.length) instantiation.match(type, expected.type, false);
  instantiation.matchArguments(search, goal, pairs);
  return instantiation.typesFor(search, goal, type);
}

export function constructedType(search: Search, goal: Goal, e: Core & { kind: 'construct' }): Type {
  if (!hasCosts(e.sort)) return e.sort;
  const { datatype, fields } = e.tag;
  const instantiation = new Instantiation(goal.context, datatype.parameters, e.sort.types);
  instantiation.matchArguments(
    search,
    goal,
    fields.map((field, i) => [field, e.parts[i]]),
  );
  const type = data(datatype, instantiation.types);
  if (isChargeable(type) && storesFunctions(datatype))
    return withParts(roomyType(search.environment.measures, goal, e.sort), [...type.types]);
  return isChargeable(type) ? withCharges(type, chargesOfFields(search, goal, e)) : type;
}

/** What a function or a stream of the type `actual` has beyond `declared`, in each place that takes a charge. */
function excesses(declared: Type, actual: Type): Partial<Charges>[] {
  if (actual.kind === 'forall')
    return excesses(declared, open(actual.types[1], [zeroOf(actual.types[0]) ?? placeholder(0, actual.types[0])]));
  if (declared.kind === 'forall') return excesses(below(declared), actual);
  if (isChargeable(declared)) return declared.terms.length > 0 ? [] : [chargesOf(actual)];
  if (declared.kind !== 'arrow') return declared.types.flatMap((part, i) => excesses(part, actual.types[i]));
  const [wanted, given] = [declared, actual].map((type) => arrowParts(type).need);
  const cost = given.loose > 0 || wanted.loose > 0 ? ZERO : max(ZERO, minus(given, wanted));
  return [{ cost: wanted === ZERO && given.loose === 0 ? given : cost }, ...excesses(below(declared), below(actual))];
}

/** The least charges that let `e` have its fields. A stream's end has a length only as a guide to ghosts. */
function chargesOfFields(search: Search, goal: Goal, { tag, parts, sort }: Core & { kind: 'construct' }): Charges {
  const found = tag.fields.flatMap((field, i) =>
    hasCosts(field) ? excesses(field, preview(search, goal, parts[i])) : [],
  );
  const nested = found.filter((each): each is Charges => each.step !== undefined);
  const ends = canEnd(sort) && (nested.length > 0 || search.isRehearsing);
  const { length, step } = commonCharges(nested.length > 0 ? nested : [{ cost: ZERO, length: ZERO, step: ONE }]);
  const costs = [...new Set(found.map(({ cost }) => cost as Term))].filter((cost) => cost !== ZERO);
  return {
    cost: costs.length > 1 ? covering(costs) : (costs[0] ?? ZERO),
    length: ends && suspends(tag) ? plus(length, step) : ends ? length : ZERO,
    step: ends ? step : ZERO,
  };
}
