// Types and terms as a certificate writes them. Nothing here checks or normalises, so anything can be forged.
import { Entry } from './entry.js';

export const node = (kind, fields) => new Entry('nodes', { kind, ...fields });

export const [int, bool, real, string] = ['int', 'bool', 'real', 'string'].map((label) => node('base', { label }));
export const product = (...types) => node('product', { types });
export const unit = product();
export const parameter = (label) => node('parameter', { label });
export const [alpha, beta] = ["'a", "'b"].map(parameter);
export const data = (name, ...types) => node('data', { name, types });
export const list = (type) => data('list', type);
export const exn = node('base', { label: 'exn' });
export const [ref, array, exception] = ['ref', 'array', 'exception'].map(
  (label) => (type) => node('cell', { label, types: [type] }),
);
export const mapping = (domain) => node('mapping', { types: [domain] });

export const number = (value) => node('sum', { numbers: [String(value)] });

/** A number, a fraction in a string or a boolean stands for itself. */
export function term(value) {
  if (typeof value === 'boolean') return node(value ? 'and' : 'or');
  return value instanceof Entry ? value : number(value);
}

export const variable = (label, type = int) => node('variable', { label, types: [type] });
export const bound = (index, type = int) => node('bound', { label: String(index), types: [type] });

/** `requires` and `need` see the argument as `bound(0)`; `ensures` and `left` see it as `bound(1)`, and the result. */
export function arrow(argument, result, { requires = true, need = 0, ensures = true, left = 0, label = '_ _' } = {}) {
  return node('arrow', { label, types: [argument, result], terms: [requires, need, ensures, left].map(term) });
}

/** `int -[need]-> int` */
export const costing = (need) => arrow(int, int, { need });
export const forall = (label, sort, fact, body) => node('forall', { label, types: [sort, body], terms: [term(fact)] });

const builder =
  (kind) =>
  (...terms) =>
    node(kind, { terms: terms.map(term) });

export const [tuple, apply, conditional, choice] = ['tuple', 'apply', 'if', 'choice'].map(builder);
export const [times, min, max, abs, quot, rem] = ['times', 'min', 'max', 'abs', 'quot', 'rem'].map(builder);
export const [log2, clog2, power] = ['log2', 'clog2', 'power'].map(builder);
export const [and, or, not, equal] = ['and', 'or', 'not', 'equal'].map(builder);

export const plus = (...terms) => node('sum', { terms: terms.map(term), numbers: ['0', ...terms.map(() => '1')] });
export const minus = (a, b) => node('sum', { terms: [term(a), term(b)], numbers: ['0', '1', '-1'] });
export const atLeast = (a, b) => node('nonnegative', { terms: [minus(a, b)] });
export const above = (a, b) => node('positive', { terms: [minus(a, b)] });
export const implies = (premise, conclusion) => or(not(premise), conclusion);
export const all = (sort, body) => node('all', { types: [sort], terms: [term(body)] });
export const lambda = (sort, body) => node('lambda', { types: [sort], terms: [term(body)] });
export const project = (whole, index) => node('project', { label: String(index), terms: [term(whole)] });
export const construct = (name, type, ...terms) => node('construct', { name, types: [type], terms: terms.map(term) });
export const field = (name, index, whole) => node('field', { name, label: String(index), terms: [whole] });
export const call = (name, types, ...terms) => node('measure', { name, types, terms: terms.map(term) });

export const [stringLength, arrayLength] = [builder('length'), builder('length')];

export const nil = (type) => construct('[]', list(type));
export const cons = (type, head, tail) => construct('::', list(type), head, tail);
export const length = (xs, type = int) => call('length', [type], xs);

/** `step` applied to `start`, `count` times over. */
export function iterate(count, start, step) {
  let value = start;
  for (let i = 0; i < count; i++) value = step(value, i);
  return value;
}

export const repeat = (count, make) => Array.from({ length: count }, (_, i) => make(i));
