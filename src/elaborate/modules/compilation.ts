import type { Span } from '../../syntax/diagnostic.js';
import { startOfFile } from '../../syntax/positions.js';
import { lookUpModule } from '../check/lookup.js';
import { modelled, NotModelled } from '../errors.js';
import type { Structure } from '../items/structure.js';
import type { Entry, Space } from '../scope/entries.js';
import { type Found, type Layer, Namespace, viewOf } from '../scope/namespace.js';
import { UnknownModule } from '../scope/unknown.js';

/** What a build system such as dune tells the compiler about a source, besides its text. */
export interface Compilation {
  /** Its full name as a module, such as `['Shop', 'Util']` in the wrapped library `Shop`. */
  path: string[];
  /** The modules that flags open before its first line, such as `Base` or `Shop.Util`. */
  opens: string[] | 'unknown';
  /** The modules of its own library. They hide any that those bring in. */
  siblings: string[];
  /** The file that says so. */
  buildFile: string;
}

/** The name that the main file has for the module at `path`. It leaves out the main file's own library. */
export function nameFrom(main: Compilation | undefined, path: readonly string[]): string {
  return (path.length > 1 && path[0] === main?.path[0] ? path.slice(1) : path).join('.');
}

/** A module that holds nothing but the modules `members`. Each is read when it is first named. */
export function groupOfModules(members: string[], load: (member: string) => Entry<'module'> | undefined): Namespace {
  const loaded = new Map<string, Entry<'module'> | undefined>();
  const lookUp = <S extends Space>(space: S, name: string): Found<S> => {
    if (space !== 'module' || !members.includes(name)) return undefined;
    if (!loaded.has(name)) loaded.set(name, load(name));
    return loaded.get(name) as Found<S>;
  };
  return new Namespace({ lookUp, names: (space) => (space === 'module' ? members : []) });
}

function openedByFlag(around: Structure, name: string, at: Span): Layer {
  const modules = name.split('.');
  const path = { text: modules.pop() as string, modules, at };
  const module = modelled(() => lookUpModule(around.checker('definition'), path, true));
  if (module instanceof Namespace && !(module instanceof UnknownModule)) return module;
  const why = new NotModelled(
    at,
    `this may come from \`${name}\`, which a flag of the build opens and amor cannot read`,
  );
  return around.output.unknownModule(name, why).openedFor(why);
}

/** What the flags bring into scope. `around` is an empty structure of the source. */
export function layersOpenedBy({ opens, siblings, buildFile }: Compilation, around: Structure): Layer[] {
  const at = startOfFile(buildFile);
  const layers: Layer[] = [];
  if (opens === 'unknown') {
    const why = new NotModelled(at, 'amor cannot tell which modules the flags of the build open');
    layers.push(around.output.unknownModule('_', why).openedFor(why));
  } else {
    for (const name of opens) {
      layers.push(openedByFlag(around, name, at));
      around.scope.open(layers[layers.length - 1]);
    }
  }
  return layers.map((layer) =>
    viewOf(layer, (space, name, viewer) =>
      space === 'module' && siblings.includes(name) ? undefined : layer.lookUp(space, name, viewer),
    ),
  );
}
