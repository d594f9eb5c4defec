/**
 * Orders of growth in several sizes, and when one is within another. Sizes are named by strings, and are taken to be
 * large, so `n m + n` is `n m`.
 *
 * A product is within a sum of products if, however the sizes are ranked, one of those is at least as great. Under a
 * ranking, a minimum or a sum of sizes is just one of them, and an exponent can be moved from a greater size to a
 * smaller. So `n m` is within `n^2 + m^2`: it is within the first if n ≥ m, and within the second otherwise.
 */

export type Base = string | { kind: 'sum' | 'min'; of: Base[] };

/** `2^(a n) n^b (log n)^c (log log n)^d` has the `exponents` a, b, c and d. */
export interface Factor {
  base: Base;
  exponents: number[];
}

export type Product = Factor[];

/** A sum. */
export type Growth = Product[];

/** Whether the first size is known to be no greater than the second. */
export type IsBelow = (smaller: string, greater: string) => boolean;

export const TIER = { exponential: 0, power: 1, log: 2, logLog: 3 };

export const CONSTANT: Growth = [[]];

/** Past this, there are too many rankings to try, and products are compared as they stand. */
const MOST_RANKED = 6;
const ROUNDING = 1e-9;

const keyOf = (base: Base): string => JSON.stringify(base);

export function factor(base: Base, tier = TIER.power, exponent = 1): Growth {
  return [[{ base, exponents: Object.values(TIER).map((each) => (each === tier ? exponent : 0)) }]];
}

export function combined(kind: 'sum' | 'min', bases: Base[]): Base {
  const parts = bases.flatMap((base) => (typeof base !== 'string' && base.kind === kind ? base.of : [base]));
  const of = [...new Map(parts.map((part) => [keyOf(part), part]))].sort(([a], [b]) => (a < b ? -1 : 1));
  return of.length === 1 ? of[0][1] : { kind, of: of.map(([, part]) => part) };
}

const sizesOfBase = (base: Base): string[] => (typeof base === 'string' ? [base] : base.of.flatMap(sizesOfBase));

export const sizesOf = (growth: Growth): string[] => [
  ...new Set(growth.flat().flatMap(({ base }) => sizesOfBase(base))),
];

function merged(factors: readonly Factor[]): Product {
  const byBase = new Map<string, Factor>();
  for (const { base, exponents } of factors) {
    const earlier = byBase.get(keyOf(base))?.exponents;
    byBase.set(keyOf(base), { base, exponents: exponents.map((n, tier) => n + (earlier?.[tier] ?? 0)) });
  }
  return [...byBase.values()];
}

export function multiplied(a: Growth, b: Growth): Growth {
  return a.flatMap((first) => b.map((second) => merged([...first, ...second])));
}

export function raised(growth: Growth, power: number): Growth {
  return growth.map((product) =>
    product.map(({ base, exponents }) => ({ base, exponents: exponents.map((n) => n * power) })),
  );
}

/** The logarithm of a product is a sum, and each factor moves down by one tier. */
export function logarithm(growth: Growth): Growth {
  const byTier = new Map<number, Base[]>();
  for (const { base, exponents } of growth.flat()) {
    const tier = Math.min(TIER.logLog, exponents.findIndex((n) => n > 0) + 1);
    byTier.set(tier, [...(byTier.get(tier) ?? []), base]);
  }
  const terms = [...byTier].flatMap(([tier, bases]) =>
    tier === TIER.power ? bases.flatMap((base) => factor(base)) : factor(combined('sum', bases), tier),
  );
  return [...CONSTANT, ...terms];
}

/** `growth` as one base, if it is a sum of sizes. */
export function asBase(growth: Growth): Base | undefined {
  const factors = growth.flat();
  const isPlain = ({ exponents }: Factor): boolean => exponents.every((n, tier) => n === Number(tier === TIER.power));
  if (factors.length === 0 || growth.some(({ length }) => length > 1) || !factors.every(isPlain)) return undefined;
  return combined(
    'sum',
    factors.map(({ base }) => base),
  );
}

/** With another name for each size. One that gets none is a constant. */
export function renamed(growth: Growth, rename: (size: string) => string | undefined): Growth {
  const inBase = (base: Base): Base | undefined => {
    if (typeof base === 'string') return rename(base);
    const parts = base.of.flatMap((part) => inBase(part) ?? []);
    return parts.length < (base.kind === 'min' ? base.of.length : 1) ? undefined : combined(base.kind, parts);
  };
  return growth.map((product) =>
    merged(
      product.flatMap(({ base, exponents }) => {
        const now = inBase(base);
        return now === undefined ? [] : { base: now, exponents };
      }),
    ),
  );
}

/** Each order of `sizes`, from the greatest down, that agrees with what is known. */
function* rankings(sizes: readonly string[], isBelow: IsBelow): Generator<string[]> {
  if (sizes.length === 0) yield [];
  for (const first of sizes) {
    const rest = sizes.filter((size) => size !== first);
    if (!rest.some((other) => isBelow(first, other)))
      for (const tail of rankings(rest, isBelow)) yield [first, ...tail];
  }
}

/** A size that is not ranked comes last, and counts as a constant. */
function rankOf(base: Base, ranking: readonly string[]): number {
  if (typeof base === 'string') return ranking.includes(base) ? ranking.indexOf(base) : ranking.length;
  return Math[base.kind === 'min' ? 'max' : 'min'](...base.of.map((part) => rankOf(part, ranking)));
}

/** Whether `greater` has at least the exponents of `smaller`, on the factors that `counts` accepts. */
function covers(greater: Product, smaller: Product, counts: (base: Base) => boolean): boolean {
  const total = (product: Product, tier: number): number =>
    product.reduce((sum, { base, exponents }) => sum + (counts(base) ? exponents[tier] : 0), 0);
  const gaps = Object.values(TIER).map((tier) => total(greater, tier) - total(smaller, tier));
  return (gaps.find((gap) => Math.abs(gap) > ROUNDING) ?? 0) >= 0;
}

function isProductWithin(product: Product, growth: Growth, isBelow: IsBelow): boolean {
  const divides = (other: Product): boolean =>
    product.every((own) => covers(other, product, (base) => keyOf(base) === keyOf(own.base)));
  if (growth.some(divides)) return true;
  const own = sizesOf([product]);
  const sizes = [...new Set([...own, ...sizesOf(growth).filter((size) => own.some((each) => isBelow(each, size)))])];
  if (sizes.length > MOST_RANKED) return false;
  for (const ranking of rankings(sizes, isBelow)) {
    const isGreater = (other: Product): boolean =>
      ranking.every((_, last) => covers(other, product, (base) => rankOf(base, ranking) <= last));
    if (!growth.some(isGreater)) return false;
  }
  return true;
}

export function isWithin(growth: Growth, other: Growth, isBelow: IsBelow): boolean {
  return growth.every((product) => isProductWithin(product, [...CONSTANT, ...other], isBelow));
}

/** Without the products that the others make up for. */
export function simplified(growth: Growth, isBelow: IsBelow): Growth {
  let kept = growth;
  for (const product of growth.toReversed()) {
    const others = kept.toSpliced(kept.lastIndexOf(product), 1);
    if (isProductWithin(product, others, isBelow)) kept = others;
  }
  return kept.length > 0 ? kept : CONSTANT;
}

/** Exponents are rounded up, so that what is printed is no smaller. */
const showNumber = (n: number): string => `${Math.ceil(n * 100 - ROUNDING) / 100}`;

/** Such as `c n log (m + n)`. Sizes come in the order of `names`. */
export function showGrowth(growth: Growth, names: ReadonlyMap<string, string>): string {
  const sequence = [...names.keys()];
  const placeOf = (base: Base): number => Math.min(...sizesOfBase(base).map((size) => sequence.indexOf(size)));
  const showBase = (base: Base, isEnclosed = false): string => {
    if (typeof base === 'string') return names.get(base) as string;
    const parts = base.of.toSorted((a, b) => placeOf(a) - placeOf(b)).map((part) => showBase(part, true));
    if (base.kind === 'min') return `min(${parts.join(', ')})`;
    return isEnclosed ? parts.join(' + ') : `(${parts.join(' + ')})`;
  };
  const showTier = ({ base, exponents }: Factor, tier: number): string[] => {
    const [n, name] = [exponents[tier], showBase(base)];
    const power = showNumber(n) === '1' ? '' : `^${showNumber(n)}`;
    if (n === 0) return [];
    if (tier === TIER.exponential) return [`${showNumber(2 ** n)}^${name}`];
    if (tier === TIER.power) return [n === 0.5 ? `sqrt ${name}` : name + power];
    return [tier === TIER.log ? `log${power} ${name}` : power ? `(log log ${name})${power}` : `log log ${name}`];
  };
  const wordsOf = (product: Product): string[] => {
    const factors = product.toSorted((a, b) => placeOf(a.base) - placeOf(b.base));
    const words = [TIER.power, TIER.exponential, TIER.log, TIER.logLog].flatMap((tier) =>
      factors.flatMap((each) => showTier(each, tier)),
    );
    return words.toSorted((a, b) => Number(a.includes(' ')) - Number(b.includes(' ')));
  };
  const firstOf = (product: Product): number =>
    product.reduce((sum, { base }) => sum + placeOf(base), 0) / product.length;
  const degreeOf = (product: Product): number => product.reduce((sum, { exponents: [a, b] }) => sum + 100 * a + b, 0);
  const terms = growth.toSorted((a, b) => degreeOf(b) - degreeOf(a) || firstOf(a) - firstOf(b)).map(wordsOf);
  if (terms.length === 1) return terms[0].join(' ') || '1';
  const common = terms[0].filter((word) => terms.every((words) => words.length > 1 && words.includes(word)));
  const sum = terms.map((words) => words.filter((word) => !common.includes(word)).join(' ') || '1').join(' + ');
  if (common.length === 0) return sum;
  const isLate = (word: string): boolean => word.includes(' ');
  return [...common.filter((word) => !isLate(word)), `(${sum})`, ...common.filter(isLate)].join(' ');
}
