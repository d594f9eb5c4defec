import { contains, variablesIn } from '../../arith/algebra/subterms.js';
import { subexpressions } from '../../elaborate/children.js';
import type { Core, Definition, Program, Signature } from '../../elaborate/core.js';
import { writtenSignatures } from '../../elaborate/selection.js';
import { READABLE } from '../../infer/print.js';
import { LEVEL, show } from '../../kernel/print/terms.js';
import type { Sense } from '../../kernel/rules/senses.js';
import { assume, type Context, declare, Scope } from '../../kernel/terms/context.js';
import { and, atLeast } from '../../kernel/terms/facts.js';
import type { Term, Type } from '../../kernel/terms/node.js';
import { open } from '../../kernel/terms/substitution.js';
import { variable } from '../../kernel/terms/terms.js';
import { arrowParts, INT, ZERO } from '../../kernel/terms/types.js';
import type { Diagnostic, Span } from '../../syntax/diagnostic.js';
import { isBefore } from '../../syntax/positions.js';
import { WrittenSignature } from './written-arrows.js';

/**
 * Three slips in a signature keep a claim from being proved wherever the search happens to stop: a bound that is negative
 * for some integers, a cost on the wrong arrow, and a free function where a costly one is passed. So they are looked for
 * in the signatures and the code, not in the side condition that failed.
 */

export interface Surroundings {
  program: Program;
  textAt(at: Span): string;
  /** A quick try at a side condition. */
  holds(context: Context, goal: Term): boolean;
}

/** One arrow of a signature, with its argument named, and what is known once that is given. */
interface Stage {
  argument: Term;
  parameter: Type;
  context: Context;
  need: Term;
  isFree: boolean;
}

function stagesOf(signature: Type): Stage[] {
  const stages: Stage[] = [];
  let context: Context = Scope.empty();
  for (let type = signature; type.kind === 'arrow' || type.kind === 'forall'; ) {
    const name = type.kind === 'arrow' ? arrowParts(type).label.split(' ')[0] : type.label;
    const isNew = /^[a-z][\w']*$/.test(name) && !context.find(name);
    const argument = variable(isNew ? name : `%${context.size}`, type.types[0]);
    context = assume(declare(context, [argument]), open(type.terms[0], [argument]));
    if (type.kind === 'arrow') {
      const { need, argument: parameter } = arrowParts(type);
      stages.push({ argument, parameter, context, need: open(need, [argument]), isFree: !statesCost(type) });
    }
    type = open(type.types[1], [argument]);
  }
  return stages;
}

const statesCost = (arrow: Type): boolean => arrowParts(arrow).need !== ZERO || arrowParts(arrow).left !== ZERO;
const hasCostlyArrow = (type: Type): boolean => contains(type, (node) => node.kind === 'arrow' && statesCost(node));

const signatureIn = (definition: Definition, wanted: Sense): Signature | undefined =>
  writtenSignatures(definition).find(({ sense = 'upper' }) => sense === wanted);

function isWithin(inner: Span, outer: Span): boolean {
  const endOf = (at: Span): Span => ({ ...at, line: at.endLine, column: at.endColumn });
  return inner.file === outer.file && !isBefore(inner, outer) && !isBefore(endOf(outer), endOf(inner));
}

/** How many arguments the code takes before it does anything, and what it then does. */
function entryOf(code: Core): { arity: number; body: Core } {
  let [arity, body] = [0, code];
  for (; body.kind === 'fun'; arity++) body = body.body;
  return { arity, body };
}

function negativeBound(stages: Stage[], { holds }: Surroundings): string | undefined {
  for (const { context, need } of stages) {
    const used = variablesIn(need);
    const integers = stages.map(({ argument }) => argument).filter((x) => x.sort === INT && used.has(x));
    const isSafeIf = (naturals: Term[]): boolean =>
      holds(assume(context, and(naturals.map((x) => atLeast(x, ZERO)))), atLeast(need, ZERO));
    // What a top-level value is, the stages do not know.
    if (integers.length === 0 || [...used].some((x) => !context.find(x.label)) || isSafeIf([])) continue;
    const floor = `\`max 0 ${show(need, READABLE, LEVEL.atom)}\``;
    if (!isSafeIf(integers)) return `the bound may be negative; rule that out with a precondition, or write ${floor}`;
    const needed = integers.reduce((kept, x) => {
      const fewer = kept.filter((other) => other !== x);
      return isSafeIf(fewer) ? fewer : kept;
    }, integers);
    const binders = needed.map(({ label }) => `\`(${label} : nat)\``).join(' and ');
    return `an \`int\` may be negative, and a bound may not; write ${binders}, or the bound ${floor}`;
  }
  return undefined;
}

function misplacedCost(
  definition: Definition,
  stages: Stage[],
  written: WrittenSignature,
  at: Span,
): string | undefined {
  const { arity, body } = entryOf(definition.body);
  const [due, stated] = [arity - 1, stages.findIndex(({ isFree }) => !isFree)];
  if (stated < 0 || !stages[due]?.isFree || written.arrows.length !== stages.length) return undefined;
  const isInClosure = subexpressions(body).some((e) => e.kind === 'fun' && !e.loop && isWithin(at, e.at));
  if (stated > due && isInClosure) return undefined;
  const name = `\`${definition.displayName}\``;
  const reason =
    stated < due
      ? `${name} does nothing until it has ${arity} arguments`
      : `${name} does this before it takes argument ${arity + 1}`;
  const isInScope = [...variablesIn(stages[stated].need)].every(({ label }) => stages[due].context.find(label));
  if (stated > due && !isInScope) return `${reason}, so the arrow after argument ${arity} needs a cost too`;
  return `${reason}, so move the cost to the arrow after argument ${arity}:\n${written.withSwapped(stated, due)}`;
}

/** A call at fault that gives a function which may cost something to a parameter that its callee's `val` says is free. */
function costlyArgument(
  caller: Definition,
  sense: Sense,
  at: Span,
  { program, textAt }: Surroundings,
): string | undefined {
  const parts = subexpressions(caller.body);
  const boundTo = new Map(parts.flatMap((e) => (e.kind === 'let' ? [[e.name, e.bound] as const] : [])));
  const seen = new Set<Definition>();
  const mayCost = (code: Core): boolean =>
    subexpressions(code).some((e) => {
      if (e.kind !== 'variable') return e.kind === 'tick' && e.amount.sign > 0;
      const used = definitionNamed(program, e.name);
      if (!used) return e.sort.kind === 'arrow';
      return used.signature
        ? hasCostlyArrow(used.signature.type)
        : seen.size < seen.add(used).size && mayCost(used.body);
    });
  for (const call of parts.filter(({ kind }) => kind === 'apply')) {
    const given: Core[] = [];
    let head = call;
    for (; head.kind === 'apply'; head = head.callee) given.unshift(head.argument);
    const callee = head.kind === 'variable' ? definitionNamed(program, head.name) : undefined;
    const signature = callee && signatureIn(callee, sense);
    if (!signature || callee.origin === 'prelude') continue;
    const stages = stagesOf(signature.type);
    for (const [i, argument] of given.entries()) {
      const code = (argument.kind === 'variable' && boundTo.get(argument.name)) || argument;
      const isFree = stages[i]?.parameter.kind === 'arrow' && !hasCostlyArrow(stages[i].parameter);
      if (!isFree || ![call, code].some((each) => isWithin(at, each.at)) || !mayCost(code)) continue;
      const written = new WrittenSignature(textAt(signature.at));
      const last = Math.max(i, Math.min(entryOf(callee.body).arity, stages.length) - 1);
      const mended = written.arrows.length === stages.length && written.withGhost(i, last);
      const example = mended ? `:\n${mended}` : ', as in `forall (c : cost). (int -[c]-> int) -> …`';
      return `the \`val\` of \`${callee.displayName}\` says that this function is free. Let a ghost stand for its cost${example}`;
    }
  }
  return undefined;
}

const definitionsByName = new WeakMap<Program, Map<string, Definition>>();

/** As the user wrote it, before the contents of cells became parameters. */
function definitionNamed(program: Program, name: string): Definition | undefined {
  if (!definitionsByName.has(program)) {
    const all = (program.plain ?? program).declarations.flatMap((each) =>
      'definitions' in each ? each.definitions : [],
    );
    definitionsByName.set(program, new Map(all.map((each) => [each.name, each])));
  }
  return definitionsByName.get(program)?.get(name);
}

/** `diagnostic`, which says why a definition is not proved, with the slip that is the likely cause as its hint. */
export function withSlip(
  diagnostic: Diagnostic,
  { name, sense = 'upper' }: Definition,
  around: Surroundings,
): Diagnostic {
  const { code, at, notes = [] } = diagnostic;
  const definition = definitionNamed(around.program, name);
  if (!definition || !['refuted', 'not-proved', 'no-bound'].includes(code)) return diagnostic;
  const signature = signatureIn(definition, sense);
  const stages = signature ? stagesOf(signature.type) : [];
  const hint =
    (sense === 'upper' || sense === 'expected' ? negativeBound(stages, around) : undefined) ??
    (sense === 'lower' ? undefined : costlyArgument(definition, sense, at, around)) ??
    (signature && misplacedCost(definition, stages, new WrittenSignature(around.textAt(signature.at)), at));
  if (!hint) return diagnostic;
  // The hint of a refuted claim is the command that shows it. Any other was a guess, as was the reason.
  if (code === 'refuted') return { ...diagnostic, notes: [...notes, `hint: ${hint.replaceAll('\n', '\n      ')}`] };
  return { ...diagnostic, notes: notes.filter((note) => !note.startsWith('why: ')), hint };
}
