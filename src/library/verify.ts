import { withTemporaryNodes } from '../kernel/terms/node.js';
import { type Verdict, verifyCertificate } from '../kernel/verify.js';
import type { SolvedCertificate } from '../smt/export.js';
import { type VerifyOptions, withFile } from './options.js';
import type { Accepted, Refused, Verification } from './results.js';

/** The kernel's verdict, less the certificate that it read, which is not plain data. */
export function accepted({ certificate, ...verdict }: Extract<Verdict, { statement: string }>): Accepted {
  return { ...verdict, metric: certificate.metric };
}

/** The kernel's refusal, less what only the prover asks of it. */
export function rejected({ status, message }: Refused): Refused {
  return { status, message };
}

export async function verify(certificate: string, options: VerifyOptions): Promise<Verification> {
  const { source, solver, ...sourceOptions } = withFile(options);
  if (source === undefined && !solver) {
    // No term outlives this, so any number of certificates can be verified in the memory that the largest needs.
    const verdict = withTemporaryNodes(() => verifyCertificate(certificate));
    return 'certificate' in verdict ? accepted(verdict) : rejected(verdict);
  }
  const { verdict, failure }: SolvedCertificate = solver
    ? await (await import('../smt/export.js')).decideOpenConditions(certificate, solver)
    : { verdict: verifyCertificate(certificate) };
  if (!('certificate' in verdict)) return rejected(verdict);
  const compared =
    source === undefined
      ? {}
      : await (await import('../prove/certificate/compare.js')).compareWithSource(
          verdict.certificate,
          source,
          sourceOptions,
        );
  if ('difference' in compared)
    return { status: 'invalid', message: `it is not about ${sourceOptions.file} as it is now: ${compared.difference}` };
  if (!failure)
    return {
      ...accepted(verdict),
      ...compared,
      status: solver && verdict.assumptions.length === 0 ? 'valid' : verdict.status,
    };
  const message = `a side condition has no witness (${failure.origin}), and ${failure.message}`;
  return failure.answer === 'sat' ? { status: 'invalid', message } : { ...accepted(verdict), ...compared, message };
}
