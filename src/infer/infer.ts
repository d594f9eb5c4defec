import { withinLimits } from '../arith/budget.js';
import type { Definition, Program } from '../elaborate/core.js';
import type { Scopes } from '../kernel/rules-control.js';
import { TRUE } from '../kernel/types.js';
import type { Advisor, Environment, Member } from '../search/environment.js';
import type { Knowledge } from '../search/knowledge.js';
import type { Obligation } from '../search/search.js';
import { Attempt, type Solved, type Unsolved } from './attempt.js';
import { Catalogue, type DerivedGroup, type NamedTheorem } from './catalogue.js';
import { Group } from './group.js';
import { shapesFor } from './shapes.js';
import { allFacts, type FactTable, sizeFactsOf } from './size-facts.js';
import type { Shape } from './templates.js';
import { Usage } from './usage.js';

export const DEFAULT_DEGREE = 4;

/** Types for a group, which the ordinary search has yet to prove. */
export interface Proposal {
  members: Member[];
  advisor: Advisor;
  /** What must be declared first. */
  measures: DerivedGroup[];
  lemmas: NamedTheorem[];
}

/** Why no template fits. */
export interface NoBound {
  /** The side condition to blame, unless the steps ran out before any was found. */
  obligation: Obligation | undefined;
}

const OUT_OF_STEPS: Unsolved = { conflict: [], mayGrow: false, maySimplify: false };
/** If so many proposals in a row cannot be proved, larger templates will not help. */
const MOST_PROPOSALS = 2;

/** The last call among side conditions that cannot all be met; a tick is seldom the one at fault. */
function culprit({ conflict }: Unsolved): Obligation | undefined {
  const inOrder = conflict.toSorted(({ step: a }, { step: b }) => a.at[0] - b.at[0] || a.at[1] - b.at[1]);
  return inOrder.findLast(({ step }) => step.rule === 'TApp') ?? inOrder.at(-1);
}

/** Infers the types of one program's definitions, each once, in the order of their declarations. */
export class Inference {
  readonly catalogue: Catalogue;
  private readonly usage: Usage;

  constructor(
    program: Program,
    knowledge: Knowledge,
    readonly degree = DEFAULT_DEGREE,
  ) {
    this.catalogue = new Catalogue(program, knowledge);
    this.usage = new Usage(program);
  }

  /**
   * Proposes types for a group, the best first: whatever its signatures leave open, with the ghost arguments and the
   * types of local functions that go with them. It is asked for another only if the last could not be proved.
   */
  *inferGroup(
    environment: Environment,
    scopes: Scopes,
    definitions: Definition[],
    recursive: boolean,
  ): Generator<Proposal, NoBound> {
    const { catalogue } = this;
    catalogue.update(environment.measures);
    const group = new Group(environment, catalogue, this.usage, scopes, definitions, recursive);
    const facts = sizeFactsOf(group, this.degree);
    const stated = allFacts(facts).flatMap(({ fact }) => (fact === TRUE ? [] : [fact]));
    let obligation: Obligation | undefined;
    const tables = stated.length > 0 ? [facts, new Map()] : [facts];
    const hopeless = new Set<Shape['requires']>();
    let isPaying = false;
    let proposals = 0;
    for (const shape of shapesFor(group, stated, this.degree)) {
      for (const table of hopeless.has(shape.requires) ? [] : tables) {
        const outcome = this.solve(group, table, shape);
        if ('conflict' in outcome) {
          if (!outcome.mayGrow) hopeless.add(shape.requires);
          // The first conflicts are the smallest. A precondition that is not met says less than a call that is not paid.
          if (outcome.mayGrow ? !isPaying || shape.growth.degree === 2 : !obligation)
            obligation = culprit(outcome) ?? obligation;
          isPaying ||= outcome.mayGrow;
          break;
        }
        const { members, advisor, nodes } = outcome;
        yield { members, advisor, measures: catalogue.undeclaredIn(nodes), lemmas: [] };
        const lemmas = catalogue.spareLemmas([...nodes, ...group.calleeTypes]);
        if (lemmas.length > 0)
          yield { members, advisor, measures: catalogue.undeclaredIn(lemmas.map(({ fact }) => fact)), lemmas };
        if (table === tables.at(-1)) proposals++;
      }
      if (group.budget.remaining < 0 || proposals >= MOST_PROPOSALS) break;
    }
    return { obligation };
  }

  /** Solves `shape`, with ghosts as general as a template of at most one more degree allows. */
  private solve(group: Group, facts: FactTable, shape: Shape): Solved | Unsolved {
    const attempt = (change: Partial<Shape>): Solved | Unsolved =>
      withinLimits(() => new Attempt(group, facts, { ...shape, ...change }).run()) ?? OUT_OF_STEPS;
    let found = attempt({});
    if ('conflict' in found && found.maySimplify) found = attempt({ generality: 'constant' });
    if ('conflict' in found || shape.growth.degree >= this.degree) return found;
    const growth = { ...shape.growth, degree: shape.growth.degree + 1 };
    for (const generality of found.greater) {
      const general = attempt({ growth, generality });
      if (!('conflict' in general)) return general;
    }
    if (found.uncarried > 0) {
      const fuller = attempt({
        growth,
        generality: found.greater.includes('by-argument') ? 'constant' : shape.generality,
      });
      if (!('conflict' in fuller) && fuller.uncarried < found.uncarried) return fuller;
    }
    return found;
  }
}
