import type { Node } from '../terms/node.js';
import { BOOL, REAL } from '../terms/types.js';

/**
 * Format 2 is format 1 and the additions below. A certificate that has none of them is written as format 1, so that
 * earlier verifiers read it; and one that says it is format 1 may have none of them.
 */

export const LATEST_VERSION = 2;
export const TABLES = ['statement', 'nodes', 'expressions', 'steps'] as const;
export type TableName = (typeof TABLES)[number];

/** An entry of a table as JSON, of a shape that the reader accepts. */
export type Entry = Record<string, unknown>;

type Lines = unknown[][];

const ADDED_AXIOMS = 'arrayLength stringLength log2Product log2OfPower log2Strict log2Constant log2Mean sqrt'.split(
  ' ',
);

/** The node that an index stands for. */
type NodeAt = (index: number) => Node | undefined;

/** A power's exponent is an integer, so a real among these terms is a base. */
function hasRealBase(terms: unknown, nodeAt: NodeAt): boolean {
  return Array.isArray(terms) && terms.some((index) => nodeAt(index)?.sort === REAL);
}

/** For each table: what an addition is called, and how to tell that an entry uses it. */
const ADDITIONS: Record<TableName, Record<string, (entry: Entry, nodeAt: NodeAt) => boolean>> = {
  statement: {
    'an external': ({ kind }) => kind === 'external',
    'an assumption': ({ kind }) => kind === 'assumption',
    'a second signature': ({ restates }) => restates !== undefined,
    'a sense': ({ sense }) => sense !== undefined,
    'a rank': ({ members }) => Array.isArray(members) && members.some((member) => member.rank !== undefined),
  },
  nodes: {
    'the length of a string or an array': ({ kind }) => kind === 'length',
    'a power of a fraction': ({ kind, terms }, nodeAt) => kind === 'power' && hasRealBase(terms, nodeAt),
    'a square root': ({ kind }) => kind === 'sqrt',
    'a predicate': ({ kind, terms }, nodeAt) =>
      kind === 'predicate' || (kind === 'lambda' && nodeAt((terms as number[])[0])?.sort === BOOL),
    'a cell': ({ kind }) => kind === 'cell',
    'the type exn': ({ kind, label }) => kind === 'base' && label === 'exn',
    'a charge on a datatype': ({ kind, terms }) => kind === 'data' && Array.isArray(terms) && terms.length > 0,
  },
  expressions: { 'a handler': ({ kind }) => kind === 'try' },
  steps: {
    'a second signature': ({ signature }) => signature !== undefined,
    'the rule TLength': ({ rule }) => rule === 'TLength',
    'the rule TEffect': ({ rule }) => rule === 'TEffect',
    'the rule TAssert': ({ rule }) => rule === 'TAssert',
    'the rule TDraw': ({ rule }) => rule === 'TDraw',
    'the rule TTry': ({ rule }) => rule === 'TTry',
  },
};

/** What `entry` has that format 1 lacks, if anything. */
export function additionIn(table: TableName, entry: Entry, nodeAt: NodeAt = () => undefined): string | undefined {
  for (const name in ADDITIONS[table]) if (ADDITIONS[table][name](entry, nodeAt)) return name;
  for (const witness of (entry.witnesses ?? []) as (Lines | { open: Lines })[]) {
    for (const line of Array.isArray(witness) ? witness : witness.open) {
      const axiom = line[0] === 'axiom' ? `${line[1]}` : '';
      if (axiom && ADDED_AXIOMS.includes(axiom)) return `the axiom ${axiom}`;
      if (axiom.startsWith('power') && hasRealBase(line[2], nodeAt)) return 'a power of a fraction';
    }
  }
  return undefined;
}
