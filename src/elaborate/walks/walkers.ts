import { type Constructor, type Datatype, type Type, traverse } from '../../kernel/terms/node.js';
import type { Rational } from '../../kernel/terms/rational.js';
import { fieldTypes } from '../../kernel/terms/terms.js';
import { cell, data, EXN, erase, INT, parameter, plainArrow, STRING, UNIT } from '../../kernel/terms/types.js';
import type { Core, Declaration, Definition } from '../core.js';
import { ticking } from '../lower/meter.js';
import { Names } from '../names.js';
import type { Output } from '../output.js';
import type { Builder } from './build.js';

/**
 * A walker is a function that does nothing but tick for what a comparison has to look at: each constructor with
 * arguments and each byte that two values have in the same place. That for lists is
 *
 *     let rec compare'list element a b =
 *       match a, b with x :: s, y :: t -> tick 1; element x y; compare'list element s t | _ -> ()
 */

/** A match on two values is quadratic in the constructors. With more, a walker takes the whole of its first value. */
const MOST_PAIRED = 8;

export const walkerSort = (sort: Type): Type => plainArrow(sort, plainArrow(sort, UNIT));

/** Where a walk is built: the names that are free there, and the walker of each type variable that has one. */
export interface Place {
  build: Builder;
  names: Names;
  given: ReadonlyMap<Type, string>;
}

/** Defines each walker when it is first needed. */
export class Walkers {
  /** What has been defined and not yet taken. */
  readonly fresh: Declaration[] = [];
  private readonly defined = new Map<unknown, string>();

  /** `cost` is that of one constructor or byte. */
  constructor(
    private readonly output: Output,
    private readonly cost: Rational,
  ) {}

  /** Ticks for `count` bytes or elements. */
  bytes(build: Builder, count: Core): Core {
    const sort = plainArrow(INT, UNIT);
    const name = this.once('bytes', "walk'bytes", (own) => {
      const n = build.variable(this.local().fresh('n'), INT);
      const again = build.apply(build.variable(own, sort), [build.operate('-', [n, build.integer(1n)])]);
      return build.fun([n], build.ifPositive(n, ticking(this.cost, again)));
    });
    return build.apply(build.variable(name, sort), [count]);
  }

  /** The walks over `a` and `b`, which are variables, parts of them, or what those hold. */
  between(place: Place, a: Core, b: Core): Core[] {
    const { build } = place;
    const { sort } = a;
    if (sort.kind === 'product')
      return sort.types.flatMap((_, i) => this.between(place, build.project(a, i), build.project(b, i)));
    const operands = [{ ...a }, { ...b }];
    if (sort === STRING)
      return [
        this.bytes(
          build,
          build.operate(
            'min',
            operands.map((each) => build.operate('String.length', [each])),
          ),
        ),
      ];
    if (sort.kind === 'cell' && sort.label === 'ref') {
      const [mine, theirs] = operands.map((each) => build.operate('!', [each], sort.types[0]));
      return this.between(place, mine, theirs);
    }
    const hasWalker = ['data', 'parameter', 'cell'].includes(sort.kind) || sort === EXN;
    return hasWalker ? [build.apply(this.of(place, sort), operands)] : [];
  }

  /** The walker of `sort`, as a value. */
  of(place: Place, sort: Type): Core {
    const { build, names, given } = place;
    const datatype = sort.symbol as Datatype;
    if (sort.kind === 'parameter' || sort === EXN || this.output.unmeasurable.has(datatype)) {
      const name = given.get(sort);
      return name
        ? build.variable(name, walkerSort(sort))
        : build.variable(this.endless(build), walkerSort(sort), [sort]);
    }
    if (sort.kind === 'data' || (sort.kind === 'cell' && sort.label === 'array')) {
      const operands = sort.types.map((part) => this.of(place, part));
      const whole = operands.reduceRight((rest, operand) => plainArrow(operand.sort, rest), walkerSort(sort));
      const name = sort.kind === 'data' ? this.ofDatatype(build, datatype) : this.ofArrays(build);
      return build.apply(build.variable(name, whole, [...sort.types]), operands);
    }
    const [a, b] = ['a', 'b'].map((wish) => build.variable(names.fresh(wish), sort));
    return build.fun([a, b], build.sequence(this.between(place, a, b), build.unit));
  }

  /** It ticks for each index that both arrays have. */
  private ofArrays(build: Builder): string {
    const any = parameter("'a");
    const sort = cell('array', any);
    const operandsOf = (names: Names) => [
      build.variable(names.fresh('element'), walkerSort(any)),
      ...['a', 'b'].map((wish) => build.variable(names.fresh(wish), sort)),
    ];
    const beforeSort = plainArrow(walkerSort(any), plainArrow(sort, plainArrow(sort, plainArrow(INT, UNIT))));
    const before = (name: string, operands: Core[]): Core =>
      build.apply(
        build.variable(name, beforeSort, [any]),
        operands.map((each) => ({ ...each })),
      );
    const loop = this.once(
      'elements',
      "compare'elements",
      (own) => {
        const names = this.local();
        const [element, a, b] = operandsOf(names);
        const stop = build.variable(names.fresh('stop'), INT);
        const last = (): Core => build.operate('-', [{ ...stop }, build.integer(1n)]);
        const pair = [a, b].map((each) => build.operate('Array.get', [{ ...each }, last()], any));
        const step = build.sequence([build.apply({ ...element }, pair)], before(own, [element, a, b, last()]));
        return build.fun([element, a, b, stop], build.ifPositive(stop, ticking(this.cost, step)));
      },
      [any],
    );
    return this.once(
      'arrays',
      "compare'array",
      () => {
        const [element, a, b] = operandsOf(this.local());
        const shared = build.operate(
          'min',
          [a, b].map((each) => build.operate('Array.length', [{ ...each }])),
        );
        return build.fun([element, a, b], before(loop, [element, a, b, shared]));
      },
      [any],
      false,
    );
  }

  /** For values whose size amor cannot know. It has no bound, and so nothing that compares them has one. */
  private endless(build: Builder): string {
    const sort = parameter("'a");
    return this.once(
      'endless',
      "compare'unknown",
      (own) => {
        const names = this.local();
        const [a, b] = ['a', 'b'].map((wish) => build.variable(names.fresh(wish), sort));
        return build.fun(
          [a, b],
          ticking(this.cost, build.apply(build.variable(own, walkerSort(sort), [sort]), [a, b])),
        );
      },
      [sort],
    );
  }

  private local(): Names {
    return new Names([], this.output.names.value);
  }

  private once(
    key: string,
    wish: string,
    body: (own: string) => Core,
    typeParameters: Type[] = [],
    recursive = true,
  ): string {
    if (!this.defined.has(key)) {
      const name = this.output.names.value.fresh(wish);
      this.defined.set(key, name);
      this.fresh.push({
        kind: 'definitions',
        recursive,
        definitions: [definition(name, typeParameters, body(name))],
      });
    }
    return this.defined.get(key) as string;
  }

  /** The walkers of datatypes that lead to each other are one recursive group. */
  private ofDatatype(build: Builder, root: Datatype): string {
    if (!this.defined.has(root)) {
      const group = [...new Set([root, ...reachedFrom(root)])].filter(
        (each) => each === root || reachedFrom(each).has(root),
      );
      for (const each of group)
        this.defined.set(each, this.output.names.value.fresh(`compare'${each.name.replaceAll('.', '_')}`));
      const definitions = group.map((each) =>
        definition(this.defined.get(each) as string, [...each.parameters], this.bodyFor(build, each)),
      );
      this.fresh.push({ kind: 'definitions', recursive: reachedFrom(root).has(root), definitions });
    }
    return this.defined.get(root) as string;
  }

  private bodyFor(build: Builder, datatype: Datatype): Core {
    const { parameters, constructors } = datatype;
    const names = this.local();
    const sort = data(datatype, parameters);
    const elements = parameters.map((each) => ({ name: names.fresh('element'), sort: walkerSort(each) }));
    const place = { build, names, given: new Map(parameters.map((each, i) => [each, elements[i].name])) };
    const [a, b] = ['a', 'b'].map((wish) => build.variable(names.fresh(wish), sort));
    const matching = (value: Core, bodyOf: (tag: Constructor, fields: Core[]) => Core): Core => {
      const branches = constructors.map((tag) => {
        const fields = fieldTypes(tag, sort).map((type) => build.variable(names.fresh(), erase(type)));
        return { tag, names: fields.map(({ name }) => name), body: bodyOf(tag, fields) };
      });
      return { kind: 'match', scrutinee: { ...value }, branches, at: build.at, sort: UNIT };
    };
    const paired = (mine: Core[], theirs: Core[]): Core =>
      ticking(
        this.cost,
        build.sequence(
          mine.flatMap((field, i) => this.between(place, field, theirs[i])),
          build.unit,
        ),
      );
    const body = matching(a, (tag, mine) => {
      if (mine.length === 0) return build.unit;
      if (constructors.length > MOST_PAIRED) return paired(mine, mine);
      return matching(b, (other, theirs) => (other === tag ? paired(mine, theirs) : build.unit));
    });
    return build.fun([...elements, a, b], body);
  }
}

/** The datatypes that a comparison of a value of `root` can come to. It stops at a function. */
function reachedFrom(root: Datatype): Set<Datatype> {
  const reached = new Set<Datatype>();
  const enter = ({ constructors }: Datatype): void => {
    for (const field of constructors.flatMap(({ fields }) => fields)) {
      traverse(erase(field), ({ kind, symbol }) => {
        if (kind === 'data') reached.add(symbol as Datatype);
        return kind !== 'arrow';
      });
    }
  };
  enter(root);
  for (const datatype of reached) enter(datatype);
  return reached;
}

function definition(name: string, typeParameters: Type[], body: Core): Definition {
  const { at, sort } = body;
  return { name, displayName: name, at, itemAt: at, origin: 'prelude', typeParameters, sort, body };
}
