// Calls of the standard library, with functions that tick as their arguments.
import { elaborate } from '../../../../src/elaborate/elaborate.js';
import { interfaceOf } from '../compare/toolchain.js';
import { callOf, fullUse } from '../generate/calls.js';
import { asName, Scope } from '../generate/scope.js';
import { hasPart, INT, list, named, parseType, rewrite } from '../generate/types.js';
import { on } from './basics.js';

const MODULES = ['List', 'Option', 'Fun', 'Int', 'Bool', 'Char', 'String', 'ListLabels', 'StringLabels'];
const ALIASES = { List: 'list', Option: 'option', Int: 'int', Bool: 'bool', Char: 'char', String: 'string' };
const KNOWN_HEADS = ['int', 'bool', 'unit', 'string', 'char', 'float', 'list', 'option', '*', '->'];
const PERVASIVES =
  'abs succ pred min max compare snd string_of_int string_of_bool int_of_char char_of_int int_of_string float_of_int';

/** Their results are not defined for some arguments, or they make numbers that overflow. */
const LEFT_OUT = /^unsafe_|q$|q_opt$|^shift_|_int$|^mul$|hash/;
/** What they do depends on how they are written, unless their argument is an order. */
const SORTS = /sort/;
/** These compare values of any type, which fails on functions. */
const COMPARING = /^(mem|assoc|assoc_opt|mem_assoc|remove_assoc|min|max|compare)$/;

function modelled(paths) {
  const source = paths.map((path) => `let _ = ${path}\n`).join('');
  const { declarations } = elaborate(source, { file: 'names.ml' });
  const lines = new Set(declarations.flatMap(({ definition }) => definition?.at.line ?? []));
  return new Set(paths.filter((_, i) => !lines.has(i + 1)));
}

/**
 * The scope that a program starts in. The names and their types are the installed OCaml's, so a function that the
 * prelude gains is tested at once. One that it lacks is never called, but still hides others when its module is opened.
 */
export function libraryScope() {
  const source = MODULES.map((name) => `module ${name} = struct include ${name} end\n`).join('');
  const pervasives = PERVASIVES.split(' ').map((name) => `let ${name} = ${name}\n`);
  const declared = [...interfaceOf(source + pervasives.join(''))].map(([path, type]) => {
    const [, module = '', name] = /^(?:([A-Z]\w*)\.)?(.*)$/.exec(path);
    const alias = ALIASES[module.replace('Labels', '')];
    const expanded = rewrite(parseType(type), (part) =>
      part.head === 't' && alias ? named(alias, ...part.parts) : undefined,
    );
    return { module, name, path: `${module && `${module}.`}${asName(name)}`, type: expanded };
  });
  const known = modelled(declared.map(({ path }) => path));
  const entryOf = ({ module, name, path, type }) => {
    const isOdd = hasPart(type, ({ head }) => !KNOWN_HEADS.includes(head) && !head.startsWith("'"));
    if (!known.has(path) || isOdd || SORTS.test(name) || (module && LEFT_OUT.test(name))) return { isLibrary: true };
    const compared = (part) => (part.head === "'a" && COMPARING.test(name) ? INT : undefined);
    return { type: rewrite(type, compared), isLibrary: true };
  };
  const valuesOf = (module) =>
    declared.filter((each) => each.module === module).map((each) => [each.name, entryOf(each)]);
  const moduleOf = (name) =>
    Object.assign(new Scope({ values: valuesOf(name), types: [['t', {}]] }), { isLibrary: true });
  return new Scope({ values: valuesOf(''), modules: MODULES.map((name) => [name, moduleOf(name)]) });
}

/** What is in scope with no prefix, or the members of one of the library's modules. */
function libraryValues(g) {
  if (g.dice.oneIn(4)) return g.values(true);
  const modules = g.scope.reachable('modules').filter(({ entry }) => entry.isLibrary);
  const { prefix, name, entry } = g.dice.pick([...modules, ...modules.filter((each) => each.name === 'List')]);
  const values = [...entry.values].filter(([, { type }]) => type);
  return values.map(([member, value]) => ({ ...value, path: `${prefix}${name}.${asName(member)}` }));
}

const call = (g, type) => callOf(g, libraryValues(g), type);

function use(g) {
  const value = g.dice.pick(libraryValues(g));
  if (!value) return undefined;
  const [text, type] = fullUse(g, value);
  const name = g.nameFor(type);
  return [`${name} = ${g.annotated(text, type)}`, Scope.ofValues([[name, type]])];
}

/** amor's sort may compare other pairs than OCaml's, so the two need not tick alike. */
function sorting(g, type) {
  if (type.parts[0].head !== 'int') return undefined;
  g.program.isExact = false;
  const order = g.dice.pick(['a - b', 'b - a', 'Stdlib.(abs a - abs b)', 'Stdlib.(a / 2 - b / 2)']);
  const name = g.dice.pick(['sort', 'stable_sort', 'fast_sort', 'sort_uniq']);
  return `Stdlib.List.${name} (fun a b -> ${g.tick()}; ${order}) ${g.expression(list(INT))}`;
}

export const library = {
  expressions: [call, call, call, call, call, call, on('list', (g, type) => g.dice.oneIn(2) && sorting(g, type))],
  bindings: [use, use],
};
