import type { Constructor, Datatype, Measure, Node } from '../../kernel/terms/node.js';
import type { Span } from '../../syntax/diagnostic.js';

/**
 * Hashes of code, types and terms that are the same in every process. They only say which entry of a cache is worth a
 * try, so a collision costs time and nothing else.
 */

type Declared = Datatype | Constructor | Measure;

function mix(hash: number, value: number): number {
  const product = Math.imul(hash ^ value, 0x9e3779b1);
  return (product ^ (product >>> 15)) + 1;
}

export function hashOfText(text: string, start = 0): number {
  let hash = start;
  for (let i = 0; i < text.length; i++) hash = mix(hash, text.charCodeAt(i));
  return hash;
}

// These read a field, since `in` takes several times as long.
const isNode = (value: Partial<Node>): value is Node => value.height !== undefined && value.loose !== undefined;
const isSpan = (value: Partial<Span>): value is Span => value.endColumn !== undefined && value.endLine !== undefined;
const isDeclared = (value: Partial<Datatype & Constructor & Measure>): boolean =>
  Boolean(value.constructors ?? (value.datatype && value.fields) ?? (value.result && value.decreasing !== undefined));

export class Fingerprints {
  private readonly known = new Map<Declared | string, number>();
  private nodes = new Map<Node, number>();

  /** Of any nest of objects. Lines count from `firstLine`, so that code which has only moved keeps its fingerprint. */
  of(root: unknown, firstLine = 0): number {
    let hash = 0;
    const seen = new Set<object>();
    const pending = [root];
    while (pending.length > 0) {
      const value = pending.pop();
      if (typeof value !== 'object' || value === null) hash = mix(hash, this.ofText(String(value)));
      else if (Array.isArray(value)) {
        hash = mix(hash, value.length);
        for (let i = 0; i < value.length; i++) pending.push(value[i]);
      } else if (isNode(value)) hash = mix(hash, this.ofNode(value));
      else if (isSpan(value)) {
        hash = mix(mix(hash, value.line - firstLine), value.column);
        hash = mix(mix(hash, value.endLine - firstLine), value.endColumn);
      } else if (value !== root && isDeclared(value)) hash = mix(hash, this.ofDeclared(value as Declared));
      else if (value instanceof Map || value instanceof Set) pending.push([...value]);
      else if ((value as { kind?: string }).kind || seen.size < seen.add(value).size) {
        for (const key in value) {
          const field = (value as Record<string, unknown>)[key];
          if (field === undefined) continue;
          hash = mix(hash, this.ofText(key));
          pending.push(field);
        }
      }
    }
    return hash;
  }

  private ofText(text: string): number {
    let hash = this.known.get(text);
    if (hash === undefined) {
      hash = hashOfText(text);
      this.known.set(text, hash);
    }
    return hash;
  }

  private ofNode(node: Node): number {
    let hash = this.nodes.get(node);
    if (hash !== undefined) return hash;
    hash = mix(this.ofText(node.kind), this.ofText(node.label));
    if (node.symbol) hash = mix(hash, this.ofDeclared(node.symbol));
    for (const type of node.types) hash = mix(hash, this.ofNode(type));
    for (const term of node.terms) hash = mix(hash, this.ofNode(term));
    for (const number of node.numbers) hash = mix(hash, number.hash);
    this.nodes.set(node, hash);
    return hash;
  }

  /** Of its whole definition, in which it stands for itself by name. */
  private ofDeclared(symbol: Declared): number {
    const known = this.known.get(symbol);
    if (known !== undefined) return known;
    this.known.set(symbol, this.ofText(symbol.name));
    // The nodes of a recursive definition get hashes that have only that name, so those are not kept.
    const outer = this.nodes;
    this.nodes = new Map();
    const hash = this.of(symbol);
    this.nodes = outer;
    this.known.set(symbol, hash);
    return hash;
  }
}
