import type { Declaration, Lemma } from '../../kernel/certificate.js';
import type { Statement } from '../../kernel/logic/induction.js';
import { check } from '../../kernel/refusal.js';
import type { Step } from '../../kernel/rules/judgment.js';
import { type Context, lastFact } from '../../kernel/terms/context.js';
import type { Constructor, Datatype, Measure } from '../../kernel/terms/node.js';
import type { ProofState } from '../proof-state.js';
import { Entry, linesIn, move, type Notes, type Proved, type Symbols, writeEntry } from './entries.js';
import { Fingerprints } from './fingerprints.js';

/** Where a declaration stands in the program. */
export interface Place {
  line: number;
  context?: Context;
}

/**
 * Takes proofs out of the entries of a cache, and puts new ones in. A lemma that the prover derived has an entry of
 * its own, so a proof does not depend on the one that first cited it.
 */
export class Shelf {
  readonly fingerprints = new Fingerprints();
  /** The entries that this run has taken or made. */
  readonly used = new Map<string, string>();
  private readonly symbols = {
    datatypes: new Map<string, Datatype>(),
    tags: new Map<string, Constructor>(),
    measures: new Map<string, Measure>(),
  } satisfies Symbols;
  private readonly lemmas = new Map<string, { lemma: Lemma; declaration: Proved }>();
  private readonly proofsRead = new WeakSet<Step>();
  private scanned = 0;
  private written = 0;

  constructor(
    private readonly state: ProofState,
    private readonly entries: ReadonlyMap<string, string>,
  ) {
    // A proof may name a datatype that is declared after it.
    for (const each of state.program.declarations)
      for (const datatype of each.kind === 'datatypes' ? each.datatypes : []) {
        this.symbols.datatypes.set(datatype.name, datatype);
        for (const tag of datatype.constructors) this.symbols.tags.set(tag.name, tag);
      }
  }

  datatype(name: string): Datatype {
    const datatype = this.symbols.datatypes.get(name);
    check(datatype, 'there is no such datatype now');
    return datatype;
  }

  /** A fingerprint of the measures and lemmas that the source has stated so far, which any inference may draw on. */
  get theory(): number {
    this.catchUp();
    return this.written;
  }

  private catchUp(): void {
    const { declarations } = this.state.certificate;
    for (; this.scanned < declarations.length; this.scanned++) this.note(declarations[this.scanned]);
    this.scanned = declarations.length;
  }

  private note(declaration: Declaration): void {
    const measures = declaration.kind === 'measures' ? declaration.measures : [];
    const lemmas = declaration.kind === 'lemmas' ? declaration.lemmas : [];
    for (const measure of measures) this.symbols.measures.set(measure.name, measure);
    for (const lemma of lemmas) this.lemmas.set(lemma.name, { lemma, declaration: declaration as Proved });
    if (!declaration.derived && measures.length + lemmas.length > 0)
      this.written = this.fingerprints.of([this.written, measures, lemmas.map((lemma) => this.stampOf(lemma))]);
  }

  stampOf({ typeParameters, variables, fact }: Statement): number {
    return this.fingerprints.of([typeParameters, variables, fact]);
  }

  /** What `use` makes of the entry for `key`. It is nothing if there is none, or if it is unfit in any way. */
  async take<T>(key: string, use: (entry: Entry) => T | Promise<T>): Promise<T | undefined> {
    const text = this.entries.get(key);
    try {
      const result = text === undefined ? undefined : await use(new Entry(text));
      if (result !== undefined) this.used.set(key, text as string);
      return result;
    } catch {
      return undefined;
    }
  }

  read(entry: Entry): Proved[] {
    this.catchUp();
    const declarations = entry.declarations(this.symbols);
    for (const each of declarations) if ('proof' in each) this.proofsRead.add(each.proof);
    return declarations;
  }

  /** Whether the kernel's reader has made this derivation, and the signatures that it was taken with. */
  hasRead(proof: Step): boolean {
    return this.proofsRead.has(proof);
  }

  /** What the kernel's reader makes of `declaration`, once that is written down without its code. */
  readBack(declaration: Proved): Proved {
    return this.read(new Entry(writeEntry([declaration], { origins: [], cites: [] })))[0];
  }

  /** Fits the `declarations` of `entry` to their `places`, and declares the derived lemmas that they cite. */
  fit({ notes }: Entry, declarations: readonly Proved[], places: readonly Place[]): void {
    for (const [i, declaration] of declarations.entries()) {
      const { line, context } = places[i];
      move(declaration, notes.origins[i], { line, context: context?.size ?? 0 }, (position) =>
        this.positionOf(notes.facts?.[position], context),
      );
    }
    for (const [name, stamp] of notes.cites) {
      this.catchUp();
      if (!this.lemmas.has(name)) this.declareDerived(keyOfDerived(name, stamp));
      const cited = this.lemmas.get(name);
      check(cited && this.stampOf(cited.lemma) === stamp, 'it cites a lemma that is not there now');
    }
  }

  private positionOf(stamp: number | undefined, context: Context | undefined): number {
    let scope = context;
    while (scope && !(lastFact(scope) && this.fingerprints.of(lastFact(scope)) === stamp)) scope = scope.parent;
    check(scope, 'it cites a fact that is not there now');
    return scope.size;
  }

  private declareDerived(key: string): void {
    const text = this.entries.get(key);
    // An entry is taken only once, so entries that cite each other do not go on for ever.
    check(text !== undefined && !this.used.has(key), 'it cites a lemma that has no entry');
    this.used.set(key, text);
    const entry = new Entry(text);
    const [declaration] = this.read(entry);
    check(declaration.kind === 'lemmas', 'the entry of a lemma holds something else');
    this.fit(entry, [declaration], [{ line: 1 }]);
    this.state.addDerived(declaration.lemmas);
    this.catchUp();
  }

  /** Makes the entry for `key`, and one for each derived lemma that it needs. */
  put(key: string, declarations: readonly Proved[], places: readonly Place[], more: Partial<Notes> = {}): void {
    this.catchUp();
    const own = declarations.flatMap((each) => (each.kind === 'lemmas' ? each.lemmas.map(({ name }) => name) : []));
    const cites = new Map<string, number>();
    const facts: Notes['facts'] = {};
    for (const [i, { context }] of places.entries()) {
      for (const [by, cited] of linesIn(declarations[i])) {
        if (by === 'fact' && context && cited <= context.size)
          facts[cited] = this.fingerprints.of(lastFact(context.at(cited)));
        const known = by === 'lemma' && !cites.has(cited) && !own.includes(cited) && this.lemmas.get(cited);
        if (!known) continue;
        cites.set(known.lemma.name, this.stampOf(known.lemma));
        const itsKey = keyOfDerived(known.lemma.name, this.stampOf(known.lemma));
        if (this.state.knowledge.store.derived.has(known.lemma.name) && !this.used.has(itsKey))
          this.put(itsKey, [known.declaration], [{ line: 1 }]);
      }
    }
    const origins = places.map(({ line, context }) => ({ line, context: context?.size ?? 0 }));
    this.used.set(key, writeEntry(declarations, { origins, cites: [...cites], facts, ...more }));
  }
}

function keyOfDerived(name: string, stamp: number): string {
  return `${name}:${stamp}`;
}
