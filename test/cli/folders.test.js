import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { ends, FALSE_CLAIM, MALFORMED, TRUE_CLAIM, workIn } from './examples.js';

const walk = (ticks) => `let rec walk = function [] -> () | _ :: rest -> Cost.tick ${ticks}; walk rest\n`;

const BOUNDED = {
  'amor.yaml': 'tick: Cost.tick\n',
  'dune-project': '(lang dune 3.0)\n',
  'shop/dune': '(library (name shop))\n',
  'shop/cost.ml': 'let tick (_ : int) = ()\n',
  'shop/util.ml': `${walk(1)}let twice xs = walk xs; walk xs\n`,
  'shop/util.mli': "val twice : 'a list -> unit\n",
  'bank/dune': '(library (name bank) (libraries shop))\n',
  'bank/util.ml': `open Shop\n${walk(10)}`,
  'bin/dune': '(executable (name main) (libraries shop bank))\n',
  'bin/main.ml': 'let both xs = Shop.Util.twice xs; Bank.Util.walk xs\n',
  '_build/default/bin/main.ml': MALFORMED,
  '_opam/lib/list.ml': MALFORMED,
  '.hidden/a.ml': MALFORMED,
};

const PARTLY_BOUNDED = {
  ...BOUNDED,
  'shop/hard.ml': 'let rec spin n = Cost.tick 1; spin (n + 1)\nlet caller n = spin n\nlet thing () = object end\n',
  'bin/user.ml': 'let far n = Shop.Hard.caller n\nlet farther n = far n\nlet other () = Shop.Hard.thing ()\n',
};

const occurrences = (text, part) => text.split(part).length - 1;

test('a folder is checked with no set-up, and one file of it gets the same bound', () => {
  const { folder, run } = workIn(BOUNDED);
  const { stdout } = ends(run(['check', '.']), 0);
  assert.match(stdout, /both : .*-\[12 \* length xs\]->/);
  assert.ok(stdout.endsWith('\n4 files: 4 of 4 definitions have a bound (100%)\n'), stdout);
  const alone = ends(run(['check', 'main.ml'], { cwd: join(folder, 'bin') }), 0).stdout;
  assert.match(alone, /both : .*-\[12 \* length xs\]->/);
  assert.not.match(alone, 'have a bound');
  assert.match(ends(run(['check', 'bin', '--jobs', '2', 'bank']), 0).stdout, '2 files: 2 of 2 definitions');
});

test('a cause is shown once, its callers point to it, and the summary counts them under it', () => {
  const { stdout, stderr } = ends(workIn(PARTLY_BOUNDED).run(['check', '.', '--quiet']), 1);
  assert.is(occurrences(stderr, ': error: '), 2, stderr);
  assert.match(stderr, /^shop\/hard.ml:1:\d+: error: found no bound/m);
  assert.match(stdout, /^unknown +farther : .* {2}\(\* see shop\/hard.ml:1 \*\)$/m);
  assert.equal(stdout.split('\n').slice(-5, -1), [
    '6 files: 4 of 10 definitions have a bound (40%)',
    'The commonest causes for the rest, with the definitions that each holds up:',
    '   4  amor found no bound, first at shop/hard.ml:1',
    '   2  amor does not model an object, first at shop/hard.ml:3',
  ]);
});

test('JSON has the summary too, and each claim keeps its own reason', () => {
  const { run } = workIn({ ...PARTLY_BOUNDED, 'bin/broken.ml': MALFORMED, 'false.amor': FALSE_CLAIM });
  const { claims, summary } = JSON.parse(ends(run(['check', '.', '--json']), 2).stdout);
  assert.is(claims.find(({ name }) => name === 'farther').message, '`farther` relies on `far`, which has no bound');
  const { causes, ...counts } = summary;
  assert.equal(counts, { files: 8, unchecked: ['bin/broken.ml'], definitions: 11, proved: 4, conditional: 0 });
  assert.equal(
    causes.map(({ message, definitions, first }) => [definitions, message, first.file]),
    [
      [4, 'amor found no bound', 'shop/hard.ml'],
      [2, 'amor does not model an object', 'shop/hard.ml'],
      [1, 'a written claim is false', 'false.amor'],
    ],
  );
});

test('prove mirrors the folder, and a certificate is stale once a name means another file', () => {
  const { folder, run } = workIn(BOUNDED);
  ends(run(['prove', '.', '-o', 'proofs']), 0);
  assert.ok(['shop', 'bank'].every((name) => existsSync(join(folder, 'proofs', name, 'util.cert.json'))));
  const verify = () => run(['verify', 'proofs/bin/main.cert.json', '--source', 'bin/main.ml']);
  assert.match(ends(verify(), 0).stdout, 'Bank.Util.walk');
  writeFileSync(join(folder, 'bank/bank.ml'), 'module Util = struct let walk _ = Shop.Cost.tick 99 end\n');
  ends(verify(), 1, 'it is not about bin/main.ml as it is now');
});

test('an amor.yaml chooses among the sources of a folder, and a folder with none is an error', () => {
  const files = { 'amor.yaml': 'sources: [src, "!src/draft.amor"]\n', 'src/a.amor': TRUE_CLAIM, 'empty/notes.txt': '' };
  const { run } = workIn({ ...files, 'src/draft.amor': FALSE_CLAIM });
  assert.match(ends(run(['check', 'src']), 0).stdout, '1 file: 1 of 1 definition has a bound');
  ends(run(['check', 'empty']), 2, 'empty: error: there is no .ml, .amor or .raml file in this folder');
  ends(run(['check', 'src', '--only', 'walk']), 2, '--only needs the file');
  ends(run(['prove', 'src', '-o', '-']), 2, 'for several files -o is a folder');
});

test.run();
