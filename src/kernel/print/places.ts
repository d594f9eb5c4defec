import { readParsed } from '../read/certificate.js';
import { Malformed, parseJson } from '../read/json.js';

/**
 * Where an unreadable certificate goes wrong: `line 3, column 7` if it is not JSON, and a path such as
 * `nodes[5].terms[0]` if it has the wrong shape. It runs only after the refusal, so no verdict rests on it.
 */
export function placeOfFault(text: string): string {
  try {
    const value = parseJson(text);
    return text.length > LONGEST_WATCHED ? '' : pathOfFault(value);
  } catch {
    const lines = text.slice(0, endOfJson(text)).split('\n');
    return `line ${lines.length}, column ${lines[lines.length - 1].replace(/[\udc00-\udfff]/g, '').length + 1}`;
  }
}

/** Reading through proxies is slow. In a longer text, the refusal still names the entry of its table. */
const LONGEST_WATCHED = 4_000_000;

const BLANK = /[ \t\n\r]*/y;
// biome-ignore lint/suspicious/noControlCharactersInRegex: a string of JSON has none
const IN_STRING = /[^"\\\x00-\x1f]+|\\(?:["\\/bfnrt]|u[\da-fA-F]{4})/y;
const KEY_START = /"(?![\d\\])/y;
const WORD = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?|true|false|null/y;

/** The offset of the first thing that `parseJson` does not allow. `JSON.parse` does not always say. */
function endOfJson(text: string): number {
  let at = 0;
  const match = (pattern: RegExp): string => {
    pattern.lastIndex = at;
    return pattern.exec(text)?.[0] ?? '';
  };
  const take = (token: string): boolean => {
    if (token === '' || !text.startsWith(token, at)) return false;
    at += token.length;
    at += match(BLANK).length;
    return true;
  };
  const items = (item: () => boolean, closer: string): boolean => {
    if (take(closer)) return true;
    do if (!item()) return false;
    while (take(','));
    return take(closer);
  };
  const string = (): boolean => {
    for (let piece = '"'; piece !== ''; piece = match(IN_STRING)) at += piece.length;
    return take('"');
  };
  const member = (keys: Set<string>): boolean => {
    const start = at;
    if (!match(KEY_START) || !string()) return false;
    if (keys.size < keys.add(JSON.parse(text.slice(start, at))).size) return take(':') && value();
    at = start;
    return false;
  };
  const value = (): boolean => {
    if (take('[')) return items(value, ']');
    if (take('{')) return items(member.bind(null, new Set()), '}');
    return text[at] === '"' ? string() : take(match(WORD));
  };
  at = match(BLANK).length;
  value();
  return at;
}

const LONGEST_KEY = 40;

/** Reads `root` again through proxies. The reader checks each value as it takes it, so the last one taken is at fault. */
function pathOfFault(root: unknown): string {
  let latest = '';
  const paths = new WeakMap<object, string>();
  const watched = (value: unknown, path: string): unknown => {
    latest = path;
    if (typeof value !== 'object' || value === null) return value;
    const get = (target: object, key: string | symbol): unknown => {
      const part = Reflect.get(target, key);
      if (typeof key === 'symbol' || (Array.isArray(target) && !/^\d/.test(key))) return part;
      return watched(part, Array.isArray(target) ? `${path}[${key}]` : `${path}.${key.slice(0, LONGEST_KEY)}`);
    };
    const proxy = new Proxy(value, { get });
    paths.set(proxy, path);
    return proxy;
  };
  try {
    readParsed(watched(root, ''));
  } catch (error) {
    if (error instanceof Malformed) return (paths.get(error.about as object) ?? latest).slice(1);
  }
  return '';
}
