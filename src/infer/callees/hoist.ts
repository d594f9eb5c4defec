import { variablesIn, variablesOf } from '../../arith/algebra/subterms.js';
import { forallOver } from '../../elaborate/binders.js';
import { subexpressions } from '../../elaborate/children.js';
import type { Core } from '../../elaborate/core.js';
import type { Scopes } from '../../kernel/rules/control.js';
import type { Scheme } from '../../kernel/rules/judgment.js';
import { namesBoundBy } from '../../kernel/terms/expression.js';
import { and } from '../../kernel/terms/facts.js';
import type { Node, Term, Type } from '../../kernel/terms/node.js';
import { instantiate, rewrite } from '../../kernel/terms/substitution.js';
import { variable } from '../../kernel/terms/terms.js';
import { arrow, arrowParts, forall, TRUE, ZERO } from '../../kernel/terms/types.js';
import type { Environment, Member, Oracle } from '../../search/derive/environment.js';
import { coreOf } from '../../search/derive/search.js';
import { sketchGroup } from '../../search/sketch.js';
import { plainType } from '../../search/terms/exact-types.js';
import { isSearchName } from '../../search/terms/made-up-names.js';
import { addedSince, conjuncts } from '../../search/terms/parts.js';
import { parametersIn } from '../code/calls.js';
import { FreshNames, sourceName } from '../code/names.js';
import { withoutAnswers, withoutOrder } from '../code/sorts.js';
import type { Copy, Definitions, Inlined, Site, Use } from './inline.js';

/**
 * Turns the types that inference found for the copies of inline.ts into signatures of the callees themselves. What a
 * copy's type says of the variables around it, the signature says of ghosts, which each use then supplies:
 *
 *     the copy     unit -> 'a -> (xs : int list) -[length table * length xs]-> 'a
 *     the callee   forall (table : int list). ('a -> int -[length table]-> 'a) -> 'a -> (xs : int list) -[…]-> 'a
 */

/** A group to prove at the types of `members`, once its callees have been. */
export interface Plan {
  group: Definitions;
  members: Member[];
  oracle: Oracle;
  /** `take` is told the name under which the callee's members were declared. */
  callees: (Plan & { take(names: string[]): void })[];
}

/** What an oracle answers during one derivation. */
class Answers implements Oracle {
  readonly locals = new Map<Core, { type: Type; scopes: Scopes }>();
  readonly ghosts = new Map<Core, Map<string, Term>>();

  constructor(private readonly oracle: Oracle) {}

  localTypes(...question: Parameters<Oracle['localTypes']>): Type[] | undefined {
    const [scopes, bindings] = question;
    const types = this.oracle.localTypes(...question);
    for (const [i, type] of types?.entries() ?? []) this.locals.set(bindings[i].bound, { type, scopes });
    return types;
  }

  ghost(...question: Parameters<Oracle['ghost']>): Term | undefined {
    const [callee, { label }] = [coreOf(question[0]), question[1]];
    const term = this.oracle.ghost(...question);
    if (term) this.ghosts.set(callee, (this.ghosts.get(callee) ?? new Map<string, Term>()).set(label, term));
    return term;
  }

  within({ counterparts }: Copy): Node[] {
    return [...counterparts.values()].flatMap((e) => [
      ...[this.locals.get(e)?.type ?? []].flat(),
      ...(this.ghosts.get(e)?.values() ?? []),
    ]);
  }
}

/** `type` with the types of the functions that were put into its copy, back in their places. */
function withGiven(type: Type, given: ReadonlyMap<number, Type>, place = 0): Type {
  if (![...given.keys()].some((i) => i >= place)) return type;
  if (type.kind === 'forall')
    return forall(type.label, type.types[0], type.terms[0], withGiven(type.types[1], given, place));
  const parts = arrowParts(type);
  return arrow({
    ...parts,
    argument: given.get(place) ?? parts.argument,
    result: withGiven(parts.result, given, place + 1),
  });
}

/** A site's types in the names of inference, and what they need from around it. */
interface Needs {
  types: Type[];
  outer: Term[];
  facts: Term[];
  typeParameters: Type[];
}

/** Whether it only names another function, as `let sort = stable_sort` does, and so can have that one's very type. */
function isOtherName({ instances: [instance], callees }: Site): boolean {
  return instance.kind === 'variable' && callees.length > 0;
}

class Hoisting {
  isPossible = true;
  private readonly needs = new Map<Site, Needs>();

  constructor(
    private readonly answers: Answers,
    private readonly homeOf: (group: Definitions) => Scopes,
  ) {}

  private needsOf(site: Site, isInSort = false): Needs {
    const known = this.needs.get(site);
    if (known) return known;
    if (isOtherName(site)) {
      const [named] = site.callees;
      const needs = this.needsOf(named, isInSort);
      return { ...needs, types: [needs.types[named.member]] };
    }
    const locals = site.bindings.map(({ bound }) => this.answers.locals.get(bound) as { type: Type; scopes: Scopes });
    const [{ scopes }] = locals;
    const isSort = site.bindings.some(({ bound }) => bound.isSort);
    const sorts = isInSort || isSort;
    const typeOf = ({ name, typeArguments = [] }: Use): Type => {
      const { type, typeParameters } = scopes.locals.find(name) as Scheme;
      return instantiate(plainType(type), typeParameters, typeArguments);
    };
    const given = new Map([...site.given].map(([place, use]) => [place, typeOf(use)]));
    const types = locals
      .map(({ type }) => withGiven(isSort ? withoutOrder(type) : type, given))
      .map((type) => (sorts ? withoutAnswers(type) : type));
    const below = site.callees.flatMap((callee) => this.needsOf(callee, sorts).outer);
    const used = variablesIn(...types, ...this.answers.within(site), ...below);
    const around = addedSince(scopes.context, this.homeOf(site.group).context);
    const outer = around.variables.filter((each) => used.has(each));
    // No use can supply a name that the search has made up.
    if (outer.some(({ label }) => isSearchName(label))) this.isPossible = false;
    const isOverOuter = (fact: Term): boolean => !fact.ground && variablesOf(fact).every((v) => outer.includes(v));
    const facts = around.facts.flatMap(conjuncts).filter((fact) => variablesOf(fact).length > 0 && isOverOuter(fact));
    const needs = {
      types,
      outer,
      facts,
      typeParameters: parametersIn(...site.types, ...outer.map(({ sort }) => sort)),
    };
    this.needs.set(site, needs);
    return needs;
  }

  /** `renamed` gives a variable of inference the name that it has in the proof of `copy`. */
  plan(copy: Copy, members: Member[], renamed: <N extends Node>(node: N) => N): Plan {
    const { answers } = this;
    const seen = (e: Core): Core => copy.counterparts.get(e) as Core;
    const oracle: Oracle = {
      localTypes: (_, bindings) => {
        const types = bindings.flatMap(({ bound }) => answers.locals.get(seen(bound))?.type ?? []);
        return types.length === bindings.length ? types.map(renamed) : undefined;
      },
      ghost: (goal, { label }) => {
        const term = answers.ghosts.get(seen(coreOf(goal)))?.get(label);
        return term && renamed(term);
      },
    };
    const callees = copy.callees.map((site) => {
      const { outer, typeParameters } = this.needsOf(site);
      supply(site.use, typeParameters, 'use' in copy && isOtherName(copy as Site) ? [] : outer.map(renamed));
      const take = (names: string[]): void => {
        site.use.name = names[site.member];
      };
      return { ...this.planOf(site), take };
    });
    return { group: copy.group, members, oracle, callees };
  }

  private planOf(site: Site): Plan {
    const { types, outer, facts, typeParameters } = this.needsOf(site);
    const { definitions } = site.group;
    const inside = site.instances.flatMap(subexpressions);
    const taken = [...definitions.map(({ name }) => name), ...inside.flatMap(namesBoundBy)];
    const home = this.homeOf(site.group);
    const names = new FreshNames(taken, (name) => home.locals.find(name) !== undefined);
    const labels = new Map([...site.names].map(([own, copied]) => [copied, own]));
    for (const { label } of outer) labels.set(label, names.take(sourceName(label) ?? 'v'));
    const renamed = <N extends Node>(root: N): N =>
      rewrite(root, (node) => {
        if (node.kind === 'variable') return variable(labels.get(node.label) ?? node.label, node.sort as Type);
        return node.ground ? node : undefined;
      });
    const lastOf = (fact: Term): Term | undefined => outer.findLast((v) => variablesOf(fact).includes(v));
    const quantified = (type: Type): Type =>
      outer.reduceRight(
        (body, v) => forallOver(renamed(v), renamed(and(facts.filter((fact) => lastOf(fact) === v))), body),
        renamed(type),
      );
    for (const e of inside) {
      if (e.kind === 'variable' && definitions.some(({ name }) => name === e.name))
        supply(e, typeParameters, outer.map(renamed));
    }
    const members = definitions.map(({ name }, i): Member => {
      return { name, typeParameters, type: quantified(types[i]), body: site.instances[i], cost: ZERO, fact: TRUE };
    });
    const plan = this.plan(site, members, renamed);
    if (isOtherName(site)) members[0].type = plan.callees[0].members[site.callees[0].member].type;
    // Only a `fun` can take ghosts.
    else if (outer.length > 0 && site.instances[0].kind !== 'fun') this.isPossible = false;
    return plan;
  }
}

function supply(use: Use, typeParameters: Type[], ghosts: Term[]): void {
  use.typeArguments = typeParameters;
  use.hints = ghosts.map((term) => ({ kind: 'ghost', term, at: use.at }));
}

/**
 * What to prove, given `members` and the oracle of `environment` as inference found them for `inlined`. `homeOf` says
 * what a callee's signature may speak of. The instances are changed in place, to use the signatures of the plan.
 */
export function planFor(
  inlined: Inlined,
  members: Member[],
  environment: Environment & { oracle: Oracle },
  homeOf: (group: Definitions) => Scopes,
): Plan | undefined {
  const answers = new Answers(environment.oracle);
  sketchGroup({ ...environment, oracle: answers }, homeOf(inlined.group), members, inlined.group.recursive);
  const own = members.map((member, i) => ({ ...member, body: inlined.instances[i] }));
  const hoisting = new Hoisting(answers, homeOf);
  const plan = hoisting.plan(inlined, own, (node) => node);
  return hoisting.isPossible ? plan : undefined;
}
