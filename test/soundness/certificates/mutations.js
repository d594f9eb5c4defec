// Small changes to a certificate's JSON, which mostly keep its shape, so that the rules have to judge them.
import { AXIOMS } from '../../../src/kernel/logic/axioms.js';
import { RULES } from '../../../src/kernel/rules/derive.js';
import { EFFECTS, OPERATORS } from '../../../src/kernel/terms/operators.js';
import { Rational } from '../../../src/kernel/terms/rational.js';

const NUDGES = ['1', '-1', '1/2', '-1/2'].map(Rational.parse);
const KIN = [
  ['min', 'max', 'quot', 'rem', 'equal', 'times'],
  ['and', 'or'],
  ['zero', 'nonnegative', 'positive'],
  ['abs', 'log2', 'clog2'],
];

const entriesOf = (json) => json.statement.flatMap(({ members }) => members);

function nudged(text, dice) {
  const number = Rational.parse(text);
  return `${dice.oneIn(6) ? number.negated() : number.plus(dice.pick(NUDGES))}`;
}

/** Each place under `root` whose value passes `test`, as `[holder, key]`. */
function placesIn(root, test) {
  return Object.entries(root).flatMap(([key, value]) => {
    if (key === 'at') return [];
    const below = typeof value === 'object' && value !== null ? placesIn(value, test) : [];
    return test(value, key) ? [[root, key], ...below] : below;
  });
}

/** The mutation that gives a new value to one place in one of the entries of `table`. */
function changing(table, test, change) {
  return (json, dice) => {
    const entries = table(json);
    const start = dice.below(entries.length);
    for (let i = 0; i < entries.length; i++) {
      const places = placesIn(entries[(start + i) % entries.length], test);
      if (places.length === 0) continue;
      const [holder, key] = dice.pick(places);
      holder[key] = change(holder[key], dice, json);
      return;
    }
  };
}

const [nodes, expressions, steps] = ['nodes', 'expressions', 'steps'].map((name) => (json) => json[name]);
const witnesses = (json) => json.steps.flatMap((step) => step.witnesses ?? []);
const isIndex = (value) => typeof value === 'number';
const isNumber = (value) => typeof value === 'string' && /^-?\d+(\/\d+)?$/.test(value);
const isList = (value) => Array.isArray(value) && value.length > 0;
const keyed = (wanted) => (_, key) => key === wanted;
const otherIndex = (index, dice) =>
  dice.oneIn(2) ? dice.below(index + 2) : Math.max(0, index + dice.pick([-1, 1, -2]));

function rearranged(items, dice) {
  const [i, j] = [dice.below(items.length), dice.below(items.length)];
  return dice.either(
    () => items.toSpliced(i, 1),
    () => items.with(i, items[j]).with(j, items[i]),
    () => items.toSpliced(i, 0, items[j]),
  );
}

/** Rewrites every reference to a step. */
function renumber(json, change) {
  for (const step of json.steps) step.premises &&= step.premises.map(change);
  for (const holder of [...json.statement, ...entriesOf(json)])
    if ('proof' in holder) holder.proof = change(holder.proof);
}

function removeStep(json, dice) {
  const index = dice.pick([...json.steps.keys()].filter((i) => json.steps[i].premises?.length === 1));
  if (index === undefined) return;
  const [{ premises }] = json.steps.splice(index, 1);
  renumber(json, (i) => (i === index ? premises[0] : i - Number(i > index)));
}

function insertStep(json, dice) {
  const index = dice.below(json.steps.length);
  const node = () => dice.below(json.nodes.length);
  const choices = dice.pick([
    { rule: 'TRelax', term: node() },
    { rule: 'TRelax' },
    { rule: 'TDrop', term: node() },
    { rule: 'TErase' },
    { rule: 'TImply', terms: [node()] },
    { rule: 'TAssert', term: node() },
    { rule: 'TSub', type: node() },
    { rule: 'TRename', name: 'fresh' },
  ]);
  renumber(json, (i) => i + Number(i >= index));
  json.steps.splice(index + 1, 0, { ...choices, premises: [index], at: [1, 1, 1, 1] });
}

const otherName = (table) => (name, dice, json) =>
  dice.pick(placesIn(table(json), keyed('name')).map(([{ name }]) => name)) ?? name;

export const MUTATIONS = {
  'a rule': changing(steps, keyed('rule'), (_, dice) => dice.pick([...RULES.keys()])),
  'a step removed': removeStep,
  'a step inserted': insertStep,
  "a step's reference": changing(steps, isIndex, otherIndex),
  "a step's list": changing(steps, isList, rearranged),
  "a step's name": changing(steps, keyed('name'), otherName(steps)),
  "a witness's factor": changing(witnesses, isNumber, nudged),
  "a witness's reference": changing(witnesses, isIndex, otherIndex),
  "a witness's axiom": changing(
    witnesses,
    (value) => Object.hasOwn(AXIOMS, `${value}`),
    (_, dice) => dice.pick(Object.keys(AXIOMS)),
  ),
  "a term's number": changing(nodes, (value, key) => key !== 'label' && isNumber(value), nudged),
  "a term's part": changing(nodes, isIndex, otherIndex),
  "a term's list": changing(nodes, isList, rearranged),
  "a term's kind": changing(
    nodes,
    (value, key) => key === 'kind' && KIN.flat().includes(value),
    (kind, dice) => dice.pick(KIN.find((kinds) => kinds.includes(kind))),
  ),
  "a term's variable": changing(
    nodes,
    keyed('label'),
    (_, dice, json) => dice.pick(json.nodes.filter(({ label }) => label)).label,
  ),
  'a tick': changing(expressions, keyed('amount'), nudged),
  "a program's number": changing(expressions, isNumber, nudged),
  "a program's part": changing(expressions, isIndex, otherIndex),
  "a program's operator": changing(expressions, keyed('operator'), (operator, dice) =>
    dice.pick(EFFECTS.has(operator) ? [...EFFECTS.keys()] : [...OPERATORS.keys()].slice(0, 16)),
  ),
  "a program's variable": changing(expressions, keyed('name'), otherName(expressions)),
  "the statement's reference": changing(entriesOf, isIndex, otherIndex),
  "the statement's list": changing((json) => [{ all: json.statement }, ...json.statement], isList, rearranged),
};

const JUNK = [null, true, -1, 0.5, 1e300, 2 ** 53, '', '__proto__', '\u0000', '1/0', [], [[]], [null], {}, { open: 1 }];
const PIECES = ['"', '\\', '{', '}', '[', ']', ',', ':', '-', '0', 'e', '\ud800', '\ufeff', 'null'];

/** `text` with a value of any shape in some place, or with some characters changed. */
export function garbled(text, dice) {
  if (dice.oneIn(3)) {
    const at = dice.below(text.length);
    return text.slice(0, at) + dice.pick(PIECES) + (dice.oneIn(8) ? '' : text.slice(at + dice.below(4)));
  }
  const json = JSON.parse(text);
  const [holder, key] = dice.pick(placesIn(json, () => true));
  holder[key] = dice.oneIn(8) ? undefined : dice.pick(JUNK);
  return JSON.stringify(json);
}
