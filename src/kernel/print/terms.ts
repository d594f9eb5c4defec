import { spend } from '../limits.js';
import { factorsOf, ONE } from '../terms/arithmetic.js';
import { type Datatype, type Node, type Term, type Type, traverse } from '../terms/node.js';
import { Rational } from '../terms/rational.js';
import { arrowParts, holdsFunctions, INT, REAL, TRUE, ZERO } from '../terms/types.js';
import type { OpenSorts } from './sorts.js';

/** How tightly a piece of text holds together. It is put in brackets where something tighter is needed. */
export const LEVEL = { open: 0, or: 1, and: 2, compare: 3, cons: 4, sum: 5, product: 6, power: 7, call: 8, atom: 9 };

export type Printed = [text: string, level: number];

export interface PrintOptions {
  /** How many more nodes may be printed; past that, `…` stands for the rest. A shared term counts each time. */
  budget?: { left: number };
  /** Variables in scope that are named like a measure or a built-in function, which is then marked where it is used. */
  hidden?: ReadonlySet<string>;
  /** If given, each sort that the text would leave open is spelled out, as a statement needs. */
  sorts?: OpenSorts;
  /** Whether a datatype is named `nat`, so that a ghost's `nat` could be read as that. */
  hasNat?: boolean;
  /** Whether a measure is named `sqrt`, so that the square root could be read as that. */
  hasSqrt?: boolean;
  /** Whether a datatype that holds functions says so where it charges nothing for them, as a signature must. */
  showsFree?: boolean;
  /** Another way to print some terms. It is for reports: a certificate's statement is printed without it. */
  override?: (term: Term, show: (term: Term, level: number) => string) => Printed | undefined;
}

/** The name of a bound variable, or the names of its parts. */
interface Binder {
  name: string;
  parts?: Binder[];
  used: boolean;
}

type Monomials = [monomial: Term | undefined, coefficient: Rational][];

const BUILT_IN = 'min max abs log2 clog2 fst snd not quot choice mod if then else fun forall true false'.split(' ');
const OPERATOR = /(?:^|\.)[^\w.][^A-Za-z]*$|^(?:land|lor|lxor|lsl|lsr|asr)$/;

/** A name as source text: an operator goes in brackets. */
export function showName(name: string): string {
  return OPERATOR.test(name) && name !== '[]' ? `( ${name} )` : name;
}

/** A type or a term in source syntax. */
export function show(node: Node, options: PrintOptions = {}, level = LEVEL.open): string {
  return new Printer(node, options).at(node, level);
}

/** The same, for a term whose sort nothing around it tells. */
export function showAlone(term: Term, options: PrintOptions): string {
  return new Printer(term, options).alone(term, LEVEL.open);
}

class Printer {
  private readonly binders: Binder[] = [];
  private readonly taken = new Set(BUILT_IN);
  private readonly budget: { left: number };

  constructor(
    root: Node,
    private readonly options: PrintOptions,
  ) {
    this.budget = options.budget ?? { left: 2000 };
    traverse(root, (node) => {
      if (node.kind === 'variable' || node.kind === 'measure') this.taken.add(node.symbol?.name ?? node.label);
      if (node.kind === 'sqrt') this.taken.add(node.kind);
      return true;
    });
  }

  readonly at = (node: Node, level: number): string => {
    spend(4);
    if (this.budget.left-- <= 0) return '…';
    const [text, own] = node.sort ? (this.options.override?.(node, this.at) ?? this.term(node)) : this.type(node);
    spend(10 + (text.length >> 1));
    return own < level ? `(${text})` : text;
  };

  alone(term: Term, level: number): string {
    if (!this.options.sorts?.isOpen(term)) return this.at(term, level);
    return `(${this.at(term, LEVEL.or)} : ${this.at(term.sort, LEVEL.open)})`;
  }

  private all(nodes: readonly Node[], level: number, separator: string): string {
    return nodes.map((node) => this.at(node, level)).join(separator);
  }

  /** Prints `body` under a new binder, with names that hide no other, and then the binder's pattern. */
  private under<T>(hint: string, sort: Type, body: () => T): [pattern: string, body: T] {
    spend(hint.length);
    const added: string[] = [];
    const hints = hint.match(/[\w']+|[()]/g) ?? [];
    const invent = (type: Type, suggested: string, depth: number): Binder => {
      spend(40 + (this.taken.size >> 2));
      const spread = suggested === '(' || (suggested === '_' && depth < 3) || type.types.length > 2;
      if (type.kind === 'product' && type.types.length > 0 && spread && this.budget.left-- > 0) {
        const parts = type.types.map((part) => invent(part, (suggested === '(' && hints.shift()) || '_', depth + 1));
        if (suggested === '(') hints.shift();
        return { name: '', parts, used: false };
      }
      const stem = /^[a-z]/.test(suggested) ? suggested : 'x';
      let name = stem;
      for (let i = 2; this.taken.has(name); i++) {
        name = `${stem}${i}`;
        spend(name.length);
      }
      this.taken.add(name);
      added.push(name);
      // A pattern `_` would seem to bind a variable that has that name.
      return { name, used: this.taken.has('_') };
    };
    const binder = invent(sort, hints.shift() ?? '_', 0);
    this.binders.push(binder);
    const result = body();
    this.binders.pop();
    for (const name of added) this.taken.delete(name);
    return [patternOf(binder), result];
  }

  private binderOf(term: Term): Binder | undefined {
    if (term.kind === 'bound') return this.binders[this.binders.length - 1 - Number(term.label)];
    return term.kind === 'project' ? this.binderOf(term.terms[0])?.parts?.[Number(term.label)] : undefined;
  }

  private type(type: Type): Printed {
    const { kind, label, types } = type;
    if (kind === 'product')
      return types.length ? [this.all(types, LEVEL.call, ' * '), LEVEL.product] : ['unit', LEVEL.atom];
    if (kind === 'predicate') return [`${this.at(types[0], LEVEL.product)} -> bool`, LEVEL.open];
    if (kind === 'mapping') return [`${this.at(types[0], LEVEL.product)} -> real`, LEVEL.open];
    if (kind === 'arrow') return [this.arrow(type), LEVEL.open];
    if (kind === 'forall') return [`forall ${this.ghosts(type)}`, LEVEL.open];
    if (kind === 'cell') return [`${this.at(types[0], LEVEL.call)} ${label}`, LEVEL.call];
    if (kind !== 'data') return [label, LEVEL.atom];
    const name = type.symbol?.name + this.charges(type);
    if (types.length === 0) return [name, LEVEL.atom];
    const parameters = types.length === 1 ? this.at(types[0], LEVEL.call) : `(${this.all(types, LEVEL.open, ', ')})`;
    return [`${parameters} ${name}`, LEVEL.call];
  }

  /** A step of 1 goes without saying. */
  private charges({ symbol, terms }: Type): string {
    if (terms.length > 0) return `[${this.all(terms[2] === ONE ? terms.slice(0, 2) : terms, LEVEL.or, ', ')}]`;
    return this.options.showsFree && holdsFunctions(symbol as Datatype) ? '[0]' : '';
  }

  private fact(fact: Term): string {
    return fact === TRUE ? '' : ` | ${this.at(fact, LEVEL.open)}`;
  }

  private arrow(type: Type): string {
    const { label, argument, requires, need, result, ensures, left } = arrowParts(type);
    const [xHint, yHint] = label.split(' ');
    const [x, [before, cost, after]] = this.under(xHint, argument, () => {
      const [y, [leftover, fact]] = this.under(yHint, result, () => {
        return [left === ZERO ? '' : ` => ${this.at(left, LEVEL.open)}`, this.fact(ensures)];
      });
      const range = this.at(result, LEVEL.open);
      const cost = need === ZERO && !leftover ? '->' : `-[${this.at(need, LEVEL.open)}${leftover}]->`;
      return [this.fact(requires), cost, y === '_' && !fact ? range : `(${y} : ${range}${fact})`];
    });
    const isPlain = x === '_' && !before;
    return `${isPlain ? this.at(argument, LEVEL.product) : `(${x} : ${this.at(argument, LEVEL.open)}${before})`} ${cost} ${after}`;
  }

  /** A fact that starts by saying that the ghost is at least 0 is shown as `nat` or `cost`. */
  private ghosts({ label, types: [sort, body], terms: [fact] }: Type): string {
    const facts = fact.kind === 'and' ? fact.terms : [fact];
    const signed = facts.length > 0 && saysNeverNegative(facts[0]) && !(sort === INT && this.options.hasNat);
    const plain = this.at(sort, LEVEL.open);
    const unsigned = plain === 'nat' ? 'nat (* the datatype *)' : plain;
    const shown = signed ? plain.replace(/real$/, 'cost').replace(/^int$/, 'nat') : unsigned;
    const [ghost, text] = this.under(label, REAL, () => {
      this.binders[this.binders.length - 1].used = true;
      const rest = this.all(facts.slice(signed ? 1 : 0), LEVEL.and, ' && ');
      return `${rest && ` | ${rest}`})${body.kind === 'forall' ? ` ${this.ghosts(body)}` : `. ${this.at(body, LEVEL.open)}`}`;
    });
    return `(${ghost} : ${shown}${text}`;
  }

  private call(name: string, terms: readonly Term[]): Printed {
    return terms.length ? [`${name} ${this.all(terms, LEVEL.atom, ' ')}`, LEVEL.call] : [name, LEVEL.atom];
  }

  private unhidden(name: string): string {
    return `${this.options.hidden?.has(name) ? '(* not the variable *) ' : ''}${showName(name)}`;
  }

  private term(term: Term): Printed {
    const { kind, label, terms } = term;
    const binder = this.binderOf(term);
    if (binder) return [use(binder), LEVEL.atom];
    switch (kind) {
      case 'variable':
      case 'bound':
        return [kind === 'bound' ? `#${label}` : showName(label), LEVEL.atom];
      case 'tuple':
        return [`(${this.all(terms, LEVEL.or, ', ')})`, LEVEL.atom];
      case 'project':
      case 'field':
        return this.part(term);
      case 'construct':
        return this.construct(term);
      case 'measure':
        return this.measure(term);
      case 'choice':
        // No source has this, and a measure may have its name.
        return this.call('(* built in *) choice', terms);
      case 'apply':
        return this.call(this.at(terms[0], LEVEL.atom), terms.slice(1));
      case 'lambda':
      case 'all':
        return this.binding(term);
      case 'if': {
        const [condition, a, b] = terms.map((part) => this.at(part, LEVEL.or));
        return [`if ${condition} then ${a} else ${b}`, LEVEL.open];
      }
      case 'sum':
      case 'times':
        return this.polynomial(monomialsOf(term));
      case 'rem':
        return [this.all(terms, LEVEL.power, ' mod '), LEVEL.product];
      case 'power':
        return [this.all(terms, LEVEL.call, ' ^ '), LEVEL.power];
      case 'sqrt':
        return this.call(`${this.options.hasSqrt ? '(* not the measure *) ' : ''}${this.unhidden(kind)}`, terms);
      case 'and':
        return terms.length ? [this.all(terms, LEVEL.compare, ' && '), LEVEL.and] : ['true', LEVEL.atom];
      case 'or':
        return terms.length ? [this.all(terms, LEVEL.and, ' || '), LEVEL.or] : ['false', LEVEL.atom];
      case 'not':
        return ['equal', 'zero'].includes(terms[0].kind)
          ? this.comparison(terms[0], '<>')
          : this.call(this.unhidden('not'), terms);
      case 'equal':
      case 'zero':
      case 'nonnegative':
      case 'positive':
        return this.comparison(term, '=');
      default:
        return this.call(this.unhidden(kind), terms);
    }
  }

  private part({ symbol, label, terms: [whole] }: Term): Printed {
    const text = this.alone(whole, LEVEL.atom);
    if (!symbol && whole.sort.types.length === 2) {
      return [`${this.unhidden(label === '0' ? 'fst' : 'snd')} ${text}`, LEVEL.call];
    }
    // Before a dot, a constructor would read as a module.
    const operand = /^[A-Z]/.test(text) && whole.kind === 'construct' ? `(${text})` : text;
    return [`${operand}${symbol ? `.${showName(symbol.name)}` : ''}.${Number(label) + 1}`, LEVEL.atom];
  }

  private measure(call: Term): Printed {
    const name = this.unhidden(call.symbol?.name ?? '');
    const open = this.options.sorts?.typeArguments(call) ?? [];
    if (open.length === 0) return this.call(name, call.terms);
    const types = open.map(([parameter, type]) => `${parameter.label} = ${this.at(type, LEVEL.open)}`);
    return [this.call(`${name} (* at ${types.join(' and ')} *)`, call.terms)[0], LEVEL.call];
  }

  private binding({ kind, types: [sort], terms: [body] }: Term): Printed {
    const [only, ...more] = body.terms;
    const isJustCall = body.kind === 'measure' && only?.kind === 'bound' && only.label === '0' && !more.length;
    if (kind === 'lambda' && isJustCall && !this.options.sorts?.typeArguments(body).length) {
      return [this.unhidden(body.symbol?.name ?? ''), LEVEL.atom];
    }
    const [pattern, text] = this.under('_', sort, () => this.at(body, LEVEL.open));
    return [
      kind === 'lambda' ? `fun ${pattern} -> ${text}` : `forall (${pattern} : ${this.at(sort, LEVEL.open)}). ${text}`,
      LEVEL.open,
    ];
  }

  private construct(term: Term): Printed {
    const items: Term[] = [];
    let rest = term;
    for (; rest.kind === 'construct' && rest.symbol?.name === '::' && rest.terms.length === 2; rest = rest.terms[1]) {
      items.push(rest.terms[0]);
    }
    if (rest.kind === 'construct' && rest.symbol?.name === '[]' && rest.terms.length === 0) {
      return [`[${this.all(items, LEVEL.or, '; ')}]`, LEVEL.atom];
    }
    if (items.length > 0) return [this.all([...items, rest], LEVEL.sum, ' :: '), LEVEL.cons];
    const name = showName(term.symbol?.name ?? '');
    return term.terms.length < 2
      ? this.call(name, term.terms)
      : [`${name} (${this.all(term.terms, LEVEL.or, ', ')})`, LEVEL.call];
  }

  /** Moves what is negative to the other side, so that `ys - xs ≥ 0` reads `xs <= ys`. */
  private comparison({ kind, terms }: Term, equals: string): Printed {
    if (kind === 'equal') {
      const [a, b] = terms;
      const first = this.options.sorts?.isOpen(b) ? this.alone(a, LEVEL.cons) : this.at(a, LEVEL.cons);
      return [`${first} ${equals} ${this.at(b, LEVEL.cons)}`, LEVEL.compare];
    }
    let monomials = monomialsOf(terms[0]);
    let strict = kind === 'positive';
    const minusOne = monomials.find(([monomial, factor]) => !monomial && factor.compare(Rational.minusOne) === 0);
    if (
      kind === 'nonnegative' &&
      terms[0].sort === INT &&
      minusOne &&
      monomials.filter(([, n]) => n.sign < 0).length > 1
    ) {
      monomials = monomials.filter((entry) => entry !== minusOne);
      strict = true;
    }
    const larger = monomials.filter(([, factor]) => factor.sign > 0);
    const smaller = monomials.filter(([, factor]) => factor.sign < 0).map(([m, n]): Monomials[0] => [m, n.negated()]);
    const [high, low] = [this.polynomial(larger)[0], this.polynomial(smaller)[0]];
    const lowFirst = smaller.some(([monomial]) => monomial) && (kind !== 'zero' || smaller.length < larger.length);
    const relation = kind === 'zero' ? equals : `${lowFirst ? '<' : '>'}${strict ? '' : '='}`;
    return [lowFirst ? `${low} ${relation} ${high}` : `${high} ${relation} ${low}`, LEVEL.compare];
  }

  private polynomial(monomials: Monomials): Printed {
    if (monomials.length === 0) return ['0', LEVEL.atom];
    const { denominator } = monomials[0][1];
    const isShared = monomials.every(([, n]) => n.denominator === denominator && !decimalOf(n));
    if (monomials.length > 1 && denominator > 1n && isShared) {
      const [numerator] = this.polynomial(monomials.map(([monomial, n]) => [monomial, Rational.of(n.numerator)]));
      return [`(${numerator}) / ${denominator}`, LEVEL.product];
    }
    const signed = monomials
      .map(([monomial, n]) => `${n.sign < 0 ? '-' : '+'} ${this.monomial(monomial, n)}`)
      .join(' ');
    const [[first, factor]] = monomials;
    if (factor.sign < 0) return [first ? `0 ${signed}` : `-${signed.slice(2)}`, LEVEL.sum];
    if (monomials.length > 1) return [signed.slice(2), LEVEL.sum];
    return [signed.slice(2), first || !(factor.isInteger || decimalOf(factor)) ? LEVEL.product : LEVEL.atom];
  }

  /** Without its sign. */
  private monomial(monomial: Term | undefined, coefficient: Rational): string {
    const { numerator, denominator } = coefficient;
    const atoms = monomial ? factorsOf(monomial) : [];
    spend(20 + atoms.length ** 2);
    const factors = [...new Set(atoms)].map((atom) => {
      const exponent = atoms.filter((other) => other === atom).length;
      return exponent === 1 ? this.at(atom, LEVEL.power) : `${this.at(atom, LEVEL.call)} ^ ${exponent}`;
    });
    const decimal = decimalOf(coefficient);
    if (decimal) return [decimal, ...factors].join(' * ');
    const size = numerator < 0n ? -numerator : numerator;
    if (size !== 1n || !monomial) factors.unshift(`${size}`);
    return factors.join(' * ') + (denominator === 1n ? '' : ` / ${denominator}`);
  }
}

const PLACES = 12;
const SCALE = 10n ** BigInt(PLACES);

/** The size of `n`, exactly, if it is such as people write with a point: 1.4405, but not a half or a hundredth. */
export function decimalOf({ numerator, denominator }: Rational): string | undefined {
  const size = numerator < 0n ? -numerator : numerator;
  if (size === 1n || denominator <= 10n || denominator % 5n !== 0n || SCALE % denominator !== 0n) return undefined;
  const digits = `${size * (SCALE / denominator)}`.padStart(PLACES + 1, '0');
  return `${digits.slice(0, -PLACES)}.${digits.slice(-PLACES)}`.replace(/0+$/, '');
}

function use(binder: Binder): string {
  spend(2 + binder.name.length);
  binder.used = true;
  return binder.parts ? `(${binder.parts.map(use).join(', ')})` : binder.name;
}

function patternOf({ name, parts, used }: Binder): string {
  const inner = parts?.map(patternOf);
  if (inner) return inner.every((part) => part === '_') ? '_' : `(${inner.join(', ')})`;
  return used ? name : '_';
}

/** What is added comes first, then the higher degree. The constant has no monomial. */
function monomialsOf(term: Term): Monomials {
  if (term.kind !== 'sum') return [[term, Rational.one]];
  const monomials: Monomials = term.numbers.map((number, i) => [term.terms[i - 1], number]);
  const degree = (monomial: Term | undefined): number => (monomial ? factorsOf(monomial).length : 0);
  return monomials
    .filter(([, number]) => number.sign !== 0)
    .sort(([a, m], [b, n]) => n.sign - m.sign || degree(b) - degree(a));
}

/** Whether `fact` is `g ≥ 0` or `forall x. g x ≥ 0`, for the innermost binder g. */
function saysNeverNegative(fact: Term): boolean {
  const isBound = (term: Term, index: string): boolean => term.kind === 'bound' && term.label === index;
  const body = fact.kind === 'all' ? fact.terms[0] : fact;
  if (body.kind !== 'nonnegative') return false;
  const [value] = body.terms;
  if (body === fact) return isBound(value, '0');
  return value.kind === 'apply' && isBound(value.terms[0], '1') && isBound(value.terms[1], '0');
}
