import { Rational } from '../../kernel/terms/rational.js';
import type { Span } from '../../syntax/diagnostic.js';
import { isFailure } from '../children.js';
import type { Core } from '../core.js';
import { type Construct, type Costs, METRICS } from '../metrics.js';
import type { Names } from '../names.js';

/** The constructs that cost something. */
export type Metric = ReadonlyMap<string, Rational>;

export function exactly(cost: number | string): Rational {
  const decimal = /^(-?\d+)(?:\.(\d+))?(?:e([-+]?\d{1,3}))?$/.exec(String(cost));
  if (!decimal) return Rational.parse(String(cost).replaceAll(' ', ''));
  const [, whole, fraction = '', exponent = '0'] = decimal;
  const shift = Number(exponent) - fraction.length;
  const [digits, scale] = [BigInt(whole + fraction), 10n ** BigInt(Math.abs(shift))];
  return shift < 0 ? Rational.of(digits, scale) : Rational.of(digits * scale);
}

/** The built-in metric `name`, with the user's own costs laid over it. */
export function metricOf(name: string, own: Costs = {}): Metric {
  const costs = Object.entries({ ...METRICS[name], ...own });
  return new Map(costs.map(([construct, cost]) => [construct, exactly(cost)]));
}

/** Whether code with no `tick` can have a negative net cost. What a return gives back, its call may have paid. */
export function canGain(metric: Metric): boolean {
  const ofCall = (metric.get('call') ?? Rational.zero).plus(metric.get('return') ?? Rational.zero);
  return (
    ofCall.sign < 0 ||
    [...metric].some(([construct, cost]) => cost.sign < 0 && construct !== 'return' && construct !== 'tick')
  );
}

export function ticking(amount: Rational, body: Core, at: Span = body.at): Core {
  return amount.sign === 0 ? body : { kind: 'tick', amount, body, at, sort: body.sort };
}

/**
 * Adds up what a metric charges. A function's body or a branch pays on entry for all of its constructs, except those
 * in its own functions and branches. So it has one tick, and a value stays a value that `let` can generalise.
 */
export class Meter {
  private total = Rational.zero;

  constructor(private readonly metric: Metric) {}

  cost(construct: Construct): Rational {
    return this.metric.get(construct) ?? Rational.zero;
  }

  charge(construct: Construct): void {
    const cost = this.metric.get(construct);
    if (cost) this.total = this.total.plus(cost);
  }

  /** The result of `task`, and what it charged, which nothing around it is charged for. */
  apart<T>(task: () => T): [T, Rational] {
    const outer = this.total;
    this.total = Rational.zero;
    const result = task();
    const charged = this.total;
    this.total = outer;
    return [result, charged];
  }

  paying(task: () => Core): Core {
    const [body, charged] = this.apart(task);
    return ticking(charged, body);
  }
}

/** Ticks `amount` wherever `body` returns. Doing so in each branch keeps a match in tail position where it is. */
export function tickingOnReturn(amount: Rational, body: Core, names: Names): Core {
  if (amount.sign === 0) return body;
  const root = { body };
  const pending: [Core, (replacement: Core) => void][] = [];
  const visit = <Key extends string>(parent: Record<Key, Core>, key: Key): void => {
    pending.push([parent[key], (replacement) => Object.assign(parent, { [key]: replacement })]);
  };
  visit(root, 'body');
  let name: string | undefined;
  for (const [node, replace] of pending) {
    const { at, sort } = node;
    const kind = node.hints ? undefined : node.kind;
    if (kind && isFailure(node)) continue;
    if (kind && 'branches' in node) for (const branch of node.branches) visit(branch, 'body');
    else if (kind && node.kind === 'if') for (const key of ['whenTrue', 'whenFalse'] as const) visit(node, key);
    else if (kind && node.kind === 'try') for (const key of ['returned', 'handler'] as const) visit(node, key);
    else if (kind && 'body' in node && kind !== 'fun') visit(node, 'body');
    else if (kind && isImmediate(node)) replace(ticking(amount, node));
    else {
      name ??= names.fresh();
      replace({
        kind: 'let',
        name,
        bound: node,
        body: ticking(amount, { kind: 'variable', name, at, sort }),
        at,
        sort,
      });
    }
  }
  return root.body;
}

/** Whether evaluating `node` ticks nothing, so that the tick can as well come before it. */
function isImmediate(node: Core): boolean {
  if ('parts' in node) return node.parts.every(isImmediate);
  return ['variable', 'integer', 'boolean', 'opaque', 'fun'].includes(node.kind);
}
