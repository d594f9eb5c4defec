import { marksIn } from '../elaborate/state/contents.js';
import { type Term, traverse } from '../kernel/terms/node.js';
import { project } from '../kernel/terms/terms.js';
import { isCell, reaches } from '../kernel/terms/types.js';
import type { Choices } from '../run/inputs/generate.js';
import type { Value } from '../run/value.js';
import type { OpenArrow } from './runner.js';

/** An argument, or a part of a tuple that is one, which can hold a cell. */
interface Mutable {
  term: Term;
  /** Whether the claim speaks of what it holds. */
  isMentioned: boolean;
}

const known = new WeakMap<OpenArrow, Mutable[]>();

function mutablesOf(arrow: OpenArrow): Mutable[] {
  const { x, requires, need, result, ensures, left } = arrow;
  const mentioned = new Set<unknown>();
  for (const mark of [requires, need, result, ensures, left].flatMap(marksIn))
    traverse(mark, (node) => Boolean(mentioned.add(node)));
  const terms = x.sort.kind === 'product' ? x.sort.types.map((_, index) => project(x, index)) : [x];
  return terms.flatMap((term) =>
    reaches([term.sort], isCell) && term.sort.kind !== 'arrow' ? [{ term, isMentioned: mentioned.has(term) }] : [],
  );
}

/** Passes one value for two arguments of a call. A claim that speaks of what both hold is only about distinct ones. */
export class Aliases {
  private readonly passed: (Mutable & { value: Value })[] = [];

  constructor(private readonly choices: Choices) {}

  /** `fresh`, in which earlier arguments may have taken the place of some that are mutable. */
  mix(arrow: OpenArrow, fresh: Value): Value {
    const mutables = known.get(arrow) ?? mutablesOf(arrow);
    known.set(arrow, mutables);
    const isTuple = arrow.x.sort.kind === 'product';
    const parts = isTuple ? (fresh as Value[]) : [fresh];
    for (const mutable of mutables) {
      const index = isTuple ? Number(mutable.term.label) : 0;
      parts[index] = this.choose(mutable, parts[index]);
    }
    return isTuple ? parts : parts[0];
  }

  private choose({ term, isMentioned }: Mutable, fresh: Value): Value {
    const fitting = this.passed.filter((other) => other.term.sort === term.sort && !(isMentioned && other.isMentioned));
    const earlier = fitting.length > 0 ? fitting[this.choices.pick(fitting.length + 1) - 1] : undefined;
    if (earlier) earlier.isMentioned ||= isMentioned;
    else this.passed.push({ term, isMentioned, value: fresh });
    return earlier?.value ?? fresh;
  }
}
