import type { CheckedCondition } from '../kernel/replay.js';
import type { Term } from '../kernel/terms/node.js';
import { FactPicker } from './facts.js';
import { instancesOf } from './instances.js';
import { comment } from './names.js';
import { Translation } from './translation.js';

/** Declarations and assertions that have no model only if the condition holds. */
export function assertionsFor(
  condition: CheckedCondition,
  picker = new FactPicker(),
  translation = new Translation(),
): string[] {
  const section = (title: string, facts: Iterable<Term>): string[] => {
    // Translating a fact can add to the set of division axioms, so that is not copied first.
    const assertions = Array.from(facts, (fact) => `(assert ${translation.text(fact)})`);
    return assertions.length > 0 ? ['', comment(title), ...assertions] : [];
  };
  const goal = translation.text(condition.goal);
  const known = [
    ...section('What is known here', picker.pick(condition)),
    ...section('Instances of equations, lemmas and axioms, and signs of products', instancesOf(condition)),
    ...section('Division rounds toward zero', translation.divisionAxioms),
  ];
  return [...translation.declarations(), ...known, '', comment('The goal fails'), `(assert (not ${goal}))`];
}

/** A whole SMT-LIB file. */
export function script(header: readonly string[], assertions: readonly string[]): string {
  return [...header.map(comment), '(set-logic ALL)', ...assertions, '(check-sat)', ''].join('\n');
}
