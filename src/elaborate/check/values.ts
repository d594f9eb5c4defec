import type { Span } from '../../syntax/diagnostic.js';
import type { Argument, Path } from '../../syntax/tree.js';
import { reject } from '../errors.js';
import { MADE_UP } from '../names.js';
import type { Applied, Builtin, Entry, Scheme, Sealed, Supplied, Value } from '../scope/entries.js';
import { functionType, isAbstract, type MlType, substituteTypes, unify } from '../types/ml-types.js';
import type { Checker } from './checker.js';
import { withinMachineIntegers } from './constants.js';
import { fullName, lookUp, usable } from './lookup.js';
import { newVariable, sharing, type Typed, use } from './typed.js';

/** Turns what a name stands for into an expression. */

export type ProgramValue = Exclude<Value, { kind: 'later' }>;

/** A program sees through ghosts, to whatever they shadow. */
export function lookUpValue(checker: Checker, path: Path): ProgramValue {
  let value = lookUp(checker, 'value', path);
  while (value.kind === 'later' || (value.kind === 'variable' && value.role === 'ghost')) {
    const hidden: Entry<'value'> | undefined =
      (value.kind === 'variable' && value.hides) || checker.scope.findBuiltIn('value', path.text);
    if (!hidden) {
      reject('ghost-at-run-time', path.at, `\`${path.text}\` is a ghost, so the program cannot compute with it`, {
        notes: ['ghosts are erased before a run: only ghost arguments and local signatures can mention them'],
      });
    }
    value = usable<'value'>(hidden, path);
  }
  return value;
}

function freshType(checker: Checker, { parameters, type }: Scheme): MlType {
  return substituteTypes(type, checker.instance(parameters));
}

/** Builds something with a fresh type, and narrows that type as the signature says, unless amor's types do not fit. */
function narrowed<T>(checker: Checker, { scheme }: Sealed, build: () => T, typeOf: (built: T) => MlType): T {
  if (!scheme) return build();
  const [built, stated] = [build(), scheme()];
  if (stated && !unify(typeOf(built), freshType(checker, stated))) return built;
  checker.approximate();
  return stated ? build() : built;
}

/** The built-in function that `value` is, if it is one. Behind a `val` it is called like any other function. */
export function asBuiltin(checker: Checker, value: Entry<'value'>, operands: Argument[] = []): Builtin | undefined {
  if (value.kind === 'printer') return value.specialised(checker, operands);
  if (value.kind !== 'sealed') return value.kind === 'builtin' ? value : undefined;
  const inner = asBuiltin(checker, value.value, value.scheme ? [] : operands);
  if (!inner) return undefined;
  const signature: Builtin['signature'] = () =>
    narrowed(
      checker,
      value,
      () => inner.signature(checker.unknown(), checker.unknown()),
      ({ parameters, result }) => functionType(parameters, result),
    );
  if (value.isExternal) return { ...inner, signature };
  if (!inner.order) return { ...inner, signature, calls: undefined };
  const expand: Builtin['expand'] = (operands, call) =>
    sharing(operands, call.at, (names) => inner.expand(names, call));
  return { kind: 'builtin', signature, expand };
}

/** `builtin` applied to `given`, at these types. With too few operands, it is a `fun` of the rest. */
export function applyBuiltin(
  checker: Checker,
  builtin: Builtin,
  { parameters, result }: ReturnType<Builtin['signature']>,
  given: Typed[],
  at: Span,
): Typed {
  const call = { at, type: result };
  if (given.length === parameters.length) return withinMachineIntegers(checker, builtin.expand(given, call));
  const lacking = parameters.slice(given.length);
  const variables = lacking.map((type) => newVariable(MADE_UP, type));
  return sharing(given, at, (names) => {
    const body = builtin.expand([...names, ...variables.map((variable) => use(variable, at))], call);
    return { kind: 'fun', parameters: variables, body, builtin: true, at, type: functionType(lacking, result) };
  });
}

/** A supplied value becomes a parameter of the definition at hand: one for each type at which it is used. */
function useSupplied(checker: Checker, source: Supplied, at: Span): Typed {
  const isMonomorphic = source.parameters.length === 0;
  let variable = isMonomorphic ? checker.supplied.find((each) => each.source === source)?.variable : undefined;
  if (!variable) {
    // At level 0, no local `let` generalises these.
    const instance = new Map(source.parameters.map((each) => [each, { kind: 'unknown', level: 0 } as const]));
    const name = source.name.slice(source.name.search(/(?<=^|\.)(?!\p{Lu})/u));
    variable = newVariable(name.startsWith('_') ? MADE_UP : name, substituteTypes(source.type, instance));
    checker.supplied.push({ source, variable });
  }
  return use(variable, at);
}

function useApplied(checker: Checker, { variable, types, given }: Applied, path: Path): Typed {
  const { at } = path;
  const instance = new Map(
    variable.parameters.map((each) => [each, isAbstract(each) ? (types.get(each) ?? each) : checker.unknown()]),
  );
  const operands = given.map((entry, i) => {
    const operand = useValue(checker, usable<'value'>(entry, path) as ProgramValue, path);
    checker.expect(
      operand.type,
      substituteTypes(variable.leading?.[i].type as MlType, instance),
      at,
      "functor's argument",
    );
    return operand;
  });
  return { kind: 'variable', variable, instance, given: operands, at, type: substituteTypes(variable.type, instance) };
}

export function refuseTick(checker: Checker, path: Path, at: Span): never {
  const name = fullName(path);
  return checker.forbid('tick', at, `\`${name}\` must be applied to a constant`, {
    hint: `write a number, as in \`${name} 1\`, \`${name} 0.5\` or \`${name} (1 / 3)\``,
  });
}

/** `value`, which `path` names, with no operands. */
export function useValue(checker: Checker, value: ProgramValue, path: Path): Typed {
  const { at } = path;
  const builtin = asBuiltin(checker, value);
  if (builtin) return applyBuiltin(checker, builtin, builtin.signature(checker.unknown(), checker.unknown()), [], at);
  switch (value.kind) {
    case 'variable': {
      const instance = checker.instanceOf(value);
      return { kind: 'variable', variable: value, instance, at, type: substituteTypes(value.type, instance) };
    }
    case 'supplied':
      return useSupplied(checker, value, at);
    case 'applied':
      return useApplied(checker, value, path);
    case 'sealed': {
      const inner = usable<'value'>(value.value, path) as ProgramValue;
      return narrowed(
        checker,
        value,
        () => useValue(checker, inner, path),
        ({ type }) => type,
      );
    }
    default:
      return refuseTick(checker, path, at);
  }
}
