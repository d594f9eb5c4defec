import type { Declaration } from '../elaborate/core.js';
import { Annotator } from '../infer/annotate.js';
import { Inference } from '../infer/infer.js';
import { type Member, SearchFailure } from '../search/environment.js';
import type { Obligation } from '../search/search.js';
import { type Settled, settle } from '../search/settle.js';
import type { Group } from './definitions.js';
import type { Ledger } from './ledger.js';

const LONGEST_QUOTATION = 60;

/** Puts what inference proposes through the ordinary search. It is loaded only for a file that needs it. */
export class Proposals {
  readonly annotator: Annotator;
  private readonly inference: Inference;

  constructor(
    private readonly ledger: Ledger,
    degree: number | undefined,
  ) {
    this.inference = new Inference(ledger.program, ledger.knowledge, degree);
    this.annotator = new Annotator(ledger.program, this.inference.catalogue, (span) => ledger.textAt(span));
  }

  /** The first proposal for `group` that is proved, or why there is none. */
  firstProved(group: Group): [Member[], Settled] | SearchFailure {
    const { environment, knowledge, scopes } = this.ledger;
    const proposals = this.inference.inferGroup(environment, scopes, group.definitions, group.recursive);
    let unmet: Obligation | undefined;
    for (let next = proposals.next(); ; next = proposals.next()) {
      if (next.done) return this.noBound(group, unmet ?? next.value.obligation, unmet !== undefined);
      const { members, advisor, declarations } = next.value;
      for (const declaration of declarations) this.declare(declaration);
      const settled = settle({ ...environment, advisor }, knowledge, scopes, members, group.recursive);
      if (settled.unmet.length === 0) return [members, settled];
      unmet ??= settled.unmet[0];
    }
  }

  private declare(declaration: Declaration): void {
    const { ledger } = this;
    if (declaration.kind === 'measures') ledger.add({ kind: 'measures', measures: declaration.measures });
    const outcome = declaration.kind === 'lemma' ? ledger.knowledge.proveLemma(declaration.lemma) : undefined;
    if (outcome && 'lemmas' in outcome) ledger.add({ kind: 'lemmas', lemmas: outcome.lemmas });
  }

  private noBound({ definitions }: Group, blamed: Obligation | undefined, lacksWitness: boolean): SearchFailure {
    const names = definitions.map(({ displayName }) => `\`${displayName}\``).join(' and ');
    const start = definitions.some(({ signature }) => !signature)
      ? `found no bound for ${names}`
      : `found no proof of the claim of ${names}`;
    const hint = 'state a bound with `val`, or try a higher --degree';
    const [{ at: own }] = definitions;
    if (!blamed)
      return new SearchFailure({ code: 'no-bound', at: own, message: `${start} within the limit on work`, hint });
    const [line, column, endLine, endColumn] = blamed.step.at;
    const at = { file: own.file, line, column, endLine, endColumn };
    const text = this.ledger.textAt(at).replace(/\s+/g, ' ');
    const quoted = `\`${text.length > LONGEST_QUOTATION ? `${text.slice(0, LONGEST_QUOTATION)}…` : text}\``;
    let reason = `no template shows that ${blamed.purpose} at ${quoted}`;
    if (lacksWitness) reason = `a template fits, but there is no witness that ${blamed.purpose} at ${quoted}`;
    else if (blamed.step.rule === 'TApp' && blamed.sides) reason = `no template pays for the call ${quoted}`;
    return new SearchFailure({ code: 'no-bound', at, message: `${start}: ${reason}`, hint });
  }
}
