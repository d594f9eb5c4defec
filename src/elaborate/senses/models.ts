import { boundsBelow, type Sense } from '../../kernel/rules/senses.js';
import type { Span } from '../../syntax/diagnostic.js';
import { subexpressions } from '../children.js';
import type { Definition } from '../core.js';
import { callsAsOcaml } from '../stdlib/callbacks.js';

/** The core program may cost more than the source does, which is safe for the worst case alone. These are the places. */

/** Whether it stands for code of OCaml's. */
export function isModel({ origin, isTwin }: Definition): boolean {
  return origin === 'prelude' && !isTwin;
}

/** Whether it is a model that may call its function arguments more often than OCaml's function does, or on other values. */
function isLoose(definition: Definition): boolean {
  const { displayName } = definition;
  return isModel(definition) && (!callsAsOcaml(displayName) || displayName.startsWith('Hashtbl.Make.'));
}

export function overcharges(definition: Definition, sense: Sense): boolean {
  return boundsBelow(sense) && isLoose(definition);
}

const SEEDS = /^Random\.(?:init|full_init|set_state)$/;

/** Whether it makes later draws depend on what the program knows. */
export function seeds({ origin, displayName }: Definition): boolean {
  return origin === 'prelude' && SEEDS.test(displayName);
}

/** Where it forces a lazy value. The core evaluates that anew each time, so it would pay again and draw again. */
export function forcing({ body }: Definition, sense: Sense): Span | undefined {
  return sense === 'upper' ? undefined : subexpressions(body).find(({ isForcing }) => isForcing)?.at;
}

/** Whether all that can be proved of its code in a `sense` but upper holds of the source. A model's signature hides what does not. */
export function mayUnfold(definition: Definition, sense: Sense): boolean {
  const isSealed = isModel(definition) && definition.signature !== undefined;
  return !isSealed && !isLoose(definition) && !forcing(definition, sense);
}
