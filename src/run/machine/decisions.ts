import type { Rational } from '../../kernel/terms/rational.js';
import type { Span } from '../../syntax/diagnostic.js';
import type { Instruction } from './code.js';

/** A branch, a `try` or a raise that a run came to. */
export interface Decision {
  /** None for a raise. */
  instruction?: Instruction;
  /** `true`, `false`, or the name of a constructor or an exception. */
  way: string;
  /** In the user's code. For a decision of the library, it is the call that led there. */
  at: Span | undefined;
  isInLibrary: boolean;
  /** Once the branches have met again: what this one cost, and how many decisions the run had made by then. */
  end?: { cost: Rational; decisions: number };
}

const isOwn = (at: Span | undefined): at is Span => at !== undefined && !at.file.startsWith('<prelude>');

/** Records the decisions of a run. A `depth` counts the calls that wait, and `net` is the cost so far. */
export class DecisionLog {
  readonly decisions: Decision[] = [];
  private readonly open: { decision: Decision; depth: number; net: Rational }[] = [];
  /** For each depth, the latest call in the user's code on the way there. */
  private readonly sites: (Span | undefined)[] = [];

  get unfinished(): number {
    return this.open.length;
  }

  call(at: Span | undefined, from: number, depth: number): void {
    this.sites[depth] = isOwn(at) ? at : this.sites[from];
  }

  enter(instruction: Instruction, way: string, depth: number, net: Rational): void {
    this.open.push({ decision: this.note(instruction, way, instruction.at, depth), depth, net });
  }

  /** The innermost branch ends. */
  join(net: Rational): void {
    const last = this.open.pop();
    if (last) last.decision.end = { cost: net.minus(last.net), decisions: this.decisions.length };
  }

  /** A call returns, which ends the branches in its tail. */
  leave(depth: number, net: Rational): void {
    while ((this.open.at(-1)?.depth ?? -1) >= depth) this.join(net);
  }

  /** An exception leaves all but the first `unfinished` branches, which so have no end. */
  raise(name: string, at: Span | undefined, depth: number, unfinished: number): void {
    this.note(undefined, name, at, depth);
    this.open.length = unfinished;
  }

  private note(instruction: Instruction | undefined, way: string, at: Span | undefined, depth: number): Decision {
    const decision = { instruction, way, at: isOwn(at) ? at : this.sites[depth], isInLibrary: !isOwn(at) };
    this.decisions.push(decision);
    return decision;
  }
}
