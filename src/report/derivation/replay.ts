import { type Declaration, type Definition, type Lemma, signaturesOf } from '../../kernel/certificate.js';
import type { CheckedCondition } from '../../kernel/replay.js';
import type { Goal, Judgment, Step } from '../../kernel/rules/judgment.js';
import { minus, plus } from '../../kernel/terms/arithmetic.js';
import type { Term } from '../../kernel/terms/node.js';
import { ZERO } from '../../kernel/terms/types.js';
import { type Verdict, verifyCertificate } from '../../kernel/verify.js';
import { isStructural } from '../../search/structural-rules.js';

/** A step of a derivation, with all that the kernel worked out for it. */
export interface RuleApplication {
  step: Step;
  goal: Goal;
  judgment: Judgment;
  conditions: CheckedCondition[];
  premises: RuleApplication[];
  /** What the TRelax steps around it have set aside. It is still in hand, though the judgment does not show it. */
  aside: Term;
}

interface Proved {
  declaration: Declaration;
  /** Several for a recursive group. */
  names: string[];
}

export interface Typing extends Proved {
  kind: 'typing';
  definitions: Definition[];
  /** In the order of evaluation, each before its premises. The first is the root. */
  applications: RuleApplication[];
}

export interface Induction extends Proved {
  kind: 'induction';
  lemma: Lemma;
  conditions: CheckedCondition[];
}

export type Proof = Typing | Induction;

export type Accepted = Extract<Verdict, { certificate: unknown }>;

/** The premise about what comes after a `let` or a `tick`, which reads as the next statement and not as a part. */
export function sequelOf({ step, premises }: RuleApplication): RuleApplication | undefined {
  return ['TLet', 'TFix', 'TTickp', 'TTickn'].includes(step.rule) ? premises.at(-1) : undefined;
}

/** The premises whose value is that of the whole. */
export function tailsOf(application: RuleApplication): RuleApplication[] {
  const { step, premises } = application;
  if (isStructural(step) || sequelOf(application)) return premises.slice(-1);
  return step.rule === 'TDes' || step.rule === 'TTry' ? premises.slice(1) : [];
}

/** Each rule application with how far to indent it. A sequence of any length stays on one level. */
export function levelsOf({ applications }: Typing): Map<RuleApplication, number> {
  const levels = new Map([[applications[0], 0]]);
  for (const application of applications) {
    const level = levels.get(application) ?? 0;
    const sequel = sequelOf(application);
    for (const premise of application.premises) levels.set(premise, premise === sequel ? level : level + 1);
  }
  return levels;
}

/** The steps for the expressions that the user wrote: not the `let rec … in ()` that frames a top-level group. */
export function expressionsOf({ declaration, applications }: Typing): RuleApplication[] {
  const frame = declaration.kind === 'recursive' ? sequelOf(applications[0]) : undefined;
  const written = frame ? applications.slice(1, applications.lastIndexOf(frame)) : applications;
  return written.filter((application) => !isStructural(application.step));
}

function fromRoot(root: RuleApplication): RuleApplication[] {
  const applications: RuleApplication[] = [];
  const pending = [root];
  for (let application = pending.pop(); application; application = pending.pop()) {
    applications.push(application);
    const { step, goal, aside, premises } = application;
    for (const premise of premises.toReversed()) {
      const isBody = step.rule === 'TAbs' || (step.rule === 'TFix' && premise !== premises.at(-1));
      if (step.rule === 'TRelax') premise.aside = plus(aside, minus(goal.input, premise.goal.input));
      else if (!isBody) premise.aside = aside;
      pending.push(premise);
    }
  }
  return applications;
}

/** Verifies a certificate and, if it is accepted, gives its proofs in order. */
export function replayProofs(text: string): { verdict: Verdict; proofs: Proof[] } {
  // By index, as the kernel works on a copy of a recursive group's root.
  const conditions = new Map<Step['index'], CheckedCondition[]>();
  const applications = new Map<Step['index'], RuleApplication>();
  const conditionsOf = ({ index }: Step): CheckedCondition[] => {
    if (!conditions.has(index)) conditions.set(index, []);
    return conditions.get(index) as CheckedCondition[];
  };
  const applicationOf = ({ index }: Step): RuleApplication => applications.get(index) as RuleApplication;
  const verdict = verifyCertificate(text, {
    condition: (condition, { step }) => conditionsOf(step).push(condition),
    step: (goal, judgment, { step }) => {
      const premises = step.premises.map(applicationOf);
      applications.set(step.index, { step, goal, judgment, conditions: conditionsOf(step), premises, aside: ZERO });
    },
  });
  const declarations = 'certificate' in verdict ? verdict.certificate.declarations : [];
  const proofs = declarations.flatMap((declaration): Proof[] => {
    if (declaration.kind === 'lemmas') {
      return declaration.lemmas.map((lemma) => {
        return { kind: 'induction', declaration, names: [lemma.name], lemma, conditions: conditionsOf(lemma.proof) };
      });
    }
    if (!('proof' in declaration)) return [];
    const definitions = signaturesOf(declaration);
    const names = definitions.map(({ name }) => name);
    return [
      { kind: 'typing', declaration, names, definitions, applications: fromRoot(applicationOf(declaration.proof)) },
    ];
  });
  return { verdict, proofs };
}
