import type { Claim } from '../../prove/result.js';
import { bothOrders, legendOf } from '../../report/signatures/legend.js';
import { holds, nameOf } from './claims.js';
import { counted } from './verdicts.js';

/** Rows with their columns in line. */
function aligned(rows: readonly (readonly string[])[], indent = ''): string {
  const widths = rows[0]?.map((_, i) => rows.reduce((widest, row) => Math.max(widest, row[i].length), 0)) ?? [];
  return rows
    .map(
      (row) =>
        `${indent}${row
          .map((cell, i) => cell.padEnd(widths[i]))
          .join('  ')
          .trimEnd()}\n`,
    )
    .join('');
}

function remarksOn(claim: Claim): string {
  if (!holds(claim)) return claim.message;
  const provisos = [
    ...(claim.precondition ? [`if ${claim.precondition}`] : []),
    ...(claim.status === 'conditional' ? ['conditional'] : []),
  ];
  return [legendOf(claim).join(', '), ...provisos].filter(Boolean).join('; ');
}

/** A row for each function, and for each other definition that has no bound. */
export function orderTable(claims: readonly Claim[], namesFiles: boolean): string {
  const listed = claims.filter((claim) => claim.kind === 'definition' && (claim.order || !holds(claim)));
  const rows = listed.map((claim) => [
    namesFiles ? `${claim.file}:${claim.line}` : `${claim.line}`,
    nameOf(claim),
    bothOrders(claim) || claim.status,
    remarksOn(claim),
  ]);
  const bounded = listed.filter(holds).length;
  const heading = [namesFiles ? 'place' : 'line', 'definition', 'order', 'where'];
  const total = `${bounded} of ${counted(listed.length, 'definition')} ${bounded === 1 ? 'has' : 'have'} a bound\n`;
  return listed.length > 0 ? aligned([heading, ...rows]) + total : 'no function to bound\n';
}
