import type { Type } from '../../../kernel/terms/node.js';
import { fieldTypes } from '../../../kernel/terms/terms.js';
import { EXN, erase, isCell, parameter, plainArrow, reaches } from '../../../kernel/terms/types.js';
import type { Span } from '../../../syntax/diagnostic.js';
import { children, isEffect, isFailure } from '../../children.js';
import type { Core, Definition, Hint } from '../../core.js';
import { COMPARISONS, MAY_RAISE } from '../../lower/order.js';
import { MADE_UP, type Names } from '../../names.js';
import { mapSteps } from '../../proof-steps.js';
import { type Block, type Branch, closures, type Named, type Procedure, type Statement, variableOf } from './blocks.js';
import { type Copying, varyingParameters } from './copying.js';
import { type Copy, type Fun, Scope, type Source, spineOf, type Value, type Waiting } from './sources.js';

/**
 * Turns a definition into blocks, and copies some callees into it on the way (see copying.ts). No tick is added, lost or
 * moved past another effect:
 *
 *     List.iter (fun x -> r := x) xs       becomes       let rec iter l = match l with … x :: rest -> r := x; iter rest in iter xs
 */

/** How many expressions one group may gain from copies. */
const MOST_COPIED = 20_000;

type Of<Kind> = Core & { kind: Kind };

function isPureOperator(e: Of<'operate'>): boolean {
  const [first, second] = e.parts;
  if (isEffect(e)) return e.operator === 'Array.length';
  if (e.operator === '/' || e.operator === 'mod') return second.kind === 'integer' && second.value !== 0n;
  return (
    !MAY_RAISE.has(e.operator) && !(COMPARISONS.has(e.operator) && (first.sort.kind !== 'base' || first.sort === EXN))
  );
}

function isPure(e: Core): boolean {
  if (e.kind === 'operate' && !isPureOperator(e)) return false;
  if ('parts' in e || e.kind === 'project') return children(e).every(isPure);
  return ['variable', 'integer', 'boolean', 'opaque', 'fun'].includes(e.kind);
}

function alwaysFails(root: Core): boolean {
  let e = root;
  while (e.kind === 'tick' || e.kind === 'let') e = e.body;
  return isFailure(e);
}

const isPlainVariable = (value: Value): value is Of<'variable'> =>
  value.kind === 'variable' && !value.hints && !value.typeArguments?.length;

export class Flattening {
  private statements: Statement[] = [];
  /** The fields of the records that have been built or taken apart in the blocks around this point. */
  private readonly fields = new Map<string, Core[]>();
  private copied = 0;
  private typeNames = 0;
  private isHandled = false;

  /** With `mayCopy` false, the blocks are wanted only to see what the code does. */
  constructor(
    private readonly names: Names,
    private readonly copying: Copying,
    private readonly mayCopy: boolean,
  ) {}

  definition(definition: Definition): Procedure {
    const { name, body, typeParameters, signature } = definition;
    const scope = new Scope();
    const notes = { at: body.at, binding: { typeParameters, signature: signature?.type } };
    if (body.kind === 'fun' && !body.isLazy && !body.hints)
      return { ...this.procedure(body, scope), name, notes, definition };
    return { name, parameters: [], body: this.block(body, scope), notes, definition };
  }

  private fresh(wish: string | undefined, sort: Type): Named {
    return { name: this.names.fresh(!wish || /^_\d*$/.test(wish) ? MADE_UP : wish), sort };
  }

  private declare(name: string, sort: Type, scope: Scope, at: Span): Named {
    const named = this.fresh(name, sort);
    scope.set(name, variableOf(named, at));
    return named;
  }

  private emit<S extends Statement & Named>(statement: S): Core {
    this.statements.push(statement);
    return variableOf(statement, statement.at);
  }

  private block(e: Core, scope: Scope): Block {
    const outer = this.statements;
    const statements: Statement[] = [];
    this.statements = statements;
    const known = this.fields.size;
    const result = this.pure(e, scope);
    for (const name of known < this.fields.size ? [...this.fields.keys()].slice(known) : []) this.fields.delete(name);
    this.statements = outer;
    return { statements, result };
  }

  private hints(hints: Hint[] | undefined, scope: Scope): Hint[] | undefined {
    return hints?.map((hint) =>
      'type' in hint ? { ...hint, type: scope.claim(hint.type) } : { ...hint, term: scope.claim(hint.term) },
    );
  }

  /** The scope of what a `let` binds, and its notes. Each copy generalises variables of its own. */
  private generalising({ binding }: Core, outer: Scope): [Scope, Core['binding']] {
    if (!binding) return [outer, undefined];
    const typeParameters = binding.typeParameters.map(({ label }) => parameter(`${label}_${++this.typeNames}`));
    const scope = typeParameters.length > 0 ? outer.child(binding.typeParameters, typeParameters) : outer;
    return [scope, { typeParameters, ...(binding.signature && { signature: scope.claim(binding.signature) }) }];
  }

  /** `isKept` leaves out parameters to which `outer` has given values already. */
  private procedure(fun: Fun, outer: Scope, isKept?: boolean[]): Procedure {
    const [scope, spine] = [outer.child(), spineOf(fun)];
    const at = scope.site ?? fun.at;
    const parameters = spine.flatMap(({ name, sort }, i) =>
      isKept?.[i] === false ? [] : [this.declare(name, scope.sort(sort.types[0]), scope, at)],
    );
    const { loop, isLazy } = fun;
    return { parameters, body: this.block((spine.at(-1) as Fun).body, scope), notes: { at, loop, isLazy } };
  }

  private procedures(bindings: { name: string; bound: Core }[], recursive: boolean, scope: Scope, at: Span): void {
    const names = bindings.map(({ name, bound }) => this.fresh(name, scope.sort(bound.sort)));
    for (const [i, { name, bound }] of bindings.entries()) {
      scope.set(name, variableOf(names[i], at));
      const typeParameters = bound.binding?.typeParameters ?? [];
      if (!bound.hints)
        this.copying.sources.set(names[i].name, {
          name,
          fun: bound as Fun,
          typeParameters,
          scope,
          groupSize: recursive ? bindings.length : 0,
        });
    }
    const members = bindings.map(({ bound }, i): Procedure => {
      const [inner, binding] = this.generalising(bound, scope);
      const member = this.procedure(bound as Fun, inner);
      return {
        ...member,
        name: names[i].name,
        notes: { ...member.notes, binding, hints: this.hints(bound.hints, inner) },
      };
    });
    this.statements.push({ kind: 'procedures', recursive, members, at });
  }

  /** A variable, or a function that waits, with the value of `value`. */
  private held(value: Value, wish?: string): Value {
    if (value.kind === 'waiting' || isPlainVariable(value)) return value;
    const named = this.fresh(wish, value.sort);
    if (value.kind === 'construct' && value.parts.every(isPlainVariable) && !value.hints)
      this.fields.set(named.name, value.parts);
    return this.emit({ kind: 'value', ...named, value, at: value.at });
  }

  private bind({ name, bound }: Of<'let'>, scope: Scope, at: Span): void {
    if (bound.kind === 'fun' && !bound.isLazy && !bound.hints && name !== '_') {
      this.procedures([{ name, bound }], false, scope, at);
      return;
    }
    const [inner, binding] = this.generalising(bound, scope);
    if (binding?.signature || binding?.typeParameters.length) {
      const value = this.pure(bound, inner);
      scope.set(name, this.emit({ kind: 'value', ...this.fresh(name, value.sort), value, binding, at }));
      return;
    }
    const value = this.value(bound, scope, name);
    if (name !== '_') scope.set(name, this.held(value, name));
    else if (value.kind !== 'waiting' && value.hints) this.held(value);
  }

  private pure(e: Core, scope: Scope): Core {
    return this.settled(this.value(e, scope));
  }

  /** Makes the code of a function that waits. */
  private settled(value: Value): Core {
    if (value.kind !== 'waiting') return value;
    const { head, operands, at } = value;
    if (operands.length > 0) return this.emitCall(this.settled({ ...value, operands: [] }), operands, [], at);
    if (head.kind !== 'code') return head;
    const closure: Core = {
      ...head.fun,
      hints: undefined,
      steps: undefined,
      binding: undefined,
      sort: head.scope.sort(head.fun.sort),
      at: head.scope.site ?? head.fun.at,
    };
    closures.set(closure, this.procedure(head.fun, head.scope));
    return closure;
  }

  /** Adds the statements that evaluate `start`. The last of them is named after `wish`. */
  private value(start: Core, scope: Scope, wish?: string): Value {
    let e = start;
    for (; !e.hints; e = e.body) {
      const at = scope.site ?? e.at;
      const steps = e.steps?.map((each) => ({ ...each, all: mapSteps(each.all, (node) => scope.claim(node)) }));
      if (steps) this.statements.push({ kind: 'steps', steps, at });
      if (e.kind !== 'tick' && e.kind !== 'let' && e.kind !== 'fix') break;
      if (e.kind === 'tick') this.statements.push({ kind: 'tick', amount: e.amount, at });
      else if (e.kind === 'let') this.bind(e, scope, at);
      else this.procedures(e.bindings, true, scope, at);
    }
    const site = { at: scope.site ?? e.at, sort: scope.sort(e.sort) };
    if (e.hints) {
      const inner = this.pure({ ...e, hints: undefined }, scope);
      return Object.assign(inner.kind === 'fun' ? inner : { ...inner }, {
        hints: [...(inner.hints ?? []), ...(this.hints(e.hints, scope) ?? [])],
      });
    }
    const parts = (): Core[] => children(e).map((part) => this.pure(part, scope));
    switch (e.kind) {
      case 'variable': {
        const known = (scope.get(e.name) ?? e) as Value;
        if (known.kind !== 'variable') return known;
        const typeArguments = e.typeArguments?.map((type) => scope.sort(type));
        return { kind: 'variable', name: known.name, ...site, ...(typeArguments && { typeArguments }) };
      }
      case 'fun': {
        const waiting: Waiting = { kind: 'waiting', head: { kind: 'code', fun: e, scope }, operands: [], at: site.at };
        // All its forcings share one evaluation, so it must stay one closure.
        return e.isLazy ? this.settled(waiting) : waiting;
      }
      case 'tuple':
        return { kind: 'tuple', parts: parts(), ...site };
      case 'construct':
        return { kind: 'construct', tag: e.tag, parts: parts(), ...site };
      case 'project':
        return { kind: 'project', index: e.index, tuple: parts()[0], ...site };
      case 'operate': {
        const [{ operator }, operands] = [e, parts()];
        if (isPureOperator({ ...e, parts: operands })) return { kind: 'operate', operator, parts: operands, ...site };
        return this.emit({ kind: 'operate', ...this.fresh(wish, site.sort), operator, operands, at: site.at });
      }
      case 'fail':
        return this.emit({ kind: 'fail', ...this.fresh(wish, site.sort), message: e.message, at: site.at });
      case 'apply':
        return this.application(e, scope, wish);
      case 'if':
      case 'match':
        return this.fork(e, scope, wish);
      case 'try':
        return this.handled(e, scope, wish);
      default:
        return { ...e, binding: undefined, steps: undefined, ...site };
    }
  }

  private fork(e: Of<'if' | 'match'>, scope: Scope, wish: string | undefined): Value {
    const at = scope.site ?? e.at;
    const [tested, ...bodies] = children(e);
    const test = this.pure(tested, scope);
    const record = e.kind === 'match' && bodies.length === 1 && isPlainVariable(test) ? test.name : undefined;
    const known = record && this.fields.get(record);
    if (known && e.kind === 'match') {
      for (const [i, name] of e.branches[0].names.entries()) scope.set(name, known[i]);
      return this.value(bodies[0], scope, wish);
    }
    const returning = bodies.filter((body) => !alwaysFails(body));
    const branchAt = (index: number, withBlock: boolean): Branch => {
      const { tag, names = [] } = e.kind === 'match' ? e.branches[index] : {};
      const fields = tag
        ? fieldTypes(tag, test.sort).map((type, i) => this.declare(names[i], erase(type), scope, at))
        : [];
      return { tag, fields, block: withBlock ? this.block(bodies[index], scope) : undefined };
    };
    // Branches may repeat a name, so the one that goes on is the last to bind its own.
    const only = returning.length === 1 ? bodies.indexOf(returning[0]) : -1;
    const branches = bodies
      .map((_, i) => (i === only ? undefined : branchAt(i, true)))
      .map((each, i) => each ?? branchAt(i, false));
    const named = this.fresh(only < 0 ? wish : undefined, scope.sort(e.sort));
    const result = this.emit({ kind: 'fork', ...named, test, branches, isDefault: e.isDefault, at });
    if (record && only >= 0)
      this.fields.set(
        record,
        branches[0].fields.map((field) => variableOf(field, at)),
      );
    return only < 0 ? result : this.value(bodies[only], scope, wish);
  }

  private handled(e: Of<'try'>, scope: Scope, wish: string | undefined): Value {
    const [at, wasHandled] = [scope.site ?? e.at, this.isHandled];
    this.isHandled = true;
    const attempt = this.block(e.attempt, scope);
    this.isHandled = wasHandled;
    const [value, returned] = [
      this.declare(e.name, scope.sort(e.attempt.sort), scope, at),
      this.block(e.returned, scope),
    ];
    const [caught, handler] = [this.declare(e.caught, EXN, scope, at), this.block(e.handler, scope)];
    return this.emit({
      kind: 'try',
      ...this.fresh(wish, scope.sort(e.sort)),
      attempt,
      value,
      returned,
      caught,
      handler,
      at,
    });
  }

  private arityOf(value: Value): number {
    const { head, operands } = value.kind === 'waiting' ? value : { head: value, operands: [] };
    const fun =
      head.kind === 'code' ? head.fun : head.kind === 'variable' ? this.copying.sources.get(head.name)?.fun : undefined;
    return fun ? spineOf(fun).length - operands.length : 0;
  }

  private application(e: Of<'apply'>, scope: Scope, wish: string | undefined): Value {
    const at = scope.site ?? e.at;
    if (e.isForcing) {
      const [callee, unit] = children(e).map((part) => this.pure(part, scope));
      return this.emit({
        kind: 'call',
        ...this.fresh(wish, scope.sort(e.sort)),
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
        spine.map(({ argument }) => this.value(argument, scope)),
        at,
        wish,
      );
    let callee = this.value(head, scope);
    let given: Of<'apply'>[] = [];
    let operands: Value[] = [];
    const flush = (name?: string): Value => {
      const hints = given.map((each) => this.hints(each.hints, scope));
      const isPlain = !hints.some(Boolean) && !(callee.kind !== 'waiting' && callee.hints);
      return isPlain
        ? this.call(callee, operands, at, name)
        : this.emitCall(this.settled(callee), operands, hints, at, name);
    };
    for (const node of spine) {
      // What has its arguments runs before the next one is evaluated.
      if (operands.length > 0 && operands.length >= this.arityOf(callee) && !isPure(node.argument)) {
        const { hints } = given.at(-1) as Core;
        callee = flush();
        if (hints) callee = { ...this.settled(callee), hints: this.hints(hints, scope) };
        [given, operands] = [[], []];
      }
      given.push(node);
      operands.push(this.value(node.argument, scope));
    }
    return flush(wish);
  }

  private emitCall(callee: Core, given: Value[], hints: (Hint[] | undefined)[], at: Span, wish?: string): Core {
    // A cell inside an operand is found again from that operand's name.
    const operands = given
      .map((value) => this.settled(value))
      .map((each) => (each.kind !== 'fun' && reaches([each.sort], isCell) ? (this.held(each) as Core) : each));
    const sort = operands.reduce((type) => type.types[1], callee.sort);
    return this.emit({ kind: 'call', ...this.fresh(wish, sort), callee, operands, hints: hints.slice(0, -1), at });
  }

  private call(callee: Value, given: Value[], at: Span, wish?: string): Value {
    const { head, operands: earlier } = callee.kind === 'waiting' ? callee : { head: callee, operands: [] };
    const operands = [...earlier, ...given];
    if (given.length < this.arityOf(callee))
      return { kind: 'waiting', head, operands: operands.map((each) => this.held(each)), at };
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
      this.copying.isWanted(source, head.sort, operands, this.isHandled)
    ) {
      const site = source.fun.at.file === at.file ? source.scope.site : at;
      const scope = source.scope.child(source.typeParameters, head.typeArguments ?? [], site);
      if (source.groupSize === 0) return this.entered(source.fun, scope, operands, at, wish);
      const isKept = varyingParameters(source);
      if (isKept) return this.callCopy(this.recursiveCopy(source, scope, isKept, operands, at), operands, at, wish);
    }
    return this.emitCall(this.settled({ kind: 'waiting', head, operands: [], at }), operands, [], at, wish);
  }

  /** The body of `fun`, in place of a call. */
  private entered(fun: Fun, scope: Scope, operands: Value[], at: Span, wish: string | undefined): Value {
    const spine = spineOf(fun);
    this.copied += this.copying.traitsOf(fun, scope).size;
    for (const [i, { name }] of spine.entries()) scope.set(name, this.held(operands[i], name));
    const rest = operands.slice(spine.length);
    const result = this.value((spine.at(-1) as Fun).body, scope, rest.length === 0 ? wish : undefined);
    return rest.length === 0 ? result : this.call(result, rest, at, wish);
  }

  /** Defines a copy of `source` that has only the parameters which its recursion changes. */
  private recursiveCopy(source: Source, scope: Scope, isKept: boolean[], operands: Value[], at: Span): Copy {
    const spine = spineOf(source.fun);
    this.copied += this.copying.traitsOf(source.fun, scope).size;
    for (const [i, { name }] of spine.entries()) if (!isKept[i]) scope.set(name, this.held(operands[i], name));
    const sort = spine.reduceRight(
      (rest, { sort }, i) => (isKept[i] ? plainArrow(sort.types[0], rest) : rest),
      (spine.at(-1) as Fun).body.sort,
    );
    const named = this.fresh(/[a-z]\w*$/.exec(source.name)?.[0] ?? 'copy', scope.sort(sort));
    const copy: Copy = { kind: 'copy', callee: variableOf(named, at), isKept };
    scope.set(source.name, copy);
    const members = [{ ...this.procedure(source.fun, scope, isKept), name: named.name }];
    this.statements.push({ kind: 'procedures', recursive: true, members, at });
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
