import { children } from '../elaborate/children.js';
import type { Core, Definition, Program } from '../elaborate/core.js';
import { sizesOf, TIER } from '../report/signatures/growth.js';
import type { Span } from '../syntax/diagnostic.js';
import { showPath } from '../syntax/names.js';
import { compareBounds } from './compare.js';
import type { Blame } from './result.js';
import type { Entry, Version } from './version.js';

/**
 * Finds the call that most likely made a definition cost more, by setting its calls and loops beside those of the old
 * version. First comes a call of a function whose own order rose. Then comes a call that is new, or that has moved into a
 * loop, and then one whose text or whose callee has changed. Of several, it takes the dearest that is most deeply nested.
 *
 *     let rec rev = function [] -> [] | x :: rest -> rev rest @ [x]
 *                                                    ^^^^^^^^^^^^^^ is new, linear, and inside a recursion
 */

interface Site {
  at: Span;
  /** A top-level definition. Without one, this is a loop or a call of a local recursive function. */
  callee?: Definition;
  isLoop?: boolean;
  /** How many loops, recursive functions and function arguments it is in. */
  depth: number;
  text: string;
}

const LONGEST_QUOTATION = 60;

function textAt({ sources }: Program, { file, line, column, endLine, endColumn }: Span): string {
  const text = sources.find((source) => source.file === file)?.text ?? '';
  const lines = text
    .split('\n', endLine)
    .slice(line - 1)
    .map((each) => [...each]);
  lines.at(-1)?.splice(endColumn - 1);
  lines[0]?.splice(0, column - 1);
  return lines
    .map((characters) => characters.join(''))
    .join(' ')
    .replace(/\s+/g, ' ');
}

function sitesIn(version: Version, { name }: Entry): Site[] {
  const [definition, { program }] = [version.definitionOf(name), version];
  if (!definition || !program) return [];
  const sites: Site[] = [];
  const recursive = new Set<string>();
  const add = (at: Span, depth: number, what: Pick<Site, 'callee' | 'isLoop'>): void => {
    if (at.file === definition.at.file) sites.push({ at, depth, text: textAt(program, at), ...what });
  };
  const visit = (e: Core, depth: number, call = e): void => {
    if (e.kind === 'variable') {
      const callee = version.definitionOf(e.name);
      if (callee ? callee.sort.kind === 'arrow' : recursive.has(e.name)) add(call.at, depth, { callee });
    } else if (e.kind === 'apply') {
      visit(e.callee, depth, call);
      visit(e.argument, depth + Number(e.argument.sort.kind === 'arrow'));
    } else if (e.kind === 'fix') {
      for (const { name, bound } of e.bindings) {
        if (bound.loop) add(bound.at, depth, { isLoop: true });
        else recursive.add(name);
      }
      for (const { bound } of e.bindings) visit(bound, depth + 1);
      visit(e.body, depth);
    } else if (e.kind === 'let' && e.bound.kind === 'fun') {
      visit(e.bound, depth + 1);
      visit(e.body, depth);
    } else for (const child of children(e)) visit(child, depth);
  };
  visit(definition.body, Number(groupOf(version, definition).length > 0));
  return sites;
}

/** The recursive group of a definition, if it is in one. */
function groupOf({ program }: Version, { name }: Definition): string[] {
  const groups = program?.declarations.flatMap((each) =>
    each.kind === 'definitions' && each.recursive ? [each.definitions.map((one) => one.name)] : [],
  );
  return groups?.find((names) => names.includes(name)) ?? [];
}

/** How fast the cost of a call grows with its arguments, as a degree. A logarithm counts for a little. */
function degreeOf(version: Version, callee: Definition): number {
  const signature = version.signatureOf(callee.name);
  const order = signature && version.orderOf(signature);
  // A library's loop over state is copied into its caller, and so has no signature.
  if (!order) return callee.origin === 'prelude' ? 1 : Number.POSITIVE_INFINITY;
  const isData = (size: string): boolean => !order.ghosts.some((ghost) => ghost === order.sizes.terms.get(size));
  const degrees = order.growth.map((product) =>
    product
      .filter((factor) => sizesOf([[factor]]).some(isData))
      .reduce((sum, { exponents: n }) => sum + 10 * n[TIER.exponential] + n[TIER.power] + n[TIER.log] / 4, 0),
  );
  return Math.max(...degrees);
}

const quotedName = ({ displayName }: Definition): string => `\`${showPath(displayName.replace(/^Stdlib\./, ''))}\``;

function costOf(version: Version, callee: Definition): string {
  const signature = version.signatureOf(callee.name);
  if (signature) return `, and ${quotedName(callee)} is ${version.describe(signature).order}`;
  return callee.origin === 'prelude' ? '' : `, and ${quotedName(callee)} has no bound`;
}

interface Suspect {
  /** Compared from left to right. */
  rank: number[];
  blame: Blame;
}

export function blameFor(older: Version, before: Entry, newer: Version, after: Entry): Blame | undefined {
  const { diagnostic } = after;
  const given = diagnostic && { at: diagnostic.at, message: diagnostic.message };
  const definition = newer.definitionOf(after.name);
  if (!definition) return given;
  const [oldSites, sites, group] = [sitesIn(older, before), sitesIn(newer, after), groupOf(newer, definition)];
  const kindOf = ({ callee, depth }: Site): string => `${callee?.displayName ?? ''} ${depth}`;
  const countOf = (all: Site[], site: Site): number => all.filter((other) => kindOf(other) === kindOf(site)).length;

  const suspect = (site: Site): Suspect | [] => {
    const { at, callee, depth, text, isLoop } = site;
    const quoted = `\`${text.length > LONGEST_QUOTATION ? `${text.slice(0, LONGEST_QUOTATION)}…` : text}\``;
    const isOwn = !callee || group.includes(callee.name);
    const degree = isOwn ? (isLoop ? 1 : 0.1) : degreeOf(newer, callee);
    const found = (novelty: number, message: string): Suspect => ({
      rank: [novelty, degree + depth, degree, Number(!oldSites.some((old) => old.text === text))],
      blame: { at, message },
    });
    const change = isOwn ? undefined : changeOf(older, oldSites, newer, callee);
    if (change?.isRise) return found(3, `${quoted} ${change.text}`);
    const what = isLoop ? 'the loop' : isOwn ? 'the recursive call' : 'the call';
    const cost = isOwn ? '' : costOf(newer, callee);
    const place = depth > 0 && !(isOwn && !isLoop) ? ' in code that repeats' : '';
    if (degree > 0 && countOf(sites, site) > countOf(oldSites, site))
      return found(2, `${what} ${quoted} is new${place}${cost}`);
    if (change) return found(1, `${quoted} ${change.text}`);
    return degree > 0 && !oldSites.some((old) => old.text === text)
      ? found(1, `${what} ${quoted} has changed${cost}`)
      : [];
  };
  const [first] = sites.flatMap(suspect).sort((a, b) => b.rank.map((n, i) => n - a.rank[i]).find((gap) => gap) ?? 0);
  return first && (first.rank[0] > 1 || !given) ? first.blame : given;
}

/** What has become of a function that the old version called too. */
function changeOf(
  older: Version,
  oldSites: Site[],
  newer: Version,
  callee: Definition,
): { isRise: boolean; text: string } | undefined {
  const earlier = oldSites.find((site) => site.callee?.displayName === callee.displayName)?.callee;
  const [before, after] = [earlier && older.signatureOf(earlier.name), newer.signatureOf(callee.name)];
  if (!before || callee.origin === 'prelude') return undefined;
  const uses = `uses ${quotedName(callee)}`;
  const isLost =
    !after || newer.entries.some(({ name, sense, signature }) => name === callee.name && !sense && !signature);
  if (isLost) return { isRise: true, text: `${uses}, which has lost its bound` };
  if (compareBounds(older, before, newer, after) === 'rose')
    return {
      isRise: true,
      text: `${uses}, which rose from ${older.describe(before).order} to ${newer.describe(after).order}`,
    };
  const isSame =
    textAt(older.program as Program, (earlier as Definition).itemAt) ===
    textAt(newer.program as Program, callee.itemAt);
  return isSame ? undefined : { isRise: false, text: `${uses}, whose code has changed` };
}
