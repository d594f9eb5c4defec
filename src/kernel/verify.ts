import type { Certificate } from './certificate.js';
import { metered } from './limits.js';
import { placeOfFault } from './print/places.js';
import { showStatement } from './print/statement.js';
import { show } from './print/terms.js';
import { readCertificate } from './read/certificate.js';
import { Malformed } from './read/json.js';
import { Refusal } from './refusal.js';
import { type Observer, Replay } from './replay.js';
import type { Node } from './terms/node.js';

export interface Refused {
  /** `unreadable`: not a certificate of a known format, or past a limit. */
  status: 'invalid' | 'unreadable';
  message: string;
  isPastLimit?: true;
}

export type Verdict =
  | {
      /** `conditional`: valid only if the open side conditions and the assumptions hold. */
      status: 'valid' | 'conditional';
      certificate: Certificate;
      /** What was proved, in source syntax. */
      statement: string;
      /** The types of foreign code that were believed, in source syntax. */
      assumptions: string[];
      steps: number;
      conditions: number;
      openConditions: number;
    }
  | Refused;

/** Reads and replays the text of a certificate. This is the kernel's one entry point. */
export function verifyCertificate(text: string, observer?: Observer): Verdict {
  try {
    return metered(() => {
      const certificate = readCertificate(text);
      const { steps, conditions, openConditions } = new Replay(certificate, observer);
      const { statement, assumptions } = showStatement(certificate);
      const status = openConditions === 0 && assumptions.length === 0 ? 'valid' : 'conditional';
      return { status, certificate, statement, assumptions, steps, conditions, openConditions };
    });
  } catch (error) {
    if (error instanceof RangeError) return refused(new Refusal('past the limit of the call stack', 'limit'));
    if (!(error instanceof Refusal)) throw error;
    if (error instanceof Malformed) error.place = metered(() => placeOfFault(text)) || error.place;
    return refused(error);
  }
}

const LONGEST_SHOWN = 10_000;

/** A term in a refusal comes from the certificate too, so printing it has its own limit. */
function shown(value: unknown): string {
  if (!value || typeof value !== 'object') return `${value ?? 'nothing'}`;
  try {
    const text = metered(() => show(value as Node));
    return text.length > LONGEST_SHOWN ? `${text.slice(0, LONGEST_SHOWN)}…` : text;
  } catch {
    return '(too large to show)';
  }
}

export function refused({ place, message: reason, category, mismatch }: Refusal): Refused {
  const details = mismatch ? `\n  expected: ${shown(mismatch.expected)}\n  found:    ${shown(mismatch.found)}` : '';
  const message = `${place && `${place}: `}${reason}${details}`;
  return category === 'limit' ? { status: 'unreadable', message, isPastLimit: true } : { status: category, message };
}
