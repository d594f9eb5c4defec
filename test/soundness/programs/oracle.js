// Tries a statement in runs of the cost semantics. Nothing here depends on a derivation or a witness.
import { definitionsOf } from '../../../src/kernel/certificate.js';
import { Refusal } from '../../../src/kernel/refusal.js';
import { open } from '../../../src/kernel/terms/substitution.js';
import { variable } from '../../../src/kernel/terms/terms.js';
import { erase } from '../../../src/kernel/terms/types.js';
import { Runner } from '../../../src/refute/runner.js';
import { Trial } from '../../../src/refute/trial.js';
import { RandomChoices, seededRandom } from '../../../src/run/inputs/choices.js';
import { NoValue } from '../../../src/run/inputs/generate.js';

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

function breakDefinition(runner, { name, type, cost, fact, body }, trials) {
  const nothing = new Map();
  const allowed = cost && runner.amount(cost, nothing)?.high;
  const { peak } = runner.machine.evaluate(body, { fuel: FUEL });
  if (allowed && peak.sign > 0 && peak.compare(allowed) > 0) return `${name} costs ${peak} to evaluate`;
  const value = runner.global(name);
  if (value === undefined) return undefined;
  if (fact && runner.holds(open(fact, [variable(name, type)]), nothing) === false) return `${name} breaks its fact`;
  const breach = search(trials, (choices) => {
    return new Trial(runner, { choices, scale: () => undefined, fuel: FUEL }).follow(value, type);
  });
  const inputs = breach?.moves.map((move) => ('argument' in move ? runner.show(move.argument) : 'a part'));
  return breach && `${name} breaks its claim on the ${breach.fault.kind}, applied to ${inputs.join(' and ')}`;
}

function breakLemma(runner, { name, variables, fact }, trials) {
  return search(trials, (choices) => {
    const bindings = new Map(variables.map((one) => [one, runner.ghostValue(one.sort, choices)[0]]));
    return runner.holds(fact, bindings) === false && `the lemma ${name} is false`;
  });
}

function runnerOf(definitions) {
  return new Runner({ metric: 'ticks', recordLabels: new Map(), declarations: [{ kind: 'definitions', definitions }] });
}

/** How a run breaks the type of one of `definitions`, if one is found. */
export function brokenDefinition(definitions, trials) {
  const runner = runnerOf(definitions);
  for (const definition of definitions) {
    const fault = definition.type && breakDefinition(runner, definition, trials);
    if (fault) return fault;
  }
  return undefined;
}

/** How a run or a value breaks something that a certificate states, if one is found. */
export function brokenStatement({ declarations }, trials) {
  const runner = runnerOf([]);
  const lemmas = declarations.flatMap((declaration) => declaration.lemmas ?? []);
  const faults = lemmas.map((lemma) => breakLemma(runner, lemma, Math.ceil(trials / 4)));
  const definitions = declarations.flatMap(definitionsOf).map((one) => ({ ...one, sort: erase(one.type) }));
  return faults.find(Boolean) ?? brokenDefinition(definitions, trials);
}
