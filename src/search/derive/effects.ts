import { hasUnknowns } from '../../arith/algebra/unknowns.js';
import { namesUsed } from '../../elaborate/children.js';
import type { Core } from '../../elaborate/core.js';
import type { Goal } from '../../kernel/rules/judgment.js';
import { constantOf, min, minus, plus, scaled } from '../../kernel/terms/arithmetic.js';
import type { Context } from '../../kernel/terms/context.js';
import type { Term, Type } from '../../kernel/terms/node.js';
import { ANY, EFFECTS, type Effect } from '../../kernel/terms/operators.js';
import { Rational } from '../../kernel/terms/rational.js';
import { instantiate } from '../../kernel/terms/substitution.js';
import { variable } from '../../kernel/terms/terms.js';
import { FALSE, REAL, ZERO } from '../../kernel/terms/types.js';
import { dominates, hasCosts } from '../terms/arrow-types.js';
import { roomyType } from '../terms/cell-types.js';
import { Elimination } from '../terms/elimination.js';
import { addedSince, replaced } from '../terms/parts.js';
import { shapesOf, sizesOf, standIns, template, unknownsMade } from '../terms/template.js';
import { SearchFailure } from './environment.js';
import { derive, type Expectation, expecting } from './expressions.js';
import { coreOf, type Derived, type Search } from './search.js';
import { preview } from './type-arguments.js';

/** The choices of the rules for cells and handlers: the type of a cell's contents, and what is kept for a handler. */

/** For an operator that is given no cell. */
function newContents(search: Search, goal: Goal, e: Core & { kind: 'operate' }, wanted: Type | undefined): Type {
  const type = wanted ?? e.sort;
  if (e.operator === 'raise') return type;
  const [sort] = type.types;
  if (wanted || !hasCosts(sort)) return sort;
  const first = e.parts.find((part) => part.sort === sort);
  return roomyType(search.environment.measures, goal, first ? preview(search, goal, first) : sort);
}

export function deriveEffect(
  search: Search,
  goal: Goal,
  e: Core & { kind: 'operate' },
  wanted: Type | undefined,
): Derived {
  const { operands } = EFFECTS.get(e.operator) as Effect;
  const type = operands[0]?.kind === 'cell' ? undefined : newContents(search, goal, e, wanted);
  const application = search.start('TEffect', goal, { type, name: search.freshName('value', goal.context, e.at) });
  const { step } = application;
  for (let i = 0; application.goals.length > 0; i++) {
    const operand = derive(
      search,
      application.goals[0],
      expecting(step.type && instantiate(operands[i] ?? ANY, [ANY], [step.type])),
    );
    step.type ??= operand.type.types[0];
    application.give(operand);
  }
  const derived = application.conclusion;
  if (derived.subject.label !== step.name) step.name = undefined;
  return derived;
}

/** From below, nothing says what a call has spent when it raises. Unless costs can be given back, it is at least 0. */
export function checkHandledCall({ environment: { sense, givesBack } }: Search, goal: Goal): void {
  if (!goal.reserve || !(sense === 'exact' || (sense === 'lower' && givesBack))) return;
  const exact = 'an exact bound says nothing of what this has spent if it raises, and a handler is waiting for that';
  const lower = 'this may give back any amount and then raise, and a handler is waiting for that';
  const hint = sense === 'exact' ? 'state an upper and a lower bound instead' : 'move it out of the `try`';
  throw new SearchFailure({
    code: 'handled-call',
    at: coreOf(goal).at,
    message: sense === 'exact' ? exact : lower,
    hint,
  });
}

/**
 * The most that is sure to be in hand wherever `attempt` may raise. A rehearsal finds those places, and what has been
 * spent at each. If that has unknown coefficients in more than one way, the reserve is one more template. For a
 * lower bound it is the most that may be left there, so each change counts with the other sign.
 */
export function reserveFor(search: Search, goal: Goal, attempt: Core, expected: Expectation): Term {
  const reserve = variable('%reserve', REAL);
  const unknownsBefore = unknownsMade();
  const [, obligations] = search.rehearse(() => derive(search, { ...goal, reserve, expression: attempt }, expected));
  const start = replaced(goal.input, search.floors);
  const isDead = (context: Context): boolean => addedSince(context, goal.context).facts.includes(FALSE);
  const signed = (term: Term): Term => scaled(term, Rational.of(BigInt(-search.safe)));
  const raises = obligations.flatMap(({ kind, context, sides, goal: asked }) => {
    const isRaise = search.safe < 0 ? kind === 'raise' : kind === 'spent' && shapesOf([asked]).includes(reserve);
    if (!isRaise || !sides || isDead(context)) return [];
    const inHand = plus(signed(minus(sides.available, sides.needed)), reserve);
    return shapesOf([inHand]).includes(reserve)
      ? []
      : [{ context, change: signed(minus(replaced(inHand, search.floors), start)) }];
  });
  const changes = raises.map(({ context, change }) => {
    const scope = new Elimination(goal.context, context);
    const exact = scope.resolved(change);
    return hasUnknowns(exact) && scope.isStray(exact) ? undefined : scope.bound(exact, -1);
  });
  const covers = (a: Term, b: Term): boolean =>
    hasUnknowns(a) || hasUnknowns(b) ? (constantOf(minus(a, b))?.sign ?? -1) >= 0 : dominates(a, b);
  let least: Term[] = [];
  for (const change of changes) {
    if (change && !least.some((other) => covers(change, other)))
      least = [...least.filter((other) => !covers(other, change)), change];
  }
  const isKnown =
    !changes.includes(undefined) &&
    (!least.some(hasUnknowns) || (least.length === 1 && unknownsMade() === unknownsBefore));
  if (isKnown) return plus(goal.input, signed(least.reduce((a, b) => min(a, b), least[0] ?? ZERO)));
  const { isStray } = new Elimination(goal.context, goal.context);
  const used = [...namesUsed(attempt)].flatMap((name) => goal.locals.find(name)?.subject ?? []);
  const shapes = standIns(
    shapesOf(raises.map(({ change }) => change)),
    isStray,
    sizesOf(search.environment.measures, used),
  );
  return plus(
    goal.input,
    template(shapes, () => true),
  );
}
