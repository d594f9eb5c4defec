import type { Declaration } from '../../kernel/certificate.js';
import type { Accepted, Proof } from './replay.js';
import { Wording } from './wording.js';

/** How to read a potential, where it is no budget. */
export const POTENTIAL_IN = {
  lower: 'In a lower bound, the potential is the least that a run which returns has yet to spend.',
  exact: 'In an exact bound, the potential is just what a run which returns has yet to spend.',
  expected: 'In an expected bound, a draw may share the potential out among its outcomes, if their mean is no more.',
};

/** What all three formats show. */
export class Report {
  readonly wording: Wording;
  private readonly statements: Map<Declaration, string>;

  constructor(
    readonly verdict: Accepted,
    readonly proofs: Proof[],
    /** Whether `proofs` are all of the certificate's. */
    readonly isWhole: boolean,
  ) {
    this.wording = new Wording(proofs);
    // The kernel prints one paragraph for each declaration, after one about the metric.
    const { declarations } = verdict.certificate;
    const paragraphs = verdict.statement.trimEnd().split('\n\n').slice(-declarations.length);
    this.statements = new Map(declarations.map((declaration, i) => [declaration, paragraphs[i]]));
  }

  /** The verdict, in a sentence or two. `asCode` sets text that comes from the certificate. */
  summary(asCode = (name: string): string => name): string {
    const { steps, conditions, openConditions, assumptions, certificate } = this.verdict;
    const replayed = `${count(steps, 'step')} and ${count(conditions, 'side condition')}`;
    const checked = `The kernel has replayed ${replayed}. The cost metric is ${asCode(certificate.metric)}.`;
    const open = `The claims hold only if the ${count(openConditions, 'side condition')} with no witness can be trusted.`;
    const assumed = `It has believed, and not checked: ${assumptions.map(asCode).join('; ')}.`;
    return [checked, ...(openConditions > 0 ? [open] : []), ...(assumptions.length > 0 ? [assumed] : [])].join(' ');
  }

  /** What the kernel verified in a proof, as it prints it. Unlike the source text, this cannot be forged. */
  statementOf({ declaration, kind, names }: Proof): string {
    const statement = this.statements.get(declaration) ?? '';
    if (kind === 'typing' || declaration.kind !== 'lemmas') return statement;
    return statement.split('\n')[declaration.lemmas.findIndex(({ name }) => name === names[0])];
  }

  /** The datatypes and measures, which give the statements their meaning. */
  get vocabulary(): string {
    const declared = [...this.statements].filter(([{ kind }]) => kind === 'datatypes' || kind === 'measures');
    return declared.map(([, statement]) => statement).join('\n\n');
  }

  get statement(): string {
    return [this.vocabulary, ...this.proofs.map((proof) => this.statementOf(proof))].join('\n\n').trim();
  }

  proofsFrom(source: number): Proof[] {
    return this.proofs.filter(({ declaration }) => declaration.source === source);
  }
}

export function count(amount: number, noun: string): string {
  return `${amount} ${noun}${amount === 1 ? '' : 's'}`;
}
