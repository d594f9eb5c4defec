import { isDeclared, isSame, rewrite, showType } from './types.js';

/**
 * The names in force at a place, or those that a module exports.
 *
 *     values       { type }, with `isTick` or `isLibrary`; one with no type only hides earlier ones
 *     types        a declaration { kind, type, members: [{ name, fields }] }; kind is variant, record, alias or abstract
 *     members      for a constructor or a field, its declaration
 *     modules      a Scope, or a functor { parameters, result }
 *     signatures   a Scope
 */
const SPACES = ['values', 'types', 'members', 'modules', 'signatures'];
const EMPTY = new Map();

export const asName = (name) =>
  /^[a-z_][\w']*$|^[A-Z]/.test(name) && !/^(mod|or|l[sxao]\w?[lrd]|asr)$/.test(name) ? name : `( ${name} )`;

/** It never changes. */
export class Scope {
  #reachable = {};

  constructor(spaces = {}) {
    for (const space of SPACES) this[space] = spaces[space] ? new Map(spaces[space]) : EMPTY;
  }

  static ofType(name, declaration) {
    const members = (declaration.members ?? []).map((member) => [member.name, declaration]);
    return new Scope({ types: [[name, declaration]], members });
  }

  /** `bindings` are pairs of a name and a type. */
  static ofValues(bindings) {
    return new Scope({ values: bindings.map(([name, type]) => [name, { type }]) });
  }

  plus(other) {
    const sum = new Scope();
    for (const space of SPACES) {
      sum[space] = other[space].size === 0 ? this[space] : new Map([...this[space], ...other[space]]);
    }
    return sum;
  }

  /** The `{ prefix, name, entry }` of all that has a name here or in a module, other than in the library's. */
  reachable(space) {
    this.#reachable[space] ??= [
      ...[...this[space]].map(([name, entry]) => ({ prefix: '', name, entry })),
      ...[...this.modules]
        .filter(([, module]) => module instanceof Scope && !module.isLibrary)
        .flatMap(([name, module]) =>
          module.reachable(space).map((each) => ({ ...each, prefix: `${name}.${each.prefix}` })),
        ),
    ];
    return this.#reachable[space];
  }

  /** The text of `type` here, if it has one. `pick` chooses among the names of a declared type. */
  write(type, pick) {
    return showType(type, (part) => {
      const isName = ({ entry }) => entry.type?.head === part.head && (isDeclared(part) || isSame(entry.type, part));
      const names = isDeclared(part) || part.parts.length === 0 ? this.reachable('types').filter(isName) : [];
      const paths = names.map(({ prefix, name }) => prefix + name);
      return isDeclared(part) && paths.length === 0
        ? undefined
        : pick(isDeclared(part) ? paths : [part.head, ...paths]);
    });
  }

  /** The same names, with `change` made to all types as in `rewrite`. */
  rewritten(change) {
    if (this.isLibrary) return this;
    const typed = (entry) => ({
      ...entry,
      type: entry.type && rewrite(entry.type, change),
      members: entry.members?.map(({ name, fields }) => ({
        name,
        fields: fields.map((each) => rewrite(each, change)),
      })),
    });
    const inside = (module) =>
      module instanceof Scope ? module.rewritten(change) : { ...module, result: inside(module.result) };
    const mapped = (space, map) => [space, [...this[space]].map(([name, entry]) => [name, map(entry)])];
    return new Scope(Object.fromEntries(SPACES.map((space, i) => mapped(space, i < 3 ? typed : inside))));
  }
}
