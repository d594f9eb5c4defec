import type { Position } from '../kernel/rules/judgment.js';
import { innermost } from './derivation/positions.js';
import { expressionsOf, type Inference, replayProofs } from './derivation/replay.js';
import { Wording } from './derivation/wording.js';

/** An expression of the source: its type, and the potential in hand before and after it, in the user's names. */
export interface Point {
  at: Position;
  type: string;
  before: string;
  after: string;
}

/** What a certificate says about each place in the file that it was made from. An invalid one says nothing. */
export class Points {
  private readonly expressions: { at: Position; inference: Inference }[];
  private readonly wording: Wording;

  constructor(certificateText: string) {
    const { proofs } = replayProofs(certificateText);
    this.wording = new Wording(proofs);
    this.expressions = proofs
      .flatMap((proof) => (proof.kind === 'typing' && proof.declaration.source === 0 ? expressionsOf(proof) : []))
      .map((inference) => ({ at: inference.step.at, inference }));
  }

  at(line: number, column: number): Point | undefined {
    const found = innermost(this.expressions, line, column);
    return found && this.pointOf(found.inference);
  }

  all(): Point[] {
    return this.expressions.map(({ inference }) => this.pointOf(inference));
  }

  private pointOf(inference: Inference): Point {
    const { wording } = this;
    const [before, after] = [wording.before(inference).text, wording.after(inference).text];
    return { at: inference.step.at, type: wording.type(inference), before, after };
  }
}
