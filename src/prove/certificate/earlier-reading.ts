import type { Program, Declaration as Written } from '../../elaborate/core.js';
import { type ElaborateOptions, elaborate } from '../../elaborate/elaborate.js';
import { membersOf } from '../../elaborate/selection.js';
import { type Certificate, type Definition, definitionsOf } from '../../kernel/certificate.js';
import { show } from '../../kernel/print/terms.js';
import { Refusal } from '../../kernel/refusal.js';
import { atLeast } from '../../kernel/terms/facts.js';
import { instantiate, open } from '../../kernel/terms/substitution.js';
import { variable } from '../../kernel/terms/terms.js';
import { erase, TRUE } from '../../kernel/terms/types.js';
import { normalise } from '../../syntax/decode.js';
import { InputError } from '../../syntax/diagnostic.js';
import { startOfFile } from '../../syntax/positions.js';
import { tokenise } from '../../syntax/tokens/lexer.js';
import { meetsSignature } from '../claims.js';
import { proveProgram } from '../prove.js';
import type { Comparison } from './comparison.js';
import { Translation } from './translation.js';

/**
 * An earlier release may have made another program of the same source: it evaluated OCaml from left to right, and had
 * another prelude. Its certificate is then about that other program. If the source has not changed since, each claim of
 * the certificate is put on today's program as a signature, and the certificate is accepted if all are proved again.
 */

function tokensOf(text: string): string | undefined {
  try {
    return JSON.stringify(tokenise(normalise(text), '').map((token) => token.text));
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

function hasSameSources(certificate: Certificate, { sources }: Program): boolean {
  return sources.every(({ file, module, text }) => {
    const earlier = certificate.sources.find((source) => source.module === module);
    return !earlier || file.startsWith('<prelude>') || tokensOf(earlier.text) === tokensOf(text);
  });
}

/** `program` with the certificate's claims as its signatures. Throws a `Refusal` if one does not fit. */
function withClaimsOf(certificate: Certificate, program: Program): Program {
  const translation = new Translation(certificate, program);
  const at = startOfFile(program.sources[0].file);
  const definitions = new Map(
    program.declarations.flatMap((each) =>
      each.kind === 'definitions' ? each.definitions.map((one) => [one.name, one] as const) : [],
    ),
  );
  /** For a definition, the measures and lemmas that inference had added since the one before. */
  const added = new Map<string, Written[]>();
  let pending: Written[] = [];
  for (const declaration of certificate.declarations) {
    if (declaration.derived && declaration.kind === 'measures') {
      pending.push({ kind: 'measures', measures: translation.measures(declaration.measures), at, origin: 'prelude' });
    }
    for (const { name, typeParameters, variables, fact } of declaration.derived && declaration.kind === 'lemmas'
      ? declaration.lemmas
      : []) {
      const heading = { name, displayName: name, at, itemAt: at, origin: 'prelude' } as const;
      if (!name.includes('%'))
        pending.push({
          kind: 'lemma',
          lemma: {
            ...heading,
            typeParameters: [...typeParameters],
            variables: variables.map(translation.node),
            fact: translation.node(fact),
          },
        });
    }
    for (const proved of definitionsOf(declaration)) {
      const definition = definitions.get(proved.name);
      if (!definition || definition.origin === 'prelude') continue;
      const type = instantiate(translation.node(proved.type), proved.typeParameters, definition.typeParameters);
      const stated = instantiate(translation.node(proved.fact), proved.typeParameters, definition.typeParameters);
      if (erase(type) !== definition.sort || !meetsSignature({ type, fact: stated }, definition))
        throw new Refusal(`the claim of \`${definition.displayName}\` has changed`);
      const fact = open(stated, [variable(proved.name, type)]);
      definition.signature = { type, at: definition.at, ...(fact !== TRUE && { fact }) };
      added.set(proved.name, pending);
      pending = [];
    }
  }
  const before = (declaration: Written): Written[] =>
    declaration.kind === 'definitions' ? declaration.definitions.flatMap(({ name }) => added.get(name) ?? []) : [];
  return {
    ...program,
    declarations: program.declarations.flatMap((declaration) => [...before(declaration), declaration]),
  };
}

/** The first claim of the certificate that does not hold of `program`, as far as amor can tell. */
async function firstLost(
  certificate: Certificate,
  program: Program,
  claimed: Map<string, Definition>,
  options: ElaborateOptions,
): Promise<string | undefined> {
  const { result, costs } = await proveProgram(withClaimsOf(certificate, program), {
    ...options,
    solver: false,
    counterexamples: false,
  });
  const lost = result.claims.find(({ status }) => status !== 'proved');
  if (lost) return `the claim of \`${lost.name}\` is not proved`;
  const dearer = [...costs].find(([name, cost]) => {
    const earlier = claimed.get(name)?.cost;
    return earlier && atLeast(earlier, cost) !== TRUE && show(earlier) !== show(cost);
  });
  return dearer && `\`${dearer[0]}\` may cost more to evaluate`;
}

/** `difference` is what a plain comparison has found. */
export async function compareAcrossReadings(
  certificate: Certificate,
  text: string,
  options: ElaborateOptions,
  difference: string,
): Promise<Comparison> {
  const own = certificate.declarations.filter(({ source }) => source === 0).flatMap(definitionsOf);
  const claimed = new Map(
    certificate.declarations.flatMap(definitionsOf).map((definition) => [definition.name, definition]),
  );
  // That release passed over the bodies of functors, so those may be left out unless they have claims. It had no
  // handlers, so its `exn` is a string.
  const program = elaborate(
    text,
    { ...options, withoutHandlers: true },
    ({ name, isClaimed }) => claimed.has(name) || isClaimed === true,
  );
  const members = program.declarations.flatMap(membersOf).filter(({ origin }) => origin === 'file');
  const names = new Set(members.map(({ name }) => name));
  const lemmas = new Set(
    certificate.declarations.flatMap((each) => (each.kind === 'lemmas' ? each.lemmas.map(({ name }) => name) : [])),
  );
  const isCovered = members.every(({ name, isClaimed }) => !isClaimed || claimed.has(name) || lemmas.has(name));
  if (!hasSameSources(certificate, program) || !isCovered || !own.every(({ name }) => names.has(name)))
    return { difference };
  const isReordered = program.declarations.some(
    (each) => each.kind === 'definitions' && each.definitions.some((one) => one.isReordered),
  );
  const made = isReordered
    ? "it was made under the old evaluation order, from left to right, and not OCaml's"
    : 'it was made by an earlier amor, which read the source otherwise';
  let lost: string | undefined;
  try {
    lost = await firstLost(certificate, program, claimed, options);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    lost = error.message;
  }
  if (lost)
    return { difference: `${isReordered ? '' : `${difference}; `}${made}, and as the source is read now, ${lost}` };
  return {
    leftOut: program.leftOut.map(({ displayName }) => displayName),
    note: `${made}; its claims were proved again for the source as it is read now`,
  };
}
