import { matchSort } from '../../kernel/logic/induction.js';
import { instanceOf, type Theorem } from '../../kernel/logic/theory.js';
import { equal } from '../../kernel/terms/facts.js';
import type { Measure, Term } from '../../kernel/terms/node.js';
import { Rational } from '../../kernel/terms/rational.js';
import { product } from '../../kernel/terms/types.js';
import { equationFor } from '../conditions/equations.js';
import { isSumming, measureCalls } from '../conditions/measures.js';

interface Trigger {
  theorem: Theorem;
  /** A call in the theorem whose arguments are all of its variables. */
  call: Term;
}

/** Lemmas, found by the measures that they speak of. */
export class LemmaIndex {
  private readonly triggers = new Map<Measure, Trigger[]>();
  private readonly floors = new Map<Measure, Rational>();
  /** Every case of every side condition asks about the same few applications. */
  private instances = new WeakMap<Term, Term[]>();
  /** The prelude's `length`, which is the `total` of 1. */
  length: Measure | undefined;
  /** A further source of facts about a measure application. */
  more: (atom: Term) => Term[] = () => [];

  constructor(theorems: Iterable<Theorem> = []) {
    for (const theorem of theorems) this.add(theorem);
  }

  add(theorem: Theorem): void {
    const { variables, fact } = theorem;
    this.instances = new WeakMap();
    for (const call of measureCalls([fact])) {
      const symbol = call.symbol as Measure;
      if (call.terms.length !== variables.length || !variables.every((x) => call.terms.includes(x))) continue;
      if (symbol.name === 'length') this.length = symbol;
      const floor = floorIn(fact, call);
      if (floor && floor.compare(this.floors.get(symbol) ?? floor) >= 0) this.floors.set(symbol, floor);
      else if (!isSumming(symbol)) this.triggers.set(symbol, [...(this.triggers.get(symbol) ?? []), { theorem, call }]);
    }
  }

  /** The same least values, and no other lemma. */
  floorsOnly(): LemmaIndex {
    return Object.assign(new LemmaIndex(), { floors: this.floors, length: this.length });
  }

  /** The constant that the measure is known never to go below. */
  floor(symbol: Measure): Rational | undefined {
    return this.floors.get(symbol);
  }

  /** The instances, other than its floor, that speak of the measure application `atom`. */
  about(atom: Term): Term[] {
    if (!this.instances.has(atom)) this.instances.set(atom, this.instancesAbout(atom));
    return [...(this.instances.get(atom) as Term[]), ...this.more(atom)];
  }

  private instancesAbout(atom: Term): Term[] {
    const sortsOf = ({ types }: Term): Term['sort'] => product([...types, product([]), product([])]);
    const instances = (this.triggers.get(atom.symbol as Measure) ?? []).flatMap(({ theorem, call }) => {
      const types = matchSort(theorem.typeParameters, sortsOf(call), sortsOf(atom));
      const terms = theorem.variables.map((x) => atom.terms[call.terms.indexOf(x)]);
      return types ? [instanceOf(theorem, types, terms)] : [];
    });
    const equation = (atom.symbol as Measure).rank && equationFor(atom, (term) => term);
    if (equation && 'rightSide' in equation) instances.push(equal(atom, equation.rightSide()));
    return instances;
  }
}

/** The k of a fact `call ≥ k`. */
function floorIn(fact: Term, call: Term): Rational | undefined {
  if (fact.kind !== 'nonnegative') return undefined;
  const [value] = fact.terms;
  if (value === call) return Rational.zero;
  const isShift = value.kind === 'sum' && value.terms.length === 1 && value.terms[0] === call;
  return isShift && value.numbers[1].sign > 0 ? value.numbers[0].negated().over(value.numbers[1]) : undefined;
}
