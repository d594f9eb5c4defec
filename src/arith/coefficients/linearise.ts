import { constant, constantOf, integer, minus, ONE, plus, quot, rem, times } from '../../kernel/terms/arithmetic.js';
import { above, atLeast, equal } from '../../kernel/terms/facts.js';
import type { Measure, Term } from '../../kernel/terms/node.js';
import { isNumeric, ZERO } from '../../kernel/terms/types.js';
import type { Budget } from '../algebra/budget.js';
import { isUnknown } from '../algebra/unknowns.js';
import { Region } from './region.js';
import type { Unfolder } from './unfolder.js';

/**
 * Gives linear facts about the atoms that are not linear: `max`, quotients, logarithms and the like. Where an atom has
 * one meaning on each side of a comparison, the region is cut in two. `max a b` gives one region where `a ≥ b` and it
 * equals `a`, and one where it equals `b`.
 */

/** Past this many regions, an atom that needs a split gets only the bounds that hold in both halves. */
const MAX_REGIONS = 48;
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

function defineDivision(region: Region, [a, b]: readonly Term[], maySplit: boolean): Region[] {
  if (!region.entails(minus(b, ONE))) return [region];
  const rest = rem(a, b);
  const exact = constantOf(b) ? [equal(a, plus(times(b, quot(a, b)), rest))] : [];
  const upward = [atLeast(rest, ZERO), atLeast(quot(a, b), ZERO), above(b, rest), atLeast(a, rest), ...exact];
  if (!constantOf(b)) upward.push(atLeast(a, quot(a, b)));
  const downward = [atLeast(ZERO, rest), atLeast(ZERO, quot(a, b)), above(plus(rest, b), ZERO), ...exact];
  const parts = halves(region, a, ZERO, upward, downward, maySplit);
  return parts.length > 0 ? parts : [assuming(region, [above(b, rest), above(plus(rest, b), ZERO), ...exact])];
}

/** The instances of the axioms for logarithms whose premises hold in `region`. */
function logarithmFacts(region: Region, atom: Term, others: Term[]): Term[] {
  const [b] = atom.terms;
  if (region.entails(minus(ONE, b))) return [equal(atom, ZERO)];
  const fromTwo = region.entails(minus(b, TWO));
  const rounding = atom.kind === 'clog2' ? ONE : ZERO;
  const facts = fromTwo ? [atLeast(atom, ONE)] : [];
  for (const other of others) {
    const [a] = other.terms;
    if (fromTwo && region.entails(minus(plus(b, rounding), plus(a, a)))) facts.push(above(atom, other));
    else if (region.entails(minus(b, a))) facts.push(atLeast(atom, other));
    else if (region.entails(minus(plus(b, b), a))) facts.push(atLeast(plus(atom, ONE), other));
  }
  return facts.map((fact) => (fact.kind === 'positive' ? atLeast(fact.terms[0], ONE) : fact));
}

function powerFacts(region: Region, atom: Term, others: Term[]): Term[] {
  const [base, n] = atom.terms;
  if (region.entails(minus(ZERO, n))) return [equal(atom, ONE)];
  const facts = [atLeast(atom, region.entails(minus(n, ONE)) ? base : ONE)];
  for (const other of others.filter(({ terms }) => terms[0] === base)) {
    const m = other.terms[1];
    if (!region.entails(minus(n, m))) continue;
    const steps = region.entails(m) && region.entails(minus(n, plus(m, ONE)));
    const exactly = steps && region.entails(minus(plus(m, ONE), n));
    facts.push((exactly ? equal : atLeast)(atom, steps ? times(base, other) : other));
  }
  return facts;
}

/** Splits the values that the comparisons among `facts` allow, so that each `max`, quotient and the like is linear. */
export function regionsOf(facts: Term[], targets: Term[], unfolder: Unfolder, budget: Budget): Region[] {
  const comparisons = facts.filter(({ kind }) => kind === 'zero' || kind === 'nonnegative' || kind === 'positive');
  const differences = facts.flatMap(({ kind, terms }) =>
    kind === 'not' && terms[0].kind === 'zero' ? terms[0].terms : [],
  );
  const atoms = numericAtoms([...targets, ...comparisons, ...differences]);
  const whole = new Region(budget);
  for (const atom of atoms) {
    if (unfolder.isSigned(atom)) whole.declareSigned(atom);
    const floor = atom.kind === 'measure' ? unfolder.lemmas.floor(atom.symbol as Measure) : undefined;
    if (floor?.sign) whole.assume(atLeast(atom, constant(floor)));
  }
  for (const fact of comparisons) if (fact.kind === 'zero') whole.assume(fact);
  for (const fact of comparisons) if (fact.kind !== 'zero') whole.assume(fact);

  let regions = whole.isEmpty() ? [] : [whole];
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
    divisions.add(division);
    refine((region, may) => defineDivision(region, atom.terms, may));
  }
  const growing = atoms.filter(({ kind }) => kind === 'log2' || kind === 'clog2' || kind === 'power');
  if (growing.length === 0) return regions;
  refine((region) => {
    const instances = growing.flatMap((atom) => {
      const others = growing.filter((other) => other !== atom && other.kind === atom.kind);
      return (atom.kind === 'power' ? powerFacts : logarithmFacts)(region, atom, others);
    });
    return [assuming(region, instances)];
  });
  return regions;
}
