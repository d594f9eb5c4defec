import type { Definition } from '../../elaborate/core.js';
import { TRUE, ZERO } from '../../kernel/terms/types.js';
import type { Member, Oracle } from '../../search/derive/environment.js';
import { zeroOf } from '../../search/terms/template.js';

/** For code that cannot tick, every function has its ML type and every ghost is 0. No linear program is needed. */
export function asFree(definitions: Definition[]): { members: Member[]; oracle: Oracle } {
  return {
    members: definitions.map(({ name, typeParameters, sort, body }) => {
      return { name, typeParameters, type: sort, body, cost: ZERO, fact: TRUE };
    }),
    oracle: {
      localTypes: (_, bindings) => bindings.map(({ bound }) => bound.sort),
      ghost: (_, type) => zeroOf(type.types[0]),
    },
  };
}
