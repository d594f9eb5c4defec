import type { Theorem, Theory } from '../../../kernel/logic/theory.js';
import { quot } from '../../../kernel/terms/arithmetic.js';
import { all, choice, equal } from '../../../kernel/terms/facts.js';
import type { Term, Type } from '../../../kernel/terms/node.js';
import { open } from '../../../kernel/terms/substitution.js';
import { variable } from '../../../kernel/terms/terms.js';
import { ZERO } from '../../../kernel/terms/types.js';
import { occursIn } from '../../algebra/subterms.js';
import type { Branch } from '../branch/branch.js';
import type { MatchingRule } from '../branch/lemma-source.js';
import { hasOneShape, unfoldRanked } from '../branch/saturate.js';
import { isShape } from '../proofs/classes.js';
import { cited, type Fact, lemmaFact, resolved } from '../proofs/proof.js';
import { type Binding, headOf, headsOf, Matcher, sortAt, triggersOf, typesOf } from './e-matching.js';

/**
 * Adds instances of lemmas and universal facts to a branch, at the values that `e-matching.ts` finds. An instance
 * brings new atoms, which may match again, so they come in generations: `depth t ≤ size t` at `left` brings
 * `size left`, which may start another lemma.
 */

/** An atom that took this many rounds of instances to come up starts no more, or they could go on for ever. */
export const LAST_GENERATION = 2;
/** How many values are tried for a variable that no trigger fixes. */
const MOST_GUESSES = 4;

export function lemmaRule(theory: Theory, name: string): MatchingRule {
  const lemma = theory.lemmas.get(name) as Theorem;
  const { typeParameters, variables, fact } = lemma;
  const instance = (types: Type[], terms: Term[]): Fact => lemmaFact(theory, name, types, terms);
  return { name, typeParameters, variables, fact, triggers: triggersOf(lemma), instance };
}

export function instanceAt(universal: Fact, value: Term): Fact {
  if (universal.term.kind !== 'all') return universal;
  const implication = cited(['axiom', 'instance', [universal.term, value]]);
  return { term: open(universal.term.terms[0], [value]), proof: resolved(implication, [universal.proof]) };
}

function universalRule(universal: Fact): MatchingRule {
  const variables: Term[] = [];
  let fact = universal.term;
  while (fact.kind === 'all') {
    variables.push(variable(`%${variables.length}`, fact.types[0]));
    fact = open(fact.terms[0], variables.slice(-1));
  }
  const theorem = { typeParameters: [], variables, fact };
  const instance = (_: Type[], terms: Term[]): Fact => terms.reduce(instanceAt, universal);
  return { ...theorem, name: `all ${universal.term.id}`, triggers: triggersOf(theorem), instance };
}

/** The variables and chosen values of `sort` that the condition speaks of. */
function valuesOfSort(branch: Branch, sort: Type): Term[] {
  const found = new Set<Term>();
  for (const { terms } of branch.seen) {
    for (const term of terms)
      if (term.sort === sort && (term.kind === 'variable' || term.kind === 'choice')) found.add(term);
  }
  return [...found].slice(0, MOST_GUESSES);
}

/** A value of `sort` that needs no variable in scope. */
function anyValue(sort: Type): Term {
  return choice(all(sort, equal(quot(ZERO, ZERO), ZERO)));
}

/** The lists of values that complete `binding`. */
function completions(branch: Branch, rule: MatchingRule, binding: Binding, types: Type[]): Term[][] {
  let lists: Term[][] = [[]];
  for (const unknown of rule.variables) {
    const given = binding.terms.get(unknown);
    const sort = sortAt(rule, unknown, types);
    const values = given ? [given] : occursIn(unknown, rule.fact) ? valuesOfSort(branch, sort) : [anyValue(sort)];
    lists = lists.flatMap((list) => values.map((value) => [...list, value])).slice(0, MOST_GUESSES ** 2);
  }
  return lists;
}

const NO_BINDING: Binding = { types: new Map(), terms: new Map() };

function addCompletions(branch: Branch, rule: MatchingRule, binding: Binding, generation: number): boolean {
  const types = typesOf(rule, binding);
  const lists = completions(branch, rule, binding, types).filter((terms) => branch.isFirst(rule.name, terms));
  for (const terms of lists) branch.addInstance(rule.instance(types, terms), generation + 1);
  return lists.length > 0;
}

function applyRule(branch: Branch, rule: MatchingRule, atoms: readonly Term[]): boolean {
  const matcher = new Matcher(branch, rule, atoms);
  let added = rule.triggers.length === 0 && addCompletions(branch, rule, NO_BINDING, 0);
  for (const trigger of rule.triggers) {
    for (const atom of atoms) {
      if (headOf(atom) !== headOf(trigger)) continue;
      for (const binding of matcher.bindings(trigger, atom)) {
        added = addCompletions(branch, rule, binding, branch.atoms.get(atom) ?? 0) || added;
      }
    }
  }
  return added;
}

/** Instances of the universal facts at the variables of the condition, where matching has found too few. */
export function addGuessedInstances(branch: Branch): boolean {
  if (unfoldRanked(branch, LAST_GENERATION)) return true;
  return branch.universals.filter((fact) => addCompletions(branch, universalRule(fact), NO_BINDING, 0)).length > 0;
}

/** A tuple equals the tuple of its parts, which matters where it is compared or given to a ghost function. */
function addShapes(branch: Branch): boolean {
  const operands = branch.open.flatMap(({ kind, terms }) => (kind === 'apply' || kind === 'equal' ? terms : []));
  const shapeless = operands.map((term) => branch.classes.representative(term)).filter((term) => !isShape(term));
  return shapeless.filter((term) => hasOneShape(term.sort) && branch.addAxiom('shape', [term])).length > 0;
}

/** One round of instances of lemmas and universal facts; false if there are no new ones. */
export function addInstances(branch: Branch): boolean {
  const { lemmas, avoidsNewFunctions } = branch.shared;
  const atoms: Term[] = [];
  for (const [atom, generation] of branch.atoms) if (generation < LAST_GENERATION) atoms.push(atom);
  let added = addShapes(branch);
  for (const atom of branch.open.filter(({ kind }) => kind === 'measure')) {
    const facts = branch.isFirst('facts', [atom]) ? lemmas.factsAbout(atom) : [];
    for (const fact of facts) branch.addInstance(fact, branch.atoms.get(atom));
    added ||= facts.length > 0;
  }
  const heads = new Set(atoms.map(headOf));
  const isWanted = ({ fact }: MatchingRule): boolean =>
    !avoidsNewFunctions || headsOf(fact).every((head) => heads.has(head));
  for (const rule of [...branch.universals.map(universalRule), ...[...lemmas.rulesFor(atoms)].filter(isWanted)]) {
    added = applyRule(branch, rule, atoms) || added;
  }
  return added;
}
