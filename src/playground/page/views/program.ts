import { byId, element } from '../../../report/html/page/dom.js';
import type { Findings, Program } from '../../protocol.js';
import { Editor } from '../editor/editor.js';
import { Engine } from '../engine.js';
import { download } from '../files.js';
import { prose } from '../problem.js';
import { cardsOf, summaryOf } from './results.js';

/** Keystrokes closer together than this start only one check. */
const SETTLE_MS = 250;

export interface Listeners {
  /** The program has changed, and is about to be checked. */
  onChange(program: Program): void;
  /** A check has ended, with findings or without. */
  onEnd(): void;
  explain(name: string): void;
}

const control = (id: string): HTMLButtonElement => byId(id) as HTMLButtonElement;

/** The editor and its results, which follow the text as it is typed. */
export class ProgramView {
  /** Of the program as it is now. There are none while it is being checked, so nothing stale can be taken away. */
  findings?: Findings;
  isChecking = false;
  private stem = 'main';
  private reached?: string;
  private timer?: number;
  private readonly engine = new Engine();
  private readonly editor = new Editor(byId('editor'), () => this.checkIn(SETTLE_MS));
  private readonly metric = byId('metric') as HTMLSelectElement;
  private readonly bound = byId('bound') as HTMLSelectElement;
  private readonly extension = byId('extension') as HTMLSelectElement;

  constructor(private readonly listeners: Listeners) {
    for (const choice of [this.metric, this.bound, this.extension])
      choice.addEventListener('change', () => this.checkIn(0));
    const actions = {
      stop: () => (this.isChecking ? this.cancel() : this.checkIn(0)),
      annotate: () => this.annotate(),
      download: () => download(`${this.stem}.cert.json`, this.findings?.certificate ?? ''),
      save: () => download(this.program.file, this.editor.text),
    };
    for (const [id, action] of Object.entries(actions)) byId(id).addEventListener('click', action);
  }

  get program(): Program {
    const bound = this.bound.value as Program['bound'];
    return { file: this.stem + this.extension.value, metric: this.metric.value, bound, text: this.editor.text };
  }

  open({ file, metric, bound = 'upper', text }: Program): void {
    const dot = file.lastIndexOf('.');
    this.stem = file.slice(0, dot);
    this.extension.value = file.slice(dot);
    this.metric.value = metric;
    this.bound.value = bound;
    this.editor.replace(text);
    byId('results').replaceChildren();
    this.checkIn(0);
  }

  /** The button is disabled by this, so the focus goes to the editor. */
  private annotate(): void {
    this.editor.replace(this.findings?.annotated ?? this.editor.text);
    this.editor.goTo({ line: 1, column: 1, endLine: 1, endColumn: 1 });
  }

  private checkIn(milliseconds: number): void {
    this.engine.disregard();
    this.findings = this.reached = undefined;
    this.setStatus('Checking…', true);
    byId('file').textContent = this.program.file;
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.check(), milliseconds);
  }

  private async check(): Promise<void> {
    const { program } = this;
    this.listeners.onChange(program);
    const ending = await this.engine.perform('check', program, (name) => {
      this.reached = name;
      byId('progress').replaceChildren(element('code', [name]));
    });
    if ('failure' in ending) return this.endWithout('Not checked', ending.failure);
    this.findings = ending.output;
    this.editor.show(this.findings);
    const goTo = this.editor.goTo.bind(this.editor);
    byId('results').replaceChildren(...cardsOf(this.findings, { goTo, explain: this.listeners.explain }));
    this.setStatus(summaryOf(this.findings), false);
    this.listeners.onEnd();
  }

  private cancel(): void {
    clearTimeout(this.timer);
    this.engine.cancel();
    const place = this.reached ? ` at \`${this.reached}\`` : '';
    this.endWithout('Cancelled', `The check was cancelled${place}. An edit starts another.`);
  }

  private endWithout(status: string, reason: string): void {
    this.editor.show({ outcome: 'not-proved', problems: [], claims: [], measures: [] });
    byId('results').replaceChildren(element('li.card', prose(reason)));
    this.setStatus(status, false);
    this.listeners.onEnd();
  }

  private setStatus(status: string, isChecking: boolean): void {
    const { findings } = this;
    this.isChecking = isChecking;
    byId('status').textContent = status;
    byId('progress').replaceChildren();
    byId('program').dataset.state = isChecking ? 'checking' : (findings?.outcome ?? 'stopped');
    byId('results').ariaBusy = `${isChecking}`;
    control('stop').textContent = isChecking ? 'Cancel' : 'Check again';
    control('stop').hidden = findings !== undefined;
    control('annotate').disabled = findings?.annotated === undefined;
    control('download').disabled = findings?.certificate === undefined;
  }
}
