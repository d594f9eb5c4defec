// The families of features. generate/generator.js says what a family may have; a new one needs only a line here.

import { basics } from './basics.js';
import { collections } from './collections.js';
import { datatypes } from './datatypes.js';
import { failures } from './failures.js';
import { functions } from './functions.js';
import { functors } from './functors.js';
import { labels } from './labels.js';
import { lexical } from './lexical.js';
import { library } from './library.js';
import { modules } from './modules.js';
import { operators } from './operators.js';
import { patterns } from './patterns.js';
import { signatures } from './signatures.js';
import { streams } from './streams.js';
import { tags } from './tags.js';
import { ticks } from './ticks.js';

export const ALWAYS = { basics, functions };

export const OPTIONAL = {
  ticks,
  lexical,
  failures,
  patterns,
  datatypes,
  tags,
  labels,
  operators,
  modules,
  signatures,
  functors,
  library,
  collections,
  streams,
};
