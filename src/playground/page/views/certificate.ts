import { LIMITS } from '../../../kernel/limits.js';
import { printableLine } from '../../../report/diagnostics/terminal-text.js';
import { button, byId, element } from '../../../report/html/page/dom.js';
import { decodeText } from '../../../syntax/decode.js';
import type { Verification } from '../../protocol.js';
import { Engine } from '../engine.js';
import { coloured } from '../language.js';
import { badge } from './results.js';

/** UTF-16 takes two bytes for a character, and two for its mark. */
const MAX_BYTES = 2 * LIMITS['characters in a certificate'] + 2;

/** Verifies a certificate that the user gives, and shows what it proves. */
export class CertificateView {
  private readonly engine = new Engine();
  private latest?: File;

  constructor(private readonly explain: (certificate: string, name: string) => void) {}

  async verify(file: File): Promise<void> {
    this.latest = file;
    this.engine.disregard();
    const name = printableLine(file.name);
    const unreadable = (message: string): void => this.show(name, { status: 'unreadable', message });
    if (file.size > MAX_BYTES) return unreadable(`past the limit of ${MAX_BYTES} bytes in a certificate`);
    const cancel = button('button', ['Cancel'], () => {
      this.latest = undefined;
      this.engine.cancel();
      byId('verdict').replaceChildren();
    });
    byId('verdict').replaceChildren(element('div.heading', [element('p', [`Verifying ${name}…`]), cancel]));
    const bytes = await file.arrayBuffer().catch(() => undefined);
    if (this.latest !== file) return;
    if (!bytes) return unreadable('the browser cannot read it as a file');
    const text = decodeText(new Uint8Array(bytes));
    const ending = await this.engine.perform('verify', text);
    if ('failure' in ending) return unreadable(ending.failure);
    this.show(name, ending.output, () => this.explain(text, name));
  }

  private show(name: string, { status, message, statement }: Verification, explain = (): void => {}): void {
    const isAccepted = statement !== undefined;
    const card = element('div.card', [
      element('div.heading', [
        badge(status),
        element('h3', [name]),
        element('span.gap'),
        isAccepted && button('button.link', ['derivation'], explain),
      ]),
      element(isAccepted ? 'p' : 'pre', [message]),
      isAccepted &&
        element('p.advice', ['This is what it proves. Check that it is the program and the claim that you mean.']),
      isAccepted && element('pre.statement', coloured(statement.trimEnd())),
    ]);
    byId('verdict').replaceChildren(card);
  }
}
