import { integer } from '../../kernel/terms/arithmetic.js';
import { and, conditional, equal, not, or } from '../../kernel/terms/facts.js';
import type { Cases, Term } from '../../kernel/terms/node.js';
import { allOver } from '../../kernel/terms/substitution.js';
import { construct, field, fieldTypes, project, variable } from '../../kernel/terms/terms.js';
import { TRUE } from '../../kernel/terms/types.js';
import type { Span } from '../../syntax/diagnostic.js';
import { lambdaOver } from '../binders.js';
import type { TypedCase, TypedTerm } from '../check/typed.js';
import { blaming, reject } from '../errors.js';
import { checkSize } from '../limits.js';
import type { Attempt, Comparison, Decision, DecisionBranch, Match, Place, Test } from '../matches/decision.js';
import { contents, settled } from '../state/contents.js';
import type { Variant } from '../types/ml-types.js';
import type { Frame } from './frame.js';

/** In a measure, the constructor that each enclosing match has found. Elsewhere there is no such thing. */
type Known = ReadonlyMap<Term, Term> | undefined;

/** Evaluation met a match on a value whose constructor it does not know. */
class Undecided {
  constructor(
    readonly scrutinee: Term,
    readonly branches: DecisionBranch[],
  ) {}
}

function holds(value: Term, { low }: Comparison): Term {
  if (low.kind === 'integer') return equal(value, integer(low.value));
  reject('not-a-term', low.at, 'of the literals, a term can match only integers and booleans');
}

function decide(frame: Frame, known: Known, match: Match, root: Term, cases: TypedCase<() => Term>[], at: Span): Term {
  const values = new Map<Place, Term>([[match.root, root]]);
  const valueAt = (place: Place): Term =>
    place.of ? project(valueAt(place.of.tuple), place.of.index) : (values.get(place) as Term);

  const attempt = ({ index, bindings, tests, unless }: Attempt): [condition: Term, result: Term] => {
    for (const binding of bindings) frame.terms.set(binding.variable, valueAt(binding.place));
    const pass = (all: Test[]): Term =>
      and(all.map(({ place, comparisons }) => or(comparisons.map((each) => holds(valueAt(place), each)))));
    return [
      and([pass(tests), ...unless.map((each) => not(pass(each))), cases[index].guard?.() ?? TRUE]),
      cases[index].body(),
    ];
  };

  const enter = (branch: DecisionBranch, fieldAt: (index: number) => Term): Term => {
    for (const [i, place] of branch.fields.entries()) values.set(place, fieldAt(i));
    return walk(branch.body);
  };

  const walk = (decision: Decision): Term => {
    if (decision.kind === 'fail') reject('not-total', at, 'this match misses a case');
    if (decision.kind === 'try') {
      const attempts = decision.attempts.map(attempt);
      const last = decision.otherwise ? walk(decision.otherwise) : (attempts.pop() as Term[])[1];
      return attempts.reduceRight((rest, [condition, result]) => conditional(condition, result, rest), last);
    }
    if (decision.kind === 'view') {
      values.set(decision.fields[0], contents(valueAt(decision.place), 'before'));
      return walk(decision.seen);
    }
    const { place, branches } = decision;
    const scrutinee = valueAt(place);
    const [first, second] = branches;
    if (typeof first.tag === 'boolean') return conditional(scrutinee, walk(first.body), walk(second.body));
    const value = known?.get(scrutinee) ?? scrutinee;
    const taken = branches.find(({ tag }) => value.kind === 'construct' && (tag as Variant).tag === value.symbol);
    if (taken) return enter(taken, (i) => value.terms[i]);
    if (known) throw new Undecided(scrutinee, branches);
    const { tag } = first.tag;
    if (!second) return enter(first, (i) => field(tag, i, value));
    reject('not-a-term', at, 'only the body of a measure can match on constructors, and not inside a `fun`', {
      hint: 'define a measure that does this match, and apply it here',
    });
  };
  return walk(match.decision);
}

function evaluate(frame: Frame, known: Known, term: TypedTerm): Term {
  switch (term.kind) {
    case 'variable':
      if (term.variable.parameters.length > 0) {
        reject('not-a-term', term.at, `\`${term.variable.name}\` is polymorphic, so a term cannot mention it`, {
          hint: 'give it a type without variables where it is defined',
        });
      }
      return frame.termOf(term.variable);
    case 'call': {
      const parts = term.parts.map((part) => evaluate(frame, known, part));
      return blaming(term.at, () => term.build(parts, frame));
    }
    case 'lambda': {
      const parameter = frame.placeholder(term.parameter.type);
      frame.terms.set(term.parameter, parameter);
      return lambdaOver(parameter, lowerTerm(frame, term.body));
    }
    case 'all': {
      const parameter = variable(frame.placeholder(term.parameter.type).label, term.sort(frame));
      frame.terms.set(term.parameter, parameter);
      return allOver([parameter], lowerTerm(frame, term.body));
    }
    case 'match': {
      const later = (part: TypedTerm) => (): Term => evaluate(frame, known, part);
      const cases = term.cases.map(({ guard, body }) => ({ guard: guard && later(guard), body: later(body) }));
      return decide(frame, known, term.match, evaluate(frame, known, term.scrutinee), cases, term.at);
    }
  }
}

export function lowerTerm(frame: Frame, term: TypedTerm): Term {
  return blaming(term.at, () => settled(evaluate(frame, undefined, term)));
}

/** Gives the variables of a binder's pattern their parts of `value`. */
export function bindPattern(frame: Frame, match: Match, value: Term, at: Span): void {
  if (match.leaves > 1) reject('not-a-term', at, 'the pattern of a binder cannot have alternatives');
  decide(frame, undefined, match, value, [{ body: () => value }], at);
}

/** Lifts the matches of a measure's body to its top: each one that evaluation meets splits it, to start again. */
export function lowerCases(frame: Frame, body: TypedTerm): Cases<Term> {
  let cases = 0;
  const under = (known: ReadonlyMap<Term, Term>): Cases<Term> => {
    checkSize('cases in a measure', ++cases);
    try {
      return { leaf: evaluate(frame, known, body) };
    } catch (error) {
      if (!(error instanceof Undecided)) throw error;
      const { scrutinee } = error;
      const fork = frame.names.fork();
      const branch = ({ tag: variant, fields }: DecisionBranch) => {
        const { tag } = variant as Variant;
        const sorts = fieldTypes(tag, scrutinee.sort);
        const variables = fields.map(({ name }, i) => variable(frame.names.fresh(name), sorts[i]));
        return { variables, body: under(new Map(known).set(scrutinee, construct(tag, scrutinee.sort, variables))) };
      };
      return { scrutinee, branches: error.branches.map((each) => fork.branch(() => branch(each))) };
    }
  };
  return under(new Map());
}
