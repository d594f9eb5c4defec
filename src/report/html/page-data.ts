import type { Range } from '../derivation/positions.js';

/** What the HTML page holds, as JSON for its script. Texts and contexts are shared, so its size is linear. */
export interface PageData {
  texts: string[];
  /** The entries of all contexts. A context is the index of its last entry. */
  entries: Entry[];
  sources: Source[];
  proofs: ProofData[];
  /** The outline of the derivations from top to bottom: each proof's heading, then its steps. */
  rows: Row[];
}

/** An index into `texts`. */
export type Text = number;

/** The context with no entry. */
export type Empty = -1;

export type Entry = [before: number | Empty, text: Text, meaning?: Text];

export interface Source {
  module: string;
  lines: string[];
  /** The stages of the potential in hand, by line number. */
  potentials: Record<number, string[]>;
}

export interface ProofData {
  title: string;
  /** The index of its heading in `rows`. */
  row: number;
  /** The index of its source; none if the prover added it. */
  source?: number;
  /** As the kernel prints it. */
  statement: string;
  plots: Plot[];
  /** If an earlier proof is about the same code: the potentials to show in place of the source's while this is selected. */
  potentials?: Source['potentials'];
}

export interface Row {
  /** The name of a rule, or for a heading, `val` or `lemma`. */
  rule: string;
  proof: number;
  /** 0 for a heading. */
  level: number;
  at: Range;
  label: Text;
  /** Whether it is a step for an expression that the user wrote, and so can be picked in the source. */
  written?: boolean;
  /** Its part in a loop of the source, which the certificate has as a recursive function. */
  loop?: 'entry' | 'round' | 'repeat';
  judgment?: JudgmentData;
  /** Indices into `rows`. */
  premises?: number[];
  conditions?: ConditionData[];
}

export interface JudgmentData {
  gamma: number | Empty;
  /** Γ followed by Ω. */
  omega: number | Empty;
  /** The polymorphic program variables, which no term can mention. */
  generalised: number | Empty;
  input: Text;
  output: Text;
  subject: Text;
  type: Text;
  /** The potential in hand, in the user's names. */
  before: Text;
  after: Text;
  /** Under a handler: the judgment's reserve, and all that is kept for the handler, in the user's names. */
  reserve?: [exact: Text, kept: Text];
  /** The terms that the step puts for ghosts. */
  ghosts?: Text[];
}

export interface ConditionData {
  purpose: Text;
  goal: Text;
  context: number | Empty;
  /** None if it is open. */
  witness?: [depth: number, fact: Text, reason: Text][];
}

/** As in the kernel, which the page's script does not import. */
export type Sense = 'upper' | 'lower' | 'exact' | 'expected';

export interface Plot {
  name: string;
  /** That of the proof that it stands beside. */
  bound: string;
  /** That bound, and one for each other sense in which the function has been proved. */
  lines: { sense: Sense; bound: string }[];
  samples: Sample[];
  /** For a function with an expected bound. */
  means: Mean[];
  /** How the runs were made, or why there are none. */
  note: string;
}

/** One run, with what was proved for its input. `cost` is its peak if only that was bounded, and otherwise its net cost. */
export interface Sample {
  size: number;
  cost: number;
  bounds: Partial<Record<Sense, number>>;
  call: string;
}

/** The mean `cost` of many runs on one input, and its standard error. */
export interface Mean extends Sample {
  runs: number;
  error: number;
}
