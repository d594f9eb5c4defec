import { showTheorem } from '../../kernel/print/statement.js';
import type { CheckedCondition } from '../../kernel/replay.js';
import { purposeOf } from '../../kernel/rules/purposes.js';
import { ContextNames, isNamed, type Piece } from '../derivation/context-names.js';
import { outline } from '../derivation/outline.js';
import { levelsOf, type Proof, type RuleApplication } from '../derivation/replay.js';
import { showGoal, witnessLines } from '../derivation/witness-lines.js';
import { exactly, type Wording } from '../derivation/wording.js';
import { paint } from '../diagnostics/terminal-text.js';

/** Every rule application of a proof, as text. Its size is linear in the proof's, however deep that is. */

/** Past this level, a line says its level and is indented no further. */
const DEEPEST_INDENT = 24;

function indentOf(level: number): string {
  return '  '.repeat(Math.min(level, DEEPEST_INDENT) + 1) + (level > DEEPEST_INDENT ? `${level}> ` : '');
}

export function treeLines(proof: Proof, wording: Wording, colour: boolean | undefined): string[] {
  const showPieces = (pieces: Piece[]): string =>
    pieces.map((piece) => (isNamed(piece) ? piece.letter + piece.number : wording.entry(piece))).join(', ') || '·';
  const names = new ContextNames(proof);
  const lines: string[] = [];
  /** The text of `pieces`, after lines that define the names which it brings in. */
  const context = (pieces: Piece[], indent: string): string => {
    for (const named of names.define(pieces)) {
      lines.push(indent + paint(`${showPieces([named])} = ${showPieces(named.pieces)}`, 'faint', colour));
    }
    return showPieces(pieces);
  };
  const addCondition = (condition: CheckedCondition, indent: string): void => {
    const gamma = context([names.gamma(condition.context)], indent);
    const note = purposeOf(condition) + (condition.witness.open ? ': OPEN, with no witness' : '');
    lines.push(`${indent}${paint(`${gamma} ⊨ ${showGoal(condition)}`, 'cyan', colour)}   (${note})`);
    for (const [i, { depth, fact, reason }] of (condition.witness.open ? [] : witnessLines(condition)).entries()) {
      lines.push(`${indent}${indentOf(depth)}(${i + 1}) ${exactly(fact)}   ${paint(`-- ${reason}`, 'faint', colour)}`);
    }
  };
  const addApplication = (application: RuleApplication, level: number): void => {
    const { step, goal, judgment, conditions } = application;
    const indent = indentOf(level);
    const gamma = context([names.gamma(goal.context)], indent);
    const given = `${context(names.omega(application), indent)} | ${gamma} | ${exactly(goal.input)}`;
    const subject = exactly(judgment.subject);
    const found = `[${exactly(judgment.output)}]_${/^[\w'.]+$|^\(\)$/.test(subject) ? subject : `(${subject})`} ${exactly(judgment.type)}`;
    const reserve = goal.reserve ? `, with the reserve ${exactly(goal.reserve)}` : '';
    const place = paint(`${step.at[0]}:${step.at[1]}`, 'faint', colour);
    lines.push(
      `${indent}${paint(step.rule, 'bold', colour)} ${place}  ${given} ⊢ ${outline(goal.expression)} : ${found}${reserve}`,
    );
    for (const condition of conditions) addCondition(condition, indentOf(level + 1));
  };

  if (proof.kind === 'induction') {
    lines.push(`  ${paint('Induction', 'bold', colour)}${showTheorem(proof.lemma)}`);
    for (const condition of proof.conditions) addCondition(condition, indentOf(1));
  } else {
    const levels = levelsOf(proof);
    lines.push(paint('  Γ0 = the earlier definitions, and type variables', 'faint', colour));
    for (const application of proof.applications) addApplication(application, levels.get(application) ?? 0);
  }
  return lines;
}
