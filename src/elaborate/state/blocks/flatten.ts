import type { Type } from '../../../kernel/terms/node.js';
import { fieldTypes } from '../../../kernel/terms/terms.js';
import { EXN, erase, parameter } from '../../../kernel/terms/types.js';
import type { Span } from '../../../syntax/diagnostic.js';
import { children } from '../../children.js';
import type { Core, Definition, Hint } from '../../core.js';
import { MADE_UP, type Names } from '../../names.js';
import { mapSteps } from '../../proof-steps.js';
import { type Block, type Branch, closures, type Named, type Procedure, type Statement, variableOf } from './blocks.js';
import { Calls } from './calls.js';
import type { Copying } from './copying.js';
import { alwaysFails, isPureOperator, type Of } from './purity.js';
import { type Fun, Scope, spineOf, type Value, type Waiting } from './sources.js';

/**
 * Turns a definition into blocks, and copies some callees into it on the way (see copying.ts). No tick is added, lost or
 * moved past another effect:
 *
 *     List.iter (fun x -> r := x) xs       becomes       let rec iter l = match l with … x :: rest -> r := x; iter rest in iter xs
 */

const isPlainVariable = (value: Value): value is Of<'variable'> =>
  value.kind === 'variable' && !value.hints && !value.typeArguments?.length;

export class Flattening {
  statements: Statement[] = [];
  /** The fields of the records that have been built or taken apart in the blocks around this point. */
  private readonly fields = new Map<string, Core[]>();
  private readonly calls: Calls;
  private typeNames = 0;
  isHandled = false;

  /** With `mayCopy` false, the blocks are wanted only to see what the code does. */
  constructor(
    private readonly names: Names,
    private readonly copying: Copying,
    mayCopy: boolean,
  ) {
    this.calls = new Calls(this, copying, mayCopy);
  }

  definition(definition: Definition): Procedure {
    const { name, body, typeParameters, signature } = definition;
    const scope = new Scope();
    const notes = { at: body.at, binding: { typeParameters, signature: signature?.type } };
    if (body.kind === 'fun' && !body.isLazy && !body.hints)
      return { ...this.procedure(body, scope), name, notes, definition };
    return { name, parameters: [], body: this.block(body, scope), notes, definition };
  }

  fresh(wish: string | undefined, sort: Type): Named {
    return { name: this.names.fresh(!wish || /^_\d*$/.test(wish) ? MADE_UP : wish), sort };
  }

  private declare(name: string, sort: Type, scope: Scope, at: Span): Named {
    const named = this.fresh(name, sort);
    scope.set(name, variableOf(named, at));
    return named;
  }

  emit<S extends Statement & Named>(statement: S): Core {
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

  hints(hints: Hint[] | undefined, scope: Scope): Hint[] | undefined {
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
  procedure(fun: Fun, outer: Scope, isKept?: boolean[]): Procedure {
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
  held(value: Value, wish?: string): Value {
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

  pure(e: Core, scope: Scope): Core {
    return this.settled(this.value(e, scope));
  }

  /** Makes the code of a function that waits. */
  settled(value: Value): Core {
    if (value.kind !== 'waiting') return value;
    const { head, operands, at } = value;
    if (operands.length > 0) return this.calls.emitCall(this.settled({ ...value, operands: [] }), operands, [], at);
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
  value(start: Core, scope: Scope, wish?: string): Value {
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
        return this.calls.application(e, scope, wish);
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
}
