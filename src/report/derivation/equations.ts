import { equationFor } from '../../arith/conditions/equations.js';
import { constant, constantOf, minus, ONE, Polynomial, plus, scaled } from '../../kernel/terms/arithmetic.js';
import { type Context, Scope } from '../../kernel/terms/context.js';
import { atLeast } from '../../kernel/terms/facts.js';
import { type Measure, type Node, type Term, traverse } from '../../kernel/terms/node.js';
import { Rational } from '../../kernel/terms/rational.js';
import { rewrite } from '../../kernel/terms/substitution.js';
import { ARRAY_LENGTH, STRING_LENGTH } from '../../kernel/terms/terms.js';
import { INT, REAL, TRUE, ZERO } from '../../kernel/terms/types.js';
import { isMadeUp } from '../../search/terms/made-up-names.js';

/** The equations of a context, as rules for rewriting. They make a potential readable, and prove nothing. */

/**
 * What a term is known to be. `same`: an older term. `shape`: a constructor or a tuple. `amount`: a number, in older
 * variables. `alias`: a variable that the user bound to it. `floor`: at least this, for what is left where branches join.
 * `least`: at least this constant, for an integer sum that has none.
 */
type Kind = 'same' | 'shape' | 'amount' | 'alias' | 'floor' | 'least';

/** A rewriting may take so many steps, which also ends the cycles that equations can make. */
const FUEL = 100;

export const isBuilt = ({ kind }: Term): boolean => kind === 'construct' || kind === 'tuple';

export class Equations {
  /** An entry is a rule's right side, or under a variable's name, its declaration. */
  constructor(private readonly rules = Scope.empty<Term | Context>()) {}

  /** With the last entry of `context` as well. */
  extendedBy(context: Context): Equations {
    if (context.name !== undefined) return new Equations(this.rules.push(context.name, context));
    const fact = context.entry as Term;
    const facts = fact.kind === 'and' ? fact.terms.slice(0, FUEL) : [fact];
    return facts.reduce((known: Equations, part) => known.assuming(part), this);
  }

  declaration(variable: Term): Context | undefined {
    return this.rules.find(variable.label) as Context | undefined;
  }

  alias(term: Term): Term | undefined {
    return this.find('alias', term);
  }

  /** An equal term, with measures unfolded on known shapes, and perhaps with known amounts put in. */
  expand(root: Term, withAmounts: boolean): Term {
    let fuel = FUEL;
    const again = (term: Term | undefined): Term | undefined => (term && fuel-- > 0 ? visit(term) : undefined);
    const shapeOf = (term: Term): Term => {
      const plain = visit(term);
      return this.find('shape', plain) ?? plain;
    };
    const visit = (term: Term): Term => {
      const inner = rewrite(term, (node) => (node === term || node.loose > 0 ? undefined : below(node)));
      if (inner.kind === 'project') {
        const whole = this.find('shape', inner.terms[0]);
        if (whole) return again(whole.terms[Number(inner.label)]) ?? inner;
      }
      const greater = inner.kind === 'max' && fuel > 0 ? this.greaterOf(inner.terms[0], inner.terms[1]) : undefined;
      if (greater) return greater;
      const known = this.find('same', inner) ?? (withAmounts ? this.find('amount', inner) : undefined);
      return again(known ?? (inner.kind === 'measure' && fuel > 0 ? unfold(inner, shapeOf) : undefined)) ?? inner;
    };
    const visited = new Map<Node, Term>();
    const below = (node: Node): Node => {
      if (!node.sort) return node;
      if (!visited.has(node)) visited.set(node, visit(node));
      return visited.get(node) as Term;
    };
    const expanded = visit(root);
    return fuel > 0 ? expanded : root;
  }

  /** A term that is no greater, without the variables for what branches leave. */
  floor(term: Term): Term {
    const { constant, coefficients } = new Polynomial().add(term);
    const lower = new Polynomial().add(ONE, constant);
    for (const [atom, factor] of coefficients) lower.add((factor.sign > 0 && this.find('floor', atom)) || atom, factor);
    return lower.toTerm();
  }

  /** A loop's potential is mostly `max 0 (last - i)`, and inside the loop its test says which side that is. */
  private greaterOf(a: Term, b: Term): Term | undefined {
    if (!constantOf(a) || b.sort !== INT) return undefined;
    const isNonnegative = (sum: Term): boolean => {
      const [varying, offset] = split(sum);
      const isLength = varying.symbol === ARRAY_LENGTH || varying.symbol === STRING_LENGTH;
      const least = this.find('least', varying) ?? (varying === ZERO || isLength ? ZERO : undefined);
      return least !== undefined && atLeast(plus(least, offset), ZERO) === TRUE;
    };
    const excess = minus(this.solved(b), a);
    if (isNonnegative(excess)) return b;
    return isNonnegative(minus(ZERO, excess)) ? a : undefined;
  }

  /** A sum in the oldest variables that are known to give it. */
  private solved(sum: Term): Term {
    let fuel = FUEL;
    const visit = (term: Term): Term =>
      rewrite(term, (node) => {
        if (node.kind === 'sum') return undefined;
        const known = node.sort && fuel-- > 0 && (this.find('same', node) ?? this.find('amount', node));
        return known ? visit(known) : node;
      });
    return visit(sum);
  }

  private find(kind: Kind, term: Term): Term | undefined {
    return this.rules.find(`${kind} ${term.id}`) as Term | undefined;
  }

  private adding(kind: Kind, from: Term, to: Term): Equations {
    return from === to || this.find(kind, from) ? this : new Equations(this.rules.push(`${kind} ${from.id}`, to));
  }

  /** The position of the last variable of `term` to be declared. */
  private age(term: Term): number {
    let newest = 0;
    traverse(term, (node) => {
      if (node.kind === 'variable') newest = Math.max(newest, this.declaration(node)?.size ?? 0);
      return !node.ground;
    });
    return newest;
  }

  private assuming(fact: Term): Equations {
    if (fact.kind === 'zero') return this.assumingZero(fact.terms[0]);
    if (fact.kind === 'nonnegative') return this.assumingFloor(fact.terms[0]);
    if (fact.kind !== 'equal') return this;
    const [older, newer] = fact.terms.toSorted((a, b) => this.age(a) - this.age(b));
    if (isBuilt(newer)) return this.adding('shape', this.expand(older, false), newer);
    return this.naming(older, newer).adding(isBuilt(older) ? 'shape' : 'same', newer, older);
  }

  /** Solves `sum = 0` for the monomial with the newest variable. */
  private solve(sum: Term): { atom: Term; sign: number; amount: Term } {
    const monomials = [...new Polynomial().add(sum).coefficients];
    const ages = monomials.map(([monomial]) => this.age(monomial));
    const [atom, coefficient] = monomials[ages.indexOf(Math.max(...ages))];
    return { atom, sign: coefficient.sign, amount: minus(atom, scaled(sum, Rational.one.over(coefficient))) };
  }

  private assumingFloor(sum: Term): Equations {
    if (sum.sort !== REAL) {
      const [varying, offset] = split(this.solved(sum));
      return this.adding('least', varying, minus(ZERO, offset));
    }
    const { atom, sign, amount } = this.solve(sum);
    return sign > 0 && atom.sort === REAL && isMadeUp(atom) ? this.adding('floor', atom, this.floor(amount)) : this;
  }

  private assumingZero(sum: Term): Equations {
    const { atom, amount } = this.solve(sum);
    if (atom.kind === 'times') return this;
    const isAlias = atom.kind === 'variable' && isMadeUp(amount);
    return isAlias
      ? this.naming(amount, atom).adding('same', atom, amount)
      : this.adding('amount', this.expand(atom, false), amount);
  }

  private naming(term: Term, name: Term): Equations {
    const isBetter = name.kind === 'variable' && !isMadeUp(name) && isMadeUp(term);
    return isBetter ? this.adding('alias', this.expand(term, false), name) : this;
  }
}

/** A sum without its constant, and that constant. */
function split(sum: Term): [varying: Term, offset: Term] {
  const offset = sum.kind === 'sum' ? constant(sum.numbers[0]) : ZERO;
  return [minus(sum, offset), offset];
}

/** The body of a measure at this call, if the shapes of its arguments pick one case. */
function unfold(call: Term, shapeOf: (term: Term) => Term): Term | undefined {
  if ((call.symbol as Measure).rank) return undefined;
  const equation = equationFor(call, shapeOf);
  return 'stuckOn' in equation ? undefined : equation.rightSide();
}
