import { button, element } from '../../../report/html/page/dom.js';
import type { Finding, Findings, Place, Problem } from '../../protocol.js';
import { coloured } from '../language.js';
import { problemParts, prose } from '../problem.js';

/** The list beside the editor: each fault of the program, and the verdict on each claim. */

export interface Actions {
  goTo(place: Place): void;
  explain(name: string): void;
}

/** Such as `3 proved, 1 refuted`. */
export function summaryOf({ outcome, claims }: Findings): string {
  if (outcome === 'malformed') return 'The program has an error';
  const counts = new Map<string, number>();
  for (const { status } of claims) counts.set(status, (counts.get(status) ?? 0) + 1);
  return [...counts].map(([status, count]) => `${count} ${status}`).join(', ') || 'Nothing to prove';
}

export function cardsOf({ problems, measures, claims }: Findings, actions: Actions): HTMLElement[] {
  return [
    ...problems.map((problem) => problemCard(problem, actions)),
    ...claims.map((claim) => claimCard(claim, actions)),
    ...(measures.length > 0 ? [measuresCard(measures)] : []),
  ];
}

export const badge = (status: string): HTMLElement => element(`span.badge.${status}`, [status]);

function lineButton(at: Place | undefined, { goTo }: Actions): HTMLElement | undefined {
  return at && button('button.link', [`line ${at.line}`], () => goTo(at));
}

function problemCard(problem: Problem, actions: Actions): HTMLElement {
  return element('li.card', [
    element('div.heading', [badge(problem.severity), element('span.gap'), lineButton(problem.at, actions)]),
    element('div.problem', problemParts(problem)),
  ]);
}

function claimCard(claim: Finding, actions: Actions): HTMLElement {
  const { name, sense, status, holds, inferred, at, statement, full, order, remarks, problem } = claim;
  const derivation = holds && button('button.link', ['derivation'], () => actions.explain(name));
  if (derivation) derivation.ariaLabel = `derivation of ${name}`;
  return element('li.card', [
    element('div.heading', [
      badge(status),
      element('h3', [name]),
      element('small', [[inferred && holds && 'inferred', sense && `${sense} bound`].filter(Boolean).join(' ')]),
      element('span.gap'),
      derivation,
      lineButton(problem?.at ?? at, actions),
    ]),
    order && element('p.order', [element('b', [order.text]), ' ', element('span', [order.legend])]),
    (holds || !inferred) && element('pre.statement', coloured(statement)),
    full &&
      element('details', [
        element('summary', ['with the facts that were proved too']),
        element('pre.statement', coloured(full)),
      ]),
    ...remarks.map((remark) => element('p.advice', prose(remark))),
    problem && element('div.problem', problemParts(problem)),
  ]);
}

function measuresCard(measures: string[]): HTMLElement {
  return element('li.card', [
    element('p.advice', ['The inferred bounds use these measures:']),
    element('pre.statement', coloured(measures.join('\n'))),
  ]);
}
