import { implies } from '../../kernel/terms/facts.js';
import type { Measure } from '../../kernel/terms/node.js';
import { BOOL } from '../../kernel/terms/types.js';
import type { Law } from './function-laws.js';
import { application } from './lower-bounds.js';

/** That `strong` implies `weak`, if they are two boolean measures with parameters of the same sorts. */
export function implication(strong: Measure, weak: Measure): Law | undefined {
  const sorts = ({ typeParameters, parameters }: Measure): string =>
    [...typeParameters, ...parameters.map(({ sort }) => sort)].map(({ id }) => id).join();
  if (strong === weak || strong.result !== BOOL || weak.result !== BOOL || sorts(strong) !== sorts(weak))
    return undefined;
  return { more: [], fact: implies(application(strong), application(weak, strong.parameters)) };
}
