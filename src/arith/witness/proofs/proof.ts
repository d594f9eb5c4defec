import { type AxiomName, axiom } from '../../../kernel/logic/axioms.js';
import { instanceOf, type Theorem, type Theory } from '../../../kernel/logic/theory.js';
import type { Line } from '../../../kernel/logic/witness.js';
import type { Term, Type } from '../../../kernel/terms/node.js';

/** A line of a witness that has no number yet. Only the lines that a contradiction rests on are ever written out. */
export interface Proof {
  readonly premises: readonly Proof[];
  /** The depth of the innermost assumption that it rests on; 0 if there is none. */
  readonly level: number;
  readonly line: (numberOf: (premise: Proof) => number) => Line;
  /** On a `close`: the case that it ends. Its premises are then all that the case uses from outside. */
  readonly closes?: { assumption: Proof; contradiction: Proof };
}

export interface Fact {
  readonly term: Term;
  readonly proof: Proof;
}

export function derived(premises: readonly Proof[], line: Proof['line']): Proof {
  let level = 0;
  for (const premise of premises) if (premise.level > level) level = premise.level;
  return { premises, level, line };
}

/** A line that needs no other. */
export function cited(line: Line): Proof {
  return derived([], () => line);
}

/** Line 0, which is never written. */
export const NEGATED_GOAL: Proof = cited(['close']);

export function axiomFact(name: AxiomName, terms: Term[]): Fact {
  return { term: axiom(name, terms), proof: cited(['axiom', name, terms]) };
}

export function lemmaFact(theory: Theory, name: string, types: readonly Type[], terms: readonly Term[]): Fact {
  const term = instanceOf(theory.lemmas.get(name) as Theorem, types, terms);
  return { term, proof: cited(['lemma', name, [...types], [...terms]]) };
}

export function partsOf({ term, proof }: Fact): Fact[] {
  return term.terms.map((part, i) => ({ term: part, proof: derived([proof], (at) => ['part', at(proof), i]) }));
}

export function resolved(clause: Proof, others: readonly Proof[]): Proof {
  return others.length === 0 ? clause : derived([clause, ...others], (at) => ['resolve', at(clause), others.map(at)]);
}

export function rewritten(line: Proof, equality: Proof, from: Term, to: Term): Proof {
  return derived([line, equality], (at) => ['rewrite', at(line), at(equality), from, to]);
}

/** `level` must be above that of every other proof that the case will use. */
export function assumed(level: number, fact: () => Term): Proof {
  return { premises: [], level, line: () => ['assume', fact()] };
}

export function restsOn(proof: Proof, assumption: Proof): boolean {
  return proof.level >= assumption.level;
}

/** The negation of `assumption`, from a `contradiction` that rests on it. */
export function closed(assumption: Proof, contradiction: Proof): Proof {
  const reached = new Set([contradiction]);
  const outside: Proof[] = [];
  for (const proof of reached) {
    if (!restsOn(proof, assumption)) outside.push(proof);
    else for (const premise of proof.premises) reached.add(premise);
  }
  return { ...derived(outside, () => ['close']), closes: { assumption, contradiction } };
}

/** The distinct instances of axioms, lemmas and equations that `proofs` rest on. */
export function citationsOf(proofs: readonly Proof[]): Line[] {
  const reached = new Set(proofs);
  const citations = new Map<string, Line>();
  for (const { premises, line } of reached) {
    for (const premise of premises) reached.add(premise);
    const written = line(() => 0);
    if (written[0] !== 'axiom' && written[0] !== 'lemma' && written[0] !== 'equation') continue;
    const parts = written.flat().map((part) => (typeof part === 'object' ? part.id : part));
    citations.set(parts.join(), written);
  }
  return [...citations.values()];
}

/** Writes out `root` and what it rests on, each line once. */
export function linesOf(root: Proof): Line[] {
  const lines: Line[] = [];
  const numbers = new Map([[NEGATED_GOAL, 0]]);
  const numberOf = (proof: Proof): number => numbers.get(proof) as number;
  let next = 1;
  const write = (last: Proof): void => {
    const pending = [last];
    while (pending.length > 0) {
      const proof = pending[pending.length - 1];
      const height = pending.length;
      for (let i = proof.premises.length - 1; i >= 0; i--) {
        if (!numbers.has(proof.premises[i])) pending.push(proof.premises[i]);
      }
      if (pending.length > height) continue;
      pending.pop();
      if (numbers.has(proof)) continue;
      if (proof.closes) {
        write(proof.closes.assumption);
        write(proof.closes.contradiction);
        next = numberOf(proof.closes.assumption);
      }
      lines.push(proof.line(numberOf));
      numbers.set(proof, next++);
    }
  };
  write(root);
  return lines;
}
