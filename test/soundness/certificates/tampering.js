import { readFileSync } from 'node:fs';
import * as assert from 'uvu/assert';
import { elaborate } from '../../../src/elaborate/elaborate.js';
import { prove } from '../../../src/prove/prove.js';
import { definitionsIn } from '../../../src/run/machine/machine.js';
import { corpusFiles } from '../../support/paths.js';
import { brokenDefinition } from '../programs/oracle.js';
import { EFFECT_SOURCES } from './effect-sources.js';

const TRIALS = 70;
const BOUND = /-\[([^\]]*?)(\s*=>[^\]]*)?\]->/g;
const TICK = /\btick (\d+(?:\.\d+)?|\([^()]*\))/g;

/** Each pattern, with what to put for one match of it. */
const EDITS = [
  [BOUND, (need, left = '') => `-[(${need}) - 0.01${left}]->`],
  [BOUND, (need, left = '') => `-[0.99 * (${need})${left}]->`],
  [TICK, (amount) => `(tick ${amount}; tick 0.01)`],
];

/** The sources, each with one bound a little lower or one tick a little higher. */
function tamperedSources(sources) {
  return sources.flatMap((text) => {
    return EDITS.flatMap(([pattern, edit]) =>
      [...text.matchAll(pattern)].map((match) => {
        return text.slice(0, match.index) + edit(match[1], match[2]) + text.slice(match.index + match[0].length);
      }),
    );
  });
}

/** Takes one in every `stride` of them, from `first` on. What a run breaks must not be proved. */
export async function tamperWith(sources, first, stride) {
  const counts = { sources: 0, 'broken by a run': 0, proved: 0 };
  const options = { file: 'tampered.amor', solver: false, counterexamples: false };
  for (const text of tamperedSources(sources).filter((_, i) => i % stride === first % stride)) {
    const { outcome, diagnostics } = await prove(text, options);
    assert.is.not(outcome, 'malformed', `${diagnostics[0]?.message} in\n${text}`);
    const claims = definitionsIn(elaborate(text, options)).map((one) => ({ ...one, type: one.signature?.type }));
    const fault = brokenDefinition(claims, TRIALS);
    counts.sources++;
    if (fault) counts['broken by a run']++;
    if (outcome === 'proved') counts.proved++;
    assert.not(fault && outcome === 'proved', `${fault}, but this is proved:\n${text}`);
  }
  return counts;
}

export function tamperWithCorpus(first, stride) {
  const corpus = corpusFiles('paper', 'classic', 'growth').map((path) => readFileSync(path, 'utf8'));
  return tamperWith([...corpus, ...EFFECT_SOURCES], first, stride);
}
