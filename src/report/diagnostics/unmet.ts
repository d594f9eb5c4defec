import { mentions, subterms, variablesIn } from '../../arith/algebra/subterms.js';
import type { Condition } from '../../kernel/rules/judgment.js';
import type { ConditionKind } from '../../kernel/rules/purposes.js';
import { purposeOf } from '../../kernel/rules/purposes.js';
import type { Measure, Term } from '../../kernel/terms/node.js';
import { INT, isNumeric } from '../../kernel/terms/types.js';
import type { GuessedGhost } from '../../search/derive/search.js';
import { ghostHint } from '../../search/ghosts/ghost-arguments.js';
import { COIN, isMadeUp } from '../../search/terms/made-up-names.js';
import { monomials, replaced } from '../../search/terms/parts.js';
import type { Diagnostic, Span } from '../../syntax/diagnostic.js';
import { UserNames } from './user-names.js';

const MOST_FACTS_SHOWN = 8;

/** What else is known of the attempt in which a side condition failed. */
export interface Circumstances {
  at: Span;
  /** The text of the expression whose value a made-up variable is. */
  sourceOf(name: string): string | undefined;
  floors: ReadonlyMap<Term, Term>;
  guessedGhosts: readonly GuessedGhost[];
  hasLeastValue(measure: Measure): boolean;
}

/** For a kind of side condition: what to say when one fails, and what to call its two sides. */
const WORDING: Partial<Record<ConditionKind, [message: string, needed?: string, available?: string]>> = {
  tick: ['cannot pay for this tick', 'needs', 'in hand'],
  call: ['cannot pay for this call', 'needs', 'in hand'],
  leftover: ['cannot show that this leaves what the signature promises', 'promised', 'in hand'],
  raise: ['cannot show that enough is left for the handler if this raises', 'handler needs', 'in hand'],
  spent: ['this may cost less than is stated', 'unspent', 'may leave'],
  share: ['cannot show that each outcome of this draw keeps a potential of at least 0'],
  draw: ['cannot pay for the outcomes of this draw on average'],
  bound: ['cannot show that the bound is at least 0'],
  precondition: ["cannot show that this call meets the callee's precondition"],
  fact: ['cannot show that this result meets the stated fact'],
  'subtype-cost': ['this function may cost more than is allowed here', 'costs', 'allowed'],
  'subtype-charge': ['a function inside this value may cost more than is allowed here', 'costs', 'allowed'],
  length: ['this stream may be longer than is allowed here'],
  'subtype-leftover': ['this function may leave less than is expected here', 'expected', 'leaves'],
  step: ['cannot prove this step'],
  lemma: ['cannot prove this lemma by induction'],
};

/** Says in the user's terms which side condition failed, what was known there, and what might help. */
export function describeUnmet(condition: Condition, circumstances: Circumstances): Diagnostic {
  const { context, kind, sides } = condition;
  const { at, floors } = circumstances;
  const names = new UserNames(context, circumstances.sourceOf);
  const [message, needed, available] = WORDING[kind] ?? [`cannot show that ${purposeOf(condition)}`];
  const goal = replaced(condition.goal, floors);
  const rows: [label: string, text: string][] = [];
  if (sides && needed && available) {
    const least = replaced(sides.available, floors);
    rows.push(
      [needed, names.show(sides.needed)],
      [available, `${least === sides.available ? '' : 'at least '}${names.showSimplest(least)}`],
    );
  }
  if (!goal.ground || rows.length === 0) rows.push(['to show', names.showSimplest(goal)]);
  const facts = names.factsNear(goal, MOST_FACTS_SHOWN).filter((fact) => !isBookkeeping(fact));
  for (const [i, fact] of facts.entries()) rows.push([i === 0 ? 'known' : '', names.show(fact)]);
  const width = Math.max(...rows.map(([label]) => label.length)) + 2;
  const notes = rows.map(([label, text]) => (label && `${label}:`).padEnd(width) + text);
  for (const [name, stem] of new Map(
    [...notes.join('\n').matchAll(/([a-z]\w*)'\d+/g)].map(([name, stem]) => [name, stem]),
  )) {
    const isContents = context.find(stem)?.sort?.kind === 'cell' && context.find(name)?.sort?.kind !== 'cell';
    notes.push(
      isContents ? `(${name} is what ${stem} holds at some point)` : `(${name} is a later variable named ${stem})`,
    );
  }
  const hint = hintFor(goal, names, circumstances);
  return { severity: 'error', code: 'not-proved', at, message, notes, ...(hint && { hint }) };
}

/** What a join records of its leftover, and its long account of what each branch knew, would bury the rest. */
function isBookkeeping(fact: Term): boolean {
  return mentions(
    fact,
    ({ label }) =>
      label.startsWith('left.') || label.startsWith(`${COIN}.`) || (fact.kind === 'or' && label.startsWith('result.')),
  );
}

function hintFor(
  goal: Term,
  names: UserNames,
  { guessedGhosts, hasLeastValue, sourceOf }: Circumstances,
): string | undefined {
  if (guessedGhosts.length > 0) {
    const ghost = guessedGhosts[guessedGhosts.length - 1];
    return `no value that was tried for a ghost of \`${ghost.callee}\` works; ${ghostHint(ghost)}`;
  }
  const inFacts = new Set(names.facts.flatMap((fact) => [...subterms(fact)]));
  const calls = [...subterms(goal)].filter((term) => term.kind === 'measure' && term.loose === 0);
  for (const call of calls) {
    const result = [...variablesIn(call)].find((v) => isMadeUp(v) && sourceOf(v.label)) ?? names.resultBehind(call);
    const callee = result && /^(?!result\.)(.*)\.\d+$/.exec(result.label)?.[1];
    if (callee && !inFacts.has(names.restated(call))) {
      const measure = call.symbol?.name;
      return `the signature of \`${callee}\` states nothing of the ${measure} of its result; add a fact, as in (r : … | ${measure} r <= …)`;
    }
  }
  const signed = calls.find((call) => isNumeric(call) && !hasLeastValue(call.symbol as Measure));
  if (signed)
    return `\`${names.show(signed)}\` may be negative, as far as is known; a lemma or a fact can rule that out`;
  const amounts = goal.kind === 'nonnegative' ? monomials(names.restated(goal).terms[0] ?? goal) : [];
  const [unbounded] =
    amounts.find(
      ([v, n]) => v.kind === 'variable' && v.sort === INT && n.sign > 0 && !isMadeUp(v) && !inFacts.has(v),
    ) ?? [];
  return (
    unbounded &&
    `\`${unbounded.label}\` may be negative; state (${unbounded.label} : int | ${unbounded.label} >= 0), or use max 0 ${unbounded.label}`
  );
}
