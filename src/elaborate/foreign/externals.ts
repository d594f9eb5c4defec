import type { Item } from '../../syntax/tree.js';
import type { TypedType } from '../check/typed.js';
import { checkType } from '../claims/types.js';
import { NotModelled } from '../errors.js';
import { defineForwarder, excludeDefinitions, isNamedAsTick } from '../items/definitions.js';
import type { Structure } from '../items/structure.js';
import type { Entry } from '../scope/entries.js';
import { assumedFor } from './assumptions.js';
import { declareForeign } from './declare.js';
import { checkOpaque, functionFor, isOpaque } from './primitives.js';

type External = Item & { kind: 'external' };

/** An `external` is a `tick`, one of OCaml's own primitives, or what an `assume val` says. Any other is unsupported. */
export function elaborateExternal(structure: Structure, item: External): void {
  const value = meaningOf(structure, item);
  const isClaimed = structure.claims.has(item.name.text) && value.kind !== 'tick';
  structure.define('value', item.name.text, isClaimed ? defineForwarder(structure, item.name, value) : value);
}

function meaningOf(structure: Structure, item: External): Entry<'value'> {
  const { output, prefix, origin } = structure;
  const { name, primitive, at } = item;
  if (isNamedAsTick(structure, name.text) || (name.text === 'tick' && primitive === '%ignore')) return { kind: 'tick' };
  const checker = structure.checker('definition');
  const opaque = (declared: TypedType): Entry<'value'> => {
    checkOpaque(output, declared);
    return declareForeign(output, prefix + name.text, declared, { kind: 'external', primitive }, at);
  };
  // The prelude vouches that each of its own is free, and calls nothing.
  if (origin === 'prelude') return opaque(checkType(checker, item.type));

  const checked = structure.leniently(() => checkType(checker, item.type));
  const declared = checked instanceof NotModelled || checked.statesCost ? undefined : checked;
  const external = { primitive, type: declared?.type };
  const known =
    assumedFor(structure, name.text, external) ??
    (declared
      ? (functionFor(checker, primitive, declared.type) ?? (isOpaque(output, primitive, declared) && opaque(declared)))
      : undefined);
  if (known) return known;
  const what = primitive.startsWith('%') ? `the primitive \`${primitive}\` at this type` : 'external functions';
  const why = new NotModelled(at, `amor does not model ${what}`, {
    hint: `to say what it costs, write \`assume val ${name.text} : …\` before it`,
  });
  excludeDefinitions(structure, [name], why, item, true);
  return { kind: 'excluded', why, external };
}
