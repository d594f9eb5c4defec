import { subexpressions } from '../elaborate/children.js';
import type { Core } from '../elaborate/core.js';
import { goalOfDefinition, goalOfGroup } from '../kernel/replay.js';
import { plainValue, type Scopes } from '../kernel/rules/control.js';
import type { Goal, Step } from '../kernel/rules/judgment.js';
import { namesBoundBy } from '../kernel/terms/expression.js';
import type { Term, Type } from '../kernel/terms/node.js';
import { open } from '../kernel/terms/substitution.js';
import { variable } from '../kernel/terms/terms.js';
import { TRUE, UNIT, ZERO } from '../kernel/terms/types.js';
import type { Span } from '../syntax/diagnostic.js';
import type { Environment, Member, Strategy } from './derive/environment.js';
import { deriveBody } from './derive/functions.js';
import { type GuessedGhost, type Obligation, Search } from './derive/search.js';
import { Synthesis } from './derive/synthesis.js';
import { enterGroup } from './derive/tails.js';
import { unknownsMade } from './terms/template.js';

/** A derivation that lacks only its witnesses, and perhaps the values of unknown coefficients. */
export interface Sketch {
  goal: Goal;
  proof: Step;
  obligations: Obligation[];
  /** The value of a definition that is plain data. */
  value: Term | undefined;
  /** Whether another strategy would give another sketch. */
  hasGuessed: boolean;
  /** Whether the search has put in unknown coefficients of its own. */
  hasTemplates: boolean;
  guessedGhosts: GuessedGhost[];
  origins: ReadonlyMap<string, Span>;
  floors: ReadonlyMap<Term, Term>;
}

const FEW_JOINS = 8;

function bindsBranches(e: Core): boolean {
  return e.kind === 'let' && ['if', 'match', 'try'].includes(e.bound.kind);
}

function namesBound(bodies: Core[]): Set<string> {
  return new Set(bodies.flatMap(subexpressions).flatMap(namesBoundBy));
}

/**
 * Derives one definition, or a recursive group, at the types given. `scopes` may be those of a point inside another
 * definition. Throws a `SearchFailure` if a ghost or the type of a local function cannot be found.
 */
export function sketchGroup(
  environment: Environment,
  scopes: Scopes,
  members: Member[],
  recursive: boolean,
  strategy: Strategy = 'guess',
): Sketch {
  const search = new Search(environment, strategy, namesBound(members.map(({ body }) => body)));
  search.hasManyJoins = members.flatMap(({ body }) => subexpressions(body)).filter(bindsBranches).length > FEW_JOINS;
  const [first] = members;
  const unknownsBefore = unknownsMade();
  let goal: Goal;
  let proof: Step;
  let value: Term | undefined;
  if (recursive) {
    const notes = { at: first.body.at, sort: UNIT };
    const bare = goalOfGroup(scopes, members);
    goal = { ...bare, expression: { ...bare.expression, ...notes } };
    const group = enterGroup(search, goal, members);
    const [unit] = group.goals;
    proof = group.give(
      search.start('TPair', { ...unit, expression: { ...unit.expression, ...notes } }).conclusion,
    ).step;
  } else {
    goal = goalOfDefinition(scopes, first);
    const derived = deriveBody(search, goal, {
      type: first.type,
      fact: (y) => open(first.fact, [y]),
      left: () => ZERO,
    });
    proof = derived.step;
    value = plainValue(goal.context, derived);
  }
  const { obligations, hasGuessed, guessedGhosts, origins, floors } = search;
  const hasTemplates = search.oracleGaveUnknowns || unknownsMade() > unknownsBefore;
  return { goal, proof, obligations, value, hasGuessed, hasTemplates, guessedGhosts, origins, floors };
}

/** The least cost of evaluating `body`, and its type unless that is given. Either may have unknown coefficients. */
export function synthesizeDefinition(
  environment: Environment,
  scopes: Scopes,
  { typeParameters, body }: Pick<Member, 'typeParameters' | 'body'>,
  type?: Type,
): { type: Type; cost: Term } {
  const search = new Search(environment, 'guess', namesBound([body]));
  const goal = goalOfDefinition(scopes, { name: '', typeParameters, type: body.sort, body, cost: ZERO, fact: TRUE });
  const { need, result } = new Synthesis(search, goal, variable('%value', body.sort)).run(type);
  return { type: result, cost: need };
}
