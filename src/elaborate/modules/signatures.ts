import type { Span } from '../../syntax/diagnostic.js';
import type {
  Item,
  ModuleConstraint,
  ModuleExpression,
  ModuleType,
  SignatureItem,
  TypeExpression,
} from '../../syntax/tree.js';
import { namesDefinedBy } from '../../syntax/walk.js';
import { lookUp, lookUpModule } from '../check/lookup.js';
import { membersOf } from '../check/opening.js';
import { checkType } from '../claims/types.js';
import { NotModelled, notModelled } from '../errors.js';
import { datatypeOf, defineMembers, elaborateTypes } from '../items/datatypes.js';
import type { Structure } from '../items/structure.js';
import type { Entry, Place, Scheme, Space } from '../scope/entries.js';
import { Namespace, viewOf } from '../scope/namespace.js';
import { isAbstract, variablesOf } from '../types/ml-types.js';

/**
 * Reads a module type. It gives a module with exactly the names that the type lists, and asks a `Filling` what each
 * stands for: the member of a module that is being sealed, or a placeholder in a functor's parameter.
 */

type Of<Kind> = SignatureItem & { kind: Kind };

export interface Filling {
  /** Defines the types of `item` in `inside`. */
  types(inside: Structure, item: Of<'type'>): void;
  value(inside: Structure, item: Of<'val' | 'external'>): Entry<'value'>;
  /** A constructor of an exception or of an extensible type, or the type of a class. */
  member<S extends Space>(inside: Structure, space: S, name: string, item: SignatureItem): Entry<S>;
  claims(inside: Structure, items: Item[]): void;
  submodule(name: string): Filling;
  functor(inside: Structure, written: ModuleType & { kind: 'functor' }): Entry<'module'>;
  /** For `module type of`: the module that has the names of `model`. */
  like(inside: Structure, model: Namespace, at: Span): Entry<'module'>;
  /** For a module type that amor cannot read. */
  unread(inside: Structure, why: NotModelled): Entry<'module'>;
  /** What stands behind the signature, for claims to peek at. */
  readonly hidden?: Namespace;
}

/** A `with` constraint, and the submodules that still lie between here and its name. */
interface Constraint extends Place {
  written: ModuleConstraint;
  modules: string[];
}

/** The ML type of a `val`, which is worked out when it is first asked for. */
export function schemeOf(inside: Structure, type: TypeExpression): () => Scheme | undefined {
  const place = inside.inner(inside.here());
  let scheme: Scheme | NotModelled | undefined;
  return () => {
    scheme ??= place.leniently(() => {
      const checker = place.checker('definition');
      const stated = checkType(checker, type).type;
      return { parameters: variablesOf(stated).filter((each) => !isAbstract(each)), type: stated };
    });
    return scheme instanceof NotModelled ? undefined : scheme;
  };
}

/** The module that a signature names. It evaluates nothing, so only paths and includes of paths will do. */
function modelOf(around: Structure, written: ModuleExpression): Entry<'module'> {
  if (written.kind === 'path') return lookUpModule(around.checker('definition'), written.path);
  const included =
    written.kind === 'structure'
      ? written.items.map((item) => (item.kind === 'include' ? item.module : undefined))
      : [undefined];
  if (included.includes(undefined))
    notModelled({ reason: 'the type of a module that is written in place', at: written.at });
  return new Namespace(
    ...included.map((each) => membersOf(around.output, modelOf(around, each as ModuleExpression), written, written.at)),
  );
}

/** The signature that `written` names or is, with the place where it was written. */
export function resolveSignature(around: Structure, written: ModuleType): [Structure, ModuleType] {
  if (written.kind !== 'path') return [around, written];
  const named = lookUp(around.checker('definition'), 'signature', written.path);
  if (!named.written) notModelled({ reason: 'an abstract module type', at: written.at });
  return resolveSignature(around.inner({ scope: named.scope, unit: named.unit }), named.written);
}

export function realise(
  outer: Structure,
  signature: ModuleType,
  filling: Filling,
  constraints: Constraint[] = [],
): Entry<'module'> {
  const module = outer.leniently((): Entry<'module'> => {
    const [around, written] = resolveSignature(outer, signature);
    switch (written.kind) {
      case 'with': {
        const own = written.constraints.map((each) => ({
          written: each,
          modules: each.path.modules,
          ...around.here(),
        }));
        return realise(around, written.signature, filling, [...own, ...constraints]);
      }
      case 'functor':
        return filling.functor(around, written);
      case 'of-module': {
        const model = modelOf(around, written.module);
        if (written.isAlias) return model;
        if (model.kind !== 'module') notModelled({ reason: 'the type of this module', at: written.at });
        return withoutRemoved(filling.like(around, model, written.at), constraints);
      }
      case 'signature': {
        const inside = around.inner();
        inside.exports.hidden = filling.hidden;
        for (const item of written.items) declare(inside, item, filling, constraints);
        return withoutRemoved(inside.exports, constraints);
      }
      default:
        return notModelled(written as ModuleType & { kind: 'unsupported' });
    }
  });
  return module instanceof NotModelled ? filling.unread(outer, module) : module;
}

/** `with type t := …` takes `t` out of a signature. */
function withoutRemoved(module: Entry<'module'>, constraints: Constraint[]): Entry<'module'> {
  const removed = constraints
    .filter(({ written, modules }) => written.removes && modules.length === 0)
    .map(({ written }) => written);
  if (module.kind !== 'module' || removed.length === 0) return module;
  const isRemoved = (space: Space, name: string): boolean =>
    removed.some(({ kind, path }) => kind === space && path.text === name);
  return new Namespace(
    viewOf(module, (space, name, viewer) => (isRemoved(space, name) ? undefined : module.lookUp(space, name, viewer))),
  );
}

/** Defines `name` as a constraint says, if one speaks of it. */
function constrain(inside: Structure, space: Space, name: string, constraints: Constraint[]): boolean {
  const found = constraints.find(
    ({ written, modules }) => written.kind === space && written.path.text === name && modules.length === 0,
  );
  if (!found) return false;
  const { written, scope, unit } = found;
  const there = inside.inner({ scope, unit });
  if (written.kind === 'module') inside.define('module', name, modelOf(there, written.module));
  else if (written.kind === 'signature')
    inside.define('signature', name, { kind: 'signature', written: written.signature, scope, unit });
  else {
    elaborateTypes(there, { kind: 'type', recursive: false, declarations: [written.declaration], at: written.path.at });
    inside.define('type', name, there.exports.get('type', name) as Entry<'type'>);
  }
  return true;
}

function declareTypes(inside: Structure, item: Of<'type'>, filling: Filling, constraints: Constraint[]): void {
  const declarations = item.declarations.filter((declaration) => {
    const { text } = declaration.name;
    if (!constrain(inside, 'type', text, constraints)) return true;
    const isRemoved = constraints.some(
      ({ written }) => written.removes && written.kind === 'type' && written.path.text === text,
    );
    if (!isRemoved) defineMembers(inside, declaration, datatypeOf(inside.exports.get('type', text) as Entry<'type'>));
    return false;
  });
  if (declarations.length > 0) filling.types(inside, { ...item, declarations });
}

function declare(inside: Structure, item: SignatureItem, filling: Filling, constraints: Constraint[]): void {
  switch (item.kind) {
    case 'val':
    case 'external': {
      const entry = filling.value(inside, item);
      const dependsOn = item.kind === 'val' && item.dependsOn;
      inside.exports.set('value', item.name.text, dependsOn ? { kind: 'perhaps', entry, dependsOn } : entry);
      inside.scope.bind('value', item.name.text, entry);
      break;
    }
    case 'type':
      declareTypes(inside, item, filling, constraints);
      // A preprocessor declares more.
      inside.exports.incomplete ||= item.derived !== undefined;
      break;
    case 'module': {
      const { text } = item.name;
      if (constrain(inside, 'module', text, constraints)) break;
      const inner = constraints
        .filter(({ modules }) => modules[0] === text)
        .map((each) => ({ ...each, modules: each.modules.slice(1) }));
      inside.define('module', text, realise(inside.submodule(text), item.signature, filling.submodule(text), inner));
      break;
    }
    case 'module-type':
      if (constrain(inside, 'signature', item.name.text, constraints)) break;
      inside.define('signature', item.name.text, { kind: 'signature', written: item.signature, ...inside.here() });
      break;
    case 'open':
      inside.scope.open(membersOf(inside.output, modelOf(inside, item.module), item.module, item.at));
      break;
    case 'include':
    case 'extension': {
      const written =
        item.kind === 'include'
          ? item.signature
          : ({ kind: 'unsupported', reason: 'a syntax extension', at: item.at } as const);
      // What a constraint removes is still in scope in the rest of this signature.
      const kept = constraints.map((each) => ({ ...each, written: { ...each.written, removes: false } }));
      const included = realise(inside, written, filling, kept);
      if (included.kind !== 'module') notModelled({ reason: 'this `include`', at: item.at });
      inside.scope.open(included);
      inside.exports.include(included);
      break;
    }
    case 'substitution': {
      const apart = inside.inner();
      if (item.item.kind === 'type') elaborateTypes(apart, item.item);
      else declare(apart, item.item, filling, []);
      inside.scope.open(apart.exports);
      break;
    }
    case 'claims':
      filling.claims(inside, item.items);
      break;
    default:
      for (const [space, { text }] of namesDefinedBy(item))
        inside.define(space, text, filling.member(inside, space, text, item));
  }
}
