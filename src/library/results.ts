import type { ConditionFile } from '../smt/export.js';

/** `unreadable`: not a certificate of a known format, or past a limit. */
export interface Refused {
  status: 'invalid' | 'unreadable';
  message: string;
}

export interface Accepted {
  /** `conditional`: valid only if the open side conditions and the assumptions hold. */
  status: 'valid' | 'conditional';
  /** What was proved, in source syntax. */
  statement: string;
  /** Each `assume val` in the statement. No solver decides these, so with any it is conditional. */
  assumptions: string[];
  metric: string;
  steps: number;
  conditions: number;
  /** How many have no witness. In a valid certificate, the solver has decided these. */
  openConditions: number;
  /** With a source: its definitions and lemmas that the certificate says nothing of. */
  leftOut?: string[];
  /** With a source: how the certificate was tied to it, if an earlier release made it of another program. */
  note?: string;
  /** Why the solver left it conditional. */
  message?: string;
}

export type Verification = Accepted | Refused;

export type SmtExport = (Accepted & { files: ConditionFile[] }) | Refused;
