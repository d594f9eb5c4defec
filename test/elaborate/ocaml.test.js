import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { execute } from '../support/cli.js';
import { needing } from '../support/tools.js';
import { assertAgreement } from './agreement.js';
import { definitionsOf, elaborated, unsupportedOf } from './support.js';

const withOcaml = needing(test, 'ocaml', 'ocamlc');

withOcaml('records, modules, patterns, operators and the prelude mean what they mean in OCaml', () => {
  assertAgreement(readFileSync(new URL('programs/features.ml', import.meta.url), 'utf8'));
});

withOcaml('random matches pick the case that OCaml picks', () => {
  const tree = (leaves, ...more) =>
    fc.letrec((tie) => ({
      tree: fc.oneof(
        { maxDepth: 3, depthSize: 'medium' },
        leaves,
        tie('tree').map((part) => `B (${part})`),
        fc.tuple(tie('tree'), fc.constantFrom('true', 'false'), tie('tree')).map((parts) => `C (${parts})`),
        ...more.map((form) => form(tie('tree'))),
      ),
    })).tree;
  const values = tree(fc.constantFrom('A', 'N 0', 'N 1', 'N 2'));
  const alternatives = (part) => fc.tuple(part, part).map(([a, b]) => `(${a} | ${b})`);
  const patterns = tree(fc.constantFrom('_', '_', '_', 'A', 'N 0', 'N (1 | 2)', 'N _'), alternatives);
  const row = fc.tuple(patterns, patterns, fc.constantFrom('', '', '', 'when x = A', 'when x <> b'));
  const matches = fc.sample(fc.array(row, { minLength: 2, maxLength: 6 }), { numRuns: 40, seed: 1 }).map((rows) => {
    const cases = rows.map(([left, right, guard], i) => `| (${left} as x), ${right} ${guard} -> ${i}`);
    return `(fun (a, b) -> match a, b with ${cases.join(' ')} | _ -> -1)`;
  });
  const inputs = fc.sample(fc.tuple(values, values), { numRuns: 40, seed: 2 }).map((pair) => `(${pair})`);
  assertAgreement(`type t = A | B of t | C of t * bool * t | N of int
let inputs = [${inputs.join('; ')}]
let result_cases = List.map (fun f -> List.map f inputs) [${matches.join(';\n')}]`);
});

withOcaml("OCaml's own list.ml is read unchanged", () => {
  const file = join(execute('ocamlc', ['-where']).stdout.trim(), 'list.ml');
  const program = elaborated(readFileSync(file, 'utf8'), { file, metric: 'calls' });
  assert.ok(definitionsOf(program).filter(({ origin }) => origin === 'file').length >= 60);
  for (const { reason } of unsupportedOf(program)) assert.match(reason.message, /`(Sys|Seq)\b/);
});

test.run();
