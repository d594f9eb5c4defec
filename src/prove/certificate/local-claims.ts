import type { Definition } from '../../elaborate/core.js';
import type { Certificate } from '../../kernel/certificate.js';
import { Replay } from '../../kernel/replay.js';
import type { Step } from '../../kernel/rules/judgment.js';
import type { Type } from '../../kernel/terms/node.js';
import { stepsAlong } from '../../search/signatures.js';
import type { Span } from '../../syntax/diagnostic.js';
import { meetsType } from '../claims.js';

/** A claim inside a definition is no part of the statement, so only the derivation can show that it was proved. */

export class LocalClaims {
  private types?: Map<Step, Type>;

  constructor(private readonly certificate: Certificate) {}

  /** The place of a claim inside `definition` that `proof`, which is about the same program, does not derive. */
  firstUnproved({ body, isClaimed }: Definition, proof: Step): Span | undefined {
    // A claim names its ghosts, so a derivation that gives a ghost another name may prove something else.
    let renamesGhost = false;
    let firstClaim: Span | undefined;
    for (const [expression, steps] of isClaimed ? stepsAlong(body, proof) : []) {
      renamesGhost ||= steps.some(({ rule, ghost, type }) => rule === 'TPabs' && ghost !== type?.label);
      const { binding, hints = [], at } = expression;
      const ascribed = hints.flatMap((hint) => (hint.kind === 'ascription' ? [hint] : []));
      for (const claim of [...ascribed, ...(binding?.signature ? [{ type: binding.signature, at }] : [])]) {
        // A loop's own claims leave out what it ends with.
        const isPartial = expression.loop ? true : undefined;
        if (!steps.some((step) => meetsType(this.typeOf(step), claim.type, isPartial))) return claim.at;
        if (!claim.type.ground) firstClaim ??= claim.at;
      }
    }
    return renamesGhost ? firstClaim : undefined;
  }

  private typeOf(step: Step): Type {
    if (!this.types) {
      const types = new Map<Step, Type>();
      new Replay(this.certificate, { step: (_, { type }, place) => types.set(place.step, type) });
      this.types = types;
    }
    return this.types.get(step) as Type;
  }
}
