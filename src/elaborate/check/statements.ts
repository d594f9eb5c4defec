import { boundNames } from '../../syntax/grammar/nodes.js';
import type { Binding, Expr, Item, Name, Statement, TypeExpression } from '../../syntax/tree.js';
import { checkType } from '../claims/types.js';
import { notModelled, reject, rejectRepeated } from '../errors.js';
import { namedModule, openIn } from '../modules/modules.js';
import type { Exception, Variable } from '../modules/scope.js';
import { MADE_UP } from '../names.js';
import { keepAtLevel, variablesOf, withHead } from '../types/ml-types.js';
import type { Checker } from './checker.js';
import { checkExpression, inferExpression } from './expressions.js';
import { lookUp } from './lookup.js';
import { checkLonePattern } from './patterns.js';
import { isTickStandIn, literalAmount } from './ticks.js';
import { type Bound, isValue, newVariable, type Step, type Typed, type TypedType } from './typed.js';

/** A binding whose pattern is just a name. */
export interface NamedBinding {
  name: Name;
  type?: TypeExpression;
  value: Expr;
  /** The type that its `val` claims. */
  claim?: TypedType;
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

/** Checks bindings that are recursive together, or a single one. It neither generalises nor binds them. */
export function checkGroup(checker: Checker, group: NamedBinding[], recursive: boolean): Bound[] {
  const outerTypeVariables = checker.typeVariables;
  checker.typeVariables = new Map(outerTypeVariables);
  const isLocal = checker.level++ > 0;
  const members = group.map((binding) => {
    const { name, type, claim } = binding;
    const stated = claim ?? (type && checkAnnotation(checker, type));
    const variable = newVariable(name.text, stated?.type ?? checker.unknown());
    // A `val` gives the whole type, so recursive calls may use any instance of it.
    if (claim) variable.parameters = variablesOf(claim.type);
    variable.amount = literalAmount(binding.value);
    const signature = claim ?? (stated && isSignature(checker, stated, isLocal) ? stated : undefined);
    return { variable, signature, written: claim ? annotatedValue(binding) : binding.value };
  });
  const bound = checker.scope.nested(() => {
    if (recursive) checker.bind(members.map(({ variable }) => variable));
    return members.map(({ variable, signature, written }) => {
      const value = checker.scope.nested(() => {
        if (signature) awaitGhosts(checker, signature);
        return checkExpression(checker, written, variable.type);
      });
      if (recursive && !isFunction(value)) {
        checker.forbid('recursive-value', written.at, '`let rec` can define only functions', {
          hint: `give \`${variable.name}\` a parameter, or drop \`rec\``,
        });
      }
      return { variable, value, signature };
    });
  });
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
    if (!isValue(value) || variable.name.startsWith(MADE_UP)) keepAtLevel(free, level);
    variable.parameters = free.filter((each) => each.kind === 'unknown' && each.level > level);
    return variable;
  });
  if (variables.some(({ parameters }) => parameters.length > 0)) generalisations.push({ variables, firstInside });
  return group;
}

function checkBinding(checker: Checker, binding: Binding): { step: Step; variables: Variable[] } {
  const { at } = binding;
  const named = asNamed(binding);
  if (named) {
    const [bound] = checkLocalGroup(checker, [named], false);
    return { step: { kind: 'let', bound, at }, variables: [bound.variable] };
  }
  const value = inferExpression(checker, annotatedValue(binding));
  const { match, variables } = checkLonePattern(checker, binding.pattern, value.type, 'program');
  const bindsNothing = variables.length === 0 && match.missing === undefined;
  return { step: bindsNothing ? { kind: 'effect', value, at } : { kind: 'destructure', value, match, at }, variables };
}

function checkLet(checker: Checker, { recursive, bindings, at }: Extract<Item, { kind: 'let' }>): Step[] {
  if (bindings.length > 1) {
    const names = bindings.flatMap(({ pattern }) => boundNames(pattern));
    rejectRepeated(names, 'in this `let`');
  } else if (isTickStandIn(bindings[0])) {
    checker.scope.bind('value', 'tick', { kind: 'tick' });
    return [];
  }
  if (recursive) {
    const group = checkLocalGroup(checker, bindings.map(asRecursive), true);
    checker.bind(group.map(({ variable }) => variable));
    return [{ kind: 'fix', group, at }];
  }
  const checked = bindings.map((binding) => checkBinding(checker, binding));
  checker.bind(checked.flatMap(({ variables }) => variables));
  return checked.map(({ step }) => step);
}

export function checkException(
  checker: Checker,
  { declaration, alias }: Extract<Item, { kind: 'exception' }>,
): Exception {
  if (declaration.record) notModelled({ reason: 'an exception with an inline record', at: declaration.at });
  const name = declaration.name.text;
  if (alias) {
    const original = lookUp(checker, 'constructor', alias);
    if (original.kind !== 'exception') reject('type-mismatch', alias.at, `\`${alias.text}\` is not an exception`);
    return original;
  }
  return { kind: 'exception', name, fields: declaration.fields.map((field) => checkType(checker, field).type) };
}

/** Binds what `statement` defines, for the rest of its block. */
export function checkStatement(checker: Checker, statement: Statement): Step[] {
  const { scope } = checker;
  switch (statement.kind) {
    case 'expression':
      return [{ kind: 'effect', value: inferExpression(checker, statement.expression), at: statement.at }];
    case 'let':
      return checkLet(checker, statement);
    case 'exception':
      scope.bind('constructor', statement.declaration.name.text, checkException(checker, statement));
      return [];
    case 'module':
      scope.bind('module', statement.name.text, namedModule(checker, statement.body, false));
      return [];
    default:
      openIn(scope, namedModule(checker, statement.module, true), statement.at);
      return [];
  }
}
