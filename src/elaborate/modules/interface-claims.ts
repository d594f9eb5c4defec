import type { Item, ModuleType, Path, SignatureItem } from '../../syntax/tree.js';
import { hasNode, namesDefinedBy, nodesUnder, writesCost } from '../../syntax/walk.js';
import { blaming, NotModelled } from '../errors.js';
import { defineForwarder } from '../items/definitions.js';
import { elaborateItem } from '../items/items.js';
import type { Structure } from '../items/structure.js';
import { addClaim, rivalOf } from '../items/vals.js';
import { forClaimsOnly, Namespace, viewOf } from '../scope/namespace.js';
import { resolveSignature } from './signatures.js';

/**
 * The claims of a `.mli` file or a signature, on their way into the structure that it describes. Each is read in the
 * signature's scope, as soon as the structure has defined the types that it mentions. A `val` becomes the claim of the
 * last definition of its name. Where that is too early or no plain `let`, the name is defined once more at the end:
 *
 *     let f x = f x
 */

/** A signature, and where it was written. */
export interface Interface {
  around: Structure;
  written: ModuleType;
}

/** One `sig … end`, with the includes in it left to sections of their own. */
interface Section {
  around: Structure;
  items: SignatureItem[];
  /** What its attributes have declared so far. */
  declared: Namespace;
}

interface Waiting {
  item: Item | (SignatureItem & { kind: 'module' });
  section: Section;
  /** Its place among the section's items. */
  position: number;
  mentions: Set<string>;
}

function sectionsOf({ around: outer, written: named }: Interface): Section[] {
  const resolved = outer.leniently(() => resolveSignature(outer, named));
  if (resolved instanceof NotModelled) return [];
  const [around, written] = resolved;
  if (written.kind === 'with') return sectionsOf({ around, written: written.signature });
  if (written.kind !== 'signature') return [];
  const included = written.items.flatMap((item) =>
    item.kind === 'include' ? sectionsOf({ around, written: item.signature }) : [],
  );
  return [...included, { around, items: written.items, declared: new Namespace() }];
}

function claimsIn(item: SignatureItem, around: Structure): Waiting['item'][] {
  if (item.kind === 'claims') return item.items;
  if (item.kind === 'val') return item.sense || writesCost(item.type) ? [item] : [];
  return item.kind === 'module' && hasClaims({ around, written: item.signature }) ? [item] : [];
}

export function hasClaims(signature: Interface): boolean {
  return sectionsOf(signature).some(({ items, around }) => items.some((item) => claimsIn(item, around).length > 0));
}

function mentionsOf(item: Waiting['item']): Set<string> {
  const paths = [...nodesUnder(item)].flatMap((node) => ('modules' in node ? [node as Path] : []));
  return new Set(paths.map(({ modules, text }) => modules[0] ?? text));
}

/** The names of a signature's item that a claim can mention. It cannot apply a function. */
function mentionable(item: SignatureItem): string[] {
  const isFunction = 'type' in item && hasNode(item.type, ({ kind }) => kind === 'arrow');
  return isFunction ? [] : namesDefinedBy(item).map(([, { text }]) => text);
}

export class InterfaceClaims {
  private waiting: Waiting[];
  /** For each name, the index of the last item that may define it. */
  private readonly lastDefined = new Map<string, number>();
  private readonly lastInclude: number;

  constructor(
    private readonly structure: Structure,
    items: readonly Item[],
    interfaces: readonly Interface[],
  ) {
    this.waiting = interfaces
      .flatMap(sectionsOf)
      .flatMap((section) =>
        section.items.flatMap((written, position) =>
          claimsIn(written, section.around).map((item) => ({ item, section, position, mentions: mentionsOf(item) })),
        ),
      );
    this.lastInclude = items.findLastIndex(({ kind }) => kind === 'include');
    for (const [index, item] of this.waiting.length > 0 ? items.entries() : []) {
      for (const [space, { text }] of item.kind === 'val' ? [] : namesDefinedBy(item))
        this.lastDefined.set(`${space} ${text}`, index);
    }
  }

  /** Attaches what is due before the item at `index`, and gives the signatures for that item, if it is a module. */
  before(index: number): Interface[] {
    const { structure } = this;
    const interfaces: Interface[] = [];
    const isLast = (space: string, name: string): boolean =>
      this.lastDefined.get(`${space} ${name}`) === index && index > this.lastInclude;
    const isTaken = (item: Waiting['item']): boolean => item.kind === 'val' && rivalOf(structure, item) !== undefined;
    const kept: Waiting[] = [];
    for (const waiting of this.waiting) {
      const { item } = waiting;
      const isNamed = item.kind === 'val' || (item.kind === 'module' && 'signature' in item);
      const isDue = !isNamed || (isLast(item.kind === 'val' ? 'value' : 'module', item.name.text) && !isTaken(item));
      if (!isDue || !this.isReady(waiting, index, kept)) kept.push(waiting);
      else if (item.kind === 'val') addClaim(structure, item, this.placeOf(waiting));
      else if ('signature' in item && item.kind === 'module')
        interfaces.push({ around: this.placeOf(waiting), written: item.signature });
      else this.declare(waiting, item);
    }
    this.waiting = kept;
    return interfaces;
  }

  /** Deals with what is left once the structure is complete. */
  finish(): void {
    const { structure } = this;
    for (const waiting of this.waiting) {
      const { item } = waiting;
      if (item.kind === 'module' && 'signature' in item) continue;
      if (item.kind !== 'val') {
        this.declare(waiting, item);
        continue;
      }
      const value = structure.exports.get('value', item.name.text);
      addClaim(structure, item, this.placeOf(waiting));
      if (value) structure.define('value', item.name.text, defineForwarder(structure, item.name, value));
    }
  }

  private isReady({ section, position, mentions }: Waiting, index: number, earlier: Waiting[]): boolean {
    const isComplete = (item: SignatureItem): boolean =>
      !mentionable(item).some((name) => mentions.has(name)) ||
      namesDefinedBy(item).every(
        ([space, { text }]) =>
          Math.max(
            this.lastDefined.get(`${space} ${text}`) ?? this.lastInclude,
            space === 'value' ? this.lastInclude : -1,
          ) < index,
      );
    const isNeeded = ({ item }: Waiting): boolean =>
      item.kind === 'open' || (item.kind !== 'val' && namesDefinedBy(item).some(([, { text }]) => mentions.has(text)));
    return section.items.slice(0, position).every(isComplete) && !earlier.some(isNeeded);
  }

  /** The scope of the signature at that point, in which the names that it has listed mean the structure's. */
  private placeOf({ section: { around, items, declared }, position }: Waiting): Structure {
    const { structure } = this;
    const { exports } = structure;
    const place = structure.inner({
      scope: around.scope,
      unit: { ...around.unit, origin: structure.origin },
      inAttribute: true,
    });
    const before = items.slice(0, position);
    for (const item of before) if (item.kind === 'open') elaborateItem(place, item);
    const hasInclude = before.some(({ kind }) => kind === 'include');
    const listed = new Set(before.flatMap(namesDefinedBy).map(([space, { text }]) => `${space} ${text}`));
    const isListed = (space: string, name: string): boolean =>
      listed.has(`${space} ${name}`) || (hasInclude && space !== 'value') || space === 'measure' || /'\d+$/.test(name);
    place.scope.open(
      viewOf(exports, (space, name, viewer) =>
        isListed(space, name) ? exports.lookUp(space, name, viewer) : undefined,
      ),
      declared,
    );
    return place;
  }

  private declare(waiting: Waiting, item: Item): void {
    const outside = this.placeOf(waiting);
    const place = outside.inner();
    place.lemmas = this.structure.lemmas;
    place.program = this.structure.program;
    blaming(item.at, () => elaborateItem(place, item));
    for (const layer of place.scope.since(outside.scope)) waiting.section.declared.include(layer);
    this.structure.exports.include(forClaimsOnly(place.exports));
  }
}
