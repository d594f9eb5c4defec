import { equal } from '../../../kernel/terms/facts.js';
import { compareNodes, type Term } from '../../../kernel/terms/node.js';
import type { Budget } from '../../algebra/budget.js';
import { occursIn } from '../../algebra/subterms.js';
import { type Fact, type Proof, rewritten } from './proof.js';

/** `to`, and the proof that some other term equals it. */
export interface Link {
  to: Term;
  proof: Proof;
}

export function isShape({ kind }: Term): boolean {
  return kind === 'construct' || kind === 'tuple';
}

/** `a = c`, from `a = b` and `b = c`. A rewrite replaces every `b`, so one of the two must be free of it. */
function chained(a: Term, first: Link, second: Link): Proof | undefined {
  const b = first.to;
  if (!occursIn(b, a)) return rewritten(first.proof, second.proof, b, second.to);
  return occursIn(b, second.to) ? undefined : rewritten(second.proof, first.proof, b, a);
}

/** Equalities between values that are not numbers. A class is represented by a constructor or tuple if it has one. */
export class EquivalenceClasses {
  constructor(
    private readonly budget: Budget,
    private readonly links = new Map<Term, Link>(),
  ) {}

  get size(): number {
    return this.links.size;
  }

  fork(): EquivalenceClasses {
    return new EquivalenceClasses(this.budget, new Map(this.links));
  }

  /** The way from `term` to its representative, unless it is its own. */
  find(term: Term): Link | undefined {
    let link = this.links.get(term);
    for (let next = link && this.links.get(link.to); link && next; next = this.links.get(link.to)) {
      this.budget.spend(2);
      const proof = chained(term, link, next);
      if (!proof) break;
      link = { to: next.to, proof };
      this.links.set(term, link);
    }
    return link;
  }

  representative(term: Term): Term {
    return this.find(term)?.to ?? term;
  }

  /** Records an `equal` fact. If a side has a representative already, gives the fact about that to record instead. */
  merge({ term, proof }: Fact): Fact | undefined {
    const [a, b] = term.terms;
    for (const [side, other] of [term.terms, [b, a]]) {
      const link = this.find(side);
      if (!link) continue;
      const moved = chained(other, { to: side, proof }, link);
      return moved && { term: equal(other, link.to), proof: moved };
    }
    const keepsFirst = isShape(a) || (!isShape(b) && (a.height - b.height || compareNodes(a, b)) < 0);
    this.links.set(keepsFirst ? b : a, { to: keepsFirst ? a : b, proof });
    return undefined;
  }
}
