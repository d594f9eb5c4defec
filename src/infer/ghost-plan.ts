import { arrowOver, forallOver, neverNegative } from '../elaborate/binders.js';
import { HOLE } from '../elaborate/core.js';
import { plus } from '../kernel/arithmetic.js';
import { and, atLeast } from '../kernel/logic.js';
import { type Term, type Type, traverse } from '../kernel/node.js';
import { substitute } from '../kernel/substitution.js';
import { apply, variable } from '../kernel/terms.js';
import { mapping, REAL, TRUE, ZERO } from '../kernel/types.js';
import { hasArrow } from '../search/refinements.js';
import { hasHoles } from '../search/tails.js';
import { mentions, withComponents } from '../search/terms.js';
import { spineOf } from './calls.js';
import type { Group } from './group.js';
import { type FreshNames, nameFor } from './names.js';
import { type Subject, withParts } from './outline.js';
import type { Size } from './size.js';
import { Bearing } from './usage.js';

/**
 * How much a function parameter's cost may vary.
 * - `constant`: it is the same at every call;
 * - `by-argument`: it depends on the argument, and the result may carry potential;
 * - `growing`: it may also grow with an accumulator that gets larger at a bounded rate.
 */
export type Generality = 'constant' | 'by-argument' | 'growing';

function leavesOf(sort: Type): Type[] {
  return sort.kind === 'product' ? sort.types.flatMap(leavesOf) : [sort];
}

function variablesWithin(sort: Type): Type[] {
  const found: Type[] = [];
  traverse(sort, (node) => {
    if (node.kind === 'parameter') found.push(node);
    return node.kind !== 'arrow';
  });
  return found;
}

function functionsWithin(sort: Type): Type[] {
  return sort.kind === 'arrow' ? [sort] : sort.types.flatMap(functionsWithin);
}

/** The ghosts of one inferred type: the costs of its function parameters, and the potential that its result carries. */
export class GhostPlan {
  /** In the order of their `forall`s. */
  readonly ghosts: Term[] = [];
  /** The ghost functions whose potential a result may carry. */
  readonly carried: Term[] = [];
  /** For a size of the result, the ghost that says how much potential each unit of it carries. */
  readonly rates = new Map<Term, Term>();
  /** Whether a greater generality would give other ghosts. */
  isShortOfGeneral = false;
  private readonly given = new Map<Type, Term>();
  private readonly grown = new Map<Type, { size: Term; step: Term }>();
  private readonly names: FreshNames;

  /** `isContinued`: its recursive calls pass new functions, so its cost must have their ghosts just once. */
  constructor(
    private readonly group: Group,
    private readonly subject: Subject,
    generality: Generality,
    readonly isContinued: boolean,
    unbounded: readonly Size[],
  ) {
    this.names = group.ghostNames(subject.ghosts);
    if (subject.written || isContinued) return;
    const { parameters, result } = spineOf(subject.bound.sort);
    const functions = parameters.flatMap(functionsWithin).map(spineOf);
    const bearing = (sort: Type): Bearing => group.usage.bearingOf(sort, group.definitions);
    const taken = new Set(functions.flatMap((each) => each.parameters.flatMap(leavesOf)));
    const made = new Set(functions.flatMap((each) => variablesWithin(each.result)));
    const wanted = [...variablesWithin(result), ...[...made].filter((sort) => taken.has(sort))];
    for (const sort of new Set(wanted)) {
      if (bearing(sort) === Bearing.Sized) this.carried.push(this.add(mapping(sort), 'q', 'saved'));
    }
    for (const sort of [...taken].filter((each) => bearing(each) !== Bearing.None)) {
      const carrier = made.has(sort) ? this.carried.find((ghost) => ghost.sort.types[0] === sort) : undefined;
      this.isShortOfGeneral ||= generality === 'constant' || (generality === 'by-argument' && carrier !== undefined);
      if (generality === 'constant' || (made.has(sort) && !carrier)) continue;
      this.given.set(sort, carrier ?? this.add(mapping(sort), 'p', 'price'));
      if (generality === 'growing' && carrier) {
        this.grown.set(sort, { size: this.add(mapping(sort), 's', 'extent'), step: this.add(REAL, 'step') });
      }
    }
    for (const { term } of unbounded.slice(0, 3)) this.rates.set(term, this.add(REAL, 'k', 'rate'));
  }

  private add(sort: Type, ...wishes: string[]): Term {
    const ghost = variable(this.names.take(...wishes), sort);
    this.ghosts.push(ghost);
    return ghost;
  }

  /** The type of a parameter, with ghosts for its costs. `left` gives what else a call of it must leave. */
  parameter(type: Type, left: (result: Term) => Term): Type {
    if (this.subject.written) {
      return hasHoles(type) ? substitute(type, [variable(HOLE, REAL)], [this.add(REAL, 'c')]) : type;
    }
    if (type.kind === 'arrow') return this.arrow(type, [], left);
    return hasArrow(type) ? withParts(type, (part) => this.parameter(part, left)) : type;
  }

  private arrow(type: Type, earlier: Term[], left: (result: Term) => Term): Type {
    const [argument, result] = type.types;
    const { usage, catalogue } = this.group;
    const [x, y] = [variable(`%given${earlier.length}`, argument), variable('%made', result)];
    const parts = { label: `${nameFor(argument)} y`, argument, requires: TRUE, ensures: TRUE, left: ZERO };
    if (result.kind === 'arrow') {
      const need = usage.hasStages && !this.isContinued ? this.add(REAL, 'b') : ZERO;
      return arrowOver(x, y, { ...parts, need, result: this.arrow(result, [...earlier, x], left) });
    }
    const values = [...earlier, x].flatMap(withComponents);
    const ghostsAt = (ghostOf: (sort: Type) => Term | undefined, sort?: Type): Term[] =>
      values.flatMap((value) => {
        const ghost = sort && value.sort !== sort ? undefined : ghostOf(value.sort);
        return ghost ? [apply(ghost, value)] : [];
      });
    const sizeOf = (sort: Type): Term | undefined => this.grown.get(sort)?.size;
    const cost = this.add(REAL, 'c');
    const borrowed = usage.hasRefunds && !this.isContinued ? this.add(REAL, 'd') : ZERO;
    const carried = catalogue.sizesOf(y, { ghosts: this.carried }).filter(({ kind }) => kind === 'ghost');
    const growth = withComponents(y).flatMap((part) => {
      const grown = this.grown.get(part.sort);
      return grown ? [atLeast(plus(grown.step, ...ghostsAt(sizeOf, part.sort)), apply(grown.size, part))] : [];
    });
    return arrowOver(x, y, {
      ...parts,
      need: plus(cost, borrowed, ...ghostsAt((sort) => this.given.get(sort)), ...ghostsAt(sizeOf)),
      result,
      ensures: and(growth),
      left: plus(borrowed, ...carried.map(({ term }) => term), this.isContinued ? ZERO : left(y)),
    });
  }

  /** `type` under a `forall` for each of the ghosts, or with `onlyUsed` for those that it mentions. */
  around(type: Type, onlyUsed = false): Type {
    const kept = this.ghosts.filter((ghost) => !onlyUsed || mentions(type, (v) => v === ghost));
    const ordered = kept.toSorted((a, b) => Number(a.sort !== REAL) - Number(b.sort !== REAL));
    return ordered.reduceRight((body, ghost) => forallOver(ghost, neverNegative(ghost), body), type);
  }
}
