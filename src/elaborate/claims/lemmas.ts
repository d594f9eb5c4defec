import { and, implies } from '../../kernel/terms/facts.js';
import type { Expr, Item } from '../../syntax/tree.js';
import { neverNegative } from '../binders.js';
import { reference } from '../check/calls/chains.js';
import { modelled, NotModelled, reject } from '../errors.js';
import type { Structure } from '../items/structure.js';
import { Frame } from '../lower/frame.js';
import { lowerTerm } from '../lower/terms.js';
import { Names, RESERVED_VALUES } from '../names.js';
import { bool, compound, variablesOf } from '../types/ml-types.js';
import { checkParameters, checkUnder, declareParameters } from './parameters.js';

type LemmaItem = Extract<Item, { kind: 'lemma' }>;

/** `(n : int | n > 0)` becomes `(n : int)`, and a premise of the statement. */
function withoutFacts(item: LemmaItem): LemmaItem {
  const applied = (name: string, operands: Expr[]): Expr => {
    const { at } = operands[0];
    return { kind: 'apply', callee: reference(name, at), arguments: operands, at };
  };
  const premises = item.parameters.flatMap(({ type }) => (type?.kind === 'binder' && type.fact) || []);
  return {
    ...item,
    parameters: item.parameters.map((each) =>
      each.type?.kind === 'binder' ? { ...each, type: each.type.type } : each,
    ),
    fact: premises.reduceRight((rest, premise) => applied('||', [applied('not', [premise]), rest]), item.fact),
  };
}

export function elaborateLemma(structure: Structure, item: LemmaItem): void {
  const { text, at } = item.name;
  if (structure.lemmas.has(text)) reject('repeated-name', at, `there is a lemma \`${text}\` already`);
  structure.lemmas.add(text);
  const { output, origin, prefix } = structure;
  output.judged.add(item);
  const heading = {
    name: structure.uniqueName('lemma', text),
    displayName: prefix + text,
    at,
    itemAt: item.at,
    origin,
    isClaimed: true,
  };
  const lemma = modelled(() => {
    const checker = structure.checker('lemma');
    const { parameters: written, fact } = withoutFacts(item);
    const parameters = checkParameters(checker, written);
    const statement = checkUnder(checker, parameters, fact, bool);
    const types = parameters.map(({ variable }) => variable.type);
    const frame = new Frame(new Names(RESERVED_VALUES), output.hasHandlers);
    return frame.generalising(variablesOf(compound('*', types)), (typeParameters) => {
      const variables = declareParameters(frame, parameters);
      const premises = variables.filter((_, i) => parameters[i].sort?.isNeverNegative).map(neverNegative);
      return { ...heading, typeParameters, variables, fact: implies(and(premises), lowerTerm(frame, statement)) };
    });
  });
  const isModelled = !(lemma instanceof NotModelled);
  output.declarations.push(
    isModelled ? { kind: 'lemma', lemma } : { kind: 'unsupported', definition: { ...heading, reason: lemma.reason } },
  );
}
