/** Builds the page's elements. A string always becomes a text node, so nothing of the user's is ever markup. */

type Child = Node | string | undefined | false;
type Attributes = Record<string, string | number | boolean>;

function filled<Made extends Element>(made: Made, attributes: Attributes, children: Child[]): Made {
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, String(value));
  for (const child of children) if (child) made.append(child);
  return made;
}

/** `selector` is a tag and its classes, as in `span.rule`. */
export function element(selector: string, children: Child[] = [], attributes: Attributes = {}): HTMLElement {
  const [tag, ...classes] = selector.split('.');
  const made = document.createElement(tag);
  made.classList.add(...classes);
  return filled(made, attributes, children);
}

export function shape(tag: string, attributes: Attributes, children: Child[] = []): SVGElement {
  return filled(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, children);
}

export function button(selector: string, children: Child[], action: () => void): HTMLElement {
  const made = element(selector, children, { type: 'button' });
  made.addEventListener('click', action);
  return made;
}

export function byId(id: string): HTMLElement {
  return document.getElementById(id) as HTMLElement;
}

/** Runs the action of a key that is pressed alone, in place of what the browser would do. */
export function onKeys(target: HTMLElement, actions: Record<string, () => void>): void {
  target.addEventListener('keydown', (event) => {
    if (event.altKey || event.ctrlKey || event.metaKey || !Object.hasOwn(actions, event.key)) return;
    event.preventDefault();
    actions[event.key]();
  });
}
