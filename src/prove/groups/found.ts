import type { Member } from '../../search/derive/environment.js';
import type { Settled } from '../../search/settle.js';
import type { Group } from '../claims.js';

/** The types of a group and a derivation of them, which is a proof unless some side condition is unmet. */
export interface Found {
  members: Member[];
  settled: Settled;
  /** How fast the template grows that inference took. */
  rank?: number;
  /** The callees that had no signature until this group needed one. */
  bounded?: { group: Group; members: Member[] }[];
  /** Whether the certificate has it already. */
  isDeclared?: boolean;
}
