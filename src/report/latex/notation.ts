import { mentions, variablesIn } from '../../arith/algebra/subterms.js';
import { LEVEL, type PrintOptions, showName } from '../../kernel/print/terms.js';
import type { Context } from '../../kernel/terms/context.js';
import type { Expression } from '../../kernel/terms/expression.js';
import type { Datatype, Node, Term, Type } from '../../kernel/terms/node.js';
import { open } from '../../kernel/terms/substitution.js';
import { arrowParts, data, TRUE } from '../../kernel/terms/types.js';
import { BinderNames } from '../derivation/binders.js';
import { showOperand } from '../derivation/outline.js';
import type { Variables } from '../derivation/variables.js';
import { exactly, orElse } from '../derivation/wording.js';
import { type Formula, formula, joined, LOWER, math, RAISE } from './math.js';

/** Terms, types and expressions in the paper's notation. What is too wide for an inference tree gets a name. */

/** In ems. */
const WIDEST = { f: 13, t: 7, T: 15, e: 17, '\\varphi': 22, '\\Delta': 11, part: 34 };
const MAX_TYPE_PARTS = 200;
const LONGEST_EXPONENT = 30;

export const COMMA = formula(0.6)`,\,\allowbreak `;

/** `length(xs)` for `length xs`, and a raised exponent. */
const inPaperStyle: PrintOptions['override'] = ({ kind, symbol, terms }, show) => {
  const isCall =
    (kind === 'measure' && terms.length > 0) || ['min', 'max', 'abs', 'log2', 'clog2', 'sqrt', 'quot'].includes(kind);
  const listed = (parts: readonly Term[]): string => parts.map((part) => show(part, LEVEL.open)).join(', ');
  if (isCall) return [`${showName(symbol?.name ?? kind)}(${listed(terms)})`, LEVEL.call];
  if (kind === 'apply') return [`${show(terms[0], LEVEL.atom)}(${listed(terms.slice(1))})`, LEVEL.call];
  if (kind !== 'power') return undefined;
  const [base, exponent] = [show(terms[0], LEVEL.call), show(terms[1], LEVEL.open)];
  const isShort = exponent.length <= LONGEST_EXPONENT;
  return [isShort ? `${base}${RAISE}${exponent}${LOWER}` : `${base} ^ (${exponent})`, LEVEL.power];
};

export function termFormula(term: Term): Formula {
  return math(exactly(term, inPaperStyle).replace(/(?<=[\w')]) \^ (\d+)/g, `${RAISE}$1${LOWER}`));
}

export class Notation {
  private readonly names = new Map<string, Formula>();
  private readonly counts = new Map<string, number>();
  private readonly types = new Map<Type, Formula>();
  /** By the LaTeX of the name, until a figure takes it. */
  private readonly definitions = new Map<string, Formula>();

  constructor(private readonly variables: Variables) {}

  define(name: Formula, meaning: Formula): void {
    this.definitions.set(name.tex, formula(2.9)`${name} \triangleq ${meaning}`);
  }

  /** The definitions that `user` needs, itself or through others, and that no earlier formula has taken. */
  takeDefinitions(user: Formula): Formula[] {
    const taken = [user];
    for (const { tex } of taken) {
      for (const [name] of tex.matchAll(/\\?[A-Za-z]+_\{\d+\}/g)) {
        const definition = this.definitions.get(name);
        if (definition) taken.push(definition);
        this.definitions.delete(name);
      }
    }
    const key = ({ tex }: Formula): string => tex.slice(0, tex.indexOf('}')).replace(/\d+/, (n) => n.padStart(9, '0'));
    return taken.slice(1).sort((a, b) => (key(a) < key(b) ? -1 : 1));
  }

  /** `full` itself if it is narrow, and otherwise a name for it. */
  short(letter: Exclude<keyof typeof WIDEST, 'part'>, full: Formula, widest = WIDEST[letter]): Formula {
    if (full.width <= widest) return full;
    const known = this.names.get(full.tex);
    if (known) return known;
    const number = (this.counts.get(letter) ?? 0) + 1;
    const name = subscripted(letter, number);
    this.counts.set(letter, number);
    this.names.set(full.tex, name);
    this.define(name, full);
    return name;
  }

  type(type: Type): Formula {
    const known = this.types.get(type) ?? this.short('T', this.fullType(type));
    this.types.set(type, known);
    return known;
  }

  private fullType(type: Type): Formula {
    return orElse(math('…'), () => this.typeWithin(type, new BinderNames(type), { left: MAX_TYPE_PARTS }));
  }

  entry(context: Context): Formula {
    const node = context.entry as Node;
    if (!node.sort) return this.type(node);
    if (context.name === undefined) return termFormula(node);
    return formula(0.85)`${termFormula(node)} : ${this.type(this.variables.typeOf(context))}`;
  }

  expression(e: Expression): Formula {
    return this.short('e', expressionFormula(e));
  }

  private typeWithin(type: Type, binders: BinderNames, budget: { left: number }): Formula {
    if (budget.left-- <= 0) return math('…');
    const inner = (part: Type): Formula => this.typeWithin(part, binders, budget);
    const { kind, label, symbol, types, terms } = type;
    if (kind === 'arrow') return this.arrow(type, binders, inner);
    if (kind === 'forall') {
      const ghost = binders.term(label, types[0]);
      const declared = refined(ghost, inner(types[0]), open(terms[0], [ghost]));
      return formula(1.2)`\forall ${declared}.\;\allowbreak ${inner(open(types[1], [ghost]))}`;
    }
    if (kind === 'predicate') return formula(4.5)`(${inner(types[0])} \rightarrow \mathit{bool})`;
    if (kind === 'mapping') return formula(4.5)`(${inner(types[0])} \rightarrow \mathit{real})`;
    if (kind === 'data' && terms.length > 0) {
      const charges = joined(
        terms.map((term) => math(exactly(term))),
        COMMA,
      );
      return formula(0.6)`${inner(data(symbol as Datatype, types))}[${charges}]`;
    }
    if (types.length === 0) return math(exactly(type));
    if (kind !== 'product') return formula(0.8)`${math(symbol?.name ?? label)}(${joined(types.map(inner), COMMA)})`;
    const factor = (part: Type): Formula => {
      const needsBrackets = part.kind === 'forall' || (part.kind === 'product' && part.types.length > 0);
      return needsBrackets ? formula(0.8)`(${inner(part)})` : inner(part);
    };
    return joined(types.map(factor), formula(1.25)`\times `);
  }

  /** `(x : A → y : B)` with `[p → q]` below it. A binder is named only where something mentions it. */
  private arrow(type: Type, binders: BinderNames, inner: (type: Type) => Formula): Formula {
    const { label, argument, requires, need, result, ensures, left } = arrowParts(type);
    const [xHint, yHint] = label.split(' ');
    const x = binders.term(xHint, argument);
    const range = open(result, [x]);
    const y = binders.term(yHint === '_' ? 'y' : yHint, range);
    const [before, after] = [open(requires, [x]), open(ensures, [x, y])];
    const potentials = [open(need, [x]), open(left, [x, y])];
    const used = variablesIn(before, after, range, ...potentials);
    const side = (binder: Term, part: Type, fact: Term): Formula => {
      const isUsed = mentions(binder, (x) => used.has(x));
      return isUsed || fact !== TRUE ? refined(binder, inner(part), fact) : inner(part);
    };
    const [from, to] = [side(x, argument, before), side(y, range, after)];
    const [p, q] = potentials.map((term) => this.short('f', termFormula(term), WIDEST.part));
    const cost = formula(1.6)`[${p} \rightarrow ${q}]`;
    return formula(2.4)`(${from} \rightarrow ${to})_{${{ ...cost, width: 0.8 * cost.width }}}\allowbreak `;
  }
}

export function subscripted(letter: string, number: number): Formula {
  return { tex: `${letter}_{${number}}`, width: 0.85 + 0.45 * `${number}`.length };
}

function refined(name: Term, type: Formula, fact: Term): Formula {
  const declared = formula(0.85)`${termFormula(name)} : ${type}`;
  return fact === TRUE ? declared : formula(1.9)`\{${declared} \mid ${termFormula(fact)}\}`;
}

function expressionFormula(e: Expression): Formula {
  const operand = (part: Expression): Formula => math(showOperand(part));
  switch (e.kind) {
    case 'let':
      return formula(5.8)`\mathsf{let}\;${math(showName(e.name))} = ${operand(e.bound)}\;\mathsf{in}\,\cdots`;
    case 'fix':
      return formula(3.2)`\mathsf{fix}\;${math(showName(e.bindings[0]?.name ?? '_'))}.\,\cdots`;
    case 'if':
      return formula(4.8)`\mathsf{if}\;${operand(e.condition)}\;\mathsf{then}\,\cdots`;
    case 'match':
      return formula(4.9)`\mathsf{matd}(${operand(e.scrutinee)}, \cdots)`;
    case 'try':
      return formula(5.2)`\mathsf{try}\;${operand(e.attempt)}\;\mathsf{with}\,\cdots`;
    case 'tick':
      return formula(3.6)`\mathsf{tick}\;${math(e.amount.sign < 0 ? `(${e.amount})` : `${e.amount}`)}\,\cdots`;
    case 'project':
      return formula(0.8)`${subscripted('\\pi', e.index + 1)}(${operand(e.tuple)})`;
    default:
      return operand(e);
  }
}
