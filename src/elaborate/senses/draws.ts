import { namesBoundBy } from '../../kernel/terms/expression.js';
import { DRAW } from '../../kernel/terms/operators.js';
import { BOOL } from '../../kernel/terms/types.js';
import { isDraw, mapChildren, subexpressions } from '../children.js';
import type { Core, Declaration, Definition, Program } from '../core.js';
import { Names } from '../names.js';
import { Builder } from '../walks/build.js';
import { isModel } from './models.js';

/**
 * To the worst case, a random function is one that may give anything. An expected bound must see the chances, so for it
 * each use of a fair one becomes the kernel's draw. No metric charges for their code, so no cost changes.
 *
 *     Random.bool ()        becomes        Random.int 2 < 1
 *     Rprob.flip (a, b)     becomes        Random.int (a + b) < a
 */

/** The call of such a function. Evaluating `argument` has no effect, and may be repeated. */
type Expansion = (build: Builder, argument: Core) => Core;

function coin(build: Builder, heads: Core, all: Core): Core {
  return build.operate('<', [build.operate(DRAW, [all]), heads], BOOL);
}

const EXPANSIONS = new Map<string, Expansion>(
  Object.entries({
    'Random.int': (build, bound) => build.operate(DRAW, [bound]),
    'Random.bool': (build) => coin(build, build.integer(1n), build.integer(2n)),
    'Rprob.flip': (build, odds) => {
      const part = (i: number): Core => (odds.kind === 'tuple' ? { ...odds.parts[i] } : build.project(odds, i));
      return coin(build, part(0), build.operate('+', [part(0), part(1)]));
    },
  } satisfies Record<string, Expansion>),
);

function isInert(e: Core): boolean {
  if (e.hints || e.steps) return false;
  return e.kind === 'variable' || e.kind === 'integer' || (e.kind === 'tuple' && e.parts.every(isInert));
}

function drawing(definition: Definition, expansions: ReadonlyMap<string, Expansion>, globals: Names): Definition {
  const all = subexpressions(definition.body);
  const expansionOf = (e: Core): Expansion | undefined => (e.kind === 'variable' ? expansions.get(e.name) : undefined);
  if (isModel(definition) || !all.some(expansionOf)) return definition;
  const names = new Names(all.flatMap(namesBoundBy), globals);
  const expanded = (e: Core): Core | undefined => {
    const build = new Builder(e.at);
    const asValue = expansionOf(e);
    if (asValue) {
      const x = build.variable(names.fresh(), e.sort.types[0]);
      return build.fun([x], asValue(build, x));
    }
    const expand = e.kind === 'apply' && !e.callee.hints && !e.callee.steps && expansionOf(e.callee);
    if (!expand) return undefined;
    if (isInert(e.argument)) return expand(build, e.argument);
    const x = build.variable(names.fresh(), e.argument.sort);
    return build.let(x.name, visit(e.argument), expand(build, x));
  };
  const visit = (e: Core): Core => {
    const { binding, hints, steps } = e;
    const draw = expanded(e);
    return draw ? { ...draw, binding, hints, steps } : mapChildren(e, visit);
  };
  return { ...definition, body: visit(definition.body) };
}

function definitionsIn({ declarations }: Program): Definition[] {
  return declarations.flatMap((each) => (each.kind === 'definitions' ? each.definitions : []));
}

/** By the names that the fair functions have in `program`. */
function expansionsIn(program: Program): Map<string, Expansion> {
  return new Map(
    definitionsIn(program).flatMap((definition): [string, Expansion][] => {
      const expansion = isModel(definition) && EXPANSIONS.get(definition.displayName);
      return expansion ? [[definition.name, expansion]] : [];
    }),
  );
}

/** Whether its own code draws, or would in `withDraws(program)`. */
export function callsRandom({ body }: Definition, program: Program): boolean {
  const expansions = expansionsIn(program);
  return subexpressions(body).some((e) => isDraw(e) || (e.kind === 'variable' && expansions.has(e.name)));
}

/** `program` with draws in it. Runs still use the program as it was. */
export function withDraws(program: Program): Program {
  const expansions = expansionsIn(program);
  if (expansions.size === 0) return program;
  const globals = new Names(definitionsIn(program).map(({ name }) => name));
  const declarations = program.declarations.map(
    (each): Declaration =>
      each.kind === 'definitions'
        ? { ...each, definitions: each.definitions.map((definition) => drawing(definition, expansions, globals)) }
        : each,
  );
  return { ...program, declarations, hasDraws: true, plain: program.plain ?? program };
}
