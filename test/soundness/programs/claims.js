// Claims for a generated `main`, fitted to a few of its runs. So many are exactly true, and many miss by a little.
import { elaborate } from '../../../src/elaborate/elaborate.js';
import { Machine } from '../../../src/run/machine/machine.js';
import { Data } from '../../../src/run/value.js';

const SAMPLES = [
  [0, []],
  [1, [1]],
  [-3, [0, 2]],
  [2, []],
  [4, [3, 3, 3]],
  [-1, [-1]],
  [3, [2, 0, -1, 4, 1]],
];
const FUEL = 5000;
const RESULT_TYPES = { int: 'int', list: 'int list' };

const toNumber = ({ numerator, denominator }) => Number(numerator) / Number(denominator);

function lengthOf(list) {
  return list.fields.length === 0 ? 0 : 1 + lengthOf(list.fields[1]);
}

/** What `main` does on each sample on which it ends. */
function observe(text, isCurried) {
  const program = elaborate(text, { file: 'sample.amor' });
  const datatypes = program.declarations.flatMap((declaration) => declaration.datatypes ?? []);
  const [nil, cons] = datatypes.find(({ name }) => name === 'list').constructors;
  const machine = Machine.of(program);
  return SAMPLES.map(([n, xs]) => {
    const list = xs.reduceRight((rest, x) => new Data(cons, [BigInt(x), rest]), new Data(nil, []));
    const run = machine.call('main', [BigInt(n), list], { fuel: FUEL });
    const later = isCurried && run.value ? toNumber(machine.call(run.value, [2n], { fuel: FUEL }).peak) : 0;
    return { n, length: xs.length, peak: toNumber(run.peak), net: toNumber(run.net), value: run.value, later };
  });
}

/** The least `c + a * length xs + b * abs n` above `amount` on every run, for the least slopes that keep `c` small. */
function fit(runs, amount) {
  const candidates = [0, 1, 2, 3, 5].flatMap((a) => [0, 1, 2].map((b) => ({ a, b })));
  const fits = candidates.map(({ a, b }) => {
    const c = Math.max(0, ...runs.map((run) => amount(run) - a * run.length - b * Math.abs(run.n)));
    return { a, b, c, at: (run) => c + a * run.length + b * Math.abs(run.n) };
  });
  const area = ({ a, b, c }) => c + 2 * a + 2 * b;
  return fits.reduce((best, other) => (area(other) < area(best) ? other : best));
}

const showFit = ({ a, b, c }, shift) =>
  [a && `${a} * length xs`, b && `${b} * abs n`, `(${c + shift})`].filter(Boolean).join(' + ');

/** The `val` line for `main`, and whether one of the runs already breaks it. */
export function claimFor({ before, main, result }, dice) {
  const runs = observe(before + main, result === 'fn');
  const returned = runs.filter(({ value }) => value !== undefined);
  const slack = () => dice.pick([0, 0, 0, 0, 1, 4, 12, -0.5]);
  const need = fit(runs, ({ peak }) => peak);
  const extra = slack();
  const least = Math.min(9, ...returned.map((run) => need.at(run) + extra - run.net));
  const left = dice.oneIn(3) ? ` => (${least - slack()})` : '';
  const requires = dice.oneIn(4) ? ` | ${dice.pick(['n >= 0', 'n < 0', 'n <> 0'])}` : '';
  const size = result === 'int' ? 'r' : 'length r';
  let range =
    RESULT_TYPES[result] ??
    `int -[${showFit(
      fit(runs, ({ later }) => later),
      slack(),
    )}]-> int`;
  if (result !== 'fn' && dice.oneIn(4)) {
    const largest = fit(returned, ({ value }) => Math.min(1e6, result === 'int' ? Number(value) : lengthOf(value)));
    range = `(r : ${range} | ${size} <= ${showFit(largest, slack())})`;
  }
  const text = `val main : (n : int${requires}) -> (xs : int list) -[${showFit(need, extra)}${left}]-> ${range}\n`;
  return { text, isFalse: !requires && runs.some((run) => run.peak > Math.max(0, need.at(run) + extra)) };
}
