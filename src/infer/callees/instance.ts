import { mapChildren, subexpressions } from '../../elaborate/children.js';
import type { Core } from '../../elaborate/core.js';
import type { Type } from '../../kernel/terms/node.js';
import { instantiate } from '../../kernel/terms/substitution.js';
import { parameter } from '../../kernel/terms/types.js';
import { parametersIn } from '../code/calls.js';

/**
 * Copies code at the types of one use, so that inference can measure what was a type variable: at `int list`, the
 * elements of `'a list` have lengths. A local function that is used at one type only is given that type too.
 */

/** Whether the source says something inside `body`, in its names and type variables. */
export function hasInnerClaims(body: Core): boolean {
  return subexpressions(body).some(({ hints, steps, binding }) => hints?.length || steps || binding?.signature);
}

export function copyOf(e: Core): Core {
  return mapChildren(e, copyOf);
}

function retype(e: Core, parameters: readonly Type[], types: readonly Type[]): void {
  const at = (sort: Type): Type => instantiate(sort, parameters, types);
  e.sort = at(e.sort);
  e.typeArguments &&= e.typeArguments.map(at);
}

/** Gives the local function of the `let` or `fix` the one type at which it is used, if that makes sense where it stands. */
function monomorphise(e: Core & { kind: 'let' | 'fix' }): void {
  const [{ name, bound }, other] = e.kind === 'let' ? [e] : e.bindings;
  const parameters = bound.binding?.typeParameters ?? [];
  if (other || parameters.length === 0) return;
  const [inside, after] = [bound, e.body].map(subexpressions);
  const isUse = (each: Core): boolean => each.kind === 'variable' && each.name === name;
  const types = after.find(isUse)?.typeArguments;
  const isAt = (wanted: readonly Type[]) => (use: Core) => use.typeArguments?.every((type, i) => type === wanted[i]);
  if (!types || !after.filter(isUse).every(isAt(types)) || !inside.filter(isUse).every(isAt(parameters))) return;
  const later = after.flatMap(({ binding }) => binding?.typeParameters ?? []);
  if (parametersIn(...types).some((each) => later.includes(each))) return;
  for (const each of inside) retype(each, parameters, types);
  for (const use of [...inside, ...after].filter(isUse)) use.typeArguments = [];
  bound.binding = { typeParameters: [] };
}

/** Makes copies whose local type variables all differ, from each other and from the program's. */
export class Instances {
  private made = 0;

  /** `body`, which has no inner claims, with `types` for `parameters`. */
  of(body: Core, parameters: readonly Type[], types: readonly Type[]): Core {
    const own = body.binding?.typeParameters ?? [];
    const fresh = own.map(() => parameter(`'v'${++this.made}`));
    const [from, to] = [parameters.concat(own), types.concat(fresh)];
    const copy = mapChildren(body, (part) => this.of(part, from, to));
    retype(copy, from, to);
    copy.binding &&= { typeParameters: fresh };
    if (copy.kind === 'let' || copy.kind === 'fix') monomorphise(copy);
    return copy;
  }
}
