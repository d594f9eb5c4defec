import type { Literal } from '../../syntax/tree.js';
import type { Typed } from '../check/typed.js';
import { checkSize } from '../limits.js';
import { MADE_UP } from '../names.js';
import type { Variable } from '../scope/entries.js';
import type { Variant } from '../types/ml-types.js';
import { describeMissing } from './missing-case.js';

/**
 * Compiles a `match` to a decision tree, since the kernel's `match` looks at one constructor at a time. The cases are
 * rows of patterns; a split on a place keeps, for each constructor, the rows that allow it.
 * `| [] -> a | [x] -> b | _ -> c` splits on the list, and under `::` on its tail. The order of the rows is kept, so
 * the first case that fits is taken. A match with a `lazy` pattern also reads each row strictly from left to right.
 */

/** A value equals a literal, or lies between two. */
export interface Comparison {
  low: Literal;
  high?: Literal;
}

export type Tag = Variant | boolean;

/**
 * A way to take apart a value that no constructor builds: a cell, a lazy value, an array of some length, or an
 * exception. A literal is a view where it must be tested in its turn.
 */
export type View =
  | { kind: 'contents' }
  | { kind: 'lazy' }
  | { kind: 'array'; length: number }
  | { kind: 'exception'; identity: Typed; declared: object }
  | { kind: 'literal'; literal: Literal; value: bigint | string };

export type TypedPattern =
  | { kind: 'any' }
  | { kind: 'bind'; variable: Variable; pattern: TypedPattern }
  | { kind: 'tuple'; parts: TypedPattern[] }
  | { kind: 'construct'; tag: Tag; parts: TypedPattern[] }
  | { kind: 'view'; view: View; parts: TypedPattern[] }
  | { kind: 'oneOf'; comparisons: Comparison[] }
  | { kind: 'or'; alternatives: TypedPattern[] };

export interface CaseHead {
  pattern: TypedPattern;
  guarded: boolean;
}

/** A part of the value being matched: the whole, a constructor's field, or with `of`, a part of a tuple. */
export interface Place {
  /** The first name that a pattern gives it. */
  name?: string;
  of?: { tuple: Place; index: number };
  parts: Place[];
  uses: number;
  /** What the patterns compare it with. */
  comparisons: Comparison[];
}

/** A case whose constructors fit. It is taken if its tests and its guard hold. */
export interface Attempt {
  index: number;
  bindings: { variable: Variable; place: Place }[];
  tests: Test[];
  /** The tests of its case's earlier alternatives. Once one of those has matched, a guard that fails ends the case. */
  unless: Test[][];
}

export interface Test {
  place: Place;
  comparisons: Comparison[];
}

export type Decision =
  | { kind: 'switch'; place: Place; branches: DecisionBranch[] }
  /** With no `otherwise`, the last attempt is sure to be taken. */
  | { kind: 'try'; attempts: Attempt[]; otherwise?: Decision }
  /** The contents of a cell or of a lazy value can always be seen, so those views have no `otherwise`. */
  | { kind: 'view'; place: Place; view: View; fields: Place[]; seen: Decision; otherwise?: Decision }
  | { kind: 'fail' };

export type Viewed = Pick<Decision & { kind: 'view' }, 'view' | 'fields'>;

export interface DecisionBranch {
  tag: Tag;
  fields: Place[];
  body: Decision;
}

export interface Match {
  root: Place;
  decision: Decision;
  /** How many attempts the decision has. A case may have several, or none. */
  leaves: number;
  /** A value that no case takes, as a pattern. */
  missing?: string;
  canFail: boolean;
  readsCells: boolean;
  /** Whether it has a `lazy` pattern. */
  forces: boolean;
}

interface Row extends Attempt {
  wanted: { place: Place; tag: Tag | View; parts: TypedPattern[] }[];
}

const isView = (tag: Tag | View): tag is View => typeof tag === 'object' && tag.kind !== 'variant';

export function isSameView(a: View, b: Tag | View): boolean {
  const keyOf = (view: View): unknown =>
    'length' in view ? view.length : 'declared' in view ? view.declared : 'value' in view ? view.value : view.kind;
  return isView(b) && keyOf(a) === keyOf(b);
}

function newPlace(of?: Place['of']): Place {
  return { of, parts: [], uses: 0, comparisons: [] };
}

/**
 * Compiles nested patterns to a tree that looks at each constructor once. Literals are tested last, like guards.
 * A value that no program can write is not called missing, unless the match `mustBeTotal`.
 */
export function compileMatch(cases: readonly CaseHead[], mustBeTotal = false, forces = false): Match {
  const root = newPlace();
  const path = new Map<Place, DecisionBranch>();
  const viewed = new Map<Place, Viewed>();
  let [steps, leaves] = [0, 0];
  let missing: string | undefined;
  let [canFail, readsCells] = [false, false];

  const step = (amount: number): void => {
    steps += amount;
    checkSize('steps to compile one match', steps);
  };

  /** `row` with `pattern` at `place`, as one row for each way through its or-patterns. */
  const extend = (row: Row, place: Place, pattern: TypedPattern): Row[] => {
    step(1);
    switch (pattern.kind) {
      case 'any':
        return [row];
      case 'bind':
        place.uses++;
        if (!pattern.variable.name.startsWith(MADE_UP)) place.name ??= pattern.variable.name;
        return extend(
          { ...row, bindings: [...row.bindings, { variable: pattern.variable, place }] },
          place,
          pattern.pattern,
        );
      case 'tuple':
        if (place.parts.length === 0) place.parts = pattern.parts.map((_, index) => newPlace({ tuple: place, index }));
        return extendAll(row, place.parts, pattern.parts);
      case 'construct':
        return [{ ...row, wanted: [...row.wanted, { place, tag: pattern.tag, parts: pattern.parts }] }];
      case 'view':
        if (pattern.view.kind === 'literal') place.comparisons.push({ low: pattern.view.literal });
        return [{ ...row, wanted: [...row.wanted, { place, tag: pattern.view, parts: pattern.parts }] }];
      case 'oneOf':
        place.uses++;
        for (const comparison of pattern.comparisons) place.comparisons.push(comparison);
        return [{ ...row, tests: [...row.tests, { place, comparisons: pattern.comparisons }] }];
      case 'or':
        return pattern.alternatives.flatMap((alternative) => extend(row, place, alternative));
    }
  };

  const extendAll = (row: Row, places: Place[], patterns: TypedPattern[]): Row[] =>
    patterns.reduce((rows, pattern, i) => rows.flatMap((each) => extend(each, places[i], pattern)), [row]);

  /** `row` once it has what it `wanted`, whose parts are at `fields`. */
  const advance = (row: Row, wanted: Row['wanted'][0], fields: Place[]): Row[] => {
    const others = row.wanted.filter((each) => each !== wanted);
    if (!forces) return extendAll({ ...row, wanted: others }, fields, wanted.parts);
    const position = row.wanted.indexOf(wanted);
    return extendAll({ ...row, wanted: [] }, fields, wanted.parts).map((each) => ({
      ...each,
      wanted: others.toSpliced(position, 0, ...each.wanted),
    }));
  };

  /** Two declarations may be one exception, so a row that wants another is still tried. */
  const look = (rows: Row[], place: Place, view: View, width: number): Decision => {
    readsCells ||= view.kind === 'contents' || view.kind === 'array';
    step(rows.length);
    const fields = Array.from({ length: width }, () => newPlace());
    const wantedBy = (row: Row): Row['wanted'][0] | undefined => row.wanted.find((each) => each.place === place);
    const fitting = rows.flatMap((row) => {
      const wanted = wantedBy(row);
      if (!wanted || !isSameView(view, wanted.tag)) return wanted && view.kind !== 'exception' ? [] : [row];
      return advance(row, wanted, fields);
    });
    const others = rows.filter((row) => !isSameView(view, wantedBy(row)?.tag ?? false));
    viewed.set(place, { view, fields });
    const seen = decide(fitting);
    viewed.delete(place);
    const otherwise = view.kind === 'contents' || view.kind === 'lazy' ? undefined : decide(others);
    return { kind: 'view', place, view, fields, seen, otherwise };
  };

  const split = (rows: Row[]): Decision => {
    const { place, tag: first, parts } = rows[0].wanted[0];
    place.uses++;
    if (isView(first)) return look(rows, place, first, parts.length);
    const groups = new Map<Tag, { fields: Place[]; rows: Row[] }>();
    for (const tag of typeof first === 'boolean' ? [true, false] : first.data.variants) {
      groups.set(tag, { fields: typeof tag === 'boolean' ? [] : tag.fields.map(() => newPlace()), rows: [] });
    }
    for (const row of rows) {
      const wanted = row.wanted.find((each) => each.place === place);
      const group = wanted && groups.get(wanted.tag as Tag);
      if (group) for (const extended of advance(row, wanted, group.fields)) group.rows.push(extended);
      else for (const each of groups.values()) each.rows.push(row);
      step(group ? 1 : groups.size);
    }
    const branches = [...groups].map(([tag, group]) => {
      const branch: DecisionBranch = { tag, fields: group.fields, body: { kind: 'fail' } };
      path.set(place, branch);
      branch.body = decide(group.rows);
      return branch;
    });
    path.delete(place);
    return { kind: 'switch', place, branches };
  };

  const decide = (given: Row[]): Decision => {
    const rows = [...given];
    const attempts: Attempt[] = [];
    let refused = -1;
    for (const [position, row] of rows.entries()) {
      // Once a guard has failed, its case's other alternatives are not tried.
      if (row.index === refused) continue;
      if (row.wanted.length > 0) return tried(attempts, split(rows.slice(position)));
      attempts.push(row);
      leaves++;
      if (!cases[row.index].guarded) {
        if (row.tests.length === 0) return { kind: 'try', attempts };
      } else if (row.tests.length === 0) refused = row.index;
      else {
        for (let later = position + 1; rows[later]?.index === row.index; later++) {
          step(1 + rows[later].unless.length);
          rows[later] = { ...rows[later], unless: [...rows[later].unless, row.tests] };
        }
      }
    }
    const isWritten = ({ tag }: DecisionBranch): boolean =>
      typeof tag === 'boolean' || !(tag.isUnwritten || tag.data.isOpen);
    if (mustBeTotal || [...path.values()].every(isWritten)) missing ??= describeMissing(root, path, viewed);
    canFail = true;
    return tried(attempts, { kind: 'fail' });
  };

  const rows = cases.flatMap(({ pattern }, index) =>
    extend({ index, bindings: [], tests: [], unless: [], wanted: [] }, root, pattern),
  );
  const decision = decide(rows);
  return { root, decision, leaves, missing, canFail, readsCells, forces };
}

function tried(attempts: Attempt[], otherwise: Decision): Decision {
  return attempts.length === 0 ? otherwise : { kind: 'try', attempts, otherwise };
}
