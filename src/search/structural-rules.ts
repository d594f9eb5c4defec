import type { Step } from '../kernel/rules/judgment.js';

const STRUCTURAL = new Set(['TRelax', 'TDrop', 'TRename', 'TImply', 'TAssert', 'TErase', 'TSub', 'TPabs', 'TPapp']);

/** Whether the step's one premise is about the same expression. */
export function isStructural({ rule }: Step): boolean {
  return STRUCTURAL.has(rule);
}
