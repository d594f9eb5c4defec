// The types of programs with effects. Two are the same if their `text` is.

export const INT = { text: 'int', plain: '0' };
export const BOOL = { text: 'bool', plain: 'true' };
export const UNIT = { text: 'unit', plain: '()' };
export const INTS = { text: 'int list', plain: '[]' };

export const same = (a, b) => a.text === b.text;

/** `inner` is what a call gives. */
export function arrow(parameters, inner) {
  const text = `(${[...parameters, inner].map((type) => type.text).join(' -> ')})`;
  return { text, plain: `(fun ${parameters.map(() => '_').join(' ')} -> ${inner.plain})`, parameters, inner };
}

/** One of containers.js, around `inner`. */
export function inside(container, inner) {
  const [text, plain] = [container.text.replaceAll('T', inner.text), container.plain.replaceAll('<T>', inner.plain)];
  return { ...container, text: `(${text})`, plain: `(${plain})`, inner };
}

/** The types that a template may name, where it is about the state `T`. */
export const namedTypes = (T) => ({
  int: INT,
  bool: BOOL,
  unit: UNIT,
  ints: INTS,
  action: arrow([UNIT], UNIT),
  visit: arrow([INT], UNIT),
  T,
  use: arrow([T], UNIT),
});
