import { integer, max, min, ONE, plus } from '../../../kernel/terms/arithmetic.js';
import { and, atLeast } from '../../../kernel/terms/facts.js';
import type { Term } from '../../../kernel/terms/node.js';
import { substitute } from '../../../kernel/terms/substitution.js';
import { variable } from '../../../kernel/terms/terms.js';
import { REAL, TRUE, UNIT } from '../../../kernel/terms/types.js';
import type { Expr } from '../../../syntax/tree.js';
import { arrowOver } from '../../binders.js';
import { checkTerm } from '../../claims/terms.js';
import { HOLE } from '../../core.js';
import { reject } from '../../errors.js';
import type { Frame } from '../../lower/frame.js';
import { lowerTerm } from '../../lower/terms.js';
import { MADE_UP } from '../../names.js';
import type { Variable } from '../../scope/entries.js';
import { afterwards } from '../../state/contents.js';
import { bool, functionType, int, type MlType, unit } from '../../types/ml-types.js';
import type { Checker } from '../checker.js';
import { checkExpression, inferExpression } from '../expressions.js';
import {
  block,
  choice,
  heldIn,
  integerValue,
  newVariable,
  operation,
  type Step,
  type Typed,
  type TypedType,
  unitValue,
  use,
} from '../typed.js';

/**
 * A loop is a local recursive function, which no metric counts as a call:
 *
 *     for i = a to b do e done      becomes      let rec loop i = if i <= b then (e; loop (i + 1)) in loop a
 *     while c do e done             becomes      let rec loop () = if c then (e; loop ()) in loop ()
 */

type Loop = Expr & { kind: 'for' | 'while' };

/** Where a counter starts, and the value that it has when the loop ends. */
type Range = (frame: Frame) => { within: (counter: Term) => Term; end: Term };

/** The function's type, if the loop states an invariant or a potential. Both hold before each round, and after the last. */
function signatureOf(checker: Checker, loop: Loop, counter: Variable, range?: Range): TypedType | undefined {
  if (!loop.invariant && !loop.potential) return undefined;
  const ghost = newVariable(counter.name, counter.type, 'ghost');
  const [invariant, potential] = checker.scope.nested(() => {
    checker.bind([ghost]);
    return [
      loop.invariant && checkTerm(checker, loop.invariant, bool),
      loop.potential && checkTerm(checker, loop.potential, int),
    ];
  });
  const build: TypedType['build'] = (frame) => {
    const x = frame.placeholder(counter.type);
    frame.terms.set(ghost, x);
    const { within, end } = range?.(frame) ?? { within: () => TRUE, end: x };
    const atEnd = (term: Term): Term => afterwards(substitute(term, [x], [end]));
    const holds = invariant ? lowerTerm(frame, invariant) : TRUE;
    const need = potential ? lowerTerm(frame, potential) : variable(HOLE, REAL);
    return arrowOver(x, frame.placeholder(unit), {
      label: `${counter.name.startsWith(MADE_UP) ? '_' : counter.name} _`,
      argument: x.sort,
      requires: and([within(x), holds]),
      need,
      result: UNIT,
      ensures: atEnd(holds),
      left: atEnd(need),
    });
  };
  return { type: functionType([counter.type], unit), statesCost: true, ghosts: [], build };
}

function asRecursion(
  loop: Loop,
  counter: Variable,
  [first, condition, next]: Typed[],
  body: Typed,
  signature: TypedType | undefined,
): Typed {
  const { at, kind } = loop;
  const own = { ...newVariable('loop', functionType([counter.type], unit)), arity: 1 };
  const call = (operand: Typed): Typed => ({
    kind: 'apply',
    callee: use(own, at),
    operands: [operand],
    at,
    type: unit,
  });
  const round = block([{ kind: 'effect', value: body, at: body.at }], call(next), at);
  const tested = choice(condition, round, unitValue(at), { at, type: unit });
  const value: Typed = {
    kind: 'fun',
    parameters: [counter],
    body: tested,
    builtin: true,
    loop: kind,
    at,
    type: own.type,
  };
  return block([{ kind: 'fix', group: [{ variable: own, value, signature }], at }], call(first), at);
}

function checkFor(checker: Checker, loop: Loop & { kind: 'for' }): Typed {
  const { counter: pattern, isDown, at } = loop;
  if (pattern.kind !== 'variable' && pattern.kind !== 'wildcard')
    reject('ill-formed', pattern.at, 'the counter of a `for` loop must be a name, or `_`');
  const steps: Step[] = [];
  const [first, last] = [loop.first, loop.last].map((end) => heldIn(steps, checkExpression(checker, end, int)));
  const counter = newVariable(pattern.kind === 'variable' ? pattern.name : MADE_UP, int);
  const body = checker.scope.nested(() => {
    checker.bind([counter]);
    return inferExpression(checker, loop.body);
  });
  const range: Range = (frame) => {
    const [start, stop] = [first, last].map((end) =>
      end.kind === 'variable'
        ? frame.termOf(end.variable)
        : integer((end as Typed & { literal: { value: bigint } }).literal.value),
    );
    const end = isDown ? min(start, plus(stop, integer(-1))) : max(start, plus(stop, ONE));
    const [low, high] = isDown ? [end, start] : [start, end];
    return { within: (i) => and([atLeast(i, low), atLeast(high, i)]), end };
  };
  const condition = operation(isDown ? '>=' : '<=', [use(counter, at), last], { at, type: bool });
  const next = operation(isDown ? '-' : '+', [use(counter, at), integerValue(1n, at)], { at, type: int });
  return block(
    steps,
    asRecursion(loop, counter, [first, condition, next], body, signatureOf(checker, loop, counter, range)),
    at,
  );
}

export function checkLoop(checker: Checker, loop: Loop, type: MlType): Typed {
  const { at } = loop;
  checker.expect(unit, type, at);
  if (loop.kind === 'for') return checkFor(checker, loop);
  const counter = newVariable(MADE_UP, unit);
  const parts = [unitValue(at), checkExpression(checker, loop.condition, bool), unitValue(at)];
  return asRecursion(loop, counter, parts, inferExpression(checker, loop.body), signatureOf(checker, loop, counter));
}
