import type { Span } from '../syntax/diagnostic.js';

/** What the playground's page and its worker say to each other. All of it is plain data. */

/** What to infer. `upper` is the command's default, and each other is its `--bound`. */
export const BOUNDS = ['upper', 'lower', 'both', 'exact', 'expected'] as const;

export interface Program {
  /** Its extension says how the text is read. */
  file: string;
  metric: string;
  bound?: (typeof BOUNDS)[number];
  text: string;
}

export type Place = Omit<Span, 'file'>;

/** A diagnostic, ready to show. */
export interface Problem {
  severity: 'error' | 'warning';
  /** None if the fault is not in the program's own text. */
  at?: Place;
  message: string;
  details: string[];
}

/** The verdict on one claim, ready to show. */
export interface Finding {
  name: string;
  /** None for an upper bound. */
  sense?: string;
  status: string;
  holds: boolean;
  inferred: boolean;
  at?: Place;
  /** As the source would state it. */
  statement: string;
  /** The same with all that its proof needs, if that is more. */
  full?: string;
  /** Its order of growth, such as `O(n²)`, and what the letters in it stand for. */
  order?: { text: string; legend: string };
  /** What the statement holds under, or costs. */
  remarks: string[];
  problem?: Problem;
}

export interface Findings {
  outcome: 'proved' | 'conditional' | 'not-proved' | 'malformed';
  problems: Problem[];
  claims: Finding[];
  /** Those that inferred signatures use and the program does not define. */
  measures: string[];
  /** The program with its inferred signatures in place, if it has any. */
  annotated?: string;
  certificate?: string;
}

export interface Verification {
  status: 'valid' | 'conditional' | 'invalid' | 'unreadable';
  /** What was checked, or why it was refused. */
  message: string;
  statement?: string;
}

/** A certificate, or a program of which one definition is to be proved for the purpose. */
export type Subject = { certificate: string; definition?: string } | { program: Program; definition: string };

export interface Tasks {
  check: { input: Program; output: Findings };
  verify: { input: string; output: Verification };
  /** Gives the page of `amor explain`. */
  explain: { input: Subject; output: string };
}

export type Request = { [Task in keyof Tasks]: { task: Task; input: Tasks[Task]['input'] } }[keyof Tasks];

/** `started` names the definition that the work has reached. */
export type Reply = { started: string } | { output: unknown } | { failure: string };

/** What the build puts in the page. */
export interface Contents {
  examples: { group: string; programs: Program[] }[];
  licences: string;
}
