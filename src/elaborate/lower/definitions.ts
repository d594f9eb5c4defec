import type { Sense } from '../../kernel/rules/senses.js';
import type { Type } from '../../kernel/terms/node.js';
import { variable as variableTerm } from '../../kernel/terms/terms.js';
import { arrow, arrowParts, plainArrow, REAL, TRUE } from '../../kernel/terms/types.js';
import type { Span } from '../../syntax/diagnostic.js';
import type { Bound, TypedType } from '../check/typed.js';
import { isEffect, subexpressions } from '../children.js';
import type { FactOf } from '../claims/types.js';
import { type Core, type Declaration, type Definition, HOLE, type Program, type Signature } from '../core.js';
import { notModelled } from '../errors.js';
import type { Lifting } from '../modules/lifting.js';
import type { Output } from '../output.js';
import { Lowering } from './expressions.js';
import { Meter } from './meter.js';
import { EvaluationOrder } from './order.js';

export type Lowered = Pick<
  Definition,
  'typeParameters' | 'sort' | 'signature' | 'moreSignatures' | 'body' | 'isClaimed' | 'isReordered'
>;

/** A signature, with what it says of the value. */
interface Val {
  type: TypedType;
  fact?: FactOf;
  sense?: Sense;
  at: Span;
}

interface Circumstances {
  vals: Val[];
  /** Where its annotation is, which is its signature if it has no `val`. */
  at?: Span;
  /** Whether the metric charges nothing for what is outside its functions and branches. */
  isFree: boolean;
  isUncharged?: boolean;
  lifting?: Lifting;
}

const hasClaim = ({ binding, hints, steps }: Core): boolean =>
  binding?.signature !== undefined || steps !== undefined || hints?.some(({ kind }) => kind === 'ascription') === true;

/** As the kernel decides it: whether its code has a cell, or names a definition that has. */
export function isStateful({ stateful }: Pick<Program, 'stateful'>, { body }: Pick<Lowered, 'body'>): boolean {
  return subexpressions(body).some((e) => isEffect(e) || (e.kind === 'variable' && stateful.has(e.name)));
}

/** The same for a finished program, whose code may have lost its cells to state/, or gained a walk over one. */
export function statefulIn(output: Output, declarations: readonly Declaration[]): Set<string> {
  const stateful = new Set<string>();
  const mayMakeCell = (each: Definition): boolean =>
    each.foreign ? output.stateful.has(each.name) : isStateful({ stateful }, each);
  for (const group of declarations) {
    if (group.kind === 'definitions' && group.definitions.some(mayMakeCell))
      for (const { name } of group.definitions) stateful.add(name);
  }
  return stateful;
}

/** A top-level definition in the core language. */
export function lowerDefinition(
  output: Output,
  { variable, value, signature }: Bound,
  { vals, at, isFree, isUncharged, lifting }: Circumstances,
): Lowered {
  const frame = output.frame();
  const name = variable.global as string;
  output.uses.set(name, frame.uses);
  return frame.generalising(variable.parameters, (typeParameters) => {
    const leading = variable.leading ?? [];
    const names = leading.map((each) => frame.declare(each));
    for (const [twin, original] of lifting?.twins ?? []) frame.locals.set(twin, frame.nameOf(original));
    const build = ({ type, fact, sense, at }: Val): Signature => {
      const stated: Signature = { type: type.build(frame), ...(sense && { sense }), at };
      const known = fact?.(frame, variableTerm(name, frame.sort(variable.type))) ?? TRUE;
      if (known !== TRUE && leading.length > 0)
        notModelled({ reason: "a fact of a value in a functor's body", at: stated.at });
      if (known !== TRUE) stated.fact = known;
      return stated;
    };
    const signatures = signature ? [build(vals[0] ?? { type: signature, at: at as Span })] : [];
    const meter = new Meter(isUncharged ? new Map() : output.metric);
    const order = new EvaluationOrder(output.isOcaml);
    const lower = (): Core => new Lowering(output, frame, meter, order).lower(value);
    let body = isFree ? meter.apart(lower)[0] : meter.paying(lower);
    // The body can name the ghosts of the first alone.
    signatures.push(...vals.slice(1).map(build));
    for (let i = leading.length - 1; i >= 0; i--) {
      const argument = frame.sort(leading[i].type);
      for (const stated of signatures) {
        // What a value costs to evaluate is no part of its claim.
        const need = body.kind === 'fun' ? {} : { need: variableTerm(HOLE, REAL) };
        const plain: Type = plainArrow(lifting?.statedAt(i)?.build(frame) ?? argument, stated.type);
        stated.type = arrow({ ...arrowParts(plain), ...need });
      }
      body = { kind: 'fun', name: names[i], body, at: value.at, sort: plainArrow(argument, body.sort) };
    }
    const isClaimed = subexpressions(body).some(hasClaim);
    return {
      typeParameters,
      sort: body.sort,
      ...(signature && { signature: signatures[0] }),
      ...(signatures.length > 1 && { moreSignatures: signatures.slice(1) }),
      body,
      isClaimed,
      isReordered: order.hasReordered,
    };
  });
}
