import type { CheckedCondition } from '../../kernel/replay.js';
import { ContextNames, isNamed, type Piece } from '../derivation/context-names.js';
import type { Induction, Proof, RuleApplication, Typing } from '../derivation/replay.js';
import type { Variables } from '../derivation/variables.js';
import { type Formula, formula, joined } from './math.js';
import { COMMA, Notation, subscripted, termFormula } from './notation.js';

/** Cuts a derivation into inference trees that each fit the page. */

/** In ems of the trees' font. */
export const PAGE_WIDTH = 69;
const LABEL_WIDTH = 5;
const PREMISE_GAP = 2;
const NAME_WIDTH = 3;
/** In rules, one above another. */
const MAX_HEIGHT = 9;
/** A rule with more named premises shows them as a range. */
const MAX_LISTED = 12;

/** A named tree, with the definitions of the names that it is the first to use. */
export interface Figure {
  name: Formula;
  tree: Formula;
  definitions: Formula[];
}

/** A rule application or a side condition, written out but not yet placed. */
interface Block {
  /** A side condition has none. */
  rule?: string;
  conclusion: Formula;
  above: Block[];
  /** Those of `above` that are figures of their own. */
  cut: Set<Block>;
  width: number;
  height: number;
}

export function figuresOf(proof: Proof, variables: Variables): Figure[] {
  const notation = new Notation(variables);
  const writer = new BlockWriter(proof, notation);
  const blocks = proof.kind === 'typing' ? writer.typing(proof) : [writer.induction(proof)];
  for (const block of blocks.toReversed()) fit(block);

  // Figures are numbered as they are first mentioned, so each refers only to later ones.
  const queue = [blocks[0]];
  const nameOf = (block: Block): string => subscripted('\\mathcal{D}', queue.push(block)).tex;
  const draw = ({ rule, conclusion, above, cut }: Block, command: string): string => {
    if (!rule) return conclusion.tex;
    const premises = above.map((block, i) => {
      return cut.has(block) ? nameOf(block) : draw(block, i === above.length - 1 ? 'laststep' : 'step');
    });
    if (premises.length > MAX_LISTED) premises.splice(1, premises.length - 2, '\\cdots');
    return `\\${command}{${rule}}{${premises.join(' \\\\\n') || ' '}}\n{${conclusion.tex}}`;
  };
  const figures: Figure[] = [];
  for (const root of queue) {
    const tree = { tex: draw(root, 'step'), width: root.width };
    const name = subscripted('\\mathcal{D}', figures.length + 1);
    figures.push({ name, tree, definitions: notation.takeDefinitions(tree) });
  }
  return figures;
}

/** Sets a block's size, once those above it have theirs, and cuts off the largest until the rest fit. */
function fit(block: Block): void {
  const { conclusion, above, cut } = block;
  // The last premise's label hangs over the end of the row, above that of the rule itself.
  const widthOf = (part: Block): number => {
    if (cut.has(part)) return NAME_WIDTH;
    return part.width + (part.rule && part !== above.at(-1) ? LABEL_WIDTH : 0);
  };
  const row = (): number => above.reduce((sum, part) => sum + widthOf(part) + PREMISE_GAP, -PREMISE_GAP);
  for (const part of above) if (part.height >= MAX_HEIGHT || above.length > MAX_LISTED) cut.add(part);
  const byWidth = above.length > MAX_LISTED ? [] : above.toSorted((a, b) => b.width - a.width);
  for (const part of byWidth) if (row() > PAGE_WIDTH) cut.add(part);
  block.width = Math.max(Math.min(row(), PAGE_WIDTH), conclusion.width);
  block.height = 1 + above.reduce((most, part) => Math.max(most, cut.has(part) ? 1 : part.height), 0);
}

class BlockWriter {
  private readonly names: ContextNames;

  constructor(
    proof: Proof,
    private readonly notation: Notation,
  ) {
    this.names = new ContextNames(proof);
  }

  /** The blocks of the rule applications, each before its premises. */
  typing({ applications }: Typing): Block[] {
    const blocks = new Map<RuleApplication, Block>();
    for (const application of applications) {
      const block = this.block(this.judgment(application), application.step.rule);
      block.above = application.conditions.map((condition) => this.condition(condition));
      blocks.set(application, block);
    }
    for (const [{ premises }, block] of blocks) {
      block.above = [...premises.map((premise) => blocks.get(premise) as Block), ...block.above];
    }
    return [...blocks.values()];
  }

  induction({ lemma, conditions }: Induction): Block {
    const { notation } = this;
    const variables = lemma.variables.map((x) => formula(0.85)`${termFormula(x)} : ${notation.type(x.sort)}`);
    const fact = termFormula(lemma.fact);
    const statement = variables.length ? formula(1.2)`\forall ${joined(variables, COMMA)}.\; ${fact}` : fact;
    const block = this.block(notation.short('\\varphi', statement, PAGE_WIDTH / 2), 'Induction');
    block.above = conditions.map((condition) => this.condition(condition));
    return block;
  }

  private block(conclusion: Formula, rule?: string): Block {
    return { rule, conclusion, above: [], cut: new Set(), width: conclusion.width, height: 1 };
  }

  private pieces(pieces: Piece[]): Formula {
    const written = pieces.map((piece) => {
      if (!isNamed(piece)) return this.notation.entry(piece);
      return subscripted(piece.letter === 'Γ' ? '\\Gamma' : '\\Omega', piece.number);
    });
    return written.length > 0 ? joined(written, COMMA) : formula(0.5)`{\cdot}`;
  }

  private context(pieces: Piece[]): Formula {
    for (const named of this.names.define(pieces))
      this.notation.define(this.pieces([named]), this.pieces(named.pieces));
    return this.notation.short('\\Delta', this.pieces(pieces));
  }

  private judgment(application: RuleApplication): Formula {
    const { goal, judgment } = application;
    const { notation, names } = this;
    const gamma = this.context([names.gamma(goal.context)]);
    const omega = this.context(names.omega(application));
    const [input, output] = [goal.input, judgment.output].map((term) => notation.short('f', termFormula(term)));
    const subject = notation.short('t', termFormula(judgment.subject));
    const [expression, type] = [notation.expression(goal.expression), notation.type(judgment.type)];
    const plain = formula(4.6)`\tjudge{${omega}}{${gamma}}{${input}}{${expression}}{${output}}{${type}}{${subject}}`;
    return goal.reserve ? formula(1.2)`${plain} \uparrow ${notation.short('f', termFormula(goal.reserve))}` : plain;
  }

  private condition({ context, goal, sides, witness }: CheckedCondition): Block {
    const { notation } = this;
    const [needed, available] = [sides?.needed, sides?.available].map(
      (term) => term && notation.short('f', termFormula(term)),
    );
    const claim =
      needed && available ? formula(1.35)`${needed} \leq ${available}` : notation.short('\\varphi', termFormula(goal));
    const stated = formula(1.5)`${this.context([this.names.gamma(context)])} \vDash ${claim}`;
    return this.block(witness.open ? formula(3.5)`${stated}\;\text{(open)}` : stated);
  }
}
