import type { Name } from '../../syntax/tree.js';
import type { Checker } from '../check/checker.js';
import { type Bound, newVariable, type TypedType, unitValue } from '../check/typed.js';
import { notModelled } from '../errors.js';
import { isInert } from '../lower/order.js';
import { MADE_UP } from '../names.js';
import type { Applied, Builtin, Entry, Generic, Supplied, Variable } from '../scope/entries.js';
import { isAbstract, isSameType, unit, variablesOf } from '../types/ml-types.js';

/**
 * Lambda lifting. A definition in a functor's body takes the values that differ between applications as its first
 * parameters, and is polymorphic in the types that do:
 *
 *     module Make (K : ORDERED) = struct let same a b = K.compare a b = 0 end
 *     let Make.same compare a b = compare a b = 0
 */

/** What a definition that only has to be evaluated anew is given. */
const NOTHING: Builtin = {
  kind: 'builtin',
  signature: () => ({ parameters: [], result: unit }),
  expand: (_, { at }) => unitValue(at),
};

export class Lifting {
  /** For a parameter that turned out to be the same as an earlier one, that one. */
  readonly twins = new Map<Variable, Variable>();
  private readonly leading: { source?: Supplied; variable: Variable }[] = [];

  /** Sets the `leading` parameters of the members of `group`, which `checker` has checked. */
  constructor(
    private readonly generic: Generic,
    { supplied }: Checker,
    group: Bound[],
    recursive: boolean,
  ) {
    for (const used of supplied) {
      const twin = this.leading.find(
        ({ source, variable }) => source === used.source && isSameType(variable.type, used.variable.type),
      );
      if (twin) this.twins.set(used.variable, twin.variable);
      else this.leading.push(used);
    }
    if (this.leading.length === 0 && !isInert(group[0].value))
      this.leading.push({ variable: newVariable(MADE_UP, unit) });
    const isGeneral = supplied.some(({ variable }) => !variablesOf(variable.type).every(isAbstract));
    if (recursive && isGeneral && group.some(({ variable }) => variable.parameters.length > 0)) {
      notModelled({
        reason: "polymorphic recursion that uses a polymorphic member of a functor's parameter",
        at: group[0].value.at,
      });
    }
    if (this.leading.length > 0)
      for (const { variable } of group) variable.leading = this.leading.map((each) => each.variable);
  }

  get names(): string[] {
    return this.leading.map(({ source }) => source?.name ?? '()');
  }

  /** The type with costs that the functor asks of the leading parameter at `index`, if it asks one. */
  statedAt(index: number): TypedType | undefined {
    return this.leading[index].source?.stated;
  }

  /** What the rest of the body means by a member of the group. One that does work is supplied by each application. */
  entryFor({ variable, value }: Bound, name: Name, prefix: string): Entry<'value'> {
    if (!variable.leading && !variable.parameters.some(isAbstract)) return variable;
    const given = this.leading.map(({ source }) => source ?? NOTHING);
    const applied: Applied = { kind: 'applied', variable, types: new Map(), given };
    if (isInert(value)) return applied;
    // The work is done as soon as it has its leading arguments.
    variable.arity = 0;
    const parameters = variablesOf(variable.type).filter((each) => !isAbstract(each));
    const computed: Supplied = {
      kind: 'supplied',
      name: prefix + name.text.replace(MADE_UP, '_'),
      parameters,
      type: variable.type,
    };
    this.generic.computed.push({ value: computed, from: applied, name });
    return computed;
  }
}
