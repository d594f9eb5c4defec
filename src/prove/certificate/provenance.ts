import type { Selection } from '../../elaborate/selection.js';
import type { Certificate } from '../../kernel/certificate.js';

/**
 * How a certificate was made, for comparing it with a source. It is kept as one more of its `sources`, so the kernel
 * knows nothing of it. Nothing rests on it: it only says which comparison to make.
 */

const MODULE = '_amor';

/** Goes up whenever some source that an earlier release read is elaborated to another program. */
export const READING = 2;

export interface Provenance extends Selection {
  reading: number;
}

export function provenanceEntry({ stated, only }: Selection): Certificate['sources'][number] {
  return { module: MODULE, text: JSON.stringify({ reading: READING, stated: stated || undefined, only }) };
}

export function provenanceOf({ sources }: Certificate): Provenance {
  const entry = sources.find(({ module }) => module === MODULE);
  if (!entry) return { reading: 1 };
  try {
    const { reading, stated, only } = JSON.parse(entry.text);
    return { reading: Number(reading), stated: stated === true, only: typeof only === 'string' ? only : undefined };
  } catch {
    return { reading: READING };
  }
}
