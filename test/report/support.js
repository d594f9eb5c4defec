import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import * as assert from 'uvu/assert';
import { prove } from '../../src/prove/prove.js';
import { explainCertificate } from '../../src/report/explain.js';
import { temporaryFolder } from '../support/folders.js';
import { corpusPath } from '../support/paths.js';
import { findTool } from '../support/tools.js';

export async function certify(source, options = {}) {
  const result = await prove(source, { file: 'example.amor', solver: false, ...options });
  assert.is(
    result.outcome,
    'proved',
    JSON.stringify([result.diagnostics, result.claims.map((claim) => claim.message)]),
  );
  return result.certificate;
}

export const certifyCorpus = (name) => certify(readFileSync(corpusPath(name), 'utf8'), { file: name });

export function explained(certificate, options) {
  const { output, message } = explainCertificate(certificate, options);
  assert.type(output, 'string', message);
  return output;
}

/** The certificate after `change` has been at its JSON. */
export function edited(certificate, change) {
  const json = JSON.parse(certificate);
  change(json);
  return JSON.stringify(json);
}

/** The certificate with its first witness taken away. */
export function withOpenCondition(certificate) {
  return edited(certificate, ({ steps }) => {
    steps.find(({ rule, witnesses }) => rule === 'TTickp' && witnesses).witnesses[0] = { open: [] };
  });
}

/** A function of `count` statements, each a tick and a `let`. */
export function longProgram(count) {
  const lines = Array.from({ length: count }, (_, i) => `  tick 1; let x${i + 1} = x${i} + 1 in`);
  return `val long : int -[${count}]-> int\nlet long x0 =\n${lines.join('\n')}\n  x${count}\n`;
}

/** Names, a comment and strings that mean something to a terminal, to HTML, to a template or to TeX. */
export const HOSTILE = String.raw`(* </script><script>window.broken = 1</script> <!-- {{data}} $& \end{document} ${'\x1b'}[2J ${'\u202e'} é 漢 *)
val ( <$%&^~> ) : (__proto__ : int) -> (a_b' : int | a_b' > __proto__) -[1]-> int
let ( <$%&^~> ) constructor to_string' = tick 1; constructor + to_string'

val say : bool -[1]-> string
let say b = tick 1; if b then "<img src=x onerror=alert(1)>" else failwith "\\input{x} }$ %#^^M é"
`;

export async function launchBrowser() {
  const { chromium } = await import('playwright-core');
  const quiet = ['no-first-run', 'disable-background-networking', 'disable-component-update', 'disable-sync'];
  const args = ['disable-gpu', 'disable-quic', ...quiet].map((flag) => `--${flag}`);
  return chromium.launch({ executablePath: findTool('chromium'), args });
}

/** Opens a certificate's page from a file. `problems` collects errors, and requests for anything else. */
export async function openPage(browser, certificate, options = {}) {
  const folder = temporaryFolder({ 'page.html': explained(certificate, { format: 'html' }) });
  const address = pathToFileURL(join(folder, 'page.html')).href;
  const page = await browser.newPage({ viewport: { width: 1400, height: 860 }, offline: true, ...options });
  const problems = [];
  page.on('pageerror', (error) => problems.push(error.message));
  page.on('console', (message) => message.type() === 'error' && problems.push(message.text()));
  page.on('request', (request) => request.url() !== address && problems.push(`request for ${request.url()}`));
  await page.goto(address);
  return { page, problems };
}
