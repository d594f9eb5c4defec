import { contains } from '../../arith/algebra/subterms.js';
import { hasUnknowns } from '../../arith/algebra/unknowns.js';
import { subexpressions } from '../../elaborate/children.js';
import type { Core } from '../../elaborate/core.js';
import { hasHoles } from '../../elaborate/term-parts.js';
import type { Goal, Scheme } from '../../kernel/rules/judgment.js';
import type { Context } from '../../kernel/terms/context.js';
import type { Term, Type } from '../../kernel/terms/node.js';
import { hasCosts } from '../terms/arrow-types.js';
import { Checkpoints } from './checkpoints.js';
import { noteDraws } from './draws.js';
import { reserveFor } from './effects.js';
import { SearchFailure } from './environment.js';
import { derive, type Expectation, expecting, NOTHING_EXPECTED } from './expressions.js';
import { type Application, coreOf, type Derived, type Search } from './search.js';

/**
 * An expression derived as far as the expressions in its tail positions, its leaves. The steps above them wait, since
 * branches must end alike, and what they should end with may depend on all of them.
 */
export interface Tail {
  /** The lets and ticks that come first, the outermost first. */
  waiting: Application[];
  end: Derived | Fork;
}

export interface Fork {
  application: Application;
  /** What is known and in hand just before the branches. */
  context: Context;
  input: Term;
  branches: Tail[];
}

/** How branches are made to end alike: `finish` gives each leaf these variables and facts, and the rest is erased. */
export interface Ending {
  variables: Term[];
  facts: Term[];
  finish(leaf: Derived): Derived;
}

export function isFork(end: Derived | Fork): end is Fork {
  return 'branches' in end;
}

export function leavesOf({ end }: Tail, found: Derived[] = []): Derived[] {
  if (isFork(end)) for (const branch of end.branches) leavesOf(branch, found);
  else found.push(end);
  return found;
}

/** Derives the goal up to its leaves. The hints of its own expression are left to the caller. */
export function explore(search: Search, start: Goal, expected: Expectation): Tail {
  const waiting: Application[] = [];
  const checkpoints = new Checkpoints(search);
  let goal = start;
  for (;;) {
    const e = coreOf(goal);
    if (e.hints?.length && goal !== start) break;
    const [steps, rest] = search.takeSteps(goal);
    waiting.push(...steps);
    goal = rest;
    if (e.kind === 'if' || e.kind === 'match') return { waiting, end: fork(search, goal, expected) };
    if (e.kind === 'try') return { waiting, end: handle(search, goal, e, expected) };
    const application = enter(search, goal, expected, checkpoints);
    if (!application) break;
    waiting.push(application);
    [goal] = application.goals;
  }
  return { waiting, end: derive(search, goal, expected) };
}

/** As `explore`, but with the hints of the goal's own expression. */
export function exploreBody(search: Search, goal: Goal, expected: Expectation): Tail {
  return coreOf(goal).hints?.length
    ? { waiting: [], end: derive(search, goal, expected) }
    : explore(search, goal, expected);
}

function fork(search: Search, goal: Goal, expected: Expectation): Fork {
  const application = search.start('TDes', goal);
  const scrutinee = derive(search, application.goals[0], NOTHING_EXPECTED);
  const branches = application.give(scrutinee).goals.map((branch) => exploreBody(search, branch, expected));
  return { application, context: scrutinee.context, input: scrutinee.output, branches };
}

function handle(
  search: Search,
  goal: Goal,
  { attempt, name, returned }: Core & { kind: 'try' },
  expected: Expectation,
): Fork {
  const ofAttempt = returned.kind === 'variable' && returned.name === name ? expected : NOTHING_EXPECTED;
  const application = search.start('TTry', goal, { term: reserveFor(search, goal, attempt, ofAttempt) });
  application.give(derive(search, application.goals[0], ofAttempt));
  const branches = application.goals.map((branch) => exploreBody(search, branch, expected));
  return { application, context: goal.context, input: goal.input, branches };
}

/** Starts the rule of a tick or a let, and takes it as far as the body. */
function enter(search: Search, goal: Goal, expected: Expectation, checkpoints: Checkpoints): Application | undefined {
  const e = coreOf(goal);
  if (e.kind === 'tick' && e.amount.sign < 0 && search.environment.sense === 'expected') {
    const notes = ['a run could stake what it is given back, so the mean of such costs has no sound bound here'];
    throw new SearchFailure({
      code: 'gives-back',
      at: e.at,
      message: 'an expected bound allows no cost that is given back',
      notes,
    });
  }
  if (e.kind === 'tick') return search.start(e.amount.sign < 0 ? 'TTickn' : 'TTickp', goal);
  if (e.kind === 'let') {
    noteDraws(e);
    const application = search.start('TLet', goal, { types: e.bound.binding?.typeParameters });
    const [boundGoal] = application.goals;
    const written = e.bound.binding?.signature;
    const needsOracle = written ? hasHoles(written) : takesFunction(e.bound) || isBuilderPassed(e);
    const fromOracle = needsOracle ? askOracle(search, goal, [e], false) : undefined;
    if (written && needsOracle && !fromOracle) throw noLocalType(e);
    const handedOn = expected.args.length === 0 && isHandedOn(e) ? expected.type : undefined;
    const bound = derive(search, boundGoal, expecting(fromOracle?.[0] ?? written ?? handedOn));
    return application.give(checkpoints.after(bound, e.name));
  }
  if (e.kind !== 'fix') return undefined;
  return enterGroup(search, goal, schemesOf(search, goal, e.bindings));
}

/** Whether the `let` only holds its value during a tick, as a metric that charges for returning has it. */
function isHandedOn({ name, bound, body }: Core & { kind: 'let' }): boolean {
  const isOwn = body.kind === 'tick' && body.body.kind === 'variable' && body.body.name === name;
  return isOwn && !bound.binding?.typeParameters.length;
}

/** Starts TFix, and derives each function of the group. */
export function enterGroup(search: Search, goal: Goal, schemes: Scheme[]): Application {
  const application = search.start('TFix', goal, { schemes });
  for (const { type } of schemes) application.give(derive(search, application.goals[0], expecting(type)));
  return application;
}

type Binding = { name: string; bound: Core };

function schemesOf(search: Search, goal: Goal, bindings: Binding[]): Scheme[] {
  const written = bindings.map(({ bound }) => bound.binding?.signature);
  // A loop's own claims leave out what it ends with.
  const incomplete = bindings.find(({ bound }, i) => !written[i] || hasHoles(written[i]) || bound.loop);
  const types = incomplete ? askOracle(search, goal, bindings, true) : (written as Type[]);
  if (!types) throw noLocalType(incomplete as Binding);
  return bindings.map(({ bound }, i) => ({ typeParameters: bound.binding?.typeParameters ?? [], type: types[i] }));
}

function askOracle(search: Search, goal: Goal, bindings: Binding[], recursive: boolean): Type[] | undefined {
  const types = search.environment.oracle?.localTypes(goal, bindings, recursive);
  search.oracleGaveUnknowns ||= types?.some(hasUnknowns) ?? false;
  return types;
}

function takesFunction(e: Core): boolean {
  return e.kind === 'fun' && (hasCosts(e.sort.types[0]) || takesFunction(e.body));
}

/** Whether the `let` names a function that builds data, and passes it on. Its facts would be lost to synthesis. */
export function isBuilderPassed({ name, bound, body }: Core & { kind: 'let' }): boolean {
  let last = bound;
  while (last.kind === 'fun') last = last.body;
  if (last === bound || !contains(last.sort, ({ kind }) => kind === 'data') || hasCosts(last.sort)) return false;
  return subexpressions(body).some(
    (e) => e.kind === 'apply' && e.argument.kind === 'variable' && e.argument.name === name,
  );
}

function noLocalType({ name, bound }: Binding): SearchFailure {
  const hint = `give it a signature: let rec ${name} : TYPE = fun …`;
  return new SearchFailure({
    code: 'no-bound',
    at: bound.at,
    message: `found no bound for the local function ${name}`,
    hint,
  });
}

/** Finishes the steps that wait. */
export function close(search: Search, { waiting, end }: Tail, ending: Ending): Derived {
  const closeBranch = (branch: Tail): Derived => {
    const derived = close(search, branch, ending);
    const { variables, facts } = ending;
    return search.wrap(derived, 'TErase', { variables, terms: facts });
  };
  const innermost = isFork(end)
    ? end.application.give(...end.branches.map(closeBranch)).conclusion
    : ending.finish(end);
  return waiting.reduceRight((body, application) => application.give(body).conclusion, innermost);
}
