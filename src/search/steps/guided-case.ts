import { instanceAt } from '../../arith/witness/instances/lemmas.js';
import { cited, type Fact, linesOf } from '../../arith/witness/proofs/proof.js';
import type { Sequent } from '../../arith/witness/witness-search.js';
import type { ProofStep } from '../../elaborate/core.js';
import { rankHypothesis, type Statement } from '../../kernel/logic/induction.js';
import { instanceOf, type Theory } from '../../kernel/logic/theory.js';
import type { Line, Witness } from '../../kernel/logic/witness.js';
import type { Condition } from '../../kernel/rules/judgment.js';
import { assume, type Context, Scope } from '../../kernel/terms/context.js';
import { above, and, atLeast, not } from '../../kernel/terms/facts.js';
import type { Term } from '../../kernel/terms/node.js';
import { allOver, instantiate, open } from '../../kernel/terms/substitution.js';
import { TRUE, ZERO } from '../../kernel/terms/types.js';
import type { Span } from '../../syntax/diagnostic.js';
import { type Citation, citedBy, unprovedLemma } from './assertions.js';
import { renumbered } from './renumber.js';

/**
 * Takes a user's steps in one case of a lemma. They become one witness: an assertion is shown by assuming its negation,
 * an `if` assumes its condition, and a citation is a line. So the kernel has no rule for them.
 */

/** What was not shown. If that is a step, `at` is its place; a `fault` is one that no further cases would mend. */
export interface Unshown extends Condition {
  at?: Span;
  fault?: { code: string; message: string };
}

/** Each `if` doubles the work for the steps after it. */
const MOST_SEARCHES = 500;

/** How far a witness has got: the number of its last line in force, and the line of each fact that the steps have added. */
interface Progress {
  context: Context;
  last: number;
  added: ReadonlyMap<number, number>;
}

function knowing({ context, added }: Progress, fact: Term, line: number): Progress {
  const inner = assume(context, fact);
  return { context: inner, last: line, added: fact === TRUE ? added : new Map(added).set(inner.size, line) };
}

export class GuidedCase {
  private searches = 0;

  constructor(
    private readonly theory: Theory,
    private readonly statement: Statement & { name: string },
    private readonly condition: Condition,
    private readonly find: (sequent: Sequent) => Witness | undefined,
  ) {}

  prove(steps: readonly ProofStep[]): Witness | Unshown {
    const { context, goal } = this.condition;
    // Steps may assume what the lemma does. With its conclusion false as well, any step could be shown.
    const premises = steps.length > 0 && goal.kind === 'or' ? goal.terms.slice(0, -1) : [];
    const start: Progress = { context, last: 0, added: new Map() };
    const lines = this.linesFor(
      steps,
      premises.reduce((so, part, i) => knowing(so, not(part), i + 1), start),
    );
    if (!Array.isArray(lines)) return lines;
    return { open: false, lines: [...premises.map((_, i): Line => ['part', 0, i]), ...lines] };
  }

  /** The lines that refute the line `negation`, which is that of `goal`. */
  private show(goal: Term, { context, last, added }: Progress, negation: number, at?: Span): Line[] | Unshown {
    const unshown: Unshown = { context, goal, kind: at ? 'step' : 'lemma', at };
    if (++this.searches > MOST_SEARCHES)
      return { ...unshown, fault: { code: 'not-proved', message: 'these steps make too many cases' } };
    const lines = this.find({ context, goal })?.lines.map((line): Line => {
      const earlier = line[0] === 'fact' ? added.get(line[1]) : undefined;
      return earlier === undefined ? renumbered(line, last, negation) : ['resolve', earlier, []];
    });
    return lines ?? unshown;
  }

  private linesFor(steps: readonly ProofStep[], start: Progress): Line[] | Unshown {
    const lines: Line[] = [];
    let progress = start;
    for (const [i, step] of steps.entries()) {
      const next = progress.last + 1;
      if (step.kind === 'if') {
        const [whenTrue, whenFalse] = [step.whenTrue, step.whenFalse].map((own) => [...own, ...steps.slice(i + 1)]);
        const first = this.linesFor(whenTrue, knowing(progress, step.condition, next));
        if (!Array.isArray(first)) return first;
        const second = this.linesFor(whenFalse, knowing(progress, not(step.condition), next));
        return Array.isArray(second) ? [...lines, ['assume', step.condition], ...first, ['close'], ...second] : second;
      }
      if (step.kind === 'assert' && step.fact !== TRUE) {
        const shown = this.show(step.fact, { ...progress, last: next }, next, step.at);
        if (!Array.isArray(shown)) return shown;
        lines.push(['assume', not(step.fact)], ...shown, ['close']);
        progress = knowing(progress, step.fact, next);
      } else if (step.kind === 'cite') {
        const fact = this.citation(step, progress);
        if ('goal' in fact) return fact;
        const own = fact.term === TRUE ? [] : linesOf(fact.proof);
        lines.push(...own.map((line) => renumbered(line, progress.last)));
        progress = knowing(progress, fact.term, progress.last + own.length);
      }
    }
    const rest = this.show(this.condition.goal, progress, 0);
    return Array.isArray(rest) ? [...lines, ...rest] : rest;
  }

  private citation(step: Citation, progress: Progress): Fact | Unshown {
    const { at, premise } = step;
    const refusal = (fault: Unshown['fault']): Unshown => ({ ...this.condition, at, fault });
    let fact: Fact | undefined;
    if (step.lemma === this.statement.name) {
      fact = this.hypothesis(step, progress);
      if (!fact) return refusal({ code: 'circular', message: this.whyCircular(step) });
    } else {
      const instance = citedBy(this.theory, step);
      if (!instance) return refusal(unprovedLemma(step));
      fact = { term: instance.fact, proof: cited(instance.line) };
    }
    const shown = premise === TRUE ? [] : this.show(premise, progress, 0, at);
    return Array.isArray(shown) ? fact : shown;
  }

  /** The lemma itself at the arguments of `step`, if they are smaller. */
  private hypothesis({ types, terms, at }: Citation, progress: Progress): Fact | undefined {
    const { statement } = this;
    const { typeParameters, variables, fact, on, rank } = statement;
    let [term, others] = [TRUE, terms];
    if (on !== undefined) {
      const ordered = [variables[on], ...variables.toSpliced(on, 1)];
      const general = instantiate(allOver(ordered, fact), typeParameters, types);
      [term, others] = [general.kind === 'all' ? open(general.terms[0], [terms[on]]) : general, terms.toSpliced(on, 1)];
    } else if (rank && types.every((type, i) => type === typeParameters[i])) {
      const smaller = and([atLeast(rank, ZERO), above(rank, instanceOf({ ...statement, fact: rank }, types, terms))]);
      if (smaller !== TRUE && !Array.isArray(this.show(smaller, progress, 0, at))) return undefined;
      term = rankHypothesis(statement, rank);
    } else return undefined;
    const position = this.condition.context.since(Scope.empty()).find(({ entry }) => entry === term)?.size;
    if (term === TRUE) return { term, proof: cited(['fact', 0]) };
    return position ? others.reduce(instanceAt, { term, proof: cited(['fact', position]) }) : undefined;
  }

  private whyCircular({ displayName }: Citation): string {
    const { variables, on, rank } = this.statement;
    const start = `this induction may be circular: \`${displayName}\` is cited`;
    if (on !== undefined)
      return `${start} at a value that no \`match\` has shown to be a proper part of \`${variables[on].label}\``;
    return rank
      ? `${start} where the integer that it is on may be negative, or may not get smaller`
      : `${start} at arguments of which none is smaller`;
  }
}
