import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { parse } from '../../src/syntax/parse.js';
import { needing } from '../support/tools.js';
import { outline } from './outline.js';

const OPERATORS = '+ - * / mod lsl land ** @ ^ :: = <> < >= == != && || |> @@ +. *. , := ; $ %% &'.split(' ');
const PATTERNS = ['x', 'A | B', 'a :: b :: c', 'a, C b :: c as d', 'A as a | B, _'];

/** Text with few brackets, so that precedence decides what it means. */
const { text } = fc.letrec((tie) => {
  const [part, pattern] = [tie('text'), fc.constantFrom(...PATTERNS)];
  const form = (words, ...parts) =>
    fc.tuple(...parts).map((texts) => texts.reduce((all, each, index) => all + each + words[index + 1], words[0]));
  const infix = form`${part} ${fc.constantFrom(...OPERATORS)} ${part}`;
  return {
    text: fc.oneof(
      { maxDepth: 4, depthSize: 'xlarge' },
      fc.constantFrom('a', 'f b', 'C c', '!d.e', 'g !h i.j', 'assert k'),
      { arbitrary: infix, weight: 8 },
      form`- ${part}`,
      form`(${part})`,
      form`if a then (${part}) else ${part}`,
      form`if ${part} then ${part}`,
      form`let x = ${part} in ${part}`,
      form`fun x -> ${part}`,
      form`match ${part} with ${pattern} -> ${part} | _ -> ${part}`,
    ),
  };
});

/** Brackets change how chains are flattened but not what they mean, so both trees are made binary. */
function binary(node) {
  if (Array.isArray(node)) return node.map(binary);
  if (typeof node !== 'object') return node;
  const parts = Object.fromEntries(Object.entries(node).map(([key, value]) => [key, binary(value)]));
  const { kind, operands, operators } = parts;
  const pair = (left, right, index) => ({ left, operator: operators[index], right });
  const nest = (heads, last) => heads.reduceRight((rest, head) => ({ kind, head, rest }), last);
  if (kind === 'infix' && parts.groups === 'left') return operands.reduce((a, b, index) => pair(a, b, index - 1));
  if (kind === 'infix') return operands.reduceRight((b, a, index) => pair(a, b, index));
  if (kind === 'list') return nest(parts.elements, parts.tail);
  if (kind === 'block') return nest(parts.statements, parts.result);
  if (kind === 'fun') return nest(parts.parameters, parts.body);
  if (kind === 'if') return nest(parts.branches, parts.otherwise);
  return kind === 'or' ? parts.alternatives.reduce((left, right) => ({ kind, left, right })) : parts;
}

needing(test, 'ocamlc')('expressions are grouped as OCaml groups them', () => {
  const lines = fc.sample(text, { seed: 1, numRuns: 1500 }).map((line) => `let v = ${line}`);
  const folder = mkdtempSync(join(tmpdir(), 'amor-'));
  writeFileSync(join(folder, 'a.ml'), lines.join('\n'));
  // OCaml prints what it has parsed with brackets around nearly every operand.
  const options = { cwd: folder, encoding: 'utf8' };
  const { status, stderr } = spawnSync('ocamlc', ['-stop-after', 'parsing', '-dsource', '-c', 'a.ml'], options);
  rmSync(folder, { recursive: true });
  assert.is(status, 0, stderr);
  const [ours, theirs] = [lines.join('\n'), stderr].map((source) =>
    parse(source, 'a.ml').items.map(binary).map(outline),
  );
  for (const [index, line] of lines.entries()) assert.is(ours[index], theirs[index], line);
});

test.run();
