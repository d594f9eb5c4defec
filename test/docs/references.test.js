import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { filesUnder, ROOT } from '../support/paths.js';
import { PAGES, read } from './pages.js';

const prose = (page) => read(page).replace(/^```.*?^```/gms, '');
const captures = (text, pattern) => [...text.matchAll(pattern)].map(([, capture]) => capture);

/** As GitHub makes them from the headings. */
const anchorsOf = (page) =>
  captures(prose(page), /^#+ (.*)/gm).map((heading) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );

function linksOf(page) {
  return captures(prose(page).replace(/`[^`]*`/g, ''), /\]\(([^)]+)\)/g).map((link) => {
    const [path, anchor] = link.split('#');
    return { page, link, anchor, target: path ? join(dirname(page), path) : page };
  });
}

test('each link leads to a file, and to a heading if it names one', () => {
  const links = PAGES.flatMap(linksOf);
  const resolves = ({ target, anchor }) =>
    existsSync(join(ROOT, target)) && (!anchor || anchorsOf(target).includes(anchor));
  assert.ok(links.length > 100);
  assert.equal(
    links.filter((link) => !resolves(link)),
    [],
  );
});

test('the README leads to each page', () => {
  const listed = ['README.md', ...linksOf('README.md').map(({ target }) => target)];
  assert.equal(
    PAGES.filter((page) => !listed.includes(page)),
    [],
  );
});

test('each path of the project that a page names is there', () => {
  const paths = PAGES.flatMap((page) => captures(prose(page), /`((?:src|test|grammar|schemas|\.ci)\/[\w./-]*)`/g));
  const examples = ['src/a.amor'];
  assert.ok(paths.length > 30);
  assert.equal(
    paths.filter((path) => !existsSync(join(ROOT, path))),
    examples,
  );
});

test('the page on messages has the code of each diagnostic', () => {
  const sources = filesUnder('src').filter((path) => path.endsWith('.ts') && !path.includes('generated'));
  const codes = sources.flatMap((path) =>
    captures(read(path), /\b(?:(?:reject|forbid|warn|warning|unknown)\(\s*|code: )'([a-z-]+)'/g),
  );
  const page = read('docs/guide/messages.md');
  assert.ok(new Set(codes).size > 40);
  assert.equal(
    [...new Set(codes)].filter((code) => !page.includes(`\`${code}\``)),
    [],
  );
});

test('the page on projects has each key of amor.yaml', () => {
  const page = read('docs/guide/projects.md');
  for (const key of Object.keys(JSON.parse(read('schemas/amor-yaml.schema.json')).properties))
    assert.match(page, new RegExp(`^\\| \`${key}[.\`]`, 'm'));
});

test.run();
