import { constantOf, integer, minus, ONE, plus, scaled } from '../kernel/arithmetic.js';
import type { AxiomName } from '../kernel/axioms.js';
import type { Term } from '../kernel/node.js';
import { Rational } from '../kernel/rational.js';
import type { Branch } from './branch.js';
import { LAST_GENERATION } from './instances.js';
import { floor } from './integers.js';
import type { Model } from './model.js';
import { addMultiple, constantPart, monomialCount, type Poly, polyOf } from './poly.js';

/** Instances of the axioms for logarithms and powers. */

const MOST_POWER_STEPS = 16n;
const LARGEST_CONSTANT = 2n ** 64n;
const MOST_LOGARITHMS = 16;

/** A sum of multiples of terms, which is to be at least 0. It is cheaper than its term, and most are never needed. */
export type Gap = [factor: number, term: Term][];

/** An instance of an axiom, with its premises and its conclusion. */
export interface Comparing {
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
function gap(larger: Term, smaller: Term, offset = 0, times = 1): Gap {
  return [[1, larger], [-times, smaller], [offset, ONE]];
}

function monotone(name: AxiomName, base: Term[], low: Point, high: Point): Comparing {
  const terms = [...base, low.at, high.at];
  return { name, terms, premises: [gap(high.at, low.at)], conclusion: gap(high.value, low.value) };
}

function* logarithmPair(kind: 'log2' | 'clog2', a: Point, b: Point): Generator<Comparing> {
  const terms = [a.at, b.at];
  const halving = [gap(b.at, ONE, -1), gap(b.at, a.at, kind === 'clog2' ? 1 : 0, 2)];
  yield { name: `${kind}Half`, terms, premises: halving, conclusion: gap(b.value, a.value, -1) };
  yield monotone(`${kind}Monotone`, [], a, b);
  const doubling: Gap = gap(b.at, a.at, 0, 2).map(([factor, term]) => [-factor, term]);
  yield { name: `${kind}Double`, terms, premises: [doubling], conclusion: gap(a.value, b.value, 1) };
}

function* logarithmTriples(points: Point[]): Generator<Comparing> {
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
function* knownPoints(atom: Term): Generator<[least: bigint, greatest: bigint, value: bigint]> {
  const base = atom.kind === 'power' ? (constantOf(atom.terms[0]) as Rational).numerator : 2n;
  for (let k = 0n, power = 1n; power <= LARGEST_CONSTANT && base > 1n; k++, power *= base) {
    if (atom.kind === 'power') yield [k, k, power];
    else yield [atom.kind === 'clog2' ? power / 2n + 1n : power, power, k];
  }
}

function growthAtoms(branch: Branch, kind: Term['kind']): Term[] {
  return branch.open.filter((atom) => atom.kind === kind).slice(0, MOST_LOGARITHMS);
}

export function hasGrowth(branch: Branch): boolean {
  return branch.open.some(({ kind }) => kind === 'log2' || kind === 'clog2' || kind === 'power');
}

/** The instances that compare two logarithms or two powers of the condition. */
export function* pairInstances(branch: Branch): Generator<Comparing> {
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

export function tripleInstances(branch: Branch): Generator<Comparing> {
  return logarithmTriples(growthAtoms(branch, 'log2').map(pointOf));
}

/** For each logarithm and power, the comparisons with constants that `model` breaks, the strongest first. */
export function* constantInstances(branch: Branch, model: Model): Generator<Comparing[]> {
  for (const kind of ['log2', 'clog2', 'power'] as const) {
    for (const atom of growthAtoms(branch, kind)) {
      const own = pointOf(atom);
      const [at, value] = [model.valueOf(own.at), model.valueOf(atom)];
      const order = (a: Rational, b: bigint): number => a.compare(Rational.of(b));
      const compare = (low: Point, high: Point): Comparing =>
        monotone(`${kind}Monotone`, atom.terms.slice(0, -1), low, high);
      const instances: Comparing[] = [];
      for (const [least, greatest, there] of knownPoints(atom)) {
        const point = (argument: bigint): Point => ({ at: integer(argument), value: integer(there) });
        if (order(at, least) >= 0 && order(value, there) < 0) instances.unshift(compare(point(least), own));
        else if (order(at, greatest) <= 0 && order(value, there) > 0) instances.push(compare(own, point(greatest)));
        else if (order(at, least) < 0) break;
      }
      yield instances;
    }
  }
}

/** `a - b`, if the equalities make that a constant. */
function distance(branch: Branch, a: Term, b: Term): bigint | undefined {
  const { poly } = branch.equalities.reduce(gapPoly(gap(a, b)));
  return monomialCount(poly) === 0 ? floor(constantPart(poly)) : undefined;
}

function isEarly(branch: Branch, atom: Term): boolean {
  return (branch.atoms.get(atom) ?? 0) < LAST_GENERATION;
}

/** Links the powers whose exponents differ by a small constant; false if there is nothing new. */
export function addPowerSteps(branch: Branch): boolean {
  const powers = growthAtoms(branch, 'power');
  let added = false;
  for (const low of powers) {
    const [base, exponent] = low.terms;
    const rises = powers.map(({ terms }) => (terms[0] === base && distance(branch, terms[1], exponent)) || 0n);
    const [steps = 0n] = rises.filter((rise) => rise > 0n && rise <= MOST_POWER_STEPS).sort((a, b) => Number(a - b));
    for (let i = 0n; i < steps; i++) {
      added = branch.addAxiom('powerStep', [base, plus(exponent, integer(i))], LAST_GENERATION) || added;
    }
  }
  return added;
}

type Instance = [name: AxiomName, terms: Term[]];

function* remotePowerInstances(branch: Branch, atom: Term, hasLogarithms: boolean): Generator<Instance> {
  const [base, exponent] = atom.terms;
  const powers = growthAtoms(branch, 'power').filter((other) => isEarly(branch, other));
  yield ['powerStep', [base, minus(exponent, ONE)]];
  yield ['powerAbove', [base, exponent]];
  if (hasLogarithms && base === integer(2)) yield ['log2Power', [exponent]];
  for (const { terms } of powers) {
    if (terms[0] !== base) yield ['powerBase', [base, terms[0], exponent]];
    const total = plus(exponent, terms[1]);
    const isSum = (other: Term): boolean => other.terms[0] === base && distance(branch, other.terms[1], total) === 0n;
    if (terms[0] === base && powers.some(isSum)) yield ['powerSum', [base, exponent, terms[1]]];
  }
}

function* remoteLogarithmInstances(branch: Branch, atom: Term, hasPowers: boolean): Generator<Instance> {
  const kind = atom.kind as 'log2' | 'clog2';
  const [argument] = atom.terms;
  yield [`${kind}Below`, [argument]];
  if (kind === 'clog2' && hasPowers) yield ['clog2Power', [argument]];
  if (kind === 'clog2' && (hasPowers || growthAtoms(branch, 'log2').length > 0)) yield ['ceiling', [argument]];
  const peers = growthAtoms(branch, kind).filter((other) => isEarly(branch, other)).length;
  for (let factor = 2n; peers > 1 && factor * BigInt(peers) <= 16n; factor *= 2n) {
    yield [`${kind}Range`, [scaled(argument, Rational.of(factor))]];
  }
}

/** The instances that are seldom needed, or that bring in new logarithms and powers; false if there is nothing new. */
export function addRemoteInstances(branch: Branch): boolean {
  const powers = growthAtoms(branch, 'power');
  const logarithms = [...growthAtoms(branch, 'log2'), ...growthAtoms(branch, 'clog2')];
  const instances = [...powers, ...logarithms]
    .filter((atom) => isEarly(branch, atom) && branch.isFirst('remote', [atom]))
    .flatMap((atom) => [
      ...(atom.kind === 'power'
        ? remotePowerInstances(branch, atom, logarithms.length > 0)
        : remoteLogarithmInstances(branch, atom, powers.length > 0)),
    ]);
  for (const [name, terms] of instances) branch.addAxiom(name, terms, LAST_GENERATION);
  return instances.length > 0;
}
