import { type Compound, labelOf, type MlType, resolve, type TypeVariable, variablesOf } from './ml-types.js';

const MOST_PARTS_SHOWN = 60;

/** The first of `'a`, `'b`, … `'z`, `'a1`, … that is not taken. */
export function typeVariableName(isTaken: (name: string) => boolean): string {
  for (let i = 0; ; i++) {
    const name = `'${String.fromCharCode(97 + (i % 26))}${Math.floor(i / 26) || ''}`;
    if (!isTaken(name)) return name;
  }
}

/** A printer for `types` and their parts, which gives each variable one name throughout. */
export function mlTypePrinter(types: readonly MlType[]): (type: MlType) => string {
  const names = new Map<TypeVariable, string>();
  for (const variable of types.flatMap(variablesOf)) if (variable.kind === 'rigid') names.set(variable, variable.name);
  const nameOf = (variable: TypeVariable): string => {
    const name = names.get(variable) ?? typeVariableName((text) => [...names.values()].includes(text));
    names.set(variable, name);
    return name;
  };

  let shown = 0;
  const printCompound = (type: Compound): [text: string, precedence: number] => {
    const { head, parts } = type;
    if (head === '->') {
      const label = labelOf(type);
      const argument = label.startsWith('?') ? ((resolve(parts[0]) as Compound).parts?.[0] ?? parts[0]) : parts[0];
      return [`${label && `${label.replace('~', '')}:`}${print(argument, 1)} -> ${print(parts[1], 0)}`, 0];
    }
    if (head === 'predicate') return [`${print(parts[0], 1)} -> bool`, 0];
    if (head === 'mapping') return [`${print(parts[0], 1)} -> cost`, 0];
    if (head === '*') return parts.length === 0 ? ['unit', 2] : [parts.map((part) => print(part, 2)).join(' * '), 1];
    const name = typeof head === 'string' ? head : head.name;
    if (parts.length > 1) return [`(${parts.map((part) => print(part, 0)).join(', ')}) ${name}`, 2];
    return [parts.length === 1 ? `${print(parts[0], 2)} ${name}` : name, 2];
  };
  const print = (part: MlType, wanted: number): string => {
    if (++shown > MOST_PARTS_SHOWN) return '…';
    const type = resolve(part);
    if (type.kind !== 'compound') return nameOf(type);
    const [text, precedence] = printCompound(type);
    return precedence < wanted ? `(${text})` : text;
  };
  return (type) => {
    shown = 0;
    return print(type, 0);
  };
}
