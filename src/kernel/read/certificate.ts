import { type Certificate, type Declaration, type Definition, FORMAT, type Foreign } from '../certificate.js';
import { check, Refusal } from '../refusal.js';
import { SENSES } from '../rules/senses.js';
import type { Expression } from '../terms/expression.js';
import type { Datatype, Measure } from '../terms/node.js';
import { checkValueTypes, erase, REAL, TRUE, ZERO } from '../terms/types.js';
import { expect, flag, items, list, Malformed, natural, parseJson, record, type Table, text } from './json.js';
import { Names, NodeReader, name, tagName, typeName, valueName } from './nodes.js';
import { expressionTable, StepReader } from './proofs.js';
import { additionIn, type Entry, LATEST_VERSION, TABLES } from './versions.js';

/** Reads a certificate's text. That checks its shape, its names and its sorts; `Replay` checks the rest. */
export function readCertificate(json: string): Certificate {
  return readParsed(parseJson(json));
}

export function readParsed(json: unknown): Certificate {
  const value = json as Record<string, unknown> | null;
  if (value?.format !== FORMAT) throw new Refusal('the file is not an amor certificate', 'unreadable');
  if (natural(value.version) > LATEST_VERSION) {
    const reason = `its format is version ${value.version}, and this verifier reads up to ${LATEST_VERSION}: upgrade amor`;
    throw new Refusal(reason, 'unreadable');
  }
  expect(value.version !== 0, 'a format version from 1 on');
  const root = record(value, ['format', 'version', 'metric', 'sources', ...TABLES]);
  const sources = list(root.sources, (source) => {
    const entry = record(source, ['module', 'text']);
    return { module: entry.module === '' ? '' : name(entry.module), text: text(entry.text) };
  });
  expect(Array.isArray(root.statement), 'a statement');
  const reader = new DeclarationReader(root);
  const declarations = list(root.statement, (entry) => reader.read(entry)).map((withProofs) => withProofs());
  reader.checkAllRead();
  if (root.version === 1) checkFormat1(root, reader.nodes);
  expect(
    declarations.every(({ source }) => source < sources.length),
    'each declaration to name one of the sources',
    root.statement,
  );
  return { metric: name(root.metric), sources, declarations };
}

function checkFormat1(root: Record<string, unknown>, nodes: NodeReader): void {
  for (const table of TABLES) {
    for (const entry of (root[table] ?? []) as Entry[]) {
      const addition = additionIn(table, entry, (index) => nodes.table.get(index));
      if (addition) throw new Malformed(`its format is version 1, but ${addition} needs version 2`, entry);
    }
  }
}

export class DeclarationReader {
  readonly nodes: NodeReader;
  private readonly expressions: Table<Expression>;
  private readonly steps: StepReader;
  private readonly lemmas = new Names<unknown>('lemma');

  constructor(root: Record<string, unknown>) {
    this.nodes = new NodeReader(root.nodes);
    this.expressions = expressionTable(root.expressions, this.nodes);
    this.steps = new StepReader(root.steps, this.nodes);
  }

  /** Reads what a declaration states now, and its proofs once the whole statement has been read. */
  read(value: unknown): () => Declaration {
    const kind = (value as Declaration | null)?.kind;
    const hasProof = !['external', 'assumption', 'datatypes', 'measures', 'lemmas'].includes(kind as string);
    const more = hasProof ? ['proof', 'restates', 'sense'] : kind === 'assumption' ? ['sense'] : [];
    const entry = record(value, ['kind', 'source', 'derived', 'members', ...more]);
    const sense = SENSES.find((each) => each === entry.sense && each !== 'upper');
    expect(sense === entry.sense, 'the sense lower, exact or expected');
    const common = {
      source: natural(entry.source),
      derived: flag(entry.derived),
      restates: flag(entry.restates),
      sense,
    };
    const members = items(entry.members);
    const isForeign = kind === 'external' || kind === 'assumption';
    const isSingle = isForeign || kind === 'definition';
    expect(isSingle ? members.length === 1 : members.length > 0, 'the members of a declaration');
    if (isForeign) {
      const foreign = this.readForeign(members[0]);
      return () => ({ ...common, kind, foreign });
    }
    if (kind === 'datatypes') {
      const datatypes = this.readDatatypes(members);
      return () => ({ ...common, kind, datatypes });
    }
    if (kind === 'measures') {
      const measures = this.readMeasures(members);
      return () => ({ ...common, kind, measures });
    }
    if (kind === 'lemmas') return this.readLemmas(members, common);
    expect(kind === 'definition' || kind === 'recursive', 'a kind of declaration', value);
    const definitions = members.map((member) => this.readDefinition(member, kind === 'recursive'));
    return () => {
      const proof = this.steps.take(entry.proof);
      return kind === 'recursive'
        ? { ...common, kind, definitions, proof }
        : { ...common, kind, definition: definitions[0], proof };
    };
  }

  checkAllRead(): void {
    this.steps.checkAllUsed();
    for (const table of [this.nodes.table, this.expressions]) if (table.size > 0) table.get(table.size - 1);
  }

  /** The constructors are declared last, so that no field's type can mention one of the group's. */
  private readDatatypes(members: unknown[]): Datatype[] {
    const entries = members.map((member) => record(member, ['name', 'parameters', 'constructors']));
    const group = entries.map((entry): Datatype => {
      return { name: typeName(entry.name), parameters: this.nodes.types(entry.parameters), constructors: [] };
    });
    for (const datatype of group) this.nodes.datatypes.add(datatype);
    for (const [i, datatype] of group.entries()) {
      datatype.constructors = list(entries[i].constructors, (value) => {
        const entry = record(value, ['name', 'fields']);
        return { name: tagName(entry.name), datatype, fields: this.nodes.types(entry.fields) };
      });
    }
    for (const tag of group.flatMap(({ constructors }) => constructors)) this.nodes.tags.add(tag);
    return group;
  }

  private readMeasures(members: unknown[]): Measure[] {
    const keys = ['name', 'typeParameters', 'parameters', 'result', 'decreasing', 'rank', 'body'];
    const entries = members.map((member) => record(member, keys));
    const group = entries.map((entry): Measure => {
      const result = erase(this.nodes.type(entry.result));
      if (result !== REAL) checkValueTypes([result]);
      return {
        name: valueName(entry.name),
        typeParameters: this.nodes.types(entry.typeParameters),
        parameters: this.nodes.variables(entry.parameters),
        result,
        decreasing: natural(entry.decreasing),
        rank: entry.rank === undefined ? undefined : this.nodes.term(entry.rank),
        body: { leaf: ZERO },
      };
    });
    for (const measure of group) this.nodes.measures.add(measure);
    for (const [i, measure] of group.entries()) measure.body = this.nodes.cases(entries[i].body, this.nodes.term);
    return group;
  }

  private readLemmas(members: unknown[], common: Pick<Declaration, 'source' | 'derived'>): () => Declaration {
    const stated = members.map((member) => {
      const entry = record(member, ['name', 'typeParameters', 'variables', 'fact', 'on', 'rank', 'proof']);
      return this.lemmas.add({
        name: name(entry.name),
        typeParameters: this.nodes.types(entry.typeParameters),
        variables: this.nodes.variables(entry.variables),
        fact: this.nodes.term(entry.fact),
        on: entry.on === undefined ? undefined : natural(entry.on),
        rank: entry.rank === undefined ? undefined : this.nodes.term(entry.rank),
        proof: () => this.steps.take(entry.proof),
      });
    });
    return () => {
      const lemmas = stated.map((lemma) => ({ ...lemma, proof: lemma.proof() }));
      return { ...common, kind: 'lemmas', lemmas };
    };
  }

  private readForeign(value: unknown): Foreign {
    const entry = record(value, ['name', 'typeParameters', 'type', 'primitive']);
    check(entry.name !== '_', 'a definition needs a name');
    return {
      name: valueName(entry.name),
      typeParameters: this.nodes.types(entry.typeParameters),
      type: this.nodes.type(entry.type),
      primitive: text(entry.primitive),
    };
  }

  private readDefinition(value: unknown, recursive: boolean): Definition {
    const keys = ['name', 'typeParameters', 'type', 'body', 'inferred'];
    const entry = record(value, recursive ? keys : [...keys, 'cost', 'fact']);
    check(entry.name !== '_', 'a definition needs a name');
    const type = this.nodes.type(entry.type);
    return {
      name: valueName(entry.name),
      typeParameters: this.nodes.types(entry.typeParameters),
      type,
      body: this.expressions.get(entry.body),
      cost: entry.cost === undefined ? ZERO : this.nodes.term(entry.cost),
      fact: entry.fact === undefined ? TRUE : this.nodes.term(entry.fact, [erase(type)]),
      inferred: flag(entry.inferred),
    };
  }
}
