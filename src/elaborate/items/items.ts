import type { Item } from '../../syntax/tree.js';
import { namesDefinedBy } from '../../syntax/walk.js';
import { suggestion } from '../check/lookup.js';
import { membersOf } from '../check/opening.js';
import { elaborateLemma } from '../claims/lemmas.js';
import { elaborateMeasures } from '../claims/measures.js';
import { blaming, NotModelled, reject } from '../errors.js';
import { elaborateAssumption, refuseUnusedAssumptions } from '../foreign/assumptions.js';
import { elaborateExternal } from '../foreign/externals.js';
import { type Interface, InterfaceClaims } from '../modules/interface-claims.js';
import { elaborateModule } from '../modules/modules.js';
import { forClaimsOnly } from '../scope/namespace.js';
import { UnknownModule } from '../scope/unknown.js';
import { elaborateTypes } from './datatypes.js';
import { defineUnnamed, elaborateLet, excludeDefinitions, UNNAMED } from './definitions.js';
import { defineException } from './exceptions.js';
import type { Structure } from './structure.js';
import { excludeDerived, excludeItem, excludeRecursiveModules, openUnknown } from './unmodelled.js';
import { elaborateVal } from './vals.js';

type Of<Kind> = Item & { kind: Kind };

/** The toplevel's directives that read a source. */
const LOADS_SOURCE = ['use', 'use_output', 'mod_use'];

function openModule(structure: Structure, { kind, module: written, at }: Of<'open' | 'include'>): void {
  const module = elaborateModule(structure.submodule('_'), written, true);
  const members = membersOf(structure.output, module, written, at);
  if (members instanceof UnknownModule) {
    const { message } = (module as UnknownModule).why;
    const notes = ['it may define any name, so what uses a name from before this line is unsupported'];
    structure.unit.warn?.({ severity: 'warning', code: 'unsupported', at: written.at, message, notes });
  }
  structure.scope.open(members);
  if (kind === 'include') structure.exports.include(members);
}

function defineModule(structure: Structure, item: Of<'module'>, interfaces: Interface[]): void {
  const inside = structure.submodule(item.name.text);
  const module = elaborateModule(inside, item.body, false, interfaces);
  // `(val e)` evaluates an expression, which must not go without a verdict.
  if (item.body.kind === 'unsupported' && module.kind === 'excluded')
    excludeDefinitions(inside, [{ ...item.name, text: UNNAMED.main }], module.why, item);
  structure.define('module', item.name.text, module);
}

/** OCaml ignores an attribute, so only claims see what it declares. */
export function elaborateAttribute(structure: Structure, items: readonly Item[]): void {
  const inside = Object.assign(structure.inner({ inAttribute: true }), {
    claims: structure.claims,
    lemmas: structure.lemmas,
    program: structure.program,
  });
  for (const item of items) {
    const [, claimed] =
      (item.kind === 'let' && namesDefinedBy(item).find(([, { text }]) => structure.claims.has(text))) || [];
    if (claimed) {
      const hint = 'put the definition after the attribute, where OCaml compiles it';
      reject(
        'misplaced-definition',
        claimed.at,
        `the claim of \`${claimed.text}\` would be about code that OCaml never runs`,
        { hint },
      );
    }
    blaming(item.at, () => elaborateItem(inside, item));
  }
  if (items.every(({ kind }) => kind === 'val' || kind === 'lemma' || kind === 'assume')) return;
  structure.scope.open(...inside.scope.since(structure.scope).map(forClaimsOnly));
  structure.exports.include(forClaimsOnly(inside.exports));
}

function elaborateMain(structure: Structure, { expression: value, at }: Of<'expression'>): void {
  if (!structure.surroundings.local) defineUnnamed(structure, 'main', value, at);
  else
    elaborateLet(structure, {
      kind: 'let',
      recursive: false,
      bindings: [{ pattern: { kind: 'wildcard', at }, value, at }],
      at,
    });
}

function followDirective(structure: Structure, { name, at }: Of<'directive'>): void {
  const why = new NotModelled(at, 'amor does not model a toplevel directive');
  if (LOADS_SOURCE.includes(name.text)) openUnknown(structure, `#${name.text}`, why, true);
}

type Elaborate<Kind> = (structure: Structure, item: Of<Kind>, interfaces: Interface[]) => void;

const elaborators = (): { [Kind in Item['kind']]: Elaborate<Kind> } => ({
  let: elaborateLet,
  val: elaborateVal,
  type: (structure, item) => {
    elaborateTypes(structure, item);
    excludeDerived(structure, item);
  },
  measure: elaborateMeasures,
  lemma: elaborateLemma,
  claims: (structure, { items }) => elaborateAttribute(structure, items),
  expression: elaborateMain,
  external: elaborateExternal,
  assume: elaborateAssumption,
  exception: defineException,
  module: defineModule,
  'module-type': (structure, { name, signature }) =>
    structure.define('signature', name.text, { kind: 'signature', written: signature, ...structure.here() }),
  'recursive-modules': excludeRecursiveModules,
  open: openModule,
  include: openModule,
  directive: followDirective,
  class: excludeItem,
  'type-extension': excludeItem,
  extension: excludeItem,
});

/** `interfaces` are the signatures that have claims about the item, which is then a module. */
export function elaborateItem(structure: Structure, item: Item, interfaces: Interface[] = []): void {
  (elaborators()[item.kind] as Elaborate<Item['kind']>)(structure, item, interfaces);
}

export function elaborateItems(
  structure: Structure,
  items: readonly Item[],
  interfaces: readonly Interface[] = [],
): void {
  const promised = interfaces.length > 0 ? new InterfaceClaims(structure, items, interfaces) : undefined;
  for (const [index, item] of items.entries())
    blaming(item.at, () => elaborateItem(structure, item, promised?.before(index)));
  refuseUnusedClaims(structure);
  promised?.finish();
  refuseUnusedClaims(structure);
  refuseUnusedAssumptions(structure);
}

function refuseUnusedClaims({ claims, exports }: Structure): void {
  for (const [name, { written }] of claims) {
    const isEarlier = exports.get('value', name) !== undefined;
    const details = isEarlier
      ? { hint: 'a `val` goes before its definition' }
      : suggestion(name, exports.names('value'));
    reject('unused-signature', written.name.at, `no definition of \`${name}\` follows this \`val\``, details);
  }
}
