import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { prove } from '../../src/prove/prove.js';
import { exportConditions } from '../../src/smt/export.js';
import { EFFECT_SOURCES } from '../soundness/certificates/effect-sources.js';
import { corpusFiles } from '../support/paths.js';

/** The side conditions of a source, those that fail among them. */
export async function conditionsOf(text, file = 'test.amor') {
  const { certificate, draft } = await prove(text, { file, draft: true, solver: false });
  const { verdict, files } = exportConditions(certificate ?? draft);
  if (verdict.message) throw new Error(`${file}: ${verdict.message}`);
  return files.map((exported) => ({ ...exported, source: basename(file) }));
}

/** `state` is no folder, but the small programs with cells, loops and handlers. */
export async function conditionsIn(folder) {
  const conditions = [];
  if (folder === 'state') {
    for (const text of EFFECT_SOURCES) conditions.push(...(await conditionsOf(text)));
    return conditions;
  }
  for (const path of corpusFiles(folder)) conditions.push(...(await conditionsOf(readFileSync(path, 'utf8'), path)));
  return conditions;
}
