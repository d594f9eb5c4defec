import { type Change, type Difference, isRegression } from '../../diff/result.js';
import type { DiffOptions, ProveOptions } from '../../library/options.js';
import type { Caller } from '../../library/tasks.js';
import type { Diagnostic, Span } from '../../syntax/diagnostic.js';
import { EXIT, type ExitCode, UsageError } from '../exit.js';
import { displayName, STANDARD_STREAM, STDOUT } from '../files/descriptors.js';
import { implementationOf, statOf } from '../files/paths.js';
import { print } from '../files/print.js';
import { changeLines, tallyOf } from '../output/changes.js';
import { printJson } from '../output/claims.js';
import { formatOf } from '../output/format.js';
import { findingOfChange, findingOfDiagnostic, sarifOf } from '../output/sarif.js';
import { hasColour } from '../output/terminal.js';
import { readCertificateFile } from '../output/verdicts.js';
import { type Pair, pairsIn } from '../project/pairs.js';
import { Revision } from '../project/revision.js';
import { Workspace } from '../project/workspace.js';
import { isFolder } from './prove.js';
import { inRounds, type Round } from './round.js';

export const diffCommand = inRounds((round) => new Comparison(round).run());

class Comparison {
  /** The old version has its own dune files and modules. */
  private readonly older = new Workspace();
  private readonly changes: Change[] = [];
  private revision?: Revision;
  private compared = 0;

  constructor(private readonly round: Round) {}

  async run(): Promise<ExitCode> {
    const { round, changes } = this;
    const format = formatOf(round.given);
    const code = await round.guarded(async () =>
      round.forEach(await this.pairs(), async (pair, call) => {
        const difference = await this.compare(pair, call);
        return () => this.conclude(pair, difference, format === 'text');
      }),
    );
    const { diagnostics } = round;
    if (format === 'json') printJson({ changes, diagnostics });
    else if (format === 'sarif')
      printJson(sarifOf([...diagnostics.map(findingOfDiagnostic), ...changes.flatMap(findingOfChange)], code));
    else if (this.compared > 0) print(`${tallyOf(changes, this.compared)}\n`);
    return code;
  }

  private async pairs(): Promise<Pair[]> {
    const {
      given: { operands, options },
      workspace,
    } = this.round;
    const name = options.get('git');
    if (name === undefined) {
      if (operands.length !== 2)
        throw new UsageError('`amor diff` needs OLD and NEW, or --git REV', { hint: 'see `amor diff --help`' });
      const [before, after] = operands;
      if (isFolder(before) && isFolder(after)) return pairsIn(before, this.older, after, workspace);
      const folder = operands.find(isFolder);
      const other = folder === before ? after : before;
      if (folder !== undefined)
        throw statOf(other)
          ? new UsageError(`${folder} is a folder, and ${other} is not`)
          : new UsageError('cannot read it: no such file or folder', { file: other });
      return [{ before: implementationOf(before), after: implementationOf(after) }];
    }
    if (operands.includes(STANDARD_STREAM)) throw new UsageError('standard input has no revision in git');
    const paths = operands.length > 0 ? operands.map(implementationOf) : ['.'];
    const revision = new Revision(name, paths[0]);
    this.revision = revision;
    const pairs: Pair[] = [];
    for (const after of paths) {
      const before = revision.pathOf(after);
      if (isFolder(after) || isFolder(before)) pairs.push(...(await pairsIn(before, this.older, after, workspace)));
      else if (!statOf(before)) pairs.push({ after });
      else pairs.push(statOf(after) ? { before, after } : { before });
    }
    return [...new Map(pairs.map((pair) => [pair.after ?? pair.before, pair])).values()];
  }

  /** Both versions are counted and limited as the new one's project says. An absent one is an empty source. */
  private async compare({ before, after }: Pair, call: Caller): Promise<Difference> {
    const { round, older } = this;
    const read = async (
      path: string | undefined,
      workspace: Workspace,
      optionsFor: (path: string) => Promise<ProveOptions>,
    ): Promise<[string, ProveOptions | undefined]> => {
      if (path === undefined) return ['', undefined];
      return /\.json$/i.test(path)
        ? [readCertificateFile(path), undefined]
        : [workspace.read(path), await optionsFor(path)];
    };
    const selection = { metric: round.given.options.get('metric') };
    const [newText, now] = await read(after, round.workspace, (path) => round.optionsFor(path));
    const [oldText, was] = await read(before, older, (path) => older.optionsFor(path, selection));
    const { file, encoding, compilation, assumptions, resolve } = was ?? {};
    const options: DiffOptions = {
      ...(now ?? was ?? selection),
      file: after === undefined ? '<removed>' : displayName(after),
      ...(!now && { interface: undefined }),
      stated: round.has('stated'),
      solver: !round.has('no-solver'),
      onProgress: round.progress.of(displayName(after ?? (before as string))),
      before: {
        file: file ?? (before === undefined ? '<added>' : displayName(before)),
        interface: was?.interface,
        encoding,
        compilation,
        assumptions: assumptions ?? now?.assumptions,
      },
      resolveBefore: resolve,
    };
    return call('diff', oldText, newText, options);
  }

  private conclude(
    { isFound }: Pair,
    { outcome, changes, malformed, diagnostics, sources }: Difference,
    prints: boolean,
  ): ExitCode {
    const { round, revision } = this;
    const placed = (at: Span): Span => ({ ...at, file: revision?.display(at.file) ?? at.file });
    // In a folder, a file that could not be read before has no bound to lose.
    const isExcused = isFound === true && malformed.includes('before');
    for (const diagnostic of isExcused ? diagnostics.slice(-1) : diagnostics) {
      const { file } = diagnostic.at;
      const text = sources.find((source) => source.file === file)?.text ?? this.older.textOf(file);
      const excuse: Partial<Diagnostic> = isExcused
        ? { severity: 'warning', message: `not compared: ${diagnostic.message}` }
        : {};
      const at = placed(diagnostic.at);
      round.report([{ ...diagnostic, ...excuse, at }], text === undefined ? [] : [{ file: at.file, text }]);
    }
    if (outcome === 'malformed') return isExcused ? EXIT.ok : EXIT.badInput;
    this.compared++;
    const shown = changes.map((change) => ({
      ...change,
      ...(change.before && { before: { ...change.before, at: placed(change.before.at) } }),
    }));
    this.changes.push(...shown);
    if (prints) print(changeLines(round.has('quiet') ? shown.filter(isRegression) : shown, hasColour(STDOUT)));
    return outcome === 'regressed' ? EXIT.refused : EXIT.ok;
  }
}
