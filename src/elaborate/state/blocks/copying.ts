import type { Node, Type } from '../../../kernel/terms/node.js';
import { reaches } from '../../../kernel/terms/types.js';
import { subexpressions } from '../../children.js';
import type { Core } from '../../core.js';
import { callsAsOcaml } from '../../stdlib/callbacks.js';
import { type Fun, type Scope, type Source, spineOf, type Value } from './sources.js';

/**
 * Decides which calls are replaced by a copy of the callee. A cell can be followed only through code that names it, so
 * these are copied: an iterator that is given a closure with state, a function that makes new state, the library's
 * functions on mutable records, a function of any `'a ref`, and under a handler, whatever may write before it raises.
 */

const LARGEST_COPY = 400;

interface Traits {
  size: number;
  usesState: boolean;
  allocates: boolean;
  /** Whether a claim inside it speaks of its names. */
  hasClaims: boolean;
}

const holdsReferences = (sort: Type): boolean =>
  sort.kind !== 'arrow' && reaches([sort], ({ kind, label }) => kind === 'cell' && label === 'ref');

/** No fact of `swap : 'a ref -> 'a ref -> unit` can speak of the sizes that its callers' contents have. */
function takesAnyContents(fun: Fun): boolean {
  const isAny = ({ kind, label, types }: Node): boolean =>
    kind === 'cell' && label === 'ref' && types[0].kind === 'parameter';
  return spineOf(fun).some(
    ({
      sort: {
        types: [parameter],
      },
    }) => parameter.kind !== 'arrow' && reaches([parameter], isAny),
  );
}

export class Copying {
  /** By the name in the flattened code. */
  readonly sources = new Map<string, Source>();
  private readonly traits = new WeakMap<Fun, Traits>();

  /** `operators` are those that read or write what may be followed. */
  constructor(private readonly operators: ReadonlySet<string>) {}

  traitsOf(fun: Core, scope: Scope): Traits {
    const known = this.traits.get(fun as Fun);
    if (known) return known;
    const all = subexpressions(fun);
    const operators = all.flatMap((e) => (e.kind === 'operate' ? [e.operator] : []));
    const traits = {
      size: all.length,
      usesState: operators.some((operator) => this.operators.has(operator)),
      allocates: operators.includes('ref'),
      hasClaims: all.some(
        ({ hints, steps, binding }) => (hints ?? steps) !== undefined || binding?.signature !== undefined,
      ),
    };
    this.traits.set(fun as Fun, traits);
    for (const e of all) {
      const used = e.kind === 'variable' && e.sort.kind === 'arrow' ? (scope.get(e.name) ?? e) : undefined;
      for (const inner of used && used.kind !== 'copy' ? this.traitsOfValue(used) : []) {
        traits.usesState ||= inner.usesState;
        traits.allocates ||= inner.allocates;
      }
    }
    return traits;
  }

  private traitsOfValue(value: Value): Traits[] {
    if (value.kind === 'waiting') {
      const { head, operands } = value;
      const ofHead = head.kind === 'code' ? [this.traitsOf(head.fun, head.scope)] : this.traitsOfValue(head);
      return [...ofHead, ...operands.flatMap((operand) => this.traitsOfValue(operand))];
    }
    const source = value.kind === 'variable' ? this.sources.get(value.name) : undefined;
    return source ? [this.traitsOf(source.fun, source.scope)] : [];
  }

  /** `sort` is that of the callee at this call. */
  isWanted(source: Source, sort: Type, operands: Value[], isHandled: boolean): boolean {
    const { size, usesState, allocates, hasClaims } = this.traitsOf(source.fun, source.scope);
    const { definition, groupSize } = source;
    const isLibrary = definition?.origin === 'prelude';
    if (size > LARGEST_COPY || hasClaims || groupSize > 1 || source.fun.loop) return false;
    // The library's signatures hide what is true of its models but not of OCaml.
    if (isLibrary && (definition.signature || !callsAsOcaml(definition.displayName))) return false;
    if (operands.some((operand) => this.traitsOfValue(operand).some((each) => each.usesState))) return true;
    const parameters: Type[] = [];
    let result = sort;
    for (const _ of spineOf(source.fun)) [parameters[parameters.length], result] = result.types;
    if (isLibrary && usesState && parameters.some(holdsReferences)) return true;
    if (groupSize > 0) return false;
    if (allocates && holdsReferences(result)) return true;
    return usesState && !definition?.signature && (isHandled || takesAnyContents(source.fun));
  }
}

/** For each parameter of a recursive function, whether its calls of itself change it. Nothing if it has other uses. */
export function varyingParameters({ name, fun, typeParameters }: Source): boolean[] | undefined {
  const spine = spineOf(fun);
  if ((spine.at(-1) as Fun).body.sort.kind === 'arrow') return undefined;
  const varies = spine.map(() => false);
  const called = new Set<Core>();
  const all = subexpressions(fun);
  for (const e of all) {
    const operands: Core[] = [];
    let head = e;
    for (; head.kind === 'apply' && !head.isForcing; head = head.callee) operands.unshift(head.argument);
    if (head.kind !== 'variable' || head.name !== name || operands.length !== spine.length) continue;
    if (head.typeArguments?.some((type, i) => type !== typeParameters[i])) return undefined;
    called.add(head);
    for (const [i, operand] of operands.entries())
      varies[i] ||= operand.kind !== 'variable' || operand.name !== spine[i].name;
  }
  if (all.some((e) => e.kind === 'variable' && e.name === name && !called.has(e))) return undefined;
  return varies.includes(true) ? varies : varies.with(-1, true);
}
