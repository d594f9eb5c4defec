import type { Span } from '../../syntax/diagnostic.js';
import type { Binding, Expr, Item, Name, Pattern } from '../../syntax/tree.js';
import { boundNames, writesCost } from '../../syntax/walk.js';
import { reference, withHeld } from '../check/calls/chains.js';
import { specialise } from '../check/calls/specialise.js';
import type { Checker } from '../check/checker.js';
import { hasLazy, soleForcing, UNCERTAIN_FORCING } from '../check/data/lazy.js';
import { find } from '../check/lookup.js';
import { annotatedValue, asNamed, asRecursive, checkGroup, checkLet, type NamedBinding } from '../check/statements.js';
import { isTick } from '../check/ticks.js';
import { type Bound, isValue } from '../check/typed.js';
import { subexpressions } from '../children.js';
import { modelled, NotModelled, notModelled, rejectRepeated } from '../errors.js';
import { isStateful, type Lowered, lowerDefinition } from '../lower/definitions.js';
import { Lifting } from '../modules/lifting.js';
import { MADE_UP } from '../names.js';
import type { Entry } from '../scope/entries.js';
import { functionType, isWeak, variablesOf } from '../types/ml-types.js';
import { declareCyclic } from './cyclic.js';
import type { Structure } from './structure.js';
import { statedBy, withMore } from './vals.js';

/** `main`: an expression run for its own sake. `whole`: the value that a pattern takes apart. `query`: `amor run -e`. */
export const UNNAMED = { main: `${MADE_UP}main`, whole: `${MADE_UP}whole`, query: `${MADE_UP}query` };

/** Starts the name of the definition that makes an exception's identity. */
export const IDENTITY = `${MADE_UP}exception_`;

type Defined = [name: string, entry: Entry<'value'>][];

/** Takes up the claim that waits for `name`, if one does. */
function heading(structure: Structure, { text, at }: Name, itemAt: Span, hasLocalClaim: boolean) {
  const isNamed = !text.startsWith(MADE_UP);
  const claim = structure.claims.get(text);
  structure.claims.delete(text);
  for (const { written } of withMore(claim)) structure.output.judged.add(written);
  return {
    name: structure.uniqueName('value', isNamed ? text : `_${text.slice(1)}`),
    displayName: structure.prefix + (isNamed ? text : '_'),
    at,
    itemAt,
    origin: structure.origin,
    isClaimed: claim !== undefined || hasLocalClaim,
  };
}

/** Evaluating this structure does something that amor does not model, so no expression that evaluates it has a bound. */
export function noteUnmodelledWork({ surroundings: { local, generic } }: Structure, why: NotModelled): void {
  if (local) throw why;
  if (generic) generic.unmodelled ??= why;
}

/** Records that `names` are defined, but by code that amor does not model. It `isHarmless` if defining them runs nothing. */
export function excludeDefinitions(
  structure: Structure,
  names: Name[],
  why: NotModelled,
  item: { at: Span },
  isHarmless = false,
): Defined {
  if (!isHarmless || structure.surroundings.local) noteUnmodelledWork(structure, why);
  return names.map((name) => {
    const definition = { ...heading(structure, name, item.at, writesCost(item)), reason: why.reason, cause: why.cause };
    if (name.text !== UNNAMED.whole) structure.output.declarations.push({ kind: 'unsupported', definition });
    return [name.text, { kind: 'excluded', why }];
  });
}

/** The kernel generalises a definition that may make a cell only if it is a value. Says whether that changes its type. */
function keepMonomorphic(checker: Checker, { variable, value }: Bound): boolean {
  const { parameters, leading } = variable;
  if (parameters.length === 0 || leading || isValue(value) || variable.name === UNNAMED.query) return false;
  if (parameters.some(({ kind }) => kind === 'rigid'))
    notModelled({ reason: 'a polymorphic type for a definition that may make a cell', at: value.at });
  // OCaml still generalises a variable that no cell or function can take in.
  checker.approximate();
  checker.output.weak.add(parameters);
  variable.parameters = [];
  return true;
}

/** Adds a group to the program. The caller binds its names, since `let a = … and b = …` binds them all at once. */
export function defineGroup(structure: Structure, group: NamedBinding[], recursive: boolean, itemAt: Span): Defined {
  const { output, surroundings } = structure;
  const names = group.map(({ name }) => name);
  const claims = names.map(({ text }) => structure.claims.get(text));
  const defined = structure.attempt(itemAt, (): Defined => {
    const claimed = group.map((binding, i) => {
      return { ...binding, claim: withMore(claims[i]).map(statedBy)[0]?.type };
    });
    const checker = structure.checker('definition');
    const checked = checkGroup(checker, claimed, recursive);
    output.weak.update(itemAt);
    // A claim may give a definition a narrower type than OCaml does.
    if (claims.some(Boolean)) checker.approximate();
    specialise(checker.generalisations);
    const lifting = surroundings.generic && new Lifting(surroundings.generic, checker, checked, recursive);
    const headings = checked.map(({ variable, value }, i) => {
      const head = heading(structure, names[i], itemAt, false);
      variable.global = head.name;
      const whole = functionType(variable.leading?.map(({ type }) => type) ?? [], variable.type);
      variable.parameters = variablesOf(whole).filter((each) => !isWeak(each));
      // What a pattern takes apart is reported if it may cost something, since its parts will not.
      const synthetic =
        variable.name === UNNAMED.query ||
        variable.name.startsWith(IDENTITY) ||
        (variable.name === UNNAMED.whole && isValue(value));
      const isImplicit =
        surroundings.isInstance || group[i].forwards || structure.inAttribute || surroundings.generic !== undefined;
      return {
        ...head,
        ...(synthetic && { synthetic }),
        ...(isImplicit && { isImplicit }),
        ...(variable.leading && { given: lifting?.names }),
      };
    });
    const definitions = checked.map((bound, i) => {
      const vals = withMore(claims[i]).map((claim) => ({ ...claim.written, ...statedBy(claim) }));
      // A top-level value exists before the run starts, and a query's cost is that of the calls in it.
      const isFree =
        isValue(bound.value) || bound.variable.name === UNNAMED.query || bound.variable.name.startsWith(IDENTITY);
      const lower = (): Lowered =>
        lowerDefinition(output, bound, {
          vals,
          at: group[i].type?.at,
          isFree,
          isUncharged: structure.unit.isUncharged,
          lifting,
        });
      let lowered = lower();
      if (isStateful(output, lowered)) {
        for (const { name } of headings) output.stateful.add(name);
        if (keepMonomorphic(checker, bound)) lowered = lower();
      }
      // V8 would give each definition a class of its own, if this were a literal that starts with a spread.
      const definition = Object.assign({}, headings[i], lowered);
      definition.isClaimed ||= lowered.signature !== undefined;
      for (const { steps = [] } of subexpressions(lowered.body))
        for (const { written } of steps) output.judged.add(written);
      output.weak.atTheEnd(() => Object.assign(definition, lower(), { isClaimed: definition.isClaimed }));
      return definition;
    });
    output.declarations.push({ kind: 'definitions', recursive, definitions });
    return checked.map((bound, i) => [
      bound.variable.name,
      lifting?.entryFor(bound, names[i], structure.prefix) ?? bound.variable,
    ]);
  });
  if (!(defined instanceof NotModelled)) return defined;
  for (const [i, claim] of claims.entries()) if (claim) structure.claims.set(names[i].text, claim);
  return excludeDefinitions(
    structure,
    names,
    defined,
    Object.assign([...group], { at: itemAt }),
    group.every(({ value }) => value.kind === 'fun' || value.kind === 'function'),
  );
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
  const { at } = binding.pattern;
  const names = boundNames(binding.pattern);
  // OCaml does not force the parts of a `let` in the order of a match.
  const isUncertain = hasLazy(binding.pattern) && !soleForcing([binding.pattern]);
  const pattern: Pattern = isUncertain
    ? { kind: 'unsupported', reason: UNCERTAIN_FORCING, names, at }
    : binding.pattern;
  const value = annotatedValue(binding);
  const matching = (scrutinee: Expr, body: Expr): Expr => ({
    kind: 'match',
    scrutinee,
    cases: [{ pattern, body, at }],
    at,
  });
  if (names.length === 0) {
    const isUnit = pattern.kind === 'tuple' && pattern.parts.length === 0;
    const unit: Expr = { kind: 'tuple', parts: [], at };
    // In a block, a tuple is evaluated as any other, and not as that of a `match`.
    const whole: Expr =
      value.kind === 'tuple' || value.kind === 'typed'
        ? withHeld(at, (hold) => matching(hold(value), unit))
        : matching(value, unit);
    const main = isUnit ? annotatedValue({ value, type: { kind: 'tuple', parts: [], at } }) : whole;
    defineUnnamed(structure, 'main', pattern.kind === 'wildcard' ? value : main, at, itemAt);
    return [];
  }
  const [[whole, entry]] = defineUnnamed(structure, 'whole', value, at, itemAt);
  if (entry.kind === 'excluded') return excludeDefinitions(structure, names, entry.why, { ...binding, at: itemAt });
  structure.scope.bind('value', whole, entry);
  return names.flatMap((name) => {
    const part = matching(reference(whole, value.at), reference(name.text, name.at));
    return defineGroup(structure, [{ name, value: part }], false, itemAt);
  });
}

/** Whether the project says that `name` is its `tick`, with or without the names of the file and its library. */
export function isNamedAsTick({ output, unit, prefix }: Structure, name: string): boolean {
  const inFile = prefix.slice(prefix.startsWith(unit.prefix) ? unit.prefix.length : 0) + name;
  const qualified = unit.path.map((_, i) => [...unit.path.slice(i), inFile].join('.'));
  return [prefix + name, ...qualified].some((each) => output.ticks.includes(each));
}

function standsForTick(structure: Structure, binding: Binding, recursive: boolean): boolean {
  const named = asNamed(binding);
  if (!named) return false;
  const { text } = named.name;
  return isNamedAsTick(structure, text) || isTick(structure.checker('definition'), text, named.value, recursive);
}

/** In the prelude and in a functor's body, `let f = g` makes `f` mean `g`, so that calls go straight to that. */
function aliasOf(structure: Structure, { name, type, value }: NamedBinding): Entry<'value'> | undefined {
  const isPlain = value.kind === 'variable' && !type && !structure.claims.has(name.text);
  if (!isPlain || (structure.origin !== 'prelude' && !structure.surroundings.generic)) return undefined;
  const entry = modelled(() => find(structure.checker('definition'), 'value', value.path));
  return entry instanceof NotModelled || !entry ? undefined : { kind: 'sealed', value: entry, isExternal: false };
}

function defineBinding(structure: Structure, binding: Binding, itemAt: Span): Defined {
  const named = asNamed(binding);
  if (!named) return definePattern(structure, binding, itemAt);
  if (standsForTick(structure, binding, false)) return [[named.name.text, { kind: 'tick' }]];
  const alias = aliasOf(structure, named);
  if (alias && structure.origin === 'prelude') return [[named.name.text, alias]];
  const defined = defineGroup(structure, [named], false, itemAt);
  return alias ? [[named.name.text, alias]] : defined;
}

function defineRecursive(structure: Structure, group: NamedBinding[], at: Span): Defined {
  const constants = declareCyclic(structure, group, at);
  if (!constants) return defineGroup(structure, group, true, at);
  return group.map(({ name }, i) => [
    name.text,
    structure.claims.has(name.text) ? defineForwarder(structure, name, constants[i]) : constants[i],
  ]);
}

export function elaborateLet(structure: Structure, item: Extract<Item, { kind: 'let' }>): void {
  const { recursive, bindings, at } = item;
  const { local } = structure.surroundings;
  let defined: Defined;
  if (local) {
    if (structure.claims.size > 0) notModelled({ reason: 'a `val` in a module inside an expression', at });
    // Like a top-level one, this `let` is never read as a match.
    const [steps, values] = local.checker.within(structure, () =>
      checkLet(local.checker, { ...item, hasAttribute: true }),
    );
    local.steps.push(...steps);
    defined = values;
  } else {
    const names = bindings.flatMap(({ pattern }) => boundNames(pattern));
    rejectRepeated(names, 'in this `let`');
    defined =
      recursive && !(bindings.length === 1 && standsForTick(structure, bindings[0], true))
        ? defineRecursive(structure, bindings.map(asRecursive), at)
        : bindings.flatMap((binding) =>
            recursive ? [[names[0].text, { kind: 'tick' }]] : defineBinding(structure, binding, at),
          );
  }
  for (const [name, entry] of defined) structure.define('value', name, entry);
}

/** Defines `name` as another name for `value`, whose calls cost what those of `value` do. */
export function defineForwarder(structure: Structure, name: Name, value: Entry<'value'>): Entry<'value'> {
  const inner = structure.inner();
  inner.claims = structure.claims;
  inner.scope.bind('value', name.text, value);
  return defineGroup(inner, [{ name, value: reference(name.text, name.at), forwards: true }], false, name.at)[0][1];
}
