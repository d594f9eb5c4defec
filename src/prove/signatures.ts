import { namesUsed, subexpressions } from '../elaborate/children.js';
import { bind, type Scopes } from '../kernel/rules/control.js';
import type { Local, Locals, Scheme } from '../kernel/rules/judgment.js';
import type { Sense } from '../kernel/rules/senses.js';
import { Scope } from '../kernel/terms/context.js';
import { namesBoundBy } from '../kernel/terms/expression.js';
import type { Term } from '../kernel/terms/node.js';
import { isArrow, reaches } from '../kernel/terms/types.js';
import type { Member } from '../search/derive/environment.js';
import { aliasOf, readAlias } from '../search/signatures.js';
import type { Group } from './claims.js';

/** A group, or with `isAlone` one function of a recursive group, which then sees the group's signatures. */
type Code = { definitions: Pick<Member, 'name' | 'body'>[]; isAlone?: boolean };

/** The signatures that the top-level definitions have so far, and the scopes in which each was first derived. */
export class Signatures {
  /** The sense that is being proved. Only the signatures that serve in it are seen, and new ones have it. */
  sense: Sense = 'upper';
  /** Has the first signature of each. */
  scopes: Scopes = { context: Scope.empty(), locals: Scope.empty() };
  private readonly homes = new Map<string, { before: Scopes; after: Scopes }>();
  private readonly others = new Map<string, Scheme[]>();
  /** These two go by `keyOf`. */
  private readonly groups = new Map<string, Group>();
  /** Those for which no bound was found. They have only the signatures that their callers have found since. */
  private readonly unbounded = new Set<string>();
  /** The name for each signature, in order. */
  private readonly history: string[] = [];

  private keyOf(name: string): string {
    return `${this.sense} ${name}`;
  }

  private serves({ sense = this.sense, type }: Scheme): boolean {
    return sense === this.sense || !reaches([type], isArrow);
  }

  get hasAliases(): boolean {
    return this.others.size > 0;
  }

  /** If the first signature of `name` does not serve, the index of the other one that stands in for it. */
  standIn(name: string): number | undefined {
    const first = this.others.has(name) && this.scopes.locals.find(name);
    const index = first && !this.serves(first) ? this.others.get(name)?.findIndex((each) => this.serves(each)) : -1;
    return index === -1 ? undefined : index;
  }

  /** Notes that a caller may infer `group` again, since it rests on nothing that is in doubt. */
  offer(group: Group): void {
    for (const { name } of group.definitions) this.groups.set(this.keyOf(name), group);
  }

  groupOf(name: string): Group | undefined {
    return this.groups.get(this.keyOf(name));
  }

  noteUnbounded({ definitions }: Group): void {
    for (const { name } of definitions) this.unbounded.add(this.keyOf(name));
  }

  lacksSignature(name: string): boolean {
    return this.unbounded.has(this.keyOf(name));
  }

  generalSignature(name: string): Scheme | undefined {
    return this.lacksSignature(name) ? undefined : this.of(name)[0];
  }

  has(name: string): boolean {
    return this.of(name).length > 0;
  }

  /** Whether it has a signature in any sense. */
  isDeclared(name: string): boolean {
    return this.scopes.locals.find(name) !== undefined;
  }

  /** All signatures of a definition, each with the name by which a body takes it. */
  of(name: string): (Scheme & { alias: string })[] {
    const first = this.scopes.locals.find(name);
    const others = (this.others.get(name) ?? []).map((scheme, i) => ({ alias: aliasOf(name, i), ...scheme }));
    return first ? [{ alias: name, ...first }, ...others].filter((each) => this.serves(each)) : [];
  }

  /** The names for these signatures, if each is there already. */
  namesFor(members: readonly Member[]): string[] | undefined {
    const names = members.flatMap(({ name, typeParameters, type }) => {
      const isSame = (known: Scheme): boolean =>
        known.type === type &&
        known.typeParameters.length === typeParameters.length &&
        known.typeParameters.every((each, i) => each === typeParameters[i]);
      return this.of(name).find(isSame)?.alias ?? [];
    });
    return names.length === members.length ? names : undefined;
  }

  /** A group that gets its first signature late may bind a name that a top-level value has taken since. */
  canDerive(group: Code): boolean {
    const { locals } = this.scopesFor(group);
    return !group.definitions
      .flatMap(({ body }) => subexpressions(body).flatMap(namesBoundBy))
      .some((name) => locals.find(name));
  }

  /** Gives a way to forget the signatures that are added from now on. */
  checkpoint(): () => void {
    const { scopes, history } = this;
    const { length } = history;
    return () => {
      this.scopes = scopes;
      for (const name of history.splice(length).reverse()) if (!this.others.get(name)?.pop()) this.homes.delete(name);
    };
  }

  /** Where to derive `group`, which is a restatement if its names have signatures already. Its aliases are in scope. */
  scopesFor({ definitions, isAlone }: Code): Scopes {
    let { context, locals } = this.homes.get(definitions[0].name)?.[isAlone ? 'after' : 'before'] ?? this.scopes;
    if (!this.hasAliases) return { context, locals };
    const used = new Set(definitions.flatMap(({ body }) => [...namesUsed(body)]));
    if ([...this.others.keys()].some((name) => this.standIn(name) !== undefined)) locals = this.withStandIns(locals);
    for (const alias of used) {
      const { name, signature } = readAlias(alias);
      const scheme = signature === undefined ? undefined : this.others.get(name)?.[signature];
      if (scheme) locals = locals.push(alias, { ...scheme, subject: undefined });
    }
    return { context, locals };
  }

  private withStandIns(locals: Locals): Locals {
    const empty: Locals = Scope.empty();
    return locals.since(empty).reduce((rebuilt, { name = '', entry }) => {
      const scheme = this.others.get(name)?.[this.standIn(name) ?? -1];
      return rebuilt.push(name, scheme ? { ...scheme, subject: undefined } : (entry as Local));
    }, empty);
  }

  /** Takes in the members of one group, and gives the names by which a body takes these signatures. */
  add(members: readonly (Scheme & Pick<Member, 'name'>)[], value?: Term, isExternal = false): string[] {
    const sense = isExternal ? undefined : this.sense;
    const home = { before: this.scopes, after: this.scopes };
    return members.map(({ name, typeParameters, type }) => {
      this.history.push(name);
      if (this.isDeclared(name)) {
        const others = [...(this.others.get(name) ?? []), { typeParameters, type, sense }];
        this.others.set(name, others);
        return aliasOf(name, others.length - 1);
      }
      this.homes.set(name, home);
      this.scopes = bind(this.scopes, name, { typeParameters, type, sense }, value);
      home.after = this.scopes;
      return name;
    });
  }
}
