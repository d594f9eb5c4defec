import { byId, onKeys } from '../../report/html/page/dom.js';

const VIEWS = ['program', 'derivation', 'certificate'] as const;

export type View = (typeof VIEWS)[number];

const tabOf = (view: View): HTMLElement => byId(`${view}-tab`);

export const isShown = (view: View): boolean => !byId(view).hidden;

/** If that hides what has the focus, the focus goes to the tab. */
export function showView(chosen: View): void {
  const losesFocus = VIEWS.some((view) => view !== chosen && byId(view).contains(document.activeElement));
  for (const view of VIEWS) {
    byId(view).hidden = view !== chosen;
    tabOf(view).ariaSelected = `${view === chosen}`;
    tabOf(view).tabIndex = view === chosen ? 0 : -1;
  }
  if (losesFocus) tabOf(chosen).focus();
}

export function setUpTabs(onChosen: (view: View) => void): void {
  const choose = (index: number): void => {
    const view = VIEWS[(index + VIEWS.length) % VIEWS.length];
    showView(view);
    tabOf(view).focus();
    onChosen(view);
  };
  for (const [i, view] of VIEWS.entries()) {
    tabOf(view).addEventListener('click', () => choose(i));
    onKeys(tabOf(view), {
      ArrowLeft: () => choose(i - 1),
      ArrowRight: () => choose(i + 1),
      Home: () => choose(0),
      End: () => choose(-1),
    });
  }
}
