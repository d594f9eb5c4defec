import type { Statement } from './logic/induction.js';
import type { Scheme, Step } from './rules/judgment.js';
import type { Sense } from './rules/senses.js';
import type { Expression } from './terms/expression.js';
import type { Datatype, Measure, Term } from './terms/node.js';

export const FORMAT = 'amor-certificate';

export interface Lemma extends Statement {
  name: string;
  proof: Step;
}

/** The claim that `body` has `type`, that `cost` bounds its evaluation, and that `fact` holds of its value. */
export interface Definition extends Scheme {
  name: string;
  body: Expression;
  cost: Term;
  /** Under one binder, for the value. */
  fact: Term;
  /** Whether the source leaves the type unstated. For comparing with a source; the kernel does not use it. */
  inferred: boolean;
}

/** A value that the program names, and that has no definition in it. */
export interface Foreign extends Scheme {
  name: string;
  /** What the source calls the code behind it. It is printed, and not otherwise used. */
  primitive: string;
}

export type Declaration = {
  /** The index of the source that positions point into. */
  source: number;
  /** Whether the prover added it. For comparing with a source; it is checked like any other. */
  derived: boolean;
  /** Whether it only gives other signatures to an earlier definition or group, whose names and bodies it repeats. */
  restates?: boolean;
  /** How its signatures and its derivation are read. It is `upper` unless given. */
  sense?: Sense;
} & (
  | { kind: 'datatypes'; datatypes: Datatype[] }
  | { kind: 'measures'; measures: Measure[] }
  | { kind: 'lemmas'; lemmas: Lemma[] }
  | { kind: 'definition'; definition: Definition; proof: Step }
  | { kind: 'recursive'; definitions: Definition[]; proof: Step }
  /** It costs nothing and calls nothing, and each call gives any value or fails. So its plain type needs no proof. */
  | { kind: 'external'; foreign: Foreign }
  /** Its type is believed, so whatever uses it holds only if that is right. */
  | { kind: 'assumption'; foreign: Foreign }
);

export interface Certificate {
  /** The cost metric that put the ticks into the definitions. */
  metric: string;
  /** For display only. */
  sources: { module: string; text: string }[];
  declarations: Declaration[];
}

/** What a declaration claims of code, whether it defines that code or restates it. */
export function signaturesOf(declaration: Declaration): Definition[] {
  if (declaration.kind === 'definition') return [declaration.definition];
  return declaration.kind === 'recursive' ? declaration.definitions : [];
}

export function definitionsOf(declaration: Declaration): Definition[] {
  return declaration.restates ? [] : signaturesOf(declaration);
}
