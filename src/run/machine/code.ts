import type { Constructor } from '../../kernel/terms/node.js';
import type { Rational } from '../../kernel/terms/rational.js';
import type { Span } from '../../syntax/diagnostic.js';
import type { Value } from '../value.js';
import type { Stop } from './meter.js';
import type { Effect } from './operators/effects.js';
import type { Primitive } from './operators/primitives.js';

/** The body of one function or top-level definition, flattened so that running it needs no recursion. */
export interface Code {
  instructions: Instruction[];
  /** The length of its frame. */
  slots: number;
  /** The name that the function is bound to, and which of its curried arguments this code takes, from 1. */
  name?: string;
  arity: number;
  /** Whether it is the round of a loop, which the source does not have as a call. */
  isLoop?: boolean;
}

export enum Op {
  /** Pushes `payload`. */
  Constant,
  /** Pushes the slot `index` of the frame that is `hops` functions further out. */
  Local,
  /** Pushes the top-level definition `payload`, evaluating it first if that has not been done. */
  Global,
  /** Records the top of the stack as the value of the top-level definition `payload`. */
  Define,
  /** Pops into the slot `index`. */
  Store,
  Tuple,
  Project,
  Construct,
  Operate,
  /** Pops `index` operands, and gives them to the effect `payload`. */
  Perform,
  Tick,
  /** Goes to the instruction `index`. */
  Jump,
  JumpUnless,
  /** Pops a constructed value, stores its fields from the slot `index` on, and goes to its branch. */
  Switch,
  Close,
  /** If the closure on top has been forced, puts its result there and goes to `index`, or raises again. */
  Force,
  /** Makes the top of the stack the result of the closure that is being forced. */
  Remember,
  Call,
  TailCall,
  Return,
  /** Until the next `EndTry`, a raise goes to the instruction `index`, with the exception on the stack. */
  Try,
  EndTry,
  Raise,
  Fail,
}

/** A top-level definition, evaluated when a run first needs it. */
export interface Global {
  name: string;
  value?: Value;
  /** Why it has no value, if it had to be evaluated at the start and that failed. */
  stop?: Stop & { at?: Span };
}

type Payload = Value | Global | Constructor | Primitive | Effect | Rational | Code | Map<Constructor, number>;

/** All instructions have one layout, which keeps the machine's loop fast. */
export class Instruction {
  constructor(
    readonly op: Op,
    public index = 0,
    readonly payload?: Payload,
    readonly at?: Span,
    readonly hops = 0,
  ) {}
}
