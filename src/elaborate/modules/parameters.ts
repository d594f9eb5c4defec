import type { Span } from '../../syntax/diagnostic.js';
import type { FunctorParameter, Item, ModuleType, SignatureItem } from '../../syntax/tree.js';
import { writesCost } from '../../syntax/walk.js';
import { checkException, identityType } from '../check/effects/exceptions.js';
import { modelled, NotModelled } from '../errors.js';
import { elaborateTypes } from '../items/datatypes.js';
import { elaborateAttribute } from '../items/items.js';
import type { Structure } from '../items/structure.js';
import { isDatatype } from '../items/type-shapes.js';
import { checkClaim } from '../items/vals.js';
import type { Alias, Entry, Generic, Space, Supplied } from '../scope/entries.js';
import type { Namespace } from '../scope/namespace.js';
import { isAbstract, type Rigid, unify, variablesOf } from '../types/ml-types.js';
import { type Filling, realise, schemeOf } from './signatures.js';

/** A functor's parameter, for all arguments at once: each abstract type is a type variable, and each value is supplied. */
export function declareParameter(
  around: Structure,
  generic: Generic,
  index: number,
  { name, signature }: FunctorParameter,
): Entry<'module'> {
  return realise(around.submodule(name.text), signature, new Placeholders(generic, [index], name.text));
}

class Placeholders implements Filling {
  /** The claims in attributes, which come before the `val`s that they are about. */
  private readonly claimed = new Map<string, Item & { kind: 'val' }>();

  /** `name` is that of the parameter, or of its submodule at `path`. */
  constructor(
    private readonly generic: Generic,
    private readonly path: [number, ...string[]],
    private readonly name: string,
  ) {}

  types(inside: Structure, item: SignatureItem & { kind: 'type' }): void {
    const rest = item.declarations.filter(({ name, parameters, manifest, definition }) => {
      if (manifest || definition || parameters.length > 0) return true;
      const wish = `${this.name}${name.text === 't' ? '' : `_${name.text}`}`.replace(/\W/g, '_');
      const variable: Rigid = { kind: 'rigid', name: `'${this.generic.typeNames.fresh(wish)}`, isAbstract: true };
      const alias: Alias = {
        parameters: [],
        type: variable,
        statesCost: false,
        outer: [variable],
        at: ([type]) => type,
      };
      this.generic.types.push({ path: [...this.path, name.text], variable });
      inside.define('type', name.text, { kind: 'alias', expand: () => alias });
      return false;
    });
    if (rest.some((each) => !each.manifest || isDatatype(each))) this.generic.isShareable = false;
    if (rest.length > 0) elaborateTypes(inside, { ...item, declarations: rest });
  }

  value(inside: Structure, item: SignatureItem & { kind: 'val' | 'external' }): Entry<'value'> {
    const { text } = item.name;
    const scheme = schemeOf(inside, item.type)();
    if (!scheme)
      return this.unmodelled(new NotModelled(item.at, `amor does not model the type of \`${this.name}.${text}\``));
    const value: Supplied = { kind: 'supplied', name: `${this.name}.${text}`, ...scheme };
    const written =
      this.claimed.get(text) ?? (item.kind === 'val' && !item.sense && writesCost(item.type) ? item : undefined);
    const claim = written && checkClaim(inside, written).stated;
    // It is what the functor asks of its argument, and is checked wherever an application is used.
    if (
      claim &&
      'type' in claim &&
      variablesOf(claim.type.type).every(isAbstract) &&
      !unify(claim.type.type, scheme.type)
    ) {
      value.stated = claim.type;
      inside.output.judged.add(written);
    }
    this.generic.values.push({ path: [...this.path, text], value });
    return value;
  }

  member<S extends Space>(inside: Structure, space: S, name: string, item: SignatureItem): Entry<S> {
    const exception =
      item.kind === 'exception' ? modelled(() => checkException(inside.checker('type'), item)) : undefined;
    if (exception && !(exception instanceof NotModelled)) {
      if (!inside.output.hasHandlers || exception.identity) return exception as Entry<S>;
      this.generic.isShareable = false;
      const identity: Supplied = {
        kind: 'supplied',
        name: `${this.name}.exception_${name}`,
        parameters: [],
        type: identityType(exception),
      };
      return { ...exception, identity } as Entry<S>;
    }
    if (space === 'type') return { kind: 'opaque', name: inside.prefix + name } as Entry<S>;
    return this.unmodelled(exception ?? new NotModelled(item.at, 'amor does not model an extension of a type'));
  }

  claims(inside: Structure, items: Item[]): void {
    for (const item of items) if (item.kind === 'val' && !item.sense) this.claimed.set(item.name.text, item);
    const others = items.filter(({ kind }) => kind !== 'val');
    if (others.length > 0) elaborateAttribute(inside, others);
  }

  submodule(name: string): Filling {
    return new Placeholders(this.generic, [...this.path, name], `${this.name}.${name}`);
  }

  functor(_: Structure, { at }: ModuleType): Entry<'module'> {
    return this.unmodelled(
      new NotModelled(at, 'amor does not model a functor that is the parameter of another, until that is applied'),
    );
  }

  like(inside: Structure, _: Namespace, at: Span): Entry<'module'> {
    return this.unread(
      inside,
      new NotModelled(at, `amor does not model \`${this.name}\` until its functor is applied`),
    );
  }

  unread(inside: Structure, why: NotModelled): Entry<'module'> {
    this.generic.isShareable = false;
    return inside.output.unknownModule(this.name, why);
  }

  /** An application may know more than the signature tells amor. */
  private unmodelled(why: NotModelled): { kind: 'excluded'; why: NotModelled } {
    this.generic.isShareable = false;
    return { kind: 'excluded', why };
  }
}
