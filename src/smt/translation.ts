import { axiom } from '../kernel/logic/axioms.js';
import type { Constructor, Measure, Term, Type } from '../kernel/terms/node.js';
import { Rational } from '../kernel/terms/rational.js';
import { instantiate } from '../kernel/terms/substitution.js';
import { ARRAY_LENGTH, STRING_LENGTH } from '../kernel/terms/terms.js';
import { erase, INT, REAL } from '../kernel/terms/types.js';
import { call, Names } from './names.js';
import { Sorts } from './sorts.js';

/** A longer operand gets a name, so that shared terms cannot make the text grow exponentially. */
const LONGEST_OPERAND = 120;

const COMPARISONS = { zero: '=', nonnegative: '>=', positive: '>' };

/**
 * The kernel's terms in SMT-LIB. Each is either given its exact meaning or left uninterpreted, so whatever values make
 * the kernel's facts true are also a model of their translation.
 */
export class Translation {
  /** What the terms translated so far need to be known of `quot` and `rem`. */
  readonly divisionAxioms = new Set<Term>();
  private readonly names = new Names();
  private readonly sorts = new Sorts(this.names);
  private readonly texts = new Map<Term, string>();
  private readonly functions = new Map<string, string>();
  private readonly commands: string[] = [];

  /** Everything that the terms translated so far refer to. */
  declarations(): string[] {
    return [...this.sorts.declarations(), ...this.commands];
  }

  text(term: Term): string {
    const text = this.texts.get(term) ?? this.translate(term);
    this.texts.set(term, text);
    return text;
  }

  /** The terms translated so far. */
  terms(): Term[] {
    return [...this.texts.keys()];
  }

  /** `term` where `sort` is wanted: an integer may stand for a real. */
  private operand(term: Term, sort = term.sort): string {
    let text = this.text(term);
    if (text.length > LONGEST_OPERAND) {
      const name = this.names.fresh('t', term.kind);
      this.commands.push(`(define-fun ${name} () ${this.sorts.symbol(term.sort)} ${text})`);
      this.texts.set(term, name);
      text = name;
    }
    return term.sort === INT && sort === REAL ? `(to_real ${text})` : text;
  }

  private translate(term: Term): string {
    const { kind, label, sort, terms } = term;
    const operands = (wanted?: Type): string[] => terms.map((part) => this.operand(part, wanted));
    switch (kind) {
      case 'variable':
        return this.uninterpreted(term, 'v', label, `${term.id}`, []);
      case 'bound':
      case 'lambda':
      case 'all':
      case 'choice':
        return this.uninterpreted(term, 'k', kind, `${term.id}`, []);
      case 'measure': {
        const measure = term.symbol as Measure;
        const { name, parameters, typeParameters } = measure;
        const sorts = parameters.map((parameter) => erase(instantiate(parameter.sort, typeParameters, term.types)));
        // A certificate's own measure may be named like a length that only its rules and axioms bring in.
        const isBuiltIn = measure === STRING_LENGTH || measure === ARRAY_LENGTH;
        return this.uninterpreted(term, 'm', name, `${name} ${isBuiltIn} ${term.types.map(({ id }) => id)}`, sorts);
      }
      case 'apply':
        return this.uninterpreted(term, 'u', kind, `${terms[0].sort.id}`, [terms[0].sort, terms[0].sort.types[0]]);
      case 'log2':
      case 'sqrt':
        return this.uninterpreted(term, 'u', kind, '', [REAL]);
      case 'clog2':
        return this.uninterpreted(term, 'u', kind, '', [INT]);
      case 'power':
        return this.uninterpreted(term, 'u', kind, sort.label, [sort, INT]);
      case 'quot':
      case 'rem':
        // The axiom settles both unless the divisor is 0. SMT-LIB's own `div` rounds the other way.
        this.divisionAxioms.add(axiom('division', terms));
        return this.uninterpreted(term, 'u', kind, '', [INT, INT]);
      case 'tuple':
      case 'construct':
        return call(this.sorts.variant(sort, term.symbol as Constructor | undefined).name, operands());
      case 'project':
      case 'field': {
        const { fields } = this.sorts.variant(terms[0].sort, term.symbol as Constructor | undefined);
        return call(fields[Number(label)].selector, operands());
      }
      case 'if':
        return call('ite', [this.operand(terms[0]), this.operand(terms[1], sort), this.operand(terms[2], sort)]);
      case 'sum':
        return this.sum(term);
      case 'times':
        return call('*', operands(sort));
      case 'min':
      case 'max': {
        const [a, b] = operands(sort);
        return `(ite (${kind === 'min' ? '<=' : '>='} ${a} ${b}) ${a} ${b})`;
      }
      case 'abs': {
        const [a] = operands();
        return `(ite (>= ${a} ${numeral(Rational.zero, sort)}) ${a} (- ${a}))`;
      }
      case 'and':
        return terms.length === 0 ? 'true' : call('and', operands());
      case 'or':
        return terms.length === 0 ? 'false' : call('or', operands());
      case 'not':
        return call('not', operands());
      case 'equal':
        return call('=', operands());
      case 'zero':
      case 'nonnegative':
      case 'positive':
        return call(COMPARISONS[kind], [...operands(), numeral(Rational.zero, terms[0].sort)]);
    }
  }

  private sum({ terms, numbers, sort }: Term): string {
    const summands = terms.map((monomial, i) => {
      const text = this.operand(monomial, sort);
      return numbers[i + 1].compare(Rational.one) === 0 ? text : call('*', [numeral(numbers[i + 1], sort), text]);
    });
    if (numbers[0].sign !== 0 || terms.length === 0) summands.push(numeral(numbers[0], sort));
    return summands.length === 1 ? summands[0] : call('+', summands);
  }

  /** Applies the function that `term`'s kind and `identity` stand for to its first operands, which have `sorts`. */
  private uninterpreted(term: Term, prefix: string, hint: string, identity: string, sorts: Type[]): string {
    const key = `${term.kind} ${identity}`;
    let name = this.functions.get(key);
    if (!name) {
      name = this.names.fresh(prefix, hint);
      this.functions.set(key, name);
      const domain = sorts.map((sort) => this.sorts.symbol(sort)).join(' ');
      this.commands.push(`(declare-fun ${name} (${domain}) ${this.sorts.symbol(term.sort)})`);
    }
    const operands = sorts.map((sort, i) => this.operand(term.terms[i], sort));
    return call(name, operands);
  }
}

function numeral(value: Rational, sort: Type): string {
  if (value.sign < 0) return `(- ${numeral(value.negated(), sort)})`;
  if (sort === INT) return `${value}`;
  return value.isInteger ? `${value}.0` : `(/ ${value.numerator}.0 ${value.denominator}.0)`;
}
