import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { deflateSync } from 'node:zlib';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { edited, HOSTILE, launchBrowser, withOpenCondition } from '../report/support.js';
import { amor } from '../support/cli.js';
import { temporaryFolder } from '../support/folders.js';
import { ROOT } from '../support/paths.js';
import { needing } from '../support/tools.js';

// The tests share one tab, since each new one would compile amor again. Each begins by opening a program of its own.

const folder = temporaryFolder();
amor(['playground', '-o', folder]);
const ADDRESS = pathToFileURL(join(folder, 'index.html')).href;

const COUNT = 'let rec count = function\n  | [] -> 0\n  | _ :: rest -> tick 1; 1 + count rest\n';
const certificateOf = (name) => readFileSync(join(ROOT, `certificates/${name}.cert.json`), 'utf8');

let browser;
let page;
/** Errors, and requests for anything but the page. */
const problems = [];
test.after(() => browser?.close());

async function newPage(address, options) {
  const opened = await browser.newPage({ viewport: { width: 1300, height: 800 }, ...options });
  opened.setDefaultTimeout(120_000);
  opened.on('pageerror', (error) => problems.push(error.message));
  opened.on('console', (message) => message.type() === 'error' && problems.push(message.text()));
  const isOwn = (url) => url.startsWith('blob:') || url.split('#')[0] === address.split('#')[0];
  opened.on('request', (request) => isOwn(request.url()) || problems.push(`request for ${request.url()}`));
  await opened.goto(address);
  return opened;
}

function inBrowser(name, body) {
  needing(test, 'chromium')(name, async () => {
    browser ??= await launchBrowser();
    page ??= await newPage(ADDRESS, { offline: true });
    await body();
    assert.equal(problems.splice(0), []);
  });
}

const fragmentOf = (file, text, metric = 'ticks') =>
  `#file=${file}&metric=${metric}&text=${deflateSync(text).toString('base64url')}`;
const follow = (fragment) => page.evaluate((hash) => location.assign(hash), fragment);
const press = (name) => page.getByRole('button', { name, exact: true }).click();
const textsOf = (selector) => page.locator(selector).allTextContents();
const source = async () => (await textsOf('.cm-line')).join('\n');
const frame = () => page.frameLocator('iframe');

/** The summary, once the check has ended. */
async function checked(on = page) {
  await on.locator('#results[aria-busy="false"]').waitFor({ state: 'attached' });
  return on.locator('#status').textContent();
}

async function open(file, text) {
  await follow(fragmentOf(file, text));
  await page.locator('#file', { hasText: file }).waitFor({ state: 'attached' });
  return checked();
}

async function downloaded(button) {
  const [download] = await Promise.all([page.waitForEvent('download'), press(button)]);
  return [download.suggestedFilename(), readFileSync(await download.path(), 'utf8')];
}

async function drop(name, text) {
  const transfer = (file) => {
    const data = new DataTransfer();
    data.items.add(new File([file.text], file.name));
    return data;
  };
  const dataTransfer = await page.evaluateHandle(transfer, { name, text });
  for (const type of ['dragenter', 'drop']) await page.dispatchEvent('.cm-content', type, { dataTransfer });
}

async function verdictOn(name, certificate) {
  await drop(name, certificate);
  await page.locator('#verdict h3', { hasText: name }).waitFor();
  return page.locator('#verdict').innerText();
}

inBrowser('it opens on plain OCaml with its bounds, and each first example does what it says', async () => {
  assert.is(await checked(), '3 proved');
  assert.match(
    (await textsOf('.bound-above'))[1],
    /^O\(n²\)n = length xsval sort : \(xs : 'a list\) -\[.*\]-> 'a list$/,
  );
  assert.match((await textsOf('#results details'))[1], "(r : 'a list | length r = length xs)");
  const summaries = [];
  for (const file of (await textsOf('optgroup[label="To start with"] option')).slice(1)) {
    await page.selectOption('#example', file);
    summaries.push(await checked());
  }
  assert.equal(summaries, ['2 proved', '3 proved', '4 proved', '3 proved', '1 refuted']);
  assert.match(await page.innerText('#results'), 'evens_and_odds [0] costs 2, but the signature allows 1');
  assert.equal(await textsOf('.cm-line .token-cost'), ['-[length xs]->', 'tick', 'tick']);
  assert.equal(await textsOf('.cm-line .token-claim'), ['val']);
});

inBrowser('bounds and messages follow the typing and the metric', async () => {
  await open('typed.ml', COUNT);
  await page.locator('.cm-content').focus();
  await page.keyboard.press('Control+End');
  await page.keyboard.type('(* 😀 *) let twice xs = count xs + cuont xs');
  assert.is(await checked(), 'The program has an error');
  assert.equal(await textsOf('.cm-lintRange-error'), ['cuont']);
  assert.match(await page.innerText('#results'), 'did you mean count?');
  assert.ok(await page.isDisabled('#download'));
  await page.keyboard.press('F8');
  await page.keyboard.type('count');
  assert.is(await checked(), '2 proved');
  assert.match((await textsOf('.bound-above'))[1], '-[2 * length xs]->');
  await page.selectOption('#metric', 'calls');
  await checked();
  assert.match((await textsOf('.bound-above'))[1], '-[2 * length xs + 3]->');
  await press('Insert signatures');
  assert.is(await checked(), '2 proved');
  assert.match(await source(), "[@@@amor {| val count : (xs : 'a list) -[length xs + 1]-> int |}]");
});

inBrowser("a gallery's example gives the certificate that the command wrote, and Back returns", async () => {
  await open('mine.ml', COUNT);
  await page.selectOption('#example', 'avl_tree.amor');
  await checked();
  assert.equal(await downloaded('Download certificate'), ['avl_tree.cert.json', certificateOf('avl_tree')]);
  await page.goBack();
  await page.locator('#file', { hasText: 'mine.ml' }).waitFor();
  assert.equal(await downloaded('Save source'), ['mine.ml', COUNT]);
});

inBrowser('a claim has its derivation and plot, though another is false', async () => {
  const summary = await open('partly.amor', `${COUNT}val free : int -> int\nlet free n = tick 1; n\n`);
  assert.is(summary, '1 proved, 1 refuted');
  await press('derivation of count');
  await frame()
    .getByRole('img', { name: /bound of count/ })
    .waitFor();
  assert.is(await frame().locator('.verdict').textContent(), 'valid');
  assert.match(await frame().locator('#tree').textContent(), 'TAbs');
});

inBrowser('a dropped certificate is verified, and a bad one refused with the reason', async () => {
  const append = certificateOf('append');
  const valid = await verdictOn('good.json', append);
  assert.match(valid, /^valid\b/);
  assert.match(valid, "val append : (xs : 'a list) -> 'a list -[length xs]-> 'a list");
  assert.match(await verdictOn('open.json', withOpenCondition(append)), /^conditional\b.*1 side condition with no w/s);
  const forged = edited(append, ({ steps }) => {
    steps.find(({ rule }) => rule === 'TTickp').rule = 'TTickn';
  });
  assert.match(await verdictOn('forged.json', forged), /^invalid\b.*append, step \d+ \(TTickn\)/s);
  const [chooser] = await Promise.all([page.waitForEvent('filechooser'), press('Choose a certificate…')]);
  await chooser.setFiles({ name: 'cut.json', mimeType: 'application/json', buffer: Buffer.from(append.slice(0, 99)) });
  await page.locator('#verdict h3', { hasText: 'cut.json' }).waitFor();
  assert.match(await page.innerText('#verdict'), /^unreadable\b.*cut short/s);
  await drop('Dropped (2).ml', `\ufeff${COUNT.replaceAll('\n', '\r\n')}`);
  await page.locator('#file', { hasText: 'Dropped__2_.ml' }).waitFor();
  assert.equal([await checked(), await source()], ['1 proved', COUNT]);
});

inBrowser("the user's text stays text, from a link and from a certificate", async () => {
  const MARKUP = '<img src=x onerror=alert(1)>';
  assert.is(await open('hostile.amor', HOSTILE), '2 proved');
  assert.match(await source(), '</script><script>window.broken = 1</script>');
  assert.match(await page.innerText('#results'), 'val ( <$%&^~> )');
  const [, certificate] = await downloaded('Download certificate');
  assert.is((await verdictOn(`${MARKUP}.json`, certificate)).split(MARKUP).length, 3);
  await press('derivation');
  assert.match(await frame().locator('#source [data-line="1"]').first().textContent(), '</script><script>');
  const traces = () => [window.broken, document.querySelectorAll('img[src]').length];
  for (const each of page.frames()) assert.equal(await each.evaluate(traces), [undefined, 0]);
});

inBrowser('a link that is damaged says why, and leaves the program', async () => {
  await open('kept.ml', COUNT);
  for (const [fragment, reason] of [
    [fragmentOf('a.ml', COUNT).slice(0, -3), 'it is damaged, or has been cut short'],
    [fragmentOf('a.ml', COUNT, 'joules'), 'its metric is not one of ticks'],
    [fragmentOf('../a.html', COUNT), 'its file name is not that of'],
    [fragmentOf('a.ml', ' '.repeat(4_000_001)), 'its program is past the limit of 4000000 bytes'],
  ]) {
    await follow(fragment);
    await page.locator('#notice', { hasText: `This link cannot be opened: ${reason}` }).waitFor();
    assert.is(await source(), COUNT);
  }
});

inBrowser('it works by keyboard, and fits a phone in the dark', async () => {
  await open('keys.ml', COUNT);
  await page.locator('.cm-content').focus();
  await page.keyboard.press('Tab');
  assert.is(await page.evaluate(() => document.activeElement.ariaLabel), 'derivation of count');
  await page.keyboard.press('Enter');
  assert.is(await page.evaluate(() => document.activeElement.id), 'derivation-tab');
  await page.setViewportSize({ width: 340, height: 640 });
  await page.emulateMedia({ colorScheme: 'dark' });
  for (const view of ['certificate', 'program', 'derivation']) {
    await page.keyboard.press('ArrowRight');
    assert.ok(await page.isVisible(`#${view}`), view);
    assert.is(await page.evaluate(() => document.documentElement.scrollWidth), 340);
  }
  assert.ok((await page.evaluate(() => Number(/\d+/.exec(getComputedStyle(document.body).backgroundColor)))) < 50);
  await page.setViewportSize({ width: 1300, height: 800 });
});

inBrowser('a slow check is cancelled by ending its worker, and the next one works', async () => {
  const pairs = (i) => `let rec pairs${i} = function [] -> 0 | _ :: rest -> count rest + pairs${i} rest\n`;
  await follow(fragmentOf('slow.ml', COUNT + Array.from({ length: 2000 }, (_, i) => pairs(i)).join('')));
  await page.locator('#progress', { hasText: 'pairs' }).waitFor();
  const ended = Promise.any(page.workers().map((worker) => new Promise((resolve) => worker.on('close', resolve))));
  await press('Cancel');
  assert.is(await checked(), 'Cancelled');
  assert.match(await page.innerText('#results'), /cancelled at pairs\d+/);
  await ended;
  assert.is(await open('quick.ml', COUNT), '1 proved');
});

inBrowser('a copied link opens the same program, under any path of a host', async () => {
  const text = `(* é 漢 😀 *)\n${COUNT}`;
  await open('shared.amor', text);
  await page.selectOption('#metric', 'calls');
  await page.selectOption('#bound', 'exact');
  // Where a browser refuses the clipboard, the link is shown.
  await page.evaluate(() => Object.defineProperty(navigator, 'clipboard', { value: undefined }));
  await press('Copy link');
  const { hash } = new URL(await page.getByRole('textbox', { name: 'Link' }).inputValue());
  const server = createServer((_, response) =>
    response.setHeader('Content-Type', 'text/html').end(readFileSync(join(folder, 'index.html'))),
  );
  await new Promise((listening) => server.listen(0, '127.0.0.1', listening));
  try {
    const hosted = await newPage(`http://127.0.0.1:${server.address().port}/course/week%201/${hash}`);
    assert.is(await checked(hosted), '1 proved');
    assert.is((await hosted.locator('.cm-line').allTextContents()).join('\n'), text);
    assert.equal([await hosted.inputValue('#metric'), await hosted.inputValue('#extension')], ['calls', '.amor']);
    assert.match(await hosted.innerText('#results'), /Θ\(n\).*val exact count : .*-\[length xs \+ 1\]->/s);
    await hosted.close();
  } finally {
    server.close();
  }
});

test.run();
