/** An order with what its letters stand for: `O(n log n), n = length xs`. Empty if there is none. */
export function orderText({ order, sizes }: { order?: string; sizes?: Record<string, string> }): string {
  return order === undefined ? '' : [order, ...legendOf(sizes)].join(', ');
}

export function legendOf(sizes: Record<string, string> = {}): string[] {
  return Object.entries(sizes).map(([letter, size]) => `${letter} = ${size}`);
}

export const isConstant = (order: string): boolean => order.endsWith('(1)');
