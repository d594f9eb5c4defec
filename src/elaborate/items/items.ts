import type { Item, ModuleExpression, Name } from '../../syntax/tree.js';
import { suggestion } from '../check/lookup.js';
import { checkException } from '../check/statements.js';
import { elaborateLemma } from '../claims/lemmas.js';
import { elaborateMeasures } from '../claims/measures.js';
import { blaming, modelled, NotModelled, notModelled, reject } from '../errors.js';
import { namedModule, openIn, sealedIf } from '../modules/modules.js';
import { type Entry, Namespace, type Space } from '../modules/scope.js';
import { elaborateTypes } from './datatypes.js';
import { defineUnnamed, elaborateExternal, elaborateLet, elaborateVal } from './definitions.js';
import type { Structure } from './structure.js';

/** Defines `name` as what `task` gives, or as something that amor does not model. */
function define<S extends Space>(structure: Structure, space: S, name: Name, task: () => Entry<S>): void {
  const entry = modelled(task);
  if (entry instanceof NotModelled) structure.exclude(space, name.text, entry);
  else structure.define(space, name.text, entry);
}

function elaborateModule(structure: Structure, module: ModuleExpression, name: string, opening: boolean): Namespace {
  if (module.kind !== 'structure') return namedModule(structure.checker('definition'), module, opening);
  const inner = structure.submodule(name);
  elaborateItems(inner, module.items);
  return sealedIf(module, inner.exports);
}

/** After an unknown module has been opened, a name that is not defined may be one of its members. */
function openModule(
  structure: Structure,
  { kind, module: written }: Extract<Item, { kind: 'open' | 'include' }>,
): void {
  let module = modelled(() => elaborateModule(structure, written, '_', true));
  if (module instanceof NotModelled) {
    const notes = ['a definition that uses a name which is not defined elsewhere is unsupported'];
    structure.unit.warn?.({ ...module.reason, severity: 'warning', notes });
    module = Object.assign(new Namespace(), { incomplete: true });
  }
  openIn(structure.scope, module, written.at);
  if (kind === 'include') structure.exports.include(module);
}

export function elaborateItem(structure: Structure, item: Item): void {
  switch (item.kind) {
    case 'let':
      elaborateLet(structure, item);
      break;
    case 'val':
      elaborateVal(structure, item);
      break;
    case 'type':
      elaborateTypes(structure, item);
      break;
    case 'measure':
      elaborateMeasures(structure, item);
      break;
    case 'lemma':
      elaborateLemma(structure, item);
      break;
    case 'expression':
      defineUnnamed(structure, 'main', item.expression, item.at);
      break;
    case 'external':
      elaborateExternal(structure, item);
      break;
    case 'exception':
      define(structure, 'constructor', item.declaration.name, () => checkException(structure.checker('type'), item));
      break;
    case 'module':
      define(structure, 'module', item.name, () => elaborateModule(structure, item.body, item.name.text, false));
      break;
    case 'unsupported':
      for (const name of item.constructors) define(structure, 'constructor', name, () => notModelled(item));
      break;
    default:
      openModule(structure, item);
  }
}

export function elaborateItems(structure: Structure, items: readonly Item[]): void {
  for (const item of items) blaming(item.at, () => elaborateItem(structure, item));
  for (const [name, { nameAt }] of structure.claims) {
    const isEarlier = structure.exports.get('value', name) !== undefined;
    const details = isEarlier
      ? { hint: 'a `val` goes before its definition' }
      : suggestion(name, structure.exports.names('value'));
    reject('unused-signature', nameAt, `no definition of \`${name}\` follows this \`val\``, details);
  }
}
