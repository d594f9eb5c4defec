import { and } from '../../../kernel/terms/facts.js';
import { type Node, type Term, type Type, traverse } from '../../../kernel/terms/node.js';
import { open } from '../../../kernel/terms/substitution.js';
import { variable } from '../../../kernel/terms/terms.js';
import { type Arrow, arrowParts, TRUE, ZERO } from '../../../kernel/terms/types.js';
import type { Span } from '../../../syntax/diagnostic.js';
import { arrowOver, forallOver } from '../../binders.js';
import { reject } from '../../errors.js';
import { conjuncts, replaced } from '../../term-parts.js';
import type { Named } from '../blocks/blocks.js';
import { marksIn, momentOf } from '../contents.js';

/**
 * A function's type, taken apart as far as its parameters go, so that more can be put in or taken out:
 *
 *     (r : int ref) -[!r => !(new r)]-> bool      is, with contents,      int ref -> (n : int) -[n => m]-> ((_, m) : bool * int)
 */

type Layer = { ghost: Term; fact: Term } | ({ x: Term; y: Term } & Arrow);

export class Spine {
  /** The ghosts and the arrows before the last, from the left. */
  readonly layers: Layer[] = [];
  readonly last: Layer & Arrow & { x: Term; y: Term };

  constructor(type: Type, parameters: readonly Named[]) {
    let rest = type;
    for (const [i, { name, sort }] of parameters.entries()) {
      while (rest.kind === 'forall') {
        const ghost = variable(rest.label, rest.types[0]);
        this.layers.push({ ghost, fact: open(rest.terms[0], [ghost]) });
        rest = open(rest.types[1], [ghost]);
      }
      const parts = arrowParts(rest);
      const [x, y] = [variable(name, sort), variable(`%result${i}`, parts.result)];
      const [requires, need] = [parts.requires, parts.need].map((term) => open(term, [x]));
      const [ensures, left] = [parts.ensures, parts.left].map((term) => open(term, [x, y]));
      rest = open(parts.result, [x]);
      this.layers.push({ ...parts, x, y, requires, need, ensures, left, result: rest });
    }
    this.last = this.layers.pop() as Spine['last'];
  }

  get nodes(): Node[] {
    const { requires, need, ensures, left, result } = this.last;
    return [
      ...this.layers.flatMap((each) => ('x' in each ? [each.requires] : [])),
      requires,
      need,
      ensures,
      left,
      result,
    ];
  }

  /** `layers` around `inner`, each with only the part of its precondition that passes `isKept`. */
  static closed(layers: readonly Layer[], inner: Type, isKept: (fact: Term) => boolean = () => true): Type {
    return layers.reduceRight((result, layer) => {
      if ('ghost' in layer) return forallOver(layer.ghost, layer.fact, result);
      const requires = and(conjuncts(layer.requires).filter(isKept));
      return arrowOver(layer.x, variable(layer.y.label, result), { ...layer, requires, result });
    }, inner);
  }
}

/** How the marks of a claim are to be read. */
export interface Extension {
  /** The parameters that come after the function's own. */
  parameters: Named[];
  /** The new result, and the new type given the old. */
  y: Term;
  resultLabel: string;
  result(old: Type): Type;
  /** What stands for each mark, and for the old result. */
  meanings: Map<Term, Term>;
}

/** The type with the further parameters and results. A precondition on contents moves to the last arrow. */
export function extended(spine: Spine, { parameters, y, resultLabel, result, meanings }: Extension, at: Span): Type {
  const { layers, last } = spine;
  const isPlain = (fact: Term): boolean => marksIn(fact).length === 0;
  const own = [...layers, last];
  const requires = and(
    own.flatMap((each) => ('x' in each ? conjuncts(each.requires).filter((fact) => !isPlain(fact)) : [])),
  );
  if ([requires, last.need, last.result].some((node) => marksIn(node).some((mark) => momentOf(mark) === 'after')))
    reject('not-a-term', at, "only a result's fact or a leftover can speak of `new`", {
      notes: ['what a call needs is settled before it runs'],
    });
  const free = { requires: TRUE, need: ZERO, ensures: TRUE, left: ZERO };
  const added = parameters.map(({ name, sort }) => ({
    ...free,
    label: `${name} _`,
    argument: sort,
    result: sort,
    x: variable(name, sort),
    y,
  }));
  const arrows = [...layers, { ...last, ...free, requires: and(conjuncts(last.requires).filter(isPlain)) }, ...added];
  const end = arrows.pop() as (typeof added)[0];
  const [need, ensures, left, moved] = [last.need, last.ensures, last.left, requires].map((term) =>
    replaced(term, meanings),
  );
  const parts = {
    ...end,
    label: `${end.label.split(' ')[0]} ${resultLabel}`,
    requires: and([end.requires, moved]),
    need,
    ensures,
    left,
  };
  return Spine.closed(
    arrows,
    arrowOver(end.x, y, { ...parts, result: result(replaced(last.result, meanings)) }),
    isPlain,
  );
}

/** The function `p` of each `total p (Array.to_list a)` in `root`, by its mark. */
export function weightsIn(root: Node): Map<Term, Term> {
  const weights = new Map<Term, Term>();
  traverse(root, ({ symbol, terms: [weight, list] }) => {
    if (symbol?.name === 'total' && list && momentOf(list) && weight.ground) weights.set(list, weight);
    return true;
  });
  return weights;
}

export function refuseMarks(root: Node, at: Span): void {
  if (marksIn(root).length === 0) return;
  reject('not-a-term', at, 'amor cannot follow what this claim says of the contents of a cell', {
    notes: [
      'the signature of a function that names its parameters can speak of a cell that a parameter, the result or an',
      'outer variable leads to through tuples and immutable fields; so can the claims of a loop',
    ],
  });
}
