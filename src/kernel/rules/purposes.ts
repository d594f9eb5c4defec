/** Each kind of side condition, with what its rule needs it for, as a clause for messages. */
const PURPOSES = {
  tick: 'the tick is paid for',
  call: 'the call is paid for',
  precondition: 'the argument meets its fact',
  bound: 'the bound is at least 0',
  ghost: 'the ghost meets its fact',
  aside: 'what is set aside is at least 0',
  raise: 'enough is left for the handler',
  leftover: 'enough is left over',
  spent: 'no less is spent than is stated',
  frame: 'what is set aside is in hand',
  ranges: 'the ranges are those of the draw',
  share: 'each outcome of the draw keeps at least 0',
  draw: 'the outcomes of the draw are paid for on average',
  fact: 'the stated fact holds',
  step: 'the proof step holds',
  length: 'the stream is no longer than its type allows',
  lemma: 'the lemma holds',
  'subtype-precondition': 'the function accepts each argument',
  'subtype-cost': 'the function costs no more than its type allows',
  'subtype-charge': 'the functions inside cost no more than the type allows',
  'subtype-fact': 'the result meets its fact',
  'subtype-leftover': 'the function leaves as much as its type says',
};

export type ConditionKind = keyof typeof PURPOSES;

export function purposeOf({ kind, ghost }: { kind: ConditionKind; ghost?: string }): string {
  return ghost === undefined ? PURPOSES[kind] : `the ghost ${ghost} meets its fact`;
}
