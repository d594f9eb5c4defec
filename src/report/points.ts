import type { Position } from '../kernel/rules/judgment.js';
import { loopsIn } from './derivation/loops.js';
import { contains, innermost } from './derivation/positions.js';
import { expressionsOf, type RuleApplication, replayProofs, tailsOf } from './derivation/replay.js';
import { Wording } from './derivation/wording.js';

/** An expression of the source: its type, and the potential in hand before and after it, in the user's names. */
export interface Point {
  at: Position;
  /** None where the certificate does not have the type that the user's expression has. */
  type?: string;
  before: string;
  after?: string;
  /** Under a handler: what is kept for it. */
  reserve?: string;
  /** On a loop: what is in hand before each round. */
  round?: string;
}

/** `a; b`, and a `let` that only names an operand `a`, have the position of `a`, and would hide it. */
function isSequencing({ step, premises }: RuleApplication): boolean {
  return step.rule === 'TLet' && `${step.at}` === `${premises[0].step.at}`;
}

/**
 * The steps that go on past their own position. A library function that was copied to its call does: it is a `match`
 * with all the code that follows in a branch, so its type and its leftover are those of that code.
 */
function continuingIn(applications: RuleApplication[]): RuleApplication[] {
  const continuing = new Set<RuleApplication>();
  for (const application of applications.toReversed()) {
    const { at } = application.step;
    const goesOn = (tail: RuleApplication): boolean =>
      `${tail.step.at}` === `${at}` ? continuing.has(tail) : !contains(at, tail.step.at[0], tail.step.at[1]);
    if (tailsOf(application).some(goesOn)) continuing.add(application);
  }
  return [...continuing].filter(({ step }) => step.rule === 'TDes' || step.rule === 'TLet' || step.rule === 'TTry');
}

/** What a certificate says about each place in the file that it was made from. An invalid one says nothing. */
export class Points {
  private readonly expressions: { at: Position; application: RuleApplication }[];
  private readonly wording: Wording;
  /** For the call that starts a loop, its round. */
  private readonly rounds: Map<RuleApplication, RuleApplication>;
  private readonly continuing: Set<RuleApplication>;

  constructor(certificateText: string) {
    const { proofs } = replayProofs(certificateText);
    this.wording = new Wording(proofs);
    const own = proofs.flatMap((proof) => (proof.kind === 'typing' && proof.declaration.source === 0 ? [proof] : []));
    const loops = own.flatMap(({ applications }) => loopsIn(applications));
    this.rounds = new Map(loops.map(({ entry, round }) => [entry, round]));
    this.continuing = new Set(own.flatMap(({ applications }) => continuingIn(applications)));
    // Many steps span the whole of a loop, and the call that starts it stands for them all.
    const spans = new Set(loops.map(({ entry }) => `${entry.step.at}`));
    const isShown = (each: RuleApplication): boolean =>
      spans.has(`${each.step.at}`) ? this.rounds.has(each) : !isSequencing(each);
    const shown = own.flatMap(expressionsOf).filter(isShown);
    this.expressions = shown.map((application) => ({ at: application.step.at, application }));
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
    const isWhole = !this.continuing.has(application);
    const [type, after] = isWhole ? [wording.type(application), wording.after(application).text] : [];
    const { at } = application.step;
    const [reserve, round] = [wording.reserve(application), this.rounds.get(application)];
    return {
      ...{ at, type, before: wording.before(application).text, after },
      ...(reserve && { reserve: reserve.text }),
      ...(round && { round: wording.before(round).text }),
    };
  }
}

/** For the editor: each expression of the certificate's source, with its type and the potential in hand. */
export function pointsOf(certificate: string, _options: object): Point[] {
  return new Points(certificate).all();
}
