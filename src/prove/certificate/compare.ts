import type { Declaration as Written } from '../../elaborate/core.js';
import { type ElaborateOptions, elaborate } from '../../elaborate/elaborate.js';
import { type Certificate, type Declaration, type Definition, definitionsOf } from '../../kernel/certificate.js';
import { erase, TRUE, ZERO } from '../../kernel/terms/types.js';
import { isInferred, meetsSignature, memberOf } from '../claims.js';
import { TableWriter } from './write.js';

/**
 * How the statement of `certificate` differs from what `text` declares and claims, if it does. Comments, layout and
 * ghost arguments are no part of a statement. Throws an `InputError` if the text is malformed.
 */
export function differenceFromSource(
  certificate: Certificate,
  text: string,
  options: ElaborateOptions,
): string | undefined {
  const metric = options.metric ?? (certificate.metric === 'custom' ? undefined : certificate.metric);
  const program = elaborate(text, { ...options, metric });
  if (program.metric !== certificate.metric) return `it is for the metric ${certificate.metric}, not ${program.metric}`;
  const stated = certificate.declarations.filter(
    ({ derived, kind }) => !derived || !['measures', 'lemmas'].includes(kind),
  );
  for (const [i, written] of program.declarations.entries()) {
    const difference = i < stated.length ? differenceIn(stated[i], written) : `it says nothing of ${namesIn(written)}`;
    if (difference) return difference;
  }
  const extra = stated[program.declarations.length];
  return extra && `the source no longer has ${namesIn(extra)}`;
}

function namesIn(declaration: Declaration | Written): string {
  const [, members] =
    Object.entries(declaration).find(([key]) => /^(datatypes|measures|lemmas?|definitions?)$/.test(key)) ?? [];
  return [members]
    .flat()
    .map((member) => `\`${(member as { name: string }).name}\``)
    .join(', ');
}

/** Two declarations are the same if each, written alone, gives the same text. */
function canonical(contents: object): string {
  const writer = new TableWriter();
  const entry = writer.declaration({ ...contents, source: 0, derived: false } as Declaration);
  return JSON.stringify([entry, writer.nodes, [...writer.expressions.keys()]]);
}

function differenceIn(stated: Declaration, written: Written): string | undefined {
  const changed = `${namesIn(written)} is not in the source as it is in the certificate`;
  if (written.kind === 'unsupported') return changed;
  if (written.kind === 'datatypes' || written.kind === 'measures')
    return canonical(stated) === canonical(written) ? undefined : changed;
  if (written.kind === 'lemma') {
    const asStated =
      stated.kind === 'lemmas' && canonical({ ...stated, lemmas: [{ ...stated.lemmas[0], on: undefined }] });
    return asStated === canonical({ kind: 'lemmas', lemmas: [written.lemma] }) ? undefined : changed;
  }
  const definitions = definitionsOf(stated);
  if (definitions.length !== written.definitions.length || written.recursive !== (stated.kind === 'recursive'))
    return changed;
  for (const [i, definition] of written.definitions.entries()) {
    const [proved, claimed] = [definitions[i], { ...memberOf(definition), inferred: isInferred(definition) }];
    const program = (member: Definition): string => {
      return canonical({
        kind: 'definition',
        definition: { ...member, type: erase(member.type), cost: ZERO, fact: TRUE, inferred: false },
      });
    };
    if (program(proved) !== program(claimed)) return `the definition of \`${definition.displayName}\` has changed`;
    if (!meetsSignature(proved, definition) || proved.inferred !== claimed.inferred)
      return `the claim of \`${definition.displayName}\` has changed`;
  }
  return undefined;
}
