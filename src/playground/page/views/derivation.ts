import { button, byId, element } from '../../../report/html/page/dom.js';
import type { Subject } from '../../protocol.js';
import { Engine } from '../engine.js';
import { prose } from '../problem.js';

/** The page of `amor explain`, in a frame that can reach nothing of the playground's. */
export class DerivationView {
  private readonly engine = new Engine();
  /** What the frame holds, so that coming back to it keeps the reader's place. */
  private shown?: string;

  say(message: string, ...controls: Node[]): void {
    this.engine.cancel();
    this.shown = undefined;
    byId('derivation').replaceChildren(
      element('div.empty', [element('p', prose(message), { role: 'status' }), ...controls]),
    );
  }

  /** `caption` says what it is the derivation of. */
  async show(subject: Subject, caption: string): Promise<void> {
    const key = JSON.stringify([subject, caption]);
    if (key === this.shown) return;
    const cancel = button('button', ['Cancel'], () => this.say('Cancelled.'));
    this.say('Replaying the proof, and running the program for the plots…', cancel);
    const ending = await this.engine.perform('explain', subject);
    if ('failure' in ending) return this.say(ending.failure);
    const frame = element('iframe', [], {
      title: 'Derivation and plot',
      sandbox: 'allow-scripts',
      srcdoc: ending.output,
    });
    byId('derivation').replaceChildren(element('p.caption', prose(caption)), frame);
    this.shown = key;
  }
}
