import type { Type } from '../../kernel/terms/node.js';
import { BOOL, INT, plainArrow, UNIT } from '../../kernel/terms/types.js';
import type { Span } from '../../syntax/diagnostic.js';
import type { Core } from '../core.js';

/** Builds core expressions that all stand at one place in the source. */
export class Builder {
  constructor(readonly at: Span) {}

  get unit(): Core {
    return { kind: 'tuple', parts: [], at: this.at, sort: UNIT };
  }

  integer(value: bigint): Core {
    return { kind: 'integer', value, at: this.at, sort: INT };
  }

  variable(name: string, sort: Type, typeArguments: Type[] = []): Core & { kind: 'variable' } {
    return { kind: 'variable', name, at: this.at, sort, ...(typeArguments.length > 0 && { typeArguments }) };
  }

  operate(operator: string, parts: Core[], sort = INT): Core {
    return { kind: 'operate', operator, parts, at: this.at, sort };
  }

  project(tuple: Core, index: number): Core {
    return { kind: 'project', index, tuple: { ...tuple }, at: this.at, sort: tuple.sort.types[index] };
  }

  apply(head: Core, operands: Core[]): Core {
    return operands.reduce(
      (callee, argument): Core => ({ kind: 'apply', callee, argument, at: this.at, sort: callee.sort.types[1] }),
      head,
    );
  }

  fun(parameters: { name: string; sort: Type }[], result: Core): Core {
    return parameters.reduceRight(
      (body, { name, sort }): Core => ({ kind: 'fun', name, body, at: this.at, sort: plainArrow(sort, body.sort) }),
      result,
    );
  }

  let(name: string, bound: Core, body: Core): Core {
    return { kind: 'let', name, bound, body, at: this.at, sort: body.sort };
  }

  ifPositive(number: Core, whenTrue: Core): Core {
    const condition = this.operate('>', [{ ...number }, this.integer(0n)], BOOL);
    return { kind: 'if', condition, whenTrue, whenFalse: this.unit, at: this.at, sort: UNIT };
  }

  sequence(effects: Core[], result: Core): Core {
    return effects.reduceRight((rest, effect) => this.let('_', effect, rest), result);
  }
}
