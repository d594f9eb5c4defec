import { TRUE } from '../../kernel/terms/types.js';
import type { Item } from '../../syntax/tree.js';
import { find, fullName, holderOf } from '../check/lookup.js';
import { checkBinder } from '../claims/types.js';
import { modelled, NotModelled, notModelled, reject } from '../errors.js';
import { isNamedAsTick } from '../items/definitions.js';
import type { Structure } from '../items/structure.js';
import type { Entry, External } from '../scope/entries.js';
import { UnknownModule } from '../scope/unknown.js';
import { membersOf } from '../selection.js';
import { substituteTypes, unify, variablesOf } from '../types/ml-types.js';
import { mlTypePrinter } from '../types/print.js';
import { declareForeign } from './declare.js';

/** `assume val M.f : T` makes the name mean, from there on, a value of which only that type is known. */

export type Assume = Item & { kind: 'assume' };

/** An assumption that waits for the `external` of its name. `place` is where its type is read. */
export interface Waiting {
  item: Assume;
  place: Structure;
  /** What the name has been given to mean until then, if anything. */
  meanwhile?: Entry<'value'>;
}

/** The value that `item` declares under `name`. Its type must be one that `external` has, if it is about one. */
export function assumed(place: Structure, item: Assume, name: string, external?: External): Entry<'value'> {
  const { output } = place;
  const value = modelled(() => {
    if (place.surroundings.local)
      notModelled({ reason: 'an assumption in a module inside an expression', at: item.at });
    const checker = Object.assign(place.checker('val'), { allowsHoles: false });
    const stated = checkBinder(checker, item.type);
    const frame = output.frame();
    if (stated.declare()(frame, frame.placeholder(stated.type)) !== TRUE) {
      reject('ill-formed', item.type.at, 'only the arguments and results of an assumed function can have facts', {
        hint: 'assume it of a function that gives this value',
      });
    }
    const declared = external?.type && substituteTypes(external.type, checker.instance(variablesOf(external.type)));
    if (declared && unify(stated.type, declared)) {
      const print = mlTypePrinter([stated.type, declared]);
      reject('type-mismatch', item.type.at, `this is not the type of the external \`${name}\``, {
        expected: print(declared),
        found: print(stated.type),
      });
    }
    // The real value may have a wider type, or labels.
    checker.approximate();
    const foreign = { kind: 'assumption', primitive: external?.primitive ?? '', sense: item.sense } as const;
    return declareForeign(output, name, stated, foreign, item.at, external?.global);
  });
  return value instanceof NotModelled ? { kind: 'excluded', why: value } : value;
}

/** What the source or else the project assumes of the external `name` that `structure` is declaring. */
export function assumedFor(structure: Structure, name: string, external: External): Entry<'value'> | undefined {
  const waiting = structure.program.assumptions.get(name) ?? structure.output.project?.aboutExternal(structure, name);
  structure.program.assumptions.delete(name);
  return waiting && assumed(waiting.place, waiting.item, structure.prefix + name, external);
}

/** An external that has been given an assumption is no longer unsupported. */
function externalIn({ output: { declarations } }: Structure, entry: Entry<'value'> | undefined): External | undefined {
  if (entry?.kind !== 'excluded' || !entry.external) return undefined;
  const index = declarations.findIndex(
    (each) => each.kind === 'unsupported' && each.definition.reason === entry.why.reason,
  );
  const [unsupported] = index < 0 ? [] : declarations.splice(index, 1);
  return { ...entry.external, global: unsupported && membersOf(unsupported)[0].name };
}

/** For a name with its module. */
export function assumeOfMember(place: Structure, item: Assume): void {
  const { path } = item;
  const holder = modelled(() => holderOf(place.checker('definition'), path));
  if (holder instanceof NotModelled) return;
  if (holder instanceof UnknownModule) {
    const name = `${holder.path}.${path.text}`;
    place.output.assumed.set(name, assumed(place, item, name));
    return;
  }
  const known = holder.get('value', path.text);
  if (!known && !holder.incomplete)
    reject('unbound-name', path.at, `the module \`${path.modules.join('.')}\` has no value \`${path.text}\``);
  const value = assumed(place, item, fullName(path), externalIn(place, known));
  holder.set('value', path.text, value);
  if (holder === place.unit.findModule({ text: 'Stdlib', at: path.at }, false))
    place.scope.setBuiltIn(path.text, value);
}

/** A plain name is that of an external before or after it, of a library's function in scope, or in a .amor file a new one. */
export function elaborateAssumption(place: Structure, item: Assume): void {
  const { path } = item;
  const name = path.text;
  const { program } = place;
  if (isNamedAsTick(program, fullName(path)))
    reject('ill-formed', path.at, `\`${fullName(path)}\` is the project's tick, so nothing can be assumed of it`);
  if (path.modules.length > 0) {
    assumeOfMember(place, item);
    return;
  }
  const earlier = program.assumptions.get(name);
  if (earlier)
    reject('repeated-name', path.at, `\`${name}\` has an assumption already, on line ${earlier.item.at.line}`);
  const known = find(program.checker('definition'), 'value', path);
  const external = externalIn(place, known);
  const isOwn = known !== undefined && program.exports.get('value', name) === known;
  const isForeign = known
    ? known.kind === 'excluded' || known === program.scope.findBuiltIn('value', name)
    : !place.unit.isOcaml;
  const meanwhile = isForeign
    ? assumed(place, item, isOwn || !known ? program.prefix + name : name, external)
    : undefined;
  if (meanwhile && (isOwn || !known)) program.define('value', name, meanwhile);
  else if (meanwhile) program.scope.bind('value', name, meanwhile);
  if (!external)
    program.assumptions.set(name, { item, place: place.inner({ scope: place.scope.snapshot() }), meanwhile });
}

/** At the end of a structure: an assumption must not seem to be about a definition that amor reads for itself. */
export function refuseUnusedAssumptions({ assumptions, exports }: Structure): void {
  for (const [name, { item, meanwhile }] of assumptions) {
    const own = exports.get('value', name);
    if (own && own !== meanwhile) {
      reject('unused-signature', item.path.at, `\`${name}\` has a definition here, so its type cannot be assumed`, {
        hint: 'state it with `val`, and amor proves it',
      });
    }
    if (!meanwhile) {
      reject('unused-signature', item.path.at, `no \`external ${name}\` follows this assumption`, {
        hint: "name a library's function with its module, as in `assume val Str.split : …`",
      });
    }
  }
}
