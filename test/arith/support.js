import * as assert from 'uvu/assert';
import { elaborate } from '../../src/elaborate/elaborate.js';
import { checkWitness } from '../../src/kernel/logic/witness.js';
import { assume, declare, Scope } from '../../src/kernel/terms/context.js';
import { Knowledge } from '../../src/search/lemmas/knowledge.js';

export const TREES = `
type tree = Leaf | Node of tree * int * tree
measure size (t : tree) = match t with Leaf -> 0 | Node (l, _, r) -> size l + 1 + size r
measure depth (t : tree) = match t with Leaf -> 0 | Node (l, _, r) -> 1 + max (depth l) (depth r)
`;

/** A `Knowledge` of the types and measures in `source`, and the lemmas that it states, which are not proved yet. */
export function load(source, workLimit) {
  const knowledge = new Knowledge(workLimit);
  const { declarations } = elaborate(source, { file: 'test.amor' });
  for (const declaration of declarations) {
    if (declaration.kind === 'datatypes') knowledge.addDatatypes(declaration.datatypes);
    if (declaration.kind === 'measures') knowledge.addMeasures(declaration.measures);
  }
  const lemmas = declarations.filter(({ kind }) => kind === 'lemma').map(({ lemma }) => lemma);
  return { knowledge, declarations, lemmas };
}

/** Reads `fact ; fact |- goal` over `variables`, after `source`, whose lemmas are proved. */
export function conditionOf(variables, sequent, source = '', workLimit = undefined) {
  const [facts, goal] = sequent.includes('|-') ? sequent.split('|-') : ['', sequent];
  const texts = [...facts.split(' ; ').filter((text) => text.trim()), goal];
  const stated = texts.map((text, i) => `lemma part${i} ${variables} : ${text}`);
  const { knowledge, lemmas } = load([source, ...stated].join('\n'), workLimit);
  const parts = lemmas.splice(-texts.length);
  for (const lemma of lemmas) assert.ok(knowledge.proveLemma(lemma).lemmas, `${lemma.name} is proved`);
  const last = parts.pop();
  const declared = declare(Scope.empty(), [...last.typeParameters, ...last.variables]);
  return { knowledge, context: parts.map(({ fact }) => fact).reduce(assume, declared), goal: last.fact };
}

/** The witness that the search finds, once the kernel has accepted it. */
export function checkedWitness({ knowledge, context, goal }, effort) {
  const witness = knowledge.findWitness({ context, goal }, effort);
  if (witness) {
    assert.is(witness.open, false);
    checkWitness(knowledge.theory, context, goal, witness);
  }
  return witness;
}

/** Makes one test of sequents that must get a witness, and of others that are false. */
export function reasoning(test, title, { variables, source, holds, fails }) {
  test(title, () => {
    for (const sequent of holds) assert.ok(checkedWitness(conditionOf(variables, sequent, source)), sequent);
    for (const sequent of fails) assert.not(checkedWitness(conditionOf(variables, sequent, source)), sequent);
  });
}
