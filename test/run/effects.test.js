// The machine on core expressions, which need no front end.
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { EFFECTS } from '../../src/kernel/terms/operators.js';
import { Rational } from '../../src/kernel/terms/rational.js';
import { cell, INT, UNIT } from '../../src/kernel/terms/types.js';
import { Journal } from '../../src/run/machine/journal.js';
import { Machine } from '../../src/run/machine/machine.js';
import { effect } from '../../src/run/machine/operators/effects.js';
import { showValue } from '../../src/run/show.js';

const core = (part) => {
  if (typeof part === 'number') return { kind: 'integer', value: BigInt(part) };
  return typeof part === 'string' ? { kind: 'variable', name: part } : part;
};
const op = (operator, ...parts) => ({ kind: 'operate', operator, parts: parts.map(core) });
const tuple = (...parts) => ({ kind: 'tuple', parts: parts.map(core) });
const text = (content) => ({ kind: 'opaque', base: 'string', text: content });
const bind = (name, bound, body) => ({ kind: 'let', name, bound: core(bound), body: core(body) });
const fun = (name, body) => ({ kind: 'fun', name, body: core(body) });
const apply = (callee, argument) => ({ kind: 'apply', callee: core(callee), argument: core(argument) });
const attempt = (body, handler = 'e', returned = 'x') => ({
  kind: 'try',
  attempt: core(body),
  name: 'x',
  returned: core(returned),
  caught: 'e',
  handler: core(handler),
});
const failure = (message) => op('raise', op('Exception.apply', op('Failure'), text(message)));

function outcome(expression, options, machine = new Machine([])) {
  const run = machine.evaluate(expression, options);
  return run.ending === 'returned' ? showValue(run.value) : `${run.ending}: ${run.message}`;
}

test('the machine has every effect of the kernel', () => {
  assert.equal(
    [...EFFECTS.keys()].filter((name) => !effect(name)),
    ['raise'],
  );
});

test('a handler gets what an operator raises, with the values around it intact', () => {
  assert.is(outcome(tuple(1, attempt(tuple(2, op('/', 1, 0))), 3)), '(1, Division_by_zero, 3)');
  assert.is(outcome(attempt(op('Array.get', op('Array.of', 7), 1))), 'Invalid_argument "index out of bounds"');
  assert.is(outcome(attempt(op('Array.make', -1, 0))), 'Invalid_argument "Array.make"');
  assert.is(outcome(attempt(0, 1, failure('late'))), 'failed: Failure "late"');
});

test('no handler gets a `fail`, a limit or the end of the budget', () => {
  assert.is(outcome(attempt({ kind: 'fail', message: 'exit' })), 'failed: exit');
  assert.is(
    outcome(attempt(op('Array.unsafe_get', op('Array.of'), 0))),
    'limit: at an unchecked index outside its array',
  );
  const ticking = attempt({ kind: 'tick', amount: Rational.of(1n), body: core(0) });
  assert.is(new Machine([]).evaluate(ticking, { budget: Rational.zero }).ending, 'out-of-budget');
});

test('a closure that leaves an attempt keeps its variables', () => {
  const leak = bind('k', 5, bind('_', op(':=', 'r', fun('u', 'k')), failure('')));
  assert.is(outcome(bind('r', op('ref', fun('u', 0)), attempt(leak, bind('j', 6, apply(op('!', 'r'), 0))))), '5');
});

test('a journal takes back what runs wrote, but not what the start wrote', () => {
  const machine = new Machine([
    { name: 'r', type: cell('ref', INT), body: op('ref', 0) },
    { name: 'set', type: UNIT, body: op(':=', 'r', 5) },
  ]);
  const journal = new Journal();
  const next = bind('_', op(':=', 'r', op('+', op('!', 'r'), 1)), 'r');
  assert.equal([outcome(next, { journal }, machine), outcome(next, { journal }, machine)], ['ref 6', 'ref 7']);
  journal.undo();
  assert.is(outcome(next, { journal }, machine), 'ref 6');
});

test('a handler does not catch what a top-level definition raises', () => {
  const machine = new Machine([{ name: 'broken', type: INT, body: failure('start') }]);
  assert.is(outcome(attempt('broken'), {}, machine), 'failed: Failure "start"');
});

test.run();
