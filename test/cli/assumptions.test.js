import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { amorVerify } from '../support/cli.js';
import { needing } from '../support/tools.js';
import { ends, workIn } from './examples.js';

const ASSUMPTION = 'assume val Zip.pack : (s : string) -[String.length s]-> int';
const { folder, run } = workIn({
  'amor.yaml': 'assume: foreign.amor\n',
  'foreign.amor': ASSUMPTION,
  'a.amor': 'let pack s = Zip.pack s\nlet other () = tick 1\n',
});

test('`prove` lists the assumptions, and --trust-solver does not discharge them', () => {
  assert.is(
    ends(run(['prove', '--trust-solver']), 3).stdout,
    `conditional  pack : (s : string) -[String.length s]-> int  (* assuming Zip.pack *)
               (* O(n), n = String.length s *)
proved       other : unit -[1]-> unit
a.amor: 1 proved, 1 conditional; wrote a.cert.json
  ${ASSUMPTION}\n`,
  );
});

test('both verifiers list them, also with -q, and so does each explanation', () => {
  const verdict = /^a\.cert\.json: conditional on 1 assumption \(.*\n {2}(.*)\n$/;
  for (const result of [run(['verify', '-q']), amorVerify(['-q', 'a.cert.json'], { cwd: folder })])
    assert.is(verdict.exec(ends(result, 3).stdout)?.[1], ASSUMPTION);
  for (const format of ['text', 'html', 'latex'])
    assert.match(
      ends(run(['explain', 'a.cert.json', '--format', format]), 3).stdout,
      /believed,\s+and\s+not\s+checked.*Zip\.pack/s,
    );
});

needing(test, 'z3')('a solver does not discharge them', () => {
  assert.match(ends(run(['verify', '-q', '--solver', 'z3']), 3).stdout, 'conditional on 1 assumption (');
});

test('a changed or missing file of assumptions is noticed', () => {
  const path = join(folder, 'foreign.amor');
  writeFileSync(path, readFileSync(path, 'utf8').replace('s]', 's + 1]'));
  ends(run(['verify']), 1, 'the source lacks, or does not use, what it assumes of `Zip.pack`');
  writeFileSync(join(folder, 'amor.yaml'), 'assume: [foreign.amor, gone.amor]\n');
  ends(run(['check']), 2, 'amor.yaml:1:24: error: there is no file gone.amor');
});

test.run();
