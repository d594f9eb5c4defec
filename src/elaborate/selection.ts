import { type Cases, type Measure, type Node, type Term, traverse } from '../kernel/terms/node.js';
import type { Span } from '../syntax/diagnostic.js';
import { didYouMean } from '../syntax/spelling.js';
import { namesUsed, subexpressions } from './children.js';
import type { Core, Declaration, Declared, Definition, ProofStep, Signature } from './core.js';
import { reject } from './errors.js';
import { nodesOfSteps, stepsIn, stepsOn } from './proof-steps.js';

/** Which of a file's own definitions and lemmas are to be proved. With neither field, all are. */
export interface Selection {
  /** Those of which something is claimed. */
  stated?: boolean;
  /** The one with this name. It wins over `stated`. */
  only?: string;
}

export function membersOf(declaration: Declaration): Declared[] {
  if (declaration.kind === 'definitions') return declaration.definitions;
  if (declaration.kind === 'lemma') return [declaration.lemma];
  return declaration.kind === 'unsupported' ? [declaration.definition] : [];
}

/** The test for what `selection` asks for. `at` is blamed if it names nothing. */
export function chosenBy({ stated, only }: Selection, members: Declared[], at: Span): (member: Declared) => boolean {
  if (only === undefined) return ({ isClaimed }) => !stated || isClaimed === true;
  const names = members.flatMap(({ origin, displayName }) => (origin === 'file' ? [displayName] : []));
  const name = only.replace(/\( *(.*?) *\)$/, (whole, operator) => (names.includes(only) ? whole : operator));
  if (!names.includes(name))
    reject('unknown-definition', at, `there is no definition or lemma \`${only}\``, { hint: didYouMean(only, names) });
  return ({ displayName }) => displayName === name;
}

function termsOf(cases: Cases<Term>): Term[] {
  return 'leaf' in cases ? [cases.leaf] : [cases.scrutinee, ...cases.branches.flatMap(({ body }) => termsOf(body))];
}

/** Adds to `found` the measures in `nodes`, and those in their definitions. */
function addMeasures(nodes: Node[], found: Set<Measure>): Set<Measure> {
  for (const root of nodes) {
    traverse(root, ({ kind, symbol }) => {
      if (kind === 'measure' && !found.has(symbol as Measure))
        addMeasures(termsOf((symbol as Measure).body), found.add(symbol as Measure));
      return true;
    });
  }
  return found;
}

export function writtenSignatures({ signature, moreSignatures = [] }: Definition): Signature[] {
  return signature ? [signature, ...moreSignatures] : [];
}

export function claimsOf(definition: Definition): Node[] {
  const { body } = definition;
  const own = writtenSignatures(definition).flatMap(({ type, fact }) => [type, fact]);
  const annotated = subexpressions(body).filter(({ binding, hints, steps }) => binding?.signature || hints || steps);
  const inside = annotated.flatMap(({ binding, hints = [] }) => [
    binding?.signature,
    ...hints.map((hint) => ('type' in hint ? hint.type : hint.term)),
  ]);
  return [...nodesOfSteps(stepsOn(annotated)), ...own, ...inside].filter((node) => node !== undefined);
}

/**
 * The declarations that the chosen ones of the file lead to, with every datatype and measure. With `fewLemmas`, a lemma
 * that is not chosen stays only if it is about a measure of a later claim.
 */
export function select(
  declarations: Declaration[],
  uses: ReadonlyMap<string, ReadonlySet<string>>,
  isChosen: (member: Declared) => boolean,
  fewLemmas: boolean,
  isAlsoKept: (member: Declared) => boolean = () => false,
): Declaration[] {
  const needed = new Set<string>();
  const measures = new Set<Measure>();
  const cited = new Set<string>();
  const noteCitations = (holder: Core | Cases<ProofStep[]>): void => {
    for (const step of stepsIn(holder)) if (step.kind === 'cite') cited.add(step.lemma);
  };
  const isKept = (declaration: Declaration): boolean => {
    if (declaration.kind === 'datatypes' || declaration.kind === 'measures') return true;
    const isWanted = membersOf(declaration).some((member) => member.origin === 'file' && isChosen(member));
    if (declaration.kind === 'unsupported') return isWanted || isAlsoKept(declaration.definition);
    if (declaration.kind === 'lemma') {
      if (!fewLemmas) return true;
      const own = [...addMeasures([declaration.lemma.fact], new Set())];
      if (!isWanted && !cited.has(declaration.lemma.name) && !own.some((measure) => measures.has(measure)))
        return false;
      if (declaration.lemma.steps) noteCitations(declaration.lemma.steps);
      for (const measure of own) measures.add(measure);
      return true;
    }
    const { definitions } = declaration;
    if (!isWanted && !definitions.some((each) => needed.has(each.name) || isAlsoKept(each))) return false;
    for (const { name } of definitions) for (const used of uses.get(name) ?? []) needed.add(used);
    if (fewLemmas) addMeasures(definitions.flatMap(claimsOf), measures);
    for (const { body } of fewLemmas ? definitions : []) noteCitations(body);
    return true;
  };
  return declarations.toReversed().filter(isKept).reverse();
}

export function namesIn(roots: readonly Node[], kind: 'variable' | 'forall'): string[] {
  const names: string[] = [];
  for (const root of roots) {
    traverse(root, (node) => {
      if (node.kind === kind) names.push(node.label);
      return true;
    });
  }
  return names;
}

/** For each definition, the names that its code and its claims mention. */
export function usesIn(declarations: readonly Declaration[]): Map<string, Set<string>> {
  const definitions = declarations.flatMap((each) => (each.kind === 'definitions' ? each.definitions : []));
  return new Map(
    definitions.map((each) => [each.name, new Set([...namesUsed(each.body), ...namesIn(claimsOf(each), 'variable')])]),
  );
}
