/** What a metric can put a cost on. */
export const CONSTRUCTS = {
  variable: 'reading a variable',
  constant: 'a literal, `()`, or a constructor with no argument',
  operator: 'applying a built-in operator, `fst` or `snd`',
  tuple: 'building a tuple',
  constructor: 'building a record, or a constructor with arguments',
  closure: 'evaluating a `fun`, or defining a local function',
  application: 'passing one argument',
  let: 'a `let` or a `;`',
  branch: 'an `if`, `&&`, `||`, or one test of a `match`',
  call: 'entering a function that has been given all its parameters',
  return: 'returning from such a call',
  walk: 'each constructor, element and byte that a comparison or a primitive goes through',
  tick: 'each unit that a `tick` spends',
};

export type Construct = keyof typeof CONSTRUCTS;

/** Each is a number such as `0.5`, or a fraction such as `"1/3"`. */
export type Costs = { [construct in Construct]?: number | string } | Record<string, number | string>;

const STEPS: Costs = {
  variable: 1,
  constant: 1,
  operator: 1,
  tuple: 1,
  constructor: 1,
  closure: 1,
  application: 1,
  let: 1,
  branch: 1,
};

export const METRICS: Record<string, Costs> = {
  ticks: { tick: 1 },
  steps: STEPS,
  operations: { ...STEPS, walk: 1 },
  calls: { call: 1 },
  heap: { tuple: 1, constructor: 1, closure: 1 },
  stack: { call: 1, return: -1 },
};

export const METRIC_NAMES = Object.keys(METRICS);
