import { subexpressions } from '../../elaborate/children.js';
import type { Program } from '../../elaborate/core.js';
import { seeds } from '../../elaborate/senses/models.js';
import { boundsBelow } from '../../kernel/rules/senses.js';
import type { Diagnostic } from '../../syntax/diagnostic.js';
import { type Bound, hasSense } from './plan.js';
import { Returning } from './returning.js';

/** Warnings for bounds of the other senses that say less than they seem to. */
export function senseWarnings(program: Program, bound: Bound | undefined): Diagnostic[] {
  const groups = program.declarations.flatMap((each) => (each.kind === 'definitions' ? [each.definitions] : []));
  const returning = new Returning();
  const warnings = hasSense(program, bound, boundsBelow) ? groups.flatMap((group) => returning.warningsFor(group)) : [];
  if (!hasSense(program, bound, (sense) => sense === 'expected')) return warnings;
  const seeders = new Set(
    groups
      .flat()
      .filter(seeds)
      .map(({ name }) => name),
  );
  const functions = groups.flat().filter(({ origin, body }) => origin === 'file' && body.kind === 'fun');
  const seeding = functions
    .flatMap(({ body }) => subexpressions(body))
    .find((e) => e.kind === 'variable' && seeders.has(e.name));
  const message = 'an expected bound takes each draw to be fair and new, which after this it may not be';
  return seeding ? [...warnings, { severity: 'warning', code: 'seeded-draws', at: seeding.at, message }] : warnings;
}
