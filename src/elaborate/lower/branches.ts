import type { Type } from '../../kernel/terms/node.js';
import type { Rational } from '../../kernel/terms/rational.js';
import { fieldTypes } from '../../kernel/terms/terms.js';
import { BOOL, erase } from '../../kernel/terms/types.js';
import type { Span } from '../../syntax/diagnostic.js';
import type { Literal } from '../../syntax/tree.js';
import { failureAt } from '../check/effects/raising.js';
import type { Typed, TypedCase } from '../check/typed.js';
import type { Core } from '../core.js';
import type { Attempt, Comparison, Decision, DecisionBranch, Match, Place, Test } from '../matches/decision.js';
import { unit, type Variant } from '../types/ml-types.js';
import { type Lowering, letPrefix, lowerLiteral, type Prefix, prefixed, type Site } from './expressions.js';
import { ticking } from './meter.js';
import { Viewer } from './views.js';

/** One `if` of a chain. `prepare` comes before the condition, and may bind names for it and for the body. */
interface Arm {
  prepare?: () => Prefix[];
  condition: () => Core;
  body: () => Core;
  at: Span;
}

function truth(value: boolean, at: Span): Core {
  return { kind: 'boolean', value, at, sort: BOOL };
}

/** A test for one of two constructors becomes the match itself, which needs no join before it. */
function branchOn(condition: Core, whenTrue: Core, whenFalse: Core, site: Site): Core {
  if (condition.kind === 'match' && !condition.hints && condition.branches.length === 2) {
    const [first, second] = condition.branches.map(({ body }) => (body.kind === 'boolean' ? body.value : undefined));
    if (first !== undefined && second === !first) {
      const bodies = first ? [whenTrue, whenFalse] : [whenFalse, whenTrue];
      return {
        ...condition,
        branches: condition.branches.map((branch, i) => ({ ...branch, body: bodies[i] })),
        ...site,
      };
    }
  }
  return { kind: 'if', condition, whenTrue, whenFalse, ...site };
}

/** A loop, since there can be thousands of arms. */
function lowerArms({ frame, meter }: Lowering, arms: Arm[], otherwise: () => Core, { sort }: Site): Core {
  const fork = frame.names.fork();
  const prefixes = arms.flatMap((arm, i): Prefix[] => {
    const test = (): [Prefix[], Core] => {
      meter.charge('branch');
      return [arm.prepare?.() ?? [], arm.condition()];
    };
    const [[bindings, condition], cost]: [ReturnType<typeof test>, Rational?] = i === 0 ? [test()] : meter.apart(test);
    const body = fork.branch(() => meter.paying(arm.body));
    const pay: Prefix = (rest) => (cost ? ticking(cost, rest) : rest);
    return [pay, ...bindings, (rest) => branchOn(condition, body, rest, { at: arm.at, sort })];
  });
  const last = arms.length === 0 ? otherwise() : meter.paying(otherwise);
  fork.join();
  return prefixed(prefixes, last);
}

export function lowerIf(lowering: Lowering, { branches, otherwise }: Extract<Typed, { kind: 'if' }>, site: Site): Core {
  const arms = branches.map(({ condition, body, at }, i) => ({
    condition: () => lowering.lower(condition),
    body: () => lowering.lower(body),
    at: i === 0 ? site.at : at,
  }));
  return lowerArms(lowering, arms, () => lowering.lower(otherwise), site);
}

export function lowerTagTest(lowering: Lowering, test: Extract<Typed, { kind: 'is' }>, site: Site): Core {
  lowering.meter.charge('operator');
  const scrutinee = lowering.lower(test.value);
  const branches = test.tag.datatype.constructors.map((tag) => ({
    tag,
    names: tag.fields.map(() => lowering.frame.names.fresh()),
    body: truth((tag === test.tag) !== test.negated, site.at),
  }));
  return { kind: 'match', scrutinee, branches, ...site };
}

function allOf(conditions: Core[], at: Span): Core {
  return conditions.reduceRight((rest, first) => branchOn(first, rest, truth(false, at), { at, sort: BOOL }));
}

/** Turns one decision tree into one-level matches. */
class MatchLowering {
  /** For each place that is no part of a tuple: a variable, or a tuple of them that was written out to be matched. */
  private readonly values = new Map<Place, Core>();
  private readonly taken = new Map<Place, DecisionBranch>();

  constructor(
    private readonly lowering: Lowering,
    private readonly cases: TypedCase<() => Core>[],
    private readonly site: Site,
    private readonly matched: Matched,
  ) {}

  lower(): Core {
    const {
      value: scrutinee,
      match: { root, decision },
      leftFirst = false,
    } = this.matched;
    const prefixes: Prefix[] = [];
    const isOnlyUse = decision.kind === 'switch' && decision.place === root && root.uses === 1;
    this.values.set(
      root,
      isOnlyUse ? this.lowering.lower(scrutinee) : this.evaluate(scrutinee, root, prefixes, leftFirst),
    );
    return prefixed(prefixes, this.decide(decision));
  }

  /** Evaluates `value` into names, so that `match a, b with` builds no tuple. */
  private evaluate(value: Typed, place: Place, prefixes: Prefix[], leftFirst = false): Core {
    const { frame } = this.lowering;
    const site = { at: value.at, sort: frame.sort(value.type) };
    if (value.kind === 'tuple' && place.parts.length > 0) {
      const parts = new Array<Core>(value.parts.length);
      const order = leftFirst ? [...value.parts.keys()] : this.lowering.order.of(value.parts, value.at);
      for (const i of order) parts[i] = this.evaluate(value.parts[i], place.parts[i], prefixes);
      return { kind: 'tuple', parts, ...site };
    }
    const bound = value.kind === 'tuple' && leftFirst ? this.lowering.tuple(value, true) : this.lowering.lower(value);
    if (bound.kind === 'variable' && !bound.hints && !bound.typeArguments) return bound;
    const name = frame.names.fresh(place.name);
    prefixes.push(letPrefix(name, bound, value.at));
    return { kind: 'variable', name, ...site };
  }

  private valueAt(place: Place): Core {
    if (!place.of) return { ...(this.values.get(place) as Core) };
    const { index } = place.of;
    const tuple = this.valueAt(place.of.tuple);
    if (tuple.kind === 'tuple') return { ...tuple.parts[index] };
    return { kind: 'project', index, tuple, at: tuple.at, sort: tuple.sort.types[index] };
  }

  /** An `as` variable may have another type than the value that it names, which is then built anew. */
  private valueOfSort(place: Place, sort: Type): Core {
    const value = this.valueAt(place);
    if (value.sort === sort) return value;
    const { tag, fields } = this.taken.get(place) as DecisionBranch;
    const parts = fields.map((field) => this.valueAt(field));
    return { kind: 'construct', tag: (tag as Variant).tag, parts, at: value.at, sort };
  }

  /** A variable for a place that has a name already is that name. */
  private bind({ bindings }: Attempt): Prefix[] {
    const { frame, meter } = this.lowering;
    return bindings.flatMap(({ variable, place }) => {
      const value = this.valueOfSort(place, frame.sort(variable.type));
      if (value.kind === 'tuple') meter.charge('tuple');
      if (value.kind === 'variable') frame.locals.set(variable, value.name);
      const naming = value.kind === 'variable' ? [] : [letPrefix(frame.declare(variable), value, this.site.at)];
      return [...naming, ...this.lowering.opening(variable, this.site.at)];
    });
  }

  private compare(place: Place, { low, high }: Comparison): Core {
    const test = (operator: string, literal: Literal): Core => {
      const value = this.valueAt(place);
      const parts = [value, lowerLiteral(literal, { at: literal.at, sort: value.sort })];
      return { kind: 'operate', operator, parts, at: literal.at, sort: BOOL };
    };
    return high ? allOf([test('>=', low), test('<=', high)], low.at) : test('=', low);
  }

  private arm(attempt: Attempt): Arm {
    const { at } = this.site;
    const { guard, body } = this.cases[attempt.index];
    const condition = (): Core => {
      const passes = ({ place, comparisons }: Test): Core =>
        comparisons
          .map((comparison) => this.compare(place, comparison))
          .reduceRight((rest, first) => branchOn(first, truth(true, at), rest, { at, sort: BOOL }));
      const fails = (earlier: Test[]): Core => ({
        kind: 'operate',
        operator: 'not',
        parts: [allOf(earlier.map(passes), at)],
        at,
        sort: BOOL,
      });
      const tests = [...attempt.tests.map(passes), ...attempt.unless.map(fails)];
      return allOf(guard ? [...tests, guard()] : tests, at);
    };
    if (guard) return { prepare: () => this.bind(attempt), condition, body, at };
    return { condition, body: () => prefixed(this.bind(attempt), body()), at };
  }

  private branch(scrutinee: Core, { tag: variant, fields, body }: DecisionBranch) {
    const { tag } = variant as Variant;
    const sorts = fieldTypes(tag, scrutinee.sort).map(erase);
    const names = fields.map((place, i) => {
      const name = this.lowering.frame.names.fresh(place.name);
      this.values.set(place, { kind: 'variable', name, at: this.site.at, sort: sorts[i] });
      return name;
    });
    return { tag, names, body: this.lowering.meter.paying(() => this.decide(body)) };
  }

  private look({ place, view, fields, seen, otherwise }: Decision & { kind: 'view' }): Core {
    const { lowering, site } = this;
    const viewer = new Viewer(
      view,
      () => this.valueAt(place),
      view.kind === 'exception' ? () => lowering.free(view.identity) : undefined,
      site.at,
    );
    const body = (): Core => {
      const reads = fields.flatMap((field, i) => {
        if (view.kind === 'lazy') lowering.meter.charge('application');
        else if (field.uses === 0 && field.parts.length === 0) return [];
        const [name, bound] = [lowering.frame.names.fresh(field.name), viewer.field(i, fields.length)];
        this.values.set(field, { kind: 'variable', name, at: site.at, sort: bound.sort });
        return [letPrefix(name, bound, site.at)];
      });
      return prefixed(reads, this.decide(seen));
    };
    const condition = (): Core =>
      view.kind === 'literal' ? this.compare(place, { low: view.literal }) : viewer.test();
    return otherwise
      ? lowerArms(lowering, [{ condition, body, at: site.at }], () => this.decide(otherwise), site)
      : body();
  }

  private decide(decision: Decision): Core {
    const { lowering, site } = this;
    if (decision.kind === 'fail') {
      const failure =
        this.matched.otherwise ?? failureAt(lowering.output, 'Match_failure', { at: site.at, type: unit });
      return { ...lowering.lower(failure), ...site };
    }
    if (decision.kind === 'view') return this.look(decision);
    if (decision.kind === 'try') {
      const { attempts, otherwise } = decision;
      const arms = attempts.map((attempt) => this.arm(attempt));
      const last = otherwise ? () => this.decide(otherwise) : (arms.pop() as Arm).body;
      return lowerArms(lowering, arms, last, site);
    }
    const scrutinee = this.valueAt(decision.place);
    const [first, second] = decision.branches;
    if (typeof first.tag === 'boolean') {
      const arm = { condition: () => scrutinee, body: () => this.decide(first.body), at: site.at };
      return lowerArms(lowering, [arm], () => this.decide(second.body), site);
    }
    lowering.meter.charge('branch');
    const fork = lowering.frame.names.fork();
    const branches = decision.branches.map((branch) => {
      this.taken.set(decision.place, branch);
      return fork.branch(() => this.branch(scrutinee, branch));
    });
    fork.join();
    return { kind: 'match', scrutinee, branches, ...site };
  }
}

/** A value, and the match that takes it apart. `leftFirst` and `otherwise` are as in a typed match. */
interface Matched {
  value: Typed;
  match: Match;
  leftFirst?: boolean;
  otherwise?: Typed;
}

export function lowerMatch(lowering: Lowering, matched: Matched, cases: TypedCase<() => Core>[], site: Site): Core {
  return new MatchLowering(lowering, cases, site, matched).lower();
}
