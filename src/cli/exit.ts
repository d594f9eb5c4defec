/** `refused`: a claim is not proved, a certificate is invalid, or a run fails. */
export const EXIT = { ok: 0, refused: 1, badInput: 2, conditional: 3, internal: 70 } as const;

export type ExitCode = (typeof EXIT)[keyof typeof EXIT];

const GRAVEST_FIRST = [EXIT.internal, EXIT.badInput, EXIT.refused, EXIT.conditional];

/** The exit code of a command that worked on several files. */
export function gravest(codes: readonly ExitCode[]): ExitCode {
  return GRAVEST_FIRST.find((code) => codes.includes(code)) ?? EXIT.ok;
}

/** A fault in the arguments or with a file, which has no position in a source. */
export class UsageError extends Error {
  constructor(
    message: string,
    readonly details: { file?: string; hint?: string } = {},
  ) {
    super(message);
  }
}

const CAUSES: Record<string, string> = {
  ENOENT: 'no such file or folder',
  EISDIR: 'it is a folder',
  ENOTDIR: 'a part of its path is not a folder',
  EEXIST: 'a part of its path is not a folder',
  EACCES: 'permission denied',
  EPERM: 'permission denied',
  EROFS: 'the disk is read-only',
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'past the limit on the size of a file',
  ENAMETOOLONG: 'its name is too long',
  ELOOP: 'its symbolic links form a loop',
};

export const codeOf = (error: unknown): string | undefined => (error as NodeJS.ErrnoException | undefined)?.code;

/** What the system's refusal to read or write a file means to the user. */
export function fileError(action: 'read' | 'write', file: string, error: unknown): UsageError {
  if (error instanceof UsageError) return error;
  const cause = CAUSES[codeOf(error) ?? ''] ?? (error as Error).message;
  return new UsageError(`cannot ${action} it: ${cause}`, { file });
}
