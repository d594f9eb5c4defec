import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { codeOf, fileError, UsageError } from '../exit.js';
import { statOf } from '../files/paths.js';

/** Sources, certificates, and what says how to read them. */
const WANTED = /\.(ml[ily]?|amor|raml|cert\.json|inc|sexp|yaml)$|(^|\/)dune[^/]*$/i;
const FILE_ENTRY = /^100\d+ blob (\w+)\t(.*)$/s;
const MOST_BYTES = 1 << 30;

/** What git prints, or its complaint. It is only ever asked to read. */
function git(folder: string, words: string[], input?: string): Buffer | { complaint: string } {
  const { status, stdout, stderr, error } = spawnSync('git', words, { cwd: folder, input, maxBuffer: MOST_BYTES });
  if (error)
    throw new UsageError(`cannot run git: ${codeOf(error) === 'ENOENT' ? 'it is not installed' : error.message}`);
  return status === 0 ? stdout : { complaint: `${stderr}`.split('\n')[0].replace(/^fatal: /, '') };
}

function required(output: ReturnType<typeof git>): Buffer {
  if ('complaint' in output) throw new UsageError(`git says: ${output.complaint}`);
  return output;
}

/** A copy of a git revision's sources in a temporary folder. The working tree and the index stay as they are. */
export class Revision {
  private readonly root: string;
  private readonly copy: string;

  /** The repository is the one that holds the file or folder `near`. */
  constructor(
    readonly name: string,
    near: string,
  ) {
    let folder = resolve(near);
    while (!statOf(folder)?.isDirectory()) folder = dirname(folder);
    this.root = realpathSync(`${required(git(folder, ['rev-parse', '--show-toplevel']))}`.replace(/\r?\n$/, ''));
    const tree = git(this.root, ['rev-parse', '--verify', '--quiet', '--end-of-options', `${name}^{tree}`]);
    if ('complaint' in tree)
      throw new UsageError(`git has no revision \`${name}\``, { hint: 'in a shallow clone, fetch it first' });
    const entries = `${required(git(this.root, ['ls-tree', '-r', '-z', `${tree}`.trim()]))}`
      .split('\0')
      .flatMap((line) => {
        const [, id, path] = FILE_ENTRY.exec(line) ?? [];
        return path && WANTED.test(path) && !path.split(/[/\\]/).includes('..') ? [{ id, path }] : [];
      });
    const contents = required(git(this.root, ['cat-file', '--batch'], entries.map(({ id }) => `${id}\n`).join('')));
    try {
      this.copy = realpathSync(mkdtempSync(join(tmpdir(), 'amor-')));
      process.once('exit', () => rmSync(this.copy, { recursive: true, force: true }));
      this.write(entries, contents);
    } catch (error) {
      throw fileError('write', tmpdir(), error);
    }
  }

  /** Where the copy has, or would have, a path of the working tree. */
  pathOf(path: string): string {
    const real = (each: string): string =>
      statOf(each) ? realpathSync(each) : join(real(dirname(each)), relative(dirname(each), each));
    const inside = relative(this.root, real(resolve(path)));
    if (inside.split(sep)[0] === '..' || isAbsolute(inside))
      throw new UsageError(`it is outside the repository ${this.root}`, { file: path });
    return join(this.copy, inside);
  }

  /** A file of the copy as git would name it, such as `HEAD:lib/a.ml`. Any other name stays. */
  display(file: string): string {
    const inside = relative(this.copy, resolve(file));
    return inside.startsWith('..') || isAbsolute(inside) ? file : `${this.name}:${inside.split(sep).join('/')}`;
  }

  /** Each file comes as a line with its size, its bytes, and a line feed. */
  private write(entries: { path: string }[], contents: Buffer): void {
    let offset = 0;
    for (const { path } of entries) {
      const start = contents.indexOf('\n', offset) + 1;
      const size = Number(contents.toString('latin1', offset, start).split(' ')[2]);
      if (Number.isNaN(size)) throw new UsageError(`git does not have ${this.name}:${path}`);
      mkdirSync(dirname(join(this.copy, path)), { recursive: true });
      writeFileSync(join(this.copy, path), contents.subarray(start, start + size));
      offset = start + size + 1;
    }
  }
}
