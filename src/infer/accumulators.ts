import { assign, hasUnknowns, solveTemplates } from '../arith/template-solve.js';
import { variablesOf } from '../arith/template-unknowns.js';
import { lambdaOver } from '../elaborate/binders.js';
import type { Core } from '../elaborate/core.js';
import { plus } from '../kernel/arithmetic.js';
import type { Goal } from '../kernel/judgment.js';
import type { Term, Type } from '../kernel/node.js';
import { open } from '../kernel/substitution.js';
import { variable } from '../kernel/terms.js';
import { arrowParts, mapping, REAL, ZERO } from '../kernel/types.js';
import { nothingOf } from '../search/ghost-matching.js';
import { hasArrow } from '../search/refinements.js';
import { coreOf, type Obligation } from '../search/search.js';
import { mentions } from '../search/terms.js';
import { CONSTANT, isMajor } from './basis.js';
import { asCall, componentsOf, functionsWithin, spineOf } from './calls.js';
import type { Group } from './group.js';
import { Objectives } from './objectives.js';
import { GHOST } from './size.js';
import { Bearing } from './usage.js';

/**
 * A fold's function takes an accumulator and gives the next. Its type says `s next <= s accumulator + step`, for two
 * ghosts; so the fold can state how large its result is, and pay for calls whose cost grows with the accumulator.
 */
export interface Accumulator {
  size: Term;
  step: Term;
}

/** Whether the ghost at the front of `type` is in a fact that some function parameter must meet. */
function boundsGrowth(type: Type): boolean {
  const ghost = variable('%ghost', type.types[0]);
  const states = (inner: Type): boolean =>
    inner.kind === 'arrow' && (mentions(arrowParts(inner).ensures, (v) => v === ghost) || states(inner.types[1]));
  const inParameters = ({ kind, types }: Type): boolean =>
    (kind === 'arrow' && states(types[0])) || ((kind === 'arrow' || kind === 'forall') && inParameters(types[1]));
  return (ghost.sort === REAL || ghost.sort.kind === 'mapping') && inParameters(open(type.types[1], [ghost]));
}

/** The ghosts of one call that bound growth. */
interface Choice {
  terms: Map<string, Term>;
  objectives: Objectives;
}

/** The accumulators of a group's own function parameters, and the ghosts for those of its callees. */
export class Accumulators {
  /** All ghosts in the group's types that bound growth. */
  readonly ghosts = new Set<Term>();
  private readonly own = new Map<Core, Map<Type, Accumulator>>();
  private readonly choices = new Map<Core, Choice>();

  constructor(private readonly group: Group) {
    for (const { body, sort, signature } of group.definitions) {
      for (let type = signature?.type; type?.kind === 'forall'; type = type.types[1]) {
        if (boundsGrowth(type)) this.ghosts.add(variable(type.label, type.types[0]));
      }
      const functions =
        signature || body.kind !== 'fun' || group.isContinued ? [] : spineOf(sort).parameters.flatMap(functionsWithin);
      const sorts = functions
        .map(spineOf)
        .flatMap(({ parameters, result }) =>
          componentsOf(result).filter(
            (part) => part.kind === 'parameter' && parameters.flatMap(componentsOf).includes(part),
          ),
        );
      const sized = [...new Set(sorts)].filter(
        (part) => group.usage.bearingOf(part, group.definitions) >= Bearing.Sized,
      );
      const names = sized.length > 0 ? group.ghostNames([]) : undefined;
      const ghost = (name: string, type: Type): Term => variable(names?.take(name) ?? name, type);
      this.own.set(
        body,
        new Map(sized.map((part) => [part, { size: ghost('s', mapping(part)), step: ghost('step', REAL) }])),
      );
    }
    for (const each of this.own.values()) for (const { size, step } of each.values()) this.ghosts.add(size).add(step);
  }

  of(body: Core): ReadonlyMap<Type, Accumulator> {
    return this.own.get(body) ?? new Map();
  }

  /** A term for the ghost at the front of `type`, if that bounds growth: the accumulator's whole size, or a template for its step. */
  ghostAt(goal: Goal, type: Type, args: readonly Core[]): Term | undefined {
    if (!boundsGrowth(type)) return undefined;
    const { group } = this;
    const [callee, sort] = [coreOf(goal), type.types[0]];
    const inScope = group.ghostsIn(goal).filter((ghost) => this.ghosts.has(ghost));
    if (group.bindings.some(({ name }) => name === asCall(callee)?.name)) {
      return inScope.find((ghost) => ghost.label === type.label && ghost.sort === sort) ?? nothingOf(sort);
    }
    const choice = this.choices.get(callee) ?? {
      terms: new Map<string, Term>(),
      objectives: new Objectives(`${this.choices.size}.`),
    };
    this.choices.set(callee, choice);
    const sizesOf = (value: Term): ReturnType<Group['catalogue']['sizesOf']> =>
      group.catalogue
        .preferringWritten(group.catalogue.sizesOf(value, { ghosts: inScope.filter((ghost) => ghost.sort !== REAL) }))
        .filter((size) => (isMajor(size) || size.kind === 'ghost') && size.rank < 2);
    if (!choice.terms.has(type.label) && sort === REAL) {
      const captured = group.valuesUsed(
        goal,
        args.filter((arg) => hasArrow(arg.sort)),
      );
      const steps = inScope.flatMap((term) => (term.sort === REAL ? [{ ...GHOST, term }] : []));
      choice.terms.set(
        type.label,
        choice.objectives.template('need', [CONSTANT, ...steps, ...captured.flatMap(sizesOf)]),
      );
    } else if (!choice.terms.has(type.label)) {
      const x = variable('%element', sort.types[0]);
      choice.terms.set(type.label, lambdaOver(x, plus(...sizesOf(x).map(({ term }) => term))));
    }
    return choice.terms.get(type.label);
  }

  /**
   * Finds the steps that are still templates, from the side conditions of a sketch. Inner calls are settled before the
   * calls around them, which need their facts; so it says whether another sketch is needed.
   */
  settle(obligations: readonly Obligation[]): boolean {
    const { catalogue, budget } = this.group;
    const pending = [...this.choices.values()].filter(({ terms }) => [...terms.values()].some(hasUnknowns));
    const solved = pending.filter(({ terms, objectives }) => {
      const own = new Set([...terms.values()].flatMap(variablesOf).filter(hasUnknowns));
      const conditions = obligations.filter(({ goal, sides }) => !sides && mentions(goal, (v) => own.has(v)));
      const solution = solveTemplates(catalogue.lemmas, conditions, objectives.inOrder(), budget);
      if ('values' in solution) for (const [label, term] of terms) terms.set(label, assign(term, solution.values));
      return 'values' in solution;
    });
    for (const { terms } of solved.length > 0 ? [] : pending) {
      for (const [label, { sort }] of terms) terms.set(label, nothingOf(sort) ?? ZERO);
    }
    return pending.length > 0;
  }

  get terms(): Term[] {
    return [...this.choices.values()].flatMap(({ terms }) => [...terms.values()]);
  }
}
