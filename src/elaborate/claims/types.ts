import { ONE } from '../../kernel/terms/arithmetic.js';
import { charged } from '../../kernel/terms/charges.js';
import { and } from '../../kernel/terms/facts.js';
import type { Term, Type } from '../../kernel/terms/node.js';
import { project, variable } from '../../kernel/terms/terms.js';
import { data, INT, mapping, predicate, product, REAL, TRUE, ZERO } from '../../kernel/terms/types.js';
import type { Span } from '../../syntax/diagnostic.js';
import type { Expr, Name, Pattern, TypeExpression } from '../../syntax/tree.js';
import { boundNames } from '../../syntax/walk.js';
import { arrowOver, forallOver, neverNegative } from '../binders.js';
import type { Checker } from '../check/checker.js';
import { checkLonePattern } from '../check/data/patterns.js';
import { isKnownTag, lookUpTag } from '../check/data/tags.js';
import { fullName, lookUp, plainPath } from '../check/lookup.js';
import { newVariable, type TypedType } from '../check/typed.js';
import { HOLE } from '../core.js';
import { count, notModelled, reject, rejectRepeated } from '../errors.js';
import { type Frame, sortOf } from '../lower/frame.js';
import { bindPattern, lowerTerm } from '../lower/terms.js';
import { type Alias, SORT_NAMES, type SortName, type TypeName } from '../scope/entries.js';
import {
  arrowType,
  bool,
  compound,
  type Data,
  int,
  type MlType,
  rigid,
  substituteTypes,
  type TypeVariable,
  withHead,
} from '../types/ml-types.js';
import { checkTerm } from './terms.js';

type Of<Kind> = Extract<TypeExpression, { kind: Kind }>;

/** What a binder's fact says of a value. It also gives the binder's names their parts of the value. */
export type FactOf = (frame: Frame, value: Term) => Term;

/** The type of an argument or a result, which may name it and state a fact of it. */
export interface Binder extends TypedType {
  label: string;
  /** Brings its names into scope, and checks its fact. */
  declare: () => FactOf;
}

/** The sort of a ghost, or of a parameter of a measure or a lemma. */
export interface Sort extends TypedType {
  isNeverNegative: boolean;
}

export function plain(type: MlType): TypedType {
  return { type, statesCost: false, ghosts: [], build: (frame) => frame.sort(type) };
}

function reservedSort(type: TypeExpression): SortName | undefined {
  const isPlainName = type.kind === 'named' && type.arguments.length === 0;
  return isPlainName ? SORT_NAMES.find((name) => name === fullName(type.path)) : undefined;
}

/** The user's own type of such a name wins, except as the sort of a ghost or the result of a function in the logic. */
function logicalSort(checker: Checker, type: TypeExpression): SortName | undefined {
  const entry = type.kind === 'named' && type.arguments.length === 0 ? lookUp(checker, 'type', type.path) : undefined;
  return entry?.kind === 'sort' ? entry.name : undefined;
}

function typeVariable(checker: Checker, { name, at }: Of<'variable'>): MlType {
  let type = checker.typeVariables.get(name);
  if (!type && checker.subject === 'type') {
    if (checker.unit.isOcaml && checker.output.isApproximate)
      notModelled({ reason: `a type variable that is no parameter of its type (\`'${name}\`)`, at });
    reject('unbound-name', at, `\`'${name}\` is not a parameter of this type`);
  }
  type ??= checker.subject === 'definition' ? checker.unknown() : rigid(`'${name}`);
  checker.typeVariables.set(name, type);
  return type;
}

export function definitionOf(
  { output }: Checker,
  entry: Exclude<TypeName, { kind: 'sort' }>,
  arity: number,
  at: Span,
): Data | Alias {
  if (entry.kind === 'opaque') return output.opaqueType(entry.name, arity, at);
  return entry.kind === 'data' ? entry.data : entry.expand();
}

/** A type that amor does not model is one whose values a program can only pass on. A claim cannot have one. */
function opaque(checker: Checker, written: { reason: string; at: Span }): TypedType {
  if (checker.viewer !== 'program') notModelled(written);
  return plain(compound(checker.output.opaqueType('unmodelled', 0, written.at)));
}

/** The type that has these tags, if there is one. Only in a definition can the types of its fields be left open. */
function checkTags(checker: Checker, { tags, at }: Of<'tags'>): TypedType {
  const first = tags.find(({ name }) => isKnownTag(checker, name.text));
  if (!first || checker.subject !== 'definition')
    return opaque(checker, { reason: 'a polymorphic variant in this place', at });
  const { data } = lookUpTag(checker, plainPath(first.name.text, at), checker.unknown(), first.fields.length > 0);
  const argumentFor = (parameter: MlType): MlType => {
    const variant = data.isOpen ? data.variants.find(({ fields }) => fields[0] === parameter) : undefined;
    const fields = tags.find(({ name }) => name.text === variant?.name)?.fields;
    return fields?.length === 1 ? checkType(checker, fields[0]).type : checker.unknown();
  };
  return plain(compound(data, data.parameters.map(argumentFor)));
}

function checkPolymorphic(checker: Checker, { variables, body, at }: Of<'polymorphic'>): TypedType {
  if (checker.subject === 'type') notModelled({ reason: 'a polymorphic field', at });
  if (checker.subject !== 'definition') return checkType(checker, body);
  checker.approximate();
  const quantified = new Map(
    variables.map(({ text }): [string, TypeVariable] => [
      text,
      { kind: 'unknown', level: checker.level, isQuantified: true },
    ]),
  );
  for (const [name, each] of quantified) checker.typeVariables.set(name, each);
  return { ...checkType(checker, body), quantified };
}

function checkNamed(checker: Checker, { path, arguments: written, at }: Of<'named'>): TypedType {
  const entry = lookUp(checker, 'type', path);
  if (entry.kind === 'sort') {
    const where =
      entry.name === 'nat' ? 'a ghost, an argument or a result' : 'a ghost, or a parameter of a measure or a lemma,';
    reject('misplaced-sort', at, `only ${where} can be a \`${entry.name}\``, { hint: 'a program computes with `int`' });
  }
  const parts = written.map((part) => checkType(checker, part));
  const definition = definitionOf(checker, entry, parts.length, at);
  const { parameters } = definition;
  const isAny = written.length === 1 && written[0].kind === 'wildcard';
  while (isAny && parts.length < parameters.length) parts.push(plain(checker.unknown()));
  if (parts.length !== parameters.length) {
    const wanted = count(parameters.length, 'argument');
    reject('arity', at, `the type \`${fullName(path)}\` takes ${wanted}, but has ${parts.length || 'none'} here`);
  }
  if ('datatype' in definition) return assembled(definition, parts, (types) => sortOf(definition, types));
  if (checker.subject === 'val' && withHead(definition.type, 'exn')) checker.output.needExceptions();
  const type = substituteTypes(definition.type, new Map(parameters.map((each, i) => [each, parts[i].type])));
  const whole = assembled('*', [...parts, ...definition.outer.map(plain)], definition.at);
  return { ...whole, type, statesCost: whole.statesCost || definition.statesCost };
}

function assembled(head: Parameters<typeof compound>[0], parts: TypedType[], build: typeof product): TypedType {
  const types = parts.map(({ type }) => type);
  return {
    type: compound(head, types),
    statesCost: parts.some(({ statesCost }) => statesCost),
    ghosts: [],
    build: (frame) => build(parts.map((part) => part.build(frame))),
  };
}

function labelOf(pattern: Pattern): string {
  if (pattern.kind === 'variable') return pattern.name;
  return pattern.kind === 'tuple' ? tupleLabel(pattern.parts.map(labelOf)) : '_';
}

function tupleLabel(labels: string[]): string {
  const isFlat = labels.every((label) => !label.startsWith('('));
  return isFlat && labels.some((label) => label !== '_') ? `(${labels.join(',')})` : '_';
}

export function checkBinder(checker: Checker, written: TypeExpression): Binder {
  if (logicalSort(checker, written) === 'nat') {
    return { ...plain(int), statesCost: true, label: '_', declare: () => (_, value) => neverNegative(value) };
  }
  if (written.kind === 'tuple') {
    const parts = written.parts.map((part) => checkBinder(checker, part));
    const declare = (): FactOf => {
      const facts = parts.map((part) => part.declare());
      return (frame, value) => and(facts.map((fact, i) => fact(frame, project(value, i))));
    };
    return { ...assembled('*', parts, product), label: tupleLabel(parts.map(({ label }) => label)), declare };
  }
  if (written.kind !== 'binder') return { ...checkType(checker, written), label: '_', declare: () => () => TRUE };
  const inner = checkBinder(checker, written.type);
  const declare = (): FactOf => {
    const innerFact = inner.declare();
    const { match, variables } = checkLonePattern(checker, written.pattern, inner.type, 'ghost');
    checker.bind(variables);
    const fact = written.fact && checkTerm(checker, written.fact, bool);
    return (frame, value) => {
      bindPattern(frame, match, value, written.pattern.at);
      return and([innerFact(frame, value), fact ? lowerTerm(frame, fact) : TRUE]);
    };
  };
  return { ...inner, statesCost: true, label: labelOf(written.pattern), declare };
}

function checkPotential(checker: Checker, written: Expr | undefined): (frame: Frame) => Term {
  if (!written) return () => ZERO;
  if (written.kind === 'hole') {
    if (!checker.allowsHoles) {
      reject('misplaced-hole', written.at, 'only the signature of a definition can have a hole');
    }
    return () => variable(HOLE, REAL);
  }
  const term = checkTerm(checker, written, int);
  return (frame) => lowerTerm(frame, term);
}

/** The names that `type` gives to its later arguments and its result. */
function laterNames(type: TypeExpression): Name[] {
  if (type.kind === 'binder') return boundNames(type.pattern);
  if (type.kind === 'forall') return laterNames(type.body);
  return type.kind === 'arrow' ? [...laterNames(type.from), ...laterNames(type.to)] : [];
}

/** `?by:int` is passed as an `int option`. */
function optional({ output: { option } }: Checker, inner: Binder, at: Span): Binder {
  if (inner.label !== '_')
    reject('misplaced-binder', at, 'to name an optional argument, leave its label out: `(by : int option)`');
  return {
    ...assembled(option, [inner], (types) => data(option.datatype, types)),
    label: '_',
    declare: () => () => TRUE,
  };
}

function checkArrow(checker: Checker, written: Of<'arrow'>): TypedType {
  const { scope } = checker;
  const { label = checker.subject === 'val' ? {} : '' } = written;
  const from = checkBinder(checker, written.from);
  const argument = written.label?.startsWith('?') ? optional(checker, from, written.from.at) : from;
  const requires = argument.declare();
  for (const { text } of written.needs ? laterNames(written.to) : []) {
    if (!scope.findDefined('value', text)) scope.bind('value', text, { kind: 'later', role: 'binder' });
  }
  const need = checkPotential(checker, written.needs);
  const result = checkBinder(checker, written.to);
  const ensures = result.declare();
  const left = checkPotential(checker, written.leaves);
  return {
    type: arrowType(label, argument.type, result.type),
    statesCost: argument.statesCost || result.statesCost || written.needs !== undefined,
    ghosts: result.ghosts,
    build: (frame) => {
      const [x, y] = [frame.placeholder(argument.type), frame.placeholder(result.type)];
      return arrowOver(x, y, {
        label: `${argument.label} ${result.label}`,
        argument: argument.build(frame),
        requires: requires(frame, x),
        need: need(frame),
        result: result.build(frame),
        ensures: ensures(frame, y),
        left: left(frame),
      });
    },
  };
}

export function checkSort(checker: Checker, written: TypeExpression, name = logicalSort(checker, written)): Sort {
  if (name) return { ...plain(int), build: () => (name === 'nat' ? INT : REAL), isNeverNegative: name !== 'real' };
  if (written.kind !== 'arrow') return { ...checkType(checker, written), isNeverNegative: false };
  const range = reservedSort(written.to);
  if (
    !written.needs &&
    !range &&
    written.to.kind !== 'arrow' &&
    withHead(checkType(checker, written.to).type, 'bool')
  ) {
    const typed = assembled('predicate', [checkType(checker, written.from)], ([type]) => predicate(type));
    return { ...typed, isNeverNegative: false };
  }
  if (written.needs || (range !== 'cost' && range !== 'real')) {
    reject(
      'misplaced-sort',
      written.at,
      'a function in the logic must have a type `T -> cost`, `T -> real` or `T -> bool`',
      {
        hint: written.to.kind === 'arrow' ? 'take several arguments as a tuple: `A * B -> cost`' : undefined,
      },
    );
  }
  const domain = checkType(checker, written.from);
  const typed = assembled('mapping', [domain], ([type]) => mapping(type));
  return { ...typed, isNeverNegative: range === 'cost' };
}

function checkForall(checker: Checker, written: Of<'forall'>): TypedType {
  rejectRepeated(
    written.ghosts.map(({ name }) => name),
    'among these ghosts',
  );
  const ghosts = written.ghosts.map(({ name, type, fact }) => {
    const sort = checkSort(checker, type, reservedSort(type));
    const ghost = newVariable(name.text, sort.type, 'ghost');
    checker.bind([ghost]);
    return { ghost, sort, fact: fact && checkTerm(checker, fact, bool) };
  });
  const body = checkType(checker, written.body);
  const arrow = withHead(body.type, '->') ?? reject('ill-formed', written.at, 'only a function can take a ghost');
  const type = { ...arrow, ghosts: [...ghosts.map(({ sort }) => sort.type), ...arrow.ghosts] };
  const inner = body.ghosts.map((each) => (each.arrow === arrow ? { ...each, arrow: type } : each));
  return {
    type,
    statesCost: true,
    ghosts: [...ghosts.map(({ ghost }) => ({ ghost, arrow: type })), ...inner],
    build: (frame) => {
      const binders = ghosts.map(({ ghost, sort, fact }) => {
        const term = variable(frame.names.fresh(ghost.name), sort.build(frame));
        frame.terms.set(ghost, term);
        const facts = [sort.isNeverNegative ? neverNegative(term) : TRUE, fact ? lowerTerm(frame, fact) : TRUE];
        return { term, fact: and(facts) };
      });
      return binders.reduceRight((rest, { term, fact }) => forallOver(term, fact, rest), body.build(frame));
    },
  };
}

/** `T[cost, length, step]` charges for all the functions that a value of `T` is or holds. */
function checkCharged(checker: Checker, { type, charges, at }: Of<'charged'>): TypedType {
  if (charges.length > 3) reject('arity', at, 'a type takes at most a cost, a length and a step in brackets');
  const inner = checkType(checker, type);
  const terms = charges.map((charge) => checkPotential(checker, charge));
  const build = (frame: Frame): Type => {
    const [cost, length = ZERO, step = terms.length === 2 ? ONE : ZERO] = terms.map((term) => term(frame));
    const plain = inner.build(frame);
    if (charged(plain, { cost: ONE, length: ZERO, step: ZERO }) === plain)
      reject('ill-formed', at, 'this type has no function left to charge for');
    return charged(plain, { cost, length, step });
  };
  return { ...inner, statesCost: true, build };
}

export function checkType(checker: Checker, written: TypeExpression): TypedType {
  switch (written.kind) {
    case 'variable':
      return plain(typeVariable(checker, written));
    case 'wildcard':
      if (checker.subject !== 'val' && checker.subject !== 'type') return plain(checker.unknown());
      return reject('ill-formed', written.at, '`_` cannot stand here: write the type in full');
    case 'named':
      return checkNamed(checker, written);
    case 'tuple': {
      const parts = written.parts.map((part) => checkType(checker, part));
      return assembled('*', parts, product);
    }
    case 'arrow':
      return checker.scope.nested(() => checkArrow(checker, written));
    case 'forall':
      return checker.scope.nested(() => checkForall(checker, written));
    case 'charged':
      return checkCharged(checker, written);
    case 'binder':
      return reject('misplaced-binder', written.at, 'only an argument or a result can be named, or have a fact');
    case 'unsupported':
      return opaque(checker, written);
    case 'polymorphic':
      return checkPolymorphic(checker, written);
    case 'tags':
      return checkTags(checker, written);
  }
}
