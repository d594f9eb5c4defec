import type { Expression } from '../../kernel/terms/expression.js';
import type { Constructor } from '../../kernel/terms/node.js';
import type { Span } from '../../syntax/diagnostic.js';
import { Character, type Value } from '../value.js';
import { type Code, type Global, Instruction, Op } from './code.js';
import { effect } from './operators/effects.js';
import { primitive } from './operators/primitives.js';

/** Core expressions have positions; those read from a certificate have none. */
export type Runnable = Expression<{ at?: Span; isForcing?: boolean; loop?: string }>;

type Of<Kind> = Extract<Runnable, { kind: Kind }>;
type Task = () => void;

/** The function being compiled. */
interface Scope {
  code: Code;
  depth: number;
  freeSlot: number;
}

export const ARGUMENT_SLOT = 1;

/** Code that evaluates `expression`, and records its value in `defines` if that is given. */
export function compile(expression: Runnable, globalNamed: (name: string) => Global, defines?: Global): Code {
  return new Compiler(globalNamed).topLevel(expression, defines);
}

function opaqueValue({ base, text }: Of<'opaque'>): Value {
  if (base === 'char') return new Character(text.codePointAt(0) ?? 0);
  return base === 'float' ? floatOf(text) : text;
}

function floatOf(text: string): number {
  const [, sign, whole, fraction, exponent = '0'] = /^(-?)0x(\w+?)\.?((?<=\.)[\da-f]*)?(?:p(.+))?$/i.exec(text) ?? [];
  if (whole === undefined) return Number(text.replace(/inf$|infinity$/, 'Infinity'));
  return Number.parseInt(sign + whole + (fraction ?? ''), 16) * 2 ** (Number(exponent) - 4 * (fraction?.length ?? 0));
}

/** Works from a list of tasks, since an expression may be tens of thousands of `let`s or list cells deep. */
class Compiler {
  private readonly tasks: Task[] = [];
  private readonly locals = new Map<string, { depth: number; slot: number }[]>();
  private scope: Scope = { code: { instructions: [], slots: 1, arity: 0 }, depth: 0, freeSlot: 1 };

  constructor(private readonly globalNamed: (name: string) => Global) {}

  topLevel(expression: Runnable, defines: Global | undefined): Code {
    this.expression(expression, false, defines?.name);
    for (let task = this.tasks.pop(); task; task = this.tasks.pop()) task();
    if (defines) this.emit(Op.Define, 0, defines);
    this.emit(Op.Return);
    return this.scope.code;
  }

  /** Runs these in order, before any task that is waiting already. */
  private next(tasks: Task[]): void {
    for (let index = tasks.length - 1; index >= 0; index--) this.tasks.push(tasks[index]);
  }

  private later(expression: Runnable, inTail: boolean, name?: string): Task {
    return () => this.expression(expression, inTail, name);
  }

  private emit(...parts: ConstructorParameters<typeof Instruction>): Instruction {
    const instruction = new Instruction(...parts);
    this.scope.code.instructions.push(instruction);
    return instruction;
  }

  private get here(): number {
    return this.scope.code.instructions.length;
  }

  /** A slot is written at most once in a call, because a closure may still read it. */
  private bind(name: string): number {
    const { code, depth } = this.scope;
    const slot = this.scope.freeSlot++;
    code.slots = Math.max(code.slots, slot + 1);
    if (!this.locals.has(name)) this.locals.set(name, []);
    this.locals.get(name)?.push({ depth, slot });
    return slot;
  }

  private unbind(names: string[]): void {
    for (const name of names) this.locals.get(name)?.pop();
  }

  private afterParts(parts: Runnable[], ...instruction: ConstructorParameters<typeof Instruction>): void {
    this.next([...parts.map((part) => this.later(part, false)), () => this.emit(...instruction)]);
  }

  private expression(node: Runnable, inTail: boolean, name?: string): unknown {
    switch (node.kind) {
      case 'variable':
        return this.variable(node);
      case 'integer':
      case 'boolean':
        return this.emit(Op.Constant, 0, node.value);
      case 'opaque':
        return this.emit(Op.Constant, 0, opaqueValue(node));
      case 'tuple':
        return this.afterParts(node.parts, Op.Tuple, node.parts.length);
      case 'project':
        return this.afterParts([node.tuple], Op.Project, node.index);
      case 'construct':
        return this.afterParts(node.parts, Op.Construct, node.parts.length, node.tag);
      case 'operate':
        return this.operation(node);
      case 'apply':
        if (node.isForcing) return this.forcing(node);
        return this.afterParts([node.callee, node.argument], inTail ? Op.TailCall : Op.Call, 0, undefined, node.at);
      case 'tick':
        this.emit(Op.Tick, 0, node.amount, node.at);
        return this.next([this.later(node.body, inTail)]);
      case 'let':
        return this.letIn(node, inTail);
      case 'fix':
        return this.fix(node, inTail);
      case 'if':
        return this.conditional(node, inTail);
      case 'match':
        return this.next([this.later(node.scrutinee, false), () => this.branches(node, inTail)]);
      case 'fun':
        return this.lambda(node, name, 1);
      case 'try':
        return this.handling(node, inTail);
      case 'fail':
        return this.emit(Op.Fail, 0, node.message, node.at);
    }
  }

  private variable({ name, at }: Of<'variable'>): void {
    const local = this.locals.get(name)?.at(-1);
    if (local) this.emit(Op.Local, local.slot, undefined, at, this.scope.depth - local.depth);
    else this.emit(Op.Global, 0, this.globalNamed(name), at);
  }

  private operation({ operator, parts, at }: Of<'operate'>): void {
    const performed = effect(operator);
    if (operator === 'raise') this.afterParts(parts, Op.Raise, 0, undefined, at);
    else
      this.afterParts(parts, performed ? Op.Perform : Op.Operate, parts.length, performed ?? primitive(operator), at);
  }

  /** The attempt keeps its slots to itself, since a closure that it made may live on in a cell or in the exception. */
  private handling({ attempt, name, returned, caught, handler, at }: Of<'try'>, inTail: boolean): void {
    const start = this.emit(Op.Try, 0, undefined, at);
    const goOn = (): void => {
      this.emit(Op.EndTry);
      this.alternatives([returned, handler], inTail, (index) => {
        if (index === 1) start.index = this.here;
        this.emit(Op.Store, this.scope.freeSlot);
        return [index === 0 ? name : caught];
      });
    };
    this.next([this.later(attempt, false), goOn]);
  }

  private forcing({ callee, argument, at }: Of<'apply'>): void {
    const call = (): void => {
      const test = this.emit(Op.Force, 0, undefined, at);
      const finish = (): void => {
        this.emit(Op.Call, 0, undefined, at);
        this.emit(Op.Remember);
        test.index = this.here;
      };
      this.next([this.later(argument, false), finish]);
    };
    this.next([this.later(callee, false), call]);
  }

  private letIn({ name, bound, body }: Of<'let'>, inTail: boolean): void {
    const store = (): unknown => this.emit(Op.Store, this.bind(name));
    this.next([this.later(bound, false, name), store, this.later(body, inTail), () => this.unbind([name])]);
  }

  private fix({ bindings, body }: Of<'fix'>, inTail: boolean): void {
    const names = bindings.map(({ name }) => name);
    const slots = names.map((name) => this.bind(name));
    const stores = bindings.flatMap(({ name, bound }, index) => [
      this.later(bound, false, name),
      () => this.emit(Op.Store, slots[index]),
    ]);
    this.next([...stores, this.later(body, inTail), () => this.unbind(names)]);
  }

  private conditional({ condition, whenTrue, whenFalse }: Of<'if'>, inTail: boolean): void {
    const choose = (): void => {
      const test = this.emit(Op.JumpUnless, 0, undefined, condition.at);
      this.alternatives([whenTrue, whenFalse], inTail, () => {
        test.index = this.here;
        return [];
      });
    };
    this.next([this.later(condition, false), choose]);
  }

  private branches({ branches, at }: Of<'match'>, inTail: boolean): void {
    const targets = new Map<Constructor, number>();
    this.emit(Op.Switch, this.scope.freeSlot, targets, at);
    const bodies = branches.map(({ body }) => body);
    this.alternatives(bodies, inTail, (index) => {
      targets.set(branches[index].tag, this.here);
      return branches[index].names;
    });
  }

  /** Only one of `bodies` runs, so they share their slots. `begin` marks where one starts, and gives what it binds. */
  private alternatives(bodies: Runnable[], inTail: boolean, begin: (index: number) => string[]): void {
    const firstSlot = this.scope.freeSlot;
    let lastSlot = firstSlot;
    const exits: Instruction[] = [];
    const alternative = (body: Runnable, index: number): void => {
      this.scope.freeSlot = firstSlot;
      const names = begin(index);
      for (const name of names) this.bind(name);
      const finish = (): void => {
        this.unbind(names);
        exits.push(this.emit(inTail ? Op.Return : Op.Jump));
        lastSlot = Math.max(lastSlot, this.scope.freeSlot);
      };
      this.next([this.later(body, inTail), finish]);
    };
    const join = (): void => {
      for (const exit of exits) exit.index = this.here;
      this.scope.freeSlot = lastSlot;
    };
    this.next([...bodies.map((body, index) => () => alternative(body, index)), join]);
  }

  private lambda({ name: parameter, body, loop }: Of<'fun'>, name: string | undefined, arity: number): void {
    const outer = this.scope;
    const code: Code = { instructions: [], slots: 0, name, arity, isLoop: loop !== undefined };
    this.emit(Op.Close, 0, code);
    this.scope = { code, depth: outer.depth + 1, freeSlot: ARGUMENT_SLOT };
    this.bind(parameter);
    const finish = (): void => {
      this.emit(Op.Return);
      this.unbind([parameter]);
      this.scope = outer;
    };
    this.next([body.kind === 'fun' ? () => this.lambda(body, name, arity + 1) : this.later(body, true), finish]);
  }
}
