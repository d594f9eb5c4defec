import { and, implies } from '../../kernel/logic.js';
import type { Item } from '../../syntax/tree.js';
import { neverNegative } from '../binders.js';
import { modelled, NotModelled, reject } from '../errors.js';
import { Frame } from '../lower/frame.js';
import { lowerTerm } from '../lower/terms.js';
import { bool, compound, variablesOf } from '../ml-types.js';
import { Names, RESERVED_VALUES } from '../names.js';
import { checkParameters, checkUnder, declareParameters } from './parameters.js';
import type { Structure } from './structure.js';

export function elaborateLemma(structure: Structure, item: Extract<Item, { kind: 'lemma' }>): void {
  const { text, at } = item.name;
  if (structure.lemmas.has(text)) reject('repeated-name', at, `there is a lemma \`${text}\` already`);
  structure.lemmas.add(text);
  const { output, origin, prefix } = structure;
  const heading = {
    name: structure.uniqueName('lemma', text),
    displayName: prefix + text,
    at,
    itemAt: item.at,
    origin,
  };
  const lemma = modelled(() => {
    const checker = structure.checker('lemma');
    const parameters = checkParameters(checker, item.parameters);
    const statement = checkUnder(checker, parameters, item.fact, bool);
    const types = parameters.map(({ variable }) => variable.type);
    const frame = new Frame(new Names(RESERVED_VALUES));
    return frame.generalising(variablesOf(compound('*', types)), (typeParameters) => {
      const variables = declareParameters(frame, parameters);
      const premises = variables.filter((_, i) => parameters[i].sort?.isNeverNegative).map(neverNegative);
      return { ...heading, typeParameters, variables, fact: implies(and(premises), lowerTerm(frame, statement)) };
    });
  });
  if (lemma instanceof NotModelled)
    output.declarations.push({ kind: 'unsupported', definition: { ...heading, reason: lemma.reason } });
  else output.declarations.push({ kind: 'lemma', lemma });
}
