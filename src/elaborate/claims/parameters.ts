import type { Term } from '../../kernel/terms/node.js';
import { variable as variableTerm } from '../../kernel/terms/terms.js';
import type { Expr, Parameter } from '../../syntax/tree.js';
import { boundNames } from '../../syntax/walk.js';
import type { Checker } from '../check/checker.js';
import { checkLonePattern } from '../check/data/patterns.js';
import { newVariable, type TypedTerm } from '../check/typed.js';
import { rejectRepeated } from '../errors.js';
import type { Frame } from '../lower/frame.js';
import { MADE_UP } from '../names.js';
import type { Variable } from '../scope/entries.js';
import type { MlType } from '../types/ml-types.js';
import { checkTerm } from './terms.js';
import { checkSort, type Sort } from './types.js';

/** A parameter of a measure or a lemma. */
export interface LogicParameter {
  written: Parameter;
  variable: Variable;
  sort?: Sort;
}

export function checkParameters(checker: Checker, parameters: Parameter[]): LogicParameter[] {
  const names = parameters.flatMap(({ pattern }) => boundNames(pattern));
  rejectRepeated(names, 'among these parameters');
  return parameters.map((written) => {
    const sort = written.type && checkSort(checker, written.type);
    return { written, sort, variable: newVariable(MADE_UP, sort?.type ?? checker.unknown(), 'ghost') };
  });
}

/** `body`, inside a match of each parameter against its pattern. */
export function checkUnder(
  checker: Checker,
  parameters: LogicParameter[],
  body: Expr,
  type: MlType,
  check = checkTerm,
): TypedTerm {
  return checker.scope.nested(() => {
    const matches = parameters.map(({ written, variable }) => {
      const { match, variables } = checkLonePattern(checker, written.pattern, variable.type, 'ghost');
      variable.name = match.root.name ?? MADE_UP;
      checker.bind(variables);
      return { match, scrutinee: { kind: 'variable' as const, variable, at: written.at }, at: written.at };
    });
    return matches.reduceRight(
      (inner, outer): TypedTerm => ({ kind: 'match', ...outer, cases: [{ body: inner }] }),
      check(checker, body, type),
    );
  });
}

export function declareParameters(frame: Frame, parameters: LogicParameter[]): Term[] {
  return parameters.map(({ variable, sort }) => {
    const term = variableTerm(frame.names.fresh(variable.name), sort?.build(frame) ?? frame.sort(variable.type));
    frame.terms.set(variable, term);
    return term;
  });
}
