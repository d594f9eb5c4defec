import { measuresBelow, measuresIn } from '../arith/conditions/measures.js';
import type { Definition } from '../elaborate/core.js';
import { surfaceType, withMarksShown } from '../elaborate/state/surface.js';
import { READABLE } from '../infer/print.js';
import { showSignature } from '../kernel/print/statement.js';
import { Refusal } from '../kernel/refusal.js';
import { assume, declare } from '../kernel/terms/context.js';
import { and } from '../kernel/terms/facts.js';
import type { Type } from '../kernel/terms/node.js';
import { TRUE } from '../kernel/terms/types.js';
import { type Bound, Describer, type Description } from '../report/signatures/describe.js';
import { plainType } from '../report/signatures/plain.js';
import { isInferred } from './claims.js';
import type { ProofState } from './proof-state.js';
import type { Claim } from './result.js';

/** The plain signatures and orders of a program's claims. */
export class Descriptions {
  /** The types in the claims' `also`. */
  readonly furtherTypes: Type[] = [];
  private readonly describer: Describer;
  private readonly measuresShown = new Set<string>();

  private readonly described = new Map<string, { definition: Definition; type: Type }>();

  constructor(private readonly state: ProofState) {
    const { program, environment } = state;
    this.describer = new Describer(program, environment.measures, (variables, facts, goal) =>
      environment.holds(assume(declare(state.signatures.scopes.context, variables), and(facts)), goal),
    );
  }

  /** `whole` gives the signature in full. It is the plain one too, if that would leave out something that is written. */
  of(definition: Definition, bound: Bound, whole: () => string): Description {
    const { signature } = definition;
    const isKept =
      signature && (!isInferred(definition) || signature.fact || plainType(signature.type, false) !== signature.type);
    if ((bound.sense ?? 'upper') === 'upper') this.described.set(definition.name, { definition, type: bound.type });
    try {
      const { description, type } = this.describer.describe(definition, bound, isKept ? whole() : undefined);
      this.noteShown(isKept ? bound.type : type);
      return description;
    } catch (error) {
      // A term may be within the kernel's limits and its rewriting not. That must not cost the verdict.
      if (!(error instanceof Refusal)) throw error;
      this.noteShown(bound.type);
      return { plain: whole() };
    }
  }

  /** Brings a claim up to date at the end: it may have further signatures by then, or have been withdrawn. */
  complete(name: string, claim: Claim): void {
    const own = this.described.get(name);
    if (!own) return;
    if (claim.status !== 'proved' && claim.status !== 'conditional') {
      for (const field of ['plain', 'order', 'amortized', 'sizes'] as const) delete claim[field];
      return;
    }
    const { program, signatures } = this.state;
    const further = signatures.of(name).filter(({ type, sense = 'upper' }) => sense === 'upper' && type !== own.type);
    this.furtherTypes.push(...further.map(({ type }) => type));
    const also = further.map(({ type }) =>
      showSignature({ name, type: surfaceType(own.definition, type), fact: TRUE }, withMarksShown(program, READABLE)),
    );
    if (also.length > 0) claim.also = also;
  }

  private noteShown(type: Type): void {
    for (const measure of measuresIn(type))
      for (const { name } of [measure, ...measuresBelow(measure)]) this.measuresShown.add(name);
  }

  /** Those of the `declarations` of measures that the plain signatures use. */
  usedAmong(declarations: readonly string[]): string[] {
    return declarations.filter((text) =>
      [...text.matchAll(/^(?:measure|and) (\S+)/gm)].some(([, name]) => this.measuresShown.has(name)),
    );
  }
}
