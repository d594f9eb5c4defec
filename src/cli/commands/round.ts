import { resolve } from 'node:path';
import type { ProveOptions, SourceFile } from '../../library/options.js';
import { type Caller, perform } from '../../library/tasks.js';
import { Thread } from '../../library/thread.js';
import type { ProofResult } from '../../prove/result.js';
import { renderDiagnostic } from '../../report/diagnostics/diagnostic.js';
import { type Diagnostic, faultKey, InputError } from '../../syntax/diagnostic.js';
import { type Arguments, numberOption } from '../arguments.js';
import { EXIT, type ExitCode, gravest, UsageError } from '../exit.js';
import { withCache } from '../files/cache-folder.js';
import { STANDARD_STREAM, STDERR } from '../files/descriptors.js';
import { printError, reportError } from '../files/print.js';
import { Progress } from '../output/progress.js';
import { hasColour } from '../output/terminal.js';
import { type Listener, Workspace } from '../project/workspace.js';
import { tuneCompiler } from '../start-up/tuning.js';

/** What is left to do for a file once its work is done: to print and write, in the order of the files. */
export type Conclusion = () => ExitCode | Promise<ExitCode>;

/** One round of a command: its arguments, the files that it reads, and the errors that it has met. */
export class Round {
  readonly workspace: Workspace;
  readonly progress = new Progress();
  /** The faults in the input and the warnings that have been shown, for `--json`. */
  readonly diagnostics: Diagnostic[] = [];
  private readonly shown = new Set<string>();

  constructor(
    readonly given: Arguments,
    listener?: Listener,
    private readonly reuses = false,
  ) {
    this.workspace = new Workspace(listener);
  }

  has(option: string): boolean {
    return this.given.options.has(option);
  }

  async optionsFor(path: string): Promise<ProveOptions> {
    const { options } = this.given;
    const selection = { stated: this.has('stated') || undefined, only: options.get('only') };
    const overrides = {
      metric: options.get('metric'),
      degree: numberOption(this.given, 'degree'),
      bound: options.get('bound') as ProveOptions['bound'],
      ...selection,
    };
    const settings = await this.workspace.optionsFor(path, overrides);
    tuneCompiler();
    return settings;
  }

  /** With the cache of the source, if the command is one that `reuses` earlier work. */
  async optionsToProve(path: string): Promise<ProveOptions> {
    const options = await this.optionsFor(path);
    const isCached = (this.reuses || this.has('watch')) && !this.has('no-cache') && path !== STANDARD_STREAM;
    return isCached ? withCache(path, options) : options;
  }

  /** Several sources may lead to one fault. It is shown once. */
  show(diagnostic: Diagnostic, sources: readonly SourceFile[] = []): void {
    const { file } = diagnostic.at;
    const key = faultKey({ ...diagnostic, at: { ...diagnostic.at, file: resolve(file) } });
    if (this.shown.has(key)) return;
    this.shown.add(key);
    const text = sources.find((source) => source.file === file)?.text ?? this.workspace.textOf(file);
    printError(renderDiagnostic(diagnostic, text, { colour: hasColour(STDERR) }));
  }

  /** Shows faults in the input, and warnings. */
  report(diagnostics: readonly Diagnostic[], sources?: readonly SourceFile[]): void {
    for (const diagnostic of diagnostics) {
      this.diagnostics.push(diagnostic);
      this.show(diagnostic, sources);
    }
  }

  /** Shows the faults in a source, and the causes of what is not proved, unless JSON will say why. */
  showProblems({ diagnostics, causes, sources }: ProofResult): void {
    this.report(diagnostics, sources);
    if (!this.has('json')) for (const { diagnostic } of causes) this.show(diagnostic, sources);
  }

  exitCodeOf({ outcome, assumptions }: ProofResult): ExitCode {
    const conditional = this.has('trust-solver') && !assumptions ? EXIT.ok : EXIT.conditional;
    return { proved: EXIT.ok, conditional, 'not-proved': EXIT.refused, malformed: EXIT.badInput }[outcome];
  }

  /** Does `work`, and turns whatever it throws into a message and an exit code. */
  async guarded(work: Conclusion): Promise<ExitCode> {
    try {
      return await work();
    } catch (error) {
      this.progress.clear();
      if (!(error instanceof InputError)) return reportError(error, 'amor');
      this.report([error.diagnostic]);
      return EXIT.badInput;
    }
  }

  /** Works on up to `--jobs` items at a time. One that fails does not stop the others, nor change their order. */
  async forEach<T>(items: readonly T[], work: (item: T, call: Caller) => Promise<Conclusion>): Promise<ExitCode> {
    const jobs = Math.min(numberOption(this.given, 'jobs') ?? 1, items.length);
    const threads = jobs > 1 ? Array.from({ length: jobs }, () => new Thread()) : [];
    const waiting = items.entries();
    const done = new Map<number, Conclusion>();
    const codes: ExitCode[] = [];
    let concluding = Promise.resolve();
    const concludeInOrder = async (): Promise<void> => {
      for (let next = done.get(codes.length); next; next = done.get(codes.length)) {
        done.delete(codes.length);
        this.progress.clear();
        codes.push(await this.guarded(next));
      }
    };
    const serve = async (call: Caller): Promise<void> => {
      for (const [index, item] of waiting) {
        done.set(index, await work(item, call).catch((error) => () => Promise.reject(error)));
        concluding = concluding.then(concludeInOrder);
        await concluding;
      }
    };
    await Promise.all(threads.length > 0 ? threads.map(({ call }) => serve(call)) : [serve(perform)]);
    await Promise.all(threads.map((thread) => thread.close()));
    return gravest(codes);
  }
}

/** Makes a command out of the work of one round. With `--watch` there is a round after each change. */
export function inRounds(
  work: (round: Round) => Promise<ExitCode>,
  { reuses = false } = {},
): (given: Arguments) => Promise<ExitCode> {
  return async (given) => {
    const once = (listener?: Listener): Promise<ExitCode> => {
      const round = new Round(given, listener, reuses);
      return round.guarded(() => work(round));
    };
    if (!given.options.has('watch')) return once();
    if ([...given.operands, given.options.get('source')].includes(STANDARD_STREAM)) {
      throw new UsageError('standard input cannot be watched');
    }
    return (await import('./watch.js')).watchAndRepeat(once);
  };
}
