import type { Type } from '../../kernel/terms/node.js';
import { BOOL, INT, UNIT } from '../../kernel/terms/types.js';
import type { Span } from '../../syntax/diagnostic.js';
import type { Core } from '../core.js';
import type { View } from '../matches/decision.js';

/** The code with which a pattern looks into a cell, a lazy value, an array or an exception. */
export class Viewer {
  constructor(
    private readonly view: View,
    private readonly value: () => Core,
    private readonly identity: (() => Core) | undefined,
    private readonly at: Span,
  ) {}

  private operate(operator: string, parts: Core[], sort: Type): Core {
    return { kind: 'operate', operator, parts, at: this.at, sort };
  }

  private integer(value: number): Core {
    return { kind: 'integer', value: BigInt(value), at: this.at, sort: INT };
  }

  test(): Core {
    const { view, value, identity } = this;
    if (identity) return this.operate('Exception.is', [identity(), value()], BOOL);
    const length = this.integer(view.kind === 'array' ? view.length : 0);
    return this.operate('=', [this.operate('Array.length', [value()], INT), length], BOOL);
  }

  field(index: number, width: number): Core {
    const [value, identity] = [this.value(), this.identity?.()];
    if (this.view.kind === 'lazy') {
      const argument: Core = { kind: 'tuple', parts: [], at: this.at, sort: UNIT };
      return { kind: 'apply', callee: value, argument, isForcing: true, at: this.at, sort: value.sort.types[1] };
    }
    const [sort] = (identity ?? value).sort.types;
    if (this.view.kind === 'contents') return this.operate('!', [value], sort);
    if (!identity) return this.operate('Array.get', [value, this.integer(index)], sort);
    const tuple = this.operate('Exception.payload', [identity, value], sort);
    return width === 1 ? tuple : { kind: 'project', index, tuple, at: this.at, sort: sort.types[index] };
  }
}
