import { type Certificate, type Definition, definitionsOf } from '../../kernel/certificate.js';
import { showName } from '../../kernel/print/terms.js';
import type { Term, Type } from '../../kernel/terms/node.js';
import { isCell, reaches, UNIT } from '../../kernel/terms/types.js';
import { exactly } from '../derivation/wording.js';

/**
 * How a plot names a call. A certificate's function may take what some cells hold as further parameters, and then runs on
 * those. No source has such a call, so it is written `drain q where q2 = [1; 2]`.
 */

const MAX_ARGUMENT_LENGTH = 40;
/** The name of the `()` that stands for two cells being distinct. */
const PROMISE = /_is_not_/;

function shorten(text: string): string {
  return text.length > MAX_ARGUMENT_LENGTH ? `${text.slice(0, MAX_ARGUMENT_LENGTH)}…` : text;
}

const holdsCell = (type: Type): boolean => type.kind !== 'arrow' && reaches([type], isCell);
const stemOf = (name: string): string => name.replace(/'\d+$/, '').replace(/.*\./, '');

/** Only its name tells such a parameter: that of its holder, with a field that the source does not join to it. */
function isContentsOf(holder: string, name: string, words: ReadonlySet<string>): boolean {
  const [whole, part] = [holder, name].map(stemOf);
  return part === whole || (part.startsWith(`${whole}_`) && !words.has(part));
}

export class CallTexts {
  private readonly topLevelHolders: string[];
  private readonly words: Set<string>;

  constructor({ declarations, sources }: Certificate) {
    const values = declarations.flatMap(definitionsOf).filter(({ body }) => body.kind !== 'fun');
    this.topLevelHolders = values.flatMap(({ name, type }) => (holdsCell(type) ? [name] : []));
    this.words = new Set(sources.flatMap(({ text }) => text.match(/[a-z]\w*_\w+/g) ?? []));
  }

  /** Gives the text of a call from those of its arguments. */
  writer({ name, body }: Definition, parameters: Term[]): (texts: string[]) => string {
    const names: string[] = [];
    for (let inner = body; inner.kind === 'fun'; inner = inner.body) names.push(inner.name);
    const holdersBefore = (i: number): string[] => names.slice(0, i).filter((_, j) => holdsCell(parameters[j].sort));
    const holderOf = (i: number): string | undefined =>
      [...holdersBefore(i), ...this.topLevelHolders].findLast((holder) => isContentsOf(holder, names[i], this.words));
    const isPromise = (i: number): boolean => parameters[i].sort === UNIT && PROMISE.test(names[i]);
    let own = Math.min(names.length, parameters.length);
    while (own > 1 && (isPromise(own - 1) || holderOf(own - 1))) own--;
    const added = names.flatMap((_, i) => (i >= own && i < parameters.length && !isPromise(i) ? [i] : []));
    const holders = new Set(added.map(holderOf));
    return (texts) => {
      const passed = texts.flatMap((text, i) => {
        if (i >= own && i < names.length) return [];
        return [holders.has(names[i] ?? '') ? stemOf(names[i]) : shorten(text)];
      });
      const contents = added.map((i) => `${exactly(parameters[i])} = ${shorten(texts[i])}`);
      return [showName(name), ...passed].join(' ') + (contents.length > 0 ? ` where ${contents.join(', ')}` : '');
    };
  }
}
