import { variable as variableTerm } from '../../kernel/terms/terms.js';
import { TRUE } from '../../kernel/terms/types.js';
import type { Span } from '../../syntax/diagnostic.js';
import { boundNames } from '../../syntax/grammar/nodes.js';
import type { Binding, Expr, Item, Name } from '../../syntax/tree.js';
import { reference } from '../check/chains.js';
import { specialise } from '../check/specialise.js';
import { annotatedValue, asNamed, asRecursive, checkGroup, type NamedBinding } from '../check/statements.js';
import { isTickStandIn } from '../check/ticks.js';
import { type Bound, isValue } from '../check/typed.js';
import { checkBinder } from '../claims/types.js';
import type { Definition } from '../core.js';
import { modelled, NotModelled, reject, rejectRepeated } from '../errors.js';
import { Lowering } from '../lower/expressions.js';
import { Meter } from '../lower/meter.js';
import type { Entry } from '../modules/scope.js';
import { MADE_UP } from '../names.js';
import { variablesOf } from '../types/ml-types.js';
import type { Claim, Structure } from './structure.js';

/** `main`: an expression run for its own sake. `whole`: the value that a pattern takes apart. `query`: `amor run -e`. */
const UNNAMED = { main: `${MADE_UP}main`, whole: `${MADE_UP}whole`, query: `${MADE_UP}query` };

type Defined = [name: string, entry: Entry<'value'>][];

export function elaborateVal(structure: Structure, { name, type, at }: Extract<Item, { kind: 'val' }>): void {
  const earlier = structure.claims.get(name.text);
  if (earlier) {
    reject('repeated-name', name.at, `\`${name.text}\` has a \`val\` already, on line ${earlier.at.line}`, {
      notes: ['a definition can have only one signature'],
    });
  }
  const stated = modelled(() => {
    const binder = checkBinder(structure.checker('val'), type);
    return { type: binder, fact: binder.declare() };
  });
  structure.claims.set(name.text, { at, nameAt: name.at, stated });
}

function heading(structure: Structure, { text, at }: Name, itemAt: Span) {
  const isNamed = !text.startsWith(MADE_UP);
  return {
    name: structure.uniqueName('value', isNamed ? text : `_${text.slice(1)}`),
    displayName: structure.prefix + (isNamed ? text : '_'),
    at,
    itemAt,
    origin: structure.origin,
  };
}

/** Records that `names` are defined, but by code that amor does not model. */
function excludeDefinitions(structure: Structure, names: Name[], why: NotModelled, itemAt: Span): Defined {
  return names.map((name) => {
    structure.claims.delete(name.text);
    const definition = { ...heading(structure, name, itemAt), reason: why.reason };
    if (name.text !== UNNAMED.whole) structure.output.declarations.push({ kind: 'unsupported', definition });
    return [name.text, { kind: 'excluded', why }];
  });
}

type Lowered = Pick<Definition, 'typeParameters' | 'sort' | 'signature' | 'body'>;

function lowerDefinition(
  { output }: Structure,
  { variable, value, signature }: Bound,
  claim?: Claim,
  typeAt?: Span,
): Lowered {
  const frame = output.frame();
  const name = variable.global as string;
  output.uses.set(name, frame.uses);
  return frame.generalising(variable.parameters, (typeParameters) => {
    const sort = frame.sort(variable.type);
    const lowered: Omit<Lowered, 'body'> = { typeParameters, sort };
    if (signature) {
      lowered.signature = { type: signature.build(frame), at: claim?.at ?? (typeAt as Span) };
      const fact = claim && 'fact' in claim.stated ? claim.stated.fact(frame, variableTerm(name, sort)) : TRUE;
      if (fact !== TRUE) lowered.signature.fact = fact;
    }
    const meter = new Meter(output.metric);
    const lower = () => new Lowering(frame, meter).lower(value);
    // A top-level value exists before the run starts, and a query's cost is that of the calls in it.
    const isFree = isValue(value) || variable.name === UNNAMED.query;
    return { ...lowered, body: isFree ? meter.apart(lower)[0] : meter.paying(lower) };
  });
}

/** Adds a group to the program. The caller binds its names, since `let a = … and b = …` binds them all at once. */
function defineGroup(structure: Structure, group: NamedBinding[], recursive: boolean, itemAt: Span): Defined {
  const names = group.map(({ name }) => name);
  const claims = names.map(({ text }) => structure.claims.get(text));
  const checked = modelled(() => {
    const claimed = group.map((binding, i) => {
      const stated = claims[i]?.stated;
      if (stated instanceof NotModelled) throw stated;
      return { ...binding, claim: stated?.type };
    });
    const checker = structure.checker('definition');
    const members = checkGroup(checker, claimed, recursive);
    specialise(checker.generalisations);
    return members;
  });
  if (checked instanceof NotModelled) return excludeDefinitions(structure, names, checked, itemAt);

  const headings = checked.map(({ variable, value }, i) => {
    const head = heading(structure, names[i], itemAt);
    structure.claims.delete(variable.name);
    variable.global = head.name;
    variable.parameters = variablesOf(variable.type);
    // What a pattern takes apart is reported if it may cost something, since its parts will not.
    const synthetic = variable.name === UNNAMED.query || (variable.name === UNNAMED.whole && isValue(value));
    return synthetic ? { ...head, synthetic } : head;
  });
  const definitions = checked.map((bound, i) => ({
    ...headings[i],
    ...lowerDefinition(structure, bound, claims[i], group[i].type?.at),
  }));
  structure.output.declarations.push({ kind: 'definitions', recursive, definitions });
  return checked.map(({ variable }) => [variable.name, variable]);
}

export function defineUnnamed(
  structure: Structure,
  role: keyof typeof UNNAMED,
  value: Expr,
  at: Span,
  itemAt = at,
): Defined {
  return defineGroup(structure, [{ name: { text: UNNAMED[role], at }, value }], false, itemAt);
}

/** `let (a, b) = e` defines the whole value, and then each name by a match on it. */
function definePattern(structure: Structure, binding: Binding, itemAt: Span): Defined {
  const { pattern } = binding;
  const { at } = pattern;
  const value = annotatedValue(binding);
  const matching = (scrutinee: Expr, body: Expr): Expr => ({
    kind: 'match',
    scrutinee,
    cases: [{ pattern, body, at }],
    at,
  });
  const names = boundNames(pattern);
  if (names.length === 0) {
    const isUnit = pattern.kind === 'tuple' && pattern.parts.length === 0;
    const unit: Expr = { kind: 'tuple', parts: [], at };
    const main = isUnit ? annotatedValue({ value, type: { kind: 'tuple', parts: [], at } }) : matching(value, unit);
    defineUnnamed(structure, 'main', pattern.kind === 'wildcard' ? value : main, at, itemAt);
    return [];
  }
  const [[whole, entry]] = defineUnnamed(structure, 'whole', value, at, itemAt);
  if (entry.kind === 'excluded') return excludeDefinitions(structure, names, entry.why, itemAt);
  structure.scope.bind('value', whole, entry);
  return names.flatMap((name) => {
    const part = matching(reference(whole, value.at), reference(name.text, name.at));
    return defineGroup(structure, [{ name, value: part }], false, itemAt);
  });
}

function defineBinding(structure: Structure, binding: Binding, itemAt: Span): Defined {
  if (isTickStandIn(binding)) return [['tick', { kind: 'tick' }]];
  const named = asNamed(binding);
  return named ? defineGroup(structure, [named], false, itemAt) : definePattern(structure, binding, itemAt);
}

export function elaborateLet(structure: Structure, { recursive, bindings, at }: Extract<Item, { kind: 'let' }>): void {
  const names = bindings.flatMap(({ pattern }) => boundNames(pattern));
  rejectRepeated(names, 'in this `let`');
  const defined =
    recursive && !bindings.every(isTickStandIn)
      ? defineGroup(structure, bindings.map(asRecursive), true, at)
      : bindings.flatMap((binding) => defineBinding(structure, binding, at));
  for (const [name, entry] of defined) structure.define('value', name, entry);
}

export function elaborateExternal(structure: Structure, { name, at }: Extract<Item, { kind: 'external' }>): void {
  const why = new NotModelled(at, 'amor does not model external functions');
  excludeDefinitions(structure, [name], why, at);
  structure.exclude('value', name.text, why);
}
