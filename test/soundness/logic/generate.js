// Random terms and facts as they are written, before any normal form, with random values for their variables.

import { checkDatatypes } from '../../../src/kernel/logic/datatypes.js';
import { Theory } from '../../../src/kernel/logic/theory.js';
import { BUILDERS } from '../../../src/kernel/terms/build.js';
import { Rational } from '../../../src/kernel/terms/rational.js';
import { variable } from '../../../src/kernel/terms/terms.js';
import { BOOL, cell, data, INT, mapping, product, REAL, STRING } from '../../../src/kernel/terms/types.js';
import { TermEvaluator } from '../../../src/run/terms/evaluate.js';
import { Interval } from '../../../src/run/terms/interval.js';
import { Cell, Data } from '../../../src/run/value.js';

const option = { name: 'option', parameters: [], constructors: [] };
const [NONE, SOME] = [[], [INT]].map((fields) => ({ name: fields.length ? 'Some' : 'None', datatype: option, fields }));
option.constructors = [NONE, SOME];
export const theory = new Theory();
checkDatatypes(theory, [option]);

export const [OPTION, PAIR, MAPPING] = [data(option, []), product([INT, BOOL]), mapping(INT)];
export const ARRAY = cell('array', INT);
const INTEGERS = [0n, 1n, 2n, -1n, 3n, -2n, 4n, 5n, 7n, -7n, 8n, 16n, 17n];
const FRACTIONS = ['0', '1/2', '1', '-1/2', '3/2', '2', '5/2', '-3', '4', '1/4', '3', '99/100'].map(Rational.parse);
export const BASES = ['2', '1', '3/2', '3', '81/50', '4', '101/100'].map(Rational.parse);

const VALUES = new Map([
  [INT, (dice) => dice.pick(INTEGERS)],
  [REAL, (dice) => new Interval(dice.pick(FRACTIONS))],
  [BOOL, (dice) => dice.oneIn(2)],
  [STRING, (dice) => 'a'.repeat(dice.below(3))],
  [OPTION, (dice) => (dice.oneIn(3) ? new Data(NONE, []) : new Data(SOME, [dice.pick(INTEGERS)]))],
  [PAIR, (dice) => [dice.pick(INTEGERS), dice.oneIn(2)]],
  [
    MAPPING,
    (dice) =>
      (
        (slope) => (x) =>
          new Interval(slope.times(Rational.of(x())))
      )(dice.pick(FRACTIONS)),
  ],
  [ARRAY, (dice) => new Cell('array', INTEGERS.slice(0, dice.below(3)))],
]);

/** Three variables of each sort. */
const VARIABLES = new Map(
  [...VALUES.keys()].map((sort, i) => [sort, [0, 1, 2].map((j) => variable(`v${i}${j}`, sort))]),
);

export function valuation(dice) {
  return new Map([...VARIABLES.values()].flat().map((one) => [one, VALUES.get(one.sort)(dice)]));
}

const evaluator = new TermEvaluator();

/** A fact's truth or a number's interval. It is undefined where the logic leaves it open. */
export function evaluated(term, values) {
  return term.sort === BOOL ? evaluator.holds(term, values) : evaluator.amount(term, values);
}

/** A term of `sort`. It has the fields that the evaluator reads, but no builder has seen it. */
export function written(dice, sort, depth, binders = 0) {
  const make = (kind, terms = [], parts) => ({ kind, sort, terms, types: [], numbers: [], label: '', ...parts });
  const sub = (inner) => written(dice, inner, depth - 1 - dice.below(2), binders);
  const number = () => (sort === INT ? Rational.of(dice.pick(INTEGERS)) : dice.pick(FRACTIONS));
  if (depth <= 0) {
    if (sort === INT && binders > 0 && dice.oneIn(2))
      return make('bound', [], { label: `${dice.below(binders)}`, types: [INT] });
    if ((sort === INT || sort === REAL) && dice.oneIn(3)) return make('sum', [], { numbers: [number()] });
    return sort === BOOL && dice.oneIn(4) ? make(dice.pick(['and', 'or'])) : dice.pick(VARIABLES.get(sort));
  }
  if (sort === MAPPING) return make('lambda', [written(dice, REAL, depth - 1, binders + 1)], { types: [INT] });
  const numeric = () => sub(sort === INT || dice.oneIn(2) ? INT : REAL);
  const base = () => make('sum', [], { numbers: [Rational.of(dice.pick([2n, 1n, 3n]))] });
  const arithmetic = [
    () => make('sum', [numeric(), numeric()], { numbers: [number(), number(), number()] }),
    () => make(dice.pick(['times', 'min', 'max']), [numeric(), numeric()]),
    () => make('abs', [numeric()]),
  ];
  const forms = new Map([
    [
      INT,
      [
        ...arithmetic,
        () => make(dice.pick(['quot', 'rem']), [sub(INT), sub(INT)]),
        () =>
          dice.either(
            () => make('clog2', [sub(INT)]),
            () => make('power', [base(), sub(INT)]),
          ),
        () =>
          dice.either(
            () => make('project', [sub(PAIR)], { label: '0' }),
            () => make('field', [sub(OPTION)], { label: '0', symbol: SOME }),
          ),
      ],
    ],
    [
      REAL,
      [
        ...arithmetic,
        () => make('power', [make('sum', [], { numbers: [dice.pick(BASES)] }), sub(INT)]),
        () => make(dice.pick(['log2', 'sqrt']), [numeric()]),
        () => make('apply', [sub(MAPPING), sub(INT)]),
      ],
    ],
    [
      BOOL,
      [
        () => make(dice.pick(['zero', 'nonnegative', 'positive']), [numeric()]),
        () => make(dice.pick(['nonnegative', 'positive']), [numeric()]),
        () => make(dice.pick(['and', 'or']), [sub(BOOL), sub(BOOL)]),
        () => make('not', [sub(BOOL)]),
        () => ((inner) => make('equal', [sub(inner), sub(inner)]))(dice.pick([BOOL, OPTION, PAIR, INT])),
      ],
    ],
    [
      OPTION,
      [NONE, SOME].map((symbol) => () => make('construct', symbol.fields.map(sub), { symbol, types: [OPTION] })),
    ],
    [PAIR, [() => make('tuple', [sub(INT), sub(BOOL)])]],
  ]);
  return dice.either(...forms.get(sort), () => make('if', [sub(BOOL), sub(sort), sub(sort)]));
}

export function normalised(term) {
  return term.kind === 'variable' ? term : BUILDERS[term.kind]({ ...term, terms: term.terms.map(normalised) });
}
