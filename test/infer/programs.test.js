import { readdirSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { test } from 'uvu';
import { matchSnapshot } from '../support/snapshots.js';
import { inferFile } from './support.js';

const folder = new URL('programs/', import.meta.url);

for (const name of readdirSync(folder).sort()) {
  test(`${name} gets its bounds, and its annotated form is proved`, async () => {
    const { derivedMeasures, claims } = await inferFile(fileURLToPath(new URL(name, folder)));
    const lines = [...derivedMeasures, ...claims.map((claim) => `val ${claim.name} : ${claim.type}`)];
    matchSnapshot(import.meta.url, name.replace('.ml', ''), `${lines.join('\n')}\n`);
  });
}

test.run();
