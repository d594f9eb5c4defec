import type { Term } from '../../../kernel/terms/node.js';
import type { Naming } from '../aliases/naming.js';
import { Place } from '../aliases/places.js';
import type { Procedure } from '../blocks/blocks.js';
import { marksIn, momentOf } from '../contents.js';
import { Spine, weightsIn } from './claims.js';

/** The cells whose contents a procedure's signature speaks of. */
export interface Stated {
  spine: Spine;
  /** Those of its claims in other senses. All take and return the same cells, so `mentions` is for all of them. */
  more: Spine[];
  /** Stands for the result. */
  result: Place;
  mentions: { mark: Term; place: Place; isAfter: boolean; weight?: Term }[];
}

export function statedBy(naming: Naming, procedure: Procedure): Stated | undefined {
  const signature = procedure.notes.binding?.signature;
  if (!signature || procedure.parameters.length === 0) return undefined;
  const spine = new Spine(signature, procedure.parameters);
  const more = (procedure.definition?.moreSignatures ?? []).map(({ type }) => new Spine(type, procedure.parameters));
  const nodes = [spine, ...more].flatMap((each) => each.nodes);
  const { y } = spine.last;
  const result = new Place(y.sort, { origin: 'other', sort: y.sort, order: Infinity });
  const weights = new Map(nodes.flatMap((node) => [...weightsIn(node)]));
  const mentions = [...new Set(nodes.flatMap(marksIn))].flatMap((mark) => {
    const place = naming.ofTerm(mark.terms[0], new Map([[y, result]]));
    const isNamed = place && (place.root === result.root || place.root.name !== undefined);
    return isNamed ? [{ mark, place, isAfter: momentOf(mark) === 'after', weight: weights.get(mark) }] : [];
  });
  return { spine, more, result, mentions };
}
