import type { Program } from '../elaborate/core.js';
import type { Sense } from '../kernel/rules/senses.js';
import type { Constructor, Term, Type } from '../kernel/terms/node.js';
import { Rational } from '../kernel/terms/rational.js';
import { open } from '../kernel/terms/substitution.js';
import { project, variable } from '../kernel/terms/terms.js';
import { arrowParts, REAL } from '../kernel/terms/types.js';
import { type Choices, ValueMaker } from '../run/inputs/generate.js';
import { DEFAULT_SEED, seededDraws } from '../run/machine/draws.js';
import { Journal } from '../run/machine/journal.js';
import { definitionsIn, Machine, type Run, type RunOptions } from '../run/machine/machine.js';
import { usageOf } from '../run/machine/start-up.js';
import { type ShowOptions, showValue } from '../run/show.js';
import { type LogicValue, TermEvaluator, type Valuation } from '../run/terms/evaluate.js';
import { Interval } from '../run/terms/interval.js';
import type { Closure, ExceptionTag, Value } from '../run/value.js';

/** An arrow with variables in place of its binders. */
export interface OpenArrow {
  x: Term;
  y: Term;
  argument: Type;
  result: Type;
  requires: Term;
  need: Term;
  ensures: Term;
  left: Term;
}

export interface OpenForall {
  ghost: Term;
  fact: Term;
  body: Type;
}

export type Bindings = Map<Term, LogicValue>;

/** What the cells hold before and after a call. */
export type Contents = Valuation['contents'];

/** No program can write a name that starts so. */
const PRIVATE = '?';
const START_UP_FUEL = 500_000;
const TERM_FUEL = 50_000;
/** What a step of each kind costs, in steps of the machine. */
const WEIGHT = { run: 150, term: 12, part: 15 };
const COSTS = ['0', '1', '2', '3', '1/2', '10', '1000'];

/** What all the trials of one search share, and the work that they have done. */
export class Runner {
  readonly maker = new ValueMaker();
  /** The user's names for the variables of opened types. */
  readonly names = new Map<Term, string>();
  /** What the calls have changed since it was last undone, which each trial does when it ends. */
  readonly journal = new Journal();
  /** Whether it can matter that a function raises. */
  readonly hasHandlers: boolean;
  /** Whether some tick gives back. */
  readonly givesBack: boolean;
  /** For the draws that a trial leaves to chance. */
  readonly draws = seededDraws(DEFAULT_SEED);
  readonly machine: Machine;
  private readonly evaluator = new TermEvaluator(TERM_FUEL);
  private readonly opened = new Map<Type, OpenArrow | OpenForall>();
  private readonly globals = new Map<string, Value | undefined>();
  private readonly labels: Map<Constructor, string[]>;
  private machineSteps = 0;

  /** All arrows are read in `sense`. */
  constructor(
    readonly program: Program,
    readonly sense: Sense = 'upper',
  ) {
    this.machine = Machine.of(program);
    // A record whose field a later one hides could be read as that one, so it is written with its constructor.
    const owners = new Map([...program.recordLabels].flatMap(([tag, labels]) => labels.map((label) => [label, tag])));
    this.labels = new Map(
      [...program.recordLabels].filter(([tag, all]) => all.every((one) => owners.get(one) === tag)),
    );
    const definitions = definitionsIn(program);
    this.hasHandlers = definitions.some(({ body }) => usageOf(body).hasHandler);
    this.givesBack = definitions.some(({ body }) => usageOf(body).givesBack);
    // Of two exceptions with one name, a pasted call would mean the later.
    const exceptions = definitions.flatMap(({ name, sort, body }) => {
      const tag = body.kind === 'operate' && body.operator === 'Exception.fresh' && (this.global(name) as ExceptionTag);
      return tag ? [[tag.name, { tag, payload: sort.types[0] }] as const] : [];
    });
    const predefined = this.maker.exceptions.splice(0).map((each) => [each.tag.name, each] as const);
    this.maker.exceptions.push(...new Map([...predefined, ...exceptions]).values());
  }

  /** The value as source text for `amor run -e`. */
  show(value: Value, options?: ShowOptions): string {
    return showValue(value, { ...options, labels: this.labels, mutableFields: this.program.mutableFields });
  }

  get work(): number {
    return this.machineSteps + WEIGHT.term * this.evaluator.steps + WEIGHT.part * this.maker.steps;
  }

  call(callee: Closure | string, values: Value[], fuel: number, options?: RunOptions): Run {
    const run = this.machine.call(callee, values, { ...options, fuel, journal: this.journal });
    this.machineSteps += WEIGHT.run + run.steps;
    return run;
  }

  /** The value of a top-level definition, if it has one. */
  global(name: string): Value | undefined {
    if (!this.globals.has(name)) {
      const run = this.call(name, [], START_UP_FUEL);
      this.globals.set(name, run.ending === 'returned' ? run.value : undefined);
    }
    return this.globals.get(name);
  }

  amount(term: Term, bindings: Bindings, contents?: Contents): Interval | undefined {
    return this.evaluator.amount(term, this.valuation(bindings, contents));
  }

  holds(fact: Term, bindings: Bindings, contents?: Contents): boolean | undefined {
    return this.evaluator.holds(fact, this.valuation(bindings, contents));
  }

  private valuation(bindings: Bindings, contents: Contents): Valuation {
    return {
      contents,
      get: (term) => bindings.get(term) ?? (term.label.startsWith(PRIVATE) ? undefined : this.global(term.label)),
    };
  }

  arrow(type: Type): OpenArrow {
    if (!this.opened.has(type)) {
      const { label, argument, requires, need, result, ensures, left } = arrowParts(type);
      const [argumentName, resultName] = label.split(' ');
      const x = this.variable(`x${type.id}`, argument, argumentName);
      const y = this.variable(`y${type.id}`, result, resultName);
      const before = { requires: open(requires, [x]), need: open(need, [x]), result: open(result, [x]) };
      this.opened.set(type, { x, y, argument, ...before, ensures: open(ensures, [x, y]), left: open(left, [x, y]) });
    }
    return this.opened.get(type) as OpenArrow;
  }

  forall(type: Type): OpenForall {
    if (!this.opened.has(type)) {
      const ghost = this.variable(`ghost${type.id}`, type.types[0], type.label);
      this.opened.set(type, { ghost, fact: open(type.terms[0], [ghost]), body: open(type.types[1], [ghost]) });
    }
    return this.opened.get(type) as OpenForall;
  }

  /** `written` is the binder in the signature: a name, `_`, or a tuple of them. */
  private variable(unique: string, type: Type, written = '_'): Term {
    const term = variable(PRIVATE + unique, type);
    this.names.set(term, written.replaceAll(',', ', '));
    const parts = /^\(([^()]+)\)$/.exec(written)?.[1].split(',') ?? [];
    if (parts.length === term.sort.types.length && term.sort.kind === 'product') {
      for (const [index, name] of parts.entries()) this.names.set(project(term, index), name);
    }
    return term;
  }

  /** A value for a ghost or a lemma's variable, with its source text. A ghost function is a constant one. */
  ghostValue(sort: Type, choices: Choices): [value: LogicValue, text: string] {
    if (sort.kind === 'predicate') {
      const answer = choices.pick(2) === 1;
      return [() => answer, `fun _ -> ${answer}`];
    }
    if (sort !== REAL && sort.kind !== 'mapping') {
      const value = this.maker.make(sort, undefined, choices);
      return [value, this.show(value)];
    }
    const text = COSTS[choices.pick(COSTS.length)];
    const amount = new Interval(Rational.parse(text));
    return sort === REAL ? [amount, text] : [() => amount, `fun _ -> ${text}`];
  }
}
