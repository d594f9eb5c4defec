import type { Item, Name, Pattern, SignatureItem, TypeExpression } from './tree.js';

export interface SyntaxNode {
  kind?: string;
  text?: string;
}

/** Every object under `root`, itself included, but for positions. */
export function nodesUnder(root: object): SyntaxNode[] {
  const nodes: SyntaxNode[] = [];
  const pending = [root];
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (!Array.isArray(node)) nodes.push(node);
    const position = 'at' in node && node.at;
    for (const child of Object.values(node))
      if (typeof child === 'object' && child && child !== position) pending.push(child);
  }
  return nodes;
}

export function hasNode(root: object, test: (node: SyntaxNode) => boolean): boolean {
  return nodesUnder(root).some(test);
}

/** Whether a type in `root` is written with what only amor has: a cost, a fact, a named argument or a ghost. */
export function writesCost(root: object): boolean {
  return hasNode(root, (node) => {
    const type = node as TypeExpression;
    if ('invariant' in node || 'potential' in node) return true;
    return ['binder', 'forall', 'charged'].includes(type.kind) || (type.kind === 'arrow' && type.needs !== undefined);
  });
}

/** The variables of `pattern`, from left to right. */
export function boundNames(pattern: Pattern): Name[] {
  switch (pattern.kind) {
    case 'variable':
      return [{ text: pattern.name, at: pattern.at }];
    case 'tuple':
      return pattern.parts.flatMap(boundNames);
    case 'list':
      return [...pattern.elements, ...(pattern.tail ? [pattern.tail] : [])].flatMap(boundNames);
    case 'array':
      return pattern.elements.flatMap(boundNames);
    case 'construct':
      return pattern.argument ? boundNames(pattern.argument) : [];
    case 'record':
      return pattern.fields.flatMap((field) => boundNames(field.pattern));
    case 'or':
      return boundNames(pattern.alternatives[0]);
    case 'as':
      return [...boundNames(pattern.pattern), pattern.name];
    case 'typed':
    case 'lazy':
    case 'exception':
    case 'open':
      return boundNames(pattern.pattern);
    case 'unsupported':
      return pattern.names;
    default:
      return [];
  }
}

export type Defined = [
  space: 'value' | 'type' | 'constructor' | 'field' | 'module' | 'signature' | 'measure',
  name: Name,
];

/** The names that an item defines or a signature's item declares, but for those that come by `include`. */
export function namesDefinedBy(item: Item | SignatureItem): Defined[] {
  const within = (space: Defined[0], names: Name[]): Defined[] => names.map((name) => [space, name]);
  const named = (space: Defined[0], parts: { name: Name }[]): Defined[] =>
    within(
      space,
      parts.map(({ name }) => name),
    );
  switch (item.kind) {
    case 'let':
      return item.bindings.flatMap(({ pattern }) => within('value', boundNames(pattern)));
    case 'val':
    case 'external':
      return named('value', [item]);
    case 'exception':
      return named('constructor', [item.declaration]);
    case 'type-extension':
      return within('constructor', item.constructors);
    case 'type':
      return item.declarations.flatMap(({ name, definition }) => [
        ...within('type', [name]),
        ...named('constructor', definition?.kind === 'variant' ? definition.constructors : []),
        ...named('field', definition?.kind === 'record' ? definition.fields : []),
      ]);
    case 'class':
      return within('type', item.names);
    case 'module':
      return named('module', [item]);
    case 'recursive-modules':
      return named('module', item.modules);
    case 'module-type':
      return named('signature', [item]);
    case 'measure':
      return named('measure', item.measures);
    default:
      return [];
  }
}
