import { defaultKeymap, history, historyKeymap, isolateHistory } from '@codemirror/commands';
import { bracketMatching } from '@codemirror/language';
import { type Diagnostic, lintGutter, nextDiagnostic, previousDiagnostic, setDiagnostics } from '@codemirror/lint';
import { EditorView, highlightSpecialChars, keymap, lineNumbers, placeholder } from '@codemirror/view';
import { element } from '../../../report/html/page/dom.js';
import type { Findings, Place, Problem } from '../../protocol.js';
import { colouring } from '../language.js';
import { problemParts } from '../problem.js';
import { boundsAbove, setBounds } from './bounds-above.js';

/** CodeMirror, with amor's findings in it. Tab is left to the browser, so that the keyboard can leave. */
export class Editor {
  private readonly view: EditorView;

  constructor(parent: HTMLElement, onEdit: () => void) {
    const extensions = [
      lineNumbers(),
      lintGutter(),
      history(),
      highlightSpecialChars(),
      bracketMatching(),
      placeholder('Write or paste OCaml here.'),
      colouring,
      boundsAbove,
      keymap.of([...defaultKeymap, ...historyKeymap, { key: 'F8', run: nextDiagnostic, shift: previousDiagnostic }]),
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ 'aria-label': 'Program', 'aria-describedby': 'keys' }),
      EditorView.updateListener.of(({ docChanged }) => docChanged && onEdit()),
    ];
    this.view = new EditorView({ parent, extensions });
  }

  get text(): string {
    return this.view.state.doc.toString();
  }

  /** One step that can be undone. */
  replace(text: string): void {
    const { state } = this.view;
    this.view.dispatch(setDiagnostics(state, []), {
      changes: { from: 0, to: state.doc.length, insert: text },
      selection: { anchor: 0 },
      effects: setBounds.of([]),
      annotations: isolateHistory.of('full'),
    });
    this.view.scrollDOM.scrollTop = 0;
  }

  show({ outcome, problems, claims }: Findings): void {
    const all = [...problems, ...claims.flatMap(({ problem }) => problem ?? [])];
    const diagnostics = all.flatMap((problem) => this.diagnosticOf(problem));
    const effects = outcome === 'malformed' ? [] : setBounds.of(claims);
    this.view.dispatch(setDiagnostics(this.view.state, diagnostics), { effects });
  }

  goTo(place: Place): void {
    const { from } = this.rangeOf(place);
    this.view.dispatch({ selection: { anchor: from }, effects: EditorView.scrollIntoView(from, { y: 'center' }) });
    this.view.focus();
  }

  private diagnosticOf(problem: Problem): Diagnostic[] {
    const { at, severity, message } = problem;
    const renderMessage = (): Node => element('div.problem', problemParts(problem));
    return at ? [{ ...this.rangeOf(at), severity, message, renderMessage }] : [];
  }

  /** amor counts characters, and the editor UTF-16 units. */
  private rangeOf({ line, column, endLine, endColumn }: Place): { from: number; to: number } {
    const { doc } = this.view.state;
    const offset = (number: number, characters: number): number => {
      if (number > doc.lines) return doc.length;
      const { from, text } = doc.line(number);
      return from + [...text].slice(0, characters - 1).join('').length;
    };
    return { from: offset(line, column), to: offset(endLine, endColumn) };
  }
}
