// OCaml's types. A head is a built-in name, `*`, `->`, a variable such as `'a`, or a declared type such as `t#12`.

export const named = (head, ...parts) => ({ head, parts });
export const [INT, BOOL, UNIT, STRING, CHAR, FLOAT] = 'int bool unit string char float'.split(' ').map((n) => named(n));
export const list = (element) => named('list', element);
export const option = (element) => named('option', element);
export const tuple = (...parts) => named('*', ...parts);
/** `label` is like `~x` or `?x`. The type of an optional parameter is without its `option`. */
export const arrow = (parameter, result, label) => ({ ...named('->', parameter, result), label });

export const isVariable = ({ head }) => head.startsWith("'");
export const isDeclared = ({ head }) => head.includes('#');
export const hasPart = (type, test) => test(type) || type.parts.some((part) => hasPart(part, test));

export function isSame(a, b) {
  if (a.head !== b.head || a.label !== b.label || a.parts.length !== b.parts.length) return false;
  return a.parts.every((part, i) => isSame(part, b.parts[i]));
}

/** Whether `=` can compare its values. */
export const isComparable = (type) => !hasPart(type, ({ head }) => ['->', 'lazy_t', 'Stdlib.Seq.t'].includes(head));

const PRINTABLE = ['int', 'bool', 'unit', 'string', 'char', 'float', 'list', 'option', '*'];
export const isPrintable = (type) => !hasPart(type, ({ head }) => !PRINTABLE.includes(head));

/** The parameters of a curried function, each with the type that remains after it. */
export function parametersOf(type) {
  if (type.head !== '->') return [];
  return [{ label: type.label, type: type.parts[0], rest: type.parts[1] }, ...parametersOf(type.parts[1])];
}

export const functionOf = (parameters, result) =>
  parameters.reduceRight((rest, { type, label }) => arrow(type, rest, label), result);

/** `change` gives the replacement for a part whose own parts have been replaced, or nothing to keep it. */
export function rewrite(type, change) {
  const inner = { ...type, parts: type.parts.map((part) => rewrite(part, change)) };
  return change(inner) ?? inner;
}

/** Extends `instance`, a map from variables to types, so that `scheme` becomes `type`. Gives nothing if none does. */
export function match(scheme, type, instance = new Map()) {
  if (isVariable(scheme)) {
    if (!instance.has(scheme.head)) return instance.set(scheme.head, type);
    return isSame(instance.get(scheme.head), type) ? instance : undefined;
  }
  if (scheme.head !== type.head || scheme.label !== type.label || scheme.parts.length !== type.parts.length) return;
  return scheme.parts.every((part, i) => match(part, type.parts[i], instance)) ? instance : undefined;
}

/** `scheme` at `instance`, which gets what `choose` gives for each variable that it lacks. */
export function instantiate(scheme, instance, choose) {
  if (!isVariable(scheme)) return { ...scheme, parts: scheme.parts.map((part) => instantiate(part, instance, choose)) };
  if (!instance.has(scheme.head)) instance.set(scheme.head, choose(scheme));
  return instance.get(scheme.head);
}

/** The type as text. `nameOf` may give a name for a part, and nothing comes of a declared type that it gives none. */
export function showType(type, nameOf = () => undefined, level = 0) {
  const name = nameOf(type) ?? type.head;
  if (name.includes('#')) return undefined;
  const parts = type.parts.map((part, i) => showType(part, nameOf, name === '->' ? 1 - i : 2));
  if (parts.includes(undefined)) return undefined;
  const bracketed = (text, own) => (level > own ? `(${text})` : text);
  if (name === '->') return bracketed(`${type.label ? `${type.label.replace('~', '')}:` : ''}${parts.join(' -> ')}`, 0);
  if (name === '*') return bracketed(parts.join(' * '), 1);
  return parts.length === 0 ? name : `${parts.length > 1 ? `(${parts.join(', ')})` : parts[0]} ${name}`;
}

/** Reads a type as OCaml prints it. A polymorphic variant has the head `[]` and no parts. */
export function parseType(text) {
  const tokens = text.match(/->|\??[\w']+:|[\w'./]+(?:\([\w.]+\)[\w.]+)?|\S/g);
  const take = (token) => tokens[0] === token && tokens.shift();
  const separated = (separator, read) => [read(), ...(take(separator) ? separated(separator, read) : [])];
  const atoms = () => {
    if (take('(')) {
      const inside = separated(',', whole);
      take(')');
      return inside;
    }
    if (tokens[0] !== '[' && !(tokens[0] === '_' && tokens[1] === '[')) return [named(tokens.shift())];
    take('_');
    let depth = 0;
    do depth += { '[': 1, ']': -1 }[tokens.shift()] ?? 0;
    while (depth > 0);
    return [named('[]')];
  };
  const applied = () => {
    let parts = atoms();
    while (/^\w/.test(tokens[0] ?? '') && tokens[0] !== 'as') parts = [named(tokens.shift(), ...parts)];
    return parts[0];
  };
  const whole = () => {
    const label = tokens[0].endsWith(':')
      ? tokens.shift().replace(/^(\??)(.*):$/, (_, q, x) => (q || '~') + x)
      : undefined;
    const parts = separated('*', applied);
    const first = parts.length > 1 ? tuple(...parts) : parts[0];
    const type = take('->') ? arrow(first, whole(), label) : first;
    if (take('as')) tokens.shift();
    return type;
  };
  return whole();
}
