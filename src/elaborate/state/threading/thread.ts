import type { Type } from '../../../kernel/terms/node.js';
import { EXN, plainArrow, UNIT } from '../../../kernel/terms/types.js';
import type { Span } from '../../../syntax/diagnostic.js';
import type { Core } from '../../core.js';
import { letPrefix, type Prefix, prefixed } from '../../lower/expressions.js';
import { Builder } from '../../walks/build.js';
import type { Naming } from '../aliases/naming.js';
import type { Place } from '../aliases/places.js';
import {
  type Block,
  closures,
  continuesInside,
  isDirectCall,
  isLast,
  type Named,
  neverReturns,
  type Of,
  type Procedure,
  type Statement,
  variableOf,
} from '../blocks/blocks.js';
import { mayBeOne, NOTHING_PASSED, type Passing, type Plan, passesAnything } from '../passing/plan.js';
import { accessTo } from './accesses.js';
import { Cache, type Cells } from './cache.js';
import { byOutcome, type Exit, Parcel } from './exits.js';
import { Forks } from './forks.js';
import { signatureWithContents } from './signatures.js';

/**
 * Turns blocks back into the core language, with the contents of followed cells as values:
 *
 *     let i = ref 0 in while !i < n do incr i done; !i
 *     let i = ref 0 in let rec loop () i'2 = if i'2 < n then (let i'3 = i'2 + 1 in i := i'3; loop () i'3) else i'2 in loop () 0
 */

/** Where the translation of a block has got to. */
export interface Point {
  owner: Procedure;
  cache: Cache;
  exit: Exit;
  prefixes: Prefix[];
  /** The position of the statement that comes next. */
  next: number;
}

/** What all the procedures of one definition are translated with. */
export interface Setting {
  cells: Cells;
  naming: Naming;
  /** How often statements and claims use each name, and the names that claims use. */
  used: ReadonlyMap<string, number>;
  claimed: ReadonlySet<string>;
  /** For a top-level function that takes contents, the name of its version that takes none. */
  plainNames: ReadonlyMap<string, string>;
  /** Whether this is that version. */
  isPlain: boolean;
}

export class Threading {
  /** Whether the result differs from the source in more than its layout. */
  hasChanged = false;
  /** The types of the definition's claims in other senses, if it now takes or returns more. */
  moreTypes: Type[] = [];
  readonly cells: Cells;
  readonly naming: Naming;
  readonly plan: Plan;
  /** Like `Cells.replaced`, for the variables that are bound all the same, since the user named them. */
  readonly sameAs = new Map<string, Core>();
  private readonly forks = new Forks(this);

  constructor(readonly setting: Setting) {
    ({ cells: this.cells, naming: this.naming } = setting);
    this.plan = this.cells.plan;
  }

  private passingOf(procedure: Procedure): Passing {
    return this.setting.isPlain && this.naming.group.includes(procedure) ? NOTHING_PASSED : this.plan.of(procedure);
  }

  exitOf(parcel: Parcel): Exit {
    return parcel.exit((whole, cell) => this.naming.part(whole, cell.steps));
  }

  /** The `fun`, with the signature that it then has in its `binding`. */
  procedure(procedure: Procedure, outer?: Cache): Core {
    const { given, returned, made, captured, distinct, catches } = this.passingOf(procedure);
    const { at, binding, ...notes } = procedure.notes;
    const cache = outer?.only(captured) ?? new Cache(this.cells);
    const contents = given.map((place): Named => ({ name: this.cells.nameFor(place), sort: this.cells.sortOf(place) }));
    for (const [i, place] of given.entries()) cache.set(place, variableOf(contents[i], at));
    // A statement cannot say that two cells differ, so the name of a parameter does.
    const promises = distinct.map(
      (pair): Named => ({
        name: this.cells.names.fresh(
          `${pair.map((each) => this.cells.describe(each)).join('_is_not_')}`.replace(/\W/g, '_'),
        ),
        sort: UNIT,
      }),
    );
    const parcel = new Parcel(this.cells, procedure.body.result.sort, returned, catches, made);
    const body = this.block(procedure.body, procedure, cache, this.exitOf(parcel));
    const added = [...promises, ...contents];
    const updates = returned.map((place, i) => ({
      name: contents[given.indexOf(place)].name,
      index: parcel.width > 1 ? i + Number(parcel.head !== undefined) : undefined,
    }));
    const fun = new Builder(at).fun([...procedure.parameters, ...added], body);
    if (procedure.parameters.length === 0) return fun;
    const stated = this.setting.isPlain && procedure.definition ? undefined : this.plan.stated.get(procedure);
    const signature =
      stated && added.length + made.length > 0
        ? signatureWithContents(this.cells, stated, given, added, parcel, at)
        : binding?.signature;
    if (stated?.more.length && added.length + made.length > 0)
      this.moreTypes = stated.more.map((spine) =>
        signatureWithContents(this.cells, { ...stated, spine }, given, added, parcel, at),
      );
    return Object.assign(
      fun,
      notes,
      binding && { binding: { ...binding, signature } },
      updates.length > 0 && { updates },
    );
  }

  pure(e: Core): Core {
    if (e.kind === 'fun') return { ...this.procedure(closures.get(e) as Procedure), hints: e.hints };
    if (e.kind === 'project') return { ...e, tuple: this.pure(e.tuple) };
    if (e.kind !== 'variable') return 'parts' in e ? { ...e, parts: e.parts.map((part) => this.pure(part)) } : { ...e };
    const [value, plainName] = [this.cells.replaced.get(e.name), this.setting.plainNames.get(e.name)];
    this.hasChanged ||= plainName !== undefined;
    return value ? { ...value, at: e.at, hints: e.hints ?? value.hints } : { ...e, name: plainName ?? e.name };
  }

  /** Code may be translated more than once, and a name that was replaced the first time may be bound the next. */
  unbind(variables: readonly Named[]): void {
    for (const { name } of variables) for (const table of [this.cells.replaced, this.sameAs]) table.delete(name);
  }

  bind(named: Named, value: Core, { prefixes }: Point): void {
    const { name } = named;
    this.unbind([named]);
    if (value.kind === 'variable' && value.name === name) return;
    const isAtom =
      ['variable', 'integer', 'boolean'].includes(value.kind) || (value.kind === 'tuple' && value.parts.length === 0);
    const { used, claimed } = this.setting;
    if (isAtom) this.sameAs.set(name, value);
    if (
      isAtom &&
      !value.hints &&
      !value.typeArguments?.length &&
      !claimed.has(name) &&
      (name.startsWith('_') || !used.has(name))
    )
      this.cells.replaced.set(name, value);
    else prefixes.push(letPrefix(used.has(name) ? name : '_', value, value.at));
  }

  block(block: Block, owner: Procedure, cache: Cache, exit: Exit, start = 0): Core {
    const point: Point = { owner, cache, exit, prefixes: [], next: start };
    const { statements, result } = block;
    while (point.next < statements.length) {
      const end = this.statement(block, point.next++, point);
      if (end) return prefixed(point.prefixes, end);
    }
    return prefixed(point.prefixes, exit.finish(this.pure(result), cache, this.naming.of(result)));
  }

  /** Adds the statement at `index` to `point`. If that settles the rest of the block too, it gives the code for both. */
  private statement(block: Block, index: number, point: Point): Core | undefined {
    const statement = block.statements[index];
    const { at } = statement;
    const { cache, exit, prefixes } = point;
    const isTail = isLast(block, statement);
    switch (statement.kind) {
      case 'tick':
        prefixes.push((body) => ({ kind: 'tick', amount: statement.amount, body, at, sort: body.sort }));
        return undefined;
      case 'steps':
        prefixes.push((body) => ({ ...body, steps: [...statement.steps, ...(body.steps ?? [])] }));
        return undefined;
      case 'value': {
        const [value, { binding }] = [this.pure(statement.value), statement];
        if (binding) prefixes.push(letPrefix(statement.name, { ...value, binding }, at));
        else this.bind(statement, value, point);
        return undefined;
      }
      case 'fail':
        return { kind: 'fail', message: statement.message, at, sort: exit.sort };
      case 'operate':
        if (neverReturns(statement)) return this.raised(this.pure(statement.operands[0]), cache, exit, at);
        return this.operation(statement, point, isTail);
      case 'procedures':
        this.procedures(statement, point);
        return undefined;
      case 'call':
        return this.call(statement, point, isTail);
      default:
        return statement.kind === 'fork' && continuesInside(statement)
          ? this.forks.guard(statement, point)
          : this.forks.branches(block, index, point);
    }
  }

  private raised(exception: Core, cache: Cache, exit: Exit, at: Span): Core {
    return (
      exit.raise?.(exception, cache) ?? { kind: 'operate', operator: 'raise', parts: [exception], at, sort: exit.sort }
    );
  }

  /** Evaluates `code` for `statement`, which makes `parcel`. It `isBare` if what it raises has yet to be caught. */
  receive(
    statement: Statement & Named,
    code: Core,
    parcel: Parcel,
    point: Point,
    isBare = false,
    named: Named = statement,
  ): void {
    const { cache, exit, prefixes } = point;
    const { at } = statement;
    const { names } = this.cells;
    const footprint = this.plan.footprints.of(statement);
    cache.forget(footprint, at);
    let made = code;
    if (isBare && exit.raise && footprint.mayRaise) {
      const [name, caught] = [names.fresh(), names.fresh()];
      const handler = exit.raise(variableOf({ name: caught, sort: EXN }, at), cache.copy());
      prefixes.push((returned) => ({
        kind: 'try',
        attempt: code,
        name,
        returned,
        caught,
        handler,
        at,
        sort: returned.sort,
      }));
      made = variableOf({ name, sort: code.sort }, at);
    }
    const isValueAlone = parcel.width === 1 && parcel.head && !parcel.catches;
    const head = isValueAlone
      ? made
      : parcel.opened(made, cache, prefixes, parcel.catches ? names.fresh() : statement.name);
    if (!parcel.catches) {
      this.bind(named, head, point);
      return;
    }
    const caught = names.fresh();
    const raised = this.raised(variableOf({ name: caught, sort: EXN }, at), cache.copy(), exit, at);
    this.unbind([statement]);
    prefixes.push((rest) => byOutcome(head, [statement.name, caught], rest, raised, at));
  }

  private operation(statement: Of<'operate'>, point: Point, isTail: boolean): Core | undefined {
    const { cache, prefixes, exit } = point;
    const { operator, at, sort } = statement;
    const own = this.naming.named(statement.name);
    const place = own.root.origin === 'fresh' ? own : statement.operands[0] && this.naming.of(statement.operands[0]);
    const access =
      place && this.plan.isFollowed(place) ? accessTo(this.cells, place, statement, cache, prefixes) : undefined;
    const parts = statement.operands.map((operand) => this.pure(operand));
    this.hasChanged ||= access !== undefined;
    access?.before?.(parts);
    const code: Core = { kind: 'operate', operator, parts, at, sort };
    const parcel = new Parcel(this.cells, sort, [], false);
    if (!access && isTail && exit.parcel?.isLike(parcel)) return code;
    const isReplaced = access && own.root.origin !== 'fresh';
    if (!access?.isSkipped)
      this.receive(statement, code, parcel, point, true, isReplaced ? { name: '_', sort } : statement);
    const value = access?.after(parts);
    if (value) this.bind(statement, value, point);
    return undefined;
  }

  private procedures(statement: Of<'procedures'>, { cache, prefixes }: Point): void {
    const { members, recursive, at } = statement;
    const { unknown, callers, extents } = this.naming;
    const [, end] = extents.get(statement) as number[];
    const isUsed = (member: Procedure): boolean =>
      unknown.has(member) ||
      member.notes.binding?.signature !== undefined ||
      (callers.get(member) ?? []).some((call) => (extents.get(call) as number[])[0] >= end);
    // Each of its calls may have been replaced by a copy.
    if (!members.some(isUsed)) return;
    for (const place of members.flatMap((member) => this.plan.of(member).captured)) cache.get(place, prefixes, at);
    const bindings = members.map((member) => ({ name: member.name as string, bound: this.procedure(member, cache) }));
    prefixes.push(
      recursive
        ? (body) => ({ kind: 'fix', bindings, body, at, sort: body.sort })
        : letPrefix(bindings[0].name, bindings[0].bound, at),
    );
  }

  private call(statement: Of<'call'>, point: Point, isTail: boolean): Core | undefined {
    const { cache, prefixes, exit } = point;
    const { at, hints, isForcing } = statement;
    const { procedure } = this.naming.of(statement.callee);
    const operands = statement.operands.map((operand) => this.pure(operand));
    const isOperand = ({ root }: Place): boolean => root.owner === procedure && root.origin === 'parameter';
    const atCall = (place: Place): Place =>
      isOperand(place)
        ? this.naming.part(this.naming.of(statement.operands[place.root.position as number]), place.steps)
        : place;
    let passing = procedure && isDirectCall(statement, procedure) ? this.passingOf(procedure) : NOTHING_PASSED;
    const same = passing.distinct.map((pair) => pair.map(atCall)).find(([a, b]) => mayBeOne(a, b, this.cells.distinct));
    if (same) {
      passing = NOTHING_PASSED;
      this.cells.lost.set(same[0], {
        name: this.cells.describe(same[0]),
        at,
        sharedAt: same[0].sharedAt,
        isPassedTwice: true,
      });
    }
    const isWorker = passesAnything(passing);
    const contents = passing.given.map((place) => {
      return isOperand(place)
        ? cache.get(atCall(place), prefixes, at, { ...operands[place.root.position as number] }, place.steps)
        : cache.get(place, prefixes, at);
    });
    const build = new Builder(at);
    const all = [...operands, ...passing.distinct.map(() => build.unit), ...contents];
    const result = this.naming.named(statement.name);
    const made = passing.made.map(({ steps }) => this.naming.part(result, steps));
    const returned = passing.returned.map(atCall);
    const parcel = new Parcel(this.cells, statement.sort, returned, passing.catches, made, procedure?.body.result.sort);
    const head = isWorker
      ? { ...statement.callee, sort: all.reduceRight((rest, { sort }) => plainArrow(sort, rest), parcel.sort) }
      : this.pure(statement.callee);
    this.hasChanged ||= isWorker;
    const code = all.reduce(
      (callee, operand, i): Core => ({ ...build.apply(callee, [operand]), hints: hints[i], isForcing }),
      head,
    );
    if (isTail && exit.parcel?.isLike(parcel)) return code;
    this.receive(statement, code, parcel, point, !parcel.catches);
    return undefined;
  }
}
