import { contains, variablesIn } from '../../arith/algebra/subterms.js';
import { hasUnknowns, isUnknown } from '../../arith/algebra/unknowns.js';
import type { Core } from '../../elaborate/core.js';
import { constantOf, integer, max, min, minus, plus, times } from '../../kernel/terms/arithmetic.js';
import { and, atLeast, conditional, equal, or } from '../../kernel/terms/facts.js';
import type { Term, Type } from '../../kernel/terms/node.js';
import { variable } from '../../kernel/terms/terms.js';
import { FALSE, INT, REAL, TRUE } from '../../kernel/terms/types.js';
import { commonType } from '../terms/arrow-types.js';
import { Elimination } from '../terms/elimination.js';
import { addedSince, replaced } from '../terms/parts.js';
import { flagsOf, shapesOf, sizesOf, standIns, template } from '../terms/template.js';
import { coerce } from './expressions.js';
import { leftoverFloor, resultRanges } from './join-bounds.js';
import type { Derived, Search } from './search.js';
import { close, type Ending, type Fork, isFork, leavesOf, type Tail } from './tails.js';

/**
 * Merges the branches of an `if` or a `match` that more code follows. Deriving that code once for each branch would
 * take exponential time, so what the branches know becomes one fact. After `let y = if c then 1 else 2 in`, it is
 * `(c ∧ y = 1) ∨ (¬c ∧ y = 2)`.
 */

/** Each leaf proves the whole disjunction, so past this many leaves times facts, a join keeps only the plain bound. */
const LARGEST_DISJUNCTION = 20_000;

/** A side condition can split on so many joins. From then on, the range of a result is worth stating too. */
const JOINS_SPLIT_ON = 3;

/** A linear program meets a leftover with unknown coefficients case by case, up to this many. */
const MOST_UNKNOWN_CASES = 16;
const MOST_PAIRED_FLAGS = 8;

/** A leaf, with a fresh copy of each variable that its branch has added. */
interface Branch {
  leaf: Derived;
  facts: Term[];
  copies: Map<Term, Term>;
}

/**
 * Ends the branches of an expression that is not in tail position. Its Ω has the result, the leftover, and one fact: the
 * disjunction of what the branches know. The code that follows is derived once.
 */
export function joinBranches(search: Search, tail: Tail, e: Core): Derived {
  const { end } = tail;
  const asItIs = { variables: [], facts: [], finish: (leaf: Derived): Derived => leaf };
  return close(search, tail, isFork(end) ? new Join(search, end, leavesOf(tail), e).ending() : asItIs);
}

class Join {
  /** The branches that can return. */
  private readonly live: Branch[];
  /** The branches that give the result its type. If none can return, the first stands for all. */
  private readonly typing: Branch[];
  private readonly result: Term;
  /** The new variables that every branch gives a value to. */
  private readonly shared = new Map<Term, (branch: Branch) => Term>();

  constructor(
    private readonly search: Search,
    private readonly fork: Fork,
    private readonly leaves: Derived[],
    private readonly e: Core,
  ) {
    this.result = this.fresh('result', e.sort);
    search.origins.set(this.result.label, e.at);
    const all = leaves.map((leaf) => ({ leaf, ...addedSince(leaf.context, fork.context) }));
    const live = all.filter(({ facts }) => !facts.includes(FALSE));
    this.typing = (live.length > 0 ? live : [all[0]]).map(({ leaf, facts, variables }) => ({
      leaf,
      facts,
      copies: new Map(variables.map((v) => [v, this.copyOf(v)])),
    }));
    this.live = live.length > 0 ? this.typing : [];
  }

  private get returning(): Derived[] {
    return this.live.map(({ leaf }) => leaf);
  }

  private fresh(stem: string, sort: Type): Term {
    return variable(this.search.freshName(stem, this.fork.context), sort);
  }

  private copyOf(original: Term): Term {
    const copy = this.fresh(original.label.replace(/\.\d+$/, ''), original.sort);
    const origin = this.search.origins.get(original.label);
    if (origin) this.search.origins.set(copy.label, origin);
    const leftover = this.search.unknownLeftovers.get(original);
    if (leftover) this.search.unknownLeftovers.set(copy, leftover);
    return copy;
  }

  ending(): Ending {
    const { search, live, typing, result } = this;
    const type = this.type();
    const [output, floor] = this.output();
    const size = live.reduce((total, { facts }) => total + facts.length, 0) * this.leaves.length;
    const disjunction = size > LARGEST_DISJUNCTION ? TRUE : or(live.map((branch) => this.knowledgeOf(branch)));
    const isRanged = ++search.joins > JOINS_SPLIT_ON || search.hasManyJoins;
    const ranges = isRanged ? resultRanges(search, this.fork, this.returning, result) : TRUE;
    const plainly = floor && (search.safe < 0 ? atLeast(output, floor) : atLeast(floor, output));
    const facts = [disjunction, ranges, plainly ?? TRUE].filter((fact) => fact !== TRUE);
    const used = variablesIn(type, output, ...facts);
    const inEnding = variablesIn(type, output);
    const variables = [...this.shared.keys(), ...typing.flatMap(({ copies }) => [...copies.values()])].filter((v) =>
      used.has(v),
    );
    const byLeaf = new Map(live.map((branch) => [branch.leaf, branch]));

    const finish = (leaf: Derived): Derived => {
      const branch = byLeaf.get(leaf);
      const originals = new Map([...(branch?.copies ?? [])].map(([original, copy]) => [copy, original]));
      const values = variables.map((v) => (branch && (this.shared.get(v)?.(branch) ?? originals.get(v))) ?? null);
      let derived = search.wrap(leaf, 'TRename', { name: result.label });
      // The type and the leftover are restated in the new variables, so the equations of those come first.
      const restated = variables.flatMap((v, i) => (values[i] && inEnding.has(v) ? [equal(v, values[i])] : []));
      if (variables.length + facts.length > 0)
        derived = search.wrap(derived, 'TImply', { variables, values, terms: [...restated, ...facts] });
      derived = coerce(search, derived, type);
      return derived.output === output ? derived : search.wrap(derived, 'TDrop', { term: output });
    };
    return { variables: [result, ...variables], facts, finish };
  }

  private knowledgeOf(branch: Branch): Term {
    const equations = [...this.shared].map(([v, valueIn]) => equal(v, valueIn(branch)));
    const facts = [...branch.facts, equal(this.result, branch.leaf.subject), ...equations];
    const isUsable = (fact: Term): boolean =>
      !hasUnknowns(fact) || [...variablesIn(fact)].some((v) => this.search.unknownLeftovers.has(v));
    return replaced(and(facts.filter(isUsable)), branch.copies);
  }

  /** Closures from different branches keep their own costs, told apart by the number of the branch taken. */
  private type(): Type {
    const types = this.typing.map(({ leaf, copies }) => replaced(leaf.type, copies));
    if (types.every((type) => type === types[0])) return types[0];
    const taken = this.fresh('branch', INT);
    this.shared.set(taken, (branch) => integer(this.live.indexOf(branch)));
    return commonType(types, (needs) => {
      if (needs.some(hasUnknowns)) return template(shapesOf(needs), () => false);
      return needs.reduceRight((later, need, i) => conditional(atLeast(integer(i), taken), need, later));
    });
  }

  /** What is left after the branches, and a bound on it that needs no case split. */
  private output(): [output: Term, floor?: Term] {
    const { search, live, fork } = this;
    const outputs = live.map(({ leaf, copies }) => replaced(leaf.output, copies));
    if (outputs.every((output) => output === outputs[0])) return [outputs[0] ?? fork.input];
    const earlier = [...variablesIn(...outputs)].flatMap((v) => search.unknownLeftovers.get(v) ?? []);
    const cases = earlier.reduce((n, each) => n * each.cases, live.length);
    if (outputs.some(hasUnknowns) || cases > live.length) {
      // What a draw has given to one branch is meant to be spent there.
      const hasShares = contains(fork.input, (node) => node.kind === 'if' && hasUnknowns(node));
      const mayRound = search.environment.sense !== 'exact' && !hasShares && this.differByConstants();
      // Whether an optional argument is given is for the caller to say, so its default is charged only where it is not.
      const isOptional = this.e.kind === 'match' && this.e.isDefault;
      const isPlain =
        !isOptional && mayRound && this.result.sort.types.length === 0 && this.result.sort.kind !== 'data';
      if (!isPlain && !search.isRehearsing && !search.hasManyJoins && cases <= MOST_UNKNOWN_CASES) {
        const leftover = this.leftover();
        search.unknownLeftovers.set(leftover, { cases, shapes: this.shapes() });
        return [leftover];
      }
      return [mayRound ? outputs.reduce((a, b) => (search.safe < 0 ? min : max)(a, b)) : this.templateOutput()];
    }
    const floor = leftoverFloor(search, fork, this.returning);
    // An exact bound can use a floor only where each branch leaves just that.
    if (search.environment.sense === 'exact') {
      const isMet =
        floor && this.returning.every(({ context, output }) => search.environment.holds(context, equal(output, floor)));
      return [isMet ? floor : this.leftover()];
    }
    const leftover = this.leftover();
    if (floor) search.floors.set(leftover, floor);
    return [leftover, floor];
  }

  private leftover(): Term {
    const leftover = this.fresh('left', REAL);
    this.shared.set(leftover, ({ leaf }) => leaf.output);
    return leftover;
  }

  private differByConstants(): boolean {
    return this.live.every(({ leaf }) => constantOf(minus(leaf.output, this.fork.input)));
  }

  /** The monomials of the potentials in hand, also of those that an earlier join has named. */
  private shapes(): Term[] {
    const own = shapesOf([this.fork.input, ...this.live.map(({ leaf }) => leaf.output)]);
    return [...new Set(own.flatMap((shape) => this.search.unknownLeftovers.get(shape)?.shapes ?? [shape]))];
  }

  /** Where the cases are too many for a linear program, the leftover is one more template. */
  private templateOutput(): Term {
    const { search, fork, live, result } = this;
    const { isStray } = new Elimination(fork.context, fork.context);
    const tested = [...variablesIn(...live.flatMap(({ facts }) => facts))].filter((v) => !isStray(v) && !isUnknown(v));
    const { measures, sense } = search.environment;
    const sizes = sizesOf(measures, [result, ...tested]);
    // What was drawn may go on in any flag, and the next branches may test two of them.
    const flags = sense === 'expected' ? [result, ...tested].flatMap(flagsOf) : [];
    const pairs = flags.flatMap((a, i) =>
      flags.slice(0, flags.length > MOST_PAIRED_FLAGS ? 0 : i).map((b) => times(a, b)),
    );
    return plus(
      fork.input,
      template([...flags, ...pairs, ...sizes, ...standIns(this.shapes(), isStray, sizes)], () => true),
    );
  }
}
