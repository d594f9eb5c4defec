import { contains, mentions, variablesOf } from '../../arith/algebra/subterms.js';
import { minus, plus, scaled } from '../../kernel/terms/arithmetic.js';
import { compareNodes, type Measure, type Term, type Type, traverse } from '../../kernel/terms/node.js';
import { open } from '../../kernel/terms/substitution.js';
import { tuple, variable } from '../../kernel/terms/terms.js';
import { arrowParts, chargesOf } from '../../kernel/terms/types.js';
import { hasCosts } from '../../search/terms/arrow-types.js';
import { conjuncts, monomials } from '../../search/terms/parts.js';
import { type Growth, isWithin, showGrowth, simplified, sizesOf } from './growth.js';
import { Sizes } from './sizes.js';

/**
 * The order of a signature: that of one call with all of its arguments, and of one call of each function that it gives
 * back. Its sizes are terms over variables that are named as the printed signature names them.
 */
export interface Order {
  growth: Growth;
  /** Without the potential that the call takes from its arguments and leaves on its result, if that is lower. */
  amortized?: Growth;
  sizes: Sizes;
  parameters: Parameter[];
  ghosts: Term[];
  /** The bound itself, arrow by arrow. */
  costs: Term[];
  preconditions: Term[];
}

export interface Parameter {
  /** A variable, or a tuple of them. */
  value: Term;
  type: Type;
  /** As in the source, if it has one there. */
  name: string | undefined;
}

const LETTERS = [...'nmklpqrstuvwz'];
const RESERVED = 'min max abs log2 clog2 fst snd not quot choice mod'.split(' ');

/** The names that the kernel's printer gives to binders, one inside the other. */
class Names {
  private readonly taken = new Set(RESERVED);

  constructor(root: Type) {
    traverse(root, (node) => {
      if (node.kind === 'variable' || node.kind === 'measure') this.taken.add(node.symbol?.name ?? node.label);
      return true;
    });
  }

  bind(label: string, whole: Type): Term {
    const hints = label.match(/[\w']+|[()]/g) ?? [];
    const invent = (type: Type, hint: string, depth: number): Term => {
      const isSpread = hint === '(' || (hint === '_' && depth < 3) || type.types.length > 2;
      if (type.kind === 'product' && type.types.length > 0 && isSpread) {
        const parts = type.types.map((part) => invent(part, (hint === '(' && hints.shift()) || '_', depth + 1));
        if (hint === '(') hints.shift();
        return tuple(parts);
      }
      const stem = /^[a-z]/.test(hint) ? hint : 'x';
      let name = stem;
      for (let i = 2; this.taken.has(name); i++) name = `${stem}${i}`;
      this.taken.add(name);
      return variable(name, type);
    };
    return invent(whole, hints.shift() ?? '_', 0);
  }
}

/**
 * `cost` is that of evaluating the definition itself. An order `isFromBelow` for a lower or an exact bound, and there is
 * none if that depends on a result.
 */
export function orderOf(type: Type, cost: Term, isFromBelow: boolean, measures: readonly Measure[]): Order | undefined {
  const names = new Names(type);
  const [costs, amortizedCosts, ghosts, preconditions]: Term[][] = [[cost], [cost], [], []];
  const parameters: Parameter[] = [];
  const RESULT = '%result';
  const visit = (part: Type): void => {
    if (part.kind === 'forall') {
      ghosts.push(names.bind(part.label, part.types[0]));
      visit(open(part.types[1], ghosts.slice(-1)));
    } else if (part.kind === 'arrow') {
      const { label, argument, requires, need, left, result } = arrowParts(part);
      const [hint] = label.split(' ');
      const value = names.bind(hint, argument);
      parameters.push({ value, type: argument, name: /^[a-z]/.test(hint) ? hint : undefined });
      preconditions.push(...conjuncts(open(requires, [value])));
      const [before, after] = [open(need, [value]), open(left, [value, variable(RESULT, result)])];
      costs.push(isFromBelow ? minus(before, after) : before);
      amortizedCosts.push(minus(before, potentialIn(before, after)));
      visit(open(result, [value]));
    } else if (hasCosts(part) && !isFromBelow) {
      for (const each of [costs, amortizedCosts]) each.push(chargesOf(part).cost);
      for (const inner of part.types) visit(inner);
    }
  };
  visit(type);
  if (costs.some((each) => mentions(each, ({ label }) => label === RESULT))) return undefined;
  const sizes = new Sizes(isFromBelow, measures, preconditions);
  const growthOf = (terms: Term[]): Growth =>
    simplified(
      terms.flatMap((each) => sizes.growthOf(each)),
      sizes.isBelow,
    );
  const order = {
    growth: growthOf(isFromBelow ? [plus(...costs)] : costs),
    sizes,
    parameters,
    ghosts,
    costs,
    preconditions,
  };
  if (isFromBelow || amortizedCosts.every((each, i) => each === costs[i])) return order;
  const amortized = growthOf(amortizedCosts);
  return isWithin(order.growth, amortized, sizes.isBelow) ? order : { ...order, amortized };
}

/** The part of `need` that `left` has again, as the same measure of another value. */
function potentialIn(need: Term, left: Term): Term {
  const isSameMeasure = (a: Term, b: Term): boolean =>
    a.kind === 'measure' && a.symbol === b.symbol && a.terms.at(-1)?.sort === b.terms.at(-1)?.sort;
  const kept = monomials(need).filter(([term, n]) =>
    monomials(left).some(([other, m]) => isSameMeasure(term, other) && n.sign > 0 && m.compare(n) >= 0),
  );
  return plus(...kept.map(([term, n]) => scaled(term, n)));
}

/** The parameter whose type says what a ghost is, and whether that is the length of a stream and not a cost. */
export function ownerOf({ parameters }: Order, ghost: Term): { index: number; isLength: boolean } | undefined {
  const index = parameters.findIndex(({ type }) => variablesOf(type).includes(ghost));
  if (index < 0) return undefined;
  return {
    index,
    isLength: contains(parameters[index].type, (node) => node.kind === 'data' && node.terms[1] === ghost),
  };
}

/**
 * Such as `n log n`, and what each letter stands for. A size that is a variable keeps its name. `known` names some
 * parameters, `show` prints a size, and no letter is one that `signature` uses.
 */
export function showOrder(
  order: Order,
  show: (size: Term) => string,
  known: readonly (string | undefined)[],
  signature: string,
): { text: string; amortized?: string; sizes: Record<string, string> } {
  const { growth, amortized, parameters, ghosts } = order;
  const termOf = (size: string): Term => order.sizes.terms.get(size) as Term;
  const bound = [...ghosts, ...parameters.flatMap(({ value }) => variablesOf(value))];
  const placeOf = (size: string): number =>
    Math.max(-1, ...variablesOf(termOf(size)).map((each) => bound.indexOf(each)));
  const sequence = sizesOf([...growth, ...(amortized ?? [])]).sort(
    (a, b) => placeOf(a) - placeOf(b) || termOf(a).height - termOf(b).height || compareNodes(termOf(a), termOf(b)),
  );
  const taken = new Set([...known, ...(signature.match(/[\w']+/g) ?? [])]);
  const free = LETTERS.filter((letter) => !taken.has(letter));
  const [names, sizes] = [new Map<string, string>(), {} as Record<string, string>];
  for (const [i, size] of sequence.entries()) {
    const term = termOf(size);
    const name = term.kind === 'variable' ? show(term) : (free.shift() ?? `n${i}`);
    names.set(size, name);
    const owner = ghosts.includes(term) ? ownerOf(order, term) : undefined;
    if (term.kind !== 'variable') sizes[name] = show(term);
    else if (owner) {
      const whose = known[owner.index] ?? parameters[owner.index].name ?? `argument ${owner.index + 1}`;
      sizes[name] = whose.startsWith('what ') ? whose : `${owner.isLength ? 'length' : 'cost'} of ${whose}`;
    }
  }
  return { text: showGrowth(growth, names), amortized: amortized && showGrowth(amortized, names), sizes };
}
