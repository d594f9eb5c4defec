import { factorsOf } from '../../kernel/terms/arithmetic.js';
import type { Term } from '../../kernel/terms/node.js';
import { sortNodes } from '../../kernel/terms/node.js';
import { Rational } from '../../kernel/terms/rational.js';
import { Product } from './product.js';

/** Recent products. Each has one place, and takes it from whatever was there, so this never grows. */
const products: ([Monomial, Monomial, Monomial] | undefined)[] = new Array(1 << 13);

let count = 0;

/** A product of atoms. Equal ones are one object. Unlike a kernel term, it costs almost nothing to build. */
export class Monomial {
  private longer: WeakMap<Term, Monomial> | undefined;
  private readonly id = count++;
  /** Where it stands in the list that is being added up, if it does. */
  place = 0;

  /** Whether some atom is repeated. */
  readonly hasPower: boolean;

  private constructor(readonly atoms: readonly Term[]) {
    this.hasPower = atoms.some((atom, i) => i > 0 && atom === atoms[i - 1]);
  }

  static readonly one = new Monomial([]);

  static of(atoms: readonly Term[]): Monomial {
    return Monomial.ofSorted(atoms.length > 1 ? sortNodes([...atoms]) : atoms);
  }

  /** `atoms` must be in the kernel's order, as those of a term or of another monomial are. */
  static ofSorted(atoms: readonly Term[]): Monomial {
    let found = Monomial.one;
    for (let i = 0; i < atoms.length; i++) found = found.followedBy(atoms[i]);
    return found;
  }

  /** `atom` must not come before any of its own. */
  followedBy(atom: Term): Monomial {
    this.longer ??= new WeakMap();
    let next = this.longer.get(atom);
    if (!next) {
      next = new Monomial([...this.atoms, atom]);
      this.longer.set(atom, next);
    }
    return next;
  }

  times(other: Monomial): Monomial {
    if (other === Monomial.one) return this;
    if (this === Monomial.one) return other;
    const place = (Math.imul(this.id, 0x9e3779b1) + other.id) & (products.length - 1);
    const known = products[place];
    if (known?.[0] === this && known[1] === other) return known[2];
    const result = Monomial.of(this.atoms.concat(other.atoms));
    products[place] = [this, other, result];
    return result;
  }

  /** The quotient, if `divisor` divides this. */
  over(divisor: Monomial): Monomial | undefined {
    if (divisor.atoms.length > 0 && !this.atoms.includes(divisor.atoms[0])) return undefined;
    const rest = [...this.atoms];
    for (const atom of divisor.atoms) {
      const index = rest.indexOf(atom);
      if (index < 0) return undefined;
      rest.splice(index, 1);
    }
    return Monomial.ofSorted(rest);
  }
}

/** Lets go of the terms that recent products hold. */
export function forgetProducts(): void {
  products.fill(undefined);
  Product.forget();
}

/** No coefficient is 0. */
export type Sum = Map<Monomial, Rational>;

export function addTo(sum: Sum, monomial: Monomial, coefficient: Rational): Sum {
  const total = sum.get(monomial)?.plus(coefficient) ?? coefficient;
  if (total.sign === 0) sum.delete(monomial);
  else sum.set(monomial, total);
  return sum;
}

export function sumOf(term: Term): Sum {
  if (term.kind !== 'sum') return new Map([[Monomial.ofSorted(factorsOf(term)), Rational.one]]);
  const sum = addTo(new Map(), Monomial.one, term.numbers[0]);
  for (let i = 0; i < term.terms.length; i++) sum.set(Monomial.ofSorted(factorsOf(term.terms[i])), term.numbers[i + 1]);
  return sum;
}

export function scale(sum: Sum, factor: Rational, monomial = Monomial.one): Sum {
  const result: Sum = new Map();
  sum.forEach((coefficient, own) => {
    result.set(own.times(monomial), coefficient.times(factor));
  });
  return result;
}

export function shifted(sum: Sum, amount: Rational): Sum {
  return addTo(new Map(sum), Monomial.one, amount);
}

export function multiply(a: Sum, b: Sum): Sum {
  const result: Sum = new Map();
  for (const [first, m] of a) for (const [second, n] of b) addTo(result, first.times(second), m.times(n));
  return result;
}

/** `sum` with `value` for `atom`; the same object if the atom does not occur. */
export function replace(sum: Sum, atom: Term, value: Sum): Sum {
  const result = new Map(sum);
  const replaced: Monomial[] = [];
  for (const monomial of sum.keys()) if (monomial.atoms.includes(atom)) replaced.push(monomial);
  for (const monomial of replaced) result.delete(monomial);
  const powers = [value];
  for (const monomial of replaced) {
    const others = monomial.atoms.length === 1 ? [] : monomial.atoms.filter((other) => other !== atom);
    const exponent = monomial.atoms.length - others.length;
    while (powers.length < exponent) powers.push(multiply(powers[powers.length - 1], value));
    const rest = Monomial.ofSorted(others);
    const coefficient = sum.get(monomial) as Rational;
    powers[exponent - 1].forEach((n, own) => {
      addTo(result, own.times(rest), n.times(coefficient));
    });
  }
  return replaced.length > 0 ? result : sum;
}

/**
 * Rewrites the powers of each natural-number atom n as falling powers: in the result, `n * n` stands for n (n - 1).
 * These are at least 0 too, so more polynomials have no negative coefficient. With no power, it is the same object.
 */
export function inFallingPowers(sum: Sum, isNatural: (atom: Term) => boolean): Sum {
  let hasPowers = false;
  for (const monomial of sum.keys()) hasPowers ||= monomial.hasPower;
  if (!hasPowers) return sum;
  const result: Sum = new Map();
  for (const [monomial, coefficient] of sum) {
    if (!monomial.hasPower) {
      addTo(result, monomial, coefficient);
      continue;
    }
    let partial: Sum = new Map([[Monomial.one, coefficient]]);
    for (const atom of monomial.atoms) {
      const next = scale(partial, Rational.one, Monomial.of([atom]));
      for (const [lower, n] of isNatural(atom) ? partial : []) {
        const exponent = lower.atoms.filter((other) => other === atom).length;
        addTo(next, lower, n.times(Rational.of(BigInt(exponent))));
      }
      partial = next;
    }
    for (const [lower, n] of partial) addTo(result, lower, n);
  }
  return result;
}
