import type { Span } from '../../../syntax/diagnostic.js';
import type { Argument, Expr, Label } from '../../../syntax/tree.js';
import { MADE_UP } from '../../names.js';
import { arrowType, type Compound, labelOf, type MlType, resolve, withHead } from '../../types/ml-types.js';
import type { Checker } from '../checker.js';
import { checkExpression, inferExpression } from '../expressions.js';
import { block, heldIn, newVariable, type Step, type Typed, use } from '../typed.js';

/**
 * Labelled and optional arguments. The core has only positions, so an application is put in the order of the callee's
 * parameters, with `None` for an optional one that is skipped, and a `fun` for one that is still to come:
 *
 *     f : ?by:int -> x:int -> y:int -> unit -> int
 *     f () ~y:2        becomes        fun x -> f None x 2 ()
 */

/** One parameter of the callee, and what it is given. */
interface Slot {
  label: Label | '';
  type: MlType;
  /** The callee's type after it. */
  rest: MlType;
  value?: Typed;
}

const isOptional = (label: string): boolean => label.startsWith('?');

function arrowsOf(type: MlType): Compound[] {
  const arrows: Compound[] = [];
  for (let arrow = withHead(type, '->'); arrow; arrow = withHead(arrow.parts[1], '->')) arrows.push(arrow);
  return arrows;
}

export const hasLabels = (type: MlType): boolean =>
  arrowsOf(type).some((arrow) => arrow.label && labelOf(arrow) !== '');

function none({ output }: Checker, type: MlType, at: Span): Typed {
  return { kind: 'construct', tag: output.option.variants[0].tag, parts: [], at, type };
}

function some(checker: Checker, value: Expr, type: MlType): Typed {
  const { option } = checker.output;
  const [inner] = checker.expectHead(option, 1, type, value.at);
  return {
    kind: 'construct',
    tag: option.variants[1].tag,
    parts: [checkArgument(checker, value, inner)],
    at: value.at,
    type,
  };
}

/** As in OCaml, labels may all be left out of an application that gives every parameter. */
function isByPosition(arrows: Compound[], operands: Argument[]): boolean {
  const required = arrows.filter((arrow) => !isOptional(labelOf(arrow)));
  const isResultKnown = resolve(arrows[arrows.length - 1].parts[1]).kind !== 'unknown';
  return isResultKnown && required.length === operands.length && operands.every(({ kind }) => kind !== 'labelled');
}

/** Takes from `operands` those that the known parameters of `callee` are for, and applies it to them. */
export function applyByLabels(
  checker: Checker,
  callee: Typed,
  operands: Argument[],
  at: Span,
  check = checkArgument,
): Typed {
  checker.approximate();
  const arrows = arrowsOf(callee.type);
  const byPosition = isByPosition(arrows, operands);
  const isPlain = ({ kind }: Argument): boolean => kind !== 'labelled';
  const chosen: [Slot, Argument | 'none' | undefined][] = [];
  for (const arrow of arrows) {
    if (operands.length === 0 || operands[0].kind === 'ghost') break;
    const label = labelOf(arrow);
    const isNamed = (operand: Argument): boolean =>
      operand.kind === 'labelled' && operand.label.slice(1) === label.slice(1);
    const index = operands.findIndex(label === '' || (byPosition && !isOptional(label)) ? isPlain : isNamed);
    const skipped = isOptional(label) && operands.some(isPlain) ? 'none' : undefined;
    chosen.push([
      { label, type: arrow.parts[0], rest: arrow.parts[1] },
      index < 0 ? skipped : operands.splice(index, 1)[0],
    ]);
  }
  const slots = chosen.map(([slot, operand]): Slot => {
    if (operand === undefined) return slot;
    if (operand === 'none') return { ...slot, value: none(checker, slot.type, at) };
    if (operand.kind === 'ghost')
      return checker.forbid('ghost-argument', operand.at, 'a ghost argument must come before labelled ones');
    const written = operand.kind === 'labelled' ? operand.value : operand;
    const isWrapped = isOptional(slot.label) && operand.kind === 'labelled' && !isOptional(operand.label);
    return {
      ...slot,
      value: isWrapped ? some(checker, written, slot.type) : check(checker, written, slot.type),
    };
  });
  // What is left goes to the result, which is a function only once its type is known.
  while (
    operands.length > 0 &&
    slots.length === arrows.length &&
    resolve(slots[slots.length - 1].rest).kind === 'unknown'
  ) {
    const operand = operands.shift() as Argument;
    if (operand.kind === 'ghost')
      checker.forbid('ghost-argument', operand.at, 'the function takes no ghost argument here');
    const [label, value] = operand.kind === 'labelled' ? [operand.label, operand.value] : (['', operand] as const);
    const [type, rest] = checker.expectArrow(label, slots[slots.length - 1].rest, at);
    slots.push({ label, type, rest, value: check(checker, value, type) });
    arrows.push(arrowType(label, type, rest));
  }
  return applySlots(callee, slots, at);
}

function applied(callee: Typed, slots: Slot[], at: Span): Typed {
  if (slots.length === 0) return callee;
  return {
    kind: 'apply',
    callee,
    operands: slots.map(({ value }) => value as Typed),
    at,
    type: slots[slots.length - 1].rest,
  };
}

/**
 * With a parameter missing, OCaml first applies the callee to the arguments before it, unless those are all optional.
 * Then it evaluates the later arguments, from the left, and makes a function of the missing one.
 */
function applySlots(callee: Typed, slots: Slot[], at: Span): Typed {
  const gap = slots.findIndex(({ value }) => !value);
  if (gap < 0) return applied(callee, slots, at);
  const steps: Step[] = [];
  const held = (value: Typed): Typed => heldIn(steps, value);
  const before = slots.slice(0, gap);
  const delayed = before.every(({ label }) => isOptional(label)) ? before : [];
  const head = held(applied(callee, before.slice(delayed.length), at));
  const later = slots.slice(gap + 1).map((slot) => ({ ...slot, value: slot.value && held(slot.value) }));
  const missing = slots[gap];
  const parameter = newVariable(missing.label.slice(1) || MADE_UP, missing.type);
  const body = applySlots(head, [...delayed, { ...missing, value: use(parameter, at) }, ...later], at);
  const type = arrowType(missing.label, missing.type, body.type);
  return block(steps, { kind: 'fun', parameters: [parameter], body, builtin: true, at, type }, at);
}

/** Whether OCaml works out the type of `written` before it looks at the type that is wanted. */
export function isInferred(written: Expr): boolean {
  if (written.kind === 'block')
    return (
      written.statements.every(({ kind }) => kind === 'expression' || kind === 'open') && isInferred(written.result)
    );
  if (written.kind === 'if')
    return [...written.branches.map(({ body }) => body), written.otherwise].every((each) => each && isInferred(each));
  return ['variable', 'apply', 'infix', 'field', 'typed', 'coerce'].includes(written.kind);
}

/** As in OCaml, a function that is passed where a plain one is wanted does without its first optional arguments. */
export function checkArgument(checker: Checker, written: Expr, expected: MlType): Typed {
  const wanted = withHead(expected, '->');
  if (!wanted || labelOf(wanted) !== '' || !isInferred(written)) {
    return checkExpression(checker, written, expected);
  }
  const { at } = written;
  let value = inferExpression(checker, written);
  const slots = arrowsOf(value.type).map(
    (arrow): Slot => ({ label: labelOf(arrow), type: arrow.parts[0], rest: arrow.parts[1] }),
  );
  const first = slots.findIndex(({ label }) => !isOptional(label));
  if (first > 0 && slots[first].label === '') {
    const skipped = slots.slice(0, first).map((slot) => ({ ...slot, value: none(checker, slot.type, at) }));
    value = applySlots(value, [...skipped, slots[first]], at);
  }
  checker.expect(value.type, expected, at);
  return value;
}
