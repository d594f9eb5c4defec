import { startOfFile } from '../../syntax/positions.js';
import { NotModelled } from '../errors.js';
import { MADE_UP } from '../names.js';
import type { Entry, Space } from './entries.js';

/**
 * A module is a pile of layers, and a name means what the highest layer that has it says. `include` and `open` add a
 * layer and copy nothing, so a layer can work out its members when they are asked for.
 */

/** A member that the real module may lack, as `List.take` does before OCaml 5.3. */
export interface Perhaps<S extends Space> {
  kind: 'perhaps';
  entry: Entry<S>;
  /** What its being there depends on, as a noun phrase. */
  dependsOn: string;
}

export type Found<S extends Space> = Entry<S> | Perhaps<S> | undefined;

/** A claim sees what attributes declare. When a name is otherwise unbound, it may `peek` behind signatures too. */
export type Viewer = 'program' | 'claim' | 'peek';

export interface Layer {
  lookUp<S extends Space>(space: S, name: string, viewer: Viewer): Found<S>;
  /** For suggestions. */
  names(space: Space): string[];
  /** Whether the real module may have members that amor knows nothing of. */
  readonly incomplete?: boolean;
}

/** Goes before a name that only claims can see. */
export const FOR_CLAIMS = `${MADE_UP}claims `;

/** What a name has meant since the table's change with the number `since`. */
interface Meaning {
  entry: unknown;
  since: number;
  earlier?: Meaning;
}

export class Table implements Layer {
  private readonly spaces = new Map<Space, Map<string, Meaning>>();
  private changes = 0;

  lookUp<S extends Space>(space: S, name: string, viewer: Viewer = 'program', changes = this.changes): Found<S> {
    let meaning = this.spaces.get(space)?.get(name);
    while (meaning && meaning.since > changes) meaning = meaning.earlier;
    const entry = meaning?.entry as Found<S>;
    return entry || viewer === 'program' ? entry : this.lookUp(space, FOR_CLAIMS + name, 'program', changes);
  }

  set<S extends Space>(space: S, name: string, entry: Found<S>): void {
    const meanings = this.spaces.get(space) ?? new Map<string, Meaning>();
    this.spaces.set(space, meanings.set(name, { entry, since: ++this.changes, earlier: meanings.get(name) }));
  }

  names(space: Space): string[] {
    return [...(this.spaces.get(space) ?? [])].filter(([, { entry }]) => entry).map(([name]) => name);
  }

  /** This table as it is now, whatever is set later. */
  frozen(): Layer {
    const { changes } = this;
    return viewOf(this, (space, name, viewer) => this.lookUp(space, name, viewer, changes));
  }
}

/** What `layers` say of a name, from the last down to `lowest`. One that may or may not hide another means neither. */
export function lookUpIn<S extends Space>(
  layers: readonly Layer[],
  space: S,
  name: string,
  viewer: Viewer,
  lowest = 0,
): Found<S> {
  let doubtful: Perhaps<S> | undefined;
  for (let i = layers.length - 1; i >= lowest; i--) {
    const found = layers[i].lookUp(space, name, viewer);
    if (!found) continue;
    const isCertain = found.kind !== 'perhaps';
    if (!doubtful && isCertain) return found;
    if (!doubtful) doubtful = found as Perhaps<S>;
    else if (doubtful.entry !== certainly(found)) {
      const why = new NotModelled(startOfFile(''), `which \`${name}\` is in scope depends on ${doubtful.dependsOn}`);
      doubtful = { ...doubtful, entry: { kind: 'excluded', why, isDirect: true } };
    }
    if (isCertain) return doubtful.entry;
  }
  return doubtful;
}

/** If nothing else has the name, a program that compiles must mean this one. */
export function certainly<S extends Space>(found: Found<S>): Entry<S> | undefined {
  return found?.kind === 'perhaps' ? found.entry : found;
}

/** `layer`, with `change` made to what each lookup finds. */
export function viewOf(
  layer: Layer,
  change: <S extends Space>(space: S, name: string, viewer: Viewer) => Found<S>,
): Layer {
  return { lookUp: change, names: (space) => layer.names(space), incomplete: layer.incomplete };
}

/** OCaml ignores attributes, so the program must not see what they declare. */
export function forClaimsOnly(layer: Layer): Layer {
  return viewOf(layer, (space, name, viewer) => (viewer === 'program' ? undefined : layer.lookUp(space, name, viewer)));
}

/** What a module defines. */
export class Namespace implements Layer {
  readonly kind = 'module';
  incomplete = false;
  /** The module behind its signature. */
  hidden?: Layer;
  private readonly layers: Layer[] = [];
  private own?: Table;

  constructor(...layers: Layer[]) {
    for (const layer of layers) this.include(layer);
  }

  lookUp<S extends Space>(space: S, name: string, viewer: Viewer): Found<S> {
    const found = lookUpIn(this.layers, space, name, viewer);
    return found ?? (viewer === 'peek' || space === 'measure' ? this.hidden?.lookUp(space, name, viewer) : undefined);
  }

  get<S extends Space>(space: S, name: string, viewer: Viewer = 'program'): Entry<S> | undefined {
    return certainly(this.lookUp(space, name, viewer));
  }

  include(layer: Layer): void {
    this.layers.push(layer);
    this.own = undefined;
    this.incomplete ||= layer.incomplete === true;
  }

  set<S extends Space>(space: S, name: string, entry: Found<S>): void {
    if (!this.own) {
      this.own = new Table();
      this.layers.push(this.own);
    }
    this.own.set(space, name, entry);
  }

  names(space: Space): string[] {
    return this.layers.flatMap((layer) => layer.names(space));
  }
}
