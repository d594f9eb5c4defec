import { writtenSignatures } from '../../selection.js';
import { hasHoles } from '../../term-parts.js';
import type { Footprint, Footprints } from '../aliases/footprints.js';
import type { Naming } from '../aliases/naming.js';
import { mayAlias, type Place } from '../aliases/places.js';
import { type Block, type Of, type Procedure, type Statement, statementsOf } from '../blocks/blocks.js';
import type { Stated } from './stated.js';
import { isArray, type Steering } from './steering.js';

/** Decides which contents each procedure is given and gives back, beside its own parameters and result. */

export interface Passing {
  given: Place[];
  /** Some of `given`, as they are afterwards. */
  returned: Place[];
  /** Cells in the result that its signature speaks of, as paths from `Stated.result`. */
  made: Place[];
  /** What nothing changes between its definition and its last call, which it takes from the code around it. */
  captured: Place[];
  /** Pairs that might be one cell, but that it takes to be two. Each call must show that they are. */
  distinct: [Place, Place][];
  /** Whether it returns what it would raise, so that a handler gets the contents too. */
  catches: boolean;
}

export const NOTHING_PASSED: Passing = {
  given: [],
  returned: [],
  made: [],
  captured: [],
  distinct: [],
  catches: false,
};

export const passesAnything = ({ given, made }: Passing): boolean => given.length + made.length > 0;

export class Plan {
  private readonly passings = new Map<Procedure, Passing>();
  /** For each procedure, the last of its statements that reads each cell. */
  private readonly lastReads = new Map<Procedure, Map<Place, number>>();

  constructor(
    readonly footprints: Footprints,
    readonly steering: Steering,
    readonly stated: ReadonlyMap<Procedure, Stated>,
  ) {}

  of(procedure: Procedure): Passing {
    return this.passings.get(procedure) ?? NOTHING_PASSED;
  }

  /** A function in a cell is left there, where it has one type. */
  readonly isFollowed = (place: Place): boolean =>
    this.steering.cells.has(place) && place.root.name !== undefined && place.sort.types[0].kind !== 'arrow';

  /** Whether `owner` may still want the contents of `place` after the statement that ends at `end`. */
  isLive(owner: Procedure, place: Place, end: number): boolean {
    const { returned, made } = this.of(owner);
    return (this.lastReads.get(owner)?.get(place) ?? -1) >= end || returned.includes(place) || made.length > 0;
  }

  /** The followed cells that `footprint` writes, and that have their names before the statement at `start`. */
  written({ writes }: Footprint, start: number): Place[] {
    return [...writes].filter((place) => this.isFollowed(place) && place.root.order < start);
  }

  /** Outer procedures go first, since what a loop returns depends on what is wanted after it. */
  add(naming: Naming): void {
    for (const procedure of naming.procedures.toReversed()) {
      const lastReads = new Map<Place, number>();
      this.lastReads.set(procedure, lastReads);
      for (const statement of statementsOf(procedure.body)) {
        if (statement.kind !== 'operate' && statement.kind !== 'call') continue;
        const { reads, writes } = this.footprints.of(statement);
        const { mentions = [] } =
          (statement.kind === 'call' && this.stated.get(naming.of(statement.callee).procedure as Procedure)) || {};
        const wanted = [
          ...reads,
          ...(statement.kind === 'call' || statement.operator !== ':=' ? writes : []),
          ...mentions.map(({ place }) => place),
        ];
        // A signature may speak of any cell of an operand, whatever the code does.
        for (const operand of statement.kind === 'call' && mentions.length > 0 ? statement.operands : [])
          wanted.push(...naming.of(operand).within);
        for (const place of wanted) lastReads.set(place, (naming.extents.get(statement) as number[])[0]);
      }
      if (procedure.definition) this.passings.set(procedure, this.forDefinition(procedure));
    }
    for (const procedure of naming.procedures.toReversed()) this.planInside(naming, procedure);
    for (const { body } of naming.procedures) {
      for (const statement of statementsOf(body))
        if (statement.kind === 'try') this.catchInside(naming, statement.attempt);
    }
  }

  private passing(procedure: Procedure, isInferred: boolean): Passing {
    const { reads, writes } = this.footprints.ofProcedure(procedure);
    const { mentions = [], result } = this.stated.get(procedure) ?? {};
    const outside = mentions.filter(({ place }) => place.root !== result?.root);
    const given = [
      ...new Set([
        ...outside.map(({ place }) => place),
        ...(isInferred ? [...reads, ...writes].filter(this.isFollowed) : []),
      ]),
    ];
    const returned = given.filter(
      (place) => writes.has(place) || outside.some((each) => each.isAfter && each.place === place),
    );
    const made = [...new Set(mentions.flatMap(({ place }) => (place.root === result?.root ? [place] : [])))];
    return { ...NOTHING_PASSED, given, returned, made };
  }

  /** A whole signature says all that callers learn, and so holds for all contents that it does not mention. */
  private forDefinition(procedure: Procedure): Passing {
    const { definition, parameters } = procedure;
    const signatures = definition ? writtenSignatures(definition) : [];
    if (parameters.length === 0 || definition?.foreign || definition?.origin === 'prelude') return NOTHING_PASSED;
    const passing = this.passing(procedure, signatures.length === 0 || signatures.some(({ type }) => hasHoles(type)));
    const mentioned = this.stated.get(procedure)?.mentions.map(({ place }) => place);
    const candidates = passing.given.filter(
      (place) => place.root.origin === 'parameter' && (!mentioned || mentioned.includes(place)),
    );
    const { writes } = this.footprints.ofProcedure(procedure);
    const distinct = candidates.flatMap((a, i) =>
      candidates
        .slice(i + 1)
        .flatMap((b): [Place, Place][] => (mayAlias(a, b) && (writes.has(a) || writes.has(b)) ? [[a, b]] : [])),
    );
    return { ...passing, distinct };
  }

  /** The pairs of a parameter's cell that `procedure` is given, and another one that it writes, which may be the same. */
  overlaps(procedure: Procedure): Passing['distinct'] {
    const { given, distinct } = this.of(procedure);
    const isParameter = ({ root }: Place): boolean => root.origin === 'parameter' && root.owner === procedure;
    const written = [...this.footprints.ofProcedure(procedure).writes].filter(isParameter);
    return given
      .filter(isParameter)
      .flatMap((a) =>
        written.flatMap((b): Passing['distinct'] => (a !== b && mayBeOne(a, b, distinct) ? [[a, b]] : [])),
      );
  }

  /** Takes each of `pairs` to be two cells as well. */
  separate(procedure: Procedure, pairs: Passing['distinct']): void {
    const passing = this.of(procedure);
    if (pairs.length > 0) this.passings.set(procedure, { ...passing, distinct: [...passing.distinct, ...pairs] });
  }

  private planInside(naming: Naming, owner: Procedure): void {
    const all = statementsOf(owner.body);
    const positions = new Map(all.map((statement, i) => [statement, i]));
    for (const [i, statement] of all.entries()) {
      for (const member of statement.kind === 'procedures' ? statement.members : []) {
        if (naming.unknown.has(member)) continue;
        const passing = this.passing(member, true);
        const [, end] = naming.extents.get(statement) as number[];
        const calls = naming.callers.get(member) ?? [];
        const outside = calls.filter((call) => (naming.extents.get(call) as number[])[0] >= end);
        const last = Math.max(...outside.map((call) => positions.get(call) ?? Infinity));
        const isAlone = (statement as Of<'procedures'>).members.length === 1;
        if (!isAlone || !Number.isFinite(last)) this.passings.set(member, passing);
        else {
          const own = new Set(statementsOf(member.body));
          const isLoop =
            outside.length === 1 &&
            calls.every((call) => call === outside[0] || (own.has(call) && naming.final.has(call)));
          const after = isLoop ? (naming.extents.get(outside[0]) as number[])[1] : undefined;
          this.passings.set(
            member,
            this.narrowed(
              member,
              passing,
              all.slice(i + 1, last + 1),
              (place) => after === undefined || this.isLive(owner, place, after),
            ),
          );
        }
      }
    }
  }

  /** For a procedure that only the code around it calls. `until` is all of that code up to the last call. */
  private narrowed(
    procedure: Procedure,
    passing: Passing,
    until: Statement[],
    isWanted: (place: Place) => boolean,
  ): Passing {
    const inside = this.footprints.ofProcedure(procedure);
    const footprints = [inside, ...until.map((statement) => this.footprints.of(statement))];
    const mentioned = this.stated.get(procedure)?.mentions.map(({ place }) => place) ?? [];
    const isOuter = (place: Place): boolean => place.root.owner !== procedure && !mentioned.includes(place);
    // A closure that reads it may call the procedure at any later time.
    const captured = passing.given.filter(
      (place) => isOuter(place) && !place.isCaptured && !footprints.some((each) => mayChange(each, place)),
    );
    const returned = passing.returned.filter((place) => !isOuter(place) || isWanted(place));
    const isRead = (place: Place): boolean =>
      inside.reads.has(place) || isArray(place) || returned.includes(place) || !isOuter(place);
    return {
      ...passing,
      given: passing.given.filter((place) => !captured.includes(place) && isRead(place)),
      returned,
      captured,
    };
  }

  private catchInside(naming: Naming, block: Block): void {
    for (const statement of statementsOf(block)) {
      const callee = statement.kind === 'call' ? naming.of(statement.callee).procedure : undefined;
      if (!callee || callee.definition || this.stated.has(callee)) continue;
      const passing = this.of(callee);
      if (passing.catches || passing.returned.length === 0 || !this.footprints.ofProcedure(callee).mayRaise) continue;
      this.passings.set(callee, { ...passing, catches: true });
      this.catchInside(naming, callee.body);
    }
  }
}

/** Whether code with `footprint` may write the cell at `place`. Those in `distinct` are taken not to be one. */
export function mayChange(footprint: Footprint, place: Place, distinct: Passing['distinct'] = []): boolean {
  if (footprint.writesAnything && !place.isOwned) return true;
  return [...footprint.writes].some((written) => mayBeOne(written, place, distinct));
}

export function mayBeOne(a: Place, b: Place, distinct: Passing['distinct']): boolean {
  return a === b || (mayAlias(a, b) && !distinct.some((pair) => pair.includes(a) && pair.includes(b)));
}
