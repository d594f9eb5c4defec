import { isFolded } from '../../arith/algebra/folded.js';
import { mentions, variablesOf } from '../../arith/algebra/subterms.js';
import { assign, hasUnknowns, isUnknown } from '../../arith/algebra/unknowns.js';
import type { Constraint } from '../../arith/coefficients/solve.js';
import { follows, solveCoefficients } from '../../arith/coefficients/solve.js';
import { lambdaOver } from '../../elaborate/binders.js';
import type { Core, Definition } from '../../elaborate/core.js';
import type { Scopes } from '../../kernel/rules/control.js';
import type { Goal } from '../../kernel/rules/judgment.js';
import type { Context } from '../../kernel/terms/context.js';
import { type Node, type Term, type Type, traverse } from '../../kernel/terms/node.js';
import type { Rational } from '../../kernel/terms/rational.js';
import { close, open } from '../../kernel/terms/substitution.js';
import { variable } from '../../kernel/terms/terms.js';
import { INT, REAL, TRUE, ZERO } from '../../kernel/terms/types.js';
import type { Member, Oracle, SearchFailure } from '../../search/derive/environment.js';
import { coreOf, type Obligation } from '../../search/derive/search.js';
import { hasCosts } from '../../search/terms/arrow-types.js';
import { monomials, replaced } from '../../search/terms/parts.js';
import { zeroOf } from '../../search/terms/template.js';
import { type Binding, parametersOf, spineOf } from '../code/calls.js';
import type { FactTable } from '../facts/find-facts.js';
import type { SizeFacts } from '../facts/relations.js';
import type { UntypedFunction } from '../group/arrow-sites.js';
import { CostGhosts, type Generality } from '../group/cost-ghosts.js';
import type { Group } from '../group/group.js';
import { isMajor } from '../sizes/basis.js';
import { Objectives } from '../sizes/objectives.js';
import type { Size } from '../sizes/size.js';
import { drawnSizes, isRandom } from './chances.js';
import { Setbacks } from './setbacks.js';
import { rankOf } from './shapes.js';
import { type Shape, UnknownTypes } from './unknown-types.js';

/** One try at a group: templates of one shape everywhere, one sketch, and one linear program. */

/** With more than these, an attempt is slow enough to be worth cutting short. */
const MANY_UNKNOWNS = 60;

export interface Solved {
  members: Member[];
  /** Gives the ghost arguments and the local types that were found with them. */
  oracle: Oracle;
  /** Every type and term that the two hold. */
  nodes: Node[];
  /** How many of the potentials that callers may want a result to carry, it does not. */
  uncarried: number;
  /** The generalities that would give more ghosts, the greatest first. */
  greater: Generality[];
}

export interface Unsolved {
  /** Side conditions that cannot all be met; none if the steps ran out. */
  conflict: Obligation[];
  /** What else might help: larger templates, unless a precondition is at fault; and constant costs for parameters. */
  mayGrow: boolean;
  maySimplify: boolean;
  /** Whether the conflict lies below the templates' degree, so that a higher one would only add terms that it lacks. */
  isStuck?: boolean;
  /** Whether a cost is due where no size has changed, which no other template of these sizes can pay either. */
  isBarren?: boolean;
  /** If the templates do fit, but under a precondition that asks too much. */
  narrow?: SearchFailure;
}

/** Whether a template for the ghost at the front of `type` would be multiplied by another unknown. */
function isScaledByUnknown(type: Type): boolean {
  if (!hasUnknowns(type)) return false;
  const ghost = variable('%ghost', type.types[0]);
  let found = false;
  traverse(open(type.types[1], [ghost]), (node) => {
    found ||= (node.kind === 'times' || isFolded(node)) && hasUnknowns(node) && mentions(node, (v) => v === ghost);
    return !node.ground;
  });
  return found;
}

/** A ghost that the solved type does not mention is dropped from it, and so is 0 wherever else it occurs. */
function withoutDropped<N extends Node>(node: N, context: Context): N {
  const dropped = variablesOf(node).filter((v) => v.sort !== INT && zeroOf(v.sort) && context.find(v.label) !== v);
  return replaced(node, new Map(dropped.map((ghost) => [ghost, zeroOf(ghost.sort) as Term])));
}

export class Attempt implements Oracle {
  private readonly objectives = new Objectives();
  private readonly types: UnknownTypes;
  /** The search may visit an expression more than once, and must get the same answer each time. */
  private readonly locals = new Map<Core, Type>();
  private readonly ghosts = new Map<Core, Map<string, Term>>();

  constructor(
    private readonly group: Group,
    private readonly facts: FactTable,
    private readonly shape: Shape,
  ) {
    this.types = new UnknownTypes(group, facts, shape, this.objectives);
  }

  localTypes(scopes: Scopes, bindings: Binding[]): Type[] {
    return this.group.localFunctions(scopes, bindings).map((fn) => {
      const known = this.locals.get(fn.bound);
      if (known) return known;
      const plan = fn.continued.length > 0 ? new CostGhosts(this.group, fn, 'constant') : undefined;
      const body = this.types.typeOf(fn, plan, true);
      this.locals.set(fn.bound, plan?.around(body) ?? body);
      return this.locals.get(fn.bound) as Type;
    });
  }

  ghost(goal: Goal, type: Type, args: readonly Core[]): Term | undefined {
    const [sort] = type.types;
    if (sort !== REAL && sort.kind !== 'mapping')
      return isScaledByUnknown(type) ? this.enclosing(goal, type) : undefined;
    const growing = this.group.sizeGhosts.ghostAt(goal, type, args);
    if (growing) return growing;
    const inScope = this.group.ghostsIn(goal);
    if (isScaledByUnknown(type)) return this.enclosing(goal, type);
    const callee = coreOf(goal);
    const known = this.ghosts.get(callee) ?? new Map<string, Term>();
    this.ghosts.set(callee, known);
    if (!known.has(type.label)) {
      const used = this.group.valuesUsed(goal, [callee, ...args.filter((arg) => hasCosts(arg.sort))]);
      const parameters = this.group.bindings.flatMap(({ bound }) => parametersOf(bound));
      const around = this.shape.growth.degree > 1 ? parameters.filter((v) => goal.context.find(v.label) === v) : [];
      // What a random result is to carry depends on the code that follows, and so on all that is in scope.
      if (isRandom(this.group))
        around.push(
          ...this.group.valuesUsed(
            goal,
            this.group.bindings.map(({ bound }) => bound),
          ),
        );
      const x = sort === REAL ? undefined : variable('%element', sort.types[0]);
      const template = this.types.ghostArgument([...new Set([...used, ...around])], x, inScope);
      known.set(type.label, x ? lambdaOver(x, template) : template);
    }
    return known.get(type.label);
  }

  /** A recursive call passes on the ghost of the same name. */
  private enclosing({ context, locals }: Goal, { label, types: [sort] }: Type): Term | undefined {
    const ghost = variable(label, sort);
    return context.find(label) === ghost && !locals.find(label) ? ghost : zeroOf(sort);
  }

  private planFor(fn: UntypedFunction): CostGhosts | undefined {
    const { group, facts, shape } = this;
    if (fn.bound.kind !== 'fun') return undefined;
    // Where a result is random, its mean size is less than any fact can say.
    const random = isRandom(group);
    const open = ({ unbounded, unsettled }: SizeFacts): Size[] =>
      random ? unsettled.filter((size) => isMajor(size) || size.kind === 'flag') : unbounded.filter(isMajor);
    const unbounded = group.isUsed ? [...(facts.get(fn.bound)?.values() ?? [])].flatMap(open) : [];
    const drawn = random && group.isUsed ? drawnSizes(variable('%result', spineOf(fn.bound.sort).result)) : [];
    return new CostGhosts(group, fn, shape.generality, [...unbounded, ...drawn]);
  }

  private memberFor(definition: Definition): Member & { plan: CostGhosts | undefined } {
    const { name, typeParameters, body, signature, sort } = definition;
    const fn = this.group.functionOf(definition);
    const plan = this.planFor(fn);
    const type = this.types.typeOf(fn, plan, false);
    const fact = signature?.fact ? close(signature.fact, [variable(name, sort)]) : TRUE;
    return {
      name,
      typeParameters,
      body,
      plan,
      type,
      fact,
      cost: body.kind === 'fun' ? ZERO : this.types.valueCost(),
    };
  }

  run(): Solved | Unsolved {
    const { group, objectives } = this;
    const { lemmas } = this.shape.potentials?.vocabulary ?? group.pool;
    const { potentials } = this.shape;
    const open = group.definitions.map((definition) => this.memberFor(definition));
    const steps = group.budget.remaining;
    const templates = open.map((member) => ({ ...member, type: member.plan?.around(member.type) ?? member.type }));
    const { obligations } = group.sketch(templates, this, 'solve');
    const isPrecondition = ({ kind, goal }: Obligation): boolean =>
      ['precondition', 'subtype-precondition', 'length'].includes(kind) && !hasUnknowns(goal);
    const unmet = obligations
      .filter((obligation) => !potentials && isPrecondition(obligation))
      .find(
        ({ context, goal }) => !follows(lemmas, context, goal, group.budget) && !group.environment.holds(context, goal),
      );
    if (unmet) return { conflict: [unmet], mayGrow: false, maySimplify: false };
    const setbacks = Setbacks.of(group.definitions);
    const effort = { rank: rankOf(this.shape.growth), unknowns: objectives.count, steps };
    const maySimplify = open.some(({ plan }) => plan?.isVarying);
    if (!potentials && group.definitions.every(({ signature }) => !signature) && !setbacks.affords(effort))
      return { conflict: [], mayGrow: true, maySimplify, isStuck: true };
    const isLarge = objectives.count > MANY_UNKNOWNS && !potentials;
    const solution = solveCoefficients(
      lemmas,
      [...objectives.ceilings, ...(isLarge ? setbacks.suspectsFirst(obligations) : obligations)],
      objectives.inOrder(group.environment.sense),
      potentials?.budget ?? group.budget,
      potentials?.laws,
    );
    if ('failed' in solution) {
      const isObligation = (condition: Constraint): condition is Obligation => 'step' in condition;
      const conflict = solution.conflict.filter(isObligation);
      setbacks.conflict = conflict;
      if (!potentials) setbacks.note(conflict, { ...effort, steps: steps - group.budget.remaining });
      const { degree } = this.shape.growth;
      const isStuck = isLarge && degree > 1 && (solution.degree ?? degree) < degree;
      return { conflict, mayGrow: true, maySimplify, isStuck, isBarren: this.isBarren(solution) };
    }
    const { values } = solution;
    const members = open.map(({ plan, type, cost, ...rest }) => {
      const solved = assign(type, values);
      return { ...rest, type: plan?.around(solved, true) ?? solved, cost: assign(cost, values) };
    });
    const { oracle, nodes } = this.replay(values);
    return {
      members,
      oracle,
      nodes: [...members.flatMap(({ type, fact }) => [type, fact]), ...nodes, ...group.sizeGhosts.terms],
      uncarried: objectives.carried.filter((x) => !values.get(x)?.sign).length,
      greater: [...new Set(open.flatMap(({ plan }) => plan?.greater ?? []))],
    };
  }

  /** A template that is both in hand and owed may fall short by its constant alone, as in a call on each half. */
  private isBarren({ failed: { sides }, owed }: { failed: Constraint; owed?: Term[] }): boolean {
    if (!owed || !sides) return false;
    const inHand = monomials(sides.available).flatMap(([monomial, n]) => (n.sign > 0 ? variablesOf(monomial) : []));
    const templates = new Set(inHand.filter(isUnknown).map((x) => this.objectives.templateOf(x)));
    return !owed.some((x) => templates.has(this.objectives.templateOf(x)));
  }

  private replay(values: ReadonlyMap<Term, Rational>): Pick<Solved, 'oracle' | 'nodes'> {
    const solved = <Key, N extends Node>(table: Map<Key, N>): Map<Key, N> =>
      new Map([...table].map(([key, node]) => [key, assign(node, values)]));
    const locals = solved(this.locals);
    const ghosts = new Map([...this.ghosts].map(([callee, terms]) => [callee, solved(terms)]));
    const oracle: Oracle = {
      localTypes: ({ context }, bindings) =>
        bindings.map(({ bound }) => withoutDropped(locals.get(bound) as Type, context)),
      ghost: (goal, type, args) => {
        const found = this.group.sizeGhosts.ghostAt(goal, type, args) ?? ghosts.get(coreOf(goal))?.get(type.label);
        const [sort] = type.types;
        if (found) return withoutDropped(found, goal.context);
        return sort === REAL || sort.kind === 'mapping' ? this.enclosing(goal, type) : undefined;
      },
    };
    return { oracle, nodes: [...locals.values(), ...[...ghosts.values()].flatMap((terms) => [...terms.values()])] };
  }
}
