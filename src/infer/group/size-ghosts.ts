import { contains, mentions, variablesOf } from '../../arith/algebra/subterms.js';
import { assign, hasUnknowns } from '../../arith/algebra/unknowns.js';
import { solveCoefficients } from '../../arith/coefficients/solve.js';
import { lambdaOver } from '../../elaborate/binders.js';
import type { Core, Definition } from '../../elaborate/core.js';
import type { Goal } from '../../kernel/rules/judgment.js';
import { plus } from '../../kernel/terms/arithmetic.js';
import type { Term, Type } from '../../kernel/terms/node.js';
import { open } from '../../kernel/terms/substitution.js';
import { variable } from '../../kernel/terms/terms.js';
import { type Arrow, arrowParts, mapping, REAL, ZERO } from '../../kernel/terms/types.js';
import { coreOf, type Obligation } from '../../search/derive/search.js';
import { hasCosts } from '../../search/terms/arrow-types.js';
import { conjuncts, monomials } from '../../search/terms/parts.js';
import { isSuspension } from '../../search/terms/streams.js';
import { zeroOf } from '../../search/terms/template.js';
import { asCall, componentsOf, functionsWithin, spineOf, variablesWithin } from '../code/calls.js';
import { Influence } from '../code/usage.js';
import { CONSTANT, isMajor } from '../sizes/basis.js';
import { Objectives } from '../sizes/objectives.js';
import { GHOST, type Size } from '../sizes/size.js';
import type { GroupScope } from './scope.js';

/**
 * A polymorphic function cannot measure the values of a type variable, so a ghost `s` stands for their size. Then
 * `filter` can state `total s r <= total s xs`. If a function parameter makes them, as it does a fold's accumulator, it
 * is to meet `s next <= s accumulator + t x + step`. So the fold can bound its result, and pay for calls that cost
 * more as the accumulator grows.
 */
export interface SizeGhost {
  size: Term;
  /** `step`, and a `t` for each sort of the parameter's other arguments that has a size. */
  steps: Term[];
}

/** What the ghost at the front of `type` is to a fact that a function parameter must meet, or else to the result's. */
function roleOf(type: Type): 'made' | 'step' | 'kept' | undefined {
  const ghost = variable('%ghost', type.types[0]);
  if (ghost.sort !== REAL && ghost.sort.kind !== 'mapping') return undefined;
  const body = open(type.types[1], [ghost]);
  const isIn = (...terms: Term[]): boolean => terms.some((term) => mentions(term, (v) => v === ghost));
  const inArrows = (root: Type, test: (parts: Arrow) => boolean): boolean =>
    contains(root, (node) => node.kind === 'arrow' && test(arrowParts(node)));
  const isBounded = (fact: Term): boolean =>
    fact.kind === 'nonnegative' && monomials(fact.terms[0]).some(([monomial, n]) => n.sign < 0 && isIn(monomial));
  if (inArrows(body, ({ argument }) => inArrows(argument, ({ ensures }) => conjuncts(ensures).some(isBounded))))
    return 'made';
  if (inArrows(body, ({ argument }) => inArrows(argument, ({ ensures }) => isIn(ensures)))) return 'step';
  const pays = inArrows(body, ({ need, left }) => isIn(need, left));
  return ghost.sort !== REAL && !pays && inArrows(body, ({ ensures }) => isIn(ensures)) ? 'kept' : undefined;
}

/** The size ghosts of one call. */
interface Choice {
  terms: Map<string, Term>;
  objectives: Objectives;
  /** Whether no step was found, so that all of them are 0. */
  isGivenUp?: boolean;
}

/** The size ghosts of a group's own types, and the terms for those of its callees. */
export class SizeGhosts {
  /** Every `s`, `t` and `step` in the group's types. */
  readonly all = new Set<Term>();
  private readonly own = new Map<Core, Map<Type, SizeGhost>>();
  private readonly choices = new Map<Core, Choice>();
  private made = 0;

  constructor(private readonly group: GroupScope) {
    for (const definition of group.definitions) {
      const { body, signature } = definition;
      for (let type = signature?.type; type?.kind === 'forall'; type = type.types[1]) {
        if (roleOf(type)) this.all.add(variable(type.label, type.types[0]));
      }
      if (!signature && body.kind === 'fun' && group.continued.length === 0)
        this.own.set(body, this.planned(definition));
    }
  }

  private planned({ sort, origin }: Definition): Map<Type, SizeGhost> {
    const { usage, definitions } = this.group;
    const influence = (part: Type): Influence => usage.influenceOf(part, definitions);
    const spine = spineOf(sort);
    const functions = spine.parameters.flatMap(functionsWithin).map(spineOf);
    const taken = functions.flatMap(({ parameters }) => parameters.flatMap(componentsOf));
    const made = functions.flatMap(({ result }) => variablesWithin(result));
    const accumulated = functions
      .flatMap(({ parameters, result }) =>
        componentsOf(result).filter((part) => parameters.flatMap(componentsOf).includes(part)),
      )
      .filter((part) => part.kind === 'parameter' && influence(part) >= Influence.Sized);
    // The size of what a `map` makes is seldom needed, so only the prelude's types, which nobody reads, state it.
    const returned = variablesWithin(spine.result).filter(
      (part) => influence(part) === Influence.Consumed && (origin === 'prelude' || !made.includes(part)),
    );
    const sorts = [...new Set([...accumulated, ...returned])];
    if (sorts.length === 0) return new Map();
    const names = this.group.ghostNames([]);
    const ghost = (name: string, type: Type): Term => {
      const fresh = variable(names.take(name), type);
      this.all.add(fresh);
      return fresh;
    };
    const stepsOf = (part: Type): Term[] => {
      // No term adds up the sizes of a stream's elements.
      const streamed = spine.parameters.filter(isSuspension).flatMap(({ types }) => variablesWithin(types[1]));
      const others = [...new Set(taken)].filter(
        (each) => each !== part && influence(each) !== Influence.None && !streamed.includes(each),
      );
      return made.includes(part) ? [ghost('step', REAL), ...others.map((each) => ghost('t', mapping(each)))] : [];
    };
    return new Map(sorts.map((part) => [part, { size: ghost('s', mapping(part)), steps: stepsOf(part) }]));
  }

  of(body: Core): ReadonlyMap<Type, SizeGhost> {
    return this.own.get(body) ?? new Map();
  }

  /** A term for the ghost at the front of `type`, if it is a size ghost: a value's whole size, or a template for a step. */
  ghostAt(goal: Goal, type: Type, args: readonly Core[]): Term | undefined {
    const { group } = this;
    const [callee, sort] = [coreOf(goal), type.types[0]];
    const inScope = group.ghostsIn(goal).filter((ghost) => this.all.has(ghost));
    if (group.bindings.some(({ name }) => name === asCall(callee)?.name)) {
      const isOwn = [...this.all].some(({ label }) => label === type.label);
      return isOwn
        ? (inScope.find((ghost) => ghost.label === type.label && ghost.sort === sort) ?? zeroOf(sort))
        : undefined;
    }
    const known = this.choices.get(callee)?.terms.get(type.label);
    const role = known ? undefined : roleOf(type);
    if (!role) return known;

    const choice = this.choices.get(callee) ?? {
      terms: new Map(),
      objectives: new Objectives(`${this.made++}.`),
    };
    this.choices.set(callee, choice);
    const sizesOf = (value: Term): Size[] =>
      group
        .sizesOf(value, { ghosts: inScope.filter((ghost) => ghost.sort !== REAL) })
        .filter((size) => (isMajor(size) || size.kind === 'ghost') && size.rank < 2);
    const x = sort === REAL ? undefined : variable('%element', sort.types[0]);
    const own = x ? sizesOf(x) : [];
    let value = plus(...own.map(({ term }) => term));
    // A bound on a sum of several sizes would stand in for the exact potential that each of them can carry.
    if (role === 'kept' && own.length > 1) value = ZERO;
    if (role === 'step') {
      const captured = group.valuesUsed(
        goal,
        args.filter((arg) => hasCosts(arg.sort)),
      );
      const steps = inScope.flatMap((term) => (term.sort === REAL ? [{ ...GHOST, term }] : []));
      value = choice.objectives.template('need', x ? own : [CONSTANT, ...steps, ...captured.flatMap(sizesOf)]);
    }
    choice.terms.set(type.label, x ? lambdaOver(x, value) : value);
    return choice.terms.get(type.label);
  }

  /**
   * Finds the steps that are still templates, from the side conditions of a sketch. Inner calls are settled before the
   * calls around them, which need their facts; so it says whether another sketch is needed.
   */
  settle(obligations: readonly Obligation[]): boolean {
    const { pool, budget } = this.group;
    const pending = [...this.choices.values()].filter(({ terms }) => [...terms.values()].some(hasUnknowns));
    const solved = pending.filter(({ terms, objectives }) => {
      const own = new Set([...terms.values()].flatMap(variablesOf).filter(hasUnknowns));
      const conditions = obligations.filter(({ goal, sides }) => !sides && mentions(goal, (v) => own.has(v)));
      const solution = solveCoefficients(pool.lemmas, conditions, objectives.inOrder(), budget);
      if ('values' in solution) for (const [label, term] of terms) terms.set(label, assign(term, solution.values));
      return 'values' in solution;
    });
    for (const choice of solved.length > 0 ? [] : pending) {
      const { terms } = choice;
      choice.isGivenUp = true;
      for (const [label, { sort }] of terms) terms.set(label, zeroOf(sort) ?? ZERO);
    }
    return pending.length > 0;
  }

  /** Forgets the calls for which no step was found, and says whether there were any. */
  reopen(): boolean {
    const failed = [...this.choices].filter(([, { isGivenUp }]) => isGivenUp);
    for (const [callee] of failed) this.choices.delete(callee);
    return failed.length > 0;
  }

  get terms(): Term[] {
    return [...this.choices.values()].flatMap(({ terms }) => [...terms.values()]);
  }
}
