import { subexpressions } from '../elaborate/children.js';
import type { Definition, Program } from '../elaborate/core.js';
import type { Certificate, Declaration, Lemma } from '../kernel/certificate.js';
import type { Theorem } from '../kernel/logic/theory.js';
import type { Context } from '../kernel/terms/context.js';
import { namesBoundBy } from '../kernel/terms/expression.js';
import type { Measure, Term } from '../kernel/terms/node.js';
import { ARRAY_LENGTH, STRING_LENGTH } from '../kernel/terms/terms.js';
import type { Environment, Member } from '../search/derive/environment.js';
import { Knowledge } from '../search/lemmas/knowledge.js';
import type { Settled } from '../search/settle.js';
import { resolveAliases } from '../search/signatures.js';
import { hasArrays } from '../search/terms/array-lengths.js';
import type { Concerned } from '../search/terms/concerned.js';
import { exactUses } from '../search/terms/exact-types.js';
import { concernedWithLengths } from '../search/terms/string-lengths.js';
import type { Span } from '../syntax/diagnostic.js';
import { type Group, isInferred } from './claims.js';
import { Signatures } from './signatures.js';

type Contents<D> = D extends unknown ? Omit<D, 'source' | 'derived'> : never;

/** The certificate as far as it has got, and what the search may draw from it. */
export class ProofState {
  readonly knowledge: Knowledge;
  readonly environment: Environment;
  readonly signatures = new Signatures();
  private readonly declarations: Declaration[] = [];
  private readonly derived = new Set<string>();
  readonly exact: ReturnType<typeof exactUses>;
  private readonly measuring: Concerned;
  private readonly measures: Measure[] = [];

  constructor(
    readonly program: Program,
    workLimit?: number,
    givesBack = false,
  ) {
    this.knowledge = new Knowledge(workLimit);
    const { theory, store } = this.knowledge;
    this.exact = exactUses(program);
    this.measuring = concernedWithLengths(program.declarations);
    const knowsLengths = !this.measuring.isEmpty;
    if (knowsLengths) this.measures.push(STRING_LENGTH);
    if (hasArrays(program.declarations)) this.measures.push(ARRAY_LENGTH);
    this.environment = {
      theory,
      sense: 'upper',
      givesBack,
      measures: this.measures,
      knowsLengths,
      citations: new Map(),
      holds: (context: Context, goal: Term): boolean => store.search.find({ context, goal }, 'quick') !== undefined,
      lemmas: (): Iterable<Theorem> => {
        for (const measure of this.measures) store.lowerBound(measure);
        return theory.lemmas.values();
      },
    };
  }

  /** In the sense that is being proved, and without the lengths of strings, unless they concern `group`. */
  environmentFor(group: readonly Definition[]): Environment {
    const { measures } = this;
    const environment = { ...this.environment, sense: this.signatures.sense };
    if (!environment.knowsLengths || this.measuring.includes(group)) return environment;
    return {
      ...environment,
      knowsLengths: false,
      get measures(): Measure[] {
        return measures.filter((each) => each !== STRING_LENGTH);
      },
    };
  }

  /** Adds lemmas that the prover found it needed, unless a cache has given them already. */
  addDerived(lemmas: Lemma[]): void {
    if (this.derived.has(lemmas[0].name)) return;
    this.derived.add(lemmas[0].name);
    this.declarations.push({ kind: 'lemmas', lemmas, source: 0, derived: true });
  }

  /** Adds a declaration, after the lemmas that the prover found it needed. Without `at`, it is the prover's own too. */
  add(contents: Contents<Declaration>, at?: Span): void {
    for (const lemmas of this.knowledge.takeDerived()) this.addDerived(lemmas);
    if (contents.kind === 'datatypes') this.knowledge.addDatatypes(contents.datatypes);
    if (contents.kind === 'measures') {
      this.knowledge.addMeasures(contents.measures);
      this.measures.push(...contents.measures);
    }
    const source = Math.max(
      0,
      this.program.sources.findIndex(({ file }) => file === at?.file),
    );
    this.declarations.push({ source, derived: !at, ...contents });
  }

  /**
   * Adds the derivation of a group as the program has it, and gives the names by which a body takes these signatures.
   * The members may have aliases in their bodies. If the group has signatures already, these are further ones.
   */
  define({ definitions, recursive }: Group, members: Member[], { proof, value }: Settled): string[] {
    const { signatures } = this;
    const restates = signatures.isDeclared(definitions[0].name);
    const sense = signatures.sense === 'upper' ? undefined : signatures.sense;
    const stated = definitions.map((definition, i) => {
      const { body } = members[i];
      if (signatures.hasAliases) {
        const own = new Set([
          ...subexpressions(body).flatMap(namesBoundBy),
          ...(recursive ? members.map(({ name }) => name) : []),
        ]);
        resolveAliases(body, recursive ? proof.premises[i] : proof, (name) =>
          own.has(name) ? undefined : signatures.standIn(name),
        );
      }
      return { inferred: isInferred(definition), ...members[i], body: definition.body };
    });
    const [{ at }] = definitions;
    const root = proof.schemes ? { ...proof, schemes: undefined } : proof;
    if (recursive) this.add({ kind: 'recursive', restates, sense, definitions: stated, proof: root }, at);
    else this.add({ kind: 'definition', restates, sense, definition: stated[0], proof }, at);
    return signatures.add(members, value);
  }

  /** Runs `task`, and unless it gives something, takes back the signatures that it has added. Its lemmas stay. */
  tentatively<T>(task: () => T | undefined): T | undefined {
    const { length } = this.declarations;
    const forget = this.signatures.checkpoint();
    let result: T | undefined;
    try {
      result = task();
      return result;
    } finally {
      if (result === undefined) {
        forget();
        this.declarations.push(...this.declarations.splice(length).filter((each) => !('proof' in each)));
      }
    }
  }

  get certificate(): Certificate {
    return { metric: this.program.metric, sources: this.program.sources, declarations: this.declarations };
  }

  textAt({ file, line, column, endLine, endColumn }: Span): string {
    const lines = this.linesOf(file)
      .slice(line - 1, endLine)
      .map((text) => [...text]);
    lines.at(-1)?.splice(endColumn - 1);
    lines[0]?.splice(0, column - 1);
    return lines.map((characters) => characters.join('')).join('\n');
  }

  private readonly lines = new Map<string, string[]>();

  private linesOf(file: string): string[] {
    const lines =
      this.lines.get(file) ?? this.program.sources.find((source) => source.file === file)?.text.split('\n') ?? [];
    this.lines.set(file, lines);
    return lines;
  }
}
