import type { Type } from '../../kernel/terms/node.js';
import { erase, isArrow, isCell, reaches } from '../../kernel/terms/types.js';
import { isStructural } from '../../search/structural-rules.js';
import { type RuleApplication, tailsOf } from './replay.js';

/**
 * Contents that steer a cost are plain values in a certificate, passed into and out of functions. Each is named after its
 * cell, as `low'2` or `q_back'3`. This finds them by those names and sorts, and says them as `!low@6` or `q.back@9`: what
 * the cell held on that line. A wrong guess changes only how a term is shown.
 */

const stemOf = (name: string): string => name.replace(/'\d+$/, '');

interface Binder {
  name: string;
  sort: Type;
  line: number;
  application: RuleApplication;
}

/** A parameter has its value where the function starts, and the name of a `let` where the bound expression ends. */
function bindersIn(applications: readonly RuleApplication[]): Binder[] {
  return applications.flatMap((application): Binder[] => {
    const { step, goal, judgment, premises } = application;
    const { expression: e } = goal;
    if (step.rule === 'TAbs' && e.kind === 'fun')
      return [{ name: e.name, sort: erase(judgment.type.types[0]), line: step.at[0], application }];
    if (step.rule !== 'TLet' || e.kind !== 'let' || e.name.startsWith('_')) return [];
    return [{ name: e.name, sort: erase(premises[0].judgment.type), line: premises[0].step.at[2], application }];
  });
}

/** The numbered variables that new references are made of. */
function storedFirst(applications: readonly RuleApplication[]): string[] {
  return applications.flatMap(({ step, goal: { expression: e } }) => {
    const [operand] = step.rule === 'TEffect' && e.kind === 'operate' && e.operator === 'ref' ? e.parts : [];
    return operand?.kind === 'variable' && stemOf(operand.name) !== operand.name ? [operand.name] : [];
  });
}

/** Whether what a `let` binds is a value that the user wrote, as in `r := x :: rest` or `!r`, and not as in `incr r`. */
function isWrittenValue({ step, premises: [{ judgment, goal, step: bound }] }: RuleApplication): boolean {
  const operator = goal.expression.kind === 'operate' ? goal.expression.operator : undefined;
  return operator === '!' || ((judgment.isValue || operator !== undefined) && `${bound.at}` !== `${step.at}`);
}

export class Contents {
  /** How to say each variable that is the contents of a cell. */
  readonly names = new Map<string, string>();
  /** For a step whose value holds contents, the first step at which they all have their names. */
  readonly named = new Map<RuleApplication, RuleApplication>();
  /** The steps whose type is not that of the user's expression, since contents go in or come out as well. */
  readonly widened = new Set<RuleApplication>();

  /** `applications` are those of one proof, each before its premises. */
  constructor(applications: readonly RuleApplication[]) {
    const binders = bindersIn(applications);
    const isHolder = (sort: Type): boolean => !isArrow(sort) && reaches([sort], isCell);
    const holders = new Map<string, Type>();
    for (const { name, sort } of binders)
      if (!holders.has(stemOf(name)) && isHolder(sort)) holders.set(stemOf(name), sort);
    const holderOf = (name: string): Type | undefined => {
      const global = applications[0].goal.locals.find(name)?.type;
      return holders.get(name) ?? (global && isHolder(global) ? erase(global) : undefined);
    };
    // A container that is never used as a whole loses its own name, and only its first contents have that.
    const bound = new Set(binders.map(({ name }) => name));
    const unnamed = new Set(
      storedFirst(applications)
        .map(stemOf)
        .filter((stem) => !bound.has(stem)),
    );
    for (const { name, sort, line } of binders) {
      const stem = stemOf(name);
      const cell = cellNamed(stem, sort, holderOf) ?? (unnamed.has(stem) ? stem : undefined);
      if (cell) this.names.set(name, `${cell}@${line}`);
    }
    if (this.names.size > 0) for (const application of applications) this.visit(application);
  }

  private visit(application: RuleApplication): void {
    const { step, goal, premises } = application;
    const { expression: e } = goal;
    if (step.rule === 'TAbs' && e.kind === 'fun' && this.names.has(e.name)) this.widened.add(premises[0]);
    if (step.rule === 'TAbs' && this.takesContents(application)) this.widened.add(application);
    const sequel = step.rule === 'TLet' ? this.afterNaming(application) : undefined;
    if (sequel) this.named.set(premises[0], sequel);
    if (sequel && !isWrittenValue(application)) this.widened.add(premises[0]);
    const named = this.named.get(application);
    for (const tail of tailsOf(application)) {
      if (this.widened.has(application)) this.widened.add(tail);
      if (named && (isStructural(step) || step.rule === 'TFix')) this.named.set(tail, named);
    }
    const isGiven = e.kind === 'apply' && e.argument.kind === 'variable' && this.names.has(e.argument.name);
    if (step.rule === 'TApp' && this.widened.has(application)) this.widened.add(premises[0]);
    else if (step.rule === 'TApp' && isGiven && `${premises[1].step.at}` === `${step.at}`)
      this.widened.add(premises[0]);
  }

  private takesContents({ goal }: RuleApplication): boolean {
    let e = goal.expression;
    while (e.kind === 'fun' && !this.names.has(e.name)) e = e.body;
    return e.kind === 'fun';
  }

  /** What follows `let _1 = … in let low'4 = _1.1 in let high'5 = _1.2 in`, if that names any contents. */
  private afterNaming(first: RuleApplication): RuleApplication | undefined {
    let found: RuleApplication | undefined;
    for (let next = first; next.goal.expression.kind === 'let'; next = next.premises.at(-1) as RuleApplication) {
      const { name, bound } = next.goal.expression;
      if (isStructural(next.step)) continue;
      if (next !== first && (bound.kind !== 'project' || isPart(first))) break;
      if (this.names.has(name)) found = next.premises[1];
    }
    return found;
  }
}

const isPart = ({ goal: { expression: e } }: RuleApplication): boolean =>
  e.kind === 'let' && e.bound.kind === 'project';

/** The user's name for the cell whose contents a variable of `sort` with this `stem` is, if it is any. */
function cellNamed(stem: string, sort: Type, holderOf: (name: string) => Type | undefined): string | undefined {
  for (let end = stem.indexOf('_', 1); end > 0; end = stem.indexOf('_', end + 1)) {
    const isField = holderOf(stem.slice(0, end))?.kind === 'data' && !isCell(sort);
    if (isField) return `${stem.slice(0, end)}.${stem.slice(end + 1)}`;
  }
  const holder = holderOf(stem);
  if (!holder || holder === sort) return undefined;
  if (holder.kind !== 'cell' || holder.label !== 'ref') return stem;
  return holder.types[0] === sort ? `!${stem}` : undefined;
}
