// Holds the code that is extracted from Coq against amor's own. metatheory/machine/driver.ml describes the lines.
import { execFileSync } from 'node:child_process';
import * as assert from 'uvu/assert';
import { log2Bounds } from '../../src/kernel/logic/logarithm.js';
import { OPERATORS } from '../../src/kernel/terms/operators.js';
import { Rational } from '../../src/kernel/terms/rational.js';
import { seededRandom } from '../../src/run/machine/draws.js';
import { Machine } from '../../src/run/machine/machine.js';
import { DIVISION_BY_ZERO, FAILURE, INVALID_ARGUMENT } from '../../src/run/machine/operators/exceptions.js';
import { Cell, Character, Closure, Data, Exception, ExceptionTag } from '../../src/run/value.js';
import { Dice } from '../soundness/dice.js';
import { CONSTRUCTORS, coreProgram } from './core-programs.js';
import { COQ_OPERATORS } from './sources.js';

/** The steps are enough for that many calls. */
const [CALLS, STEPS] = [60, 20_000];
const PREDEFINED = [DIVISION_BY_ZERO, FAILURE, INVALID_ARGUMENT];

const binary = (n) => n.toString(2);
const quoted = (text) => `'${text}`;
const counted = (items, encode) => [items.length, items.map(encode)];
const operatorOf = (name) => COQ_OPERATORS[name] ?? ['Library', quoted(name), OPERATORS.get(name).result.label];

const PARTS = {
  variable: (e) => quoted(e.name),
  integer: (e) => binary(e.value),
  boolean: (e) => e.value,
  opaque: (e) => quoted(e.text),
  tuple: (e) => counted(e.parts, encoded),
  project: (e) => [e.index, encoded(e.tuple)],
  construct: (e) => [CONSTRUCTORS.indexOf(e.tag), counted(e.parts, encoded)],
  operate: (e) => [operatorOf(e.operator), counted(e.parts, encoded)],
  tick: (e) => [binary(e.amount.numerator), binary(e.amount.denominator), encoded(e.body)],
  let: (e) => [quoted(e.name), encoded(e.bound), encoded(e.body)],
  fix: (e) => [counted(e.bindings, ({ name, bound }) => [quoted(name), PARTS.fun(bound)]), encoded(e.body)],
  if: (e) => [e.condition, e.whenTrue, e.whenFalse].map(encoded),
  match: (e) => [encoded(e.scrutinee), counted(e.branches, (b) => [counted(b.names, quoted), encoded(b.body)])],
  fun: (e) => [quoted(e.name), encoded(e.body)],
  apply: (e) => [e.callee, e.argument].map(encoded),
  try: (e) => [encoded(e.attempt), quoted(e.name), encoded(e.returned), quoted(e.caught), encoded(e.handler)],
  fail: () => [],
};

const encoded = (e) => [e.kind, PARTS[e.kind](e)];
const line = (...words) => words.flat(Number.POSITIVE_INFINITY).join(' ');

function shown(value) {
  const all = (values) => `(${values.map(shown)})`;
  if (typeof value === 'bigint') return binary(value);
  if (typeof value === 'string') return quoted(value);
  if (Array.isArray(value)) return all(value);
  if (value instanceof Character) return `char${value.code}`;
  if (value instanceof Data) return `data${CONSTRUCTORS.indexOf(value.tag)}${all(value.fields)}`;
  if (value instanceof Closure) return 'fun';
  if (value instanceof Cell || value instanceof ExceptionTag) return `cell${all(value.slots ?? [])}`;
  if (!(value instanceof Exception)) return String(value);
  return `exception${PREDEFINED.includes(value.tag) ? PREDEFINED.indexOf(value.tag) : 3}${all([value.payload])}`;
}

function endingOf(run) {
  if (run.ending === 'returned') return `returned ${shown(run.value)}`;
  if (run.exception) return `raised ${shown(run.exception)}`;
  return /^past the limit/.test(run.message) ? 'endless' : 'halted';
}

const amountOf = ({ numerator, denominator }) => `${binary(numerator)}/${binary(denominator)}`;

function inAmor(program, draws) {
  const ticks = [];
  let drawn = 0;
  const run = new Machine([]).evaluate(program, {
    fuel: STEPS,
    trace: ({ kind, amount }) => kind === 'tick' && ticks.push(amountOf(amount)),
    draws: { below: (count) => BigInt(draws[drawn++ % draws.length]) % count },
  });
  return [endingOf(run), ticks.join(' '), amountOf(run.peak), amountOf(run.net)];
}

function ask(driver, questions) {
  const input = `${questions.join('\n')}\n`;
  const printed = execFileSync(driver, { input, encoding: 'utf8', maxBuffer: 2 ** 28 });
  const answers = printed.trimEnd().split('\n');
  assert.is(answers.length, questions.length);
  return answers.map((answer) => answer.split(' | '));
}

function diceOf(seed) {
  const random = seededRandom(seed);
  return (rolls) => new Dice(Array.from({ length: rolls }, () => Math.floor(random() * 1e6)));
}

/** Each program must end in the same way, after the same ticks. Gives how many ended in each way. */
export function compareRuns(driver, seed, count) {
  const roll = diceOf(seed);
  const cases = Array.from({ length: count }, () => {
    const dice = roll(1500);
    const draws = [0, 1, 2].map(() => dice.below(60));
    const program = coreProgram(dice);
    return { program, draws, question: line('run', CALLS, counted(draws, String), encoded(program)) };
  });
  const questions = cases.map(({ question }) => question);
  for (const operator of Object.values(COQ_OPERATORS))
    assert.ok(
      questions.some((question) => question.includes(`operate ${operator} `)),
      `no program has ${operator}`,
    );

  const endings = {};
  for (const [i, inCoq] of ask(driver, questions).entries()) {
    const found = inAmor(cases[i].program, cases[i].draws);
    const [ending] = inCoq[0].split(' ');
    const message = `amor and Coq differ on\n${questions[i]}`;
    if (ending === 'endless') assert.ok(`${found[1]} `.startsWith(inCoq[1] && `${inCoq[1]} `), message);
    else assert.equal(found, inCoq, message);
    endings[ending] = (endings[ending] ?? 0) + 1;
  }
  return endings;
}

/** The kernel must compute the bounds that `axiom_log2Constant` is about. */
export function compareLogarithms(driver, seed, count) {
  const dice = diceOf(seed)(3 * count);
  const constants = Array.from({ length: count }, () => {
    const denominator = BigInt(1 + dice.below(dice.pick([1, 10, 1e6])));
    return Rational.of(denominator + BigInt(dice.below(1e6) >> dice.below(20)), denominator);
  });
  const questions = constants.map((c) => line('log', binary(c.numerator), binary(c.denominator)));
  for (const [i, bits] of ask(driver, questions).entries()) {
    const [low, high] = bits.map((digits, up) => Rational.of(BigInt(`0b${digits}`) + BigInt(up), 1n << 32n));
    assert.equal(log2Bounds(constants[i]).map(String), [low, high].map(String), `log2 ${constants[i]}`);
  }
}
