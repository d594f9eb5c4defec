// Remakes docs/guide/explain.png: node --import tsx test/report/html/make-picture.js
import { join } from 'node:path';
import { ROOT } from '../../support/paths.js';
import { certify, launchBrowser, openPage } from '../support.js';

const PROGRAM = `val insert : int -> (ys : int list) -[length ys]->
  (r : int list | length r = length ys + 1)
let rec insert x ys =
  match ys with
  | [] -> [x]
  | y :: rest ->
    tick 1;
    if x <= y then x :: ys else y :: insert x rest

val sort : (xs : int list) -[length xs * (length xs - 1) / 2]->
  (r : int list | length r = length xs)
let rec sort xs =
  match xs with
  | [] -> []
  | x :: rest ->
    let sorted = sort rest in
    insert x sorted
`;

const browser = await launchBrowser();
try {
  const { page } = await openPage(browser, await certify(PROGRAM), { viewport: { width: 1400, height: 830 } });
  await page.locator('#source [data-line="16"] [data-column="22"]').click();
  await page.mouse.move(0, 0);
  await page.evaluate(() => document.activeElement.blur());
  await page.screenshot({ path: join(ROOT, 'docs/guide/explain.png') });
} finally {
  await browser.close();
}
