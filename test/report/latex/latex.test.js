import { spawnSync } from 'node:child_process';
import { basename } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { temporaryFolder } from '../../support/folders.js';
import { corpusFiles } from '../../support/paths.js';
import { needing } from '../../support/tools.js';
import { certify, certifyCorpus, explained, HOSTILE, longProgram, withOpenCondition } from '../support.js';

const latexOf = (certificate) => explained(certificate, { format: 'latex' });
const bodyOf = (document) => /\\begin\{document\}(.*)\\end\{document\}\n$/s.exec(document)[1];

/** Compiles several reports as one document, since starting TeX is most of the work. */
function assertFits(documents) {
  const [preamble] = documents[0].split('\\begin{document}');
  const whole = `${preamble}\\begin{document}${documents.map(bodyOf).join('\\clearpage')}\\end{document}`;
  const options = { cwd: temporaryFolder({ 'proof.tex': whole }), encoding: 'utf8' };
  const flags = ['-no-shell-escape', '-interaction=nonstopmode', '-halt-on-error', '-draftmode'];
  const { status, stdout } = spawnSync('pdflatex', [...flags, 'proof.tex'], options);
  assert.is(status, 0, stdout.slice(-1500));
  assert.equal(stdout.match(/Overfull.*|Shrinking.*|Missing character.*/g), null);
}

test('trees are in the notation of the paper, with one rule for each step', async () => {
  const certificate = await certifyCorpus('paper/append.amor');
  const body = bodyOf(latexOf(certificate)).replaceAll('\\allowbreak ', '');
  assert.is(body.match(/\\(last)?step\{/g).length, JSON.parse(certificate).steps.length);
  assert.match(body, '\\mathsf{matd}(\\mathit{xs}, \\cdots)');
  assert.match(body, ')_{[\\mathit{length}(\\mathit{xs}) \\rightarrow 0]}');
  assert.match(latexOf(withOpenCondition(certificate)), '\\text{(open)}');
});

test('each name in a tree is defined, once', async () => {
  const sections = bodyOf(latexOf(await certifyCorpus('growth/merge_sort.amor'))).split('\\subsection*');
  for (const section of sections.slice(2)) {
    const used = new Set(section.match(/(\\mathcal\{D\}|\\(Gamma|Omega|Delta|varphi)|\b[Tfte])_\{[1-9]\d*\}/g));
    const defined = [...section.matchAll(/\$(\S+) \\triangleq|\\tree\{(\S+?\d\})\}/g)].map(([, a, b]) => a ?? b);
    assert.equal(defined.sort(), [...used].sort());
  }
});

test("the user's text is never a command", async () => {
  const body = bodyOf(latexOf(await certify(HOSTILE)));
  assert.not.match(body, /\\input|\^\^|%(?!\n)(?<!\\%)/);
  assert.not.match(body, /[^\n -~]/);
});

needing(test, 'pdflatex')('the paper corpus compiles, and every tree fits the page as it is', async () => {
  const names = corpusFiles('paper').map((path) => `paper/${basename(path)}`);
  const documents = [];
  for (const name of names) documents.push(latexOf(await certifyCorpus(name)));
  assertFits(documents);
});

needing(test, 'pdflatex')('so do awkward names, long names, a long proof and a wide match', async () => {
  const name = 'w'.repeat(150);
  const tags = Array.from({ length: 30 }, (_, i) => `C${i}`);
  const sources = [
    HOSTILE,
    longProgram(20),
    `val ${name} : (${name}x : int list) -[length ${name}x]-> int list\nlet ${name} ${name}y = ${name}y`,
    `type t = ${tags.join(' | ')}\nval f : t -[1]-> int\nlet f = function ${tags.map((tag) => `${tag} -> 1`).join(' | ')}`,
  ];
  const documents = [latexOf(await certifyCorpus('classic/awkward_names.amor'))];
  for (const source of sources) documents.push(latexOf(await certify(source)));
  assertFits(documents);
});

test.run();
