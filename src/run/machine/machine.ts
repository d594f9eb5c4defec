import { namesUsed } from '../../elaborate/children.js';
import type { Definition, Program } from '../../elaborate/core.js';
import { type Certificate, definitionsOf } from '../../kernel/certificate.js';
import { Refusal } from '../../kernel/refusal.js';
import type { Expression } from '../../kernel/terms/expression.js';
import type { Rational } from '../../kernel/terms/rational.js';
import type { Span } from '../../syntax/diagnostic.js';
import { recogniseContainers } from '../containers.js';
import { type ShowOptions, showValue, styleOf } from '../show.js';
import type { Closure, Value } from '../value.js';
import { type Code, type Global, Instruction, Op } from './code.js';
import { compile, type Runnable } from './compile.js';
import { DEFAULT_SEED, seededDraws } from './draws.js';
import { Execution, type Observers } from './execution.js';
import { DEFAULT_FUEL, type Draws, fail, Halt, Meter, type Stop } from './meter.js';
import { freshTag } from './operators/exceptions.js';
import { standIn } from './operators/externals.js';
import { SHORTCUTS } from './operators/shortcuts.js';
import { StartUp, type TopLevel } from './start-up.js';

export interface RunOptions extends Observers {
  /** The run is stuck at a tick that would take its net cost above this. */
  budget?: Rational;
  /** How many steps the machine may take. */
  fuel?: number;
  /** Without this, every run draws the same. */
  draws?: Draws;
}

/** `peak` and `net` are those of the ticks that were paid, however the run ended. */
export type Run = { peak: Rational; net: Rational; steps: number } & Ending;

type Ending = { ending: 'returned'; value: Value } | (Stop & { at?: Span });

const SHOWN_CHARACTERS = 200;

export function definitionsIn({ declarations }: Program): Definition[] {
  return declarations.flatMap((group) => (group.kind === 'definitions' ? group.definitions : []));
}

function runnable({ name, displayName, origin, body, sort: type, foreign }: Definition): TopLevel {
  if (foreign) return { name, type, body: standIn(foreign.kind, { ...foreign, name, type }) };
  const isShort = origin === 'prelude' && Object.hasOwn(SHORTCUTS, displayName);
  return { name, type, body: isShort ? standIn('external', { name, type, primitive: displayName }) : body };
}

/**
 * The cost semantics. A top-level definition is evaluated when a run first needs it or shares state with it, and is kept
 * for later runs. What that costs is the definition's own, so it is charged to no run. What it draws depends
 * on the machine's seed alone, and not on which run needs it first.
 */
export class Machine {
  private readonly bodies = new Map<string, Runnable>();
  private readonly globals = new Map<string, Global>();
  private readonly startUp: StartUp;

  /** The names are distinct, and a definition that mentions itself or a later one is a function. */
  constructor(
    definitions: readonly TopLevel[],
    private readonly style: ShowOptions = {},
    private readonly seed = DEFAULT_SEED,
  ) {
    this.startUp = new StartUp(definitions);
    for (const { name, body } of definitions) {
      this.bodies.set(name, body as Runnable);
      // Exceptions compare in the order of their declarations, whichever a run needs first.
      const [text] = body.kind === 'operate' && body.operator === 'Exception.fresh' ? body.parts : [];
      if (text?.kind === 'opaque') this.globalNamed(name).value = freshTag(text.text);
    }
  }

  static of(program: Program, seed?: number): Machine {
    for (const each of program.declarations)
      if (each.kind === 'datatypes' && each.origin === 'prelude') recogniseContainers(each.datatypes);
    return new Machine(definitionsIn(program).map(runnable), styleOf(program), seed);
  }

  static ofCertificate({ declarations, sources }: Certificate): Machine {
    // A certificate does not say which sources are the prelude's, but each container has a file to itself.
    for (const each of declarations) {
      if (each.kind === 'datatypes')
        recogniseContainers(each.datatypes.filter(({ name }) => name.startsWith(`${sources[each.source]?.module}.`)));
    }
    return new Machine(
      declarations.flatMap((each): TopLevel[] =>
        'foreign' in each ? [{ ...each.foreign, body: standIn(each.kind, each.foreign) }] : definitionsOf(each),
      ),
    );
  }

  evaluate(expression: Expression, options: RunOptions = {}): Run {
    return this.compiled(expression)(options);
  }

  /** For an expression that is evaluated many times. */
  compiled(expression: Expression): (options: RunOptions) => Run {
    const code = compile(expression as Runnable, this.globalNamed);
    const sharers = this.startUp.before(namesUsed(expression));
    return (options) => this.run(code, sharers, options);
  }

  /** Applies a function, or the top-level definition with that name, to `values` in turn. */
  call(callee: Closure | string, values: Value[], options: RunOptions = {}): Run {
    const instructions = [
      typeof callee === 'string'
        ? new Instruction(Op.Global, 0, this.globalNamed(callee))
        : new Instruction(Op.Constant, 0, callee),
    ];
    for (const value of values) instructions.push(new Instruction(Op.Constant, 0, value), new Instruction(Op.Call));
    instructions.push(new Instruction(Op.Return));
    const sharers = typeof callee === 'string' ? this.startUp.before([callee]) : [];
    return this.run({ instructions, slots: 1, arity: 0 }, sharers, options);
  }

  /** Evaluates a top-level definition now, at this run's own cost, and keeps the outcome. The caller sees to the order. */
  define(name: string, options: RunOptions = {}): Run {
    const global = this.globalNamed(name);
    const meter = new Meter(options.fuel ?? DEFAULT_FUEL, options.budget, this.drawsOf(global));
    const ending = this.execute(compile(this.bodyOf(name), this.globalNamed), meter, options);
    if (ending.ending === 'returned') global.value = ending.value;
    else global.stop = ending;
    return { ...ending, peak: meter.peak, net: meter.net, steps: meter.steps };
  }

  /** Whether a run of the definition `name` may leave something behind for the next. */
  keepsState(name: string): boolean {
    return this.startUp.mayWrite(name) && this.startUp.before([name]).length > 0;
  }

  private readonly globalNamed = (name: string): Global => {
    const global = this.globals.get(name) ?? { name };
    this.globals.set(name, global);
    return global;
  };

  private bodyOf(name: string): Runnable {
    return this.bodies.get(name) ?? fail(`${name} has no definition that amor can run`);
  }

  private readonly codeOf = (global: Global): Code => compile(this.bodyOf(global.name), this.globalNamed, global);

  private readonly drawsOf = ({ name }: Global): Draws => seededDraws(this.seed, name);

  /** The definitions `sharers` are evaluated first. */
  private run(code: Code, sharers: string[], options: RunOptions): Run {
    const fuel = options.fuel ?? DEFAULT_FUEL;
    const meter = new Meter(fuel, options.budget, options.draws ?? seededDraws(this.seed));
    let stop: Ending | undefined;
    for (const name of sharers) {
      const global = this.globalNamed(name);
      if (global.value === undefined && !global.stop)
        meter.steps += this.define(name, { fuel: fuel - meter.steps }).steps;
      // One that only reads is missed by nothing but a use of its value.
      stop = this.startUp.mayWrite(name) ? global.stop : undefined;
      if (stop) break;
    }
    return { ...(stop ?? this.execute(code, meter, options)), peak: meter.peak, net: meter.net, steps: meter.steps };
  }

  private execute(code: Code, meter: Meter, observers: Observers): Ending {
    const execution = new Execution(meter, this.codeOf, this.drawsOf, observers);
    try {
      return { ending: 'returned', value: execution.run(code) };
    } catch (error) {
      const { at } = execution;
      if (error instanceof Refusal) return { ending: 'limit', message: error.message, at };
      if (!(error instanceof Halt)) throw error;
      const { stop } = error;
      if (stop.ending !== 'failed' || !stop.exception) return { ...stop, at };
      return { ...stop, message: showValue(stop.exception, { ...this.style, limit: SHOWN_CHARACTERS }), at };
    }
  }
}
