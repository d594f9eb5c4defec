import type { Theorem } from '../../../kernel/logic/theory.js';
import { minus, plus } from '../../../kernel/terms/arithmetic.js';
import type { Term, TermKind, Type } from '../../../kernel/terms/node.js';
import { instantiate } from '../../../kernel/terms/substitution.js';
import { INT, isNumeric, REAL } from '../../../kernel/terms/types.js';
import { subterms, variablesOf } from '../../algebra/subterms.js';
import type { Branch } from '../branch/branch.js';
import { vanishes } from '../branch/clauses.js';
import type { MatchingRule } from '../branch/lemma-source.js';
import { isShape } from '../proofs/classes.js';

/**
 * Chooses the values at which a lemma is worth stating. Some of its terms are its triggers, and each atom of the side
 * condition that looks like one, up to known equalities, gives its variables their values. With the trigger `depth t`,
 * the atom `depth left` gives `t := left`.
 */

const TRIGGERS = new Set<TermKind>(['measure', 'apply', 'log2', 'clog2', 'power', 'sqrt', 'quot', 'rem']);

export interface Binding {
  types: ReadonlyMap<Type, Type>;
  terms: ReadonlyMap<Term, Term>;
}

/** What two atoms have in common if one can be like the other. */
export function headOf({ kind, symbol }: Term): unknown {
  return symbol ?? kind;
}

/** The measures and functions that `fact` applies. */
export function headsOf(fact: Term): unknown[] {
  return [...subterms(fact)].filter(({ kind, loose }) => TRIGGERS.has(kind) && loose === 0).map(headOf);
}

/** The terms that fix all the variables alone, if there are any, and else all that fix some. */
export function triggersOf({ variables, fact }: Theorem): Term[] {
  const reach = (term: Term): number => variablesOf(term).filter((found) => variables.includes(found)).length;
  const parts = [...subterms(fact)].filter((term) => TRIGGERS.has(term.kind) && term.loose === 0 && reach(term) > 0);
  const measures = parts.filter(({ kind }) => kind === 'measure');
  const candidates = measures.length > 0 ? [...measures, ...parts.filter(({ kind }) => kind === 'apply')] : parts;
  const widest = Math.max(...candidates.map(reach));
  const covered = new Set(candidates.flatMap(variablesOf).filter((found) => variables.includes(found)));
  return widest === covered.size ? candidates.filter((term) => reach(term) === widest) : candidates;
}

/** Finds values for the variables of a rule. It may be generous: a poor guess costs only a useless instance. */
export class Matcher {
  constructor(
    private readonly branch: Branch,
    private readonly rule: MatchingRule,
    private readonly atoms: readonly Term[],
  ) {}

  /** The bindings under which `trigger` is like `atom`, and the other triggers that it leaves open are like others. */
  bindings(trigger: Term, atom: Term): Binding[] {
    let found = this.matchParts(trigger, atom, { types: new Map(), terms: new Map() });
    for (const other of found.length > 0 ? this.rule.triggers : []) {
      found = found.flatMap((binding) => {
        if (this.unbound(other, binding).length === 0) return [binding];
        return this.atoms.flatMap((candidate) => this.matchParts(other, candidate, binding));
      });
    }
    return found;
  }

  private unbound(pattern: Term, { terms }: Binding): Term[] {
    return variablesOf(pattern).filter((found) => this.rule.variables.includes(found) && !terms.has(found));
  }

  private matchParts(pattern: Term, term: Term, binding: Binding): Binding[] {
    const { kind, symbol, label, terms } = pattern;
    this.branch.shared.budget.spend(1);
    if (kind !== term.kind || symbol !== term.symbol || label !== term.label || terms.length !== term.terms.length) {
      return [];
    }
    const types = new Map(binding.types);
    if (!pattern.types.every((type, i) => this.matchType(type, term.types[i], types))) return [];
    const start: Binding[] = [{ types, terms: binding.terms }];
    return terms.reduce((found, part, i) => found.flatMap((known) => this.match(part, term.terms[i], known)), start);
  }

  private matchType(pattern: Type, sort: Type | undefined, types: Map<Type, Type>): boolean {
    if (!sort) return false;
    if (this.rule.typeParameters.includes(pattern))
      return (types.get(pattern) ?? types.set(pattern, sort).get(pattern)) === sort;
    const { kind, symbol, label } = pattern;
    const hasSameHead = kind === sort.kind && symbol === sort.symbol && label === sort.label;
    return hasSameHead && pattern.types.every((type, i) => this.matchType(type, sort.types[i], types));
  }

  private match(pattern: Term, term: Term, binding: Binding): Binding[] {
    const { variables } = this.rule;
    if (variables.includes(pattern)) return this.bind(pattern, term, binding);
    if (pattern.kind === 'variable') return this.areEqual(pattern, term) ? [binding] : [];
    if (pattern.loose > 0 || pattern.kind === 'lambda') return this.matchParts(pattern, term, binding);
    if (isNumeric(pattern) && pattern.kind !== 'measure') return this.solve(pattern, term, binding);
    const representative = this.branch.classes.representative(term);
    if (isShape(pattern)) return this.matchParts(pattern, representative, binding);
    const alike = this.atoms.filter((atom) => atom.symbol === pattern.symbol && this.areEqual(atom, term));
    return alike.flatMap((atom) => this.matchParts(pattern, atom, binding));
  }

  private bind(variable: Term, term: Term, binding: Binding): Binding[] {
    const earlier = binding.terms.get(variable);
    if (earlier) return this.areEqual(earlier, term) ? [binding] : [];
    const types = new Map(binding.types);
    const fits = (variable.sort === REAL && term.sort === INT) || this.matchType(variable.sort, term.sort, types);
    return fits && term.loose === 0 ? [{ types, terms: new Map(binding.terms).set(variable, term) }] : [];
  }

  /** Matches arithmetic: `n + 1` gives `n` a value, and anything harder is left to congruence. */
  private solve(pattern: Term, term: Term, binding: Binding): Binding[] {
    const [unknown] = this.unbound(pattern, binding);
    if (!unknown) return [binding];
    const offset = isNumeric(unknown) && isNumeric(term) ? minus(unknown, pattern) : undefined;
    if (offset?.ground) return this.bind(unknown, plus(term, offset), binding);
    const alike = this.matchParts(pattern, term, binding);
    return alike.length > 0 ? alike : [binding];
  }

  private areEqual(a: Term, b: Term): boolean {
    if (a === b) return true;
    if (a.loose > 0 || b.loose > 0) return false;
    if (isNumeric(a) && isNumeric(b)) return vanishes(this.branch, minus(a, b)) !== undefined;
    return this.branch.classes.representative(a) === this.branch.classes.representative(b);
  }
}

/** The types of a binding, in the order of the rule's type parameters; any that it leaves open are int. */
export function typesOf(rule: MatchingRule, binding: Binding): Type[] {
  return rule.typeParameters.map((parameter) => binding.types.get(parameter) ?? INT);
}

export function sortAt(rule: MatchingRule, variable: Term, types: Type[]): Type {
  return instantiate(variable.sort, rule.typeParameters, types);
}
