import type { Certificate } from '../kernel/certificate.js';
import { metered, spend } from '../kernel/limits.js';
import { show } from '../kernel/print/terms.js';
import { Refusal } from '../kernel/refusal.js';
import type { CheckedCondition, Place } from '../kernel/replay.js';
import { purposeOf } from '../kernel/rules/purposes.js';
import { refused, type Verdict, verifyCertificate } from '../kernel/verify.js';
import { runSolver, type Solver, type SolverAnswer } from './external.js';
import { FactPicker } from './facts.js';
import { plainName } from './names.js';
import { assertionsFor, script } from './script.js';

/** One side condition as an SMT-LIB file. */
export interface ConditionFile {
  /** Such as `0007-append-TApp.smt2`. It is safe as a file name, and no two are equal. */
  name: string;
  text: string;
  /** The definition, rule and source position, in one line. */
  origin: string;
  /** Whether the certificate has no witness for it. */
  open: boolean;
}

/** There are files only if the certificate is valid or conditional. */
export interface Export {
  verdict: Verdict;
  files: ConditionFile[];
}

/** Replays a certificate, and gives its side conditions as the kernel works them out. */
export function exportConditions(certificateText: string, only: 'all' | 'open' = 'all'): Export {
  const found: [CheckedCondition, Place][] = [];
  const verdict = verifyCertificate(certificateText, { condition: (...seen) => found.push(seen) });
  if (!('certificate' in verdict)) return { verdict, files: [] };
  const picker = new FactPicker();
  const digits = Math.max(4, `${found.length}`.length);
  const fileFor = ([condition, place]: (typeof found)[number], index: number): ConditionFile[] => {
    const { open } = condition.witness;
    if (only === 'open' && !open) return [];
    const position = positionOf(verdict.certificate, place);
    const text = script(headerOf(condition, place, position), assertionsFor(condition, picker));
    spend(text.length >> 2);
    const name = `${`${index + 1}`.padStart(digits, '0')}-${plainName(place.name)}-${place.step.rule}.smt2`;
    return [{ name, text, origin: `${place.name}, ${place.step.rule} at ${position}`, open }];
  };
  try {
    return { verdict, files: metered(() => found.flatMap(fileFor)) };
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    return { verdict: { ...refused(error), status: 'unreadable' }, files: [] };
  }
}

export interface SolvedCertificate {
  /** The kernel's own verdict, which no solver changes. */
  verdict: Verdict;
  /** The first open condition on which the solver did not answer `unsat`. Those after it were not tried. */
  failure?: SolverAnswer & { origin: string };
}

/** Replays a certificate, and asks an installed solver about each side condition that has no witness. */
export async function decideOpenConditions(certificateText: string, solver: Solver): Promise<SolvedCertificate> {
  const { verdict, files } = exportConditions(certificateText, 'open');
  for (const { text, origin } of files) {
    const outcome = await runSolver(solver, text);
    if (outcome.answer !== 'unsat') return { verdict, failure: { ...outcome, origin } };
  }
  return { verdict };
}

function positionOf({ sources }: Certificate, { declaration, step }: Place): string {
  const [line, column] = step.at;
  const module = sources[declaration.source]?.module;
  return `${line}:${column}${module ? ` of ${plainName(module)}` : ''}`;
}

function headerOf(condition: CheckedCondition, place: Place, position: string): string[] {
  const { goal, witness } = condition;
  return [
    `Definition: ${place.name}`,
    ...(place.declaration.sense ? [`Sense: ${place.declaration.sense}`] : []),
    `Rule: ${place.step.rule}, which needs that ${purposeOf(condition)}`,
    `Position: ${position}`,
    `Goal: ${show(goal, { budget: { left: 200 } })}`,
    `Witness: ${witness.open ? 'none; the condition is open' : 'checked by the kernel'}`,
    'The answer wanted is unsat: it means that the condition holds.',
  ];
}
