import { atomsOf } from '../../arith/algebra/poly.js';
import { children, isDraw, isEffect } from '../../elaborate/children.js';
import type { Core, Hint } from '../../elaborate/core.js';
import { show } from '../../kernel/print/terms.js';
import type { Goal } from '../../kernel/rules/judgment.js';
import type { Term, Type } from '../../kernel/terms/node.js';
import { fieldTypes } from '../../kernel/terms/terms.js';
import { arrowParts, INT, REAL, ZERO } from '../../kernel/terms/types.js';
import { InputError } from '../../syntax/diagnostic.js';
import { supplyExactGhosts, supplyGhosts } from '../ghosts/ghost-arguments.js';
import { monomials } from '../terms/parts.js';
import { hasLengthRule } from '../terms/string-lengths.js';
import { deriveDraw, noteDraws } from './draws.js';
import { checkHandledCall, deriveEffect } from './effects.js';
import { deriveFunction } from './functions.js';
import { joinBranches } from './joins.js';
import { type Application, coreOf, type Derived, type Search } from './search.js';
import { explore } from './tails.js';
import { constructedType, typeArgumentsOf } from './type-arguments.js';

/**
 * Derives a judgment for an expression, with one case for each form. It is bidirectional: what the surroundings expect
 * is passed down, and the type and the cost come back up. In `map (fun x -> tick 1; x) l`, the `fun` is derived
 * knowing what `map` says of its parameter.
 */

/** What the surroundings say of an expression: that it is applied to `args`, and that the outcome must have `type`. */
export interface Expectation {
  args: readonly Core[];
  type?: Type;
  /** A type whose parameters a `fun` may take over, though its costs are not yet known. */
  outline?: Type;
}

export const NOTHING_EXPECTED: Expectation = { args: [] };

export function expecting(type: Type | undefined): Expectation {
  return type ? { args: [], type } : NOTHING_EXPECTED;
}

/** Derives a judgment for the goal. If a type is expected of the expression itself, the judgment has exactly that type. */
export function derive(search: Search, start: Goal, expected: Expectation): Derived {
  const [steps, goal] = search.takeSteps(start);
  const { hints = [] } = coreOf(goal);
  const [first] = hints;
  let inner = expected;
  if (first)
    inner =
      first.kind === 'ascription'
        ? expecting(first.type)
        : { ...expected, type: expected.args.length ? expected.type : undefined };
  const derived = hints.reduce((so, hint) => applyHint(search, so, hint), deriveWithoutHints(search, goal, inner));
  const fitted = expected.type && expected.args.length === 0 ? coerce(search, derived, expected.type) : derived;
  return steps.reduceRight((premise, step) => step.give(premise).conclusion, fitted);
}

function applyHint(search: Search, derived: Derived, hint: Hint): Derived {
  if (hint.kind === 'ascription') return coerce(search, derived, hint.type);
  const { type } = derived;
  if (type.kind !== 'forall') {
    const message = 'this takes no ghost argument here';
    throw new InputError({ code: 'ghost-argument', at: hint.at, message, notes: [`its type is ${show(type)}`] });
  }
  const [sort] = type.types;
  if (hint.term.sort !== sort && !(hint.term.sort === INT && sort === REAL)) {
    const message = `this ghost argument does not fit the ghost ${type.label}`;
    throw new InputError({
      code: 'ghost-argument',
      at: hint.at,
      message,
      expected: show(sort),
      found: show(hint.term.sort),
    });
  }
  return search.wrap(derived, 'TPapp', {}, hint.term);
}

export function coerce(search: Search, derived: Derived, type: Type): Derived {
  if (derived.type === type) return derived;
  const instance = type.kind === 'forall' ? derived : supplyGhosts(search, derived, expecting(type));
  return instance.type === type ? instance : search.wrap(instance, 'TSub', { type });
}

const preValues = new WeakMap<Core, boolean>();

function isPreValue(e: Core): boolean {
  if (['variable', 'integer', 'boolean', 'opaque', 'fun'].includes(e.kind)) return true;
  if (!['tuple', 'project', 'construct', 'operate'].includes(e.kind) || isEffect(e) || isDraw(e)) return false;
  const known = preValues.get(e) ?? children(e).every(isPreValue);
  preValues.set(e, known);
  return known;
}

function deriveWithoutHints(search: Search, goal: Goal, expected: Expectation): Derived {
  const e = coreOf(goal);
  if (goal.input !== ZERO && isPreValue(e)) {
    const relax = search.start('TRelax', goal);
    return relax.give(deriveWithoutHints(search, relax.goals[0], expected)).conclusion;
  }
  const wanted = expected.args.length === 0 ? expected.type : undefined;
  const fresh = (stem: string): string => search.freshName(stem, goal.context, e.at);
  const orLength = (rule: string): string => (search.environment.knowsLengths && hasLengthRule(e) ? 'TLength' : rule);
  switch (e.kind) {
    case 'variable': {
      const types = typeArgumentsOf(search, goal, e, expected);
      const name = goal.locals.find(e.name)?.subject ? undefined : fresh(e.name);
      return supplyExactGhosts(search, search.start('TVar', goal, { types, name }).conclusion, expected);
    }
    case 'integer':
    case 'boolean':
    case 'opaque':
      return search.start(orLength('TInt'), goal, { name: e.kind === 'opaque' ? fresh(e.base) : undefined }).conclusion;
    case 'tuple':
      return withOperands(search, search.start('TPair', goal), wanted?.types);
    case 'construct': {
      const type = wanted ?? constructedType(search, goal, e);
      return withOperands(search, search.start('TCons', goal, { type }), fieldTypes(e.tag, type));
    }
    case 'operate': {
      if (isEffect(e)) return deriveEffect(search, goal, e, wanted);
      if (isDraw(e)) return deriveDraw(search, goal, (bound) => derive(search, bound, NOTHING_EXPECTED));
      noteDraws(e);
      const derived = withOperands(search, search.start(orLength('TOp'), goal, { name: fresh('value') }), undefined);
      if (derived.subject.label !== derived.step.name) derived.step.name = undefined;
      return derived;
    }
    case 'project':
      return withOperands(search, search.start('TProj', goal), undefined);
    case 'fail':
      return search.start('TFail', goal, { type: wanted ?? e.sort, name: fresh('never') }).conclusion;
    case 'fun':
      return deriveFunction(search, goal, expected);
    case 'apply':
      return deriveCall(search, goal, e, expected);
    default:
      return joinBranches(search, explore(search, goal, expected), e);
  }
}

function withOperands(search: Search, application: Application, types: readonly Type[] | undefined): Derived {
  for (let i = 0; application.goals.length > 0; i++) {
    const [goal] = application.goals;
    const operand = derive(search, goal, expecting(types?.[i]));
    const name = isUnwieldy(operand.subject) && search.freshName('value', operand.context, coreOf(goal).at);
    application.give(name ? search.wrap(operand, 'TRename', { name }) : operand);
  }
  return application.conclusion;
}

/** Whether a term should get a name before more is built on it, lest products and nesting grow past the limits. */
function isUnwieldy(term: Term): boolean {
  if (term.height > 150) return true;
  if (term.kind !== 'sum' && term.kind !== 'times') return false;
  const parts = monomials(term);
  return parts.length > 12 || parts.some(([monomial, n]) => atomsOf(monomial).length > 6 || n.toString().length > 400);
}

export function calleeName(e: Core): string {
  let head = e;
  while (head.kind === 'apply') head = head.callee;
  return head.kind === 'variable' ? head.name : 'function';
}

function deriveCall(search: Search, goal: Goal, e: Core & { kind: 'apply' }, expected: Expectation): Derived {
  checkHandledCall(search, goal);
  const call = search.start('TApp', goal, { name: search.freshName(calleeName(e), goal.context, e.at) });
  const ofCallee = { args: [e.argument, ...expected.args], type: expected.type };
  const callee = supplyGhosts(search, derive(search, call.goals[0], ofCallee), ofCallee);
  call.give(callee);
  return call.give(derive(search, call.goals[0], expecting(arrowParts(callee.type).argument))).conclusion;
}
