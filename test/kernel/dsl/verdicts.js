// What tests ask of the kernel. Each takes a certificate as its declarations, or as its text.
import * as assert from 'uvu/assert';
import { show } from '../../../src/kernel/print/terms.js';
import { verifyCertificate } from '../../../src/kernel/verify.js';
import { certificate } from './declarations.js';

const verify = (input, observer) => verifyCertificate(typeof input === 'string' ? input : certificate(input), observer);

function replayed(input, observer) {
  const verdict = verify(input, observer);
  assert.is(verdict.message, undefined);
  return verdict;
}

export function accepts(input) {
  const verdict = replayed(input);
  assert.is(verdict.status, 'valid');
  return verdict;
}

export function refuses(input, reason, status = 'invalid') {
  const verdict = verify(input);
  assert.ok(verdict.message?.includes(reason), `wanted "${reason}", got "${verdict.message ?? verdict.status}"`);
  assert.is(verdict.status, status);
}

export const cannotRead = (input, reason) => refuses(input, reason, 'unreadable');

/** Asserts that the certificate is valid, and that its last step concludes `Ω ⊢ [g]_t T`. */
export function concludes(input, expected) {
  let last;
  const step = (goal, { context, output, subject, type }) => {
    const entries = context.since(goal.context);
    const known = entries.map(({ name, entry }) => (name ? `${name} : ${show(entry.sort)}` : show(entry)));
    last = `${known.join(', ')} ⊢ [${show(output)}]_${show(subject)} ${show(type)}`.trim();
  };
  assert.is(replayed(input, { step }).status, 'valid');
  assert.is(last, expected);
}

/** The open side conditions of a certificate that is valid but for them, each written `facts ⊨ goal`. */
export function openConditions(input) {
  const goals = [];
  const condition = ({ context, goal, witness }) => {
    const facts = [];
    for (let scope = context; scope.parent; scope = scope.parent) if (!scope.name) facts.unshift(show(scope.entry));
    if (witness.open) goals.push(`${facts.join(', ')} ⊨ ${show(goal)}`.trim());
  };
  assert.is(replayed(input, { condition }).status, 'conditional');
  return goals;
}

export const asks = (input, ...expected) => assert.equal(openConditions(input), expected);

/** The text of the certificate after `change` has edited its JSON in place. */
export function edited(declarations, change) {
  const json = JSON.parse(certificate(declarations));
  change(json);
  return JSON.stringify(json);
}
