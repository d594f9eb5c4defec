import { type Certificate, type Declaration, type Definition, definitionsOf } from './certificate.js';
import { checkLimit, LIMITS } from './limits.js';
import type { Cases, Datatype, Measure, Term } from './node.js';
import { showExpression } from './print-expressions.js';
import { LEVEL, type PrintOptions, show, showName } from './print-terms.js';
import { open } from './substitution.js';
import { construct, variable } from './terms.js';
import type { Theorem } from './theory.js';
import { TRUE, ZERO } from './types.js';

/** All that a valid certificate states, in source syntax. */
export function showStatement({ metric, declarations }: Certificate): string {
  const limit = 'terms in a printed statement';
  const options = { budget: { left: LIMITS[limit] } };
  const defined = new Set(declarations.flatMap(definitionsOf).map(({ name }) => name));
  const texts = declarations.map((declaration) => showDeclaration(declaration, defined, options));
  checkLimit(limit, LIMITS[limit] - options.budget.left);
  return `${metric === 'ticks' ? '' : `(* with the ticks of the metric ${metric} *)\n\n`}${texts.join('\n\n')}\n`;
}

function showDeclaration(declaration: Declaration, defined: Set<string>, options: PrintOptions): string {
  if (declaration.kind === 'datatypes') {
    return `type ${declaration.datatypes.map((datatype) => showDatatype(datatype, options)).join('\nand ')}`;
  }
  if (declaration.kind === 'measures') return showMeasures(declaration.measures, options);
  if (declaration.kind === 'lemmas') {
    return declaration.lemmas.map((lemma) => `lemma ${showName(lemma.name)}${showTheorem(lemma, options)}`).join('\n');
  }
  const definitions = definitionsOf(declaration);
  const claims = definitions.map((definition) => showClaim(definition, options));
  const bodies = definitions.map(
    ({ name, body }) => `${showName(name)} = ${showExpression(body, 0, (used) => defined.has(used))}`,
  );
  return `${claims.join('\n')}\nlet ${declaration.kind === 'recursive' ? 'rec ' : ''}${bodies.join('\nand ')}`;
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

/** What follows a lemma's name. */
export function showTheorem({ variables, fact }: Theorem, options: PrintOptions = {}): string {
  return `${showVariables(variables, options)} : ${show(fact, options)}`;
}

export function showMeasures(group: readonly Measure[], options: PrintOptions = {}): string {
  const cases = (node: Cases<Term>, indent: string): string => {
    if ('leaf' in node) return ` ${show(node.leaf, options)}`;
    const { scrutinee, branches } = node;
    const tags = (scrutinee.sort.symbol as Datatype).constructors;
    const lines = branches.map(({ variables, body }, i) => {
      return `\n${indent}| ${show(construct(tags[i], scrutinee.sort, variables), options)} ->${cases(body, `${indent}  `)}`;
    });
    const match = `match ${show(scrutinee, options)} with${lines.join('')}`;
    return `\n${indent}${indent === '  ' ? match : `(${match})`}`;
  };
  const members = group.map(
    ({ name, parameters, body }) => `${showName(name)}${showVariables(parameters, options)} =${cases(body, '  ')}`,
  );
  return `measure ${members.join('\nand ')}`;
}

/** A definition's type, with the fact of its value if one is stated. */
export function showSignature(
  { name, type, fact }: Pick<Definition, 'name' | 'type' | 'fact'>,
  options: PrintOptions = {},
): string {
  if (fact === TRUE) return show(type, options);
  return `(${showName(name)} : ${show(type, options)} | ${show(open(fact, [variable(name, type)]), options)})`;
}

function showClaim(definition: Definition, options: PrintOptions): string {
  const cost = definition.cost === ZERO ? '' : `  (* evaluating it costs at most ${show(definition.cost, options)} *)`;
  return `val ${showName(definition.name)} : ${showSignature(definition, options)}${cost}`;
}
