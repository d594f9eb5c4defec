import { namesUsed } from '../elaborate/children.js';
import { bind, type Scopes } from '../kernel/rules/control.js';
import type { Scheme } from '../kernel/rules/judgment.js';
import { Scope } from '../kernel/terms/context.js';
import type { Term } from '../kernel/terms/node.js';
import type { Member } from '../search/derive/environment.js';
import { aliasOf, readAlias } from '../search/signatures.js';
import type { Group } from './claims.js';

/** The signatures that the top-level definitions have so far, and the scopes in which each was first derived. */
export class Signatures {
  /** Has the first signature of each. */
  scopes: Scopes = { context: Scope.empty(), locals: Scope.empty() };
  private readonly homes = new Map<string, Scopes>();
  private readonly others = new Map<string, Scheme[]>();

  has(name: string): boolean {
    return this.scopes.locals.find(name) !== undefined;
  }

  /** A definition's signatures after the first, each with the alias by which a body takes it. */
  othersOf(name: string): (Scheme & { alias: string })[] {
    return (this.others.get(name) ?? []).map((scheme, i) => ({ ...scheme, alias: aliasOf(name, i) }));
  }

  /** Where to derive `group`, which is a restatement if its names have signatures already. Its aliases are in scope. */
  scopesFor({ definitions }: Pick<Group, 'definitions'>): Scopes {
    let { context, locals } = this.homes.get(definitions[0].name) ?? this.scopes;
    if (this.others.size === 0) return { context, locals };
    for (const alias of new Set(definitions.flatMap(({ body }) => [...namesUsed(body)]))) {
      const { name, signature } = readAlias(alias);
      const scheme = signature === undefined ? undefined : this.others.get(name)?.[signature];
      if (scheme) locals = locals.push(alias, { ...scheme, subject: undefined });
    }
    return { context, locals };
  }

  /** Takes in the members of one group, and gives the names by which a body takes these signatures. */
  add(members: readonly (Scheme & Pick<Member, 'name'>)[], value?: Term): string[] {
    const home = this.scopes;
    return members.map(({ name, typeParameters, type }) => {
      if (this.has(name)) {
        const others = [...(this.others.get(name) ?? []), { typeParameters, type }];
        this.others.set(name, others);
        return aliasOf(name, others.length - 1);
      }
      this.homes.set(name, home);
      this.scopes = bind(this.scopes, name, { typeParameters, type }, value);
      return name;
    });
  }
}
