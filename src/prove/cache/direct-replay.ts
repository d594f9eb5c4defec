import {
  type Certificate,
  type Declaration,
  type Definition,
  type Lemma,
  signaturesOf,
} from '../../kernel/certificate.js';
import { LIMITS, metered } from '../../kernel/limits.js';
import { showStatement } from '../../kernel/print/statement.js';
import { readCertificate } from '../../kernel/read/certificate.js';
import { Names } from '../../kernel/read/nodes.js';
import { type Observer, Replay } from '../../kernel/replay.js';
import type { Step } from '../../kernel/rules/judgment.js';
import type { Expression } from '../../kernel/terms/expression.js';
import { TableWriter, writeCertificate } from '../certificate/write.js';
import type { ProofState } from '../proof-state.js';
import { isProved, withCode } from './entries.js';
import type { Shelf } from './shelf.js';

/**
 * Has the kernel replay a program's proofs with no certificate in between. Writing one and reading it again takes longer
 * than the replay itself, and a proof from a cache has been through the kernel's reader already. What that round trip
 * ensures still holds:
 *
 * - Each signature and derivation that is replayed has come out of the kernel's reader. A new one is first written as an
 *   entry, and read back.
 * - The reader has accepted the datatypes, the measures and the foreign values, in their order. So none is circular.
 *   No two lemmas have one name.
 * - The work has half the kernel's limit, which leaves the other half for the reading that is spared.
 *
 * It throws at any fault, and so gives no verdict but "valid". The caller then takes the way of the certificate.
 */

const DISCARDED: Step = { rule: '', premises: [], ghosts: [], witnesses: [], at: [1, 1, 1, 1] };

export class DirectReplay {
  private readonly meter = { work: LIMITS['units of work'] / 2 };
  private readonly replay: Replay;
  private readonly taken = new Set<Declaration>();
  private readonly bodies = new Map<string, Expression>();
  private readonly lemmas = new Names<Lemma>('lemma');
  private done = 0;

  /** Unless it `keepsProofs`, it discards each from the cache once replayed, since they would be most of the heap. */
  constructor(
    private readonly state: ProofState,
    private readonly shelf: Shelf,
    observer: Observer,
    private readonly keepsProofs: boolean,
  ) {
    const declarations = state.program.declarations.flatMap((each): Declaration[] =>
      each.kind === 'datatypes' ? [{ kind: 'datatypes', datatypes: each.datatypes, source: 0, derived: false }] : [],
    );
    this.replay = metered(() => new Replay({ ...state.certificate, declarations }, observer), this.meter);
  }

  /** Replays the declarations that have been added since it was last called. None may be taken back afterwards. */
  catchUp(): void {
    const { declarations } = this.state.certificate;
    for (; this.done < declarations.length; this.done++) metered(() => this.check(declarations[this.done]), this.meter);
  }

  private check(declaration: Declaration): void {
    const isTaken = 'proof' in declaration && this.shelf.hasRead(declaration.proof);
    if (declaration.kind === 'lemmas') for (const lemma of declaration.lemmas) this.lemmas.add(lemma);
    if (!isProved(declaration)) this.replay.check(declaration);
    else {
      const bodies = signaturesOf(declaration).map((each) => this.codeOf(each));
      const read = withCode(isTaken ? declaration : this.shelf.readBack(declaration), (i) => bodies[i]);
      this.replay.check(read);
      // The kernel holds on to each declaration for its code.
      if ('proof' in read) read.proof = DISCARDED;
    }
    if (!isTaken) return;
    this.taken.add(declaration);
    if (!this.keepsProofs) declaration.proof = DISCARDED;
  }

  /** The kernel wants a restatement to have the very same code. A certificate makes equal code one, and so does this. */
  private codeOf({ name, body }: Definition): Expression {
    const first = this.bodies.get(name) ?? body;
    this.bodies.set(name, first);
    if (first === body) return body;
    const writer = new TableWriter();
    return writer.expression(first) === writer.expression(body) ? first : body;
  }

  /** Gives the assumptions. */
  finish(): string[] {
    this.catchUp();
    const { certificate } = this.state;
    const withOnly = (isKept: (declaration: Declaration) => boolean): Certificate => ({
      ...certificate,
      sources: certificate.sources.map(({ module }) => ({ module, text: '' })),
      declarations: certificate.declarations.filter(isKept),
    });
    // Printing has a limit too, which what is taken has met before. But an assumption's text depends on every name.
    const assumes = certificate.declarations.some(({ kind }) => kind === 'assumption');
    return metered(() => {
      readCertificate(writeCertificate(withOnly((each) => !isProved(each))));
      return showStatement(withOnly((each) => assumes || !this.taken.has(each))).assumptions;
    }, this.meter);
  }
}
