import { measuresBelow, measuresIn } from '../arith/conditions/measures.js';
import type { Definition } from '../elaborate/core.js';
import { assume, declare } from '../kernel/terms/context.js';
import { and } from '../kernel/terms/facts.js';
import { type Bound, Describer, type Description } from '../report/signatures/describe.js';
import { plainType } from '../report/signatures/plain.js';
import { isInferred } from './claims.js';
import type { ProofState } from './proof-state.js';

/** The plain signatures and orders of a program's claims. */
export class Descriptions {
  private readonly describer: Describer;
  private readonly measuresShown = new Set<string>();

  constructor(state: ProofState) {
    const { program, environment } = state;
    this.describer = new Describer(program, environment.measures, (variables, facts, goal) =>
      environment.holds(assume(declare(state.signatures.scopes.context, variables), and(facts)), goal),
    );
  }

  /** `whole` is the signature in full. It is the plain one too, if that would leave out something that is written. */
  of(definition: Definition, bound: Bound, whole: string): Description {
    const { signature } = definition;
    const isKept =
      signature && (!isInferred(definition) || signature.fact || plainType(signature.type, false) !== signature.type);
    const { description, type } = this.describer.describe(definition, bound, isKept ? whole : undefined);
    for (const measure of measuresIn(isKept ? bound.type : type))
      for (const { name } of [measure, ...measuresBelow(measure)]) this.measuresShown.add(name);
    return description;
  }

  /** Those of the `declarations` of measures that the plain signatures use. */
  usedAmong(declarations: readonly string[]): string[] {
    return declarations.filter((text) =>
      [...text.matchAll(/^(?:measure|and) (\S+)/gm)].some(([, name]) => this.measuresShown.has(name)),
    );
  }
}
