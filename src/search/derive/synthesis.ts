import { hasUnknowns } from '../../arith/algebra/unknowns.js';
import { arrowOver } from '../../elaborate/binders.js';
import { namesUsed } from '../../elaborate/children.js';
import type { Core } from '../../elaborate/core.js';
import { enterFunction } from '../../kernel/rules/functions.js';
import type { Goal } from '../../kernel/rules/judgment.js';
import { boundsBelow } from '../../kernel/rules/senses.js';
import { constantOf, max, min, minus, ONE, plus } from '../../kernel/terms/arithmetic.js';
import { assume, type Context } from '../../kernel/terms/context.js';
import { and, atLeast, equal, implies, or } from '../../kernel/terms/facts.js';
import type { Term, Type } from '../../kernel/terms/node.js';
import { open } from '../../kernel/terms/substitution.js';
import { project, variable } from '../../kernel/terms/terms.js';
import { type Arrow, arrowParts, FALSE, plainArrow, REAL, TRUE, ZERO } from '../../kernel/terms/types.js';
import {
  commonType,
  confined,
  dominates,
  hasArrow,
  hasCosts,
  largest,
  leastCoefficients,
} from '../terms/arrow-types.js';
import { Elimination } from '../terms/elimination.js';
import { addedSince, conjuncts, replaced } from '../terms/parts.js';
import { flagsOf, shapesOf, sizesOf, standIns, template } from '../terms/template.js';
import { type Expectation, expecting } from './expressions.js';
import { coreOf, type Derived, type Obligation, type Search } from './search.js';
import { exploreBody, leavesOf } from './tails.js';
import { preview } from './type-arguments.js';

/**
 * Finds the type of a `fun` that has no signature, by deriving its body and reading the cost off the judgment. What
 * the type says may not mention the variables of the body, so those are eliminated. `fun l -> tick 1; length l` costs
 * 1 more than `length` does at `l`.
 */

const MOST_LEAVES_IN_A_FACT = 8;

type Costs = [need: Term, left: () => Term];

/** The type of a `fun` with no signature: the least input that its body needs, and the greatest output. */
export function synthesizeFunction(search: Search, goal: Goal, { args, outline }: Expectation): Type {
  const e = coreOf(goal) as Core & { kind: 'fun' };
  const [sort, resultSort] = e.sort.types;
  const x = variable(e.name, sort);
  const { isStray } = new Elimination(goal.context, goal.context, [x]);
  const given = outline?.kind === 'arrow' ? arrowParts(outline) : undefined;
  const offered = hasCosts(sort) && args[0] ? preview(search, goal, args[0]) : given?.argument;
  const argument = offered && !isStray(offered) ? offered : sort;
  const assumed = and(conjuncts(given ? open(given.requires, [x]) : TRUE).filter((fact) => !isStray(fact)));
  const entered = enterFunction(goal, plainArrow(argument, resultSort));
  const inner = { ...entered, context: assume(entered.context, assumed) };
  const y = variable(search.freshName('result', inner.context), resultSort);
  const label = `${/^[a-z]\w*/.exec(e.name)?.[0] ?? '_'} r`;
  if (e.body.kind === 'fun' && !e.body.hints?.length) {
    const result = synthesizeFunction(search, inner, {
      args: args.slice(1),
      outline: given && open(given.result, [x]),
    });
    return arrowOver(x, y, { label, argument, requires: assumed, need: ZERO, result, ensures: TRUE, left: ZERO });
  }
  const body = new Synthesis(search, inner, y).run(undefined);
  return arrowOver(x, y, { ...body, label, argument, requires: and([assumed, body.requires]) });
}

/** Works out what an expression needs and gives, by rehearsing it from an input that is a variable. */
export class Synthesis {
  private readonly input: Term;

  constructor(
    private readonly search: Search,
    private readonly goal: Goal,
    /** Stands for the value, in what is said of it. */
    private readonly result: Term,
  ) {
    this.input = variable('?input', REAL);
    search.hasGuessed = true;
  }

  run(type: Type | undefined): Omit<Arrow, 'label' | 'argument'> {
    const { search, goal } = this;
    const [leaves, obligations] = search.rehearse(() =>
      leavesOf(exploreBody(search, { ...goal, input: this.input }, expecting(type))),
    );
    const live = leaves.filter((leaf) => !addedSince(leaf.context, goal.context).facts.includes(FALSE));
    const requires = and(obligations.map((obligation) => this.precondition(obligation)));
    const known = assume(goal.context, requires);
    const [need, left] = boundsBelow(search.environment.sense)
      ? this.fromBelow(live, known)
      : this.fromAbove(live, obligations, known);
    const types = live.map((leaf) => confined(leaf.type, this.scopeOf(leaf), (cost) => this.templateFor([cost])));
    const choose = (needs: Term[]): Term => (needs.some(hasUnknowns) ? this.templateFor(needs) : largest(needs));
    return {
      requires,
      need,
      result: type ?? (types.length > 0 ? commonType(types, choose) : this.result.sort),
      ensures:
        live.length > MOST_LEAVES_IN_A_FACT || hasArrow(this.result.sort)
          ? TRUE
          : or(live.map((leaf) => this.factOf(leaf))),
      left: left(),
    };
  }

  private fromAbove(leaves: Derived[], obligations: Obligation[], known: Context): Costs {
    const least = this.search.strategy === 'solve-all' ? undefined : this.leastInput(obligations, known);
    if (least) return [least, () => this.greatestOutput(leaves, least)];
    return [
      this.templateFor(obligations.flatMap((obligation) => this.demand(obligation) ?? [])),
      () => this.templateOutput(leaves),
    ];
  }

  /** What each leaf is sure to have spent. Only the end counts, so nothing need be left. */
  private fromBelow(leaves: Derived[], known: Context): Costs {
    const { environment, floors, strategy } = this.search;
    const spent = leaves.map((leaf) => minus(this.input, replaced(leaf.output, floors)));
    const leasts = leaves.flatMap((leaf, i) => this.scopeOf(leaf).bound(spent[i], -1) ?? []);
    if (strategy === 'solve-all' || leasts.length < leaves.length || leasts.some(hasUnknowns))
      return [this.templateFor(spent), () => this.templateOutput(leaves)];
    const simplest = leastCoefficients(leasts);
    const fits = leasts.every(
      (each) => constantOf(minus(each, simplest)) || environment.holds(known, atLeast(each, simplest)),
    );
    return [fits ? simplest : leasts.reduce((a, b) => min(a, b)), () => ZERO];
  }

  private scopeOf({ context }: { context: Context }, kept: Term[] = []): Elimination {
    return new Elimination(this.goal.context, context, kept);
  }

  /** What a tick or a call asks the input to be at least. It mentions the input itself if a join has hidden that. */
  private demand({ sides, step, kind }: Obligation): Term | undefined {
    if (!sides || kind === 'raise' || (step.rule !== 'TApp' && step.rule !== 'TTickp')) return undefined;
    return minus(plus(sides.needed, this.input), replaced(sides.available, this.search.floors));
  }

  private leastInput(obligations: Obligation[], context: Context): Term | undefined {
    const { holds } = this.search.environment;
    let demands = [ZERO];
    for (const obligation of obligations) {
      const raw = this.demand(obligation);
      if (!raw) continue;
      const demand = this.boundAbove(raw, obligation);
      if (!demand || hasUnknowns(demand)) return undefined;
      const covers = (a: Term, b: Term): boolean => {
        const difference = constantOf(minus(a, b));
        return difference ? difference.sign >= 0 : !dominates(b, a) && holds(context, atLeast(a, b));
      };
      if (!demands.some((other) => covers(other, demand)))
        demands = [...demands.filter((other) => !covers(demand, other)), demand];
    }
    return demands.reduce((a, b) => max(a, b));
  }

  private boundAbove(demand: Term, { context }: Obligation): Term | undefined {
    const scope = this.scopeOf({ context });
    const safe = scope.bound(demand, 1);
    const tight = safe && !hasUnknowns(safe) ? scope.atLargest(demand) : undefined;
    const isBetter = safe && tight && tight !== safe && dominates(safe, tight);
    return isBetter && this.search.environment.holds(context, atLeast(tight, demand)) ? tight : safe;
  }

  /** A callee's fact that is about the parameters alone becomes this function's. */
  private precondition(obligation: Obligation): Term {
    if (obligation.sides || obligation.step.rule !== 'TApp' || hasUnknowns(obligation.goal)) return TRUE;
    const scope = this.scopeOf(obligation);
    const fact = scope.resolved(obligation.goal);
    if (scope.isStray(fact) || this.search.environment.holds(obligation.context, obligation.goal)) return TRUE;
    return implies(and(scope.facts.filter((known) => !scope.isStray(known))), fact);
  }

  /** Restates what is said of a leaf's value in terms of the result. */
  private aboutResult(term: Term, subject: Term): Term {
    const parts = new Map<Term, Term>();
    const collect = (part: Term, path: Term): void => {
      if (part.kind === 'tuple') for (const [i, inner] of part.terms.entries()) collect(inner, project(path, i));
      else if (this.scopeOf(this.goal).isStray(part)) parts.set(part, path);
    };
    collect(subject, this.result);
    return replaced(term, parts);
  }

  private factOf(leaf: Derived): Term {
    const scope = this.scopeOf(leaf, [this.result]);
    const subject = scope.resolved(leaf.subject);
    const facts = [equal(this.result, subject), ...scope.facts].flatMap((original, i) => {
      const fact = i === 0 ? original : this.aboutResult(original, subject);
      if (!scope.isStray(fact)) return [fact];
      if (fact === original || (fact.kind !== 'zero' && fact.kind !== 'nonnegative')) return [];
      const bound = (direction: 1 | -1): Term | undefined =>
        scope.bound(fact.terms[0], direction, (other) => other !== original);
      const [high, low] = [bound(1), fact.kind === 'zero' ? bound(-1) : undefined];
      return high && high === low ? [equal(high, ZERO)] : high ? [atLeast(high, ZERO)] : [];
    });
    return and(facts.filter((fact) => !hasUnknowns(fact)));
  }

  private leftIn(leaf: Derived, need: Term): Term {
    const scope = this.scopeOf(leaf, [this.result]);
    const output = replaced(replaced(leaf.output, this.search.floors), new Map([[this.input, need]]));
    return this.aboutResult(scope.resolved(output), scope.resolved(leaf.subject));
  }

  /** The monomials that every leaf has left, each at its least coefficient. */
  private greatestOutput(leaves: Derived[], need: Term): Term {
    const lefts = leaves.map((leaf) => this.scopeOf(leaf, [this.result]).bound(this.leftIn(leaf, need), -1));
    if (!lefts.every((left): left is Term => left !== undefined && dominates(left, ZERO) && !hasUnknowns(left)))
      return ZERO;
    const left = leastCoefficients(lefts);
    const isSafe =
      leaves.length === 1 ||
      lefts.every((other) => this.search.environment.holds(this.goal.context, atLeast(other, left)));
    return isSafe ? left : ZERO;
  }

  private templateOutput(leaves: Derived[]): Term {
    const { isStray } = this.scopeOf(this.goal, [this.result]);
    const shapes = shapesOf(leaves.map((leaf) => this.leftIn(leaf, ZERO)));
    const flags = flagsOf(this.result).flatMap((flag) => [flag, minus(ONE, flag)]);
    const { measures, sense } = this.search.environment;
    const drawn = sense === 'expected' ? [...flags, ...sizesOf(measures, [this.result])] : [];
    return template([...shapes.filter((shape) => !isStray(shape)), ...drawn], () => false);
  }

  /** A template that may cover `costs`, over the sizes of the variables that the expression uses. */
  private templateFor(costs: Term[]): Term {
    const { search, goal } = this;
    const used = [...namesUsed(goal.expression)].flatMap((name) => goal.locals.find(name)?.subject ?? []);
    const sizes = sizesOf(
      search.environment.measures,
      used.filter((value) => value.kind === 'variable'),
    );
    return template(standIns(shapesOf(costs), this.scopeOf(goal).isStray, sizes), () => false);
  }
}
