import type { Entry, Space } from './entries.js';
import { certainly, type Layer, lookUpIn, type Namespace, Table, type Viewer } from './namespace.js';

/** The names that are in force at one place. The first layer is the prelude. What is bound goes into the last. */
export class Scope {
  private readonly layers: Layer[];
  private readonly undo: (() => void)[] = [];

  constructor(outer: readonly Layer[]) {
    this.layers = [...outer, new Table()];
  }

  /** A scope inside this one, for use before this one binds anything more. */
  child(): Scope {
    return new Scope(this.layers);
  }

  /** This scope as it is now, whatever it or a scope around it binds later. */
  snapshot(): Scope {
    return new Scope(this.layers.map((layer) => (layer instanceof Table ? layer.frozen() : layer)));
  }

  /** What this scope has bound and opened since it was made a child of `parent`. */
  since(parent: Scope): Layer[] {
    return this.layers.slice(parent.layers.length);
  }

  /** This scope with each layer but the prelude seen through `view`. */
  through(view: (layer: Layer) => Layer): Scope {
    return new Scope([this.layers[0], ...this.layers.slice(1).map(view)]);
  }

  find<S extends Space>(space: S, name: string, viewer: Viewer = 'program'): Entry<S> | undefined {
    return certainly(lookUpIn(this.layers, space, name, viewer));
  }

  /** Leaves out the prelude, so that a file that needs nothing of it does not pay to read it. */
  findDefined<S extends Space>(space: S, name: string, viewer: Viewer = 'claim'): Entry<S> | undefined {
    return certainly(lookUpIn(this.layers, space, name, viewer, 1));
  }

  findBuiltIn<S extends Space>(space: S, name: string): Entry<S> | undefined {
    return certainly(this.layers[0].lookUp(space, name, 'program'));
  }

  /** Changes what a name of the prelude means, in every file. */
  setBuiltIn(name: string, entry: Entry<'value'>): void {
    (this.layers[0] as Namespace).set('value', name, entry);
  }

  bind<S extends Space>(space: S, name: string, entry: Entry<S>): void {
    const table = this.layers[this.layers.length - 1] as Table;
    const before = table.lookUp(space, name);
    this.undo.push(() => table.set(space, name, before));
    table.set(space, name, entry);
  }

  open(...layers: Layer[]): void {
    const { length } = this.layers;
    this.layers.push(...layers, new Table());
    this.undo.push(() => this.layers.splice(length));
  }

  /** Runs `task`, then forgets what it bound and opened. */
  nested<T>(task: () => T): T {
    const mark = this.undo.length;
    const result = task();
    while (this.undo.length > mark) this.undo.pop()?.();
    return result;
  }

  /** The innermost first. */
  names(space: Space): string[] {
    return this.layers.flatMap((layer) => layer.names(space)).reverse();
  }

  get incomplete(): boolean {
    return this.layers.some((layer) => layer.incomplete);
  }
}
