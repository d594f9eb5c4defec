import { contains } from '../../arith/algebra/subterms.js';
import { follows } from '../../arith/coefficients/solve.js';
import type { Core, Definition } from '../../elaborate/core.js';
import type { Scopes } from '../../kernel/rules/control.js';
import type { Context } from '../../kernel/terms/context.js';
import type { Node, Term, Type } from '../../kernel/terms/node.js';
import { open } from '../../kernel/terms/substitution.js';
import { variable } from '../../kernel/terms/terms.js';
import { reaches } from '../../kernel/terms/types.js';
import type { Member, Oracle, Strategy } from '../../search/derive/environment.js';
import { type Sketch, sketchGroup } from '../../search/sketch.js';
import { isArray } from '../../search/terms/array-lengths.js';
import { type Binding, branchingOf, isStraight, newFunctionsPassed, recursiveCalls } from '../code/calls.js';
import { Guards } from '../code/guards.js';
import { isImperative } from '../code/loops.js';
import { isList } from '../sizes/family.js';
import type { UntypedFunction } from './arrow-sites.js';
import type { Setting } from './scope.js';
import { GroupScope } from './scope.js';
import { SizeGhosts } from './size-ghosts.js';
import { StreamGhosts } from './stream-ghosts.js';

/** Whether a branch of the match `e` at once matches a part of the same sort. */
function matchesTail(e: Core): boolean {
  const isOnPart = (inner: Core, names: string[], sort: Type): boolean =>
    inner.kind === 'match'
      ? inner.scrutinee.kind === 'variable' && inner.scrutinee.sort === sort && names.includes(inner.scrutinee.name)
      : 'body' in inner && inner.kind !== 'fun' && isOnPart(inner.body, names, sort);
  return (
    e.kind === 'match' &&
    isList(e.scrutinee.sort) &&
    e.branches.some(({ names, body }) => isOnPart(body, names, e.scrutinee.sort))
  );
}

function isCountLessOne({ kind, terms: [, inner] }: Node): boolean {
  return kind === 'max' && inner.kind === 'sum' && inner.terms.length === 1 && inner.terms[0].kind === 'measure';
}

/** A top-level group whose types are being inferred, with the hints in its code that say which templates to try. */
export class Group extends GroupScope {
  readonly guards: Guards;
  readonly sizeGhosts: SizeGhosts;
  /** Whether a later definition mentions it. */
  readonly isUsed: boolean;
  /** Whether it has local recursive functions. */
  readonly hasLoops: boolean;
  /** Whether some recursion, here or in a callee, shortens two things at once, and so ends with the first to run out. */
  readonly mayStopEarly: boolean;
  /** Whether it, or a callee, tells a list of one element from a longer one. */
  readonly looksAhead: boolean;
  /** Whether it only takes its arguments apart, with no recursion and no call. */
  readonly isStraight: boolean;
  /** Whether it has loops or follows cells, and whether one of its functions or loops may give an array. */
  readonly isImperative: boolean;
  readonly returnsArray: boolean;
  /** The most calls that one of its recursive groups makes to itself. */
  readonly mostCalls: number;
  private readonly recursions: Binding[][];

  constructor(setting: Setting, definitions: Definition[], recursive: boolean) {
    super(setting, definitions, recursive);
    this.guards = new Guards(this.bindings, recursive, this.typeOfCallee.bind(this), setting.isLean);
    this.hasLeftOut ||= this.guards.hasLeftOut;
    this.isUsed = this.usage.isUsed(definitions);
    const loops = this.expressions.flatMap((e) => (e.kind === 'fix' ? [e.bindings] : []));
    this.recursions = [...(recursive ? [this.bindings] : []), ...loops];
    const calls = this.recursions.map(recursiveCalls);
    const isShorter = this.shortening();
    this.looksAhead = (calls.length > 0 && this.expressions.some(matchesTail)) || this.callsFor(isCountLessOne);
    this.isStraight = isStraight(this.expressions);
    this.isImperative = this.expressions.some(isImperative);
    this.returnsArray = this.expressions.some(
      (e) => e.kind === 'fun' && e.body.kind !== 'fun' && reaches([e.body.sort], isArray),
    );
    this.hasLoops = loops.length > 0;
    this.mostCalls = Math.max(0, ...calls.map(({ length }) => length));
    this.mayStopEarly =
      this.callsFor(({ kind }) => kind === 'min') ||
      calls
        .flat()
        .some(
          ({ args }) => args.flatMap((arg) => (arg.kind === 'tuple' ? arg.parts : [arg])).filter(isShorter).length > 1,
        );
    this.sizeGhosts = new SizeGhosts(this);
    for (const { signature } of definitions) if (signature) this.noteStreamGhosts(signature.type);
  }

  /** As `mostCalls`, but of the branches of a test only the worst counts. */
  get branching(): number {
    return Math.max(0, ...this.recursions.map(branchingOf));
  }

  private noteStreamGhosts(type: Type): void {
    if (type.kind !== 'forall') return;
    const ghost = variable(type.label, type.types[0]);
    const body = open(type.types[1], [ghost]);
    const isAt = (index: number): boolean =>
      contains(body, ({ kind, terms }) => kind === 'data' && terms[index] === ghost);
    if (isAt(1)) this.streamLengths.add(ghost);
    else if (isAt(2)) this.streamSteps.add(ghost);
    this.noteStreamGhosts(body);
  }

  /** Whether an argument is a part of a value that was matched, or an integer that is counted on. */
  private shortening(): (arg: Core) => boolean {
    const parts = new Set(
      this.expressions.flatMap((e) => (e.kind === 'match' ? e.branches.flatMap(({ names }) => names) : [])),
    );
    return (arg) =>
      arg.kind === 'variable'
        ? arg.sort.kind === 'data' && parts.has(arg.name)
        : arg.kind === 'operate' && this.guards.steersRecursion;
  }

  functionOf({ body, signature }: Definition): UntypedFunction {
    return {
      bound: body,
      written: signature?.type,
      captured: this.valuesUsed(this.scopes, [body]),
      ghosts: [],
      streams: signature ? undefined : new StreamGhosts(this, body, []),
      continued: this.continued,
    };
  }

  localFunctions(scopes: Scopes, bindings: readonly Binding[]): UntypedFunction[] {
    const bodies = bindings.map(({ bound }) => bound);
    const distances = bodies
      .flatMap((bound) => this.guards.variablesOf(bound))
      .filter((v) => scopes.context.find(v.label) === v);
    const captured = [...new Set([...this.valuesUsed(scopes, bodies), ...distances])];
    const ghosts = this.ghostsIn(scopes);
    const continued = newFunctionsPassed(bindings);
    return bodies.map((bound) => {
      const written = bound.binding?.signature;
      const streams = written ? undefined : new StreamGhosts(this, bound, ghosts);
      return { bound, written, captured, ghosts, streams, continued };
    });
  }

  /** The side conditions of the group at these types. They may use measures that the theory does not have yet. */
  sketch(members: Member[], oracle: Oracle, strategy: Strategy): Sketch {
    const holds = (context: Context, goal: Term): boolean => follows(this.pool.lemmas, context, goal, this.budget);
    return sketchGroup({ ...this.environment, holds, oracle }, this.scopes, members, this.recursive, strategy);
  }
}
