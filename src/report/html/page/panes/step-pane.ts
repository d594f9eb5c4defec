import type { ConditionData, JudgmentData, PageData, Row } from '../../page-data.js';
import { button, byId, element } from '../dom.js';
import { LOOP_NOTES, RULE_NOTES } from './rule-notes.js';

/** A long list shows so many items at first, and four times as many more on request. */
const FIRST_ITEMS = 10;

/** All that there is to say about the selected step. */
export class StepPane {
  constructor(
    private readonly data: PageData,
    private readonly select: (row: number) => void,
  ) {}

  show(index: number): void {
    const row = this.data.rows[index];
    const { rule, level, at, loop, judgment, conditions = [], premises = [] } = row;
    const { title, statement, source } = this.data.proofs[row.proof];
    const place = source === undefined ? 'added by the prover' : `line ${at[0]}, column ${at[1]}`;
    byId('step-note').textContent = level === 0 ? `the claim of ${title}` : `${rule} in ${title}, ${place}`;
    const parts = [
      level === 0 ? element('h3', ['As the kernel verified it']) : element('p.note', [RULE_NOTES[rule]]),
      loop && element('p.note', [LOOP_NOTES[loop]]),
      !judgment && element('pre.statement', [statement]),
      judgment && this.judgment(row, judgment),
      conditions.length > 0 && element('h3', ['Side conditions']),
      paged('div', conditions, (condition) => this.condition(condition, judgment)),
      judgment && this.contexts(judgment),
      premises.length > 0 && element('h3', [level === 0 ? 'Proved by' : 'Premises']),
      paged('div.premises', premises, (premise) => this.premise(premise)),
    ];
    byId('step').replaceChildren(element('div', parts));
    byId('step').scrollTop = 0;
  }

  private judgment({ label }: Row, judgment: JudgmentData): HTMLElement {
    const { texts } = this.data;
    const { input, output, subject, type, before, after, reserve, ghosts } = judgment;
    const sign = (text: string): HTMLElement => element('span.sign', [text]);
    const formula = element('p.judgment', [
      element('span', [sign('Ω | Γ | '), element('span.amount', [texts[input]])]),
      element('span', [sign('⊢ '), element('span.expression', [texts[label]])]),
      element('span', [
        sign(': ['),
        element('span.amount', [texts[output]]),
        sign(']'),
        element('sub', [texts[subject]]),
      ]),
      element('span', [texts[type]]),
      reserve && element('span', [sign('with the reserve '), element('span.amount', [texts[reserve[0]]])]),
    ]);
    const inHand = element('span.amount', [`${texts[before]} → ${texts[after]}`]);
    const given = ghosts && element('span', [ghosts.map((ghost) => texts[ghost]).join(', ')]);
    const kept = reserve && element('span.amount', [texts[reserve[1]]]);
    return element('div', [formula, fields({ 'in hand': inHand, 'for the handler': kept, ghost: given })]);
  }

  private contexts({ gamma, omega, generalised }: JudgmentData): HTMLElement {
    const polymorphic = generalised < 0 ? undefined : this.entries(generalised, -1);
    const list = fields({ Ω: this.entries(omega, gamma), Γ: this.entries(gamma, -1), polymorphic });
    return element('div.contexts', [element('h3', ['Contexts']), list]);
  }

  /** The entries of the context `last` that follow the context `outer`. A long one shows its newest first. */
  private entries(last: number, outer: number): HTMLElement {
    const { entries, texts } = this.data;
    const indices: number[] = [];
    for (let index = last; index > outer; index = entries[index][0]) indices.push(index);
    if (indices.length === 0) return element('span.sign', ['·']);
    const chip = (index: number): HTMLElement => {
      const [, text, meaning] = entries[index];
      return element('span.entry', [texts[text], meaning !== undefined && element('i', [` ${texts[meaning]}`])]);
    };
    return paged('span.entries', indices, chip, 'prepend');
  }

  private condition({ purpose, goal, context, witness }: ConditionData, judgment?: JudgmentData): HTMLElement {
    const { texts } = this.data;
    const outer = judgment?.gamma ?? -1;
    const claim = element('p.claim', [
      element('span.sign', ['⊨ ']),
      texts[goal],
      element('i', [` so that ${texts[purpose]}`]),
    ]);
    const given =
      context !== outer && element('p.given', [judgment ? 'given Γ and ' : 'given ', this.entries(context, outer)]);
    if (!witness) {
      const warning = element('p', [
        'Open: it has no witness, so the claim holds only if a solver was right about it.',
      ]);
      return element('div.condition.open', [claim, given, warning]);
    }
    const lines = paged('div.witness', [...witness.entries()], ([i, [depth, fact, reason]]) => {
      const parts = [
        element('span.sign', [`(${i + 1})`]),
        element('span.fact', [texts[fact]]),
        element('i', [texts[reason]]),
      ];
      const line = element('div.line', parts);
      line.style.setProperty('--indent', `${Math.min(depth, 12)}`);
      return line;
    });
    return element('div.condition', [claim, given, lines]);
  }

  private premise(index: number): HTMLElement {
    const { rule, label } = this.data.rows[index];
    return button('button', [element('span.rule', [rule]), ` ${this.data.texts[label]}`], () => {
      this.select(index);
      byId('tree').focus();
    });
  }
}

function fields(values: Record<string, HTMLElement | undefined>): HTMLElement {
  const items = Object.entries(values).flatMap(([name, value]) =>
    value ? [element('dt', [name]), element('dd', [value])] : [],
  );
  return element('dl', items);
}

/** Makes elements for only as many of `items` as have been asked for. */
function paged<Item>(
  selector: string,
  items: Item[],
  render: (item: Item) => HTMLElement,
  side: 'append' | 'prepend' = 'append',
): HTMLElement {
  const list = element(selector);
  let shown = 0;
  const showMore = (): void => {
    const hadFocus = document.activeElement === more;
    const end = Math.min(Math.max(4 * shown, FIRST_ITEMS), items.length);
    for (; shown < end; shown++) list[side](render(items[shown]));
    more.textContent = `${items.length - shown} ${side === 'append' ? 'more' : 'earlier'}`;
    if (shown < items.length) list[side](more);
    else more.remove();
    if (hadFocus) (more.isConnected ? more : byId('step')).focus({ preventScroll: true });
  };
  const more = button('button.more', [], showMore);
  showMore();
  return list;
}
