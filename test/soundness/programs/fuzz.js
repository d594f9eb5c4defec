import fc from 'fast-check';
import * as assert from 'uvu/assert';
import { readCertificate } from '../../../src/kernel/read/certificate.js';
import { prove } from '../../../src/prove/prove.js';
import { diced } from '../dice.js';
import { claimFor } from './claims.js';
import { program } from './generate.js';
import { brokenStatement } from './oracle.js';

const TRIALS = 28;

/** A generated program. Three in four state their claims, and the others leave them to inference. */
export const claimedPrograms = diced(400, (dice) => {
  const stated = !dice.oneIn(4);
  const made = program(dice, { stated });
  const claim = stated ? claimFor(made, dice) : { text: '', isFalse: false };
  const source = made.before + claim.text + made.main;
  return { source, stated, isFalse: claim.isFalse, counterexamples: dice.oneIn(50), toString: () => `\n${source}` };
});

/** Proves `count` generated programs, and runs each that is proved against its certificate's statement. */
export async function fuzzPrograms(seed, count, programs = claimedPrograms) {
  const counts = { programs: 0, proved: 0, 'of them inferred': 0, 'known to be false': 0 };
  const isSound = async ({ source, stated, isFalse, counterexamples }) => {
    const result = await prove(source, { file: 'generated.amor', solver: false, counterexamples });
    assert.is.not(result.outcome, 'malformed', result.diagnostics[0]?.message);
    counts.programs++;
    if (isFalse) counts['known to be false']++;
    if (result.outcome !== 'proved') return;
    counts.proved++;
    if (!stated) counts['of them inferred']++;
    assert.not(isFalse, 'a claim that a run breaks is proved');
    assert.is(brokenStatement(readCertificate(result.certificate), TRIALS), undefined);
  };
  await fc.assert(fc.asyncProperty(programs, isSound), { seed, numRuns: count });
  return counts;
}
