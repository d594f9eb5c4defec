import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { elaborate } from '../../src/elaborate/elaborate.js';
import { definitionsOf } from '../../src/kernel/certificate.js';
import { readCertificate } from '../../src/kernel/read/certificate.js';
import { open } from '../../src/kernel/terms/substitution.js';
import { variable } from '../../src/kernel/terms/terms.js';
import { arrowParts } from '../../src/kernel/terms/types.js';
import { RandomChoices, seededRandom } from '../../src/run/inputs/choices.js';
import { ValueMaker } from '../../src/run/inputs/generate.js';
import { TermEvaluator } from '../../src/run/terms/evaluate.js';
import { proveFile, statuses } from '../prove/support.js';
import { corpusFiles, corpusPath } from '../support/paths.js';
import { inferFile, typesOf } from './support.js';

const TRIALS = 120;
const LARGEST = 12;

/** The need of each arrow of `type` on generated arguments. Equal seeds give equal arguments at equal sorts. */
function needsOn(type, seed) {
  const choices = new RandomChoices(seededRandom(seed), seed % LARGEST);
  const values = new Map();
  const needs = [];
  for (let rest = type; rest.kind === 'arrow'; ) {
    const { argument, need, result } = arrowParts(rest);
    const x = variable(`x${values.size}`, argument);
    values.set(x, new ValueMaker().make(argument, choices.pick(1 + (seed % LARGEST)), choices));
    needs.push(new TermEvaluator().amount(open(need, [x]), values).exact);
    rest = open(result, [x]);
  }
  return needs;
}

for (const path of corpusFiles('infer')) {
  test(`${basename(path)} gets bounds no greater than those written, and its annotated form is proved`, async () => {
    const [, source, names] = /than (\S+) states: (.*)\. \*\)/.exec(readFileSync(path, 'utf8'));
    const inferred = readCertificate((await inferFile(path)).certificate).declarations.flatMap(definitionsOf);
    const { declarations } = elaborate(readFileSync(corpusPath(source), 'utf8'), { file: source });
    const written = declarations.flatMap(({ definitions }) => definitions ?? []);
    for (const name of names.split(', ')) {
      const [ours, theirs] = [inferred, written].map((all) => all.find((definition) => definition.name === name));
      for (let seed = 0; seed < TRIALS; seed++) {
        const [found, allowed] = [ours.type, theirs.signature.type].map((type) => needsOn(type, seed));
        assert.is(found.length, allowed.length);
        assert.ok(
          found.every((need, i) => need.compare(allowed[i]) <= 0),
          `${name} needs ${found}, not ${allowed}`,
        );
      }
    }
  });
}

test('records, modules and the List library get the costs that the comment states', async () => {
  const types = typesOf(await inferFile(corpusPath('ocaml/everyday.ml')));
  assert.match(types.overdue, '(invoices : invoice list) -[length invoices]->');
  assert.match(types.report, '(invoices : invoice list) -[length invoices + total lines_length invoices]->');
});

test("a file in RaML's dialect gets its bounds, and the cost of its main expression", async () => {
  const result = await proveFile(corpusPath('ocaml/raml_dialect.raml'));
  assert.match(typesOf(result).pad, '-[max 0 n]->');
  assert.match(typesOf(result).drop_zeros, '-[3 * length xs / 2');
  assert.is(result.claims.at(-1).cost, '21 / 2');
});

test('what has no bound gets a reason, and the rest of the file its bounds', async () => {
  const result = await proveFile(corpusPath('ocaml/partly_supported.ml'));
  assert.is(typesOf(result).count, "(xs : 'a list) -[length xs]-> int");
  assert.equal(Object.values(statuses(result)), ['proved', ...Array(4).fill('unsupported'), 'unknown']);
  const { message, diagnostic } = result.claims.at(-1);
  assert.match(message, 'no template pays for the call `collatz (if n mod 2 = 0 then n / 2 else 3 * n + 1)`');
  assert.equal([diagnostic.at.line, diagnostic.at.column], [18, 44]);
});

test.run();
