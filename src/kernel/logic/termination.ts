import { check } from '../refusal.js';
import { checkScope, declare, Scope } from '../terms/context.js';
import { above, all, and, atLeast, implies, not } from '../terms/facts.js';
import { type Measure, type Term, traverse } from '../terms/node.js';
import { checkSort, INT, TRUE, ZERO } from '../terms/types.js';
import { pathsOf, quantified } from './cases.js';
import { instanceOf, type Theorem } from './theory.js';

/**
 * The lemmas that show a member of a group with ranks to be total, one for each leaf of its body that needs one: where a
 * call in the group is reached, the caller's rank is at least 0 and the callee's is less. They come before the group, so
 * they cannot speak of it, and a guard that does is left out.
 */
export function terminationLemmas(member: Measure, group: readonly Measure[]): (Theorem & { name: string })[] {
  const { typeParameters, parameters, body } = member;
  const context = declare(Scope.empty(), [...typeParameters, ...parameters]);
  const rank = rankOf(member);
  checkScope(context, rank);
  checkSort(rank, INT);
  const members = new Set<unknown>(group);
  const isRecursive = (term: Term): boolean => {
    let found = false;
    traverse(term, ({ symbol }) => {
      found ||= members.has(symbol);
      return !found;
    });
    return found;
  };
  const under = (guards: Term[], fact: Term): Term => implies(and(guards.filter((guard) => !isRecursive(guard))), fact);
  const known = new Map<Term, Term>();
  const decreases = (term: Term): Term => {
    if (!known.has(term)) known.set(term, isRecursive(term) ? and(demandsOf(term)) : TRUE);
    return known.get(term) as Term;
  };
  const demandsOf = (term: Term): Term[] => {
    const { kind, terms, types } = term;
    const parts = terms.map(decreases);
    if (kind === 'if') return [parts[0], under([terms[0]], parts[1]), under([not(terms[0])], parts[2])];
    if (kind === 'lambda' || kind === 'all') return [all(types[0], parts[0])];
    if (kind === 'and' || kind === 'or') {
      const passed = terms.map((part) => (kind === 'and' ? part : not(part)));
      return parts.map((part, i) => under(passed.slice(0, i), part));
    }
    if (!members.has(term.symbol)) return parts;
    const callee = term.symbol as Measure;
    check(term.loose === 0, `the measure ${callee.name} is applied to a variable that its body binds`);
    const itsRank = instanceOf({ ...callee, variables: callee.parameters, fact: rankOf(callee) }, types, terms);
    return [...parts, atLeast(rank, ZERO), above(rank, itsRank)];
  };
  return pathsOf(body, context, undefined).flatMap((path, i) => {
    const { variables, guards } = quantified(path);
    const fact = and([...path.scrutinees.map(decreases), under(guards, decreases(path.leaf))]);
    return fact === TRUE ? [] : [{ name: `${member.name}%ends${i}`, typeParameters, variables, fact }];
  });
}

function rankOf({ name, rank }: Measure): Term {
  check(rank, `the measure ${name} has no rank, but another of its group has`);
  return rank;
}
