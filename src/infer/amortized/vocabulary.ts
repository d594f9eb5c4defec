import { variablesIn } from '../../arith/algebra/subterms.js';
import type { LemmaIndex } from '../../arith/coefficients/lemma-index.js';
import type { Core } from '../../elaborate/core.js';
import { hasHoles } from '../../elaborate/term-parts.js';
import { withComponents } from '../../kernel/logic/induction.js';
import { max } from '../../kernel/terms/arithmetic.js';
import { and, atLeast } from '../../kernel/terms/facts.js';
import type { Term } from '../../kernel/terms/node.js';
import { variable } from '../../kernel/terms/terms.js';
import { INT, ZERO } from '../../kernel/terms/types.js';
import { monomials } from '../../search/terms/parts.js';
import { parametersOf, recursiveCalls } from '../code/calls.js';
import type { ArrowSite } from '../group/arrow-sites.js';
import type { Group } from '../group/group.js';
import { distinct, isOver } from '../group/in-scope.js';
import { type Requirement, requiredTerms, tightest } from '../preconditions/candidates.js';
import { INTEGER, type Size } from '../sizes/size.js';
import { bodyOf, type Savings } from './hints.js';
import { exactFact } from './outcomes.js';

/** The sizes that an amortized analysis speaks of at one arrow. They are fewer than usual, so that it stays small. */

/** Those of an arrow's arguments, or of its result. */
export interface Side {
  /** Lengths, numbers of nodes, and the positive parts of the distances that loops count down. */
  counts: Size[];
  /** Which constructor a wrapper has, such as an option that holds a queue. */
  flags: Size[];
  /** Ranks and spines. */
  shapes: Size[];
  /** Integers as they are. */
  counters: Size[];
}

/** Whether `distance` is linear, and says more than the sizes of data do. */
function countsDown(distance: Term): boolean {
  const parts = monomials(distance).filter(([part]) => !part.ground);
  const isLinear = parts.every(([{ kind }]) => ['variable', 'project', 'measure'].includes(kind));
  return isLinear && parts.some(([part, n]) => n.sign < 0 || part.kind !== 'measure');
}

/** Whether what is written there leaves the cost or the leftover to inference. */
export function isOpen({ written }: ArrowSite): boolean {
  return written !== undefined && (hasHoles(written.need) || hasHoles(written.left));
}

export class Vocabulary {
  /** A lemma such as `depth t <= size t` would bring in the sizes that are left out here. */
  readonly lemmas: LemmaIndex;
  /** Whether some tree has inner nodes that its weight does not settle. */
  readonly hasInnerNodes: boolean;

  constructor(
    readonly group: Group,
    readonly savings: Savings,
    private readonly requirement: Requirement,
    /** The functions to describe exactly. */
    private readonly exact: ReadonlySet<Core>,
  ) {
    this.lemmas = group.pool.lemmas.floorsOnly();
    const values = [...new Set(group.expressions.map(({ sort }) => sort))].map((sort) => variable('%value', sort));
    this.hasInnerNodes = savings === 'shapes' && this.sideOf(values, () => false).counts.some(({ isInner }) => isInner);
  }

  /** The fact that says all that the function may return, if it is to have one. */
  outcomes({ fn: { bound }, values, result, isFree, written }: ArrowSite): Term | undefined {
    if (!this.exact.has(bound) || isFree || written) return undefined;
    return exactFact(bodyOf(bound), values, result);
  }

  /** The weights of the trees that a recursion only passes on, such as the empty heap at the end of a `fold_right`. */
  fixedWeights(site: ArrowSite): Size[] {
    const { bound } = site.fn;
    const local = this.group.expressions.flatMap((e) => (e.kind === 'fix' ? e.bindings : []));
    const calls = recursiveCalls(local.filter((binding) => binding.bound === bound));
    const fixed = parametersOf(bound).filter(
      ({ label }, i) =>
        calls.length > 0 && calls.every(({ args: { [i]: arg } }) => arg?.kind === 'variable' && arg.name === label),
    );
    return this.sideOf(fixed, () => false).counts.filter((size) => this.group.pool.isWeight(size));
  }

  /** Whether the group itself goes on with the result. */
  isCalled(site: ArrowSite): boolean {
    return this.group.recursive || this.isLocal(site);
  }

  isLocal({ fn }: ArrowSite): boolean {
    return this.group.bindings.every(({ bound }) => bound !== fn.bound);
  }

  /** What a definition of the group asks to be at least 0. What a local function asks is an invariant, to be found. */
  private signed(site: ArrowSite): Term[] {
    const { bound, captured } = site.fn;
    const values = [...captured, ...parametersOf(bound)];
    const distances = this.group.guards.of(bound).filter(isOver(values));
    return this.isLocal(site) || site.written ? [] : requiredTerms(this.requirement, distances, values);
  }

  precondition(site: ArrowSite): Term {
    const isNew = (term: Term): boolean => isOver(site.values)({ term }) && !isOver(site.values.slice(0, -1))({ term });
    return and(tightest(this.signed(site).filter(isNew)).map((term) => atLeast(term, ZERO)));
  }

  before(site: ArrowSite): Side {
    const { group } = this;
    const isLocal = this.isLocal(site);
    const values = site.values.filter(
      ({ label }, i) => !isLocal || i >= site.fn.captured.length || !group.scopes.context.find(label),
    );
    const distances = group.guards.of(site.fn.bound).filter((each) => isOver(values)(each) && countsDown(each.term));
    const steering = variablesIn(...distances.map(({ term }) => term));
    const side = this.sideOf(values, (integer) => steering.has(integer));
    const signed = [...this.signed(site).map((term) => atLeast(term, ZERO)), ...site.assumed];
    const counts = distances.map(({ term, isPrecondition }) => ({
      ...INTEGER,
      term:
        signed.includes(atLeast(term, ZERO)) || (isLocal && isPrecondition && this.savings === 'shapes')
          ? term
          : max(ZERO, term),
    }));
    return { ...side, counts: distinct([...side.counts, ...counts]) };
  }

  after({ result }: ArrowSite): Side {
    return this.sideOf([result], () => false);
  }

  private sideOf(values: Term[], steers: (integer: Term) => boolean): Side {
    const hasCounters = this.savings === 'counters';
    const parts = values.flatMap(withComponents).filter(({ sort }) => sort.kind !== 'product');
    const sizes = parts.flatMap((part) => {
      const all = this.group.allSizesOf(part, { isAmortized: true });
      return all.every(({ kind }) => kind === 'flag') ? [] : all;
    });
    const ofKind = (wanted: Size['kind']): Size[] =>
      distinct(sizes.filter(({ kind, isImplied }) => kind === wanted && !isImplied));
    const integers = parts
      .filter((part) => part.sort === INT && (hasCounters || steers(part)))
      .map((term): Size => ({ ...INTEGER, kind: 'value', term }));
    return {
      counts: [
        ...ofKind('count'),
        ...ofKind('part').filter(({ isInner, rank }) => isInner || (hasCounters && rank === 1)),
      ],
      flags: ofKind('flag'),
      shapes: hasCounters ? [] : ofKind('shape'),
      counters: [...(hasCounters ? ofKind('value') : []), ...integers],
    };
  }
}
