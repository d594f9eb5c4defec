import { isForall, reaches } from '../../kernel/terms/types.js';
import type { Span } from '../../syntax/diagnostic.js';
import { newVariable, type TypedType } from '../check/typed.js';
import type { Definition, Signature } from '../core.js';
import type { Output } from '../output.js';
import type { Variable } from '../scope/entries.js';
import { type MlType, variablesOf, withHead } from '../types/ml-types.js';

function arityOf(type: MlType): number {
  const arrow = withHead(type, '->');
  return arrow ? 1 + arityOf(arrow.parts[1]) : 0;
}

/** Adds to the program a value that has a type and no code. It is no claim, and stays only if something uses it. */
export function declareForeign(
  output: Output,
  displayName: string,
  stated: TypedType,
  { sense, ...foreign }: NonNullable<Definition['foreign']> & Pick<Signature, 'sense'>,
  at: Span,
  name = output.names.value.fresh(displayName),
): Variable {
  const parameters = variablesOf(stated.type);
  const frame = output.frame();
  output.uses.set(name, frame.uses);
  const definition = frame.generalising(parameters, (typeParameters): Definition => {
    const sort = frame.sort(stated.type);
    const signature = { type: foreign.kind === 'external' ? sort : stated.build(frame), ...(sense && { sense }), at };
    const body = { kind: 'fail', message: displayName, at, sort } as const;
    return { name, displayName, at, itemAt: at, origin: 'prelude', typeParameters, sort, signature, body, foreign };
  });
  // The kernel takes it that an assumed function with a type variable or a ghost may make a cell.
  const hasGhost = definition.signature && reaches([definition.signature.type], isForall);
  if (foreign.kind === 'assumption' && (parameters.length > 0 || hasGhost)) output.stateful.add(name);
  output.declarations.push({ kind: 'definitions', recursive: false, definitions: [definition] });
  // Nothing is known to wait for its later arguments, unless it is an external.
  const arity = foreign.kind === 'external' ? arityOf(stated.type) : 0;
  return { ...newVariable(displayName, stated.type), parameters, global: name, arity };
}
