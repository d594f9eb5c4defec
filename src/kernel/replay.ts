import {
  type Certificate,
  type Declaration,
  type Definition,
  definitionsOf,
  type Foreign,
  signaturesOf,
} from './certificate.js';
import { checkDatatypes } from './logic/datatypes.js';
import { checkMeasures } from './logic/measures.js';
import { Theory } from './logic/theory.js';
import { checkWitness, type Witness } from './logic/witness.js';
import { check, checkSame, Refusal } from './refusal.js';
import { bind, plainValue, type Scopes } from './rules/control.js';
import { derive, type StepReferee } from './rules/derive.js';
import { checkExternal } from './rules/externals.js';
import { Induction } from './rules/induction.js';
import type { Condition, Goal, Judgment, Local, Step } from './rules/judgment.js';
import { purposeOf } from './rules/purposes.js';
import { boundsBelow } from './rules/senses.js';
import { checkEnsures } from './rules/support.js';
import { checkScope, declare, Scope } from './terms/context.js';
import type { Term } from './terms/node.js';
import { open } from './terms/substitution.js';
import { checkSort, checkValueTypes, isForall, REAL, reaches, TRUE, ZERO } from './terms/types.js';

/** A side condition as the kernel worked it out, with the fact of each line of its witness. */
export interface CheckedCondition extends Condition {
  witness: Witness;
  facts: Term[];
}

/** Where the replay is. `name` is the definition or lemma. */
export interface Place {
  declaration: Declaration;
  name: string;
  step: Step;
}

/** Watches a replay, to export or show it. It has no say in the verdict. */
export interface Observer {
  condition?(condition: CheckedCondition, place: Place): void;
  /** Called once a step's premises and side conditions have been. */
  step?(goal: Goal, judgment: Judgment, place: Place): void;
}

/** The goal of a definition that is not recursive. */
export function goalOfDefinition({ context, locals }: Scopes, definition: Omit<Definition, 'inferred'>): Goal {
  const { typeParameters, cost, body } = definition;
  return { context: declare(context, typeParameters), locals, input: cost, reserve: undefined, expression: body };
}

/** The goal of a recursive group: `let rec … in ()`. */
export function goalOfGroup({ context, locals }: Scopes, group: Pick<Definition, 'name' | 'body'>[]): Goal {
  const bindings = group.map(({ name, body }) => ({ name, bound: body }));
  return {
    context,
    locals,
    input: ZERO,
    reserve: undefined,
    expression: { kind: 'fix', bindings, body: { kind: 'tuple', parts: [] } },
  };
}

/** Checks a certificate's declarations in order. It throws a `Refusal` at the first fault. */
export class Replay {
  readonly theory = new Theory();
  /** How many side conditions have no witness. Unless it is 0, the claims hold only if those do. */
  openConditions = 0;
  conditions = 0;
  steps = 0;
  /** The types of the definitions so far, and the value of each that is plain data, but nothing else of their Ω. */
  private globals: Scopes = { context: Scope.empty(), locals: Scope.empty() };
  /** The names whose code may make a cell at a type variable: it has an effect, is assumed, or names one of these. */
  private readonly stateful = new Set<string>();
  /** Which of two things the lower bounds have: a tick that gives back, and a call under a handler. */
  private readonly inLowerBounds = new Set<'TTickn' | 'TApp'>();
  /** For each name with code: its first declaration, and what was in scope on either side of that. */
  private readonly homes = new Map<string, { declaration: Declaration; before: Scopes; after: Scopes }>();

  constructor(
    certificate: Certificate,
    private readonly observer: Observer = {},
  ) {
    // A proof may name a datatype that is declared after it, so all of them are checked before any proof.
    for (const declaration of certificate.declarations) {
      if (declaration.kind === 'datatypes') checkDatatypes(this.theory, declaration.datatypes);
    }
    for (const declaration of certificate.declarations) this.check(declaration);
  }

  check(declaration: Declaration): void {
    const before = this.globals;
    if (declaration.kind === 'measures') checkMeasures(this.theory, declaration.measures);
    else if (declaration.kind === 'lemmas') this.checkLemmas(declaration);
    else if (declaration.kind === 'definition') this.checkDefinition(declaration);
    else if (declaration.kind === 'recursive') this.checkGroup(declaration);
    else if (declaration.kind !== 'datatypes') this.checkForeign(declaration);
    for (const { name } of definitionsOf(declaration))
      this.homes.set(name, { declaration, before, after: this.globals });
  }

  /** It adds no fact to Γ, so only a definition that names it can depend on its type. */
  private checkForeign({ kind, foreign, sense = 'upper' }: Declaration & { foreign: Foreign }): void {
    const { name, typeParameters, type } = foreign;
    checkScope(declare(this.globals.context, typeParameters), type);
    checkValueTypes([type]);
    if (kind === 'external') checkExternal(type);
    // It may make a cell whose type depends on its type variables or its ghosts, which each derivation chooses anew.
    else if (typeParameters.length > 0 || reaches([type], isForall)) this.stateful.add(name);
    this.globals = bind(this.globals, name, kind === 'external' ? foreign : { ...foreign, sense });
  }

  private checkLemmas(declaration: Declaration & { kind: 'lemmas' }): void {
    for (const lemma of declaration.lemmas) {
      const step = lemma.proof;
      const referee = this.referee({ declaration, name: lemma.name, step });
      referee.during(() => {
        check(step.rule === 'Induction' && step.premises.length === 0, 'a lemma is proved by Induction alone');
        Induction(step, lemma, declaration.lemmas, referee);
        referee.checkAllUsed();
      });
    }
    for (const lemma of declaration.lemmas) this.theory.lemmas.set(lemma.name, lemma);
  }

  /**
   * A restatement derives the same code in the same scopes as its first declaration did. So its types describe the
   * very values that the names already have. One function of a group may be restated alone: it is its `fun`, with the
   * group in scope.
   */
  private scopesFor(declaration: Declaration): Scopes {
    if (!declaration.restates) return this.globals;
    const members = signaturesOf(declaration);
    const home = this.homes.get(members[0].name);
    check(home, `there is no definition of ${members[0].name} to restate`);
    const isAlone = declaration.kind === 'definition' && home.declaration.kind === 'recursive';
    const first = signaturesOf(home.declaration).filter(({ name }) => !isAlone || name === members[0].name);
    const isSame = ({ name, body }: Definition, i: number): boolean =>
      name === members[i].name && body === members[i].body;
    const fits = isAlone || declaration.kind === home.declaration.kind;
    check(
      fits && first.length === members.length && first.every(isSame),
      `${members[0].name} is restated with other code`,
    );
    return isAlone ? home.after : home.before;
  }

  private define({ restates, sense = 'upper' }: Declaration, definition: Definition, value?: Term): void {
    const known = this.globals.locals.find(definition.name) as Local;
    if (restates) {
      known.others ??= [];
      known.others.push({ ...definition, sense });
    } else this.globals = bind(this.globals, definition.name, { ...definition, sense }, value);
  }

  private checkDefinition(declaration: Declaration & { kind: 'definition' }): void {
    const { definition, proof } = declaration;
    const { name, type, cost, fact } = definition;
    const goal = goalOfDefinition(this.scopesFor(declaration), definition);
    const root = this.referee({ declaration, name, step: proof });
    root.during(() => {
      checkScope(goal.context, type, cost, fact);
      checkSort(cost, REAL);
    });
    const judgment = derive(proof, goal, (step) => this.referee({ declaration, name, step }));
    root.during(() => {
      checkSame(judgment.type, type, 'the derivation gives another type than the statement');
      if (boundsBelow(root.sense)) checkSame(judgment.output, ZERO, 'the derivation does not spend all that is stated');
      checkEnsures(judgment, open(fact, [judgment.subject]));
      // A cell has one type, so the code that makes it has one too.
      const hasOneType = !judgment.isValue && this.stateful.has(name);
      const isGeneral = definition.typeParameters.length > 0;
      check(!hasOneType || !isGeneral, 'a definition that may make a cell cannot be generalised');
      check(!hasOneType || !declaration.restates, 'a definition that may make a cell cannot be restated');
      this.define(declaration, definition, plainValue(goal.context, judgment));
    });
  }

  private checkGroup(declaration: Declaration & { kind: 'recursive' }): void {
    const { definitions, proof } = declaration;
    let name = definitions[0].name;
    this.referee({ declaration, name, step: proof }).during(() => {
      checkSame(proof.rule, 'TFix', 'a recursive group is proved by TFix');
      check(!proof.schemes, 'the types of a top-level group come from the statement');
    });
    const names = new Map(definitions.map((definition, i) => [proof.premises[i], definition.name]));
    derive({ ...proof, schemes: definitions }, goalOfGroup(this.scopesFor(declaration), definitions), (step) => {
      name = names.get(step) ?? name;
      return this.referee({ declaration, name, step });
    });
    if (definitions.some(({ name }) => this.stateful.has(name)))
      for (const { name } of definitions) this.stateful.add(name);
    for (const definition of definitions) this.define(declaration, definition);
  }

  private referee(place: Place): StepReferee & { checkAllUsed(): void } {
    const { step } = place;
    const { sense = 'upper' } = place.declaration;
    let witnesses = 0;
    let ghosts = 0;
    const checkAllUsed = (): void => {
      check(witnesses === step.witnesses.length, 'the step has a witness for no side condition');
      check(ghosts === step.ghosts.length, 'the step has a term for no ghost');
      this.steps++;
    };
    return {
      theory: this.theory,
      sense,
      inScope: checkScope,
      checkAllUsed,
      ghost: () => {
        check(ghosts < step.ghosts.length, 'the step lacks a term for a ghost');
        return step.ghosts[ghosts++];
      },
      discharge: (condition) => {
        if (condition.goal !== TRUE) this.checkCondition(condition, step.witnesses[witnesses++], place);
      },
      conclude: (goal, judgment) => {
        checkAllUsed();
        const { expression: e } = goal;
        if (step.rule === 'TEffect' || (e.kind === 'variable' && this.stateful.has(e.name)))
          this.stateful.add(place.name);
        // A lower bound counts a call that raises as 0, though it could be any function, even one stored later.
        if (sense === 'lower' && (step.rule === 'TTickn' || (step.rule === 'TApp' && goal.reserve)))
          this.inLowerBounds.add(step.rule);
        check(this.inLowerBounds.size < 2, 'lower bounds cannot have both a tick that gives back and a handled call');
        this.observer.step?.(goal, judgment, place);
      },
      during: (part) => {
        try {
          return part();
        } catch (error) {
          if (error instanceof Refusal) error.place ||= `${place.name}, step ${step.index} (${step.rule})`;
          throw error;
        }
      },
    };
  }

  private checkCondition(condition: Condition, witness: Witness | undefined, place: Place): void {
    const { context, goal } = condition;
    if (!witness)
      throw new Refusal(`no witness that ${purposeOf(condition)}`, 'invalid', { expected: goal, found: 'no witness' });
    const facts = checkWitness(this.theory, context, goal, witness);
    this.conditions++;
    if (witness.open) this.openConditions++;
    this.observer.condition?.({ witness, facts, ...condition }, place);
  }
}
