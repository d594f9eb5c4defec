import type { Term } from '../../kernel/terms/node.js';
import { Rational } from '../../kernel/terms/rational.js';
import { INT } from '../../kernel/terms/types.js';
import { Monomial, multiply, type Sum, shifted } from '../algebra/monomials.js';
import { Product } from '../algebra/product.js';
import { type Falls, productOf, Sizes, type Template, UNIT } from '../algebra/templates.js';
import type { Region } from './region.js';

/**
 * The atoms of one region by their numbers, and the products of its facts that can help to show a goal there. With the
 * fact `s - x ≥ 0`, a goal that owes `x * y` is offered `(s - x) * y`.
 */

const MAX_PRODUCTS = 300;
/** Facts are multiplied by each other only if there are at most this many. */
const FEW_FACTS = 4;

/** At least its degree in a template, where a total of products counts like those. */
function degreeOf(atoms: readonly Term[]): number {
  const inside = ({ kind, terms }: Term): number =>
    kind === 'times' ? degreeOf(terms) : terms.reduce((most, term) => Math.max(most, inside(term)), 1);
  return atoms.reduce((sum, atom) => sum + (atom.kind === 'power' ? Infinity : inside(atom)), 0);
}

/** Each linear fact times each other, and times itself. */
function pairsOf(facts: readonly Sum[]): Sum[] {
  const linear = facts.filter((fact) => [...fact.keys()].every(({ atoms }) => atoms.length < 2));
  return linear.flatMap((fact, i) => {
    const whole = [...fact].every(([{ atoms }, n]) => n.isInteger && atoms.every(({ sort }) => sort === INT));
    const others = [whole ? shifted(fact, Rational.minusOne) : fact, ...linear.slice(0, i)];
    return others.map((other) => multiply(fact, other));
  });
}

export class Basis extends Sizes {
  private readonly signs: boolean[] = [];
  private readonly degrees: number[] = [];

  constructor(readonly region: Region) {
    super();
  }

  private isSignedAtom(atom: number): boolean {
    const { signs, terms } = this;
    while (signs.length <= atom) signs.push(this.region.isSignedAtom(terms[signs.length]));
    return signs[atom];
  }

  readonly falls: Falls = (atom) => this.isSignedAtom(atom) && this.terms[atom].sort === INT;

  isSigned({ atoms }: Product): boolean {
    for (let i = 0; i < atoms.length; i++) if (!this.isSignedAtom(atoms[i])) return false;
    return true;
  }

  degreeOf({ atoms }: Product): number {
    const { degrees, terms } = this;
    while (degrees.length < terms.length) degrees.push(degreeOf([terms[degrees.length]]));
    return atoms.reduce((sum, atom) => sum + degrees[atom], 0);
  }

  /** By how much a degree may be understated, since a fact may bound a size by a product of others. */
  stretch(): number {
    let most = 1;
    for (const fact of this.region.remaining)
      for (const { atoms } of fact.keys()) most = Math.max(most, degreeOf(atoms));
    return most;
  }

  inFallingPowers(template: Template): Template {
    return productOf(UNIT, template, this.falls);
  }

  /** Products of the facts and signed atoms, which are at least 0 and can cancel one of `wanted`. In plain powers. */
  productsFor(wanted: readonly Product[]): Template[] {
    const { remaining } = this.region;
    const degree = wanted.reduce((most, { atoms }) => Math.max(most, atoms.length), 1);
    const pairs = degree > 1 && remaining.length <= FEW_FACTS ? pairsOf(remaining) : [];
    const factors = [...remaining, ...pairs].map((sum) => this.templateOfSum(sum));
    const products = factors.slice(0, remaining.length);
    const used = factors.map((_, i) => new Set(i < remaining.length ? [Product.one] : []));
    const open = new Set(wanted);
    for (const fact of products) for (const { sizes } of fact) open.add(sizes);
    for (const goal of open) {
      for (let i = 0; i < factors.length; i++) {
        const factor = factors[i];
        const least = i < remaining.length ? 1 : 2;
        for (let j = 0; j < factor.length; j++) {
          const cofactor = factor[j].sizes.atoms.length >= least ? goal.over(factor[j].sizes) : undefined;
          if (!cofactor || used[i].has(cofactor) || !this.isSigned(cofactor)) continue;
          if (products.length >= MAX_PRODUCTS) return products;
          used[i].add(cofactor);
          products.push(productOf(factor, [{ sizes: cofactor, unknowns: Monomial.one, factor: 1 }]));
          if (cofactor === Product.one)
            for (const { sizes } of factor) if (sizes.atoms.length <= degree) open.add(sizes);
        }
      }
    }
    return products;
  }
}
