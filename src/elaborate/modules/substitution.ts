import type { Entry, Scheme, Space, Supplied } from '../scope/entries.js';
import { type Found, type Layer, Namespace, viewOf } from '../scope/namespace.js';
import { isAbstract, type MlType, substituteTypes, type TypeVariable } from '../types/ml-types.js';

/** One application of a functor: what it puts for the types and the values that the body leaves open. */
export class Substitution {
  readonly types = new Map<TypeVariable, MlType>();
  readonly values = new Map<Supplied, Entry<'value'>>();
  private readonly modules = new Map<Layer, Namespace>();

  private readonly type = (type: MlType): MlType => substituteTypes(type, this.types);

  readonly value = (value: Entry<'value'>): Entry<'value'> => {
    if (value.kind === 'supplied') return this.values.get(value) ?? value;
    if (value.kind === 'applied') {
      const types = value.variable.parameters
        .filter(isAbstract)
        .map((each) => [each, this.type(value.types.get(each) ?? each)] as const);
      return { ...value, types: new Map(types), given: value.given.map(this.value) };
    }
    if (value.kind !== 'sealed') return value;
    const { scheme: general } = value;
    const scheme = (): Scheme | undefined => {
      const stated = general?.();
      return stated && { ...stated, type: this.type(stated.type) };
    };
    return { ...value, value: this.value(value.value), scheme: general && scheme };
  };

  module(module: Entry<'module'>): Entry<'module'> {
    if (module.kind === 'excluded') return module;
    if (module.kind === 'module') return this.layer(module);
    const scope = module.scope.through(this.layer);
    return module.kind === 'functor'
      ? { ...module, scope, generic: undefined }
      : {
          ...module,
          scope,
          functor: this.module(module.functor),
          pending: module.pending?.map((each) => this.module(each)),
        };
  }

  private readonly layer = (layer: Layer): Namespace => {
    const known = this.modules.get(layer);
    if (known) return known;
    const view = new Namespace(
      viewOf(layer, (space, name, viewer) => this.found(space, layer.lookUp(space, name, viewer))),
    );
    this.modules.set(layer, view);
    return view;
  };

  private found<S extends Space>(space: S, found: Found<S>): Found<S> {
    if (found?.kind === 'perhaps') return { ...found, entry: this.found(space, found.entry) as Entry<S> };
    return found && (this.entry(space, found as Entry<Space>) as Entry<S>);
  }

  private entry(space: Space, entry: Entry<Space>): Entry<Space> {
    if (space === 'value') return this.value(entry as Entry<'value'>);
    if (space === 'module') return this.module(entry as Entry<'module'>);
    if (entry.kind === 'signature') return { ...entry, scope: entry.scope.through(this.layer) };
    if (entry.kind === 'exception')
      return { ...entry, fields: entry.fields.map(this.type), identity: entry.identity && this.value(entry.identity) };
    if (entry.kind !== 'alias') return entry;
    const alias = entry.expand();
    const applied = { ...alias, type: this.type(alias.type), outer: alias.outer.map(this.type) };
    return { kind: 'alias', expand: () => applied };
  }
}
