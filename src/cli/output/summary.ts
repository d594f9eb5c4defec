import type { ProofResult } from '../../prove/result.js';
import { printableLine } from '../../report/diagnostics/terminal-text.js';
import type { Diagnostic, Span } from '../../syntax/diagnostic.js';
import { implementationOf } from '../files/paths.js';
import { holds } from './claims.js';
import { counted } from './verdicts.js';

const MOST_CAUSES_SHOWN = 10;

/** The messages of these codes name a definition, so they are counted under one heading. */
const HEADINGS: Record<string, string | undefined> = {
  'no-bound': 'amor found no bound',
  'narrow-precondition': 'amor found a bound for some calls only',
  'no-ghost': 'amor found no value for a ghost',
  'not-proved': 'a written claim is not proved',
  refuted: 'a written claim is false',
  'unproved-callee': 'a function of the standard library has no bound',
};

/** A kind of cause, with how many definitions it leaves without a bound, and the first place where it occurs. */
interface CauseCount {
  message: string;
  definitions: number;
  first: Span;
}

/** What a check of folders ends with. Each definition counts once, with the file that has it. */
export class Summary {
  private definitions = 0;
  private proved = 0;
  private conditional = 0;
  private readonly causes = new Map<string, CauseCount>();
  /** The sources with no verdicts yet. Those left at the end are malformed or unreadable. */
  private readonly unchecked: Set<string>;

  constructor(private readonly sources: readonly string[]) {
    this.unchecked = new Set(sources);
  }

  add(source: string, { outcome, claims, causes }: ProofResult): void {
    if (outcome !== 'malformed') this.unchecked.delete(source);
    const own = new Set(claims.filter(({ kind, file }) => kind === 'definition' && implementationOf(file) === source));
    this.definitions += own.size;
    for (const claim of own) if (holds(claim)) this[claim.status === 'proved' ? 'proved' : 'conditional']++;
    for (const cause of causes) {
      const unbounded = cause.claims.filter((i) => own.has(claims[i]) && !holds(claims[i]));
      if (unbounded.length > 0) this.count(cause.diagnostic, unbounded.length);
    }
  }

  toJSON(): object {
    const { sources, unchecked, definitions, proved, conditional, commonest } = this;
    return { files: sources.length, unchecked: [...unchecked], definitions, proved, conditional, causes: commonest };
  }

  toText(): string {
    const { sources, unchecked, definitions, proved, conditional, commonest } = this;
    const bounded = proved + conditional;
    const share = definitions > 0 ? ` (${Math.floor((100 * bounded) / definitions)}%)` : '';
    const have = `${bounded} of ${counted(definitions, 'definition')} ${bounded === 1 ? 'has' : 'have'} a bound${share}`;
    const lines = [
      `${counted(sources.length, 'file')}: ${have}${conditional > 0 ? `, ${conditional} of them conditional` : ''}`,
    ];
    const rows = commonest
      .slice(0, MOST_CAUSES_SHOWN)
      .map(({ definitions, message, first }): [number, string] => [
        definitions,
        `${message}, first at ${first.file}:${first.line}`,
      ]);
    const others = definitions - bounded - rows.reduce((sum, [count]) => sum + count, 0);
    if (others > 0) rows.push([others, 'other causes']);
    if (rows.length > 0) lines.push('The commonest causes for the rest, with the definitions that each holds up:');
    for (const [count, text] of rows) lines.push(`  ${`${count}`.padStart(`${definitions}`.length)}  ${text}`);
    if (unchecked.size > 0) lines.push(`Not counted, for an error in the file: ${[...unchecked].join(', ')}`);
    return lines.map((line) => `${printableLine(line)}\n`).join('');
  }

  private get commonest(): CauseCount[] {
    return [...this.causes.values()].sort((a, b) => b.definitions - a.definitions);
  }

  private count(diagnostic: Diagnostic, definitions: number): void {
    const message = HEADINGS[diagnostic.code] ?? diagnostic.message;
    const entry = this.causes.get(message) ?? { message, definitions: 0, first: diagnostic.at };
    entry.definitions += definitions;
    this.causes.set(message, entry);
  }
}
