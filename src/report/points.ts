import type { Position } from '../kernel/rules/judgment.js';
import { innermost } from './derivation/positions.js';
import { expressionsOf, type RuleApplication, replayProofs } from './derivation/replay.js';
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
  private readonly expressions: { at: Position; application: RuleApplication }[];
  private readonly wording: Wording;

  constructor(certificateText: string) {
    const { proofs } = replayProofs(certificateText);
    this.wording = new Wording(proofs);
    this.expressions = proofs
      .flatMap((proof) => (proof.kind === 'typing' && proof.declaration.source === 0 ? expressionsOf(proof) : []))
      .map((application) => ({ at: application.step.at, application }));
  }

  at(line: number, column: number): Point | undefined {
    const found = innermost(this.expressions, line, column);
    return found && this.pointOf(found.application);
  }

  all(): Point[] {
    return this.expressions.map(({ application }) => this.pointOf(application));
  }

  private pointOf(application: RuleApplication): Point {
    const { wording } = this;
    const [before, after] = [wording.before(application).text, wording.after(application).text];
    return { at: application.step.at, type: wording.type(application), before, after };
  }
}
