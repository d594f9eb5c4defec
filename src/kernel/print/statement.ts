import {
  type Certificate,
  type Declaration,
  type Definition,
  definitionsOf,
  type Foreign,
  signaturesOf,
} from '../certificate.js';
import { checkLimit, LIMITS, spend } from '../limits.js';
import type { Theorem } from '../logic/theory.js';
import { boundsBelow, type Sense } from '../rules/senses.js';
import { max } from '../terms/arithmetic.js';
import type { Cases, Datatype, Measure, Term } from '../terms/node.js';
import { open } from '../terms/substitution.js';
import { construct, variable } from '../terms/terms.js';
import { INT, TRUE, ZERO } from '../terms/types.js';
import { quoted, showExpression } from './expressions.js';
import { OpenSorts } from './sorts.js';
import { LEVEL, type PrintOptions, show, showAlone, showName } from './terms.js';

/**
 * All that a valid certificate states, in source syntax, and the lines of that which are only assumed. Statements that
 * differ in meaning differ in this text.
 */
export function showStatement({ metric, declarations }: Certificate): { statement: string; assumptions: string[] } {
  const limit = 'terms in a printed statement';
  const values = declarations.flatMap((each): { name: string }[] =>
    'foreign' in each ? [each.foreign] : definitionsOf(each),
  );
  const defined = new Set(values.map(({ name }) => name));
  const measures = declarations.flatMap((declaration) => (declaration.kind === 'measures' ? declaration.measures : []));
  const constants = measures.filter(({ name, parameters }) => parameters.length === 0 && defined.has(name));
  const options = {
    budget: { left: LIMITS[limit] },
    hidden: new Set(constants.map(({ name }) => name)),
    sorts: new OpenSorts(),
    hasSqrt: measures.some(({ name }) => name === 'sqrt'),
    hasNat: declarations.some((each) => each.kind === 'datatypes' && each.datatypes.some(({ name }) => name === 'nat')),
  };
  const texts = declarations.map((declaration) => showDeclaration(declaration, defined, options));
  checkLimit(limit, LIMITS[limit] - options.budget.left);
  const heading = metric === 'ticks' ? '' : `(* with the ticks of the metric ${metric} *)\n\n`;
  const assumptions = texts.filter((_, i) => declarations[i].kind === 'assumption');
  return { statement: `${heading}${texts.join('\n\n')}\n`, assumptions };
}

function showDeclaration(declaration: Declaration, defined: Set<string>, options: PrintOptions): string {
  if (declaration.kind === 'datatypes') {
    return `type ${declaration.datatypes.map((datatype) => showDatatype(datatype, options)).join('\nand ')}`;
  }
  if (declaration.kind === 'measures') return showMeasures(declaration.measures, options);
  if (declaration.kind === 'lemmas') {
    return declaration.lemmas.map((lemma) => `lemma ${showName(lemma.name)}${showTheorem(lemma, options)}`).join('\n');
  }
  if ('foreign' in declaration) return showForeign(declaration, options);
  const definitions = signaturesOf(declaration);
  const claims = definitions.map((definition) => showClaim(definition, declaration.sense, options));
  if (declaration.restates) return claims.map((claim) => `also ${claim}`).join('\n');
  const bodies = definitions.map(
    ({ name, body }) => `${showName(name)} = ${showExpression(body, 0, (used) => defined.has(used))}`,
  );
  return `${claims.join('\n')}\nlet ${declaration.kind === 'recursive' ? 'rec ' : ''}${bodies.join('\nand ')}`;
}

/** What a claim starts with. */
export function showVal(sense: Sense = 'upper'): string {
  return sense === 'upper' ? 'val' : `val ${sense}`;
}

export function showForeign(
  { kind, foreign, sense }: { kind: string; foreign: Foreign; sense?: Sense },
  options: PrintOptions = {},
): string {
  const code = kind === 'external' || foreign.primitive ? ` = ${quoted(foreign.primitive, '"')}` : '';
  return `${kind === 'external' ? kind : `assume ${showVal(sense)}`} ${showName(foreign.name)} : ${show(foreign.type, { ...options, showsFree: true })}${code}`;
}

function showDatatype({ name, parameters, constructors }: Datatype, options: PrintOptions): string {
  const names = parameters.map(({ label }) => label).join(', ');
  const alternatives = constructors.map(({ name, fields }) => {
    return (
      showName(name) + (fields.length ? ` of ${fields.map((type) => show(type, options, LEVEL.call)).join(' * ')}` : '')
    );
  });
  return `${parameters.length > 1 ? `(${names}) ` : names && `${names} `}${name} = ${alternatives.join(' | ')}`;
}

function showVariables(variables: readonly Term[], options: PrintOptions): string {
  return variables.map(({ label, sort }) => ` (${showName(label)} : ${show(sort, options)})`).join('');
}

function hiddenBy(variables: readonly Term[], options: PrintOptions): PrintOptions {
  return { ...options, hidden: new Set(variables.map(({ label }) => label)) };
}

function variablesOf(cases: Cases<Term>): Term[] {
  return 'leaf' in cases ? [] : cases.branches.flatMap(({ variables, body }) => variables.concat(variablesOf(body)));
}

/** What follows a lemma's name. */
export function showTheorem({ variables, fact }: Theorem, options: PrintOptions = {}): string {
  return `${showVariables(variables, options)} : ${show(fact, hiddenBy(variables, options))}`;
}

export function showMeasures(group: readonly Measure[], options: PrintOptions = {}): string {
  return `measure ${group.map((member) => showMeasure(member, options)).join('\nand ')}`;
}

function showMeasure({ name, parameters, result, body }: Measure, outer: PrintOptions): string {
  const options = hiddenBy(parameters.concat(variablesOf(body)), outer);
  const cases = (node: Cases<Term>, indent: string): string => {
    if ('leaf' in node) return ` ${show(node.leaf, options)}`;
    const { scrutinee, branches } = node;
    const tags = (scrutinee.sort.symbol as Datatype).constructors;
    const lines = branches.map(({ variables, body }, i) => {
      return `\n${indent}| ${show(construct(tags[i], scrutinee.sort, variables), options)} ->${cases(body, `${indent}  `)}`;
    });
    for (const line of lines) spend(line.length >> 1);
    const match = `match ${showAlone(scrutinee, options)} with${lines.join('')}`;
    return `\n${indent}${indent === '  ' ? match : `(${match})`}`;
  };
  const sort = options.sorts && result !== INT ? ` : ${show(result, options)}` : '';
  return `${showName(name)}${showVariables(parameters, options)}${sort} =${cases(body, '  ')}`;
}

/** A definition's type, with the fact of its value if one is stated. */
export function showSignature(
  { name, type, fact }: Pick<Definition, 'name' | 'type' | 'fact'>,
  outer: PrintOptions = {},
): string {
  const options = { showsFree: true, ...outer };
  if (fact === TRUE) return show(type, options);
  return `(${showName(name)} : ${show(type, options)} | ${show(open(fact, [variable(name, type)]), options)})`;
}

/** What each sense says of a cost, in the words that go before its bound. */
export const RELATIONS: Record<Sense, string> = {
  upper: 'at most',
  lower: 'at least',
  exact: 'exactly',
  expected: 'on average at most',
};

function showClaim(definition: Definition, sense: Sense = 'upper', options: PrintOptions = {}): string {
  const bound = boundsBelow(sense) ? definition.cost : max(ZERO, definition.cost);
  const cost = bound === ZERO ? '' : `  (* evaluating it costs ${RELATIONS[sense]} ${show(bound, options)} *)`;
  return `${showVal(sense)} ${showName(definition.name)} : ${showSignature(definition, options)}${cost}`;
}
