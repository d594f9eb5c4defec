import type { AxiomName } from '../../../kernel/logic/axioms.js';
import { integer, log2, minus, ONE, plus, scaled } from '../../../kernel/terms/arithmetic.js';
import type { Term } from '../../../kernel/terms/node.js';
import { Rational } from '../../../kernel/terms/rational.js';
import { ZERO } from '../../../kernel/terms/types.js';
import { floor } from '../../algebra/integers.js';
import { constantPart, monomialCount } from '../../algebra/poly.js';
import type { Branch } from '../branch/branch.js';
import { gap, gapPoly, growthAtoms } from './growth-comparisons.js';
import { LAST_GENERATION } from './lemmas.js';

/** Instances of the axioms for logarithms and powers that may bring in new ones, to link those that are there. */

const MOST_POWER_STEPS = 16n;
/** The logarithms of doubled arguments that all those of a condition share between them. */
const DOUBLINGS = 16n;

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
  if (exponent.kind === 'clog2' && base !== integer(2)) yield ['powerBase', [integer(2), base, exponent]];
  for (const { terms } of powers) if (terms[0] !== base) yield ['powerBase', [base, terms[0], exponent]];
}

/** `b ^ m * b ^ n = b ^ (m + n)`, where some power has about that exponent. */
function* powerSums(branch: Branch): Generator<Instance> {
  const powers = growthAtoms(branch, 'power').filter((atom) => isEarly(branch, atom));
  for (const [i, a] of powers.entries()) {
    const [base, m] = a.terms;
    for (const b of powers.slice(i).filter(({ terms }) => terms[0] === base)) {
      const total = plus(m, b.terms[1]);
      const isSum = (other: Term): boolean =>
        other !== a && other !== b && other.terms[0] === base && distance(branch, other.terms[1], total) !== undefined;
      const varies = ({ terms }: Term): boolean => distance(branch, terms[1], ZERO) === undefined;
      if (varies(a) && varies(b) && powers.some(isSum)) yield ['powerSum', [base, m, b.terms[1]]];
    }
  }
}

function* remoteLogarithmInstances(
  branch: Branch,
  atom: Term,
  hasPowers: boolean,
  doubles: boolean,
): Generator<Instance> {
  const kind = atom.kind as 'log2' | 'clog2';
  const [argument] = atom.terms;
  yield [`${kind}Below`, [argument]];
  if (kind === 'clog2' && hasPowers) yield ['clog2Power', [argument]];
  if (kind === 'clog2' && (hasPowers || growthAtoms(branch, 'log2').length > 0)) yield ['ceiling', [argument]];
  // The bits of n are at most log2 n + 1, since half of the power of 2 that n + 1 rounds up to is at most n.
  const n = minus(argument, ONE);
  if (
    kind === 'clog2' &&
    !doubles &&
    [n, ...(n.kind === 'abs' ? n.terms : [])].some((x) => branch.atoms.has(log2(x)))
  ) {
    yield ['clog2Power', [argument]];
    yield ['powerStep', [integer(2), minus(atom, ONE)]];
    yield ['log2Power', [minus(atom, ONE)]];
  }
  if (kind === 'log2' && !doubles) return;
  const peers = growthAtoms(branch, kind).filter((other) => isEarly(branch, other)).length;
  for (let factor = 2n; peers > 1 && factor * BigInt(peers) <= DOUBLINGS; factor *= 2n) {
    yield [`${kind}Range`, [scaled(argument, Rational.of(factor))]];
  }
}

/**
 * The instances that are seldom needed, or that bring in new logarithms and powers; false if there is nothing new.
 * `doubles` says whether `log2` is taken of doubled arguments, which is of no use where any ratio can be had.
 */
export function addRemoteInstances(branch: Branch, doubles: boolean): boolean {
  const powers = growthAtoms(branch, 'power');
  const logarithms = [...growthAtoms(branch, 'log2'), ...growthAtoms(branch, 'clog2')];
  const instances = [...powers, ...logarithms]
    .filter((atom) => isEarly(branch, atom) && branch.isFirst('remote', [atom]))
    .flatMap((atom) => [
      ...(atom.kind === 'power'
        ? remotePowerInstances(branch, atom, logarithms.length > 0)
        : remoteLogarithmInstances(branch, atom, powers.length > 0, doubles)),
    ]);
  const add = ([name, terms]: Instance): boolean => branch.addAxiom(name, terms, LAST_GENERATION);
  return [...instances, ...powerSums(branch)].filter(add).length > 0;
}
