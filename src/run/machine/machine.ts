import type { Definition, Program } from '../../elaborate/core.js';
import { type Certificate, definitionsOf } from '../../kernel/certificate.js';
import { Refusal } from '../../kernel/refusal.js';
import type { Expression } from '../../kernel/terms/expression.js';
import type { Constructor } from '../../kernel/terms/node.js';
import type { Rational } from '../../kernel/terms/rational.js';
import type { Span } from '../../syntax/diagnostic.js';
import { Closure, Data, type Frame, type Value } from '../value.js';
import { type Code, type Global, Instruction, Op } from './code.js';
import { ARGUMENT_SLOT, compile, type Runnable } from './compile.js';
import { standIn } from './externals.js';
import { DEFAULT_FUEL, fail, Halt, Meter, type Stop } from './meter.js';
import type { Primitive } from './primitives.js';

export interface RunOptions {
  /** The run is stuck at a tick that would take its net cost above this. */
  budget?: Rational;
  /** How many steps the machine may take. */
  fuel?: number;
  trace?: (event: TraceEvent) => void;
}

/** `depth` counts the calls that wait for a result. A curried function is reported once it has all its arguments. */
export type TraceEvent = { depth: number; at?: Span } & (
  | { kind: 'tick'; amount: Rational; net: Rational; peak: Rational }
  | { kind: 'call'; name?: string; arguments: Value[] }
);

/** `peak` and `net` are those of the ticks that were paid, however the run ended. */
export type Run = { peak: Rational; net: Rational; steps: number } & (
  | { ending: 'returned'; value: Value }
  | (Stop & { at?: Span })
);

export function definitionsIn({ declarations }: Program): Definition[] {
  return declarations.flatMap((group) => (group.kind === 'definitions' ? group.definitions : []));
}

/**
 * The cost semantics. A top-level definition is evaluated when a run first needs it, and is kept for later runs. What
 * that costs is the definition's own, so it is charged to no run.
 */
export class Machine {
  private readonly bodies = new Map<string, Runnable>();
  private readonly globals = new Map<string, Global>();

  /** The names are distinct, and a definition that mentions itself or a later one is a function. */
  constructor(definitions: Iterable<{ name: string; body: Expression }>) {
    for (const { name, body } of definitions) this.bodies.set(name, body as Runnable);
  }

  static of(program: Program): Machine {
    return new Machine(
      definitionsIn(program).map(({ name, body, sort: type, foreign }) => ({
        name,
        body: foreign ? standIn(foreign.kind, { ...foreign, name, type }) : body,
      })),
    );
  }

  static ofCertificate({ declarations }: Certificate): Machine {
    return new Machine(
      declarations.flatMap((each) =>
        'foreign' in each ? [{ name: each.foreign.name, body: standIn(each.kind, each.foreign) }] : definitionsOf(each),
      ),
    );
  }

  evaluate(expression: Expression, options: RunOptions = {}): Run {
    return this.run(compile(expression as Runnable, this.globalNamed), options);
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
    return this.run({ instructions, slots: 1, arity: 0 }, options);
  }

  private readonly globalNamed = (name: string): Global => {
    const global = this.globals.get(name) ?? { name };
    this.globals.set(name, global);
    return global;
  };

  private readonly codeOf = (global: Global): Code => {
    const body = this.bodies.get(global.name) ?? fail(`${global.name} has no definition that amor can run`);
    return compile(body, this.globalNamed, global);
  };

  private run(code: Code, options: RunOptions): Run {
    const meter = new Meter(options.fuel ?? DEFAULT_FUEL, options.budget);
    const execution = new Execution(meter, this.codeOf, options.trace);
    const used = (): Pick<Run, 'peak' | 'net' | 'steps'> => ({ peak: meter.peak, net: meter.net, steps: meter.steps });
    try {
      return { ending: 'returned', value: execution.run(code), ...used() };
    } catch (error) {
      if (error instanceof Halt) return { ...error.stop, at: execution.at, ...used() };
      if (error instanceof Refusal) return { ending: 'limit', message: error.message, at: execution.at, ...used() };
      throw error;
    }
  }
}

/** One run: the values computed so far, and the calls that wait. Both live on the heap, so recursion can go deep. */
class Execution {
  /** The latest place at which the run could have stopped. */
  at: Span | undefined;
  /** How many top-level definitions are being evaluated. */
  private defining = 0;
  /** Three entries for each call that waits: its code, its next instruction and its frame. */
  private readonly waiting: (Instruction[] | number | Frame)[] = [];

  constructor(
    private readonly meter: Meter,
    private readonly codeOf: (global: Global) => Code,
    private readonly trace: RunOptions['trace'],
  ) {}

  run(start: Code): Value {
    const { meter, waiting } = this;
    const stack: Value[] = [];
    let { instructions } = start;
    let next = 0;
    let frame: Frame = new Array(start.slots);
    for (;;) {
      const instruction = instructions[next++];
      const { index, payload } = instruction;
      meter.work(1);
      switch (instruction.op) {
        case Op.Constant:
          stack.push(payload as Value);
          break;
        case Op.Local: {
          let owner = frame;
          for (let hops = instruction.hops; hops > 0; hops--) owner = owner[0] as Frame;
          stack.push(owner[index] as Value);
          break;
        }
        case Op.Global: {
          const global = payload as Global;
          if (global.value !== undefined) {
            stack.push(global.value);
            break;
          }
          this.at = instruction.at;
          const code = this.codeOf(global);
          this.defining++;
          waiting.push(instructions, next, frame);
          instructions = code.instructions;
          next = 0;
          frame = new Array(code.slots);
          break;
        }
        case Op.Define:
          (payload as Global).value = stack[stack.length - 1];
          this.defining--;
          break;
        case Op.Store:
          frame[index] = stack.pop();
          break;
        case Op.Tuple:
          stack.push(popMany(stack, index));
          break;
        case Op.Project:
          stack.push((stack.pop() as Value[])[index]);
          break;
        case Op.Construct:
          stack.push(new Data(payload as Constructor, popMany(stack, index)));
          break;
        case Op.Operate: {
          const last = stack.pop() as Value;
          this.at = instruction.at;
          stack.push((payload as Primitive)(index === 2 ? (stack.pop() as Value) : last, last, meter));
          break;
        }
        case Op.Tick:
          if (this.defining === 0) this.tick(payload as Rational, instruction.at);
          break;
        case Op.Jump:
          next = index;
          break;
        case Op.JumpUnless:
          if (!stack.pop()) next = index;
          break;
        case Op.Switch: {
          const { tag, fields } = stack.pop() as Data;
          for (let field = 0; field < fields.length; field++) frame[index + field] = fields[field];
          next = (payload as Map<Constructor, number>).get(tag) as number;
          break;
        }
        case Op.Close:
          stack.push(new Closure(payload as Code, frame));
          break;
        case Op.Force: {
          const closure = stack.pop() as Closure;
          if (closure.forced === undefined) stack.push(closure, closure);
          else {
            stack.push(closure.forced);
            next = index;
          }
          break;
        }
        case Op.Remember: {
          const [closure, result] = popMany(stack, 2);
          (closure as Closure).forced = result;
          stack.push(result);
          break;
        }
        case Op.Call:
        case Op.TailCall: {
          const argument = stack.pop();
          const { code, frame: outer } = stack.pop() as Closure;
          if (instruction.op === Op.Call) waiting.push(instructions, next, frame);
          instructions = code.instructions;
          next = 0;
          frame = new Array(code.slots);
          frame[0] = outer;
          frame[ARGUMENT_SLOT] = argument;
          this.at = instruction.at;
          if (this.trace && this.defining === 0) this.traceCall(code, frame);
          break;
        }
        case Op.Return:
          if (waiting.length === 0) return stack[0];
          frame = waiting.pop() as Frame;
          next = waiting.pop() as number;
          instructions = waiting.pop() as Instruction[];
          break;
        case Op.Fail:
          this.at = instruction.at;
          fail(payload as string);
      }
    }
  }

  private tick(amount: Rational, at: Span | undefined): void {
    const { meter } = this;
    this.at = at;
    meter.tick(amount);
    this.trace?.({ kind: 'tick', amount, net: meter.net, peak: meter.peak, depth: this.waiting.length / 3, at });
  }

  private traceCall({ name, arity, instructions }: Code, frame: Frame): void {
    const [first] = instructions;
    if (first.op === Op.Close && (first.payload as Code).arity > arity) return;
    const values: Value[] = [];
    for (let owner = frame; values.length < arity; owner = owner[0] as Frame)
      values.push(owner[ARGUMENT_SLOT] as Value);
    this.trace?.({ kind: 'call', name, arguments: values.reverse(), depth: this.waiting.length / 3, at: this.at });
  }
}

function popMany(stack: Value[], count: number): Value[] {
  const values = new Array<Value>(count);
  for (let index = count - 1; index >= 0; index--) values[index] = stack.pop() as Value;
  return values;
}
