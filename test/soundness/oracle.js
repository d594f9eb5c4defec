// Tries a statement in runs of the cost semantics. Nothing here depends on a derivation or a witness.
import { definitionsOf } from '../../src/kernel/certificate.js';
import { Refusal } from '../../src/kernel/refusal.js';
import { open } from '../../src/kernel/terms/substitution.js';
import { variable } from '../../src/kernel/terms/terms.js';
import { World } from '../../src/refute/runner.js';
import { Trial } from '../../src/refute/trial.js';
import { RandomChoices, seededRandom } from '../../src/run/inputs/choices.js';
import { NoValue } from '../../src/run/inputs/generate.js';

const FUEL = 4000;

/** The first thing that `attempt` finds on random inputs, from small ones up. */
function search(trials, attempt) {
  const random = seededRandom(trials);
  for (let trial = 0; trial < trials; trial++) {
    try {
      const found = attempt(new RandomChoices(random, 1 + (trial % 7)));
      if (found) return found;
    } catch (error) {
      if (!(error instanceof NoValue || error instanceof Refusal)) throw error;
    }
  }
  return undefined;
}

function breakDefinition(world, { name, type, cost, fact, body }, trials) {
  const nothing = new Map();
  const allowed = cost && world.amount(cost, nothing)?.high;
  const { peak } = world.machine.evaluate(body, { fuel: FUEL });
  if (allowed && peak.sign > 0 && peak.compare(allowed) > 0) return `${name} costs ${peak} to evaluate`;
  const value = world.global(name);
  if (value === undefined) return undefined;
  if (fact && world.holds(open(fact, [variable(name, type)]), nothing) === false) return `${name} breaks its fact`;
  const breach = search(trials, (choices) => {
    return new Trial(world, { choices, scale: () => undefined, fuel: FUEL }).follow(value, type);
  });
  const inputs = breach?.moves.map((move) => ('argument' in move ? world.show(move.argument) : 'a part'));
  return breach && `${name} breaks its claim on the ${breach.fault.kind}, applied to ${inputs.join(' and ')}`;
}

function breakLemma(world, { name, variables, fact }, trials) {
  return search(trials, (choices) => {
    const bindings = new Map(variables.map((one) => [one, world.ghostValue(one.sort, choices)[0]]));
    return world.holds(fact, bindings) === false && `the lemma ${name} is false`;
  });
}

function worldOf(definitions) {
  return new World({ metric: 'ticks', recordLabels: new Map(), declarations: [{ kind: 'definitions', definitions }] });
}

/** How a run breaks the type of one of `definitions`, if one is found. */
export function brokenDefinition(definitions, trials) {
  const world = worldOf(definitions);
  for (const definition of definitions) {
    const fault = definition.type && breakDefinition(world, definition, trials);
    if (fault) return fault;
  }
  return undefined;
}

/** How a run or a value breaks something that a certificate states, if one is found. */
export function brokenStatement({ declarations }, trials) {
  const world = worldOf([]);
  const lemmas = declarations.flatMap((declaration) => declaration.lemmas ?? []);
  const faults = lemmas.map((lemma) => breakLemma(world, lemma, Math.ceil(trials / 4)));
  return faults.find(Boolean) ?? brokenDefinition(declarations.flatMap(definitionsOf), trials);
}
