import { pathsOf } from '../../kernel/logic/cases.js';
import { terminationLemmas } from '../../kernel/logic/termination.js';
import { abs, integer, minus, plus, times } from '../../kernel/terms/arithmetic.js';
import { declare, Scope, strayName } from '../../kernel/terms/context.js';
import { type Measure, type Node, type Term, traverse } from '../../kernel/terms/node.js';
import { FALSE, INT, ZERO } from '../../kernel/terms/types.js';
import type { Span } from '../../syntax/diagnostic.js';
import { reject } from '../errors.js';

/** Guesses the ranks of measures that recurse on integers. The search proves one guess right. */

const MOST_GUESSES = 24;

function mentions(root: Term, test: (node: Node) => boolean): boolean {
  let found = false;
  traverse(root, (node) => {
    found ||= test(node);
    return !found;
  });
  return found;
}

/** The integers among `variables`, then how far each comparison in `terms` is from turning, then sums and sizes. */
function likelyRanks(variables: readonly Term[], terms: readonly Term[]): Term[] {
  const integers = variables.filter(({ sort }) => sort === INT);
  const gaps: Term[] = [];
  const isForeign = (node: Node): boolean => node.kind === 'variable' && !variables.includes(node);
  for (const term of terms) {
    traverse(term, (node) => {
      const [gap] = node.terms;
      if (node.kind === 'nonnegative' && gap.sort === INT && gap.loose === 0 && !mentions(gap, isForeign))
        gaps.push(minus(ZERO, gap), gap);
      return true;
    });
  }
  const sums = integers.length > 1 ? [plus(...integers)] : [];
  return [...new Set([...integers, ...gaps, ...sums, ...integers.map(abs)])];
}

function ranksOf(member: Measure, group: readonly Measure[]): Term[] {
  const context = declare(Scope.empty(), [...member.typeParameters, ...member.parameters]);
  const leaves = pathsOf(member.body, context, undefined).map(({ leaf }) => leaf);
  const isOwn = ({ symbol }: Node): boolean => group.includes(symbol as Measure);
  return likelyRanks(member.parameters, leaves).filter((rank) => !mentions(rank, isOwn) && !strayName(context, rank));
}

/** A rank for each member, the likeliest first. One member may pass its argument on to an earlier or a later one. */
function guesses(group: readonly Measure[]): Term[][] {
  const options = group.map((member) => ranksOf(member, group));
  if (options.some(({ length }) => length === 0)) return [];
  const count = Math.max(...options.map(({ length }) => length));
  const alike = Array.from({ length: count }, (_, i) => options.map((own) => own[i] ?? own[0]));
  const staggered = (place: (i: number) => number): Term[][] =>
    alike.map((ranks) => ranks.map((rank, i) => plus(times(integer(group.length), rank), integer(place(i)))));
  return group.length === 1 ? alike : [...alike, ...staggered((i) => i), ...staggered((i) => group.length - 1 - i)];
}

/** Whether some ranks, which the group then keeps, are not plainly wrong and are `accepted`. */
export function chooseRanks(
  group: readonly Measure[],
  accepted: (lemmas: ReturnType<typeof terminationLemmas>) => boolean = () => true,
): boolean {
  const isOwn = ({ symbol }: Node): boolean => group.includes(symbol as Measure);
  const isUnderBinder = (node: Node): boolean => isOwn(node) && node.loose > 0;
  const termsOf = ({ body, typeParameters, parameters }: Measure): Term[] =>
    pathsOf(body, declare(Scope.empty(), [...typeParameters, ...parameters]), undefined).flatMap((path) => [
      ...path.scrutinees,
      path.leaf,
    ]);
  if (group.flatMap(termsOf).some((term) => mentions(term, isUnderBinder))) return false;
  let tries = 0;
  return guesses(group).some((ranks) => {
    for (const [i, member] of group.entries()) member.rank = ranks[i];
    const lemmas = group.flatMap((member) => terminationLemmas(member, group));
    if (lemmas.some(({ fact }) => fact === FALSE || mentions(fact, isOwn))) return false;
    return tries++ < MOST_GUESSES && accepted(lemmas);
  });
}

export function rejectEndless(name: string, at: Span): never {
  reject('not-total', at, `the measure \`${name}\` is not total: no integer gets smaller in all its recursive calls`, {
    notes: ['it must be at least 0 wherever there is such a call, whatever the arguments: test `n <= 0`, not `n = 0`'],
  });
}
