import { METRIC_NAMES } from '../../elaborate/metrics.js';
import { printableLine } from '../../report/diagnostics/terminal-text.js';
import { byId, element } from '../../report/html/page/dom.js';
import { decode } from '../../syntax/decode.js';
import { InputError } from '../../syntax/diagnostic.js';
import { MAX_SOURCE_BYTES } from '../../syntax/limits.js';
import { BOUNDS, type Contents, type Program } from '../protocol.js';
import { onFileChosen, onFileDropped } from './files.js';
import { fragmentOf, programIn, SOURCE_NAME } from './link.js';
import { isShown, setUpTabs, showView } from './tabs.js';
import { CertificateView } from './views/certificate.js';
import { DerivationView } from './views/derivation.js';
import { ProgramView } from './views/program.js';

/** The playground's script. It joins the three views, and keeps the program in the page's address. */

const contents: Contents = JSON.parse(byId('contents').textContent ?? '');
const examples = contents.examples.flatMap(({ programs }) => programs);
const exampleChoice = byId('example') as HTMLSelectElement;

const derivation = new DerivationView();
/** Whether the derivation's view waits for the program's check. */
let isAwaited = false;

const certificates = new CertificateView((certificate, name) => {
  isAwaited = false;
  showView('derivation');
  void derivation.show({ certificate }, `The certificate \`${name}\``);
});

const editing = new ProgramView({
  onChange(program) {
    exampleChoice.value = examples.find(({ text }) => text === program.text)?.file ?? '';
    void keepInAddress(program);
  },
  onEnd: () => isAwaited && isShown('derivation') && explainProgram(),
  explain(name) {
    showView('derivation');
    explainProgram(name);
  },
});

/** Without a name, it shows all of the program, or if that has no certificate, its last claim that holds. */
function explainProgram(name?: string): void {
  const { program, findings, isChecking } = editing;
  const { certificate, claims = [] } = findings ?? {};
  const definition = name ?? (certificate ? undefined : claims.findLast(({ holds }) => holds)?.name);
  const caption = definition ? `\`${definition}\` alone, in \`${program.file}\`` : `All of \`${program.file}\``;
  isAwaited = isChecking;
  if (certificate) void derivation.show({ certificate, definition }, caption);
  else if (definition && !isChecking) void derivation.show({ program, definition }, caption);
  else derivation.say(isChecking ? 'The program is being checked…' : 'Nothing is proved, so there is no derivation.');
}

function notify(message: string, ...controls: Node[]): void {
  byId('notice-text').replaceChildren(message, ...controls);
  byId('notice').hidden = message === '';
}

/** Compressing takes a moment, so changes of the address wait their turn. */
let addressed = Promise.resolve();

function keepInAddress(program: Program, change: 'replaceState' | 'pushState' = 'replaceState'): Promise<void> {
  addressed = addressed
    .then(async () => history[change](null, '', await fragmentOf(program)))
    .catch(() => notify('The browser has not taken this program into the address. Use "Save source" to keep it.'));
  return addressed;
}

/** The browser's Back leads to the program that this one replaces. */
function open(program: Program): void {
  void keepInAddress(editing.program);
  void keepInAddress(program, 'pushState');
  notify('');
  showView('program');
  editing.open(program);
}

async function openAddress(isFirst: boolean): Promise<void> {
  const found = location.hash.length > 1 ? await programIn(location.hash) : examples[0];
  const isDamaged = typeof found === 'string';
  notify(isDamaged ? `This link cannot be opened: ${found}.` : '');
  showView('program');
  if (isFirst || !isDamaged) editing.open(isDamaged ? examples[0] : found);
}

async function openSource(file: File): Promise<void> {
  try {
    const text = decode(new Uint8Array(await file.slice(0, MAX_SOURCE_BYTES + 1).arrayBuffer()), file.name);
    const name = file.name.replace(/[^\w.-]/g, '_').replace(/\.\w+$/, (extension) => extension.toLowerCase());
    open({ ...editing.program, file: SOURCE_NAME.test(name) ? name : 'main.ml', text });
  } catch (error) {
    const cause = error instanceof InputError ? error.message : 'the browser cannot read it as a file';
    notify(`${printableLine(file.name)} cannot be opened: ${cause}.`);
  }
}

function verify(file: File): void {
  showView('certificate');
  void certificates.verify(file);
}

async function copyLink(): Promise<void> {
  const link = location.href.split('#')[0] + (await fragmentOf(editing.program));
  try {
    await navigator.clipboard.writeText(link);
    notify('The link is copied. It holds the whole program.');
  } catch {
    const field = element('input', [], { value: link, readonly: '', 'aria-label': 'Link' }) as HTMLInputElement;
    notify('Copy this link. It holds the whole program.', field);
    field.select();
  }
}

for (const { group, programs } of contents.examples) {
  const options = programs.map(({ file }) => element('option', [file]));
  exampleChoice.append(element('optgroup', options, { label: group }));
}
byId('metric').append(...METRIC_NAMES.map((name) => element('option', [name])));
byId('bound').append(...BOUNDS.map((name) => element('option', [name])));
byId('licence-text').textContent = contents.licences;

exampleChoice.addEventListener('change', () =>
  open(examples.find(({ file }) => file === exampleChoice.value) as Program),
);
byId('link').addEventListener('click', copyLink);
byId('dismiss').addEventListener('click', () => notify(''));
byId('show-licences').addEventListener('click', () => (byId('licences') as HTMLDialogElement).showModal());
onFileChosen('open', '.ml,.raml,.amor', openSource);
onFileChosen('choose', '.json', verify);
onFileDropped((file) => (/\.(ml|raml|amor)$/i.test(file.name) ? void openSource(file) : verify(file)));
setUpTabs((view) => view === 'derivation' && explainProgram());
addEventListener('hashchange', () => openAddress(false));
void openAddress(true);
