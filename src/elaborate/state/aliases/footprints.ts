import { EFFECTS } from '../../../kernel/terms/operators.js';
import type { Span } from '../../../syntax/diagnostic.js';
import { WRITES } from '../../lower/order.js';
import { type Block, blocksOf, type Of, type Procedure, type Statement } from '../blocks/blocks.js';
import type { Naming } from './naming.js';
import { Place } from './places.js';

/**
 * What code may do to cells, in terms of places (mod/ref analysis). A procedure's footprint speaks of its parameters and
 * of the variables around it, and a call puts its operands in. A fresh cell stays owned unless it escapes: it is stored,
 * given to unknown code, or written by a closure that unknown code may call.
 */

const READS = new Set(['!', 'Array.get', 'Array.unsafe_get']);
/** Only polymorphic recursion makes ever longer paths. */
const LONGEST_PATH = 8;

export class Footprint {
  readonly reads = new Set<Place>();
  readonly writes = new Set<Place>();
  /** The function values that it calls without knowing them, each with the most operands that it gives at once. */
  readonly calls = new Map<Place, number>();
  /** Whether it runs code that nothing names. */
  isUnknown = false;
  mayRaise = false;

  add(other: Footprint): this {
    for (const place of other.reads) this.reads.add(place);
    for (const place of other.writes) this.writes.add(place);
    for (const [place, count] of other.calls) this.call(place, count);
    this.isUnknown ||= other.isUnknown;
    this.mayRaise ||= other.mayRaise;
    return this;
  }

  call(place: Place, count: number): void {
    this.calls.set(place, Math.max(count, this.calls.get(place) ?? 0));
  }

  /** Whether it may write any cell that has a second name. */
  get writesAnything(): boolean {
    return this.isUnknown || this.calls.size > 0;
  }

  /** It only grows, so this tells whether it has changed. */
  get size(): number {
    const counts = [...this.calls.values()].reduce((a, b) => a + b, 0);
    return this.reads.size + this.writes.size + counts + Number(this.isUnknown) + Number(this.mayRaise);
  }
}

/** The footprints of all procedures so far. Groups are added in the program's order. */
export class Footprints {
  private readonly ofProcedures = new Map<Procedure, Footprint>();
  private readonly escaping = new Map<Procedure, Set<Place>>();
  private readonly strays = new Map<string, Place>();
  private readonly ofStatements = new Map<Statement, Footprint>();
  private hasChanged = false;

  ofProcedure(procedure: Procedure): Footprint {
    const known = this.ofProcedures.get(procedure) ?? new Footprint();
    this.ofProcedures.set(procedure, known);
    return known;
  }

  of(statement: Statement): Footprint {
    return this.ofStatements.get(statement) as Footprint;
  }

  ofBlock({ statements }: Block): Footprint {
    return statements.reduce((all, statement) => all.add(this.of(statement)), new Footprint());
  }

  analyse(naming: Naming): void {
    for (const [place, at] of naming.escapes) this.escape(place, at);
    do {
      this.hasChanged = false;
      for (const procedure of naming.procedures) this.update(naming, procedure);
    } while (this.hasChanged);
  }

  private escape(whole: Place, at: Span): void {
    for (const place of whole.within) {
      const { origin, owner } = place.root;
      if (origin === 'fresh') place.sharedAt ??= at;
      if (origin !== 'parameter' || !owner) continue;
      const escaping = this.escaping.get(owner) ?? new Set();
      this.hasChanged ||= !escaping.has(place);
      this.escaping.set(owner, escaping.add(place));
    }
  }

  private stray({ sort, field }: Place): Place {
    const key = `${sort.id} ${field}`;
    const stray =
      this.strays.get(key) ?? Object.assign(new Place(sort, { origin: 'stray', sort, order: Infinity }), { field });
    this.strays.set(key, stray);
    return stray;
  }

  private update(naming: Naming, procedure: Procedure): void {
    const [inside, outside] = [this.walk(naming, procedure.body), this.ofProcedure(procedure)];
    const { size } = outside;
    const isOwn = ({ root }: Place): boolean => root.owner === procedure && root.origin !== 'parameter';
    for (const place of inside.reads) if (!isOwn(place)) outside.reads.add(place);
    for (const place of inside.writes) {
      // No caller has a name yet for a cell that this call makes.
      if (!isOwn(place)) outside.writes.add(place);
      else if (place.root.origin !== 'fresh') outside.writes.add(this.stray(place));
    }
    for (const [place, count] of inside.calls) {
      if (place.root.origin === 'parameter') outside.call(place, count);
      else outside.isUnknown = true;
    }
    outside.isUnknown ||= inside.isUnknown;
    outside.mayRaise ||= inside.mayRaise;
    this.hasChanged ||= outside.size > size;
    if (!naming.unknown.has(procedure)) return;
    for (const place of outside.reads) place.isCaptured = true;
    for (const place of outside.writes) if (place.root.owner !== procedure) this.escape(place, procedure.notes.at);
  }

  private walk(naming: Naming, block: Block): Footprint {
    for (const statement of block.statements) {
      const footprint = new Footprint();
      if (statement.kind === 'operate') {
        const { operator, operands } = statement;
        if (READS.has(operator)) footprint.reads.add(naming.of(operands[0]));
        if (WRITES.has(operator)) footprint.writes.add(naming.of(operands[0]));
        footprint.mayRaise = !EFFECTS.get(operator)?.isTotal;
      } else if (statement.kind === 'call') this.call(naming, statement, footprint);
      for (const inner of blocksOf(statement)) footprint.add(this.walk(naming, inner));
      this.ofStatements.set(statement, footprint);
    }
    return this.ofBlock(block);
  }

  private call(naming: Naming, { callee, operands, at }: Of<'call'>, footprint: Footprint): void {
    const [target, given] = [naming.of(callee), operands.map((operand) => naming.of(operand))];
    const { procedure } = target;
    const isLibrary = procedure?.definition?.foreign && procedure.definition.at.file.startsWith('<prelude>');
    // The library's models raise less often than OCaml does.
    footprint.mayRaise ||= !procedure || procedure.definition !== undefined;
    if (isLibrary) return;
    const arity =
      procedure && !procedure.definition?.foreign && given.length >= procedure.parameters.length
        ? procedure.parameters.length
        : 0;
    for (const operand of given.slice(arity)) this.escape(operand, at);
    for (const operand of given) for (const place of operand.within) place.isPassed = true;
    this.run(naming, target, given.length, arity > 0 ? given : undefined, footprint, at, new Set());
  }

  /** Adds what `target` does when it is given `count` operands. If those are not `given`, they have all escaped. */
  private run(
    naming: Naming,
    target: Place,
    count: number,
    given: Place[] | undefined,
    into: Footprint,
    at: Span,
    running: Set<Procedure>,
  ): void {
    const { procedure } = target;
    if (!procedure) {
      into.call(target, count);
      return;
    }
    if (procedure.definition?.foreign || running.has(procedure) || count > procedure.parameters.length) {
      into.isUnknown = true;
      into.mayRaise = true;
    }
    if (procedure.definition?.foreign || running.has(procedure) || count < procedure.parameters.length) return;
    const atCall = (place: Place): Place | undefined => {
      const { origin, owner, position = 0 } = place.root;
      if (origin !== 'parameter' || owner !== procedure) return place;
      const operand = given?.[position];
      if (operand && operand.steps.length + place.steps.length <= LONGEST_PATH)
        return naming.part(operand, place.steps);
      if (operand) this.escape(operand, at);
      return undefined;
    };
    const { reads, writes, calls, isUnknown, mayRaise } = this.ofProcedure(procedure);
    for (const place of [...reads].flatMap((each) => atCall(each) ?? [])) into.reads.add(place);
    for (const place of [...writes]) into.writes.add(atCall(place) ?? this.stray(place));
    for (const place of [...(this.escaping.get(procedure) ?? [])].flatMap((each) => atCall(each) ?? []))
      this.escape(place, at);
    into.isUnknown ||= isUnknown;
    into.mayRaise ||= mayRaise;
    for (const [place, operands] of [...calls]) {
      const callee = atCall(place);
      if (callee) this.run(naming, callee, operands, undefined, into, at, new Set([...running, procedure]));
      else into.isUnknown = true;
    }
  }
}
