import type { Description } from './describe.js';

type Orders = Omit<Description, 'plain'>;

/** `O(n)`, or `O(n), amortized O(1)`. */
export const bothOrders = ({ order = '', amortized }: Orders): string =>
  amortized ? `${order}, amortized ${amortized}` : order;

export const legendOf = ({ sizes = {} }: Orders): string[] =>
  Object.entries(sizes).map(([letter, size]) => `${letter} = ${size}`);

/** An order with what its letters stand for: `O(n log n), n = length xs`. Empty if there is none. */
export const orderText = (orders: Orders): string => [bothOrders(orders), ...legendOf(orders)].join(', ');

export const isConstant = (order: string): boolean => order.endsWith('(1)');
