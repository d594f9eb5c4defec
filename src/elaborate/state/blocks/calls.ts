import { isCell, plainArrow, reaches } from '../../../kernel/terms/types.js';
import type { Span } from '../../../syntax/diagnostic.js';
import { children } from '../../children.js';
import type { Core, Hint } from '../../core.js';
import { variableOf } from './blocks.js';
import { type Copying, varyingParameters } from './copying.js';
import type { Flattening } from './flatten.js';
import { isPure, type Of } from './purity.js';
import { type Copy, type Fun, type Scope, type Source, spineOf, type Value } from './sources.js';

/** How many expressions one group may gain from copies. */
const MOST_COPIED = 20_000;

/** Flattens applications. Each waits for more arguments, becomes a call, or is replaced by a copy of its callee. */
export class Calls {
  private copied = 0;

  constructor(
    private readonly flattening: Flattening,
    private readonly copying: Copying,
    private readonly mayCopy: boolean,
  ) {}

  application(e: Of<'apply'>, scope: Scope, wish: string | undefined): Value {
    const at = scope.site ?? e.at;
    if (e.isForcing) {
      const [callee, unit] = children(e).map((part) => this.flattening.pure(part, scope));
      return this.flattening.emit({
        kind: 'call',
        ...this.flattening.fresh(wish, scope.sort(e.sort)),
        callee,
        operands: [unit],
        hints: [],
        isForcing: true,
        at,
      });
    }
    const spine = [e];
    while (spine[0].callee.kind === 'apply' && !spine[0].callee.isForcing) spine.unshift(spine[0].callee);
    const head = spine[0].callee;
    const copy = head.kind === 'variable' ? scope.get(head.name) : undefined;
    if (copy?.kind === 'copy')
      return this.callCopy(
        copy,
        spine.map(({ argument }) => this.flattening.value(argument, scope)),
        at,
        wish,
      );
    let callee = this.flattening.value(head, scope);
    let given: Of<'apply'>[] = [];
    let operands: Value[] = [];
    const flush = (name?: string): Value => {
      const hints = given.map((each) => this.flattening.hints(each.hints, scope));
      const isPlain = !hints.some(Boolean) && !(callee.kind !== 'waiting' && callee.hints);
      return isPlain
        ? this.call(callee, operands, at, name)
        : this.emitCall(this.flattening.settled(callee), operands, hints, at, name);
    };
    for (const node of spine) {
      // What has its arguments runs before the next one is evaluated.
      if (operands.length > 0 && operands.length >= this.arityOf(callee) && !isPure(node.argument)) {
        const { hints } = given.at(-1) as Core;
        callee = flush();
        if (hints) callee = { ...this.flattening.settled(callee), hints: this.flattening.hints(hints, scope) };
        [given, operands] = [[], []];
      }
      given.push(node);
      operands.push(this.flattening.value(node.argument, scope));
    }
    return flush(wish);
  }

  private arityOf(value: Value): number {
    const { head, operands } = value.kind === 'waiting' ? value : { head: value, operands: [] };
    const fun =
      head.kind === 'code' ? head.fun : head.kind === 'variable' ? this.copying.sources.get(head.name)?.fun : undefined;
    return fun ? spineOf(fun).length - operands.length : 0;
  }

  private call(callee: Value, given: Value[], at: Span, wish?: string): Value {
    const { head, operands: earlier } = callee.kind === 'waiting' ? callee : { head: callee, operands: [] };
    const operands = [...earlier, ...given];
    if (given.length < this.arityOf(callee))
      return { kind: 'waiting', head, operands: operands.map((each) => this.flattening.held(each)), at };
    const source = head.kind === 'variable' ? this.copying.sources.get(head.name) : undefined;
    const extra = source ? operands.length - spineOf(source.fun).length : 0;
    // What a function with state returns is called in a statement of its own, once that has handed back the contents.
    if (source && extra > 0 && this.copying.traitsOf(source.fun, source.scope).usesState)
      return this.call(this.call(callee, given.slice(0, -extra), at), given.slice(-extra), at, wish);
    const mayCopy = this.mayCopy && this.copied < MOST_COPIED;
    if (head.kind === 'code' && mayCopy) return this.entered(head.fun, head.scope.child(), operands, at, wish);
    if (
      head.kind !== 'code' &&
      source &&
      mayCopy &&
      this.copying.isWanted(source, head.sort, operands, this.flattening.isHandled)
    ) {
      const site = source.fun.at.file === at.file ? source.scope.site : at;
      const scope = source.scope.child(source.typeParameters, head.typeArguments ?? [], site);
      if (source.groupSize === 0) return this.entered(source.fun, scope, operands, at, wish);
      const isKept = varyingParameters(source);
      if (isKept) return this.callCopy(this.recursiveCopy(source, scope, isKept, operands, at), operands, at, wish);
    }
    return this.emitCall(this.flattening.settled({ kind: 'waiting', head, operands: [], at }), operands, [], at, wish);
  }

  emitCall(callee: Core, given: Value[], hints: (Hint[] | undefined)[], at: Span, wish?: string): Core {
    // A cell inside an operand is found again from that operand's name.
    const operands = given
      .map((value) => this.flattening.settled(value))
      .map((each) =>
        each.kind !== 'fun' && reaches([each.sort], isCell) ? (this.flattening.held(each) as Core) : each,
      );
    const sort = operands.reduce((type) => type.types[1], callee.sort);
    return this.flattening.emit({
      kind: 'call',
      ...this.flattening.fresh(wish, sort),
      callee,
      operands,
      hints: hints.slice(0, -1),
      at,
    });
  }

  /** The body of `fun`, in place of a call. */
  private entered(fun: Fun, scope: Scope, operands: Value[], at: Span, wish: string | undefined): Value {
    const spine = spineOf(fun);
    this.copied += this.copying.traitsOf(fun, scope).size;
    for (const [i, { name }] of spine.entries()) scope.set(name, this.flattening.held(operands[i], name));
    const rest = operands.slice(spine.length);
    const result = this.flattening.value((spine.at(-1) as Fun).body, scope, rest.length === 0 ? wish : undefined);
    return rest.length === 0 ? result : this.call(result, rest, at, wish);
  }

  /** Defines a copy of `source` that has only the parameters which its recursion changes. */
  private recursiveCopy(source: Source, scope: Scope, isKept: boolean[], operands: Value[], at: Span): Copy {
    const spine = spineOf(source.fun);
    this.copied += this.copying.traitsOf(source.fun, scope).size;
    for (const [i, { name }] of spine.entries())
      if (!isKept[i]) scope.set(name, this.flattening.held(operands[i], name));
    const sort = spine.reduceRight(
      (rest, { sort }, i) => (isKept[i] ? plainArrow(sort.types[0], rest) : rest),
      (spine.at(-1) as Fun).body.sort,
    );
    const named = this.flattening.fresh(/[a-z]\w*$/.exec(source.name)?.[0] ?? 'copy', scope.sort(sort));
    const copy: Copy = { kind: 'copy', callee: variableOf(named, at), isKept };
    scope.set(source.name, copy);
    const members = [{ ...this.flattening.procedure(source.fun, scope, isKept), name: named.name }];
    this.flattening.statements.push({ kind: 'procedures', recursive: true, members, at });
    return copy;
  }

  private callCopy({ callee, isKept }: Copy, operands: Value[], at: Span, wish: string | undefined): Core {
    return this.emitCall(
      { ...callee },
      operands.filter((_, i) => isKept[i] !== false),
      [],
      at,
      wish,
    );
  }
}
