import { mentions } from '../../arith/algebra/subterms.js';
import { leavesOf, measureCalls } from '../../arith/conditions/measures.js';
import { lambdaOver } from '../../elaborate/binders.js';
import { withComponents } from '../../kernel/logic/induction.js';
import type { Theorem } from '../../kernel/logic/theory.js';
import { log2, max, ONE, plus } from '../../kernel/terms/arithmetic.js';
import { equal } from '../../kernel/terms/facts.js';
import type { Constructor, Measure, Term } from '../../kernel/terms/node.js';
import { substitute } from '../../kernel/terms/substitution.js';
import { measure, variable } from '../../kernel/terms/terms.js';
import { INT, mapping, ZERO } from '../../kernel/terms/types.js';
import { pluralOf, wordOf } from '../code/names.js';
import { type Alternative, type Equation, type Family, isList } from './family.js';
import { COUNT, DEPTH, flag, INTEGER, RANK, type Size, summed, type Traits } from './size.js';

/** The measures that a family's type alone suggests. */

/** Flags for more constructors than this would split every side condition too many ways. */
const MOST_FLAGS = 8;
/** But each state of a Markov chain has its own expected cost. */
const MOST_STATES = 32;
/** With more counts than this, only their sum is multiplied by other sizes. */
const MOST_FACTORS = 6;

export interface MeasurePlan {
  /** Names for the measure of the family's first member, the best first. */
  wishes: string[];
  equation: Equation;
  traits: Traits;
  /** The function that it adds up, if it takes one. It stands for any size of a type parameter's values. */
  summand?: Term;
  /** Whether its values are integers. */
  isWhole: boolean;
  /** Its least value, if it has one. */
  floor: number | undefined;
}

function adding(own: (alternative: Alternative) => Term): Equation {
  return (alternative, ofChild) => plus(own(alternative), ...alternative.children.map(ofChild));
}

function counting(counted: Alternative, wishes: string[], traits: Traits, floor = 0): MeasurePlan {
  return {
    wishes,
    equation: adding((each) => (each === counted ? ONE : ZERO)),
    traits,
    isWhole: true,
    floor,
  };
}

/**
 * A count for each constructor. A lone kind of leaf needs none, as the other counts settle it; and if that leaves one
 * count, it is the size. Otherwise all the nodes together are counted too.
 */
function counts(family: Family, stem: string, mostFlags: number): MeasurePlan[] {
  const { isRecursive, records } = family;
  const members = family.members.filter((member) => !records.includes(member));
  const alternatives = family.alternatives.filter(({ member }) => !records.includes(member));
  const named = (tag: Constructor, word: string): string[] => [word, `${wordOf(tag.datatype.name)}_${word}`];
  const flags = (among: Alternative[]): MeasurePlan[] =>
    among.length < 2 || among.length > mostFlags
      ? []
      : among.map((each, i) =>
          counting(each, named(each.tag, `is_${wordOf(each.tag.name)}`), { ...flag(among.length), isImplied: i === 0 }),
        );
  if (!isRecursive) return flags(alternatives);

  const own = alternatives.filter(({ member }) => !isList(member));
  if (own.length === 1) return [counting(own[0], ['size', `${stem}_size`], COUNT, 1)];
  const inner = alternatives.filter(({ children }) => children.length > 0);
  const leaves = own.filter(({ children }) => children.length === 0);
  const branching = members.length > 1 ? inner.length : inner.reduce((n, each) => n + family.widthOf(each) - 1, 0);
  const countsLeaves = members.length > 1 || (leaves.length > 1 && branching > 0);
  if (inner.length === 1 && !countsLeaves) return [counting(inner[0], ['size', `${stem}_size`], COUNT)];
  const counted = [...inner, ...(countsLeaves ? leaves : [])];
  const part = { ...COUNT, kind: 'part' as const, isFactor: counted.length <= MOST_FACTORS };
  const ofLeaf = { ...part, weight: branching / leaves.length, least: 1 / leaves.length };
  const parts = counted.map((each) => {
    const wishes = isList(each.member)
      ? ['children', `${stem}_children`]
      : named(each.tag, pluralOf(wordOf(each.tag.name)));
    const isInner = own.includes(each) && own.length === leaves.length + 1;
    return counting(each, wishes, leaves.includes(each) ? ofLeaf : { ...part, isInner });
  });
  const traits = { ...COUNT, weight: inner.length + branching };
  const equation = adding((each) => (own.includes(each) ? ONE : ZERO));
  return [{ wishes: ['nodes', `${stem}_nodes`], equation, traits, isWhole: true, floor: 1 }, ...parts];
}

function depths({ members, records, alternatives }: Family, stem: string): MeasurePlan[] {
  if (members.length > 1 + records.length || alternatives.every(({ children }) => children.length < 2)) return [];
  const equation: Equation = ({ member, children }, ofChild) =>
    children.length === 0 ? ZERO : plus(records.includes(member) ? ZERO : ONE, children.map(ofChild).reduce(max));
  return [{ wishes: ['depth', `${stem}_depth`], equation, traits: DEPTH, isWhole: true, floor: 0 }];
}

function describe({ term, kind }: Size): string {
  const [call] = measureCalls([term], true);
  if (call) return wordOf((call.symbol as Measure).name).replace(/^is_/, '');
  return kind === 'integer' ? 'value' : 'total';
}

/** For each size of a field that is not a child, its sum over the nodes. In a tree, one sum serves a type parameter. */
function totals(family: Family, stem: string, sizesOf: (value: Term, summands: Term[]) => Size[]): MeasurePlan[] {
  const summands = family.parameters.map((parameter) => variable('p', mapping(parameter)));
  const sites = family.alternatives.flatMap((alternative) =>
    alternative.variables.flatMap((field) =>
      withComponents(field)
        .filter((part) => part.sort.kind !== 'product' && !alternative.children.includes(part))
        .flatMap((part) => sizesOf(part, summands))
        .map((size) => ({
          alternative,
          field,
          size,
          summand: summands.find((p) => mentions(size.term, (v) => v === p)),
        })),
    ),
  );
  const groups = new Map<unknown, typeof sites>();
  for (const site of sites) {
    const key = family.isRecursive && site.summand && site.size.degree === 0 ? site.summand : site;
    groups.set(key, [...(groups.get(key) ?? []), site]);
  }
  return [...groups.values()].map((group) => {
    const [{ field, size, summand }] = group;
    const isAlone = summand && sites.filter((site) => site.summand).length === group.length;
    const word = `${isAlone ? stem : wordOf(field.label)}_${summand ? 'total' : describe(size)}`;
    const own = (alternative: Alternative): Term =>
      plus(...group.filter((site) => site.alternative === alternative).map((site) => site.size.term));
    const traits = family.isRecursive ? summed(size) : size;
    const isWhole = !summand && size.term.sort === INT;
    return { wishes: [word, `${stem}_${word}`], equation: adding(own), traits, summand, isWhole, floor: 0 };
  });
}

export function plansFor(
  family: Family,
  sizesOf: (value: Term, summands: Term[]) => Size[],
  hasDraws: boolean,
): MeasurePlan[] {
  const stem = wordOf(family.members[0].symbol?.name ?? '');
  return [
    ...counts(family, stem, hasDraws ? MOST_STATES : MOST_FLAGS),
    ...depths(family, stem),
    ...(family.isRegular ? totals(family, stem, sizesOf) : []),
  ];
}

/**
 * For each side of a node that branches: its rank, the sum over all nodes of the logarithm of the weight on that side;
 * and its spine, the length of the path that keeps to that side. A list of children branches into its head and its tail.
 */
function shapes(family: Family, weightOf: (tree: Term) => Term): MeasurePlan[] {
  const width = Math.max(...family.alternatives.map(({ children }) => children.length));
  return (width === 2 ? ['left', 'right'] : []).flatMap((side, i): MeasurePlan[] => {
    const rank = adding(({ children }) => (children.length === 2 ? log2(weightOf(children[i])) : ZERO));
    const spine: Equation = ({ children }, ofChild) =>
      children.length === 2
        ? plus(ONE, ofChild(children[i]))
        : plus(...children.filter(({ sort }) => family.records.includes(sort)).map(ofChild));
    const traits: Traits = { ...COUNT, kind: 'shape' };
    const plans = [
      { wishes: [`${side}_rank`], equation: rank, traits: RANK, isWhole: false, floor: 0 },
      { wishes: [`${side}_spine`], equation: spine, traits, isWhole: true, floor: 0 },
    ];
    return i === 0 && family.members.some(isList) ? plans.slice(0, 1) : plans;
  });
}

/** Each integer field of a record, as it is. */
function counters({ isRecursive, alternatives }: Family, stem: string): MeasurePlan[] {
  const fields = isRecursive || alternatives.length > 1 ? [] : alternatives.flatMap(({ variables }) => variables);
  return fields
    .filter(({ sort }) => sort === INT)
    .map((field) => ({
      wishes: [`${stem}_${wordOf(field.label)}`],
      equation: () => field,
      traits: { ...INTEGER, kind: 'value' },
      isWhole: true,
      floor: undefined,
    }));
}

/** The measures that only an amortized analysis needs. `inside` gives those of the same kinds for a field. */
export function amortizedPlansFor(
  family: Family,
  weightOf: (tree: Term) => Term,
  inside: (value: Term) => Size[],
): MeasurePlan[] {
  const stem = wordOf(family.members[0].symbol?.name ?? '');
  if (!family.isRegular) return [];
  if (family.isRecursive) return shapes(family, weightOf);
  const wrapped = totals(family, stem, inside).map((plan) =>
    plan.traits.kind === 'value' ? { ...plan, floor: undefined } : plan,
  );
  return [...counters(family, stem), ...wrapped];
}

/** That the measure of a family's list is the `total` of its elements' measures, which is how lists are measured. */
export function asTotal(symbol: Measure, total: Measure): Theorem {
  const { typeParameters, parameters, body } = symbol;
  const list = parameters[parameters.length - 1];
  const [head, rest] = 'branches' in body ? body.branches[1].variables : [];
  const onRest = measure(symbol, typeParameters, [...parameters.slice(0, -1), rest]);
  const each = lambdaOver(head, substitute(leavesOf(body)[1], [onRest], [ZERO]));
  const fact = equal(measure(symbol, typeParameters, parameters), measure(total, [head.sort], [each, list]));
  return { typeParameters, variables: parameters, fact };
}
