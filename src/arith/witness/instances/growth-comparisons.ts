import type { AxiomName } from '../../../kernel/logic/axioms.js';
import { constant, constantOf, integer, ONE } from '../../../kernel/terms/arithmetic.js';
import type { Term } from '../../../kernel/terms/node.js';
import { Rational } from '../../../kernel/terms/rational.js';
import { addMultiple, type Poly, polyOf } from '../../algebra/poly.js';
import type { Branch } from '../branch/branch.js';
import type { Model } from '../branch/model.js';

/** Instances of the axioms that compare the logarithms and powers of a condition with each other and with constants. */

const LARGEST_CONSTANT = 2n ** 64n;
const LARGEST_NUMERATOR = 2n ** 192n;
const MOST_OF_A_KIND = 16;

/** A sum of multiples of terms, which is to be at least 0. It is cheaper than its term, and most are never needed. */
export type Gap = [factor: number, term: Term][];

/** An instance of an axiom, with its premises and its conclusion. */
export interface AxiomInstance {
  name: AxiomName;
  terms: Term[];
  premises: Gap[];
  conclusion: Gap;
}

export function gapPoly(gap: Gap): Poly {
  const poly = new Map<Term, Rational>();
  for (const [factor, term] of gap) addMultiple(poly, polyOf(term), Rational.of(BigInt(factor)));
  return poly;
}

export function isMet(model: Model, gap: Gap): boolean {
  const add = (total: Rational, [factor, term]: Gap[number]): Rational =>
    total.plus(model.valueOf(term).times(Rational.of(BigInt(factor))));
  return gap.reduce(add, Rational.zero).sign >= 0;
}

/** An argument, and the value of a logarithm or a power there. */
interface Point {
  at: Term;
  value: Term;
}

function pointOf(atom: Term): Point {
  return { at: atom.terms[atom.terms.length - 1], value: atom };
}

// biome-ignore format: one gap on a line
export function gap(larger: Term, smaller: Term, offset = 0, times = 1): Gap {
  return [[1, larger], [-times, smaller], [offset, ONE]];
}

function monotone(name: AxiomName, base: Term[], low: Point, high: Point): AxiomInstance {
  const terms = [...base, low.at, high.at];
  return { name, terms, premises: [gap(high.at, low.at)], conclusion: gap(high.value, low.value) };
}

function* logarithmPair(kind: 'log2' | 'clog2', a: Point, b: Point): Generator<AxiomInstance> {
  const terms = [a.at, b.at];
  const halving = [gap(b.at, ONE, -1), gap(b.at, a.at, kind === 'clog2' ? 1 : 0, 2)];
  yield { name: `${kind}Half`, terms, premises: halving, conclusion: gap(b.value, a.value, -1) };
  yield monotone(`${kind}Monotone`, [], a, b);
  const doubling: Gap = gap(b.at, a.at, 0, 2).map(([factor, term]) => [-factor, term]);
  yield { name: `${kind}Double`, terms, premises: [doubling], conclusion: gap(a.value, b.value, 1) };
}

function* logarithmTriples(points: Point[]): Generator<AxiomInstance> {
  for (const [i, a] of points.entries()) {
    for (const b of points.slice(i)) {
      for (const c of points.filter((point) => point !== a && point !== b)) {
        const premises = [[...gap(c.at, a.at), [-1, b.at]], gap(a.at, ONE), gap(b.at, ONE)] as Gap[];
        const conclusion: Gap = [[1, c.value], [-1, b.value], ...gap(c.value, a.value, -2)];
        yield { name: 'log2Sum', terms: [a.at, b.at, c.at], premises, conclusion };
      }
    }
  }
}

/** Where `atom`'s function is exactly known: for each k, the least and the greatest argument with one value. */
function* knownPoints(atom: Term): Generator<[least: bigint, greatest: bigint, value: Rational]> {
  const base = atom.kind === 'power' ? (constantOf(atom.terms[0]) as Rational) : Rational.of(2n);
  if (base.equals(Rational.one)) return;
  const largest = base.isInteger ? LARGEST_CONSTANT : LARGEST_NUMERATOR;
  for (let k = 0n, power = Rational.one; power.numerator <= largest; k++, power = power.times(base)) {
    const { numerator } = power;
    if (atom.kind === 'power') yield [k, k, power];
    else yield [atom.kind === 'clog2' ? numerator / 2n + 1n : numerator, numerator, Rational.of(k)];
  }
}

export function growthAtoms(branch: Branch, kind: Term['kind']): Term[] {
  return branch.open.filter((atom) => atom.kind === kind).slice(0, MOST_OF_A_KIND);
}

export function hasGrowth(branch: Branch): boolean {
  return branch.open.some(({ kind }) => kind === 'log2' || kind === 'clog2' || kind === 'power');
}

/** The instances that compare two logarithms or two powers of the condition. */
export function* pairInstances(branch: Branch): Generator<AxiomInstance> {
  for (const kind of ['log2', 'clog2', 'power'] as const) {
    const atoms = growthAtoms(branch, kind);
    for (const a of atoms) {
      for (const b of atoms.filter((other) => other !== a)) {
        if (kind !== 'power') yield* logarithmPair(kind, pointOf(a), pointOf(b));
        else if (a.terms[0] === b.terms[0]) yield monotone('powerMonotone', [a.terms[0]], pointOf(a), pointOf(b));
      }
    }
  }
}

export function tripleInstances(branch: Branch): Generator<AxiomInstance> {
  return logarithmTriples(growthAtoms(branch, 'log2').map(pointOf));
}

/** For each logarithm and power, the comparisons with constants that `model` breaks, the strongest first. */
export function* constantInstances(branch: Branch, model: Model): Generator<AxiomInstance[]> {
  for (const kind of ['log2', 'clog2', 'power'] as const) {
    for (const atom of growthAtoms(branch, kind)) {
      const own = pointOf(atom);
      const [at, value] = [model.valueOf(own.at), model.valueOf(atom)];
      const order = (a: Rational, b: bigint): number => a.compare(Rational.of(b));
      const compare = (low: Point, high: Point): AxiomInstance =>
        monotone(`${kind}Monotone`, atom.terms.slice(0, -1), low, high);
      const instances: AxiomInstance[] = [];
      for (const [least, greatest, there] of knownPoints(atom)) {
        const point = (argument: bigint): Point => ({ at: integer(argument), value: constant(there) });
        if (order(at, least) >= 0 && value.compare(there) < 0) instances.unshift(compare(point(least), own));
        else if (order(at, greatest) <= 0 && value.compare(there) > 0) instances.push(compare(own, point(greatest)));
        else if (order(at, least) < 0) break;
      }
      yield instances;
    }
  }
}
