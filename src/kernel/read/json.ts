import { checkLimit, spend } from '../limits.js';
import { Refusal } from '../refusal.js';

/** Strict reading of untrusted JSON. A value of the wrong shape means that the file is not a certificate. */

export type Reader<T> = (value: unknown) => T;

/** A fault at some place in the JSON. `about` is the object or the list at fault, if that is not the last value taken. */
export class Malformed extends Refusal {
  constructor(
    message: string,
    readonly about?: unknown,
  ) {
    super(message, 'unreadable');
  }
}

export function expect(holds: unknown, what: string, about?: unknown): asserts holds {
  if (!holds) throw new Malformed(`expected ${what}`, about);
}

export function parseJson(text: string): unknown {
  checkLimit('characters in a certificate', text.length);
  const keysWritten = countKeysWritten(text);
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch {
    if (text.trim() === '') throw new Refusal('the file is empty', 'unreadable');
    throw new Malformed('the file is not JSON, or is cut short');
  }
  // JSON.parse keeps the last of two equal keys, while a person reading the file would see the first.
  expect(countKeys(value) === keysWritten, 'no key twice in one object');
  return value;
}

const [QUOTE, BACKSLASH, COLON, OPEN_BRACKET, CLOSE_BRACKET, OPEN_BRACE, CLOSE_BRACE, COMMA] = [...'"\\:[]{},'].map(
  (character) => character.charCodeAt(0),
);

/** The keys that have followed some first keys of an object, each with those that have followed it. */
type KeyOrders = Map<string, KeyOrders>;

/**
 * Also checks the limits that must hold before the text is parsed. `JSON.parse` makes a class for each order of keys,
 * and an array as long as a key that is a number.
 */
function countKeysWritten(text: string): number {
  let [keys, values, orders, stringStart, stringEnd] = [0, 0, 0, 0, 0];
  const firstKeys: KeyOrders = new Map();
  const open: KeyOrders[] = [];
  for (let i = 0; i < text.length; i++) {
    const code = text.charCodeAt(i);
    if (code === QUOTE) {
      for (stringStart = ++i; i < text.length && text.charCodeAt(i) !== QUOTE; i++) {
        if (text.charCodeAt(i) === BACKSLASH) i++;
      }
      stringEnd = i;
    } else if (code === COLON) {
      keys++;
      const [key, before] = [text.slice(stringStart, stringEnd), open.pop() ?? firstKeys];
      if (!before.has(key)) {
        expect(!/^[\d\\]/.test(key), 'each key to be a word');
        checkLimit('different orders of keys', ++orders);
        before.set(key, new Map());
      }
      open.push(before.get(key) as KeyOrders);
      stringStart = stringEnd;
    } else if (code === COMMA) values++;
    else if (code === CLOSE_BRACKET || code === CLOSE_BRACE) open.pop();
    else if (code === OPEN_BRACKET || code === OPEN_BRACE) {
      values++;
      checkLimit('levels of JSON nesting', open.push(firstKeys));
    }
  }
  checkLimit('values in a certificate', values);
  spend(6 * values);
  return keys;
}

function countKeys(value: unknown): number {
  if (typeof value !== 'object' || value === null) return 0;
  const inner = Array.isArray(value) ? value : Object.values(value);
  let keys = inner === value ? 0 : inner.length;
  for (const part of inner) if (typeof part === 'object') keys += countKeys(part);
  return keys;
}

/** An object with no keys but `keys`. */
export function record(value: unknown, keys: readonly string[]): Record<string, unknown> {
  expect(typeof value === 'object' && value !== null && !Array.isArray(value), 'an object', value);
  const entry = value as Record<string, unknown>;
  for (const key in entry) if (!keys.includes(key)) expect(false, `only the keys ${keys.join(', ')}`, entry[key]);
  return entry;
}

/** A list, which may be left out if it is empty. */
export function items(value: unknown): unknown[] {
  expect(value === undefined || Array.isArray(value), 'a list');
  return value ?? [];
}

export function list<T>(value: unknown, read: Reader<T>): T[] {
  return items(value).map((item) => read(item));
}

export function text(value: unknown): string {
  expect(typeof value === 'string', 'a string');
  return value;
}

/** A boolean, which may be left out if it is false. */
export function flag(value: unknown): boolean {
  expect(value === undefined || typeof value === 'boolean', 'true or false');
  return value === true;
}

export function natural(value: unknown): number {
  expect(Number.isSafeInteger(value) && (value as number) >= 0, 'a whole number, at least 0');
  return value as number;
}

/** A table whose entries are read in order as they are first needed, and can refer only to earlier ones. */
export class Table<T> {
  private readonly entries: T[] = [];
  private readonly raw: unknown[];
  private reading = false;

  constructor(
    private readonly name: string,
    raw: unknown,
    private readonly read: (value: unknown, index: number) => T,
  ) {
    this.raw = items(raw);
  }

  get size(): number {
    return this.raw.length;
  }

  get(reference: unknown): T {
    const index = natural(reference);
    if (index < this.entries.length) return this.entries[index];
    if (this.reading || index >= this.size) throw new Refusal(`${this.name} ${index} is not an earlier ${this.name}`);
    this.reading = true;
    try {
      while (this.entries.length <= index)
        this.entries.push(this.read(this.raw[this.entries.length], this.entries.length));
    } catch (error) {
      if (error instanceof Refusal) error.place ||= `${this.name} ${this.entries.length}`;
      throw error;
    }
    this.reading = false;
    return this.entries[index];
  }
}
