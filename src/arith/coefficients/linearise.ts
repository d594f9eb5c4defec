import { constant, constantOf, integer, minus, ONE, plus, quot, rem, times } from '../../kernel/terms/arithmetic.js';
import { above, atLeast, equal } from '../../kernel/terms/facts.js';
import type { Measure, Term } from '../../kernel/terms/node.js';
import { isNumeric, ZERO } from '../../kernel/terms/types.js';
import { type Budget, type Remembered, remembered } from '../algebra/budget.js';
import { hasUnknowns, isUnknown } from '../algebra/unknowns.js';
import { assumeCurves, assumeLinearCeilings, isCurve } from './curves.js';
import type { LemmaIndex } from './lemma-index.js';
import { Region } from './region.js';
import type { Unfolder } from './unfolder.js';

/**
 * Gives linear facts about the atoms that are not linear: `max`, quotients, logarithms and the like. Where an atom has
 * one meaning on each side of a comparison, the region is cut in two. `max a b` gives one region where `a ≥ b` and it
 * equals `a`, and one where it equals `b`.
 */

/** Past this many regions, an atom that needs a split gets only the bounds that hold in both halves. */
const MAX_REGIONS = 48;
const MOST_KNOWN = 2000;
const TWO = integer(2);

/** The numeric atoms of `roots`, each after those inside it. */
function numericAtoms(roots: readonly Term[]): Term[] {
  const seen = new Set<Term>();
  const atoms: Term[] = [];
  const visit = (term: Term): void => {
    if (seen.has(term)) return;
    seen.add(term);
    if (term.kind !== 'measure' && term.kind !== 'apply') term.terms.forEach(visit);
    if (isNumeric(term) && term.kind !== 'sum' && term.kind !== 'times' && !isUnknown(term)) atoms.push(term);
  };
  roots.forEach(visit);
  return atoms;
}

function assuming(region: Region, facts: Term[]): Region {
  for (const fact of facts) region.assume(fact);
  return region;
}

/** The parts of `region` where `a ≥ b` and where not, with what holds in each; one part if it is decided. */
function halves(region: Region, a: Term, b: Term, whenAbove: Term[], whenBelow: Term[], maySplit: boolean): Region[] {
  if (region.entails(minus(a, b))) return [assuming(region, whenAbove)];
  if (region.entails(minus(b, a))) return [assuming(region, whenBelow)];
  if (!maySplit) return [];
  return [assuming(region.fork(), [atLeast(a, b), ...whenAbove]), assuming(region, [above(b, a), ...whenBelow])];
}

function defineExtreme(region: Region, atom: Term, maySplit: boolean): Region[] {
  const [a, b] = atom.terms;
  const [larger, smaller] = atom.kind === 'max' ? [a, b] : [b, a];
  const parts = halves(region, a, b, [equal(atom, larger)], [equal(atom, smaller)], maySplit);
  if (parts.length > 0) return parts;
  const signed = region.entails(a) && region.entails(b);
  if (atom.kind === 'max') {
    return [assuming(region, [atLeast(atom, a), atLeast(atom, b), ...(signed ? [atLeast(plus(a, b), atom)] : [])])];
  }
  return [assuming(region, [atLeast(a, atom), atLeast(b, atom), ...(signed ? [atLeast(atom, ZERO)] : [])])];
}

/** What is linear in `a = b * q + r`, for `a ≥ 0` and `b ≥ 1`. */
function byVariable(region: Region, a: Term, b: Term): Term[] {
  const [q, r] = [quot(a, b), rem(a, b)];
  if (region.entails(minus(b, plus(a, ONE)))) return [equal(q, ZERO), equal(r, a)];
  const shrinks = atLeast(a, region.entails(minus(b, TWO)) ? plus(q, q) : q);
  return region.entails(minus(a, b)) ? [shrinks, atLeast(q, ONE), atLeast(plus(a, ONE), plus(b, q, r))] : [shrinks];
}

/** Of two quotients by one positive variable, the greater dividend gives the greater: by 1, if it is greater by the divisor. */
function orderQuotients(region: Region, quotient: Term, earlier: ReadonlySet<Term>): Region {
  const b = quotient.terms[1];
  const alike = [...earlier].filter(({ kind, terms }) => kind === 'quot' && terms[1] === b);
  for (const other of alike.length > 0 && region.entails(minus(b, ONE)) ? alike : []) {
    for (const [high, low] of [
      [quotient, other],
      [other, quotient],
    ]) {
      const rise = minus(high.terms[0], low.terms[0]);
      if (!region.entails(rise)) continue;
      const isStep = region.entails(minus(rise, b)) && region.entails(low.terms[0]);
      region.assume(atLeast(high, isStep ? plus(low, ONE) : low));
    }
  }
  return region;
}

function defineDivision(region: Region, [a, b]: readonly Term[], maySplit: boolean): Region[] {
  if (!region.entails(minus(b, ONE))) return [region];
  const rest = rem(a, b);
  const exact = constantOf(b) ? [equal(a, plus(times(b, quot(a, b)), rest))] : [];
  const upward = [atLeast(rest, ZERO), atLeast(quot(a, b), ZERO), above(b, rest), atLeast(a, rest), ...exact];
  if (!constantOf(b)) upward.push(...byVariable(region, a, b));
  const downward = [atLeast(ZERO, rest), atLeast(ZERO, quot(a, b)), above(plus(rest, b), ZERO), ...exact];
  const parts = halves(region, a, ZERO, upward, downward, maySplit);
  return parts.length > 0 ? parts : [assuming(region, [above(b, rest), above(plus(rest, b), ZERO), ...exact])];
}

/**
 * A quotient by a constant is a whole number, which its facts do not show to a linear program. So this rounds what is
 * known of how it compares with 1, and with the quotients of nearby numbers: from `q ≥ 1 / 2` comes `q ≥ 1`.
 */
function roundQuotient(region: Region, quotient: Term, earlier: ReadonlySet<Term>): Region {
  const [a, b] = quotient.terms;
  const nearby = [...earlier].filter(({ terms }) => terms[1] === b && constantOf(minus(a, terms[0])));
  for (const gap of [
    minus(quotient, ONE),
    ...nearby.flatMap((other) => [minus(quotient, other), minus(other, quotient)]),
  ])
    if (region.entails(minus(times(b, plus(gap, ONE)), ONE))) region.assume(atLeast(gap, ZERO));
  return region;
}

/** All that some regions depend on. */
interface Problem {
  atoms: Term[];
  signed: Term[];
  /** Each is `… = 0`, `… ≥ 0` or `… > 0`, and they are assumed in this order. */
  comparisons: Term[];
  /** The terms that are not 0. */
  differences: Term[];
}

/** The regions of `problem`, but for what they imply of curves. */
function cut({ atoms, signed, comparisons, differences }: Problem, budget: Budget): Region[] {
  const whole = new Region(budget);
  for (const atom of signed) whole.declareSigned(atom);
  let regions = assuming(whole, comparisons).isEmpty() ? [] : [whole];
  const refine = (split: (region: Region, maySplit: boolean) => Region[]): void => {
    const maySplit = regions.length * 2 <= MAX_REGIONS;
    regions = regions.flatMap((region) => split(region, maySplit)).filter((region) => !region.isEmpty());
  };
  for (const difference of differences) {
    refine((region, may) => {
      const parts = halves(region, difference, ZERO, [above(difference, ZERO)], [above(ZERO, difference)], may);
      return parts.length > 0 ? parts : [region];
    });
  }
  const divisions = new Set<Term>();
  for (const atom of atoms) {
    if (atom.kind === 'max' || atom.kind === 'min') refine((region, may) => defineExtreme(region, atom, may));
    const division = atom.kind === 'quot' || atom.kind === 'rem' ? quot(atom.terms[0], atom.terms[1]) : undefined;
    if (!division || divisions.has(division)) continue;
    refine((region, may) => defineDivision(region, atom.terms, may));
    if (constantOf(atom.terms[1])?.sign === 1) refine((region) => [roundQuotient(region, division, divisions)]);
    else if (!atom.terms[1].ground) refine((region) => [orderQuotients(region, division, divisions)]);
    divisions.add(division);
  }
  return regions;
}

function withCurves(region: Region, atoms: Term[], hasCeilings: boolean, budget: Budget): Region | undefined {
  if (assumeCurves(region, atoms, budget).isEmpty()) return undefined;
  return hasCeilings && assumeLinearCeilings(region, atoms).isEmpty() ? undefined : region;
}

/** Many side conditions and all degrees of a template ask for the same regions. Each is finished when it is first needed. */
const known = new WeakMap<LemmaIndex, Map<string, Remembered<Remembered<Region | undefined>[]>>>();

/** Splits the values that the comparisons among `facts` allow, so that each `max`, quotient and the like is linear. */
export function* regionsOf(facts: Term[], targets: Term[], unfolder: Unfolder, budget: Budget): Generator<Region> {
  const { lemmas } = unfolder;
  const stated = facts.filter(({ kind }) => kind === 'zero' || kind === 'nonnegative' || kind === 'positive');
  const differences = facts
    .filter(({ kind, terms }) => kind === 'not' && terms[0].kind === 'zero')
    .map(({ terms }) => terms[0].terms[0]);
  const atoms = numericAtoms([...targets, ...stated, ...differences]);
  const signed = atoms.filter((atom) => unfolder.isSigned(atom));
  const comparisons: Term[] = [];
  for (const atom of atoms) {
    const floor = atom.kind === 'measure' ? lemmas.floor(atom.symbol as Measure) : undefined;
    if (floor?.sign) comparisons.push(atLeast(atom, constant(floor)));
  }
  for (const fact of stated) if (fact.kind === 'zero') comparisons.push(fact);
  for (const fact of stated) if (fact.kind !== 'zero') comparisons.push(fact);
  const isCurved = atoms.some(isCurve);
  // Size facts do without these, which would tie the logarithms to all else in their polyhedra.
  const hasCeilings = isCurved && targets.some(hasUnknowns);

  const lists = [atoms, signed, comparisons, differences];
  const key = `${hasCeilings} ${lists.map((list) => list.map(({ id }) => id).join()).join(' ')}`;
  const table = known.get(lemmas) ?? new Map();
  known.set(lemmas, table);
  if (table.size > MOST_KNOWN) table.clear();
  const finish = (region: Region): Remembered<Region | undefined> =>
    isCurved ? remembered((own) => withCurves(region.copy(own), atoms, hasCeilings, own)) : () => region;
  if (!table.has(key))
    table.set(
      key,
      remembered((own) => cut({ atoms, signed, comparisons, differences }, own).map(finish)),
    );
  for (const finished of table.get(key)(budget)) {
    const region = finished(budget);
    if (region) yield region.copy(budget);
  }
}
