import * as assert from 'uvu/assert';
import { messagesOf, proveText, statuses } from '../support.js';

export const claimOf = ({ claims }, name) => claims.findLast((claim) => claim.name === name);

/** `f` is `code`, of `n : nat`. It must be proved at `cost`, and refuted by a run at one less. */
export async function checkExact(code, cost, before = '') {
  const at = (bound) => proveText(`${before}\nval f : (n : nat) -[${bound}]-> unit\nlet f n = ${code}`);
  const proved = await at(cost);
  assert.is(statuses(proved).f, 'proved', messagesOf(proved));
  assert.is(statuses(await at(`max 0 (${cost} - 1)`)).f, 'refuted');
}
