// What amor makes of one program with effects, in the terms in which OCaml answers.
import { isDeepStrictEqual } from 'node:util';
import { Budget } from '../../../../../src/arith/algebra/budget.js';
import { readCertificate } from '../../../../../src/kernel/read/certificate.js';
import { proveProgram } from '../../../../../src/prove/prove.js';
import { definitionsIn, Machine } from '../../../../../src/run/machine/machine.js';
import { Data, partsOf } from '../../../../../src/run/value.js';
import { constructorsOf, inputValues, listOf, peaksAllowed } from '../../compare/amor.js';
import { INPUTS } from '../generate/program.js';

const FUEL = 100_000;
/** The steps of arithmetic that one program gets, which is far less than amor would spend before it gave up. */
const STEPS = 30_000;

function observe(start) {
  const ticks = [];
  const trace = ({ kind, amount }) => kind === 'tick' && ticks.push(Number(amount.numerator));
  const { ending, value, exception } = start({ fuel: FUEL, trace });
  if (ending === 'limit') return { ticks, ending: 'cut off' };
  if (ending === 'returned') return { ticks, ending: String(value) };
  // In a program with no handler, a raise is only a failure.
  return { ticks, ending: exception?.tag.name.split('.').at(-1) ?? 'some exception' };
}

function startUp(program, machine) {
  const ticks = [];
  for (const { name } of definitionsIn(program).filter(({ origin }) => origin === 'file')) {
    const run = observe((options) => {
      const defined = machine.define(name, options);
      return { ...defined, value: 0 };
    });
    ticks.push(...run.ticks);
    if (run.ending !== '0') return { ticks, ending: run.ending };
  }
  return { ticks, ending: '0' };
}

/** What the global cells hold that the cached `main` takes or returns. The contents of an array are a list. */
function contentsOf(cells, program, machine) {
  return cells.map(({ root, steps }) => {
    const { kind, slots } = steps.reduce(
      (whole, { index }) => partsOf(whole)[index],
      machine.call(root.name, []).value,
    );
    return kind === 'ref' ? slots[0] : listOf(program, slots);
  });
}

/** The machine's runs, one for each of `theirs` until one is cut off. A call has the `values` that it was given. */
export function runsInAmor(program, theirs) {
  const machine = Machine.of(program);
  const { given = [], returned = [] } = definitionsIn(program).find(({ name }) => name === 'main').contents ?? {};
  const runs = [startUp(program, machine)];
  for (const input of INPUTS.slice(0, theirs.length - 1)) {
    if (runs.at(-1).ending === 'cut off') break;
    const values = [...inputValues(program, input), ...contentsOf(given, program, machine)];
    const call = (options) => {
      const run = machine.call('main', values, options);
      if (run.ending !== 'returned' || returned.length === 0) return run;
      const [value, ...contents] = run.value;
      const areTrue = isDeepStrictEqual(contents, contentsOf(returned, program, machine));
      return { ...run, value: areTrue ? value : `${value}, with other contents than the cells have` };
    };
    runs.push({ ...observe(call), values });
  }
  return runs;
}

class GivenUp extends Error {}

/** The result of `task`, or nothing if all its budgets together spend more than `STEPS`. */
async function briefly(task) {
  const { spend } = Budget.prototype;
  let left = STEPS;
  Budget.prototype.spend = function (steps) {
    left -= steps;
    if (left < 0) throw new GivenUp();
    spend.call(this, steps);
  };
  try {
    return await task();
  } catch (error) {
    if (error instanceof GivenUp) return undefined;
    throw error;
  } finally {
    Budget.prototype.spend = spend;
  }
}

/** If `main` is proved, a function from its arguments to the peak that the certificate allows. */
export async function boundOfMain(program) {
  const options = { file: 'main.ml', solver: false, counterexamples: false, draft: true, degree: 2 };
  const { result } = (await briefly(() => proveProgram(program, options))) ?? {};
  if (result?.claims.find(({ name }) => name === 'main')?.status !== 'proved') return undefined;
  const certified = readCertificate(result.draft);
  const peakOf = peaksAllowed(program, certified);
  // The certificate has constructors of its own.
  const tags = constructorsOf(certified);
  const asCertified = (value) =>
    value instanceof Data ? new Data(tags.get(value.tag.name), value.fields.map(asCertified)) : value;
  return (values) => peakOf('main', values.map(asCertified));
}
