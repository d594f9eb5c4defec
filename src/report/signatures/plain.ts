import { sumOf } from '../../arith/algebra/monomials.js';
import { variablesIn } from '../../arith/algebra/subterms.js';
import { arrowOver, forallOver } from '../../elaborate/binders.js';
import { storesFunctions } from '../../kernel/terms/charges.js';
import { and } from '../../kernel/terms/facts.js';
import type { Datatype, Node, Term, Type } from '../../kernel/terms/node.js';
import { open, substitute } from '../../kernel/terms/substitution.js';
import { lambda, variable } from '../../kernel/terms/terms.js';
import {
  arrowParts,
  chargesOf,
  data,
  fieldsOf,
  forall,
  isArrow,
  isCell,
  isNumeric,
  product,
  reaches,
  TRUE,
  ZERO,
} from '../../kernel/terms/types.js';
import { hasCosts } from '../../search/terms/arrow-types.js';
import { conjuncts } from '../../search/terms/parts.js';
import { isSuspension } from '../../search/terms/streams.js';
import { withoutEmptySums } from './measures.js';

/**
 * The plainest type that still gives a bound. It is a supertype of the proved one, so it is true as well: it promises
 * no fact and no leftover, and puts 0 for each ghost that it can do without.
 *
 *     forall c q. ('a -[c => q y]-> (y : 'b)) -> (xs : 'a list) -[c * length xs => total q r]-> (r : 'b list | …)
 *     forall c. ('a -[c]-> 'b) -> (xs : 'a list) -[c * length xs]-> 'b list
 *
 * A ghost stays if it is what a function argument costs, or if with 0 for it the type would ask more of its caller.
 * One walk notes where the ghosts occur, and a second one rebuilds the type without the others.
 */

/** Whether `goal` follows from `facts`, for all `variables`. It may miss that it does. */
export type Entails = (variables: readonly Term[], facts: readonly Term[], goal: Term) => boolean;

/** A lower or an exact bound must keep its leftovers, since they are taken off the cost. */
export function plainType(type: Type, keepsLeftovers: boolean, entails: Entails = () => false): Type {
  if (!hasCosts(type)) return type;
  const survey = new Walk(new Set(), keepsLeftovers, () => false);
  survey.rebuilt(type, true, []);
  return withoutEmptySums(new Walk(needlessGhosts(survey), keepsLeftovers, entails).rebuilt(type, true, []));
}

/** The value that makes a ghost say nothing. */
function neutral(ghost: Term): Term | undefined {
  const { kind, types } = ghost.sort;
  if (kind === 'mapping' || kind === 'predicate') return lambda(types[0], kind === 'mapping' ? ZERO : TRUE);
  return isNumeric(ghost) ? ZERO : undefined;
}

/** What a function argument may cost. With `later`, this is before its last argument, and `later` is what that costs. */
interface Allowance {
  need: Term;
  left: Term;
  later?: Term;
}

class Walk {
  /** The ghosts that a caller chooses. */
  readonly ghosts: Term[] = [];
  readonly costs: Term[] = [];
  readonly allowances: Allowance[] = [];
  /** The facts that a caller must make true. */
  readonly demands: Term[] = [];
  /** The lengths of the streams that a caller passes. */
  readonly lengths: { length: Term; step: Term }[] = [];
  /** The parts that have no subtype but themselves. */
  readonly invariant: Type[] = [];
  private readonly variables: Term[] = [];

  constructor(
    private readonly needless: ReadonlySet<Term>,
    private readonly keepsLeftovers: boolean,
    private readonly entails: Entails,
  ) {}

  /** A type `isPromised` by the definition, or else asked of its caller. `known` are the preconditions around it. */
  rebuilt(type: Type, isPromised: boolean, known: readonly Term[]): Type {
    if (!hasCosts(type)) return type;
    if (type.kind === 'forall') return this.forall(type, isPromised, known);
    if (type.kind === 'arrow') return this.arrow(type, isPromised, known);
    if (type.kind === 'product') return product(type.types.map((part) => this.rebuilt(part, isPromised, known)));
    if (type.kind === 'data' && !storesFunctions(type.symbol as Datatype)) return this.data(type, isPromised, known);
    this.invariant.push(type);
    return type;
  }

  /** Each walk makes the same variables in the same order. */
  private fresh(sort: Type): Term {
    this.variables.push(variable(`%plain${this.variables.length}`, sort));
    return this.variables[this.variables.length - 1];
  }

  private forall(
    { label, types: [sort, body], terms: [fact] }: Type,
    isPromised: boolean,
    known: readonly Term[],
  ): Type {
    const ghost = this.fresh(sort);
    if (this.needless.has(ghost)) return this.rebuilt(open(body, [neutral(ghost) as Term]), isPromised, known);
    if (isPromised) {
      this.ghosts.push(ghost);
      this.demands.push(...conjuncts(open(fact, [ghost])));
    }
    const rest = forallOver(ghost, open(fact, [ghost]), this.rebuilt(open(body, [ghost]), isPromised, known));
    // The printer numbers equal names again, with no gaps.
    return forall(label.replace(/(?<=^[a-z]+)\d+$/, ''), sort, rest.terms[0], rest.types[1]);
  }

  private arrow(type: Type, isPromised: boolean, known: readonly Term[]): Type {
    const parts = arrowParts(type);
    const argument = this.rebuilt(parts.argument, !isPromised, known);
    const [x, y] = [this.fresh(parts.argument), this.fresh(parts.result)];
    const [requires, need] = [open(parts.requires, [x]), open(parts.need, [x])];
    const [ensures, left] = [open(parts.ensures, [x, y]), open(parts.left, [x, y])];
    const result = this.rebuilt(open(parts.result, [x]), isPromised, [...known, ...conjuncts(requires)]);
    const common = { ...parts, argument, result, requires, need };
    if (isPromised) {
      this.costs.push(need);
      const promises = { ensures: TRUE, left: this.keepsLeftovers ? left : ZERO };
      return arrowOver(x, y, { ...common, ...promises, requires: this.demand(requires, known) });
    }
    const isEarly = result.kind === 'arrow' && !isSuspension(result);
    const next = this.allowances.at(-1);
    this.allowances.push({ need, left, later: isEarly ? (next?.later ?? next?.need) : undefined });
    return arrowOver(x, y, { ...common, ensures: this.demand(ensures, known), left });
  }

  private data(type: Type, isPromised: boolean, known: readonly Term[]): Type {
    const datatype = type.symbol as Datatype;
    const isCovariant = !reaches(fieldsOf(datatype), (node) => isArrow(node) || isCell(node));
    if (!isCovariant) this.invariant.push(...type.types);
    const types = isCovariant ? type.types.map((part) => this.rebuilt(part, isPromised, known)) : type.types;
    const charges = chargesOf(type);
    if (isPromised) {
      this.costs.push(charges.cost);
      return data(datatype, types, { ...charges, length: ZERO, step: ZERO });
    }
    this.allowances.push({ need: charges.cost, left: ZERO });
    this.lengths.push(charges);
    return data(datatype, types, charges);
  }

  /** `fact` without the conjuncts that follow from the others. */
  private demand(fact: Term, known: readonly Term[]): Term {
    let kept = conjuncts(fact);
    this.demands.push(...kept);
    for (const conjunct of kept.toReversed()) {
      const others = kept.filter((other) => other !== conjunct);
      if (known.length + others.length > 0 && this.entails(this.variables, [...known, ...others], conjunct))
        kept = others;
    }
    return and(kept);
  }
}

function needlessGhosts({ ghosts, costs, allowances, demands, lengths, invariant }: Walk): Set<Term> {
  const needless = new Set(ghosts.filter(neutral));
  const keep = (...roots: Node[]): void => {
    for (const ghost of variablesIn(...roots)) needless.delete(ghost);
  };
  const without = (term: Term): Term =>
    withoutEmptySums(substitute(term, [...needless], [...needless].map(neutral) as Term[]));
  keep(...invariant);
  for (const allowance of allowances) keep(...costGhosts(allowance, costs));
  for (let before = -1; before !== needless.size; ) {
    before = needless.size;
    for (const demand of demands) if (without(demand) !== TRUE) keep(demand);
    const inCosts = variablesIn(...costs);
    for (const { length, step } of lengths)
      if (without(step) !== ZERO || [...variablesIn(length)].some((ghost) => inCosts.has(ghost))) keep(length, step);
  }
  return needless;
}

/** The ghosts that an allowance adds as they are, less those that it wants back. */
function flatGhosts(need: Term, left = ZERO): Term[] {
  const alone = [...sumOf(need).keys()].flatMap(({ atoms }) => (atoms.length === 1 ? atoms : []));
  return alone.filter((atom) => atom.kind === 'variable' && !variablesIn(left).has(atom));
}

/** What must stay of an allowance. A cost before the last argument may go if the cost after it is paid as often. */
function costGhosts({ need, left, later }: Allowance, costs: readonly Term[]): Term[] {
  const flat = flatGhosts(need, left);
  if (flat.length === 0) return [need];
  const [last] = later ? flatGhosts(later) : [];
  const isPaidAsOften = (ghost: Term, cost: Term): boolean =>
    !variablesIn(cost).has(ghost) || substitute(cost, [ghost, last], [last, ghost]) === cost;
  return flat.filter(
    (ghost) => !last || last.sort !== ghost.sort || !costs.every((cost) => isPaidAsOften(ghost, cost)),
  );
}
