import type { ModuleType, SignatureItem } from '../../syntax/tree.js';
import { NotModelled } from '../errors.js';
import { datatypeOf, defineMembers, elaborateTypes } from '../items/datatypes.js';
import type { Structure } from '../items/structure.js';
import { type Entry, type Space, unsealed } from '../scope/entries.js';
import { certainly, type Found, Namespace, type Viewer, viewOf } from '../scope/namespace.js';
import { UnknownModule } from '../scope/unknown.js';
import { type Filling, realise, schemeOf } from './signatures.js';

/**
 * `(module : signature)` has the names that the signature lists, and no others. Its types stay as they are in the module:
 * OCaml has checked that no code looks behind an abstract one, and a bound is about what the values really are.
 */
export function seal(around: Structure, module: Entry<'module'>, signature: ModuleType): Entry<'module'> {
  const known =
    module.kind === 'excluded' ? around.output.unknownModule(around.prefix.slice(0, -1), module.why) : module;
  return realise(around, signature, new Members(known));
}

class Members implements Filling {
  readonly hidden: Namespace;

  constructor(private readonly module: Entry<'module'> | undefined) {
    this.hidden = module?.kind === 'module' ? module : new Namespace();
  }

  types(inside: Structure, item: SignatureItem & { kind: 'type' }): void {
    const entries = item.declarations.map(({ name }) => this.hidden.get('type', name.text));
    if (this.hidden instanceof UnknownModule || entries.includes(undefined)) {
      elaborateTypes(inside, item);
      return;
    }
    for (const [i, declaration] of item.declarations.entries()) {
      const entry = entries[i] as Entry<'type'>;
      inside.define('type', declaration.name.text, entry);
      defineMembers(inside, declaration, datatypeOf(entry));
    }
  }

  value(inside: Structure, item: SignatureItem & { kind: 'val' | 'external' }): Entry<'value'> {
    const value = this.member(inside, 'value', item.name.text, item);
    return value.kind === 'excluded'
      ? value
      : { kind: 'sealed', value, isExternal: item.kind === 'external', scheme: schemeOf(inside, item.type) };
  }

  member<S extends Space>(_: Structure, space: S, name: string, { at }: SignatureItem): Entry<S> {
    const why = (): NotModelled =>
      new NotModelled(at, `amor finds no definition of \`${name}\` in the module that has this signature`);
    return this.hidden.get(space, name) ?? { kind: 'excluded', why: why() };
  }

  /** They are attached to the definitions themselves: see interface-claims.ts. */
  claims(): void {}

  submodule(name: string): Filling {
    return new Members(this.hidden.get('module', name));
  }

  functor(inside: Structure, written: ModuleType & { kind: 'functor' }): Entry<'module'> {
    const functor = this.module ?? {
      kind: 'excluded',
      why: new NotModelled(written.at, 'amor finds no definition of this functor'),
    };
    return { kind: 'sealed-functor', functor, written, ...inside.here() };
  }

  like(_: Structure, model: Namespace): Entry<'module'> {
    const lookUp = <S extends Space>(space: S, name: string, viewer: Viewer): Found<S> => {
      const listed = model.lookUp(space, name, viewer);
      let entry: Entry<Space> | undefined = listed && this.hidden.get(space, name, viewer);
      if (!listed || !entry) return undefined;
      const shape = certainly(listed) as Entry<Space>;
      if (space === 'value') {
        const isExternal =
          shape.kind === 'builtin' ||
          (shape.kind === 'sealed' && shape.isExternal && unsealed(shape)?.kind === 'builtin');
        entry = { kind: 'sealed', value: entry as Entry<'value'>, isExternal };
      } else if (shape.kind === 'module' && entry.kind === 'module') entry = new Members(entry).like(_, shape);
      const isCertain =
        listed.kind !== 'perhaps' &&
        !(shape.kind === 'excluded' && shape.isDirect) &&
        !(shape instanceof UnknownModule);
      return (
        isCertain ? entry : { kind: 'perhaps', entry, dependsOn: 'a module type that amor knows only in part' }
      ) as Found<S>;
    };
    return Object.assign(new Namespace(viewOf(this.hidden, lookUp)), { hidden: this.hidden });
  }

  unread(inside: Structure, why: NotModelled): Entry<'module'> {
    if (this.module?.kind !== 'module') return this.module ?? { kind: 'excluded', why };
    const lookUp = <S extends Space>(space: S, name: string, viewer: Viewer): Found<S> => {
      let entry: Entry<Space> | undefined = this.hidden.get(space, name, viewer);
      if (!entry || space === 'measure') return entry as Found<S>;
      if (space === 'module') entry = new Members(entry as Entry<'module'>).unread(inside, why);
      // It is not known whether `&&` is listed as a `val`, which would make it evaluate both its operands.
      if (entry.kind === 'builtin' && entry.order) entry = { kind: 'excluded', why };
      return {
        kind: 'perhaps',
        entry,
        dependsOn: `a signature that amor cannot read (line ${why.reason.at.line}: ${why.message})`,
      } as Found<S>;
    };
    return new Namespace(viewOf(this.hidden, lookUp));
  }
}
