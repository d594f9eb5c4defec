import type { Span } from '../../syntax/diagnostic.js';
import type { Checker } from '../check/checker.js';
import { booleanValue, sharing, type Typed, unitValue, use } from '../check/typed.js';
import { notModelled } from '../errors.js';
import type { Output } from '../output.js';
import type { Builtin, Printer, Variable } from '../scope/entries.js';
import { functionType, type MlType, string, unit, withHead } from '../types/ml-types.js';
import { applied } from './builtins.js';
import { call, Format, formatType, lambda, type PrinterTypes, textValue } from './formats.js';

/** The functions of `Printf` and `Format` that take a format. Like operators, they are expanded and are no calls. */

interface Style {
  /** What printers are given: a value of the prelude, or only its type if the function takes or makes its own. */
  target?: [module: string, name: string];
  takesTarget?: boolean;
  /** Whether it ends with its text, and not with `()`. */
  givesText?: boolean;
  /** Whether Format lays out that text. */
  isLaidOut?: boolean;
  /** `ignores`: it calls no printer. `delays`: it ends with a function that prints to any target. */
  manner?: 'ignores' | 'delays';
  /** Whether its target is a buffer, to which it adds each piece in turn. */
  fillsBuffer?: boolean;
}

function stylesOf(module: string, [out, error]: Style['target'][], text: Style): Record<string, Style> {
  const anywhere = { target: out, takesTarget: true };
  return {
    [`${module}.printf`]: { target: out },
    [`${module}.eprintf`]: { target: error },
    [`${module}.fprintf`]: anywhere,
    [`${module}.ifprintf`]: { ...anywhere, ...(module === 'Printf' && { target: undefined }), manner: 'ignores' },
    [`${module}.sprintf`]: text,
  };
}

const FORMATTER: Style['target'] = ['Format', 'std_formatter'];

const STYLES: Record<string, Style> = {
  ...stylesOf(
    'Printf',
    [
      ['Stdlib', 'stdout'],
      ['Stdlib', 'stderr'],
    ],
    { givesText: true },
  ),
  ...stylesOf('Format', [FORMATTER, ['Format', 'err_formatter']], { givesText: true, isLaidOut: true }),
  'Printf.bprintf': { takesTarget: true, fillsBuffer: true },
  'Printf.ibprintf': { takesTarget: true, fillsBuffer: true, manner: 'ignores' },
  'Format.asprintf': { target: FORMATTER, givesText: true, isLaidOut: true },
  'Format.dprintf': { target: FORMATTER, manner: 'delays' },
};

/** Those that take a continuation first, each with the one that it is otherwise like. */
const CONTINUED: Record<string, string> = {
  'Printf.kfprintf': 'Printf.fprintf',
  'Printf.ikfprintf': 'Printf.ifprintf',
  'Printf.kbprintf': 'Printf.bprintf',
  'Printf.ikbprintf': 'Printf.ibprintf',
  'Printf.ksprintf': 'Printf.sprintf',
  'Printf.kprintf': 'Printf.sprintf',
  'Format.kfprintf': 'Format.fprintf',
  'Format.ikfprintf': 'Format.ifprintf',
  'Format.ksprintf': 'Format.sprintf',
  'Format.kprintf': 'Format.sprintf',
  'Format.kasprintf': 'Format.asprintf',
  'Format.kdprintf': 'Format.dprintf',
};

/** One use of such a function, with its own types. */
class Use {
  private readonly printers: PrinterTypes;
  /** What its continuation is given, and what it gives in the end. */
  private readonly outcome: MlType;
  readonly result: MlType;
  /** The parameters before the format. */
  readonly leading: MlType[];

  constructor(
    private readonly output: Output,
    private readonly style: Style,
    private readonly isContinued: boolean,
    unknown: () => MlType,
  ) {
    const { takesTarget, givesText, manner } = style;
    const known = this.adder ? withHead(this.adder.type, '->')?.parts[0] : this.standard?.type;
    const target = known ?? (takesTarget ? unknown() : unit);
    this.printers = { target, result: known ? unit : takesTarget ? unknown() : string };
    this.outcome = givesText
      ? string
      : manner === 'delays'
        ? functionType([target], unit)
        : isContinued
          ? target
          : unit;
    this.result = isContinued ? unknown() : this.outcome;
    this.leading = [
      ...(isContinued ? [functionType([this.outcome], this.result)] : []),
      ...(takesTarget ? [target] : []),
    ];
  }

  private get standard(): Variable | undefined {
    return this.style.target && this.output.helper(...this.style.target);
  }

  private get adder(): Variable | undefined {
    return this.style.fillsBuffer ? this.output.helper('Buffer', 'add_string') : undefined;
  }

  private targetAmong(leading: Typed[], at: Span): Typed {
    if (this.style.takesTarget) return leading[leading.length - 1];
    return this.standard ? use(this.standard, at) : unitValue(at);
  }

  private finish(leading: Typed[], text: () => Typed, at: Span): Typed {
    const plain = this.isContinued ? this.targetAmong(leading, at) : unitValue(at);
    return this.continued(leading, this.style.givesText ? text() : plain, at);
  }

  private continued([continuation]: Typed[], outcome: Typed, at: Span): Typed {
    return this.isContinued ? applied(continuation, outcome, at) : outcome;
  }

  /** Where a line breaks, and what a printer wrote to a formatter, is not modelled. */
  private laidOut(at: Span): Typed {
    return call(use(this.output.helper('Format', 'laid_out'), at), [unitValue(at)], string, at);
  }

  /** It takes the format's arguments in the place of the format. */
  withLiteral(checker: Checker, literal: { text: string; at: Span }): Builtin {
    const { manner, isLaidOut } = this.style;
    const format = new Format(checker, literal, this.printers);
    const isPlain = format.pieces.every((piece) =>
      piece.kind === 'text' ? !piece.text.includes('@') : piece.kind === 'value' || !this.standard,
    );
    const expand: Builtin['expand'] = (operands, { at }) =>
      sharing(operands, at, (names) => {
        const [leading, given] = [names.slice(0, this.leading.length), names.slice(this.leading.length)];
        const { adder } = this;
        const run = (target: Typed, rest: (text: () => Typed) => Typed): Typed => {
          const write = adder && ((text: Typed) => call(use(adder, at), [target, text], unit, at));
          return format.run(given, target, { seen: (printed) => printed, write }, rest, at);
        };
        if (manner === 'ignores') return this.finish(leading, () => unitValue(at), at);
        if (manner === 'delays') {
          const later = lambda([this.printers.target], at, ([target]) => run(target, () => unitValue(at)));
          return this.continued(leading, later, at);
        }
        return run(this.targetAmong(leading, at), (text) =>
          this.finish(leading, isLaidOut && !isPlain ? () => this.laidOut(at) : text, at),
        );
      });
    const signature = { parameters: [...this.leading, ...format.parameters], result: this.result };
    return { kind: 'builtin', signature: () => signature, expand };
  }

  /** With a format that is a value. `taking` takes that one's arguments. */
  withValue(taking: MlType): Builtin {
    const { manner, isLaidOut } = this.style;
    const expand: Builtin['expand'] = (operands, { at }) => {
      if (manner === 'delays') notModelled({ reason: '`Format.dprintf` with a format that is not a literal', at });
      if (this.adder) notModelled({ reason: '`Printf.bprintf` with a format that is not a literal', at });
      return sharing(operands, at, (names) => {
        const [leading, format] = [names.slice(0, -1), names[names.length - 1]];
        const { result } = this.printers;
        const asText = lambda([result], at, ([printed]) => (result === string ? printed : textValue('', at)));
        const finish = lambda([string], at, ([text]) =>
          this.finish(leading, () => (isLaidOut ? this.laidOut(at) : text), at),
        );
        const runs = booleanValue(manner !== 'ignores', at);
        return call(format, [runs, this.targetAmong(leading, at), asText, finish], taking, at);
      });
    };
    const signature = { parameters: [...this.leading, formatType(this.printers, taking, this.result)], result: taking };
    return { kind: 'builtin', signature: () => signature, expand };
  }
}

export function printers(output: Output): [string, Printer][] {
  const names = [...Object.keys(STYLES), ...Object.keys(CONTINUED)];
  return names.map((name) => {
    const specialised: Printer['specialised'] = (checker, operands) => {
      const own = new Use(output, STYLES[CONTINUED[name] ?? name], name in CONTINUED, () => checker.unknown());
      const literal = operands[own.leading.length];
      if (literal?.kind !== 'string') return own.withValue(checker.unknown());
      operands.splice(own.leading.length, 1);
      return own.withLiteral(checker, literal);
    };
    return [name, { kind: 'printer', specialised }];
  });
}
