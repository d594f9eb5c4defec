import { addTo, Monomial, replace, type Sum, sumOf } from '../../arith/algebra/monomials.js';
import { mentions } from '../../arith/algebra/subterms.js';
import { isRecursive } from '../../arith/conditions/measures.js';
import { lambdaOver } from '../../elaborate/binders.js';
import { constant, constantOf, max, minus, ONE, scaled } from '../../kernel/terms/arithmetic.js';
import type { Measure, Term } from '../../kernel/terms/node.js';
import { Rational } from '../../kernel/terms/rational.js';
import { instantiate, open, substitute } from '../../kernel/terms/substitution.js';
import { measure, variable } from '../../kernel/terms/terms.js';
import { REAL, ZERO } from '../../kernel/terms/types.js';
import {
  asBase,
  CONSTANT,
  combined,
  factor,
  type Growth,
  type IsBelow,
  isWithin,
  logarithm,
  multiplied,
  raised,
  renamed,
  simplified,
  sizesOf,
  TIER,
} from './growth.js';
import { isBounded, isNatural, roleOf, vanishes } from './measures.js';

/**
 * Reads a bound as an order of growth in its sizes: the parts that it cannot be taken apart into, such as `length xs`.
 * What is taken away is left out if it is never negative. Otherwise a difference, such as `high - low`, is one size.
 *
 *     3 * length xs * clog2 (length xs + 1) - length xs + 2    is    n log n,  with n = length xs
 */
export class Sizes {
  /** Each size by its name in a `Growth`. */
  readonly terms = new Map<string, Term>();
  private readonly names = new Map<Term, string>();

  /** If it `isTight`, an order is right from below as well, and what it cannot say that of becomes a size. */
  constructor(
    private readonly isTight: boolean,
    private readonly measures: readonly Measure[],
    private readonly preconditions: readonly Term[],
  ) {}

  readonly isBelow: IsBelow = (smaller, greater) => {
    const [a, b] = [smaller, greater].map((name) => this.terms.get(name) as Term);
    if (a.kind !== 'measure' || b.kind !== 'measure' || a.terms[0] !== b.terms[0] || this.isTight) return false;
    return roleOf(a.symbol as Measure) === 'depth' && roleOf(b.symbol as Measure) === 'count';
  };

  growthOf(term: Term): Growth {
    if (isDifference(term)) return this.size(withoutScale(term)[0]);
    const [added, taken]: Growth[] = [[], []];
    for (const [{ atoms }, { sign }] of withDifferences(sumOf(term), this.preconditions)) {
      const growth = atoms.map((atom) => this.ofAtom(atom)).reduce(multiplied, CONSTANT);
      (sign > 0 || !atoms.every((atom) => this.isNeverNegative(atom)) ? added : taken).push(...growth);
    }
    const growth = simplified(added, this.isBelow);
    const isNegligible = (product: Growth[0]): boolean =>
      product.length === 0 ||
      growth.some((each) => isWithin([product], [each], this.isBelow) && !isWithin([each], [product], this.isBelow));
    return this.isTight && !taken.every(isNegligible) ? this.size(term) : growth;
  }

  private isNeverNegative(atom: Term): boolean {
    const saysSo = ({ kind, terms }: Term): boolean =>
      kind === 'nonnegative' && (constantOf(minus(atom, terms[0]))?.sign ?? -1) >= 0;
    return isSize(atom) || this.preconditions.some(saysSo);
  }

  private size(term: Term): Growth {
    const name = this.names.get(term) ?? `${this.names.size}`;
    this.names.set(term, name);
    this.terms.set(name, term);
    return factor(name);
  }

  private ofAtom(atom: Term): Growth {
    const [a, b, c] = atom.terms;
    const of = (term: Term): Growth => this.growthOf(term);
    switch (atom.kind) {
      case 'max':
        return [...of(a), ...of(b)];
      case 'min':
        return this.least(of(a), of(b)) ?? this.size(atom);
      case 'if':
        return this.isTight ? this.size(atom) : [...of(b), ...of(c)];
      case 'quot':
        return constantOf(b)?.sign === 1 ? of(a) : this.size(atom);
      case 'rem':
        return !this.isTight && constantOf(b) ? CONSTANT : this.size(atom);
      case 'log2':
      case 'clog2':
        return logarithm(of(a));
      case 'sqrt':
        return raised(of(a), 1 / 2);
      case 'power':
        return this.exponential(Math.log2(asNumber(constantOf(a) as Rational)), b);
      case 'measure':
        return this.ofMeasure(atom);
      default:
        return this.size(atom);
    }
  }

  private least(a: Growth, b: Growth): Growth | undefined {
    if (isWithin(a, b, this.isBelow)) return a;
    if (isWithin(b, a, this.isBelow)) return b;
    const [first, second] = [asBase(a), asBase(b)];
    return first && second ? factor(combined('min', [first, second])) : undefined;
  }

  /** `2 ^ (rate * exponent)`. Here constant factors count, so only what is exact is taken apart. */
  private exponential(rate: number, exponent: Term): Growth {
    if (rate === 0) return CONSTANT;
    const ofSize = (size: Term, by: number): Growth => factor(sizesOf(this.size(size))[0], TIER.exponential, by);
    if (isDifference(exponent)) {
      const [size, scale] = withoutScale(exponent);
      return ofSize(size, rate * scale);
    }
    const factors = [...sumOf(exponent)].map(([{ atoms }, n]): Growth => {
      if (atoms.length === 0 || (n.sign < 0 && atoms.every(isSize) && !this.isTight)) return CONSTANT;
      const [by, [{ kind, terms }]] = [rate * asNumber(n), atoms];
      if (atoms.length > 1 || n.sign < 0) return [];
      if (kind === 'log2' || kind === 'clog2') return raised(this.growthOf(terms[0]), by);
      if (kind === 'max') return terms.flatMap((part) => this.exponential(by, part));
      const divisor = kind === 'quot' ? constantOf(terms[1]) : undefined;
      return divisor?.sign === 1 ? this.exponential(by / asNumber(divisor), terms[0]) : ofSize(atoms[0], by);
    });
    return factors.some(({ length }) => length === 0) ? ofSize(exponent, rate) : factors.reduce(multiplied, CONSTANT);
  }

  private ofMeasure(call: Term): Growth {
    const symbol = call.symbol as Measure;
    if ('leaf' in symbol.body) {
      const atTypes = (term: Term): Term => instantiate(term, symbol.typeParameters, call.types);
      if (!isRecursive(symbol))
        return this.growthOf(substitute(atTypes(symbol.body.leaf), symbol.parameters.map(atTypes), call.terms));
    }
    if (this.isTight) return this.size(call);
    if (isBounded(symbol)) return CONSTANT;
    return call.terms[0]?.kind === 'lambda' && vanishes(symbol, 0) ? this.ofTotal(call) : this.size(call);
  }

  /** For a `total`, the length of its list. */
  private countOf({ symbol, terms: [, list] }: Term): Term | undefined {
    const length = symbol?.name === 'total' ? this.measures.find(({ name }) => name === 'length') : undefined;
    return length && measure(length, list.sort.types, [list]);
  }

  /** A total of products is at most the product of the totals: that of `length x ^ 2` is at most `total length xs ^ 2`. */
  private ofTotal(call: Term): Growth {
    const [summand, ...rest] = call.terms;
    const element = variable(`%element${call.height}`, summand.types[0]);
    const totalOf = (size: Term): Term =>
      measure(call.symbol as Measure, call.types, [
        lambdaOver(element, isSize(size) ? size : max(ZERO, size)),
        ...rest,
      ]);
    const isOfElement = (size: string): boolean => mentions(this.terms.get(size) as Term, (other) => other === element);
    const each = this.growthOf(open(summand.terms[0], [element]));
    const count = (): Growth => this.size(this.countOf(call) ?? (each.flat().length === 0 ? call : totalOf(ONE)));
    return each.flatMap((product) => {
      const isSummed = product.some(
        ({ base, exponents }) => typeof base === 'string' && isOfElement(base) && exponents[TIER.power] >= 1,
      );
      const totals = renamed([product], (size) =>
        isOfElement(size) ? sizesOf(this.size(totalOf(this.terms.get(size) as Term)))[0] : size,
      );
      return isSummed ? totals : multiplied(totals, count());
    });
  }
}

const asNumber = ({ numerator, denominator }: Rational): number => Number((numerator << 40n) / denominator) / 2 ** 40;

/** Never negative. A real variable is a ghost, for a cost or a length. */
const isSize = (atom: Term): boolean => (atom.kind === 'variable' && atom.sort === REAL) || isNatural(atom);

/** Whether it is linear, and takes away what may be negative. A power or a logarithm must not hide in one size. */
function isDifference(term: Term): boolean {
  const monomials = [...sumOf(term)];
  const isPlain = ({ sort, kind }: Term): boolean =>
    kind === 'sqrt' || (sort !== REAL && kind !== 'power' && kind !== 'clog2');
  return (
    monomials.every(([{ atoms }]) => atoms.length < 2 && atoms.every(isPlain)) &&
    monomials.some(([{ atoms }, { sign }]) => sign < 0 && !atoms.every(isSize))
  );
}

/** `2 * high - 2 * low + 1` is twice `high - low`. The constant stays where nothing else is added, as in `100 - i`. */
function withoutScale(difference: Term): [size: Term, scale: number] {
  const [offset, ...coefficients] = difference.numbers;
  const added = coefficients.find(({ sign }) => sign > 0);
  const scale = added ?? coefficients[0].negated();
  return [scaled(added ? minus(difference, constant(offset)) : difference, Rational.one.over(scale)), asNumber(scale)];
}

/** `c * n - c * i` with `max 0 (n - i)` for that difference, which the normal form has multiplied out. */
function withDifferences(sum: Sum, preconditions: readonly Term[]): Sum {
  const isAbove = (a: Term, b: Term): boolean =>
    preconditions.some(({ kind, terms }) => kind === 'nonnegative' && constantOf(minus(terms[0], minus(a, b))));
  const atomsOf = (each: Sum): Term[] => [...new Set([...each.keys()].flatMap(({ atoms }) => atoms))];
  const taken = [...sum].flatMap(([{ atoms }, { sign }]) => (sign < 0 ? atoms.filter((atom) => !isSize(atom)) : []));
  for (const low of new Set(taken)) {
    for (const high of atomsOf(sum).filter((atom) => isDifference(minus(atom, low)) && !isAbove(low, atom))) {
      const value = addTo(sumOf(max(ZERO, minus(high, low))), Monomial.of([low]), Rational.one);
      const rewritten = replace(sum, high, value);
      if (!atomsOf(rewritten).includes(low)) return withDifferences(rewritten, preconditions);
    }
  }
  return sum;
}
