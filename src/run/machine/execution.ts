import type { Constructor } from '../../kernel/terms/node.js';
import type { Rational } from '../../kernel/terms/rational.js';
import type { Span } from '../../syntax/diagnostic.js';
import { Closure, Data, Exception, type Frame, type Value } from '../value.js';
import { type Code, type Global, type Instruction, Op } from './code.js';
import { ARGUMENT_SLOT } from './compile.js';
import type { DecisionLog } from './decisions.js';
import type { Journal } from './journal.js';
import { type Draws, fail, Halt, type Meter } from './meter.js';
import type { Effect } from './operators/effects.js';
import { LAZY_UNDEFINED } from './operators/exceptions.js';
import type { Primitive } from './operators/primitives.js';

/** `depth` counts the calls that wait for a result. A curried function is reported once it has all its arguments. */
export type TraceEvent = { depth: number; at?: Span } & (
  | { kind: 'tick'; amount: Rational; net: Rational; peak: Rational }
  | { kind: 'call'; name?: string; arguments: Value[] }
);

export interface Observers {
  trace?: (event: TraceEvent) => void;
  /** Is told of each write and each forcing. */
  journal?: Journal;
  decisions?: DecisionLog;
}

/** Where a run goes on. */
interface Place {
  instructions: Instruction[];
  next: number;
  frame: Frame;
}

/** A handler, with how many values, waiting calls, unfinished definitions and unfinished branches there were at its `try`. */
interface Handler extends Place {
  values: number;
  calls: number;
  defining: number;
  branches: number;
}

/** A lazy value that is forced while it is being forced raises this. */
const BEING_FORCED = { raised: new Exception(LAZY_UNDEFINED, []) };
/** What a throw from an operator takes, in steps. */
const THROW_WORK = 100;

/** One run: the values computed so far, and the calls that wait. Both live on the heap, so recursion can go deep. */
export class Execution {
  /** The latest place at which the run could have stopped. */
  at: Span | undefined;
  /** For each top-level definition that is being evaluated, the draws of what waits for it. */
  private readonly suspended: Draws[] = [];
  /** Three entries for each call that waits: its code, its next instruction and its frame. */
  private readonly waiting: (Instruction[] | number | Frame)[] = [];
  private readonly stack: Value[] = [];
  /** What a raise meets, the innermost last: handlers, and lazy values that are being forced. */
  private readonly guards: (Handler | Closure)[] = [];
  /** A handler with no case for an exception raises it again, but it is reported where it began. */
  private latest?: { exception: Exception; at: Span | undefined };
  private readonly trace: Observers['trace'];
  private readonly journal: Journal | undefined;
  /** None while a top-level definition is being evaluated. */
  private decisions: DecisionLog | undefined;

  constructor(
    private readonly meter: Meter,
    private readonly codeOf: (global: Global) => Code,
    private readonly drawsOf: (global: Global) => Draws,
    private readonly observers: Observers,
  ) {
    this.trace = observers.trace;
    this.journal = observers.journal;
    this.decisions = observers.decisions;
  }

  private get defining(): number {
    return this.suspended.length;
  }

  private get depth(): number {
    return this.waiting.length / 3;
  }

  /** Throws a `Halt` if there is no value. */
  run({ instructions, slots }: Code): Value {
    let place: Place = { instructions, next: 0, frame: new Array(slots) };
    for (;;) {
      try {
        return this.resume(place);
      } catch (thrown) {
        if (!(thrown instanceof Exception)) {
          for (const guard of this.guards) if (guard instanceof Closure) guard.forced = undefined;
          throw thrown;
        }
        this.meter.steps += THROW_WORK;
        place = this.handlerOf(thrown);
      }
    }
  }

  /** Unwinds to the nearest handler. One that was set before a top-level definition began is no handler of its. */
  private handlerOf(exception: Exception): Place {
    if (this.latest?.exception !== exception) this.latest = { exception, at: this.at };
    for (let guard = this.guards.pop(); guard; guard = this.guards.pop()) {
      if (guard instanceof Closure) guard.forced = { raised: exception };
      else if (guard.defining === this.defining) {
        this.decisions?.raise(exception.tag.name, this.at, this.depth, guard.branches);
        this.waiting.length = guard.calls;
        this.stack.length = guard.values;
        this.stack.push(exception);
        return guard;
      }
    }
    this.at = this.latest.at;
    throw new Halt({ ending: 'failed', message: exception.tag.name, exception });
  }

  /** A top-level definition is kept for later runs, so what it changes must stay. */
  private get activeJournal(): Journal | undefined {
    return this.defining === 0 ? this.journal : undefined;
  }

  private resume({ instructions, next, frame }: Place): Value {
    const { meter, waiting, stack, guards } = this;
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
          this.at = global.stop?.at ?? instruction.at;
          if (global.stop) throw new Halt(global.stop);
          const code = this.codeOf(global);
          this.suspended.push(meter.draws);
          meter.draws = this.drawsOf(global);
          this.decisions = undefined;
          waiting.push(instructions, next, frame);
          instructions = code.instructions;
          next = 0;
          frame = new Array(code.slots);
          break;
        }
        case Op.Define:
          (payload as Global).value = stack[stack.length - 1];
          meter.draws = this.suspended.pop() as Draws;
          if (this.defining === 0) this.decisions = this.observers.decisions;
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
        case Op.Perform:
          this.at = instruction.at;
          stack.push((payload as Effect)(popMany(stack, index), meter, this.activeJournal));
          break;
        case Op.Tick:
          if (this.defining === 0) this.tick(payload as Rational, instruction.at);
          break;
        case Op.Jump:
          this.decisions?.join(meter.net);
          next = index;
          break;
        case Op.JumpUnless:
          this.decisions?.enter(instruction, `${stack.at(-1)}`, this.depth, meter.net);
          if (!stack.pop()) next = index;
          break;
        case Op.Switch: {
          const { tag, fields } = stack.pop() as Data;
          this.decisions?.enter(instruction, tag.name, this.depth, meter.net);
          for (let field = 0; field < fields.length; field++) frame[index + field] = fields[field];
          next = (payload as Map<Constructor, number>).get(tag) as number;
          break;
        }
        case Op.Close:
          stack.push(new Closure(payload as Code, frame));
          break;
        case Op.Force: {
          const closure = stack.pop() as Closure;
          const { forced } = closure;
          if (forced === undefined) {
            this.activeJournal?.noteForcing(closure);
            closure.forced = BEING_FORCED;
            guards.push(closure);
            stack.push(closure);
          } else if ('value' in forced) {
            stack.push(forced.value);
            next = index;
          } else {
            this.at = instruction.at;
            ({ instructions, next, frame } = this.handlerOf(forced.raised));
          }
          break;
        }
        case Op.Remember:
          (guards.pop() as Closure).forced = { value: stack[stack.length - 1] };
          break;
        case Op.Call:
        case Op.TailCall: {
          const argument = stack.pop();
          const { code, frame: outer } = stack.pop() as Closure;
          this.decisions?.call(instruction.at, this.depth, this.depth + Number(instruction.op === Op.Call));
          if (instruction.op === Op.Call) waiting.push(instructions, next, frame);
          instructions = code.instructions;
          next = 0;
          frame = new Array(code.slots);
          frame[0] = outer;
          frame[ARGUMENT_SLOT] = argument;
          this.at = instruction.at;
          if (this.trace && this.defining === 0 && !code.isLoop) this.traceCall(code, frame);
          break;
        }
        case Op.Return:
          this.decisions?.leave(this.depth, meter.net);
          if (waiting.length === 0) return stack[0];
          frame = waiting.pop() as Frame;
          next = waiting.pop() as number;
          instructions = waiting.pop() as Instruction[];
          break;
        case Op.Try:
          this.decisions?.enter(instruction, 'try', this.depth, meter.net);
          guards.push({
            instructions,
            next: index,
            frame,
            values: stack.length,
            calls: waiting.length,
            defining: this.defining,
            branches: this.decisions?.unfinished ?? 0,
          });
          break;
        case Op.EndTry:
          guards.pop();
          break;
        case Op.Raise:
          this.at = instruction.at;
          ({ instructions, next, frame } = this.handlerOf(stack.pop() as Exception));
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
    this.trace?.({ kind: 'tick', amount, net: meter.net, peak: meter.peak, depth: this.depth, at });
  }

  private traceCall({ name, arity, instructions }: Code, frame: Frame): void {
    const [first] = instructions;
    if (first.op === Op.Close && (first.payload as Code).arity > arity) return;
    const values: Value[] = [];
    for (let owner = frame; values.length < arity; owner = owner[0] as Frame)
      values.push(owner[ARGUMENT_SLOT] as Value);
    this.trace?.({ kind: 'call', name, arguments: values.reverse(), depth: this.depth, at: this.at });
  }
}

function popMany(stack: Value[], count: number): Value[] {
  const values = new Array<Value>(count);
  for (let index = count - 1; index >= 0; index--) values[index] = stack.pop() as Value;
  return values;
}
