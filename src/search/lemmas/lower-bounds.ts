import { subterms } from '../../arith/algebra/subterms.js';
import { leavesOf } from '../../arith/conditions/measures.js';
import { constant } from '../../kernel/terms/arithmetic.js';
import { all, and, atLeast, implies } from '../../kernel/terms/facts.js';
import type { Measure, Term } from '../../kernel/terms/node.js';
import { Rational } from '../../kernel/terms/rational.js';
import { apply, bound, measure } from '../../kernel/terms/terms.js';
import { isNumeric, ZERO } from '../../kernel/terms/types.js';

/** Guesses at the lower bounds of measures. The guesses are proved elsewhere. */

/** A lower bound; `none` where there seems to be none, and `pending` while no value has been found at all. */
type Estimate = Rational | 'none' | 'pending';

/** What a conditional bound asks of the parameters: nothing, that functions are costs, or that numbers are too. */
export type Premises = 'nothing' | 'functions' | 'numbers';

export function application(member: Measure, terms = member.parameters): Term {
  return measure(member, member.typeParameters, terms);
}

export function isRecursive(group: readonly Measure[]): boolean {
  const calls = (leaf: Term): boolean => [...subterms(leaf)].some(({ symbol }) => group.includes(symbol as Measure));
  return group.some(({ body }) => leavesOf(body).some(calls));
}

/** That `function_ x ≥ lower x` for every x. */
export function everywhereAbove(function_: Term, lower: (x: Term) => Term): Term {
  const [domain] = function_.sort.types;
  const x = bound(0, domain);
  return all(domain, atLeast(apply(function_, x), lower(x)));
}

export function premiseOf({ parameters }: Measure, premises: Premises): Term {
  const functions = parameters.filter(({ sort }) => sort.kind === 'mapping' && premises !== 'nothing');
  const numbers = parameters.filter((parameter) => isNumeric(parameter) && premises === 'numbers');
  return and([...functions.map((p) => everywhereAbove(p, () => ZERO)), ...numbers.map((n) => atLeast(n, ZERO))]);
}

export function boundStatement(member: Measure, premises: Premises, least: Rational): Term {
  return implies(premiseOf(member, premises), atLeast(application(member), constant(least)));
}

function least(estimates: Estimate[]): Estimate {
  if (estimates.includes('none')) return 'none';
  const found = estimates.filter((estimate) => estimate instanceof Rational);
  return found.length === 0 ? 'pending' : found.reduce((a, b) => (a.compare(b) <= 0 ? a : b));
}

function greatest(estimates: Estimate[]): Estimate {
  if (estimates.includes('pending')) return 'pending';
  const found = estimates.filter((estimate) => estimate instanceof Rational);
  return found.length === 0 ? 'none' : found.reduce((a, b) => (a.compare(b) >= 0 ? a : b));
}

function combined(estimates: Estimate[], combine: (values: Rational[]) => Estimate): Estimate {
  if (estimates.includes('pending')) return 'pending';
  return estimates.includes('none') ? 'none' : combine(estimates as Rational[]);
}

function estimate(term: Term, ofAtom: (atom: Term) => Estimate): Estimate {
  const parts = (terms = term.terms): Estimate[] => terms.map((part) => estimate(part, ofAtom));
  const { numbers } = term;
  switch (term.kind) {
    case 'sum':
      return combined(parts(), (values) =>
        numbers.slice(1).some(({ sign }) => sign < 0)
          ? 'none'
          : values.reduce((total, value, i) => total.plus(value.times(numbers[i + 1])), numbers[0]),
      );
    case 'times':
      return combined(parts(), (values) =>
        values.some(({ sign }) => sign < 0) ? 'none' : values.reduce((a, b) => a.times(b)),
      );
    case 'min':
      return combined(parts(), least);
    case 'max':
      return greatest(parts());
    case 'if':
      return least(parts(term.terms.slice(1)));
    case 'abs':
    case 'log2':
    case 'clog2':
    case 'sqrt':
      return Rational.zero;
    case 'power':
      return Rational.one;
    default:
      return ofAtom(term);
  }
}

/**
 * For each member, the least value that its equations seem to give. A case whose value has no plain bound is left out
 * if `isHopeful`, and else counts as 0. `known` is the lower bound of an earlier measure.
 */
export function estimateBounds(
  members: readonly Measure[],
  known: (earlier: Measure) => Rational | undefined,
  isHopeful: boolean,
): Rational[] {
  const estimates = new Map<unknown, Estimate>(members.map((member) => [member, 'pending']));
  const ofAtom = ({ kind, symbol }: Term): Estimate => {
    if (kind !== 'measure') return kind === 'apply' ? Rational.zero : 'none';
    return estimates.get(symbol) ?? known(symbol as Measure) ?? 'none';
  };
  const unclear = isHopeful ? 'pending' : Rational.zero;
  for (let round = 0; round <= members.length + 1; round++) {
    for (const member of members) {
      const cases = leavesOf(member.body).map((leaf) => estimate(leaf, ofAtom));
      estimates.set(member, least(cases.map((found) => (found === 'none' ? unclear : found))));
    }
  }
  return members
    .map((member) => estimates.get(member))
    .map((found) => (found instanceof Rational ? found : Rational.zero));
}
