import { namesBoundBy } from '../../kernel/terms/expression.js';
import type { Type } from '../../kernel/terms/node.js';
import { variable } from '../../kernel/terms/terms.js';
import { arrow, arrowParts, EXN, plainArrow, REAL, STRING } from '../../kernel/terms/types.js';
import { subexpressions } from '../children.js';
import { type Core, type Declaration, type Definition, HOLE } from '../core.js';
import { Names } from '../names.js';
import type { Output } from '../output.js';
import { writtenSignatures } from '../selection.js';
import { Builder } from './build.js';
import { type Binding, ComparedVariables, isComparison } from './compared.js';
import { type Place, Walkers, walkerSort } from './walkers.js';

/**
 * Makes a program pay for what its primitives walk. A tick is a constant, so each such primitive is given a call of a
 * walker before it. A function that compares the values of a type variable takes their walker as a first parameter:
 *
 *     let same a b = a = b            becomes        let same walker a b = walker a b; a = b
 *     same [1] [2]                    becomes        same (compare'list (fun _ _ -> ())) [1] [2]
 */

/** The functions of the prelude that copy or read a string in one step, with the parameter that is it or its length. */
const WALKING = new Map(
  Object.entries({
    'Contents.walk': 0,
    'String.make': 0,
    'String.sub': 2,
    'String.of_chars': 0,
    'String.escaped': 0,
    'String.recased': 2,
    'Stdlib.really_input_string': 1,
    'Stdlib.output_string': 1,
    'Stdlib.output_substring': 3,
    'Stdlib.print_string': 0,
    'Stdlib.print_endline': 0,
    'Stdlib.prerr_string': 0,
    'Stdlib.prerr_endline': 0,
  }),
);

/** The operators that go through their first operands, or through as many elements as those say, and how many those are. */
const WALKED_OPERANDS = new Map(Object.entries({ '^': 2, int_of_string: 1, 'Array.make': 1 }));

const hasParts = (sort: Type): boolean => sort.kind !== 'base' || sort === STRING || sort === EXN;

/** These stand for no work of OCaml's, or for work that their callers pay for. */
const NOT_WALKING = new Set([
  'Array.slice',
  'Array.joined',
  'Bytes.unsafe_of_string',
  'Buffer.joined',
  'Hashtbl.place_from',
  'Contents.bound_to',
]);

/** Puts `replacement` in the place of `e`, whose notes for its `let` stay where they are. */
function replace(e: Core, replacement: (old: Core) => Core): void {
  const { binding, ...old } = e;
  const fresh = replacement(old as Core);
  for (const key of Object.keys(old)) Reflect.deleteProperty(e, key);
  Object.assign(e, fresh);
}

const lengthOf = (build: Builder, e: Core): Core =>
  e.sort === STRING ? build.operate('String.length', [{ ...e }]) : { ...e };

/** `type` after a parameter for each of `walkers`. What a value costs to evaluate is no part of its claim. */
function afterWalkers(walkers: Type[], type: Type, isFunction: boolean): Type {
  return walkers.reduceRight((rest, walker, i) => {
    const plain = plainArrow(walker, rest);
    return isFunction || i < walkers.length - 1 ? plain : arrow({ ...arrowParts(plain), need: variable(HOLE, REAL) });
  }, type);
}

class WalkCharger {
  private readonly compared = new ComparedVariables();

  constructor(
    private readonly output: Output,
    private readonly walkers: Walkers,
  ) {}

  charge(definitions: Definition[]): void {
    const { compared } = this;
    if (definitions.some(({ origin, displayName }) => origin === 'prelude' && NOT_WALKING.has(displayName))) return;
    const group = definitions.map(({ name, body, typeParameters }): Binding => ({ name, bound: body, typeParameters }));
    const all = group.flatMap(({ bound }) => subexpressions(bound));
    const names = new Names(all.flatMap(namesBoundBy), this.output.names.value);
    const callees = new Set(all.flatMap((e) => (e.kind === 'apply' ? [e.callee] : [])));
    const given = new Map<Type, string>();
    // The changes wait until the traversal is over, and then the inner ones go first.
    const changes: (() => void)[] = [];
    compared.analyse(group);
    compared.traverse(group, (e, binding) => {
      const taken = binding ? compared.of(binding) : [];
      for (const each of binding?.typeParameters ?? []) given.delete(each);
      for (const each of taken) given.set(each, names.fresh('compare'));
      const place = { build: new Builder(e.at), names, given: new Map(given) };
      const own = definitions.find(({ body }) => body === e);
      if (taken.length > 0) changes.push(() => this.takeWalkers(place, e, taken, own));
      const sorts = compared.at(e);
      if (sorts.length > 0) changes.push(() => this.passWalkers(place, e, sorts, callees.has(e)));
      else if (e.kind === 'operate') changes.push(() => this.walkOperands(place, e));
    });
    for (const change of changes.toReversed()) change();
    for (const each of definitions) if (each.origin === 'prelude') this.walkParameter(each);
  }

  private takeWalkers({ build, given }: Place, e: Core, taken: Type[], definition: Definition | undefined): void {
    const parameters = taken.map((each) => ({ name: given.get(each) as string, sort: walkerSort(each) }));
    const isFunction = e.kind === 'fun';
    const after = (type: Type): Type => afterWalkers(taken.map(walkerSort), type, isFunction);
    replace(e, (old) => build.fun(parameters, old));
    if (e.binding?.signature) e.binding.signature = after(e.binding.signature);
    if (!definition) return;
    for (const signature of writtenSignatures(definition)) signature.type = after(signature.type);
    const labels = [...taken.map(({ label }) => `what comparing ${label} costs`), ...(definition.given ?? [])];
    Object.assign(definition, { sort: e.sort, given: labels, isImplicit: true });
  }

  /** A variable that is not called stays a value, which a `let` may have generalised. */
  private passWalkers(place: Place, e: Core, sorts: Type[], isCalled: boolean): void {
    const { build, names } = place;
    replace(e, ({ hints, ...old }) => {
      const walkers = sorts.map((sort) => this.walkers.of(place, sort));
      const callee = { ...old, sort: afterWalkers(sorts.map(walkerSort), old.sort, true) } as Core;
      const applied = { ...build.apply(callee, walkers), hints };
      if (isCalled) return applied;
      const x = build.variable(names.fresh(), old.sort.types[0]);
      return build.fun([x], build.apply(applied, [x]));
    });
  }

  private walkOperands(place: Place, e: Core & { kind: 'operate' }): void {
    const { build, names } = place;
    const { parts } = e;
    const lengths = WALKED_OPERANDS.get(e.operator);
    if (!lengths && !(isComparison(e) && hasParts(parts[0].sort))) return;
    const held = parts.map((part) => build.variable(names.fresh(), part.sort));
    const walks = lengths
      ? held.slice(0, lengths).map((each) => this.walkers.bytes(build, lengthOf(build, each)))
      : this.walkers.between(place, held[0], held[1]);
    if (walks.length === 0) return;
    replace(e, (old) =>
      held.reduceRight(
        (rest, { name }, i) => build.let(name, parts[i], rest),
        build.sequence(walks, { ...old, parts: held } as Core),
      ),
    );
  }

  private walkParameter({ displayName, body }: Definition): void {
    const index = WALKING.get(displayName);
    if (index === undefined) return;
    const funs = [body as Core & { kind: 'fun' }];
    for (const { body: inner } of funs) if (inner.kind === 'fun') funs.push(inner);
    const build = new Builder(body.at);
    const length = lengthOf(build, build.variable(funs[index].name, funs[index].sort.types[0]));
    const last = funs[funs.length - 1];
    last.body = build.sequence([this.walkers.bytes(build, length)], last.body);
  }
}

/** `declarations`, changed in place, with the walkers that they need among them. */
export function chargeWalks(output: Output, declarations: Declaration[]): Declaration[] {
  const cost = output.metric.get('walk');
  if (!cost?.sign) return declarations;
  const walkers = new Walkers(output, cost);
  const charger = new WalkCharger(output, walkers);
  return declarations.flatMap((declaration) => {
    if (declaration.kind === 'definitions') charger.charge(declaration.definitions);
    return [...walkers.fresh.splice(0), declaration];
  });
}
