import type { Observer } from '../../kernel/replay.js';
import type { Group } from '../claims.js';
import type { GroupSearch } from '../groups/group-search.js';
import type { InferenceOptions } from '../groups/proposals.js';
import type { ProofState } from '../proof-state.js';
import type { ProofResult, Wanted } from '../result.js';
import { CachedSearch } from './cached-search.js';
import { DirectReplay } from './direct-replay.js';
import { isOpen } from './keys.js';

/**
 * Proves a source with the help of the proofs that an earlier run has left. Nothing in a cache is believed:
 *
 * - The kernel replays each proof from it, with the code and the claims as they are now: directly if no certificate is
 *   wanted, and otherwise as part of one. If the kernel refuses, or anything else goes wrong, the run starts again, first
 *   with a certificate and then with no cache.
 * - An entry may hold a true signature that is weaker than inference would find. So when a claim is not proved, the
 *   inferred signatures that it draws on are inferred again.
 * - That a search has failed is never kept, since nothing could check it.
 */

export interface CacheOptions {
  /** The text that `saveCache` was last given for this source, if there is one. */
  loadCache?(): string | undefined;
  saveCache?(text: string): void;
}

/** Makes what finds a program's proofs, and what replays them unless that is done on a certificate. */
export type SetUp = (state: ProofState, observer: Observer) => { search: GroupSearch; direct?: DirectReplay };

/** Proves the source once, from its text on. */
type Attempt = (setUp: SetUp) => Promise<ProofResult>;

/** Older entries are kept beside those in use, for an edit that is undone: as many again, and this many more. */
const SPARE_ENTRIES = 100;
const MOST_CHARACTERS = 64_000_000;

/** A cache has one entry on each line, after its key and a space. */
function entriesIn(text = ''): Map<string, string> {
  const entries = new Map<string, string>();
  for (const line of text.split('\n')) {
    const space = line.indexOf(' ');
    if (space > 0) entries.set(line.slice(0, space), line.slice(space + 1));
  }
  return entries;
}

function textOf(used: ReadonlyMap<string, string>, older: ReadonlyMap<string, string>): string {
  const spare = [...older].filter(([key]) => !used.has(key)).slice(0, used.size + SPARE_ENTRIES);
  let length = 0;
  return [...used, ...spare]
    .map(([key, entry]) => `${key} ${entry}\n`)
    .filter((line) => {
      length += line.length;
      return length <= MOST_CHARACTERS;
    })
    .join('');
}

/** The first names of the groups whose inferred signatures bear on a claim that is neither proved nor known to be false. */
function doubted(search: CachedSearch, groups: readonly Group[], { claims }: ProofResult): string[] {
  const refuted = new Set(claims.flatMap(({ status, name }) => (status === 'refuted' ? [name] : [])));
  const isInDoubt = ({ definitions }: Group): boolean =>
    !definitions[0].foreign &&
    !search.isProved.get(definitions[0].name) &&
    !definitions.every(({ displayName }) => refuted.has(displayName));
  const reached = new Set(groups.filter(isInDoubt));
  for (const group of reached)
    for (const callee of search.keys.calleesOf(group)) if (isOpen(callee)) reached.add(callee);
  return [...reached].map(({ definitions }) => definitions[0].name);
}

export async function proveWithCache(
  attempt: Attempt,
  options: CacheOptions & InferenceOptions & Wanted,
): Promise<ProofResult> {
  const loaded = options.loadCache?.();
  let entries = entriesIn(loaded);
  let isDirect = options.certificate === false && entries.size > 0;
  for (;;) {
    let search: CachedSearch | undefined;
    let groups: Group[] = [];
    const result = await attempt((state, observer) => {
      groups = state.program.declarations.filter((each) => each.kind === 'definitions');
      search = new CachedSearch(state, options, entries);
      return {
        search,
        direct: isDirect ? new DirectReplay(state, search.shelf, observer, !!options.draft) : undefined,
      };
    }).catch((error: unknown) => {
      if (!search || entries.size === 0) throw error;
    });
    if (!result || !search) {
      if (!isDirect) entries = new Map();
      isDirect = false;
      continue;
    }
    const used = search.entries();
    const { open } = search;
    const suspects = doubted(search, groups, result).flatMap((name) => open.get(name) ?? []);
    // These are not kept, or each run until the claim is mended would have to start twice.
    for (const key of suspects.flatMap(({ keys }) => keys)) for (const each of [used, entries]) each.delete(key);
    if (suspects.some(({ isTaken }) => isTaken)) {
      entries = new Map([...entries, ...used]);
      continue;
    }
    const text = textOf(used, entries);
    if (text !== (loaded ?? '')) options.saveCache?.(text);
    return result;
  }
}
