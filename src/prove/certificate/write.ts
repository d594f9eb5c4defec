import { children } from '../../elaborate/children.js';
import { type Certificate, type Declaration, type Definition, FORMAT } from '../../kernel/certificate.js';
import type { Witness } from '../../kernel/logic/witness.js';
import { additionIn, type TableName } from '../../kernel/read/versions.js';
import type { Step } from '../../kernel/rules/judgment.js';
import type { Expression } from '../../kernel/terms/expression.js';
import type { Cases, Node } from '../../kernel/terms/node.js';
import { Rational } from '../../kernel/terms/rational.js';
import { ARRAY_LENGTH, STRING_LENGTH } from '../../kernel/terms/terms.js';
import { TRUE, ZERO } from '../../kernel/terms/types.js';

type Json = Record<string, unknown>;

/** The text of a certificate, one table entry to a line. Equal certificates give equal bytes. */
export function writeCertificate({ metric, sources, declarations }: Certificate): string {
  const writer = new TableWriter();
  // The statement goes first, since the reader lets a node name only what is declared when it is first needed.
  const statement = declarations.map((declaration) => writer.declaration(declaration));
  const withProofs = declarations.map((declaration, i) =>
    writer.line('statement', writer.addProofs(declaration, statement[i])),
  );
  const table = (key: string, lines: string[]): string => `"${key}": [\n${lines.join(',\n')}\n]`;
  const parts = [
    `"format": "${FORMAT}",\n"version": ${writer.version},\n"metric": ${JSON.stringify(metric)}`,
    table(
      'sources',
      sources.map(({ module, text }) => JSON.stringify({ module, text })),
    ),
    table('statement', withProofs),
    table('nodes', writer.nodes),
    table('expressions', [...writer.expressions.keys()]),
    table('steps', writer.steps),
  ];
  return `{\n${parts.join(',\n')}\n}\n`;
}

/** Visits the tree at `root` from the leaves up, without recursion. `write` is given the results for the children. */
function bottomUp<T>(root: T, below: (item: T) => readonly T[], write: (item: T, written: number[]) => number): number {
  const stack = [{ item: root, pending: below(root), written: [] as number[] }];
  for (;;) {
    const { item, pending, written } = stack[stack.length - 1];
    if (written.length < pending.length) {
      const next = pending[written.length];
      stack.push({ item: next, pending: below(next), written: [] });
      continue;
    }
    const index = write(item, written);
    stack.pop();
    if (stack.length === 0) return index;
    stack[stack.length - 1].written.push(index);
  }
}

function unlessEmpty<T>(items: readonly T[]): readonly T[] | undefined {
  return items.length === 0 ? undefined : items;
}

export class TableWriter {
  readonly nodes: string[] = [];
  readonly expressions = new Map<string, number>();
  readonly steps: string[] = [];
  /** The earliest version of the format that has all that was written. */
  version = 1;
  private readonly written: Node[] = [];
  private readonly nodeIndex = new Map<Node, number>();

  line(table: TableName, entry: Json): string {
    if (additionIn(table, entry, (index) => this.written[index])) this.version = 2;
    return JSON.stringify(entry);
  }

  private readonly node = (node: Node): number => {
    const known = this.nodeIndex.get(node);
    if (known !== undefined) return known;
    const isLength = node.symbol === STRING_LENGTH || node.symbol === ARRAY_LENGTH;
    const entry = {
      kind: isLength ? 'length' : node.kind,
      label: node.label || undefined,
      name: isLength ? undefined : node.symbol?.name,
      types: isLength ? undefined : unlessEmpty(node.types.map(this.node)),
      terms: unlessEmpty(node.terms.map(this.node)),
      numbers: unlessEmpty(node.numbers.map(String)),
    };
    this.nodeIndex.set(node, this.nodes.length);
    this.written.push(node);
    return this.nodes.push(this.line('nodes', entry)) - 1;
  };

  /** Any nest of lists and plain objects, with its nodes as indices and its numbers as text. */
  private readonly value = (value: unknown): unknown => {
    if (typeof value !== 'object' || value === null) return value;
    if (Array.isArray(value)) return value.filter((item) => item !== undefined).map(this.value);
    if (value instanceof Rational) return value.toString();
    if ('id' in value) return this.node(value as Node);
    return Object.fromEntries(Object.entries(value).map(([key, inner]) => [key, this.value(inner)]));
  };

  private cases(cases: Cases<unknown>): unknown {
    if ('leaf' in cases) return this.value(cases.leaf);
    return {
      scrutinee: this.node(cases.scrutinee),
      branches: cases.branches.map(({ variables, body }) => ({
        variables: this.value(variables),
        body: this.cases(body),
      })),
    };
  }

  /** A declaration without its proofs. */
  declaration(declaration: Declaration): Json & { members: Json[] } {
    const { kind, source, derived, restates, sense } = declaration;
    return {
      kind,
      source,
      derived: derived || undefined,
      restates: restates || undefined,
      sense: sense === 'upper' ? undefined : sense,
      members: this.members(declaration),
    };
  }

  private members(declaration: Declaration): Json[] {
    switch (declaration.kind) {
      case 'datatypes':
        // The reader needs every member's parameters before it can read any field.
        for (const { parameters } of declaration.datatypes) this.value(parameters);
        return declaration.datatypes.map(({ name, parameters, constructors }) => {
          return this.value({
            name,
            parameters,
            constructors: constructors.map(({ name, fields }) => ({ name, fields })),
          }) as Json;
        });
      case 'measures': {
        const heads = declaration.measures.map(({ name, typeParameters, parameters, result, decreasing, rank }) => {
          return this.value({ name, typeParameters, parameters, result, decreasing, rank }) as Json;
        });
        return declaration.measures.map(({ body }, i) => ({ ...heads[i], body: this.cases(body) }));
      }
      case 'lemmas':
        return declaration.lemmas.map(({ name, typeParameters, variables, fact, on, rank }) => {
          return this.value({ name, typeParameters, variables, fact, on, rank }) as Json;
        });
      case 'external':
      case 'assumption': {
        const { name, typeParameters, type, primitive } = declaration.foreign;
        return [this.value({ name, typeParameters, type, primitive }) as Json];
      }
      case 'definition':
        return [this.definition(declaration.definition)];
      case 'recursive':
        return declaration.definitions.map((definition) => this.definition(definition));
    }
  }

  private definition({ name, typeParameters, type, cost, fact, body, inferred }: Definition): Json {
    const stated = {
      name,
      typeParameters,
      type,
      cost: cost === ZERO ? undefined : cost,
      fact: fact === TRUE ? undefined : fact,
    };
    return { ...(this.value(stated) as Json), body: this.expression(body), inferred: inferred || undefined };
  }

  /** Equal expressions get the same index. */
  expression(root: Expression): number {
    return bottomUp(root, children, (expression, inner) => {
      const text = this.line('expressions', { kind: expression.kind, ...fieldsOf(expression, inner) });
      if (!this.expressions.has(text)) this.expressions.set(text, this.expressions.size);
      return this.expressions.get(text) as number;
    });
  }

  addProofs(declaration: Declaration, entry: Json & { members: Json[] }): Json {
    if ('proof' in declaration) return { ...entry, proof: this.derivation(declaration.proof) };
    if (declaration.kind !== 'lemmas') return entry;
    const members = declaration.lemmas.map(({ proof }, i) => ({ ...entry.members[i], proof: this.derivation(proof) }));
    return { ...entry, members };
  }

  private derivation(root: Step): number {
    const witness = ({ open, lines }: Witness): unknown => (open ? { open: this.value(lines) } : this.value(lines));
    return bottomUp(
      root,
      (step) => step.premises,
      (step, premises) => {
        const entry = {
          rule: step.rule,
          premises: unlessEmpty(premises),
          name: step.name,
          ghost: step.ghost,
          signature: step.signature,
          type: this.value(step.type),
          types: this.value(step.types && unlessEmpty(step.types)),
          term: this.value(step.term),
          cuts: this.value(step.cuts),
          terms: this.value(step.terms),
          variables: this.value(step.variables && unlessEmpty(step.variables)),
          values: this.value(step.values && unlessEmpty(step.values)),
          schemes: this.value(step.schemes?.map(({ typeParameters, type }) => ({ typeParameters, type }))),
          cases: step.cases && this.cases(step.cases),
          ghosts: this.value(unlessEmpty(step.ghosts)),
          witnesses: unlessEmpty(step.witnesses.map(witness)),
          at: step.at,
        };
        return this.steps.push(this.line('steps', entry)) - 1;
      },
    );
  }
}

/** `inner` has the indices of the expression's children. */
function fieldsOf(e: Expression, inner: number[]): Json {
  switch (e.kind) {
    case 'variable':
      return { name: e.name };
    case 'integer':
      return { value: `${e.value}` };
    case 'boolean':
      return { value: e.value };
    case 'opaque':
      return { base: e.base, text: e.text };
    case 'tuple':
      return { parts: inner };
    case 'project':
      return { index: e.index, tuple: inner[0] };
    case 'construct':
      return { tag: e.tag.name, parts: inner };
    case 'operate':
      return { operator: e.operator, parts: inner };
    case 'tick':
      return { amount: `${e.amount}`, body: inner[0] };
    case 'let':
      return { name: e.name, bound: inner[0], body: inner[1] };
    case 'fix':
      return { bindings: e.bindings.map(({ name }, i) => ({ name, bound: inner[i] })), body: inner.at(-1) };
    case 'if':
      return { condition: inner[0], whenTrue: inner[1], whenFalse: inner[2] };
    case 'match':
      return {
        scrutinee: inner[0],
        branches: e.branches.map(({ tag, names }, i) => ({ tag: tag.name, names, body: inner[i + 1] })),
      };
    case 'fun':
      return { name: e.name, body: inner[0] };
    case 'apply':
      return { callee: inner[0], argument: inner[1] };
    case 'try':
      return { attempt: inner[0], name: e.name, returned: inner[1], caught: e.caught, handler: inner[2] };
    case 'fail':
      return { message: e.message };
  }
}
