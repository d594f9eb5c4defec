// What amor makes of one generated program, in the terms in which OCaml answers.
import { namesUsed } from '../../../../src/elaborate/children.js';
import { elaborate } from '../../../../src/elaborate/elaborate.js';
import { definitionsOf } from '../../../../src/kernel/certificate.js';
import { readCertificate } from '../../../../src/kernel/read/certificate.js';
import { proveProgram } from '../../../../src/prove/prove.js';
import { Runner } from '../../../../src/refute/runner.js';
import { definitionsIn, Machine } from '../../../../src/run/machine/machine.js';
import { Character, Closure, Data, partsOf } from '../../../../src/run/value.js';
import { render } from '../generate/text.js';

const FUEL = 200_000;

const toNumber = ({ numerator, denominator }) => Number(numerator) / Number(denominator);
export const isProbe = ({ displayName }) => displayName.startsWith('probe');

/** As meter.ml shows it. */
function show(value) {
  if (typeof value === 'string') return `s${Buffer.from(value, 'latin1').toString('hex')}`;
  if (typeof value === 'number') {
    return Number.isNaN(value) ? 'nan' : `f${new BigUint64Array(Float64Array.of(value).buffer)[0].toString(16)}`;
  }
  if (value instanceof Closure) return '?';
  const parts = partsOf(value);
  if (parts) return parts.length === 0 ? '0' : `(${parts.map(show)})`;
  return String(value instanceof Character ? value.code : BigInt(value));
}

/** Throws an `InputError` if amor finds the program malformed. */
export function elaborateFiles(files, file) {
  const source = (name) => (name in files ? { file: name, text: render(files[name]) } : undefined);
  const resolve = (name) =>
    name === 'Lib' && 'lib.ml' in files ? { ...source('lib.ml'), interface: source('lib.mli') } : undefined;
  // The other file is evaluated before this one, whether or not it is used.
  return elaborate(render(files['main.ml']), { file, resolve });
}

/** `start` is given the options of a run. Gives nothing if the run is too long. */
function observe(start) {
  const ticks = [];
  const trace = ({ kind, amount }) => kind === 'tick' && ticks.push(toNumber(amount));
  const run = start({ fuel: FUEL, trace });
  return run.ending === 'limit' ? undefined : { ticks, value: run.value };
}

/** The constructors of a program or a certificate, by name. */
export function constructorsOf({ declarations }) {
  const tags = declarations.flatMap(({ datatypes = [] }) => datatypes.flatMap(({ constructors }) => constructors));
  return new Map(tags.map((tag) => [tag.name, tag]));
}

export function listOf({ declarations }, elements) {
  const datatypes = declarations.flatMap((declaration) => declaration.datatypes ?? []);
  const [nil, cons] = datatypes.find(({ name }) => name === 'list').constructors;
  return elements.reduceRight((rest, x) => new Data(cons, [x, rest]), new Data(nil, []));
}

/** Numbers and nested arrays of them, as integers and lists. */
export const inputValues = (program, input) =>
  input.map((each) => (Array.isArray(each) ? listOf(program, inputValues(program, each)) : BigInt(each)));

export function callInAmor(program, name, input) {
  const run = observe((options) => Machine.of(program).call(name, inputValues(program, input), options));
  return run && { ticks: run.ticks, result: run.value === undefined ? 'failed' : show(run.value) };
}

/** The run that evaluates the file's own definitions in order. */
export function startInAmor(program) {
  const machine = Machine.of(program);
  const ticks = [];
  for (const { body } of definitionsIn(program).filter(({ origin }) => origin === 'file')) {
    const run = observe((options) => machine.evaluate(body, options));
    if (!run) return undefined;
    ticks.push(...run.ticks);
    if (run.value === undefined) return { ticks, result: 'failed' };
  }
  return { ticks, result: '0' };
}

/** The declarations that the functions `names` lead to. */
function behind({ declarations }, names) {
  const needed = new Set(names);
  const isKept = ({ kind, definitions }) => {
    if (kind !== 'definitions') return kind !== 'unsupported';
    if (!definitions.some(({ name }) => needed.has(name))) return false;
    for (const name of definitions.flatMap(({ body }) => [...namesUsed(body)])) needed.add(name);
    return true;
  };
  return declarations.toReversed().filter(isKept).reverse();
}

/** The peak that `certified` allows a call of `name` on `values`, if they meet its precondition. */
export function peaksAllowed(program, certified) {
  const definitions = certified.declarations.flatMap(definitionsOf).map((each) => ({ ...each, sort: each.type }));
  const runner = new Runner({
    ...program,
    plain: undefined,
    declarations: [{ kind: 'definitions', definitions }],
    recordLabels: new Map(),
  });
  return (name, values) => {
    const bindings = new Map();
    let { type } = definitions.find((each) => each.name === name);
    let peak = 0;
    for (const value of values) {
      if (type.kind !== 'arrow') return undefined;
      const arrow = runner.arrow(type);
      bindings.set(arrow.x, value);
      const need = runner.holds(arrow.requires, bindings) && runner.amount(arrow.need, bindings);
      if (!need) return undefined;
      peak += toNumber(need.high);
      type = arrow.result;
    }
    return peak;
  };
}

/** Proves the functions `names`. Gives a function from a call to the peak that its certificate allows, if it has one. */
export async function boundsInAmor(program, names, { degree, ifValueless } = {}) {
  const declarations = behind(program, names);
  const options = { file: 'main.ml', solver: false, counterexamples: false, draft: true, degree };
  const { result } = await proveProgram({ ...program, declarations }, options);
  const certified = readCertificate(result.draft);
  const peakOf = peaksAllowed(program, certified);
  return (name, input) => {
    const isProved = result.claims.find((claim) => claim.name === name)?.status === 'proved';
    return isProved ? (peakOf(name, inputValues(certified, input)) ?? ifValueless) : undefined;
  };
}
