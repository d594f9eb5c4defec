import { boundsBelow } from '../../kernel/rules/senses.js';
import type { Term } from '../../kernel/terms/node.js';
import { TRUE } from '../../kernel/terms/types.js';
import type { Obligation } from '../../search/derive/search.js';
import { allFacts, type FactTable } from '../facts/find-facts.js';
import type { Group } from '../group/group.js';
import type { Requirement } from '../preconditions/candidates.js';
import type { Unsolved } from './attempt.js';
import { Setbacks } from './setbacks.js';
import { rankOf } from './shapes.js';
import type { Shape } from './unknown-types.js';

/** A group with one choice of measures, its size facts in those, and what has become of the shapes tried with them. */
export class View {
  hasProposed = false;
  private readonly failures = new Map<Requirement, [Shape, Unsolved][]>();

  constructor(
    readonly group: Group,
    readonly facts: FactTable = new Map(),
  ) {}

  get statedFacts(): Term[] {
    return allFacts(this.facts).flatMap(({ fact }) => (fact === TRUE ? [] : [fact]));
  }

  failuresUnder(requires: Requirement): [Shape, Unsolved][] {
    return this.failures.get(requires) ?? [];
  }

  note(shape: Shape, unsolved: Unsolved): void {
    this.failures.set(shape.requires, [...this.failuresUnder(shape.requires), [shape, unsolved]]);
  }

  isWorthTrying({ growth, requires }: Shape): boolean {
    if (boundsBelow(this.group.environment.sense)) return true;
    const rulesOut = ([shape, { isBarren, isStuck }]: [Shape, Unsolved]): boolean | undefined =>
      isBarren || (isStuck && shape.growth.degree < growth.degree);
    const [setbacks, rank] = [Setbacks.of(this.group.definitions), rankOf(growth)];
    return !this.failuresUnder(requires).some(rulesOut) && setbacks.allows(rank < 2) && !setbacks.isTooLarge(rank);
  }

  /** Whether every call has met the precondition, and no template has fitted under it even so. */
  isMetInVain(requires: Requirement): boolean {
    const outcomes = this.failuresUnder(requires).map(([, unsolved]) => unsolved);
    const isUnpaid = ({ mayGrow, conflict }: Unsolved): boolean => mayGrow && conflict.length > 0;
    return !this.hasProposed && outcomes.length > 0 && outcomes.every(isUnpaid);
  }

  /** For each requirement, the costs that its last template could not pay; none if something else was at fault. */
  get lastConflicts(): Obligation[][] {
    if (this.hasProposed) return [[]];
    return [...this.failures].map(([requires, all]) =>
      this.isMetInVain(requires) ? all[all.length - 1][1].conflict : [],
    );
  }
}
