import { children, isFailure } from '../../elaborate/children.js';
import type { Core, Definition } from '../../elaborate/core.js';
import { writtenSignatures } from '../../elaborate/selection.js';
import { boundsBelow } from '../../kernel/rules/senses.js';
import type { Diagnostic } from '../../syntax/diagnostic.js';

/**
 * Finds the functions that plainly never return, of which every lower bound holds. It is a least fixed point: a recursive
 * function is taken not to return until some path through its body does. So `let rec spin () = tick 1; spin ()` does not.
 */

type Binding = { name: string; bound: Core };

function spineOf(e: Core): { body: Core; arity: number } {
  let [body, arity] = [e, 0];
  for (; body.kind === 'fun'; body = body.body) arity++;
  return { body, arity };
}

export class Returning {
  /** For each function that never returns, how many arguments it takes. */
  private readonly endless = new Map<string, number>();

  /** Takes in the next group of the program, and warns of its claims that say nothing. */
  warningsFor(definitions: readonly Definition[]): Diagnostic[] {
    this.settle(definitions.flatMap(({ name, body, foreign }) => (foreign ? [] : [{ name, bound: body }])));
    return definitions
      .filter(({ name, origin }) => origin === 'file' && this.endless.has(name))
      .flatMap((definition) =>
        writtenSignatures(definition)
          .filter(({ sense = 'upper' }) => boundsBelow(sense))
          .map(({ sense, at }): Diagnostic => {
            const message = `\`${definition.displayName}\` never returns, so any ${sense} bound holds of it`;
            const notes = ['such a bound says nothing of a call that raises or loops'];
            return { severity: 'warning', code: 'never-returns', at, message, notes };
          }),
      );
  }

  private settle(bindings: readonly Binding[]): void {
    let pending = bindings.filter(({ bound }) => bound.kind === 'fun');
    for (const { name, bound } of pending) this.endless.set(name, spineOf(bound).arity);
    for (let before = 0; before !== pending.length; ) {
      before = pending.length;
      pending = pending.filter(
        ({ name, bound }) => !(this.mayReturn(spineOf(bound).body) && this.endless.delete(name)),
      );
    }
  }

  private mayReturn(start: Core): boolean {
    let e = start;
    // The names of one definition may be used again in the next.
    for (; e.kind === 'let' || e.kind === 'fix' || e.kind === 'tick'; e = e.body) {
      if (e.kind === 'let') this.endless.delete(e.name);
      if (e.kind !== 'tick') this.settle(e.kind === 'let' ? [e] : e.bindings);
      if (e.kind === 'let' && !this.mayReturn(e.bound)) return false;
    }
    if (e.kind === 'fun') return true;
    if (isFailure(e)) return false;
    if (e.kind === 'if' && e.condition.kind === 'boolean')
      return this.mayReturn(e.condition.value ? e.whenTrue : e.whenFalse);
    const parts = children(e).map((part) => this.mayReturn(part));
    if (e.kind === 'try') return (parts[0] && parts[1]) || parts[2];
    if (e.kind === 'if' || e.kind === 'match') return parts[0] && parts.includes(true, 1);
    let [head, given]: [Core, number] = [e, 0];
    for (; head.kind === 'apply'; head = head.callee) given++;
    return !parts.includes(false) && !(head.kind === 'variable' && given >= (this.endless.get(head.name) ?? Infinity));
  }
}
