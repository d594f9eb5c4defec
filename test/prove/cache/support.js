import * as assert from 'uvu/assert';
import { GroupSearch } from '../../../src/prove/groups/group-search.js';
import { prove } from '../../../src/prove/prove.js';

/** The names that have been searched for, and not taken from a cache, since it was last emptied. */
const searched = [];

for (const method of ['find', 'proveLemma']) {
  const search = GroupSearch.prototype[method];
  GroupSearch.prototype[method] = function (subject) {
    searched.push((subject.definitions?.[0] ?? subject).displayName);
    return search.call(this, subject);
  };
}

const OPTIONS = { file: 'a.amor', solver: false };

/**
 * Proves `source` with the cache whose text is `cache`. Gives the result, the new text, what was searched for, and how
 * many times the run started.
 */
export async function withCache(source, cache, options) {
  let saved = cache;
  const saveCache = (text) => {
    saved = text;
  };
  searched.length = 0;
  const starts = [];
  const onProgress = (done) => starts.push(done);
  const result = await prove(source, { ...OPTIONS, ...options, loadCache: () => cache, saveCache, onProgress });
  return { result, cache: saved, searched: [...searched], starts: starts.filter((done) => done === starts[0]).length };
}

const fresh = new Map();

/**
 * The same, and checks that the user is told all and only what a run with no cache tells. So is one who wants no
 * certificate, and that run is `direct`.
 */
export async function asWithout(source, cache, options) {
  const run = await withCache(source, cache, options);
  const key = JSON.stringify([source, options]);
  if (!fresh.has(key)) fresh.set(key, await prove(source, { ...OPTIONS, ...options }));
  const told = ({ certificate, ...rest }) => ({ ...rest, hasCertificate: certificate !== undefined });
  assert.equal(told(run.result), told(fresh.get(key)));
  const direct = await withCache(source, cache, { ...options, certificate: false });
  assert.equal(told(direct.result), { ...told(run.result), hasCertificate: false });
  assert.is(direct.cache, run.cache);
  assert.ok(
    direct.starts <= run.starts + (run.starts > 1 ? 1 : 0),
    'only a fault makes it try again with a certificate',
  );
  return { ...run, direct, freshCertificate: fresh.get(key).certificate };
}
