import { basename, join, resolve, sep } from 'node:path';
import type { Caller } from '../../library/tasks.js';
import type { Claim, ProofResult } from '../../prove/result.js';
import { printableLine } from '../../report/diagnostics/terminal-text.js';
import { type ExitCode, UsageError } from '../exit.js';
import { displayName, STANDARD_STREAM, STDERR, STDOUT } from '../files/descriptors.js';
import { certificateBeside, implementationOf, statOf } from '../files/paths.js';
import { checkOverwrite, writeFiles } from '../files/write-files.js';
import { claimLines, exitCodeOf, printJson, showProblems, tally } from '../output/claims.js';
import { print, printError } from '../output/print.js';
import { hasColour } from '../output/terminal.js';
import { assumptionLines, describeLeftOut } from '../output/verdicts.js';
import { inRounds, type Round } from './round.js';

export const proveCommand = inRounds((round) => proveAll(round, true));

export const checkCommand = inRounds((round) => proveAll(round, false));

export async function proveSource(round: Round, call: Caller, path: string): Promise<ProofResult> {
  const options = await round.optionsFor(path);
  const onProgress = round.progress.of(displayName(path));
  return call('prove', round.workspace.read(path), {
    ...options,
    solver: !round.has('no-solver'),
    attributes: round.has('attributes'),
    onProgress,
  });
}

async function proveAll(round: Round, writes: boolean): Promise<ExitCode> {
  const claims: Claim[][] = [];
  const leftOut: { file: string; name: string }[] = [];
  const code = await round.guarded(async () => {
    const sources = await sourcesOf(round);
    const targets = writes ? await targetsOf(round, sources) : undefined;
    return round.forEach(sources, async (source, call) => {
      const result = await proveSource(round, call, source);
      return () => {
        claims.push(result.claims);
        for (const name of result.leftOut) leftOut.push({ file: displayName(source), name });
        return conclude(round, source, result, targets?.get(source));
      };
    });
  });
  if (round.has('json'))
    printJson({ claims: claims.flat(), ...(leftOut.length > 0 && { leftOut }), diagnostics: round.diagnostics });
  return code;
}

async function sourcesOf({ given, workspace }: Round): Promise<string[]> {
  if (given.operands.length === 0 && given.options.has('only'))
    throw new UsageError('--only needs the file that has the definition');
  if (given.operands.length === 0) return (await workspace.requireProject('a source')).requireSources();
  return [...new Map(given.operands.map(implementationOf).map((path) => [resolve(path), path])).values()];
}

/** Where each source's certificate goes. Any clash is found before the work starts. */
async function targetsOf(round: Round, sources: string[]): Promise<Map<string, string>> {
  const targets = new Map<string, string>();
  const owners = new Map<string, string>();
  for (const source of sources) {
    const target = await targetOf(round, source, sources.length > 1 || round.given.operands.length === 0);
    if (target === STANDARD_STREAM && round.has('json')) {
      throw new UsageError('standard output cannot take both the certificate and --json', { hint: 'give -o a path' });
    }
    checkOverwrite(target, sources);
    const owner = owners.get(resolve(target));
    if (owner)
      throw new UsageError(`${owner} and ${source} would both write ${target}`, { hint: 'rename one of them' });
    owners.set(resolve(target), source);
    targets.set(source, target);
  }
  return targets;
}

async function targetOf({ given, workspace }: Round, source: string, isOneOfSeveral: boolean): Promise<string> {
  const output = given.options.get('output');
  if (output === undefined) {
    if (source === STANDARD_STREAM) return STANDARD_STREAM;
    return (await workspace.projectOf(source))?.certificateOf(source) ?? certificateBeside(source);
  }
  const existing = statOf(output);
  if (isOneOfSeveral && (output === STANDARD_STREAM || existing?.isDirectory() === false)) {
    throw new UsageError(`for several files -o is a folder, and ${output} is not one`);
  }
  const isFolder = isOneOfSeveral || existing?.isDirectory() || output.endsWith('/') || output.endsWith(sep);
  return isFolder ? join(output, certificateBeside(source === STANDARD_STREAM ? 'stdin' : basename(source))) : output;
}

async function conclude(round: Round, source: string, result: ProofResult, target?: string): Promise<ExitCode> {
  showProblems(round, result);
  if (result.outcome === 'malformed') return exitCodeOf(round, result);
  // A certificate on standard output has it to itself.
  const [say, stream] = target === STANDARD_STREAM ? [printError, STDERR] : [print, STDOUT];
  const shown = result.claims.filter(({ status }) => status !== 'proved' || !round.has('quiet'));
  if (!round.has('json')) say(claimLines(shown, hasColour(stream)));
  const text = result.certificate;
  let summary = `${displayName(source)}: ${tally(result.claims)}`;
  if (result.leftOut.length > 0) summary += `; ${describeLeftOut(result.leftOut)}`;
  if (target !== undefined && text !== undefined) {
    await writeFiles([{ path: target, text }]);
    if (target !== STANDARD_STREAM) summary += `; wrote ${target}`;
  } else if (target !== undefined) summary += '; wrote no certificate';
  if (!round.has('json') && (shown.length > 0 || result.leftOut.length > 0 || !round.has('quiet')))
    say(`${printableLine(summary)}\n${assumptionLines(result.assumptions)}`);
  return exitCodeOf(round, result);
}
