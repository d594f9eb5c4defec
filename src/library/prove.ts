import { prove as proveFile } from '../prove/prove.js';
import type { ProofResult } from '../prove/result.js';
import { type ProveOptions, withFile } from './options.js';

export function prove(source: string, options: ProveOptions): Promise<ProofResult> {
  return proveFile(source, withFile(options));
}
