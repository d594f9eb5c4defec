import type { Constructor, Term, Type } from '../../../kernel/terms/node.js';
import type { Span } from '../../../syntax/diagnostic.js';
import type { Core } from '../../core.js';
import {
  type Block,
  blocksOf,
  closures,
  isDirectCall,
  isLast,
  type Named,
  operandsOf,
  type Procedure,
  partsOf,
  type Statement,
} from '../blocks/blocks.js';
import { fieldName, type Origin, Place, type Step } from './places.js';

/** Gives each variable of a group its place, and notes where a value is handed to code or data that no place follows. */

const ALLOCATIONS = ['ref', 'Array.make', 'Array.of'];
/** These only use the cell that is their first operand. */
const ACCESSES = /^(!|:=|Array\.(unsafe_)?[gs]et)$/;
/** These look at their operands, and keep none. */
const INSPECTIONS = /^([=<>]|compare)/;

export class Naming {
  /** All procedures of the group, each after those inside it. */
  readonly procedures: Procedure[] = [];
  /** Those that are used in some other way than by a call with all their arguments. */
  readonly unknown = new Set<Procedure>();
  /** For each named procedure, the statements that call it. */
  readonly callers = new Map<Procedure, Statement[]>();
  /** The statements whose value is their procedure's. */
  readonly final = new Set<Statement>();
  readonly definers = new Map<Procedure, Statement>();
  /** For each statement: its number, and the first after all that is inside it. */
  readonly extents = new Map<Statement, [start: number, end: number]>();
  readonly escapes: [Place, Span][] = [];
  private readonly places = new Map<string, Place>();
  private readonly ofExpressions = new Map<Core, Place>();
  private order = 0;

  constructor(
    private readonly globals: Map<string, Place>,
    readonly mutableFields: ReadonlyMap<Constructor, boolean[]>,
    readonly group: readonly Procedure[],
  ) {
    for (const member of group) {
      const { name, sort } = member.definition as Named;
      const place = new Place(sort, { origin: 'global', sort, name, order: -1 });
      Object.assign(place, {
        field: 'ref',
        procedure: member.parameters.length > 0 || member.definition?.foreign ? member : undefined,
      });
      globals.set(name, place);
    }
    for (const member of group) {
      this.enter(member);
      const value = this.of(member.body.result);
      if (member.parameters.length === 0) this.named(member.name as string).made = value.made ?? value;
    }
  }

  named(name: string): Place {
    return (this.places.get(name) ?? this.globals.get(name)) as Place;
  }

  part(place: Place, steps: readonly Step[]): Place {
    return steps.reduce((whole, step) => whole.part(step, this.mutableFields), place);
  }

  /** The place of a pure expression of the group. */
  of(e: Core): Place {
    return this.ofExpressions.get(e) as Place;
  }

  /** The place that a claim's path names, from a variable in `roots` or in the group. */
  ofTerm(term: Term, roots: ReadonlyMap<Term, Place>): Place | undefined {
    if (term.kind === 'variable') return roots.get(term) ?? this.named(term.label);
    const whole = term.kind === 'field' || term.kind === 'project' ? this.ofTerm(term.terms[0], roots) : undefined;
    return whole && this.part(whole, [{ tag: term.symbol as Constructor | undefined, index: Number(term.label) }]);
  }

  private nameless(sort: Type, owner: Procedure, at: Span): Place {
    return new Place(sort, { origin: 'other', sort, owner, order: this.order++, at });
  }

  private declare(
    { name, sort }: Named,
    origin: Origin,
    owner: Procedure,
    at: Span,
    field?: string,
    position?: number,
  ): Place {
    const place = new Place(sort, { origin, sort, name, owner, position, order: this.order++, at });
    place.field = field;
    this.places.set(name, place);
    return place;
  }

  private enter(procedure: Procedure): void {
    for (const [i, each] of procedure.parameters.entries())
      this.declare(each, 'parameter', procedure, procedure.notes.at, 'ref', i);
    this.block(procedure.body, procedure, true);
    this.procedures.push(procedure);
  }

  private escape(e: Core): void {
    this.escapes.push([this.of(e), e.at]);
  }

  private visit(root: Core, owner: Procedure, isCallee = false): void {
    for (const e of partsOf(root).reverse()) {
      const place = this.placeOf(e, owner);
      this.ofExpressions.set(e, place);
      if (place.procedure && !(isCallee && e === root && e.kind === 'variable')) this.unknown.add(place.procedure);
    }
  }

  private placeOf(e: Core, owner: Procedure): Place {
    if (e.kind === 'variable') {
      const place = this.named(e.name);
      // A polymorphic value has no one sort for its paths, so what it holds is given up.
      if (!e.typeArguments?.length || place.procedure) return place;
      this.escapes.push([place, e.at]);
    }
    if (e.kind === 'project') return this.part(this.of(e.tuple), [{ index: e.index }]);
    const place = this.nameless(e.sort, owner, e.at);
    if (e.kind === 'fun') {
      place.procedure = closures.get(e) as Procedure;
      if (!this.unknown.has(place.procedure)) this.enter(place.procedure);
    }
    const tag = e.kind === 'construct' ? e.tag : undefined;
    for (const [index, part] of e.kind === 'tuple' || e.kind === 'construct' ? e.parts.entries() : []) {
      const held = this.of(part);
      if (held.root.origin === 'fresh' && tag && this.mutableFields.get(tag)?.[index])
        held.field = fieldName({ tag, index }, this.mutableFields);
      if (tag && tag.datatype.constructors.length > 1) this.escape(part);
      else place.parts.set(index, held);
    }
    return place;
  }

  private notePaths(e: Core, name: string, steps: Step[]): void {
    if (e.kind === 'variable' && e.name.startsWith('_') && steps.length > 0 && !name.startsWith('_'))
      this.of(e).path ??= { name, steps };
    for (const [index, part] of e.kind === 'tuple' || e.kind === 'construct' ? e.parts.entries() : [])
      this.notePaths(part, name, [...steps, { tag: e.kind === 'construct' ? e.tag : undefined, index }]);
  }

  /** If it `isFinal`, the result of `block` is that of `owner`. */
  private block(block: Block, owner: Procedure, isFinal: boolean): void {
    for (const statement of block.statements) {
      const start = this.order++;
      this.statement(statement, owner, isFinal && isLast(block, statement));
      this.extents.set(statement, [start, this.order]);
    }
    const { result } = block;
    this.visit(result, owner);
    for (const place of this.of(result).within) {
      if (isFinal && place.root.origin === 'fresh' && place.root.owner === owner) place.returnedAt = result.at;
      else if (place.parts.size === 0 || place.root.origin === 'parameter') this.escapes.push([place, result.at]);
    }
  }

  private statement(statement: Statement, owner: Procedure, isFinal: boolean): void {
    const { at } = statement;
    if (isFinal) this.final.add(statement);
    const operands = operandsOf(statement);
    for (const [i, operand] of operands.entries()) this.visit(operand, owner, statement.kind === 'call' && i === 0);
    switch (statement.kind) {
      case 'tick':
      case 'steps':
        return;
      case 'procedures':
        for (const member of statement.members)
          this.declare({ name: member.name as string, sort: member.body.result.sort }, 'other', owner, at).procedure =
            member;
        for (const member of statement.members) {
          this.definers.set(member, statement);
          if (member.notes.hints) this.unknown.add(member);
          this.enter(member);
        }
        return;
      case 'value':
        this.places.set(statement.name, this.of(statement.value));
        this.notePaths(statement.value, statement.name, []);
        return;
      case 'operate': {
        const { operator } = statement;
        if (!INSPECTIONS.test(operator))
          for (const kept of operands.slice(Number(ACCESSES.test(operator)))) this.escape(kept);
        this.declare(statement, ALLOCATIONS.includes(operator) ? 'fresh' : 'other', owner, at, 'ref');
        return;
      }
      case 'call': {
        const { procedure } = this.of(statement.callee);
        if (procedure) this.callers.set(procedure, [...(this.callers.get(procedure) ?? []), statement]);
        if (procedure && !isDirectCall(statement, procedure)) this.unknown.add(procedure);
        break;
      }
      case 'fork':
        for (const { tag, fields, block } of statement.branches) {
          for (const [index, field] of fields.entries()) {
            const step = { tag, index };
            if (statement.branches.length === 1)
              this.places.set(field.name, this.part(this.of(statement.test), [step]));
            else this.declare(field, 'other', owner, at, fieldName(step, this.mutableFields));
          }
          if (block) this.block(block, owner, isFinal);
        }
        break;
      case 'try':
        for (const [i, block] of blocksOf(statement).entries()) {
          if (i > 0) this.declare(i === 1 ? statement.value : statement.caught, 'other', owner, at);
          this.block(block, owner, isFinal && i > 0);
        }
    }
    this.declare(statement, 'other', owner, at);
  }
}
