import type { Program } from '../elaborate/core.js';
import { elaborate } from '../elaborate/elaborate.js';
import type { ProveOptions } from '../prove/prove.js';
import { type Diagnostic, InputError } from '../syntax/diagnostic.js';
import { startOfFile } from '../syntax/positions.js';
import { blameFor } from './blame.js';
import { compareBounds } from './compare.js';
import { type Change, type ChangeKind, type Difference, isRegression } from './result.js';
import { runsOf } from './runs.js';
import { type Entry, Version } from './version.js';

/** The text of a source or of a certificate, and how to read it. */
export interface Side {
  text: string;
  options: ProveOptions;
}

/** Runs are tried for so many regressions of a file, so that a change which many callers feel still gets a quick answer. */
const MOST_RUN = 40;

const isCertificate = ({ text, options: { file } }: Side): boolean => /\.json$/i.test(file) || /^\s*\{\s*"/.test(text);

/** Compares the bounds of two versions of one file. A source takes the metric of a certificate that it is compared with. */
export async function diff(before: Side, after: Side): Promise<Difference> {
  const sides = { before, after };
  const sources = [before, after].map(({ text, options: { file } }) => ({ file, text }));
  const faults = new Map<keyof typeof sides, Diagnostic>();
  const attempt = async <T>(name: keyof typeof sides, work: (side: Side) => T | Promise<T>): Promise<T | undefined> => {
    try {
      return await work(sides[name]);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      faults.set(name, error.diagnostic);
      return undefined;
    }
  };
  const both = async <T>(work: (side: Side, index: number) => T | Promise<T>): Promise<(T | undefined)[]> => [
    await attempt('before', (side) => work(side, 0)),
    await attempt('after', (side) => work(side, 1)),
  ];
  const malformed = (): Difference => {
    const names = (['before', 'after'] as const).filter((name) => faults.has(name));
    return {
      outcome: 'malformed',
      changes: [],
      malformed: names,
      diagnostics: names.flatMap((name) => faults.get(name) ?? []),
      sources,
    };
  };

  const verified = await both((side) =>
    isCertificate(side) ? Version.ofCertificate(side.text, side.options.file) : undefined,
  );
  const metric = verified.find((version) => version && version.metric !== 'custom')?.metric;
  const programs = await both((side) =>
    isCertificate(side) ? undefined : elaborate(side.text, { ...side.options, metric: side.options.metric ?? metric }),
  );
  if (faults.size > 0) return malformed();
  const [was, now] = [0, 1].map((i) => (verified[i] ?? programs[i])?.metric);
  if (was !== now) {
    const message = `its bounds are for the metric ${now}, and those of ${before.options.file} are for ${was}`;
    faults.set('after', { severity: 'error', code: 'file', at: startOfFile(after.options.file), message });
    return malformed();
  }
  const passed: Difference = { outcome: 'passed', changes: [], malformed: [], diagnostics: [], sources };
  if (programs[0] && programs[1] && textsOf(programs[0], before) === textsOf(programs[1], after)) return passed;

  let diagnostics: Diagnostic[] = [];
  const [older, newer] = await both(async ({ options }, i) => {
    if (verified[i]) return verified[i];
    const [version, warnings] = await Version.ofSource(programs[i] as Program, options);
    if (i === 1 && after.text !== '') diagnostics = warnings;
    return version;
  });
  if (!older || !newer) return malformed();
  const changes = changesBetween(older, newer);
  return { ...passed, outcome: changes.some(isRegression) ? 'regressed' : 'passed', changes, diagnostics };
}

/** All that a program was read from. If that is the same in both versions, nothing needs proving. */
function textsOf({ sources }: Program, { options }: Side): string {
  const { interface: described, compilation, encoding } = options;
  return JSON.stringify([
    sources.map(({ module, text }) => [module, text]),
    described?.text,
    compilation?.path,
    encoding,
  ]);
}

/** Of several definitions with one name, the last ones correspond, since those are the ones that others see. */
function byKey(entries: readonly Entry[]): Map<string, Entry> {
  const counts = new Map<string, number>();
  const keyed = entries.toReversed().map((entry): [string, Entry] => {
    const name = `${entry.displayName} ${entry.sense}`;
    counts.set(name, (counts.get(name) ?? 0) + 1);
    return [`${name} ${counts.get(name)}`, entry];
  });
  return new Map(keyed.reverse());
}

function changesBetween(older: Version, newer: Version): Change[] {
  const [was, now] = [byKey(older.entries), byKey(newer.entries)];
  const kindOf = (before: Entry | undefined, after: Entry | undefined): ChangeKind | 'same' => {
    if (!before || !after) return before ? 'removed' : 'added';
    if (!before.signature) return after.signature ? 'gained' : 'same';
    if (!after.signature) return 'lost';
    const kind = compareBounds(older, before.signature, newer, after.signature);
    const isLessSure = before.standing.status === 'proved' && after.standing.status !== 'proved';
    return kind === 'same' && isLessSure ? 'changed' : kind;
  };
  let regressions = 0;
  return [...new Set([...now.keys(), ...was.keys()])].flatMap((key): Change | [] => {
    const [before, after] = [was.get(key), now.get(key)];
    const { displayName: name, sense, standing, signature } = (after ?? before) as Entry;
    const kind = kindOf(before, after);
    const isPlainValue = signature && standing.order === undefined;
    if (kind === 'same' || name.endsWith('._') || name === '_' || ((!before || !after) && isPlainValue)) return [];
    const change = { name, sense, kind, before: before?.standing, after: after?.standing };
    if (!before || !after || !isRegression(change)) return change;
    const runs = ++regressions > MOST_RUN ? undefined : runsOf(older, before, newer, after);
    return { ...change, blame: blameFor(older, before, newer, after), runs };
  });
}
