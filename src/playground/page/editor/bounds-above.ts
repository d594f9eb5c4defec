import { StateEffect, StateField } from '@codemirror/state';
import { Decoration, type DecorationSet, EditorView, WidgetType } from '@codemirror/view';
import { element } from '../../../report/html/page/dom.js';
import type { Finding } from '../../protocol.js';
import { coloured } from '../language.js';

/** In the editor, a line above each definition with what amor has found of it and the source does not say. */

class BoundWidget extends WidgetType {
  private readonly key: string;

  constructor(private readonly finding: Finding) {
    super();
    this.key = JSON.stringify({ ...finding, at: undefined });
  }

  override eq(other: BoundWidget): boolean {
    return other.key === this.key;
  }

  toDOM(): HTMLElement {
    const { inferred, statement, order, remarks } = this.finding;
    const parts = [
      order && element('b', [order.text]),
      order?.legend && element('span', [order.legend]),
      inferred && element('span.signature', coloured(statement)),
      ...remarks.map((remark) => element('span', [`(* ${remark} *)`])),
    ];
    // The list of results says the same to a screen reader, and not in the middle of the text.
    return element('div.bound-above', parts, { 'aria-hidden': true });
  }
}

export const setBounds = StateEffect.define<Finding[]>();

/** The old lines stay until new ones come, so that the text does not jump at each key. */
export const boundsAbove = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update(shown, { effects, changes, newDoc }) {
    const findings = effects.find((effect) => effect.is(setBounds))?.value as Finding[] | undefined;
    if (!findings) return shown.map(changes);
    const lines = findings.flatMap((finding) => {
      const { at, holds, inferred, order } = finding;
      if (!at || !holds || !(inferred || order)) return [];
      const widget = Decoration.widget({ widget: new BoundWidget(finding), block: true, side: -1 });
      return widget.range(newDoc.line(Math.min(at.line, newDoc.lines)).from);
    });
    return Decoration.set(lines, true);
  },
  provide: (field) => EditorView.decorations.from(field),
});
