import type { Core } from '../../core.js';
import { type Prefix, prefixed } from '../../lower/expressions.js';
import { Footprint } from '../aliases/footprints.js';
import type { Place } from '../aliases/places.js';
import { type Block, isLast, type Named, type Of, type Procedure, type Statement } from '../blocks/blocks.js';
import type { Cache } from './cache.js';
import { byOutcome, type Exit, Parcel } from './exits.js';
import { branchFor, isShort, testOf } from './shortcuts.js';

import type { Point, Threading } from './thread.js';

/** Threads the contents of cells through branches and handlers, each of which hands on those that it may write. */
export class Forks {
  constructor(private readonly threading: Threading) {}

  /** For a fork or a handler, together with a fork after it that only tests its value. */
  branches(block: Block, index: number, point: Point): Core | undefined {
    const { owner, exit } = point;
    const first = block.statements[index] as Of<'fork' | 'try'>;
    const second =
      first.kind === 'fork' && !this.threading.setting.claimed.has(first.name)
        ? testOf(first, block.statements[index + 1], this.threading.setting.used.get(first.name))
        : undefined;
    const [last, rest] = second ? [second, index + 2] : [first, index + 1];
    const code = (after: Exit): Core => {
      const inner = second ? this.testing(first, second, owner, after) : after;
      return first.kind === 'fork' ? this.fork(first, point, inner) : this.handled(first, point, inner);
    };
    if (isLast(block, last)) return code(exit);
    const footprint = new Footprint()
      .add(this.threading.plan.footprints.of(first))
      .add(this.threading.plan.footprints.of(last));
    const carried = this.carried(footprint, first, last, owner);
    if (carried.length > 0 && isShort(block, rest)) return code(this.continuing(block, rest - 1, point));
    const parcel = new Parcel(this.threading.cells, last.sort, carried, exit.raise !== undefined && footprint.mayRaise);
    const made = code(this.threading.exitOf(parcel));
    point.cache.forget(footprint, first.at);
    this.threading.receive(last, made, parcel, point);
    point.next = rest;
    return undefined;
  }

  /** The cells that `footprint` writes, that have names before `first`, and that are wanted after `last`. */
  private carried(footprint: Footprint, first: Statement, last: Statement, owner: Procedure): Place[] {
    const [[start], [, end]] = [first, last].map((each) => this.threading.naming.extents.get(each) as number[]);
    return this.threading.plan
      .written(footprint, start)
      .filter((place) => this.threading.plan.isLive(owner, place, end));
  }

  /** An exit from `first` that goes on with `second`. */
  private testing(first: Named, second: Of<'fork'>, owner: Procedure, exit: Exit): Exit {
    const finish: Exit['finish'] = (value, cache) => {
      this.threading.cells.replaced.set(first.name, value);
      return this.fork(second, { owner, cache }, exit);
    };
    return { sort: exit.sort, finish, raise: exit.raise };
  }

  /** An exit at which the rest of the block is copied. A loop's next round then knows which branch was taken. */
  private continuing(block: Block, index: number, { owner, exit }: Point): Exit {
    const finish: Exit['finish'] = (value, cache) => {
      const point: Point = { owner, cache, exit, prefixes: [], next: index + 1 };
      this.threading.bind(block.statements[index] as Named, value, point);
      return prefixed(point.prefixes, this.threading.block(block, owner, cache, exit, index + 1));
    };
    return { sort: exit.sort, finish, raise: exit.raise };
  }

  private branching({ test, branches, isDefault, at }: Of<'fork'>, tested: Core, bodies: Core[]): Core {
    const [{ sort }] = bodies;
    if (!branches[0].tag) return { kind: 'if', condition: tested, whenTrue: bodies[0], whenFalse: bodies[1], at, sort };
    const arms = branches.map(({ tag, fields }, i) => ({
      tag: tag as NonNullable<typeof tag>,
      names: fields.map(({ name }) => name),
      body: bodies[i],
    }));
    return { kind: 'match', scrutinee: { ...tested, at: test.at }, branches: arms, isDefault, at, sort };
  }

  guard(statement: Of<'fork'>, { owner, cache, exit, prefixes }: Point): undefined {
    const tested = this.threading.pure(statement.test);
    const failing = statement.branches.map(
      ({ block }) => block && this.threading.block(block, owner, cache.copy(), exit),
    );
    prefixes.push((rest) =>
      this.branching(
        statement,
        tested,
        failing.map((body) => body ?? rest),
      ),
    );
  }

  private fork(statement: Of<'fork'>, { owner, cache }: Pick<Point, 'owner' | 'cache'>, exit: Exit): Core {
    const tested = this.threading.pure(statement.test);
    const { branches } = statement;
    const branch = (index: number): Core =>
      this.threading.block(branches[index].block as Block, owner, cache.copy(), exit);
    const taken = branchFor(
      statement,
      tested,
      (e) => (e.kind === 'variable' && this.threading.sameAs.get(e.name)) || e,
    );
    this.threading.unbind(branches.flatMap(({ fields }) => fields));
    if (taken === undefined)
      return this.branching(
        statement,
        tested,
        branches.map((_, i) => branch(i)),
      );
    const point: Point = { owner, cache, exit, prefixes: [], next: 0 };
    for (const [i, field] of branches[taken].fields.entries())
      this.threading.bind(field, (tested as Core & { kind: 'construct' }).parts[i], point);
    return prefixed(point.prefixes, branch(taken));
  }

  private handled(statement: Of<'try'>, { owner, cache: before }: Point, exit: Exit): Core {
    const { attempt, value, caught, at } = statement;
    const footprint = this.threading.plan.footprints.ofBlock(attempt);
    const last = attempt.statements.at(-1);
    const carried = last ? this.carried(footprint, statement, last, owner) : [];
    const parcel = new Parcel(this.threading.cells, value.sort, carried, carried.length > 0);
    const code = this.threading.block(attempt, owner, before.copy(), this.threading.exitOf(parcel));
    const [cache, prefixes]: [Cache, Prefix[]] = [before.copy(), []];
    cache.forget(footprint, at);
    const outcome = parcel.catches
      ? parcel.opened(code, cache, prefixes, this.threading.cells.names.fresh())
      : undefined;
    const [returned, handler] = [statement.returned, statement.handler].map((block) =>
      this.threading.block(block, owner, cache.copy(), exit),
    );
    if (outcome) return prefixed(prefixes, byOutcome(outcome, [value.name, caught.name], returned, handler, at));
    return {
      kind: 'try',
      attempt: code,
      name: value.name,
      returned,
      caught: caught.name,
      handler,
      at,
      sort: exit.sort,
    };
  }
}
