import { showSignature, showTheorem } from '../../kernel/print/statement.js';
import { showName } from '../../kernel/print/terms.js';
import type { CheckedCondition } from '../../kernel/replay.js';
import type { Locals } from '../../kernel/rules/judgment.js';
import { purposeOf } from '../../kernel/rules/purposes.js';
import type { Context, Scope } from '../../kernel/terms/context.js';
import type { Node } from '../../kernel/terms/node.js';
import { linesOf, potentialsByLine } from '../derivation/listing.js';
import { type Loop, loopsIn } from '../derivation/loops.js';
import { outline } from '../derivation/outline.js';
import {
  expressionsOf,
  type Induction,
  levelsOf,
  type Proof,
  type RuleApplication,
  type Typing,
} from '../derivation/replay.js';
import type { Report } from '../derivation/report.js';
import { showGoal, witnessLines } from '../derivation/witness-lines.js';
import { exactly } from '../derivation/wording.js';
import { CostMeter } from './measure-costs.js';
import type { ConditionData, Entry, JudgmentData, PageData, ProofData, Row, Source, Text } from './page-data.js';

/** Turns a report into the plain data of its page. */
export function pageDataOf(report: Report): PageData {
  return new PageBuilder(report).build();
}

class PageBuilder {
  private readonly texts = new Map<string, Text>();
  private readonly printed = new Map<Node, Text>();
  private readonly entries: Entry[] = [];
  private readonly contexts = new Map<Scope<unknown>, number>();
  private readonly rows: Row[] = [];
  private readonly meter: CostMeter;
  /** The proofs about code that an earlier one in the report is about. */
  private readonly repeating = new Set<Proof>();

  constructor(private readonly report: Report) {
    const functions = report.proofs.flatMap((proof) => (proof.kind === 'typing' ? proof.definitions : []));
    this.meter = new CostMeter(report.verdict.certificate, functions.length);
    const seen = new Set<string>();
    for (const proof of report.proofs.filter(({ kind }) => kind === 'typing')) {
      if (seen.has(proof.names[0])) this.repeating.add(proof);
      seen.add(proof.names[0]);
    }
  }

  build(): PageData {
    const { report, entries, rows } = this;
    const proofs = report.proofs.map((proof, index) => this.proof(proof, index));
    const sources = report.verdict.certificate.sources.map(({ module, text }, index): Source => {
      const own = report.proofsFrom(index).filter((proof) => !this.repeating.has(proof));
      const isShown = index === 0 || own.some(({ declaration }) => !declaration.derived);
      const potentials = Object.fromEntries(potentialsByLine(own, report.wording));
      return { module, lines: isShown ? linesOf(text) : [], potentials };
    });
    return { texts: [...this.texts.keys()], entries, sources, proofs, rows };
  }

  private text(text: string): Text {
    if (!this.texts.has(text)) this.texts.set(text, this.texts.size);
    return this.texts.get(text) as Text;
  }

  private node(node: Node): Text {
    if (!this.printed.has(node)) this.printed.set(node, this.text(exactly(node)));
    return this.printed.get(node) as Text;
  }

  /** The index of the last entry of `last`, after adding those that are new. `describe` may leave one out. */
  private chain<Held>(last: Scope<Held>, describe: (scope: Scope<Held>) => (string | undefined)[]): number {
    const missing: Scope<Held>[] = [];
    let start = last;
    for (; start.parent && !this.contexts.has(start); start = start.parent) missing.push(start);
    let index = this.contexts.get(start) ?? -1;
    for (const scope of missing.reverse()) {
      const [text, meaning] = describe(scope);
      if (text !== undefined) {
        const entry: Entry = meaning ? [index, this.text(text), this.text(meaning)] : [index, this.text(text)];
        index = this.entries.push(entry) - 1;
      }
      this.contexts.set(scope, index);
    }
    return index;
  }

  private context(context: Context): number {
    const { wording } = this.report;
    return this.chain(context, (entry) => {
      const origin = wording.variables.originOf(entry);
      const argument = wording.variables.argumentName(entry);
      return [wording.entry(entry), origin ? `${origin.role} ${origin.code}` : argument && `the argument ${argument}`];
    });
  }

  private generalised(locals: Locals): number {
    return this.chain(locals, ({ name = '', entry }) => {
      return entry?.typeParameters.length ? [`${showName(name)} : ${exactly(entry.type)}`] : [];
    });
  }

  private proof(proof: Proof, index: number): ProofData {
    const { declaration, names } = proof;
    const row = this.rows.length;
    if (proof.kind === 'typing') this.addTyping(proof, index);
    else this.addInduction(proof, index);
    return {
      title: names.map(showName).join(', ') + (declaration.sense ? ` (${declaration.sense})` : ''),
      row,
      source: declaration.derived ? undefined : declaration.source,
      statement: this.report.statementOf(proof),
      plots:
        proof.kind === 'typing'
          ? proof.definitions.map((definition) => this.meter.plot(definition, declaration.sense))
          : [],
      potentials: this.repeating.has(proof)
        ? Object.fromEntries(potentialsByLine([proof], this.report.wording))
        : undefined,
    };
  }

  private addInduction({ lemma, conditions }: Induction, proof: number): void {
    const { at } = lemma.proof;
    const label = this.text(showName(lemma.name) + showTheorem(lemma));
    const subject = lemma.on === undefined ? 'by cases' : `on ${exactly(lemma.variables[lemma.on])}`;
    this.rows.push({ rule: 'lemma', proof, level: 0, at, label, premises: [this.rows.length + 1] });
    const step: Row = { rule: 'Induction', proof, level: 1, at, label: this.text(subject), written: true };
    this.rows.push({ ...step, conditions: conditions.map((condition) => this.condition(condition)) });
  }

  private addTyping(typing: Typing, proof: number): void {
    const { definitions, applications } = typing;
    const first = this.rows.length + 1;
    const places = new Map(applications.map((application, i) => [application, first + i]));
    const levels = levelsOf(typing);
    const written = new Set(expressionsOf(typing));
    const loops = new Map(loopsIn(applications).flatMap(rolesIn));
    const claims = definitions.map((definition) => `${showName(definition.name)} : ${showSignature(definition)}`);
    const { sense } = typing.declaration;
    const label = this.text((sense ? `${sense} ` : '') + claims.join('  and  '));
    this.rows.push({ rule: 'val', proof, level: 0, at: applications[0].step.at, label, premises: [first] });
    for (const application of applications) {
      const { step, goal, premises, conditions } = application;
      this.rows.push({
        rule: step.rule,
        proof,
        level: (levels.get(application) ?? 0) + 1,
        at: step.at,
        label: this.text(outline(goal.expression)),
        written: written.has(application) || undefined,
        loop: loops.get(application),
        judgment: this.judgment(application),
        premises: orNothing(premises.map((premise) => places.get(premise) as number)),
        conditions: orNothing(conditions.map((condition) => this.condition(condition))),
      });
    }
  }

  private judgment(application: RuleApplication): JudgmentData {
    const { step, goal, judgment } = application;
    const { wording } = this.report;
    const kept = wording.reserve(application);
    return {
      gamma: this.context(goal.context),
      omega: this.context(judgment.context),
      generalised: this.generalised(goal.locals),
      input: this.node(goal.input),
      output: this.node(judgment.output),
      subject: this.node(judgment.subject),
      type: this.node(judgment.type),
      before: this.text(wording.before(application).text),
      after: this.text(wording.after(application).text),
      reserve: goal.reserve && kept && [this.node(goal.reserve), this.text(kept.text)],
      ghosts: orNothing(step.ghosts.map((ghost) => this.node(ghost))),
    };
  }

  private condition(condition: CheckedCondition): ConditionData {
    const lines = condition.witness.open ? undefined : witnessLines(condition);
    return {
      purpose: this.text(purposeOf(condition)),
      goal: this.text(showGoal(condition)),
      context: this.context(condition.context),
      witness: lines?.map(({ depth, fact, reason }) => [depth, this.node(fact), this.text(reason)]),
    };
  }
}

function rolesIn({ entry, round, repeats }: Loop): [RuleApplication, Row['loop']][] {
  return [[entry, 'entry'], [round, 'round'], ...repeats.map((call): [RuleApplication, 'repeat'] => [call, 'repeat'])];
}

/** JSON leaves out what is undefined. */
function orNothing<T>(items: T[]): T[] | undefined {
  return items.length > 0 ? items : undefined;
}
