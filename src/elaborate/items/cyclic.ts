import { Refusal } from '../../kernel/refusal.js';
import type { Span } from '../../syntax/diagnostic.js';
import { checkGroup, type NamedBinding } from '../check/statements.js';
import type { Typed, TypedType } from '../check/typed.js';
import { NotModelled } from '../errors.js';
import { declareForeign } from '../foreign/declare.js';
import { checkOpaque } from '../foreign/primitives.js';
import type { Output } from '../output.js';
import type { Variable } from '../scope/entries.js';
import type { Structure } from './structure.js';

/**
 * A cyclic constant, such as `let rec zero = { id = 0; next = zero }`, is declared as an external: some value of its
 * type, of which nothing is known.
 *
 * The kernel's values are finite, but a run reads only finitely much of the constant in any number of steps. So those
 * steps are also made with a finite value, which is the constant unrolled far enough. A bound holds of each of these,
 * and is the same for all so long as no measure can follow the cycle. That is so if each cycle goes only through types
 * that have no finite value, since those have no measures.
 *
 * The definition is dropped, so it must do nothing and share nothing: it has only constructors and constants.
 */

const PRIMITIVE = 'cyclic constant';

/** The externals declared here, which later constants may hold. */
const constants = new WeakSet<Variable>();

/** `members` are the names that `value` may use to close a cycle. */
function isConstant(output: Output, value: Typed, members: Variable[]): boolean {
  if (value.kind === 'variable') return members.includes(value.variable) || constants.has(value.variable);
  if (value.kind !== 'construct' && value.kind !== 'tuple') return value.kind === 'literal';
  const inside = value.kind === 'tuple' || output.isUnmeasurable(value.type) ? members : [];
  return value.parts.every((part) => isConstant(output, part, inside));
}

function fitsAnExternal(output: Output, stated: TypedType): boolean {
  try {
    checkOpaque(output, stated);
    return true;
  } catch (error) {
    if (error instanceof Refusal) return false;
    throw error;
  }
}

/** The externals that stand for the members of a recursive `group`, if it defines such constants. */
export function declareCyclic(structure: Structure, group: NamedBinding[], at: Span): Variable[] | undefined {
  const { output, unit, prefix, surroundings } = structure;
  const isData = group.every(({ value }) => value.kind === 'record' || value.kind === 'construct');
  if (!isData || !unit.isOcaml || surroundings.generic) return undefined;
  const checked = structure.leniently(() => checkGroup(structure.checker('definition'), group, 'cyclic'));
  if (checked instanceof NotModelled) return undefined;
  const members = checked.map(({ variable }) => variable);
  const types = members.map(
    ({ type }): TypedType => ({ type, statesCost: false, ghosts: [], build: (frame) => frame.sort(type) }),
  );
  const isModelled =
    checked.every(({ value }) => output.isUnmeasurable(value.type) && isConstant(output, value, members)) &&
    types.every((type) => fitsAnExternal(output, type));
  if (!isModelled) return undefined;
  return members.map(({ name }, i) => {
    const constant = declareForeign(output, prefix + name, types[i], { kind: 'external', primitive: PRIMITIVE }, at);
    constants.add(constant);
    return constant;
  });
}
