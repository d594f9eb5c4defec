import { basename } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import type { ProveOptions } from '../library/options.js';
import type { ProofResult } from '../prove/result.js';
import type { Point } from '../report/points.js';
import { InputError } from '../syntax/diagnostic.js';
import { isOcamlFile } from '../syntax/names.js';
import { startOfFile } from '../syntax/positions.js';
import { Lines } from './lines.js';
import type { Threads } from './threads.js';

/** Keystrokes closer together than this start only one check. */
const SETTLE_MS = 120;

/** What a check found. `sources` are the texts that its diagnostics point into. */
export type Findings = Pick<ProofResult, 'claims' | 'diagnostics' | 'sources' | 'annotations' | 'draft'>;

/** The path of a document, if it is a file. */
export function pathOf(uri: string): string | undefined {
  try {
    return fileURLToPath(uri);
  } catch {
    return undefined;
  }
}

/** The editor's text of a file, if it has it open. */
export type BufferOf = (path: string) => string | undefined;

/** The files around a document: its amor.yaml, and the modules that it opens. */
export interface Surroundings {
  optionsFor(path: string): Promise<ProveOptions>;
  textOf(file: string): string | undefined;
}

/** Makes a view of the files that has read nothing yet, and that adds each path it tries to `lookedAt`. */
export type LookAround = (bufferOf: BufferOf, lookedAt: Set<string>) => Surroundings;

/** The proof of one version of a document. It starts by itself, and runs until it ends or is cancelled. */
export class Check {
  readonly lines: Lines;
  /** The name that the document has in diagnostics and claims. */
  readonly file: string;
  /** Undefined if the check was cancelled first. */
  readonly findings: Promise<Findings | undefined>;
  /** The other files and the folders that it read or looked for. */
  readonly lookedAt = new Set<string>();
  private readonly controller = new AbortController();
  private points?: Promise<Point[] | undefined>;

  constructor(
    readonly uri: string,
    text: string,
    private readonly threads: Threads,
    lookAround: (lookedAt: Set<string>) => Surroundings,
  ) {
    this.lines = new Lines(text);
    this.file = pathOf(uri) ?? basename(uri);
    this.findings = this.prove(lookAround(this.lookedAt));
  }

  cancel(): void {
    this.controller.abort();
  }

  /** What the derivation says of each expression. Only a hover needs that, so it is not worked out before. */
  async pointsOf({ draft }: Findings): Promise<Point[]> {
    if (draft) this.points ??= this.threads.run(this.controller.signal, (call) => call('points', draft, {}));
    return (await this.points) ?? [];
  }

  private async prove(surroundings: Surroundings): Promise<Findings | undefined> {
    const { signal } = this.controller;
    await pause(SETTLE_MS);
    try {
      return await this.threads.run(signal, async (call) => {
        const settings = pathOf(this.uri) ? await surroundings.optionsFor(this.file) : {};
        signal.throwIfAborted();
        return call('prove', this.lines.source, {
          ...settings,
          file: this.file,
          draft: true,
          certificate: false,
          attributes: isOcamlFile(this.file),
          stated: false,
        });
      });
    } catch (error) {
      return signal.aborted ? undefined : this.findingsOfFailure(error, surroundings);
    }
  }

  /** A bad amor.yaml, a module that cannot be read, or a fault of amor's own. */
  private findingsOfFailure(error: unknown, surroundings: Surroundings): Findings {
    const none = { claims: [], annotations: [], sources: [] };
    if (error instanceof InputError) {
      const { file } = error.diagnostic.at;
      return { ...none, diagnostics: [error.diagnostic], sources: [{ file, text: surroundings.textOf(file) ?? '' }] };
    }
    const message = `internal error: ${error instanceof Error ? error.message : error}`;
    return { ...none, diagnostics: [{ severity: 'error', code: 'internal', at: startOfFile(this.file), message }] };
  }
}
