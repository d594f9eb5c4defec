import type { Span } from '../../syntax/diagnostic.js';
import { notModelled } from '../errors.js';
import { isWeak, type TypeVariable, variablesOf, weaken } from './ml-types.js';

/**
 * The type variables of top-level cells. In `let log = ref []`, only a later definition says what the list holds. So
 * whatever is lowered while such a variable is open is lowered again at the end.
 */
export class WeakVariables {
  private open: TypeVariable[] = [];
  private readonly pending: (() => void)[] = [];

  add(variables: readonly TypeVariable[]): void {
    weaken(variables);
    this.open.push(...variables);
  }

  /** Call it after checking each definition. No cell can have a type that is general in only one of its users. */
  update(at: Span): void {
    const narrowed = this.open.filter((each) => !variablesOf(each).every(isWeak));
    for (const each of narrowed) if (each.kind === 'unknown') each.solution = undefined;
    this.open = [...new Set(this.open.flatMap(variablesOf))];
    if (narrowed.length > 0)
      notModelled({ reason: "a top-level cell that holds values of a claim's or a functor's type variable", at });
  }

  atTheEnd(lowerAgain: () => void): void {
    if (this.open.length > 0) this.pending.push(lowerAgain);
  }

  /** Says whether anything had to wait. */
  finish(): boolean {
    for (const lowerAgain of this.pending) lowerAgain();
    return this.pending.length > 0;
  }
}
