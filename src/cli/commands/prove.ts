import { basename, join, relative, resolve, sep } from 'node:path';
import type { Caller } from '../../library/tasks.js';
import type { Claim, ProofResult, Wanted } from '../../prove/result.js';
import { printableLine } from '../../report/diagnostics/terminal-text.js';
import { type ExitCode, UsageError } from '../exit.js';
import { displayName, STANDARD_STREAM, STDERR, STDOUT } from '../files/descriptors.js';
import { certificateBeside, implementationOf, statOf } from '../files/paths.js';
import { print, printError } from '../files/print.js';
import { checkOverwrite, writeFiles } from '../files/write-files.js';
import { claimLines, printJson, tally } from '../output/claims.js';
import { formatOf } from '../output/format.js';
import { findingOfClaim, findingOfDiagnostic, sarifOf } from '../output/sarif.js';
import { Summary } from '../output/summary.js';
import { hasColour } from '../output/terminal.js';
import { assumptionLines, describeLeftOut } from '../output/verdicts.js';
import { tuneCompilerIfLong } from '../start-up/tuning.js';
import { inRounds, type Round } from './round.js';

export const proveCommand = inRounds((round) => proveAll(round, true));

export const checkCommand = inRounds((round) => proveAll(round, false), { reuses: true });

export async function proveSource(round: Round, call: Caller, path: string, wanted?: Wanted): Promise<ProofResult> {
  const options = await round.optionsToProve(path);
  const showProgress = round.progress.of(displayName(path));
  return call('prove', round.workspace.read(path), {
    ...options,
    ...wanted,
    solver: !round.has('no-solver'),
    attributes: round.has('attributes'),
    onProgress: (done, total, name) => {
      tuneCompilerIfLong();
      showProgress?.(done, total, name);
    },
  });
}

async function proveAll(round: Round, writes: boolean): Promise<ExitCode> {
  const claims: Claim[][] = [];
  const leftOut: { file: string; name: string }[] = [];
  const format = formatOf(round.given);
  const wanted = { certificate: writes, annotations: false, fullTypes: format !== 'text' || round.has('full') };
  let summary: Summary | undefined;
  const code = await round.guarded(async () => {
    const sources = await sourcesOf(round);
    const paths = sources.map(({ path }) => path);
    const targets = writes ? await targetsOf(round, sources) : undefined;
    if (round.given.operands.some(isFolder)) summary = new Summary(paths.map(displayName));
    return round.forEach(paths, async (source, call) => {
      const result = await proveSource(round, call, source, wanted);
      return () => {
        claims.push(result.claims);
        summary?.add(displayName(source), result);
        for (const name of result.leftOut) leftOut.push({ file: displayName(source), name });
        return conclude(round, source, result, targets?.get(source));
      };
    });
  });
  const { diagnostics } = round;
  if (format === 'json')
    printJson({ claims: claims.flat(), ...(leftOut.length > 0 && { leftOut }), diagnostics, summary });
  else if (format === 'sarif')
    printJson(sarifOf([...diagnostics.map(findingOfDiagnostic), ...claims.flat().flatMap(findingOfClaim)], code));
  else if (summary) print(`\n${summary.toText()}`);
  return code;
}

interface Source {
  path: string;
  /** The folder on the command line that it was found in. */
  folder?: string;
}

export const isFolder = (path: string): boolean => path !== STANDARD_STREAM && statOf(path)?.isDirectory() === true;

export async function sourcesOf({ given: { operands, options }, workspace }: Round): Promise<Source[]> {
  if (options.has('only') && (operands.length === 0 || operands.some(isFolder)))
    throw new UsageError('--only needs the file that has the definition');
  if (operands.length === 0)
    return (await workspace.requireProject('a source or a folder')).requireSources().map((path) => ({ path }));
  const sources: Source[] = [];
  for (const operand of operands) {
    if (!isFolder(operand)) sources.push({ path: implementationOf(operand) });
    else for (const path of await workspace.sourcesIn(operand)) sources.push({ path, folder: operand });
  }
  return [...new Map(sources.map((source) => [resolve(source.path), source])).values()];
}

/** Where each source's certificate goes. Any clash is found before the work starts. */
async function targetsOf(round: Round, sources: Source[]): Promise<Map<string, string>> {
  const targets = new Map<string, string>();
  const owners = new Map<string, string>();
  const paths = sources.map(({ path }) => path);
  for (const { path: source, folder } of sources) {
    const isOneOfSeveral = sources.length > 1 || round.given.operands.length === 0 || folder !== undefined;
    const target = await targetOf(round, { path: source, folder }, isOneOfSeveral);
    if (target === STANDARD_STREAM && round.has('json')) {
      throw new UsageError('standard output cannot take both the certificate and --json', { hint: 'give -o a path' });
    }
    checkOverwrite(target, paths);
    const owner = owners.get(resolve(target));
    if (owner)
      throw new UsageError(`${owner} and ${source} would both write ${target}`, { hint: 'rename one of them' });
    owners.set(resolve(target), source);
    targets.set(source, target);
  }
  return targets;
}

async function targetOf(
  { given, workspace }: Round,
  { path: source, folder }: Source,
  isOneOfSeveral: boolean,
): Promise<string> {
  const output = given.options.get('output');
  if (output === undefined) {
    if (source === STANDARD_STREAM) return STANDARD_STREAM;
    return (await workspace.projectOf(source))?.certificateOf(source) ?? certificateBeside(source);
  }
  const existing = statOf(output);
  if (isOneOfSeveral && (output === STANDARD_STREAM || existing?.isDirectory() === false)) {
    throw new UsageError(`for several files -o is a folder, and ${output} is not one`);
  }
  if (!(isOneOfSeveral || existing?.isDirectory() || output.endsWith('/') || output.endsWith(sep))) return output;
  // The output mirrors a folder, so that equal names in it do not collide.
  const name = folder === undefined ? basename(source) : relative(folder, source);
  return join(output, certificateBeside(source === STANDARD_STREAM ? 'stdin' : name));
}

async function conclude(round: Round, source: string, result: ProofResult, target?: string): Promise<ExitCode> {
  const isText = formatOf(round.given) === 'text';
  if (isText) round.showProblems(result);
  else round.report(result.diagnostics, result.sources);
  if (result.outcome === 'malformed') return round.exitCodeOf(result);
  // A certificate on standard output has it to itself.
  const [say, stream] = target === STANDARD_STREAM ? [printError, STDERR] : [print, STDOUT];
  const shown = result.claims.filter(({ status }) => status !== 'proved' || !round.has('quiet'));
  if (isText) say(claimLines(shown, result, hasColour(stream), round.has('full')));
  const text = result.certificate;
  let summary = `${displayName(source)}: ${tally(result.claims)}`;
  if (result.leftOut.length > 0) summary += `; ${describeLeftOut(result.leftOut)}`;
  if (target !== undefined && text !== undefined) {
    await writeFiles([{ path: target, text }]);
    if (target !== STANDARD_STREAM) summary += `; wrote ${target}`;
  } else if (target !== undefined) summary += '; wrote no certificate';
  if (isText && (shown.length > 0 || result.leftOut.length > 0 || !round.has('quiet')))
    say(`${printableLine(summary)}\n${assumptionLines(result.assumptions)}`);
  return round.exitCodeOf(result);
}
