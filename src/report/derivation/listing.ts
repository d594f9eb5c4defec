import type { Expression } from '../../kernel/terms/expression.js';
import { printable } from '../diagnostics/terminal-text.js';
import { expressionsOf, type Proof, type RuleApplication, sequelOf } from './replay.js';
import type { Holding, Wording } from './wording.js';

/** The source text, and the potential in hand on each of its lines. */

/** A line with more changes shows only its first and last ones. */
const MAX_STAGES = 6;

/** The text of a certificate's source is not checked, so it may hold anything. */
export function linesOf(text: string): string[] {
  return printable(text.replace(/\r\n/g, '\n').replace(/\n$/, '')).split('\n');
}

interface LineInProgress {
  /** What is in hand when the line is first reached. */
  first?: Holding;
  changes: [before: Holding, after: Holding][];
}

/** Each rule application of a proof, once when its evaluation starts and once when it has ended. */
function* inOrder(
  expressions: RuleApplication[],
  all: RuleApplication[],
): Generator<[RuleApplication, 'start' | 'end']> {
  const written = new Set(expressions);
  const pending: [RuleApplication, 'start' | 'end'][] = [[all[0], 'start']];
  for (let event = pending.pop(); event; event = pending.pop()) {
    const [application, moment] = event;
    if (written.has(application)) yield event;
    if (moment === 'end') continue;
    pending.push([application, 'end']);
    for (const premise of application.premises.toReversed()) pending.push([premise, 'start']);
  }
}

/**
 * By line number, what is in hand there: `a → b` where a tick or a call changes it, and `a │ b` where another branch
 * or the body of a `fun` starts with its own.
 */
export function potentialsByLine(proofs: readonly Proof[], wording: Wording): Map<number, string[]> {
  const lines = new Map<number, LineInProgress>();
  const lineOf = ({ step }: RuleApplication): LineInProgress => {
    if (!lines.has(step.at[0])) lines.set(step.at[0], { changes: [] });
    return lines.get(step.at[0]) as LineInProgress;
  };
  for (const proof of proofs) {
    if (proof.kind !== 'typing') continue;
    for (const [application, moment] of inOrder(expressionsOf(proof), proof.applications)) {
      const { goal, judgment, premises } = application;
      const line = lineOf(application);
      if (moment === 'start' && isOwnCode(goal.expression)) line.first ??= wording.before(application);
      if (moment === 'start' && goal.expression.kind === 'tick') {
        line.changes.push([wording.before(application), wording.before(sequelOf(application) as RuleApplication)]);
      } else if (
        moment === 'end' &&
        goal.expression.kind === 'apply' &&
        judgment.output !== premises[1].judgment.output
      ) {
        line.changes.push([wording.after(premises[1]), wording.after(application)]);
      }
    }
  }
  const staged = [...lines].map(([number, line]): [number, string[]] => [number, stagesOf(line)]);
  return new Map(staged.filter(([, stages]) => stages.length > 0));
}

/** A `fun` is not yet its body, and taking a parameter's pattern apart is not code that the user wrote. */
function isOwnCode(e: Expression): boolean {
  let tested = e.kind === 'match' ? e.scrutinee : e.kind === 'let' ? e.bound : e;
  while (tested.kind === 'project') tested = tested.tuple;
  return e.kind !== 'fun' && !(tested.kind === 'variable' && /^_\d/.test(tested.name));
}

function stagesOf({ first, changes }: LineInProgress): string[] {
  const stages: string[] = [];
  let last: Holding | undefined;
  for (const [before, after] of changes) {
    if (before.term !== last?.term && before.text !== last?.text) stages.push(`${last ? '│ ' : ''}${before.text}`);
    stages.push(`→ ${after.text}`);
    last = after;
  }
  const start = changes[0]?.[0];
  if (first && first.term !== start?.term && first.text !== start?.text) {
    stages.splice(0, 1, first.text, ...(start ? [`│ ${start.text}`] : []));
  }
  if (stages.length > MAX_STAGES) stages.splice(MAX_STAGES - 2, stages.length - MAX_STAGES + 1, '→ …');
  return stages;
}
