import { atomsOf } from '../../arith/algebra/poly.js';
import { subterms } from '../../arith/algebra/subterms.js';
import { hasUnknowns } from '../../arith/algebra/unknowns.js';
import { children, isDraw, subexpressions } from '../../elaborate/children.js';
import type { Core } from '../../elaborate/core.js';
import type { Goal } from '../../kernel/rules/judgment.js';
import { constantOf, integer, minus, ONE, plus, scaled, times } from '../../kernel/terms/arithmetic.js';
import { assume, type Context, Scope } from '../../kernel/terms/context.js';
import { above, and, atLeast, conditional, not } from '../../kernel/terms/facts.js';
import type { Term } from '../../kernel/terms/node.js';
import { Rational } from '../../kernel/terms/rational.js';
import { rewrite } from '../../kernel/terms/substitution.js';
import { project } from '../../kernel/terms/terms.js';
import { INT, REAL, ZERO } from '../../kernel/terms/types.js';
import { Elimination } from '../terms/elimination.js';
import { COIN } from '../terms/made-up-names.js';
import { addedSince, conjuncts, productOf, replaced } from '../terms/parts.js';
import { flagsOf, shapesOf, sizesOf, template } from '../terms/template.js';
import { unfolded } from '../terms/unfolding.js';
import { coreOf, type Derived, type Search } from './search.js';

/**
 * Shares out the potential at a draw. The outcomes are cut into the ranges that the code tells apart, and each range
 * gets what is in hand plus a template, for the linear program to settle. In
 *
 *     if Random.int 4 = 0 then walk (n + 1) else walk (n - 1)
 *
 * the cuts are 1 and 4. With 2 n - 1 in hand, the shares come out as 2 n + 2 and 2 n - 2.
 */

/** A number that is computed with gets a range for each outcome, up to so many. Past that, the share is linear in it. */
const MOST_OUTCOMES = 12;
/** How many of the latest variables in scope a share may depend on, beyond what the potential does. */
const MOST_VALUES = 6;

const COMPARISONS = ['<', '<=', '>', '>=', '=', '<>'];

/** What the code does with the number that is drawn. */
interface Use {
  /** Each says that the outcomes below `other + offset` are told from the rest. */
  tests: { other: Core; offset: number }[];
  isComputedWith: boolean;
  /** Whether code after the next draw may still depend on it. */
  isKept: boolean;
  /** Whether the source has only the comparison, as for `Random.bool ()`. */
  isCoin?: boolean;
}

const uses = new WeakMap<Core, Use>();

function testsIn(e: Core, isDrawn: (part: Core) => boolean): Use['tests'] {
  if (e.kind !== 'operate' || !COMPARISONS.includes(e.operator) || !e.parts.some(isDrawn)) return [];
  const isLeft = isDrawn(e.parts[0]);
  const offsets = ['=', '<>'].includes(e.operator) ? [0, 1] : [Number(['<', '>='].includes(e.operator) !== isLeft)];
  return offsets.map((offset) => ({ other: e.parts[Number(isLeft)], offset }));
}

/** Notes how `e`, which is about to be derived, uses a draw that it binds or compares. */
export function noteDraws(e: Core): void {
  if (e.kind === 'operate') {
    const [draw, tests] = [e.parts.find(isDraw), testsIn(e, isDraw)];
    if (draw && tests.length > 0)
      uses.set(draw, { tests, isComputedWith: false, isKept: false, isCoin: draw.at === e.at });
  } else if (e.kind === 'let' && isDraw(e.bound)) {
    const isDrawn = (part: Core): boolean => part.kind === 'variable' && part.name === e.name;
    const users = subexpressions(e.body).filter((each) => children(each).some(isDrawn));
    const tests = users.map((user) => testsIn(user, isDrawn));
    const isComputedWith = isDrawn(e.body) || tests.some(({ length }) => length === 0);
    uses.set(e.bound, { tests: tests.flat(), isComputedWith, isKept: true });
  }
}

function termOf(e: Core, goal: Goal): Term | undefined {
  if (e.kind === 'integer') return integer(e.value);
  if (e.kind === 'variable') return goal.locals.find(e.name)?.subject;
  const whole = e.kind === 'project' && termOf(e.tuple, goal);
  return whole ? project(whole, e.index) : undefined;
}

class Sharing {
  private readonly facts: Term[];
  private readonly everything: Elimination;

  constructor(
    private readonly search: Search,
    private readonly goal: Goal,
    private readonly context: Context,
    private readonly use: Use,
  ) {
    this.facts = addedSince(context, Scope.empty()).facts.flatMap(conjuncts);
    this.everything = new Elimination(Scope.empty(), context);
  }

  /** The number that `term` is known to be, or else `term`. */
  private plain(term: Term): Term {
    const resolved = this.everything.resolved(term);
    return constantOf(resolved) ? resolved : term;
  }

  /** The ends of the ranges, and whether the share is also to grow within them. */
  cuts(given: Term): [cuts: Term[], isSloped: boolean] {
    const bound = this.plain(given);
    const tested = this.use.tests.map(({ other, offset }) => {
      const term = termOf(other, this.goal);
      return term && plus(this.plain(term), integer(offset));
    });
    const known = [...new Set(tested.filter((cut) => cut !== undefined))];
    const count = constantOf(bound)?.numerator;
    const numbers = known.flatMap((cut) => constantOf(cut)?.numerator ?? []);
    const isNumber = this.use.isComputedWith || tested.some((cut) => !cut || !constantOf(cut));
    if (count !== undefined && isNumber && count <= MOST_OUTCOMES)
      return [Array.from({ length: Number(count) }, (_, i) => integer(i + 1)), false];
    if (count !== undefined && numbers.length === known.length) {
      const inside = numbers.filter((cut) => cut > 0n && cut < count).sort((a, b) => Number(a - b));
      return [[...inside.map(integer), bound], isNumber];
    }
    const ends = [ZERO, ...known.filter((cut) => cut !== ZERO), bound];
    const ascend = and(ends.slice(1).map((cut, i) => atLeast(cut, ends[i])));
    const fits = ends.length > 2 && this.search.environment.holds(assume(this.context, above(bound, ZERO)), ascend);
    return [fits ? ends.slice(1) : [bound], this.use.isComputedWith || (isNumber && !fits)];
  }

  /** `potential` without the shares of the outcomes that the branches so far have ruled out. */
  decided(potential: Term): Term {
    return rewrite(potential, (node) => {
      if (node.kind !== 'if') return node.ground ? node : undefined;
      const [test, whenTrue, whenFalse] = node.terms;
      if (this.facts.includes(test)) return this.decided(whenTrue);
      return this.facts.includes(not(test)) ? this.decided(whenFalse) : undefined;
    });
  }

  /** What may move between the outcomes: the parts of the potential, the sizes in scope, and those for each flag. */
  shapes(potential: Term): Term[] {
    const { search, context, goal } = this;
    const matched = new Map(
      this.facts.flatMap(({ kind, terms }): [Term, Term][] => {
        const [built, whole] = terms[0]?.kind === 'construct' ? terms : terms.toReversed();
        return kind === 'equal' && built.kind === 'construct' && whole.kind === 'variable' ? [[whole, built]] : [];
      }),
    );
    const inHand = shapesOf([potential]).flatMap((shape) => search.unknownLeftovers.get(shape)?.shapes ?? [shape]);
    const parts = shapesOf(inHand.map((shape) => unfolded(replaced(shape, matched)))).flatMap(divisorsOf);
    const { variables } = addedSince(context, Scope.empty());
    const ghosts = variables.filter(
      ({ sort, label }) => sort === REAL && !label.includes('.') && !goal.locals.find(label),
    );
    const values = variables.filter((v) => search.programNames.has(v.label) && !matched.has(v)).slice(-MOST_VALUES);
    const open = values.filter(
      (v) => !this.facts.includes(v) && !(v.sort.label === 'bool' && this.facts.includes(not(v))),
    );
    const cases = [...subterms(potential)].flatMap((term) =>
      term.kind === 'if' && term.loose === 0 && !hasUnknowns(term) ? [conditional(term.terms[0], ONE, ZERO)] : [],
    );
    const flags = [...cases, ...open.flatMap(flagsOf), ...variables.flatMap((v) => search.outcomes.get(v) ?? [])];
    const sizes = sizesOf(
      search.environment.measures,
      values.filter(({ sort }) => sort !== INT || search.isRehearsing),
    );
    const { isStray } = new Elimination(context, context);
    const amounts = [...new Set([ONE, ...parts, ...ghosts, ...sizes])].filter((shape) => !isStray(shape));
    return [...amounts, ...[ONE, ...parts].flatMap((amount) => flags.map((flag) => times(flag, amount)))].filter(
      (shape) => !isStray(shape),
    );
  }
}

function divisorsOf(monomial: Term): Term[] {
  const subsets = atomsOf(monomial).reduce((so: Term[][], atom) => so.flatMap((each) => [each, [...each, atom]]), [[]]);
  return subsets.map(productOf);
}

/** `deriveOperand` gives the judgment of the draw's bound. */
export function deriveDraw(search: Search, goal: Goal, deriveOperand: (goal: Goal) => Derived): Derived {
  const e = coreOf(goal);
  const name = uses.get(e)?.isCoin
    ? search.freshName(COIN, goal.context)
    : search.freshName('draw', goal.context, e.at);
  const application = search.start('TDraw', goal, { name });
  const operand = deriveOperand(application.goals[0]);
  if (search.environment.sense !== 'expected') return application.give(operand).conclusion;

  const use = uses.get(e) ?? { tests: [], isComputedWith: true, isKept: true };
  const sharing = new Sharing(search, goal, operand.context, use);
  const [cuts, isSloped] = sharing.cuts(operand.subject);
  if (cuts.length < 2 && !(isSloped && cuts.length > 0)) return application.give(operand).conclusion;
  const inHand = sharing.decided(operand.output);
  const shapes = sharing.shapes(inHand);
  const change = (): Term => template(shapes, () => true);
  const widths = cuts.map((cut, i) => minus(cut, cuts[i - 1] ?? ZERO));
  const changes = cuts.slice(1).map(change);
  // Where the chances are numbers, the last share is whatever the others leave.
  const lastWidth = !isSloped && widths.every(constantOf) && constantOf(widths[cuts.length - 1]);
  const moved = plus(...changes.map((each, i) => times(widths[i], each)));
  changes.push(lastWidth ? scaled(moved, Rational.minusOne.over(lastWidth)) : change());
  Object.assign(application.step, {
    cuts,
    terms: changes.map((each) => plus(inHand, each)),
    term: isSloped ? change() : undefined,
  });
  const drawn = application.give(operand).conclusion;
  const flags = cuts.slice(0, -1).map((cut) => conditional(above(cut, drawn.subject), ONE, ZERO));
  if (use.isKept) search.outcomes.set(drawn.subject, isSloped ? [...flags, drawn.subject] : flags);
  return drawn;
}
