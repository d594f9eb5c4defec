import type { Declaration } from '../../kernel/certificate.js';
import { TableWriter } from './write.js';

/** Either how a certificate differs from a source, or what there is to say of the two. */
export type Comparison = { difference: string } | { leftOut: string[]; note?: string };

/** Two declarations are the same if each, written alone, gives the same text. */
export function canonical(contents: object): string {
  const writer = new TableWriter();
  const entry = writer.declaration({ ...contents, source: 0, derived: false } as Declaration);
  return JSON.stringify([entry, writer.nodes, [...writer.expressions.keys()]]);
}
