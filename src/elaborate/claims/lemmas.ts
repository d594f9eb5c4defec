import { and, implies } from '../../kernel/terms/facts.js';
import type { Expr, Item } from '../../syntax/tree.js';
import { neverNegative } from '../binders.js';
import type { Declared, Lemma } from '../core.js';
import { modelled, NotModelled, reject } from '../errors.js';
import type { Structure } from '../items/structure.js';
import { Frame } from '../lower/frame.js';
import { lowerTerm } from '../lower/terms.js';
import { Names, RESERVED_VALUES } from '../names.js';
import { stepsIn } from '../proof-steps.js';
import type { MeasureName } from '../scope/entries.js';
import { namesIn } from '../selection.js';
import { bool, compound, variablesOf } from '../types/ml-types.js';
import { checkParameters, checkUnder, declareParameters } from './parameters.js';
import { lemmaKey, Steps } from './steps.js';

type LemmaItem = Extract<Item, { kind: 'lemma' }>;

/** `(n : int | n > 0)` becomes `(n : int)`, and a premise of the statement. */
function withoutFacts(item: LemmaItem): LemmaItem & { premises: Expr[] } {
  return {
    ...item,
    parameters: item.parameters.map((each) =>
      each.type?.kind === 'binder' ? { ...each, type: each.type.type } : each,
    ),
    premises: item.parameters.flatMap(({ type }) => (type?.kind === 'binder' && type.fact) || []),
  };
}

function checkLemma(structure: Structure, item: LemmaItem, heading: Declared): Lemma {
  const checker = structure.checker('lemma');
  const { parameters: written, premises, fact } = withoutFacts(item);
  const parameters = checkParameters(checker, written);
  const facts = [...premises, fact].map((each) => checkUnder(checker, parameters, each, bool));
  const types = parameters.map(({ variable }) => variable.type);
  const entry: MeasureName = {
    kind: 'measure',
    typeParameters: variablesOf(compound('*', types)),
    parameters: types,
    result: bool,
  };
  // Its own steps cite it for the hypothesis of the induction.
  structure.define('measure', lemmaKey(item.name.text), entry);
  const steps = new Steps();
  const checked = item.steps && checkUnder(checker, parameters, item.steps, bool, steps.check);
  const frame = new Frame(new Names(RESERVED_VALUES), structure.output.hasHandlers);
  return frame.generalising(entry.typeParameters, (typeParameters) => {
    const variables = declareParameters(frame, parameters);
    const signs = variables.filter((_, i) => parameters[i].sort?.isNeverNegative).map(neverNegative);
    const terms = facts.map((each) => lowerTerm(frame, each));
    const premise = and([...signs, ...terms.slice(0, -1)]);
    const statement = { typeParameters, variables, fact: implies(premise, terms[terms.length - 1]) };
    entry.lemma = { ...statement, name: heading.name, premise };
    if (!checked) return { ...heading, ...statement };
    const cases = steps.lowerCases(frame, checked);
    for (const step of stepsIn(cases)) {
      if (
        step.kind === 'induction' &&
        namesIn([step.term], 'variable').some((name) => !variables.some(({ label }) => label === name))
      )
        reject('not-a-step', step.at, "an induction can mention only the lemma's own variables");
    }
    return { ...heading, ...statement, steps: cases };
  });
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
  const lemma = modelled(() => checkLemma(structure, item, heading));
  if (lemma instanceof NotModelled) structure.exclude('measure', lemmaKey(text), lemma);
  const isModelled = !(lemma instanceof NotModelled);
  output.declarations.push(
    isModelled ? { kind: 'lemma', lemma } : { kind: 'unsupported', definition: { ...heading, reason: lemma.reason } },
  );
}
