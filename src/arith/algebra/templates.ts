import { factorsOf } from '../../kernel/terms/arithmetic.js';
import { sortNodes, type Term } from '../../kernel/terms/node.js';
import type { Budget } from './budget.js';
import { added, type Exact, exact, multiplied } from './exact.js';
import { type Fold, isFolded } from './folded.js';
import { Monomial, type Sum } from './monomials.js';
import { Product } from './product.js';
import { dropZeros } from './sparse.js';
import { isUnknown } from './unknowns.js';

/**
 * Polynomials with unknown coefficients. One has many unknowns for each product of sizes, and many products for each
 * size. So each size and each product is rewritten once, and the unknowns ride along. If `n` becomes `s + 1`, then
 * `a * n - b * n - 1` has `a - b` at `s`, and `a - b - 1` at 1.
 */

/** `factor * unknowns * sizes` */
export interface Addend {
  readonly sizes: Product;
  readonly unknowns: Monomial;
  factor: Exact;
}

/** Like addends may stand apart. */
export type Template = readonly Addend[];

/** All that multiplies one product of sizes: the sum of `factors[i] * unknowns[i]`, with no like or zero addends. */
export interface Coefficient {
  readonly sizes: Product;
  readonly unknowns: Monomial[];
  readonly factors: Exact[];
}

/** Each product of two unknowns is a new monomial, which is slow to make. */
const STEPS_PER_PRODUCT = 8;

export const UNIT: Template = [{ sizes: Product.one, unknowns: Monomial.one, factor: 1 }];

/** Gives numbers to the atoms of templates, in the order in which it meets them. */
export class Sizes {
  readonly terms: Term[] = [];
  private readonly numbers = new Map<Term, number>();

  /** `budget` pays for multiplying one folded template by another, which may give millions of addends. */
  constructor(private readonly budget?: Budget) {}

  /** `atoms` must be in the kernel's order. */
  addend(atoms: readonly Term[], factor: Exact): Addend {
    let sizes = Product.one;
    let unknowns = Monomial.one;
    for (let i = 0; i < atoms.length; i++) {
      if (isUnknown(atoms[i])) unknowns = unknowns.followedBy(atoms[i]);
      else sizes = sizes.timesAtom(this.numberOf(atoms[i]));
    }
    return { sizes, unknowns, factor };
  }

  templateOfSum(sum: Sum): Template {
    const template: Addend[] = [];
    sum.forEach((n, { atoms }) => {
      template.push(this.addend(atoms, exact(n)));
    });
    return template;
  }

  templateOf(term: Term): Template {
    const template: Addend[] = [];
    if (term.kind !== 'sum') this.addMonomial(template, term, 1);
    else {
      if (term.numbers[0].sign !== 0) template.push(this.addend([], exact(term.numbers[0])));
      for (let i = 0; i < term.terms.length; i++) this.addMonomial(template, term.terms[i], exact(term.numbers[i + 1]));
    }
    return template;
  }

  private addMonomial(template: Addend[], monomial: Term, factor: Exact): void {
    const atoms = factorsOf(monomial);
    if (!atoms.some(isFolded)) {
      template.push(this.addend(atoms, factor));
      return;
    }
    const plain = this.addend(
      atoms.filter((atom) => !isFolded(atom)),
      factor,
    );
    let product: Template = [plain];
    for (const next of atoms.filter(isFolded).map((atom) => this.unfolded(atom))) {
      this.budget?.spend(Math.max(0, product.length - 1) * next.length * STEPS_PER_PRODUCT);
      product = productOf(product, next);
    }
    for (const addend of product) template.push(addend);
  }

  private unfolded({ symbol, terms }: Term): Template {
    const imageOf = substitution((atom) => this.templateOf(terms[atom + 1]));
    const template: Addend[] = [];
    for (const { sizes, unknowns, factor } of bodyOf(symbol as Fold))
      for (const part of imageOf(sizes))
        template.push({
          sizes: part.sizes,
          unknowns: unknowns.times(part.unknowns),
          factor: multiplied(factor, part.factor),
        });
    return template;
  }

  /** `all` in about the order of the kernel's term, so that folding does not decide between bounds that are equally good. */
  sorted(all: readonly Coefficient[]): Coefficient[] {
    const inOrder = sortNodes([...this.terms]);
    const ranks = this.terms.map((term) => inOrder.indexOf(term));
    // A product of the ranks has them in order, as the digits of a number.
    const keyOf = ({ sizes, unknowns }: Coefficient): number => {
      if (!sizes.shorter) return unknowns.includes(Monomial.one) ? 0 : Number.MAX_VALUE;
      const ranked = sizes.atoms.reduce((product, atom) => product.timesAtom(ranks[atom]), Product.one);
      return ranked.atoms.reduce((key, rank) => key * (ranks.length + 1) + rank + 1, 0);
    };
    const keyed = all.map((coefficient) => ({ coefficient, key: keyOf(coefficient) }));
    return keyed.sort((a, b) => a.key - b.key).map(({ coefficient }) => coefficient);
  }

  numberOf(atom: Term): number {
    let number = this.numbers.get(atom);
    if (number === undefined) {
      number = this.terms.push(atom) - 1;
      this.numbers.set(atom, number);
    }
    return number;
  }
}

const bodies = new WeakMap<Fold, Template>();

/** What `fold` stands for, with its atoms numbered in their order. */
function bodyOf(fold: Fold): Template {
  let body = bodies.get(fold);
  if (body) return body;
  const numbered = new Sizes();
  for (const atom of fold.atoms) numbered.numberOf(atom);
  body = fold.sizes.flatMap((size, i) => {
    const unknowns = Monomial.one.followedBy(fold.unknowns[i]);
    return numbered.templateOf(size).map(({ sizes, factor }) => ({ sizes, unknowns, factor }));
  });
  bodies.set(fold, body);
  return body;
}

/** Which atoms have their powers written as falling powers, in which `n * n` stands for n (n - 1). */
export type Falls = (atom: number) => boolean;

const NONE_FALLS: Falls = () => false;

/** Adds `factor * unknowns * start` to `total`, times the atoms of `more` from the one at `from` on. */
function addProduct(
  total: Addend[],
  start: Product,
  unknowns: Monomial,
  factor: Exact,
  more: readonly number[],
  from: number,
  falls: Falls,
): void {
  let sizes = start;
  for (let i = from; i < more.length; i++) {
    // With k factors that count down from n, a further n is (n - k) + k.
    const exponent = sizes.exponent(more[i]);
    if (exponent > 0 && falls(more[i]))
      addProduct(total, sizes, unknowns, multiplied(factor, exponent), more, i + 1, falls);
    sizes = sizes.timesAtom(more[i]);
  }
  const like = sizes.place < total.length ? total[sizes.place] : undefined;
  if (like?.sizes === sizes && like.unknowns === unknowns) like.factor = added(like.factor, factor);
  else sizes.place = total.push({ sizes, unknowns, factor }) - 1;
}

/** `a` and the result are in the powers that `falls` says, and `b` is in plain ones. */
export function productOf(a: Template, b: Template, falls = NONE_FALLS): Template {
  const total: Addend[] = [];
  for (let i = 0; i < a.length; i++) {
    const { sizes, unknowns, factor } = a[i];
    for (let j = 0; j < b.length; j++)
      addProduct(
        total,
        sizes,
        unknowns.times(b[j].unknowns),
        multiplied(factor, b[j].factor),
        b[j].sizes.atoms,
        0,
        falls,
      );
  }
  return total.some(isZero) ? total.filter((addend) => !isZero(addend)) : total;
}

function isZero({ factor }: Addend): boolean {
  return factor === 0;
}

/** Rewrites products, each once, with `valueAt(atom)` for each atom. A value may have unknowns. */
export function substitution(valueAt: (atom: number) => Template, falls = NONE_FALLS): (sizes: Product) => Template {
  const images = new Map<Product, Template>();
  const values: Template[] = [];
  const imageOf = (sizes: Product): Template => {
    if (!sizes.shorter) return UNIT;
    let image = images.get(sizes);
    if (image) return image;
    const shorter = imageOf(sizes.shorter);
    const last = sizes.atoms[sizes.atoms.length - 1];
    values[last] ??= valueAt(last);
    image = productOf(shorter, values[last], falls);
    images.set(sizes, image);
    return image;
  };
  return imageOf;
}

function append(all: Coefficient[], sizes: Product, unknowns: Monomial, factor: Exact): void {
  const like = sizes.place < all.length ? all[sizes.place] : undefined;
  if (like?.sizes === sizes) {
    like.unknowns.push(unknowns);
    like.factors.push(factor);
  } else sizes.place = all.push({ sizes, unknowns: [unknowns], factors: [factor] }) - 1;
}

/** Adds up like addends, and says whether any are left. */
function collect({ unknowns, factors }: Coefficient): boolean {
  let count = 0;
  for (let i = 0; i < unknowns.length; i++) {
    const own = unknowns[i];
    if (own.place < count && unknowns[own.place] === own) factors[own.place] = added(factors[own.place], factors[i]);
    else {
      own.place = count++;
      unknowns[own.place] = own;
      factors[own.place] = factors[i];
    }
  }
  dropZeros(unknowns, factors, count);
  return factors.length > 0;
}

export function coefficientsOf(template: Template): Coefficient[] {
  const all: Coefficient[] = [];
  for (const { sizes, unknowns, factor } of template) append(all, sizes, unknowns, factor);
  return all.filter(collect);
}

/** `goal` with `imageOf(sizes)` for each product. */
export function rewritten(
  goal: readonly Coefficient[],
  imageOf: (sizes: Product) => Template,
  budget: Budget,
): Coefficient[] {
  const images = goal.map(({ sizes, factors }) => {
    const image = imageOf(sizes);
    budget.spend(1 + image.length * (1 + factors.length));
    return image;
  });
  const all: Coefficient[] = [];
  for (let i = 0; i < goal.length; i++) {
    const { unknowns, factors } = goal[i];
    const image = images[i];
    for (let j = 0; j < image.length; j++) {
      const { sizes, unknowns: more, factor } = image[j];
      for (let k = 0; k < factors.length; k++)
        append(all, sizes, unknowns[k].times(more), multiplied(factors[k], factor));
    }
  }
  return all.filter(collect);
}
