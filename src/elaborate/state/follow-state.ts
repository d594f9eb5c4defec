import type { Node } from '../../kernel/terms/node.js';
import { isEffect, namesUsed, subexpressions } from '../children.js';
import type { Core, Declaration, Definition, PassedCell } from '../core.js';
import { blaming } from '../errors.js';
import { Names, RESERVED_VALUES, spellable } from '../names.js';
import type { Output } from '../output.js';
import { nodesOfSteps } from '../proof-steps.js';
import { claimsOf, namesIn } from '../selection.js';
import { Footprints } from './aliases/footprints.js';
import { Naming } from './aliases/naming.js';
import type { Place } from './aliases/places.js';
import { blocksOf, operandsOf, type Procedure, partsOf, statementsOf } from './blocks/blocks.js';
import { Copying } from './blocks/copying.js';
import { Flattening } from './blocks/flatten.js';
import { Scope } from './blocks/sources.js';
import { marksIn } from './contents.js';
import { refuseMarks } from './passing/claims.js';
import { Plan, passesAnything } from './passing/plan.js';
import { type Stated, statedBy } from './passing/stated.js';
import { Steering } from './passing/steering.js';
import { Cells } from './threading/cache.js';
import { checkCalls } from './threading/full-calls.js';
import { Threading } from './threading/thread.js';

/**
 * Lets a proof know what cells hold, where that steers a cost. The kernel knows nothing of a value that is read, so this
 * pass reads less: it keeps what was last written in a variable, and passes that into and out of loops and functions
 * (scalar promotion). Every cell and every write stays, and wherever anything else may have written a cell, it is read
 * again. So the program does what it did, with the same ticks; docs/internals/state.md has the steps.
 */

type Group = Declaration & { kind: 'definitions' };

interface Analysed {
  group: Group;
  naming: Naming;
  names: Names;
}

/** The operators through which something may be followed. Of arrays, only flags and those that a claim speaks of are. */
function followedOperators(definitions: readonly Definition[]): Set<string> {
  const effects = definitions.flatMap(({ body }) => subexpressions(body).filter(isEffect)) as (Core & {
    kind: 'operate';
  })[];
  const marks = definitions.flatMap(claimsOf).flatMap(marksIn);
  const hasReferences = marks.length > 0 || effects.some(({ operator }) => operator === '!');
  const hasElements =
    marks.some(({ terms }) => terms[0].sort.label === 'array') ||
    effects.some(({ operator, sort }) => operator === 'Array.get' && sort.label === 'bool');
  return new Set([...(hasReferences ? ['!', ':='] : []), ...(hasElements ? ['Array.get', 'Array.set'] : [])]);
}

function analyse(
  output: Output,
  groups: readonly Group[],
  operators: ReadonlySet<string>,
  footprints: Footprints,
): Analysed[] {
  const copying = new Copying(operators);
  const globals = new Map<string, Place>();
  const globalNames = new Names(RESERVED_VALUES);
  return groups.map((group) => {
    const { definitions, recursive } = group;
    for (const definition of definitions) {
      const { name, body: fun, typeParameters } = definition;
      globalNames.fresh(name);
      if (fun.kind === 'fun' && !fun.hints && !fun.isLazy)
        copying.sources.set(name, {
          name,
          fun,
          typeParameters,
          scope: new Scope(),
          groupSize: recursive ? definitions.length : 0,
          definition,
        });
    }
    const names = new Names(namesIn(definitions.flatMap(claimsOf), 'forall'), globalNames);
    const flattening = new Flattening(
      names,
      copying,
      definitions.some(({ name }) => output.stateful.has(name)),
    );
    const procedures = definitions.map((definition) => blaming(definition.at, () => flattening.definition(definition)));
    const naming = new Naming(globals, output.mutableFields, procedures);
    footprints.analyse(naming);
    // The next group may use the same names for something else.
    for (const [name, { definition }] of copying.sources) if (!definition) copying.sources.delete(name);
    return { group, naming, names };
  });
}

class GroupThreading {
  private readonly used = new Map<string, number>();
  private readonly claimed: Set<string>;

  constructor(
    private readonly output: Output,
    private readonly plan: Plan,
    private readonly analysed: Analysed,
    private readonly plainNames: ReadonlyMap<string, string>,
  ) {
    const claims: Node[] = [];
    for (const { body, notes } of analysed.naming.procedures) {
      const statements = statementsOf(body);
      const results = [body, ...statements.flatMap(blocksOf)].map(({ result }) => result);
      const parts = [...results, ...statements.flatMap(operandsOf)].flatMap(partsOf);
      for (const e of parts) if (e.kind === 'variable') this.used.set(e.name, 1 + (this.used.get(e.name) ?? 0));
      const hints = [notes, ...parts]
        .flatMap((each) => each.hints ?? [])
        .concat(statements.flatMap((each) => (each.kind === 'call' ? each.hints.flatMap((own) => own ?? []) : [])));
      const signatures = [notes, ...statements].flatMap((each) => ('binding' in each && each.binding?.signature) || []);
      const steps = statements.flatMap((each) => (each.kind === 'steps' ? each.steps.flatMap(({ all }) => all) : []));
      claims.push(
        ...nodesOfSteps(steps),
        ...signatures,
        ...hints.map((hint) => ('type' in hint ? hint.type : hint.term)),
      );
    }
    this.claimed = new Set(namesIn(claims, 'variable'));
    for (const name of this.claimed) this.used.set(name, Infinity);
  }

  /** With no signature, a function takes its arguments to be distinct where it would otherwise lose track of one. */
  separateArguments(procedure: Procedure): void {
    const { output, plan, plainNames, used, claimed } = this;
    const pairs = procedure.definition?.signature ? [] : plan.overlaps(procedure);
    if (pairs.length === 0) return;
    const { naming, names } = this.analysed;
    const cells = new Cells(output, plan, new Names([], names), plan.of(procedure).distinct);
    const trial = new Threading({ cells, naming, used, claimed, plainNames, isPlain: false });
    blaming((procedure.definition as Definition).at, () => trial.procedure(procedure));
    const isLost = (place: Place): boolean => cells.lost.get(place)?.changedAt !== undefined;
    plan.separate(
      procedure,
      pairs.filter(([given]) => isLost(given)),
    );
  }

  /** With `isPlain`, the version for callers that cannot say what its cells hold, or that they are distinct. */
  definition(procedure: Procedure, isPlain: boolean): Definition {
    const { output, plan, plainNames, used, claimed } = this;
    const { naming, names } = this.analysed;
    const original = procedure.definition as Definition;
    const passing = plan.of(procedure);
    const cells = new Cells(output, plan, names, isPlain ? [] : passing.distinct);
    const threading = new Threading({ cells, naming, used, claimed, plainNames, isPlain });
    const { binding, ...code } = blaming(original.at, () => threading.procedure(procedure));
    const body = code as Core;
    // The name of a function that takes contents no longer means what it did in the original.
    const namesChanged = [...namesUsed(original.body)].some((name) => plainNames.has(name));
    if (!isPlain && !threading.hasChanged && !namesChanged && !passesAnything(passing)) return original;
    const definition: Definition = { ...original, body, sort: body.sort, lostCells: [...cells.lost.values()] };
    if (isPlain) {
      const signature = plan.stated.get(procedure)?.mentions.length ? undefined : original.signature;
      return {
        ...definition,
        name: plainNames.get(original.name) as string,
        signature,
        moreSignatures: signature && original.moreSignatures,
        origin: 'prelude',
        isClaimed: false,
        isTwin: true,
      };
    }
    if (!passesAnything(passing)) return definition;
    const cellAt = ({ root, steps }: Place): PassedCell => ({
      root: root.origin === 'global' ? { name: root.name as string, sort: root.sort } : (root.position ?? 'result'),
      steps,
    });
    const contents = {
      arity: procedure.parameters.length,
      distinct: passing.distinct.map((pair) => pair.map((place) => cells.describe(place) ?? '_')),
      given: passing.given.map(cellAt),
      returned: [...passing.returned, ...passing.made].map(cellAt),
      plainSort: original.sort,
    };
    return {
      ...definition,
      contents,
      signature: original.signature && { ...original.signature, type: binding?.signature ?? original.signature.type },
      moreSignatures: original.moreSignatures?.map((each, i) => ({
        ...each,
        type: threading.moreTypes[i] ?? each.type,
      })),
    };
  }
}

/** `declarations` with their cells followed. What has no use for that stays as it is. */
export function followState(output: Output, declarations: Declaration[]): Declaration[] {
  const groups = declarations.filter((each): each is Group => each.kind === 'definitions');
  const operators = followedOperators(groups.flatMap(({ definitions }) => definitions));
  if (operators.size === 0) return declarations;
  const before = output.declarations.length;
  const footprints = new Footprints();
  const analysed = analyse(output, groups, operators, footprints);
  const namings = analysed.map(({ naming }) => naming);
  const stated = new Map<Procedure, Stated>();
  for (const naming of namings) {
    for (const procedure of naming.procedures) {
      const own = statedBy(naming, procedure);
      if (own) stated.set(procedure, own);
    }
  }
  const countsTicks = [...output.metric].every(([construct, cost]) => construct === 'tick' || cost.sign === 0);
  const plan = new Plan(footprints, new Steering(namings, footprints, stated, countsTicks), stated);
  const plainNames = new Map<string, string>();
  const results = new Map<Declaration, Group[]>();
  for (const each of analysed) {
    const { group, naming } = each;
    plan.add(naming);
    const takesContents = naming.group.some((procedure) => passesAnything(plan.of(procedure)));
    for (const { name } of takesContents ? group.definitions : [])
      plainNames.set(name, output.names.value.fresh(`${spellable(name).replace(/[^\w'.]+$/, 'operator')}'shared`));
    const threading = new GroupThreading(output, plan, each, plainNames);
    for (const procedure of naming.group) threading.separateArguments(procedure);
    const version = (isPlain: boolean): Group => ({
      ...group,
      definitions: naming.group.map((procedure) =>
        procedure.definition?.foreign ? procedure.definition : threading.definition(procedure, isPlain),
      ),
    });
    const versions = takesContents ? [version(true), version(false)] : [version(false)];
    for (const definition of versions.flatMap(({ definitions }) => definitions)) {
      for (const claim of claimsOf(definition)) refuseMarks(claim, definition.signature?.at ?? definition.at);
    }
    results.set(group, versions);
  }
  const threaded = declarations.flatMap((each): Declaration[] => results.get(each) ?? [each]);
  checkCalls([...results.values()].flat());
  // What the new code uses of the prelude needs only the types and measures that every program starts with.
  const isFirst = (each: Declaration): boolean => 'at' in each && each.at.file === '<prelude>/core.amor';
  const outcomes = threaded.filter(
    (each) => output.hasHandlers && each.kind === 'datatypes' && each.datatypes.includes(output.result()),
  );
  return [...new Set([...threaded.filter(isFirst), ...outcomes, ...output.declarations.slice(before), ...threaded])];
}
