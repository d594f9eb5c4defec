import type { Definition, Program } from '../../elaborate/core.js';
import { surfaceType, withMarksShown } from '../../elaborate/state/surface.js';
import { within } from '../../infer/annotate.js';
import { moduleOf } from '../../infer/code/names.js';
import { showSignature } from '../../kernel/print/statement.js';
import { type PrintOptions, show } from '../../kernel/print/terms.js';
import type { Expression } from '../../kernel/terms/expression.js';
import type { Measure, Term, Type } from '../../kernel/terms/node.js';
import { TRUE } from '../../kernel/terms/types.js';
import { hasCosts } from '../../search/terms/arrow-types.js';
import { type Order, orderOf, showOrder } from './order.js';
import { type Entails, plainType } from './plain.js';
import { BRIEF, withBareCosts, withShortVariables } from './print.js';

/** A proved signature as a person reads it. */
export interface Description {
  /** The signature with only what the bound needs, as it would be written beside the definition. */
  plain: string;
  /** The order of growth of a function's bound, such as `O(n log n)`. */
  order?: string;
  /** The same without the potential that a written signature hands on from argument to result, if that is lower. */
  amortized?: string;
  /** What the letters of `order` stand for, such as `{ n: 'length xs' }`. An integer parameter stands for itself. */
  sizes?: Record<string, string>;
}

/** What is proved of a definition. With no `sense`, it is an upper bound. */
export interface Bound {
  type: Type;
  cost: Term;
  sense?: string;
}

export type Named = Pick<Definition, 'name' | 'displayName' | 'sort' | 'contents' | 'given'> & { body: Expression };

const LETTERS: Record<string, string | undefined> = { lower: 'Ω', exact: 'Θ' };

/** The names that the code gives its parameters, where it does. A signature need not. */
export function parameterNames({ given = [], body }: Pick<Named, 'given' | 'body'>): (string | undefined)[] {
  const names: (string | undefined)[] = [];
  for (let e = body; e.kind === 'fun'; e = e.body)
    names.push(given[names.length] ?? (e.name.startsWith('_') ? undefined : e.name.replace(/'\d+$/, '')));
  return names;
}

/** Describes the bounds of one program. */
export class Describer {
  private readonly options: PrintOptions;

  constructor(
    program: Pick<Program, 'recordLabels' | 'mutableFields'>,
    private readonly measures: readonly Measure[],
    private readonly entails?: Entails,
  ) {
    this.options = withMarksShown(program, BRIEF);
  }

  /** With `whole`, that is the text of the signature, and its leftovers count. `type` has the terms that are shown. */
  describe(definition: Named, bound: Bound, whole?: string): { description: Description; type: Type; order?: Order } {
    const { name, displayName } = definition;
    const letter = LETTERS[bound.sense ?? ''];
    const keepsLeftovers = letter !== undefined || whole !== undefined;
    const type = surfaceType(definition, plainType(bound.type, keepsLeftovers, this.entails));
    const local = (text: string): string => within(moduleOf(displayName), text);
    const plain =
      whole ?? withShortVariables(withBareCosts(local(showSignature({ name, type, fact: TRUE }, this.options))));
    const order = orderOf(type, bound.cost, letter !== undefined, this.measures);
    if (!order || (!hasCosts(type) && order.growth.flat().length === 0)) return { description: { plain }, type, order };
    const showSize = (size: Term): string => local(show(size, this.options));
    const { text, amortized, sizes } = showOrder(order, showSize, parameterNames(definition), plain);
    const description = {
      plain,
      order: `${letter ?? 'O'}(${text})`,
      ...(amortized && { amortized: `O(${amortized})` }),
      sizes,
    };
    return { description, type, order };
  }
}
