import { isIndicator } from '../../arith/conditions/measures.js';
import type { Effort } from '../../arith/witness/attempts.js';
import type { LemmaSource, MatchingRule } from '../../arith/witness/branch/lemma-source.js';
import { Memo } from '../../arith/witness/branch/memo.js';
import { headOf } from '../../arith/witness/instances/e-matching.js';
import { lemmaRule } from '../../arith/witness/instances/lemmas.js';
import { type Fact, lemmaFact } from '../../arith/witness/proofs/proof.js';
import { WitnessSearch } from '../../arith/witness/witness-search.js';
import type { ProofStep } from '../../elaborate/core.js';
import type { Lemma } from '../../kernel/certificate.js';
import { type AxiomName, axiom } from '../../kernel/logic/axioms.js';
import { matchSort } from '../../kernel/logic/induction.js';
import { Theory } from '../../kernel/logic/theory.js';
import type { Line } from '../../kernel/logic/witness.js';
import type { Position } from '../../kernel/rules/judgment.js';
import type { Cases, Measure, Term } from '../../kernel/terms/node.js';
import { Rational } from '../../kernel/terms/rational.js';
import { ARRAY_LENGTH, measure, STRING_LENGTH } from '../../kernel/terms/terms.js';
import { BOOL, INT, REAL, TRUE, ZERO } from '../../kernel/terms/types.js';
import {
  constancy,
  constantCases,
  decompose,
  disjointness,
  type Law,
  linearity,
  monotony,
  vanishing,
} from './function-laws.js';
import { implication } from './implications.js';
import { type Conjecture, type Failure, InductionProver } from './induction.js';
import { boundStatement, estimateBounds, isRecursive, type Premises, premiseOf } from './lower-bounds.js';

const MOST_COUNTS_IN_THREES = 6;

const LENGTH_AXIOMS = new Map<Measure, AxiomName>([
  [STRING_LENGTH, 'stringLength'],
  [ARRAY_LENGTH, 'arrayLength'],
]);

/** A derived lemma stands for no place in the source. */
const NOWHERE: Position = [1, 1, 1, 1];

const DEEPEST_NESTING = 16;

interface Bound {
  lemma: string;
  least: Rational;
  premises: Premises;
}

/** The lemmas proved so far, and those that are proved when a search first has a use for them. */
export class LemmaStore implements LemmaSource {
  readonly theory = new Theory();
  readonly memo = new Memo();
  readonly search: WitnessSearch;
  /** Derived lemmas are proved whatever the work limit, since a solver needs them too. */
  private readonly ownSearch = new WitnessSearch(this);
  /** The group of each lemma that nobody asked for, in the order of their proofs. */
  readonly derived = new Map<string, Lemma[]>();
  /** For each measure, those that were defined together with it. */
  readonly groups = new Map<Measure, readonly Measure[]>();
  /** An entry is there, and empty, from when its proof starts, so that the proof does not ask for itself. */
  private readonly bounds = new Map<Measure, Bound | undefined>();
  /** How many proofs of bounds are under way, each waiting for the next. */
  private nesting = 0;
  private isImplying = false;
  private readonly attempted = new Set<string>();
  /** The stated lemmas, under the measure or else the kind of each of their triggers. */
  private readonly rules = new Map<unknown, MatchingRule[]>();
  private readonly derivedRules = new Map<string, MatchingRule>();

  constructor(workLimit?: number) {
    this.search = new WitnessSearch(this, workLimit);
  }

  addGroup(group: readonly Measure[]): void {
    for (const member of group) this.groups.set(member, group);
  }

  /** Makes a stated lemma available to later searches. */
  addRule(name: string): void {
    this.search.forgetFailures();
    const rule = lemmaRule(this.theory, name);
    for (const head of new Set(rule.triggers.map(headOf))) {
      this.rules.set(head, [...(this.rules.get(head) ?? []), rule]);
    }
  }

  /** Proves a group and adds it to the theory. */
  prove(group: readonly Conjecture[], at: Position, effort: Effort, steps?: Cases<ProofStep[]>): Lemma[] | Failure {
    return this.added(new InductionProver(this.search, group, at, effort, steps).prove());
  }

  private added(outcome: Lemma[] | Failure): Lemma[] | Failure {
    if (Array.isArray(outcome)) for (const lemma of outcome) this.theory.lemmas.set(lemma.name, lemma);
    return outcome;
  }

  lowerBound(member: Measure): Bound | undefined {
    const bound = this.boundOf(member);
    return bound?.premises === 'nothing' ? bound : undefined;
  }

  factsAbout(atom: Term): Fact[] {
    const member = atom.symbol as Measure;
    const bound = this.boundOf(member);
    const facts = atom.terms.flatMap((_, index) => this.factsAboutFunction(atom, index));
    if (bound && bound.premises !== 'nothing') facts.push(lemmaFact(this.theory, bound.lemma, atom.types, atom.terms));
    return facts;
  }

  rulesFor(atoms: readonly Term[]): Set<MatchingRule> {
    const rules = new Set<MatchingRule>();
    const firsts = new Map<unknown, Term>();
    for (const atom of atoms) {
      const head = headOf(atom);
      const first = firsts.get(head);
      if (first) for (const rule of this.monotonyRules(first, atom)) rules.add(rule);
      else for (const rule of this.rules.get(head) ?? []) rules.add(rule);
      firsts.set(head, first ?? atom);
    }
    const counts = atoms.filter(({ kind, terms }) => kind === 'measure' && terms.length === 2 && isIndicator(terms[0]));
    for (const [i, a] of counts.entries()) {
      for (const [j, b] of counts.slice(0, i).entries()) {
        const thirds = counts.length > MOST_COUNTS_IN_THREES ? [] : counts.slice(0, j);
        for (const others of [[b], ...thirds.map((c) => [b, c])])
          for (const rule of this.disjointnessRules(a, others)) rules.add(rule);
      }
    }
    const tests = [...firsts.values()].filter(({ kind, sort }) => kind === 'measure' && sort === BOOL);
    for (const strong of tests) {
      for (const weak of tests) {
        for (const rule of this.implicationRules(strong.symbol as Measure, weak.symbol as Measure)) rules.add(rule);
      }
    }
    return rules;
  }

  /** The one instance that bounds the sum of some counts over the same data. */
  private disjointnessRules(a: Term, others: Term[]): MatchingRule[] {
    const isAlike = others.every((b) => a.symbol === b.symbol && a.terms[1] === b.terms[1]);
    const ways = others.length + 1;
    const law = (member: Measure, index: number): Law => disjointness(member, index, ways);
    const name = isAlike && this.law(a.symbol as Measure, 0, ways > 2 ? `disjoint.${ways}` : 'disjoint', law);
    if (!name) return [];
    const fact = lemmaFact(this.theory, name, a.types, [...a.terms, ...others.map((b) => b.terms[0])]);
    const rule = { typeParameters: [], variables: [], fact: fact.term, triggers: [], instance: (): Fact => fact };
    return [{ ...rule, name: `${name} ${[a, ...others].map(({ id }) => id).join(' ')}` }];
  }

  /** That one boolean measure implies another, which is tried when a side condition first has both. */
  private implicationRules(strong: Measure, weak: Measure): MatchingRule[] {
    const name = derivedName(strong, `implies.${weak.name}`);
    // The other attempts would each start again inside this one.
    if (!this.attempted.has(name) && !this.isImplying) {
      this.attempted.add(name);
      const law = this.groups.has(strong) && this.groups.has(weak) && implication(strong, weak);
      const conjecture = law && this.conjecture(strong, name, law);
      this.isImplying = true;
      try {
        if (conjecture) this.derive([conjecture]);
      } finally {
        this.isImplying = false;
      }
    }
    return this.theory.lemmas.has(name) ? [this.derivedRule(name)] : [];
  }

  private derivedRule(name: string): MatchingRule {
    const rule = this.derivedRules.get(name) ?? lemmaRule(this.theory, name);
    this.derivedRules.set(name, rule);
    return rule;
  }

  private monotonyRules(a: Term, b: Term): MatchingRule[] {
    return a.terms.flatMap((argument, index) => {
      const differs = a.kind === 'measure' && argument.sort.kind === 'mapping' && argument !== b.terms[index];
      const name = differs ? this.law(a.symbol as Measure, index, 'monotone', monotony) : undefined;
      return name ? [this.derivedRule(name)] : [];
    });
  }

  private factsAboutFunction(atom: Term, index: number): Fact[] {
    const member = atom.symbol as Measure;
    const argument = atom.terms[index];
    if (argument.kind !== 'lambda' || argument.sort.kind !== 'mapping') return [];
    const instance = (name: string | undefined, terms: Term[]): Fact[] =>
      name ? [lemmaFact(this.theory, name, atom.types, terms)] : [];
    const [body] = argument.terms;
    if (body === ZERO) return instance(this.law(member, index, 'zero', vanishing), [...atom.terms]);
    const atConstant = (value: Term): Fact[] => instance(this.constancyLaw(member, index), [...atom.terms, value]);
    const whole = body.loose === 0 ? atConstant(body) : [];
    if (whole.length > 0) return whole;
    const parts = decompose(argument);
    if (!parts) return constantCases(body).flatMap(atConstant);
    const [p, k, q] = parts;
    return instance(this.law(member, index, 'linear', linearity), [...atom.terms.with(index, p), k, q]);
  }

  /** That the measure at a constant function is a multiple of some measure of the same data, if there is one. */
  private constancyLaw(member: Measure, index: number): string | undefined {
    for (const [size, sizes] of this.groups) {
      if (!sizeOf(member, size)) continue;
      const law = (own: Measure, at: number): Law | undefined => {
        const [found] = [size, ...sizes].flatMap((candidate) => sizeOf(own, candidate) ?? []);
        return found && constancy(own, at, found);
      };
      const name = this.law(member, index, `constant.${sizes[0].name}`, law);
      if (name) return name;
    }
    return undefined;
  }

  /** The name of the lemma that states a law of `member`, if it can be proved together for its whole group. */
  private law(
    member: Measure,
    index: number,
    title: string,
    lawOf: (member: Measure, index: number) => Law | undefined,
  ): string | undefined {
    const functions = (own: Measure): Term[] => own.parameters.filter(({ sort }) => sort.kind === 'mapping');
    const rank = functions(member).indexOf(member.parameters[index]);
    const name = (own: Measure): string => derivedName(own, rank > 0 ? `${title}${rank + 1}` : title);
    if (!this.attempted.has(name(member))) {
      const group = this.numericGroup(member).filter((own) => rank < functions(own).length);
      const laws = group.flatMap((own) => {
        const law = lawOf(own, own.parameters.indexOf(functions(own)[rank]));
        return law ? [this.conjecture(own, name(own), law)] : [];
      });
      for (const own of [member, ...group]) this.attempted.add(name(own));
      this.derive(laws);
    }
    return this.theory.lemmas.has(name(member)) ? name(member) : undefined;
  }

  private numericGroup(member: Measure): Measure[] {
    return (this.groups.get(member) ?? []).filter(isNumber);
  }

  private boundOf(member: Measure): Bound | undefined {
    if (LENGTH_AXIOMS.has(member) && !this.bounds.has(member)) this.boundLength(member);
    if (!this.bounds.has(member) && isNumber(member)) {
      const group = this.numericGroup(member);
      for (const own of group) this.bounds.set(own, undefined);
      if (++this.nesting === DEEPEST_NESTING) this.boundAllBefore(group[0]);
      this.proveBounds(group);
      this.nesting--;
    }
    return this.bounds.get(member);
  }

  /** An axiom says it, and as a lemma it is found like the bound of any other measure. */
  private boundLength(length: Measure): void {
    const { typeParameters, parameters: variables } = length;
    const sign = LENGTH_AXIOMS.get(length) as AxiomName;
    const name = derivedName(length, 'sign');
    const lines: Line[] = [
      ['axiom', sign, [...variables]],
      ['resolve', 0, [1]],
    ];
    const witnesses = [{ open: false, lines }];
    const proof = { rule: 'Induction', premises: [], ghosts: [], witnesses, cases: { leaf: null }, at: NOWHERE };
    const lemma = { name, typeParameters, variables, fact: axiom(sign, variables), proof };
    this.theory.lemmas.set(name, lemma);
    this.derived.set(name, [lemma]);
    this.bounds.set(length, { lemma: name, least: Rational.zero, premises: 'nothing' });
  }

  /** In the order of their definitions, no bound has to wait for another, so a long chain cannot fill the stack. */
  private boundAllBefore(member: Measure): void {
    for (const earlier of this.groups.keys()) {
      if (earlier === member) return;
      this.boundOf(earlier);
    }
  }

  /** Tries the best guesses first. Where a whole group has no bounds, those of its members that do are found alone. */
  private proveBounds(members: readonly Measure[]): void {
    const known = (earlier: Measure): Rational | undefined => this.boundOf(earlier)?.least;
    const guesses = [true, false].map((isHopeful) => estimateBounds(members, known, isHopeful));
    guesses.push(members.map(() => Rational.zero));
    const tried = new Set<string>();
    let failed: Conjecture | undefined;
    for (const premises of ['nothing', 'functions', 'numbers'] as const) {
      for (const guess of guesses) {
        const group = members.map((own, i) =>
          this.conjecture(own, derivedName(own, 'least'), { more: [], fact: boundStatement(own, premises, guess[i]) }),
        );
        if (tried.size === tried.add(group.map(({ fact }) => fact.id).join()).size) continue;
        failed = this.derive(group)?.conjecture;
        if (failed) continue;
        for (const [i, own] of members.entries()) {
          const isFree = premiseOf(own, premises) === TRUE;
          this.bounds.set(own, { lemma: group[i].name, least: guess[i], premises: isFree ? 'nothing' : premises });
        }
        return;
      }
    }
    if (members.length > 1) this.proveBounds(members.filter((own) => derivedName(own, 'least') !== failed?.name));
  }

  private conjecture(member: Measure, name: string, { more, fact }: Law): Conjecture {
    const { typeParameters, parameters, decreasing, rank } = member;
    const on = !rank && isRecursive(this.groups.get(member) ?? []) ? decreasing : undefined;
    return { name, typeParameters, variables: [...parameters, ...more], fact, on, rank };
  }

  /** Proves a group that no program states. */
  derive(group: readonly Conjecture[], effort: Effort = 'quick'): Failure | undefined {
    const outcome = this.added(new InductionProver(this.ownSearch, group, NOWHERE, effort).prove());
    if (!Array.isArray(outcome)) return outcome;
    for (const { name } of outcome) this.derived.set(name, outcome);
    return undefined;
  }
}

function isNumber({ result }: Measure): boolean {
  return result === INT || result === REAL;
}

/** No lemma of a program has a `%` in its name. */
function derivedName({ name }: Measure, title: string): string {
  return `${name}%${title}`;
}

/** `size` at the data that `member` goes through, if it is a measure of that alone. */
function sizeOf(member: Measure, size: Measure): Term | undefined {
  const data = member.parameters[member.decreasing];
  const types = size.parameters.length === 1 && matchSort(size.typeParameters, size.parameters[0].sort, data.sort);
  return types && size !== member && isNumber(size) ? measure(size, types, [data]) : undefined;
}
