import type { VerifyOptions } from '../../library/options.js';
import { type Caller, perform } from '../../library/tasks.js';
import { printable, printableLine } from '../../report/diagnostics/terminal-text.js';
import type { SolverName } from '../../smt/external.js';
import { type ExitCode, UsageError } from '../exit.js';
import { displayName } from '../files/descriptors.js';
import { certificateBeside, isSourceName, statOf } from '../files/paths.js';
import { printError } from '../files/print.js';
import { readCertificateFile, reportVerdict } from '../output/verdicts.js';
import { type Conclusion, inRounds, type Round } from './round.js';

export const verifyCommand = inRounds(async (round) => {
  const { operands, options } = round.given;
  if (operands.length === 0) return verifyProject(round);
  const needsSource = ['metric', 'stated', 'only'].find((name) => round.has(name));
  if (needsSource && !round.has('source')) throw new UsageError(`--${needsSource} needs --source`);
  return round.forEach(operands, (path, call) => verifyOne(round, call, path, options.get('source')));
});

async function verifyProject(round: Round): Promise<ExitCode> {
  if (round.has('source')) throw new UsageError('--source needs a certificate to compare it with');
  const project = await round.workspace.requireProject('a certificate');
  return round.forEach(project.requireSources(), async (source, call) => {
    const path = project.certificateOf(source);
    try {
      return await verifyOne(round, call, path, source, PROJECT_DEFAULTS);
    } catch (error) {
      if (statOf(path)) throw error;
      throw new UsageError(`its certificate ${path} is missing`, { file: source, hint: '`amor prove` writes it' });
    }
  });
}

/** A project that does not say otherwise means these, whatever a certificate says of itself. */
const PROJECT_DEFAULTS = { metric: 'ticks', stated: false };

/** Reads a certificate for a command, which says so if it was given a source. */
export function readCertificate(round: Round, path: string): string {
  if (isSourceName(path)) {
    const hint = `\`amor prove ${path}\` writes ${certificateBeside(path)}`;
    throw new UsageError('this is a source, not a certificate', { file: path, hint });
  }
  return round.workspace.readWith(path, readCertificateFile);
}

async function verifyOne(
  round: Round,
  call: Caller,
  path: string,
  source?: string,
  defaults?: typeof PROJECT_DEFAULTS,
): Promise<Conclusion> {
  const certificate = readCertificate(round, path);
  const options: VerifyOptions = {
    ...(source && { ...(await round.optionsFor(source)), source: round.workspace.read(source) }),
    solver: await solverFor(round),
  };
  options.metric ??= defaults?.metric;
  options.stated = defaults ? (options.stated ?? defaults.stated) : round.has('stated') || undefined;
  // Only the main thread hears of an interrupt, and can stop a solver.
  const verdict = await (options.solver ? perform : call)('verify', certificate, options);
  return () => {
    const remarks = source ? [`about ${printableLine(displayName(source))}`] : [];
    const areDecided = options.solver && 'statement' in verdict && verdict.openConditions > 0 && !verdict.message;
    if (areDecided) {
      remarks.unshift(`${verdict.openConditions} of them decided by ${options.solver?.name}`);
    }
    if (verdict.status === 'conditional' && verdict.message) {
      printError(`${printableLine(displayName(path))}: ${printable(verdict.message)}\n`);
    }
    return reportVerdict(path, verdict, round.has('quiet'), remarks, areDecided);
  };
}

/** The command comes from the user's own project, never from one that a stranger's certificate lies in. */
async function solverFor(round: Round): Promise<VerifyOptions['solver']> {
  const name = round.given.options.get('solver') as SolverName | undefined;
  if (!name) return undefined;
  const project = await round.workspace.projectAt('.');
  return { name, command: project?.solverCommand(name), seconds: project?.settings.limits?.['solver-seconds'] };
}
