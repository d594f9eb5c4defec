import type { Declaration, Definition } from '../../kernel/certificate.js';
import type { Line } from '../../kernel/logic/witness.js';
import { DeclarationReader } from '../../kernel/read/certificate.js';
import { natural } from '../../kernel/read/json.js';
import type { Names } from '../../kernel/read/nodes.js';
import { check } from '../../kernel/refusal.js';
import type { Step } from '../../kernel/rules/judgment.js';
import type { Expression } from '../../kernel/terms/expression.js';
import type { Constructor, Datatype, Measure } from '../../kernel/terms/node.js';
import { TableWriter } from '../certificate/write.js';

/** An entry of a cache is a few declarations in the format of certificates, with tables of their own and no code. */

/** Where a declaration stood when it was proved. Its positions and the numbers of its facts count from there. */
export interface Origin {
  line: number;
  /** How many entries its context began with. */
  context: number;
}

/** What an entry says beside its declarations. Like them, it may be false. */
export interface Notes {
  origins: Origin[];
  /** The lemmas that its witnesses cite, each with the fingerprint of its statement. */
  cites: [name: string, fingerprint: number][];
  /** The fingerprint of each fact of a top-level value that they cite, by its position. */
  facts?: Record<number, number>;
  /** The datatypes whose measures inference derived meanwhile, which settles their names. */
  families?: [datatype: string, isAmortized: boolean][];
  /** The derived measures that it declared. */
  measures?: string[];
  /** A fingerprint of the code that it restates, and of the signatures that this could draw on. */
  restated?: number;
}

/** What the names in an entry stand for now. */
export interface Symbols {
  datatypes: ReadonlyMap<string, Datatype>;
  tags: ReadonlyMap<string, Constructor>;
  measures: ReadonlyMap<string, Measure>;
}

/** A declaration that has a derivation, or several. */
export type Proved = Declaration & { kind: 'definition' | 'recursive' | 'lemmas' };

export function isProved(declaration: Declaration): declaration is Proved {
  return 'proof' in declaration || declaration.kind === 'lemmas';
}

const TABLE_OF = new Map<unknown, keyof Symbols>([
  ['data', 'datatypes'],
  ['construct', 'tags'],
  ['field', 'tags'],
  ['measure', 'measures'],
]);

export function withCode(declaration: Proved, bodyOf: (member: number) => Expression): Proved {
  const changed = (definition: Definition, i: number): Definition => ({ ...definition, body: bodyOf(i) });
  if (declaration.kind === 'lemmas') return declaration;
  if (declaration.kind === 'definition') return { ...declaration, definition: changed(declaration.definition, 0) };
  return { ...declaration, definitions: declaration.definitions.map(changed) };
}

const withoutCode = (declaration: Proved): Proved => withCode(declaration, () => ({ kind: 'tuple', parts: [] }));

/** One line of JSON. */
export function writeEntry(declarations: readonly Proved[], notes: Notes): string {
  const writer = new TableWriter();
  const statement = declarations.map(withoutCode).map((each) => writer.addProofs(each, writer.declaration(each)));
  const tables = { nodes: writer.nodes, expressions: [...writer.expressions.keys()], steps: writer.steps };
  const written = Object.entries(tables).map(([name, lines]) => `"${name}":[${lines.join(',')}]`);
  return `{"notes":${JSON.stringify(notes)},"statement":${JSON.stringify(statement)},${written.join(',')}}`;
}

/** Throws if the text is not an entry, or speaks of what the program no longer has. */
export class Entry {
  readonly notes: Notes;
  private readonly root: Record<'statement' | 'nodes', Record<string, unknown>[]> & { notes: Notes };

  constructor(text: string) {
    this.root = JSON.parse(text);
    this.notes = this.root.notes;
  }

  declarations(symbols: Symbols): Proved[] {
    const reader = new DeclarationReader(this.root);
    const given = new Set<unknown>();
    for (const { kind, name } of this.root.nodes) {
      const table = TABLE_OF.get(kind);
      const symbol = table && symbols[table].get(name as string);
      if (symbol && given.size < given.add(symbol).size) (reader.nodes[table] as Names<unknown>).add(symbol);
    }
    return this.root.statement.map((entry) => {
      const declaration = reader.read(entry)();
      check(isProved(declaration), 'an entry holds only proofs');
      return declaration;
    });
  }
}

export function stepsIn(declaration: Proved): Step[] {
  const steps = declaration.kind === 'lemmas' ? declaration.lemmas.map(({ proof }) => proof) : [declaration.proof];
  for (const step of steps) for (const premise of step.premises) steps.push(premise);
  return steps;
}

export function linesIn(declaration: Proved): Line[] {
  return stepsIn(declaration).flatMap(({ witnesses }) => witnesses.flatMap(({ lines }) => lines));
}

/** Moves a proof that has just been read to where its code now stands. `globalAt` finds a top-level fact again. */
export function move(declaration: Proved, from: Origin, to: Origin, globalAt: (position: number) => number): void {
  const [down, outer] = [to.line - natural(from.line), natural(from.context)];
  const moved = (line: number): number => Math.max(1, line + down);
  for (const step of stepsIn(declaration)) {
    const { at, witnesses } = step;
    if (down !== 0) step.at = [moved(at[0]), at[1], moved(at[2]), at[3]];
    for (const { open, lines } of witnesses) {
      check(!open, 'an entry holds only whole proofs');
      for (const line of lines) {
        if (line[0] === 'fact') line[1] = line[1] > outer ? line[1] - outer + to.context : globalAt(line[1]);
      }
    }
  }
}
