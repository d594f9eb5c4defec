import { AXIOMS } from '../logic/axioms.js';
import type { Line, Summand, Witness } from '../logic/witness.js';
import { check } from '../refusal.js';
import { RULES } from '../rules/derive.js';
import type { Choices, Position, Step } from '../rules/judgment.js';
import type { Expression } from '../terms/expression.js';
import { expect, flag, list, natural, type Reader, record, Table, text } from './json.js';
import { type NodeReader, name, rational, valueName } from './nodes.js';

/** Reads `value` as an object of the variant that its `key` names, with exactly that variant's fields. */
function variant(value: unknown, key: string, variants: Record<string, Record<string, Reader<unknown>>>): unknown {
  const tag = (value as Record<string, unknown> | null)?.[key];
  expect(typeof tag === 'string' && Object.hasOwn(variants, tag), `a known "${key}"`);
  const fields = variants[tag];
  const entry = record(value, [key, ...Object.keys(fields)]);
  const result: Record<string, unknown> = { [key]: tag };
  for (const field in fields) result[field] = fields[field](entry[field]);
  return result;
}

export function expressionTable(raw: unknown, nodes: NodeReader): Table<Expression> {
  const table: Table<Expression> = new Table('expression', raw, (entry) => variant(entry, 'kind', kinds) as Expression);
  const one = (reference: unknown): Expression => table.get(reference);
  const parts = (value: unknown): Expression[] => list(value, one);
  const tag = (value: unknown): unknown => nodes.tags.get(value);
  const integer = (value: unknown): bigint => {
    expect(rational(value).isInteger, 'an integer');
    return rational(value).numerator;
  };
  const base = (value: unknown): unknown => {
    expect(['string', 'char', 'float'].includes(text(value)), 'string, char or float');
    return value;
  };
  const binding = (value: unknown): unknown => {
    const entry = record(value, ['name', 'bound']);
    return { name: valueName(entry.name), bound: one(entry.bound) };
  };
  const branch = (value: unknown): unknown => {
    const entry = record(value, ['tag', 'names', 'body']);
    return { tag: tag(entry.tag), names: list(entry.names, valueName), body: one(entry.body) };
  };
  const kinds: Record<Expression['kind'], Record<string, Reader<unknown>>> = {
    variable: { name: valueName },
    integer: { value: integer },
    boolean: { value: flag },
    opaque: { base, text },
    tuple: { parts },
    project: { index: natural, tuple: one },
    construct: { tag, parts },
    operate: { operator: (value) => (value === 'mod' ? value : name(value)), parts },
    tick: { amount: rational, body: one },
    let: { name: valueName, bound: one, body: one },
    fix: { bindings: (value) => list(value, binding), body: one },
    if: { condition: one, whenTrue: one, whenFalse: one },
    match: { scrutinee: one, branches: (value) => list(value, branch) },
    fun: { name: valueName, body: one },
    apply: { callee: one, argument: one },
    try: { attempt: one, name: valueName, returned: one, caught: valueName, handler: one },
    fail: { message: text },
  };
  return table;
}

function witnessReader({ term, terms, types }: NodeReader): Reader<Witness> {
  const naturals = (value: unknown): number[] => list(value, natural);
  const axiomName = (value: unknown): unknown => {
    expect(Object.hasOwn(AXIOMS, text(value)), 'the name of an axiom');
    return value;
  };
  const summand = (value: unknown): Summand => {
    expect(Array.isArray(value) && (value.length === 2 || value.length === 3), 'a factor, lines, and perhaps a term');
    return [rational(value[0]), naturals(value[1]), value.length === 3 ? term(value[2]) : undefined];
  };
  const fields: Record<Line[0], Reader<unknown>[]> = {
    fact: [natural],
    axiom: [axiomName, terms],
    lemma: [name, types, terms],
    equation: [name, natural, types, terms],
    part: [natural, natural],
    resolve: [natural, naturals],
    rewrite: [natural, natural, term, term],
    sum: [(value) => list(value, summand)],
    assume: [term],
    close: [],
  };
  const line = (value: unknown): Line => {
    expect(Array.isArray(value) && Object.hasOwn(fields, text(value[0])), 'a line of a witness');
    const readers = fields[value[0] as Line[0]];
    if (value.length !== readers.length + 1) expect(false, `${readers.length} values after "${value[0]}"`);
    return value.map((item, i) => (i === 0 ? item : readers[i - 1](item))) as Line;
  };
  return (value) => {
    const open = !Array.isArray(value);
    return { open, lines: list(open ? (record(value, ['open']).open ?? null) : value, line) };
  };
}

const STEP_KEYS = ['rule', 'premises', 'ghosts', 'witnesses', 'at'];
/** For each rule, the keys of every step and then its own choices. */
const KEYS_OF = new Map([['Induction', [...STEP_KEYS, 'cases']]]);
for (const [rule, [, ...choices]] of RULES) KEYS_OF.set(rule, [...STEP_KEYS, ...choices]);

/** The steps of all derivations. Each is used exactly once, so a derivation is no larger than it looks. */
export class StepReader {
  private readonly table: Table<Step>;
  private readonly used = new Set<Step>();
  private readonly choices: { [Key in keyof Choices]: Reader<Choices[Key]> };
  private readonly witness: Reader<Witness>;

  constructor(
    raw: unknown,
    private readonly nodes: NodeReader,
  ) {
    const { type, types, term, terms } = nodes;
    const scheme = (value: unknown): Choices['schemes'][0] => {
      const entry = record(value, ['typeParameters', 'type']);
      return { typeParameters: types(entry.typeParameters), type: type(entry.type) };
    };
    const leaf = (value: unknown): null => {
      expect(value === null, 'null at the end of a case');
      return value;
    };
    this.choices = {
      values: (value) => list(value, (item) => (item === null ? null : term(item))),
      schemes: (value) => list(value, scheme),
      cases: (value) => nodes.cases(value, leaf),
      ...{ name, ghost: name, type, types, term, terms, variables: terms, cuts: terms, signature: natural },
    };
    this.witness = witnessReader(nodes);
    this.table = new Table('step', raw, (entry, index) => this.readStep(entry, index));
  }

  readonly take = (reference: unknown): Step => {
    const step = this.table.get(reference);
    if (this.used.has(step)) check(false, `step ${step.index} is used twice`);
    this.used.add(step);
    return step;
  };

  checkAllUsed(): void {
    check(this.used.size === this.table.size, 'a step belongs to no derivation');
  }

  private readStep(value: unknown, index: number): Step {
    const rule = text((value as Step | null)?.rule);
    const keys = KEYS_OF.get(rule);
    check(keys, 'there is no such rule');
    const entry = record(value, keys);
    const at = list(entry.at, natural);
    expect(at.length === 4, 'a position of four numbers', entry.at);
    const step: Step = {
      rule,
      premises: list(entry.premises, this.take),
      ghosts: this.nodes.terms(entry.ghosts),
      witnesses: list(entry.witnesses, this.witness),
      at: at as unknown as Position,
      index,
    };
    for (let i = STEP_KEYS.length; i < keys.length; i++) {
      const key = keys[i] as keyof Choices;
      if (key in entry) (step as Record<keyof Choices, unknown>)[key] = this.choices[key](entry[key]);
    }
    return step;
  }
}
