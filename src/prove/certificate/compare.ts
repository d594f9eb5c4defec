import type { Program, Signature, Declaration as Written } from '../../elaborate/core.js';
import { type ElaborateOptions, elaborate } from '../../elaborate/elaborate.js';
import { chosenBy, membersOf, writtenSignatures } from '../../elaborate/selection.js';
import { withDraws } from '../../elaborate/senses/draws.js';
import {
  type Certificate,
  type Declaration,
  type Definition,
  definitionsOf,
  signaturesOf,
} from '../../kernel/certificate.js';
import type { Step } from '../../kernel/rules/judgment.js';
import { ARRAY_LENGTH, STRING_LENGTH } from '../../kernel/terms/terms.js';
import { erase, TRUE, UNIT, ZERO } from '../../kernel/terms/types.js';
import { InputError } from '../../syntax/diagnostic.js';
import { startOfFile } from '../../syntax/positions.js';
import { asForeign, isInferred, meetsSignature, memberOf } from '../claims.js';
import { hasSense } from '../senses/plan.js';
import { holdsOfSource } from '../senses/versions.js';
import { type Comparison, canonical } from './comparison.js';
import { LocalClaims } from './local-claims.js';
import { provenanceOf, READING } from './provenance.js';

/**
 * Compares the statement of `certificate` with what `text` declares and claims. Comments, layout and ghost arguments are
 * no part of a statement. It may leave out what its own selection did, unless `given` selects that. Throws an `InputError` if
 * the text is malformed.
 */
export async function compareWithSource(
  certificate: Certificate,
  text: string,
  given: ElaborateOptions,
): Promise<Comparison> {
  const { reading, ...own } = provenanceOf(certificate);
  const metric = given.metric ?? (certificate.metric === 'custom' ? undefined : certificate.metric);
  const options = { ...given, metric, stated: own.stated, only: own.only };
  const read = programOf(text, options);
  if (!read) return { difference: `the source no longer has \`${own.only}\`` };
  const program = certificate.declarations.some(({ sense }) => sense === 'expected') ? withDraws(read) : read;
  if (program.metric !== certificate.metric)
    return { difference: `it is for the metric ${certificate.metric}, not ${program.metric}` };
  const difference = differenceFrom(certificate, program, own.stated === true || own.only !== undefined);
  if (difference !== undefined) {
    // No earlier reading had assumptions, or other senses.
    const isLater = certificate.declarations.some(({ kind, sense }) => kind === 'assumption' || sense);
    if (reading >= READING || isLater || hasSense(read, undefined, (sense) => sense !== 'upper')) return { difference };
    return (await import('./earlier-reading.js')).compareAcrossReadings(certificate, text, options, difference);
  }
  const isDemanded = given.stated !== undefined || given.only !== undefined;
  const members = [...program.declarations.flatMap(membersOf), ...program.leftOut];
  const lacking = isDemanded && program.leftOut.find(chosenBy(given, members, startOfFile(given.file)));
  if (!lacking) return { leftOut: program.leftOut.map(({ displayName }) => displayName) };
  const scope = own.only === undefined ? 'the stated claims' : `\`${own.only}\``;
  return { difference: `it says nothing of \`${lacking.displayName}\`, since it was made for ${scope} alone` };
}

function programOf(text: string, options: ElaborateOptions): Program | undefined {
  try {
    return elaborate(text, options);
  } catch (error) {
    if (error instanceof InputError && error.diagnostic.code === 'unknown-definition') return undefined;
    throw error;
  }
}

/**
 * The order of declarations says nothing, since no two have one name. If the certificate `isPartial`, a datatype that only
 * one side has belongs to what was left out: any that a compared declaration names is on both.
 */
function differenceFrom(certificate: Certificate, { declarations }: Program, isPartial: boolean): string | undefined {
  const keyOf = (declaration: Declaration | Written): string =>
    `${/^(definition|recursive|unsupported|external|assumption)/.test(declaration.kind) ? 'value' : declaration.kind.slice(0, 5)} ${namesIn(declaration).split(',')[0]}`;
  const stated = new Map(
    certificate.declarations
      .filter(({ derived, restates, kind }) => !restates && (!derived || !['measures', 'lemmas'].includes(kind)))
      .map((declaration) => [keyOf(declaration), declaration]),
  );
  const assumed = new Set(
    declarations.flatMap((each) =>
      each.kind === 'definitions' && each.definitions[0].foreign
        ? [canonical(asForeign(each.definitions[0]) ?? {})]
        : [],
    ),
  );
  const unfounded = certificate.declarations.filter(
    (each) => each.kind === 'assumption' && !assumed.has(canonical(each)),
  );
  if (unfounded.length > 0)
    return `the source lacks, or does not use, what it assumes of ${unfounded.map(namesIn).join(', ')}`;
  // Claims are compared by the names of their measures, and no declaration in the source pins these two down.
  const impostor = certificate.declarations
    .flatMap((each) => (each.derived && each.kind === 'measures' ? each.measures : []))
    .find(({ name }) => name === STRING_LENGTH.name || name === ARRAY_LENGTH.name);
  if (impostor) return `it has a measure of its own in place of \`${impostor.name}\``;
  const localClaims = new LocalClaims(certificate);
  const restatements = certificate.declarations.filter(({ restates }) => restates);
  for (const written of declarations) {
    const counterpart = stated.get(keyOf(written));
    stated.delete(keyOf(written));
    if (!counterpart && isPartial && written.kind === 'datatypes') continue;
    const difference = counterpart
      ? differenceIn(counterpart, written, localClaims, restatements)
      : `it says nothing of ${namesIn(written)}`;
    if (difference) return difference;
  }
  const extra = [...stated.values()].find(({ kind }) => !isPartial || kind !== 'datatypes');
  return extra && `the source no longer has ${namesIn(extra)}`;
}

function namesIn(declaration: Declaration | Written): string {
  const [, members] =
    Object.entries(declaration).find(([key]) => /^(datatypes|measures|lemmas?|definitions?|foreign)$/.test(key)) ?? [];
  return [members]
    .flat()
    .map((member) => `\`${(member as { name: string }).name}\``)
    .join(', ');
}

/** A rank is part of a proof, and says nothing of what a measure is. */
function withoutRanks(declaration: Declaration | Written): object {
  if (declaration.kind !== 'measures') return declaration;
  return { ...declaration, measures: declaration.measures.map((measure) => ({ ...measure, rank: undefined })) };
}

function differenceIn(
  stated: Declaration,
  written: Written,
  localClaims: LocalClaims,
  restatements: Declaration[],
): string | undefined {
  const changed = `${namesIn(written)} is not in the source as it is in the certificate`;
  if (written.kind === 'unsupported') return changed;
  if (written.kind === 'datatypes' || written.kind === 'measures')
    return canonical(withoutRanks(stated)) === canonical(withoutRanks(written)) ? undefined : changed;
  if (written.kind === 'lemma') {
    const asStated =
      stated.kind === 'lemmas' &&
      canonical({ ...stated, lemmas: [{ ...stated.lemmas[0], on: undefined, rank: undefined }] });
    return asStated === canonical({ kind: 'lemmas', lemmas: [written.lemma] }) ? undefined : changed;
  }
  const foreign = asForeign(written.definitions[0]);
  if (foreign || 'foreign' in stated) return foreign && canonical(stated) === canonical(foreign) ? undefined : changed;
  const definitions = definitionsOf(stated);
  if (definitions.length !== written.definitions.length || written.recursive !== (stated.kind === 'recursive'))
    return changed;
  for (const [i, definition] of written.definitions.entries()) {
    const [proved, claimed] = [definitions[i], { ...memberOf(definition), inferred: false }];
    // A function with no bound of its own may have one only at the type at which it is used.
    const isUntyped = !definition.signature && definition.typeParameters.length > 0 && definition.body.kind === 'fun';
    const program = (member: Definition): string => {
      const typing = isUntyped ? { typeParameters: [], type: UNIT } : { type: erase(member.type) };
      return canonical({
        kind: 'definition',
        definition: { ...member, ...typing, cost: ZERO, fact: TRUE, inferred: false },
      });
    };
    if (program(proved) !== program(claimed)) return `the definition of \`${definition.displayName}\` has changed`;
    const all = [stated, ...restatements].flatMap((declaration) =>
      signaturesOf(declaration).flatMap((member, place) => {
        const { sense = 'upper', proof, kind } = declaration as Declaration & { proof: Step };
        return member.name === proved.name
          ? [{ member, sense, proof: kind === 'recursive' ? proof.premises[place] : proof }]
          : [];
      }),
    );
    const loose = all.find(({ member, sense }) => !holdsOfSource(definition, sense, member));
    if (loose) return `its ${loose.sense} bound of \`${definition.displayName}\` holds only of amor's model`;
    // A prelude's signature, or the lack of one, is met in whichever sense its callers need.
    const isNeeded = definition.origin === 'prelude' || !definition.isClaimed;
    if (isNeeded && !all.some(({ sense }) => sense === 'upper')) continue;
    const signatures = definition.signature
      ? writtenSignatures(definition).filter(({ sense }) => !isNeeded || !sense)
      : [undefined];
    const isMet = (signature: Signature | undefined): boolean =>
      all.some(
        ({ member, sense }) =>
          sense === (signature?.sense ?? 'upper') &&
          member.inferred === isInferred({ ...definition, signature }) &&
          program(member) === program(claimed) &&
          meetsSignature(member, { ...definition, signature }),
      );
    if (!signatures.every(isMet)) return `the claim of \`${definition.displayName}\` has changed`;
    const own = all.find(({ sense }) => sense === (definition.signature?.sense ?? 'upper')) as
      | (typeof all)[0]
      | undefined;
    const unproved = own && localClaims.firstUnproved(definition, own.proof);
    if (unproved) return `it does not prove the claim on line ${unproved.line}, inside \`${definition.displayName}\``;
  }
  return undefined;
}
