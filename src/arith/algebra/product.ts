/**
 * A product of atoms that are known only by their numbers, so that multiplying by one is a look into an array. Equal
 * products are one object, and all polynomials share them, whatever their atoms stand for.
 */
export class Product {
  /** Where it stands in the list that is being added up, if it does. */
  place = 0;
  /** A bit for each atom. Two atoms may share one. */
  private readonly mask: number;
  private multiples: (Product | undefined)[] = [];

  /** `atoms` ascend, and `shorter` lacks the last. */
  private constructor(
    readonly atoms: readonly number[],
    readonly shorter: Product | undefined,
  ) {
    this.mask = shorter ? shorter.mask | (1 << (atoms[atoms.length - 1] % 30)) : 0;
  }

  static readonly one = new Product([], undefined);

  /** Lets go of all products. Those that are still held must not be compared with later ones. */
  static forget(): void {
    Product.one.multiples = [];
  }

  timesAtom(atom: number): Product {
    let product = this.multiples[atom];
    if (product) return product;
    const { atoms, shorter } = this;
    const last = atoms[atoms.length - 1];
    product = shorter && atom < last ? shorter.timesAtom(atom).timesAtom(last) : new Product([...atoms, atom], this);
    this.multiples[atom] = product;
    return product;
  }

  exponent(atom: number): number {
    const { atoms } = this;
    let count = 0;
    for (let i = 0; i < atoms.length; i++) if (atoms[i] === atom) count++;
    return count;
  }

  /** The quotient, if `divisor` divides this. */
  over(divisor: Product): Product | undefined {
    if ((divisor.mask & ~this.mask) !== 0) return undefined;
    const { atoms } = this;
    let quotient = Product.one;
    let met = 0;
    for (let i = 0; i < atoms.length; i++) {
      if (met < divisor.atoms.length && atoms[i] === divisor.atoms[met]) met++;
      else quotient = quotient.timesAtom(atoms[i]);
    }
    return met === divisor.atoms.length ? quotient : undefined;
  }
}
