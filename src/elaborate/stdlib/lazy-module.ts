import { parse } from '../../syntax/parse.js';
import type { Item } from '../../syntax/tree.js';
import { namesDefinedBy } from '../../syntax/walk.js';
import type { Source } from '../core.js';
import type { Space } from '../scope/entries.js';
import { type Found, Namespace, type Viewer } from '../scope/namespace.js';

/**
 * A file of the prelude costs time only for what is used of it. Its text is cut before each item that starts a line, and
 * a piece is parsed and elaborated when one of its names is first looked up. A `val` stays with the definition after it,
 * and a measure with the type before it.
 */

const START_OF_ITEM = /^(?:let|type|exception|external|module|val)\b/gm;
const VALUE_DEFINED = /^(?:let(?:\[@uncharged\])?(?: rec)?|and|external) (?:\( (\S+) \)|([\w']+))/gm;
const DEFINES_VALUE = /^(?:let|external|val)\b/;

interface Piece {
  start: number;
  text: string;
  items?: Item[];
}

function piecesOf(whole: string): Piece[] {
  const matches = [...whole.matchAll(START_OF_ITEM)];
  const starts = matches.filter((_, i) => matches[i - 1]?.[0] !== 'val').map(({ index }) => index);
  return starts.map((start, i) => ({ start, text: whole.slice(start, starts[i + 1]) }));
}

export class LazyModule extends Namespace {
  private waiting?: Set<Piece>;
  /** A measure may have the name of a function, which must not be elaborated before it. */
  private isInType = false;

  /** With `isUncharged`, the items are marked `[@uncharged]`: no metric is to count their code. */
  constructor(
    private readonly source: Source,
    private readonly elaborate: (items: Item[], isUncharged: boolean) => void,
  ) {
    super();
  }

  override lookUp<S extends Space>(space: S, name: string, viewer: Viewer): Found<S> {
    const entry = super.lookUp(space, name, viewer);
    if (entry || (space === 'value' && this.isInType)) return entry;
    this.waiting ??= new Set(piecesOf(this.source.text));
    for (const piece of this.waiting) {
      if (!this.defines(piece, space, name)) continue;
      this.waiting.delete(piece);
      const wasInType = this.isInType;
      this.isInType = piece.text.startsWith('type');
      this.elaborate(this.itemsOf(piece), /^let\[@uncharged\]/m.test(piece.text));
      this.isInType = wasInType;
      break;
    }
    return super.lookUp(space, name, viewer);
  }

  private defines(piece: Piece, space: Space, name: string): boolean {
    const { text } = piece;
    if (DEFINES_VALUE.test(text) !== (space === 'value') || !text.includes(name)) return false;
    if (space === 'value') return [...text.matchAll(VALUE_DEFINED)].some((match) => (match[1] ?? match[2]) === name);
    if (text.startsWith('module') !== (space === 'module' || space === 'signature')) return false;
    return this.itemsOf(piece)
      .flatMap(namesDefinedBy)
      .some(([within, defined]) => within === space && defined.text === name);
  }

  private itemsOf(piece: Piece): Item[] {
    const { text, file } = this.source;
    piece.items ??= parse(text.slice(0, piece.start).replace(/.+/g, '') + piece.text, file).items;
    return piece.items;
  }
}
