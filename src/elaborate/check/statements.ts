import type { Span } from '../../syntax/diagnostic.js';
import type {
  Binding,
  Expr,
  Item,
  LabelledParameter,
  Name,
  Pattern,
  Statement,
  TypeExpression,
} from '../../syntax/tree.js';
import { boundNames, hasNode, type SyntaxNode } from '../../syntax/walk.js';
import { checkType } from '../claims/types.js';
import { notModelled, reject, rejectRepeated } from '../errors.js';
import { MADE_UP } from '../names.js';
import type { Output } from '../output.js';
import type { Exception, Value, Variable } from '../scope/entries.js';
import {
  type Compound,
  isAbstract,
  keepAtLevel,
  resolve,
  substituteTypes,
  variablesOf,
  withHead,
} from '../types/ml-types.js';
import { shapeOf } from './calls/functions.js';
import type { Checker } from './checker.js';
import { integerOf, literalAmount } from './constants.js';
import { UNCERTAIN_FORCING } from './data/lazy.js';
import { checkLonePattern, hasConstructor } from './data/patterns.js';
import { checkException, withLocalIdentity } from './effects/exceptions.js';
import { checkExpression, inferExpression } from './expressions.js';
import { openLocally } from './opening.js';
import { isTick } from './ticks.js';
import {
  arityOf,
  type Bound,
  etaExpanded,
  isValue,
  newVariable,
  type Step,
  type Typed,
  type TypedType,
} from './typed.js';

type LetItem = Extract<Item, { kind: 'let' }>;

/** A binding whose pattern is just a name. */
export interface NamedBinding {
  name: Name;
  type?: TypeExpression;
  value: Expr;
  /** The type that its `val` claims. */
  claim?: TypedType;
  /** Whether `value` only names a function, which is then called with as many arguments as it takes. */
  forwards?: boolean;
}

export function asNamed({ pattern, type, value }: Binding): NamedBinding | undefined {
  if (pattern.kind === 'variable') return { name: { text: pattern.name, at: pattern.at }, type, value };
  if (pattern.kind !== 'typed' || type) return undefined;
  return asNamed({ pattern: pattern.pattern, type: pattern.type, value, at: pattern.at });
}

export function asRecursive(binding: Binding): NamedBinding {
  return asNamed(binding) ?? reject('ill-formed', binding.pattern.at, '`let rec` can bind only names');
}

export function annotatedValue({ type, value }: { type?: TypeExpression; value: Expr }): Expr {
  return type ? { kind: 'typed', expression: value, type, at: value.at } : value;
}

function isFunction(value: Typed): boolean {
  return value.kind === 'ascription' ? isFunction(value.value) : value.kind === 'fun';
}

/** How many arguments `value` is sure to take before it evaluates anything, be it a default, a mutable field or a lazy value. */
function writtenArity(output: Output, value: Expr): number {
  const looksInside = (node: SyntaxNode): boolean =>
    node.kind === 'array' ||
    node.kind === 'lazy' ||
    (node.kind === 'record' &&
      (node as Pattern & { kind: 'record' }).fields.some(({ path }) => output.mutableLabels.has(path.text)));
  const mayEvaluate = (each: Pattern | LabelledParameter): boolean =>
    ('fallback' in each && each.fallback !== undefined) || hasNode(each, looksInside);
  const first = value.kind === 'fun' ? value.parameters.findIndex(mayEvaluate) : -1;
  if (first >= 0) return first + 1;
  if (value.kind === 'fun') return value.parameters.length + writtenArity(output, value.body);
  return value.kind === 'function' ? 1 : 0;
}

/** In an OCaml file, and at the top level, a plain `->` is only an ML type. In a local signature it costs nothing. */
function isSignature(checker: Checker, stated: TypedType, isLocal: boolean): boolean {
  return stated.statesCost || (isLocal && !checker.unit.isOcaml && withHead(stated.type, '->') !== undefined);
}

function checkAnnotation(checker: Checker, type: TypeExpression): TypedType {
  checker.allowsHoles = true;
  const stated = checkType(checker, type);
  checker.allowsHoles = false;
  return stated;
}

function awaitGhosts({ ghostsAt, scope }: Checker, { ghosts }: TypedType): void {
  for (const { ghost, arrow } of ghosts) {
    ghostsAt.set(arrow, [...(ghostsAt.get(arrow) ?? []), ghost]);
    if (!scope.findDefined('value', ghost.name)) scope.bind('value', ghost.name, { kind: 'later', role: 'ghost' });
  }
}

/**
 * Checks bindings that are recursive together, or a single one. It neither generalises nor binds them.
 * Only `cyclic` ones may be recursive without being functions.
 */
export function checkGroup(checker: Checker, group: NamedBinding[], recursive: boolean | 'cyclic'): Bound[] {
  const outerTypeVariables = checker.typeVariables;
  checker.typeVariables = new Map(outerTypeVariables);
  const isLocal = checker.level++ > 0;
  const members = group.map((binding) => {
    const { name, type, claim, value, forwards } = binding;
    const stated = claim ?? (type && checkAnnotation(checker, type));
    const isLabelled = recursive && value.kind === 'fun' && value.parameters.some(({ kind }) => kind === 'labelled');
    const variable = newVariable(name.text, stated?.type ?? (isLabelled ? shapeOf(checker, value) : checker.unknown()));
    // A `val` gives the whole type, and `'a.` a part of it, so recursive calls may use any instance of that.
    if (claim) variable.parameters = variablesOf(claim.type).filter((each) => !isAbstract(each));
    else if (stated && recursive) variable.parameters = [...(stated.quantified?.values() ?? [])];
    variable.arity = writtenArity(checker.output, value);
    variable.amount = literalAmount(binding.value);
    const signature = claim ?? (stated && isSignature(checker, stated, isLocal) ? stated : undefined);
    return { variable, stated, signature, forwards, written: claim ? annotatedValue(binding) : binding.value };
  });
  const bound = checker.scope.nested(() => {
    if (recursive) checker.bind(members.map(({ variable }) => variable));
    return members.map(({ variable, stated, signature, forwards, written }) => {
      for (const [name, each] of stated?.quantified ?? []) checker.typeVariables.set(name, each);
      let value = checker.scope.nested(() => {
        if (signature) awaitGhosts(checker, signature);
        return checkExpression(checker, written, variable.type);
      });
      if (recursive === true && !isFunction(value)) {
        checker.forbid('recursive-value', written.at, '`let rec` can define only functions', {
          hint: `give \`${variable.name}\` a parameter, or drop \`rec\``,
        });
      }
      if (forwards) value = etaExpanded(value, arityOf(value));
      variable.arity = arityOf(value);
      variable.integer = integerOf(value);
      return { variable, value, signature };
    });
  });
  // A match on a GADT may narrow a type variable in OCaml, where recursive calls still take it to be general.
  if (members.some(({ variable }) => variable.parameters.some((each) => resolve(each) !== each))) {
    notModelled({ reason: 'a type variable that stands for different types in different cases', at: group[0].name.at });
  }
  checker.level--;
  checker.typeVariables = outerTypeVariables;
  return bound;
}

function checkLocalGroup(checker: Checker, bindings: NamedBinding[], recursive: boolean): Bound[] {
  const { generalisations, level } = checker;
  const firstInside = generalisations.length;
  const group = checkGroup(checker, bindings, recursive);
  const variables = group.map(({ variable, value }) => {
    const free = variablesOf(variable.type);
    if (variable.name.startsWith(MADE_UP)) keepAtLevel(free, level);
    else if (!isValue(value)) checker.keepMonomorphic(variable.type);
    variable.parameters = free.filter((each) => each.kind === 'unknown' && each.level > level);
    return variable;
  });
  if (variables.some(({ parameters }) => parameters.length > 0)) generalisations.push({ variables, firstInside });
  return group;
}

/** The value that a pattern of tuples takes apart, if its parts are to be polymorphic. */
const WHOLE = `${MADE_UP}whole`;

interface Checked {
  steps: Step[];
  variables: Variable[];
}

/** For each name of a pattern that has only tuples, the positions that lead to it. */
function projections(pattern: Pattern): [Name, number[]][] | undefined {
  if (pattern.kind === 'wildcard') return [];
  if (pattern.kind === 'variable') return [[{ text: pattern.name, at: pattern.at }, []]];
  const parts = pattern.kind === 'tuple' ? pattern.parts.map(projections) : [undefined];
  if (parts.includes(undefined)) return undefined;
  return parts.flatMap((part, i) => part?.map(([name, path]): [Name, number[]] => [name, [i, ...path]]) ?? []);
}

/** `let (f, g) = value` as a polymorphic whole, and a polymorphic part of it for each name. */
function generalisedParts(checker: Checker, whole: Bound, names: [Name, number[]][], at: Span): Checked {
  const generalise = ({ variable }: Bound): void => {
    variable.parameters = variablesOf(variable.type).filter(
      (each) => each.kind === 'unknown' && each.level > checker.level,
    );
  };
  generalise(whole);
  const parts = names.map(([name, path]): Bound => {
    checker.level++;
    const instance = checker.instance(whole.variable.parameters);
    checker.level--;
    const start: Typed = {
      kind: 'variable',
      variable: whole.variable,
      instance,
      at,
      type: substituteTypes(whole.variable.type, instance),
    };
    const value = path.reduce(
      (tuple: Typed, index): Typed => ({
        kind: 'project',
        index,
        tuple,
        at,
        type: (resolve(tuple.type) as Compound).parts[index],
      }),
      start,
    );
    return { variable: newVariable(name.text, value.type), value };
  });
  parts.forEach(generalise);
  return {
    steps: [whole, ...parts].map((bound) => ({ kind: 'let', bound, at })),
    variables: parts.map(({ variable }) => variable),
  };
}

function checkBinding(checker: Checker, binding: Binding, leftFirst: boolean): Checked {
  const { pattern, at } = binding;
  const named = asNamed(binding);
  if (named) {
    const [bound] = checkLocalGroup(checker, [named], false);
    return { steps: [{ kind: 'let', bound, at }], variables: [bound.variable] };
  }
  checker.level++;
  const value = inferExpression(checker, annotatedValue(binding));
  const { match, variables } = checkLonePattern(checker, pattern, value.type, 'program');
  checker.level--;
  // Where OCaml sees the tuple being built, it matches each part as soon as it has it, from the right.
  if (match.forces && match.root.parts.length > 0) notModelled({ reason: UNCERTAIN_FORCING, at: pattern.at });
  const isGeneral = ({ type }: Variable): boolean =>
    variablesOf(type).some((each) => each.kind === 'unknown' && each.level > checker.level);
  const isFunction = ({ type }: Variable): boolean => withHead(type, '->') !== undefined;
  const names = isValue(value) && variables.some((each) => isGeneral(each) && isFunction(each)) && projections(pattern);
  if (names) return generalisedParts(checker, { variable: newVariable(WHOLE, value.type), value }, names, at);
  if (variables.some(isGeneral)) checker.approximate();
  keepAtLevel(variablesOf(value.type), checker.level);
  const bindsNothing =
    variables.length === 0 && !match.canFail && !match.forces && !(leftFirst && value.kind === 'tuple');
  return {
    steps: [bindsNothing ? { kind: 'effect', value, at } : { kind: 'destructure', value, match, leftFirst, at }],
    variables,
  };
}

/** OCaml reads a `let` as a match, with that one's order of evaluation, if its pattern has a constructor. */
function isReadAsMatch({ bindings: [{ pattern }, other], hasAttribute }: LetItem): boolean {
  return !other && !hasAttribute && hasConstructor(pattern);
}

/** Gives the steps of a `let` inside an expression, and what it defines, for the caller to bind. */
export function checkLet(checker: Checker, item: LetItem): [Step[], [name: string, value: Value][]] {
  const { recursive, bindings, at } = item;
  if (bindings.length > 1) {
    const names = bindings.flatMap(({ pattern }) => boundNames(pattern));
    rejectRepeated(names, 'in this `let`');
  } else {
    const named = asNamed(bindings[0]);
    if (named && isTick(checker, named.name.text, named.value, recursive))
      return [[], [[named.name.text, { kind: 'tick' }]]];
  }
  const group = recursive ? checkLocalGroup(checker, bindings.map(asRecursive), true) : undefined;
  const checked: Checked[] = group
    ? [{ steps: [{ kind: 'fix', group, at }], variables: group.map(({ variable }) => variable) }]
    : bindings.map((binding) => checkBinding(checker, binding, isReadAsMatch(item)));
  return [
    checked.flatMap(({ steps }) => steps),
    checked.flatMap(({ variables }) => variables.map((each): [string, Value] => [each.name, each])),
  ];
}

/** Binds what `statement` defines, for the rest of its block. */
export function checkStatement(checker: Checker, statement: Statement): Step[] {
  const { scope } = checker;
  switch (statement.kind) {
    case 'expression':
      return [{ kind: 'effect', value: inferExpression(checker, statement.expression), at: statement.at }];
    case 'let': {
      const [steps, defined] = checkLet(checker, statement);
      for (const [name, value] of defined) scope.bind('value', name, value);
      return steps;
    }
    case 'exception': {
      const [steps, declared]: [Step[], Exception] = [[], checkException(checker, statement)];
      const isNew = checker.output.hasHandlers && !declared.identity;
      scope.bind(
        'constructor',
        statement.declaration.name.text,
        isNew ? withLocalIdentity(declared, steps, statement.at) : declared,
      );
      return steps;
    }
    default: {
      const steps: Step[] = [];
      if (statement.kind === 'open') openLocally(checker, statement.module, steps);
      else
        scope.bind(
          'module',
          statement.name.text,
          checker.host.localModule(checker, statement.body, steps, statement.name.text),
        );
      return steps;
    }
  }
}
