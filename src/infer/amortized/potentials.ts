import { Budget } from '../../arith/algebra/budget.js';
import { mentions } from '../../arith/algebra/subterms.js';
import type { LogarithmLaws } from '../../arith/coefficients/handelman.js';
import { type Core, HOLE } from '../../elaborate/core.js';
import { constantOf, integer, log2, plus, scaled } from '../../kernel/terms/arithmetic.js';
import { and } from '../../kernel/terms/facts.js';
import type { Term } from '../../kernel/terms/node.js';
import { Rational } from '../../kernel/terms/rational.js';
import { substitute } from '../../kernel/terms/substitution.js';
import { variable } from '../../kernel/terms/terms.js';
import { REAL, TRUE } from '../../kernel/terms/types.js';
import { hasHoles } from '../../search/derive/tails.js';
import { conjuncts, monomials } from '../../search/terms/parts.js';
import type { ArrowSite, Filler } from '../group/arrow-sites.js';
import type { Group } from '../group/group.js';
import { distinct } from '../group/in-scope.js';
import type { Requirement } from '../preconditions/candidates.js';
import { CONSTANT } from '../sizes/basis.js';
import type { Objectives } from '../sizes/objectives.js';
import { GHOST, INTEGER, LOGARITHM, productOf, type Size } from '../sizes/size.js';
import { repeatersIn, savingsIn } from './hints.js';
import { type Invariant, invariantsIn, type SiteFacts } from './invariants.js';
import { logarithmLaws } from './logarithms.js';
import { type Side, Vocabulary } from './vocabulary.js';

/**
 * Templates for amortized bounds. What an operation needs and what it leaves are both sums over the potentials of its
 * data: the slack of each invariant, such as `2 * used + 1 - room`, or the ranks of a tree. An operation on trees also
 * needs logarithms of their sizes, and a function that repeats one needs such logarithms times a count. For `meld` on
 * skew heaps the solution is `(right_rank a + right_rank b) / 2 + log2 (size a + 1) + log2 (size b + 1)`, of which
 * `right_rank r / 2` is left.
 */

const STEPS = 12_000_000;
/** With more counts than this, each is multiplied only by the logarithm of them all. */
const FEW_COUNTS = 3;

const termsOf = (sizes: Size[]): Term[] => sizes.map(({ term }) => term);

function logarithmOf(parts: Term[], offset = 1): Size {
  return { ...LOGARITHM, term: log2(plus(...parts, integer(offset))), weight: parts.length + offset / 8 };
}

/** The bounds that `fact` puts on a sum of sizes of `result`, where they grow with each size of the arguments. */
function boundsOn(result: Term, fact: Term): Term[] {
  return conjuncts(fact).flatMap(({ kind, terms: [sum] }) => {
    const parts = kind === 'zero' || kind === 'nonnegative' ? monomials(sum).filter(([part]) => !constantOf(part)) : [];
    const own = parts.filter(([part]) => mentions(part, (v) => v === result));
    const bound = parts
      .filter((part) => !own.includes(part))
      .map(([part, n]) => [part, n.over(own[0]?.[1].negated() ?? Rational.one)] as const);
    const grows = own.length === 1 && bound.length > 0 && bound.every(([, n]) => n.sign > 0 && n.isInteger);
    return grows && (kind === 'zero' || own[0][1].sign < 0) ? [plus(...bound.map(([part, n]) => scaled(part, n)))] : [];
  });
}

export class Potentials {
  readonly laws: LogarithmLaws | undefined;

  constructor(
    private readonly vocabulary: Vocabulary,
    private readonly facts: ReadonlyMap<Core, ReadonlyMap<number, SiteFacts>>,
    private readonly repeaters: ReadonlySet<Core>,
    readonly budget: Budget,
  ) {
    this.laws = vocabulary.savings === 'shapes' ? logarithmLaws : undefined;
  }

  private weights({ counts }: Side): Term[] {
    return termsOf(counts.filter((size) => this.vocabulary.group.pool.isWeight(size)));
  }

  private linear({ counts, flags, shapes }: Side, invariant: Invariant | undefined): Size[] {
    const slacks = this.laws ? [] : (invariant?.slacks ?? []);
    return [CONSTANT, ...counts, ...flags, ...shapes, ...slacks.map((term) => ({ ...INTEGER, term }))];
  }

  private ofOperation(side: Side): Size[] {
    const weights = this.weights(side);
    const sums = [...weights.map((weight) => [weight]), ...(weights.length > 1 ? [weights] : [])];
    return sums.flatMap((parts) => [1, 2].map((offset) => logarithmOf(parts, offset)));
  }

  /** A loop's trees are at most as large as they are now, with one node for each round or as many as its facts say. */
  private ofRepetition(side: Side, bounds: Term[]): Size[] {
    const { counts } = side;
    const weights = this.weights(side);
    const others = termsOf(counts).filter((term) => !weights.includes(term));
    const each = counts.length > FEW_COUNTS ? [] : others.map((other) => [...weights, other]);
    const logarithms = [weights, ...each, termsOf(counts), ...bounds.map((bound) => [bound])]
      .filter((parts) => parts.length > 0)
      .map((parts) => logarithmOf(parts));
    return distinct(logarithms).flatMap((logarithm) => [
      logarithm,
      ...counts.map((count) => productOf(count, logarithm)),
    ]);
  }

  arrow(site: ArrowSite, objectives: Objectives, isLocal: boolean): ReturnType<Filler['arrow']> {
    const { vocabulary } = this;
    const { fn, written, result } = site;
    const facts = this.facts.get(fn.bound)?.get(site.index);
    const requires = and([vocabulary.precondition(site), facts?.before.fact ?? TRUE]);
    if (written ? !hasHoles(written.need) : site.isFree) return written ? {} : { requires };

    const [before, after] = [vocabulary.before(site), vocabulary.after(site)];
    const repeats = this.laws && (!isLocal || this.repeaters.has(fn.bound));
    const needs = [
      ...this.linear(before, facts?.before),
      ...(this.laws ? this.ofOperation(before) : []),
      ...(repeats ? this.ofRepetition(before, boundsOn(result, facts?.fact ?? TRUE)) : []),
    ];
    const roots = this.laws ? this.weights(after).map((weight) => logarithmOf([weight])) : [];
    const prices = site.ghosts.filter((ghost) => ghost.sort === REAL && !vocabulary.group.sizeGhosts.all.has(ghost));
    const template = (basis: Size[]): Term => {
      const priced = prices.flatMap((term) => basis.map((size) => productOf(size, { ...GHOST, term })));
      return objectives.template(isLocal ? 'inner' : 'need', distinct([...basis, ...priced]));
    };
    const ensures = and([written?.ensures ?? TRUE, facts?.fact ?? TRUE, facts?.after.fact ?? TRUE]);
    const left = isLocal && !written ? { left: template([...this.linear(after, facts?.after), ...roots]) } : {};
    if (!written) return { requires, need: template(needs), ensures, ...left };
    const hole = [variable(HOLE, REAL)];
    return {
      need: substitute(written.need, hole, [template(needs)]),
      left: substitute(written.left, hole, [plus()]),
      ensures,
    };
  }
}

/** The amortized templates that the code of `group` hints at. Each is made only when the one before has failed. */
export function* potentialsFor(group: Group, requirements: readonly Requirement[]): Generator<Potentials> {
  const local = group.expressions.flatMap((e) => (e.kind === 'fix' ? [e.bindings] : []));
  const budget = new Budget(STEPS);
  // A count that is tested for equality needs its precondition whatever the template is.
  const requirement = requirements.includes('distances') ? 'distances' : 'nothing';
  for (const savings of local.length > 0 ? savingsIn([group.bindings]) : []) {
    const vocabulary = new Vocabulary(group, savings, requirement);
    const facts = invariantsIn(vocabulary);
    if (!facts) continue;
    const [few, all] = [false, true].map((walksToo) => repeatersIn(local, walksToo));
    yield new Potentials(vocabulary, facts, few, budget);
    if (savings === 'shapes' && all.size > few.size) yield new Potentials(vocabulary, facts, all, budget);
  }
}
