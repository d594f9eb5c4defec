// Holds lower, exact and expected bounds against OCaml: the one that amor infers, and then one that is just too strong.
import { Budget } from '../../../../src/arith/algebra/budget.js';
import { elaborate } from '../../../../src/elaborate/elaborate.js';
import { signaturesOf } from '../../../../src/kernel/certificate.js';
import { Rational } from '../../../../src/kernel/terms/rational.js';
import { open } from '../../../../src/kernel/terms/substitution.js';
import { variable } from '../../../../src/kernel/terms/terms.js';
import { arrowParts } from '../../../../src/kernel/terms/types.js';
import { freeingTerms } from '../../../../src/library/memory.js';
import { proveProgram } from '../../../../src/prove/prove.js';
import { TermEvaluator } from '../../../../src/run/terms/evaluate.js';
import { Interval } from '../../../../src/run/terms/interval.js';
import { inputValues } from '../compare/amor.js';
import { generate } from './generate.js';
import { INPUTS, outcomesInOcaml } from './toolchain.js';

/** The programs of one call of `ocamlc`. */
const BATCH = 1000;
/** The programs of one source, which share the work on the library and on its lemmas. */
const PACK = 50;
/** The steps of arithmetic that one definition gets, which is far less than amor would spend before it gave up. */
const STEPS = 8000;
/** One program in so many is also given a false claim. */
const MUTATED = 6;
const OPTIONS = { file: 'main.ml', solver: false, counterexamples: false, degree: 2 };
const NOTHING = new Interval(Rational.zero);

const mainOf = ({ seed }) => `main_${seed}`;

function textOf({ seed, helpers, main, claim }) {
  const text = `${helpers}${claim ? `[@@@amor {| ${claim} |}]\n` : ''}${main}\n`;
  return text.replace(/\b(main|h\d+)\b/g, `$1_${seed}`);
}

const sourceOf = (programs) => `let tick _ = ()\n${programs.map(textOf).join('')}`;

/** Proves `source`. Once a definition has had its `STEPS`, each further one counts as so many that its searches soon end. */
async function proveBriefly(source, options) {
  const { spend } = Budget.prototype;
  let left = STEPS;
  Budget.prototype.spend = function (steps) {
    left -= steps;
    spend.call(this, left < 0 ? 2000 * steps : steps);
  };
  const onProgress = () => {
    left = STEPS;
  };
  try {
    return await proveProgram(elaborate(source, OPTIONS), { ...OPTIONS, ...options, onProgress });
  } finally {
    Budget.prototype.spend = spend;
  }
}

/**
 * What `type` says of a call, if its facts admit it: what it `needs`, and from a result, what it `leaves`. The first arrow
 * runs no code, so it counts with what it needs less what it leaves.
 */
function claimOn(type, values) {
  const [evaluator, valuation] = [new TermEvaluator(100_000), new Map()];
  let [rest, needs, leaves] = [type, NOTHING, () => NOTHING];
  for (const [i, value] of values.entries()) {
    if (rest.kind !== 'arrow') return undefined;
    const { argument, requires, need, result, left } = arrowParts(rest);
    const [x, y] = [variable(`x${i}`, argument), variable(`y${i}`, result)];
    valuation.set(x, value);
    if (!evaluator.holds(open(requires, [x]), valuation)) return undefined;
    needs = needs.minus(leaves()).plus(evaluator.amount(open(need, [x]), valuation));
    leaves = (returned) => evaluator.amount(open(left, [x, y]), valuation.set(y, returned));
    rest = open(result, [x]);
  }
  return { needs, leaves };
}

/** How far each run, or for an expected bound their exact sum, lies above the claim. */
function excesses({ sense, features }, { needs, leaves }, outcomes) {
  const above = ({ net, result }) =>
    new Interval(Rational.of(net)).plus(result === undefined ? NOTHING : leaves(result)).minus(needs);
  if (sense !== 'expected') return outcomes.filter(({ result }) => result !== undefined).map(above);
  // What a run that was cut off has spent counts only if it cannot get that back.
  if (features.has('negative ticks') && outcomes.some(({ isCut }) => isCut)) return [];
  const weighted = outcomes.map((each) => above(each).times(new Interval(Rational.of(each.times, each.odds))));
  return [weighted.reduce((a, b) => a.plus(b))];
}

const breaks = (sense, { low, high }) => (sense !== 'expected' && high.sign < 0) || (sense !== 'lower' && low.sign > 0);

/** For each of `programs` whose `main` is proved in their sense: its type as text and, for each input, the `excesses` over it. */
async function proved(programs) {
  const [{ sense, claim }] = programs;
  const { result, certificate } = await proveBriefly(sourceOf(programs), claim ? { stated: true } : { bound: sense });
  const signatures = certificate.declarations.filter((each) => each.sense === sense).flatMap(signaturesOf);
  return programs.map((program) => {
    const verdict = result.claims.find((each) => each.name === mainOf(program) && each.sense === sense);
    if (verdict?.status !== 'proved') return undefined;
    const { type } = signatures.find(({ name }) => name === mainOf(program));
    const over = INPUTS.map((input, i) => {
      const said = claimOn(type, inputValues(certificate, input));
      return said ? excesses(program, said, program.outcomes[i]) : [];
    });
    return { text: verdict.type, over };
  });
}

const SCALES = [
  ['1', () => 1],
  ['length xs', ([, xs]) => xs.length],
  ['max 0 n', ([n]) => Math.max(n, 0)],
];

/** A claim that some input breaks by a little: the inferred bound, or else 0, moved by a multiple of a size. */
function falseClaim(program, inferred) {
  const { sense, random, outcomes } = program;
  const parts =
    inferred && /^(.*-> )(?:\(xs : int list\)|int list) (?:-\[([^\]=]*)\])?-> (?:int|\(.*\))$/.exec(inferred.text);
  // Any other word is a measure that the source does not have.
  const isKept = parts && !/\b(?!(length|max|min|log2|xs|int|nat|list)\b)[a-z]\w+/.test(parts[0]);
  const [head, bound = '0'] = isKept ? [parts[1].replace(/^int /, '(n : int) '), parts[2]] : ['(n : int) -> '];
  const zero = { needs: NOTHING, leaves: () => NOTHING };
  const over = isKept ? inferred.over : outcomes.map((each) => excesses(program, zero, each));
  const [scale, sizeOf] = SCALES[Math.floor(random() * SCALES.length)];
  // For each run, the multiple at which the claim would just meet it.
  const ratios = over.flatMap((all, i) => {
    const size = Rational.of(BigInt(sizeOf(INPUTS[i])));
    return size.sign > 0 ? all.flatMap(({ exact }) => exact?.over(size) ?? []) : [];
  });
  if (ratios.length === 0) return undefined;
  ratios.sort((a, b) => a.compare(b));
  const nudge = Rational.of(1n, random() < 0.5 ? 2n : 100n);
  let factor = sense === 'expected' ? ratios.at(-1).minus(nudge) : ratios[0].plus(nudge);
  // Where runs differ, the cost of the cheapest or of the costliest is itself a false exact cost.
  if (sense === 'exact' && !ratios[0].equals(ratios.at(-1))) factor = random() < 0.5 ? ratios[0] : ratios.at(-1);
  return `val ${sense} main : ${head}(xs : int list) -[${bound} + (${factor}) * ${scale}]-> int`;
}

/** Says what is wrong with the bounds of `programs`, which have one sense. */
async function check(programs, count) {
  const faults = [];
  const mutants = [];
  for (const [i, inferred] of (await proved(programs)).entries()) {
    const program = programs[i];
    const { sense, random } = program;
    if (inferred) {
      for (const key of ['proved', sense, ...(inferred.text.includes('-[') ? ['not 0'] : [])]) count(key);
      count('comparisons', inferred.over.flat().length);
      const broken = INPUTS[inferred.over.findIndex((all) => all.some((excess) => breaks(sense, excess)))];
      if (broken)
        faults.push(`${JSON.stringify(broken)} breaks the ${sense} bound ${inferred.text} of\n${textOf(program)}`);
    }
    const claim = random() * MUTATED < 1 && falseClaim(program, inferred);
    if (claim) mutants.push({ ...program, claim });
  }
  count('false claims', mutants.length);
  const accepted = mutants.length > 0 ? await proved(mutants) : [];
  return [
    ...faults,
    ...mutants.filter((_, i) => accepted[i]).map((each) => `a false claim is proved:\n${textOf(each)}`),
  ];
}

/** What a source has anywhere can change how all of it is read, so a pack is of programs that are alike in that. */
function packsOf(programs) {
  const kinds = new Map();
  for (const program of programs) {
    const { sense, features } = program;
    const kind = `${sense} ${features.has('handlers')} ${sense === 'lower' && features.has('negative ticks')}`;
    const packs = kinds.get(kind) ?? [[]];
    if (packs.at(-1).length === PACK) packs.push([]);
    packs.at(-1).push(program);
    kinds.set(kind, packs);
  }
  return [...kinds.values()].flat();
}

function* distinctPrograms(first) {
  const seen = new Set();
  for (let seed = first; ; seed++) {
    const program = generate(seed);
    const key = program.sense + program.helpers + program.main;
    if (!seen.has(key)) yield program;
    seen.add(key);
  }
}

/** Tries `size` programs. It prints each difference from OCaml, and counts them. */
export async function compareSenses(seed, size) {
  const counts = { programs: 0, differences: 0 };
  const count = (key, more = 1) => {
    counts[key] = (counts[key] ?? 0) + more;
  };
  const source = distinctPrograms(seed * size * 2);
  for (let done = 0; done < size; done += BATCH) {
    const programs = Array.from({ length: Math.min(BATCH, size - done) }, () => source.next().value);
    const outcomes = outcomesInOcaml(programs.map(({ helpers, main }) => helpers + main));
    for (const pack of packsOf(programs.map((program, i) => ({ ...program, outcomes: outcomes[i] })))) {
      const crash = (error) => [`${error.stack ?? error.diagnostic?.message}\n${sourceOf(pack)}`];
      const faults = await freeingTerms(() => check(pack, count)).catch(crash);
      count('programs', pack.length);
      count('differences', faults.length);
      for (const fault of faults) console.error(fault);
    }
    if (size > BATCH) console.error(`up to program ${programs.at(-1).seed}: ${JSON.stringify(counts)}`);
  }
  return counts;
}
