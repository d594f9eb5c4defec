// Statements, and the text of a whole certificate.
import { Tables } from './entry.js';
import * as e from './expressions.js';
import * as t from './nodes.js';
import { step, TFail, TFix, TPair } from './steps.js';

const declaration = (kind, members, proof) => ({ kind, source: 0, members, proof });

/** Each member is `[name, parameters, { Tag: fields }]`. */
export function datatypes(...members) {
  const written = members.map(([name, parameters, tags]) => {
    return { name, parameters, constructors: Object.entries(tags).map(([name, fields]) => ({ name, fields })) };
  });
  return declaration('datatypes', written);
}

export const datatype = (...member) => datatypes(member);

/** Each branch is `[variables, body]`. In an induction, a body that matches no further is null. */
export function cases(scrutinee, ...branches) {
  return { scrutinee, branches: branches.map(([variables, body = null]) => ({ variables, body })) };
}

export function measures(...members) {
  const defaults = { typeParameters: [], parameters: [], result: t.int, decreasing: 0 };
  return declaration(
    'measures',
    members.map((member) => ({ ...defaults, ...member })),
  );
}

export function lemmas(...members) {
  const written = members.map(({ name = 'claim', fact, cases = null, witnesses, proof, ...rest }) => {
    return { name, fact: t.term(fact), ...rest, proof: proof ?? step('Induction', { cases, witnesses }) };
  });
  return declaration('lemmas', written);
}

export function define(name, type, body, proof, { cost = 0, fact = true, typeParameters } = {}) {
  const member = { name, type, body: e.of(body), cost: t.term(cost), fact: t.term(fact), typeParameters };
  return declaration('definition', [member], proof);
}

/** Each member is `[name, type, body, proof]`, and then perhaps `{ typeParameters }`. */
export function recursive(...members) {
  const written = members.map(([name, type, body, , more]) => ({ name, type, body: e.of(body), ...more }));
  return declaration('recursive', written, TFix(...members.map(([, , , proof]) => proof), TPair()));
}

/** A variable of which nothing is known but its type. */
export function given(name, type = t.int, typeParameters = []) {
  return define(name, type, e.fail(), TFail({ type, name: 'never' }), { typeParameters });
}

const foreign =
  (kind) =>
  (name, type, { typeParameters, primitive = 'code' } = {}) =>
    declaration(kind, [{ name, type, typeParameters, primitive }]);

export const [external, assumption] = ['external', 'assumption'].map(foreign);

export const LIST = datatype('list', [t.alpha], { '[]': [], '::': [t.alpha, t.list(t.alpha)] });

const [xs, rest] = ['xs', 'rest'].map((name) => t.variable(name, t.list(t.alpha)));

export const LENGTH = measures({
  name: 'length',
  typeParameters: [t.alpha],
  parameters: [xs],
  body: cases(xs, [[], t.number(0)], [[t.variable('x', t.alpha), rest], t.plus(1, t.length(rest, t.alpha))]),
});

/** The text of the certificate with these declarations. Its tables also hold the entries `unused`. */
export function certificate(declarations, unused = []) {
  const tables = new Tables();
  for (const { members } of declarations) {
    tables.add(members.map(({ body, proof, ...head }) => head));
    tables.add(members.map(({ body }) => body));
  }
  tables.add([declarations, unused]);
  const head = { format: 'amor-certificate', version: 1, metric: 'ticks', sources: [{ module: '', text: '' }] };
  return tables.stringify({ ...head, statement: declarations, ...tables });
}

export const inFormat2 = (declarations, unused) =>
  certificate(declarations, unused).replace('"version":1', '"version":2');
