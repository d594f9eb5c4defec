import type { Span } from '../../syntax/diagnostic.js';
import type { Checker } from '../check/checker.js';
import { block, choice, newVariable, operation, type Step, type Typed, use } from '../check/typed.js';
import { MADE_UP } from '../names.js';
import {
  arrowType,
  type Base,
  bool,
  compound,
  functionType,
  int,
  labelOf,
  type MlType,
  string,
  withHead,
} from '../types/ml-types.js';
import { type Piece, piecesOf } from './format-strings.js';

/**
 * The code that a format string stands for. As in OCaml, nothing happens until it has all its arguments. Then it calls
 * the printers of `%a` and `%t` from left to right:
 *
 *     sprintf "%d: %a" n show x        becomes        let _1 = show () x in string_of_int n ^ ": " ^ _1
 *
 * Where a format is passed around, it is a function that does the same. It takes whether to call its printers, what to
 * give them, how to see their results as text, and what to do with the whole text.
 */

const BOXED = ['int32', 'int64', 'nativeint'];

/** What the printers in a format are given and what they give. */
export interface PrinterTypes {
  target: MlType;
  result: MlType;
}

export function textValue(text: string, at: Span): Typed {
  return { kind: 'literal', literal: { kind: 'string', text, at }, at, type: string };
}

export function call(callee: Typed, operands: Typed[], type: MlType, at: Span): Typed {
  return { kind: 'apply', callee, operands, type, at };
}

/** A function that is no call of its own. */
export function lambda(types: MlType[], at: Span, bodyOf: (parameters: Typed[]) => Typed): Typed {
  const parameters = types.map((type) => newVariable(MADE_UP, type));
  const body = bodyOf(parameters.map((each) => use(each, at)));
  if (types.length === 0) return body;
  return { kind: 'fun', parameters, body, builtin: true, at, type: functionType(types, body.type) };
}

/** The type that the prelude's `format6` stands for. `taking` takes the format's arguments, and then gives `result`. */
export function formatType(printers: PrinterTypes, taking: MlType, result: MlType): MlType {
  const parameters = [printers.target, functionType([printers.result], string), functionType([string], result)];
  return arrowType('~format', bool, functionType(parameters, taking));
}

export function isFormat(type: MlType): boolean {
  const arrow = withHead(type, '->');
  return arrow !== undefined && labelOf(arrow) === '~format';
}

/** One format string, in the definition that `checker` checks. */
export class Format {
  readonly pieces: Piece[];
  /** The types of the arguments of each piece. */
  private readonly takes: MlType[][];

  constructor(
    private readonly checker: Checker,
    { text, at }: { text: string; at: Span },
    private readonly printers: PrinterTypes,
  ) {
    this.pieces = piecesOf(text, at);
    this.takes = this.pieces.map((piece) => {
      if (piece.kind === 'text') return [];
      if (piece.kind === 'printer') {
        const value = piece.hasValue ? [checker.unknown()] : [];
        return [functionType([printers.target, ...value], printers.result), ...value];
      }
      const head = BOXED.includes(piece.type) ? checker.output.opaqueType(piece.type, 0, at) : (piece.type as Base);
      return [...(piece.written.match(/\*/g) ?? []).map(() => int), compound(head)];
    });
  }

  get parameters(): MlType[] {
    return this.takes.flat();
  }

  /**
   * Calls the printers among `operands` with `target`, and goes on with `rest`, which may ask for the whole text. `seen`
   * makes text of such a call, and `write` is given each other piece in its turn.
   */
  run(
    operands: Typed[],
    target: Typed,
    { seen, write }: { seen: (printed: Typed) => Typed; write?: (text: Typed) => Typed },
    rest: (text: () => Typed) => Typed,
    at: Span,
  ): Typed {
    const waiting = [...operands];
    const steps: Step[] = [];
    const parts = this.pieces.map((piece, i): (() => Typed) => {
      const own = waiting.splice(0, this.takes[i].length);
      if (piece.kind !== 'printer') {
        const text = (): Typed =>
          piece.kind === 'text' ? textValue(piece.text, at) : this.converted(piece.written, own, at);
        if (write) steps.push({ kind: 'effect', value: write(text()), at });
        return text;
      }
      const value = seen(call(own[0], [target, ...own.slice(1)], this.printers.result, at));
      const variable = newVariable(MADE_UP, value.type);
      steps.push({ kind: 'let', bound: { variable, value }, at });
      return () => use(variable, at);
    });
    const text = (): Typed =>
      joined(
        parts.map((part) => part()),
        at,
      );
    return block(steps, rest(text), at);
  }

  private converted(written: string, operands: Typed[], at: Span): Typed {
    const value = operands[operands.length - 1];
    const decimal = (number: Typed): Typed => operation('string_of_int', [number], { at, type: string });
    if (written === '%s') return value;
    if (written === '%d' || written === '%i') return decimal(value);
    const parts = written
      .split('*')
      .flatMap((text, i) => [...(i > 0 ? [decimal(operands[i - 1])] : []), textValue(text, at)]);
    const variable = this.checker.output.helper('Printf', 'convert');
    const instance = new Map([[variable.parameters[0], value.type]]);
    const convert: Typed = {
      kind: 'variable',
      variable,
      instance,
      at,
      type: functionType([string, value.type], string),
    };
    return call(convert, [joined(parts, at), value], string, at);
  }
}

/** Joined by halves, so that a long format makes no deep term. */
function joined(parts: Typed[], at: Span): Typed {
  if (parts.length < 2) return parts[0] ?? textValue('', at);
  const halves = [parts.slice(0, parts.length >> 1), parts.slice(parts.length >> 1)];
  return operation(
    '^',
    halves.map((half) => joined(half, at)),
    { at, type: string },
  );
}

/** A string literal in a place that wants a format. */
export function formatValue(checker: Checker, literal: { text: string; at: Span }): Typed {
  const { at } = literal;
  const [printers, result] = [{ target: checker.unknown(), result: checker.unknown() }, checker.unknown()];
  const format = new Format(checker, literal, printers);
  const types = [bool, printers.target, functionType([printers.result], string), functionType([string], result)];
  const value = lambda([...types, ...format.parameters], at, ([runs, target, asText, finish, ...operands]) => {
    const seen = (printed: Typed): Typed =>
      choice(runs, call(asText, [printed], string, at), textValue('', at), { at, type: string });
    return format.run(operands, target, { seen }, (text) => call(finish, [text()], result, at), at);
  });
  return { ...value, type: formatType(printers, functionType(format.parameters, result), result) };
}
