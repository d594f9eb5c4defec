import { isStructural } from '../../search/structural-rules.js';
import type { RuleApplication } from './replay.js';

/**
 * A certificate has no loops, but the recursive functions that they became. It tells those from the user's own by their
 * positions: the function, its name where it is called and the calls all span the whole loop.
 */
export interface Loop {
  /** The body of the function, which starts with what is in hand before a round. */
  round: RuleApplication;
  /** The call that starts the loop. */
  entry: RuleApplication;
  /** The calls that go on to the next round. */
  repeats: RuleApplication[];
}

/** The step about the expression itself, below those that leave it as it is. */
function written(application: RuleApplication): RuleApplication {
  let inner = application;
  while (isStructural(inner.step)) [inner] = inner.premises;
  return inner;
}

function pastAll(rule: string, application: RuleApplication): RuleApplication {
  let inner = written(application);
  while (inner.step.rule === rule) inner = written(inner.premises[0]);
  return inner;
}

/** The loops among `applications`, which are in the order of evaluation. */
export function loopsIn(applications: readonly RuleApplication[]): Loop[] {
  /** By name and position, the body of each recursive function and the calls that are written there. */
  const functions = new Map<string, { round: RuleApplication; calls: RuleApplication[] }>();
  const candidates: { round: RuleApplication; calls: RuleApplication[] }[] = [];
  const partial = new Set<RuleApplication>();
  for (const application of applications) {
    const { step, goal, premises } = application;
    const { expression: e } = goal;
    if (step.rule === 'TFix' && e.kind === 'fix' && e.bindings.length === 1) {
      const candidate = { round: pastAll('TAbs', premises[0]), calls: [] };
      functions.set(`${e.bindings[0].name} ${written(premises[0]).step.at}`, candidate);
      candidates.push(candidate);
    } else if (step.rule === 'TApp') {
      partial.add(written(premises[0]));
      const callee = partial.has(application) ? undefined : pastAll('TApp', application);
      if (callee?.goal.expression.kind === 'variable')
        functions.get(`${callee.goal.expression.name} ${callee.step.at}`)?.calls.push(application);
    }
  }
  return candidates.flatMap(({ round, calls }) => {
    const entry = calls.pop();
    return entry && calls.length > 0 ? [{ round, entry, repeats: calls }] : [];
  });
}
