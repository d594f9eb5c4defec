import type { Type } from '../../kernel/terms/node.js';
import { EFFECTS, OPERATORS, type Operator } from '../../kernel/terms/operators.js';
import type { Span } from '../../syntax/diagnostic.js';
import { forced, noteLazy } from '../check/data/lazy.js';
import { failure } from '../check/effects/raising.js';
import {
  block,
  booleanValue,
  choice,
  integerValue,
  isValue,
  operation,
  sharing,
  stringValue,
  type Typed,
  unitValue,
  use,
} from '../check/typed.js';
import type { Output } from '../output.js';
import type { Builtin, Value } from '../scope/entries.js';
import {
  type Base,
  bool,
  cellOf,
  compound,
  exn,
  functionType,
  int,
  type MlType,
  string,
  unit,
  withHead,
} from '../types/ml-types.js';

type Expand = Builtin['expand'];

const WIDEST_SHIFT = 62n;

function builtin(types: (a: MlType, b: MlType) => MlType[], expand: Expand): Builtin {
  const signature: Builtin['signature'] = (a, b) => {
    const parameters = types(a, b);
    return { parameters: parameters.slice(0, -1), result: parameters[parameters.length - 1] };
  };
  return { kind: 'builtin', signature, expand };
}

function arithmetic(operator: string, left: Typed, right: Typed | bigint, at: Span, type: MlType = int): Typed {
  return operation(operator, [left, typeof right === 'bigint' ? integerValue(right, at) : right], { at, type });
}

function onIntegers(arity: number, expand: (operands: Typed[], at: Span) => Typed): Builtin {
  return builtin(
    () => Array(arity + 1).fill(int),
    (operands, { at }) => expand(operands, at),
  );
}

/** A `fun` that is applied on the spot becomes a `let`, so that its body keeps what is known around it. */
export function applied(callee: Typed, operand: Typed, at: Span): Typed {
  const type = withHead(callee.type, '->')?.parts[1] as MlType;
  if (callee.kind !== 'fun' || callee.parameters.length > 1) {
    return { kind: 'apply', callee, operands: [operand], at, type };
  }
  return block([{ kind: 'let', bound: { variable: callee.parameters[0], value: operand }, at }], callee.body, at);
}

/** Comparing with a constant constructor is a match, so that each branch learns which one it has. */
function equality(operator: string, negated: boolean): Builtin {
  return builtin(
    (a) => [a, a, bool],
    (operands, call) => {
      for (const [i, operand] of operands.entries()) {
        if (operand.kind !== 'construct' || operand.parts.length > 0) continue;
        return { kind: 'is', value: operands[1 - i], tag: operand.tag, negated, ...call };
      }
      return operation(operator, operands, call);
    },
  );
}

/** A shift by a constant is arithmetic. `/` rounds toward zero, so a negative number needs its own case. */
function shift(operator: 'lsl' | 'lsr' | 'asr'): Builtin {
  return onIntegers(2, ([value, bits], at) => {
    const width = bits.kind === 'literal' && bits.literal.kind === 'integer' ? bits.literal.value : -1n;
    if (width < 0n || width > WIDEST_SHIFT) return arithmetic(operator, value, bits, at);
    const scale = 1n << width;
    if (operator === 'lsl') return arithmetic('*', value, scale, at);
    return sharing([value], at, ([n]) => {
      const roundedDown = arithmetic('/', arithmetic('-', n, scale - 1n, at), scale, at);
      const ofNegative = operator === 'asr' ? roundedDown : arithmetic(operator, n, bits, at);
      return choice(arithmetic('>=', n, 0n, at, bool), arithmetic('/', n, scale, at), ofNegative, { at, type: int });
    });
  });
}

/** The difference and what was subtracted, where `position` is that of the operand to subtract from. */
function subtraction(output: Output, name: string, position: number): Builtin {
  return builtin(
    () => [int, int, compound('*', [int, int])],
    (operands, call) =>
      sharing(operands, call.at, (names) => {
        const [whole, part] = [names[position], names[1 - position]];
        const result: Typed = { kind: 'tuple', parts: [arithmetic('-', whole, part, call.at), part], ...call };
        const fail = failure(
          output,
          stringValue(`${name}: the difference is not positive`, call.at),
          call,
          '',
          'Failure',
        );
        return choice(arithmetic('>', whole, part, call.at, bool), result, fail, call);
      }),
  );
}

function projection(index: number): Builtin {
  return builtin(
    (a, b) => [compound('*', [a, b]), [a, b][index]],
    ([tuple], call) => ({ kind: 'project', index, tuple, ...call }),
  );
}

const caseOnZero: Expand = ([number, ifZero, ifPositive], call) => {
  const { at } = call;
  const areValues = isValue(ifZero) && isValue(ifPositive);
  return sharing(areValues ? [number] : [number, ifZero, ifPositive], at, ([n, zero = ifZero, positive = ifPositive]) =>
    choice(
      arithmetic('<=', n, 0n, at, bool),
      applied(zero, unitValue(at), at),
      applied(positive, arithmetic('-', n, 1n, at), at),
      call,
    ),
  );
};

const quotientAndRemainder: Expand = (operands, call) =>
  sharing(operands, call.at, ([a, b]) => {
    const parts = [arithmetic('/', a, b, call.at), arithmetic('mod', a, b, call.at), b];
    return { kind: 'tuple', parts, ...call };
  });

function mlTypeOf({ kind, label }: Type, any: MlType): MlType {
  if (kind === 'cell') return cellOf(label as 'ref' | 'array', any);
  return kind === 'parameter' ? any : kind === 'product' ? unit : compound(label as Base);
}

/** `incr` and `decr` */
function stepping(operator: string): Builtin {
  const expand: Expand = (operands, call) =>
    sharing(operands, call.at, ([cell]) => {
      const stepped = arithmetic(operator, operation('!', [cell], { ...call, type: int }), 1n, call.at);
      return operation(':=', [cell, stepped], call);
    });
  return builtin(() => [cellOf('ref', int), unit], expand);
}

function primitive(name: string): Builtin {
  const { operands, result } = (OPERATORS.get(name) ?? EFFECTS.get(name)) as Operator;
  const types = (a: MlType): MlType[] => [...operands, result].map((type) => mlTypeOf(type, a));
  return { ...builtin(types, (parts, call) => operation(name, parts, call)), operator: name };
}

function extreme(name: 'min' | 'max'): Builtin {
  return { ...primitive(name), signature: (a) => ({ parameters: [a, a], result: a }) };
}

function conditional(expand: (left: Typed, right: Typed, at: Span) => [Typed, Typed, Typed]): Builtin {
  const lazily: Expand = ([left, right], call) => choice(...expand(left, right, call.at), call);
  return { ...builtin(() => [bool, bool, bool], lazily), order: 'short-circuit' };
}

/** `__LOC__` and its kin. Each use may have another value, so each is a call of the external `helper`. */
function place(output: Output, helper: string, type: MlType): Builtin {
  const expand: Expand = (_, call) => {
    const callee = use(output.helper('Stdlib', helper), call.at);
    return { kind: 'apply', callee, operands: [unitValue(call.at)], ...call };
  };
  return builtin(() => [type], expand);
}

function checkedChr(output: Output): Builtin {
  return builtin(
    () => [int, compound('char')],
    (operands, call) => ({
      kind: 'apply',
      callee: use(output.helper('Char', 'checked_chr'), call.at),
      operands,
      ...call,
    }),
  );
}

/** The functions that need no definition. A member of a module has the module in its name. */
export function builtins(output: Output): Map<string, Value> {
  const identity = onIntegers(1, ([n]) => n);
  const successor = onIntegers(1, ([n], at) => arithmetic('+', n, 1n, at));
  const raise = builtin(
    (a) => [exn, a],
    ([reason], call) => failure(output, reason, call),
  );
  const and = conditional((left, right, at) => [left, right, booleanValue(false, at)]);
  const or = conditional((left, right, at) => [left, booleanValue(true, at), right]);
  const own: Record<string, Value> = {
    '&&': and,
    '&': and,
    '||': or,
    or,
    '=': equality('=', false),
    '<>': equality('<>', true),
    '==': equality('==', false),
    '!=': equality('!=', true),
    min: extreme('min'),
    max: extreme('max'),
    fst: projection(0),
    snd: projection(1),
    '~+': identity,
    '~+.': builtin(
      () => [compound('float'), compound('float')],
      ([x]) => x,
    ),
    succ: successor,
    pred: onIntegers(1, ([n], at) => arithmetic('-', n, 1n, at)),
    lsl: shift('lsl'),
    lsr: shift('lsr'),
    asr: shift('asr'),
    float: primitive('float_of_int'),
    truncate: primitive('int_of_float'),
    failwith: builtin(
      (a) => [string, a],
      ([reason], call) => failure(output, reason, call, '', 'Failure'),
    ),
    invalid_arg: builtin(
      (a) => [string, a],
      ([reason], call) => failure(output, reason, call, 'invalid argument: ', 'Invalid_argument'),
    ),
    // Only the prelude can name it.
    halt: builtin(
      (a) => [unit, a],
      (_, call) => ({ kind: 'fail', message: 'exit', ...call }),
    ),
    incr: stepping('+'),
    decr: stepping('-'),
    raise,
    raise_notrace: raise,
    ignore: {
      ...builtin(
        (a) => [a, unit],
        ([value], { at }) => block([{ kind: 'effect', value, at }], unitValue(at), at),
      ),
      operator: 'ignore',
    },
    '|>': {
      ...builtin(
        (a, b) => [a, functionType([a], b), b],
        ([operand, callee], { at }) => sharing([operand], at, ([name]) => applied(callee, name, at)),
      ),
      order: 'left-first',
      calls: 1,
    },
    '@@': {
      ...builtin(
        (a, b) => [functionType([a], b), a, b],
        ([callee, operand], { at }) => applied(callee, operand, at),
      ),
      calls: 0,
    },
    ...Object.fromEntries(
      ['__LOC__', '__FILE__', '__MODULE__', '__FUNCTION__'].map((name) => [name, place(output, 'place', string)]),
    ),
    __LINE__: place(output, 'line', int),
    'Bool.&&': and,
    'Bool.||': or,
    'Int.min': primitive('min'),
    'Int.max': primitive('max'),
    'Char.code': primitive('int_of_char'),
    'Char.chr': output.hasHandlers ? checkedChr(output) : primitive('char_of_int'),
    'Sys.opaque_identity': builtin(
      (a) => [a, a],
      ([value]) => value,
    ),
    'Lazy.force': builtin(
      (a) => [functionType([unit], a), a],
      ([value], { at, type }) => {
        noteLazy(output, at);
        return forced(value, type, at);
      },
    ),
    'Raml.tick': { kind: 'tick' },
    ...Object.fromEntries(
      ['make', 'get', 'set', 'length'].map((name) => [`Rarray.${name}`, primitive(`Array.${name}`)]),
    ),
    'Rarray.create': primitive('Array.make'),
    'Rnat.zero': onIntegers(0, (_, at) => integerValue(0n, at)),
    'Rnat.succ': successor,
    'Rnat.of_int': identity,
    'Rnat.to_int': identity,
    'Rnat.add': primitive('+'),
    'Rnat.mult': primitive('*'),
    'Rnat.minus': subtraction(output, 'Rnat.minus', 0),
    'Rnat.minusc': subtraction(output, 'Rnat.minusc', 1),
    'Rnat.div_mod': builtin(() => [int, int, compound('*', [int, int, int])], quotientAndRemainder),
    'Rnat.ifz': builtin((a) => [int, functionType([unit], a), functionType([int], a), a], caseOnZero),
  };
  const onCells = [...EFFECTS.keys()].filter((name) => /^(ref|!|:=|Array\.(?!of).*)$/.test(name));
  const primitives = [...OPERATORS.keys(), ...onCells].map((name): [string, Value] => [name, primitive(name)]);
  return new Map([...primitives, ...Object.entries(own)]);
}
