import type { PageData } from '../page-data.js';
import { byId, element } from './dom.js';
import { figureOf } from './panes/plot.js';
import { SourcePane } from './panes/source-pane.js';
import { StepPane } from './panes/step-pane.js';
import { TreePane } from './panes/tree-pane.js';

/** The page's script. One row is selected at a time, and every pane shows its own side of it. */

function setUpTheme(): void {
  const toggle = byId('theme');
  const preference = matchMedia('(prefers-color-scheme: dark)');
  const use = (isDark: boolean): void => {
    document.documentElement.style.colorScheme = isDark ? 'dark' : 'light';
    toggle.ariaPressed = `${isDark}`;
  };
  use(preference.matches);
  preference.addEventListener('change', () => use(preference.matches));
  toggle.addEventListener('click', () => use(toggle.ariaPressed !== 'true'));
}

function setUpPanes(data: PageData): void {
  const jump = byId('jump') as HTMLSelectElement;
  let shownProof = -1;
  const select = (row: number): void => {
    for (const pane of panes) pane.show(row);
    const { proof } = data.rows[row];
    if (proof === shownProof) return;
    shownProof = proof;
    jump.selectedIndex = proof;
    const { plots } = data.proofs[proof];
    const note = element('p.note', ['A lemma has no cost, so there is nothing to plot.']);
    byId('claim').replaceChildren(element('div', plots.length > 0 ? plots.map(figureOf) : [note]));
  };
  const panes = [new SourcePane(data, select), new TreePane(data, select), new StepPane(data, select)];
  for (const { title } of data.proofs) jump.append(element('option', [title]));
  jump.addEventListener('change', () => select(data.proofs[jump.selectedIndex].row));
  // A file mostly builds up to its last functions, and a plot of 0 says little.
  const own = data.proofs.filter(({ source, plots }) => source === 0 && plots.length > 0);
  select((own.findLast(({ plots }) => plots.some(({ bound }) => bound !== '0')) ?? own.at(-1))?.row ?? 0);
}

const data: PageData = JSON.parse(byId('data').textContent ?? '');
setUpTheme();
// A page that frames this one has its own title, and the frame follows its theme.
if (self !== top) for (const own of [document.querySelector('h1'), byId('theme')]) own?.remove();
// A pane that scrolls must be reachable by keyboard, though nothing in it may be.
for (const pane of document.querySelectorAll<HTMLElement>('.pane')) pane.tabIndex = 0;
if (data.proofs.length > 0) setUpPanes(data);
else byId('step').append(element('p.note', ['The certificate has no definition and no lemma.']));
