import { combination } from '../../arith/algebra/folded.js';
import { unknown } from '../../arith/algebra/unknowns.js';
import type { Constraint } from '../../arith/coefficients/solve.js';
import { boundsBelow, type Sense } from '../../kernel/rules/senses.js';
import { constant, minus, ONE, plus, times } from '../../kernel/terms/arithmetic.js';
import { Scope } from '../../kernel/terms/context.js';
import { atLeast } from '../../kernel/terms/facts.js';
import type { Term } from '../../kernel/terms/node.js';
import { Rational } from '../../kernel/terms/rational.js';
import { ZERO } from '../../kernel/terms/types.js';
import type { Size } from './size.js';

interface Coefficient {
  unknown: Term;
  size: Size;
}

/**
 * What a template is for, in the order in which the linear program attends to them:
 * - `carried`: potential that a result carries for its caller, as much as 1 unit per ghost;
 * - `demanded`: what a function parameter must leave, as little as can be;
 * - `need`: the bound, as small as can be;
 * - `left`: the leftover, as large as that bound allows;
 * - `inner`: ghost arguments and the types of local functions.
 */
export type Role = 'carried' | 'demanded' | 'need' | 'left' | 'inner';

function weighted(coefficients: Coefficient[], weightOf: (size: Size) => number): Term {
  const exact = (weight: number): Term => constant(Rational.of(BigInt(Math.round(weight * 25_200))));
  return plus(...coefficients.map(({ unknown: x, size }) => times(x, exact(weightOf(size)))));
}

/** Makes templates, and remembers what is wanted of their coefficients. */
export class Objectives {
  private readonly coefficients: Record<Role, Coefficient[]> = {
    carried: [],
    demanded: [],
    need: [],
    left: [],
    inner: [],
  };
  private readonly templates = new Map<Term, object>();
  /** How many unknowns there are. */
  count = 0;

  /** `prefix` tells its unknowns from those of another instance. */
  constructor(private readonly prefix = '') {}

  template(role: Role, basis: readonly Size[]): Term {
    const made = basis.map((size) => ({ unknown: unknown(`${this.prefix}${this.count++}`), size }));
    this.coefficients[role].push(...made);
    for (const each of made) this.templates.set(each.unknown, made);
    return combination(
      made.map((each) => each.unknown),
      basis.map(({ term }) => term),
    );
  }

  /** The same object for all the unknowns of one template. */
  templateOf(x: Term): object | undefined {
    return this.templates.get(x);
  }

  get carried(): Term[] {
    return this.coefficients.carried.map((each) => each.unknown);
  }

  /** That no ghost's potential is carried more than once. */
  get ceilings(): Constraint[] {
    return this.carried.map((x) => ({ context: Scope.empty(), goal: atLeast(ONE, x) }));
  }

  /** To be minimised in turn. A bound's fastest-growing terms come first, and its value on the smallest inputs last. */
  *inOrder(sense: Sense = 'upper'): Generator<Term> {
    const { demanded, need, left, inner } = this.coefficients;
    const ranks = [...new Set(need.map(({ size }) => size.rank))].filter((rank) => rank > 0).sort((a, b) => b - a);
    const byRank = ranks.map((rank) =>
      weighted(
        need.filter(({ size }) => size.rank === rank),
        ({ weight }) => weight,
      ),
    );
    const largestFirst = left.toSorted((a, b) => Math.floor(b.size.rank) - Math.floor(a.size.rank));
    const bound = [...byRank, weighted(need, ({ rank, weight, least }) => (rank === 0 ? weight : least))];
    yield* [
      minus(ZERO, plus(...this.carried)),
      weighted(demanded, () => 1),
      // From below, a leftover only takes from the bound.
      ...(boundsBelow(sense) ? [weighted(left, () => 1)] : []),
      // A sum has no greatest value if one of its sizes is 0 on each run that returns, but its other parts may have.
      ...(sense === 'lower' ? [...bound, ...need.map((each) => each.unknown)].map((each) => minus(ZERO, each)) : bound),
      // Among ways to write one bound, the shortest.
      weighted(need, ({ rank }) => Math.sign(rank)),
      ...largestFirst.map((each) => minus(ZERO, each.unknown)),
      weighted([...left, ...inner], ({ rank, weight }) => weight + rank),
    ];
  }
}
