import { RELATIONS } from '../../kernel/print/statement.js';
import type { Claim, ProofResult, Status } from '../../prove/result.js';
import { paint, printable, type Style } from '../../report/diagnostics/terminal-text.js';
import { isConstant, orderText } from '../../report/signatures/legend.js';
import { showPath } from '../../syntax/names.js';
import { print } from '../files/print.js';

// What `prove`, `check` and `infer` share.

const STYLES: Record<Status, Style> = {
  proved: 'green',
  conditional: 'yellow',
  refuted: 'red',
  unknown: 'red',
  unsupported: 'yellow',
};

export const holds = ({ status }: Claim): boolean => status === 'proved' || status === 'conditional';

/** As it follows `val`: after its sense, and in brackets if it is an operator. */
export const nameOf = ({ name, sense }: Claim): string => `${sense ? `${sense} ` : ''}${showPath(name)}`;

const WIDTH = 120;

function remarksOn(claim: Claim): string[] {
  const { given, cost, sense, precondition, assumptions } = claim;
  const remarks = [
    given && `given ${given.map((name) => (name === '()' ? 'an application' : name)).join(', ')}`,
    cost !== undefined && cost !== '0' && `costs ${sense ? `${RELATIONS[sense]} ` : ''}${cost}`,
    precondition && `inferred precondition: ${precondition}`,
    assumptions && holds(claim) && `assuming ${assumptions.map(showPath).join(', ')}`,
  ];
  return remarks.filter((remark) => typeof remark === 'string');
}

interface Layout {
  /** Whether an inferred signature is shown with all that its proof needs. */
  isFull: boolean;
  /** How many characters come before it. */
  start: number;
  indent: number;
}

/** A claim as the source would state it, without `val`. Its comments, and `more`, go below it if it is too long. */
export function statementOf(claim: Claim, { isFull, start, indent }: Layout, more: string[] = []): string {
  const type = isFull ? claim.type : (claim.plain ?? claim.type);
  const statement = type === '' ? nameOf(claim) : `${nameOf(claim)} : ${type}`;
  const remarks = [...(type === '' ? [] : remarksOn(claim)), ...more].map((text) => `(* ${text} *)`).join('  ');
  // A constant is its own order.
  const order = claim.order === undefined || isConstant(claim.order) ? '' : `(* ${orderText(claim)} *)`;
  const others = isFull ? (claim.also ?? []).map((each) => `(* also ${each} *)`) : [];
  const [first, ...rest] = [remarks, order, ...others].filter(Boolean);
  if (first === undefined) return statement;
  const fits = start + statement.length + 2 + first.length <= WIDTH;
  return [...(fits ? [`${statement}  ${first}`] : [statement, first]), ...rest].join(`\n${' '.repeat(indent)}`);
}

/** For each claim whose trouble starts elsewhere, a comment that says where. */
function pointersOf({ claims, causes }: ProofResult): Map<Claim, string[]> {
  const pointers = new Map<Claim, string[]>();
  for (const { diagnostic, claims: affected } of causes) {
    const isOwn = (claim: Claim): boolean => claim.diagnostic === diagnostic || claim.message === diagnostic.message;
    for (const claim of affected.map((i) => claims[i]).filter((each) => !isOwn(each)))
      pointers.set(claim, [`see ${diagnostic.at.file}:${diagnostic.at.line}`]);
  }
  return pointers;
}

/** A line for each of `claims`, which are among those of `result`. */
export function claimLines(claims: readonly Claim[], result: ProofResult, colour: boolean, isFull: boolean): string {
  const width = claims.reduce((widest, { status }) => Math.max(widest, status.length), 0);
  const pointers = pointersOf(result);
  const line = (claim: Claim): string => {
    const status = paint(claim.status.padEnd(width), STYLES[claim.status], colour);
    const layout = { isFull, start: width + 2, indent: width + 4 };
    return `${status}  ${printable(statementOf(claim, layout, pointers.get(claim)))}\n`;
  };
  return claims.map(line).join('');
}

/** Such as `3 proved, 1 refuted`. */
export function tally(claims: readonly Claim[]): string {
  const counts = Object.keys(STYLES).flatMap((status) => {
    const count = claims.filter((claim) => claim.status === status).length;
    return count > 0 ? [`${count} ${status}`] : [];
  });
  return counts.join(', ') || 'nothing to prove';
}

export function printJson(value: object): void {
  print(`${printable(JSON.stringify(value, null, 2))}\n`);
}
