import { subexpressions } from '../../elaborate/children.js';
import { callsRandom } from '../../elaborate/senses/draws.js';
import { Annotator } from '../../infer/annotate.js';
import { Inference, type Proposal } from '../../infer/infer.js';
import type { NamedTheorem } from '../../infer/sizes/comparison-lemmas.js';
import { showVal } from '../../kernel/print/statement.js';
import { purposeOf } from '../../kernel/rules/purposes.js';
import { SearchFailure } from '../../search/derive/environment.js';
import type { Obligation } from '../../search/derive/search.js';
import { settle } from '../../search/settle.js';
import { exactType } from '../../search/terms/exact-types.js';
import { type Group, meetsSignature } from '../claims.js';
import type { ProofState } from '../proof-state.js';
import type { Found } from './found.js';

const LONGEST_QUOTATION = 60;

const LOOP_HINT = 'state what the loop keeps and has in hand, as in `done [@amor {| invariant: …; potential: … |}]`';

/** A loop is a recursive function in the core, but its user wrote no call. */
function aboutLoop({ sides }: Obligation, quoted: string): string {
  return sides
    ? `no template pays for the loop ${quoted}`
    : `cannot show that the invariant of the loop ${quoted} holds at its start and after each round`;
}

export interface InferenceOptions {
  /** The highest degree of an inferred polynomial. */
  degree?: number;
  /** Whether annotations are written as `[@@@amor {| … |}]`, which OCaml ignores. */
  attributes?: boolean;
}

/** Puts what inference proposes through the ordinary search. It is loaded only for a file that needs it. */
export class Proposals {
  readonly annotator: Annotator;
  readonly inference: Inference;

  constructor(
    private readonly state: ProofState,
    { degree, attributes }: InferenceOptions,
  ) {
    this.inference = new Inference(state.program, state.knowledge, degree);
    this.annotator = new Annotator(
      state.program,
      this.inference.pool,
      (span) => state.textAt(span),
      attributes === true,
    );
  }

  /** The first proposal for `group` that is proved, or why there is none. */
  firstProved(group: Group): Found | SearchFailure {
    const { knowledge } = this.state;
    const scopes = this.state.signatures.scopesFor(group);
    const environment = this.state.environmentFor(group.definitions);
    const proposals = this.inference.inferGroup(environment, scopes, group.definitions, group.recursive);
    let unmet: Obligation | undefined;
    for (let next = proposals.next(); ; next = proposals.next()) {
      if (next.done) return this.noBound(group, unmet ?? next.value, unmet !== undefined);
      if (!next.value.members.every((member, i) => meetsSignature(member, group.definitions[i]))) continue;
      const { members, oracle, rank } = next.value;
      this.declareFor(next.value, group);
      const [definition] = group.definitions;
      if (this.state.exact.asked.has(definition)) {
        const exact = [{ ...members[0], type: exactType(definition, members[0].type, environment.measures) }];
        const settled = settle({ ...environment, oracle }, knowledge, scopes, exact, group.recursive);
        if (settled.unmet.length === 0) return { members: exact, settled };
      }
      const settled = settle({ ...environment, oracle }, knowledge, scopes, members, group.recursive);
      if (settled.unmet.length === 0) return { members, settled, rank };
      unmet ??= settled.unmet[0];
    }
  }

  /** Declares the measures and lemmas that a proposal needs. */
  declareFor({ measures, lemmas }: Pick<Proposal, 'measures' | 'lemmas'>, group: Group): void {
    for (const derived of measures) {
      this.state.add({ kind: 'measures', measures: derived.group });
      this.prove(derived.lemmas, group);
    }
    this.annotator.rely(this.prove(lemmas, group));
  }

  /** Adds those of `lemmas` that can be proved, and gives them. */
  private prove(lemmas: NamedTheorem[], { definitions: [{ at }] }: Group): NamedTheorem[] {
    return lemmas.filter(({ name, typeParameters, variables, fact }) => {
      const place = { name, displayName: name, at, itemAt: at, origin: 'prelude' as const };
      const outcome = this.state.knowledge.proveLemma({
        ...place,
        typeParameters: [...typeParameters],
        variables: [...variables],
        fact,
      });
      if ('lemmas' in outcome) this.state.add({ kind: 'lemmas', lemmas: outcome.lemmas });
      return 'lemmas' in outcome;
    });
  }

  private noBound({ definitions }: Group, blamed: Obligation | undefined, lacksWitness: boolean): SearchFailure {
    const names = definitions.map(({ displayName }) => `\`${displayName}\``).join(' and ');
    const { sense } = this.state.signatures;
    const start = definitions.some(({ signature }) => !signature)
      ? `found no ${sense === 'upper' ? '' : `${sense} `}bound for ${names}`
      : `found no proof of the claim of ${names}`;
    const isRandom = sense === 'upper' && definitions.some((each) => callsRandom(each, this.state.program));
    const hint = isRandom
      ? 'it draws at random, so it may have only an expected bound: state `val expected`, or try --bound expected'
      : `state a bound with \`${showVal(sense)}\`, or try a higher --degree`;
    const [{ at: own }] = definitions;
    if (!blamed)
      return new SearchFailure({ code: 'no-bound', at: own, message: `${start} within the limit on work`, hint });
    const [line, column, endLine, endColumn] = blamed.step.at;
    const at = { file: own.file, line, column, endLine, endColumn };
    const text = this.state.textAt(at).replace(/\s+/g, ' ');
    const quoted = `\`${text.length > LONGEST_QUOTATION ? `${text.slice(0, LONGEST_QUOTATION)}…` : text}\``;
    const isLoop = definitions
      .flatMap(({ body }) => subexpressions(body))
      .some(
        (e) =>
          e.loop &&
          e.at.line === line &&
          e.at.column === column &&
          e.at.endLine === endLine &&
          e.at.endColumn === endColumn,
      );
    if (isLoop)
      return new SearchFailure({
        code: 'no-bound',
        at,
        message: `${start}: ${aboutLoop(blamed, quoted)}`,
        hint: LOOP_HINT,
      });
    let reason = `no template shows that ${purposeOf(blamed)} at ${quoted}`;
    if (lacksWitness) reason = `a template fits, but there is no witness that ${purposeOf(blamed)} at ${quoted}`;
    else if (blamed.step.rule === 'TApp' && blamed.sides) reason = `no template pays for the call ${quoted}`;
    return new SearchFailure({ code: 'no-bound', at, message: `${start}: ${reason}`, hint });
  }
}
