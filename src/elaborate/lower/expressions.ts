import type { Type } from '../../kernel/terms/node.js';
import { BOOL, INT, plainArrow } from '../../kernel/terms/types.js';
import type { Span } from '../../syntax/diagnostic.js';
import type { Literal } from '../../syntax/tree.js';
import {
  arityOf,
  type Bound,
  choice,
  operation,
  type Step,
  sharing,
  type Typed,
  type TypedCase,
  use,
} from '../check/typed.js';
import type { Core, Hint } from '../core.js';
import { blaming } from '../errors.js';
import { checkSize } from '../limits.js';
import type { Output } from '../output.js';
import type { Variable } from '../scope/entries.js';
import { bool } from '../types/ml-types.js';
import { lowerIf, lowerMatch, lowerTagTest } from './branches.js';
import type { Frame } from './frame.js';
import { type Meter, ticking, tickingOnReturn } from './meter.js';
import type { EvaluationOrder } from './order.js';
import { lowerTerm } from './terms.js';

type Of<Kind> = Extract<Typed, { kind: Kind }>;

/** On integers and booleans, these are the comparisons that the logic knows. */
const STRUCTURAL = new Map([
  ['==', '='],
  ['!=', '<>'],
]);

const ALLOCATIONS = new Set(['ref', 'Array.of', 'Array.make']);

/** The position and the sort of a node that is being built. */
export interface Site {
  at: Span;
  sort: Type;
}

/** Something that a block does before its result, waiting for the rest of the block. */
export type Prefix = (rest: Core) => Core;

export function prefixed(prefixes: readonly Prefix[], rest: Core): Core {
  return prefixes.reduceRight((body, prefix) => prefix(body), rest);
}

export function letPrefix(name: string, bound: Core, at: Span): Prefix {
  return (body) => ({ kind: 'let', name, bound, body, at, sort: body.sort });
}

export function lowerLiteral(literal: Literal, { at, sort }: Site): Core {
  if (literal.kind === 'integer') return { kind: 'integer', value: literal.value, at, sort };
  if (literal.kind === 'boolean') return { kind: 'boolean', value: literal.value, at, sort };
  return { kind: 'opaque', base: literal.kind === 'decimal' ? 'float' : literal.kind, text: literal.text, at, sort };
}

function applied(head: Core, operands: Core[], at: Span): Core {
  return operands.reduce(
    (callee, argument): Core => ({ kind: 'apply', callee, argument, at, sort: callee.sort.types[1] }),
    head,
  );
}

function hinted(core: Core, hint: Hint): Core {
  return { ...core, hints: [...(core.hints ?? []), hint] };
}

/** Turns the typed tree of one top-level definition into core, with the metric's ticks. */
export class Lowering {
  private readonly seen = new Set<object>();
  private isCopying = false;
  private copied = 0;

  constructor(
    readonly output: Output,
    readonly frame: Frame,
    readonly meter: Meter,
    readonly order: EvaluationOrder,
  ) {}

  lower(expression: Typed): Core {
    const steps = expression.proofSteps?.map((lower) => lower(this.frame));
    const core = this.lowerForm(expression);
    return steps ? { ...core, steps: [...steps, ...(core.steps ?? [])] } : core;
  }

  private lowerForm(expression: Typed): Core {
    const { frame, meter } = this;
    if (this.isCopying) checkSize('expressions copied into the branches of matches in one definition', ++this.copied);
    const { at } = expression;
    const sort = frame.sort(expression.type);
    const site = { at, sort };
    switch (expression.kind) {
      case 'literal':
        meter.charge('constant');
        return lowerLiteral(expression.literal, site);
      case 'variable':
        return this.variable(expression, site);
      case 'tuple':
        return this.tuple(expression, false);
      case 'construct':
        meter.charge(expression.parts.length > 0 ? 'constructor' : 'constant');
        return this.withOperands(expression.parts, at, (parts) => ({
          kind: 'construct',
          tag: expression.tag,
          parts,
          at,
          sort,
        }));
      case 'project':
        meter.charge('operator');
        return { kind: 'project', index: expression.index, tuple: this.lower(expression.tuple), at, sort };
      case 'operate':
        return this.operation(expression, site);
      case 'is':
        return lowerTagTest(this, expression, site);
      case 'fun':
        return this.function(expression, site);
      case 'apply':
        return this.application(expression);
      case 'if':
        return lowerIf(this, expression, site);
      case 'match': {
        const cases = expression.cases.map((each) => this.lazily(each));
        const match = lowerMatch(this, { ...expression, value: expression.scrutinee }, cases, site);
        return expression.isDefault ? { ...match, isDefault: true } : match;
      }
      case 'block':
        return this.block(this.inOrder(expression), 0, site);
      case 'tick':
        return this.tick(expression)({ kind: 'tuple', parts: [], at, sort });
      case 'fail':
        if (expression.raised)
          return { kind: 'operate', operator: 'raise', parts: [this.free(expression.raised)], at, sort };
        return { kind: 'fail', message: expression.message, at, sort };
      case 'exception':
        this.output.needExceptions();
        meter.charge('constant');
        return expression.value
          ? this.free(expression.value)
          : lowerLiteral({ kind: 'string', text: expression.text, at }, site);
      case 'try':
        return this.handled(expression, site);
      case 'ghost':
        return hinted(this.lower(expression.callee), { kind: 'ghost', term: lowerTerm(frame, expression.term), at });
      case 'ascription': {
        const type = blaming(expression.typeAt, () => expression.stated.build(frame));
        return hinted(this.lower(expression.value), { kind: 'ascription', type, at: expression.typeAt });
      }
    }
  }

  /** For what amor adds, and which does nothing but build a value. */
  free(expression: Typed): Core {
    return this.meter.apart(() => this.lower(expression))[0];
  }

  private handled(expression: Of<'try'>, site: Site): Core {
    const { frame, meter } = this;
    meter.charge('branch');
    const paid = (part: Typed): Core => meter.paying(() => this.lower(part));
    const [attempt, name] = [paid(expression.attempt), frame.declare(expression.name)];
    const isHandedOn = expression.returned.kind === 'variable' && expression.returned.variable === expression.name;
    const returned = isHandedOn ? this.free(expression.returned) : paid(expression.returned);
    const caught = frame.declare(expression.caught);
    return { kind: 'try', attempt, name, returned, caught, handler: paid(expression.handler), ...site };
  }

  /** Takes `variable` apart, if it is a record whose fields are read. It has just been bound. */
  opening(variable: Variable, at: Span): Prefix[] {
    if (!variable.opened) return [];
    const { frame } = this;
    const { tag, fields } = variable.opened;
    const scrutinee: Core = { kind: 'variable', name: frame.nameOf(variable), at, sort: frame.sort(variable.type) };
    const names = fields.map((field) => frame.declare(field));
    // A record with no finite value has one more constructor, which no real value has.
    const unwritten = tag.datatype.constructors.slice(1).map((other) => ({ tag: other, names: [frame.names.fresh()] }));
    const match: Prefix = (body) => {
      const { sort } = body;
      const never: Core = { kind: 'fail', message: 'no case matches the value', at, sort };
      const branches = [{ tag, names, body }, ...unwritten.map((each) => ({ ...each, body: never }))];
      return { kind: 'match', scrutinee, branches, at, sort };
    };
    return [match, ...fields.flatMap((field) => this.opening(field, at))];
  }

  tuple({ parts, at, type }: Of<'tuple'>, leftFirst: boolean): Core {
    this.meter.charge(parts.length > 0 ? 'tuple' : 'constant');
    const build = (lowered: Core[]): Core => ({ kind: 'tuple', parts: lowered, at, sort: this.frame.sort(type) });
    return leftFirst ? build(parts.map((part) => this.lower(part))) : this.withOperands(parts, at, build);
  }

  /** What `build` makes of `operands`, after `let`s for those that must be evaluated early. No metric charges for these. */
  private withOperands(operands: Typed[], at: Span, build: (parts: Core[]) => Core, callsAfter?: number): Core {
    const parts = operands.map((part) => this.lower(part));
    const prefixes = this.order.early(operands, at, callsAfter).map((i) => {
      const [name, bound] = [this.frame.names.fresh(), parts[i]];
      parts[i] = { kind: 'variable', name, at: bound.at, sort: bound.sort };
      return letPrefix(name, bound, bound.at);
    });
    return prefixed(prefixes, build(parts));
  }

  private application({ callee, operands, isForcing, at }: Of<'apply'>): Core {
    for (const _ of operands) this.meter.charge('application');
    const build = ([head, ...given]: Core[]): Core =>
      isForcing ? { ...applied(head, given, at), isForcing } : applied(head, given, at);
    return this.withOperands([callee, ...operands], at, build, 1 + Math.max(1, arityOf(callee)));
  }

  private inOrder(expression: Of<'block'>): Of<'block'> {
    const { steps, areOperands, at } = expression;
    if (!areOperands) return expression;
    const values = steps.map((step) =>
      step.kind === 'let' ? step.bound.value : (step as Step & { kind: 'effect' }).value,
    );
    return { ...expression, steps: this.order.of(values, at).map((i) => steps[i]) };
  }

  /** Runs `task`, which lowers `part`. A case that several branches end in is copied, which must stay within a limit. */
  private counting(part: object, task: () => Core): Core {
    const wasCopying = this.isCopying;
    this.isCopying ||= this.seen.has(part);
    this.seen.add(part);
    const result = task();
    this.isCopying = wasCopying;
    return result;
  }

  private lazily({ guard, body }: TypedCase<Typed>): TypedCase<() => Core> {
    const later = (part: Typed) => (): Core => this.counting(part, () => this.lower(part));
    return { guard: guard && later(guard), body: later(body) };
  }

  private variable({ variable, instance, given }: Of<'variable'>, { at, sort }: Site): Core {
    const { frame, meter } = this;
    meter.charge('variable');
    // Passing on a functor's argument is amor's own doing, so it is free.
    const leading = given ?? variable.leading?.map((each) => use(each, at)) ?? [];
    const [operands] = meter.apart(() => leading.map((each) => this.lower(each)));
    const whole = operands.reduceRight((result, operand) => plainArrow(operand.sort, result), sort);
    const name = frame.nameOf(variable);
    if (variable.parameters.length === 0) return applied({ kind: 'variable', name, at, sort: whole }, operands, at);
    const typeArguments = frame.typeArguments(variable.parameters, instance);
    return applied({ kind: 'variable', name, typeArguments, at, sort: whole }, operands, at);
  }

  /** Only now is it known whether the operands are integers, of which the logic knows more. */
  private operation(expression: Of<'operate'>, { at, sort }: Site): Core {
    let { operator } = expression;
    const operands = this.frame.sort((expression.parts[0] ?? expression).type);
    if ((operator === 'min' || operator === 'max') && operands !== INT) {
      const comparison = operator === 'min' ? '<=' : '>=';
      const test = (parts: Typed[]): Typed => operation(comparison, parts, { at, type: bool });
      return this.lower(sharing(expression.parts, at, ([a, b]) => choice(test([a, b]), a, b, expression)));
    }
    if (operands === INT || operands === BOOL) operator = STRUCTURAL.get(operator) ?? operator;
    if (!expression.isField) this.meter.charge(ALLOCATIONS.has(operator) ? 'constructor' : 'operator');
    return this.withOperands(expression.parts, at, (parts) => ({ kind: 'operate', operator, parts, at, sort }));
  }

  private function({ parameters, body, builtin, isLazy, loop }: Of<'fun'>, { at, sort }: Site): Core {
    const { frame, meter } = this;
    if (!builtin) meter.charge('closure');
    const isCall = !builtin && !isLazy;
    const sorts = [sort];
    const names = parameters.map((parameter, i) => {
      sorts.push(sorts[i].types[1]);
      return frame.declare(parameter);
    });
    let inner = meter.paying(() => {
      if (isCall) meter.charge('call');
      const openings = parameters.flatMap((parameter) => this.opening(parameter, at));
      return prefixed(openings, this.lower(body));
    });
    if (isCall) inner = tickingOnReturn(meter.cost('return'), inner, frame.names);
    const notes = { at, ...(loop && { loop }), ...(isLazy && { isLazy }) };
    return names.reduceRight(
      (rest, name, i): Core => ({ kind: 'fun', name, body: rest, sort: sorts[i], ...notes }),
      inner,
    );
  }

  private tick({ amount, at }: Of<'tick'>): Prefix {
    return (rest) => ticking(amount.times(this.meter.cost('tick')), rest, at);
  }

  private bound({ variable, value, signature }: Bound): Core {
    return this.frame.generalising(variable.parameters, (typeParameters) => {
      const binding = signature ? { typeParameters, signature: signature.build(this.frame) } : { typeParameters };
      return Object.assign(this.lower(value), { binding });
    });
  }

  private step(step: Step, site: Site): Prefix {
    const { frame } = this;
    const { at } = step;
    if (step.kind === 'effect' && step.value.kind === 'tick') return this.tick(step.value);
    this.meter.charge('let');
    if (step.kind === 'effect') return letPrefix('_', this.lower(step.value), at);
    if (step.kind === 'let') {
      // The name is chosen first, so that it is the plain one even if the value binds it too.
      const name = frame.declare(step.bound.variable);
      return letPrefix(name, this.bound(step.bound), at);
    }
    if (step.kind === 'fix') {
      const names = step.group.map(({ variable }) => frame.declare(variable));
      const bindings = step.group.map((member, i) => ({ name: names[i], bound: this.bound(member) }));
      return (body) => ({ kind: 'fix', bindings, body, at, sort: body.sort });
    }
    // The rest of the block is put in this place afterwards, so that a long block needs no recursion.
    const place = { at, sort: site.sort };
    const match = lowerMatch(this, step, [{ body: () => place as Core }], { at, sort: site.sort });
    return (rest) => {
      Object.assign(place, rest);
      return match;
    };
  }

  private block(expression: Of<'block'>, start: number, site: Site): Core {
    const { steps, result } = expression;
    const prefixes: Prefix[] = [];
    for (let i = start; i < steps.length; i++) {
      const step = steps[i];
      if (step.kind === 'destructure' && step.match.leaves > 1) {
        const body = (): Core => this.counting(step, () => this.block(expression, i + 1, site));
        return prefixed(prefixes, lowerMatch(this, step, [{ body }], site));
      }
      prefixes.push(this.step(step, site));
      if (step.kind === 'let') prefixes.push(...this.opening(step.bound.variable, step.at));
    }
    return prefixed(prefixes, this.lower(result));
  }
}
