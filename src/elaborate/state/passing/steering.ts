import { ONE } from '../../../kernel/terms/arithmetic.js';
import { conditional } from '../../../kernel/terms/facts.js';
import { type Node, type Term, traverse } from '../../../kernel/terms/node.js';
import { bound, lambda } from '../../../kernel/terms/terms.js';
import { BOOL, TRUE, ZERO } from '../../../kernel/terms/types.js';
import type { Core } from '../../core.js';
import type { Footprints } from '../aliases/footprints.js';
import type { Naming } from '../aliases/naming.js';
import type { Place } from '../aliases/places.js';
import {
  type Block,
  closures,
  neverReturns,
  type Of,
  type Procedure,
  partsOf,
  type Statement,
  statementsOf,
} from '../blocks/blocks.js';
import type { Stated } from './stated.js';

/**
 * Finds the cells whose contents may steer a cost, by a backward slice from the ticks, the recursions and the claims.
 * Only those are followed, since each makes the search larger. In `while !i < n do sum := !sum + a.(!i); incr i done`
 * that is `i` alone. Nothing rests on this: a cell that is left out is simply read each time.
 */

export const isArray = ({ sort }: Place): boolean => sort.label === 'array';

/** What running a block may do that a cost depends on: spend or write what steers, or only leave early. */
enum Bearing {
  None,
  Leaves,
  Matters,
}

export class Steering {
  readonly cells = new Set<Place>();
  /** For an array whose elements are followed: the function of an element whose total a potential may count. */
  readonly weights = new Map<Place, Term>();
  /** The variables whose values matter, by their places' groups. */
  private readonly variables = new Map<Naming, Set<string>>();
  private readonly mattering = new Set<Procedure>();
  private readonly resultMatters = new Set<Procedure>();
  private readonly groupOf = new Map<Procedure, Naming>();
  private hasChanged = false;
  private naming!: Naming;

  /** Unless it `countsTicks`, every branch costs a little, and only recursion tells. */
  constructor(
    groups: readonly Naming[],
    private readonly footprints: Footprints,
    stated: ReadonlyMap<Procedure, Stated>,
    private readonly countsTicks: boolean,
  ) {
    for (const naming of groups) {
      this.naming = naming;
      this.variables.set(naming, new Set());
      for (const procedure of naming.procedures) this.start(procedure, stated.get(procedure));
    }
    for (let round = 0; this.hasChanged || round < 2; round++) {
      this.hasChanged = false;
      for (const naming of round % 2 ? groups.toReversed() : groups) {
        this.naming = naming;
        for (const procedure of naming.procedures) {
          if (this.block(procedure.body, procedure, this.resultMatters.has(procedure)) === Bearing.Matters)
            this.note(this.mattering, procedure);
        }
      }
    }
  }

  private note<T>(set: Set<T>, item: T): void {
    this.hasChanged ||= !set.has(item);
    set.add(item);
  }

  private get needed(): Set<string> {
    return this.variables.get(this.naming) as Set<string>;
  }

  private start(procedure: Procedure, stated: Stated | undefined): void {
    this.groupOf.set(procedure, this.naming);
    if (procedure.definition?.signature?.fact) this.resultMatters.add(procedure);
    if (!stated) return;
    const { last, nodes } = stated.spine;
    if (last.ensures !== TRUE || last.left !== ZERO) this.resultMatters.add(procedure);
    const noteVariable = (node: Node): boolean => {
      if (node.kind === 'variable') this.needed.add(node.label);
      return !node.ground;
    };
    for (const node of nodes) traverse(node, noteVariable);
    for (const { place, weight } of stated.mentions) {
      const isOfResult = place.root === stated.result.root;
      for (const cell of isOfResult
        ? [this.naming.part(this.naming.of(procedure.body.result), place.steps), place]
        : [place])
        this.follow(cell, weight);
    }
  }

  private follow(place: Place, weight: Term | undefined): void {
    if (isArray(place) && !this.weights.has(place))
      this.weights.set(place, weight ?? lambda(place.sort.types[0], ZERO));
    this.note(this.cells, place);
  }

  private need(root: Core): void {
    for (const e of partsOf(root)) {
      if (e.kind === 'variable') this.note(this.needed, e.name);
      const procedure = e.kind === 'fun' ? closures.get(e) : this.naming.of(e).procedure;
      if (procedure) this.note(this.resultMatters, procedure);
    }
  }

  private block({ statements, result }: Block, owner: Procedure, resultMatters: boolean): Bearing {
    if (resultMatters) this.need(result);
    let bearing = Bearing.None;
    for (const statement of statements.toReversed()) {
      bearing = Math.max(
        bearing,
        this.statement(statement, owner, 'name' in statement && this.needed.has(statement.name)),
      );
    }
    return bearing;
  }

  private statement(statement: Statement, owner: Procedure, isNeeded: boolean): Bearing {
    if (neverReturns(statement)) return Bearing.Leaves;
    switch (statement.kind) {
      case 'tick':
        return this.countsTicks ? Bearing.Matters : Bearing.None;
      case 'value':
        if (isNeeded) this.need(statement.value);
        return Bearing.None;
      case 'operate':
        return this.operation(statement, owner, isNeeded);
      case 'call':
        return this.call(statement, owner, isNeeded);
      case 'fork': {
        const { branches, test } = statement;
        const bearing = Math.max(
          ...branches.map(({ block }) => (block ? this.block(block, owner, isNeeded) : Bearing.None)),
        );
        const decides =
          isNeeded ||
          bearing === Bearing.Matters ||
          (bearing === Bearing.Leaves &&
            owner.notes.loop !== 'for' &&
            (this.mattering.has(owner) || this.resultMatters.has(owner)));
        if (decides || branches.some(({ fields }) => fields.some(({ name }) => this.needed.has(name)))) this.need(test);
        return bearing;
      }
      case 'try': {
        const after = [statement.returned, statement.handler].map((block) => this.block(block, owner, isNeeded));
        return Math.max(...after, this.block(statement.attempt, owner, this.needed.has(statement.value.name)));
      }
      default:
        return Bearing.None;
    }
  }

  private operation({ name, operator, operands }: Of<'operate'>, owner: Procedure, isNeeded: boolean): Bearing {
    const [target] = operands.map((operand) => this.naming.of(operand));
    if (isNeeded && operator === '!') this.follow(target, undefined);
    if (isNeeded && operator === 'Array.get' && !this.cells.has(target)) this.followMarks(target, owner);
    // An index can bound a loop, but a `for` loop has a better bound.
    const isCounted = operator === 'Array.get' && owner.notes.loop === 'for' && !this.cells.has(target);
    const deciding = operator === 'ref' ? [] : operator === 'Array.make' || isCounted ? operands.slice(0, 1) : operands;
    if (isNeeded) for (const operand of deciding) this.need(operand);
    const isWrite = operator === ':=' || operator.endsWith('set');
    if (!this.cells.has(isWrite ? target : this.naming.named(name))) return Bearing.None;
    for (const operand of operands) this.need(operand);
    return isWrite ? Bearing.Matters : Bearing.None;
  }

  /** A search marks what it has visited in an array of booleans. So those count that `reader`, or else all code, has yet to flip. */
  private followMarks(array: Place, reader: Procedure): void {
    if (array.sort.types[0] !== BOOL || array.root.origin !== 'fresh') return;
    const all = this.naming.procedures.flatMap(({ body }) => statementsOf(body));
    const searches = all.some(
      (each) => each.kind === 'procedures' && each.recursive && each.members[0].notes.loop !== 'for',
    );
    const writtenIn = (statements: Statement[]): Core[] =>
      statements.flatMap((each) =>
        each.kind === 'operate' && this.footprints.of(each).writes.has(array) ? [each.operands[2]] : [],
      );
    const writes = [statementsOf(reader.body), all].map(writtenIn).find(({ length }) => length > 0) ?? [];
    const values = new Set(writes.map((value) => (value.kind === 'boolean' ? value.value : undefined)));
    if (!searches || values.size !== 1 || values.has(undefined)) return;
    const [marked, unmarked] = values.has(true) ? [ZERO, ONE] : [ONE, ZERO];
    this.follow(array, lambda(BOOL, conditional(bound(0, BOOL), marked, unmarked)));
  }

  private call(statement: Of<'call'>, owner: Procedure, isNeeded: boolean): Bearing {
    const { callee, operands } = statement;
    const { procedure } = this.naming.of(callee);
    const isFree = procedure?.definition?.foreign?.kind === 'external';
    if (isFree) return Bearing.None;
    const theirs =
      procedure && !procedure.definition?.foreign && this.variables.get(this.groupOf.get(procedure) as Naming);
    if (!theirs) {
      for (const operand of [callee, ...operands]) this.need(operand);
      return Bearing.Matters;
    }
    if (isNeeded) this.note(this.resultMatters, procedure);
    const { parameters } = procedure;
    for (const [i, operand] of operands.entries())
      if (!parameters[i] || operands.length < parameters.length || theirs.has(parameters[i].name)) this.need(operand);
    const { reads, writes } = this.footprints.ofProcedure(procedure);
    for (const place of operands.length < parameters.length ? [] : new Set([...reads, ...writes])) {
      if (place.root.owner !== procedure) continue;
      const given = this.naming.part(this.naming.of(operands[place.root.position as number]), place.steps);
      if (this.cells.has(place)) this.follow(given, this.weights.get(place));
      else if (this.cells.has(given) && writes.has(place) && (!isArray(place) || place.sort === given.sort))
        this.follow(place, this.weights.get(given));
    }
    const recurs = !this.countsTicks && (procedure === owner || this.isOpen(procedure, statement));
    return recurs || operands.length > parameters.length || this.mattering.has(procedure)
      ? Bearing.Matters
      : Bearing.None;
  }

  /** Whether the call lies inside the recursive group that defines `procedure`. */
  private isOpen(procedure: Procedure, call: Statement): boolean {
    const { group, extents, definers } = this.naming;
    const definer = definers.get(procedure);
    return definer
      ? (extents.get(call) as number[])[0] < (extents.get(definer) as number[])[1]
      : group.includes(procedure);
  }
}
