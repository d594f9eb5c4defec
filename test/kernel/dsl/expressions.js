// Programs as a certificate writes them.
import { Entry } from './entry.js';

export const raw = (kind, fields) => new Entry('expressions', { kind, ...fields });

/** A string is a variable, and a number or a boolean stands for itself. */
export function of(value) {
  if (typeof value === 'string') return raw('variable', { name: value });
  if (typeof value === 'number') return raw('integer', { value: String(value) });
  return typeof value === 'boolean' ? raw('boolean', { value }) : value;
}

export const text = (content, base = 'string') => raw('opaque', { base, text: content });
export const tuple = (...parts) => raw('tuple', { parts: parts.map(of) });
export const project = (whole, index) => raw('project', { index, tuple: of(whole) });
export const construct = (tag, ...parts) => raw('construct', { tag, parts: parts.map(of) });
export const operate = (operator, ...parts) => raw('operate', { operator, parts: parts.map(of) });
export const tick = (amount, body) => raw('tick', { amount: String(amount), body: of(body) });
export const letIn = (name, bound, body) => raw('let', { name, bound: of(bound), body: of(body) });
export const fun = (name, body) => raw('fun', { name, body: of(body) });
export const apply = (callee, argument) => raw('apply', { callee: of(callee), argument: of(argument) });
export const fail = (message = '') => raw('fail', { message });

export const ifElse = (condition, a, b) => raw('if', { condition: of(condition), whenTrue: of(a), whenFalse: of(b) });

/** `match attempt with name -> returned | exception caught -> handler` */
export function attempt(attempt, name, returned, caught, handler) {
  return raw('try', { attempt: of(attempt), name, returned: of(returned), caught, handler: of(handler) });
}

export function fix(bindings, body) {
  const group = Object.entries(bindings).map(([name, bound]) => ({ name, bound: of(bound) }));
  return raw('fix', { bindings: group, body: of(body) });
}

/** Each branch is `[tag, names, body]`. */
export function match(scrutinee, ...branches) {
  const written = branches.map(([tag, names, body]) => ({ tag, names, body: of(body) }));
  return raw('match', { scrutinee: of(scrutinee), branches: written });
}
