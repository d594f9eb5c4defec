import type { Span } from '../../syntax/diagnostic.js';
import type { ModuleExpression, Name } from '../../syntax/tree.js';
import { plainPath } from '../check/lookup.js';
import { newVariable } from '../check/typed.js';
import { type ProgramValue, useValue } from '../check/values.js';
import { definitionOf } from '../claims/types.js';
import { NotModelled, notModelled, reject } from '../errors.js';
import { defineForwarder, noteUnmodelledWork } from '../items/definitions.js';
import type { Structure } from '../items/structure.js';
import { checkSize } from '../limits.js';
import { Names } from '../names.js';
import { type Entry, type Functor, type Generic, type Space, unsealed } from '../scope/entries.js';
import { compound, type MlType } from '../types/ml-types.js';
import { elaborateModule } from './modules.js';
import { declareParameter } from './parameters.js';
import { seal } from './sealing.js';
import { Substitution } from './substitution.js';

/**
 * A functor's body is elaborated once with its parameters left open (see lifting.ts), which gives it bounds in terms of
 * what their functions cost. An application then only puts its arguments in. Where a parameter has a type that no type
 * variable can stand for, such as `'a t`, the application elaborates the body again.
 */

export function defineFunctor(
  structure: Structure,
  { parameters, body }: ModuleExpression & { kind: 'functor' },
): Functor {
  const functor: Functor = { kind: 'functor', parameters, body, ...structure.here() };
  const { local, isInstance } = structure.surroundings;
  structure.output.isApproximate = true;
  if (local || isInstance) return functor;
  const generic: Generic = {
    types: [],
    typeNames: new Names([], structure.surroundings.generic?.typeNames),
    values: [],
    computed: [],
    isShareable: true,
  };
  const inside = structure.inner({ generic });
  for (const [index, parameter] of parameters.entries()) {
    inside.scope.bind('module', parameter.name.text, declareParameter(inside, generic, index, parameter));
  }
  generic.result = elaborateModule(inside, body);
  return { ...functor, generic };
}

function memberAt<S extends Space>(
  modules: Entry<'module'>[],
  space: S,
  [index, ...path]: [number, ...string[]],
  at: Span,
): Entry<S> {
  let module: Entry<'module'> | undefined = modules[index];
  for (const name of path.slice(0, -1)) module = module?.kind === 'module' ? module.get('module', name) : module;
  if (module?.kind === 'excluded') return module;
  const member = module?.kind === 'module' ? module.get(space, path[path.length - 1]) : undefined;
  return (
    member ?? {
      kind: 'excluded',
      why: new NotModelled(at, `amor finds no \`${path.join('.')}\` in this functor's argument`),
    }
  );
}

function asType(structure: Structure, entry: Entry<'type'>, at: Span): MlType {
  const known =
    entry.kind === 'excluded' || entry.kind === 'sort' ? ({ kind: 'opaque', name: 'unmodelled' } as const) : entry;
  const definition = definitionOf(structure.checker('type'), known, 0, at);
  if (definition.parameters.length > 0)
    notModelled({ reason: "a functor's argument whose type has other parameters than it asks for", at });
  return 'datatype' in definition ? compound(definition) : definition.type;
}

/** Evaluates `from` here, and gives what stands for its value. */
function compute(structure: Structure, name: Name, from: Entry<'value'>): Entry<'value'> {
  const { local } = structure.surroundings;
  if (!local) return defineForwarder(structure, name, from);
  const value = useValue(local.checker, from as ProgramValue, plainPath(name.text, name.at));
  const variable = newVariable(name.text, value.type);
  local.steps.push({ kind: 'let', bound: { variable, value }, at: name.at });
  return variable;
}

function applyGeneric(
  structure: Structure,
  functor: Functor,
  generic: Generic,
  given: Entry<'module'>[],
  at: Span,
): Entry<'module'> {
  if (generic.unmodelled) noteUnmodelledWork(structure, generic.unmodelled);
  const substitution = new Substitution();
  for (const { path, variable } of generic.types)
    substitution.types.set(variable, asType(structure, memberAt(given, 'type', path, at), at));
  for (const { path, value } of generic.values) substitution.values.set(value, memberAt(given, 'value', path, at));
  const own = structure.inner({
    unit: { ...structure.unit, origin: functor.unit.origin === 'file' ? structure.origin : 'opened' },
  });
  for (const { value, from, name } of generic.computed) {
    substitution.values.set(value, compute(own, { text: name.text, at }, substitution.value(from)));
  }
  const result = substitution.module(generic.result as Entry<'module'>);
  const { local, generic: outer } = structure.surroundings;
  if (result.kind !== 'module' || own.origin !== 'file' || local || outer) return result;
  // Callers go straight to the body's definitions. These are only there to report what each costs with this argument.
  for (const text of new Set(result.names('value'))) {
    const value = result.get('value', text);
    const meant = unsealed(value);
    if (value && meant?.kind === 'applied' && meant.given.length > 0) defineForwarder(structure, { text, at }, value);
  }
  return result;
}

export function applyFunctor(
  structure: Structure,
  functor: Entry<'module'>,
  given: Entry<'module'>[],
  at: Span,
): Entry<'module'> {
  if (given.length === 0) return functor;
  checkSize('applications of functors', ++structure.output.applications);
  if (functor.kind === 'excluded') throw functor.why;
  if (functor.kind === 'module') {
    if ('why' in functor) throw functor.why;
    reject('type-mismatch', at, 'this module is no functor, so it cannot be applied');
  }
  const inside = structure.inner({ scope: functor.scope, unit: functor.unit, isInstance: true });
  if (functor.kind === 'sealed-functor') {
    const { parameter, result } = functor.written;
    inside.scope.bind('module', parameter.name.text, given[0]);
    // The signature describes one argument at a time, but the functor is shared only if it gets them all.
    if (result.kind === 'functor') {
      const rest = {
        ...functor,
        scope: inside.scope,
        written: result,
        pending: [...(functor.pending ?? []), given[0]],
      };
      return applyFunctor(structure, rest, given.slice(1), at);
    }
    const applied = applyFunctor(structure, functor.functor, [...(functor.pending ?? []), given[0]], at);
    return applyFunctor(structure, seal(inside, applied, result), given.slice(1), at);
  }
  const { parameters, body, generic } = functor;
  const rest = given.slice(parameters.length);
  if (generic?.isShareable && given.length >= parameters.length) {
    return applyFunctor(structure, applyGeneric(structure, functor, generic, given, at), rest, at);
  }
  for (const [i, { name, signature }] of parameters.slice(0, given.length).entries()) {
    inside.scope.bind('module', name.text, seal(inside, given[i], signature));
  }
  if (given.length < parameters.length)
    return { kind: 'functor', parameters: parameters.slice(given.length), body, ...inside.here() };
  return applyFunctor(structure, elaborateModule(inside, body), rest, at);
}
