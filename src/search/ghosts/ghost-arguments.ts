import { atomsOf } from '../../arith/algebra/poly.js';
import { contains, mentions, variablesIn } from '../../arith/algebra/subterms.js';
import { hasUnknowns } from '../../arith/algebra/unknowns.js';
import { lambdaOver } from '../../elaborate/binders.js';
import { namesUsed } from '../../elaborate/children.js';
import type { Core } from '../../elaborate/core.js';
import type { Goal } from '../../kernel/rules/judgment.js';
import { ONE } from '../../kernel/terms/arithmetic.js';
import { type Node, type Term, type Type, traverse } from '../../kernel/terms/node.js';
import { open } from '../../kernel/terms/substitution.js';
import { apply, variable } from '../../kernel/terms/terms.js';
import { INT, isNumeric, ZERO } from '../../kernel/terms/types.js';
import { SearchFailure } from '../derive/environment.js';
import { calleeName, type Expectation } from '../derive/expressions.js';
import { coreOf, type Derived, type GuessedGhost, type Search } from '../derive/search.js';
import { placeholder, preview } from '../derive/type-arguments.js';
import { exactGhost, isExactGhost } from '../terms/exact-types.js';
import { shapesOf, sizesOf, template, zeroOf } from '../terms/template.js';
import { GhostMatching } from './matching.js';

/** Finds the ghost arguments that the program leaves out. */

/** Gives a function of the library the ghosts of its exact type, so that nothing else meets them. */
export function supplyExactGhosts(search: Search, callee: Derived, { args: [argument] }: Expectation): Derived {
  if (!isExactGhost(callee.type)) return callee;
  const { isExact, measures } = search.environment;
  const { goal } = callee;
  const given = isExact && argument ? preview(search, goal, argument) : undefined;
  let derived = callee;
  while (isExactGhost(derived.type)) {
    const own = goal.context.find(derived.type.label) as Term | undefined;
    derived = search.wrap(derived, 'TPapp', {}, own ?? exactGhost(derived.type, given, measures));
  }
  return derived;
}

/** Applies `callee` to a term for each ghost at the front of its type. */
export function supplyGhosts(search: Search, callee: Derived, expected: Expectation): Derived {
  if (callee.type.kind !== 'forall') return callee;
  const ghosts: Term[] = [];
  let body: Type = callee.type;
  for (; body.kind === 'forall'; body = open(body.types[1], ghosts.slice(-1))) {
    ghosts.push(variable(`%ghost${ghosts.length}`, body.types[0]));
  }
  const goal = { ...callee.goal, context: callee.context, input: callee.output };
  let matching: GhostMatching | undefined;
  return ghosts.reduce((derived, ghost) => {
    const matched = (): Term | undefined => {
      matching ??= matchArguments(search, goal, new GhostMatching(ghosts), body, expected);
      const value = matching.valueOf(ghost);
      return value && !mentions(value, ({ label }) => label.startsWith('%')) ? value : undefined;
    };
    const known =
      plainCharge(ghost, body, matched) ?? search.environment.oracle?.ghost(goal, derived.type, expected.args);
    const site = {
      goal,
      args: expected.args,
      name: derived.type.label,
      isMeasured: !known && isMeasureArgument(ghost, body),
    };
    return search.wrap(derived, 'TPapp', {}, known ?? choose(search, site, ghost.sort, matched()));
  }, callee);
}

function matchArguments(
  search: Search,
  goal: Goal,
  matching: GhostMatching,
  body: Type,
  expected: Expectation,
): GhostMatching {
  let type = body;
  let wanted = expected.type;
  for (let i = 0; type.kind === 'arrow' || type.kind === 'forall'; ) {
    const [parameter, rest] = type.types;
    let value = placeholder(i, parameter);
    if (type.kind === 'arrow') {
      const argument: Core | undefined = expected.args[i++];
      if (argument?.kind === 'variable' && !argument.typeArguments?.length) value = variable(argument.name, parameter);
      if (argument && matching.involves(parameter))
        matching.match(parameter, preview(search, goal, argument, parameter));
      if (!argument && wanted?.kind === 'arrow') {
        matching.match(parameter, wanted.types[0]);
        wanted = open(wanted.types[1], [value]);
      }
    }
    type = open(rest, [value]);
  }
  return matching;
}

/**
 * A stream's length multiplies costs, so it is read off the argument and never solved for. So is its cost, where that
 * is plain: a recursive call may then pass its streams in another order.
 */
function plainCharge(ghost: Term, type: Type, matched: () => Term | undefined): Term | undefined {
  const isAt = (...places: number[]): boolean =>
    contains(type, ({ kind, terms }) => kind === 'data' && places.some((i) => terms[i] === ghost));
  if (!isAt(0, 1, 2)) return undefined;
  const value = matched();
  if (isAt(1, 2)) return value ?? ZERO;
  return value && !hasUnknowns(value) && !contains(value, ({ kind }) => kind === 'max') ? value : undefined;
}

/** A linear program cannot see an unknown inside a measure's argument, as in `total p xs`. */
function isMeasureArgument(ghost: Term, type: Type): boolean {
  let found = false;
  traverse(type, (node) => {
    found ||= node.kind === 'measure' && mentions(node, (v) => v === ghost);
    return !node.ground;
  });
  return found;
}

interface Site {
  goal: Goal;
  args: readonly Core[];
  name: string;
  isMeasured: boolean;
}

function choose(search: Search, site: Site, sort: Type, matched: Term | undefined): Term {
  const { goal, name } = site;
  const e = coreOf(goal);
  const guess = { name, callee: calleeName(e), at: e.at };
  search.hasGuessed = true;
  if (!matched) search.guessedGhosts.push(guess);
  const likeliest = matched ?? likeliestGhost(goal, name, sort, site.args);
  if (!likeliest)
    throw new SearchFailure({
      code: 'no-ghost',
      at: e.at,
      message: `found no value for the ghost ${name}`,
      hint: ghostHint(guess),
    });
  const solves = search.strategy === 'solve-all' || (search.strategy === 'solve' && !matched);
  return (solves && !site.isMeasured && ghostTemplate(search, site, sort, likeliest)) || likeliest;
}

export function ghostHint({ name, callee }: GuessedGhost): string {
  return `write the ghost ${name} yourself, after a #, as in: ${callee} #(TERM) …`;
}

/** The enclosing ghost of that name, as in a recursive call; or a function that the potential in hand sums; or 0. */
function likeliestGhost(
  { context, locals, input }: Goal,
  name: string,
  sort: Type,
  args: readonly Core[],
): Term | undefined {
  const enclosing = context.find(name);
  if (enclosing?.sort === sort && !locals.find(name)) return enclosing;
  const inHand = sort === INT || sort.label === 'real' ? undefined : subtermOfSort(input, sort);
  const argument = args.find((e) => e.kind === 'variable' && e.sort === sort && !e.typeArguments?.length);
  return inHand ?? zeroOf(sort) ?? (argument?.kind === 'variable' ? variable(argument.name, sort) : undefined);
}

function subtermOfSort(root: Node, sort: Type): Term | undefined {
  let found: Term | undefined;
  traverse(root, (node) => {
    if (node.sort === sort && node.loose === 0 && !hasUnknowns(node)) found ??= node;
    return true;
  });
  return found;
}

function ghostTemplate(search: Search, { goal, args }: Site, sort: Type, likeliest: Term): Term | undefined {
  const { measures } = search.environment;
  if (sort.kind === 'mapping') {
    const argument = variable('%argument', sort.types[0]);
    const candidates = [...shapesOf([apply(likeliest, argument)]), ...sizesOf(measures, [argument])];
    return lambdaOver(
      argument,
      template(candidates, () => false),
    );
  }
  if (!isNumeric(likeliest)) return undefined;
  const used = args.flatMap((e) => [...namesUsed(e)]).flatMap((name) => goal.locals.find(name)?.subject ?? []);
  const values = [...variablesIn(...used)].filter((v) => goal.context.find(v.label) === v);
  const inHand = shapesOf([likeliest, goal.input]);
  const candidates = [...inHand.flatMap(atomsOf), ...inHand, ...values.filter(isNumeric), ...sizesOf(measures, values)];
  return template(candidates, (monomial) => monomial === ONE, sort);
}
