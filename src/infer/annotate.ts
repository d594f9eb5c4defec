import { contains, mentions } from '../arith/algebra/subterms.js';
import { leavesOf, measuresBelow } from '../arith/conditions/measures.js';
import { type Definition, HOLE, type Program } from '../elaborate/core.js';
import { surfaceType, withMarksShown } from '../elaborate/state/surface.js';
import { showMeasures, showSignature, showTheorem, showVal } from '../kernel/print/statement.js';
import { type PrintOptions, show } from '../kernel/print/terms.js';
import type { Sense } from '../kernel/rules/senses.js';
import type { Cases, Datatype, Measure, Node, Term, Type } from '../kernel/terms/node.js';
import { open, substitute } from '../kernel/terms/substitution.js';
import { tuple, variable } from '../kernel/terms/terms.js';
import { arrowParts } from '../kernel/terms/types.js';
import type { Member } from '../search/derive/environment.js';
import { hasCosts } from '../search/terms/arrow-types.js';
import type { Span } from '../syntax/diagnostic.js';
import { showPath } from '../syntax/names.js';
import { isBefore } from '../syntax/positions.js';
import { hidesCode } from './callees/interfaces.js';
import { moduleOf } from './code/names.js';
import { READABLE } from './print.js';
import type { NamedTheorem } from './sizes/comparison-lemmas.js';
import type { DerivedGroup } from './sizes/derived-measures.js';
import type { MeasurePool } from './sizes/measure-pool.js';

/** A change to the source that puts an inferred signature, or a measure that one needs, in place. */
export interface Annotation {
  /** The definition that it is for. */
  name: string;
  /** That of the signature, unless it is an upper bound. */
  sense?: Sense;
  /** What `text` replaces; empty for an insertion. */
  at: Span;
  text: string;
}

/** Text that is to be read again must be whole, however long it is. */
function unabridged(): PrintOptions {
  return { ...READABLE, budget: { left: 1_000_000 } };
}

/** A pattern for `field` with `_` for what `leaf` does not use, and `leaf` in the names of that pattern. */
function patternFor(field: Term, leaf: Term): [pattern: Term, leaf: Term] {
  if (!mentions(leaf, (v) => v === field)) return [variable('_', field.sort), leaf];
  if (field.sort.kind !== 'product') return [field, leaf];
  const parts = field.sort.types.map((sort, i) => variable(`${field.label}_${i + 1}`, sort));
  const [patterns, renamed] = patternsFor(parts, substitute(leaf, [field], [tuple(parts)]));
  return [tuple(patterns), renamed];
}

function patternsFor(fields: readonly Term[], leaf: Term): [patterns: Term[], leaf: Term] {
  const patterns: Term[] = [];
  let renamed = leaf;
  for (const field of fields) [patterns[patterns.length], renamed] = patternFor(field, renamed);
  return [patterns, renamed];
}

function withPatterns(symbol: Measure): Measure {
  const { body } = symbol;
  if ('leaf' in body) return symbol;
  const branches = body.branches.map((branch): { variables: Term[]; body: Cases<Term> } => {
    const [variables, leaf] = patternsFor(branch.variables, leavesOf(branch.body)[0]);
    return { variables, body: { leaf } };
  });
  return { ...symbol, body: { ...body, branches } };
}

function showLemma(lemma: NamedTheorem): string {
  return `lemma ${lemma.name}${showTheorem(lemma, unabridged())}`;
}

function showGroup({ group, lemmas }: DerivedGroup): string {
  return [showMeasures(group.map(withPatterns), unabridged()), ...lemmas.map(showLemma)]
    .join('\n')
    .replaceAll('-> real)', '-> cost)');
}

/** Inside a module, its own names and those of the modules around it have no prefix. */
export function within(module: string, text: string): string {
  if (module === '') return text;
  const own = new RegExp(`(?<![\\w'.])${module.replaceAll('.', '\\.')}`, 'g');
  return within(moduleOf(module.slice(0, -1)), text.replace(own, ''));
}

/** The terms in the holes of `written`, in the order of the source, if that is all in which `solved` differs from it. */
function fillings(written: Type, solved: Type): Term[] | undefined {
  if (written === solved) return [];
  if (written.kind !== solved.kind || written.types[0] !== solved.types[0] || written.terms[0] !== solved.terms[0])
    return undefined;
  const [x, y] = written.label
    .split(' ')
    .map((name, i) => variable(/^[a-z]/.test(name) ? name : '%unnamed', written.types[i]));
  const later =
    written.kind === 'forall' || written.kind === 'arrow'
      ? fillings(open(written.types[1], [x]), open(solved.types[1], [x]))
      : undefined;
  if (!later || written.kind === 'forall') return later;
  const [before, after] = [arrowParts(written), arrowParts(solved)];
  const pairs = [
    [before.need, open(after.need, [x]), after.need],
    [before.left, open(after.left, [x, y]), after.left],
  ];
  const own = pairs.filter(([term]) => term.label === HOLE).map(([, filled]) => filled);
  const isKept =
    before.ensures === after.ensures && pairs.every(([term, , now]) => term.label === HOLE || term === now);
  return isKept && !own.some((term) => mentions(term, ({ label }) => label === '%unnamed'))
    ? [...own, ...later]
    : undefined;
}

function startOf(span: Span): Span {
  return { ...span, endLine: span.line, endColumn: span.column };
}

function indented(text: string, { column }: Span): string {
  return text.replace(/\n(?!\n)/g, `\n${' '.repeat(column - 1)}`);
}

/** Writes inferred signatures, and the derived measures in them, as changes to the source. */
export class Annotator {
  readonly annotations: Annotation[] = [];
  readonly derivedMeasures: string[] = [];
  /** Where the file declares each of its datatypes and measures. */
  private readonly homes = new Map<unknown, Span>();
  private readonly datatypes = new Map<string, Datatype>();
  private readonly nameless = new Set<unknown>();
  private readonly file: string;
  private readonly hiding = new Map<string, Annotation>();
  private readonly lemmas: NamedTheorem[] = [];
  private readonly written = new Set<DerivedGroup>();

  constructor(
    private readonly program: Program,
    private readonly pool: MeasurePool,
    private readonly textAt: (span: Span) => string,
    /** Whether what it inserts goes into `[@@@amor {| … |}]`. */
    private readonly usesAttributes: boolean,
  ) {
    this.file = program.sources[0].file;
    for (const declaration of program.declarations) {
      if (declaration.kind === 'datatypes' && declaration.isImplicit)
        for (const each of declaration.datatypes) this.nameless.add(each);
      if (!('at' in declaration) || declaration.origin !== 'file') continue;
      const symbols = declaration.kind === 'datatypes' ? declaration.datatypes : declaration.measures;
      for (const symbol of symbols) this.homes.set(symbol, declaration.at);
      for (const datatype of declaration.kind === 'datatypes' ? declaration.datatypes : [])
        this.datatypes.set(datatype.name, datatype);
    }
  }

  /** Takes back the `val` of a definition that a caller has inferred again, if it would keep that caller from doing so. */
  keepOpen(name: string): void {
    const at = this.annotations.indexOf(this.hiding.get(name) as Annotation);
    if (at >= 0) this.annotations.splice(at, 1);
  }

  /** Notes lemmas that the next signatures need. */
  rely(lemmas: NamedTheorem[]): void {
    this.lemmas.push(...lemmas);
  }

  /** `found` are the members of one group whose types were inferred. */
  add(found: { definition: Definition; member: Member }[]): void {
    const stated = found.filter(
      ({ definition: { origin, synthetic, isImplicit, displayName, at, signature }, member: { type } }) => {
        if (isImplicit || (signature ?? { at }).at.file !== this.file) return false;
        const isNamed = origin === 'file' && !synthetic && displayName.slice(moduleOf(displayName).length) !== '_';
        return isNamed && hasCosts(type) && !this.isUnwritable(type, at);
      },
    );
    const places = stated.flatMap(({ definition: { itemAt, signature } }) => [itemAt, signature?.at ?? itemAt]);
    for (const { definition, member } of stated) {
      const first = places.reduce((a, b) => (isBefore(b, a) ? b : a));
      const lemmas = this.lemmas.splice(0);
      const roots = [member.type, member.fact, ...lemmas.map(({ fact }) => fact)];
      for (const derived of this.pool.derived.groupsIn(roots, this.written))
        this.addMeasures(derived, definition, first);
      for (const lemma of lemmas) {
        this.derivedMeasures.push(showLemma(lemma));
        this.insert(
          definition.displayName,
          first,
          `${this.wrapped(within(moduleOf(definition.displayName), showLemma(lemma)), first)}\n`,
        );
      }
    }
    for (const { definition, member } of stated) {
      this.addSignature(definition, member);
      if (definition.sense && definition.sense !== 'upper')
        this.annotations[this.annotations.length - 1].sense = definition.sense;
    }
  }

  /** Lists the derived measures of `types`, which are printed but not put into the source. It comes last. */
  list(types: readonly Type[]): void {
    this.derivedMeasures.push(...this.pool.derived.groupsIn(types, this.written).map(showGroup));
  }

  /** Attributes cannot nest, so text that goes `before` a `val` is in one already. */
  private wrapped(text: string, before?: Span): string {
    if (!this.usesAttributes || (before && this.textAt(before).startsWith('val'))) return text;
    return text.includes('\n') ? `[@@@amor {|\n${text}\n|}]` : `[@@@amor {| ${text} |}]`;
  }

  /** An insertion before the item at `at`, which keeps its indentation. */
  private insert(name: string, at: Span, text: string): void {
    this.annotations.push({ name, at: startOf(at), text: indented(`${text}\n`, at) });
  }

  private addSignature(definition: Definition, member: Member): void {
    const { displayName, itemAt, signature, contents } = definition;
    const shown = { ...member, type: surfaceType(definition, member.type) };
    const module = moduleOf(displayName);
    const name = displayName.slice(module.length);
    const type = within(module, showSignature({ ...shown, name }, withMarksShown(this.program, unabridged())));
    if (!signature) {
      this.insert(displayName, itemAt, this.wrapped(`${showVal(definition.sense)} ${showPath(name)} : ${type}`));
      if (hidesCode(member.type)) this.hiding.set(definition.name, this.annotations[this.annotations.length - 1]);
      return;
    }
    const pieces = this.textAt(signature.at).split(HOLE);
    const terms = contents ? undefined : fillings(signature.type, member.type);
    let text = /^val\b/.test(pieces[0]) ? `${showVal(definition.sense)} ${showPath(name)} : ${type}` : type;
    if (terms?.length === pieces.length - 1) {
      text = pieces.reduce((so, piece, i) => so + within(module, show(terms[i - 1], unabridged())) + piece);
    }
    this.annotations.push({ name: displayName, at: signature.at, text });
  }

  /**
   * A measure goes right after its datatype, where the constructors cannot be shadowed yet. One that needs a later
   * measure of the file's, or is for another file's datatype, goes before its first user, outside any module.
   */
  private addMeasures(derived: DerivedGroup, user: Definition, before: Span): void {
    const [first] = derived.group;
    const [module, text] = [moduleOf(first.name), showGroup(derived)];
    this.derivedMeasures.push(text);
    const home = this.homes.get(first.parameters.at(-1)?.sort.symbol);
    const needsLater = (at: Span): boolean =>
      [...measuresBelow(first)].some(
        (used) => !derived.group.includes(used) && isBefore(at, this.homes.get(used) ?? at),
      );
    if (!home || needsLater(home)) {
      const at = module === moduleOf(user.displayName) ? before : { ...before, line: 1, column: 1 };
      this.insert(user.displayName, at, `${this.wrapped(within(module, text), at)}\n`);
      this.homes.set(first, at);
      return;
    }
    const end = { ...home, line: home.endLine, column: home.endColumn };
    const rest = this.textAt({ ...end, endColumn: Number.MAX_SAFE_INTEGER });
    // An attribute after `;;` would part it from an expression that follows.
    const column =
      !this.usesAttributes && /^\s*(?:;;)?\s*(?:\(\*.*\*\)\s*)?$/.test(rest)
        ? end.column + [...rest].length
        : end.column;
    const at = startOf({ ...end, column });
    this.annotations.push({
      name: user.displayName,
      at,
      text: indented(`\n\n${this.wrapped(within(module, text))}`, home),
    });
    this.homes.set(first, home);
  }

  /** Whether `type` mentions a datatype whose name means a later one at `at`, so that no `val` can state it there. */
  private isUnwritable(type: Type, at: Span): boolean {
    const isShadowed = ({ symbol }: Node): boolean => {
      const successor = symbol && this.datatypes.get(`${symbol.name}'2`);
      return successor !== undefined && isBefore(this.homes.get(successor) as Span, at);
    };
    return contains(type, (node) => node.kind === 'data' && (isShadowed(node) || this.nameless.has(node.symbol)));
  }
}
