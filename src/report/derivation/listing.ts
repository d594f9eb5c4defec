import type { Expression } from '../../kernel/terms/expression.js';
import { printable } from '../diagnostics/terminal-text.js';
import { loopsIn } from './loops.js';
import { exceptionNamed } from './outline.js';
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
  changes: [before: Holding, after?: Holding][];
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
 * or the body of a `fun` starts with its own. A loop reads as one call, then `│` and what a round starts with; its last
 * line has what a round ends with.
 */
export function potentialsByLine(proofs: readonly Proof[], wording: Wording): Map<number, string[]> {
  const lines = new Map<number, LineInProgress>();
  const lineAt = (number: number): LineInProgress => {
    if (!lines.has(number)) lines.set(number, { changes: [] });
    return lines.get(number) as LineInProgress;
  };
  const addCall = (line: LineInProgress, call: RuleApplication): void => {
    const argument = call.premises[1];
    if (call.judgment.output !== argument.judgment.output)
      line.changes.push([wording.after(argument), wording.after(call)]);
  };
  const shown = new Set<string>();
  for (const proof of proofs) {
    // A line has room for one derivation, so a definition with several shows its first.
    if (proof.kind !== 'typing' || exceptionNamed(proof.names[0]) || proof.names.some((name) => shown.has(name)))
      continue;
    for (const name of proof.names) shown.add(name);
    const loops = loopsIn(proof.applications);
    const rounds = new Map(loops.map(({ round, entry }) => [round, entry]));
    const [entries, repeats] = [new Set(rounds.values()), new Set(loops.flatMap((loop) => loop.repeats))];
    for (const [application, moment] of inOrder(expressionsOf(proof), proof.applications)) {
      const { goal, step } = application;
      const line = lineAt(step.at[0]);
      const entry = moment === 'start' ? rounds.get(application) : undefined;
      if (entry) {
        addCall(line, entry);
        line.changes.push([wording.before(application)]);
      }
      if (moment === 'start' && isOwnCode(goal.expression)) line.first ??= wording.before(application);
      if (moment === 'start' && goal.expression.kind === 'tick') {
        line.changes.push([wording.before(application), wording.before(sequelOf(application) as RuleApplication)]);
      } else if (moment === 'end' && repeats.has(application)) {
        lineAt(step.at[2]).first ??= wording.before(application);
      } else if (moment === 'end' && goal.expression.kind === 'apply' && !entries.has(application)) {
        addCall(line, application);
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
    if (after) stages.push(`→ ${after.text}`);
    last = after ?? before;
  }
  const start = changes[0]?.[0];
  if (first && first.term !== start?.term && first.text !== start?.text) {
    stages.splice(0, 1, first.text, ...(start ? [`│ ${start.text}`] : []));
  }
  if (stages.length > MAX_STAGES) stages.splice(MAX_STAGES - 2, stages.length - MAX_STAGES + 1, '→ …');
  return stages;
}
