// Variants, records and aliases. Their constructors and fields share a few names, so they hide each other.
import { Scope } from '../generate/scope.js';
import { hasPart, INT, instantiate, isComparable, isDeclared, match, named } from '../generate/types.js';
import { cases } from './patterns.js';

/** An alias or an abstract type never has the name of a datatype, which lets the comparison of types check names. */
export const DATATYPE_NAMES = ['t', 'u', 'v'];
const ALIAS_NAMES = ['key', 'elt'];
const MEMBER_NAMES = { variant: ['A', 'B', 'C', 'D'], record: ['a', 'b', 'c', 'x'] };
const PARAMETER = named("'a");

/** The declaration of the type `name`, if its fields can be written. `g` has it in scope unless it is an alias. */
export function declarationText(g, name, { kind, type, members }) {
  const head = `type ${type.parts.length > 0 && kind !== 'alias' ? "'a " : ''}${name}`;
  if (kind === 'abstract') return head;
  const fields = (members ?? [{ fields: [type] }]).map((member) => member.fields.map((field) => g.write(field)));
  if (fields.flat().includes(undefined)) return undefined;
  if (kind === 'alias') return `type nonrec ${name} = ${fields[0][0]}`;
  if (kind === 'record') return `${head} = { ${members.map((each, i) => `${each.name} : ${fields[i]}`).join('; ')} }`;
  const argumentsOf = (i) => fields[i].map((field, j) => `${j === 0 ? ' of' : ' *'} (${field})`).join('');
  return `${head} = ${members.map((each, i) => each.name + argumentsOf(i)).join(' | ')}`;
}

function datatype(g) {
  const name = g.unusedName('types', DATATYPE_NAMES);
  if (!name) return undefined;
  const kind = g.dice.pick(['variant', 'record']);
  const type = g.newType(name, ...(g.dice.oneIn(4) ? [PARAMETER] : []));
  const field = (mayRecur) => {
    const choice = g.dice.pick([g.type(1), g.type(1), ...type.parts, ...(mayRecur ? [type] : [])]);
    return isComparable(choice) ? choice : INT;
  };
  const names = g.shuffled(MEMBER_NAMES[kind]).slice(g.dice.below(3));
  const fieldsAt = (i) => (kind === 'record' ? [field(false)] : g.several(0, 2, () => field(i > 0)));
  const declaration = { kind, type, members: names.map((member, i) => ({ name: member, fields: fieldsAt(i) })) };
  const added = Scope.ofType(name, declaration);
  const text = declarationText(g.with(added), name, declaration);
  return text && [text, added];
}

function alias(g) {
  const name = g.unusedName('types', ALIAS_NAMES);
  const declaration = { kind: 'alias', type: g.type(0) };
  const text = name && declaration.type.parts.length === 0 && declarationText(g, name, declaration);
  return text && [text, Scope.ofType(name, declaration)];
}

/**
 * A way to name the members of `type`, with their fields at that type. `close` finishes what is written with them. Where
 * another type's member hides one, it adds the annotation that lets OCaml choose.
 */
function membersOf(g, type, kind) {
  const owns = ({ entry }) => entry.kind === kind && entry.type.head === type.head;
  const visible = g.scope.reachable('members').filter(owns);
  const chosen = g.dice.pick(visible);
  const declaration = (chosen ?? g.scope.reachable('types').find(owns))?.entry;
  if (!declaration) return undefined;
  const beside = visible.filter(({ prefix }) => prefix === chosen.prefix);
  const isPlain = beside.length === declaration.members.length && !g.dice.oneIn(8);
  if (!isPlain && !g.write(type)) return undefined;
  const instance = match(declaration.type, type);
  const members = declaration.members.map(({ name, fields }) => ({
    path: (isPlain ? chosen.prefix : '') + name,
    fields: fields.map((field) => instantiate(field, instance)),
  }));
  return { members, close: (text) => (isPlain ? `(${text})` : g.annotated(text, type)) };
}

/** `part` writes an expression or a pattern for a field. */
function construction(g, type, part, { isFirst = false, isWhole = true } = {}) {
  if (!isDeclared(type)) return undefined;
  const variant = membersOf(g, type, 'variant');
  if (variant) {
    const { path, fields } = isFirst ? variant.members[0] : g.dice.pick(variant.members);
    return variant.close(fields.length > 0 ? `${path} (${fields.map(part).join(', ')})` : path);
  }
  const record = membersOf(g, type, 'record');
  const written = record && g.shuffled(record.members).slice(isWhole ? 0 : g.dice.below(record.members.length));
  return record?.close(`{ ${written.map(({ path, fields }) => `${path} = ${part(fields[0])}`).join('; ')} }`);
}

function declaredType(g, kind) {
  const found = g.scope.reachable('types').filter(({ entry }) => entry.members && (!kind || entry.kind === kind));
  const entry = g.recent(found)?.entry;
  return entry && instantiate(entry.type, new Map(), () => (g.depth > 0 ? g.type(0) : INT));
}

function fieldRead(g, type) {
  const owner = declaredType(g, 'record');
  const record = owner && membersOf(g, owner, 'record');
  if (!record) return undefined;
  const { path, fields } = g.dice.pick(record.members);
  const name = g.nameFor(fields[0]);
  const read = `${record.close(g.expression(owner))}.${path}`;
  return match(fields[0], type) ? read : `let ${name} = ${read} in ${g.binding([name, fields[0]]).expression(type)}`;
}

function update(g, type) {
  const record = isDeclared(type) && membersOf(g, type, 'record');
  if (!record) return undefined;
  const changed = g.shuffled(record.members).slice(g.dice.below(record.members.length));
  const fields = changed.map(({ path, fields: [field] }) => `${path} = ${g.expression(field)}`);
  return record.close(`{ ${record.close(g.expression(type))} with ${fields.join('; ')} }`);
}

function inspection(g, type) {
  const owner = declaredType(g);
  return owner && `match ${g.expression(owner)} with ${cases(g, owner, type)}`;
}

/** Shows which constructors were meant, by their order. */
function ordering(g, type) {
  const owner = type.head === 'int' && declaredType(g);
  return (
    owner && !hasPart(owner, ({ head }) => head === '->') && `Stdlib.compare ${g.expressions([owner, owner]).join(' ')}`
  );
}

const built = (g, type) => construction(g, type, (field) => g.expression(field));
const pattern = (g, type, ...how) => construction(g, type, (field) => g.subpattern(field, ...how), { isWhole: false });

export const datatypes = {
  types: [declaredType, declaredType, declaredType],
  leaves: [(g, type) => construction(g, type, (field) => g.leaf(field), { isFirst: g.depth < -2 })],
  expressions: [built, built, built, fieldRead, update, inspection, ordering],
  patterns: [pattern, pattern, pattern, pattern],
  totalPatterns: [(g, type, ...how) => isDeclared(type) && membersOf(g, type, 'record') && pattern(g, type, ...how)],
  items: [datatype, datatype, datatype, alias],
};
