import type { Item } from '../../syntax/tree.js';
import { reject } from '../errors.js';
import { isNamedAsTick } from './definitions.js';
import type { Structure } from './structure.js';
import { excludeItem } from './unmodelled.js';

export function elaborateExternal(structure: Structure, item: Item & { kind: 'external' | 'assume' }): void {
  if (item.kind === 'assume') reject('syntax', item.at, 'amor assumes nothing');
  const { text } = item.name;
  if (isNamedAsTick(structure, text) || (text === 'tick' && item.primitive === '%ignore'))
    structure.define('value', text, { kind: 'tick' });
  else excludeItem(structure, item);
}
