import { variablesOf } from '../arith/algebra/subterms.js';
import type { CheckedCondition } from '../kernel/replay.js';
import { type Context, lastFact } from '../kernel/terms/context.js';
import type { Term } from '../kernel/terms/node.js';
import { TRUE } from '../kernel/terms/types.js';

/** Past this many entries a context is not written out whole, or a long program's export would be quadratic. */
const WHOLE_CONTEXT = 300;

/** Picks the facts to give a solver. Leaving one out can lose a proof, and never makes one. */
export class FactPicker {
  /** The context last asked about, entry by entry. The next one mostly shares it. */
  private readonly path: Context[] = [];
  /** For each variable, the facts on the path that mention it, the oldest first. */
  private readonly mentions = new Map<Term, Term[]>();

  /** All the facts of a context of ordinary size. Of a larger one, those that the condition rests on. */
  pick({ context, goal, witness, facts }: CheckedCondition): Term[] {
    this.moveTo(context);
    if (context.size <= WHOLE_CONTEXT) return [...new Set(this.path.flatMap((entry) => lastFact(entry) ?? []))];
    const used = facts.filter((_, i) => witness.lines[i][0] === 'fact');
    return [...new Set([...used, ...(witness.open ? this.connectedTo(goal) : [])])];
  }

  /** The facts that share variables with `goal`, directly or through each other, the nearest first. */
  private connectedTo(goal: Term): Set<Term> {
    const found = new Set<Term>();
    const reached = new Set(variablesOf(goal));
    for (const variable of reached) {
      for (const fact of this.mentions.get(variable)?.slice(-WHOLE_CONTEXT).reverse() ?? []) {
        if (found.size === WHOLE_CONTEXT) return found;
        found.add(fact);
        for (const other of variablesOf(fact)) reached.add(other);
      }
    }
    return found;
  }

  private moveTo(context: Context): void {
    const missing: Context[] = [];
    let common = context;
    for (; common.parent && this.path[common.size - 1] !== common; common = common.parent) missing.push(common);
    while (this.path.length > common.size) {
      for (const variable of variablesOf(lastFact(this.path.pop()) ?? TRUE)) this.mentions.get(variable)?.pop();
    }
    for (const entry of missing.reverse()) {
      this.path.push(entry);
      const fact = lastFact(entry) ?? TRUE;
      for (const variable of variablesOf(fact)) {
        if (!this.mentions.has(variable)) this.mentions.set(variable, []);
        this.mentions.get(variable)?.push(fact);
      }
    }
  }
}
