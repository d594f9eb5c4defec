import { Budget } from '../../arith/algebra/budget.js';
import { mentions, occursIn } from '../../arith/algebra/subterms.js';
import type { LogarithmLaws } from '../../arith/coefficients/program.js';
import { type Core, HOLE } from '../../elaborate/core.js';
import { withComponents } from '../../kernel/logic/induction.js';
import { constantOf, integer, log2, plus, scaled } from '../../kernel/terms/arithmetic.js';
import { and } from '../../kernel/terms/facts.js';
import type { Term } from '../../kernel/terms/node.js';
import { Rational } from '../../kernel/terms/rational.js';
import { substitute } from '../../kernel/terms/substitution.js';
import { variable } from '../../kernel/terms/terms.js';
import { REAL, TRUE, ZERO } from '../../kernel/terms/types.js';
import { conjuncts, monomials } from '../../search/terms/parts.js';
import { parametersOf } from '../code/calls.js';
import type { ArrowSite, Filler } from '../group/arrow-sites.js';
import type { Group } from '../group/group.js';
import { distinct, isOver } from '../group/in-scope.js';
import type { Requirement } from '../preconditions/candidates.js';
import { CONSTANT, type Growth } from '../sizes/basis.js';
import type { Objectives, Role } from '../sizes/objectives.js';
import { GHOST, INTEGER, LOGARITHM, productOf, type Size } from '../sizes/size.js';
import { helpersIn, repeatersIn, savingsIn } from './hints.js';
import { type Invariant, invariantsIn, type SiteFacts } from './invariants.js';
import { logarithmLaws } from './logarithms.js';
import { isOpen, type Side, Vocabulary } from './vocabulary.js';

/**
 * Templates for amortized bounds. What an operation needs and what it leaves are both sums over the potentials of its
 * data: the slack of each invariant, such as `2 * used + 1 - room`, or the ranks of a tree. An operation on trees also
 * needs logarithms of their sizes, and a function that repeats one needs such logarithms times a count. For `meld` on
 * skew heaps the solution is `(right_rank a + right_rank b) / 2 + log2 (size a + 1) + log2 (size b + 1)`, of which
 * `right_rank r / 2` is left.
 */

const STEPS = 20_000_000;
/** With more counts than this, each is multiplied only by the logarithm of them all. */
const FEW_COUNTS = 3;

const termsOf = (sizes: Size[]): Term[] => sizes.map(({ term }) => term);

function logarithmOf(parts: Term[], offset = 1): Size {
  return { ...LOGARITHM, term: log2(plus(...parts, integer(offset))), weight: parts.length + offset / 8 };
}

/** The bounds that `fact` puts on one of the `weights` of `result`, where they grow with each size of the arguments. */
function boundsOn(weights: Term[], result: Term, fact: Term): Term[] {
  return conjuncts(fact).flatMap(({ kind, terms: [sum] }) => {
    const parts = kind === 'zero' || kind === 'nonnegative' ? monomials(sum).filter(([part]) => !constantOf(part)) : [];
    const own = parts.filter(([part]) => mentions(part, (v) => v === result));
    const bound = parts
      .filter((part) => !own.includes(part))
      .map(([part, n]) => [part, n.over(own[0]?.[1].negated() ?? Rational.one)] as const);
    const grows =
      own.length === 1 &&
      weights.some((weight) => occursIn(own[0][0], weight)) &&
      bound.length > 0 &&
      bound.every(([, n]) => n.sign > 0 && n.isInteger);
    return grows && (kind === 'zero' || own[0][1].sign < 0) ? [plus(...bound.map(([part, n]) => scaled(part, n)))] : [];
  });
}

export class Potentials {
  readonly laws: LogarithmLaws | undefined;

  constructor(
    readonly vocabulary: Vocabulary,
    private readonly facts: ReadonlyMap<Core, ReadonlyMap<number, SiteFacts>>,
    private readonly repeaters: ReadonlySet<Core>,
    readonly budget: Budget,
  ) {
    this.laws =
      vocabulary.savings === 'shapes'
        ? logarithmLaws((atom) => vocabulary.group.pool.derived.isReversedRank(atom))
        : undefined;
  }

  get growth(): Growth {
    return { degree: 1, logDegree: this.laws ? 1 : -1, base: 1 };
  }

  private weights({ counts }: Side): Term[] {
    return termsOf(counts.filter((size) => this.vocabulary.group.pool.isWeight(size)));
  }

  private linear({ counts, flags, shapes }: Side, invariant: Invariant | undefined): Size[] {
    const slacks = this.laws ? [] : (invariant?.slacks ?? []);
    return [CONSTANT, ...counts, ...flags, ...shapes, ...slacks.map((term) => ({ ...INTEGER, term }))];
  }

  /** One that gives several trees, as a split does, may leave the logarithm of each, for the node that will hold them. */
  private ofOperation(before: Side, after: Side): { needs: Size[]; leaves: Size[] } {
    const [taken, given] = [before, after].map((side) => this.weights(side));
    const offsets = taken.length > 1 ? [1] : [1, 2];
    const each = taken.flatMap((weight) => offsets.map((offset) => logarithmOf([weight], offset)));
    return {
      needs: [...each, ...(taken.length > 1 ? [logarithmOf(taken, taken.length)] : [])],
      leaves: given.length > 1 ? given.map((weight) => logarithmOf([weight])) : [],
    };
  }

  /** Where trees pass from one argument to another, a list of them may be an accumulator, which holds them backwards. */
  private ofAccumulators({ values, result }: ArrowSite, before: Side): Size[][] {
    const { pool } = this.vocabulary.group;
    const weights = this.weights(before);
    const ranks = (value: Term, others: Term[]): Size[] =>
      withComponents(value).flatMap((list) =>
        pool.reversedRank(list, plus(...others.filter((each) => !occursIn(list, each)))),
      );
    return this.laws && weights.length > 1
      ? [values.flatMap((value) => ranks(value, weights)), ranks(result, [])]
      : [[], []];
  }

  /** A loop's trees are at most as large as they are now, with one node for each round or as many as its facts say. */
  private ofRepetition(side: Side, bounds: Term[]): Size[] {
    const { counts } = side;
    const weights = this.weights(side);
    const wholes = termsOf(counts.filter(({ kind }) => kind !== 'part'));
    const others = wholes.filter((term) => !weights.includes(term));
    const each = wholes.length > FEW_COUNTS ? [] : others.map((other) => [...weights, other]);
    const logarithms = [weights, ...each, wholes, ...bounds.map((bound) => [bound])]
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
    if (written ? !isOpen(site) : site.isFree) return written ? {} : { requires };

    const prices = site.ghosts.filter((ghost) => ghost.sort === REAL && !vocabulary.group.sizeGhosts.all.has(ghost));
    const template = (role: Role, basis: Size[]): Term => {
      const priced = prices.flatMap((term) => basis.map((size) => productOf(size, { ...GHOST, term })));
      return objectives.template(role, distinct([...basis, ...priced]));
    };
    const exact = vocabulary.outcomes(site);
    if (exact) return { need: template('inner', [CONSTANT]), ensures: exact };

    const [before, after] = [vocabulary.before(site), vocabulary.after(site)];
    const repeats = this.laws && (!isLocal || this.repeaters.has(fn.bound));
    const { needs = [], leaves = [] } = this.laws ? this.ofOperation(before, after) : {};
    const [heldBefore, heldAfter] = this.ofAccumulators(site, before);
    const need = template(isLocal ? 'inner' : 'need', [
      ...this.linear(before, facts?.before),
      ...needs,
      ...heldBefore,
      ...(repeats ? this.ofRepetition(before, boundsOn(this.weights(after), result, facts?.fact ?? TRUE)) : []),
    ]);
    const left = template(
      'inner',
      vocabulary.isCalled(site) ? [...this.linear(after, facts?.after), ...leaves, ...heldAfter] : [],
    );
    const ensures = and([written?.ensures ?? TRUE, facts?.fact ?? TRUE, facts?.after.fact ?? TRUE]);
    if (!written) return { requires, need, left, ensures };
    const hole = [variable(HOLE, REAL)];
    return {
      need: substitute(written.need, hole, [need]),
      left: written.left === ZERO ? left : substitute(written.left, hole, [left]),
      ensures,
    };
  }
}

/** The amortized templates that the code of `group` hints at. Each is made only when the one before has failed. */
export function* potentialsFor(group: Group): Generator<Potentials> {
  const local = group.expressions.flatMap((e) => (e.kind === 'fix' ? [e.bindings] : []));
  const budget = new Budget(STEPS);
  const asks = group.bindings.some(({ bound }) =>
    group.guards.of(bound).some((each) => each.isPrecondition && isOver(parametersOf(bound))(each)),
  );
  const requirements: Requirement[] =
    asks && group.definitions.some(({ signature }) => !signature) ? ['nothing', 'distances'] : ['nothing'];
  for (const savings of local.length > 0 ? savingsIn([group.bindings]) : []) {
    const reaches = [false, true].map((isBold) => ({
      exact: helpersIn(local, savings, isBold),
      repeaters: savings === 'shapes' ? repeatersIn(local, isBold) : new Set<Core>(),
    }));
    const [plain, bold] = reaches.map(({ exact, repeaters }) => exact.size + repeaters.size);
    for (const { exact, repeaters } of reaches.slice(0, bold > plain ? 2 : 1)) {
      for (const requirement of budget.remaining > 0 ? requirements : []) {
        const vocabulary = new Vocabulary(group, savings, requirement, exact);
        const facts = invariantsIn(vocabulary);
        if (facts) yield new Potentials(vocabulary, facts, repeaters, budget);
      }
    }
  }
}
