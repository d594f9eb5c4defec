import type { Variable } from '../../scope/entries.js';
import { isSameType, type MlType, resolve, type TypeVariable, variablesOf } from '../../types/ml-types.js';

/** The variables of one local `let`, which generalises at least one type variable. */
export interface Generalisation {
  variables: Variable[];
  /** The generalisations from this position in the list up to its own lie inside its values. */
  firstInside: number;
}

function hasFunction(part: MlType, met = new Set<MlType>()): boolean {
  const type = resolve(part);
  if (type.kind !== 'compound' || met.has(type)) return false;
  met.add(type);
  return type.head === '->' || type.parts.some((inner) => hasFunction(inner, met));
}

/**
 * Takes back each generalisation that the definition turned out not to need. Potential on the elements of a list cannot
 * pass through a function that knows nothing of their type, and a term cannot mention a polymorphic variable. A type
 * variable that stands for functions stays, since it is what keeps their costs.
 */
export function specialise(generalisations: readonly Generalisation[]): void {
  /** For each type variable that stays general, where its scope starts. Later ones are settled first. */
  const scopes = new Map<TypeVariable, number>();
  for (let position = generalisations.length - 1; position >= 0; position--) {
    const { variables, firstInside } = generalisations[position];
    const instances = variables.flatMap((variable) => variable.instances);
    const isInScope = (other: TypeVariable): boolean => (scopes.get(other) ?? 0) <= position;
    for (const parameter of new Set(variables.flatMap(({ parameters }) => parameters))) {
      const types = instances.flatMap((instance) => instance.get(parameter) ?? []);
      const agree = types.length > 0 && !hasFunction(types[0]) && types.every((type) => isSameType(types[0], type));
      if (agree && variablesOf(types[0]).every(isInScope)) Object.assign(parameter, { solution: types[0] });
      else scopes.set(parameter, firstInside);
    }
    for (const variable of variables) variable.parameters = variable.parameters.filter((each) => scopes.has(each));
  }
}
