import type { Context, Scope } from '../../kernel/terms/context.js';
import type { Expression } from '../../kernel/terms/expression.js';
import type { Term, Type } from '../../kernel/terms/node.js';
import { REAL } from '../../kernel/terms/types.js';
import { isSearchName } from '../../search/terms/made-up-names.js';
import { outline } from './outline.js';
import type { Proof, RuleApplication, Typing } from './replay.js';

/** What a context does not say of its variables: their whole types, and what those that the search named stand for. */
export class Variables {
  private readonly types = new Map<Context, Type>();
  private readonly origins = new Map<Context, RuleApplication>();
  private readonly argumentNames = new Map<Context, string>();

  constructor(proofs: readonly Proof[]) {
    const typings = proofs.flatMap((proof) => (proof.kind === 'typing' ? [proof.applications] : []));
    this.findTypes(typings.flat());
    for (const applications of typings) this.findOrigins(applications);
    for (const proof of proofs) if (proof.kind === 'typing') this.findArguments(proof);
  }

  /** What its definition's signature calls a parameter that has no name in the source, as that of a `function` has none. */
  argumentName(declaration: Context): string | undefined {
    return this.argumentNames.get(declaration);
  }

  /** With its potentials and facts, where the context has only its sort. */
  typeOf(declaration: Context): Type {
    const variable = declaration.entry as Term;
    const judgment = this.origins.get(declaration)?.judgment;
    return this.types.get(declaration) ?? (judgment?.subject === variable ? judgment.type : variable.sort);
  }

  /** Where branches join, one variable stands for the value, and another for the potential that is left. */
  originOf(declaration: Context): { role: 'the value of' | 'left after' | 'a value within'; code: string } | undefined {
    const origin = this.origins.get(declaration);
    if (!origin) return undefined;
    const variable = declaration.entry as Term;
    const code = outline(origin.goal.expression);
    if (variable === origin.judgment.subject) return { role: 'the value of', code };
    return { role: variable.sort === REAL ? 'left after' : 'a value within', code };
  }

  /** A program variable enters the context and the locals in the same goal. */
  private findTypes(applications: RuleApplication[]): void {
    const visited = new Set<Scope<unknown>>();
    for (const { goal } of applications) {
      const locals = new Map(unvisited(goal.locals, visited).map(({ name, entry }) => [name, entry]));
      for (const declaration of unvisited(goal.context, visited)) {
        const local = locals.get(declaration.name);
        if (local && local.subject === declaration.entry) this.types.set(declaration, local.type);
      }
    }
  }

  private findArguments({ definitions, applications }: Typing): void {
    const names = new Map(definitions.flatMap(({ body, type }) => namedParameters(body, type)));
    for (const { step, goal, premises } of applications) {
      const name = step.rule === 'TAbs' && names.get(goal.expression);
      if (!name) continue;
      let declaration = premises[0].goal.context;
      while (declaration.parent && declaration.parent !== goal.context) declaration = declaration.parent;
      this.argumentNames.set(declaration, name);
    }
  }

  /** Premises come first. TErase declares anew what its premise has declared, so a name is followed through it. */
  private findOrigins(applications: RuleApplication[]): void {
    const latest = new Map<string, RuleApplication>();
    const visited = new Set<Scope<unknown>>();
    for (const application of applications.toReversed()) {
      for (const declaration of unvisited(application.judgment.context, visited, application.goal.context.size)) {
        const { name = '' } = declaration;
        if (!isSearchName(name)) continue;
        if (application.step.rule !== 'TErase') latest.set(name, application);
        const origin = latest.get(name);
        if (origin) this.origins.set(declaration, origin);
      }
    }
  }
}

/** The `fun`s at the front of `code` whose parameters have a name only in `type`, with those names. */
function namedParameters(code: Expression, type: Type): [Expression, string][] {
  if (code.kind === 'tick') return namedParameters(code.body, type);
  if (type.kind === 'forall') return namedParameters(code, type.types[1]);
  if (code.kind !== 'fun' || type.kind !== 'arrow') return [];
  const [name] = type.label.split(' ');
  const later = namedParameters(code.body, type.types[1]);
  return /^_\d+$/.test(code.name) && /^[a-z]/.test(name) ? [[code, name], ...later] : later;
}

/** The entries of `last` from its end back to one that has been visited, or to position `floor`. */
function unvisited<Entry>(last: Scope<Entry>, visited: Set<Scope<unknown>>, floor = 0): Scope<Entry>[] {
  const found: Scope<Entry>[] = [];
  for (let scope = last; scope.parent && scope.size > floor && !visited.has(scope); scope = scope.parent) {
    visited.add(scope);
    found.push(scope);
  }
  return found;
}
