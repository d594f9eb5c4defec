import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { needing } from '../../support/tools.js';
import {
  certify,
  certifyCorpus,
  edited,
  HOSTILE,
  launchBrowser,
  longProgram,
  openPage,
  withOpenCondition,
} from '../support.js';

const append = await certifyCorpus('paper/append.amor');
let browser;
test.after(() => browser?.close());

/** A test on the page of a certificate, which must also raise no error and ask for nothing. */
function onPage(name, certificate, body, options) {
  needing(test, 'chromium')(name, async () => {
    browser ??= await launchBrowser();
    const { page, problems } = await openPage(browser, await certificate(), options);
    await body(page);
    assert.equal(problems, []);
    await page.close();
  });
}

const selected = (page) => page.locator('#tree [aria-selected="true"]');
const ruleOf = (page) => selected(page).locator('.rule').textContent();
const picked = async (page) => (await page.locator('#source .picked').allTextContents()).join('');
const token = (page, line, column) => page.locator(`#source [data-line="${line}"] [data-column="${column}"]`);
const brightness = (page) => page.evaluate(() => Number(/\d+/.exec(getComputedStyle(document.body).backgroundColor)));

async function press(page, ...keys) {
  for (const key of keys) await page.keyboard.press(key);
}

onPage(
  'selecting in the source selects in the derivation, and the other way',
  () => append,
  async (page) => {
    await token(page, 6, 18).click();
    assert.is(await ruleOf(page), 'TTickp');
    await page.locator('#tree [role="treeitem"]', { hasText: /^TApp.*append rest ys/ }).click();
    assert.is(await picked(page), 'append rest ys');
    assert.is(
      (await page.locator('#source [data-line="6"] .potential').allTextContents()).join(' '),
      'length rest + 1 → length rest → 0',
    );
  },
);

onPage(
  'a step shows its judgment, contexts, side conditions and witnesses',
  () => append,
  async (page) => {
    await token(page, 6, 42).click();
    assert.match(await page.locator('.judgment').textContent(), /^Ω \| Γ \| length xs - 1⊢ append rest ys: \[/);
    const [omega, gamma] = await page.locator('.contexts dd').allTextContents();
    assert.match(omega, "'a list the value of append rest ys");
    assert.match(gamma, 'xs = x :: rest');
    assert.match(
      await page.locator('.claim').textContent(),
      'length rest <= length xs - 1 so that the call is paid for',
    );
    const lines = await page.locator('.witness .line').allTextContents();
    assert.ok(lines.some((line) => line.endsWith('definition of length')));
    assert.match(lines.at(-1), /^\(\d+\)false/);
    await page.locator('.premises button').first().click();
    assert.is(await selected(page).locator('.label').textContent(), 'append rest');
  },
);

onPage(
  'it works by keyboard alone',
  () => append,
  async (page) => {
    await press(page, 'Tab', 'Tab', 'Tab');
    assert.is(await page.evaluate(() => document.activeElement.id), 'source');
    await press(page, 'Home', 'ArrowDown', 'ArrowDown', 'ArrowDown');
    assert.is(await ruleOf(page), 'TTickp');
    await press(page, 'ArrowRight');
    assert.is(await picked(page), 'x :: append rest ys');
    await press(page, 'Tab', 'ArrowLeft');
    assert.is(await selected(page).getAttribute('aria-expanded'), 'false');
    await press(page, '*', 'ArrowRight', 'ArrowRight');
    assert.equal([await ruleOf(page), await picked(page)], ['TVar', 'x']);
    await press(page, 'ArrowLeft');
    assert.is(await ruleOf(page), 'TRelax');
    await press(page, 'Home');
    assert.is(await selected(page).getAttribute('aria-level'), '1');
    assert.is(
      await page.locator('#tree').getAttribute('aria-activedescendant'),
      await selected(page).getAttribute('id'),
    );
  },
);

onPage(
  'each function has a plot with labelled axes, and the verified statement',
  () => append,
  async (page) => {
    await page.selectOption('#jump', { label: 'prepare' });
    const chart = page.getByRole('img', { name: /bound of prepare.*reaches the bound at every size/ });
    assert.is(await chart.locator('circle.worst').count(), 21);
    assert.equal(await chart.locator('.axis').allTextContents(), ['input size', 'peak cost']);
    assert.match(await page.locator('.statement').textContent(), 'let prepare = fun xs -> append xs');
  },
);

const WIDE = `let rec walk xs = match xs with [] -> () | _ :: rest -> tick 1; walk rest
val both : (first_of_the_lists : int list) -> (second_of_the_lists : int list) -[length first_of_the_lists + length second_of_the_lists]-> unit
let both first_of_the_lists second_of_the_lists = walk first_of_the_lists; walk second_of_the_lists; walk []; walk []
let free x = x + 1`;

onPage(
  'it opens on the last function that costs something, and clips no signature at any width',
  () => certify(WIDE),
  async (page) => {
    assert.is(await page.locator('#claim .name').textContent(), 'both');
    const squeezed = (text) => text.replace(/\s+/g, ' ');
    const isWhole = () =>
      [...document.querySelectorAll('#source, .heading .label')].every((each) => each.scrollWidth <= each.clientWidth);
    for (const width of [1400, 900, 380]) {
      await page.setViewportSize({ width, height: 860 });
      await page.waitForFunction(isWhole);
      const parts = await page.locator('#source [data-line="2"] .code').allTextContents();
      assert.is(squeezed(parts.join('')), WIDE.split('\n')[1]);
    }
    await token(page, 3, 111).click();
    assert.is(await picked(page), 'walk');
    await press(page, 'ArrowUp');
    assert.match(await page.locator('#step-note').textContent(), 'in walk, line 1');
    await press(page, 'ArrowDown', 'ArrowDown');
    assert.match(await page.locator('#step-note').textContent(), 'in free, line 4');
  },
);

onPage(
  'each sense has a line and a key, and an expected bound has means',
  () =>
    certify(`val f : (n : nat) -[3]-> unit
val lower f : (n : nat) -[1]-> unit
val expected f : (n : nat) -[2]-> unit
let f _ = if Random.bool () then tick 1 else tick 3`),
  async (page) => {
    const keys = await page.locator('.key.bound').allTextContents();
    assert.equal(keys.sort(), ['expected bound 2', 'lower bound 1', 'upper bound 3']);
    assert.equal([await page.locator('polyline').count(), await page.locator('circle.mean').count()], [3, 21]);
    assert.match(await page.locator('figcaption').textContent(), /the mean of \d+ runs is [12]\.\d+ ± 0\.0/);
    assert.equal((await page.locator('#jump option').allTextContents()).slice(-3).sort(), [
      'f',
      'f (expected)',
      'f (lower)',
    ]);
    for (const [label, start] of [
      ['f (lower)', '1 → 0'],
      ['f', '3 → 2'],
    ]) {
      await page.selectOption('#jump', { label });
      await token(page, 4, 34).click();
      assert.match(await page.locator('#step-note').textContent(), ` in ${label}, line 4`);
      assert.match((await page.locator('#source .potential').allTextContents()).join(' '), start);
    }
  },
);

onPage(
  'it follows a dark system, and a button overrides that',
  () => append,
  async (page) => {
    assert.ok((await brightness(page)) < 50);
    await page.getByRole('button', { name: 'Dark', pressed: true }).click();
    assert.ok((await brightness(page)) > 200);
  },
  { colorScheme: 'dark' },
);

onPage(
  'an open side condition stands out',
  () => withOpenCondition(append),
  async (page) => {
    assert.is(await page.locator('.verdict').textContent(), 'conditional');
    await token(page, 6, 18).click();
    assert.match(await page.locator('.condition.open').textContent(), 'it has no witness');
  },
);

onPage(
  "the user's text stays text",
  () => certify(HOSTILE),
  async (page) => {
    assert.match(
      await page.locator('#source [data-line="1"]').first().textContent(),
      '</script><script>window.broken = 1</script> <!-- {{data}} $&',
    );
    assert.is(await page.title(), 'amor: <$%&^~>, say');
    await page.selectOption('#jump', { label: 'say' });
    assert.match(await page.locator('.statement').textContent(), '<img src=x onerror=alert(1)>');
    assert.equal(await page.evaluate(() => [window.broken, document.images.length, document.scripts.length]), [
      undefined,
      0,
      2,
    ]);
  },
);

const forged = () =>
  edited(append, ({ sources, steps }) => {
    sources[0].text = 'one line';
    for (const [i, step] of steps.entries()) step.at = [i % 3 === 0 ? 0 : 900 + i, 70, 2, 0];
  });

onPage('positions that miss the source do no harm', forged, async (page) => {
  await token(page, 1, 1).click();
  await press(page, 'End', 'ArrowRight', 'Home', 'Tab', 'End');
  assert.match(await page.locator('#step-note').textContent(), 'in prepare');
});

onPage(
  'a proof of 10,000 steps draws only what is in view',
  () => certify(longProgram(1700)),
  async (page) => {
    const steps = Number(/(\d+) steps/.exec(await page.locator('header p').textContent())[1]);
    assert.ok(steps >= 10_000, `${steps} steps`);
    await page.locator('#source').focus();
    await press(page, 'End', 'ArrowUp');
    assert.equal([await ruleOf(page), await page.locator('.amount').last().textContent()], ['TTickp', '1 → 0']);
    assert.ok(await selected(page).isVisible());
    assert.ok((await page.locator('body *').count()) < 2000);
    await page
      .getByRole('button', { name: /earlier$/ })
      .last()
      .click();
    assert.is(await page.locator('.contexts dd').nth(1).locator('.entry').count(), 40);
  },
);

test.run();
