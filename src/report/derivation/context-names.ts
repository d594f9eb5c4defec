import type { Context } from '../../kernel/terms/context.js';
import type { Proof, RuleApplication } from './replay.js';

/** Names for the contexts of one proof, each defined from earlier ones, so that no entry is written many times. */

export interface Named {
  letter: 'Γ' | 'Ω';
  number: number;
  pieces: Piece[];
}

/** One entry, which is the last of its `Context`, or a whole named context. */
export type Piece = Context | Named;

export const isNamed = (piece: Piece): piece is Named => 'pieces' in piece;

/** An Ω with more pieces gets a name. */
const MAX_INLINE = 1;

export class ContextNames {
  private readonly gammas = new Map<Context, Named>();
  private readonly omegas = new Map<RuleApplication, Piece[]>();
  /** The contexts that some step or side condition is stated in. Only they get names. */
  private readonly used = new Set<Context>();
  private readonly defined = new Set<Named>();
  private readonly counts = { Γ: 0, Ω: 0 };

  /** Γ₀ is what stands before the proof: the earlier definitions. */
  constructor(proof: Proof) {
    const applications = proof.kind === 'typing' ? proof.applications : [];
    const conditions = proof.kind === 'typing' ? applications.flatMap((step) => step.conditions) : proof.conditions;
    for (const { context } of [...applications.map(({ goal }) => goal), ...conditions]) this.used.add(context);
    for (const application of applications.toReversed()) this.omegas.set(application, this.findOmega(application));
    if (applications.length === 0) return;
    const outermost: Named = { letter: 'Γ', number: 0, pieces: [] };
    this.gammas.set(applications[0].goal.context, outermost);
    this.defined.add(outermost);
  }

  gamma(context: Context): Named {
    const missing: Context[] = [];
    let start: Context | undefined = context;
    for (; start && !this.gammas.has(start); start = start.parent) missing.push(start);
    let pieces: Piece[] = start ? [this.gammas.get(start) as Named] : [];
    for (const entry of missing.reverse()) {
      if (entry.parent) pieces.push(entry);
      if (!this.used.has(entry) || (!entry.parent && entry !== context)) continue;
      const named: Named = { letter: 'Γ', number: 0, pieces };
      this.gammas.set(entry, named);
      pieces = [named];
    }
    return this.gammas.get(context) as Named;
  }

  omega(application: RuleApplication): Piece[] {
    return this.omegas.get(application) ?? [];
  }

  /** Numbers the names that `pieces` need and that have not been defined yet, and gives them, each after its parts. */
  define(pieces: Piece[]): Named[] {
    const fresh: Named[] = [];
    const pending = pieces.filter(isNamed).reverse();
    for (let named = pending.at(-1); named; named = pending.at(-1)) {
      const needed = named.pieces.filter(isNamed).filter((part) => !this.defined.has(part));
      for (const part of needed.reverse()) pending.push(part);
      if (needed.length > 0) continue;
      pending.pop();
      if (this.defined.has(named)) continue;
      named.number = ++this.counts[named.letter];
      this.defined.add(named);
      fresh.push(named);
    }
    return fresh;
  }

  /** Goes back from the end of Ω, and takes a premise's Ω whole where that is a part of it. */
  private findOmega({ goal, judgment, premises }: RuleApplication): Piece[] {
    const extending = premises.filter((premise) => premise.judgment.context !== premise.goal.context);
    const endingAt = new Map(extending.map((premise) => [premise.judgment.context, premise]));
    const pieces: Piece[] = [];
    for (let end = judgment.context; end.size > goal.context.size; ) {
      const premise = endingAt.get(end);
      pieces.push(...(premise ? this.omega(premise) : [end]));
      end = premise?.goal.context ?? (end.parent as Context);
    }
    pieces.reverse();
    return pieces.length > MAX_INLINE ? [{ letter: 'Ω', number: 0, pieces }] : pieces;
  }
}
