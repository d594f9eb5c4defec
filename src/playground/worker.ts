import { releaseTerms } from '../library/memory.js';
import type { ProveOptions } from '../library/options.js';
import { prove } from '../library/prove.js';
import { verify } from '../library/verify.js';
import type { ProofResult } from '../prove/result.js';
import { explainCertificate } from '../report/explain.js';
import { isOcamlFile } from '../syntax/names.js';
import { findingsOf, verificationOf } from './findings.js';
import type { Program, Reply, Request, Subject } from './protocol.js';

/** The playground's Web Worker. It does one request at a time, and is cancelled by being ended. */

declare const self: { onmessage(event: { data: Request }): void; postMessage(reply: Reply): void };

// A browser does not say how full its heap is. The runs for counterexamples and plots are short, and end by their fuel.
Object.assign(globalThis, { process: { memoryUsage: () => ({ heapUsed: 0 }) } });

const TOO_DEEP = "This is nested too deeply for a browser's stack. The `amor` command has a larger one.";

/** Z3 needs shared memory, which a browser grants only where the server sends special headers. */
function proved({ file, metric, bound, text }: Program, options: ProveOptions = {}): Promise<ProofResult> {
  const onProgress = (_done: number, _total: number, name: string): void => self.postMessage({ started: name });
  const reading = { file, metric, bound: bound === 'upper' ? undefined : bound, attributes: isOcamlFile(file) };
  return prove(text, { ...reading, solver: false, onProgress, ...options });
}

/** The proofs of the last check, so that an edit redoes only what it touches. */
let cache: { subject: string; text: string } | undefined;

function checked(program: Program): Promise<ProofResult> {
  const subject = JSON.stringify({ ...program, text: undefined });
  const saveCache = (text: string): void => {
    cache = { subject, text };
  };
  return proved(program, { loadCache: () => (cache?.subject === subject ? cache.text : undefined), saveCache });
}

async function explained(subject: Subject): Promise<Reply> {
  const { definition } = subject;
  const { certificate } = 'program' in subject ? await proved(subject.program, { only: definition }) : subject;
  if (!certificate) return { failure: `\`${definition}\` has no certificate of its own.` };
  const result = explainCertificate(certificate, { format: 'html', definition });
  if ('output' in result) return { output: result.output };
  return { failure: 'message' in result ? result.message : `The certificate has nothing named \`${definition}\`.` };
}

async function perform({ task, input }: Request): Promise<Reply> {
  try {
    if (task === 'explain') return await explained(input);
    if (task === 'verify') return { output: verificationOf(await verify(input, {})) };
    return { output: findingsOf(input, await checked(input)) };
  } catch (error) {
    // Firefox has an error of its own for a full stack.
    return { failure: /call stack|too much recursion/.test(`${error}`) ? TOO_DEEP : `This is a bug in amor: ${error}` };
  }
}

self.onmessage = async ({ data }) => {
  self.postMessage(await perform(data));
  releaseTerms();
};
