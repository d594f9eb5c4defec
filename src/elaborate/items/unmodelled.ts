import type { Span } from '../../syntax/diagnostic.js';
import type { Item, ModuleExpression, Name, WrittenClaim } from '../../syntax/tree.js';
import { boundNames, namesDefinedBy } from '../../syntax/walk.js';
import { NotModelled } from '../errors.js';
import { seal } from '../modules/sealing.js';
import type { Output } from '../output.js';
import { Namespace } from '../scope/namespace.js';
import { excludeDefinitions, noteUnmodelledWork, UNNAMED } from './definitions.js';
import type { Structure } from './structure.js';

/** What amor does not model still defines names, which hide others, and each of its definitions still gets a verdict. */

type Of<Kind> = Item & { kind: Kind };

function listModule(structure: Structure, module: ModuleExpression, why: NotModelled): void {
  if (module.kind === 'structure') for (const item of module.items) listItem(structure, item, why);
  else if (module.kind === 'sealed') listModule(structure, module.module, why);
  else if (module.kind === 'functor') listModule(structure, module.body, why);
  else if (module.kind === 'application')
    for (const part of [module.functor, ...module.arguments]) listModule(structure, part, why);
}

/** Calls each definition in `item` unsupported. */
function listItem(structure: Structure, item: Item, why: NotModelled): void {
  const main: Name = { text: UNNAMED.main, at: item.at };
  if (item.kind === 'val') structure.claims.set(item.name.text, { written: item, stated: why });
  else if (item.kind === 'claims') for (const inner of item.items) listItem(structure, inner, why);
  else if (item.kind === 'extension' && item.item) listItem(structure, item.item, why);
  else if (item.kind === 'open' || item.kind === 'include') listModule(structure.submodule('_'), item.module, why);
  else if (item.kind === 'module' || item.kind === 'recursive-modules') {
    for (const { name, body } of item.kind === 'module' ? [item] : item.modules)
      listModule(structure.submodule(name.text), body, why);
  } else if (item.kind === 'let') {
    const names = item.bindings.flatMap(({ pattern }) => boundNames(pattern));
    excludeDefinitions(structure, names.length > 0 ? names : [main], why, item);
  } else if (item.kind === 'class' && !item.isType) excludeDefinitions(structure, item.names, why, item);
  else if (item.kind === 'external' || item.kind === 'expression')
    excludeDefinitions(structure, [item.kind === 'external' ? item.name : main], why, item);
}

/** A class, an extension of a type, or an item for a preprocessor. */
export function excludeItem(structure: Structure, item: Of<'class' | 'type-extension' | 'extension'>): void {
  const what = {
    class: 'a class',
    'type-extension': 'an extension of a type',
    extension: 'a syntax extension',
  };
  const why = new NotModelled(item.at, `amor does not model ${what[item.kind]}`);
  listItem(structure, item, why);
  const defining = item.kind === 'extension' ? item.item : item;
  for (const [space, { text }] of defining ? namesDefinedBy(defining) : []) {
    if (space === 'type') structure.define('type', text, { kind: 'opaque', name: structure.prefix + text });
    else structure.exclude(space, text, why);
  }
  if (item.kind !== 'extension') return;
  noteUnmodelledWork(structure, why);
  if (defining?.kind === 'open' || defining?.kind === 'include')
    openUnknown(structure, 'a syntax extension', why, defining.kind === 'include');
  else mayDefineMore(structure);
}

export function openUnknown(structure: Structure, name: string, why: NotModelled, isIncluded: boolean): void {
  const unknown = structure.output.unknownModule(name, why).opened(why.reason.at);
  structure.scope.open(unknown);
  if (isIncluded) structure.exports.include(unknown);
}

/** From here on, a name that is not defined may be one that a preprocessor defines. */
function mayDefineMore({ scope, exports }: Structure): void {
  if (!scope.incomplete) scope.open(Object.assign(new Namespace(), { incomplete: true }));
  exports.incomplete = true;
}

/** The functions that the common derivers define for a type named `t`, by the words that ask for them. */
const DERIVED: Record<string, string[] | undefined> = {
  compare: ['compare'],
  ord: ['compare'],
  equal: ['equal'],
  eq: ['equal'],
  enum: ['min', 'max'],
};

export function excludeDerived(structure: Structure, { declarations, derived = [], at }: Of<'type'>): void {
  if (derived.length === 0) return;
  mayDefineMore(structure);
  const why = new NotModelled(at, 'amor does not model derived functions');
  const names = declarations.some(({ name }) => name.text === 't')
    ? derived.flatMap((word) => (Object.hasOwn(DERIVED, word) && DERIVED[word]) || [])
    : [];
  for (const name of names) structure.exclude('value', name, why);
}

/** Their signatures still say which names they have. */
export function excludeRecursiveModules(structure: Structure, item: Of<'recursive-modules'>): void {
  const why = new NotModelled(item.at, 'amor does not model a recursive module');
  listItem(structure, item, why);
  for (const { name } of item.modules)
    structure.define('module', name.text, structure.output.unknownModule(structure.prefix + name.text, why));
  for (const { name, body } of item.modules) {
    if (body.kind === 'sealed')
      structure.define(
        'module',
        name.text,
        seal(structure.submodule(name.text), { kind: 'excluded', why }, body.signature),
      );
  }
}

/** Calls those of `claims` unsupported that nothing else has taken up. */
export function judgeRemaining(output: Output, claims: readonly WrittenClaim[]): void {
  const unsupported = output.declarations.flatMap((each) =>
    each.kind === 'unsupported' ? each.definition.itemAt : [],
  );
  for (const claim of claims.filter((each) => !output.judged.has(each))) {
    const { at } = claim;
    const isAround = ({ file, line, endLine }: Span): boolean =>
      file === at.file && line <= at.line && at.line <= endLine;
    if (claim.kind === 'steps' && unsupported.some(isAround)) continue;
    const [name, what, hint] =
      claim.kind === 'steps'
        ? [{ text: '_', at }, 'take proof steps', 'put them on the whole call, branch or body that needs them']
        : [
            claim.name,
            `check the claim of \`${claim.name.text}\``,
            'state it before the definition, or in a signature that is written on its structure',
          ];
    const { reason } = new NotModelled(at, `amor cannot ${what} in this place`, { hint });
    const definition = {
      name: output.names.value.fresh(name.text),
      displayName: name.text,
      at: name.at,
      itemAt: at,
      reason,
    };
    output.declarations.push({ kind: 'unsupported', definition: { ...definition, origin: 'file', isClaimed: true } });
  }
}
