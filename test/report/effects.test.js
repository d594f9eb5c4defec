import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { RULES } from '../../src/kernel/rules/derive.js';
import { RULE_NOTES } from '../../src/report/html/page/panes/rule-notes.js';
import { Points } from '../../src/report/points.js';
import { needing } from '../support/tools.js';
import { beside } from './beside.js';
import { certify, explained, launchBrowser, openPage } from './support.js';

const SOURCE = `exception Found of int
val position : int ref -> (a : int array) -[2 * Array.length a + 3]-> int
let position key a =
  try
    for i = 0 to Array.length a - 1 do
      tick 2;
      if a.(i) = !key then raise (Found i)
    done;
    tick 3; -1
  with Found i -> tick 3; i
`;
const certificate = await certify(SOURCE);

test('a loop has what it takes, what a round starts with and what it ends with', () => {
  const text = explained(certificate);
  assert.is(beside(text, 'for i'), '2 * Array.length a + 3 → 3 │ 2 * max 0 (Array.length a - i)');
  assert.is(beside(text, 'tick 2'), '2 * Array.length a - 2 * i → 2 * Array.length a - 2 * i - 2');
  assert.is(beside(text, 'done'), '2 * Array.length a - 2 * i - 2');
});

test("a recursive function of the user's is no loop, whatever its name", async () => {
  const text = explained(
    await certify(`val f : (n : int | n >= 0) -[n]-> unit
let f n =
  let rec loop i =
    if i > 0 then (tick 1; loop (i - 1)) in
  loop n`),
  );
  assert.is(beside(text, 'if i > 0').split('→').length, 3);
  assert.is(beside(text, '  loop n'), 'n → 0');
});

test("a handler starts with the reserve, and an exception's declaration has no potential", () => {
  const text = explained(certificate);
  assert.is(beside(text, 'with Found'), '3 → 0');
  assert.is(beside(text, 'exception Found'), undefined);
});

test('the tree has the reserve under a handler alone, and exceptions as they are written', () => {
  const text = explained(certificate, { definition: 'position', tree: true });
  assert.match(text, /TTry 4:3 .* ⊢ try … with … : \S+ int\n/);
  assert.match(text, /TTickp 9:5 .*, with the reserve .+\n/);
  assert.match(text, /TTickp 10:19 .* int\n/);
  assert.match(text, /TEffect 7:\d+ .* ⊢ Found i : /);
  assert.match(text, /TEffect .* ⊢ !key : /);
});

const STEERED = `type counter = { mutable left : int }
val spend : (n : int | n >= 0) -> (c : counter | c.left >= 0) -[2 * n + c.left]-> int
let spend n c =
  let todo = ref n and pending = Stack.create () in
  while !todo > 0 do
    tick 1; decr todo; Stack.push !todo pending
  done;
  while c.left > 0 do
    tick 1; c.left <- c.left - 1
  done;
  while not (Stack.is_empty pending) do
    tick 1; ignore (Stack.pop pending)
  done;
  !todo + 1
`;
const steered = await certify(STEERED);

test('contents that steer a cost are said as what their cell held on a line', () => {
  const text = explained(steered);
  assert.match(beside(text, 'tick 1; decr'), '!todo@5');
  assert.match(beside(text, 'tick 1; c.left'), /^c\.left@8 /);
  assert.match(beside(text, 'tick 1; ignore'), /^length pending@11 /);
  const listing = text.slice(text.indexOf('Program'), text.search(/^(Module|Verified)/m));
  assert.not.match(listing, /'\d|\b_\d|loop/);
});

test('a point has no type that passes contents, and none of the code that follows it', () => {
  const points = new Points(steered);
  const typeAt = (line, code) => points.at(line, STEERED.split('\n')[line - 1].indexOf(code) + 1).type;
  assert.equal(
    [typeAt(5, '!todo'), typeAt(5, '>'), typeAt(9, '- 1'), typeAt(14, '!todo')],
    ['int', 'bool', 'int', 'int'],
  );
  for (const type of [typeAt(5, 'while'), typeAt(6, 'decr'), typeAt(6, 'Stack.push')])
    assert.ok(type === undefined || type === 'unit', type);
  assert.is(typeAt(12, 'Stack.pop'), undefined);
});

test('a match on an exception is outlined as one', async () => {
  const source = 'let f x = match 1 / x with n -> n + 1 | exception Division_by_zero -> 0';
  assert.match(explained(await certify(source), { tree: true }), '⊢ match 1 / x with … | exception … : ');
});

test('a point on a loop has its round, and one under a handler what is kept', () => {
  const points = new Points(certificate);
  const { type, before, after, round, reserve } = points.at(5, 5);
  assert.equal([type, before, after, reserve], ['unit', '2 * Array.length a + 3', '3', '3']);
  assert.is(round, '2 * max 0 (Array.length a - i)');
  assert.equal(Object.keys(points.at(10, 27)), ['at', 'type', 'before', 'after']);
});

test('LaTeX has cells, handlers and the reserve, and explains that only where there is one', async () => {
  const latex = explained(certificate, { format: 'latex' }).replaceAll('\\allowbreak ', '');
  for (const part of ['\\mathit{array}(\\mathit{int})', '\\mathit{ref}(\\mathit{int})', '{TTry}', '\\mathsf{try}'])
    assert.match(latex, part);
  assert.match(latex, '} \\uparrow 3');
  assert.match(latex, 'the reserve $h$');
  assert.not.match(explained(await certify('let f x = x'), { format: 'latex' }), 'reserve');
});

needing(test, 'chromium')('the page says what is kept for the handler, and which step is a round', async () => {
  const browser = await launchBrowser();
  try {
    const { page, problems } = await openPage(browser, certificate);
    await page.locator('#source [data-line="9"] [data-column="5"]').click();
    assert.match(await page.locator('.judgment').textContent(), 'with the reserve ');
    assert.match(await page.locator('#step dl').first().textContent(), 'for the handler3');
    await page.locator('#source [data-line="4"] [data-column="3"]').click();
    assert.match(await page.locator('#step .note').textContent(), 'The attempt keeps a reserve');
    await page.locator('#source [data-line="6"] [data-column="7"]').click();
    await page.locator('#tree [role="treeitem"]', { hasText: /^TDes.*if i <=/ }).click();
    assert.match((await page.locator('#step .note').allTextContents())[1], 'one round of the loop');
    assert.equal(problems, []);
  } finally {
    await browser.close();
  }
});

test('each rule has a note', () => {
  assert.equal(Object.keys(RULE_NOTES).sort(), [...RULES.keys(), 'Induction'].sort());
});

test.run();
