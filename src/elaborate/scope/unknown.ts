import type { Span } from '../../syntax/diagnostic.js';
import { NotModelled } from '../errors.js';
import { MADE_UP } from '../names.js';
import type { Entry, Space } from './entries.js';
import { type Found, Namespace, type Viewer } from './namespace.js';

/** These are syntax more than names. A module that declared them anew would give lists of its own, at the same costs. */
const NEVER_HIDDEN = ['[]', '::'];

/** A module that amor cannot read. It may have any member, so once it is opened, no earlier name is sure to be meant. */
export class UnknownModule extends Namespace {
  override incomplete = true;

  /** `declared` gives what the project says of a value with that full name, such as that it is `tick`. */
  constructor(
    readonly path: string,
    readonly why: NotModelled,
    private readonly declared: (path: string) => Entry<'value'> | undefined,
    private readonly isOpened = false,
  ) {
    super();
  }

  opened(at: Span): UnknownModule {
    const message = `this may come from \`${this.path}\`, which is open here and which amor cannot read`;
    const hint = `line ${at.line} opens it; open it only where it is needed, or name its members in full`;
    return this.openedFor(new NotModelled(at, message, { hint }));
  }

  /** Opened, with `why` as the reason for each name that it may hide. */
  openedFor(why: NotModelled): UnknownModule {
    return new UnknownModule(this.path, why, this.declared, true);
  }

  override lookUp<S extends Space>(space: S, name: string, viewer: Viewer): Found<S> {
    const path = `${this.path}.${name}`;
    const known = space === 'value' ? this.declared(path) : undefined;
    if (known) return known as Found<S>;
    // A claim is in amor's language, which no OCaml library changes.
    const isPassedOver = this.isOpened && viewer !== 'program';
    if (isPassedOver || space === 'measure' || NEVER_HIDDEN.includes(name) || name.startsWith(MADE_UP))
      return undefined;
    if (space === 'module') return new UnknownModule(path, this.why, this.declared) as Namespace as Found<S>;
    if (space === 'type') return { kind: 'opaque', name: path } as Found<S>;
    return { kind: 'excluded', why: this.why, isDirect: true };
  }
}
