import { exportConditions } from '../smt/export.js';
import type { SmtExport } from './results.js';
import { accepted, rejected } from './verify.js';

export function exportSmt(certificate: string, _options: object): SmtExport {
  const { verdict, files } = exportConditions(certificate);
  return 'certificate' in verdict ? { ...accepted(verdict), files } : rejected(verdict);
}
