import { checkExternal } from '../../kernel/rules/externals.js';
import type { Item } from '../../syntax/tree.js';
import { checkType } from '../claims/types.js';
import { reject } from '../errors.js';
import { declareForeign } from '../foreign/declare.js';
import { variablesOf } from '../types/ml-types.js';
import { isNamedAsTick } from './definitions.js';
import type { Structure } from './structure.js';
import { excludeItem } from './unmodelled.js';

type External = Item & { kind: 'external' };

/** In the prelude, an `external` is free, and may give any value of its type or raise. */
function defineOpaque(structure: Structure, { name, type, primitive, at }: External): void {
  const { output, prefix } = structure;
  const stated = checkType(structure.checker('definition'), type);
  const frame = output.frame();
  frame.generalising(variablesOf(stated.type), () => checkExternal(frame.sort(stated.type)));
  structure.define(
    'value',
    name.text,
    declareForeign(output, prefix + name.text, stated, { kind: 'external', primitive }, at),
  );
}

export function elaborateExternal(structure: Structure, item: Item & { kind: 'external' | 'assume' }): void {
  if (item.kind === 'assume') reject('syntax', item.at, 'amor assumes nothing');
  const { text } = item.name;
  if (isNamedAsTick(structure, text) || (text === 'tick' && item.primitive === '%ignore'))
    structure.define('value', text, { kind: 'tick' });
  else if (structure.origin === 'prelude') defineOpaque(structure, item);
  else excludeItem(structure, item);
}
